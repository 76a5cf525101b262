/* For a terminal. Guards and actions are too uneven for columns, so a row reads as an arrow's label does:
 *
 *     Idle, in On
 *       coin   1. [credit > 2] -> Paid / credit = 0
 *              2. stays / credit = credit + 1
 *       power  -> Off  (from On) */
#include "table/cells.h"
#include "table/print.h"

enum { PAGE_COLUMNS = 110, WIDEST_EVENT_COLUMN = 32, MARGIN = 2 };

static uint32_t columns_of(const char *text) {
    uint32_t columns = 0;
    for (Slice rest = slice_of(text); rest.length;)
        columns += character_columns(utf8_next(&rest));
    return columns;
}

static uint32_t widened(uint32_t width, Wording w, Trigger trigger) {
    const uint32_t own = columns_of(trigger_words(w, trigger));
    return own > WIDEST_EVENT_COLUMN ? width : MAX(width, own);
}

/* Starts a line, and returns the column that it has reached. An event that is too wide gets its own line. */
static uint32_t add_event(Text *out, const char *event, uint32_t width) {
    const uint32_t indent = MARGIN + width + MARGIN;
    text_printf(out, "%*s%s", MARGIN, "", event);
    if (columns_of(event) > width)
        text_printf(out, "\n%*s", (int)indent, "");
    else
        text_printf(out, "%*s", (int)(width - columns_of(event) + MARGIN), "");
    return indent;
}

static const char *aside_of(Arena *arena, Cells cells) {
    if (!*cells.inherited_from)
        return *cells.note ? arena_printf(arena, "  (%s)", cells.note) : "";
    return arena_printf(arena, "  (from %s%s%s)", cells.inherited_from, *cells.note ? "; " : "", cells.note);
}

static void add_reaction(Wording w, const StateEntry *entry, const Reaction *reaction, uint32_t width,
                         Text *out) {
    Arena *arena = w.table->arena;
    const Cells cells = reaction_cells(w, entry->state, reaction);
    Text lead = {.arena = arena};
    if (reaction->hidden_by != NONE)
        text_put(&lead, "never: ");
    else if (reaction_has_rivals(entry, reaction))
        text_printf(&lead, "%u. ", reaction->turn);
    if (*cells.guard)
        text_printf(&lead, "[%s] ", cells.guard);
    text_printf(&lead, "%s%s", *cells.target ? "-> " : "stays", cells.target);

    const uint32_t indent =
        add_event(out, reaction->turn == 1 ? trigger_words(w, reaction->trigger) : "", width);
    const char *aside = aside_of(arena, cells);
    const Phrases actions = reaction_action_lines(w, reaction);
    const char *whole = arena_printf(arena, "%s%s%s%s", text_string(&lead), actions.count ? " / " : "",
                                     phrases_joined(arena, &actions), aside);
    if (indent + columns_of(whole) <= PAGE_COLUMNS) {
        text_printf(out, "%s\n", whole);
        return;
    }
    text_printf(out, "%s%s\n", text_string(&lead), aside);
    FOR_EACH (const char *const, action, actions)
        text_printf(out, "%*s   %s %s\n", (int)indent, "", action == actions.at ? "/" : " ", *action);
}

static void add_state(Wording w, const StateEntry *entry, Text *out) {
    text_printf(out, "\n%s\n", state_heading(w, entry->state));
    const char *remark = state_remark(w.table, entry);
    if (*remark)
        text_printf(out, "%*s%s\n", MARGIN, "", remark);
    uint32_t width = 0;
    FOR_EACH (const Reaction, reaction, entry->reactions)
        width = widened(width, w, reaction->trigger);
    FOR_EACH (const Gap, gap, entry->gaps)
        width = widened(width, w, gap->trigger);
    FOR_EACH (const Reaction, reaction, entry->reactions)
        add_reaction(w, entry, reaction, width, out);
    FOR_EACH (const Gap, gap, entry->gaps) {
        add_event(out, trigger_words(w, gap->trigger), width);
        text_printf(out, "ignored, though %s\n", gap_words(w, gap));
    }
}

/* The list is wrapped between states. */
static void add_states(Wording w, const char *lead, const Ids *states, uint32_t indent, Text *out) {
    text_put(out, lead);
    uint32_t column = indent + columns_of(lead);
    FOR_EACH (const uint32_t, state, *states) {
        const char *name = w.quote(w.table->arena, state_name(w.table->chart, *state));
        if (state > states->at && column + columns_of(name) + 2 > PAGE_COLUMNS) {
            column = indent + columns_of(lead);
            text_printf(out, "\n%*s", (int)column, "");
        }
        text_printf(out, " %s%s", name, state < &LAST(*states) ? "," : "\n");
        column += columns_of(name) + 2;
    }
}

static void add_events(Wording w, Text *out) {
    uint32_t width = 0;
    FOR_EACH (const EventEntry, event, w.table->events)
        width = widened(width, w, event->trigger);
    text_put(out, "\nBy event:\n");
    FOR_EACH (const EventEntry, event, w.table->events) {
        const char *name = trigger_words(w, event->trigger);
        if (event->takers.count)
            add_states(w, "taken by", &event->takers, add_event(out, name, width), out);
        if (event->ignorers.count)
            add_states(w, "ignored in", &event->ignorers,
                       add_event(out, event->takers.count ? "" : name, width), out);
    }
}

void table_print_text(const Table *table, Text *out) {
    const Wording w = {table, quote_plainly};
    text_add_line(out, "%s", table->chart->source->path);
    text_put(out, table->states.count ? "" : "  The chart has no states.\n");
    FOR_EACH (const StateEntry, entry, table->states)
        add_state(w, entry, out);
    if (table->events.count)
        add_events(w, out);
}
