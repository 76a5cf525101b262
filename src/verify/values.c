/* Only what is listed here is known to be code, or known to be a name. */
#include "verify/values.h"

#include "chart/content.h"

/* Early SCXML evaluates some names too, where a call would show. */
static HeldRole role_of_attribute(const Values *v) {
    const bool is_standard = word_in_list(
        v->element, "assign cancel content data elseif foreach if invoke log param raise send var");
    if (slice_starts_with(v->attribute, slice_of(CONTENT_BINDING " ")))
        return HELD_NAME;
    if (is_standard && (slice_ends_with(v->attribute, slice_of("expr")) ||
                        word_in_list(v->attribute, "array cond location")))
        return slice_is(v->element, "log") ? HELD_LOGGED : HELD_CODE;
    const bool has_names =
        !v->element.length || word_in_list(v->element, "raise send cancel log invoke param data");
    const bool is_name = slice_is(v->attribute, "label") ||
                         (word_in_list(v->attribute, "event id sendid type name delay datamodel binding") &&
                          !slice_contains(v->value, "("));
    return has_names && is_name ? HELD_NAME : HELD_UNKNOWN;
}

static HeldRole role_of(const Values *v) {
    const bool is_held = v->held_depth > (v->attribute.length ? 1U : 0U);
    if (is_held && !v->inline_depth)
        return v->is_sent ? HELD_PAYLOAD : HELD_UNKNOWN;
    if (v->attribute.length)
        return role_of_attribute(v);
    return slice_is(v->element, "script") ? HELD_CODE : HELD_UNKNOWN;
}

bool values_next(Values *v) {
    v->attribute = slice_of("");
    while (v->rest.length) {
        const ContentToken token = content_next(&v->rest);
        if (token.mark == MARK_OPEN) {
            v->element = token.text;
            v->is_sent = v->held_depth ? v->is_sent : slice_is(token.text, "content");
            v->held_depth += v->held_depth || word_in_list(token.text, "data assign content");
            v->inline_depth += v->inline_depth || slice_is(token.text, "scxml");
        } else if (token.mark == MARK_CLOSE) {
            v->element = slice_of("");
            v->held_depth -= v->held_depth > 0;
            v->inline_depth -= v->inline_depth > 0;
        } else if (token.mark == MARK_ATTRIBUTE) {
            v->attribute = token.text;
        } else {
            v->value = token.text;
            v->role = role_of(v);
            return true;
        }
    }
    return false;
}

/* An inline chart may be in another language. */
ReadCode value_read(Arena *arena, const Chart *chart, const Values *v) {
    if (v->role == HELD_LOGGED)
        return code_read_logged(arena, chart, v->value);
    return v->role == HELD_CODE && !v->inline_depth ? code_read(arena, chart, v->value)
                                                    : code_unread(arena, v->value);
}

static bool visit_content(Slice content, Visit visit, Visitor *visitor, void *context) {
    for (visit.values = (Values){.rest = content}; values_next(&visit.values);)
        if (visitor(context, &visit))
            return true;
    return false;
}

static uint32_t visit_parts(const Chart *chart, uint32_t owner, Sink sink, Visitor *visitor, void *context) {
    Arena scratch = {0};
    Parts parts = {0};
    parts_add(&scratch, chart, owner, sink, &parts);
    uint32_t offset = NONE;
    for (uint32_t i = 0; offset == NONE && i < parts.count; i++) {
        const Visit visit = {.transition = sink == SINK_ACTION ? transition_at(chart, owner) : NULL,
                             .part = &parts.at[i]};
        if (visit_content(parts.at[i].content, visit, visitor, context))
            offset = part_offset(chart, &parts.at[i]);
    }
    arena_free(&scratch);
    return offset;
}

uint32_t values_visit(const Chart *chart, Visitor *visitor, void *context) {
    uint32_t offset = NONE;
    for (uint32_t t = 0; offset == NONE && t < chart->transitions.count; t++) {
        const Transition *transition = transition_at(chart, t);
        const Visit guard = {{.element = slice_of("transition"),
                              .attribute = slice_of("cond"),
                              .value = atom_slice(chart->atoms, transition->guard),
                              .role = HELD_CODE},
                             transition,
                             NULL};
        const bool stops =
            (transition->guard && visitor(context, &guard)) ||
            visit_content(atom_slice(chart->atoms, transition->unknown), guard, visitor, context);
        offset = stops ? transition->extent.start : visit_parts(chart, t, SINK_ACTION, visitor, context);
    }
    for (uint32_t s = 0; s < chart->states.count; s++)
        for (Sink sink = SINK_ENTRY; offset == NONE && sink <= SINK_OTHER; sink++)
            offset = visit_parts(chart, s, sink, visitor, context);
    return offset;
}
