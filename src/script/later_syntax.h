/* Tells code that is newer than ECMAScript 5 from code that is wrong. */
#pragma once

#include "base/text.h"

typedef struct {
    const char *name; /* such as "an arrow function"; NULL if there is none */
    uint32_t line;
} LaterSyntax;

/* Only for code that does not parse: some of the signs, such as a `let` before a name, prove nothing else. */
LaterSyntax later_syntax_in(Slice code);
/* Duktape would take a `const` for a `var`. */
bool code_has_const(Slice code);
/* The function or class of a later edition for whose lack this error was thrown; or empty. */
Slice later_name_in(Slice error);
