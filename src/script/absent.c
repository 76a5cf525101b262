/* Stands in for the rest of this folder where Duktape's source is missing. No script can be made then. */
#include "script/script.h"

#include <stdlib.h>

#ifdef __GNUC__
#pragma GCC diagnostic ignored "-Wunused-parameter"
#endif

bool script_is_built_in(void) {
    return false;
}

/* clang-format off */
/* NOLINTBEGIN(misc-unused-parameters) */
Script *script_new(ScriptWorld *world, ScriptSetup setup) { abort(); }
void script_free(Script *script) {}
CodeResult script_run(Script *script, Slice code) { abort(); }
CodeResult script_evaluate(Script *script, Slice expression, ValueForm form) { abort(); }
CodeResult script_define(Script *script, Slice name, Operand value) { abort(); }
CodeResult script_assign(Script *script, Slice location, Operand value) { abort(); }
CodeResult script_set_event(Script *script, const EventFields *event) { abort(); }
CodeResult script_loop_begin(Script *script, Slice array, Slice item, Slice index) { abort(); }
CodeResult script_loop_next(Script *script, Slice item, Slice index) { abort(); }
void script_loop_end(Script *script) { abort(); }
CodeResult script_variables(Script *script) { abort(); }
/* NOLINTEND(misc-unused-parameters) */
