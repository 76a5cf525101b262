/* The events that carry a state's id, and what a rename does to them. */
#pragma once

#include "verify/renamer.h"

/* Whether the engine makes up the id of one of its invocations, from the state's. */
bool has_unnamed_invocation(const Chart *chart, uint32_t state);

typedef struct {
    uint32_t state;
    Slice id; /* part of the event */
} IdInEvent;

#define NO_ID_IN_EVENT ((IdInEvent){NONE, {"", 0}})

/* The renamed state whose own event or descriptor this is. */
IdInEvent find_id_in_event(const Renamer *r, Slice event);
/* Whether such an event follows the rename where it is used so. */
bool use_follows_state(const Chart *chart, const Use *event);
/* Whether the transition matches an event that the engine raises with a renamed state's id in it. */
bool takes_event_of_state(const Renamer *r, const Transition *transition);
bool states_have_events(const Renamer *r);

/* A transition that takes some event in just one of the two charts. */
Telltale find_changed_match(const Renamer *r, const Chart *after);
