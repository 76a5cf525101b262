/* --list: each event and each <data>, with its uses, as text and as JSON. */
#include "base/json.h"
#include "lint/linter.h"

enum { LIST_FORMAT_VERSION = 1 };

static const struct {
    const char *words, *key;
} kinds[] = {[USE_TAKEN] = {"taken", "taken"},
             [USE_ASKED] = {"compared with the name of the current event", "asked"},
             [USE_RAISED] = {"raised", "raised"},
             [USE_SENT_TO_ITSELF] = {"sent to the chart itself", "sent-to-itself"},
             [USE_SENT_OUT] = {"sent out", "sent"},
             [USE_DECLARED] = {"declared", "declared"},
             [USE_READ] = {"read", "read"},
             [USE_WRITTEN] = {"written", "written"}};

typedef VEC(const Use *) UseList;

typedef struct {
    Arena *arena;
    const Chart *chart;
    const Names *names;
    bool are_events;
    Text *out;
} Lister;

static const char *state_of(const Lister *l, const Use *use) {
    const uint32_t state = chart_state_around(l->chart, use->offset);
    return state == ROOT ? NULL : state_name(l->chart, state);
}

/* A script's own variable is not listed, and two uses of one kind in one element count once. */
static bool is_listed(const Use *use, const Use *before) {
    return use->role != USE_LOCAL && !(before && before->offset == use->offset && before->role == use->role);
}

static bool is_computed_event(const Use *use) {
    return use->certainty == USE_COMPUTED && use_sends(use);
}

/* Any object may have a method `send`. */
static bool is_call_of_host(const Use *use) {
    const Slice code = use->value->text;
    return use->role == USE_SENT_OUT && use->value->role == VALUE_CODE && !slice_contains(code, "this.") &&
           !slice_contains(code, "submit");
}

/* Empty for one that is not listed. The name `*` also gets the events that are computed. */
static Slice listed_name(const Lister *l, const Names *names, const Use *use) {
    if (is_call_of_host(use) || (!l->are_events && !names_first(names, use->name, USE_DECLARED)))
        return slice_of("");
    return is_computed_event(use) ? slice_of("*") : use_name(names, use);
}

static int by_place(const void *one, const void *other) {
    const Use *a = *(const Use *const *)one;
    const Use *b = *(const Use *const *)other;
    return a->offset != b->offset ? compare_ids(a->offset, b->offset) : (a > b) - (a < b);
}

/* An inline chart shares its events with the outer one, but not its variables. */
static UseList all_uses(const Lister *l) {
    UseList all = {0};
    for (const Names *names = l->names; names; names = l->are_events ? names->inner : NULL)
        FOR_EACH (const Use, use, names->uses)
            PUSH(l->arena, all, use);
    if (all.count > 1 && l->are_events)
        SORT(all, by_place);
    return all;
}

static const char *taken_as(const Lister *l, Slice name) {
    for (const Names *events = l->names; events; events = events->inner) {
        const Atom stem = names_descriptor_for(events, name);
        if (stem)
            return atom_string(events->spellings, stem);
    }
    return NULL;
}

static const char *remark_on(const Lister *l, Slice name, const UseList *uses) {
    if (!l->are_events)
        return uses->count == 1                       ? " (never used)"
               : names_find(l->names, name, USE_READ) ? ""
                                                      : " (never read)";
    if (slice_is(name, "*"))
        return " (any event, or one that is computed)";
    const char *stem = taken_as(l, name);
    return !stem                  ? " (never taken)"
           : slice_is(name, stem) ? ""
                                  : arena_printf(l->arena, " (taken as %s)", stem);
}

static void add_text(const Lister *l, Slice name, UseList uses) {
    text_add_line(l->out, "  %s%s", name.at, remark_on(l, name, &uses));
    FOR_EACH (const Use *const, each, uses) {
        const Use *use = *each;
        text_add_line(l->out, "    line %s: %s%s%s%s", source_line_name(l->chart->source, use->offset),
                      kinds[use->role].words, state_of(l, use) ? " in " : "",
                      state_of(l, use) ? state_of(l, use) : "",
                      use->value->scope == NONE ? "" : ", by an inline chart");
    }
}

static void add_json(const Lister *l, Slice name, UseList uses) {
    json_raw(l->out, NULL, "{");
    json_string(l->out, "name", name.at);
    if (l->are_events)
        json_string(l->out, "taken_as", taken_as(l, name));
    json_raw(l->out, "uses", "[");
    FOR_EACH (const Use *const, each, uses) {
        const Use *use = *each;
        json_raw(l->out, NULL, "{");
        json_string(l->out, "kind", kinds[use->role].key);
        json_string(l->out, "state", state_of(l, use));
        json_string_if_any(l->out, "file", source_file_at(l->chart->source, use->offset));
        json_number(l->out, "line", source_line_number(l->chart->source, use->offset));
        text_char(l->out, '}');
    }
    text_put(l->out, "]}");
}

static void add_section(Arena *arena, const Chart *chart, NameKind kind, bool as_json, Text *out) {
    const Lister l = {arena, chart, chart_names(chart, kind), kind == NAME_EVENT, out};
    if (as_json)
        json_raw(out, l.are_events ? "events" : "data", "[");
    else
        text_put(out, l.are_events ? "Events\n" : "Data\n");
    Atoms *listed = atoms_new(arena);
    VEC(UseList) by_name = {0};
    const UseList all = all_uses(&l);
    FOR_EACH (const Use *const, use, all) {
        const Atom name = atom_intern(
            listed, listed_name(&l, (*use)->value->scope == NONE ? l.names : l.names->inner, *use));
        if (name > by_name.count)
            PUSH(arena, by_name, (UseList){0});
        UseList *own = name ? &by_name.at[name - 1] : NULL;
        if (own && is_listed(*use, own->count ? LAST(*own) : NULL))
            PUSH(arena, *own, *use);
    }
    for (Atom name = 1; name <= by_name.count; name++)
        (as_json ? add_json : add_text)(&l, atom_slice(listed, name), by_name.at[name - 1]);
    text_put(out, as_json ? "]" : atoms_count(listed) > 1 ? "" : "  (none)\n");
}

void lint_list(const Chart *chart, bool as_json, Slice more, Text *out) {
    Arena scratch = {0};
    if (as_json) {
        json_raw(out, NULL, "{");
        json_number(out, "format_version", LIST_FORMAT_VERSION);
        json_string(out, "file", chart->source->path);
    } else {
        text_add_line(out, "%s", chart->source->path);
    }
    add_section(&scratch, chart, NAME_EVENT, as_json, out);
    add_section(&scratch, chart, NAME_DATA, as_json, out);
    text_put(out, as_json && more.length ? "," : "");
    text_add(out, more);
    text_put(out, as_json ? "}\n" : "");
    arena_free(&scratch);
}
