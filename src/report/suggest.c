/* Each suggestion is carried out and proved before it is printed, after those printed before it. So the
 * commands work alone, and one after the other. */
#include "report/suggest.h"

#include "commands/folding.h"
#include "editors/editor.h"
#include "naming/names.h"
#include "readable/readable.h"
#include "refactor/passes.h"

enum { MOST_SUGGESTIONS = 5, MOST_TRIED = 20, LEAST_FOLDED = 2, MOST_STATES_TO_FOLD = 1000 };

typedef struct {
    Arena *arena;
    const Chart *chart;
    const char *path;
    RewriteOptions options;
    const Chart *steered; /* by the commands so far */
    uint32_t given;
    Text names;    /* given so far */
    bool *is_used; /* by state */
} Adviser;

#define PLAIN_IN_SHELL "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=,./:@"

static bool is_printable(Arena *arena, const char *text) {
    Text printable = {.arena = arena};
    text_add_printable(&printable, slice_of(text));
    return strcmp(text_string(&printable), text) == 0;
}

/* What a terminal cannot show is spelt in octal, as in $'a\011b'. */
static void add_for_shell(Text *out, const char *word) {
    if (!is_printable(out->arena, word)) {
        text_put(out, " $'");
        for (; *word; word++)
            text_printf(out, strchr(PLAIN_IN_SHELL, *word) ? "%c" : "\\%03o", (unsigned char)*word);
        text_char(out, '\'');
        return;
    }
    const bool is_plain = word[strspn(word, PLAIN_IN_SHELL)] == '\0';
    text_put(out, is_plain ? " " : " '");
    for (; *word; word++)
        text_add(out, *word == '\'' ? slice_of("'\\''") : (Slice){word, 1});
    text_put(out, is_plain ? "" : "'");
}

static const char *command_line(const Adviser *a, Command command) {
    static const char *const engines[] = {"", " --engine=w3c", " --engine=commons"};
    const bool is_stdin = strcmp(a->path, "-") == 0;
    Text line = {.arena = a->arena};
    text_printf(&line, "scxml-refactor%s%s%s --%s", is_stdin ? "" : " -i",
                engines[a->options.refactor.engine],
                !is_stdin && scxml_editor_copy(a->chart).end ? " --drop-editor-copy" : "", command.option);
    add_for_shell(&line, command.value);
    add_for_shell(&line, a->path[0] == '-' && !is_stdin ? arena_printf(a->arena, "./%s", a->path) : a->path);
    return text_string(&line);
}

static const char *describe(const Adviser *a, const Draft *draft, const Suggestion *suggestion) {
    const uint32_t count = suggestion->members.count;
    const uint32_t saving = a->chart->figures.transitions - draft_figures(draft).transitions;
    const uint32_t width = count_substates(a->chart, LAST(draft->nodes).parent);
    Text text = {.arena = a->arena};
    text_printf(&text, "%s; narrows the level from %u to %u", suggestion->reason.sentence, width,
                width - count + 1);
    if (saving)
        text_printf(&text, " and saves %u transition%s", saving, plural(saving));
    return text_string(&text);
}

static bool succeeds(Adviser *a, Command command) {
    Diagnostics ignored = {.arena = a->arena};
    RewriteOptions options = a->options;
    PUSH(a->arena, options.commands, command);
    const Rewrite result = rewrite_chart(a->arena, a->steered, &options, &ignored);
    if (result.status != REWRITE_DONE)
        return false;
    a->steered = result.after;
    a->given++;
    return true;
}

static void try_suggestion(Adviser *a, const Suggestion *suggestion, Text *out) {
    const Ids *members = &suggestion->members;
    FOR_EACH (const uint32_t, member, *members)
        if (a->is_used[*member] || !state_at(a->chart, *member)->id)
            return;
    Draft draft = refactor_begin(a->arena, a->chart, chart_engine(a->chart, a->options.refactor.engine));
    if (pass_group(&draft, members, NO_ATOM).reason)
        return;
    name_groups(&draft, text_slice(&a->names));

    const char *name = atom_string(a->chart->atoms, LAST(draft.nodes).id);
    Text value = {.arena = a->arena};
    text_printf(&value, "%s=", name);
    FOR_EACH (const uint32_t, member, *members) {
        text_put(&value, member == members->at ? "" : ",");
        operand_add_id(&value, slice_of(state_name(a->chart, *member)));
    }
    const Command command = {&group_command, "group", text_string(&value)};
    const char *line = command_line(a, command);
    if (!succeeds(a, command))
        return;

    FOR_EACH (const uint32_t, member, *members)
        a->is_used[*member] = true;
    text_printf(&a->names, " %s ", name);
    text_add_line(out, "%s:%u: %s: %s", a->chart->source->path,
                  source_line_number(a->chart->source, state_at(a->chart, members->at[0])->extent.start),
                  name, describe(a, &draft, suggestion));
    text_printf(out, "  %s\n", line);
}

/* Copies of a sequence are worth their groups even on a level that is not too wide. */
static void suggest_copies(Adviser *a, const Draft *draft, Text *out) {
    const AllLooseCopies all = find_loose_copies(a->arena, draft);
    FOR_EACH (const LooseCopies, copies, all)
        for (uint32_t i = 0; i < copies->count && a->given < MOST_SUGGESTIONS; i++) {
            const char *sentence = arena_printf(a->arena, "its states are a copy of those from '%s' on",
                                                state_name(a->chart, copies->at[i == 0].at[0]));
            try_suggestion(a, &(Suggestion){.members = copies->at[i], .reason = {REASON_COPY, sentence}},
                           out);
        }
}

static uint32_t count_actions(const Chart *chart) {
    return chart->part_places.count;
}

/* What the fold really saves is known only once it is proved. Returns whether it was tried. */
static bool try_fold(Adviser *a, uint32_t state, Text *out) {
    const Chart *before = a->steered;
    const Workpiece work = {.arena = a->arena, .chart = a->chart};
    uint32_t most_saved = 0;
    for (Sink sink = SINK_ENTRY; sink <= SINK_EXIT; sink++) {
        const Half half = half_of(&work, state, sink);
        most_saved += half.ways.count ? (half.ways.count - 1) * count_shared_actions(&half) : 0;
    }
    Text value = {.arena = a->arena};
    operand_add_id(&value, slice_of(state_name(a->chart, state)));
    const Command command = {&fold_command, "fold-actions", text_string(&value)};
    const char *line = command_line(a, command);
    if (most_saved < LEAST_FOLDED || !succeeds(a, command))
        return most_saved >= LEAST_FOLDED;
    const uint32_t saved = count_actions(before) - count_actions(a->steered);
    if (saved < LEAST_FOLDED) {
        a->steered = before;
        a->given--;
        return true;
    }
    text_add_line(out, "%s:%u: %s: its transitions repeat actions that it could run itself; saves %u copies",
                  a->chart->source->path,
                  source_line_number(a->chart->source, state_at(a->chart, state)->extent.start),
                  state_name(a->chart, state), saved);
    text_printf(out, "  %s\n", line);
    return true;
}

static void suggest_folds(Adviser *a, Text *out) {
    const uint32_t most = a->given + MOST_SUGGESTIONS;
    const uint32_t count = a->chart->states.count <= MOST_STATES_TO_FOLD ? a->chart->states.count : 0;
    for (uint32_t s = 1, tried = 0; s < count && tried < MOST_TRIED && a->given < most; s++)
        tried += state_at(a->chart, s)->id && try_fold(a, s, out);
}

void report_suggestions(Arena *arena, const Chart *chart, const char *path, const RewriteOptions *options,
                        Text *out) {
    Adviser a = {.arena = arena,
                 .chart = chart,
                 .path = path,
                 .options = {.has_no_mode = true,
                             .refactor = options->refactor,
                             .related_text = options->related_text},
                 .steered = chart,
                 .names = {.arena = arena},
                 .is_used = NEW(arena, bool, chart->states.count)};
    text_add(&a.names, options->related_text);
    const uint32_t width = options->refactor.width ? MAX(options->refactor.width, 2) : READABLE_WIDTH;
    Draft draft = refactor_begin(arena, chart, chart_engine(chart, options->refactor.engine));
    const Suggestions suggestions = suggest_groups(arena, &draft, options->refactor.width);
    for (uint32_t i = 0; i < MIN(suggestions.count, MOST_TRIED) && a.given < MOST_SUGGESTIONS; i++)
        try_suggestion(&a, &suggestions.at[i], out);
    suggest_copies(&a, &draft, out);
    suggest_folds(&a, out);

    if (a.given == 0)
        text_add_line(
            out, "%s: nothing to suggest: %s", chart->source->path,
            chart->figures.width <= width
                ? "no level is too wide, and no group would clearly help"
                : "no group of its widest level has a reason; --readable --width 8 narrows it anyway");
}
