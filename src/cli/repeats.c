/* These remarks say nothing about a place in a chart, and each has the same wording wherever it holds. */
#include "cli/repeats.h"

#define GENERAL_REMARKS                                                                                      \
    "flat-engine limit git included renamed-id renamed-event renamed-data stale-layout editor-copy"

static bool is_repeat(Repeats *repeats, const Diagnostic *remark) {
    if (!remark->name || !word_in_list(slice_of(remark->name), GENERAL_REMARKS) ||
        (remark->severity == SEVERITY_ERROR && strcmp(remark->name, "git") != 0))
        return false;
    repeats->messages = repeats->messages ? repeats->messages : atoms_new(repeats->arena);
    const uint32_t number = atom_intern(repeats->messages, slice_of(remark->message)) - 1;
    if (number < repeats->all.count)
        return ++repeats->all.at[number].count;
    PUSH(repeats->arena, repeats->all,
         (Remark){remark->name, arena_printf(repeats->arena, "%s", remark->source->path), 0});
    return false;
}

void repeats_print_new(Repeats *repeats, const Diagnostics *diagnostics) {
    FOR_EACH (const Diagnostic, diagnostic, diagnostics->items)
        if (!is_repeat(repeats, diagnostic))
            diag_print(diagnostic, stderr);
}

void repeats_print_counts(const Repeats *repeats) {
    FOR_EACH (const Remark, repeat, repeats->all)
        if (repeat->count)
            diag_say(SEVERITY_NOTE, repeat->name, "what is said of %s also holds for %u more chart%s",
                     repeat->first_path, repeat->count, plural(repeat->count));
}
