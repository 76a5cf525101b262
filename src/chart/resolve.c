/* Turning the ids that transitions name into states. */
#include "base/rule.h"
#include "chart/reader.h"
#include "chart/tag.h"

/* Each suggestion looks at every id. */
enum { MOST_SUGGESTIONS = 20 };

static void index_ids(Reader *reader) {
    Chart *chart = reader->chart;
    const uint32_t count = atoms_count(chart->atoms);
    chart->state_by_id = (Ids){ids_filled(chart->arena, count, NONE), count, count};
    for (uint32_t s = 1; s < chart->states.count; s++) {
        const State *state = state_at(chart, s);
        const uint32_t earlier = state->id ? chart->state_by_id.at[state->id] : NONE;
        if (earlier != NONE)
            diag_error(reader->diagnostics, "duplicate-id", chart->source,
                       tag_attribute_offset(chart->source->text, state->extent.start, "id"),
                       "the id '%s' is already used on line %s", state_name(chart, s),
                       source_line_name(chart->source, state_at(chart, earlier)->extent.start));
        else if (state->id)
            chart->state_by_id.at[state->id] = s;
    }
}

static bool names_initial_element(const Reader *reader, Slice id) {
    FOR_EACH (const LooseName, name, reader->initial_ids)
        if (slice_equal(atom_slice(reader->chart->atoms, name->value), id))
            return true;
    return false;
}

static void report_unknown(Reader *reader, Transition *transition, Slice id) {
    Chart *chart = reader->chart;
    transition->flags |= TRANSITION_UNRESOLVED;
    if (transition->flags & TRANSITION_FOREIGN)
        return;
    const bool is_initial = transition->role == ROLE_INITIAL_ATTRIBUTE;
    const uint32_t offset = tag_attribute_offset(chart->source->text, transition->target_tag,
                                                 spelling_name(transition->spelling));
    if (names_initial_element(reader, id)) {
        chart->states.at[transition->source].flags |= is_initial ? STATE_ODD_INITIAL : 0;
        chart->has_opaque = true;
        diag_warning(reader->diagnostics, "unknown-target", chart->source, offset,
                     "'%.*s' is an <initial> element, not a state", SHOW(id));
    } else if (chart->has_opaque) {
        diag_warning(reader->diagnostics, "unknown-target", chart->source, offset,
                     "no state in this file has the id '%.*s'; it may be in an included one", SHOW(id));
    } else {
        diag_error(reader->diagnostics, "unknown-target", chart->source, offset, "unknown %s '%.*s'%s",
                   is_initial ? "initial state" : "target", SHOW(id),
                   reader->diagnostics->items.count < MOST_SUGGESTIONS ? nearest_id_hint(chart, id) : "");
    }
}

/* As `accept="a"`, or `<target id="a" prob="0.5"/>`. */
static void add_choices(Chart *chart, Transition *transition) {
    for (uint32_t v = FIRST_FROM(chart->values, place.start, transition->extent.start);
         v < chart->values.count && chart->values.at[v].place.start < transition->extent.end; v++) {
        const Value *value = &chart->values.at[v];
        if (value->role != VALUE_TARGETS || value->scope != NONE)
            continue;
        const uint32_t state = chart_find_state(chart, atom_find(chart->atoms, slice_trim(value->text)));
        if (state == NONE)
            transition->flags |= TRANSITION_UNRESOLVED;
        else
            PUSH(chart->arena, chart->targets, state);
    }
}

static void resolve_targets(Reader *reader, Transition *transition) {
    Chart *chart = reader->chart;
    transition->first_target = chart->targets.count;
    const uint32_t whole = chart_find_state(chart, transition->target_text);
    if (whole != NONE) {
        PUSH(chart->arena, chart->targets, whole);
    } else {
        Slice rest = atom_slice(chart->atoms, transition->target_text);
        for (Slice id; (id = slice_next_token(&rest)).length;) {
            const uint32_t state = chart_find_state(chart, atom_find(chart->atoms, id));
            if (state == NONE)
                report_unknown(reader, transition, id);
            else
                PUSH(chart->arena, chart->targets, state);
        }
    }
    if (transition->flags & TRANSITION_OF_DIALECT)
        add_choices(chart, transition);
    transition->target_count = chart->targets.count - transition->first_target;
}

static void check_initial(Chart *chart, uint32_t s) {
    State *state = &chart->states.at[s];
    if (refactor_rule("history-first") && starts_with_history(chart, s))
        state->flags |= STATE_ODD_INITIAL;
    if (state->initial == NONE)
        return;
    const Transition *initial = transition_at(chart, state->initial);
    bool is_sound = initial->target_count > 0 && !(initial->flags & TRANSITION_UNRESOLVED);
    for (uint32_t i = 0; i < initial->target_count; i++)
        is_sound &= is_inside(chart, targets_of(chart, initial)[i], s);
    if (!is_sound)
        state->flags |= STATE_ODD_INITIAL;
}

void reader_resolve(Reader *reader) {
    Chart *chart = reader->chart;
    index_ids(reader);
    FOR_EACH (Transition, transition, chart->transitions)
        resolve_targets(reader, transition);
    for (uint32_t s = 0; s < chart->states.count; s++)
        check_initial(chart, s);
    FOR_EACH (const LooseName, name, reader->loose_names) {
        const uint32_t named = chart_find_state(chart, name->value);
        if (named != NONE && named != name->state) {
            chart->states.at[named].flags |= STATE_NAMED_LOOSELY;
            chart->states.at[name->state].flags |= STATE_NAMES_LOOSELY;
        }
    }
}
