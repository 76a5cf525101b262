/* Staging first, then committing. */
#include "cli/outputs.h"

#include "base/file.h"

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
    return (Output){path, bytes, is_chart, strcmp(path, output_name(arena, pattern, "")) != 0, false, false};
}

static void report(Diagnostics *diagnostics, const Output *output, const char *cause) {
    Source *source =
        source_named(diagnostics->arena, strcmp(output->path, "-") == 0 ? "<stdout>" : output->path);
    diag_error(diagnostics, "io", source, NONE, "cannot write: %s", cause);
}

/* NULL, or what the output would destroy. */
static const char *clash_of(Arena *arena, const Outputs *outputs, const Output *output, const char *input,
                            const Ledger *ledger) {
    if (path_is_standard_output(output->path) || strcmp(output->path, "/dev/stderr") == 0)
        return NULL;
    bool prints = false;
    FOR_EACH (const Output, other, *outputs) {
        prints |= path_is_standard_output(other->path);
        if (other < output && !path_is_standard_output(other->path) &&
            paths_are_one_file(arena, output->path, other->path))
            return "two outputs have this name";
    }
    if (paths_are_one_file(arena, output->path, input))
        return output->is_chart ? NULL : "the diagram would replace the chart";

    struct stat link;
    if (output->is_derived && !output->is_chart && lstat(output->path, &link) == 0 && S_ISLNK(link.st_mode))
        return "it is a symbolic link, which is followed only if you give its name in full";
    const LedgerEntry entry = ledger_find(ledger, output->path);
    if (entry.use == USE_INPUT)
        return arena_printf(arena, "it would replace the input '%s'", entry.path);
    if (entry.use == USE_OUTPUT)
        return arena_printf(arena, "it would replace '%s', which this run has just written", entry.path);
    return entry.use == USE_STANDARD_OUTPUT && prints ? "standard output is redirected to the same file"
                                                      : NULL;
}

static bool all_may_be_written(Arena *arena, const Outputs *outputs, const char *input, const Ledger *ledger,
                               Diagnostics *diagnostics) {
    FOR_EACH (const Output, output, *outputs) {
        const char *clash = clash_of(arena, outputs, output, input, ledger);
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

/* An interrupt waits while temporary files are made and renamed. A stream may block for ever, so there it
 * does not wait, but removes them. */
bool outputs_write(Arena *arena, const Outputs *outputs, const char *input, Ledger *ledger,
                   Diagnostics *diagnostics) {
    if (outputs->count == 0)
        return true;
    /* Standard output alone clashes with nothing, and leaves no file to remove. */
    if (outputs->count == 1 && path_is_standard_output(outputs->at[0].path))
        return succeeded(write_standard_output(outputs->at[0].bytes), &outputs->at[0], diagnostics);
    bool is_fine = all_may_be_written(arena, outputs, input, ledger, diagnostics);
    FOR_EACH (const Output, output, *outputs)
        if (is_fine && output->is_new && path_folder(output->path).length)
            is_fine =
                succeeded(folder_make(arena, arena_printf(arena, "%.*s", SHOW(path_folder(output->path)))),
                          output, diagnostics);
    StagedFile *staged = NEW(arena, StagedFile, outputs->count);
    sigset_t interrupts;
    sigset_t before;
    file_interrupts(&interrupts);
    sigprocmask(SIG_BLOCK, &interrupts, &before);
    for (uint32_t i = 0; is_fine && i < outputs->count; i++)
        is_fine = outputs->at[i].is_obsolete ||
                  succeeded(file_stage(arena, outputs->at[i].path, outputs->at[i].bytes, &staged[i]),
                            &outputs->at[i], diagnostics);
    for (uint32_t i = 0; is_fine && i < outputs->count; i++) {
        if (!staged[i].is_stream)
            continue;
        file_clean_up_on_interrupt(staged, outputs->count);
        sigprocmask(SIG_SETMASK, &before, NULL);
        is_fine = succeeded(file_commit(&staged[i]), &outputs->at[i], diagnostics);
        sigprocmask(SIG_BLOCK, &interrupts, NULL);
        file_clean_up_on_interrupt(NULL, 0);
    }
    for (uint32_t i = 0; i < outputs->count; i++) {
        if (is_fine && !staged[i].is_stream)
            is_fine = succeeded(file_commit(&staged[i]), &outputs->at[i], diagnostics);
        if (is_fine && !staged[i].is_stream)
            ledger_add(ledger, outputs->at[i].path, USE_OUTPUT);
        file_discard(&staged[i]);
    }
    FOR_EACH (const Output, output, *outputs)
        if (is_fine && output->is_obsolete)
            is_fine = succeeded(unlink(output->path) == 0 ? 0 : errno, output, diagnostics);
    sigprocmask(SIG_SETMASK, &before, NULL);
    return is_fine;
}
