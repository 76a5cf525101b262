/* Only inputs are ever opened. An address is resolved just to learn whether it names one of them. */
#include "cli/family.h"

#include "base/file.h"
#include "chart/encoding.h"
#include "chart/events.h"
#include "chart/read.h"
#include "cli/claims.h"

#include <ctype.h>
#include <stdlib.h>

typedef struct {
    uint32_t includer, included;
    bool is_whole; /* see INCLUDED_WHOLE */
} IncludeLink;

typedef struct {
    Arena *arena;
    const char *const *paths;
    uint32_t count;
    VEC(IncludeLink) links;
    const struct stat *files; /* see Inputs */
} Finder;

/* `file:dir/a%20b.scxml#id` becomes `dir/a b.scxml`. */
static const char *path_of_address(Arena *arena, const char *address) {
    Text path = {.arena = arena};
    address += strncmp(address, "file:", strlen("file:")) == 0 ? strlen("file:") : 0;
    for (; *address && *address != '#'; address++) {
        const bool is_escape =
            address[0] == '%' && isxdigit((unsigned char)address[1]) && isxdigit((unsigned char)address[2]);
        text_char(&path,
                  (char)(is_escape ? strtol((char[]){address[1], address[2], 0}, NULL, 16) : *address));
        address += is_escape ? 2 : 0;
    }
    return text_string(&path);
}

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

/* An address that leads nowhere from here may on the engine's search path, so then the file's name is enough.
 */
static void link_include(Finder *finder, uint32_t includer, const Chart *chart, const Include *include) {
    const char *relative = path_of_address(chart->arena, atom_string(chart->atoms, include->address));
    const Slice folder = relative[0] == '/' ? slice_of("") : path_folder(finder->paths[includer]);
    const char *path = arena_printf(chart->arena, "%.*s%s", SHOW(folder), relative);
    struct stat file;
    const bool exists = stat(path, &file) == 0 && S_ISREG(file.st_mode);
    for (uint32_t i = 0; i < finder->count; i++) {
        const char *other = finder->paths[i];
        if (exists ? file.st_ino == finder->files[i].st_ino && file.st_dev == finder->files[i].st_dev
                   : strcmp(path + path_folder(path).length, other + path_folder(other).length) == 0)
            PUSH(finder->arena, finder->links, (IncludeLink){includer, i, takes_top_level(chart, include)});
    }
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

static bool read_bytes(Arena *arena, const Finder *finder, uint32_t input, Slice *bytes) {
    return S_ISREG(finder->files[input].st_mode) &&
           file_read(arena, finder->paths[input], INPUT_SIZE_LIMIT, bytes) == 0;
}

/* NULL if the input includes nothing. Its faults are left for its own job to report. */
static const Chart *read_includer(Arena *arena, const Finder *finder, uint32_t input) {
    Slice bytes;
    if (!read_bytes(arena, finder, input, &bytes) || !may_include(bytes))
        return NULL;
    Diagnostics ignored = {.arena = arena};
    return chart_read(arena, chart_atoms_new(arena), finder->paths[input], bytes, &ignored);
}

static void add_member_text(Text *text, const Finder *finder, uint32_t input) {
    Arena scratch = {0};
    Source *source = source_named(&scratch, finder->paths[input]);
    Diagnostics ignored = {.arena = &scratch};
    if (read_bytes(&scratch, finder, input, &source->bytes) && source_decode(source, &ignored))
        text_add(text, source->text);
    arena_free(&scratch);
}

static void find_links(Finder *finder) {
    for (uint32_t i = 0; i < finder->count; i++) {
        Arena scratch = {0};
        const Chart *chart = read_includer(&scratch, finder, i);
        for (uint32_t n = 0; chart && n < chart->includes.count; n++)
            link_include(finder, i, chart, &chart->includes.at[n]);
        arena_free(&scratch);
    }
}

/* What holds for an includer holds for all that it includes. */
static void spread_inclusions(const Finder *finder, const Family *family) {
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        FOR_EACH (const IncludeLink, link, finder->links) {
            const Inclusion inclusion =
                MAX(link->is_whole ? INCLUDED_WHOLE : INCLUDED_OTHERWISE, family->inclusions[link->includer]);
            has_changed |= inclusion > family->inclusions[link->included];
            family->inclusions[link->included] = MAX(family->inclusions[link->included], inclusion);
            family->is_member[link->includer] = family->is_member[link->included] = true;
        }
    }
}

Family family_find(Arena *arena, const Inputs *inputs) {
    const uint32_t count = inputs->paths.count;
    Family family = {NEW(arena, Inclusion, count), NEW(arena, bool, count), {.arena = arena}};
    Finder finder = {.arena = arena, .paths = inputs->paths.at, .count = count, .files = inputs->files.at};
    if (count > 1)
        find_links(&finder);
    spread_inclusions(&finder, &family);

    for (uint32_t i = 0; i < count; i++)
        if (family.is_member[i])
            add_member_text(&family.text, &finder, i);
    return family;
}
