/* A chart that has nothing to do with a name is left alone, so that what it cannot rename blocks nothing. */
#include "pipeline/follow.h"

#include "chart/events.h"
#include "chart/names.h"
#include "chart/spelling.h"

#include <assert.h>

/* One rename, as the other charts see it. */
typedef struct {
    Command command;
    RenameKind kind;
    Slice older, newer;
} Wish;

static bool is_rename(const Command *command) {
    return command->spec == &rename_command || command->spec == &rename_event_command ||
           command->spec == &rename_data_command;
}

bool commands_rename(const Commands *commands) {
    FOR_EACH (const Command, command, *commands)
        if (is_rename(command))
            return true;
    return false;
}

/* Whether it has code that may turn text from another chart into such a name. */
static bool looks_up(const Names *names) {
    FOR_USES (use, names, NO_ATOM)
        if (use->certainty == USE_COMPUTED && use->role != USE_ASKED && !use->has_sure_start)
            return true;
    return false;
}

const Company *company_of(Arena *arena, const Unit *unit, const Member *member) {
    Company *company = NEW(arena, Company, 1);
    *company = (Company){.children = member->children, .has_parent = member->has_parent};
    FOR_EACH (const Member, other, unit->members) {
        const Chart *chart = other->assembly.whole;
        company->computes_events |= other != member && looks_up(chart_names(chart, NAME_EVENT));
        company->computes_variables |= other != member && looks_up(chart_names(chart, NAME_DATA));
    }
    return company;
}

static bool has_name(Slice text, const Wish *wish) {
    return code_mentions(text, wish->older) || code_mentions(text, wish->newer);
}

static bool is_affected(const Use *event, const Wish *wish) {
    return event->certainty >= USE_COMPUTED || event_is_at_or_below(event->text, wish->older) ||
           event_is_at_or_below(event->text, wish->newer);
}

/* The first use in this role that may be of the event; or NULL. */
static const Use *find_use(const Chart *chart, const Wish *wish, UseRole role, bool takes_unnamed) {
    for (const Names *events = chart_names(chart, NAME_EVENT); events; events = events->inner)
        FOR_EACH (const Use, use, events->uses)
            if (use->role == role && (use->name || takes_unnamed) && is_affected(use, wish))
                return use;
    return NULL;
}

static bool forwards_events(const Chart *chart) {
    return chart_first_forwarder(chart) != NONE;
}

static bool may_travel(const Unit *unit, const Wish *wish) {
    FOR_EACH (const Member, member, unit->members)
        if (find_use(member->assembly.whole, wish, USE_SENT_OUT, true) ||
            forwards_events(member->assembly.whole))
            return true;
    return false;
}

static bool is_concerned(const Unit *unit, const Chart *chart, const Wish *wish) {
    const NameKind kind = wish->kind == RENAME_EVENT ? NAME_EVENT : NAME_DATA;
    const Atoms *spellings = chart_names(chart, kind)->spellings;
    return chart->has_opaque || has_name(chart->source->text, wish) || atom_find(spellings, wish->older) ||
           atom_find(spellings, wish->newer) || (wish->kind == RENAME_EVENT && may_travel(unit, wish));
}

static bool refuse(Diagnostics *diagnostics, const Wish *wish, Source *source, uint32_t offset,
                   const char *reason) {
    diag_error(diagnostics, "refused", source, offset, "--%s %s: %s", wish->command.option,
               wish->command.value, reason);
    return false;
}

/* A <param> or a `namelist` of an <invoke>, with either name; or NULL. */
static const Value *find_parameter(const Chart *chart, const Wish *wish) {
    FOR_EACH (const Action, invoke, chart->actions)
        FOR_VALUES (value, chart, invoke)
            if (invoke->kind == ACTION_INVOKE &&
                (value->role == VALUE_PARAMETER || value->role == VALUE_NAMELIST) &&
                has_name(value->text, wish))
                return value;
    return NULL;
}

static bool check_suspect(const Unit *unit, const Member *suspect, const Wish *wish,
                          Diagnostics *diagnostics) {
    const Chart *chart = suspect->assembly.whole;
    const Use *event = NULL;
    if (wish->kind == RENAME_EVENT) {
        const bool is_sent = find_use(unit->members.at[0].assembly.whole, wish, USE_SENT_OUT, true);
        event = find_use(chart, wish, USE_SENT_OUT, false);
        event =
            event || !(is_sent || forwards_events(chart)) ? event : find_use(chart, wish, USE_TAKEN, false);
    }
    const Value *parameter = wish->kind == RENAME_DATA ? find_parameter(chart, wish) : NULL;
    return (!event && !parameter) ||
           refuse(diagnostics, wish, chart->source, event ? event->offset : parameter->place.start,
                  arena_printf(
                      diagnostics->arena,
                      "this has the name too, and its chart may invoke '%s', though that cannot be told",
                      unit->members.at[0].path));
}

static bool check_unsound(Arena *arena, const char *path, const Wish *wish, Diagnostics *diagnostics) {
    Slice bytes;
    return (file_read_regular(arena, path, INPUT_SIZE_LIMIT, &bytes) && !has_name(bytes, wish) &&
            !memchr(bytes.at, 0, bytes.length)) ||
           refuse(diagnostics, wish, source_named(arena, path), NONE,
                  "this chart is joined by <invoke> and may have the name, but cannot follow, since it has "
                  "errors; --lint shows them");
}

/* A use of `done.state.ID` or `done.invoke.ID`, with either id, that `counts`; or NULL. */
static const Use *find_done_event(Arena *arena, const Chart *chart, const Wish *wish,
                                  bool (*counts)(const Use *)) {
    for (const Names *events = chart_names(chart, NAME_EVENT); events; events = events->inner)
        FOR_EACH (const Use, use, events->uses)
            for (uint32_t i = 0; counts(use) && i < 4; i++) {
                const Slice id = i % 2 ? wish->newer : wish->older;
                if (event_is_at_or_below(
                        use->text,
                        slice_of(arena_printf(arena, "done.%s.%.*s", i < 2 ? "state" : "invoke", SHOW(id)))))
                    return use;
            }
    return NULL;
}

static bool is_sent_out(const Use *use) {
    return use->role == USE_SENT_OUT;
}

static bool is_heard(const Use *use) {
    return use->role == USE_TAKEN || use->role == USE_ASKED;
}

static bool has_state(const Chart *chart, Slice id) {
    return chart_find_state(chart, atom_find(chart->atoms, id)) != NONE;
}

/* A done event has its state's id in it, and another chart may send it, or get it by `autoforward`. */
static bool check_done_events(Arena *arena, const Unit *unit, const Chart *other, const Wish *wish,
                              Diagnostics *diagnostics) {
    const Chart *renamed = unit->members.at[0].assembly.whole;
    const Use *use = find_done_event(arena, other, wish, is_sent_out);
    if (!use && forwards_events(renamed))
        use = find_done_event(arena, other, wish, is_heard);
    if (use)
        return refuse(diagnostics, wish, other->source, use->offset,
                      "this event has the state's id in it, and cannot follow");
    use = forwards_events(other) && (has_state(other, wish->older) || has_state(other, wish->newer))
              ? find_done_event(arena, renamed, wish, is_heard)
              : NULL;
    if (use)
        return refuse(diagnostics, wish, renamed->source, use->offset,
                      arena_printf(arena,
                                   "this may also be the event of a state in '%s', which forwards its events",
                                   other->source->path));
    use = forwards_events(renamed) && !renamed->trusts_code
              ? names_first(chart_names(other, NAME_EVENT), NO_ATOM, USE_ASKED)
              : NULL;
    return !use || refuse(diagnostics, wish, other->source, use->offset,
                          "code here reads the names of the events that it is handed, which may have the "
                          "state's id in them" TRUST_ADVICE);
}

/* Another chart can hand over an id in a string. */
static bool check_id(const Chart *renamed, const Chart *other, const Wish *wish, Diagnostics *diagnostics) {
    bool computes_ids = false;
    FOR_USES (use, chart_questions(renamed), NO_ATOM)
        computes_ids |= use->certainty == USE_COMPUTED && !use->is_inert && !use->has_sure_start;
    FOR_EACH (const Value, value, other->values)
        if (computes_ids && !value_is_name(value) && code_mentions(value->text, wish->older))
            return refuse(
                diagnostics, wish, other->source,
                value_offset(other, value, slice_find(value->text, wish->older)),
                "this may hand the id to the renamed chart, which asks about states by ids that it computes");
    return true;
}

static bool check_bystanders(Arena *arena, const Unit *unit, const Wish *wish, Diagnostics *diagnostics) {
    bool is_free = true;
    for (uint32_t m = 1; is_free && wish->kind == RENAME_STATE && m < unit->members.count; m++)
        is_free = check_done_events(arena, unit, unit->members.at[m].assembly.whole, wish, diagnostics) &&
                  check_id(unit->members.at[0].assembly.whole, unit->members.at[m].assembly.whole, wish,
                           diagnostics);
    for (uint32_t i = 0; is_free && wish->kind != RENAME_STATE && i < unit->suspects.count; i++)
        is_free = check_suspect(unit, &unit->suspects.at[i], wish, diagnostics);
    for (uint32_t i = 0; is_free && wish->kind != RENAME_STATE && i < unit->unsound.count; i++)
        is_free = check_unsound(arena, unit->unsound.at[i], wish, diagnostics);
    return is_free;
}

bool follow_renames(Arena *arena, const Unit *unit, const Renames *renames, const RewriteOptions *options,
                    Followers *followers, Diagnostics *diagnostics) {
    const Atoms *atoms = unit->members.at[0].alone->atoms;
    VEC(Wish) wishes = {0};
    FOR_EACH (const Command, command, options->commands) {
        if (!is_rename(command))
            continue;
        assert(wishes.count < renames->count);
        const Rename *rename = &renames->at[wishes.count];
        PUSH(arena, wishes,
             (Wish){*command, rename->kind, atom_slice(atoms, rename->older),
                    atom_slice(atoms, rename->newer)});
        if (!check_bystanders(arena, unit, &LAST(wishes), diagnostics))
            return false;
    }
    for (const Member *member = unit->members.at + 1; member < unit->members.at + unit->members.count;
         member++) {
        RewriteOptions own = {.takes_any_id = true,
                              .has_no_mode = true,
                              .refactor = options->refactor,
                              .keeps_editor_copy = options->keeps_editor_copy,
                              .related_text = slice_of(""),
                              .company = company_of(arena, unit, member),
                              .only_follows = true};
        /* A later rename may be of the name that an earlier one gave. */
        FOR_EACH (const Wish, wish, wishes)
            if (wish->kind != RENAME_STATE &&
                (own.commands.count || is_concerned(unit, member->assembly.whole, wish)))
                PUSH(arena, own.commands, wish->command);
        if (!own.commands.count)
            continue;
        const Outcome outcome = rewrite_files(arena, member->alone, &member->assembly, &own, diagnostics);
        if (outcome.whole.status != REWRITE_DONE)
            return false;
        if (outcome.main != member->alone || outcome.others.count)
            PUSH(arena, *followers, (Follower){member, own.commands, outcome});
    }
    return true;
}
