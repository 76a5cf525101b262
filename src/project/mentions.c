/* Any XML file counts, since a part that is no chart can include another part. */
#include "project/mentions.h"

#include "chart/encoding.h"
#include "includes/shell.h"

typedef struct {
    const char *holder; /* as it is listed */
    const char *named;  /* by path_real; it need not be a file of the project */
} Mention;

struct Mentions {
    VEC(Mention) all;
};

static void add_mentions_in(const Project *project, const char *holder, Mentions *mentions) {
    Arena scratch = {0};
    Diagnostics ignored = {.arena = &scratch};
    Source *source = source_named(&scratch, holder);
    const bool is_read = file_read_regular(&scratch, holder, INPUT_SIZE_LIMIT, &source->bytes) &&
                         source->bytes.length && source_decode(source, &ignored);
    const Shell *shell = is_read ? shell_read(source, &ignored) : NULL;
    for (uint32_t i = 0; shell && i < shell->addresses.count; i++) {
        const char *path = path_beside(&scratch, holder, path_of_address(&scratch, shell->addresses.at[i]));
        PUSH(project->arena, mentions->all, (Mention){holder, path_real(project->arena, path)});
    }
    arena_free(&scratch);
}

Paths mentions_of(Arena *arena, Project *project, const char *path) {
    if (!project->mentions) {
        Mentions *mentions = NEW(project->arena, Mentions, 1);
        FOR_EACH (const char *const, holder, project->listed)
            add_mentions_in(project, *holder, mentions);
        project->mentions = mentions;
    }
    const char *real = path_real(arena, path);
    Paths holders = {0};
    FOR_EACH (const Mention, mention, project->mentions->all)
        if (strcmp(mention->named, real) == 0)
            PUSH(arena, holders, mention->holder);
    return holders;
}
