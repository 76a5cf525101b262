/* The texts are spliced, not the trees, so that comments and formatting can be written back.
 *
 *     <state id="a"/>                      <state id="a"/>
 *     <xi:include href="b.xml"/>    ->     <state xmlns="..." id="b">...</state> */
#include "includes/assembly.h"

#include "base/file.h"
#include "base/montage.h"
#include "chart/encoding.h"
#include "chart/tag.h"
#include "chart/vocabulary.h"
#include "includes/marks.h"
#include "write/piece.h"

#include <assert.h>

enum { MOST_INCLUDES = 10000, DEEPEST_INCLUDE = 40 };

typedef struct {
    Opened opened;
    const Shell *shell; /* NULL if there is an obstacle or an error */
} KnownFile;

typedef struct {
    Arena *arena;
    Assembly *assembly;
    AssemblyStyle style;
    Diagnostics *diagnostics;
    Montage out;
    Atoms *paths;
    VEC(KnownFile) files;   /* by path, less one */
    VEC(const char *) open; /* the identities of the files that are being included */
    VEC(Repeat) copies;     /* by inset */
    bool has_failed;
} Assembler;

static bool starts_like_xml(Slice text) {
    return slice_starts_with(slice_trim(slice_from(text, utf8_mark_length(text))), slice_of("<"));
}

/* A file that is no XML at all is not quoted in an error, since it may hold anything. */
static KnownFile read_file(Assembler *a, const char *path) {
    const Opener *opener = &a->assembly->opener;
    KnownFile file = {opener->open(opener->context, a->arena, path), NULL};
    if (file.opened.obstacle)
        return file;
    Source *source = source_named(a->arena, arena_printf(a->arena, "%s%s", opener->prefix, path));
    source->bytes = file.opened.bytes;
    Diagnostics faults = {.arena = a->arena};
    const bool is_decoded = source_decode(source, &faults);
    if (!starts_like_xml(source->text)) {
        file.opened.obstacle = "it is not XML";
        return file;
    }
    file.shell = is_decoded ? shell_read(source, &faults) : NULL;
    FOR_EACH (const Diagnostic, fault, faults.items)
        if (!file.shell)
            PUSH(a->diagnostics->arena, a->diagnostics->items, *fault);
    a->has_failed |= !file.shell;
    return file;
}

static KnownFile file_at(Assembler *a, const char *path) {
    const uint32_t number = atom_intern(a->paths, slice_of(path)) - 1;
    if (number == a->files.count) {
        const KnownFile file = read_file(a, path);
        PUSH(a->arena, a->files, file);
    }
    assert(number < a->files.count);
    return a->files.at[number];
}

static bool has_inset_marks(Slice text) {
    return slice_contains(text, INSET_OPENER) || slice_contains(text, INSET_CLOSER);
}

static const char *obstacle_in(const Shell *shell, const IncludeTag *tag) {
    if (shell->has_doctype)
        return "it has a DOCTYPE";
    if (has_inset_marks(shell->source->text))
        return "it has a processing instruction that this program keeps for itself";
    if (shell->is_include && (tag->takes_children || shell->includes.at[0].takes_children))
        return "its root is itself an include, and one of the two takes only the children of a root";
    if (tag->takes_children)
        return shell->has_loose_text ? "its root holds text" : NULL;
    return shell->is_chart
               ? "it would put an <scxml> inside the chart; xpointer=\"xpointer(/*/*)\" takes its states"
               : NULL;
}

/* False if the include may not be followed. */
static bool check_limits(Assembler *a, Site site, const IncludeTag *tag, const KnownFile *file) {
    bool is_cycle = false;
    FOR_EACH (const char *const, identity, a->open)
        is_cycle |= strcmp(*identity, file->opened.identity) == 0;
    if (is_cycle)
        diag_error(a->diagnostics, "include", site.source, site.offset,
                   "'%s' includes itself, by way of this", tag->address);
    else if (a->open.count > DEEPEST_INCLUDE || a->assembly->insets.count == MOST_INCLUDES ||
             a->out.text.length + file->shell->source->text.length > INPUT_SIZE_LIMIT)
        diag_error(a->diagnostics, "limit", site.source, site.offset,
                   "the includes pass the limit of 256 MiB, of 10,000 includes or of 40 levels");
    else
        return true;
    a->has_failed = true;
    return false;
}

/* XInclude notes with xml:base where a `src` was written. `address` leads there from the base in force. */
static bool needs_base(Arena *arena, const Shell *shell, const char *address) {
    return shell->has_relative_src && strchr(path_beside(arena, "", address), '/');
}

/* Children that leave their root lose its namespaces. `base` may be NULL. */
static Slice attributes_to_add(const Assembler *a, const Shell *shell, const IncludeTag *tag,
                               const Prefixes *scope, const char *base) {
    Text added = {.arena = a->arena};
    for (uint32_t i = 0; tag->takes_children && i < shell->root_prefixes.count; i++) {
        const Prefix *own = &shell->root_prefixes.at[i];
        const char *bound = prefixes_find(scope, own->prefix);
        if (bound && strcmp(bound, own->uri) == 0)
            continue;
        text_printf(&added, " xmlns%s%s=\"", *own->prefix ? ":" : "", own->prefix);
        text_add_xml(&added, slice_of(own->uri));
        text_char(&added, '"');
    }
    if (base) {
        text_put(&added, " xml:base=\"");
        text_add_xml(&added, slice_of(base));
        text_char(&added, '"');
    }
    return text_slice(&added);
}

/* The root with the comments around it; or what is inside the root. */
static Span span_to_take(const Shell *shell, const IncludeTag *tag) {
    if (tag->takes_children)
        return (Span){shell->root.content, shell->root.close};
    const Slice text = shell->source->text;
    const uint32_t mark = utf8_mark_length(text);
    const Slice taken = slice_trim(slice_from(text, MAX(find_declaration(text).end, mark)));
    return (Span){(uint32_t)(taken.at - text.at), (uint32_t)(taken.at + taken.length - text.at)};
}

static Prefixes joined(Arena *arena, const Prefixes *outer, const Prefixes *inner) {
    Prefixes all = {0};
    for (uint32_t i = 0; i < outer->count + inner->count; i++)
        PUSH(arena, all, i < outer->count ? outer->at[i] : inner->at[i - outer->count]);
    return all;
}

/* One file, while it is copied. */
typedef struct {
    const Shell *shell;
    Inset inset;
    uint32_t number;     /* of the inset; NONE for the chart's own file */
    Prefixes scope;      /* around it */
    const char *address; /* of the file, from the base in force around it */
    bool has_base;       /* its outermost elements get that as their xml:base */
    uint32_t copied, children_done;
} Copying;

/* In sub/a.xml, xml:base="other/" becomes xml:base="sub/other/". */
static void join_own_base(Assembler *a, Copying *c, Span tag) {
    Source *source = c->shell->source;
    TagAttribute own;
    if (!c->has_base || !tag_find_attribute(source->text, tag, "xml:base", &own))
        return;
    const char *value = arena_printf(a->arena, "%.*s", SHOW(source_slice(source, own.value)));
    if (value[0] == '/' || address_is_url(value))
        return;
    Text folder = {.arena = a->arena};
    text_add_xml(&folder, path_folder(c->address));
    montage_copy(&a->out, source, (Span){c->copied, own.value.start});
    montage_add(&a->out, text_slice(&folder), (Site){source, own.value.start});
    c->copied = own.value.start;
    const Slice opening = source_slice(source, (Span){own.name.start, own.value.start});
    const Rebased rebased = {source_slice(source, (Span){own.name.start, own.value.end + 1}),
                             arena_printf(a->arena, "%.*s%s%s%c", SHOW(opening), text_string(&folder), value,
                                          source->text.at[own.value.end])};
    PUSH(a->arena, a->assembly->insets.at[c->number].rebased, rebased);
}

static void add_attributes(Assembler *a, Copying *c, Span tag) {
    Source *source = c->shell->source;
    const uint32_t slot = tag_name(source->text, tag.start).end;
    montage_copy(&a->out, source, (Span){c->copied, slot});
    c->copied = slot;
    TagAttribute added;
    TagAttribute own;
    for (Span rest = {0, (uint32_t)c->inset.added.length};
         tag_next_attribute(c->inset.added, &rest, &added);) {
        const char *name = arena_printf(a->arena, "%.*s", (int)(added.name.end - added.name.start),
                                        c->inset.added.at + added.name.start);
        if (!tag_find_attribute(source->text, tag, name, &own))
            montage_add(
                &a->out,
                (Slice){c->inset.added.at + added.name.start - 1, added.value.end + 2 - added.name.start},
                (Site){source, tag.start});
    }
    join_own_base(a, c, tag);
}

static void copy_up_to(Assembler *a, Copying *c, uint32_t end) {
    const Shell *shell = c->shell;
    for (; c->inset.takes_children && c->children_done < shell->children.count &&
           shell->children.at[c->children_done].start < end;
         c->children_done++)
        add_attributes(a, c, shell->children.at[c->children_done]);
    if (!c->inset.takes_children && c->copied <= shell->root.start && shell->root.start < end)
        add_attributes(a, c, (Span){shell->root.start, shell->root.content});
    montage_copy(&a->out, shell->source, (Span){c->copied, end});
    c->copied = end;
}

static void copy_file(Assembler *a, Copying *c);

static void add_inset(Assembler *a, const Copying *host, const IncludeTag *tag, const char *path,
                      const KnownFile *file) {
    const Shell *shell = file->shell;
    const Site site = {host->shell->source, tag->element.start};
    const bool is_outermost = host->number != NONE && tag->depth == host->inset.takes_children;
    Copying c = {.shell = shell,
                 .number = a->assembly->insets.count,
                 .scope = is_outermost ? host->scope : joined(a->arena, &host->scope, &tag->prefixes)};
    const bool is_under_host_base = host->number == NONE || (host->has_base && !is_outermost);
    c.address = is_under_host_base ? tag->address : path_beside(a->arena, host->address, tag->address);
    c.has_base = needs_base(a->arena, shell, c.address);
    const uint32_t first =
        tag->takes_children && shell->children.count ? shell->children.at[0].start : shell->root.start;
    const char *default_uri = prefixes_find(&c.scope, "");
    c.inset = (Inset){.path = path,
                      .shell = shell,
                      .file = shell->source,
                      .taken = span_to_take(shell, tag),
                      .tag = source_slice(site.source, tag->element),
                      .added = attributes_to_add(a, shell, tag, &c.scope, c.has_base ? c.address : NULL),
                      .margin = indent_of_line(shell->source, first),
                      .host = host->number,
                      .takes_children = tag->takes_children,
                      .is_in_data = tag->is_in_data || host->inset.is_in_data,
                      .gains_namespace = default_uri && *default_uri};
    PUSH(a->arena, a->assembly->insets, c.inset);
    PUSH(a->arena, a->copies, (Repeat){{(uint32_t)a->out.text.length, 0}, site});
    PUSH(a->arena, a->open, file->opened.identity);
    if (a->style == ASSEMBLE_MARKED)
        montage_add(&a->out, slice_of(arena_printf(a->arena, INSET_OPENER "%u?>", c.number)), site);
    copy_file(a, &c);
    if (a->style == ASSEMBLE_MARKED)
        montage_add(&a->out, slice_of(INSET_CLOSER), site);
    a->copies.at[c.number].span.end = (uint32_t)a->out.text.length;
    a->open.count--;
}

static void expand(Assembler *a, Copying *host, const IncludeTag *tag) {
    const char *path = path_beside(a->arena, host->inset.path, path_of_address(a->arena, tag->address));
    const KnownFile file = tag->obstacle ? (KnownFile){{.obstacle = tag->obstacle}, NULL} : file_at(a, path);
    if (a->has_failed ||
        (file.shell && !check_limits(a, (Site){host->shell->source, tag->element.start}, tag, &file)))
        return;
    const char *obstacle = file.shell ? obstacle_in(file.shell, tag) : file.opened.obstacle;
    copy_up_to(a, host, tag->element.start);
    if (obstacle) {
        PUSH(a->arena, a->assembly->left,
             (LeftInclude){(uint32_t)a->out.text.length, tag->address, obstacle,
                           file.opened.is_missing && !tag->has_fallback});
    } else {
        add_inset(a, host, tag, path, &file);
        host->copied = tag->element.end;
    }
}

static void copy_file(Assembler *a, Copying *c) {
    c->copied = c->inset.taken.start;
    FOR_EACH (const IncludeTag, tag, c->shell->includes)
        if (!a->has_failed && tag->element.start >= c->copied)
            expand(a, c, tag);
    copy_up_to(a, c, c->inset.taken.end);
}

/* Messages about a file that is included twice have to say which copy they mean. */
static void note_repeats(Assembler *a) {
    uint32_t *uses = NEW(a->arena, uint32_t, atoms_count(a->paths));
    const Inset *insets = a->assembly->insets.at;
    for (uint32_t i = 0; i < a->copies.count; i++)
        uses[atom_find(a->paths, slice_of(insets[i].path))]++;
    for (uint32_t i = 0; i < a->copies.count; i++)
        if (uses[atom_find(a->paths, slice_of(insets[i].path))] > 1)
            PUSH(a->arena, a->out.source->repeats, a->copies.at[i]);
}

/* Only the reader knows which lines may be indented, so a marked text is read twice. */
static const Chart *read_whole(Assembler *a, const Chart *alone) {
    const Provisos provisos = provisos_of(alone);
    note_repeats(a);
    const Chart *whole = chart_read_source(montage_finish(&a->out), alone->atoms, provisos, a->diagnostics);
    if (!whole || a->style == ASSEMBLE_PLAIN)
        return whole;
    return chart_read_source(insets_indented(whole), alone->atoms, provisos,
                             &(Diagnostics){.arena = a->arena});
}

Assembly assemble(const Chart *alone, Opener opener, AssemblyStyle style, Diagnostics *diagnostics) {
    Arena *arena = alone->arena;
    Source *main = alone->source;
    Assembly assembly = {.main = main, .opener = opener, .whole = alone};
    Shell *shell = alone->includes.count && opener.open ? shell_read(main, diagnostics) : NULL;
    if (!shell)
        return assembly;
    if (slice_contains(main->text, "<!ATTLIST") || has_inset_marks(main->text))
        FOR_EACH (IncludeTag, tag, shell->includes)
            tag->obstacle = "the chart declares attributes in a DOCTYPE, or has a processing instruction "
                            "that this program keeps for itself";

    Assembler a = {.arena = arena,
                   .assembly = &assembly,
                   .style = style,
                   .diagnostics = diagnostics,
                   .out = montage_new(arena, main->path),
                   .paths = atoms_new(arena)};
    const char *place = path_beside(arena, "", opener.place);
    copy_file(
        &a,
        &(Copying){.shell = shell,
                   .inset = {.path = place, .taken = {0, (uint32_t)main->text.length}, .added = slice_of("")},
                   .number = NONE});
    if (a.has_failed || assembly.insets.count)
        assembly.whole = a.has_failed ? NULL : read_whole(&a, alone);
    return assembly;
}
