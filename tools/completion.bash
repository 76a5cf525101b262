# shellcheck shell=bash
# Bash completion for scxml-refactor.

_scxml_refactor() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} words
    # Bash splits `--option=value` at the equals sign.
    if [[ $current == = ]]; then
        current=
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    elif [[ $previous == --report ]]; then
        previous=
    fi
    case $previous in
    --engine) words='portable w3c commons' ;;
    --view) words='after before compare basis' ;;
    --report) words='text json' ;;
    --disable)
        words='unreachable-state dead-transition unknown-target duplicate-id invalid-id illegal-targets
            faulty-initial faulty-history unknown-state eventless-cycle unknown-element misplaced-element
            unknown-attribute missing-attribute invalid-value stray-text namespace odd-descriptor too-wide
            encoding bad-directive odd-initial'
        ;;
    --width | --depth | --focus | --layout-timeout) words= ;;
    *)
        if [[ $current != -* ]]; then
            mapfile -t COMPREPLY < <(compgen -f -- "$current")
            return
        fi
        words='--readable --no-readable --maximal --rebuild --flatten --prune --factor --width --engine --output --in-place --check --diff
            --report --basis --svg --dot --view --depth --focus --layout-timeout --lint --disable --verify
            --no-config --no-maximal --no-rebuild --no-prune --no-factor --quiet --help --version'
        ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o filenames -F _scxml_refactor scxml-refactor
