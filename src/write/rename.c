/* Renaming `a` to `b` changes just these, and nothing in an inline chart, which has ids of its own:
 *
 *     id="a"   target="x a"   initial="a"   event="done.state.a"   In('a')   <!-- edge-path [a] ... --> */
#include "write/rename.h"

#include "base/patch.h"
#include "chart/tag.h"
#include "chart/vocabulary.h"

typedef struct {
    const Chart *chart;
    Engine engine;
    Patch patch;
    Slice old_id, old_escaped, new_id, new_escaped;
    uint32_t inline_depth; /* of the elements that are open in an inline chart */
    uint32_t scanned;      /* how far the text between tags has been looked at */
} Renamer;

static Span span_of(const Renamer *r, Slice part) {
    const uint32_t start = (uint32_t)(part.at - r->chart->source->text.at);
    return (Span){start, start + (uint32_t)part.length};
}

static bool is_old(const Renamer *r, Slice written) {
    return slice_equal(written, r->old_id) || slice_equal(written, r->old_escaped);
}

static Slice value_of(const Renamer *r, uint32_t tag, const char *name) {
    const Source *source = r->chart->source;
    TagAttribute attribute;
    return tag_find_attribute(source->text, (Span){tag, (uint32_t)source->text.length}, name, &attribute)
               ? slice_trim(source_slice(source, attribute.value))
               : slice_of("");
}

static void rename_target(Renamer *r, const Transition *transition) {
    Slice ids = value_of(r, transition->target_tag, spelling_name(transition->spelling));
    if (transition->target_count == 1 && !(transition->flags & TRANSITION_UNRESOLVED) && ids.length)
        patch_add(&r->patch, span_of(r, ids), r->new_escaped);
    else
        for (Slice id; (id = slice_next_token(&ids)).length;)
            if (is_old(r, id))
                patch_add(&r->patch, span_of(r, id), r->new_escaped);
}

static void rename_between(Renamer *r, Slice descriptor, const char *before, const char *after) {
    if (descriptor.length <= strlen(before) + strlen(after) ||
        !slice_starts_with(descriptor, slice_of(before)) || !slice_ends_with(descriptor, slice_of(after)))
        return;
    const Slice id = {descriptor.at + strlen(before), descriptor.length - strlen(before) - strlen(after)};
    if (is_old(r, id))
        patch_add(&r->patch, span_of(r, id), r->new_escaped);
}

static void rename_events(Renamer *r, const Transition *transition) {
    Slice descriptors = value_of(r, transition->extent.start, "event");
    for (Slice descriptor; (descriptor = slice_next_token(&descriptors)).length;) {
        rename_between(r, descriptor, "done.state.", "");
        rename_between(r, descriptor, "done.state.", ".*");
        if (r->engine != ENGINE_COMMONS || slice_starts_with(descriptor, slice_of("done.state.")))
            continue;
        rename_between(r, descriptor, "", ".done");
        rename_between(r, descriptor, "", ".entry");
        rename_between(r, descriptor, "", ".exit");
    }
}

static bool take(Slice *rest, Slice prefix) {
    const bool is_there = slice_starts_with(*rest, prefix);
    if (is_there)
        *rest = slice_from(*rest, prefix.length);
    return is_there;
}

/* `rest` is what follows `In`. */
static void rename_in_call(Renamer *r, Slice rest) {
    static const char *const quotes[] = {"'",     "\"",    "`",      "&apos;", "&quot;",
                                         "&#39;", "&#34;", "&#x27;", "&#x22;", ""};
    rest = slice_trim(rest);
    if (!take(&rest, slice_of("(")))
        return;
    rest = slice_trim(rest);
    size_t quote = 0;
    while (!take(&rest, slice_of(quotes[quote])))
        quote++;

    Slice id = rest;
    if (!take(&rest, r->old_escaped) && !take(&rest, r->old_id))
        return;
    id.length -= rest.length;
    if (take(&rest, slice_of(quotes[quote])) && slice_starts_with(slice_trim(rest), slice_of(")")))
        patch_add(&r->patch, span_of(r, id), slice_equal(id, r->old_escaped) ? r->new_escaped : r->new_id);
}

static void rename_in_code(Renamer *r, Span span) {
    const Slice code = source_slice(r->chart->source, span);
    for (size_t i = 0; !r->inline_depth && i + 2 < code.length; i++)
        if (code.at[i] == 'I' && code.at[i + 1] == 'n' && (i == 0 || !is_word_byte(code.at[i - 1])))
            rename_in_call(r, slice_from(code, i + 2));
}

static void pass_markup(Renamer *r, Span markup) {
    if (markup.start > r->scanned && r->scanned > 0)
        rename_in_code(r, (Span){r->scanned, markup.start});
    r->scanned = MAX(r->scanned, markup.end);
}

static bool on_open(void *context, const XmlElement *element) {
    Renamer *r = context;
    const bool is_inline_chart = r->scanned > 0 &&
                                 element->tag.start > state_at(r->chart, ROOT)->extent.start &&
                                 strcmp(element->name, "scxml") == 0;
    pass_markup(r, element->tag);
    r->inline_depth += r->inline_depth || is_inline_chart;

    const Slice text = r->chart->source->text;
    TagAttribute attribute;
    for (Span rest = {tag_name(text, element->tag.start).end, element->tag.end};
         !element->from_entity && tag_next_attribute(text, &rest, &attribute);)
        if (!word_in_list(source_slice(r->chart->source, attribute.name),
                          "label id event target next initial initialstate"))
            rename_in_code(r, attribute.value);
    return true;
}

static void on_close(void *context, Span end_tag) {
    Renamer *r = context;
    pass_markup(r, end_tag);
    r->inline_depth -= r->inline_depth > 0;
}

/* scxmlgui files the bends of a transition under the id of its target. */
static void on_remark(void *context, Span span, bool is_comment) {
    Renamer *r = context;
    pass_markup(r, span);
    const Slice comment = source_slice(r->chart->source, span);
    for (size_t i = 0; is_comment && !r->inline_depth && i < comment.length; i++) {
        Slice rest = slice_from(comment, i);
        const bool can_be_written = !slice_contains(r->new_id, "--");
        if (take(&rest, slice_of("edge-path [")) && slice_starts_with(rest, r->old_id) &&
            rest.at[r->old_id.length] == ']' && can_be_written && is_layout_comment(comment))
            patch_add(&r->patch, span_of(r, (Slice){rest.at, r->old_id.length}), r->new_id);
    }
}

static Slice escaped(Arena *arena, Slice text) {
    Text out = {.arena = arena};
    text_add_xml(&out, text);
    return text_slice(&out);
}

Slice write_renamed(Arena *arena, const Chart *chart, uint32_t state, Slice new_id, Engine engine) {
    static const XmlHandlers handlers = {on_open, on_close, NULL, on_remark};
    Arena scratch = {0};
    const Slice old_id = atom_slice(chart->atoms, state_at(chart, state)->id);
    Renamer r = {chart,
                 engine,
                 {.arena = &scratch},
                 old_id,
                 escaped(&scratch, old_id),
                 new_id,
                 escaped(&scratch, new_id),
                 0,
                 0};

    /* An id that is only a default of the DTD is not in the text. */
    const Slice id = value_of(&r, state_at(chart, state)->extent.start, "id");
    if (id.length)
        patch_add(&r.patch, span_of(&r, id), r.new_escaped);
    FOR_EACH (const Transition, transition, chart->transitions) {
        const Ids targets = {(uint32_t *)targets_of(chart, transition), transition->target_count, 0};
        if (ids_contain(&targets, state))
            rename_target(&r, transition);
        if (transition->event)
            rename_events(&r, transition);
    }
    xml_scan_again(chart->source, chart->log, &handlers, &r);

    const Slice text = patch_apply(arena, &r.patch, chart->source->text);
    arena_free(&scratch);
    return text;
}
