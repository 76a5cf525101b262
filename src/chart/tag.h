/* Finding the parts of a well-formed start tag in the source text, which libxml2 does not report. */
#pragma once

#include "base/source.h"

typedef struct {
    Span name;
    Span value; /* inside the quotes */
} TagAttribute;

/* The qualified name of the tag that opens at `start`. */
Span tag_name(Slice text, uint32_t start);

/* Its prefix with the colon; empty if it has none. */
Slice tag_prefix(Slice text, uint32_t start);

/* Reads the attribute after `rest->start`, and moves that past it. */
bool tag_next_attribute(Slice text, Span *rest, TagAttribute *attribute);

bool tag_find_attribute(Slice text, Span tag, const char *name, TagAttribute *attribute);

/* Where the named attribute stands, or else the tag. */
uint32_t tag_attribute_offset(Slice text, uint32_t start, const char *name);
