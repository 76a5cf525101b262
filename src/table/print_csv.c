/* For a spreadsheet or a script. Each row stands alone, and nothing is cut. */
#include "table/cells.h"
#include "table/print.h"

#define HEADER "chart,state,event,result,order,guard,actions,target,from,note,file,line\n"

typedef enum {
    CHART,
    STATE,
    EVENT,
    RESULT,
    ORDER,
    GUARD,
    ACTIONS,
    TARGET,
    FROM,
    NOTE,
    IN_FILE,
    LINE,
    COLUMNS
} Column;

typedef struct {
    const char *cells[COLUMNS]; /* NULL counts as empty */
} Row;

/* Some spreadsheets take the full-width signs too. An apostrophe is among them so that a script can always
 * take the first one off. */
static bool needs_apostrophe(Slice cell) {
    static const char *const signs[] = {"=", "+", "-", "@", "'", "\uFF1D", "\uFF0B", "\uFF0D", "\uFF20"};
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (slice_starts_with(cell, slice_of(signs[i])))
            return true;
    return false;
}

/* It is always quoted, since a spreadsheet may also split at a semicolon or a space. */
static void add_cell(const char *cell, Text *out) {
    text_put(out, needs_apostrophe(slice_of(cell)) ? "\"'" : "\"");
    for (; *cell; cell++)
        text_add(out, *cell == '"' ? slice_of("\"\"") : (Slice){cell, 1});
    text_char(out, '"');
}

static void add_row(const Table *table, uint32_t state, Row row, Text *out) {
    row.cells[CHART] = quote_plainly(table->arena, table->chart->source->path);
    row.cells[STATE] = quote_plainly(table->arena, state_name(table->chart, state));
    for (Column column = 0; column < COLUMNS; column++) {
        if (row.cells[column] && *row.cells[column])
            add_cell(row.cells[column], out);
        text_char(out, column + 1 < COLUMNS ? ',' : '\n');
    }
}

/* Code keeps its line breaks, since a comment ends there. A spreadsheet that splits at semicolons would start
 * a row at each break, so a later line that looks like a formula gets a space in front. */
static const char *actions_cell(Arena *arena, const Phrases *actions) {
    Text cell = {.arena = arena};
    FOR_EACH (const char *const, action, *actions) {
        for (Slice rest = slice_of(*action); rest.length;) {
            const Slice raw = slice_next_line(&rest);
            const Slice line = slice_of(quote_plainly(arena, arena_printf(arena, "%.*s", SHOW(raw))));
            if (line.length && cell.length)
                text_put(&cell, needs_apostrophe(line) ? "\n " : "\n");
            text_add(&cell, line);
        }
    }
    return text_string(&cell);
}

static Row row_of(Wording w, uint32_t state, const Reaction *reaction) {
    Arena *arena = w.table->arena;
    Source *source = w.table->chart->source;
    const uint32_t offset = transition_at(w.table->chart, reaction->transition)->extent.start;
    const char *file = source_file_at(source, offset);
    const Cells cells = reaction_cells(w, state, reaction);
    const Phrases actions = reaction_actions(w.table, reaction);
    return (Row){{[EVENT] = reaction->trigger == TRIGGER_EVENTLESS ? "" : trigger_words(w, reaction->trigger),
                  [RESULT] = reaction->hidden_by == NONE ? "tried" : "hidden",
                  [ORDER] = arena_printf(arena, "%u", reaction->turn),
                  [GUARD] = cells.guard,
                  [ACTIONS] = actions_cell(arena, &actions),
                  [TARGET] = cells.target,
                  [FROM] = cells.inherited_from,
                  [NOTE] = cells.note,
                  [IN_FILE] = quote_plainly(arena, file ? file : source->path),
                  [LINE] = arena_printf(arena, "%u", source_line_number(source, offset))}};
}

void table_print_csv(const Table *table, bool with_header, Text *out) {
    const Wording w = {table, quote_plainly};
    text_put(out, with_header ? HEADER : "");
    FOR_EACH (const StateEntry, entry, table->states) {
        const char *remark = state_remark(table, entry);
        if (*remark)
            add_row(table, entry->state, (Row){{[RESULT] = "remark", [NOTE] = remark}}, out);
        FOR_EACH (const Reaction, reaction, entry->reactions)
            add_row(table, entry->state, row_of(w, entry->state, reaction), out);
        FOR_EACH (const Gap, gap, entry->gaps)
            add_row(table, entry->state,
                    (Row){{[EVENT] = trigger_words(w, gap->trigger),
                           [RESULT] = "ignored",
                           [NOTE] = gap_words(w, gap)}},
                    out);
    }
}
