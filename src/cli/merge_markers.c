/* git hands a driver the size, and since 2.44 the labels, but only if the driver's line asks for them. It
 * never hands over the style. */
#include "cli/merge_markers.h"

#include "git/git.h"

#include <stdlib.h>

enum { LONGEST_MARKER = 1000 };

static ConflictStyle style_in(Arena *arena, WorkTree tree) {
    Slice style = {"", 0};
    git_run(arena, tree, (const char *[]){"config", "--get", "merge.conflictStyle", NULL}, &style);
    style = slice_trim(style);
    return slice_is(style, "diff3") ? STYLE_DIFF3 : slice_is(style, "zdiff3") ? STYLE_ZDIFF3 : STYLE_MERGE;
}

/* The answer reads `PATH ATTRIBUTE VALUE`. 0 if the value is no size. */
static uint32_t size_in(Arena *arena, WorkTree tree, const char *name) {
    Slice answer = {"", 0};
    if (git_run(arena, tree, (const char *[]){"check-attr", "-z", "conflict-marker-size", "--", name, NULL},
                &answer))
        return 0;
    git_next_field(&answer);
    git_next_field(&answer);
    const long size = strtol(answer.at, NULL, 10);
    return size > 0 ? (uint32_t)MIN(size, LONGEST_MARKER) : 0;
}

/* `git merge topic` tells its children that much, whatever its version. */
static void label_by_command(Markers *markers) {
    const char *const verb = "merge ";
    const char *action = getenv("GIT_REFLOG_ACTION");
    if (action && slice_starts_with(slice_of(action), slice_of(verb)) &&
        !strchr(action + strlen(verb), ' ')) {
        markers->labels[OURS] = "HEAD";
        markers->labels[THEIRS] = action + strlen(verb);
    }
}

Markers markers_for(Arena *arena, const char *path, const Options *options) {
    Markers markers = {.size = MIN(options->marker_size, LONGEST_MARKER)};
    const char *absolute = path_absolute(arena, path);
    WorkTree tree;
    if (!git_find_work_tree(arena, path_folder(absolute), &tree)) {
        markers.style = style_in(arena, tree);
        markers.size = markers.size ? markers.size : size_in(arena, tree, absolute + strlen(tree.top));
    }
    label_by_command(&markers);
    /* In the order of `git merge-file -L`. A git that lacks a placeholder leaves it as it is. */
    static const Role roles[] = {OURS, BASE, THEIRS};
    for (uint32_t i = 0; i < MIN(options->labels.count, ROLES); i++)
        if (!word_in_list(slice_of(options->labels.at[i]), "%X %S %Y"))
            markers.labels[roles[i]] = options->labels.at[i];
    return markers;
}
