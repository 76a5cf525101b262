/* Every difference between two versions of a chart. docs/changes.md says what is listed. */
#pragma once

#include "lint/lint.h"
#include "verify/verify.h"

typedef enum { CHANGE_ADDED, CHANGE_REMOVED, CHANGE_CHANGED, CHANGE_RENAMED, CHANGE_REGROUPED } ChangeKind;

/* Where something stands in one version. Each field may be NONE. */
typedef struct {
    uint32_t state, transition, offset;
} Spot;

#define NOWHERE ((Spot){NONE, NONE, NONE})

typedef struct {
    ChangeKind kind;
    const char *what; /* "state", "transition", "onentry" and so on */
    Spot older, newer;
    bool affects_behaviour;
    const char *text;
} Change;

/* One that the change brings, in the new chart; or one that it removes, in the old. */
typedef struct {
    const Diagnostic *finding;
    bool is_new;
} ChangedFinding;

typedef struct {
    Arena *arena;
    const Chart *older, *newer;   /* NULL for a version that does not exist */
    const char *name;             /* of the chart, for headings */
    VEC(Change) items;            /* those that affect behaviour first; each kind in the order of the text */
    uint32_t *successor;          /* by old state: the same state in the new chart, or NONE */
    VEC(ChangedFinding) findings; /* new ones first, and of those the unreachable states */
    VEC(Diagnostic) host_uses;    /* of names that are gone; a warning for a call, and else a note */
    Proof proof;
    Renames renames; /* those that the old chart could not tell */
    Engine engine;
    bool lacks_includes; /* some were not opened, and so not compared */
} Changes;

/* The charts share their atoms. One of them may be NULL. */
Changes changes_between(Arena *arena, const Chart *older, const Chart *newer, Engine engine);
/* The same, given what the author says was renamed. Events and variables that only seem renamed are one entry
 * each, but count as a change of behaviour, since the host would see it. */
Changes changes_for_review(Arena *arena, const Chart *older, const Chart *newer, Claim claim);

/* Only the `successor` of Changes. */
uint32_t *changes_successors(Arena *arena, const Chart *older, const Chart *newer);

void changes_add_findings(Changes *changes, LintOptions options);
/* Leaves those of `findings` that the old version did not have. */
void findings_drop_old(const Chart *older, const Diagnostics *old_findings, const Chart *newer,
                       Diagnostics *findings);
const char *finding_heading(const ChangedFinding *changed);

/* Notes that the file had another path. */
void changes_add_move(Changes *changes, const char *old_path);

/* The id of the state that holds the change; NULL for the root. */
const char *change_state(const Changes *changes, const Change *change);

const char *change_heading(const Changes *changes, const Change *change);
/* `+`, `-` or `~`. */
char change_sign(const Change *change);

/* 0 if it has no place in that chart. */
uint32_t spot_line(const Chart *chart, Spot spot);

/* One or two sentences, and then perhaps the events that show a difference. */
const char *changes_verdict(const Changes *changes);

void changes_as_text(const Changes *changes, Text *out);
void changes_as_json(const Changes *changes, Text *out);
void changes_as_markdown(const Changes *changes, Text *out);
