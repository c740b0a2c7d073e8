# Bash completion for tmharness. Commands, flags and names all come from the program itself.
#
# The helpers share _tmharness's variables: `program`, `word` (what is being completed, with any
# colons and equals signs) and `lead` (the start of it that is already complete).

_tmharness_ask() {
    "$program" "$@" 2>/dev/null
}

# Offers those lines of standard input that fit.
_tmharness_offer() {
    local candidate
    while IFS= read -r candidate; do
        if [[ $lead$candidate == "$word"* ]]; then COMPREPLY+=("$lead$candidate"); fi
    done
}

_tmharness_commands() {
    _tmharness_ask --help | sed -n 's/^  \([a-z][a-z-]*\) .*/\1/p'
}

_tmharness_names() {
    _tmharness_ask list "$1" | sed -n 's/^  \([^ ]*\).*/\1/p'
}

# Shipped configs, then files and folders.
_tmharness_configs() {
    _tmharness_offer < <(_tmharness_names configs)
    local named=${#COMPREPLY[@]}
    _tmharness_offer < <(compgen -f -X '!*.y*ml' -- "$word"; compgen -d -- "$word")
    if ((${#COMPREPLY[@]} > named)); then compopt -o filenames 2>/dev/null; fi
}

# NAME[:key=value,...], where $1 is algorithms or workloads.
_tmharness_spec() {
    local spec=${word#"$lead"}
    if [[ $spec != *:* ]]; then
        _tmharness_offer < <(_tmharness_names "$1")
        return
    fi
    local option=${spec##*[:,]} described
    described=$(_tmharness_ask describe "${spec%%:*}")
    lead=${word%"$option"}
    if [[ $option == *=* ]]; then
        lead+=${option%%=*}=
        _tmharness_offer < <(grep -F "  ${option%%=*}=" <<<"$described" | _tmharness_choices)
    else
        _tmharness_offer < <(sed -n 's/^  \([a-z0-9_-]*=\).*/\1/p' <<<"$described")
        compopt -o nospace 2>/dev/null
    fi
}

# The values that a line of help allows.
_tmharness_choices() {
    sed -n -e 's/.*[ =]CHOICE .*(\([^;)]*\).*/\1/p' -e 's/.*[ =]BOOL .*/true,false/p' \
        -e 's/^  --[a-z-]* {\([^}]*\)}.*/\1/p' | tr -d ' ' | tr , '\n'
}

_tmharness_machines() {
    local folder file
    folder=$(dirname "$(realpath "$(command -v "$program")")")
    for file in "$folder/$(cat "$folder/project" 2>/dev/null)"/machines/*.yaml; do
        if [[ -f $file ]]; then basename "$file" .yaml; fi
    done
}

# The value of the flag $2 of the command $1, whose help is $3.
_tmharness_value() {
    local line
    line=$(grep -e "^  $2 " <<<"$3")
    case "$1 $line" in
    "exec   --algo "*)
        if [[ $word == *,* && $word != *:* ]]; then lead=${word%,*},; fi
        _tmharness_spec algorithms
        ;;
    *" --algo "*) _tmharness_spec algorithms ;;
    *" --workload "*) _tmharness_spec workloads ;;
    *" --property "*)
        _tmharness_offer < <(tr '\n' ' ' <<<"$3" |
            sed 's/.*properties are \([^.]*\)\..*/\1\n/; s/ and /,/; s/ //g' | tr , '\n')
        ;;
    *" --machine "*)
        _tmharness_offer < <(_tmharness_machines)
        compopt -o default 2>/dev/null
        ;;
    *"$2 DIR"*) compopt -o dirnames 2>/dev/null ;;
    *"$2 FILE"* | *"$2 PATH"*) compopt -o default 2>/dev/null ;;
    *) _tmharness_offer < <(_tmharness_choices <<<"$line") ;;
    esac
}

# A plain argument of the command $1, whose help is $2.
_tmharness_argument() {
    case $1 in
    run) _tmharness_configs ;;
    list) _tmharness_offer < <(sed -n '1s/.* list \[\([^]]*\)\].*/\1/p' <<<"$2" | tr '|' '\n') ;;
    describe) _tmharness_offer < <(_tmharness_names algorithms; _tmharness_names workloads) ;;
    check) _tmharness_spec algorithms ;;
    help) _tmharness_offer < <(_tmharness_commands) ;;
    exec) compopt -o default 2>/dev/null ;;
    *) if [[ $2 == *DIR* ]]; then compopt -o dirnames 2>/dev/null; fi ;;
    esac
}

_tmharness() {
    local program=${1/#\~\//"$HOME/"} line=${COMP_LINE:0:COMP_POINT} lead='' words
    # Bash's own COMP_WORDS is also split at colons and equals signs.
    read -ra words <<<"$line"
    if [[ $line == *[[:space:]] ]]; then words+=(''); fi
    local word=${words[-1]} previous=${words[-2]} command=${words[1]} help
    COMPREPLY=()

    if ((${#words[@]} == 2)) && [[ $word != -* ]]; then
        _tmharness_offer < <(_tmharness_commands)
        _tmharness_configs
    elif [[ $line == *" -- "* ]]; then
        compopt -o default 2>/dev/null
    else
        if ((${#words[@]} == 2)); then _tmharness_offer <<<--version; fi
        if [[ $command != help ]] && ! grep -qxFe "$command" < <(_tmharness_commands); then
            command=run
        fi
        help=$(_tmharness_ask "$command" --help)
        if [[ $word == --*=* ]]; then
            lead=${word%%=*}=
            _tmharness_value "$command" "${word%%=*}" "$help"
        elif [[ $word == -* ]]; then
            _tmharness_offer < <(echo --help; sed -n 's/^  \(--[a-z-]*\).*/\1/p' <<<"$help")
        elif [[ $previous == --* ]] && grep -qe "^  $previous [A-Z{]" <<<"$help"; then
            _tmharness_value "$command" "$previous" "$help"
        else
            _tmharness_argument "$command" "$help"
        fi
    fi
    # Bash replaces only $2, the part after the last colon or equals sign.
    if [[ $word == *"$2" ]]; then COMPREPLY=("${COMPREPLY[@]#"${word%"$2"}"}"); fi
}

complete -F _tmharness tmharness
