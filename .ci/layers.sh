#!/bin/sh
# A folder includes only from itself and those before it, and each library stays in its folder.
set -eu
status=0

# Only git grep's status 1 means that it looked, and found nothing.
forbid() {
    found=0
    git grep -nE "$@" || found=$?
    [ $found -eq 1 ] || status=1
}

# "FOLDER/" stands for all that is in it, and "FOLDER/." for the files at its top.
later="sim/base/ sim/kernel/ solvers/problem/ solvers/. solvers/paper/ solvers/tuned/ mech/world/
  mech/agents/ mech/live/ mech/program/ mech/teamwork/ mech/. mech/run/ store/ sim/study/ sim/view/ sim/cli/ tests/"
# shellcheck disable=SC2086 # the list is split into words on purpose
set -- $later
while [ $# -gt 1 ]; do
    case $1 in
    */.) files=":(glob)${1%.}*" ;;
    *) files=$1 ;;
    esac
    shift
    banned=$(echo "$*" | sed 's|/\.|/[^/]*\\.h|g' | tr ' ' '|')
    forbid "^#include \"($banned)" -- "$files"
done

keep_to() {
    header=$1
    shift
    forbid "^#include <$header>" -- sim solvers mech store "$@"
}
keep_to 'uni(case|conv|ctype|norm|str|width).h' :!sim/base
keep_to zlib.h :!sim/base
keep_to glpk.h :!solvers
keep_to sqlite3.h :!store
keep_to csv.h :!store
keep_to readosm.h :!store
keep_to ev.h :!sim/study :!sim/cli

# No module, which is a .c file with its .h, includes itself by way of others. A folder's parts.h
# belongs to all of its files.
git grep '^#include "' -- sim solvers mech store | grep -v '/parts\.h"' |
    sed -E 's/\.[ch]:#include "/ /; s/\.[a-z]+".*//' | tsort >/dev/null || status=1

# A built-in mechanism sees nothing of the world's inside.
if git grep -nE '^#include "mech/(world/(world|journal)|live/(state|terms))\.h' -- \
    ':(glob)mech/*' mech/teamwork; then
    status=1
fi
exit $status
