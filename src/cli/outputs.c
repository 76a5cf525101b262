/* Staging first, then committing; and taking back what was committed, if the rest cannot be. */
#include "cli/outputs.h"

#include "base/file.h"
#include "cli/results.h"

#include <assert.h>
#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

const char *output_name(Arena *arena, const char *pattern, const char *input) {
    const char *name = input + path_folder(input).length;
    const char *dot = strrchr(name, '.');
    const Slice stem = dot && dot != name ? (Slice){input, (size_t)(dot - input)} : slice_of(input);
    Text text = {.arena = arena};
    for (; *pattern; pattern++) {
        if (*pattern == '%' && pattern[1] != '%')
            text_add(&text, stem);
        else
            text_char(&text, *(*pattern == '%' ? pattern++ : pattern));
    }
    return text_string(&text);
}

Output output_for(Arena *arena, const char *pattern, const char *input, Slice bytes, bool is_chart) {
    const char *path = output_name(arena, pattern, input);
    return (Output){.path = path,
                    .bytes = bytes,
                    .is_chart = is_chart,
                    .is_derived = strcmp(path, output_name(arena, pattern, "")) != 0};
}

static void report(Diagnostics *diagnostics, const Output *output, const char *cause) {
    Source *source =
        source_named(diagnostics->arena, strcmp(output->path, "-") == 0 ? "<stdout>" : output->path);
    diag_error(diagnostics, "io", source, NONE, "cannot write: %s", cause);
}

/* NULL, or what the output would destroy. */
/* `earlier` has the job's outputs before this one, and `prints` says whether any goes to standard output. */
static const char *clash_of(Arena *arena, const Ledger *earlier, bool prints, const Output *output,
                            const char *input, const Ledger *ledger) {
    if (path_is_standard_stream(output->path))
        return NULL;
    if (ledger_find(earlier, output->path).use == USE_OUTPUT)
        return "two outputs have this name";
    if (paths_are_one_file(arena, output->path, input))
        return output->is_chart ? NULL : "the diagram would replace the chart";

    struct stat link;
    if (output->is_derived && !output->is_chart && lstat(output->path, &link) == 0 && S_ISLNK(link.st_mode))
        return "it is a symbolic link, which is followed only if you give its name in full";
    const LedgerEntry entry = ledger_find(ledger, output->path);
    if (entry.use == USE_INPUT)
        return arena_printf(arena, "it would replace the input '%s'", entry.path);
    if (entry.use == USE_OUTPUT && !output->is_amended)
        return arena_printf(arena, "it would replace '%s', which this run has just written", entry.path);
    return entry.use == USE_STANDARD_OUTPUT && prints ? "standard output is redirected to the same file"
                                                      : NULL;
}

static bool all_may_be_written(Arena *arena, const Outputs *outputs, const char *input, const Ledger *ledger,
                               Diagnostics *diagnostics) {
    Ledger earlier = ledger_new(arena);
    bool prints = false;
    FOR_EACH (const Output, output, *outputs)
        prints |= path_is_standard_output(output->path);
    FOR_EACH (const Output, output, *outputs) {
        const char *clash = clash_of(arena, &earlier, prints, output, input, ledger);
        if (!path_is_standard_output(output->path))
            ledger_add(&earlier, output->path, USE_OUTPUT);
        if (clash) {
            report(diagnostics, output, clash);
            return false;
        }
    }
    return true;
}

static bool succeeded(int error, const Output *output, Diagnostics *diagnostics) {
    if (error)
        report(diagnostics, output, strerror(error));
    return !error;
}

/* The outputs on their way to the disk. The arrays go by output. */
typedef struct {
    Arena *arena;
    const Outputs *outputs;
    Diagnostics *diagnostics;
    StagedFile *staged;
    FormerFile *former; /* NULL for one output alone, which is never taken back */
    sigset_t interrupts, usual_mask;
} Writing;

static bool prepare(Writing *w) {
    w->former = w->outputs->count > 1 ? NEW(w->arena, FormerFile, w->outputs->count) : NULL;
    for (uint32_t i = 0; i < w->outputs->count; i++) {
        const Output *output = &w->outputs->at[i];
        const Slice folder = path_folder(output->path);
        int error = 0;
        if (output->is_new && folder.length)
            error = folder_make(w->arena, arena_printf(w->arena, "%.*s", SHOW(folder)));
        if (!error && w->former && !path_is_standard_stream(output->path))
            error = file_remember(w->arena, output->path, &w->former[i]);
        if (!succeeded(error, output, w->diagnostics))
            return false;
    }
    return true;
}

static bool stage_all(Writing *w) {
    for (uint32_t i = 0; i < w->outputs->count; i++) {
        const Output *output = &w->outputs->at[i];
        if (!output->is_obsolete &&
            !succeeded(file_stage(w->arena, output->path, output->bytes, &w->staged[i]), output,
                       w->diagnostics))
            return false;
    }
    return true;
}

/* A stream may block for ever, so here an interrupt does not wait, but removes the temporary files. */
static bool write_streams(Writing *w) {
    for (uint32_t i = 0; i < w->outputs->count; i++) {
        if (!w->staged[i].is_stream)
            continue;
        file_clean_up_on_interrupt(w->staged, w->outputs->count);
        sigprocmask(SIG_SETMASK, &w->usual_mask, NULL);
        const int error = file_commit(&w->staged[i]);
        sigprocmask(SIG_BLOCK, &w->interrupts, NULL);
        file_clean_up_on_interrupt(NULL, 0);
        if (!succeeded(error, &w->outputs->at[i], w->diagnostics))
            return false;
    }
    return true;
}

/* Renames the staged files, and then removes the obsolete ones. `changed` gets each output that is done. */
static bool commit_files(Writing *w, Ids *changed) {
    for (uint32_t i = 0; i < w->outputs->count; i++) {
        if (!w->staged[i].temporary)
            continue;
        if (!succeeded(file_commit(&w->staged[i]), &w->outputs->at[i], w->diagnostics))
            return false;
        PUSH(w->arena, *changed, i);
    }
    for (uint32_t i = 0; i < w->outputs->count; i++) {
        const Output *output = &w->outputs->at[i];
        if (!output->is_obsolete)
            continue;
        if (!succeeded(unlink(output->path) == 0 ? 0 : errno, output, w->diagnostics))
            return false;
        PUSH(w->arena, *changed, i);
    }
    return true;
}

/* The temporary files go first, since the disk may be full. */
static void take_back(Writing *w, const Ids *changed) {
    for (uint32_t i = 0; i < w->outputs->count; i++)
        file_discard(&w->staged[i]);
    FOR_EACH (const uint32_t, number, *changed) {
        assert(w->former);
        const int error = file_restore(w->arena, &w->former[*number]);
        if (error)
            diag_error(w->diagnostics, "io", source_named(w->arena, w->outputs->at[*number].path), NONE,
                       "this file is changed already, and cannot be put back: %s", strerror(error));
    }
}

/* An interrupt waits while temporary files are made and renamed. */
bool outputs_write(Arena *arena, const Outputs *outputs, const char *input, Ledger *ledger,
                   Diagnostics *diagnostics) {
    if (outputs->count == 0)
        return true;
    /* Standard output alone clashes with nothing, and leaves no file to remove. */
    if (outputs->count == 1 && path_is_standard_output(outputs->at[0].path))
        return succeeded(write_standard_output(outputs->at[0].bytes), &outputs->at[0], diagnostics);
    Writing w = {.arena = arena,
                 .outputs = outputs,
                 .diagnostics = diagnostics,
                 .staged = NEW(arena, StagedFile, outputs->count)};
    if (!all_may_be_written(arena, outputs, input, ledger, diagnostics) || !prepare(&w))
        return false;

    file_interrupts(&w.interrupts);
    sigprocmask(SIG_BLOCK, &w.interrupts, &w.usual_mask);
    Ids changed = {0};
    const bool is_written = stage_all(&w) && write_streams(&w) && commit_files(&w, &changed);
    if (!is_written)
        take_back(&w, &changed);
    sigprocmask(SIG_SETMASK, &w.usual_mask, NULL);

    for (uint32_t i = 0; is_written && i < outputs->count; i++) {
        if (w.staged[i].is_stream)
            continue;
        ledger_add(ledger, outputs->at[i].path, USE_OUTPUT);
        results_tell_written(arena, &outputs->at[i]);
    }
    return is_written;
}
