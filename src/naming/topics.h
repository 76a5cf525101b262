/* What the members of a new group have in common, in words. Each function gives nothing if it has no good
 * answer. */
#pragma once

#include "draft/outline.h"
#include "naming/words.h"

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
typedef struct {
    Words forms;    /* as the chart spells it, best first */
    bool is_of_all; /* every member has it */
} IdTopic;

/* Words of the ids that set them apart from their neighbours. */
IdTopic topic_of_ids(const Topics *topics, uint32_t group);
/* The same, but only words that every member has in a row, and that fewer of their neighbours have. */
Slice topic_of_all_ids(const Topics *topics, uint32_t group);
