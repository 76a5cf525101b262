/* A use is listed only at the end of the run, since a later chart may yet make it certain. */
#include "cli/hosting.h"

#include "cli/job_steps.h"
#include "host/findings.h"
#include "host/upshots.h"
#include "write/diff.h"

enum { MOST_SHOWN = 10, MOST_FILES_FOLDED = 20, MOST_LINES_FOLDED = 12 };

HostView *batch_host(Batch *batch, const char *path, const Options *options) {
    const char *place = options_input_place(options, path);
    return place ? hosts_view(&batch->hosts, place, options->host_calls) : NULL;
}

HostView *batch_named_host(Batch *batch, const char *path, const Options *options) {
    return options->hosts.count ? batch_host(batch, path, options) : NULL;
}

static bool lint_host(Batch *batch, const HostToLint *wanted, const Options *given) {
    Debts *debts = wanted->new_since ? batch_debts(batch, wanted->new_since) : NULL;
    Diagnostics findings = {.arena = batch->arena};
    const uint32_t old = host_lint(wanted->view, debts ? &debts->history : NULL, &findings);
    if (debts)
        debts->findings += old;
    if (given->report == REPORT_JSON) /* that has one object for each chart, and no place for these */
        diag_print_all(&findings, stderr);
    else
        batch_print_findings(batch, given->lint, &findings);
    return findings.items.count > 0;
}

static bool print_diffs(Batch *batch, const Host *host) {
    Text diff = {.arena = batch->arena};
    FOR_EACH (const HostFile, file, host->files)
        if (file->source)
            diff_unified(&diff, diff_base_name(batch->arena, batch->diff_base, file->path),
                         file->source->bytes, file->written);
    const int error = diff.length ? write_standard_output(text_slice(&diff)) : 0;
    if (error)
        diag_say(SEVERITY_ERROR, "io", "cannot write the diff of host code: %s", strerror(error));
    return !error;
}

/* One line for each file. */
static void print_folded(Arena *arena, Host *host, const Upshots *rest) {
    Diagnostics folded = {.arena = arena};
    const Upshot *upshot = rest->at;
    const Upshot *end = rest->at + rest->count;
    for (uint32_t files = 0; upshot < end && files < MOST_FILES_FOLDED; files++) {
        Source *source = host_source(host, upshot->use);
        Text lines = {.arena = arena};
        uint32_t count = 0;
        for (const uint32_t file = upshot->use->file; upshot < end && upshot->use->file == file; upshot++)
            if (count++ < MOST_LINES_FOLDED)
                text_printf(&lines, "%s%u", lines.length ? ", " : "",
                            source_line_number(source, upshot->use->offset));
        diag_add(&folded, SEVERITY_NOTE, "host-use", source, NONE, "%u more, on line%s %s%s", count,
                 plural(count), text_string(&lines), count > MOST_LINES_FOLDED ? ", ..." : "");
    }
    diag_print_all(&folded, stderr);
    if (upshot < end)
        diag_say(SEVERITY_NOTE, "host-use",
                 "%u more in other files; before the change, --list with --host shows all",
                 (uint32_t)(end - upshot));
}

/* The calls come first, since they surely need a look. */
static void print_upshots(Arena *arena, Host *host, const Upshots *upshots) {
    uint32_t calls = 0;
    FOR_EACH (const Upshot, upshot, *upshots)
        calls += is_call(upshot->role);
    uint32_t room[2] = {MOST_SHOWN - MIN(calls, MOST_SHOWN), MOST_SHOWN};
    Diagnostics shown[2] = {{.arena = arena}, {.arena = arena}};
    Upshots rest = {0};
    FOR_EACH (const Upshot, upshot, *upshots) {
        const bool is_a_call = is_call(upshot->role);
        if (shown[is_a_call].items.count < room[is_a_call])
            diag_add(&shown[is_a_call], is_a_call ? SEVERITY_WARNING : SEVERITY_NOTE, "host-use",
                     host_source(host, upshot->use), upshot->use->offset, "%s", upshot_words(arena, upshot));
        else
            PUSH(arena, rest, *upshot);
    }
    diag_print_all(&shown[true], stderr);
    diag_print_all(&shown[false], stderr);
    if (rest.count)
        print_folded(arena, host, &rest);
}

static void print_summary(Arena *arena, const HostView *view, const Upshots *left, const Options *given) {
    const Host *host = view->host;
    uint32_t edits = 0;
    uint32_t files = 0;
    uint32_t certain = 0;
    bool lacks_glob = false;
    FOR_EACH (const HostUse, use, host->uses)
        edits += use->replacement != NO_ATOM;
    FOR_EACH (const HostFile, file, host->files)
        files += file->source && !slice_equal(file->written, file->source->bytes);
    FOR_EACH (const Upshot, upshot, *left) {
        certain += upshot->is_certain;
        lacks_glob |= upshot->is_certain && !host_names_file(view, upshot->use->file);
    }
    Text text = {.arena = arena};
    if (edits)
        text_printf(&text, "%u edit%s in %u file%s, outside the proof%s", edits, plural(edits), files,
                    plural(files), given->diff ? " and not written" : "");
    if (left->count)
        text_printf(&text, "%s%u place%s left to check", edits ? "; " : "", left->count, plural(left->count));
    if (certain)
        text_printf(&text, "; %s would edit %u", lacks_glob ? "with -i, a --host that matches" : "-i",
                    certain);
    if (text.length)
        diag_say(SEVERITY_NOTE, "host", "host code: %s", text_string(&text));
}

/* The first view that has seen a name go stands for the others. */
static void tell_uses(Batch *batch, const Host *host, const Options *given) {
    FOR_EACH (HostView *const, view, batch->hosts.views) {
        if ((*view)->host != host || !(*view)->has_departures)
            continue;
        const Upshots all = host_upshots(batch->arena, *view);
        Upshots left = {0};
        FOR_EACH (const Upshot, upshot, all)
            if (!upshot->use->is_declined)
                PUSH(batch->arena, left, *upshot);
        print_upshots(batch->arena, (*view)->host, &left);
        if (!given->quiet)
            print_summary(batch->arena, *view, &left, given);
        return;
    }
}

ExitStatus batch_finish_hosts(Batch *batch, const Options *given) {
    bool has_finding = false;
    bool is_written = true;
    FOR_EACH (const HostToLint, wanted, batch->hosts_to_lint)
        has_finding |= lint_host(batch, wanted, given);
    FOR_EACH (Host *const, host, batch->hosts.all) {
        if (given->diff)
            is_written &= print_diffs(batch, *host);
        tell_uses(batch, *host, given);
    }
    hosts_tell_gaps(&batch->hosts);
    return !is_written ? EXIT_TROUBLE : has_finding ? EXIT_FINDING : EXIT_DONE;
}
