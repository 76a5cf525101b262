/* The index of names says where code has a name. For an `assume` that is the index of the chart which has the
 * guard, so that both get the same edits. Other code is read as a chart that has nothing else. */
#include "scenario/reviser.h"

#include "chart/events.h"
#include "chart/read.h"
#include "chart/syntax.h"

/* Where the cue has this byte of the value. The two differ only in their spaces. */
static uint32_t offset_in_cue(const Reviser *r, const Cue *cue, const Value *value, const char *byte) {
    Slice own = source_slice(r->source, (Span){cue->offset, cue->end});
    Slice other = value->text;
    for (;; own = slice_from(own, 1), other = slice_from(other, 1)) {
        own = without_leading_spaces(own);
        other = without_leading_spaces(other);
        if (other.at >= byte || !own.length)
            return (uint32_t)(own.at - r->source->text.at);
    }
}

/* Its start is NONE if the cue spells the name otherwise. */
static Span span_in_cue(const Reviser *r, const Cue *cue, const Use *use) {
    const uint32_t start = offset_in_cue(r, cue, use->value, use->text.at);
    const bool is_there = slice_starts_with(source_slice(r->source, (Span){start, cue->end}), use->text);
    return (Span){is_there ? start : NONE, start + (uint32_t)use->text.length};
}

/* An edit that a guard gets in its chart. */
typedef struct {
    const Use *use;
    NameKind kind;
    Slice newer;
} Change;

typedef VEC(Change) GuardChanges;

/* In an inline chart only events follow, and only those that are renamed themselves. */
static GuardChanges changes_of_guard(const Reviser *r, const Chart *chart, const Value *guard) {
    GuardChanges changes = {0};
    for (NameKind kind = NAME_STATE; kind <= NAME_DATA; kind++) {
        const Names *names = chart_names(chart, kind);
        FOR_EACH (const Use, use, (guard->scope == NONE ? names : names->inner)->uses) {
            if (use->value != guard || use->certainty != USE_CERTAIN)
                continue;
            const Slice newer = guard->scope == NONE ? reviser_name_after(r, chart, kind, use->text)
                                : kind == NAME_EVENT
                                    ? host_name_after(r->arena, &r->renaming->renamed, kind, use->text)
                                    : use->text;
            if (!slice_equal(newer, use->text))
                PUSH(r->arena, changes, (Change){use, kind, newer});
        }
    }
    return changes;
}

static bool are_same_changes(const Reviser *r, const Cue *cue, GuardChanges a, GuardChanges b) {
    bool are_same = a.count == b.count;
    for (uint32_t i = 0; are_same && i < a.count; i++)
        are_same = slice_equal(a.at[i].newer, b.at[i].newer) &&
                   span_in_cue(r, cue, a.at[i].use).start == span_in_cue(r, cue, b.at[i].use).start;
    return are_same;
}

static bool is_assumed(const Reviser *r, const Cue *assumption, const Value *value) {
    if (!value_is_code(value) || strcmp(value->attribute, "cond") != 0)
        return false;
    Text guard = {.arena = r->arena};
    text_add_guard(&guard, value->text);
    return slice_equal(text_slice(&guard), assumption->text);
}

void revise_guard(Reviser *r, const Cue *assumption) {
    const ScenarioRenaming *renaming = r->renaming;
    GuardChanges changes = {0};
    bool is_found = false;
    for (uint32_t i = 0; i <= renaming->invoked.count; i++) {
        const Chart *chart = i ? renaming->invoked.at[i - 1] : renaming->played;
        FOR_EACH (const Value, value, chart->values) {
            if (!is_assumed(r, assumption, value))
                continue;
            const GuardChanges own = changes_of_guard(r, chart, value);
            if (is_found && !are_same_changes(r, assumption, changes, own)) {
                REVISER_TELL(
                    r, SEVERITY_WARNING, assumption->offset,
                    "two charts have this guard, and it changes in only one; each now needs an 'assume'");
                return;
            }
            changes = own;
            is_found = true;
        }
    }
    FOR_EACH (const Change, change, changes) {
        const Span span = span_in_cue(r, assumption, change->use);
        if (span.start == NONE)
            REVISER_TELL(r, SEVERITY_WARNING, assumption->offset,
                         "this guard changes, and '%.*s' cannot follow here", SHOW(change->use->text));
        else
            reviser_replace(r, span, change->kind, change->use->text, change->newer);
    }
}

/* NULL if XML cannot hold the code. */
static const Chart *chart_of_code(Arena *arena, const Cue *cue) {
    const bool is_script = cue->kind == CUE_SCRIPT;
    Text text = {.arena = arena};
    text_put(&text, "<scxml xmlns='http://www.w3.org/2005/07/scxml' datamodel='ecmascript'>");
    text_put(&text, is_script ? "<script>" : "<state><transition cond='");
    text_add_xml(&text, cue->text);
    text_put(&text, is_script ? "</script><state/></scxml>" : "'/></state></scxml>");
    text_string(&text);
    return chart_read(arena, chart_atoms_new(arena), "", text_slice(&text), &(Diagnostics){.arena = arena});
}

static void tell_doubt(const Reviser *r, uint32_t offset, NameKind kind, Slice older) {
    const Slice newer = reviser_name_after(r, r->renaming->played, kind, older);
    if (newer.length && !slice_equal(newer, older))
        REVISER_TELL(r, SEVERITY_WARNING, offset, "this may mean the %s '%.*s', which becomes '%.*s'",
                     kind_word(kind), SHOW(older), SHOW(newer));
}

/* For text that may be run, or matched against a name. */
static void doubt_mentions(const Reviser *r, uint32_t offset, Slice text) {
    FOR_EACH (const Departure, departure, r->renaming->renamed.departures)
        if (code_mentions(text, departure->older))
            tell_doubt(r, offset, departure->kind, departure->older);
}

static bool is_indexed(const Chart *chart, const Value *code, Slice string) {
    for (NameKind kind = NAME_STATE; kind <= NAME_EVENT; kind++)
        FOR_EACH (const Use, use, chart_names(chart, kind)->uses)
            if (use->value == code && use->text.at == string.at && use->certainty <= USE_DOUBTFUL)
                return true;
    return false;
}

/* Where code works out names, as with `eval`, any part of a string may be one. */
static void doubt_words(const Reviser *r, const Cue *cue, const Chart *chart, const Value *code,
                        bool computes) {
    const CodeWords words = value_words(r->arena, chart, code);
    for (uint32_t i = 0; i < words.all.count; i++) {
        const Word word = word_at(&words, i);
        const Slice string = word_literal(&words, i);
        if (word.kind < WORD_STRING || (string.length && is_indexed(chart, code, string)))
            continue;
        const uint32_t offset = offset_in_cue(r, cue, code, word.text.at);
        if (computes || word.kind >= WORD_PATTERN)
            doubt_mentions(r, offset, word.text);
        else if (string.length)
            reviser_doubt_string(r, offset + 1, string);
    }
}

/* Returns whether the code works out some name. A local variable is in the index twice. */
static bool follow_uses(Reviser *r, const Cue *cue, const Chart *chart, const Value *code) {
    bool computes = false;
    for (NameKind kind = NAME_STATE; kind <= NAME_DATA; kind++) {
        FOR_EACH (const Use, use, chart_names(chart, kind)->uses) {
            computes |= use->certainty == USE_COMPUTED;
            if (use->value != code || use->certainty > USE_DOUBTFUL || use->role == USE_LOCAL)
                continue;
            const Span span = span_in_cue(r, cue, use);
            if (use->certainty == USE_CERTAIN && span.start != NONE)
                reviser_follow(r, span, kind, use->text);
            else
                tell_doubt(r, span.start == NONE ? cue->offset : span.start, kind, use->text);
        }
    }
    return computes;
}

void revise_code(Reviser *r, const Cue *cue) {
    const Chart *chart = chart_of_code(r->arena, cue);
    if (!chart) {
        doubt_mentions(r, cue->offset, cue->text);
        return;
    }
    FOR_EACH (const Value, value, chart->values)
        if (value_is_code(value))
            doubt_words(r, cue, chart, value, follow_uses(r, cue, chart, value));
}
