/* The lines of a scenario, and the JSON in them. */
#include "scenario/files.h"
#include "unit/suites.h"

static Source *source_of(const char *text) {
    Source *source = source_named(&arena, "test");
    source_set_text(source, slice_of(text));
    return source;
}

/* The line as it is written again; or the column and the message of its fault. */
static const char *written_again(const char *line, bool takes_bare_event) {
    Diagnostics faults = {.arena = &arena};
    Text out = {.arena = &arena};
    Cue cue;
    const LineKind kind =
        cue_read(source_of(line), (Span){0, (uint32_t)strlen(line)}, takes_bare_event, &cue, &faults);
    ck_assert_uint_eq(faults.items.count, kind == LINE_FAULTY);
    if (kind == LINE_CUE)
        cue_write(&out, &cue);
    FOR_EACH (const Diagnostic, fault, faults.items)
        text_printf(&out, "%u: %s", fault->offset + 1, fault->message);
    return text_string(&out);
}

START_TEST(a_line_is_written_in_one_form_that_reads_back) {
    static const char *const lines[][2] = {
        {"\uFEFF  # send x", ""},
        {"scenario", "scenario"},
        {"scenario  Two  # calls ", "scenario Two  # calls"},
        {"\tsend\u00A0digit\t{\"a  b\":\u00A0 [1, -0.5e+3, null, \"\\\\\", {}]}\r",
         "send digit {\"a  b\": [1, -0.5e+3, null, \"\\\\\", {}]}"},
        {"send a \"\u2028 #\"", "send a \"\\u2028 #\""},
        {"send send", "send send"},
        {"wait 1.5\u00A0s", "wait 1500ms"},
        {"assume  false a\t&&\u3000b ", "assume false a && b"},
        {"script a = 'x \u00A0\ty' // #", "script a = 'x \u00A0\ty' // #"},
        {"in A\u00A0\u202FB\tC\u00A0", "in A B C"},
        {"sent tone.off", "sent tone.off"},
        {"check a  == 1", "check a  == 1"},
    };
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        ck_assert_str_eq(written_again(lines[i][0], false), lines[i][1]);
        ck_assert_str_eq(written_again(lines[i][1], true), lines[i][1]);
    }
}
END_TEST

START_TEST(a_faulty_line_gets_its_column_and_cause) {
    static const char *const lines[][3] = {
        {" Send a", "2: ", "did you mean 'send'?"},
        {"Scenario: a", "1: ", "did you mean 'scenario'?"},
        {"lift", "1: ", "a line starts with"},
        {"in", "1: ", "needs the ids"},
        {"in A # b", "6: ", "a line of its own"},
        {"send a 1 # b", "10: ", "a line of its own"},
        {"send a{\"b\":1}", "7: ", "a space"},
        {"send a b", "8: ", "double quotes"},
        {"send a {b: 1}", "9: ", "a key in double quotes"},
        {"send a {\u201Cb\u201D: 1}", "9: ", "straight"},
        {"send a [1,]", "11: ", "no comma may follow"},
        {"send a [1 2]", "11: ", "expected ',' or ']'"},
        {"send a {\"b\": 1", "15: ", "expected ',' or '}'"},
        {"send a \"C:\\x\"", "11: ", "backslash"},
        {"send a [\"b]", "9: ", "not closed"},
        {"send a 01", "10: ", "leading zero"},
        {"wait 30", "6: ", "its unit"},
        {"assume ready()", "8: ", "true or false"},
        {"assume true", "8: ", "a guard"},
        {"sent a b", "8: ", "one event"},
        {"check \033", "7: ", "0x1b"},
    };
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        const char *fault = written_again(lines[i][0], false);
        ck_assert_msg(slice_starts_with(slice_of(fault), slice_of(lines[i][1])) && strstr(fault, lines[i][2]),
                      "%s gives %s", lines[i][0], fault);
    }
}
END_TEST

START_TEST(a_bare_event_is_sent_unless_it_is_a_slip) {
    ck_assert_str_eq(written_again("digit {\"key\": 5}", true), "send digit {\"key\": 5}");
    ck_assert_str_eq(written_again("end", true), "send end");
    ck_assert_str_eq(written_again("snd lift", true), "1: 'snd' is no step; did you mean 'send'?");
    ck_assert_ptr_nonnull(strstr(written_again("check", true), "write 'send check'"));
}
END_TEST

START_TEST(a_script_of_scions_becomes_cues) {
    ScenarioFile file = {
        .source = source_of("{\"events\": [{\"nextConfiguration\": [\"b\", \"\\u00e9\\ud83d\\ude00\"],\n"
                            "\"event\": {\"data\": {\n\"a\": 1}, \"name\": \"t\"}, \"after\": 100}],\n"
                            "\"initialConfiguration\": [\"a\"], \"legacySemantics\": {\"events\": 1}}")};
    Diagnostics faults = {.arena = &arena};
    ck_assert(scion_script_read(&file, &faults));
    ck_assert_uint_eq(faults.items.count, 0);
    Text out = {.arena = &arena};
    FOR_EACH (const Cue, cue, file.scenarios.at[0].cues) {
        cue_write(&out, cue);
        text_put(&out, cue->is_exact ? "!;" : ";");
    }
    ck_assert_str_eq(text_string(&out), "in a!;wait 100ms;send t { \"a\": 1};in b \u00E9\U0001F600!;");
}
END_TEST

void add_scenario_tests(Suite *suite) {
    TCase *scenario = add_case(suite, "scenario");
    tcase_add_test(scenario, a_line_is_written_in_one_form_that_reads_back);
    tcase_add_test(scenario, a_faulty_line_gets_its_column_and_cause);
    tcase_add_test(scenario, a_bare_event_is_sent_unless_it_is_a_slip);
    tcase_add_test(scenario, a_script_of_scions_becomes_cues);
}
