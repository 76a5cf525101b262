# shellcheck shell=bash
# Bash completion for scxml-refactor.

# The ids of the states in the charts that are on the line, one a line.
_scxml_refactor_ids() {
    local word
    for word in "${COMP_WORDS[@]:1}"; do
        [[ -f $word && -r $word ]] || continue
        tr '\n\r<' '  \n' <"$word" |
            sed -n -E "s/^([A-Za-z0-9_]+:)?(state|parallel|final|history)[[:space:]]([^>]*[[:space:]])?id[[:space:]]*=[[:space:]]*(\"([^\"]*)\"|'([^']*)').*/\5\6/p"
    done
}

# Ids are the user's text, so they never go through compgen, which would expand them.
_scxml_refactor_complete_id() {
    local before=$1 start=$2 id
    COMPREPLY=()
    while IFS= read -r id; do
        [[ $id != "$start"* ]] || COMPREPLY+=("$before$id")
    done < <(_scxml_refactor_ids)
}

# Each option as --help spells it, such as --width=N, one a line. In a checkout, the program may be in build/.
_scxml_refactor_options() {
    local program
    for program in scxml-refactor "${BASH_SOURCE[0]%/*}/../build/scxml-refactor"; do
        if command -v "$program" >/dev/null; then
            "$program" --help | sed -n -E 's/^  (-.,|   ) (--[^ ]+).*/\2/p' | tr -d '[]'
            return
        fi
    done
}

_scxml_refactor_rules() {
    echo unreachable-state dead-transition unknown-target duplicate-id invalid-id illegal-targets \
        faulty-initial faulty-history unknown-state eventless-cycle unknown-element misplaced-element \
        unknown-attribute missing-attribute invalid-value stray-text namespace odd-descriptor too-wide \
        encoding bad-directive odd-initial conflict incomplete repeated-element invalid-event \
        undeclared-prefix unhandled-event dead-end repeated-guard dialect missing-include \
        unused-data undeclared-data similar-events trap raise-cycle unknown-invocation host-name
}

# What the value of an option looks like. With "after =", what follows the first equals sign in that value.
_scxml_refactor_form() {
    local option
    while IFS= read -r option; do
        [[ $option == "$1="* ]] || continue
        option=${option#*=}
        if [[ -z ${2-} ]]; then
            echo "${option%%=*}"
        elif [[ $option == *=* ]]; then
            echo "${option#*=}"
        fi
    done < <(_scxml_refactor_options)
}

_scxml_refactor() {
    local current=${COMP_WORDS[COMP_CWORD]} name=$((COMP_CWORD - 1)) form words
    # Bash splits `--option=value` at the equals sign.
    if [[ $current == = ]]; then
        current=
    elif [[ ${COMP_WORDS[name]} == = ]]; then
        name=$((name - 1))
    elif [[ ${COMP_WORDS[name]} =~ ^--(report|lint|changes|list)$ ]]; then
        name=0 # these take a format only after an equals sign
    fi
    if [[ ${COMP_WORDS[name]} == --* ]]; then
        form=$(_scxml_refactor_form "${COMP_WORDS[name]}")
    elif [[ $name -gt 1 && ${COMP_WORDS[name + 1]} == = ]]; then
        [[ ${COMP_WORDS[name - 1]} != = ]] || name=$((name - 1))
        form=$(_scxml_refactor_form "${COMP_WORDS[name - 1]}" 'after =')
    fi
    case ${form-} in
    ID | PARENT)
        _scxml_refactor_complete_id '' "$current"
        return
        ;;
    ID,*)
        _scxml_refactor_complete_id "${current%"${current##*,}"}" "${current##*,}"
        return
        ;;
    *'|'*) words=${form//|/ } ;;
    RULE,*) words=$(_scxml_refactor_rules) ;;
    '' | FILE | FOLDER)
        if [[ $current != -* ]]; then
            mapfile -t COMPREPLY < <(compgen -f -- "$current")
            return
        fi
        words=$(_scxml_refactor_options | cut -d= -f1)
        ;;
    *) words= ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o filenames -F _scxml_refactor scxml-refactor
