#!/bin/bash
# Follows docs/new-mechanism.md in a copy of the project, installs that copy, removes it, and uses
# the installed `sim` from another folder.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/copy" "$scratch/work"
git ls-files -z | xargs -0 cp -p --parents -t "$scratch/copy"
# As for a user who has built it before, only what changes is compiled.
if [ -f build/sim/sim ]; then
    cp -a --parents build/{config.h,mech,sim,solvers,store} "$scratch/copy"
fi

cd "$scratch/copy"
cp examples/gift.c mech/
# A mechanism that thinks outside solver calls.
cat >>mech/gift.c <<'END'
#include <time.h>

static void ponder(Agent *self, const Message *message) {
    (void)message;
    for (clock_t began = clock(); self->id == 0 && clock() - began < CLOCKS_PER_SEC;) {
    }
}

static const Transition pondering[] = {TRANSITION(STARTING, WHEN_FREE, NULL, ponder, DONE)};
static const Chart thinker = CHART("salesman", states, signals, pondering);
const Mechanism mechanism_ponder = {.name = "ponder", .revision = 1, .salesman = &thinker};
END
sed -i 's|^  mech/sequential_auction.c \\$|&\n  mech/gift.c \\|' Makefile.am
# shellcheck disable=SC2016 # the backquotes are Markdown's
sed -n '/^```python$/,/^```$/{/^```$/q;/^```/!p}' docs/new-mechanism.md >"$scratch/work/eager.py"
autoreconf -i
mkdir -p build
cd build
../configure --prefix="$scratch/prefix" CFLAGS='-O2 -Werror'
make -j"$(getconf _NPROCESSORS_ONLN)" install

cd "$scratch/work"
rm -rf "$scratch/copy"
PATH=$scratch/prefix/bin:$PATH
sim run --cities "$scratch/prefix/share/mtsp-sim/examples/delivery-round.csv" --mech all
sim run --mech ponder --db ponder.db 2>&1 | grep 'outside solver calls'
sim run --mech norealloc,gift -n 19 -m 3 --db gift.db
sim query --csv --db gift.db "SELECT mechanism FROM runs ORDER BY total_length, run_id LIMIT 1" |
    grep -x 'gift.\?'
sim run --mech gift -n 19 -m 3 --day 1h --service 5m --db gift.db
sim replay all --db gift.db --verify
# Through files, since a command's failure is lost inside another's arguments.
sim sweep --dry-run --mech all >all.txt
sim sweep --dry-run --mech benevolent,selfish >groups.txt
test "$(grep -c gift all.txt)" -eq 1
grep auction_b groups.txt
test "$(grep -c gift groups.txt)" -eq 0
sim run --day 4h --mech "./eager.py,$scratch/prefix/share/mtsp-sim/examples/nearest.py" --db own.db
sim replay last --html replay.html
sim report --html report.html
test -s replay.html
test -s report.html
MANPATH=$scratch/prefix/share/man man sim | grep -c sweep
XDG_DATA_DIRS=$scratch/prefix/share bash -c \
    '. /usr/share/bash-completion/bash_completion; __load_completion sim; complete -p sim' |
    grep -w _sim
