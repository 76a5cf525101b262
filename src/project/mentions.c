/* Any XML file counts, since a part that is no chart can include another part. */
#include "project/mentions.h"

#include "chart/encoding.h"
#include "includes/shell.h"

struct Mentions {
    Atoms *named;       /* by path_real; they need not be files of the project */
    VEC(Paths) holders; /* by those, as they are listed */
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
        const Atom named = atom_intern(mentions->named, slice_of(path_real(&scratch, path)));
        while (mentions->holders.count <= named)
            PUSH(project->arena, mentions->holders, (Paths){0});
        PUSH(project->arena, mentions->holders.at[named], holder);
    }
    arena_free(&scratch);
}

Paths mentions_of(Arena *arena, Project *project, const char *path) {
    if (!project->mentions) {
        Mentions *mentions = NEW(project->arena, Mentions, 1);
        mentions->named = atoms_new(project->arena);
        FOR_EACH (const char *const, holder, project->listed)
            add_mentions_in(project, *holder, mentions);
        project->mentions = mentions;
    }
    const Atom named = atom_find(project->mentions->named, slice_of(path_real(arena, path)));
    return named ? project->mentions->holders.at[named] : (Paths){0};
}
