/* Renaming `a` changes just these, and nothing in a payload or an inline chart:
 *
 *     id="a"     target="x a"     initial="a"     In('a')     event="done.state.a"
 *
 * Code can also meet an id in three ways that the author may vouch for. It asks with an id that it computes;
 * it reads the name of an event that carries the id; or it computes such a name, and sends it. */
#include "verify/renamer.h"

#include "base/rule.h"
#include "verify/state_events.h"

/* Whether the id means itself in a call of In(), after this quote or bracket. */
static bool can_be_spelt(Slice id, char before) {
    const bool is_quoted = strchr("'\"`", before);
    for (size_t i = 0; i < id.length; i++)
        if (is_quoted ? id.at[i] == before || strchr("\\$", id.at[i])
                      : !is_word_byte(id.at[i]) && !strchr(".-", id.at[i]))
            return false;
    return true;
}

static Telltale change_uses(Renamer *r, Rename rename) {
    const Chart *chart = r->chart;
    const Names *states = chart_names(chart, NAME_STATE);
    const Slice new_id = atom_slice(chart->atoms, rename.newer);
    FOR_USES (use, states, atom_find(states->spellings, atom_slice(chart->atoms, rename.older))) {
        if (use->certainty != USE_CERTAIN)
            continue;
        if (use->role == USE_ASKED && !can_be_spelt(new_id, use->text.at[-1]))
            return telltale_at(r, use, "the new id cannot be written in this call of In()");
        if (use->role == USE_TARGETED && slice_contains(new_id, " ") &&
            !slice_equal(use->text, slice_trim(use->value->text)))
            return telltale_at(r, use, "an id with a space cannot stand in this list of targets");
        renamer_change(r, use->value, use->text, new_id);
    }
    const Use *target = names_find(states, new_id, USE_TARGETED);
    return target
               ? telltale_at(r, target, "this names the new id already, and would begin to enter the state")
               : NO_TELLTALE;
}

/* Only a <raise> of the chart's own follows: what is sent may go elsewhere. Returns whether a descriptor
 * does. */
static bool change_events(Renamer *r) {
    bool changes_descriptor = false;
    FOR_EACH (const Use, use, chart_names(r->chart, NAME_EVENT)->uses) {
        const IdInEvent found =
            use_follows_state(r->chart, use) ? find_id_in_event(r, use->text) : NO_ID_IN_EVENT;
        if (found.state == NONE)
            continue;
        renamer_change(r, use->value, found.id, atom_slice(r->chart->atoms, r->new_ids[found.state]));
        changes_descriptor |= use->role == USE_TAKEN;
    }
    return changes_descriptor;
}

/* A comparison follows as a descriptor does, but is not among the transitions that are tried afterwards. */
static Telltale find_compared_event_that_is_sent(const Renamer *r) {
    const Names *events = chart_names(r->chart, NAME_EVENT);
    const Use *computed = names_first(events, NO_ATOM, USE_SENT_TO_ITSELF);
    FOR_EACH (const Use, use, events->uses) {
        const bool follows = use->role == USE_ASKED && use_follows_state(r->chart, use) &&
                             find_id_in_event(r, use->text).state != NONE;
        if (follows && (computed || names_first(events, use->name, USE_SENT_TO_ITSELF) ||
                        names_first(events, use->name, USE_SENT_OUT) ||
                        names_find(events->inner, use->text, USE_SENT_OUT)))
            return telltale_at(r, use, "the chart may also send this event, and there the name would stay");
    }
    return NO_TELLTALE;
}

static bool some_id_starts_with(const Renamer *r, Slice start) {
    FOR_EACH (const Rename, rename, r->renames)
        if (slice_starts_with(atom_slice(r->chart->atoms, rename->older), start) ||
            slice_starts_with(atom_slice(r->chart->atoms, rename->newer), start))
            return true;
    return false;
}

static Telltale note_computed_questions(Renamer *r) {
    FOR_USES (use, chart_questions(r->chart), NO_ATOM) {
        if (use->is_inert || !proof_rule("rename-computed"))
            continue;
        if (!use->has_sure_start)
            renamer_note_hidden(r, use,
                                use->certainty == USE_UNSEEN
                                    ? "code that cannot be seen runs here, and may ask about the state"
                                    : "code here may ask about the state by an id that it computes");
        else if (some_id_starts_with(r, use->text))
            return telltale_at(r, use, "this puts an id together that may be the old or the new one");
    }
    return NO_TELLTALE;
}

static bool renames_unnamed_invocation(const Renamer *r) {
    FOR_EACH (const Rename, rename, r->renames)
        if (has_unnamed_invocation(r->chart, chart_find_state(r->chart, rename->older)))
            return true;
    return false;
}

static void note_reading_of_events(Renamer *r) {
    const Chart *chart = r->chart;
    const bool names_invocation = renames_unnamed_invocation(r);
    const uint32_t forwarder = chart_first_forwarder(chart);
    for (uint32_t a = forwarder; a < chart->actions.count && !r->unseen.reason; a++)
        if (invokes_stranger(r, a) && action_value(chart, a, "autoforward"))
            r->unseen = (Telltale){action_at(chart, a)->extent.start,
                                   "the chart that is invoked here is not opened, and is handed events that "
                                   "have the state's id in them"};
    FOR_EACH (const Value, value, chart->values) {
        const uint32_t fields =
            value->scope == NONE || forwarder != NONE ? value_event_fields(chart, value) : 0;
        const bool stores_id = value->sink == SINK_OTHER && value->scope == NONE &&
                               r->new_ids[value->owner] && strcmp(value->attribute, "idlocation") == 0;
        if (stores_id || (fields & EVENT_INVOCATION && names_invocation) ||
            (fields & EVENT_NAME && may_run_on_event(r, value, takes_event_of_state)))
            renamer_note_hidden(
                r, &(Use){.value = value, .text = value->text},
                "code here may learn the state's id through the name of an event or an invocation");
    }
}

/* On Commons the `event` of a <send> is an expression. */
static void note_computed_events(Renamer *r) {
    FOR_EACH (const Use, use, chart_names(r->chart, NAME_EVENT)->uses) {
        const bool is_unrelated = use->has_sure_start && r->engine != ENGINE_COMMONS &&
                                  !slice_starts_with(use->text, slice_of("done.")) &&
                                  !slice_starts_with(slice_of("done."), use->text);
        if (use_sends(use) && !is_unrelated &&
            (use->certainty == USE_COMPUTED || is_evaluated_by_commons(r, use)))
            renamer_note_hidden(r, use,
                                "this computes the name of an event, which may have the state's id in it");
    }
}

Telltale plan_state_renames(Renamer *r) {
    const Chart *chart = r->chart;
    r->new_ids = NEW(r->arena, Atom, chart->states.count);
    FOR_EACH (const Rename, rename, r->renames) {
        const uint32_t state = chart_find_state(chart, rename->older);
        if (state == NONE || chart_find_state(chart, rename->newer) != NONE)
            return (Telltale){NONE,
                              "the chart lacks the old id of a renamed state, or has its new id already"};
        r->new_ids[state] = rename->newer;
        const Telltale found = change_uses(r, *rename);
        if (found.reason)
            return found;
    }
    const Telltale found = note_computed_questions(r);
    if (states_have_events(r) && proof_rule("rename-read-event"))
        note_reading_of_events(r);
    if (change_events(r) && proof_rule("rename-sent-event"))
        note_computed_events(r);
    return found.reason ? found : find_compared_event_that_is_sent(r);
}
