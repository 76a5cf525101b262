/* Collecting diagnostics, and printing them with a caret under the place. */
#include "base/diag.h"

#include "base/record.h"

#include <assert.h>
#include <stdlib.h>
#include <unistd.h>

enum { EXCERPT_BEFORE = 80, EXCERPT_AFTER = 100 };

void diag_add(Diagnostics *list, Severity severity, const char *name, Source *source, uint32_t offset,
              const char *format, ...) {
    Text message = {.arena = list->arena};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&message, format, arguments);
    va_end(arguments);
    const char *copy = source ? source_copy_name(source, offset) : NULL;
    if (copy)
        text_printf(&message, COPY_OPENER "%s", copy);
    PUSH(list->arena, list->items, (Diagnostic){severity, name, source, offset, text_string(&message), {0}});
}

bool diag_has_errors(const Diagnostics *list) {
    FOR_EACH (const Diagnostic, diagnostic, list->items)
        if (diagnostic->severity == SEVERITY_ERROR)
            return true;
    return false;
}

const char *severity_name(Severity severity) {
    static const char *const names[] = {"note", "warning", "error"};
    return names[severity];
}

static bool takes_colour(FILE *stream) {
    const char *refusal = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return !(refusal && *refusal) && !(terminal && strcmp(terminal, "dumb") == 0) && isatty(fileno(stream));
}

/* The system is asked once for each of the two streams. */
static bool wants_colour(FILE *stream) {
    static struct { bool is_known, wants; } answers[2];
    assert(stream == stdout || stream == stderr);
    const size_t which = stream == stderr;
    if (!answers[which].is_known)
        answers[which].wants = takes_colour(stream);
    answers[which].is_known = true;
    return answers[which].wants;
}

static uint32_t character_start(const Source *source, uint32_t offset) {
    while (offset > 0 && ((unsigned char)source->text.at[offset] & 0xC0U) == 0x80)
        offset--;
    return offset;
}

static void add_code(Text *out, Slice code) {
    for (const char *tab; (tab = memchr(code.at, '\t', code.length));) {
        text_add_printable(out, (Slice){code.at, (size_t)(tab - code.at)});
        text_put(out, "  ");
        code = slice_from(code, (size_t)(tab - code.at) + 1);
    }
    text_add_printable(out, code);
}

/* A whole chart may stand on one line, so only the part around the place is shown. */
static Span excerpt_of(const Source *source, Span line, uint32_t offset) {
    offset = MAX(MIN(offset, line.end), line.start);
    Span shown = line;
    if (offset - line.start > EXCERPT_BEFORE)
        shown.start = character_start(source, offset - EXCERPT_BEFORE);
    if (line.end - offset > EXCERPT_AFTER)
        shown.end = character_start(source, offset + EXCERPT_AFTER);
    return shown;
}

static void add_excerpt(Text *out, Source *source, uint32_t offset, const char *caret) {
    const Span line = source_line(source, offset);
    const Span shown = excerpt_of(source, line, offset);
    offset = MAX(MIN(offset, line.end), line.start);
    text_printf(out, "%5u | ", source_line_number(source, offset));
    const size_t margin = out->length;
    text_put(out, shown.start > line.start ? "..." : "");
    add_code(out, source_slice(source, (Span){shown.start, offset}));
    uint32_t columns = 0;
    for (Slice before = slice_from(text_slice(out), margin); before.length;)
        columns += character_columns(utf8_next(&before));
    add_code(out, source_slice(source, (Span){offset, MAX(shown.end, offset)}));
    text_printf(out, "%s\n      | %*s%s\n", shown.end < line.end ? "..." : "", (int)columns, "", caret);
}

/* Both streams often go to one pipe, where a message must not land in the middle of a buffered line. */
static void print_in_order(Text *text, FILE *stream) {
    if (stream != stdout)
        fflush(stdout);
    fputs(text_string(text), stream);
}

/* `--trust-code` and `--engine=w3c` of "give --trust-code, or (--engine=w3c)". The command that a refusal
 * starts with is no advice. */
static void add_options_named(Text *record, const char *message) {
    json_raw(record, "options", "[");
    for (const char *at = message; (at = strstr(at, "--")); at += 2) {
        const size_t length = strspn(at, "abcdefghijklmnopqrstuvwxyz0123456789-=");
        if (at > message && strchr(" (", at[-1]) && length > 2 && at[2] != '-')
            json_string(record, NULL, arena_printf(record->arena, "%.*s", (int)length, at));
    }
    text_char(record, ']');
}

/* Here the source may be NULL. */
static void print_record(const Diagnostic *diagnostic) {
    Arena scratch = {0};
    Text record = record_begin(&scratch, "message");
    json_string(&record, "severity", severity_name(diagnostic->severity));
    json_string_if_any(&record, "name", diagnostic->name);
    const Site site = diagnostic->source ? source_site(diagnostic->source, diagnostic->offset) : (Site){0};
    if (site.source)
        json_string(&record, "file", site.source->path);
    if (site.source && diagnostic->offset != NONE) {
        const Place place = source_place(diagnostic->source, diagnostic->offset);
        const Span shown = excerpt_of(site.source, source_line(site.source, site.offset), site.offset);
        json_number(&record, "line", place.line);
        json_number(&record, "column", place.column);
        json_string(&record, "excerpt",
                    arena_printf(&scratch, "%.*s", SHOW(slice_trim(source_slice(site.source, shown)))));
    }
    json_string(&record, "text", diagnostic->message);
    add_options_named(&record, diagnostic->message);
    record_end(&record);
    arena_free(&scratch);
}

void diag_print(const Diagnostic *diagnostic, FILE *stream) {
    if (stream == stderr && records_are_on()) {
        print_record(diagnostic);
        return;
    }
    static const char *const colours[] = {"\033[1;36m", "\033[1;35m", "\033[1;31m"};
    const bool colour = wants_colour(stream);
    Arena scratch = {0};
    Text out = {.arena = &scratch};
    text_put(&out, colour ? "\033[1m" : "");
    const Site site = source_site(diagnostic->source, diagnostic->offset);
    text_add_printable(&out, slice_of(site.source->path));
    if (diagnostic->offset != NONE) {
        const Place place = source_place(diagnostic->source, diagnostic->offset);
        text_printf(&out, ":%u:%u", place.line, place.column);
    }
    text_printf(&out, ": %s%s:%s ", colour ? colours[diagnostic->severity] : "",
                severity_name(diagnostic->severity), colour ? "\033[0m" : "");
    text_add_printable(&out, slice_of(diagnostic->message));
    if (diagnostic->name)
        text_printf(&out, " [%s]", diagnostic->name);
    text_char(&out, '\n');
    if (diagnostic->offset != NONE)
        add_excerpt(&out, site.source, site.offset, colour ? "\033[1;32m^\033[0m" : "^");
    print_in_order(&out, stream);
    arena_free(&scratch);
}

void diag_print_all(const Diagnostics *list, FILE *stream) {
    FOR_EACH (const Diagnostic, diagnostic, list->items)
        diag_print(diagnostic, stream);
}

void print_line(FILE *stream, const char *format, ...) {
    Arena scratch = {0};
    Text raw = {.arena = &scratch};
    Text out = {.arena = &scratch};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&raw, format, arguments);
    va_end(arguments);
    text_add_printable(&out, text_slice(&raw));
    text_char(&out, '\n');
    print_in_order(&out, stream);
    arena_free(&scratch);
}

void diag_say(Severity severity, const char *name, const char *format, ...) {
    Arena scratch = {0};
    Text message = {.arena = &scratch};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&message, format, arguments);
    va_end(arguments);
    const char *text = text_string(&message);
    if (records_are_on())
        print_record(&(Diagnostic){.severity = severity, .name = name, .message = text});
    else
        print_line(stderr, "scxml-refactor: %s: %s%s", severity_name(severity), text,
                   name ? arena_printf(&scratch, " [%s]", name) : "");
    arena_free(&scratch);
}

void diag_forgive(const Diagnostics *list, const char *name) {
    FOR_EACH (Diagnostic, diagnostic, list->items)
        if (diagnostic->severity == SEVERITY_ERROR && strcmp(diagnostic->name, name) == 0)
            diagnostic->severity = SEVERITY_WARNING;
}
