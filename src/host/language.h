/* What a file of the host is written in, by its name. */
#pragma once

#include "base/text.h"

/* Each is a bit, so that a call can belong to several. */
typedef enum {
    LANGUAGE_CPP = 1 << 0,
    LANGUAGE_QML = 1 << 1,
    LANGUAGE_JAVASCRIPT = 1 << 2, /* also the pages that hold it */
    LANGUAGE_JAVA = 1 << 3,       /* and the others of its virtual machine */
    LANGUAGE_SLASHED = 1 << 4,    /* any other whose comments are those of C */
    LANGUAGE_HASHED = 1 << 5,     /* any whose comments start with `#` */
    LANGUAGE_LUA = 1 << 6,
    LANGUAGE_UNKNOWN = 1 << 7, /* it is searched only if --host names it */
    LANGUAGE_PROSE = 1 << 8,   /* the same, and it has no calls */
} Language;

Language language_of(const char *path);
