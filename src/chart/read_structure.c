/* Reading a chart's structure: states, transitions and initial states, in standard and early SCXML. */
#include "chart/content.h"
#include "chart/events.h"
#include "chart/reader.h"

static Extent opened_extent(Span tag) {
    return (Extent){tag.start, tag.end, tag.end, tag.end};
}

static uint32_t add_transition(Reader *reader, uint32_t source, TransitionRole role, Span tag) {
    Chart *chart = reader->chart;
    PUSH(chart->arena, chart->transitions,
         (Transition){.source = source,
                      .next = NONE,
                      .first_action = NONE,
                      .role = (uint8_t)role,
                      .extent = opened_extent(tag)});
    return chart->transitions.count - 1;
}

static void set_target(Reader *reader, Transition *transition, TargetSpelling spelling, Slice ids, Span tag) {
    transition->target_text = atom_intern(reader->chart->atoms, slice_trim(ids));
    transition->spelling = (uint8_t)spelling;
    transition->target_tag = tag.start;
    const bool says_next = spelling == SPELT_NEXT || spelling == SPELT_TARGET_ELEMENT;
    reader->chart->is_prestandard |= says_next || spelling == SPELT_INITIALSTATE;
    reader->chart->needs_commons |= (says_next && !(transition->flags & TRANSITION_FOREIGN)) ||
                                    (spelling == SPELT_INITIALSTATE && transition->source == ROOT);
}

static void set_initial(Reader *reader, uint32_t state, uint32_t transition) {
    State *owner = &reader->chart->states.at[state];
    const Transition *initial = transition_at(reader->chart, transition);
    if (owner->initial != NONE || initial->flags & TRANSITION_FOREIGN || initial->event ||
        is_conditional(initial))
        owner->flags |= STATE_ODD_INITIAL;
    if (owner->initial == NONE)
        owner->initial = transition;
}

static bool declares_own_namespaces(const Reader *reader, const XmlElement *element) {
    for (const char *const *own = element->namespaces;
         own < element->namespaces + 2 * (size_t)element->namespace_count; own += 2) {
        bool repeats_root = false;
        for (uint32_t i = 0; i < reader->root_namespaces.count; i += 2)
            repeats_root |=
                reader->root_namespaces.at[i] == own[0] && reader->root_namespaces.at[i + 1] == own[1];
        if (!repeats_root)
            return true;
    }
    return false;
}

/* False if the attribute is not one that structure is made of. */
static bool read_state_attribute(Reader *reader, uint32_t index, const XmlAttribute *attribute, Span tag) {
    Chart *chart = reader->chart;
    State *state = &chart->states.at[index];
    const char *name = attribute->name;
    if (strcmp(name, "id") == 0) {
        state->id = index == ROOT ? NO_ATOM : atom_intern(chart->atoms, slice_trim(attribute->value));
    } else if (strcmp(name, "initial") == 0 || strcmp(name, "initialstate") == 0) {
        if (slice_trim(attribute->value).length == 0)
            return true;
        const uint32_t initial = add_transition(reader, index, ROLE_INITIAL_ATTRIBUTE, tag);
        set_target(reader, &LAST(chart->transitions),
                   name[strlen("initial")] ? SPELT_INITIALSTATE : SPELT_INITIAL, attribute->value, tag);
        set_initial(reader, index, initial);
    } else if (strcmp(name, "type") == 0 && state->kind == STATE_HISTORY) {
        state->flags |= slice_is(attribute->value, "deep") ? STATE_DEEP : 0;
    } else {
        if (strcmp(name, "src") == 0) {
            reader_mark_opaque(reader, index);
            PUSH(chart->arena, chart->includes,
                 (Include){index, atom_intern(chart->atoms, attribute->value), NO_ATOM, state->extent.start});
        } else if (strcmp(name, "final") == 0 && slice_is(attribute->value, "true") &&
                   state->kind == STATE_PLAIN) {
            state->kind = STATE_FINAL;
        } else if (index != ROOT) {
            reader_note_loose_name(reader, &LAST(reader->frames), attribute->value);
        }
        return false;
    }
    return true;
}

static void open_state(Reader *reader, const XmlElement *element, StateKind kind, uint32_t parent) {
    Chart *chart = reader->chart;
    const uint32_t index = chart->states.count;
    PUSH(chart->arena, chart->states,
         (State){.kind = (uint8_t)kind,
                 .depth = parent == NONE ? 0 : state_at(chart, parent)->depth + 1,
                 .parent = parent,
                 .first_transition = NONE,
                 .initial = NONE,
                 .first_action = NONE,
                 .extent = opened_extent(element->tag)});
    const bool changes_namespace = parent != NONE && element->uri != LAST(reader->frames).uri;
    Frame *frame = reader_push(reader, FRAME_STATE, index);
    frame->sink = SINK_OTHER;
    frame->uri = element->uri;
    frame->meaning = kind == STATE_ROOT ? meaning_of(element->name) : NULL;
    bool all_known = true;
    for (const XmlAttribute *attribute = element->attributes;
         attribute < element->attributes + element->attribute_count; attribute++) {
        all_known &= !attribute->uri && read_state_attribute(reader, index, attribute, element->tag);
        if (attribute->uri && index != ROOT && !reader_is_layout(reader, attribute))
            reader_note_loose_name(reader, frame, attribute->value);
    }
    if (!all_known)
        content_write_attributes(reader, SINK_OTHER, element,
                                 kind == STATE_HISTORY ? "id type"
                                 : kind == STATE_ROOT  ? "initial initialstate version"
                                                       : "id initial initialstate");
    reader_settle_keep_comment(reader, index, element->tag.start);
    chart->has_parallel |= kind == STATE_PARALLEL;
    if (parent == NONE)
        return;
    State *state = &chart->states.at[index];
    if (changes_namespace) {
        content_write_namespace(reader, SINK_OTHER, element);
        state->flags |= STATE_OWN_NAMESPACES;
    }
    if (element->namespace_count &&
        (reader->has_inner_namespaces || declares_own_namespaces(reader, element))) {
        reader->has_inner_namespaces = true;
        state->flags |= STATE_OWN_NAMESPACES;
    }
    const uint32_t history = STATE_HAS_HISTORY | (state->flags & STATE_DEEP ? 0 : STATE_HAS_SHALLOW);
    chart->states.at[parent].flags |= (uint16_t)(kind == STATE_HISTORY ? history : STATE_HAS_CHILDREN);
}

bool structure_open_root(Reader *reader, const XmlElement *element) {
    if (strcmp(element->name, "scxml") != 0) {
        diag_error(reader->diagnostics, "not-scxml", reader->chart->source, element->tag.start,
                   "not an SCXML chart: the root element is <%s>, not <scxml>", element->name);
        return false;
    }
    const Slice *datamodel = xml_attribute(element, "datamodel");
    reader->chart->has_variables =
        datamodel ? !slice_is(*datamodel, "null") : xml_attribute(element, "profile") != NULL;
    reader->chart_uri = element->uri;
    reader->of_transition = meaning_of("transition");
    Chart *chart = reader->chart;
    const Slice *version = xml_attribute(element, "version");
    chart->is_prestandard = element->uri && strcmp(element->uri, SCXML_NAMESPACE) != 0;
    chart->namespace_uri = atom_intern(chart->atoms, slice_of(element->uri ? element->uri : ""));
    chart->version = version ? atom_intern(chart->atoms, *version) : NO_ATOM;
    chart->data_model = datamodel ? atom_intern(chart->atoms, *datamodel) : NO_ATOM;
    for (uint32_t i = 0; i < 2 * element->namespace_count; i++)
        PUSH(&reader->scratch, reader->root_namespaces, element->namespaces[i]);
    load_check_open(reader->load_checker, element, ELEMENT_CONTAINER);
    open_state(reader, element, STATE_ROOT, NONE);
    return true;
}

static bool read_transition_attribute(Reader *reader, Transition *transition, const XmlAttribute *attribute,
                                      Span tag) {
    const char *name = attribute->name;
    if (strcmp(name, "event") == 0) {
        transition->event = events_intern(reader->chart, attribute->value);
        transition->flags |= TRANSITION_HAS_EVENT;
    } else if (strcmp(name, "target") == 0 || strcmp(name, "next") == 0) {
        if (transition->target_text)
            return false;
        set_target(reader, transition, name[0] == 't' ? SPELT_TARGET : SPELT_NEXT, attribute->value, tag);
    } else if (strcmp(name, "cond") == 0) {
        /* An empty guard is still tried, and fails on some engines. */
        const Slice guard = slice_trim(attribute->value);
        transition->guard = atom_intern(reader->chart->atoms, guard.length ? guard : slice_of(" "));
        transition->bindings = content_bindings(reader, guard);
        actions_add_attribute(reader, attribute, tag);
    } else if (strcmp(name, "type") == 0 && slice_is(attribute->value, "internal")) {
        transition->flags |= TRANSITION_INTERNAL;
    } else {
        return strcmp(name, "type") == 0 && slice_is(attribute->value, "external");
    }
    return true;
}

static bool is_transition_of_dialect(const XmlElement *element, ElementKind kind) {
    const Meaning *meaning = kind == ELEMENT_UNKNOWN ? meaning_of(element->name) : NULL;
    return meaning && meaning->takes_event;
}

static void open_transition(Reader *reader, const XmlElement *element, ElementKind kind) {
    Chart *chart = reader->chart;
    Frame *parent = &LAST(reader->frames);
    const uint32_t source = parent->index;
    const TransitionRole role = parent->kind == FRAME_INITIAL                    ? ROLE_INITIAL_ELEMENT
                                : state_at(chart, source)->kind == STATE_HISTORY ? ROLE_HISTORY
                                                                                 : ROLE_NORMAL;
    const bool changes_namespace =
        kind == ELEMENT_TRANSITION && parent->kind == FRAME_STATE && element->uri != parent->uri;
    const uint32_t index = add_transition(reader, source, role, element->tag);
    if (role != ROLE_INITIAL_ELEMENT && parent->last_transition == NONE)
        chart->states.at[source].first_transition = index;
    else if (role != ROLE_INITIAL_ELEMENT)
        chart->transitions.at[parent->last_transition].next = index;
    parent->last_transition = index;
    Frame *frame = reader_push(reader, FRAME_TRANSITION, index);
    frame->sink = SINK_ACTION;
    const bool is_of_dialect = is_transition_of_dialect(element, kind);
    frame->meaning = is_of_dialect ? meaning_of(element->name) : reader->of_transition;
    Transition *transition = &chart->transitions.at[index];
    transition->flags =
        kind == ELEMENT_TRANSITION ? 0 : TRANSITION_FOREIGN | (is_of_dialect ? TRANSITION_OF_DIALECT : 0);
    const uint32_t all = element->attribute_count;
    uint32_t known = 0;
    uint32_t layout = 0;
    for (const XmlAttribute *attribute = element->attributes;
         known + layout < all && attribute < element->attributes + all; attribute++) {
        if (!attribute->uri && read_transition_attribute(reader, transition, attribute, element->tag))
            known++;
        else if (reader_is_layout(reader, attribute))
            layout++;
        else
            reader_note_loose_name(reader, frame, attribute->value);
    }
    if (layout)
        reader_note_layout(reader, element->tag.start);
    if (kind != ELEMENT_TRANSITION)
        content_open(&reader->sinks[SINK_ACTION], kind == ELEMENT_FOREIGN ? element->uri : NULL,
                     element->name);
    if (changes_namespace)
        content_write_namespace(reader, SINK_ACTION, element);
    if (known + layout < all) {
        text_char(&reader->sinks[SINK_ACTION], MARK_TEXT);
        content_write_attributes(reader, SINK_ACTION, element,
                                 transition->spelling == SPELT_NEXT ? "event cond next"
                                                                    : "event cond target");
    }
    transition->unknown = reader_take(reader, SINK_ACTION, frame->marks[SINK_ACTION]);
    if (role == ROLE_INITIAL_ELEMENT)
        set_initial(reader, source, index);
    else if (!transition->event)
        chart->states.at[source].flags |= STATE_HAS_EVENTLESS;
}

static bool looks_like_transition(const XmlElement *element, ElementKind kind) {
    return (kind == ELEMENT_UNKNOWN || kind == ELEMENT_FOREIGN) &&
           (is_transition_of_dialect(element, kind) || xml_attribute(element, "target") ||
            xml_attribute(element, "next") || xml_attribute(element, "event") ||
            xml_attribute(element, "cond"));
}

static bool open_substate(Reader *reader, const XmlElement *element, ElementKind kind, uint32_t parent) {
    static const StateKind kinds[] = {[ELEMENT_STATE] = STATE_PLAIN,
                                      [ELEMENT_PARALLEL] = STATE_PARALLEL,
                                      [ELEMENT_FINAL] = STATE_FINAL,
                                      [ELEMENT_HISTORY] = STATE_HISTORY};
    if (state_at(reader->chart, parent)->depth >= INPUT_DEPTH_LIMIT) {
        diag_error(reader->diagnostics, "limit", reader->chart->source, element->tag.start,
                   "states are nested deeper than the limit of 1,000 levels");
        return false;
    }
    open_state(reader, element, kinds[kind], parent);
    return true;
}

static bool open_in_state(Reader *reader, const XmlElement *element, ElementKind kind) {
    const uint32_t state = LAST(reader->frames).index;
    const bool is_structure = kind <= ELEMENT_INITIAL || looks_like_transition(element, kind);
    const bool in_history = state_at(reader->chart, state)->kind == STATE_HISTORY;
    if (kind == ELEMENT_INCLUDE || (is_structure && element->from_entity)) {
        reader_mark_opaque(reader, state);
        content_begin(reader, element, kind, SINK_OTHER);
    } else if (kind == ELEMENT_TRANSITION || (is_structure && kind > ELEMENT_INITIAL && state != ROOT)) {
        open_transition(reader, element, kind);
    } else if (kind == ELEMENT_INITIAL && !in_history) {
        PUSH(reader->chart->arena, reader->chart->initial_elements,
             (InitialElement){state, opened_extent(element->tag)});
        reader_push(reader, FRAME_INITIAL, state)->sink = SINK_OTHER;
        if (xml_attribute(element, "id"))
            PUSH(&reader->scratch, reader->initial_ids,
                 (LooseName){state, atom_intern(reader->chart->atoms, *xml_attribute(element, "id"))});
    } else if (kind < ELEMENT_INITIAL && !in_history) {
        return open_substate(reader, element, kind, state);
    } else {
        content_begin(reader, element, kind,
                      kind == ELEMENT_ONENTRY  ? SINK_ENTRY
                      : kind == ELEMENT_ONEXIT ? SINK_EXIT
                                               : SINK_OTHER);
    }
    return true;
}

static void open_in_transition(Reader *reader, const XmlElement *element, ElementKind kind) {
    Transition *transition = &reader->chart->transitions.at[LAST(reader->frames).index];
    const Slice *next = kind == ELEMENT_TARGET ? xml_attribute(element, "next") : NULL;
    if (next && !transition->target_text && !element->from_entity) {
        set_target(reader, transition, SPELT_TARGET_ELEMENT, *next, element->tag);
        reader_push(reader, FRAME_SKIPPED, NONE);
        return;
    }
    /* AS2FM's <target id> is a choice. Otherwise this is early SCXML's inline or second target. */
    if (kind == ELEMENT_TARGET &&
        !(transition->flags & TRANSITION_OF_DIALECT && xml_attribute(element, "id")))
        reader_mark_opaque(reader, transition->source);
    content_begin(reader, element, kind, SINK_ACTION);
}

bool structure_open(Reader *reader, const XmlElement *element, ElementKind kind) {
    const Frame *parent = &LAST(reader->frames);
    if ((kind == ELEMENT_UNKNOWN || kind == ELEMENT_FOREIGN) && !reader->chart->flat_engine) {
        reader->chart->flat_engine = flat_engine_of(element);
        reader->chart->flat_engine_offset = element->tag.start;
    }
    if (parent->kind == FRAME_SKIPPED || (kind == ELEMENT_LAYOUT && !parent->is_data)) {
        if (kind == ELEMENT_LAYOUT)
            reader_note_layout(reader, element->tag.start);
        reader_push(reader, FRAME_SKIPPED, NONE);
    } else if (parent->kind == FRAME_STATE) {
        return open_in_state(reader, element, kind);
    } else if (parent->kind == FRAME_TRANSITION) {
        open_in_transition(reader, element, kind);
    } else if (parent->kind == FRAME_INITIAL && !element->from_entity &&
               (kind == ELEMENT_TRANSITION || looks_like_transition(element, kind))) {
        open_transition(reader, element, kind);
    } else {
        if (parent->kind == FRAME_INITIAL)
            reader->chart->states.at[parent->index].flags |= STATE_ODD_INITIAL;
        content_begin(reader, element, kind, parent->sink);
    }
    return true;
}
