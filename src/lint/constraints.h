/* What the text of SCXML 1.0 asks of an element beyond its schema. */
#pragma once

#include "chart/xml.h"
#include "lint/linter.h"

/* What is known of an element of the standard while it is open. Each set is of names: see name_bit. */
typedef struct {
    const char *name;
    uint64_t attributes, children;
    uint32_t start;
    bool has_content; /* text, or any child that is not an editor's */
    bool is_in_finalize;
} Seen;

/* `parent` is NULL for the root of a chart. */
Seen constraints_open(Linter *linter, const XmlElement *element, Seen *parent);
void constraints_close(Linter *linter, const Seen *element);
