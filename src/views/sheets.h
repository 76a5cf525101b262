/* A chart as several pictures that each fit the width of a page. */
#pragma once

#include "draw/draw.h"
#include "draw/layout_memory.h"

typedef struct {
    const char *name;  /* safe in a file name and in a URL */
    const char *title; /* of its state or part alone */
    const char *path;  /* the titles from the top down to it */
    uint32_t parent;   /* a sheet, or NONE */
    uint32_t node;
    Slice svg;
    Scene scene;
} Sheet;

/* The top comes first, and each sheet before its children. */
typedef VEC(Sheet) Sheets;

typedef struct {
    Subject subject;
    const char *title, *note; /* of the top sheet */
    const char *fingerprint;  /* or NULL */
    Direction direction;
    uint32_t effort; /* as in Scene */
} SheetOrder;

/* False, with an error, if the chart is too large. */
bool sheets_are_possible(const SheetOrder *order, Diagnostics *diagnostics);

/* For a DrawJob. NULL, or what went wrong. */
const char *sheets_draw(Arena *arena, const SheetOrder *order, LayoutMemory *memory, LayoutProgress *progress,
                        Sheets *sheets);
