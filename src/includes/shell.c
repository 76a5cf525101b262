/* Only these forms are known. Each other is left alone, with the reason.
 *
 *     <xi:include href="part.xml"/>      and the same with one of the pointers below */
#include "includes/shell.h"

#include "chart/vocabulary.h"

#define POINTERS_TO_ROOT "xpointer(/*) element(/1)"
#define POINTERS_TO_CHILDREN "xpointer(/*/*) xpointer(/*/node())"
#define XINCLUDE_NAMESPACES "http://www.w3.org/2001/XInclude http://www.w3.org/2003/XInclude"

typedef struct {
    uint32_t prefix_count; /* outside it */
    bool has_base, is_data;
} Open;

typedef struct {
    Arena *arena;
    Shell *shell;
    const char *root_uri;
    VEC(Open) open;
    Prefixes prefixes;
    uint32_t include_depth; /* how many elements are open, from the <xi:include> on */
} ShellReader;

const char *prefixes_find(const Prefixes *prefixes, const char *prefix) {
    for (uint32_t i = prefixes->count; i-- > 0;)
        if (strcmp(prefixes->at[i].prefix, prefix) == 0)
            return prefixes->at[i].uri;
    return NULL;
}

bool address_is_url(const char *address) {
    return address[strcspn(address, ":/")] == ':' || strncmp(address, "//", 2) == 0;
}

static const char *value_of(const ShellReader *r, const XmlElement *element, const char *name) {
    const Slice *value = xml_attribute(element, name);
    return value ? arena_printf(r->arena, "%.*s", SHOW(*value)) : "";
}

static Prefixes copy_of(Arena *arena, const Prefixes *prefixes) {
    Prefixes copy = {0};
    FOR_EACH (const Prefix, prefix, *prefixes)
        PUSH(arena, copy, *prefix);
    return copy;
}

static const char *obstacle_to(const ShellReader *r, const XmlElement *element, const IncludeTag *tag) {
    const Slice pointer = slice_of(value_of(r, element, "xpointer"));
    const Slice *parse = xml_attribute(element, "parse");
    if (element->from_entity)
        return "it comes from an entity";
    if (!word_in_list(slice_of(element->uri), XINCLUDE_NAMESPACES))
        return "its prefix is not bound to the namespace of XInclude";
    if (address_is_url(tag->address))
        return "it is a URL";
    if (!*tag->address || strpbrk(tag->address, "#?") || strstr(tag->address, "%00"))
        return "its href is not the plain name of a file";
    if (parse && !slice_is(*parse, "xml"))
        return "it is included as text";
    if (LAST(r->open).has_base)
        return "an xml:base applies to it";
    if (pointer.length && !tag->takes_children && !word_in_list(pointer, POINTERS_TO_ROOT))
        return "its xpointer is none of " POINTERS_TO_CHILDREN " " POINTERS_TO_ROOT;
    return tag->takes_children && LAST(r->open).is_data ? "it has an xpointer, and stands in data" : NULL;
}

static void add_include(ShellReader *r, const XmlElement *element) {
    IncludeTag tag = {.element = element->tag,
                      .address = value_of(r, element, "href"),
                      .takes_children =
                          word_in_list(slice_of(value_of(r, element, "xpointer")), POINTERS_TO_CHILDREN),
                      .is_in_data = LAST(r->open).is_data,
                      .depth = r->open.count - 1,
                      .prefixes = copy_of(r->arena, &r->prefixes)};
    tag.prefixes.count = LAST(r->open).prefix_count;
    tag.obstacle = obstacle_to(r, element, &tag);
    PUSH(r->arena, r->shell->includes, tag);
}

static void push_open(ShellReader *r, const XmlElement *element, ElementKind kind) {
    Open open = r->open.count ? LAST(r->open) : (Open){0};
    open.prefix_count = r->prefixes.count;
    open.is_data |= kind == ELEMENT_DATA || kind == ELEMENT_SCRIPT;
    for (uint32_t i = 0; i < element->attribute_count; i++)
        open.has_base |= element->attributes[i].uri && strcmp(element->attributes[i].name, "base") == 0;
    PUSH(r->arena, r->open, open);
    for (const char *const *pair = element->namespaces;
         pair < element->namespaces + 2 * (size_t)element->namespace_count; pair += 2)
        PUSH(r->arena, r->prefixes,
             (Prefix){arena_printf(r->arena, "%s", pair[0] ? pair[0] : ""),
                      arena_printf(r->arena, "%s", pair[1] ? pair[1] : "")});
}

static void note_addresses(const ShellReader *r, const XmlElement *element) {
    const char *src = value_of(r, element, "src");
    const char *address = *src ? src : value_of(r, element, "href");
    if (*address)
        PUSH(r->arena, r->shell->addresses, address);
    r->shell->has_relative_src |=
        (*src && *src != '/' && (!address_is_url(src) || strncmp(src, "file:", 5) == 0)) ||
        xml_attribute(element, "srcexpr") || LAST(r->open).has_base;
}

static bool is_unbound(const char *uri) {
    return uri && strcmp(uri, "?") == 0;
}

static void note_namespaces(const ShellReader *r, const XmlElement *element) {
    Shell *shell = r->shell;
    const bool is_bare = !element->uri && !prefixes_find(&r->prefixes, "");
    bool has_unbound = is_unbound(element->uri);
    for (uint32_t i = 0; i < element->attribute_count; i++)
        has_unbound |= is_unbound(element->attributes[i].uri);
    if (r->open.count == 1) {
        shell->is_root_bare = is_bare;
        shell->is_root_unbound = has_unbound;
        return;
    }
    if (is_bare && !r->open.at[r->open.count - 2].is_data)
        shell->first_bare = MIN(shell->first_bare, element->tag.start);
    if (has_unbound)
        shell->first_unbound = MIN(shell->first_unbound, element->tag.start);
}

static bool on_open(void *context, const XmlElement *element) {
    ShellReader *r = context;
    Shell *shell = r->shell;
    r->root_uri = r->open.count ? r->root_uri : element->uri;
    const ElementKind kind = element_kind(element, r->root_uri);
    const bool is_include = element->uri && strcmp(element->name, "include") == 0 &&
                            (kind == ELEMENT_INCLUDE || strstr(element->uri, "XInclude"));
    push_open(r, element, kind);
    note_addresses(r, element);
    if (!r->include_depth)
        note_namespaces(r, element);
    if (r->open.count == 1) {
        shell->root = (Extent){element->tag.start, element->tag.end, 0, 0};
        shell->root_prefixes = copy_of(r->arena, &r->prefixes);
        shell->is_include = is_include;
        shell->is_chart = strcmp(element->name, "scxml") == 0;
    }
    if (r->include_depth)
        LAST(shell->includes).has_fallback |= strcmp(element->name, "fallback") == 0;
    else if (is_include)
        add_include(r, element);
    else if (r->open.count == 2)
        PUSH(r->arena, shell->children, element->tag);
    r->include_depth += r->include_depth || is_include;
    return true;
}

static void on_close(void *context, Span end_tag) {
    ShellReader *r = context;
    r->prefixes.count = POP(r->open).prefix_count;
    if (r->include_depth && --r->include_depth == 0)
        LAST(r->shell->includes).element.end = end_tag.end;
    r->shell->root.close = end_tag.start;
    r->shell->root.end = end_tag.end;
}

static void on_text(void *context, Slice text) {
    ShellReader *r = context;
    r->shell->has_loose_text |= r->open.count == 1 && slice_trim(text).length;
}

Shell *shell_read(Source *source, Diagnostics *diagnostics) {
    static const XmlHandlers handlers = {on_open, on_close, on_text, NULL};
    ShellReader r = {.arena = source->arena, .shell = NEW(source->arena, Shell, 1)};
    *r.shell = (Shell){.source = source, .first_bare = NONE, .first_unbound = NONE};
    if (!xml_scan(source, &handlers, &r, diagnostics))
        return NULL;
    r.shell->has_doctype = slice_contains(source_slice(source, (Span){0, r.shell->root.start}), "<!DOCTYPE");
    return r.shell;
}
