/* Offsets to lines and columns. */
#include "base/source.h"

#include <assert.h>

void source_set_text(Source *source, Slice text) {
    source->text = text;
    source->line_end = memchr(text.at, '\n', text.length) ? '\n' : '\r';
    source->line_starts.count = 0;
}

static void index_lines(Source *source) {
    const Slice text = source->text;
    PUSH(source->arena, source->line_starts, utf8_mark_length(text));
    for (const char *at = text.at; (at = memchr(at, source->line_end, text.length - (size_t)(at - text.at)));)
        PUSH(source->arena, source->line_starts, (uint32_t)(++at - text.at));
}

static uint32_t line_index(Source *source, uint32_t offset) {
    if (source->line_starts.count == 0)
        index_lines(source);
    return ids_last_up_to(&source->line_starts, offset);
}

static Site site_one_step_back(const Source *source, uint32_t offset) {
    assert(source->clips.count > 0);
    const Clip *clip = &source->clips.at[FIRST_FROM(source->clips, start, offset + 1) - 1];
    return (Site){clip->from.source, clip->from.offset + (clip->is_copied ? offset - clip->start : 0)};
}

Site source_site(Source *source, uint32_t offset) {
    Site site = {source, offset};
    while (site.source->clips.count && offset != NONE)
        site = site_one_step_back(site.source, site.offset);
    return site;
}

uint32_t source_origin(const Source *source, const Source *original, uint32_t offset) {
    while (source != original && offset != NONE) {
        const Site site = site_one_step_back(source, offset);
        source = site.source;
        offset = site.offset;
    }
    return offset;
}

static Place place_in_file(Source *source, uint32_t offset) {
    const uint32_t line = line_index(source, offset);
    const uint32_t number = source->lines_before + line + 1;
    const bool goes_on = source->last_place.line == number && source->last_offset <= offset;
    Place place = goes_on ? source->last_place : (Place){number, 1};
    for (uint32_t i = goes_on ? source->last_offset : source->line_starts.at[line];
         i < offset && i < source->text.length; i++)
        place.column += ((unsigned char)source->text.at[i] & 0xC0U) != 0x80;
    source->last_offset = offset;
    source->last_place = place;
    return place;
}

Place source_place(Source *source, uint32_t offset) {
    const Site site = source_site(source, offset);
    return place_in_file(site.source, site.offset);
}

Span source_line(Source *source, uint32_t offset) {
    const uint32_t line = line_index(source, offset);
    const Ids *starts = &source->line_starts;
    Span span = {starts->at[line],
                 line + 1 < starts->count ? starts->at[line + 1] : (uint32_t)source->text.length};
    while (span.end > span.start && strchr("\r\n", source->text.at[span.end - 1]))
        span.end--;
    return span;
}

uint32_t source_line_number(Source *source, uint32_t offset) {
    const Site site = source_site(source, offset);
    return site.source->lines_before + line_index(site.source, site.offset) + 1;
}

const char *source_file_at(Source *source, uint32_t offset) {
    return source->has_several_files ? source_site(source, offset).source->path : NULL;
}

const char *source_copy_name(Source *source, uint32_t offset) {
    Text name = {.arena = source->arena};
    for (uint32_t i = source->repeats.count; i-- > 0;) {
        const Repeat *repeat = &source->repeats.at[i];
        if (offset < repeat->span.start || offset >= repeat->span.end)
            continue;
        const Place place = source_place(repeat->include.source, repeat->include.offset);
        text_printf(&name, "%s %s:%u:%u", name.length ? " by way of" : "included at",
                    repeat->include.source->path, place.line, place.column);
    }
    return name.length ? text_string(&name) : NULL;
}

const char *source_line_name(Source *source, uint32_t offset) {
    const char *file = source_file_at(source, offset);
    const char *copy = source_copy_name(source, offset);
    Text name = {.arena = source->arena};
    text_printf(&name, "%u", source_line_number(source, offset));
    if (file)
        text_printf(&name, " of %s", file);
    if (copy)
        text_printf(&name, " (%s)", copy);
    return text_string(&name);
}

Source *source_named(Arena *arena, const char *path) {
    Source *source = NEW(arena, Source, 1);
    *source = (Source){.arena = arena, .path = path};
    return source;
}
