/* What the parts of the index of names share: the files names*.c. */
#pragma once

#include "chart/names.h"
#include "chart/syntax.h"

typedef struct {
    const Chart *chart;
    Names *names;
    Arena *scratch;  /* emptied after each value, except while the questions are found */
    bool fills_in;   /* the chart has `${`, as those in Commons' EL do */
    uint32_t copied; /* how many questions the uses of states have taken over */
} Indexer;

typedef void IndexValue(Indexer *indexer, const Value *value);

/* A use in an inline chart goes to the inner index. The result is good until the next is added. */
Use *index_add(Indexer *indexer, const Value *value, Slice text, UseRole role, Certainty certainty);
/* The same, whatever the value's scope. `use` has all but its name and its offset. */
Use *index_add_to(const Indexer *indexer, Names *names, Slice name, Use use);
/* Adds an unseen use if the value names a script or an include that is not opened. */
void index_add_unseen(Indexer *indexer, const Value *value, UseRole role);
bool stands_for_unseen_code(const Chart *chart, const Value *value);

void index_states(Indexer *indexer, const Value *value);
void index_questions(Indexer *indexer);
void index_events(Indexer *indexer, const Value *value);
void index_invocations(Indexer *indexer, const Value *value);
void index_data(Indexer *indexer, const Value *value);
