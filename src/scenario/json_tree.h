/* Reading JSON, with the place of each value. Any of Unicode's spaces may stand between its parts. */
#pragma once

#include "base/source.h"

typedef enum { JSON_OBJECT, JSON_ARRAY, JSON_STRING, JSON_NUMBER, JSON_WORD } JsonKind;

typedef struct {
    JsonKind kind;
    Span span;    /* with its quotes or brackets */
    Slice string; /* of JSON_STRING, with its escapes resolved */
    Slice key;    /* likewise, in an object */
    uint32_t key_offset;
    uint32_t parent; /* NONE for the first, which holds all others */
    uint32_t after;  /* the first node that is not inside it */
} JsonNode;

typedef struct {
    VEC(JsonNode) nodes; /* in the order of the text */
    const char *fault;   /* NULL if the text is well-formed; otherwise the nodes mean nothing */
    uint32_t fault_offset;
} JsonTree;

/* The items of an array, or the members of an object. Anything else holds nothing, and so does NULL. */
#define FOR_JSON_ITEMS(item, tree, holder)                                                                   \
    for (const JsonNode *item = json_next((tree), (holder), NULL); item;                                     \
         item = json_next((tree), (holder), item))

JsonTree json_tree_read(Arena *arena, const Source *source, Span span);
const JsonNode *json_next(const JsonTree *tree, const JsonNode *holder, const JsonNode *previous);
/* The last with this key, as ECMAScript has it; or NULL. */
const JsonNode *json_member(const JsonTree *tree, const JsonNode *object, const char *key);

/* Adds well-formed JSON on one line, with plain spaces, and with escapes for what could steer a terminal. */
void text_add_json_line(Text *out, Slice json);
