#!/bin/sh
# Follows docs/new-mechanism.md in a copy of the project, installs that copy, removes it, and uses
# the installed `sim` from another folder.
set -eu
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/copy" "$scratch/work"
git ls-files -z | xargs -0 cp --parents -t "$scratch/copy"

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
sed -n '/^```python$/,/^```$/{/^```/!p}' docs/new-mechanism.md >"$scratch/work/eager.py"
autoreconf -i
./configure --prefix="$scratch/prefix" CFLAGS='-O0 -Werror'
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
test "$(sim sweep --dry-run --mech all | grep -c gift)" -eq 1
test "$(sim sweep --dry-run --mech benevolent,selfish | grep -c gift)" -eq 0
sim run --day 4h --mech "./eager.py,$scratch/prefix/share/mtsp-sim/examples/nearest.py" --db own.db
sim replay last --html replay.html
sim report --html report.html
test -s replay.html
test -s report.html
MANPATH=$scratch/prefix/share/man man sim | grep -q sweep
XDG_DATA_DIRS=$scratch/prefix/share bash -c \
    '. /usr/share/bash-completion/bash_completion; __load_completion sim; complete -p sim' |
    grep -w _sim
