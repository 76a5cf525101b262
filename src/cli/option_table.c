/* The options, in the order of --help. */
#include "cli/option_table.h"

#include "base/guess.h"
#include "cli/options.h"

#define AT(member) offsetof(Options, member)
#define COMMAND_OPTION(spec, option, value, first_release, text)                                             \
    {option, value, KIND_COMMAND, .help = (text), .command = &(spec), .release = (first_release)},

/* clang-format off */
static const OptionSpec specs[] = {
    {.heading = "Find the hierarchy (by default, the narrowest that modules allow)"},
    {"readable", NULL, KIND_FLAG, AT(refactor.readable), .is_preference = true, .need = NEED_MODE, .release = 1,
     .help = "make the groups that save transitions; recommended"},
    {"width", "N", KIND_NUMBER, AT(refactor.width), .is_preference = true, .need = NEED_WIDTH,
     .help = "allow at most N states side by side"},
    {"factor", NULL, KIND_FLAG, AT(refactor.factor), .is_preference = true, .need = NEED_MODE,
     .help = "also group any siblings that share transitions"},
    {"maximal", NULL, KIND_FLAG, AT(refactor.maximal), .is_preference = true, .need = NEED_MODE,
     .help = "make every module a group, needed or not"},
    {"rebuild", NULL, KIND_FLAG, AT(refactor.rebuild), .is_preference = true, .need = NEED_MODE,
     .help = "dissolve the present groups first"},
    {"flatten", NULL, KIND_FLAG, AT(refactor.flatten), .is_preference = true, .need = NEED_MODE,
     .help = "dissolve the present groups, and make no new ones"},
    {"prune", NULL, KIND_FLAG, AT(refactor.prune), .is_preference = true, .need = NEED_MODE_OR_BASIS,
     .help = "also delete unreachable states and dead transitions"},

    {.heading = "Make one change (in the order given; no mode follows unless you name one)"},
    {"suggest", NULL, KIND_FLAG, AT(suggest), .release = 1,
     .help = "print good groups and folds, as commands to run"},
    {"interactive", NULL, KIND_FLAG, AT(interactive), .release = 3,
     .help = "offer each group and fold in turn; needs -i or -o;\n"
             "after a rename with --host, each doubtful place"},
    EACH_COMMAND(COMMAND_OPTION)

    {.heading = "Write the result (by default, to standard output)"},
    {"output", "FILE", KIND_TEXT, AT(output), .letter = 'o',
     .help = "write the chart to FILE"},
    {"in-place", NULL, KIND_FLAG, AT(in_place), .letter = 'i',
     .help = "rewrite each FILE that changes"},
    {"diff", NULL, KIND_FLAG, AT(diff),
     .help = "only print the changes, as a unified diff"},
    {"drop-editor-copy", NULL, KIND_FLAG, AT(drop_editor_copy), .is_preference = true, .need = NEED_REPLACING, .release = 1,
     .help = "let -i remove ScxmlEditor's own copy of the chart"},

    {.heading = "Check charts"},
    {"check", NULL, KIND_FLAG, AT(check),
     .help = "name each FILE that would change or stay too wide"},
    {"lint", "text|sarif|github", KIND_FORMAT, AT(lint),
     .help = "print likely mistakes"},
    {"disable", "RULE,...", KIND_RULES, AT(disabled_rules), .is_preference = true, .need = NEED_FINDINGS,
     .help = "turn these rules of the lint off"},
    {"enable", "RULE,...", KIND_RULES, AT(enabled_rules), .is_preference = true, .need = NEED_FINDINGS, .release = 2,
     .help = "turn on rules that can only guess: unused-data,\n"
             "undeclared-data, similar-events, trap"},
    {"new-since", "REV", KIND_TEXT, AT(new_since), .is_preference = true, .need = NEED_CHECK, .release = 3,
     .help = "fail only on what the chart did not have in REV"},
    {"list", "text|json", KIND_FORMAT, AT(list), .release = 2,
     .help = "show where each event and variable is used"},
    {"table", "text|markdown|csv", KIND_FORMAT, AT(table), .release = 3,
     .help = "show what each event does in each state"},
    {"report", "text|json", KIND_FORMAT, AT(report),
     .help = "explain the result, and why it is no narrower"},
    {"basis", NULL, KIND_FLAG, AT(basis),
     .help = "list the modules from which all others are built"},

    {.heading = "Run a chart (only these options run its code)"},
    {"run", NULL, KIND_FLAG, AT(run), .release = 3,
     .help = "read steps from standard input, and print a scenario"},
    {"test", NULL, KIND_FLAG, AT(test), .release = 3,
     .help = "run the scenarios in NAME.scenario beside each FILE"},
    {"reach", "ID,...", KIND_TEXT, AT(reach), .release = 3,
     .help = "print the shortest scenario into these states"},
    {"cover", NULL, KIND_FLAG, AT(cover), .release = 3,
     .help = "print scenarios that take every transition"},
    {"no-code", NULL, KIND_FLAG, AT(no_code), .is_preference = true, .need = NEED_RUNNING, .release = 3,
     .help = "run none of the chart's code, and ask about guards"},

    {.heading = "Compare two versions"},
    {"verify", NULL, KIND_FLAG, AT(verify),
     .help = "prove that OLD and NEW behave alike"},
    {"changes", "text|json|markdown", KIND_FORMAT, AT(changes), .release = 1,
     .help = "list every change from OLD to NEW"},
    {"since", "REV", KIND_TEXT, AT(since), .release = 1,
     .help = "list the changes to each FILE since a git revision"},

    {.heading = "Merge two branches"},
    {"merge", NULL, KIND_FLAG, AT(merge), .release = 2,
     .help = "take BASE OURS THEIRS [NAME], and merge into OURS"},
    {"marker-size", "N", KIND_NUMBER, AT(marker_size), .need = NEED_MERGE, .release = 3,
     .help = "make each conflict marker N characters long"},
    {"label", "TEXT", KIND_LIST, AT(labels), .need = NEED_MERGE, .release = 3,
     .help = "name OURS in the markers; again for BASE and THEIRS"},
    {"check-merge", "REV", KIND_TEXT, AT(check_merge), .release = 2,
     .help = "check what git's merge commit REV made of each FILE"},

    {.heading = "Draw"},
    {"svg", "FILE", KIND_TEXT, AT(svg),
     .help = "draw a diagram"},
    {"sheets", "FOLDER", KIND_TEXT, AT(sheets), .release = 2,
     .help = "draw linked diagrams that each fit the width of a page"},
    {"mermaid", "FILE", KIND_TEXT, AT(mermaid), .release = 2,
     .help = "write a Mermaid diagram, which GitHub shows"},
    {"html", "FILE", KIND_TEXT, AT(html), .release = 1,
     .help = "write a page on which to review the chart or change,\n"
             "or to step through its scenarios"},
    {"dot", "FILE", KIND_TEXT, AT(dot),
     .help = "write the diagram as Graphviz source"},
    {"view", "after|before|compare|basis", KIND_CHOICE, AT(view), .is_preference = true, .need = NEED_VIEW,
     .help = "draw the result (default), the input, both, or the\n"
             "modules of the input"},
    {"focus", "ID", KIND_TEXT, AT(draw.focus), .is_preference = true, .need = NEED_FOCUS,
     .help = "draw or tabulate only this state"},
    {"depth", "N", KIND_NUMBER, AT(draw.depth), .is_preference = true, .need = NEED_PICTURE,
     .help = "hide the states that lie deeper than N levels"},
    {"detail", "auto|events|guards|all", KIND_CHOICE, AT(draw.detail), .is_preference = true, .need = NEED_PICTURE, .release = 3,
     .help = "how much text a picture has (default: all, but\n"
             "sheets choose for themselves)"},
    {"direction", "auto|down|right", KIND_CHOICE, AT(draw.direction), .is_preference = true, .need = NEED_PICTURE, .release = 1,
     .help = "which way the arrows flow (default: what fits best)"},
    {"keep-current", NULL, KIND_FLAG, AT(draw.keeps_current), .need = NEED_SVG, .release = 1,
     .help = "do not redraw an SVG that already shows this chart"},
    {"layout-timeout", "SECONDS", KIND_NUMBER, AT(draw.seconds), .is_preference = true, .need = NEED_LAYOUT,
     .help = "give up on a picture after this long (default: 60)"},

    {.heading = "Say what the proof may assume"},
    {"engine", "portable|w3c|commons", KIND_CHOICE, AT(refactor.engine), .is_preference = true,
     .help = "where the chart must behave as before:\n"
             "portable (default): the standard, Qt and SCION\n"
             "w3c: the standard only\n"
             "commons: portable and Apache Commons SCXML 0.9"},
    {"trust-code", NULL, KIND_FLAG, AT(trust_code), .is_preference = true, .release = 2,
     .help = "its code names states, events and data only in full"},

    {.heading = "Choose files and settings (from the nearest .scxml-refactor above a chart)"},
    {"exclude", "GLOB", KIND_LIST, AT(excluded), .is_preference = true, .need = NEED_SEARCH, .release = 1,
     .help = "leave out the files and folders that match"},
    {"include", "GLOB", KIND_LIST, AT(included), .is_preference = true, .need = NEED_SEARCH, .release = 3,
     .help = "in a folder, also take the charts that match"},
    {"host", "GLOB", KIND_LIST, AT(hosts), .is_preference = true, .need = NEED_HOST, .release = 3,
     .help = "the source of the program that runs the charts;\n"
             "renames edit it, and the lint checks it"},
    {"host-call", "NAME", KIND_LIST, AT(host_calls), .is_preference = true, .need = NEED_HOST, .release = 3,
     .help = "a function whose first string is a state or an event"},
    {"stdin-filename", "NAME", KIND_TEXT, AT(stdin_filename), .need = NEED_STDIN, .release = 1,
     .help = "the name of standard input, for messages and settings"},
    {"no-config", NULL, KIND_FLAG, AT(no_config),
     .help = "read no settings file"},
    {"no-includes", NULL, KIND_FLAG, AT(no_includes), .is_preference = true, .release = 2,
     .help = "open no included file"},
    {"no-readable", NULL, KIND_UNSET, AT(refactor.readable), .is_preference = true, .release = 1,
     .help = "ignore --readable in the settings file"},
    {"no-factor", NULL, KIND_UNSET, AT(refactor.factor), .is_preference = true,
     .help = "ignore --factor in the settings file"},
    {"no-maximal", NULL, KIND_UNSET, AT(refactor.maximal), .is_preference = true,
     .help = "ignore --maximal in the settings file"},
    {"no-rebuild", NULL, KIND_UNSET, AT(refactor.rebuild), .is_preference = true,
     .help = "ignore --rebuild in the settings file"},
    {"no-flatten", NULL, KIND_UNSET, AT(refactor.flatten), .is_preference = true, .release = 2,
     .help = "ignore --flatten in the settings file"},
    {"no-prune", NULL, KIND_UNSET, AT(refactor.prune), .is_preference = true,
     .help = "ignore --prune in the settings file"},
    {"no-drop-editor-copy", NULL, KIND_UNSET, AT(drop_editor_copy), .is_preference = true, .release = 1,
     .help = "ignore --drop-editor-copy in the settings file"},
    {"no-new-since", NULL, KIND_CLEAR, AT(new_since), .is_preference = true, .release = 3,
     .help = "ignore --new-since in the settings file"},
    {"no-trust-code", NULL, KIND_UNSET, AT(trust_code), .is_preference = true, .release = 2,
     .help = "ignore --trust-code in the settings file"},

    {.heading = "Other"},
    {"quiet", NULL, KIND_FLAG, AT(quiet), .letter = 'q', .is_preference = true,
     .help = "print no summary line"},
    {"messages", "text|json", KIND_CHOICE, AT(messages), .release = 3,
     .help = "the form of standard error; json is for programs"},
    {"help", NULL, KIND_HELP, AT(help), .letter = 'h',
     .help = "print this help, or that of the task beside it;\n"
             "-h prints a short one"},
    {"version", NULL, KIND_FLAG, AT(version), .letter = 'V',
     .help = "print the version"},
};
/* clang-format on */

OptionSpecs option_table(void) {
    return (OptionSpecs){specs, COUNT_OF(specs), 0};
}

static bool starts_with(const OptionSpec *spec, Slice start) {
    return spec->name && slice_starts_with(slice_of(spec->name), start);
}

const OptionSpec *option_find(Slice name) {
    FOR_EACH (const OptionSpec, spec, option_table())
        if (spec->name && (slice_is(name, spec->name) || (name.length == 1 && name.at[0] == spec->letter)))
            return spec;
    return NULL;
}

const OptionSpec *option_find_long(Slice name) {
    const OptionSpec *oldest = NULL;
    bool is_ambiguous = false;
    FOR_EACH (const OptionSpec, spec, option_table()) {
        if (!starts_with(spec, name))
            continue;
        if (slice_is(name, spec->name))
            return spec;
        if (!oldest || spec->release < oldest->release) {
            oldest = spec;
            is_ambiguous = false;
        } else {
            is_ambiguous |= spec->release == oldest->release;
        }
    }
    return is_ambiguous ? NULL : oldest;
}

const char *option_unknown(Arena *arena, Slice name) {
    const Slice no = slice_of("no-");
    Text longer = {.arena = arena};
    Guess guess = {.wrong = name};
    FOR_EACH (const OptionSpec, spec, option_table()) {
        if (name.length && starts_with(spec, name))
            text_printf(&longer, "%s--%s", longer.length ? ", " : "", spec->name);
        if (spec->name && starts_with(spec, no) == slice_starts_with(name, no)) /* never its opposite */
            guess_consider(&guess, spec->name);
    }
    if (longer.length)
        return arena_printf(arena, "'--%.*s' is short for more than one option: %s", SHOW(name),
                            text_string(&longer));
    return arena_printf(arena, "unknown option '--%.*s'%s", SHOW(name),
                        guess_hint(arena, &guess, "'--", "'"));
}

uint32_t option_find_choice(const OptionSpec *spec, const char *word) {
    const char *choices = spec->argument;
    for (uint32_t position = 0; *choices; position++) {
        const size_t length = strcspn(choices, "|");
        if (slice_is((Slice){choices, length}, word))
            return position;
        choices += length + (choices[length] == '|');
    }
    return NONE;
}
