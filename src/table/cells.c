#include "table/cells.h"

enum { MOST_ACTION_LINES = 8, LONGEST_ACTION_LINE = 160, MOST_NAMED_COMPETITORS = 3 };

/* A line break and the space around it become one space. Other spaces stay, since they may be in a string. */
const char *quote_plainly(Arena *arena, const char *text) {
    Text out = {.arena = arena};
    for (Slice rest = slice_trim(slice_of(text)); rest.length;) {
        const Slice line = {rest.at, MIN(rest.length, strcspn(rest.at, "\t\n\v\r"))};
        text_put(&out, out.length ? " " : "");
        text_add_printable(&out, slice_trim(line));
        rest = slice_trim(slice_from(rest, line.length));
    }
    return text_string(&out);
}

static const char *quoted(Wording w, const char *text) {
    return w.quote(w.table->arena, text);
}

static const char *state_words(Wording w, uint32_t state) {
    return quoted(w, state_name(w.table->chart, state));
}

static const char *joined_states(Wording w, const uint32_t *states, uint32_t count, const char *separator) {
    Text words = {.arena = w.table->arena};
    for (uint32_t i = 0; i < count; i++)
        text_printf(&words, "%s%s", i ? separator : "", state_words(w, states[i]));
    return text_string(&words);
}

const char *states_words(Wording w, const Ids *states) {
    return joined_states(w, states->at, states->count, ", ");
}

const char *trigger_words(Wording w, Trigger trigger) {
    return trigger == TRIGGER_EVENTLESS ? "(no event)"
                                        : quoted(w, atom_string(w.table->triggers.names, trigger));
}

/* A transition of a dialect may name its targets elsewhere, and then enters one of them. */
static const char *target_words(Wording w, const Transition *transition) {
    const Chart *chart = w.table->chart;
    return transition->target_text
               ? quoted(w, atom_string(chart->atoms, transition->target_text))
               : joined_states(w, targets_of(chart, transition), transition->target_count, " or ");
}

static const char *line_words(Wording w, uint32_t transition) {
    Source *source = w.table->chart->source;
    const uint32_t offset = transition_at(w.table->chart, transition)->extent.start;
    const char *file = source_file_at(source, offset);
    return arena_printf(w.table->arena, "line %u%s%s", source_line_number(source, offset), file ? " of " : "",
                        file ? quoted(w, file) : "");
}

static Text *next_note(Text *notes) {
    text_put(notes, notes->length ? "; " : "");
    return notes;
}

static void note_histories(Wording w, const Transition *transition, Text *notes) {
    const Chart *chart = w.table->chart;
    for (uint32_t i = 0; i < transition->target_count; i++) {
        const State *target = state_at(chart, targets_of(chart, transition)[i]);
        if (target->kind != STATE_HISTORY)
            continue;
        text_printf(next_note(notes), "%shistory of %s", target->flags & STATE_DEEP ? "deep " : "",
                    state_words(w, target->parent));
        if (target->first_transition != NONE && transition_at(chart, target->first_transition)->target_text)
            text_printf(notes, ", at first %s",
                        target_words(w, transition_at(chart, target->first_transition)));
    }
}

static bool has_odd_descriptor(const Chart *chart, const Transition *transition) {
    Slice rest = atom_slice(chart->atoms, transition->event);
    for (Slice descriptor; (descriptor = slice_next_token(&rest)).length;)
        if (descriptor_is_odd(descriptor))
            return true;
    return !transition->event && transition->flags & TRANSITION_HAS_EVENT;
}

/* Where the row may not be the whole truth. */
static void note_doubts(const Chart *chart, const Transition *transition, Text *notes) {
    if (transition->flags & TRANSITION_UNRESOLVED)
        text_put(next_note(notes), "the target was not found");
    if (transition->flags & TRANSITION_OF_DIALECT)
        return;
    if (transition->flags & TRANSITION_FOREIGN)
        text_put(next_note(notes), "the element is unknown");
    else if (transition->unknown)
        text_put(next_note(notes), "it has an unknown attribute, which may be a guard");
    if (transition->source == ROOT)
        text_put(next_note(notes), "the standard allows no transition at the top");
    if (has_odd_descriptor(chart, transition))
        text_put(next_note(notes), "engines differ on what it matches");
}

static const char *note_words(Wording w, const Reaction *reaction) {
    const Transition *transition = transition_at(w.table->chart, reaction->transition);
    Text notes = {.arena = w.table->arena};
    if (reaction->hidden_by != NONE)
        text_printf(&notes, "hidden by %s%s", line_words(w, reaction->hidden_by),
                    reaction->is_open_to_regions ? ", but another region may take it" : "");
    if (reaction->matched_as != reaction->trigger)
        text_printf(next_note(&notes), "as %s", trigger_words(w, reaction->matched_as));
    if (transition->flags & TRANSITION_INTERNAL &&
        transition_domain(w.table->chart, transition) == transition->source)
        text_put(next_note(&notes), "internal");
    note_histories(w, transition, &notes);
    if (reaction->competitors.count > MOST_NAMED_COMPETITORS)
        text_printf(next_note(&notes), "competes with %u regions", reaction->competitors.count);
    else if (reaction->competitors.count)
        text_printf(next_note(&notes), "competes with %s", states_words(w, &reaction->competitors));
    note_doubts(w.table->chart, transition, &notes);
    return text_string(&notes);
}

Cells reaction_cells(Wording w, uint32_t state, const Reaction *reaction) {
    const Chart *chart = w.table->chart;
    const Transition *transition = transition_at(chart, reaction->transition);
    const Slice guard = atom_slice(chart->atoms, transition->guard);
    return (Cells){.guard = slice_trim(guard).length ? quoted(w, guard.at)
                            : guard.length           ? "(empty)"
                                                     : "",
                   .target = target_words(w, transition),
                   .inherited_from = transition->source == state ? "" : state_words(w, transition->source),
                   .note = note_words(w, reaction)};
}

Phrases reaction_actions(const Table *table, const Reaction *reaction) {
    const Chart *chart = table->chart;
    return phrases_of(table->arena,
                      atom_slice(chart->atoms, transition_at(chart, reaction->transition)->action));
}

Phrases reaction_action_lines(Wording w, const Reaction *reaction) {
    Arena *arena = w.table->arena;
    const Phrases actions = reaction_actions(w.table, reaction);
    Phrases lines = {0};
    FOR_EACH (const char *const, action, actions) {
        for (Slice rest = slice_of(*action); rest.length;) {
            const Slice line = slice_trim(slice_next_line(&rest));
            if (line.length)
                PUSH(arena, lines,
                     quoted(w, line.length > LONGEST_ACTION_LINE
                                   ? text_excerpt(arena, line, LONGEST_ACTION_LINE)
                                   : arena_printf(arena, "%.*s", SHOW(line))));
        }
    }
    if (lines.count > MOST_ACTION_LINES) {
        lines.at[MOST_ACTION_LINES - 1] =
            arena_printf(arena, "... and %u more lines; see %s", lines.count - MOST_ACTION_LINES + 1,
                         line_words(w, reaction->transition));
        lines.count = MOST_ACTION_LINES;
    }
    return lines;
}

bool reaction_has_rivals(const StateEntry *entry, const Reaction *reaction) {
    return reaction->turn > 1 || (reaction < &LAST(entry->reactions) && reaction[1].turn > 1);
}

const char *gap_words(Wording w, const Gap *gap) {
    const bool is_local = gap->scope != ROOT;
    return arena_printf(w.table->arena, "%u of %u states%s%s take it", gap->taking, gap->waiting,
                        is_local ? " in " : "", is_local ? state_words(w, gap->scope) : "");
}

const char *state_heading(Wording w, uint32_t state) {
    const Chart *chart = w.table->chart;
    Ids around = {0};
    for (uint32_t s = state_at(chart, state)->parent; s != ROOT; s = state_at(chart, s)->parent)
        PUSH(w.table->arena, around, s);
    Text heading = {.arena = w.table->arena};
    text_put(&heading, state_words(w, state));
    for (const char *lead = ", in "; around.count; lead = " > ") {
        const uint32_t s = POP(around);
        text_printf(&heading, "%s%s%s", lead, state_words(w, s),
                    state_at(chart, s)->kind == STATE_PARALLEL ? " (parallel)" : "");
    }
    return text_string(&heading);
}

const char *state_remark(const Table *table, const StateEntry *entry) {
    const Chart *chart = table->chart;
    if (state_ends_chart(chart, entry->state))
        return "The chart ends here.";
    for (uint32_t s = entry->state; s != ROOT; s = state_at(chart, s)->parent)
        if (state_at(chart, s)->flags & STATE_OPAQUE)
            return "It may have more transitions, in a part that was not read.";
    if (!entry->reactions.count)
        return "It has no transitions.";
    return LAST(entry->reactions).trigger != TRIGGER_EVENTLESS &&
                   state_never_waits(&table->triggers, entry->state)
               ? "It never waits, so no event gets its turn."
               : "";
}
