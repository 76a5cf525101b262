/* The calls by which a host names a state, an event or a variable to its engine. */
#pragma once

#include "host/lexer.h"

typedef enum {
    HOST_STRING, /* nothing more is known of it */
    HOST_WORD,   /* an identifier, such as an engine may derive from an id */
    HOST_SENDS,
    HOST_LISTENS,
    HOST_ASKS,     /* about a state */
    HOST_ACCESSES, /* a variable */
    HOST_OWN_CALL, /* of a function that --host-call names */
} HostRole;

typedef struct {
    HostRole role; /* HOST_STRING unless it is a call of an engine */
    Slice callee;  /* empty unless the literal is a whole argument, and the first string of the call */
} Call;

Call call_around(const Lexed *file, const Literal *literal);
