#!/bin/sh
# Runs the studies behind docs/findings.md, and draws its figures with the commands given there.
# They end up as FOLDER/NAME.svg, to be copied to docs/figures.
#
# Usage: findings.sh SIM FOLDER. An interrupted command resumes; delete FOLDER after changing sim.
set -eu
root=$(cd "$(dirname "$0")/../.." && pwd)
data=${MTSP_SHARED:-$root/../shared}/data
tsplib=$(realpath "${MTSP_TSPLIB:-$data/tsplib}")
grubhub=$(realpath "${MTSP_GRUBHUB:-$data/grubhub}")
wolt=$(realpath "${MTSP_WOLT:-$data/wolt-helsinki.csv}")
PATH=$(dirname "$(realpath "$1")"):$PATH
mkdir -p "$2/mdrplib"
cd "$2"

ln -sfn "$tsplib/ch130.tsp" ch130.tsp
ln -sfn "$grubhub" mdrplib/public_instances
ln -sfn "$wolt" orders_autumn_2020.csv
cp -f "$root/examples/town-streets.csv" .
sed -n 's/^    sim report --db \([^ ]*\)\.db .*/\1/p' "$root/docs/findings.md" | uniq |
    while read -r study; do
        cp -f "$root/examples/$study.ini" .
        sim sweep "$study.ini" --db "$study.db"
    done
grep '^    sim ' "$root/docs/findings.md" | sh -ex
sed -n 's/^    sim report .* --svg //p' "$root/docs/findings.md" | while read -r name; do
    for figure in "$name"/best-*.svg "$name"/*-median.svg "$name"/*-overall.svg; do
        [ ! -f "$figure" ] || cp "$figure" "$name.svg"
    done
done
