/* The events that a chart or its engine makes. A host could send them too, but a scenario in which it does so
 * says little about the chart. */
#pragma once

#include "sim/sim.h"

typedef struct {
    Arena *arena;
    Atoms *names;          /* with `a.b` also `a`, since that descriptor takes it */
    VEC(Slice) beginnings; /* of computed names */
    VEC(const Chart *) children;
    Atoms *invocations;
} OwnEvents;

OwnEvents own_events_new(Arena *arena, const Chart *chart);
/* For an event that the simulation has shown the chart to make. Its name may have been computed. */
void own_events_add(OwnEvents *own, Slice event);
/* For a place in an invoked chart that runs. What is invoked and does not run is played by the host. */
void own_events_add_child(OwnEvents *own, Venue venue);
/* Such as `error.send` and `done.state.a`. */
bool event_is_of_engine(Slice event);
/* Whether a descriptor of this name would take one of them. */
bool own_events_have(const OwnEvents *own, Slice event);
