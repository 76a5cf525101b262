/* What the members of a new group have in common, in words. Each function gives nothing if it has no good
 * answer. */
#pragma once

#include "refactor/outline.h"
#include "refactor/words.h"

typedef struct {
    Arena *arena;
    const Outline *outline;
    Atoms *stems;
    struct IdWords {
        Words words;
        Ids stems;
    } * ids; /* by state; filled on first use */
} Topics;

Topics topics_new(Arena *arena, const Outline *outline);

/* The comment that heads just these states. */
Slice topic_of_heading(const Topics *topics, uint32_t group);
/* Words of the ids that set them apart from their neighbours, as the chart spells them. */
Slice topic_of_ids(const Topics *topics, uint32_t group);
/* An event that leads into the group and nowhere else. */
Slice topic_of_entry(const Topics *topics, uint32_t group);
/* An event that the group handles for all, and whether that ends it. Unless `is_any_good`, no other handles
 * it. */
Slice topic_of_exit(const Topics *topics, uint32_t group, bool is_any_good, bool *has_target);
/* What the event that ends the group undoes: "connected" until `disconnect`. Failing that, "active" for the
 * greater part of a level, if that ends as one. */
const char *topic_of_ending(const Topics *topics, uint32_t group);
/* If the group's children follow one another from its entrance, the one by which it is left; else NONE. */
uint32_t last_of_sequence(const Topics *topics, uint32_t group);
