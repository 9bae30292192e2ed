# Bash completion for sim. Commands, options, their words and the mechanisms come from its --help,
# so they cannot go stale.
# shellcheck shell=bash

# Appends each of the words $3... that begins with $2, after the prefix $1.
_sim_offer() {
    local prefix=$1 typed=$2 word
    shift 2
    for word; do
        [[ $word == "$typed"* ]] && COMPREPLY+=("$prefix$word")
    done
    return 0
}

_sim_offer_files() {
    compopt -o filenames 2>/dev/null
    mapfile -t COMPREPLY < <(compgen "$1" -- "$2")
}

_sim_offer_mechanisms() {
    local names
    read -rd '' -a names < <("$program" --help 2>/dev/null | sed -n '/^Mechanisms:/,/^$/s/^ //p')
    _sim_offer "$1" "$2" "${names[@]}"
}

# The settings are the options that run and list share.
_sim_offer_settings() {
    local names
    mapfile -t names < <({ "$program" run --help && "$program" list --help; } 2>/dev/null |
        sed -nE 's/^  (-[a-z],|   ) --([a-z-]+) .*/\2/p' | sort | uniq -d |
        grep -vxE 'db|json|help|instance|mech|log')
    _sim_offer "" "$1" source "${names[@]}"
}

# $1 is the option, $2 what --help calls its value, and $3 what is typed of it. A value such as
# own|listed|K stands for its words in lower case.
_sim_offer_value() {
    local last=${3##*,} choices=()
    local earlier=${3%"$last"}
    mapfile -t choices < <(tr '|' '\n' <<<"$2" | grep -x '[[:lower:]]*')
    case $1 in
    --mech) choices=(benevolent selfish all live) ;;
    --baseline) choices=(none) ;;
    --format) choices=(csv geojson tour svg) ;;
    --agent) choices=(ca) ;;
    esac
    [[ $1 == --mech && $3 == [./~]* ]] && _sim_offer_files -f "$3"
    [[ $1 == --mech || $2 == MECHANISM ]] && _sim_offer_mechanisms "$earlier" "$last"
    case $2 in
    FILE) _sim_offer_files -f "$3" ;;
    DIR) _sim_offer_files -d "$3" ;;
    SETTING) _sim_offer_settings "$3" ;;
    *) _sim_offer "$earlier" "$last" "${choices[@]}" ;;
    esac
}

_sim_offer_operand() {
    case $1 in
    show | replay | export) _sim_offer "" "$2" last ;;
    chart) _sim_offer_mechanisms "" "$2" ;;
    sweep | merge) _sim_offer_files -f "$2" ;;
    esac
}

_sim() {
    local program=${COMP_WORDS[0]/#\~/$HOME} typed=${COMP_WORDS[COMP_CWORD]}
    local before=${COMP_WORDS[COMP_CWORD - 1]} line words=() help=(--help)
    local command_line='^  ([a-z]+)  '
    local option_line='^  (-[a-zA-Z])?,? +(--[a-z-]+)( ([^ ]+))?( |$)'
    COMPREPLY=()

    # Bash splits --name=value into three words.
    if [[ $typed == = ]]; then
        typed=
    elif [[ $before == = ]]; then
        before=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    ((COMP_CWORD > 1)) && help=("${COMP_WORDS[1]}" --help)

    while IFS= read -r line; do
        if [[ $line =~ $option_line ]]; then
            if [[ ${BASH_REMATCH[4]} && ($before == "${BASH_REMATCH[1]:-none}" ||
                $before == "${BASH_REMATCH[2]}") ]]; then
                _sim_offer_value "${BASH_REMATCH[2]}" "${BASH_REMATCH[4]}" "$typed"
                return
            fi
            [[ $typed == -* ]] && words+=("${BASH_REMATCH[2]}")
        elif ((COMP_CWORD == 1)) && [[ $line =~ $command_line ]]; then
            words+=("${BASH_REMATCH[1]}")
        fi
    done < <("$program" "${help[@]}" 2>/dev/null)

    if ((COMP_CWORD == 1)) || [[ $typed == -* ]]; then
        _sim_offer "" "$typed" "${words[@]}"
    else
        _sim_offer_operand "${COMP_WORDS[1]}" "$typed"
    fi
}

complete -F _sim sim
