/* A value for a reader. Looking must not change the run, so this calls no getter, and stops after a while.
 *
 *     {"list":[1,NaN,function],"next":(getter),"self":{"list":[...],... */
#include "script/engine.h"

enum { MOST_BYTES = 1000, LONGEST_STRING = 200, DEEPEST = 6 };
/* Duktape's later classes, such as Date and RegExp, have no fields to show. */
enum { LAST_PLAIN_CLASS = 4 };

typedef struct {
    duk_context *duk;
    char text[MOST_BYTES];
    size_t length;
    bool is_full;
} Inspection;

static void put(Inspection *i, const char *piece) {
    const size_t length = strlen(piece);
    i->is_full |= i->length + length > sizeof i->text;
    if (i->is_full)
        return;
    memcpy(i->text + i->length, piece, length);
    i->length += length;
}

/* This and the rest pop the value. */
static void put_string(Inspection *i) {
    const bool is_cut = duk_get_length(i->duk, -1) > LONGEST_STRING;
    duk_substring(i->duk, -1, 0, LONGEST_STRING);
    put(i, duk_json_encode(i->duk, -1));
    put(i, is_cut ? "..." : "");
    duk_pop(i->duk);
}

static void put_value(Inspection *i, uint32_t depth);

/* For the key on top. */
static void put_property(Inspection *i, duk_idx_t object, uint32_t depth) {
    duk_get_prop_desc(i->duk, object, 0);
    if (duk_is_object(i->duk, -1) && !duk_has_prop_literal(i->duk, -1, "value")) {
        put(i, "(getter)");
        duk_pop(i->duk);
        return;
    }
    if (duk_is_object(i->duk, -1)) {
        duk_get_prop_literal(i->duk, -1, "value");
        duk_remove(i->duk, -2);
    }
    put_value(i, depth);
}

static void put_items(Inspection *i, duk_idx_t array, uint32_t depth) {
    for (duk_uint_t index = 0; index < duk_get_length(i->duk, array) && !i->is_full; index++) {
        put(i, index ? "," : "");
        duk_push_uint(i->duk, index);
        put_property(i, array, depth);
    }
}

static void put_fields(Inspection *i, duk_idx_t object, uint32_t depth) {
    duk_enum(i->duk, object, DUK_ENUM_OWN_PROPERTIES_ONLY);
    for (const char *comma = ""; !i->is_full && duk_next(i->duk, -1, false); comma = ",") {
        put(i, comma);
        duk_dup_top(i->duk);
        put_string(i);
        put(i, ":");
        put_property(i, object, depth);
    }
    duk_pop(i->duk);
}

static bool has_fields(duk_context *duk) {
    if (!duk_is_object(duk, -1))
        return false;
    duk_inspect_value(duk, -1);
    duk_get_prop_literal(duk, -1, "class");
    const bool is_plain = duk_get_int(duk, -1) <= LAST_PLAIN_CLASS;
    duk_pop_2(duk);
    return is_plain;
}

static void put_value(Inspection *i, uint32_t depth) {
    duk_context *duk = i->duk;
    duk_require_stack(duk, 8);
    if (duk_is_string(duk, -1) && !duk_is_symbol(duk, -1)) {
        put_string(i);
        return;
    }
    const bool is_array = duk_is_array(duk, -1);
    if (duk_is_function(duk, -1)) {
        put(i, "function");
    } else if (!has_fields(duk)) {
        put(i, duk_safe_to_string(duk, -1));
    } else {
        put(i, is_array ? "[" : "{");
        if (depth == DEEPEST)
            put(i, "...");
        else
            (is_array ? put_items : put_fields)(i, duk_get_top_index(duk), depth + 1);
        put(i, is_array ? "]" : "}");
    }
    duk_pop(duk);
}

void inspect_globals(Script *script, const void *nothing) {
    (void)nothing;
    duk_context *duk = script->duk;
    const duk_idx_t list = duk_push_bare_object(duk);
    duk_enum(duk, SLOT_GLOBAL, DUK_ENUM_OWN_PROPERTIES_ONLY);
    while (duk_next(duk, -1, false)) {
        Inspection inspection = {.duk = duk};
        duk_dup_top(duk);
        put_property(&inspection, SLOT_GLOBAL, 0);
        if (slice_is((Slice){inspection.text, inspection.length}, "function")) {
            duk_pop(duk);
            continue;
        }
        duk_push_sprintf(duk, "%.*s%s", (int)inspection.length, inspection.text,
                         inspection.is_full ? "..." : "");
        duk_put_prop(duk, list);
    }
    duk_pop(duk);
    duk_json_encode(duk, list);
}
