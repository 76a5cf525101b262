/* A list of events. Names are interned, so that equal ones have one address, as they have in libxml2. */
#include "chart/xml_log.h"

enum { LARGEST_LOGGED = 1 << 20 };

typedef enum { EVENT_OPEN, EVENT_CLOSE, EVENT_TEXT, EVENT_COMMENT, EVENT_INSTRUCTION } EventKind;

typedef struct {
    EventKind kind;
    union {
        const XmlElement *element;
        Span span;
        Slice text;
    };
} Event;

struct XmlLog {
    Arena *arena;
    Atoms *names;
    const char *last_uri, *last_uri_kept; /* nearly every element has that of the one before */
    VEC(Event) events;
};

XmlLog *xml_log_new(const Source *source) {
    if (source->text.length > LARGEST_LOGGED)
        return NULL;
    XmlLog *log = NEW(source->arena, XmlLog, 1);
    *log = (XmlLog){.arena = source->arena, .names = atoms_new(source->arena)};
    return log;
}

static const char *keep_name(const XmlLog *log, const char *name) {
    return name ? atom_string(log->names, atom_intern(log->names, slice_of(name))) : NULL;
}

static const char *keep_uri(XmlLog *log, const char *uri) {
    if (uri && uri != log->last_uri) {
        log->last_uri = uri;
        log->last_uri_kept = keep_name(log, uri);
    }
    return uri ? log->last_uri_kept : NULL;
}

static Slice keep_text(const XmlLog *log, Slice text) {
    return (Slice){memcpy(NEW(log->arena, char, text.length + 1), text.at, text.length), text.length};
}

void xml_log_open(XmlLog *log, const XmlElement *element) {
    if (!log)
        return;
    XmlAttribute *attributes = NEW(log->arena, XmlAttribute, element->attribute_count);
    for (uint32_t i = 0; i < element->attribute_count; i++) {
        const XmlAttribute *given = &element->attributes[i];
        attributes[i] = (XmlAttribute){keep_name(log, given->name), keep_name(log, given->uri),
                                       keep_text(log, given->value)};
    }
    const char **namespaces =
        element->namespace_count ? NEW(log->arena, const char *, 2 * element->namespace_count) : NULL;
    for (uint32_t i = 0; i < 2 * element->namespace_count; i++)
        namespaces[i] = keep_name(log, element->namespaces[i]);

    XmlElement *kept = NEW(log->arena, XmlElement, 1);
    *kept = *element;
    kept->name = keep_name(log, element->name);
    kept->uri = keep_uri(log, element->uri);
    kept->attributes = attributes;
    kept->namespaces = namespaces;
    PUSH(log->arena, log->events, (Event){EVENT_OPEN, .element = kept});
}

void xml_log_close(XmlLog *log, Span end_tag) {
    if (log)
        PUSH(log->arena, log->events, (Event){EVENT_CLOSE, .span = end_tag});
}

void xml_log_text(XmlLog *log, Slice text) {
    if (log)
        PUSH(log->arena, log->events, (Event){EVENT_TEXT, .text = keep_text(log, text)});
}

void xml_log_remark(XmlLog *log, Span span, bool is_comment) {
    if (log)
        PUSH(log->arena, log->events, (Event){is_comment ? EVENT_COMMENT : EVENT_INSTRUCTION, .span = span});
}

void xml_scan_again(Source *source, const XmlLog *log, const XmlHandlers *handlers, void *reader) {
    if (!log) {
        Diagnostics none = {.arena = source->arena};
        xml_scan(source, handlers, reader, &none);
        return;
    }
    FOR_EACH (const Event, event, log->events) {
        if (event->kind == EVENT_OPEN && !handlers->open(reader, event->element))
            return;
        if (event->kind == EVENT_CLOSE)
            handlers->close(reader, event->span);
        if (event->kind == EVENT_TEXT && handlers->text)
            handlers->text(reader, event->text);
        if (event->kind == EVENT_COMMENT || event->kind == EVENT_INSTRUCTION)
            handlers->remark(reader, event->span, event->kind == EVENT_COMMENT);
    }
}
