/* What renaming.c and renaming_code.c share. */
#pragma once

#include "scenario/renaming.h"

typedef struct {
    Arena *arena;
    const ScenarioRenaming *renaming;
    Source *source;
    Atom *new_ids; /* by state of the renamed chart; NO_ATOM where it stays */
    Patch patch;
    Diagnostics *diagnostics;
} Reviser;

#define REVISER_TELL(r, severity, offset, ...)                                                               \
    diag_add((r)->diagnostics, (severity), "scenario-use", (r)->source, (offset), __VA_ARGS__)

/* What a name that `chart` has will be; empty if it is removed. */
Slice reviser_name_after(const Reviser *r, const Chart *chart, NameKind kind, Slice name);
/* Puts `newer` in the span, or says why it does not. */
void reviser_replace(Reviser *r, Span span, NameKind kind, Slice older, Slice newer);
/* The same with what a name of the played chart will be. */
void reviser_follow(Reviser *r, Span span, NameKind kind, Slice name);
/* Notes a string that is a name which leaves. */
void reviser_doubt_string(const Reviser *r, uint32_t offset, Slice string);

void revise_guard(Reviser *r, const Cue *assumption);
void revise_code(Reviser *r, const Cue *cue);
