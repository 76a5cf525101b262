/* The opener is the only way from a running chart to a file. */
#include "sim/library.h"

#include "base/file.h"
#include "base/guess.h"
#include "base/montage.h"
#include "chart/actions.h"
#include "chart/encoding.h"
#include "chart/events.h"
#include "chart/tag.h"
#include "chart/tokens.h"
#include "project/included.h"

/* Code can make up addresses and charts without end. */
enum { MOST_VOLUMES = 1000 };

static void warn_of_dialect(const Library *library, const Chart *chart) {
    FOR_EACH (const Transition, transition, chart->transitions) {
        if (transition->role == ROLE_NORMAL && !is_counted(transition)) {
            diag_warning(library->diagnostics, "skipped", chart->source, transition->extent.start,
                         "the standard has no such transition%s, so neither it nor its like is ever taken",
                         transition->source == ROOT ? " directly in <scxml>" : "");
            return;
        }
    }
}

static void warn_of_sources(const Library *library, const Chart *chart) {
    FOR_EACH (const Include, include, chart->includes)
        if (include->offset == state_at(chart, include->state)->extent.start)
            diag_warning(library->diagnostics, "skipped", chart->source, include->offset,
                         "'%s' is not opened, since the standard has no src on a state",
                         atom_string(chart->atoms, include->address));
}

/* The lexer gives up at a `//` comment that has a line break of an attribute in it. */
static bool comment_hides_code(Slice code) {
    Tokens tokens = {.language = LANGUAGE_ECMASCRIPT, .rest = code};
    for (Token token; (token = tokens_next(&tokens)).kind != TOKEN_END;)
        if (token.kind == TOKEN_UNCLEAR && slice_starts_with(token.text, slice_of("//")))
            return slice_find(slice_trim(token.text), (Slice){(char[]){FOLDED_BREAK}, 1}) != NULL;
    return false;
}

static void warn_of_comments(const Library *library, const Chart *chart) {
    FOR_EACH (const Value, value, chart->values)
        if (value_is_code(value) && value->scope == NONE && comment_hides_code(value->text))
            diag_warning(
                library->diagnostics, "skipped", chart->source, value->place.start,
                "XML joins the lines of an attribute, so the // comment in '%s' hides the rest of it",
                value->attribute);
}

static Program *admit(const Library *library, const Chart *chart, CodePolicy policy) {
    warn_of_dialect(library, chart);
    warn_of_sources(library, chart);
    Program *program = program_new(library->arena, chart, policy);
    if (program->runs_code)
        warn_of_comments(library, chart);
    return program;
}

Library *library_new(Arena *arena, const Chart *chart, Opener opener, CodePolicy policy,
                     Diagnostics *diagnostics) {
    Library *library = NEW(arena, Library, 1);
    *library = (Library){arena, opener, policy, diagnostics, .keys = atoms_new(arena)};
    PUSH(arena, library->volumes, NULL); /* for NO_ATOM */
    library->top = admit(library, chart, policy);
    return library;
}

const Chart *library_chart(const Library *library) {
    return library->top->chart;
}

bool library_runs_code(const Library *library) {
    return library->top->runs_code;
}

static bool is_or_nears(const Condition *condition, Guess *guess) {
    if (condition->text.length)
        guess_consider(guess, condition->text.at);
    return condition->text.length && slice_equal(condition->text, guess->wrong);
}

const char *library_lacks_guard(const Library *library, Arena *arena, Slice guard) {
    const Program *top = library->top;
    Guess guess = {.wrong = guard};
    for (uint32_t t = 0; t < top->chart->transitions.count; t++)
        if (is_or_nears(&top->of_transition[t], &guess))
            return NULL;
    for (uint32_t a = 0; a < top->chart->actions.count; a++)
        if (action_at(top->chart, a)->kind == ACTION_INVOKE || is_or_nears(&top->of_action[a], &guess))
            return NULL;
    return guess_hint(arena, &guess, "'", "'");
}

/* NULL if the library is full. */
static Volume *volume_for(Library *library, Slice key, bool *is_new) {
    *is_new = !atom_find(library->keys, key);
    if (*is_new && library->volumes.count > MOST_VOLUMES)
        return NULL;
    if (*is_new)
        PUSH(library->arena, library->volumes, NEW(library->arena, Volume, 1));
    return library->volumes.at[atom_intern(library->keys, key)];
}

static const char *const too_many = "a run opens no more than 1,000 files and charts";

static Site site_of(const Program *holder, uint32_t action) {
    return (Site){holder->chart->source, action_at(holder->chart, action)->extent.start};
}

/* `http://host/a` and `qrc:/a`, but not `file:a`. */
static bool has_other_scheme(const char *address) {
    const size_t length = strcspn(address, ":/#");
    return address[length] == ':' && !slice_is((Slice){address, length}, "file");
}

static Opened open_file(const Library *library, const char *address, const char *path) {
    if (has_other_scheme(address))
        return (Opened){.obstacle = "it is no file of the chart's project"};
    if (!library->opener.open)
        return (Opened){.obstacle = "--no-includes forbids it"};
    return library->opener.open(library->opener.context, library->arena, path);
}

static Volume *volume_at(Library *library, Site site, Slice written) {
    Arena scratch = {0};
    const char *address = arena_printf(&scratch, "%.*s", SHOW(slice_trim(written)));
    const char *holder = source_site(site.source, site.offset).source->path;
    const char *path = path_beside(&scratch, holder, path_of_address(&scratch, address));
    bool is_new = false;
    Volume *volume = volume_for(library, slice_of(arena_printf(&scratch, "file %s", path)), &is_new);
    if (volume && is_new) {
        volume->path = arena_printf(library->arena, "%s", path);
        volume->file = open_file(library, address, volume->path);
        if (volume->file.obstacle)
            diag_warning(library->diagnostics, "skipped", site.source, site.offset,
                         "'%s' is not opened, since %s", address, volume->file.obstacle);
    }
    arena_free(&scratch);
    return volume;
}

Loan library_text(Library *library, const Program *holder, uint32_t action, Slice address) {
    Volume *volume = volume_at(library, site_of(holder, action), address);
    if (!volume || volume->file.obstacle)
        return (Loan){.obstacle = volume ? volume->file.obstacle : too_many,
                      .is_missing = volume && volume->file.is_missing};
    if (!volume->text.at) {
        Source *source = source_named(library->arena, volume->path);
        source->bytes = volume->file.bytes;
        volume->text = source_decode(source, &(Diagnostics){.arena = library->arena})
                           ? slice_from(source->text, utf8_mark_length(source->text))
                           : source->bytes;
    }
    return (Loan){.text = volume->text};
}

/* The faults of an invoked chart stop only that invocation. */
static void settle(const Library *library, Volume *volume, const Chart *chart, const Diagnostics *faults,
                   CodePolicy policy) {
    FOR_EACH (const Diagnostic, fault, faults->items) {
        if (fault->severity != SEVERITY_ERROR)
            continue;
        volume->fault = volume->fault ? volume->fault : fault->message;
        diag_warning(library->diagnostics, fault->name, fault->source, fault->offset,
                     "%s; so this chart is not invoked", fault->message);
    }
    if (chart && !volume->fault)
        volume->program = admit(library, chart, policy);
}

static Loan lend_chart(const Volume *volume) {
    if (!volume)
        return (Loan){.obstacle = too_many};
    return (Loan){.program = volume->program,
                  .obstacle = volume->file.obstacle ? volume->file.obstacle : volume->fault};
}

Loan library_chart_at(Library *library, const Program *holder, uint32_t action, Slice address) {
    Volume *volume = volume_at(library, site_of(holder, action), address);
    if (!volume || volume->file.obstacle || volume->program || volume->fault)
        return lend_chart(volume);
    Diagnostics faults = {.arena = library->arena};
    const Chart *chart = chart_read(library->arena, chart_atoms_new(library->arena), volume->path,
                                    volume->file.bytes, &faults);
    if (chart && chart->includes.count) {
        Opener opener = library->opener;
        opener.place = volume->path;
        Diagnostics of_whole = {.arena = library->arena};
        const Assembly assembly = assemble(chart, opener, ASSEMBLE_PLAIN, &of_whole);
        included_note_left(&assembly, false, library->diagnostics);
        faults = assembly.whole == chart ? faults : of_whole;
        chart = assembly.whole;
    }
    settle(library, volume, chart, &faults, library->policy);
    return lend_chart(volume);
}

/* A chart within a chart has the language of the outer, unless it names its own. */
static void read_inner_chart(const Library *library, const Program *holder, Volume *volume,
                             Montage *montage) {
    Source *source = montage_finish(montage);
    source->has_several_files = holder->chart->source->has_several_files;
    Diagnostics faults = {.arena = library->arena};
    const Chart *chart = chart_read_source(source, chart_atoms_new(library->arena), (Provisos){0}, &faults);
    settle(library, volume, chart, &faults, holder->runs_code ? RUN_ALSO_UNNAMED : library->policy);
}

/* The inline chart may use the prefixes that the outer root declares. */
static void copy_namespaces(Montage *montage, const Chart *outer, Span inner_tag) {
    Source *source = outer->source;
    const Extent root = state_at(outer, ROOT)->extent;
    TagAttribute declared;
    TagAttribute own;
    for (Span rest = {tag_name(source->text, root.start).end, root.content};
         tag_next_attribute(source->text, &rest, &declared);) {
        const char *name = arena_printf(outer->arena, "%.*s", SHOW(source_slice(source, declared.name)));
        if (strncmp(name, "xmlns", strlen("xmlns")) == 0 &&
            !tag_find_attribute(source->text, inner_tag, name, &own))
            montage_copy(montage, source, (Span){declared.name.start - 1, declared.value.end + 1});
    }
}

Loan library_inline_chart(Library *library, const Program *holder, uint32_t action) {
    Volume *volume = &holder->inlined[action];
    if (volume->program || volume->fault)
        return lend_chart(volume);
    Source *outer = holder->chart->source;
    const Extent extent = action_at(holder->chart, action)->extent;
    const uint32_t name_end = tag_name(outer->text, extent.start).end;
    Montage montage = montage_new(library->arena, outer->path);
    montage_copy(&montage, outer, (Span){extent.start, name_end});
    copy_namespaces(&montage, holder->chart, (Span){extent.start, extent.content});
    montage_copy(&montage, outer, (Span){name_end, extent.end});
    read_inner_chart(library, holder, volume, &montage);
    return lend_chart(volume);
}

Loan library_chart_of_text(Library *library, const Program *holder, uint32_t action, Slice xml) {
    if (!slice_starts_with(slice_trim(xml), slice_of("<")))
        return (Loan){.obstacle = "its content is no XML"};
    bool is_new = false;
    Volume *volume = volume_for(library, xml, &is_new);
    if (volume && is_new) {
        Montage montage = montage_new(library->arena, holder->chart->source->path);
        montage_add(&montage, slice_trim(xml), site_of(holder, action));
        read_inner_chart(library, holder, volume, &montage);
    }
    return lend_chart(volume);
}
