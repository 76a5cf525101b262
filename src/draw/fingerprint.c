/* Two versions of Graphviz lay one chart out differently. The fingerprint tells that both pictures are
 * current. */
#include "draw/draw.h"

/* FNV-1a. */
static uint64_t hashed(uint64_t hash, Slice text) {
    for (size_t i = 0; i < text.length; i++)
        hash = (hash ^ (unsigned char)text.at[i]) * 0x100000001B3U;
    return hash;
}

const char *figure_fingerprint(Arena *arena, const Figure *figure) {
    uint64_t hash =
        hashed(0xCBF29CE484222325U, slice_of(arena_printf(arena, "%s %u", VERSION, figure->direction)));
    hash = hashed(hash, draw_dot(arena, figure));
    /* DOT has only the start of a long tooltip, and the table below a sheet has all of it. */
    FOR_EACH (const Box, box, figure->scenes[0].boxes)
        hash = figure->sheet && box->tooltip ? hashed(hash, slice_of(box->tooltip)) : hash;
    FOR_EACH (const Omission, omission, figure->scenes[0].omissions)
        hash = figure->sheet ? hashed(hash, slice_of(omission->actions)) : hash;
    for (uint32_t i = 0; i < figure->count; i++)
        FOR_EACH (const Link, link, figure->scenes[i].links)
            hash = hashed(hash, slice_of(link->tooltip));
    return arena_printf(arena, "%016llx", (unsigned long long)hash);
}

/* A picture that was cut short, or holds the marks of a merge conflict, is not current. */
bool svg_has_fingerprint(Arena *arena, Slice svg, const char *fingerprint) {
    return slice_starts_with(svg, slice_of("<?xml")) &&
           slice_ends_with(slice_trim(svg), slice_of("</svg>")) && !slice_contains(svg, "\n<<<<<<<") &&
           slice_contains(svg, arena_printf(arena, " data-fingerprint=\"%s\"", fingerprint));
}
