/* What the departures of a run mean for each use in the host, and the edits that follow. */
#pragma once

#include "host/charts.h"

typedef struct {
    HostUse *use;
    HostRole role;
    Departure departure; /* all steps in one, and of the name that this use has */
    Slice replacement;   /* for its text; empty if the name is removed, or cannot be written there */
    /* NULL, or a chart that has the name too, and keeps it or does something else with it. */
    const HostChart *rival;
    bool is_arrival; /* the use has the departure's new name, and not its old one */
    bool is_certain; /* of the replacement */
} Upshot;

typedef VEC(Upshot) Upshots;

/* Of each use that is not yet edited, and whose name has left some chart. */
Upshots host_upshots(Arena *arena, const HostView *view);
/* As in "this call has the state 'Idle', which is now 'Ready'". */
const char *upshot_words(Arena *arena, const Upshot *upshot);

/* The file's bytes, with each use that has a replacement replaced. */
Slice host_edited(Host *host, uint32_t file);
