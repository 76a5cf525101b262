/* Writing and reading canonical content. */
#include "chart/content.h"

static void add_name(Text *content, ContentMark mark, const char *uri, const char *name) {
    text_char(content, (char)mark);
    if (uri) {
        text_put(content, uri);
        text_char(content, ' ');
    }
    text_put(content, name);
}

void content_open(Text *content, const char *foreign_uri, const char *name) {
    add_name(content, MARK_OPEN, foreign_uri, name);
}

static int by_name(const void *a, const void *b) {
    const XmlAttribute *x = a;
    const XmlAttribute *y = b;
    const int order = strcmp(x->name, y->name);
    return order ? order : strcmp(x->uri ? x->uri : "", y->uri ? y->uri : "");
}

void content_add_attributes(Text *content, XmlAttribute *attributes, uint32_t count) {
    vec_sort(attributes, count, sizeof *attributes, by_name);
    for (uint32_t i = 0; i < count; i++) {
        add_name(content, MARK_ATTRIBUTE, attributes[i].uri, attributes[i].name);
        text_char(content, MARK_VALUE);
        text_add(content, attributes[i].value);
    }
}

ContentToken content_next(Slice *rest) {
    ContentToken token = {(ContentMark)rest->at[0], {rest->at + 1, 0}};
    while (token.text.length + 1 < rest->length &&
           (unsigned char)token.text.at[token.text.length] > MARK_CLOSE)
        token.text.length++;
    *rest = slice_from(*rest, token.text.length + 1);
    return token;
}

Slice content_local_name(Slice name) {
    size_t start = name.length;
    while (start > 0 && name.at[start - 1] != ' ')
        start--;
    return slice_from(name, start);
}

bool content_next_value(ContentWalk *walk) {
    walk->attribute = slice_of("");
    while (walk->rest.length) {
        const ContentToken token = content_next(&walk->rest);
        walk->value = token.text;
        if (token.mark == MARK_OPEN)
            walk->element = token.text;
        else if (token.mark == MARK_ATTRIBUTE)
            walk->attribute = token.text;
        else if (token.mark != MARK_CLOSE)
            return true;
    }
    return false;
}
