/* A file's text as UTF-8, with what it takes to turn edited text back into the file's own form. */
#pragma once

#include "base/text.h"

/* Byte offsets into a Source's text. */
typedef struct {
    uint32_t start, end;
} Span;

typedef struct {
    uint32_t line, column; /* both from 1; columns count characters */
} Place;

typedef struct Source Source;

/* A place in a file. */
typedef struct {
    Source *source;
    uint32_t offset;
} Site;

/* Where the text from `start` on comes from, in a source that is put together from others. */
typedef struct {
    uint32_t start;
    Site from;
    bool is_copied; /* otherwise it is made up, and all of it counts as standing at `from` */
} Clip;

/* One of the copies of a file that a source has more than once. */
typedef struct {
    Span span;
    Site include;
} Repeat;

struct Source {
    Arena *arena;
    const char *path;      /* as shown in messages */
    Slice bytes;           /* the file as it is stored */
    Slice text;            /* UTF-8, with the byte order mark if the file has one */
    const char *encoding;  /* iconv's name; NULL when the bytes are the text */
    char line_end;         /* '\n', or '\r' in a file without line feeds */
    uint32_t lines_before; /* of a text that is only a part of its stream */
    Ids line_starts;       /* filled on first use */
    /* The last place that was asked for. On one long line, the next is counted on from it. */
    uint32_t last_offset;
    Place last_place;
    VEC(Clip) clips; /* empty for a file */
    bool has_several_files;
    VEC(Repeat) repeats; /* the inner after the outer */
};

/* One without text, for a message about a file as a whole. */
Source *source_named(Arena *arena, const char *path);
void source_set_text(Source *source, Slice text);

/* The file that has this text, and the place in it. NONE stays NONE, in the source itself. */
Site source_site(Source *source, uint32_t offset);
/* The place in `original`, from which `source` was made in any number of steps. NONE stays NONE. */
uint32_t source_origin(const Source *source, const Source *original, uint32_t offset);
/* These two count in that file. */
Place source_place(Source *source, uint32_t offset);
uint32_t source_line_number(Source *source, uint32_t offset);
/* The name of that file; NULL unless the source is put together from several. */
const char *source_file_at(Source *source, uint32_t offset);
/* Which copy has this place, as in "included at main.scxml:2:15"; NULL if its file is there only once. */
const char *source_copy_name(Source *source, uint32_t offset);
/* To follow the word "line": "12", or where there are several files "12 of part.xml". */
const char *source_line_name(Source *source, uint32_t offset);

/* The line that holds `offset`, without its line break. */
Span source_line(Source *source, uint32_t offset);

static inline Slice source_slice(const Source *source, Span span) {
    return (Slice){source->text.at + span.start, span.end - span.start};
}
