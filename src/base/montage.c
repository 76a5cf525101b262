/* Each stretch of the text gets a clip. */
#include "base/montage.h"

Montage montage_new(Arena *arena, const char *path) {
    return (Montage){source_named(arena, path), {.arena = arena}};
}

static void add_clip(Montage *montage, Slice text, Site from, bool is_copied) {
    if (text.length)
        PUSH(montage->source->arena, montage->source->clips,
             (Clip){(uint32_t)montage->text.length, from, is_copied});
    text_add(&montage->text, text);
}

void montage_copy(Montage *montage, Source *from, Span span) {
    add_clip(montage, source_slice(from, span), (Site){from, span.start}, true);
}

void montage_add(Montage *montage, Slice text, Site site) {
    add_clip(montage, text, site, false);
}

Source *montage_finish(Montage *montage) {
    text_string(&montage->text);
    montage->source->bytes = text_slice(&montage->text);
    source_set_text(montage->source, montage->source->bytes);
    montage->source->has_several_files = montage->source->clips.count > 0;
    return montage->source;
}

uint32_t montage_find(const Source *montage, const char *path, uint32_t offset) {
    for (uint32_t i = 0; i < montage->clips.count; i++) {
        const Clip *clip = &montage->clips.at[i];
        const uint32_t end = i + 1 < montage->clips.count ? clip[1].start : (uint32_t)montage->text.length;
        if (clip->is_copied && offset - clip->from.offset < end - clip->start &&
            strcmp(clip->from.source->path, path) == 0)
            return clip->start + offset - clip->from.offset;
    }
    return montage->clips.count ? 0 : offset;
}
