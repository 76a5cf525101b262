/* Only the text is folded. Programs get every finding. */
#include "lint/findings.h"

#include "base/atoms.h"

enum {
    MOST_LINES = 100,
    LINES_A_FINDING = 3,
    MOST_OF_A_RULE = 8,
    MOST_OF_A_MESSAGE = 3,
    MOST_LINES_NAMED = 8
};

/* By finding: whether it is shown in full, if a rule may have `most` such. Returns the lines that this takes.
 */
static uint32_t choose_shown(Arena *arena, const Diagnostics *findings, uint32_t most, bool *is_shown) {
    Atoms *keys = atoms_new(arena);
    uint32_t *counts = NEW(arena, uint32_t, 2 * (size_t)findings->items.count + 1);
    bool *is_folded = NEW(arena, bool, 2 * (size_t)findings->items.count + 1);
    uint32_t lines = 0;
    for (uint32_t i = 0; i < findings->items.count; i++) {
        const Atom rule = atom_intern(keys, slice_of(findings->items.at[i].name));
        is_shown[i] =
            counts[rule] < most &&
            counts[atom_intern(keys, slice_of(findings->items.at[i].message))]++ < MOST_OF_A_MESSAGE;
        counts[rule] += is_shown[i];
        lines += is_shown[i] ? LINES_A_FINDING : !is_folded[rule];
        is_folded[rule] |= !is_shown[i];
    }
    return lines;
}

/* One line for all folded findings of the rule of this one, which are then done. */
static void print_folded(Arena *arena, const Diagnostics *findings, uint32_t first, bool *is_done,
                         FILE *stream) {
    const Diagnostic *own = &findings->items.at[first];
    Text lines = {.arena = arena};
    uint32_t count = 0;
    for (uint32_t i = first; i < findings->items.count; i++) {
        const Diagnostic *other = &findings->items.at[i];
        if (is_done[i] || strcmp(other->name, own->name) != 0)
            continue;
        is_done[i] = true;
        if (count++ < MOST_LINES_NAMED && other->offset != NONE)
            text_printf(&lines, "%s%s", lines.length ? ", " : "",
                        source_line_name(other->source, other->offset));
    }
    diag_print(&(Diagnostic){SEVERITY_NOTE,
                             own->name,
                             own->source,
                             NONE,
                             arena_printf(arena, "%u more of this kind, on line%s %s%s", count, plural(count),
                                          text_string(&lines), count > MOST_LINES_NAMED ? ", ..." : ""),
                             {0}},
               stream);
}

bool *findings_shown(Arena *arena, const Diagnostics *findings) {
    bool *is_shown = NEW(arena, bool, findings->items.count);
    for (uint32_t most = MOST_OF_A_RULE;
         choose_shown(arena, findings, most, is_shown) > MOST_LINES && most > 0;)
        most--;
    return is_shown;
}

void findings_print(const Diagnostics *findings, FILE *stream) {
    Arena arena = {0};
    bool *is_shown = findings_shown(&arena, findings);
    for (uint32_t i = 0; i < findings->items.count; i++)
        if (is_shown[i])
            diag_print(&findings->items.at[i], stream);
    for (uint32_t i = 0; i < findings->items.count; i++)
        if (!is_shown[i])
            print_folded(&arena, findings, i, is_shown, stream);
    arena_free(&arena);
}

static bool is_plain_in_message(char c) {
    return c != '%' && c != '\n' && c != '\r';
}

static bool is_plain_in_property(char c) {
    return is_plain_in_message(c) && c != ':' && c != ',';
}

void findings_print_for_github(const Diagnostics *findings, FILE *stream) {
    Arena *arena = findings->arena;
    FOR_EACH (const Diagnostic, finding, findings->items) {
        const Place place =
            finding->offset == NONE ? (Place){1, 1} : source_place(finding->source, finding->offset);
        print_line(stream, "::%s file=%s,line=%u,col=%u,title=%s::%s", severity_name(finding->severity),
                   percent_encoded(arena, source_site(finding->source, finding->offset).source->path,
                                   is_plain_in_property),
                   place.line, place.column, finding->name,
                   percent_encoded(arena, finding->message, is_plain_in_message));
    }
}
