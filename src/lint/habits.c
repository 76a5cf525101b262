/* Only what some engine may well take can be a habit. A dead transition is a slip however often it occurs. */
#include "lint/habits.h"

enum { FEWEST_IN_ONE_CHART = 3 };

/* The message of these names the id or the event, and so differs each time. */
#define BY_RULE "invalid-id invalid-event odd-descriptor"
#define BY_MESSAGE                                                                                           \
    "dialect unknown-attribute unknown-element misplaced-element missing-attribute invalid-value namespace " \
    "undeclared-prefix stray-text encoding"

/* An id with a space is a slip even where odd ids are the custom, since no target can name it. */
static bool quotes_a_space(const char *message) {
    const char *quote = strchr(message, '\'');
    return quote && quote[1 + strcspn(quote + 1, "' ")] == ' ';
}

const char *habit_key(Arena *arena, const Diagnostic *finding) {
    const Slice rule = slice_of(finding->name ? finding->name : "");
    const bool is_of_data = slice_is(rule, "duplicate-id") && finding->severity == SEVERITY_WARNING;
    if (word_in_list(rule, BY_RULE) || is_of_data)
        return arena_printf(arena, "%s %s%s", finding->name, severity_name(finding->severity),
                            quotes_a_space(finding->message) ? " space" : "");
    return word_in_list(rule, BY_MESSAGE) && !strstr(finding->message, "did you mean")
               ? arena_printf(arena, "%s %s", finding->name, finding->message)
               : NULL;
}

bool is_habit(uint32_t count) {
    return count >= FEWEST_IN_ONE_CHART;
}

/* The chart's own memory is gone before the run ends. */
static void keep(Habit *habit, const Diagnostic *finding) {
    Arena *arena = habit->first.arena;
    const Site site = source_site(finding->source, finding->offset);
    Source *source = source_named(arena, arena_printf(arena, "%s", site.source->path));
    source_set_text(source, slice_of(arena_printf(arena, "%.*s", SHOW(site.source->text))));
    diag_add(&habit->first, finding->severity, finding->name, source, site.offset, "%s", finding->message);
}

void habits_take(Habits *habits, Diagnostics *findings) {
    habits->keys = habits->keys ? habits->keys : atoms_new(habits->arena);
    habits->chart++;
    uint32_t kept = 0;
    FOR_EACH (const Diagnostic, finding, findings->items) {
        const char *key = habit_key(findings->arena, finding);
        if (!key) {
            findings->items.at[kept++] = *finding;
            continue;
        }
        const uint32_t number = atom_intern(habits->keys, slice_of(key)) - 1;
        if (number == habits->all.count)
            PUSH(habits->arena, habits->all, (Habit){.first = {.arena = habits->arena}});
        Habit *habit = &habits->all.at[number];
        if (!is_habit(++habit->count))
            keep(habit, finding);
        habit->charts += habit->last_chart != habits->chart;
        habit->last_chart = habits->chart;
    }
    findings->items.count = kept;
}

static const char *extent_of(Arena *arena, const Habit *habit) {
    if (habit->count == habit->charts)
        return habit->count > 1 ? arena_printf(arena, "; the same holds in %u more chart%s", habit->count - 1,
                                               plural(habit->count - 1))
                                : "";
    return habit->charts > 1 ? arena_printf(arena, "; there are %u more like it, in %u charts",
                                            habit->count - 1, habit->charts)
                             : arena_printf(arena, "; there are %u more like it", habit->count - 1);
}

void habits_give_back(const Habits *habits, Diagnostics *findings) {
    FOR_EACH (const Habit, habit, habits->all) {
        const Diagnostic *first = &habit->first.items.at[0];
        if (is_habit(habit->count) || habit->charts > 1 || strcmp(first->name, "dialect") == 0)
            diag_add(findings, first->severity, first->name, first->source, first->offset,
                     "%s%s; if that is meant, put 'disable %s' in .scxml-refactor", first->message,
                     extent_of(findings->arena, habit), first->name);
        else
            FOR_EACH (const Diagnostic, finding, habit->first.items)
                PUSH(findings->arena, findings->items, *finding);
    }
}
