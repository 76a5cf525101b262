/* What Duktape calls in place of the system, and to keep to the limits. configured.c wires these in. */
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef struct Script Script;

/* In milliseconds since 1970. */
double hook_now(const Script *script);
double hook_random(Script *script);

/* These do not return if a limit is passed. `depth` counts the calls that are open. */
void hook_instructions(Script *script, uint32_t count, uint32_t depth);
/* Before each level of a recursion in C: a call, or a step of a regular expression, of JSON or of the parser.
 */
void hook_recursion(Script *script, uint32_t native_depth, uintptr_t stack_address);
/* As memcmp. One search for a long string may call it millions of times. */
int hook_compare(const void *a, const void *b, size_t size);
