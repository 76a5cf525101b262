/* The pool, and the ECMAScript data model in it. */
#include "script/script.h"
#include "unit/suites.h"

static ScriptWorld *world;
static Script *script;

static bool is_active(void *context, Slice id) {
    (void)context;
    return slice_is(id, "on\U0001F600");
}

static void set_up(void) {
    Pool *pool = pool_new(8 << 20);
    world = pool_alloc(pool, sizeof *world);
    *world = (ScriptWorld){.pool = pool};
    script = script_new(world, (ScriptSetup){"chart", "7", is_active, NULL, NULL});
}

static void tear_down(void) {
    script_free(script);
    pool_destroy(world->pool);
}

static const char *text_of(CodeResult result) {
    return result.text.at ? arena_printf(&arena, "%.*s", SHOW(result.text)) : "(none)";
}

static const char *shown(const char *expression) {
    return text_of(script_evaluate(script, slice_of(expression), FORM_SHOWN));
}

static CodeResult run(const char *code) {
    return script_run(script, slice_of(code));
}

static Operand expression(const char *code) {
    return (Operand){OPERAND_EXPRESSION, slice_of(code)};
}

static size_t bytes_used(void) {
    Text copy = {.arena = &arena};
    pool_save(world->pool, &copy);
    return copy.length;
}

START_TEST(blocks_of_a_pool_keep_their_bytes) {
    Pool *pool = pool_new(1 << 20);
    unsigned char *blocks[64] = {0};
    size_t sizes[64] = {0};
    for (uint32_t round = 0, seed = 1; round < 5000; round++) {
        seed = seed * 1664525 + 1013904223;
        const uint32_t i = seed >> 26;
        const size_t size = (seed >> 8) % (1U << round % 13);
        blocks[i] = pool_resize(pool, blocks[i], size);
        size_t kept = 0;
        while (kept < MIN(size, sizes[i]) && blocks[i][kept] == i)
            kept++;
        ck_assert(kept == MIN(size, sizes[i]) && (uintptr_t)blocks[i] % 8 == 0);
        memset(blocks[i], (int)i, sizes[i] = size);
    }
    ck_assert_ptr_null(pool_alloc(pool, 1 << 20));
    ck_assert_ptr_null(pool_alloc(pool, SIZE_MAX));
    pool_destroy(pool);
}
END_TEST

static const char *const VALUES[][2] = {
    {"1 + 1; // two", "2"},
    {"{a: [1, 'x']}", "{\"a\":[1,\"x\"]}"},
    {"function () { return 1; };", "function"},
    {"0 / 0", "NaN"},
    {"undefined", "undefined"},
    {"'a\vb'", "a b"},
    {"(function () { var a = {}; return a.a = a; })()", "[object Object]"},
    {"'\U0001F600\u00E9'.length + '\U0001F600\u00E9'", "3\U0001F600\u00E9"},
    {"'\\uD83D\\uDE00' + '\\uDE00\\uD83D'", "\U0001F600\uFFFD\uFFFD"},
    {"[In('on\U0001F600'), In('off')]", "[true,false]"},
    {"[_name, _sessionid, _ioprocessors.scxml.location, typeof _event]",
     "[\"chart\",\"7\",\"#_scxml_7\",\"undefined\"]"},
    {"[typeof Duktape, typeof performance, typeof require, typeof print].join()",
     "undefined,undefined,undefined,undefined"},
    {"new Date().toISOString() + new Date().getHours()", "2000-01-01T00:00:00.000Z0"},
    {"missing", "ReferenceError: missing is not defined"},
    {"return", "SyntaxError: parse error"},
};

START_TEST(expressions_have_their_values) {
    ck_assert_str_eq(shown(VALUES[_i][0]), VALUES[_i][1]);
}
END_TEST

static const struct {
    const char *code;
    CodeOutcome outcome;
    uint32_t line;
} OUTCOMES[] = {
    {"for (var i = 0, sum = 0; i < 1e6; i++) sum += i % 7;", CODE_DONE, 0},
    {"for (var i = 0; i < 300; i++) { var a = {text: new Uint8Array(1e5)}; a.a = a; }", CODE_DONE, 0},
    {"for (var i = 0, s = ''; i < 5e4; i++) s += 'x';", CODE_DONE, 0},
    {"1;\nnull.a", CODE_THREW, 2},
    {"1;\nvar = '=> let a'; // `", CODE_THREW, 2},
    {"a ? .5 : (", CODE_THREW, 1},
    {"throw {get a() { throw 1; }}", CODE_THREW, 0},
    {"\n\nhost.call()", CODE_LACKS_NAME, 3},
    {"1;\n[].map(a => a)", CODE_TOO_NEW, 2},
    {"let a = 1", CODE_TOO_NEW, 1},
    {"`a`", CODE_TOO_NEW, 1},
    {"a?.b", CODE_TOO_NEW, 1},
    {"for (var a of []) ;", CODE_TOO_NEW, 1},
    {"1;\nfor (;;) try { for (;;) ; } catch (e) {} finally { continue; }", CODE_TOO_LONG, 2},
    {"/(a+)+b/.test(Array(50).join('a'))", CODE_TOO_LONG, 0},
    {"'a'.repeat(1e6).indexOf('a'.repeat(5e5) + 'b')", CODE_TOO_LONG, 0},
    {"Array(4e9).join('')", CODE_TOO_LONG, 0},
    {"function f() { try { f(); } catch (e) {} }\nf()", CODE_TOO_DEEP, 2},
    {"function f() { try { [1].map(f); } catch (e) {} } f()", CODE_TOO_DEEP, 0},
    {"for (var s = 'a'; ; ) try { s += s; } catch (e) {}", CODE_TOO_LARGE, 0},
    {"for (var a; ; ) try { a = [a]; } catch (e) {}", CODE_TOO_LARGE, 0},
};

START_TEST(code_ends_with_its_outcome_and_line) {
    if (OUTCOMES[_i].outcome == CODE_TOO_LONG)
        world->work = 49000000; /* saves a second */
    const CodeResult result = run(OUTCOMES[_i].code);
    ck_assert_msg(result.outcome == OUTCOMES[_i].outcome && result.line == OUTCOMES[_i].line,
                  "%s: %d, line %u: %s", OUTCOMES[_i].code, result.outcome, result.line, text_of(result));
}
END_TEST

START_TEST(a_line_in_other_code_is_not_given) {
    run("\n\nfunction f() { null.a; }");
    ck_assert_uint_eq(run("f()").line, 0);
}
END_TEST

START_TEST(only_what_exists_and_is_the_charts_can_be_assigned) {
    ck_assert_int_eq(script_define(script, slice_of("a"), expression("return")).outcome, CODE_THREW);
    script_define(script, slice_of("b-c"), (Operand){OPERAND_STRING, slice_of("text")});
    script_set_event(script, &(EventFields){.name = "go", .data = "{\"n\": 1}"});
    ck_assert_int_eq(script_assign(script, slice_of("a"), expression("_event.data")).outcome, CODE_DONE);
    ck_assert_int_eq(script_assign(script, slice_of("a.n"), (Operand){OPERAND_JSON, slice_of("[2]")}).outcome,
                     CODE_DONE);
    static const char *const REFUSED[] = {
        "z", "a.z.z", "1", "", "_event", "_event.name", "_name", "_sessionid", "_ioprocessors"};
    for (size_t i = 0; i < COUNT_OF(REFUSED); i++)
        ck_assert_msg(script_assign(script, slice_of(REFUSED[i]), expression("1")).outcome != CODE_DONE, "%s",
                      REFUSED[i]);
    ck_assert_int_eq(script_define(script, slice_of("_name"), expression("1")).outcome, CODE_THREW);
    run("function f() {}");
    ck_assert_str_eq(text_of(script_variables(script)),
                     "{\"a\":\"{\\\"n\\\":[2]}\",\"b-c\":\"\\\"text\\\"\"}");
    ck_assert_str_eq(text_of(script_evaluate(script, slice_of("f"), FORM_JSON)), "(none)");
}
END_TEST

START_TEST(loops_nest_and_go_through_a_copy) {
    const Slice list = slice_of("list"), x = slice_of("x"), y = slice_of("y"), i = slice_of("i"), none = {0};
    run("var list = ['a', 'b'], seen = ''");
    ck_assert_int_eq(script_loop_begin(script, slice_of("7"), x, none).outcome, CODE_THREW);
    ck_assert_int_eq(script_loop_begin(script, list, slice_of("'x'"), none).outcome, CODE_THREW);
    ck_assert_int_eq(script_loop_begin(script, list, slice_of("continue"), none).outcome, CODE_THREW);
    for (script_loop_begin(script, list, x, i); script_loop_next(script, x, i).truth; script_loop_end(script))
        for (script_loop_begin(script, list, y, none); script_loop_next(script, y, none).truth;)
            run("seen += i + x + y + ' '; list.pop()");
    script_loop_end(script);
    ck_assert_str_eq(shown("seen"), "0aa 0ab ");
    ck_assert_str_eq(shown("x"), "b");
}
END_TEST

START_TEST(a_copy_of_the_pool_brings_back_data_and_chance_even_after_a_limit) {
    run("var n = 1");
    Text copy = {.arena = &arena};
    pool_save(world->pool, &copy);
    const char *first = shown("[++n, Math.random()]");
    ck_assert_int_eq(run("for (var s = 'a'; ; ) s += s").outcome, CODE_TOO_LARGE);
    pool_restore(world->pool, &copy);
    ck_assert_str_eq(shown("[++n, Math.random()]"), first);
    ck_assert_str_ne(shown("[n, Math.random()]"), first);
}
END_TEST

START_TEST(memory_is_used_again) {
    size_t used = 0;
    for (uint32_t round = 0; round < 15000; round++) {
        used = round == 5000 ? bytes_used() : used;
        world->work = 0;
        script_set_event(script, &(EventFields){.name = "go", .data = "[1]"});
        shown(arena_printf(&arena, "_event.data[0] + %u", round));
        if (round % 500 == 0)
            script_free(script_new(world, (ScriptSetup){.session_id = "8"}));
    }
    ck_assert_uint_lt(bytes_used(), used + used / 4);
}
END_TEST

void add_script_tests(Suite *suite) {
    tcase_add_test(add_case(suite, "pool"), blocks_of_a_pool_keep_their_bytes);
    TCase *tests = add_case(suite, "script");
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_loop_test(tests, expressions_have_their_values, 0, COUNT_OF(VALUES));
    tcase_add_loop_test(tests, code_ends_with_its_outcome_and_line, 0, COUNT_OF(OUTCOMES));
    tcase_add_test(tests, a_line_in_other_code_is_not_given);
    tcase_add_test(tests, only_what_exists_and_is_the_charts_can_be_assigned);
    tcase_add_test(tests, loops_nest_and_go_through_a_copy);
    tcase_add_test(tests, a_copy_of_the_pool_brings_back_data_and_chance_even_after_a_limit);
    tcase_add_test(tests, memory_is_used_again);
}
