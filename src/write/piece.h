/* An element together with the white space and comments that go where it goes. */
#pragma once

#include "chart/chart.h"

typedef struct {
    uint32_t lead;    /* where the white space before it starts */
    uint32_t start;   /* of the comments right above it, or else of the element */
    uint32_t element; /* its start tag */
    uint32_t end;     /* after a comment on its last line */
    uint32_t margin;  /* where the indentation of `start` begins; NONE if that starts no line */
} Piece;

Piece piece_of(const Chart *chart, Extent extent);

/* Where the white space that ends at `offset` starts, but not before `limit`. */
uint32_t before_space(const Source *source, uint32_t offset, uint32_t limit);

/* The place for a new last child of an element. */
typedef struct {
    uint32_t start;       /* of the white space before the end tag, or before the `/>` */
    bool is_empty_tag;    /* so that it has to be opened, and needs an end tag */
    bool closes_own_line; /* its end tag starts a line */
} Tail;

Tail tail_of(const Source *source, Extent extent);
/* For an empty tag that has been opened. */
void add_end_tag(Text *out, const Source *source, Extent extent);

/* The indentation of the line that `offset` starts; NULL there if other text comes first. */
Slice indent_at(const Source *source, uint32_t offset);
/* The indentation of the line that holds `offset`. */
Slice indent_of_line(Source *source, uint32_t offset);
Slice newline_of(const Source *source);

/* The first of the chart's comments that starts at or after `offset`. */
uint32_t first_comment_from(const Chart *chart, uint32_t offset);

/* How a file's author lays things out. */
typedef struct {
    Slice newline, indent_unit;
    char quote;
    bool transitions_first;          /* before substates */
    bool spaced_empty_tags;          /* `<a />` */
    bool uses_initial_elements;      /* rather than the attribute */
    TargetSpelling initial_spelling; /* inside those */
} Habits;

Habits habits_of(const Chart *chart, Engine engine);
