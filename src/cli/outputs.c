/* Staging first, then committing. */
#include "cli/outputs.h"

#include "base/file.h"

#include <signal.h>
#include <sys/stat.h>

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

static bool are_one_file(const char *a, const char *b) {
    struct stat x;
    struct stat y;
    if (strcmp(a, "-") == 0 || strcmp(b, "-") == 0)
        return false;
    if (stat(a, &x) != 0 || stat(b, &y) != 0)
        return strcmp(a, b) == 0;
    return S_ISREG(x.st_mode) && x.st_dev == y.st_dev && x.st_ino == y.st_ino;
}

static void report(Diagnostics *diagnostics, const Output *output, const char *cause) {
    Source *source = NEW(diagnostics->arena, Source, 1);
    source->path = strcmp(output->path, "-") == 0 ? "<stdout>" : output->path;
    diag_error(diagnostics, "io", source, NONE, "cannot write: %s", cause);
}

static bool names_are_distinct(const Outputs *outputs, const char *input, Diagnostics *diagnostics) {
    FOR_EACH (const Output, output, *outputs) {
        const char *clash = !output->is_chart && are_one_file(output->path, input)
                                ? "the diagram would replace the chart"
                                : NULL;
        for (const Output *other = outputs->at; other < output; other++)
            clash = are_one_file(output->path, other->path) ? "two outputs have this name" : clash;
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

/* An interrupt waits while temporary files exist, so that none is left behind. A stream may block for ever,
 * so it does not wait for those. */
bool outputs_write(Arena *arena, const Outputs *outputs, const char *input, Diagnostics *diagnostics) {
    if (outputs->count == 0)
        return true;
    bool is_fine = names_are_distinct(outputs, input, diagnostics);
    StagedFile *staged = NEW(arena, StagedFile, outputs->count);
    sigset_t interrupts;
    sigset_t before;
    sigemptyset(&interrupts);
    sigaddset(&interrupts, SIGINT);
    sigaddset(&interrupts, SIGTERM);
    sigaddset(&interrupts, SIGHUP);
    sigprocmask(SIG_BLOCK, &interrupts, &before);
    for (uint32_t i = 0; is_fine && i < outputs->count; i++)
        is_fine = succeeded(file_stage(arena, outputs->at[i].path, outputs->at[i].bytes, &staged[i]),
                            &outputs->at[i], diagnostics);
    for (uint32_t i = 0; is_fine && i < outputs->count; i++) {
        if (!staged[i].is_stream)
            continue;
        sigprocmask(SIG_SETMASK, &before, NULL);
        is_fine = succeeded(file_commit(&staged[i]), &outputs->at[i], diagnostics);
    }
    for (uint32_t i = 0; i < outputs->count; i++) {
        if (is_fine && !staged[i].is_stream)
            is_fine = succeeded(file_commit(&staged[i]), &outputs->at[i], diagnostics);
        file_discard(&staged[i]);
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
    return is_fine;
}
