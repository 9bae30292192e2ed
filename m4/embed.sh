#!/bin/sh
# Prints a file's bytes and a final zero as the inside of a C array initialiser. In a page, a line
# "#include A B" stands for those files of its folder.
set -eu
test -r "$1"
case $1 in
*.html)
    cd "$(dirname "$1")"
    awk '$1 == "#include" { $1 = "cat"; system($0); next } { print }' "$(basename "$1")" ;;
*) cat "$1" ;;
esac | od -An -v -tu1 | sed 's/[0-9][0-9]*/&,/g'
echo 0
