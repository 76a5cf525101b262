/* The list as text, as JSON and as Markdown. */
#include "base/json.h"
#include "changes/changes.h"

enum { CHANGES_FORMAT_VERSION = 1, MOST_FINDINGS_SHOWN = 20 };

const char *change_state(const Changes *changes, const Change *change) {
    const bool is_in_new = change->newer.state != NONE;
    const uint32_t state = is_in_new ? change->newer.state : change->older.state;
    return state == NONE || state == ROOT ? NULL
                                          : state_name(is_in_new ? changes->newer : changes->older, state);
}

uint32_t spot_line(const Chart *chart, Spot spot) {
    return spot.offset == NONE ? 0 : source_line_number(chart->source, spot.offset);
}

static const char *advice_on_renames(const Changes *changes) {
    FOR_EACH (const Rename, rename, changes->renames)
        if (rename->kind != RENAME_STATE)
            return " Host code needs the new names.";
    return changes->renames.count ? " Host code that names a renamed state needs the new id." : "";
}

const char *changes_verdict(const Changes *changes) {
    const Proof *proof = &changes->proof;
    if (!changes->older || !changes->newer)
        return changes->newer ? "The chart is new." : "The chart is deleted.";
    if (proof->verdict == VERDICT_ALIKE)
        return arena_printf(changes->arena, "Behaviour is unchanged%s: proved on %s%s.%s%s",
                            changes->lacks_includes ? " in the files that were opened" : "",
                            engine_description(changes->engine),
                            changes->older->trusts_code ? ", trusting the code" : "",
                            changes->lacks_includes ? " Some includes were not opened, and may differ." : "",
                            advice_on_renames(changes));
    if (!proof->new_says)
        return arena_printf(changes->arena, "Behaviour may differ: %s.", proof->old_says);
    /* Both are put in a few words, which may leave out the very difference. */
    const bool reads_alike = slice_ends_with(slice_of(proof->new_says), slice_of(proof->old_says));
    return arena_printf(changes->arena, "%s: %s; in the old chart %s%s.%s%s%s",
                        proof->verdict == VERDICT_DIFFERENT ? "Behaviour differs" : "Behaviour may differ",
                        proof->new_says, reads_alike ? "that is written differently" : proof->old_says,
                        proof->needs_trust ? TRUST_ADVICE : "",
                        !proof->events         ? ""
                        : proof->passes_guards ? " If the guards allow, this shows "
                                               : " This shows ",
                        proof->events ? proof->events : "", proof->events ? "." : "");
}

static const char *lines_of(const Changes *changes, const Change *change) {
    const char *older =
        change->older.offset == NONE ? NULL : source_line_name(changes->older->source, change->older.offset);
    const char *newer =
        change->newer.offset == NONE ? NULL : source_line_name(changes->newer->source, change->newer.offset);
    if (older && newer && strcmp(older, newer) != 0)
        return arena_printf(changes->arena, "line %s, was %s", newer, older);
    return older || newer
               ? arena_printf(changes->arena, newer ? "line %s" : "was line %s", newer ? newer : older)
               : "";
}

static const char *spot_file(const Chart *chart, Spot spot) {
    return spot.offset == NONE ? NULL : source_file_at(chart->source, spot.offset);
}

static uint32_t finding_offset(const ChangedFinding *changed) {
    return changed->finding->offset == NONE ? 0 : changed->finding->offset;
}

const char *change_heading(const Changes *changes, const Change *change) {
    return !change->affects_behaviour                    ? "No effect on behaviour"
           : changes->proof.verdict == VERDICT_DIFFERENT ? "Affects behaviour"
                                                         : "May affect behaviour";
}

char change_sign(const Change *change) {
    return (char)(change->kind == CHANGE_ADDED ? '+' : change->kind == CHANGE_REMOVED ? '-' : '~');
}

/* NULL if the change needs none, since the one before it has the same. */
static const char *heading_of(const Changes *changes, const Change *change) {
    const bool is_repeat =
        change > changes->items.at && change[-1].affects_behaviour == change->affects_behaviour;
    return is_repeat ? NULL : change_heading(changes, change);
}

static const char *title_of(const Changes *changes) {
    const uint32_t count = changes->items.count;
    return count ? arena_printf(changes->arena, "%s: %u change%s", changes->name, count, plural(count))
                 : arena_printf(changes->arena, "%s: no changes", changes->name);
}

/* The name of a file is the user's text. */
static void add_lines(Text *out, const char *lines, bool as_markdown) {
    if (as_markdown && strstr(lines, " of "))
        text_add_code_span(out, lines);
    else
        text_add_printable(out, slice_of(lines));
}

static void add_findings(const Changes *changes, bool as_markdown, Text *out) {
    const uint32_t shown = MIN(changes->findings.count, MOST_FINDINGS_SHOWN);
    for (uint32_t i = 0; i < shown; i++) {
        const ChangedFinding *changed = &changes->findings.at[i];
        const char *text =
            arena_printf(changes->arena, "%s [%s]", changed->finding->message, changed->finding->name);
        if (i == 0 || changed[-1].is_new != changed->is_new)
            text_printf(out, as_markdown ? "\n**%s**\n\n" : "%s:\n", finding_heading(changed));
        text_put(out, as_markdown ? "- " : changed->is_new ? "  ! " : "  - ");
        if (as_markdown)
            text_add_code_span(out, text);
        else
            text_add_printable(out, slice_of(text));
        text_printf(out, " (%sline ", changed->is_new ? "" : "was ");
        add_lines(out, source_line_name(changed->finding->source, finding_offset(changed)), as_markdown);
        text_put(out, ")\n");
    }
    if (shown < changes->findings.count)
        text_printf(out, "%s and %u more\n", as_markdown ? "-" : " ", changes->findings.count - shown);
}

/* The calls come first. */
static void add_host_uses(const Changes *changes, bool as_markdown, Text *out) {
    if (changes->host_uses.count)
        text_printf(out, as_markdown ? "\n**%s**\n\n" : "%s:\n", "Host code");
    uint32_t shown = 0;
    for (uint32_t pass = 0; pass < 2; pass++) {
        FOR_EACH (const Diagnostic, use, changes->host_uses) {
            if ((use->severity == SEVERITY_NOTE) != pass || shown++ >= MOST_FINDINGS_SHOWN)
                continue;
            const char *text = arena_printf(changes->arena, "%s:%u: %s", use->source->path,
                                            source_line_number(use->source, use->offset), use->message);
            text_put(out, as_markdown ? "- " : pass ? "  ? " : "  ! ");
            if (as_markdown)
                text_add_code_span(out, text);
            else
                text_add_printable(out, slice_of(text));
            text_char(out, '\n');
        }
    }
    if (shown > MOST_FINDINGS_SHOWN)
        text_printf(out, "%s and %u more\n", as_markdown ? "-" : " ", shown - MOST_FINDINGS_SHOWN);
}

static void add_host_uses_as_json(const Changes *changes, Text *out) {
    json_raw(out, "host", "[");
    FOR_EACH (const Diagnostic, use, changes->host_uses) {
        json_raw(out, NULL, "{");
        json_string(out, "file", use->source->path);
        json_number(out, "line", source_line_number(use->source, use->offset));
        json_bool(out, "certain", use->severity != SEVERITY_NOTE);
        json_string(out, "text", use->message);
        text_char(out, '}');
    }
    text_char(out, ']');
}

void changes_as_text(const Changes *changes, Text *out) {
    text_add_line(out, "%s", title_of(changes));
    add_host_uses(changes, false, out);
    add_findings(changes, false, out);
    FOR_EACH (const Change, change, changes->items) {
        const char *lines = lines_of(changes, change);
        if (heading_of(changes, change))
            text_add_line(out, "%s:", heading_of(changes, change));
        text_add_line(out, "  %c %s%s%s%s", change_sign(change), change->text, *lines ? " (" : "", lines,
                      *lines ? ")" : "");
    }
    if (changes->items.count || changes->lacks_includes)
        text_add_line(out, "%s", changes_verdict(changes));
}

static void put_line(Text *out, const char *key, uint32_t line) {
    if (line)
        json_number(out, key, line);
    else
        json_raw(out, key, "null");
}

void changes_as_json(const Changes *changes, Text *out) {
    static const char *const verdicts[] = {
        [VERDICT_ALIKE] = "alike", [VERDICT_DIFFERENT] = "differs", [VERDICT_UNPROVED] = "not-proved"};
    static const char *const kinds[] = {"added", "removed", "changed", "renamed", "regrouped"};
    json_raw(out, NULL, "{");
    json_number(out, "format_version", CHANGES_FORMAT_VERSION);
    json_string(out, "file", changes->name);
    json_string(out, "verdict", verdicts[changes->proof.verdict]);
    json_string(out, "summary", changes_verdict(changes));
    json_raw(out, "events", changes->proof.events ? "[" : "null");
    for (uint32_t i = changes->proof.steps.count; i-- > 0;)
        if (changes->proof.steps.at[i].event)
            json_string(out, NULL, changes->proof.steps.at[i].event);
    text_put(out, changes->proof.events ? "]" : "");
    json_raw(out, "changes", "[");
    FOR_EACH (const Change, change, changes->items) {
        json_raw(out, NULL, "{");
        json_string(out, "kind", kinds[change->kind]);
        json_string(out, "what", change->what);
        json_string(out, "state", change_state(changes, change));
        json_bool(out, "affects_behaviour", change->affects_behaviour);
        put_line(out, "old_line", spot_line(changes->older, change->older));
        put_line(out, "new_line", spot_line(changes->newer, change->newer));
        json_string_if_any(out, "old_file", spot_file(changes->older, change->older));
        json_string_if_any(out, "new_file", spot_file(changes->newer, change->newer));
        json_string(out, "text", change->text);
        text_char(out, '}');
    }
    text_char(out, ']');
    if (changes->host_uses.count)
        add_host_uses_as_json(changes, out);
    json_raw(out, "findings", "[");
    FOR_EACH (const ChangedFinding, changed, changes->findings) {
        json_raw(out, NULL, "{");
        json_string(out, "kind", changed->is_new ? "added" : "removed");
        json_string(out, "rule", changed->finding->name);
        json_string_if_any(out, "file", source_file_at(changed->finding->source, finding_offset(changed)));
        json_number(out, "line", source_line_number(changed->finding->source, finding_offset(changed)));
        json_string(out, "text", changed->finding->message);
        text_char(out, '}');
    }
    text_put(out, "]}\n");
}

void changes_as_markdown(const Changes *changes, Text *out) {
    text_put(out, "### ");
    text_add_code_span(out, changes->name);
    text_printf(out, "%s\n", title_of(changes) + strlen(changes->name));
    add_host_uses(changes, true, out);
    add_findings(changes, true, out);
    FOR_EACH (const Change, change, changes->items) {
        const char *lines = lines_of(changes, change);
        if (heading_of(changes, change))
            text_printf(out, "\n**%s**\n\n", heading_of(changes, change));
        text_put(out, "- ");
        text_add_code_span(out, change->text);
        text_put(out, *lines ? " (" : "");
        add_lines(out, lines, true);
        text_put(out, *lines ? ")\n" : "\n");
    }
    const char *verdict = changes_verdict(changes);
    const size_t lead = strcspn(verdict, ":");
    text_printf(out, "\n**%.*s**", (int)lead, verdict);
    if (verdict[lead] && changes->proof.verdict != VERDICT_ALIKE) {
        text_put(out, ": ");
        text_add_code_span(out, verdict + lead + strlen(": "));
    } else {
        text_put(out, verdict + lead);
    }
    text_put(out, "\n\n");
}
