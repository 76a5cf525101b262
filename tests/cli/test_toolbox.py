"""--move, --rename-event, --rename-data, --fold-actions and --unfold-actions."""
import collections
import json
import re

from support.case import Case, chart, state
from support.program import FAULTS, seeds
from support.toolbox import chart_and_commands

SCRIPTED = ' datamodel="ecmascript"'
HELLO = "<log expr=\"'hello'\"/>"
MAY_FAIL = '<assign location="n" expr="f()"/>'


def on_entry(actions):
    return f"<onentry>{actions}</onentry>"


def arc(event, target, actions="", more=""):
    return f'<transition event="{event}" target="{target}"{more}' + (
        f">{actions}</transition>" if actions else "/>"
    )


class Toolbox(Case):
    def obey(self, body, *commands, attributes=SCRIPTED):
        return self.call(*commands, "-", stdin=chart(body, attributes))

    def becomes(self, body, command, expected):
        self.assertEqual(self.obey(body, command).out, chart(expected, SCRIPTED))

    def refuse(self, body, command, words, *options, attributes=SCRIPTED):
        done = self.call(command, *options, "-", stdin=chart(body, attributes), status=2)
        self.assertIn(words, done.err)
        self.assertEqual(done.out, "")


class Events(Toolbox):
    BODY = state(
        "a", "btn b", "btn.* b", inside=on_entry('<raise event="btn.auto"/><send event="btn"/>')
    ) + state(
        "b",
        "btnx a",
        inside=arc("x btn.y", "a", "<send eventexpr=\"'btn'\"/><log expr=\"'btn'\"/>") + "<!-- btn -->",
    )
    RENAMED = re.sub(r"(?<=[\"' ])btn(?=[.\"]|'\"/><log)", "press", BODY)

    def test_it_follows_wherever_it_is_taken_raised_or_sent(self):
        self.assertEqual(self.RENAMED.count("press"), 6)
        self.becomes(self.BODY, "--rename-event=btn=press", self.RENAMED)
        self.assertIn(
            "host code that sends or takes the event 'btn' now has to say 'press'",
            self.obey(self.BODY, "--rename-event=btn=press").err,
        )

    def test_one_that_was_made_by_hand(self):
        self.write("old", chart(self.BODY, SCRIPTED))
        self.write("new", chart(self.RENAMED, SCRIPTED))
        self.call("--verify", "old", "new", status=1)
        self.call("--verify", "--rename-event=btn=press", "old", "new")
        for options, status in ([], 1), (["--rename-event=btn=press"], 0):
            changes = json.loads(self.call("--changes=json", *options, "old", "new", status=status).out)[
                "changes"
            ]
            self.assertEqual(
                [(c["kind"], c["what"], c["affects_behaviour"]) for c in changes],
                [("renamed", "event", bool(status))],
            )

    def test_a_wildcard_and_a_prefix_that_still_match_are_no_obstacle(self):
        self.becomes(
            state("a", "key.up a", "key a", "* a"),
            "--rename-event=key.up=key.top",
            state("a", "key.top a", "key a", "* a"),
        )

    def test_faulty_values(self):
        self.refuse(state("a", "timeout a"), "--rename-event=timeuot=x", "did you mean 'timeout'")
        self.refuse(state("a", "e a"), "--rename-event=e=a b", "single dots")
        self.refuse(state("a", "e a"), "--rename-event=e", "OLD=NEW")

    def test_trust_frees_what_is_only_possible(self):
        body = state("a", "e a", inside=on_entry('<send eventexpr="x"/>'))
        self.refuse(body, "--rename-event=e=f", "--trust-code")
        self.obey(body, "--rename-event=e=f", "--trust-code")
        self.refuse(
            body + state("b", inside=on_entry('<assign location="x" expr="\'e\'"/>')),
            "--rename-event=e=f",
            "may use it as the name",
            "--trust-code",
        )

    def test_code_that_cannot_meet_the_event_may_read_names(self):
        self.obey(
            state("a", "e a", inside=arc("other", "a", '<log expr="_event.name"/>')), "--rename-event=e=f"
        )

    def test_commons_keeps_the_quotes(self):
        body = state("a", "e a", inside=on_entry("<send event=\"'e'\"/>"))
        self.assertIn("event=\"'f'\"", self.obey(body, "--engine=commons", "--rename-event=e=f").out)
        self.refuse(state("a", "a.entry a"), "--rename-event=a=b", "the engine raises", "--engine=commons")


class Data(Toolbox):
    DATA = '<datamodel><data id="n" expr="0"/></datamodel>'

    def scripted(self, code):
        return self.DATA + state("a", inside=on_entry(f"<script>{code}</script>"))

    def test_variables_follow_and_properties_keys_and_strings_stay(self):
        body = '<datamodel><data id="@" expr="0"/><data id="m" expr="@ + 1"/></datamodel>' + state(
            "a",
            inside=on_entry(
                """<script><![CDATA[if (x) { @ = o.n + f({n: @, 'n': [...@]}) ? @ : nn; } // n
s = `n ${@}`; g = function (@) { return 2 * @; };]]></script>
<foreach array="@.all" item="@"/><send event="n" idlocation="@"><param name="n" location="@"/></send>
<invoke><content><scxml version="1.0"><datamodel><data id="n" expr="n"/></datamodel></scxml></content></invoke>"""
            )
            + arc("n", "a", '<assign location="@.n" expr="\'n\'"/>', ' cond="@ &lt; 3"'),
        )
        self.becomes(body.replace("@", "n"), "--rename-data=n=count", body.replace("@", "count"))

    def test_a_name_that_is_a_property_too_is_refused(self):
        for code in (
            "f({n})",
            "var {a, n = 1} = o",
            "o = {n() {}}",
            "o = {get n() {}}",
            "class A { n = 1 }",
            "x = /n/",
            "this.n = 1",
        ):
            self.refuse(self.scripted(code), "--rename-data=n=m", "cannot follow")
        for code in "this[k] = 1", "with (o) x = 1":
            self.refuse(self.scripted(code), "--rename-data=n=m", "by its name")
        self.refuse(self.scripted("this['n']++"), "--rename-data=n=m", "cannot follow", "--trust-code")

    def test_one_that_was_made_by_hand(self):
        self.write("old", chart(self.scripted("n++"), SCRIPTED))
        self.write("new", self.obey(self.scripted("n++"), "--rename-data=n=m").out)
        self.call("--verify", "--rename-data=n=m", "old", "new")
        self.assertRegex(
            self.call("--changes", "old", "new", status=1).out,
            "1 change\n.*\n.*the variable 'n' is renamed to 'm'",
        )


class Moves(Toolbox):
    SHOP = """
  <state id="shop">
    <transition event="quit" target="home"/>
    <state id="browse"/>
    <!-- How it works -->
    <state id="help">
      <transition event="back" target="browse"/>
    </state>
  </state>

  <state id="home"/>
"""
    MOVED = """
  <state id="shop">
    <transition event="quit" target="home"/>
    <state id="browse"/>
  </state>
  <!-- How it works -->
  <state id="help">
    <transition event="back" target="browse"/>
    <transition event="quit" target="home"/>
  </state>

  <state id="home"/>
"""

    def test_it_takes_along_what_it_inherited_and_gives_it_back(self):
        self.becomes(self.SHOP, "--move=help=", self.MOVED)
        self.becomes(self.MOVED, "--move=help=shop", self.SHOP)

    def test_the_start_of_the_chart_stays_the_start(self):
        body = state("a", "e b") + state("p", inside=state("b"))
        moved = self.obey(body, "--move=a=p").out
        self.assertIn('initial="a"', moved)
        self.assertAlike(chart(body, SCRIPTED), moved)

    def test_refusals(self):
        self.refuse(self.SHOP, "--move=home=shop", "would begin to take this transition")
        self.refuse(self.SHOP, "--move=browse=", "initial state of 'shop'")
        self.refuse(self.SHOP, "--move=shop=shop", "into itself")
        self.refuse(self.SHOP, "--move=help=home", "no substates")
        self.refuse(self.SHOP.replace('"shop">', '"shop">' + on_entry(HELLO)), "--move=help=", "actions")


class Folds(Toolbox):
    REPEATED = """
  <state id="a">
    <transition event="x" target="c">
      <raise event="own"/>
      <!-- greet -->
      <log expr="'hello'"/>
    </transition>
    <transition event="y" target="c">
      <log expr="'hello'"/>
    </transition>
  </state>
  <state id="c"/>
"""
    FOLDED = """
  <state id="a">
    <transition event="x" target="c">
      <raise event="own"/>
    </transition>
    <transition event="y" target="c"/>
  </state>
  <state id="c">
    <onentry>
      <!-- greet -->
      <log expr="'hello'"/>
    </onentry>
  </state>
"""

    def test_each_undoes_the_other_and_verify_proves_it(self):
        self.becomes(self.REPEATED, "--fold-actions=c", self.FOLDED)
        self.becomes(self.FOLDED, "--unfold-actions=c", self.REPEATED)
        self.write("old", chart(self.REPEATED, SCRIPTED))
        self.call("--verify", "old", "-", stdin=chart(self.FOLDED, SCRIPTED))

    def test_the_comments_of_all_copies_stay(self):
        body = self.REPEATED.replace(
            '"/>\n    </transition>\n  </state>', '"/> <!-- again -->\n    </transition>\n  </state>'
        )
        self.assertIn("<!-- again -->\n      <!-- greet -->", self.obey(body, "--fold-actions=c").out)

    def test_an_action_that_may_fail_gets_a_block_of_its_own(self):
        before = state("a", inside=arc("x", "c", MAY_FAIL)) + state("c", inside=on_entry(HELLO))
        self.becomes(
            before,
            "--fold-actions=c",
            state("a", "x c") + state("c", inside=on_entry(MAY_FAIL) + on_entry(HELLO)),
        )

    def test_exit_actions_come_with_a_warning(self):
        before = state("a", inside=arc("x", "b", HELLO) + arc("y", "a", HELLO)) + state("b")
        after = state("a", inside=f"<onexit>{HELLO}</onexit>" + arc("x", "b") + arc("y", "a")) + state("b")
        self.becomes(before, "--fold-actions=a", after)
        self.assertIn("if the host cancels the chart", self.obey(before, "--fold-actions=a").err)
        self.write("old", chart(before, SCRIPTED))
        self.call("--verify", "old", "-", stdin=chart(after, SCRIPTED), status=1)
        self.call("--verify", "--fold-actions=a", "old", "-", stdin=chart(after, SCRIPTED))
        self.refuse(
            before.replace(HELLO, '<send event="e" target="#_parent"/>'), "--fold-actions=a", "[refused]"
        )

    def test_other_ways_in_are_refused(self):
        way = state("b", inside=arc("x", "c", HELLO))
        self.refuse(state("c", "y b") + way, "--fold-actions=c", "at the start")
        history = '<history id="h"><transition target="d"/></history>'
        self.refuse(
            way + state("p", "z h", inside=state("d") + state("c") + history), "--fold-actions=c", "history"
        )
        self.refuse(
            way + state("c", "y e") + state("e", "z c"), "--fold-actions=c", "no action ends every way"
        )
        through_child = state("b", inside=arc("x", "c", HELLO) + arc("y", "d")) + state(
            "c", inside=state("d")
        )
        self.refuse(through_child, "--fold-actions=c", "no action ends every way")

    def test_a_region_folds_if_no_other_acts_with_it(self):
        one = state("r", inside=state("a", inside=arc("x", "c", HELLO)) + state("c"))
        self.obey(state("p", tag="parallel", inside=one + state("s", "y s")), "--fold-actions=c")

    def test_suggestions(self):
        self.assertNotIn("fold", self.obey(self.REPEATED, "--suggest").out)
        third = self.REPEATED + state("d", inside=arc("z", "c", HELLO))
        self.assertIn(
            "saves 2 copies\n  scxml-refactor --fold-actions c -", self.obey(third, "--suggest").out
        )


class FoldObstacles(Toolbox):
    """Each state is on a line of its own, and the first is on line 2."""

    LOCAL_DATA = '<datamodel><data id="own" expr="1"/></datamodel>'

    def way_in(self, action, in_a="", in_b="", others=""):
        return state("a", inside=in_a + arc("x", "b", action)) + state("b", inside=in_b) + others

    def folds(self, body, *options, name="b", attributes=SCRIPTED):
        done = self.obey(body, f"--fold-actions={name}", *options, attributes=attributes)
        self.assertNotIn("stay where they are", done.err)

    def refuse_at(self, place, words, body, *options, name="b", attributes=SCRIPTED):
        """`place` is the text at which the error has to point."""
        text = chart(body, attributes)
        done = self.call(f"--fold-actions={name}", *options, "-", stdin=text, status=2)
        line, column, message = re.search(r":(\d+):(\d+): error: (.*)", done.err).groups()
        self.assertIn(words, message)
        self.assertEqual(text.split("\n")[int(line) - 1][int(column) - 1 :][: len(place)], place)

    def test_a_log_that_may_fail_keeps_what_follows_it(self):
        self.call("--fold-actions=b", FAULTS / "names/log-fails.scxml", status=2)

        def body(code):
            shared = '<raise event="e"/>'
            return self.way_in(f'<log expr="{code}"/>{shared}', in_a=arc("y", "b", shared))

        for code in "1.0.3", "-", "1-", "1..", "08", "null", "undefined", "'x&#10;y'", "'x&#x2028;y'", "n":
            self.refuse_at("<log", "may fail", body(code))
        for code in "0", "-12.5", "true", "'x y'":
            self.folds(body(code))

    def test_scion_stops_in_a_nested_final(self):
        path = FAULTS / "names/inner-final.scxml"
        self.assertRegex(self.call("--fold-actions=job", path, status=2).err, ":4:3: error: .*SCION stops")
        self.call("--fold-actions=job", "--engine=w3c", path)

        def body(when_done):
            inner = state("p", inside=when_done + state("run", "ok over") + '<final id="over"/>')
            return state("job", inside=arc("reset", "idle", HELLO) + inner) + state("idle")

        self.folds(body(arc("done.state.p", "run")), name="job")
        for stays in (
            "",
            arc("done.state.p", "run", more=' cond="n"'),
            arc("done.state.job", "run"),
            arc("done.state.p.", "run"),
            '<transition event="done"/>' + arc("done.state.p", "run"),
        ):
            self.refuse_at("<final", "SCION stops", body(stays), name="job")
        unfolded = state("job", "reset idle", inside=f'<onexit>{HELLO}</onexit><final id="f"/>') + state(
            "idle"
        )
        self.refuse(unfolded, "--unfold-actions=job", "SCION stops")

    def test_only_the_questions_of_the_action_matter(self):
        asks = "<log expr=\"In('b')\"/>"
        self.refuse_at(asks, "'b' is active", self.way_in(asks))
        self.refuse_at("<log", "'a' is active", self.way_in(asks.replace("'b'", "'a'")), name="a")
        self.refuse_at("<log", "may ask", self.way_in('<log expr="In(n)"/>'))
        self.folds(self.way_in(asks.replace("'b'", "'a'")))
        for other in asks, '<log expr="In(n)"/>', '<assign location="n" expr="\'b\'"/>':
            self.folds(self.way_in(MAY_FAIL, others=state("c", inside=on_entry(other))))

    def test_an_action_may_ask_through_a_function(self):
        reads = '<log expr="o.there"/>'
        for code in "function f() { return In('b'); }", "f = () => In(n)", "f = In":
            script = f"\n<script>{code}</script>"
            self.refuse_at("<script>", "may ask", self.way_in(MAY_FAIL) + script)
            self.folds(self.way_in(reads) + script)
        self.folds(self.way_in(MAY_FAIL) + "<script>function f() { return In('a'); }</script>")
        getter = "<script>o = {get there() { return In('b'); }}</script>"
        self.refuse_at("<script>", "may ask", self.way_in(reads) + getter)

    def test_no_trust_covers_a_call_into_a_script_file(self):
        done = self.call("--trust-code", "--fold-actions=b", FAULTS / "names/trust-fold.scxml", status=2)
        self.assertRegex(done.err, ":2:1: error: .*not opened")
        script = '<script src="helpers.js"/>'
        self.folds(self.way_in(HELLO) + script)
        self.refuse_at(script, "--trust-code", self.way_in('<log expr="n"/>') + script)
        self.folds(self.way_in('<log expr="n"/>') + script, "--trust-code")

    def test_only_the_data_that_the_action_names_matters(self):
        self.folds(self.way_in(HELLO, in_a=self.LOCAL_DATA))
        self.folds(self.way_in(HELLO, in_b=self.LOCAL_DATA))
        reading = '<log expr="own"/>'
        self.refuse_at(reading, "outside 'a'", self.way_in(reading, in_a=self.LOCAL_DATA))
        self.refuse_at(reading, "inside 'b'", self.way_in(reading, in_b=self.LOCAL_DATA))
        self.assertIn(
            "<onexit>", self.obey(self.way_in(reading, in_a=self.LOCAL_DATA), "--fold-actions=a").out
        )
        late = SCRIPTED + ' binding="late"'
        self.refuse_at("<data ", "takes effect", self.way_in(HELLO, in_b=self.LOCAL_DATA), attributes=late)

    def test_an_invocation_starts_after_the_step_but_ends_within_it(self):
        invoke = '<invoke src="child.scxml"/>'
        self.folds(self.way_in(HELLO, in_b=invoke))
        self.refuse_at(invoke, "takes effect", self.way_in(HELLO, in_a=invoke), name="a")

    def test_a_file_that_is_not_opened_may_enter_any_state(self):
        body = self.way_in(HELLO, others='\n<state id="c" src="elsewhere.scxml"/>')
        self.refuse_at('<state id="c"', "may enter", body)
        self.assertIn("<onexit>", self.obey(body, "--fold-actions=a").out)

    def test_other_causes_have_their_place(self):
        self.refuse_at("<scxml", "Commons", self.way_in(HELLO), "--engine=commons")
        to_parent = on_entry('<send event="e" target="#_parent"/>')
        self.refuse_at("#_parent", "is invoked", self.way_in(HELLO, in_b=to_parent), name="a")
        regions = state("r", inside=self.way_in(HELLO)) + state("s", "x s")
        self.refuse_at(
            '<transition event="x" target="s"', "same step", state("p", tag="parallel", inside=regions)
        )
        between = state("a", inside=arc("x", "b", HELLO)) + state("p", inside=on_entry(MAY_FAIL) + state("b"))
        self.refuse_at("<log", "another order", between)

    def test_the_half_that_stays_has_its_place(self):
        body = self.way_in(HELLO, in_b=arc("y", "a", MAY_FAIL) + '\n<invoke src="child.scxml"/>')
        self.assertIn(":4:1: warning: the exit actions stay", self.obey(body, "--fold-actions=b").err)


class Generated(Case):
    def test_the_interpreter_sees_no_difference(self):
        """It stops each chart at the end of a run, which a fold of exit actions warns of."""
        done_by_option = collections.Counter()
        for seed in sorted({*seeds(40), *range(10)}):
            data, commands = chart_and_commands(seed)
            for command in commands[:-2]:
                done = self.call(command, "-", stdin=data, status=(0, 2))
                if done.returncode == 0 and "cancels" not in done.err:
                    done_by_option[command.split("=")[0]] += 1
                    self.assertEqual(self.judge(data, done.stdout), "", (seed, command))
        self.assertEqual(len(done_by_option), 3)
