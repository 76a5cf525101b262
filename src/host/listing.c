/* --list: the host's uses of one chart's names, by name. */
#include "base/json.h"
#include "host/findings.h"
#include "host/readings.h"

static const struct {
    const char *words, *key;
} roles[] = {[HOST_STRING] = {"perhaps meant by a string", "string"},
             [HOST_WORD] = {"perhaps meant by a derived name", "derived"},
             [HOST_SENDS] = {"sent", "sent"},
             [HOST_LISTENS] = {"listened to", "listened"},
             [HOST_ASKS] = {"asked about", "asked"},
             [HOST_ACCESSES] = {"read or written", "accessed"},
             [HOST_OWN_CALL] = {"named in a call", "called"}};

typedef struct {
    Reading reading;
    const HostUse *use;
} Entry;

typedef VEC(Entry) Entries;

static int compare_names(const Entry *a, const Entry *b) {
    return a->reading.kind != b->reading.kind ? compare_ids(a->reading.kind, b->reading.kind)
                                              : slice_compare(a->reading.name, b->reading.name);
}

static int by_name(const void *one, const void *other) {
    const Entry *a = one;
    const Entry *b = other;
    return compare_names(a, b) ? compare_names(a, b) : (a->use > b->use) - (a->use < b->use);
}

static Entries entries_for(Arena *arena, const HostView *view, const Chart *chart) {
    Entries entries = {0};
    FOR_EACH (const HostUse, use, view->host->uses) {
        if (!host_names_file(view, use->file))
            continue;
        const Readings readings = readings_of(arena, host_text(view->host, use), host_role(view, use));
        for (const Reading *r = readings.at; r < readings.at + readings.count; r++)
            if (chart_has_name(chart, r->kind, r->name) && host_source(view->host, use))
                PUSH(arena, entries, (Entry){*r, use});
    }
    SORT(entries, by_name);
    return entries;
}

void host_list(const HostView *view, const Chart *chart, bool as_json, Text *out) {
    const Entries entries = entries_for(out->arena, view, chart);
    text_put(out, as_json ? "\"host\":[" : entries.count ? "Host code\n" : "Host code\n  (none)\n");
    FOR_EACH (const Entry, entry, entries) {
        const HostRole role = host_role(view, entry->use);
        const char *name = arena_printf(out->arena, "%.*s", SHOW(entry->reading.name));
        Source *source = host_source(view->host, entry->use);
        const uint32_t line = source_line_number(source, entry->use->offset);
        if (as_json) {
            json_raw(out, NULL, "{");
            json_string(out, "name", name);
            json_string(out, "what", kind_word(entry->reading.kind));
            json_string(out, "kind", roles[role].key);
            json_bool(out, "certain", is_call(role));
            json_string(out, "file", source->path);
            json_number(out, "line", line);
            text_char(out, '}');
            continue;
        }
        if (entry == entries.at || compare_names(entry - 1, entry))
            text_add_line(out, "  %s (%s)", name, kind_word(entry->reading.kind));
        text_add_line(out, "    %s:%u: %s", source->path, line, roles[role].words);
    }
    text_put(out, as_json ? "]" : "");
}
