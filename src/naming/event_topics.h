/* What the events that enter and leave a new group say about it. Each function gives nothing if it has no
 * good answer. */
#pragma once

#include "draft/outline.h"

typedef struct {
    Arena *arena;
    const Outline *outline;
    Buckets by_target; /* moves */
    uint32_t *uses;    /* by event: how many moves have it */
} EventTopics;

EventTopics event_topics_new(Arena *arena, const Outline *outline);

/* The state that its events speak of: "connected" until `disconnect`, "live sync" after `startLiveSync`,
 * "loading" after `module.load`. */
Slice topic_of_events(const EventTopics *topics, uint32_t group);
/* An event that leads into the group and nowhere else. */
Slice topic_of_entry(const EventTopics *topics, uint32_t group);
/* An event that the group handles for all, and whether that ends it. */
Slice topic_of_exit(const EventTopics *topics, uint32_t group, bool *has_target);
/* What an event that ends the group proves of every member: "cancellable" for `cancel`. That `disconnect`
 * ends it does not prove that `dialling` is "connected". */
Slice topic_of_ending(const EventTopics *topics, uint32_t group);
