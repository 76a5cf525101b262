/* Classifying elements, attributes and comments. */
#include "chart/vocabulary.h"

static bool is_layout_uri(const char *uri) {
    return strstr(uri, "qt.io/2015/02/scxml-ext") || strstr(uri, "phrogz.net/visual-scxml");
}

static ElementKind kind_of_name(const char *name) {
    static const char *const names[] = {"state",   "transition", "parallel",  "final",  "history", "initial",
                                        "onentry", "onexit",     "datamodel", "target", "script"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (name[0] == names[i][0] && strcmp(name, names[i]) == 0)
            return (ElementKind)i;
    if (word_in_list(slice_of(name),
                     "send raise log if elseif else foreach cancel param invoke finalize donedata"))
        return ELEMENT_CONTAINER;
    return word_in_list(slice_of(name), "assign data content") ? ELEMENT_DATA : ELEMENT_UNKNOWN;
}

ElementKind element_kind(const XmlElement *element, const char *chart_uri) {
    const char *uri = element->uri;
    if (element->from_entity && strcmp(element->name, XML_UNREAD_ENTITY) == 0)
        return ELEMENT_INCLUDE;
    if (uri == chart_uri || !uri || !*uri || strcmp(uri, SCXML_NAMESPACE) == 0 ||
        (chart_uri && strcmp(uri, chart_uri) == 0))
        return kind_of_name(element->name);
    if (strcmp(element->name, "include") == 0 && (strstr(uri, "XInclude") || strcmp(uri, "?") == 0))
        return ELEMENT_INCLUDE;
    const bool is_layout = is_layout_uri(uri) ? strcmp(element->name, "metadata") != 0
                                              : strcmp(element->name, "editorinfo") == 0;
    return is_layout ? ELEMENT_LAYOUT : ELEMENT_FOREIGN;
}

const char *flat_engine_of(const XmlElement *element) {
    if (element->uri && strstr(element->uri, "org.finra.datagenerator"))
        return "FINRA DataGenerator";
    return strncmp(element->name, "ros_", 4) == 0 || strncmp(element->name, "bt_", 3) == 0 ? "AS2FM" : NULL;
}

bool is_layout_attribute(const XmlAttribute *attribute) {
    return attribute->uri && is_layout_uri(attribute->uri);
}

Slice comment_body(Slice comment) {
    return slice_trim((Slice){comment.at + strlen("<!--"), comment.length - strlen("<!---->")});
}

#define LETTERS_AND_DIGITS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"

/* The text is part of a comment, whose closing '>' ends the search at the latest. */
static bool has_only(Slice text, const char *characters) {
    return strspn(text.at, characters) >= text.length;
}

/* Layout may be dropped, so a comment that has anything else in it is the user's. */
static bool has_only_settings(Slice text) {
    if (!has_only(text, LETTERS_AND_DIGITS "=.,+- \t\r\n"))
        return false;
    for (Slice token; (token = slice_next_token(&text)).length;)
        if (!slice_contains(token, "="))
            return false;
    return true;
}

CommentKind comment_kind(Slice comment) {
    const Slice body = comment.at[1] == '!' ? comment_body(comment) : slice_of("");
    const Slice box = slice_of("node-size-and-position");
    if (slice_starts_with(body, box) && has_only_settings(slice_from(body, box.length)))
        return COMMENT_BOX;
    const char *bracket =
        slice_starts_with(body, slice_of("edge-path [")) ? memchr(body.at, ']', body.length) : NULL;
    if (bracket && has_only_settings(slice_from(body, (size_t)(bracket + 1 - body.at))))
        return COMMENT_ROUTE;
    return slice_starts_with(body, slice_of("VFBGM")) && has_only(body, LETTERS_AND_DIGITS "+/= \t\r\n")
               ? COMMENT_EDITOR_COPY
               : COMMENT_PLAIN;
}

Slice comment_directive(Slice comment) {
    const Slice body = comment_body(comment);
    const Slice opener = slice_of("scxml-refactor:");
    return slice_starts_with(body, opener) ? slice_trim(slice_from(body, opener.length)) : slice_of("");
}
