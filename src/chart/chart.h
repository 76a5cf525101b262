/* A statechart as it was read, with the place of everything in its source. */
#pragma once

#include "base/atoms.h"
#include "base/diag.h"
#include "chart/meanings.h"

enum { ROOT = 0, INPUT_DEPTH_LIMIT = 1000 };
#define INPUT_SIZE_LIMIT ((size_t)256 << 20U)

/* Where behaviour has to stay the same. */
typedef enum {
    ENGINE_PORTABLE, /* on the standard, Qt and SCION */
    ENGINE_W3C,      /* on the standard alone */
    ENGINE_COMMONS,  /* as ENGINE_PORTABLE, and on Apache Commons SCXML 0.9 */
} Engine;

/* Whether another chart takes this one in. */
typedef enum {
    INCLUDED_NOWHERE,
    INCLUDED_WHOLE, /* its top level becomes part of a level of the other chart, outside any <parallel> */
    INCLUDED_OTHERWISE,
} Inclusion;

typedef enum { STATE_ROOT, STATE_PLAIN, STATE_PARALLEL, STATE_FINAL, STATE_HISTORY } StateKind;

typedef enum {
    STATE_DEEP = 1 << 0,         /* of a history */
    STATE_HAS_CHILDREN = 1 << 1, /* other than histories */
    STATE_HAS_HISTORY = 1 << 2,  /* of either kind */
    STATE_HAS_SHALLOW = 1 << 3,  /* a shallow history */
    STATE_HAS_DATA = 1 << 4,
    STATE_OPAQUE = 1 << 5,         /* part of it is in another file or an entity */
    STATE_OWN_NAMESPACES = 1 << 6, /* what is inside may not make sense outside */
    STATE_KEEP = 1 << 7,           /* holds or follows the comment `scxml-refactor: keep` */
    STATE_NAMED_LOOSELY = 1 << 8,  /* by an unknown attribute or element of another state */
    STATE_ODD_INITIAL = 1 << 9,    /* engines may disagree on what it enters by default */
    STATE_HAS_INVOKE = 1 << 10,
    STATE_NAMES_LOOSELY = 1 << 11, /* the other end of STATE_NAMED_LOOSELY */
    /* Its last <onentry>, <onexit> or <datamodel> is empty, and an earlier one is not. Commons keeps the
       last. */
    STATE_EMPTY_LAST_ENTRY = 1 << 12,
    STATE_EMPTY_LAST_EXIT = 1 << 13,
    STATE_EMPTY_LAST_DATA = 1 << 14,
    STATE_HAS_EVENTLESS = 1 << 15, /* a transition that names no event */
} StateFlag;

/* An element in the source. In `<a/>` the last three are equal. */
typedef struct {
    uint32_t start, content, close, end;
} Extent;

/* What a state does, as canonical content (see content.h). */
typedef struct {
    Atom on_entry, on_exit;
    Atom other; /* invocations, data, done data, and whatever is unknown */
} Behaviour;

/* States are numbered in document order, so a state's descendants are those up to `last`. */
typedef struct {
    Atom id;
    uint8_t kind; /* a StateKind */
    uint16_t flags;
    uint32_t depth;
    uint32_t parent, last;
    uint32_t first_transition; /* for a history: its default */
    uint32_t initial;          /* a transition, or NONE to enter the first child */
    uint32_t first_action;     /* or NONE */
    Behaviour behaviour;
    Extent extent;
} State;

typedef enum { ROLE_NORMAL, ROLE_INITIAL_ATTRIBUTE, ROLE_INITIAL_ELEMENT, ROLE_HISTORY } TransitionRole;

/* The attribute that names a transition's targets. */
typedef enum {
    SPELT_TARGET,
    SPELT_NEXT,
    SPELT_INITIAL,
    SPELT_INITIALSTATE,
    SPELT_TARGET_ELEMENT, /* <target next="..."/> */
} TargetSpelling;

typedef enum {
    TRANSITION_INTERNAL = 1 << 0,
    TRANSITION_FOREIGN = 1 << 1,     /* an unknown element that looks like a transition */
    TRANSITION_UNRESOLVED = 1 << 2,  /* names a state that is not in this file */
    TRANSITION_DECLARES_ID = 1 << 3, /* its content does, so it cannot be copied */
    TRANSITION_HAS_EVENT = 1 << 4,   /* the attribute is there, if only empty */
    TRANSITION_OF_DIALECT = 1 << 5,  /* foreign, but known to be a transition; it enters one of its targets */
} TransitionFlag;

typedef struct {
    uint32_t source, next; /* `next` is the source's next transition */
    Atom event, guard;
    Atom bindings; /* of the namespace prefixes in the guard, as canonical content */
    Atom action;   /* canonical content */
    Atom unknown;  /* attributes that we do not understand, as canonical content */
    Atom target_text;
    uint32_t first_target, target_count; /* in Chart.targets */
    uint32_t target_tag;                 /* where the tag that names the targets starts */
    uint32_t first_action;               /* or NONE */
    uint8_t role, spelling, flags;
    Extent extent;
} Transition;

typedef struct {
    uint32_t state;
    Atom content;
    uint32_t offset;
} Datamodel;

/* The kinds of canonical content: three of a state, and the actions of a transition. */
typedef enum { SINK_ENTRY, SINK_EXIT, SINK_OTHER, SINK_ACTION, SINK_COUNT } Sink;

/* An element that is no state or transition of the chart itself; see actions.h. Actions are numbered in
 * document order, so an action's descendants are those up to `last`. */
typedef struct {
    const char *element; /* its name, without a prefix */
    uint8_t kind;        /* an ActionKind */
    uint8_t sink;
    uint32_t owner; /* a state; for SINK_ACTION a transition */
    uint32_t parent, last, next;
    uint32_t scope; /* the root of the inline chart that it is part of, or NONE */
    uint32_t first_value, values_end;
    Extent extent;
} Action;

/* An attribute or a text of an action; or a guard, or whatever else a state or a transition has that is no
 * structure. */
typedef struct {
    const char *attribute; /* after its URI and a space if it has one; "" for a text */
    Slice text;
    Span place;      /* of the start tag; for a text, of that text */
    uint32_t action; /* or NONE */
    uint32_t owner, scope;
    uint8_t sink;
    uint8_t role; /* a ValueRole */
} Value;

/* Where an action, a <data> or the like stands; see parts.h. */
typedef struct {
    uint32_t owner; /* a state; for SINK_ACTION a transition */
    uint32_t offset;
    Sink sink;
} PartPlace;

/* An XInclude, or a state's `src`. */
typedef struct {
    uint32_t state;
    Atom address, selector;
    uint32_t offset; /* NONE if it stands within an action or the like, and so brings no states */
} Include;

typedef struct {
    uint32_t state;
    Extent extent;
} InitialElement;

/* A reason for an engine to refuse the chart; see load_faults.h. */
typedef struct {
    const char *kind;
    uint32_t offset;
    Engine engine;
} LoadFault;

/* The one kind that an author can choose to accept. */
#define LOAD_FAULT_OF_ID "an id is not an XML name"

typedef struct {
    uint32_t states, compounds, width, depth, transitions, crossings;
} Figures;

typedef struct {
    Arena *arena;
    Atoms *atoms; /* shared by charts that are to be compared */
    Source *source;
    VEC(State) states;
    VEC(Transition) transitions;
    Ids targets;
    Ids state_by_id; /* by atom */
    VEC(InitialElement) initial_elements;
    VEC(Datamodel) datamodels;
    VEC(Action) actions;
    VEC(Value) values;          /* in order */
    const struct Names **names; /* see names.h; each part is NULL until it is asked for */
    VEC(PartPlace) part_places; /* in order */
    VEC(Include) includes;
    VEC(LoadFault) load_faults;
    Atoms *load_fault_kinds; /* NULL if there is none */
    VEC(Span) comments;
    VEC(Span) verbatim; /* in order: text with line breaks that must not be indented anew */
    Figures figures;
    uint32_t own_comment_count; /* those that are no layout data */
    uint32_t layout_offset;     /* of the first editor layout data, or NONE */
    bool has_opaque;            /* some state is STATE_OPAQUE */
    bool has_parallel;
    bool has_variables; /* by its data model */
    bool raises_events;
    bool is_prestandard;                     /* by its namespace or its syntax */
    bool needs_commons;                      /* has syntax that only Apache Commons SCXML reads */
    Atom namespace_uri, version, data_model; /* of the root */
    const char *flat_engine;     /* it is written for this engine, which has no substates; or NULL */
    uint32_t flat_engine_offset; /* what shows that */
    Inclusion inclusion;
    bool trusts_code;      /* the author vouches that its code names a state only by its whole id */
    bool is_handed_events; /* it is an inline chart, and its parent forwards events */
    bool is_only_compared; /* no mode will run on it; see reader_is_layout */
    bool has_dotted_events, has_event_lists, has_odd_events;
} Chart;

#define FOR_CHILDREN(child, chart, parent)                                                                   \
    for (uint32_t child = (parent) + 1; child <= (chart)->states.at[parent].last;                            \
         child = (chart)->states.at[child].last + 1)

#define FOR_TRANSITIONS(t, chart, state)                                                                     \
    for (uint32_t t = (chart)->states.at[state].first_transition; t != NONE;                                 \
         t = (chart)->transitions.at[t].next)

static inline const State *state_at(const Chart *chart, uint32_t state) {
    return &chart->states.at[state];
}

static inline const Transition *transition_at(const Chart *chart, uint32_t transition) {
    return &chart->transitions.at[transition];
}

static inline const uint32_t *targets_of(const Chart *chart, const Transition *transition) {
    return transition->target_count ? &chart->targets.at[transition->first_target] : NULL;
}

static inline bool is_inside(const Chart *chart, uint32_t state, uint32_t ancestor) {
    return state > ancestor && state <= chart->states.at[ancestor].last;
}

static inline bool is_at_or_inside(const Chart *chart, uint32_t state, uint32_t ancestor) {
    return state >= ancestor && state <= chart->states.at[ancestor].last;
}

static inline bool is_atomic(const State *state) {
    return !(state->flags & STATE_HAS_CHILDREN) && state->kind != STATE_HISTORY;
}

/* Its children form a level. */
static inline bool is_compound(const State *state) {
    return state->flags & STATE_HAS_CHILDREN && state->kind != STATE_PARALLEL;
}

static inline bool has_behaviour(const State *state) {
    return state->behaviour.on_entry || state->behaviour.on_exit || state->behaviour.other;
}

/* Qt and SCION then enter the history by default, and other engines the first real state. */
static inline bool starts_with_history(const Chart *chart, uint32_t state) {
    const State *owner = state_at(chart, state);
    return is_compound(owner) && owner->initial == NONE && state_at(chart, state + 1)->kind == STATE_HISTORY;
}

/* Whether an event that it matches may still not take it. */
static inline bool is_conditional(const Transition *transition) {
    return transition->guard || transition->unknown;
}

/* Whether it is a <transition> of a state, rather than a default, a foreign element or a stray in the root.
 */
static inline bool is_counted(const Transition *transition) {
    return transition->role == ROLE_NORMAL && transition->source != ROOT &&
           !(transition->flags & TRANSITION_FOREIGN);
}

/* The figures count those, and the transitions of a dialect. */
static inline bool is_in_figures(const Transition *transition) {
    return is_counted(transition) ||
           (transition->role == ROLE_NORMAL && transition->flags & TRANSITION_OF_DIALECT);
}

static inline uint32_t chart_find_state(const Chart *chart, Atom id) {
    return id < chart->state_by_id.count ? chart->state_by_id.at[id] : NONE;
}

/* What `asked` means for this chart: its syntax may call for Commons. */
static inline Engine chart_engine(const Chart *chart, Engine asked) {
    return asked == ENGINE_PORTABLE && chart->needs_commons ? ENGINE_COMMONS : asked;
}

/* The id, or a description for a state without one. */
const char *state_name(const Chart *chart, uint32_t state);

/* "; did you mean 'idle'?" for an id that no state has; empty if none is near. */
const char *nearest_id_hint(const Chart *chart, Slice id);
/* As in "coin [paid] -> open". */
const char *transition_phrase(Arena *arena, const Chart *chart, const Transition *transition);
/* The innermost state whose element holds this offset; the root for NONE. */
uint32_t chart_state_around(const Chart *chart, uint32_t offset);

/* Where the first thing stands that makes the chart opaque; the root if that is its being included. */
uint32_t chart_first_unopened(const Chart *chart);

/* The first child that is no history, or NONE. */
uint32_t first_substate(const Chart *chart, uint32_t state);

uint32_t count_substates(const Chart *chart, uint32_t state);

/* The lowest state that is or holds both. */
uint32_t common_ancestor(const Chart *chart, uint32_t a, uint32_t b);

/* The standard's transition domain, taking a history as it stands; NONE without targets. */
uint32_t transition_domain(const Chart *chart, const Transition *transition);

/* By state: the innermost region that is or holds it, or NONE. */
uint32_t *chart_regions(Arena *arena, const Chart *chart);
/* As in "the standard, Qt and SCION". */
const char *engine_description(Engine engine);
const char *spelling_name(TargetSpelling spelling);

/* For the reader; others use `chart->figures`. */
Figures chart_measure(const Chart *chart);
