/* Only the charts of the project are opened here. An address is resolved just to learn whether it names one
 * of them. */
#include "project/kinship.h"

#include "base/file.h"
#include "chart/encoding.h"
#include "chart/events.h"
#include "chart/read.h"

typedef struct {
    Atom includer, included;
    bool is_whole; /* see INCLUDED_WHOLE */
} IncludeLink;

typedef struct {
    Arena *arena;
    const Project *project;
    VEC(IncludeLink) links;
} Finder;

/* Any other selector might pick other states once they are nested, or put them on another level. */
static bool takes_top_level(const Chart *chart, const Include *include) {
    const Slice selector = atom_slice(chart->atoms, include->selector);
    if (strchr(atom_string(chart->atoms, include->address), '#') ||
        (selector.length && !word_in_list(selector, "xpointer(/*/*) xpointer(/*/node())")))
        return false;
    for (uint32_t s = include->state; s != NONE; s = state_at(chart, s)->parent)
        if (state_at(chart, s)->kind == STATE_PARALLEL)
            return false;
    return true;
}

static void link_include(Finder *finder, Atom includer, const Chart *chart, const Include *include) {
    const Project *project = finder->project;
    const char *address = atom_string(chart->atoms, include->address);
    const char *path = project_follow(chart->arena, project, atom_string(project->files, includer), address);
    const Atom named = path ? project_file(project, path) : 0;
    const Ids namesakes = path ? (Ids){0} : project_namesakes(chart->arena, project, address);
    const bool is_whole = takes_top_level(chart, include);
    if (named)
        PUSH(finder->arena, finder->links, (IncludeLink){includer, named, is_whole});
    FOR_EACH (const Atom, file, namesakes)
        if (*file != includer)
            PUSH(finder->arena, finder->links, (IncludeLink){includer, *file, is_whole});
}

/* Whether a name that starts with `word` stands in a tag, other than in one that is known to include no
 * states. The bytes end with their only NUL. */
static bool has_in_tag(Slice bytes, const char *word) {
    for (const char *at = bytes.at; (at = strstr(at, word)); at++) {
        if (at > bytes.at && is_word_byte(at[-1]))
            continue;
        const char *tag = slice_find_last((Slice){bytes.at, (size_t)(at - bytes.at)}, '<');
        if (tag && !word_in_list((Slice){tag + 1, strcspn(tag + 1, " \t\r\n>")}, "script data invoke"))
            return true;
    }
    return false;
}

/* Most charts include nothing, and need not be parsed twice. A NUL is the mark of UTF-16. */
static bool may_include(Slice bytes) {
    return memchr(bytes.at, 0, bytes.length) || (has_in_tag(bytes, "href") && strstr(bytes.at, "include")) ||
           has_in_tag(bytes, "src");
}

/* A chart's faults are left for its own job to report. */
static void find_links(Finder *finder, Atom file) {
    Arena scratch = {0};
    Diagnostics ignored = {.arena = &scratch};
    Slice bytes;
    const Chart *chart = project_read(&scratch, finder->project, file, &bytes) && may_include(bytes)
                             ? chart_read(&scratch, chart_atoms_new(&scratch), "", bytes, &ignored)
                             : NULL;
    for (uint32_t i = 0; chart && i < chart->includes.count; i++)
        link_include(finder, file, chart, &chart->includes.at[i]);
    arena_free(&scratch);
}

static Source *text_of(const Finder *finder, Atom file) {
    Arena *arena = finder->arena;
    Source *source = source_named(
        arena, path_from(arena, path_absolute(arena, "."), atom_string(finder->project->files, file)));
    Diagnostics ignored = {.arena = arena};
    if (!project_read(arena, finder->project, file, &source->bytes) || !source_decode(source, &ignored))
        source_set_text(source, slice_of(""));
    return source;
}

/* What holds for an includer holds for all that it includes. */
static void spread_inclusions(const Finder *finder, Kinship *by_file) {
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        FOR_EACH (const IncludeLink, link, finder->links) {
            Inclusion *own = &by_file[link->included].inclusion;
            const Inclusion given =
                MAX(link->is_whole ? INCLUDED_WHOLE : INCLUDED_OTHERWISE, by_file[link->includer].inclusion);
            has_changed |= given > *own;
            *own = MAX(*own, given);
        }
    }
}

static void gather_texts(const Finder *finder, Kinship *by_file) {
    const uint32_t count = atoms_count(finder->project->files);
    uint32_t *leader = ids_identity(finder->arena, count);
    Texts *families = NEW(finder->arena, Texts, count);
    FOR_EACH (const IncludeLink, link, finder->links)
        leader[ids_find(leader, link->includer)] = ids_find(leader, link->included);
    FOR_EACH (const IncludeLink, link, finder->links) {
        Texts *family = &families[ids_find(leader, link->includer)];
        const Atom ends[] = {link->includer, link->included};
        for (size_t i = 0; i < COUNT_OF(ends); i++) {
            if (by_file[ends[i]].family)
                continue;
            by_file[ends[i]].family = family;
            by_file[ends[i]].member = family->count;
            PUSH(finder->arena, *family, text_of(finder, ends[i]));
        }
    }
}

const Kinship *kinships_find(const Project *project) {
    Arena *arena = project->arena;
    Finder finder = {.arena = arena, .project = project};
    const uint32_t count = atoms_count(project->files);
    for (Atom file = 1; count > 2 && file < count; file++)
        find_links(&finder, file);
    Kinship *by_file = NEW(arena, Kinship, count);
    spread_inclusions(&finder, by_file);
    gather_texts(&finder, by_file);
    Kinship *by_chart = NEW(arena, Kinship, project->charts.count);
    for (uint32_t i = 0; i < project->charts.count; i++)
        by_chart[i] = by_file[project->charts.at[i]];
    return by_chart;
}

static bool is_opened(const Assembly *assembly, Slice text) {
    FOR_EACH (const Inset, inset, assembly->insets)
        if (slice_equal(inset->file->text, text))
            return true;
    return false;
}

Texts kinship_others(Arena *arena, const Kinship *kinship, const Assembly *assembly) {
    Texts others = {0};
    for (uint32_t i = 0; kinship->family && i < kinship->family->count; i++)
        if (i != kinship->member && !is_opened(assembly, kinship->family->at[i]->text))
            PUSH(arena, others, kinship->family->at[i]);
    return others;
}

Slice kinship_other_text(Arena *arena, const Kinship *kinship, const Assembly *assembly) {
    const Texts others = kinship_others(arena, kinship, assembly);
    Text text = {.arena = arena};
    FOR_EACH (Source *const, other, others)
        text_printf(&text, "%.*s\n", SHOW((*other)->text));
    return text_slice(&text);
}

void kinship_note_result(Arena *lasting, const Kinship *kinship, Slice text) {
    if (kinship->family)
        source_set_text(kinship->family->at[kinship->member],
                        slice_of(arena_printf(lasting, "%.*s", SHOW(text))));
}
