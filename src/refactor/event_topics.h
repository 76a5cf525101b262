/* What the events that enter and leave a new group say about it. Each function gives nothing if it has no
 * good answer. */
#pragma once

#include "refactor/outline.h"

/* The state that its events speak of: "connected" until `disconnect`, "live sync" after `startLiveSync`,
 * "loading" after `module.load`. */
Slice topic_of_events(Arena *arena, const Outline *outline, uint32_t group);
/* An event that leads into the group and nowhere else. */
Slice topic_of_entry(Arena *arena, const Outline *outline, uint32_t group);
/* An event that the group handles for all, and whether that ends it. Unless `is_any_good`, no other handles
 * it. */
Slice topic_of_exit(Arena *arena, const Outline *outline, uint32_t group, bool is_any_good, bool *has_target);
