#!/bin/sh
# Runs the studies behind docs/findings.md, and draws its figures with the commands given there.
# They end up as FOLDER/NAME.svg, to be copied to docs/figures.
#
# Usage: findings.sh SIM FOLDER. An interrupted command resumes; delete FOLDER after changing sim.
set -eu
root=$(cd "$(dirname "$0")/../.." && pwd)
tsplib=$(realpath "${MTSP_TSPLIB:-${MTSP_SHARED:-$root/../shared}/data/tsplib}")
PATH=$(dirname "$(realpath "$1")"):$PATH
mkdir -p "$2"
cd "$2"

sim sweep "$root/examples/experiment-1.ini" --cities "$tsplib/ch130.tsp" --db experiment-1.db
for study in experiment-2 best-markets deadlines working-day; do
    sim sweep "$root/examples/$study.ini" --db "$study.db"
done
sed -n 's/^    sim report /&/p' "$root/docs/findings.md" | sh -ex
sed -n 's/^    sim report .* --svg //p' "$root/docs/findings.md" | while read -r name; do
    cp "$name"/*-median.svg "$name.svg"
done
