/* A chart that runs as the standard says, with its data, its queues, the charts that it invokes and a
 * simulated clock. The same calls always give the same run.
 *
 *     Library *library = library_new(arena, chart, opener, RUN_ECMASCRIPT, diagnostics);
 *     Sim *sim = sim_new(library, hooks);
 *     sim_start(sim) && sim_send(sim, slice_of("coin"), no_data) && sim_wait(sim, 1000000) */
#pragma once

#include "base/duration.h"
#include "includes/assembly.h"
#include "step/step.h"

enum {
    SIM_MEMORY_MIB = 64,
    SIM_STEPS_AT_ONCE = 100000,   /* while no time passes */
    SIM_STEPS_IN_WAIT = 2000000,  /* in one sim_wait */
    SIM_WORK_IN_WAIT = 100000000, /* see SCRIPT_MOST_WORK */
    SIM_DEEPEST_INVOCATION = 64,
};

/* A chart with the files that it opens while it runs. Each is read once, for any number of simulations. */
typedef struct Library Library;

/* Which charts have their code run. */
typedef enum {
    RUN_NO_CODE,
    RUN_ECMASCRIPT,   /* those that say datamodel="ecmascript" */
    RUN_ALSO_UNNAMED, /* also those that name no data model, as SCION does */
} CodePolicy;

bool chart_is_ecmascript(const Chart *chart);

/* `diagnostics` get a warning for each file that cannot be opened. */
Library *library_new(Arena *arena, const Chart *chart, Opener opener, CodePolicy policy,
                     Diagnostics *diagnostics);
const Chart *library_chart(const Library *library);
/* Whether the code of that chart is run. An invoked chart may differ. */
bool library_runs_code(const Library *library);
/* NULL if the chart has this guard, or invokes charts that may. Otherwise a hint, which may be empty. */
const char *library_lacks_guard(const Library *library, Arena *arena, Slice guard);

/* A place in the chart, or in one that it invokes. */
typedef struct {
    const Chart *chart;
    uint32_t offset;
    const char *invocation; /* its id; NULL in the chart at the top */
} Venue;

typedef enum {
    HAPPENED_EVENT,      /* `name` has been taken from a queue, and nothing takes it */
    HAPPENED_TRANSITION, /* `index` is taken, for the event `name` if there is one */
    HAPPENED_ENTRY,      /* the state `index` is entered */
    HAPPENED_LOG,        /* `name` is the label */
    HAPPENED_ERROR,      /* `name` is the error event, and `text` the cause */
    HAPPENED_UNHEARD,    /* the same, once it is clear that no transition takes it */
    HAPPENED_SENT, /* `name` can be seen from outside. `text` has its data. `index` is 1 if the chart gets it
                      too */
    HAPPENED_SKIP, /* the action `text` is not run */
    HAPPENED_INVOKE, /* `name` is the id, and `text` says what is invoked */
    HAPPENED_REST,   /* the chart at the top waits for an outer event, though one may be queued */
    HAPPENED_END,
} HappeningKind;

/* Its texts last only for the call. */
typedef struct {
    HappeningKind kind;
    Venue venue;
    uint32_t index;
    Slice name, text;
} Happening;

/* A guard, or the `cond` of an <if>, that the active states alone do not decide. */
typedef struct {
    Slice guard; /* as text_add_guard gives it; it lasts as long as the library */
    Venue venue;
    const char *cause; /* why it cannot be run; NULL when it has not been tried */
} Doubt;

/* Each may be NULL. */
typedef struct {
    void *context;
    void (*observe)(void *context, const Happening *happening);
    /* Comes before the guard is run. TRUTH_EITHER lets it run. */
    Truth (*assume)(void *context, const Doubt *doubt);
    /* Comes if it cannot be run. TRUTH_EITHER halts the simulation. */
    Truth (*ask)(void *context, const Doubt *doubt);
} SimHooks;

typedef struct Sim Sim;

Sim *sim_new(Library *library, SimHooks hooks);
void sim_free(Sim *sim);

/* Each of these runs until the chart rests. False if the simulation has halted; then it takes no further call
 * but sim_restore. `data` is JSON, or empty. After the chart's end they do nothing. */
bool sim_start(Sim *sim);
bool sim_send(Sim *sim, Slice event, Slice data);
bool sim_wait(Sim *sim, Micros duration);

typedef enum {
    HALT_NONE,
    HALT_DOUBT,
    HALT_LIMIT,
    HALT_NEW_SYNTAX,
    HALT_UNDEFINED, /* by the standard, the chart cannot take this step */
} HaltKind;

typedef struct {
    HaltKind kind;
    Venue venue;
    const char *message;
    Slice guard; /* of HALT_DOUBT */
} Halt;

const Halt *sim_halt(const Sim *sim);
/* The name of a message about it. */
const char *halt_name(HaltKind kind);

/* The result of code that a scenario brings. `text` is the value if that is to be shown, or else the cause.
 * It lasts until the next call. */
typedef struct {
    bool is_done, truth;
    Slice text;
} Evaluation;

/* Only if library_runs_code. Both may come before the start, and may halt the simulation. */
Evaluation sim_run_code(Sim *sim, Slice statements);
Evaluation sim_evaluate(Sim *sim, Slice expression, bool is_to_show);

/* Of the chart at the top, in order and with the root. Once it has ended, the states in which it did. Valid
 * until the simulation goes on. */
Ids sim_active(const Sim *sim);
bool sim_has_ended(const Sim *sim);
Micros sim_now(const Sim *sim);
/* See script_variables. Empty if no code is run. */
Slice sim_variables(Sim *sim);
/* About how many instructions of code the last call has run; for sim_wait, since its last timer came. */
uint32_t sim_code_work(const Sim *sim);

/* An event that is sent with a delay, and has not come yet. */
typedef struct {
    const char *event;
    Micros left;
} Timer;

typedef VEC(Timer) Timers;

/* Of all charts, in the order in which they will come. */
Timers sim_timers(Arena *arena, const Sim *sim);

/* An event for which an active state has a transition. */
typedef struct {
    const char *event;   /* for `door.*` it is `door`; for `*`, a name that nothing else takes */
    uint32_t transition; /* NONE for one of an invoked chart, to which the event would be forwarded */
} Opening;

typedef VEC(Opening) Openings;

/* One for each descriptor, in the order of the document. Guards are not looked at. */
Openings sim_openings(Arena *arena, const Sim *sim);

/* All that the simulation is now. A copy is good only for the simulation that made it. Start with
 * `Text copy = {.arena = arena}`; it can be saved to again and again. */
void sim_save(const Sim *sim, Text *copy);
void sim_restore(Sim *sim, const Text *copy);
/* Returns the former ones. A copy has no hooks in it. */
SimHooks sim_swap_hooks(Sim *sim, SimHooks hooks);

/* Adds bytes that are equal if the active states, the histories, the invocations and the timers are, in all
 * charts. The data counts too, as far as sim_variables shows it. */
void sim_add_key(Sim *sim, Text *key);
