/* The index of names: where a chart uses each state, event, variable and invocation. Each kind is built from
 * the tree of actions when it is first asked for.
 *
 *     <send eventexpr="ok ? 'pass' : kind"/>     the event `pass`: sent to itself, certain
 *                                                an event without a name: sent to itself, computed
 *                                                the variables `ok` and `kind`: read, certain */
#pragma once

#include "chart/actions.h"

typedef enum { NAME_STATE, NAME_EVENT, NAME_DATA, NAME_INVOCATION, NAME_KINDS } NameKind;

typedef enum {
    USE_DECLARED,
    USE_TARGETED, /* a state by a transition, or an invocation by a <send> */
    USE_ASKED,    /* whether a state is active, or which event is being handled */
    USE_TAKEN,    /* an event, or the done event of an invocation */
    USE_RAISED,
    USE_SENT_TO_ITSELF,
    USE_SENT_OUT,
    USE_READ,
    USE_WRITTEN,
    USE_LOCAL, /* a script or a <foreach> makes a variable of this name */
} UseRole;

typedef enum {
    USE_CERTAIN,
    USE_DOUBTFUL, /* the whole name stands here, but may mean something else, or more */
    USE_FAINT,    /* the same, in a longer word, in prose or in a comment */
    USE_COMPUTED, /* code works out which name it uses, so this has none */
    USE_UNSEEN,   /* the same, in code that is not in the chart */
} Certainty;

typedef struct {
    Atom name;       /* among the index's spellings; of a descriptor, its stem */
    uint32_t offset; /* of the element that has it */
    const Value *value;
    /* The part of the value that spells the name. Of a computed use: what the name starts and ends with. */
    Slice text, ending;
    uint8_t role;        /* a UseRole */
    uint8_t certainty;   /* a Certainty */
    bool has_sure_start; /* of a computed use: `text` is more than a guess */
    bool is_handed_on;   /* `In` is not plainly called here, so any action may call it later */
    bool is_inert; /* it stands where this chart runs nothing: in a comment, a label or an inline chart */
} Use;

typedef struct Names Names;

struct Names {
    Atoms *spellings; /* in the order of their first uses */
    VEC(Use) uses;    /* in the order of the document */
    Buckets by_name;  /* under NO_ATOM, the computed and unseen ones */
    Names *inner;     /* the same for all inline charts together; NULL in that one */
};

/* Each use of one name. */
#define FOR_USES(use, names, name)                                                                           \
    for (const Use *use = names_next((names), (name), NULL); use; use = names_next((names), (name), use))

const Names *chart_names(const Chart *chart, NameKind kind);
/* The uses of states that are USE_ASKED, at less cost than all. */
const Names *chart_questions(const Chart *chart);

/* The use of the name after `use`, or with NULL its first; NULL at the end. */
const Use *names_next(const Names *names, Atom name, const Use *use);
/* The first use in this role; or NULL. */
const Use *names_first(const Names *names, Atom name, UseRole role);
/* The same, by the name's text. */
const Use *names_find(const Names *names, Slice name, UseRole role);
/* The certain use that holds this byte of the value; or NULL. */
const Use *names_certain_at(const Names *names, const Value *value, const char *byte);
/* The stem of the longest descriptor that takes the event; or NO_ATOM. */
Atom names_descriptor_for(const Names *events, Slice event);

static inline Slice use_name(const Names *names, const Use *use) {
    return atom_slice(names->spellings, use->name);
}

static inline bool use_sends(const Use *use) {
    return use->role == USE_RAISED || use->role == USE_SENT_TO_ITSELF || use->role == USE_SENT_OUT;
}

/* Exactly where the name stands in the source; see value_span. */
Span use_span(const Chart *chart, const Use *use);

/* What code takes from the event that is being handled. */
typedef enum { EVENT_DATA = 1, EVENT_NAME = 2, EVENT_INVOCATION = 4 } EventField;

/* EventFields. A name that is only compared with a string does not count, since that is a certain use. */
uint32_t value_event_fields(const Chart *chart, const Value *value);
/* Whether `name` occurs in `code`, other than as part of a longer run of letters and digits. */
bool code_mentions(Slice code, Slice name);
