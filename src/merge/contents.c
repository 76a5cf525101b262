/* Where order matters, contents are merged as *rows* of lines, one for each tag. So both sides may edit one
 * <onentry>, but not at the same place. Each <data> and each attribute is a row of its own, so both may add
 * some. */
#include "merge/contents.h"

#include "chart/content.h"
#include "chart/parts.h"

#define BY_BOTH "was changed by both sides, in different ways"
#define BY_NEITHER "would not be as either side meant it"

typedef struct {
    Text lines[VERSIONS];
} Row;

typedef VEC(Row) Rows;

/* NULL, or how a sentence about the row goes on. */
typedef const char *RowTest(Arena *arena, const Row *row);

const char *merge_fault(const Atom values[VERSIONS]) {
    const Atom wanted = values[values[OURS] == values[BASE] ? THEIRS : OURS];
    if (values[THEIRS] != wanted && values[THEIRS] != values[BASE])
        return BY_BOTH;
    return values[RESULT] == wanted ? NULL : BY_NEITHER;
}

bool merge_undoes(const Atom values[VERSIONS]) {
    return values[RESULT] == values[BASE] &&
           (values[OURS] == values[BASE]) != (values[THEIRS] == values[BASE]);
}

static Row row_new(Arena *arena) {
    return (Row){{{.arena = arena}, {.arena = arena}, {.arena = arena}, {.arena = arena}}};
}

static const char *row_fault(Arena *arena, const Row *row) {
    const Slice texts[] = {text_slice(&row->lines[BASE]), text_slice(&row->lines[OURS]),
                           text_slice(&row->lines[THEIRS])};
    const Hunks hunks = hunks_merge(arena, texts);
    if (hunks_conflict(&hunks))
        return BY_BOTH;
    return slice_equal(hunks_text(arena, &hunks), text_slice(&row->lines[RESULT])) ? NULL : BY_NEITHER;
}

/* The sentence needs no ending then. */
static const char *row_undone(Arena *arena, const Row *row) {
    Atoms *texts = atoms_new(arena);
    Atom values[VERSIONS];
    for (uint32_t version = 0; version < VERSIONS; version++)
        values[version] = atom_intern(texts, text_slice(&row->lines[version]));
    return merge_undoes(values) ? "" : NULL;
}

static void add_tags(Text *lines, Slice content) {
    for (size_t i = 0; i < content.length; i++) {
        if (i &&
            (content.at[i] == MARK_OPEN || (content.at[i] == MARK_CLOSE && content.at[i - 1] == MARK_CLOSE)))
            text_char(lines, '\n');
        text_char(lines, content.at[i]);
    }
    text_char(lines, '\n');
}

/* How a message calls the part, if it has a row of its own; else empty. */
static Slice row_name(Arena *arena, const Part *part) {
    if (part->kind == PART_ATTRIBUTE)
        return slice_of(arena_printf(arena, "the attribute '%.*s'", SHOW(content_local_name(part->name))));
    const bool is_data =
        part->kind == PART_ELEMENT && slice_is(part->name, "data") && part_value(part, "id").at;
    return slice_of(is_data ? arena_printf(arena, "the data '%.*s'", SHOW(part_value(part, "id"))) : "");
}

static const char *sink_fault(Arena *arena, const Chart *const charts[VERSIONS],
                              const uint32_t states[VERSIONS], Sink sink, const char *name, RowTest *test) {
    static const char *const sink_names[] = {"the <onentry>", "the <onexit>", "a script or invocation"};
    Atoms *names = atoms_new(arena);
    Rows rows = {0}; /* by name */
    PUSH(arena, rows, row_new(arena));
    for (uint32_t version = 0; version < VERSIONS; version++) {
        Parts parts = {0};
        if (states[version] != NONE)
            parts_add(arena, charts[version], states[version], sink, &parts);
        FOR_EACH (const Part, part, parts) {
            const Atom row = atom_intern(names, row_name(arena, part));
            if (row == rows.count)
                PUSH(arena, rows, row_new(arena));
            if (sink != SINK_OTHER || part->kind != PART_BLOCK_END)
                add_tags(&rows.at[row].lines[version], part->content);
        }
    }
    for (Atom row = 0; row < rows.count; row++) {
        const char *fault = test(arena, &rows.at[row]);
        if (fault)
            return arena_printf(arena, "%s of '%s'%s%s", row ? atom_string(names, row) : sink_names[sink],
                                name, *fault ? " " : "", fault);
    }
    return NULL;
}

static const char *sinks_fault(Arena *arena, const Chart *const charts[VERSIONS],
                               const uint32_t states[VERSIONS], const char *name, RowTest *test) {
    for (Sink sink = SINK_ENTRY; sink <= SINK_OTHER; sink++) {
        Atom contents[VERSIONS];
        for (uint32_t version = 0; version < VERSIONS; version++)
            contents[version] =
                states[version] == NONE ? NO_ATOM : chart_content(charts[version], states[version], sink);
        const char *fault =
            merge_fault(contents) ? sink_fault(arena, charts, states, sink, name, test) : NULL;
        if (fault)
            return fault;
    }
    return NULL;
}

static bool is_in_all(const Chart *const charts[VERSIONS], Atom id) {
    for (uint32_t version = 0; version < VERSIONS; version++)
        if (chart_find_state(charts[version], id) == NONE)
            return false;
    return true;
}

/* Regions are entered, and take events, in their order. The row is empty unless all versions are a
 * <parallel>. */
static Row row_of_regions(Arena *arena, const Chart *const charts[VERSIONS], const uint32_t states[VERSIONS],
                          bool only_shared) {
    Row row = row_new(arena);
    for (uint32_t version = 0; version < VERSIONS; version++) {
        if (states[version] == NONE || state_at(charts[version], states[version])->kind != STATE_PARALLEL)
            return row_new(arena);
        FOR_CHILDREN (child, charts[version], states[version])
            if (state_at(charts[version], child)->kind != STATE_HISTORY &&
                (!only_shared || is_in_all(charts, state_at(charts[version], child)->id)))
                text_printf(&row.lines[version], "%u\n", state_at(charts[version], child)->id);
    }
    return row;
}

static const char *kind_fault(const Chart *const charts[VERSIONS], const uint32_t states[VERSIONS]) {
    Atom kinds[VERSIONS] = {0};
    for (uint32_t version = 0; version < VERSIONS; version++) {
        const State *state = states[version] == NONE ? NULL : state_at(charts[version], states[version]);
        if (state && state->kind != STATE_PLAIN)
            kinds[version] = 2U * state->kind + !!(state->flags & STATE_DEEP);
    }
    return merge_fault(kinds);
}

const char *contents_fault(Arena *arena, const Chart *const charts[VERSIONS], const uint32_t states[VERSIONS],
                           const char *name) {
    const char *of_sinks = sinks_fault(arena, charts, states, name, row_fault);
    if (of_sinks)
        return of_sinks;
    const char *of_kind = kind_fault(charts, states);
    if (of_kind)
        return arena_printf(arena, "the kind of '%s' %s", name, of_kind);
    const Row regions = row_of_regions(arena, charts, states, false);
    const char *of_regions = regions.lines[RESULT].length ? row_fault(arena, &regions) : NULL;
    return of_regions ? arena_printf(arena, "the order of the regions of '%s' %s", name, of_regions) : NULL;
}

const char *contents_undone(Arena *arena, const Chart *const charts[VERSIONS],
                            const uint32_t states[VERSIONS], const char *name) {
    const Row regions = row_of_regions(arena, charts, states, true);
    return regions.lines[RESULT].length && row_undone(arena, &regions)
               ? arena_printf(arena, "the order of the regions of '%s'", name)
               : sinks_fault(arena, charts, states, name, row_undone);
}
