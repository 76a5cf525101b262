/* The reader notes where each part starts, in the same order in which they are found here. */
#include "chart/parts.h"

#include "chart/content.h"
#include "chart/phrases.h"
#include "chart/tag.h"

enum { LONGEST_DESCRIPTION = 80 };

Atom chart_content(const Chart *chart, uint32_t owner, Sink sink) {
    if (sink == SINK_ACTION)
        return transition_at(chart, owner)->action;
    const Behaviour *behaviour = &state_at(chart, owner)->behaviour;
    return sink == SINK_ENTRY  ? behaviour->on_entry
           : sink == SINK_EXIT ? behaviour->on_exit
                               : behaviour->other;
}

static void skip_to_close(Slice *rest) {
    for (uint32_t depth = 1; depth && rest->length;) {
        const ContentMark mark = content_next(rest).mark;
        depth += (uint32_t)((mark == MARK_OPEN) - (mark == MARK_CLOSE));
    }
}

void parts_add(Arena *arena, const Chart *chart, uint32_t owner, Sink sink, Parts *parts) {
    parts_split(arena, atom_slice(chart->atoms, chart_content(chart, owner, sink)), owner, sink, parts);
}

void parts_split(Arena *arena, Slice content, uint32_t owner, Sink sink, Parts *parts) {
    Slice rest = content;
    bool in_block = false;
    for (uint32_t number = 0; rest.length;) {
        const char *start = rest.at;
        const ContentToken token = content_next(&rest);
        Part part = {PART_TEXT, token.text, {start, 0}, sink, owner, number};
        if (token.mark == MARK_OPEN && !in_block && word_in_list(token.text, "onentry onexit datamodel")) {
            in_block = true;
            continue;
        }

        if (token.mark == MARK_OPEN) {
            part.kind = PART_ELEMENT;
            skip_to_close(&rest);
            number++;
        } else if (token.mark == MARK_ATTRIBUTE) {
            part.kind = PART_ATTRIBUTE;
            content_next(&rest);
        } else if (token.mark == MARK_CLOSE) {
            part.kind = PART_BLOCK_END;
            in_block = false;
        }
        part.content.length = (size_t)(rest.at - start);
        PUSH(arena, *parts, part);
    }
}

uint32_t part_offset(const Chart *chart, const Part *part) {
    const Extent owner = part->sink == SINK_ACTION ? transition_at(chart, part->owner)->extent
                                                   : state_at(chart, part->owner)->extent;
    if (part->kind == PART_ATTRIBUTE)
        return tag_attribute_offset(chart->source->text, owner.start,
                                    arena_printf(chart->arena, "%.*s", SHOW(part->name)));

    uint32_t passed = 0;
    for (uint32_t i = FIRST_FROM(chart->part_places, offset, owner.start);
         part->kind == PART_ELEMENT && i < chart->part_places.count &&
         chart->part_places.at[i].offset < owner.end;
         i++) {
        const PartPlace *place = &chart->part_places.at[i];
        if (place->owner == part->owner && place->sink == part->sink && passed++ == part->number)
            return place->offset;
    }
    return owner.start;
}

Slice part_value(const Part *part, const char *attribute) {
    Slice rest = part->content;
    if (part->kind == PART_ELEMENT)
        content_next(&rest);
    while (rest.length && rest.at[0] == MARK_ATTRIBUTE) {
        const Slice name = content_next(&rest).text;
        const Slice value = content_next(&rest).text;
        if (part->kind == PART_ATTRIBUTE || slice_is(name, attribute))
            return value;
    }
    return (Slice){NULL, 0};
}

const char *part_description(Arena *arena, const Part *part) {
    if (part->kind == PART_BLOCK_END)
        return "the end of a block";
    if (part->kind == PART_TEXT)
        return arena_printf(arena, "the text '%s'", text_excerpt(arena, part->name, LONGEST_DESCRIPTION));
    if (part->kind == PART_ATTRIBUTE)
        return arena_printf(arena, "the attribute %.*s=\"%s\"", SHOW(content_local_name(part->name)),
                            text_excerpt(arena, part_value(part, ""), LONGEST_DESCRIPTION));

    const Phrases phrases = phrases_of(arena, part->content);
    return arena_printf(arena, "%s'%s'", part->sink == SINK_OTHER ? "" : "the action ",
                        text_excerpt(arena, slice_of(phrases_joined(arena, &phrases)), LONGEST_DESCRIPTION));
}
