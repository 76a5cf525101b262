/* An SCXML document as the tests' interpreter sees it. Nothing in this folder uses code from src/. */
#pragma once

#include <libxml/tree.h>
#include <stdbool.h>

typedef enum { NODE_STATE, NODE_PARALLEL, NODE_FINAL, NODE_HISTORY } NodeKind;

/* Code that is not run, but logged with the answers to what it may ask. */
typedef struct {
    unsigned digest;  /* 0 if there is none */
    unsigned context; /* the state whose own data it uses, or its xml:base */
    int *asked, asked_count;
    char *raises;
} Code;

typedef struct {
    Code *at;
    int count;
} Block;

typedef struct {
    int source;
    char *events; /* NULL without the attribute */
    int *targets, target_count;
    bool is_internal;
    Code guard;
    Block actions;
} Edge;

/* Nodes are numbered in document order, from the root at 0. */
typedef struct {
    char *id;
    unsigned name; /* the digest of its id */
    NodeKind kind;
    bool is_deep, has_substates;
    int parent, last, depth;
    int first_edge, edge_count;
    Edge initial; /* without targets if none is named */
    Block on_entry, on_exit, invokes;
    const xmlNode *element;
} DocumentNode;

typedef struct Document {
    DocumentNode *nodes;
    Edge *edges;
    int node_count, edge_count;
    Block data; /* all but literals, in document order */
    unsigned data_seen;
    const struct Document *original; /* of which this is a new version, or itself */
    const char *old_name, *new_name; /* of a renamed state; digests go by the old one */
    xmlDoc *xml;
    void **allocations;
    int allocation_count;
} Document;

/* NULL if it is not well-formed. `original` and the names may be NULL. */
Document *document_read(const char *bytes, int length, const Document *original, const char *old_name,
                        const char *new_name);
void document_free(Document *document);
/* Zeroed memory that is freed with the document. */
void *document_alloc(Document *document, int count, size_t size);
unsigned digest_add(unsigned digest, unsigned value);

static inline bool is_descendant(const Document *document, int node, int ancestor) {
    return node > ancestor && node <= document->nodes[ancestor].last;
}

#define FOR_CHILD_NODES(child, document, parent)                                                             \
    for (int child = (parent) + 1; child <= (document)->nodes[parent].last;                                  \
         child = (document)->nodes[child].last + 1)
