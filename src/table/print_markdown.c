/* For GitHub. All of the user's text stands in code spans. */
#include "table/cells.h"
#include "table/print.h"

typedef enum { EVENT, ORDER, GUARD, ACTIONS, TARGET, FROM, NOTE, MOST_COLUMNS } Column;

typedef struct {
    const char *cells[MOST_COLUMNS]; /* NULL counts as empty */
} Row;

typedef VEC(Row) Rows;

static const char *quote_as_code(Arena *arena, const char *text) {
    Text span = {.arena = arena};
    const char *plain = quote_plainly(arena, text);
    text_add_code_span(&span, *plain ? plain : " ");
    return text_string(&span);
}

/* A bar ends a cell even within a code span. */
static void add_row(const Row *row, const bool *is_shown, Text *out) {
    for (Column column = 0; column < MOST_COLUMNS; column++) {
        if (!is_shown[column])
            continue;
        text_put(out, "| ");
        for (const char *c = row->cells[column]; c && *c; c++)
            text_add(out, *c == '|' ? slice_of("\\|") : (Slice){c, 1});
        text_char(out, ' ');
    }
    text_put(out, "|\n");
}

/* A column with nothing in it is left out. */
static void add_rows(Row header, const Rows *rows, Text *out) {
    if (!rows->count)
        return;
    bool is_shown[MOST_COLUMNS] = {0};
    FOR_EACH (const Row, row, *rows)
        for (Column column = 0; column < MOST_COLUMNS; column++)
            is_shown[column] |= row->cells[column] && *row->cells[column];
    text_char(out, '\n');
    add_row(&header, is_shown, out);
    for (Column column = 0; column < MOST_COLUMNS; column++)
        text_put(out, is_shown[column] ? "|---" : "");
    text_put(out, "|\n");
    FOR_EACH (const Row, row, *rows)
        add_row(row, is_shown, out);
}

static Row row_of(Wording w, const StateEntry *entry, const Reaction *reaction) {
    Arena *arena = w.table->arena;
    const Cells cells = reaction_cells(w, entry->state, reaction);
    const Phrases lines = reaction_action_lines(w, reaction);
    Text actions = {.arena = arena};
    FOR_EACH (const char *const, line, lines)
        text_printf(&actions, "%s%s", actions.length ? "<br>" : "", *line);
    return (Row){{[EVENT] = trigger_words(w, reaction->trigger),
                  [ORDER] = reaction->hidden_by != NONE            ? "never"
                            : reaction_has_rivals(entry, reaction) ? arena_printf(arena, "%u", reaction->turn)
                                                                   : "",
                  [GUARD] = cells.guard,
                  [ACTIONS] = text_string(&actions),
                  [TARGET] = *cells.target ? cells.target : "stays",
                  [FROM] = cells.inherited_from,
                  [NOTE] = cells.note}};
}

static void add_state(Wording w, const StateEntry *entry, Text *out) {
    text_printf(out, "\n### %s\n", state_heading(w, entry->state));
    const char *remark = state_remark(w.table, entry);
    if (*remark)
        text_printf(out, "\n%s\n", remark);
    Rows rows = {0};
    FOR_EACH (const Reaction, reaction, entry->reactions)
        PUSH(w.table->arena, rows, row_of(w, entry, reaction));
    FOR_EACH (const Gap, gap, entry->gaps)
        PUSH(w.table->arena, rows,
             (Row){{[EVENT] = trigger_words(w, gap->trigger),
                    [TARGET] = "**ignored**",
                    [NOTE] = gap_words(w, gap)}});
    add_rows((Row){{"Event", "Order", "Guard", "Actions", "Target", "From", "Note"}}, &rows, out);
}

void table_print_markdown(const Table *table, Text *out) {
    const Wording w = {table, quote_as_code};
    text_printf(out, "## %s\n", quote_as_code(table->arena, table->chart->source->path));
    text_put(out, table->states.count ? "" : "\nThe chart has no states.\n");
    FOR_EACH (const StateEntry, entry, table->states)
        add_state(w, entry, out);

    Rows rows = {0};
    FOR_EACH (const EventEntry, event, table->events)
        PUSH(table->arena, rows,
             (Row){{trigger_words(w, event->trigger), states_words(w, &event->takers),
                    states_words(w, &event->ignorers)}});
    text_put(out, rows.count ? "\n### By event\n" : "");
    add_rows((Row){{"Event", "Taken by", "Ignored in"}}, &rows, out);
}
