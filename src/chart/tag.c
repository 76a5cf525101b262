/* A lexer for start tags. */
#include "chart/tag.h"

static bool ends_name(char c) {
    return is_space(c) || c == '=' || c == '/' || c == '>';
}

Span tag_name(Slice text, uint32_t start) {
    Span name = {start + 1, start + 1};
    while (name.end < text.length && !ends_name(text.at[name.end]))
        name.end++;
    return name;
}

Slice tag_prefix(Slice text, uint32_t start) {
    const Span name = tag_name(text, start);
    const char *colon = memchr(text.at + name.start, ':', name.end - name.start);
    return (Slice){text.at + name.start, colon ? (size_t)(colon + 1 - text.at) - name.start : 0};
}

bool tag_next_attribute(Slice text, Span *rest, TagAttribute *attribute) {
    uint32_t at = rest->start;
    while (at < rest->end && is_space(text.at[at]))
        at++;
    attribute->name.start = at;
    while (at < rest->end && !ends_name(text.at[at]))
        at++;
    attribute->name.end = at;
    while (at < rest->end && (is_space(text.at[at]) || text.at[at] == '='))
        at++;
    if (at >= rest->end || (text.at[at] != '"' && text.at[at] != '\''))
        return false;
    const char *closing = memchr(text.at + at + 1, text.at[at], rest->end - at - 1);
    if (!closing)
        return false;
    attribute->value = (Span){at + 1, (uint32_t)(closing - text.at)};
    rest->start = attribute->value.end + 1;
    return true;
}

bool tag_find_attribute(Slice text, Span tag, const char *name, TagAttribute *attribute) {
    for (Span rest = {tag_name(text, tag.start).end, tag.end}; tag_next_attribute(text, &rest, attribute);)
        if (slice_is((Slice){text.at + attribute->name.start, attribute->name.end - attribute->name.start},
                     name))
            return true;
    return false;
}

uint32_t tag_attribute_offset(Slice text, uint32_t start, const char *name) {
    TagAttribute attribute;
    return tag_find_attribute(text, (Span){start, (uint32_t)text.length}, name, &attribute)
               ? attribute.name.start
               : start;
}
