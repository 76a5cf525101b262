/* What it takes to know of an XML file in order to include it, or to expand its own includes. */
#pragma once

#include "chart/chart.h"

/* A declaration of a namespace. */
typedef struct {
    const char *prefix, *uri; /* the prefix is empty for the default */
} Prefix;

typedef VEC(Prefix) Prefixes;

/* An <xi:include>. */
typedef struct {
    Span element;
    const char *address;
    const char *obstacle; /* why it is left alone; NULL for a form that is known */
    bool takes_children;  /* of the file's root, rather than the root */
    bool has_fallback;
    bool is_in_data;
    uint32_t depth;    /* how many elements are around it */
    Prefixes prefixes; /* of those, the innermost last */
} IncludeTag;

typedef struct {
    Source *source;
    Extent root;
    Prefixes root_prefixes;
    VEC(Span) children; /* the start tags of the root's children, but for includes */
    VEC(IncludeTag) includes;
    VEC(const char *) addresses; /* each `href` and `src` */
    /* Where the first such element below the root starts; or NONE. */
    uint32_t first_bare;    /* no xmlns applies to it, and it is not inside data */
    uint32_t first_unbound; /* no xmlns declares a prefix that it uses */
    bool is_root_bare, is_root_unbound;
    bool is_chart, has_doctype;
    bool is_include;       /* its root is one */
    bool has_loose_text;   /* in the root */
    bool has_relative_src; /* or xml:base, whose meaning depends on the file's folder */
} Shell;

/* NULL if the text is not well-formed. It lives in the source's arena. */
Shell *shell_read(Source *source, Diagnostics *diagnostics);

bool address_is_url(const char *address);

/* The innermost binding; NULL if there is none. */
const char *prefixes_find(const Prefixes *prefixes, const char *prefix);
