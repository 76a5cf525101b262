/* Each folder is looked at once in a run. */
#include "project/configs.h"

#include "chart/encoding.h"

#include <errno.h>

enum { CONFIG_SIZE_LIMIT = 1 << 20 };

static const Config *load(const Configs *configs, Slice folder) {
    Arena *arena = configs->arena;
    Source *source = source_named(arena, arena_printf(arena, "%.*s" CONFIG_NAME, SHOW(folder)));
    const int error = file_read(arena, source->path, CONFIG_SIZE_LIMIT, &source->bytes);
    if (error == ENOENT || error == ENOTDIR || error == EISDIR)
        return NULL;
    Config *config = NEW(arena, Config, 1);
    config->folder = arena_printf(arena, "%.*s", SHOW(folder));
    config->faults.arena = arena;
    if (error)
        diag_error(&config->faults, "config", source, NONE, "cannot read: %s", strerror(error));
    else if (source_decode(source, &config->faults))
        configs->parse(config, source);
    return config;
}

/* `folder` is absolute, and ends with a slash. */
static const Config *nearest_from(Configs *configs, Slice folder) {
    const uint32_t first_new = configs->by_folder.count;
    const Config *config = NULL;
    while (folder.length && !config) {
        const Atom known = atom_intern(configs->folders, folder);
        if (known < first_new) {
            config = configs->by_folder.at[known];
            break;
        }
        config = load(configs, folder);
        folder = path_above(folder);
    }
    while (configs->by_folder.count < atoms_count(configs->folders))
        PUSH(configs->arena, configs->by_folder, config);
    return config;
}

const Config *config_for(Configs *configs, const char *path) {
    if (!configs->parse)
        return NULL;
    if (!configs->folders) {
        configs->folders = atoms_new(configs->arena);
        PUSH(configs->arena, configs->by_folder, NULL);
    }
    return nearest_from(configs, path_folder(path_absolute(configs->arena, path)));
}
