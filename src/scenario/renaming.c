/* The ids and events of a scenario. Its code is left to renaming_code.c. */
#include "scenario/reviser.h"

#include "chart/encoding.h"
#include "chart/tokens.h"
#include "verify/state_events.h"

/* As `done.state.b` for `done.state.a`. */
static Slice event_of_state_after(const Reviser *r, Slice event) {
    const Chart *chart = r->renaming->renamed.whole;
    const Renamer renamer = {
        .arena = r->arena, .chart = chart, .engine = r->renaming->engine, .new_ids = r->new_ids};
    const IdInEvent found = find_id_in_event(&renamer, event);
    if (found.state == NONE)
        return event;
    const Slice before = {event.at, (size_t)(found.id.at - event.at)};
    return slice_of(arena_printf(r->arena, "%.*s%s%.*s", SHOW(before),
                                 atom_string(chart->atoms, r->new_ids[found.state]),
                                 SHOW(slice_from(event, before.length + found.id.length))));
}

/* All charts that <invoke> joins follow the rename of an event, and those that have it that of a variable. */
Slice reviser_name_after(const Reviser *r, const Chart *chart, NameKind kind, Slice name) {
    const HostChart *renamed = &r->renaming->renamed;
    const bool is_renamed = chart == renamed->whole;
    if (!is_renamed && kind != NAME_EVENT &&
        (kind == NAME_STATE || !atom_find(chart_names(chart, NAME_DATA)->spellings, name)))
        return name;
    const Slice newer = host_name_after(r->arena, renamed, kind, name);
    if (!newer.length) /* an event can be sent although nothing takes it */
        return kind == NAME_EVENT || !is_renamed ? name : newer;
    return kind == NAME_EVENT && is_renamed && slice_equal(newer, name) ? event_of_state_after(r, name)
                                                                        : newer;
}

/* Whether it means itself in a line, in a string and in JSON, and the file's encoding has its characters. */
static bool can_be_written(const Reviser *r, Slice name) {
    for (Slice rest = name; rest.length; rest = slice_from(rest, 1))
        if (space_length(rest) || strchr("'\"`\\", rest.at[0]))
            return false;
    return name.at[0] != '#' && !slice_contains(source_encode(r->arena, r->source, name), "&#");
}

void reviser_replace(Reviser *r, Span span, NameKind kind, Slice older, Slice newer) {
    if (slice_equal(newer, older))
        return;
    if (!newer.length)
        REVISER_TELL(r, SEVERITY_WARNING, span.start, "this names the %s '%.*s', which is removed",
                     kind_word(kind), SHOW(older));
    else if (!can_be_written(r, newer))
        REVISER_TELL(r, SEVERITY_WARNING, span.start,
                     "this names the %s '%.*s', whose new name '%.*s' cannot be written here",
                     kind_word(kind), SHOW(older), SHOW(newer));
    else
        patch_add(&r->patch, span, newer);
}

/* `send start` did nothing before `go=start`, and `script var m = 1` did nothing to the chart before `n=m`.
 */
static void warn_of_arrival(const Reviser *r, uint32_t offset, NameKind kind, Slice name) {
    const HostChart *renamed = &r->renaming->renamed;
    FOR_EACH (const Departure, step, renamed->departures) {
        /* The chart may have `key.b` by way of `key`, and `key.a=key.b` gives it another meaning all the
         * same. */
        if (step->kind != kind || kind == NAME_STATE ||
            (kind == NAME_DATA && chart_has_name(renamed->whole, kind, name)))
            continue;
        const Slice newer = reviser_name_after(r, r->renaming->played, kind, step->older);
        if (newer.length && !slice_equal(newer, step->older) &&
            departure_takes_along(&(Departure){kind, newer, newer}, kind, name)) {
            REVISER_TELL(r, SEVERITY_WARNING, offset,
                         "this will now mean the %s that was '%.*s', since that becomes '%.*s'",
                         kind_word(kind), SHOW(step->older), SHOW(newer));
            return;
        }
    }
}

void reviser_follow(Reviser *r, Span span, NameKind kind, Slice name) {
    const Slice newer = reviser_name_after(r, r->renaming->played, kind, name);
    if (slice_equal(newer, name))
        warn_of_arrival(r, span.start, kind, name);
    reviser_replace(r, span, kind, name, newer);
}

void reviser_doubt_string(const Reviser *r, uint32_t offset, Slice string) {
    for (NameKind kind = NAME_STATE; kind <= NAME_DATA; kind++) {
        const Slice newer = reviser_name_after(r, r->renaming->played, kind, string);
        if (newer.length && !slice_equal(newer, string)) {
            REVISER_TELL(r, SEVERITY_NOTE, offset, "this string may mean the %s '%.*s', which becomes '%.*s'",
                         kind_word(kind), SHOW(string), SHOW(newer));
            return;
        }
    }
}

/* Only code that the author has vouched for can take a name out of an event's data. */
static void doubt_data(const Reviser *r, const JsonTree *json, const JsonNode *data) {
    for (const JsonNode *node = data; data && node < json->nodes.at + data->after; node++)
        if (node->kind == JSON_STRING && r->renaming->renamed.whole->trusts_code)
            reviser_doubt_string(r, node->span.start + 1, node->string);
}

static Span span_of(const Cue *cue, Slice part) {
    const uint32_t start = cue->offset + (uint32_t)(part.at - cue->text.at);
    return (Span){start, start + (uint32_t)part.length};
}

static void revise_send(Reviser *r, const Cue *cue) {
    const Span event = span_of(cue, cue->text);
    reviser_follow(r, event, NAME_EVENT, cue->text);
    const JsonTree json = json_tree_read(r->arena, r->source, (Span){event.end, cue->end});
    doubt_data(r, &json, json.fault ? NULL : json.nodes.at);
}

/* A <send> of `done.state.a` keeps that name, since it may go elsewhere. */
static void revise_sent(Reviser *r, const Cue *cue) {
    const Names *events = chart_names(r->renaming->played, NAME_EVENT);
    if (slice_equal(event_of_state_after(r, cue->text), cue->text) ||
        !(names_find(events, cue->text, USE_SENT_OUT) || names_find(events, cue->text, USE_SENT_TO_ITSELF)))
        reviser_follow(r, span_of(cue, cue->text), NAME_EVENT, cue->text);
}

/* `in G` may no longer hold once a state has left G, nor `check !In('G')` once one has joined it. */
static void warn_of_moves(const Reviser *r, const Cue *cue) {
    const Chart *chart = r->renaming->played;
    if (chart != r->renaming->renamed.whole)
        return;
    FOR_EACH (const uint32_t, state, r->renaming->refilled) {
        const Slice id = atom_slice(chart->atoms, state_at(chart, *state)->id);
        bool is_named = cue->kind == CUE_CHECK && code_mentions(cue->text, id);
        for (Slice rest = cue->text, word; cue->kind == CUE_IN && rest.length;)
            is_named |= cue_next_state(chart, &rest, &word) == *state;
        if (is_named)
            REVISER_TELL(r, SEVERITY_WARNING, cue->offset,
                         "this may no longer hold, since a state moves into or out of '%.*s'; run --test",
                         SHOW(id));
    }
}

static void revise_cue(Reviser *r, const Cue *cue) {
    switch (cue->kind) {
    case CUE_IN:
        for (Slice rest = cue->text, id; rest.length;)
            if (cue_next_state(r->renaming->played, &rest, &id) != NONE)
                reviser_follow(r, span_of(cue, id), NAME_STATE, id);
        break;
    case CUE_SEND:
        revise_send(r, cue);
        break;
    case CUE_SENT:
        revise_sent(r, cue);
        break;
    case CUE_ASSUME:
        revise_guard(r, cue);
        break;
    case CUE_SCRIPT:
    case CUE_CHECK:
        revise_code(r, cue);
        break;
    default:
        break;
    }
}

static void revise_json_name(Reviser *r, const JsonNode *name, NameKind kind) {
    if (name && name->kind == JSON_STRING && name->string.length)
        reviser_follow(r, (Span){name->span.start + 1, name->span.end - 1}, kind, name->string);
}

static void revise_script(Reviser *r, const JsonTree *json, const JsonNode *script) {
    FOR_JSON_ITEMS (id, json, json_member(json, script, "initialConfiguration"))
        revise_json_name(r, id, NAME_STATE);
    FOR_JSON_ITEMS (step, json, json_member(json, script, "events")) {
        const JsonNode *event = json_member(json, step, "event");
        revise_json_name(r, json_member(json, event, "name"), NAME_EVENT);
        doubt_data(r, json, json_member(json, event, "data"));
        FOR_JSON_ITEMS (id, json, json_member(json, step, "nextConfiguration"))
            revise_json_name(r, id, NAME_STATE);
    }
}

static Atom *find_new_ids(Arena *arena, const HostChart *renamed) {
    const Chart *chart = renamed->whole;
    Atom *new_ids = NEW(arena, Atom, chart->states.count);
    for (uint32_t s = 0; s < chart->states.count; s++) {
        const Slice id = atom_slice(chart->atoms, state_at(chart, s)->id);
        const Slice newer = host_name_after(arena, renamed, NAME_STATE, id);
        if (newer.length && !slice_equal(newer, id))
            new_ids[s] = atom_intern(chart->atoms, newer);
    }
    return new_ids;
}

Patch scenario_file_follow(const ScenarioFile *file, const ScenarioRenaming *renaming,
                           Diagnostics *diagnostics) {
    Arena *arena = file->source->arena;
    Reviser r = {
        arena,      renaming, file->source, find_new_ids(arena, &renaming->renamed), {.arena = arena},
        diagnostics};
    FOR_EACH (const Scenario, scenario, file->scenarios)
        FOR_EACH (const Cue, cue, scenario->cues)
            warn_of_moves(&r, cue);
    if (!file->is_scions) {
        FOR_EACH (const Scenario, scenario, file->scenarios)
            FOR_EACH (const Cue, cue, scenario->cues)
                revise_cue(&r, cue);
    } else if (!file->json.fault) {
        /* We never play the legacy part, but SCION's own runner may. */
        revise_script(&r, &file->json, file->json.nodes.at);
        revise_script(&r, &file->json, json_member(&file->json, file->json.nodes.at, "legacySemantics"));
    }
    return r.patch;
}
