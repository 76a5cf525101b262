/* The inside of a simulation. All that changes as it runs lives in the pool, so a copy of that is a copy of
 * the run. Once it has halted, the steps that are under way do nothing more. */
#pragma once

#include "chart/actions.h"
#include "script/script.h"
#include "sim/library.h"

typedef struct Instance Instance;
typedef struct Event Event;
typedef struct Invocation Invocation;

/* One block, with its strings. */
struct Event {
    Event *next;
    EventFields fields;
    Instance *instance; /* in the outer queue, who gets it; among the timers, who has sent it */
    const char *target; /* of a <send> */
    const char *cause;  /* of an error */
    Micros due;
    uint32_t offset;   /* the place in that instance's chart to which a message about it points */
    bool is_for_host;  /* only the host can deliver it */
    bool is_from_host; /* by sim_send */
};

typedef struct {
    Event *first, *last;
} Queue;

struct Invocation {
    Invocation *next;
    uint32_t action;
    bool is_of_host; /* it is no chart that we could run */
    Instance *child; /* NULL for one of the host, and once the child has ended */
    char id[];
};

typedef enum { PHASE_NEW, PHASE_RUNNING, PHASE_ENDED, PHASE_CANCELLED } Phase;

typedef struct {
    bool is_active;
    bool has_data;     /* its <data> have got their values */
    bool is_to_invoke; /* it was entered in this macrostep */
    Ids remembered;    /* by a history; `at` is NULL until its parent is left */
} StateRecord;

/* One running chart, which the standard calls a session. */
struct Instance {
    Sim *sim;
    Program *program;
    Script *script; /* NULL if its code is not run */
    Instance *parent;
    Invocation *invocation; /* the parent's, of this chart */
    Invocation *invocations;
    uint32_t depth;
    char address[24]; /* as the target of a <send> */
    Phase phase;
    Ids active; /* as of the last whole step */
    StateRecord *states;
    bool *is_preset; /* by action: a <data> to which a stand-in has given a value; NULL if none can be */
    Queue internal;
    const Event *event; /* for which transitions are being selected or taken; NULL for none */
    bool has_reported_step;
    bool is_final;  /* it has entered a <final> at its top */
    uint32_t usual; /* these two are the answer for a history that has no default */
    Ids recalled;
};

/* A script of a scenario that has run before the start. */
typedef struct StandIn {
    struct StandIn *next;
    char code[];
} StandIn;

typedef struct {
    ScriptWorld scripts;
    Instance *top;
    Queue external;                 /* for all charts, so that they take turns in a fixed order */
    Queue timers;                   /* by the time at which they are due */
    uint32_t sessions, made_up_ids; /* how many there have been */
    StandIn *stand_ins;             /* in order */
} World;

struct Sim {
    Library *library;
    SimHooks hooks;
    Pool *pool;
    World *world;
    Halt halt;
    Arena arena;     /* for these texts */
    Text cause;      /* of the halt */
    uint32_t steps;  /* since time last passed */
    uint32_t rounds; /* the same, of <foreach> */
    uint64_t passed; /* the same, of events that were passed in a search of a queue */
};

/* One action while it runs. */
typedef struct {
    Instance *instance;
    uint32_t action;
    Arena *scratch;
} Acting;

/* halts.c */

static inline bool is_halted(const Sim *sim) {
    return sim->halt.kind != HALT_NONE;
}

/* Since time last passed. A few costly steps are as endless as many cheap ones. */
static inline uint64_t work_done(const Sim *sim) {
    return sim->passed + sim->world->scripts.work;
}

Venue venue_of(const Instance *instance, uint32_t offset);
/* Only the first counts. */
void halt_at(const Instance *instance, HaltKind kind, uint32_t offset, const char *format, ...)
    PRINTF_LIKE(4);
void halt_for_unrest(const Instance *instance, uint32_t offset);
/* Zeroed memory from the pool; NULL after a halt for the lack of it. */
void *take_memory(const Instance *instance, uint32_t offset, size_t size);
void observe(const Instance *instance, HappeningKind kind, uint32_t offset, Happening happening);
/* Raises the error event `name`. `send_id` may be NULL. Returns false, for the action that fails. */
bool raise_error(Instance *instance, uint32_t offset, const char *name, const char *send_id, Slice cause);
/* Halts if the result calls for that, and returns whether it did. */
bool halts_on(const Instance *instance, uint32_t offset, CodeResult result);
/* Whether the code has run. If not, error.execution is raised, or the simulation halts. */
bool has_run(Instance *instance, uint32_t offset, CodeResult result);

/* queues.c */

/* A copy of `model` and its strings; NULL after a halt. */
Event *event_new(const Instance *instance, uint32_t offset, const Event *model);
void queue_push(Queue *queue, Event *event);
/* NULL if it is empty. */
Event *queue_pop(Queue *queue);
void queue_insert_by_time(Sim *sim, Queue *queue, Event *event);
/* Frees the events of this instance; with `send_id`, only those that have it. */
void queue_drop(Queue *queue, const Instance *instance, const char *send_id);
void raise_internal(Instance *instance, uint32_t offset, EventFields fields);
/* `offset` is in the chart of `from`. */
void post_external(const Instance *from, uint32_t offset, Instance *to, EventFields fields);

/* values.c */

static inline const Action *acting_action(Acting acting) {
    return action_at(acting.instance->program->chart, acting.action);
}

static inline uint32_t acting_offset(Acting acting) {
    return acting_action(acting)->extent.start;
}

static inline Slice acting_text(Acting acting, const char *attribute) {
    return program_text(acting.instance->program, acting.action, attribute);
}

static inline Acting acting_on(Acting acting, uint32_t action) {
    return (Acting){acting.instance, action, acting.scratch};
}

typedef enum {
    GOT_VALUE,
    GOT_FAILURE, /* an error has been raised */
    GOT_NO_CODE, /* it would take code, and that is not run */
} Got;

/* Without code, only a plain string or number in an expression has a value. */
bool read_literal(Slice code, Slice *value);
/* The attribute `name`, or else the value of `NAMEexpr`. NULL if the action has neither. */
Got get_string(Acting acting, const char *name, const char **string);
/* What a <data>, <assign> or <content> gives by `expr`, `src` or its content. False after an error. */
bool get_operand(Acting acting, Operand *operand);
/* Raises the error for a Loan that has failed, and returns false. */
bool fail_to_open(Acting acting, Slice address, const char *obstacle);

typedef struct {
    const char *name, *json; /* `json` is NULL for undefined */
} Parameter;

typedef VEC(Parameter) Parameters;

/* From `namelist` and <param>. There are none if no code is run. False after an error. */
bool get_parameters(Acting acting, Parameters *parameters);
/* The data of a <send> or <donedata> as JSON, or NULL. False after an error. */
bool get_payload(Acting acting, const char **json);
/* The `id`, or else a new one that starts with `stem`, which `idlocation` then gets. NULL after an error. */
const char *get_id(Acting acting, const char *stem);

/* conditions.c */

bool condition_holds(Instance *instance, const Condition *condition);

/* actions.c */

/* Runs the actions directly in `parent`, up to the first that fails. */
bool run_inside(Instance *instance, uint32_t parent);
void run_transition(Instance *instance, uint32_t transition);
/* Runs a state's blocks of one kind, each for itself. */
void run_blocks(Instance *instance, uint32_t state, ActionKind kind);
/* Tells that the action is not run. Returns true, since those after it are. */
bool skip_action(Acting acting);

/* data.c */

/* Makes the variables, and runs the scripts at the top. An invoked chart first gets the stand-ins. */
void start_data(Instance *instance, const Parameters *passed);
void keep_stand_in(const Instance *top, Slice code);
/* For a state that is being entered. */
void bind_data(Instance *instance, uint32_t state);

/* send.c */

bool run_send(Acting acting);
bool run_cancel(Acting acting);
/* Takes over an event whose delay is over. */
void deliver(Event *event);

/* invoke.c */

void start_invocations(Instance *instance);
/* Those of a state that is being left. */
void cancel_invocations(Instance *instance, uint32_t state);
/* Runs <finalize> and forwards, before an outer event is taken. Returns whether it was forwarded. */
bool show_to_invocations(Instance *instance, const Event *event);
bool invocation_forwards(const Instance *instance, const Invocation *invocation);
/* The one whose id follows `stem` in `name`, as in `#_ID` or `done.invoke.ID`; or NULL. */
const Invocation *invocation_named(const Instance *instance, const char *stem, Slice name);

/* callbacks.c */

extern const StepCallbacks instance_callbacks;

void exit_state(Instance *instance, uint32_t state);
/* The JSON of a final state's <donedata>; or NULL. */
const char *done_data(Instance *instance, uint32_t state, Arena *scratch);

/* instance.c */

/* NULL after a halt. */
Instance *instance_new(Sim *sim, Program *program, Instance *parent, Invocation *invocation);
/* Each of these three runs until the chart rests. If it ends, an invoked instance is freed. */
void instance_start(Instance *instance, const Parameters *passed);
void instance_take(Instance *instance, const Event *event);
void instance_settle(Instance *instance);
/* Leaves all states of an invoked instance, and frees it. */
void instance_cancel(Instance *instance);
