#include "draw/layout_memory.h"

#include <assert.h>

static void add_lines(Text *key, const Lines *lines) {
    text_printf(key, "%u\n", lines->count);
    FOR_EACH (const Line, line, *lines)
        text_printf(key, "%s\n", line->text);
}

/* All that the layout looks at. */
static Slice key_of(const Scene *scene, Direction direction) {
    Text key = {.arena = scene->arena};
    text_printf(&key, "%u %u %d %.0f %.0f %u\n", direction, scene->effort, scene->may_give_up, scene->bound.x,
                scene->bound.y, scene->boxes.count);
    FOR_EACH (const Box, box, scene->boxes) {
        text_printf(&key, "%u %u %s\t%s\n", box->kind, box->parent, box->title ? box->title : "",
                    box->note ? box->note : "");
        add_lines(&key, &box->lines);
    }
    FOR_EACH (const Arrow, arrow, scene->arrows) {
        text_printf(&key, "%u %u %u %u %u ", arrow->kind, arrow->marks, arrow->source, arrow->target,
                    arrow->shaft);
        add_lines(&key, &arrow->lines);
    }
    return text_slice(&key);
}

static void copy_geometry(const Scene *scene, const Scene *known) {
    assert(scene->boxes.count == known->boxes.count && scene->arrows.count == known->arrows.count);
    for (uint32_t i = 0; i < scene->boxes.count; i++) {
        box_at(scene, i)->rect = box_at(known, i)->rect;
        box_at(scene, i)->header = box_at(known, i)->header;
    }
    for (uint32_t i = 0; i < scene->arrows.count; i++) {
        scene->arrows.at[i].label = known->arrows.at[i].label;
        scene->arrows.at[i].side = known->arrows.at[i].side;
        scene->arrows.at[i].corners = known->arrows.at[i].corners;
    }
}

static void no_progress(uint32_t done, uint32_t total) {
    assert(done <= total);
}

const char *layout_remembered(LayoutMemory *memory, Scene *scene, Direction direction) {
    const Slice key = key_of(scene, direction);
    const Atom known = atom_find(memory->keys, key);
    if (known) {
        copy_geometry(scene, &memory->scenes.at[known - 1]);
        return NULL;
    }
    const char *fault = layout_scene(scene, NULL, direction, no_progress);
    if (!fault) {
        atom_intern(memory->keys, key);
        PUSH(scene->arena, memory->scenes, *scene);
    }
    return fault;
}
