/* A chart of several files as one text. Each include that is understood gives way to the text that it names.
 */
#pragma once

#include "chart/read.h"
#include "includes/shell.h"

/* A file's bytes, or why they are not to be had. */
typedef struct {
    Slice bytes;
    const char *identity; /* the same for all names of the file */
    const char *obstacle;
    bool is_missing;
} Opened;

/* The only way from here to a file. */
typedef struct {
    Opened (*open)(void *context, Arena *arena, const char *path);
    void *context;
    const char *place;  /* the chart's path */
    const char *prefix; /* before the paths of included files in messages, as in "HEAD:" */
} Opener;

/* An attribute as its file has it, and as the whole text does. */
typedef struct {
    Slice own;
    const char *joined;
} Rebased;

/* The text that stands for one include. */
typedef struct {
    const char *path;
    const Shell *shell; /* NULL for a file that is still to be made */
    Source *file;       /* for a file that is still to be made, it has only what goes round the text */
    Span taken;         /* of the file */
    Slice tag;          /* the include as it is written */
    Slice added;  /* attributes for its outermost elements, so that they mean here what they meant there */
    Slice margin; /* the indentation of those elements in the file */
    VEC(Rebased) rebased; /* the xml:base of those that have their own */
    uint32_t host;        /* the inset that it stands in, or NONE */
    bool takes_children, is_new;
    bool is_in_data;      /* it stands in a <data> or the like */
    bool gains_namespace; /* a default namespace is in force around it */
} Inset;

/* An include that was not opened. */
typedef struct {
    uint32_t offset; /* in the whole text */
    const char *address, *reason;
    bool is_missing;
} LeftInclude;

typedef struct {
    Source *main;
    Opener opener;
    const Chart *whole; /* NULL after an error */
    VEC(Inset) insets;
    VEC(LeftInclude) left;
} Assembly;

typedef enum {
    ASSEMBLE_PLAIN,
    ASSEMBLE_MARKED, /* with the marks of vocabulary.h round each inset, which is indented like its include */
} AssemblyStyle;

/* `alone` is the chart's own file, read by itself. If no include is opened, that is the whole, and nothing is
 * added to `diagnostics`. Otherwise they get the faults of the whole. */
Assembly assemble(const Chart *alone, Opener opener, AssemblyStyle style, Diagnostics *diagnostics);
