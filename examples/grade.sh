#!/bin/sh
# Grades each file of a folder: is it the reference's language, in Chomsky normal form?
#
#     examples/grade.sh reference.txt answers/
#
# Further options, such as --ignore-empty, go to `cfgsimp equiv`.
set -u
if [ $# -lt 2 ] || [ ! -d "$2" ]; then
    echo "usage: $0 REFERENCE FOLDER [OPTION...]" >&2
    exit 2
fi
reference=$1 folder=$2
shift 2
cfgsimp convert "$reference" >/dev/null || exit 2

for answer in "$folder"/*; do
    [ -f "$answer" ] || continue
    report=$(cfgsimp equiv "$reference" "$answer" --require-proof --quiet "$@" 2>&1)
    case $? in
        0) grade="right" ;;
        1) grade="wrong" ;;
        3) grade="undecided" ;;
        *) grade="unreadable" ;;
    esac
    if [ $grade = right ] || [ $grade = undecided ]; then
        form=$(cfgsimp analyze "$answer" --is cnf --quiet) || grade="not-cnf" report=$form
    fi
    # The first paragraph of a report is its verdict.
    printf '%s\t%s\t%s\n' "${answer##*/}" $grade "$(printf '%s\n' "$report" | sed '/^$/,$d; /^ /d' | paste -s -d ' ' -)"
done
