#!/bin/sh
# Prints the man page: TEMPLATE, with each command's help in place of the line @COMMANDS@.
#
# Usage: manual.sh SIM TEMPLATE
set -eu

# Outside any pipe, so that a failure of SIM is one of this script.
overview=$("$1" --help)
helps=$(for command in $(echo "$overview" | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p'); do
    "$1" "$command" --help || exit
done)

sed '/^@COMMANDS@$/,$d' "$2"
printf '%s\n' "$helps" | sed 's/\\/\\e/g; s/-/\\-/g' | awk '
    # An option that an earlier command has, in the same words, is only named.
    function end_option() {
        if (option != "" && (option, words) in seen) {
            sub(/ [^\\].*/, "", option)
            known = known (known == "" ? " " : ", ") option
        } else if (option != "") {
            seen[option, words] = 1
            print ".TP\n.B " option "\n\\&" words
        }
        option = words = ""
    }
    /^Usage: / { print ".SS " substr($0, 8); getline; print "\\&" $0; next }
    /^Options:/ { in_options = 1; next }
    in_options && /^$/ {
        end_option()
        if (known != "") print ".PP\nAs above:" known "."
        in_options = 0
        known = ""
    }
    in_options && /^(  |      )\\-/ {
        end_option()
        sub(/^ */, "")
        option = $0
        sub(/  .*/, "", option)
        $0 = substr($0, length(option) + 1)
    }
    in_options { sub(/^ */, ""); words = words (words == "" ? "" : " ") $0; next }
    /^  / { print ".br" }
    { print (/^$/ ? ".PP" : "\\&" $0) }
'
sed '1,/^@COMMANDS@$/d' "$2"
