/* Writing JSON on one line. */
#include "base/json.h"

/* A comma is due unless a bracket or a key came last. */
static void begin_value(Text *out, const char *key) {
    if (out->length && !strchr("{[:\n", out->at[out->length - 1]))
        text_char(out, ',');
    if (key)
        text_printf(out, "\"%s\":", key);
}

void json_raw(Text *out, const char *key, const char *json) {
    begin_value(out, key);
    text_put(out, json);
}

void json_number(Text *out, const char *key, uint32_t number) {
    begin_value(out, key);
    text_printf(out, "%u", number);
}

void json_bool(Text *out, const char *key, bool value) {
    json_raw(out, key, value ? "true" : "false");
}

/* Whatever could steer a terminal is escaped too. A file name need not be UTF-8. */
void json_string(Text *out, const char *key, const char *string) {
    json_raw(out, key, string ? "\"" : "null");
    for (Slice rest = slice_of(string ? string : ""); rest.length;) {
        const char *start = rest.at;
        const uint32_t c = utf8_next(&rest);
        if (c == '"' || c == '\\')
            text_printf(out, "\\%c", (char)c);
        else if (c == FOLDED_BREAK)
            text_char(out, ' ');
        else if (steers_display(c) || c == 0xFFFD)
            text_printf(out, "\\u%04x", c);
        else
            text_add(out, (Slice){start, (size_t)(rest.at - start)});
    }
    text_put(out, string ? "\"" : "");
}
