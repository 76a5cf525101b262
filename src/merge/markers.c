/* The styles differ in two things. `merge` leaves out the base, and `diff3` keeps the lines that both sides
 * start or end with inside the markers. */
#include "merge/markers.h"

enum { DEFAULT_SIZE = 7 };

typedef struct {
    Text out;
    const Markers *markers;
    const char *line_end;
} Writer;

const char *markers_label(const Markers *markers, Role role) {
    static const char *const defaults[] = {"base", "ours", "theirs"};
    return markers->labels[role] ? markers->labels[role] : defaults[role];
}

static void add_marker(Writer *w, char sign, const char *label) {
    for (uint32_t i = w->markers->size ? w->markers->size : DEFAULT_SIZE; i > 0; i--)
        text_char(&w->out, sign);
    text_put(&w->out, *label ? " " : "");
    text_add_printable(&w->out, slice_of(label));
    text_put(&w->out, w->line_end);
}

static void add_lines(Writer *w, Slice lines) {
    text_add(&w->out, lines);
    text_put(&w->out, lines.length && lines.at[lines.length - 1] != '\n' ? w->line_end : "");
}

static Slice take_last_line(Slice *rest) {
    const char *feed = slice_find_last((Slice){rest->at, rest->length - 1}, '\n');
    const Slice line = feed ? slice_from(*rest, (size_t)(feed + 1 - rest->at)) : *rest;
    rest->length -= line.length;
    return line;
}

/* Takes the lines that both start with, or end with, off both. Returns how many bytes that is. */
static size_t take_common(Slice *ours, Slice *theirs, Slice (*take)(Slice *rest)) {
    const size_t length = ours->length;
    for (Slice one = *ours, other = *theirs;
         one.length && other.length && slice_equal(take(&one), take(&other));) {
        *ours = one;
        *theirs = other;
    }
    return length - ours->length;
}

/* Returns where its first marker stands. */
static uint32_t add_conflict(Writer *w, const Hunk *hunk, const char *reason) {
    Slice ours = hunk->texts[OURS];
    Slice theirs = hunk->texts[THEIRS];
    size_t tail = 0;
    if (w->markers->style != STYLE_DIFF3) {
        text_add(&w->out, (Slice){hunk->texts[OURS].at, take_common(&ours, &theirs, slice_next_line)});
        tail = take_common(&ours, &theirs, take_last_line);
    }
    const uint32_t start = (uint32_t)w->out.length;
    const char *label = markers_label(w->markers, OURS);
    add_marker(w, '<', reason ? arena_printf(w->out.arena, "%s: %s", label, reason) : label);
    add_lines(w, ours);
    if (w->markers->style != STYLE_MERGE) {
        add_marker(w, '|', markers_label(w->markers, BASE));
        add_lines(w, hunk->texts[BASE]);
    }
    add_marker(w, '=', "");
    add_lines(w, theirs);
    add_marker(w, '>', markers_label(w->markers, THEIRS));
    text_add(&w->out, (Slice){ours.at + ours.length, tail});
    return start;
}

MarkedText markers_write(Arena *arena, const Hunks *hunks, const Markers *markers, const char *reason) {
    Writer w = {{.arena = arena}, markers, "\n"};
    FOR_EACH (const Hunk, hunk, *hunks)
        w.line_end = slice_ends_with(hunk->texts[OURS], slice_of("\r\n")) ? "\r\n" : w.line_end;
    Ids conflicts = {0};
    FOR_EACH (const Hunk, hunk, *hunks) {
        if (!hunk->is_conflict) {
            text_add(&w.out, hunk->merged);
            continue;
        }
        const uint32_t start = add_conflict(&w, hunk, conflicts.count ? NULL : reason);
        PUSH(arena, conflicts, start);
    }
    return (MarkedText){text_slice(&w.out), conflicts};
}
