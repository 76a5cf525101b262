/* The ECMAScript data model of one running chart. The code gets the language's own objects, In(), a console
 * and the standard's variables, and nothing else: no file, network, process, real clock or real chance. */
#pragma once

#include "base/duration.h"
#include "base/pool.h"

/* False in a build that was made without the engine. Nothing else here may be called then. */
bool script_is_built_in(void);

/* Work is counted in instructions. This much takes about a second. */
enum { SCRIPT_MOST_WORK = 50000000 };

/* What the scripts of one simulation share. It lives in `pool`, and so does all that they make. Start with
 * the pool alone. */
typedef struct {
    Pool *pool;
    Micros now;      /* Date.now() is a fixed day plus this */
    uint64_t random; /* the state of Math.random() */
    uint32_t work;   /* grows while code runs, up to the limit. The caller sets it back to 0 */
} ScriptWorld;

typedef struct {
    const char *name, *session_id; /* for _name and _sessionid; `name` may be NULL */
    bool (*is_active)(void *context, Slice id);
    void (*log)(void *context, Slice text); /* for console.log() and its like; may be NULL */
    void *context;
} ScriptSetup;

typedef struct Script Script;

/* NULL if the pool is full. */
Script *script_new(ScriptWorld *world, ScriptSetup setup);
void script_free(Script *script);

typedef enum {
    CODE_DONE,
    CODE_THREW,
    CODE_LACKS_NAME, /* it threw, since it uses a name that nothing defines */
    /* After these the script is good only to be freed. Code cannot catch them. */
    CODE_TOO_NEW, /* it has syntax that came after ECMAScript 5 */
    CODE_TOO_LONG,
    CODE_TOO_DEEP,
    CODE_TOO_LARGE,
} CodeOutcome;

typedef struct {
    CodeOutcome outcome;
    bool truth;
    /* UTF-8: the value, or else the cause. It lasts until the next call. For the JSON of what has none, as
     * undefined, `at` is NULL. */
    Slice text;
    uint32_t line; /* of a failure, counted from 1 in the code that was passed; 0 if unknown */
} CodeResult;

typedef enum {
    FORM_TRUTH,
    FORM_STRING,
    FORM_JSON,
    FORM_SHOWN, /* for a log: a string as it is, and anything else like JSON; never a failure of its own */
} ValueForm;

/* Runs statements in the global scope. */
CodeResult script_run(Script *script, Slice code);
CodeResult script_evaluate(Script *script, Slice expression, ValueForm form);

typedef enum {
    OPERAND_UNDEFINED,
    OPERAND_EXPRESSION,
    OPERAND_JSON,
    OPERAND_STRING,
} OperandKind;

typedef struct {
    OperandKind kind;
    Slice text;
} Operand;

/* For <data>: makes a global variable, whatever characters its name has. If the value fails, the variable is
 * there all the same. */
CodeResult script_define(Script *script, Slice name, Operand value);
/* For <assign>: the location has to exist, and cannot be one of the standard's variables. */
CodeResult script_assign(Script *script, Slice location, Operand value);

/* The fields of _event. A string that is NULL is undefined. `data` is JSON. */
typedef struct {
    const char *name, *type, *send_id, *origin, *origin_type, *invoke_id, *data;
} EventFields;

CodeResult script_set_event(Script *script, const EventFields *event);

/* For <foreach>, which may nest. It goes through a shallow copy. `index` may be empty. Each call of next sets
 * the variables and is true, until the array ends. A begin that was done needs its end. */
CodeResult script_loop_begin(Script *script, Slice array, Slice item, Slice index);
CodeResult script_loop_next(Script *script, Slice item, Slice index);
void script_loop_end(Script *script);

/* A JSON object with each global variable that the chart has made, less functions. Each value is a string
 * for a reader: much like JSON, but cut short if it is long. None of the chart's getters is called. */
CodeResult script_variables(Script *script);
