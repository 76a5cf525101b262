/* `In('a') && !(In('b') || x > 1)` is false unless a is active, and false if b is. Otherwise it may go either
 * way. An operand that is not exactly a call of In(), a negation or a bracket is unknown. */
#include "explore/guards.h"

#include "chart/tokens.h"

enum { UNKNOWN = 0, MOST_TOKENS = 400 };

typedef struct {
    const Token *at;
    uint32_t count;
} Stretch;

static Stretch between(Stretch s, uint32_t first, uint32_t end) {
    return (Stretch){s.at + first, end - first};
}

static uint32_t add_term(Guards *g, TermKind kind, uint32_t left, uint32_t right) {
    PUSH(g->arena, g->terms, (Term){kind, left, right});
    return g->terms.count - 1;
}

typedef struct {
    uint32_t last_or, last_and; /* outside all brackets; or NONE */
    uint32_t first_close;       /* where the depth first falls to 0 */
    bool binds_weaker;          /* it has `?`, `,`, an assignment or the like outside all brackets */
} Survey;

static Survey survey_of(Stretch s) {
    Survey found = {NONE, NONE, NONE, false};
    int32_t depth = 0;
    for (uint32_t i = 0; i < s.count; i++) {
        depth += token_is_sign(s.at[i], "([{") - token_is_sign(s.at[i], ")]}");
        if (depth != 0)
            continue;
        const Token next = i + 1 < s.count ? s.at[i + 1] : (Token){TOKEN_END, {"", 0}};
        found.first_close = token_is_sign(s.at[i], ")") ? MIN(found.first_close, i) : found.first_close;
        found.last_or = token_is_sign(s.at[i], "|") && token_is_sign(next, "|") ? i : found.last_or;
        found.last_and = token_is_sign(s.at[i], "&") && token_is_sign(next, "&") ? i : found.last_and;
        const bool compares = token_is_sign(next, "=") || (i > 0 && token_is_sign(s.at[i - 1], "=!<>"));
        found.binds_weaker |= token_is_sign(s.at[i], "?,;") || s.at[i].kind == TOKEN_UNCLEAR ||
                              (token_is_sign(s.at[i], "=") && !compares);
    }
    found.binds_weaker |= depth != 0;
    return found;
}

static uint32_t read_call(Guards *g, Stretch s) {
    const Chart *chart = g->chart;
    if (s.count != 4 || !slice_is(s.at[0].text, "In") || !token_is_sign(s.at[1], "(") ||
        !token_is_sign(s.at[3], ")"))
        return UNKNOWN;
    const Slice text = s.at[2].text;
    const bool is_quoted = s.at[2].kind == TOKEN_STRING && text.length >= 2 && !slice_contains(text, "\\");
    if (!is_quoted && !slice_is(atom_slice(chart->atoms, chart->data_model), "null"))
        return UNKNOWN;
    const uint32_t state = chart_find_state(
        chart, atom_find(chart->atoms, is_quoted ? (Slice){text.at + 1, text.length - 2} : text));
    return state == NONE || state == ROOT || state_at(chart, state)->kind == STATE_HISTORY
               ? UNKNOWN
               : add_term(g, TERM_IN, state, 0);
}

static uint32_t read_term(Guards *g, Stretch s) {
    const Survey survey = survey_of(s);
    const uint32_t split = survey.last_or != NONE ? survey.last_or : survey.last_and;
    if (s.count == 0 || survey.binds_weaker)
        return UNKNOWN;
    if (split != NONE) {
        const uint32_t left = read_term(g, between(s, 0, split));
        const uint32_t right = read_term(g, between(s, split + 2, s.count));
        return add_term(g, survey.last_or != NONE ? TERM_OR : TERM_AND, left, right);
    }
    if (token_is_sign(s.at[0], "!"))
        return add_term(g, TERM_NOT, read_term(g, between(s, 1, s.count)), 0);
    if (token_is_sign(s.at[0], "(") && survey.first_close == s.count - 1)
        return read_term(g, between(s, 1, s.count - 1));
    return read_call(g, s);
}

uint32_t guards_add_term(Guards *g, Slice code) {
    if (!slice_contains(code, "In"))
        return UNKNOWN;
    Token all[MOST_TOKENS];
    Tokens tokens = {.language = chart_language(g->chart), .rest = code};
    for (uint32_t count = 0; count < MOST_TOKENS; count++) {
        all[count] = tokens_next_but_comments(&tokens);
        if (all[count].kind == TOKEN_END)
            return read_term(g, (Stretch){all, count});
    }
    return UNKNOWN;
}

static bool has_only_calls(const Guards *g, uint32_t number) {
    const Term term = g->terms.at[number];
    if (term.kind == TERM_UNKNOWN || term.kind == TERM_IN)
        return term.kind == TERM_IN;
    return has_only_calls(g, term.left) && (term.kind == TERM_NOT || has_only_calls(g, term.right));
}

static bool can_evaluate(const Guards *g, InSupport support, Slice code, uint32_t term) {
    const Slice model = atom_slice(g->chart->atoms, g->chart->data_model);
    const bool is_quoted = slice_contains(code, "'") || slice_contains(code, "\"");
    const bool is_single =
        g->terms.at[term].kind == TERM_IN && slice_starts_with(slice_trim(code), slice_of("In"));
    if (support == IN_ALWAYS || slice_is(model, "ecmascript"))
        return true;
    return support == IN_BY_DATA_MODEL ? is_single && !is_quoted : is_quoted && !slice_is(model, "null");
}

bool code_is_steady(const Chart *chart, Slice code) {
    Tokens tokens = {.language = chart_language(chart), .rest = code};
    Token before = {TOKEN_END, {"", 0}};
    for (Token token; (token = tokens_next_but_comments(&tokens)).kind != TOKEN_END; before = token) {
        const bool calls = token_is_sign(token, "(") && !slice_is(before.text, "In") &&
                           (before.kind == TOKEN_WORD || token_is_sign(before, ")]"));
        const bool counts = token_is_sign(token, "+-") && slice_equal(before.text, token.text);
        const bool assigns = tokens.language != LANGUAGE_OTHER && token_is_sign(token, "=") &&
                             !token_is_sign(before, "=!<>") && !slice_starts_with(tokens.rest, slice_of("="));
        if (calls || counts || assigns || token.kind == TOKEN_UNCLEAR)
            return false;
    }
    return true;
}

Guards guards_new(Arena *arena, const Chart *chart) {
    Guards g = {.arena = arena, .chart = chart};
    add_term(&g, TERM_UNKNOWN, 0, 0);
    return g;
}

Guards guards_read(Arena *arena, const Chart *chart) {
    Guards g = guards_new(arena, chart);
    g.by_transition = NEW(arena, Guard, chart->transitions.count);
    for (uint32_t t = 0; t < chart->transitions.count; t++) {
        const Transition *transition = transition_at(chart, t);
        if (!transition->guard)
            continue;
        const Slice code = atom_slice(chart->atoms, transition->guard);
        Guard *guard = &g.by_transition[t];
        guard->term = guards_add_term(&g, code);
        const bool may_go_round = !transition->event || chart->raises_events || chart->has_dotted_events;
        guard->is_steady = may_go_round && code_is_steady(chart, code);
        for (Runner runner = 0; runner < RUNNER_COUNT && has_only_calls(&g, guard->term); runner++)
            if (can_evaluate(&g, engine_traits(runner)->in_support, code, guard->term))
                guard->sure_on = (uint8_t)(guard->sure_on | 1U << runner);
    }
    return g;
}

Truth term_truth(const Guards *g, uint32_t number, IsActive *is_active, const void *context) {
    const Term term = g->terms.at[number];
    if (term.kind == TERM_UNKNOWN || term.kind == TERM_IN)
        return term.kind == TERM_IN ? is_active(context, term.left) : TRUTH_EITHER;
    const Truth left = term_truth(g, term.left, is_active, context);
    if (term.kind == TERM_NOT)
        return TRUTH_TRUE - left;
    const Truth right = term_truth(g, term.right, is_active, context);
    return term.kind == TERM_AND ? MIN(left, right) : MAX(left, right);
}

Truth guard_truth(const Guards *g, Runner runner, uint32_t transition, IsActive *is_active,
                  const void *context) {
    if (!transition_at(g->chart, transition)->guard)
        return TRUTH_TRUE;
    const Guard guard = g->by_transition[transition];
    const Truth truth = term_truth(g, guard.term, is_active, context);
    return truth == TRUTH_TRUE && !runners_have(guard.sure_on, runner) ? TRUTH_EITHER : truth;
}

static void add_states(const Guards *g, Term term, Ids *states) {
    if (term.kind == TERM_IN)
        PUSH(g->arena, *states, term.left);
    if (term.kind >= TERM_NOT)
        add_states(g, g->terms.at[term.left], states);
    if (term.kind >= TERM_AND)
        add_states(g, g->terms.at[term.right], states);
}

void guard_add_states(const Guards *g, uint32_t transition, Ids *states) {
    add_states(g, g->terms.at[g->by_transition[transition].term], states);
}
