"""--run and --test."""
import codecs
import json
import os
import pty
import random
import shutil
import signal
import subprocess

from support.case import Case, chart, not_on_node
from support.exhaust import EVENTS, Exhaustion, lines_of, random_chart
from support.program import PROGRAM, SAMPLES, seeds

ECMASCRIPT = ' datamodel="ecmascript"'
CPP = ' datamodel="cplusplus:Model:model.h"'


def on_entry(actions, more=""):
    return f'<state id="a"><onentry>{actions}</onentry>{more}</state><state id="b"/>'


class Running(Case):
    def play(self, body, steps="", attributes=ECMASCRIPT, options=()):
        """The lines that --run prints, which --test has to pass."""
        self.write("c.scxml", chart(body, attributes))
        printed = self.call("--run", *options, "c.scxml", stdin=steps).out
        self.write("c.scenario", printed)
        self.call("--test", *options, "c.scxml")
        self.assertEqual(self.call("--run", *options, "c.scxml", stdin=printed).out, printed)
        return printed.splitlines()

    def logs(self, *arguments, **options):
        return [line[7:] for line in self.play(*arguments, **options) if line.startswith("# log: ")]

    def refusal(self, body, steps="", attributes=ECMASCRIPT, status=2):
        self.write("c.scxml", chart(body, attributes))
        return self.call("--run", "c.scxml", stdin=steps, status=status).err


class Semantics(Running):
    def test_random_charts_agree_with_the_tests_own_interpreter(self):
        compared = 0
        for seed in seeds(150):
            dice = random.Random(seed)
            root = random_chart(dice)
            truths = {f"g{n}": dice.random() < 0.5 for n in range(3)}
            body = "\n".join(line for node in root.children for line in lines_of(node, []))
            self.write("c.scxml", chart(body))
            for node in root.walk():
                for arc in [arc for arc in node.arcs if arc.guard[:1] == ("?",)]:
                    if not truths[arc.guard[1]]:
                        node.arcs.remove(arc)
                    arc.guard = ()
            oracle = Exhaustion(root, 0)
            events = dice.choices(EVENTS, k=12)
            steps = [f"assume {str(truth).lower()} {guard}" for guard, truth in truths.items()] + events
            done = self.call("--run", "c.scxml", stdin="\n".join(steps), status=(0, 2))
            expected = list(self.rests(oracle, events))
            self.assertEqual([x for x in done.out.splitlines() if x.startswith("in ")], expected, seed)
            self.assertEqual("does not come to rest" in done.err, len(expected) <= len(events), seed)
            compared += len(expected)
        self.assertGreater(compared, len(seeds(150)))

    def rests(self, oracle, events):
        """An `in` line for the start and for each event, as long as the chart comes to rest."""
        situation = oracle.start
        for event in [None, *events]:
            situation = dict(oracle.moves(situation)).get(event, situation)
            for _ in range(500):
                following = dict(oracle.moves(situation)).get("")
                situation = following or situation
                if not following:
                    break
            else:
                return
            yield "in " + " ".join(n.id for n in oracle.nodes if n in situation[0] and not n.children)

    def test_timers_come_in_order_and_can_be_cancelled(self):
        body = on_entry(
            '<send event="late" delay="2s"/><send id="x" event="never" delay="1500ms"/>'
            "<send event='early' delayexpr=\"'0.5s'\"/>",
            '<transition event="early"><cancel sendid="x"/></transition><transition event="*" target="b"/>',
        )
        self.assertEqual(
            self.play(body, "wait 1999ms\nwait 1h"),
            ["in a", "wait 1999ms", "# after 500ms:", "# sent early", "# a: early", "in a"]
            + ["wait 1h", "# after 1ms:", "# sent late", "# a: * -> b, on late", "in b"],
        )

    def test_a_long_step_keeps_its_end(self):
        body = on_entry(
            '<send event="tick" delay="1s"/><send event="end" delay="1h"/>',
            '<transition event="tick"><send event="tick" delay="1s"/></transition><transition event="end" target="b"/>',
        )
        lines = self.play(body, "wait 1h")
        self.assertEqual(lines[1002], "# (9751 lines are left out)")
        self.assertIn("# a: end -> b", lines[-5:])

    def test_an_error_ends_its_block_and_no_other(self):
        body = """<state id="a">
          <onentry><log expr="1"/><assign location="nothing.x" expr="2"/><log expr="3"/></onentry>
          <onentry><log expr="4"/></onentry>
          <transition event="error.execution"><log expr="_event.type"/></transition></state>"""
        self.assertEqual(self.logs(body), ["1", "4", "platform"])

    def test_data_reaches_code_and_comes_back(self):
        body = """<datamodel><data id="list">[1, 2]</data><data id="loose">{a: 1}</data><data id="words"> x
            y </data></datamodel>
          <state id="a"><transition event="go">
            <foreach array="list" item="n" index="i">
              <if cond="i == 0"><log expr="n + _event.data.add"/><else/><log expr="loose.a + words"/></if>
            </foreach>
            <send event="out" type="x-host" namelist="list"><param name="p" expr="'é'"/></send>
          </transition></state>"""
        lines = self.play(body, 'go {"add": 10}\nsent out')
        self.assertEqual(
            lines[3:], ["# log: 11", "# log: 1x y", '# sent out {"list":[1,2],"p":"é"}', "sent out", "in a"]
        )

    def test_a_faulty_param_is_left_out_of_its_event(self):
        send = '<send event="e"><param name="a" expr="no no"/><param name="b" expr="1"/></send>'
        self.assertEqual(
            self.logs(on_entry(send, '<transition event="e"><log expr="_event.data"/></transition>')),
            ['{"b":1}'],
        )

    def test_late_binding_waits_for_the_first_entry(self):
        body = """<state id="a"><onentry><log expr="typeof n"/></onentry><transition event="go" target="b"/></state>
          <state id="b"><datamodel><data id="n" expr="1"/></datamodel><onentry><log expr="n++"/></onentry>
          <transition event="go" target="b"/></state>"""
        self.assertEqual(self.logs(body, "go\ngo", ECMASCRIPT + ' binding="late"'), ["undefined", "1", "2"])

    def test_a_history_without_a_default_enters_its_parent_as_usual(self):
        body = """<state id="out"><transition event="back" target="h"/></state>
          <state id="p" initial="y"><history id="h"/><transition event="leave" target="out"/>
          <state id="x"/><state id="y"><transition event="go" target="x"/></state></state>"""
        lines = self.play(body, "back\ngo\nleave\nback")
        self.assertEqual([x[3:] for x in lines if x.startswith("in ")], ["out", "y", "x", "out", "x"])

    CHILD = """<datamodel><data id="n" expr="0"/></datamodel>
      <state id="counting"><onexit><log expr="'left'"/></onexit>
        <transition event="tick" target="end"><send target="#_parent" event="tock" namelist="n"/></transition></state>
      <final id="end"><donedata><content expr="n * 2"/></donedata></final>"""

    def test_invoked_charts(self):
        self.write("sub/child.scxml", chart(self.CHILD, ECMASCRIPT))
        inline = f"<content><scxml>{self.CHILD}</scxml></content>"
        for attribute, content in [(' src="sub/child.scxml"', ""), ("", inline)]:
            body = f"""<state id="a">
              <invoke id="kid" autoforward="true"{attribute}><param name="n" expr="21"/>{content}
                <finalize><log expr="_event.name"/></finalize></invoke>
              <transition event="done.invoke.kid" target="b"><log expr="_event.data"/></transition>
              <transition event="stop" target="b"/></state><state id="b"/>"""
            self.assertEqual(self.logs(body, "tick\nin b"), ["tock", "done.invoke.kid", "42"])
            self.assertIn("# [kid] log: left", self.play(body, "stop"))

    def test_a_service_of_the_host_is_listed_and_answered_by_the_scenario(self):
        body = """<state id="a"><invoke id="job" type="x-print"><finalize><log expr="_event.data"/></finalize></invoke>
          <transition event="poke"><send target="#_job" event="hurry"/></transition>
          <transition event="done.invoke" target="b"/></state><state id="b"/>"""
        lines = self.play(body, "poke\nsent hurry\ndone.invoke.job 7\nin b")
        self.assertIn("# invokes job: x-print, which only the host can run", lines)
        self.assertIn("# log: 7", lines)

    def test_a_scenario_names_the_state_in_which_the_chart_ended(self):
        body = '<state id="a"><transition event="go" target="end"/></state><final id="end"/>'
        self.assertEqual(
            self.play(body, "go\ngo")[-2:], ["# nothing happens, since the chart has ended", "in end"]
        )

    def test_what_the_standard_lacks_is_left_out_with_a_warning(self):
        for body, said in [
            ('<transition event="go" target="b"/>' + on_entry(""), "no such transition directly in <scxml>"),
            (on_entry("", '<bt_tick target="b"/>'), "no such transition, so"),
            ('<state id="a" src="part.scxml"/>', "'part.scxml' is not opened"),
        ]:
            self.assertEqual(self.play(body, "go")[-1], "in a")
            self.assertIn(said, self.call("--run", "c.scxml").err)

    def test_a_comment_that_hides_the_rest_of_an_attribute_is_told(self):
        self.assertEqual(
            self.logs(on_entry('<log expr="1 // one\n + 1"/><log expr="\'//\' // end\n"/>')), ["1", "//"]
        )
        self.assertEqual(
            self.call("--run", "c.scxml").err.count("the // comment in 'expr' hides the rest"), 1
        )

    def test_odd_ids_and_texts_stay_on_their_lines(self):
        body = """<parallel id="p"><state id="two words"/><state id="q"><state/></state><state id="r"><state id="#z"/></state>
          <onentry><log label="a&#10;in b" expr="'x\\nsend y\\u001b[2J'"/></onentry></parallel>"""
        self.assertEqual(self.play(body), ["# log a in b: x send y\\x1b[2J", "in two words q r"])


class Guards(Running):
    DOOR = """<parallel id="p"><state id="a">
        <state id="shut"><transition event="go" cond="In('off') &amp;&amp; x()" target="shut"/>
          <transition event="go" cond="d->free(1,
             2)" target="open"><assign location="n" expr="n+1"/></transition></state>
        <state id="open"/></state>
      <state id="b"><state id="on"/><state id="off"/></state></parallel>"""

    def test_another_language_is_listed_and_asked_about(self):
        said = self.refusal(self.DOOR, "\ngo", CPP)
        self.assertIn(
            "<stdin>:2:1: error: a guard needs an answer; add the line 'assume true d->free(1, 2)'", said
        )
        self.assertIn("c.scxml:3:", said)
        lines = self.play(self.DOOR, "assume false d->free(1,  2)\ngo\nassume true d->free(1, 2)\ngo", CPP)
        self.assertEqual(lines[3:5], ["# nothing takes go", "in shut on"])
        self.assertEqual(lines[-2:], ['# not run: <assign location="n" expr="n+1"/>', "in open on"])

    def test_guards_may_differ_in_the_spaces_of_a_string(self):
        arcs = """<transition event="go" cond="s  == 'a b'"/><transition event="go" cond="s == 'a  b'" target="b"/>"""
        steps = "assume false s == 'a b'\nassume true s ==  'a  b'\ngo"
        self.assertEqual(self.play(on_entry("", arcs), steps, CPP)[-1], "in b")

    def test_an_if_is_asked_about_only_if_events_depend_on_it(self):
        self.assertEqual(self.play(on_entry('<if cond="x"><log expr="y"/></if>'), "", CPP)[-1], "in a")
        body = on_entry('<if cond="x"><raise event="e"/></if>', '<transition event="e" target="b"/>')
        self.assertIn("before the first step", self.refusal(body, "", CPP))
        self.assertEqual(self.play(body, "assume true x", CPP)[-1], "in b")

    def test_no_code_runs_none_and_says_what_it_skips(self):
        body = "<script>for (;;);</script>" + on_entry("")
        lines = self.play(body, "check 1 == 2", options=["--no-code"])
        self.assertEqual(lines[1:], ["# not run: <script>for (;;);</script>", "in a", "check 1 == 2"])
        for printed in lines[0], self.call("--cover", "--no-code", "c.scxml").out:
            self.assertRegex(printed, "^# This was played with --no-code")
        self.assertIn("[skipped]", self.call("--test", "--no-code", "c.scxml").err)
        self.assertIn("'check' needs a chart that says", self.refusal(body, "check true", CPP))
        self.assertIn("names no data model", self.refusal(body, "", "", status=0))

    def test_a_name_of_the_host_is_asked_about_unless_the_chart_expects_errors(self):
        guarded = '<transition event="go" cond="host.ready" target="b"/>'
        self.assertIn("host is not defined", self.refusal(on_entry("", guarded), "go"))
        self.assertEqual(self.play(on_entry("", guarded), "script host = {ready: 1}\ngo")[-1], "in b")
        lines = self.play(on_entry("", guarded + '<transition event="error.*"/>'), "go")
        self.assertEqual(lines[-2:], ["# a: error.*, on error.execution", "in a"])

    def test_a_stand_in_outlasts_the_declarations_and_reaches_invoked_charts(self):
        data = '<datamodel><data id="host"/><data id="n" expr="1"/><data id="escape" expr="100"/></datamodel>'
        start = on_entry('<log expr="host() + n + escape"/>')
        invoke = f'<invoke><param name="n" expr="2"/><content><scxml>{data}{start}</scxml></content></invoke>'
        body = data + start.replace("</state>", invoke + "</state>", 1)
        for binding in ["early", "late"]:
            lines = self.play(
                body,
                "script function host() { return 10 }\nscript n = 5",
                f'{ECMASCRIPT} binding="{binding}"',
            )
            self.assertEqual([line[-3:] for line in lines if "log:" in line], ["115", "112"])

    def test_an_assumption_overrides_code_and_a_mistyped_one_is_told(self):
        body = on_entry("", '<transition event="go" cond="1 > 2 || false" target="b"/>')
        self.assertEqual(self.play(body, "assume true 1 > 2 || false\ngo")[-1], "in b")
        self.assertIn(
            "did you mean '1 > 2 || false'?", self.refusal(body, "assume true 1 > 2 | false", status=0)
        )

    def test_newer_syntax_is_an_error_that_says_so(self):
        said = self.refusal("<script>\nvar a = 1;\nvar f = x => x;</script>" + on_entry(""))
        self.assertRegex(said, r"c.scxml:3:1: error: .*ECMAScript 5.*--no-code")
        for code, name in [
            ("const a = 1", "const"),
            ("[1].includes(1)", "includes"),
            ("'a'.padStart(2)", "padStart"),
            ("Object.values({})", "values"),
            ("new Map()", "Map"),
        ]:
            self.assertIn(
                f"`{name}`, but only ECMAScript 5", self.refusal(on_entry(f"<script>{code}</script>"))
            )
        for code in ["var o = {const: 1}; o.const = 'const a = 1'", "({}).find(1)"]:
            self.assertEqual(self.play(on_entry(f"<script>{code}</script>"))[-1], "in a")


class Testing(Case):
    def setUp(self):
        super().setUp()
        shutil.copy(SAMPLES / "phone.scxml", self.folder)
        self.scenarios = (SAMPLES / "phone.scenario").read_text()

    def outcome(self, scenarios, status):
        self.write("phone.scenario", scenarios)
        return self.call("--test", "phone.scxml", status=status)

    def test_what_is_not_covered_is_listed(self):
        done = self.outcome("send lift\n", 0)
        self.assertIn("phone.scxml:24:5: note: no scenario enters Talking [uncovered]\n", done.out)
        self.assertIn(
            "phone.scxml:10:5: note: no scenario takes OffHook: hangup -> Idle [uncovered]\n", done.out
        )
        self.assertEqual(
            done.err, "phone.scxml: 1 scenario passed; covered 3 of 5 states and 1 of 7 transitions\n"
        )
        self.assertEqual(self.call("-q", "--test", "phone.scxml").out, "")

    def test_a_failure_has_its_line_both_sides_and_the_way_there(self):
        done = self.outcome(self.scenarios.replace("in Busy", "in OffHook Talking"), 1)
        self.assertIn(
            "phone.scenario:6:12: error: expected the chart to be in OffHook Talking, but it is in Busy",
            done.out,
        )
        self.assertIn(
            "    5 | send connect\n      |   Dialling: connect -> Busy  (phone.scxml:20)\n", done.out
        )
        self.assertIn("1 of 2 scenarios failed", done.err)

    def test_each_kind_of_expectation_can_fail(self):
        start = self.scenarios.partition("wait")[0]
        for line, message in [
            ("sent tone.off", "but it has sent only tone.on since"),
            ("sent timeout", "; timeout is due in 30s"),
            ("wait 1s\nsent tone.on", "but it has sent nothing"),
            ("check attempts > number.length", "but attempts is 1, and number.length is 1 ["),
            ("check number === 5", 'but number is "5" ['),
            ("check nothing.x", "but it fails: ReferenceError"),
        ]:
            self.assertIn(message, self.outcome(start + line, 1).out)

    def test_a_faulty_scenario_has_its_place_and_cause(self):
        self.assertIn(
            "phone.scenario:2:9: error: no state has the id 'Bsuy'; did you mean 'Busy'?",
            self.outcome("\nin Idle Bsuy", 2).err,
        )
        self.assertIn(
            "phone.scenario:1:8: error: this script fails: ReferenceError", self.outcome("script x()", 2).err
        )

    def test_showing_the_data_changes_nothing(self):
        code = """var sparse = [], counter = {n: 0, get next() { return ++this.n; }}, odd = [NaN, , /x/, isNaN], loop = {};
          sparse[2e7] = 1; loop.loop = loop"""
        self.write("c.scxml", chart(f"<script>{code}</script>" + on_entry(""), ECMASCRIPT))
        said = self.call("--run", "--messages=json", "c.scxml", stdin="wait 1s\ncheck counter.n == 0").err
        shown = json.loads(said.splitlines()[0])["moments"][-1]["data"]
        self.assertEqual(shown["counter"], '{"n":0,"next":(getter)}')
        self.assertEqual(shown["odd"], "[NaN,undefined,/x/,function]")
        self.assertEqual(shown["loop"], '{"loop":' * 6 + "{...}" + "}" * 6)
        self.assertRegex(shown["sparse"], r"^\[undefined,.{900,1000}\.\.\.$")

    def test_a_page_does_not_replace_the_scenarios(self):
        self.write("phone.scenario", self.scenarios)
        self.assertIn(
            "would replace", self.call("--test", "phone.scxml", "--html", "%.scenario", status=2).err
        )
        self.assertEqual((self.folder / "phone.scenario").read_text(), self.scenarios)
        self.assertIn(
            "phone.scenario: error: 80 more lines are faulty", self.outcome("<html>\n" * 100, 2).err
        )

    def test_a_chart_whose_script_is_gone_fails(self):
        self.write("phone.scxml", chart('<script src="lib.js"/>' + on_entry(""), ECMASCRIPT))
        self.assertIn("cannot run without this script", self.outcome("in a", 2).err)

    def test_a_check_may_not_assign(self):
        self.assertIn("phone.scenario:1:16: error: this assigns", self.outcome("check attempts = 5", 2).err)
        self.outcome("check attempts <= 0 && '=' !== 1 && (function () { var a = 1; return a; })()", 0)

    def test_a_recording_expects_what_was_sent_to_the_outside(self):
        recording = self.call("--run", "phone.scxml", stdin=self.scenarios.partition("sent")[0]).out
        self.assertIn("# sent timeout\n# Busy: timeout -> Idle\nsent tone.off\nin Idle\n", recording)
        self.write("phone.scxml", (SAMPLES / "phone.scxml").read_text().replace("tone.off", "tone.of"))
        self.assertIn("expected the chart to send tone.off", self.outcome(recording, 1).out)

    def test_a_recording_that_is_added_to_a_file_starts_afresh(self):
        self.write("phone.scenario", "send lift")
        for steps in ["lift", "scenario Named\nlift", "scenario\nlift", ""]:
            with open(self.folder / "phone.scenario", "ab") as file:
                self.call("--run", "phone.scxml", stdin=steps, stdout=file)
        self.assertIn("5 scenarios passed", self.call("--test", "phone.scxml").err)

    def test_a_command_of_the_terminal_is_no_event(self):
        self.assertIn(
            "<stdin>:2:1: error: ", self.call("--run", "phone.scxml", stdin="lift\n:back", status=2).err
        )

    def test_a_script_of_scions_may_expect_the_states_before_the_charts_own_events(self):
        self.write("c.scxml", chart(on_entry('<send event="e"/>', '<transition event="e" target="b"/>')))
        for states, status in [('"a"', 0), ('"b"', 0), ('"a", "b"', 1)]:
            self.write("c.json", f'{{"initialConfiguration": [{states}], "events": []}}')
            self.call("--test", "c.scxml", status=status)
        self.write("c.scenario", "in a")
        self.assertIn("c.scenario:1:4", self.call("--test", "c.scxml", status=1).out)

    def test_an_event_that_the_chart_lacks_is_told_once(self):
        said = self.outcome("send hangup\nsend lfit\nsend lfit\n", 0).err
        self.assertEqual(said.count("warning"), 1)
        self.assertIn(
            "phone.scenario:2:6: warning: no state of the chart takes 'lfit'; did you mean 'lift'?", said
        )

    def test_an_error_that_no_state_takes_is_told_once(self):
        said = self.outcome("send lift\nsend digit\nsend digit\n", 0).err
        self.assertEqual(said.count("warning"), 1)
        self.assertIn(
            "phone.scxml:16:9: warning: this raises error.execution, which no state takes: TypeError", said
        )
        self.write(
            "phone.scxml", chart('<final id="f"><onentry><log expr="n +"/></onentry></final>', ECMASCRIPT)
        )
        self.assertIn("[code-error]", self.outcome("in f", 0).err)
        self.write(
            "phone.scxml", chart(on_entry('<log expr="x"/>', '<transition event="error"/>'), ECMASCRIPT)
        )
        self.assertNotIn("warning", self.outcome("in a", 0).err)

    def test_no_scenario_at_all_is_an_error_and_some_are_enough(self):
        self.assertIn("nothing was tested", self.call("--test", ".", status=2).err)
        self.assertIn("nothing was tested", self.outcome("# to do\n", 2).err)
        self.write("broken.scxml", "<scxml")
        self.write("phone.scenario", self.scenarios)
        self.assertIn("broken.scxml has no scenarios", self.call("--test", ".").err)
        self.assertIn("cannot read", self.call("--test", "phone.scxml", "gone.scxml", status=2).err)

    def test_steps_from_a_file_as_people_save_it(self):
        clean = self.call("--run", "phone.scxml", stdin=self.scenarios).out
        windows = self.scenarios.replace("\n", "\r\n")
        for saved in [
            windows.encode("utf-8-sig"),
            windows.encode("utf-16"),
            self.scenarios.replace("\n", "\r").strip(),
            codecs.BOM_UTF16_BE + windows.encode("utf-16-be"),
        ]:
            self.assertEqual(self.call("--run", "phone.scxml", stdin=saved).out, clean)
        said = self.call("--run", "phone.scxml", stdin="lift\r\n" * 9000 + "\r\nwait 3\r\n", status=2).err
        self.assertIn("<stdin>:9002:6: error:", said)

    def test_a_rival_that_has_failed_before_a_question_is_not_forecast(self):
        said = self.call("--run", "--messages=json", "phone.scxml", stdin='lift\ndigit {"key": 1}').err
        outlook = next(r for r in map(json.loads, said.splitlines()) if r["kind"] == "outlook")
        self.assertEqual(
            [e["is_taken"] for e in outlook["events"] if e["event"] == "connect"], [False, None, None]
        )

    def test_these_tasks_go_alone(self):
        for words in [
            "--run --test",
            "--test -i",
            "--cover --svg a.svg",
            "--run --lint",
            "--test --html -",
            "--run -",
        ]:
            self.assertIn("[usage]", self.call(*words.split(), "phone.scxml", status=2).err)


class AtTerminal(Case):
    def converse(self, typed, path=SAMPLES / "phone.scxml"):
        """What is shown, and the scenario that is printed."""
        keyboard, terminal = pty.openpty()
        self.addCleanup(os.close, keyboard)
        os.write(keyboard, typed.encode())
        done = subprocess.run(
            [PROGRAM, "--run", path],
            stdin=terminal,
            capture_output=True,
            text=True,
            timeout=60,
            check=True,
        )
        os.close(terminal)
        self.printed = done.stdout
        return done.stderr, [
            line for line in done.stdout.splitlines() if not line.startswith(("#", "in ", "sent "))
        ]

    def test_it_shows_the_events_asks_and_steps_back(self):
        shown, steps = self.converse(
            'lift\ndigit {"key":1}\nconnect\ny\n:back\nconnect\nn\n:data\nin Idle\nwait 3\n:quit\n'
        )
        self.assertIn("events:   lift\n", shown)
        self.assertIn("events:   hangup, digit, connect (asks)\n", shown)
        self.assertEqual(shown.count("has the guard lineIsFree()"), 2)
        self.assertIn("timers:   timeout in 30s\n", shown)
        self.assertIn("attempts = 1\n", shown)
        self.assertIn("Took back: send connect\nin Dialling\n", shown)
        self.assertEqual(
            steps, ["send lift", 'send digit {"key":1}', "assume false lineIsFree()", "send connect"]
        )

    def test_only_a_script_that_can_goes_before_the_start(self):
        body = """<datamodel><data id="n" expr="1"/><data id="o" expr="{}"/></datamodel>
          <state id="boot"><transition cond="n || online()" target="main"/></state>
          <state id="main"><transition event="go" target="boot"><assign location="n" expr="0"/></transition></state>"""
        path = self.write("c.scxml", chart(body, ECMASCRIPT))
        for typed, expected in [
            ("script n = 2\nscript o.a = n", ["script n = 2", "in main", "script o.a = n"]),
            ("go\nn", ["in main", "assume false n || online()", "send go", "in boot"]),
        ]:
            self.converse(typed + "\n:q\n", path)
            self.assertEqual([x for x in self.printed.splitlines() if not x.startswith("#")], expected)

    @not_on_node
    def test_an_interrupt_keeps_the_scenario(self):
        keyboard, terminal = pty.openpty()
        self.addCleanup(os.close, keyboard)
        self.addCleanup(os.close, terminal)
        os.write(keyboard, b"lift\n")
        command = [PROGRAM, "--run", SAMPLES / "phone.scxml"]
        with subprocess.Popen(
            command, stdin=terminal, stdout=subprocess.PIPE, stderr=subprocess.PIPE
        ) as process:
            shown = b""
            while shown.count(b"\n> ") < 2:
                shown += process.stderr.read1()
            process.send_signal(signal.SIGINT)
            self.assertIn(b"send lift\n", process.communicate(timeout=60)[0])

    def test_a_check_that_fails_leaves_the_data_alone(self):
        self.assertIn("attempts = 0\n", self.converse("check attempts++ == 9\n:data\n:q\n")[0])

    def test_a_step_that_fails_is_left_out(self):
        shown, steps = self.converse(
            'script var a = 1\nlift\nscript for (;;);\ndigit {"key":1}\nconnect\n\x04'
        )
        self.assertIn("That step is taken back.", shown)
        self.assertEqual(steps, ["script var a = 1", "send lift", 'send digit {"key":1}'])
