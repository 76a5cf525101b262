/* Building the tree of actions, beside the canonical content. */
#include "chart/actions.h"
#include "chart/reader.h"

/* The parser's strings do not last. Most are short, so they are packed side by side. */
static Slice kept(Reader *reader, Slice text) {
    enum { STORE_SIZE = 2048 };
    if (text.length >= reader->store_left) {
        reader->store_left = MAX(text.length + 1, STORE_SIZE);
        reader->store = arena_grow(reader->chart->arena, NULL, 0, reader->store_left);
    }
    char *copy = memcpy(reader->store, text.at, text.length);
    copy[text.length] = '\0';
    reader->store += text.length + 1;
    reader->store_left -= text.length + 1;
    return (Slice){copy, text.length};
}

/* Early SCXML evaluates some names, where a call would show. */
static ValueRole role_of(const AttributeMeaning *known, Slice text) {
    const bool is_call = known && known->role <= VALUE_PARAMETER && strcmp(known->attribute, "label") != 0 &&
                         memchr(text.at, '(', text.length);
    return known && !is_call ? known->role : VALUE_UNKNOWN;
}

static ValueRole role_in_payload(const Chart *chart, uint32_t action) {
    while (action_at(chart, action)->kind == ACTION_PAYLOAD)
        action = action_at(chart, action)->parent;
    return action_at(chart, action)->kind == ACTION_CONTENT ? VALUE_PAYLOAD : VALUE_STORED;
}

static bool is_payload(const Chart *chart, uint32_t action) {
    return action != NONE && action_at(chart, action)->kind == ACTION_PAYLOAD;
}

static void add_value(Reader *reader, const Frame *frame, Value value) {
    Chart *chart = reader->chart;
    value.text = kept(reader, value.text);
    value.action = frame->action;
    value.owner = frame->index;
    value.sink = frame->sink;
    value.scope = frame->action == NONE ? NONE : action_at(chart, frame->action)->scope;
    if (is_payload(chart, frame->action))
        value.role = (uint8_t)role_in_payload(chart, frame->action);
    PUSH(chart->arena, chart->values, value);
}

void actions_add_attribute(Reader *reader, const XmlAttribute *attribute, Span tag) {
    const Frame *frame = &LAST(reader->frames);
    const AttributeMeaning *known =
        attribute->uri ? NULL : meaning_of_attribute(frame->meaning, attribute->name);
    const char *name = known ? known->attribute
                       : attribute->uri
                           ? arena_printf(reader->chart->arena, "%s %s", attribute->uri, attribute->name)
                           : kept(reader, slice_of(attribute->name)).at;
    add_value(reader, frame,
              (Value){.attribute = name,
                      .text = attribute->value,
                      .place = tag,
                      .role = (uint8_t)role_of(known, attribute->value)});
}

void actions_add_text(Reader *reader, const Frame *frame, Slice text, Span place) {
    const ValueRole role = role_of(meaning_of_attribute(frame->meaning, ""), text);
    add_value(reader, frame, (Value){.attribute = "", .text = text, .place = place, .role = (uint8_t)role});
}

static ActionKind kind_of(const Chart *chart, const Frame *frame, uint32_t parent) {
    const ActionKind kind = frame->element == ELEMENT_INCLUDE ? ACTION_INCLUDE
                            : frame->meaning                  ? frame->meaning->kind
                                                              : ACTION_CUSTOM;
    if (parent == NONE || kind == ACTION_CHART || kind == ACTION_INCLUDE)
        return kind;
    const ActionKind outer = action_at(chart, parent)->kind;
    const bool holds_payload =
        outer == ACTION_PAYLOAD || outer == ACTION_DATA || outer == ACTION_ASSIGN || outer == ACTION_CONTENT;
    return holds_payload ? ACTION_PAYLOAD : kind;
}

static void link_to_sibling(Chart *chart, Frame *parent, uint32_t action) {
    if (parent->last_action != NONE)
        chart->actions.at[parent->last_action].next = action;
    else if (parent->kind == FRAME_STATE)
        chart->states.at[parent->index].first_action = action;
    else if (parent->kind == FRAME_TRANSITION)
        chart->transitions.at[parent->index].first_action = action;
    parent->last_action = action;
}

void actions_open(Reader *reader, const XmlElement *element) {
    Chart *chart = reader->chart;
    Frame *frame = &LAST(reader->frames);
    Frame *parent = frame - 1;
    const bool is_own = frame->element < ELEMENT_FOREIGN ||
                        (element->uri && strcmp(element->uri, "http://commons.apache.org/scxml") == 0);
    frame->meaning = is_own ? meaning_of(element->name) : NULL;
    frame->action = chart->actions.count;
    const ActionKind kind = kind_of(chart, frame, parent->action);
    const uint32_t outer_scope = parent->action == NONE ? NONE : action_at(chart, parent->action)->scope;
    const bool is_standard = frame->meaning && frame->meaning->kind != ACTION_CUSTOM;
    PUSH(chart->arena, chart->actions,
         (Action){.element = is_standard ? frame->meaning->element : kept(reader, slice_of(element->name)).at,
                  .kind = (uint8_t)kind,
                  .sink = frame->sink,
                  .owner = frame->index,
                  .parent = parent->action,
                  .next = NONE,
                  .scope = kind == ACTION_CHART ? frame->action : outer_scope,
                  .first_value = chart->values.count,
                  .extent = {element->tag.start, element->tag.end, element->tag.end, element->tag.end}});
    link_to_sibling(chart, parent, frame->action);
}

void actions_close(Reader *reader, const Frame *frame, Span end_tag) {
    Chart *chart = reader->chart;
    Action *action = &chart->actions.at[frame->action];
    action->last = chart->actions.count - 1;
    action->values_end = chart->values.count;
    action->extent.close = end_tag.start;
    action->extent.end = end_tag.end;
}
