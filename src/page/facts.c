/* The reactions and the takers come from the code of --table, and the senders from the index of names. */
#include "base/json.h"
#include "chart/names.h"
#include "page/parts.h"
#include "play/recording.h"
#include "table/cells.h"

const char *page_state_key(Arena *arena, const char *name, bool is_ghost) {
    return arena_printf(arena, "%sstate %s", is_ghost ? "old " : "", name);
}

const char *page_transition_key(Arena *arena, uint32_t transition, bool is_ghost) {
    return arena_printf(arena, "%stransition %u", is_ghost ? "old " : "", transition);
}

uint32_t page_transition_around(const Chart *chart, uint32_t offset) {
    FOR_TRANSITIONS (t, chart, chart_state_around(chart, offset)) {
        const Transition *transition = transition_at(chart, t);
        if (transition->role == ROLE_NORMAL && offset >= transition->extent.start &&
            offset < transition->extent.end)
            return t;
    }
    return NONE;
}

uint32_t page_default_of(const Chart *chart, uint32_t s) {
    const State *state = state_at(chart, s);
    const uint32_t t = state->kind == STATE_HISTORY ? state->first_transition : state->initial;
    if (t != NONE && transition_at(chart, t)->target_count)
        return targets_of(chart, transition_at(chart, t))[0];
    return is_compound(state) ? first_substate(chart, s) : NONE;
}

static void add_place(Text *out, const Chart *chart, uint32_t offset) {
    json_number(out, "offset", offset);
    json_string(out, "line", source_line_name(chart->source, offset));
}

static void add_state(Text *out, const Table *table, uint32_t s) {
    const Chart *chart = table->chart;
    const Wording wording = {table, quote_plainly};
    const StateEntry entry = {s, .reactions = reactions_of(table->arena, &table->triggers, s)};
    json_raw(out, NULL, "{");
    json_string(out, "id", state_name(chart, s));
    json_string(out, "parent",
                state_at(chart, s)->parent == ROOT ? NULL : state_name(chart, state_at(chart, s)->parent));
    add_place(out, chart, state_at(chart, s)->extent.start);
    json_string(out, "remark", is_atomic(state_at(chart, s)) ? state_remark(table, &entry) : "");
    const uint32_t start = page_default_of(chart, s);
    json_string(out, "start", start == NONE ? NULL : state_name(chart, start));
    json_raw(out, "reactions", "[");
    FOR_EACH (const Reaction, reaction, entry.reactions) {
        json_raw(out, NULL, "[");
        json_number(out, NULL, reaction->trigger);
        json_number(out, NULL, reaction->transition);
        json_number(out, NULL, reaction_has_rivals(&entry, reaction) ? reaction->turn : 0);
        json_bool(out, NULL, reaction->hidden_by == NONE || reaction->is_open_to_regions);
        json_string(out, NULL, reaction_cells(wording, s, reaction).note);
        text_char(out, ']');
    }
    text_put(out, "]}");
}

static void add_transition(Text *out, const Table *table, uint32_t t) {
    const Chart *chart = table->chart;
    const Transition *transition = transition_at(chart, t);
    const Reaction own = {.transition = t, .hidden_by = NONE};
    json_raw(out, NULL, "{");
    json_string(out, "source", state_name(chart, transition->source));
    add_place(out, chart, transition->extent.start);
    json_raw(out, "triggers", "[");
    FOR_EACH (const Trigger, trigger, table->triggers.named_by[t])
        json_number(out, NULL, *trigger);
    text_char(out, ']');
    json_string(out, "guard",
                reaction_cells((Wording){table, quote_plainly}, transition->source, &own).guard);
    json_raw(out, "targets", "[");
    Slice rest = atom_slice(chart->atoms, transition->target_text);
    for (Slice id; (id = slice_next_token(&rest)).length;)
        json_string(out, NULL, arena_printf(table->arena, "%.*s", SHOW(id)));
    for (uint32_t i = 0; !transition->target_text && i < transition->target_count; i++)
        json_string(out, NULL, state_name(chart, targets_of(chart, transition)[i]));
    text_char(out, ']');
    json_raw(out, "actions", "[");
    const Phrases actions = reaction_actions(table, &own);
    FOR_EACH (const char *const, action, actions)
        json_string(out, NULL, *action);
    text_put(out, "]}");
}

static bool is_live_send(const Use *use) {
    return use_sends(use) && !use->is_inert && use->certainty != USE_FAINT;
}

/* Without a name, if code works that out. */
static void add_send(Text *out, const Chart *chart, const Names *events, const Use *use) {
    const uint32_t transition = page_transition_around(chart, use->offset);
    json_raw(out, NULL, "{");
    json_string(out, "event", use->name ? atom_string(events->spellings, use->name) : NULL);
    json_string(out, "verb",
                use->role == USE_RAISED     ? "raises"
                : use->role == USE_SENT_OUT ? "sends out"
                                            : "sends");
    json_bool(out, "isCertain", use->certainty == USE_CERTAIN);
    json_string(out, "state", state_name(chart, chart_state_around(chart, use->offset)));
    if (transition != NONE)
        json_number(out, "transition", transition);
    add_place(out, chart, use->offset);
    text_put(out, "}");
}

static void add_event(Text *out, const Table *table, const char *name, Trigger trigger) {
    json_raw(out, NULL, "{");
    json_string(out, "name", name);
    json_raw(out, "takers", "[");
    const Ids takers = takers_of(table->arena, &table->triggers, trigger);
    FOR_EACH (const uint32_t, taker, takers)
        FOR_TRANSITIONS (t, table->chart, *taker)
            if (trigger_matched_as(&table->triggers, trigger, t) != NONE)
                json_number(out, NULL, t);
    text_put(out, "]}");
}

/* First each trigger, under its own number; then the events that are only sent. */
static void add_events(Text *out, const Table *table) {
    const Triggers *triggers = &table->triggers;
    const Names *events = chart_names(table->chart, NAME_EVENT);
    json_raw(out, "events", "[");
    for (Trigger trigger = 0; trigger < triggers_count(triggers); trigger++)
        add_event(out, table, trigger_words((Wording){table, quote_plainly}, trigger), trigger);
    bool *is_listed = NEW(table->arena, bool, atoms_count(events->spellings));
    FOR_EACH (const Use, use, events->uses) {
        if (!is_live_send(use) || !use->name || is_listed[use->name] ||
            atom_find(triggers->names, use_name(events, use)))
            continue;
        is_listed[use->name] = true;
        add_event(out, table, atom_string(events->spellings, use->name),
                  trigger_for_event(triggers, use_name(events, use)));
    }
    text_char(out, ']');
    json_raw(out, "sends", "[");
    FOR_EACH (const Use, use, events->uses)
        if (is_live_send(use))
            add_send(out, table->chart, events, use);
    text_char(out, ']');
}

static void add_parts(Text *out, const Scene *scene) {
    json_raw(out, "parts", "[");
    FOR_EACH (const Box, box, scene->boxes) {
        if (box->kind != BOX_PART)
            continue;
        json_raw(out, NULL, "[");
        FOR_EACH (const char *const, member, box->members)
            json_string(out, NULL, *member);
        text_char(out, ']');
    }
    text_char(out, ']');
}

static void add_spokesmen(Text *out, const Scene *scene) {
    json_raw(out, "spokesmen", "[");
    FOR_EACH (const Link, link, scene->links)
        json_number(out, NULL,
                    link->spokesman == NONE ? (uint32_t)(link - scene->links.at) : link->spokesman);
    text_char(out, ']');
}

/* Each list is in the order of the SVG. The keys are those of the boxes, and then of the links. */
static void add_sheet(Text *out, const Scene *scene) {
    json_raw(out, NULL, "{");
    add_parts(out, scene);
    add_spokesmen(out, scene);
    json_raw(out, "keys", "[");
    FOR_EACH (const Box, box, scene->boxes)
        json_string(out, NULL,
                    box->state ? page_state_key(out->arena, box->state, box->marks & MARK_REMOVED) : "");
    FOR_EACH (const Link, link, scene->links)
        json_string(out, NULL, page_transition_key(out->arena, link->transition, link->marks & MARK_REMOVED));
    text_put(out, "]}");
}

static void add_version(Text *out, const PageVersion *version) {
    const Chart *chart = version->chart;
    const Table table = {.arena = out->arena, .chart = chart, .triggers = triggers_of(out->arena, chart)};
    json_raw(out, NULL, "{");
    json_raw(out, "states", "[");
    for (uint32_t s = ROOT + 1; s < chart->states.count; s++)
        add_state(out, &table, s);
    text_char(out, ']');
    json_raw(out, "transitions", "[");
    for (uint32_t t = 0; t < chart->transitions.count; t++)
        add_transition(out, &table, t);
    text_char(out, ']');
    add_events(out, &table);
    json_raw(out, "sheets", "[");
    FOR_EACH (const PageSheet, sheet, version->sheets)
        add_sheet(out, sheet->scene);
    text_put(out, "]}");
}

static void add_item(Text *out, const PageItem *item) {
    json_raw(out, NULL, "{");
    json_number(out, "version", item->version);
    json_raw(out, "subjects", "[");
    for (size_t i = 0; i < COUNT_OF(item->subjects); i++) {
        json_raw(out, NULL, "{");
        if (item->subjects[i].offset != NONE)
            json_number(out, "offset", item->subjects[i].offset);
        json_raw(out, "keys", "[");
        FOR_EACH (const char *const, key, item->subjects[i].keys)
            json_string(out, NULL, *key);
        text_put(out, "]}");
    }
    text_put(out, "]}");
}

static void add_scenarios(Text *out, const Page *page) {
    json_raw(out, "scenarios", "[");
    for (uint32_t i = 0; page->recording && i < page->recording->takes.count; i++) {
        json_raw(out, NULL, "{");
        take_add_json(out, page->versions.at->chart, &page->recording->takes.at[i]);
        text_char(out, '}');
    }
    text_char(out, ']');
}

void page_add_facts(Text *out, const Page *page) {
    Text json = {.arena = out->arena};
    json_raw(&json, NULL, "{");
    json_bool(&json, "opensOnItem", page->opens_on_item);
    json_number(&json, "firstVersion", page->first_version);
    json_raw(&json, "versions", "[");
    FOR_EACH (const PageVersion, version, page->versions)
        add_version(&json, version);
    text_char(&json, ']');
    add_scenarios(&json, page);
    json_raw(&json, "items", "[");
    FOR_EACH (const PageItem, item, page->items)
        add_item(&json, item);
    text_put(&json, "]}");
    /* Without a `<`, no text can end the element. */
    text_put(out, "<script id=\"facts\" type=\"application/json\">");
    for (size_t i = 0; i < json.length; i++)
        text_add(out, json.at[i] == '<' ? slice_of("\\u003c") : (Slice){json.at + i, 1});
    text_put(out, "</script>\n");
}
