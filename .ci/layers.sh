#!/bin/sh
# A folder includes only from itself and those before it, and each library stays in its folder.
set -eu
status=0

later="sim/base sim/kernel solvers mech store sim/study sim/view sim/cli tests"
while [ "$later" != tests ]; do
    folder=${later%% *}
    later=${later#* }
    if git grep -nE "^#include \"($(echo "$later" | tr ' ' '|'))/" -- "$folder"; then
        status=1
    fi
done

keep_to() {
    header=$1
    shift
    if git grep -n "^#include <$header>" -- sim solvers mech store "$@"; then
        status=1
    fi
}
keep_to iconv.h :!sim/base
keep_to zlib.h :!sim/base
keep_to glpk.h :!solvers
keep_to sqlite3.h :!store
keep_to csv.h :!store
keep_to ini.h :!sim/study
keep_to ev.h :!sim/study :!sim/cli
exit $status
