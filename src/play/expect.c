/* `in`, `sent` and `check`. A failure says what was expected, and what is so instead. */
#include "chart/tokens.h"
#include "play/playback.h"

enum { MOST_NAMED = 8, LONGEST_VALUE = 200 };

static PlayResult fail(Cueing cueing, uint32_t offset, Text *message) {
    diag_error(cueing.diagnostics, "expectation", cueing.source, offset, "%s", text_string(message));
    return PLAY_FAILED;
}

static uint32_t offset_in_cue(const Cue *cue, Slice word) {
    return cue->offset == NONE || cue->is_exact ? cue->offset
                                                : cue->offset + (uint32_t)(word.at - cue->text.at);
}

static PlayResult refuse_state(const Chart *chart, Cueing cueing, Slice word, uint32_t state) {
    const uint32_t offset = offset_in_cue(cueing.cue, word);
    if (state == NONE)
        diag_error(cueing.diagnostics, "scenario", cueing.source, offset, "no state has the id '%.*s'%s",
                   SHOW(word), nearest_id_hint(chart, word));
    else
        diag_error(cueing.diagnostics, "scenario", cueing.source, offset,
                   "'%.*s' is a history, which is never active", SHOW(word));
    return PLAY_UNPLAYABLE;
}

static bool are_all_leaves(const Chart *chart, const Ids *leaves, const Ids *active) {
    uint32_t count = 0;
    FOR_EACH (const uint32_t, state, *active)
        if (is_atomic(state_at(chart, *state)) && (count == leaves->count || leaves->at[count++] != *state))
            return false;
    return count == leaves->count && active->count;
}

static PlayResult check_in(const Playback *playback, Cueing cueing, Text *message) {
    const Chart *chart = library_chart(playback->setup.library);
    const Ids active = sim_active(playback->showing.sim);
    Ids expected = {0};
    Slice missing = {NULL, 0};
    for (Slice rest = cueing.cue->text, word; slice_trim(rest).length;) {
        const uint32_t state = cue_next_state(chart, &rest, &word);
        if (state == NONE || state_at(chart, state)->kind == STATE_HISTORY)
            return refuse_state(chart, cueing, word, state);
        missing = missing.at || ids_contain(&active, state) ? missing : word;
        PUSH(message->arena, expected, state);
    }
    ids_sort_unique(&expected);
    /* SCION reports its states before it takes the events that the chart has sent itself. */
    if (cueing.cue->is_exact ? are_all_leaves(chart, &expected, &active) ||
                                   are_all_leaves(chart, &expected, &playback->episode.first_rest)
                             : !missing.at)
        return PLAY_PASSED;
    text_printf(message, "expected the chart to be in %.*s%s, but it %s in ", SHOW(cueing.cue->text),
                missing.at ? "" : " alone", sim_has_ended(playback->showing.sim) ? "has ended" : "is");
    const size_t length = message->length;
    text_add_active(message, playback);
    text_put(message, message->length == length ? "a state that has no id" : "");
    return fail(cueing, missing.at ? offset_in_cue(cueing.cue, missing) : cueing.cue->offset, message);
}

static void add_pending(const Playback *playback, Slice event, Text *message) {
    const Timers timers = sim_timers(message->arena, playback->showing.sim);
    FOR_EACH (const Timer, timer, timers) {
        if (slice_is(event, timer->event)) {
            text_printf(message, "; %s is due in ", timer->event);
            text_add_duration(message, timer->left);
            return;
        }
    }
}

static PlayResult check_sent(const Playback *playback, Cueing cueing, Text *message) {
    const Atoms *sent = playback->episode.sent;
    const Slice event = cueing.cue->text;
    if (sent && atom_find(sent, event))
        return PLAY_PASSED;
    const uint32_t count = sent ? atoms_count(sent) - 1 : 0;
    text_printf(message, "expected the chart to send %.*s, but it has sent %s", SHOW(event),
                count ? "only " : "nothing");
    for (Atom other = 1; other <= MIN(count, MOST_NAMED); other++)
        text_printf(message, "%s%s", other > 1 ? ", " : "", atom_string(sent, other));
    if (count > MOST_NAMED)
        text_printf(message, " and %u more", count - MOST_NAMED);
    text_put(message, " since the last send or wait began");
    add_pending(playback, event, message);
    return fail(cueing, cueing.cue->offset, message);
}

/* Takes the next variable off the tokens, with its properties: `order.items.length` or `list`, but of
 * `list.join()` only `list`. Empty at the end. */
static Slice next_path(Tokens *tokens) {
    Slice path = {NULL, 0};
    size_t without_last = 0;
    for (Token before = tokens->last, token; (token = tokens_next_but_comments(tokens)).kind != TOKEN_END;
         before = token) {
        const bool is_name = token.kind == TOKEN_WORD && !is_digit(token.text.at[0]);
        if (is_name && !path.at && !token_is_sign(before, ".")) {
            path = token.text;
        } else if (is_name && path.at && token_is_sign(before, ".")) {
            without_last = path.length;
            path.length = (size_t)(token.text.at + token.text.length - path.at);
        } else if (path.at && !token_is_sign(token, ".")) {
            path.length = token_is_sign(token, "(") ? without_last : path.length;
            if (path.length &&
                !word_in_list(path,
                              "true false null undefined typeof new function JSON Math Object Array Date"))
                return path;
            path = is_name ? token.text : (Slice){NULL, 0};
            without_last = 0;
        }
    }
    return word_in_list(path, "true false null undefined") ? (Slice){NULL, 0} : path;
}

static void add_values(Sim *sim, Slice expression, Text *message) {
    Atoms *told = atoms_new(message->arena);
    Tokens tokens = {.language = LANGUAGE_ECMASCRIPT, .rest = expression};
    uint32_t count = 0;
    for (Slice path; count < MOST_NAMED && !sim_halt(sim)->kind && (path = next_path(&tokens)).length;) {
        const char *quoting =
            arena_printf(message->arena, "typeof %.*s == 'string' ? JSON.stringify(%.*s) : %.*s", SHOW(path),
                         SHOW(path), SHOW(path));
        const Evaluation value =
            atom_add(told, path) ? sim_evaluate(sim, slice_of(quoting), true) : (Evaluation){0};
        if (value.is_done)
            text_printf(message, "%s%.*s is %s", count++ ? ", and " : ", but ", SHOW(path),
                        text_excerpt(message->arena, value.text, LONGEST_VALUE));
    }
    text_put(message, count ? "" : ", but it does not");
}

/* The `=` of `a = 1`, where `==` was meant; or NULL. A function may assign to its own variables. */
static const char *find_assignment(Slice expression) {
    Tokens tokens = {.language = LANGUAGE_ECMASCRIPT, .rest = expression};
    int32_t braces = 0;
    for (Token token; (token = tokens_next_but_comments(&tokens)).kind != TOKEN_END;) {
        braces += token_is_sign(token, "{") - token_is_sign(token, "}");
        const char *sign = token.text.at;
        if (braces == 0 && token_is_sign(token, "=") && sign > expression.at && !strchr("=!<>", sign[-1]) &&
            tokens.rest.length && !strchr("=>", sign[1]))
            return sign;
    }
    return NULL;
}

static PlayResult check_data(const Playback *playback, Cueing cueing, Text *message) {
    Sim *sim = playback->showing.sim;
    const Slice expression = cueing.cue->text;
    const char *assignment = find_assignment(expression);
    if (assignment) {
        diag_error(cueing.diagnostics, "scenario", cueing.source,
                   offset_in_cue(cueing.cue, (Slice){assignment, 1}),
                   "this assigns; compare with ==, or change data in a 'script'");
        return PLAY_UNPLAYABLE;
    }
    const Evaluation result = sim_evaluate(sim, expression, false);
    if (sim_halt(sim)->kind || (result.is_done && result.truth))
        return PLAY_PASSED; /* the caller sees the halt */
    text_printf(message, "expected %.*s to hold", SHOW(expression));
    if (result.is_done)
        add_values(sim, expression, message);
    else
        text_printf(message, ", but it fails: %.*s", SHOW(result.text));
    return fail(cueing, cueing.cue->offset, message);
}

PlayResult check_expectation(Playback *playback, Cueing cueing) {
    Arena scratch = {0};
    Text message = {.arena = &scratch};
    const PlayResult result = cueing.cue->kind == CUE_IN     ? check_in(playback, cueing, &message)
                              : cueing.cue->kind == CUE_SENT ? check_sent(playback, cueing, &message)
                                                             : check_data(playback, cueing, &message);
    arena_free(&scratch);
    return result;
}
