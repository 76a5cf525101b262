"""Where "proved" would be wrong: renames that code could tell, charts that no longer load, and Commons' own rules."""
import json
from xml.sax.saxutils import escape, quoteattr

from support.case import LEVEL, Case, chart, state
from support.load_faults import FAULTY, SOUND
from support.program import FAULTS

ECMASCRIPT = ' datamodel="ecmascript"'
CPP = ' datamodel="cplusplus:Model:model.h"'
COMMONS = "--engine=commons"
FINISHES = '<final id="end"/>'
INVOKES = '<invoke type="scxml" src="child.scxml"/>'


def path(name):
    return FAULTS / "proved" / f"{name}.scxml"


def pair(name):
    return path(name), path(f"{name}.new")


def script(code):
    return f"<onentry><script>{escape(code)}</script></onentry>"


def log(code):
    return f"<onentry><log expr={quoteattr(code)}/></onentry>"


class Renames(Case):
    """In each chart, `@` stands where the id has to follow the rename from `a` to `z`."""

    def follows(self, inside, *options, root=ECMASCRIPT):
        text = chart(state("@", inside=inside) + state("other"), root)
        self.assertEqual(
            self.call(*options, "--rename", "a=z", "-", stdin=text.replace("@", "a")).out,
            text.replace("@", "z"),
        )

    def refusal(self, inside, *options, root=ECMASCRIPT, rename="a=z"):
        done = self.call(
            *options,
            "--rename",
            rename,
            "-",
            stdin=chart(state("a", inside=inside) + state("other"), root),
            status=2,
        )
        self.assertRegex(done.err, r"<stdin>:[23]:\d+: error: --rename")
        return done.err

    def test_the_known_faults(self):
        for name, options, changes in [
            ("rename-inline-invoke", [], ['id="a"', "done.invoke.a"]),
            ("rename-raised-done", [], ['id="a"', "done.state.a"]),
            ("rename-payload", [], ['id="a"']),
            ("rename-template", [], ['id="a"']),
            ("rename-logged", [], ['id="a"']),
            ("rename-commons-invoke", [COMMONS], ['id="a"', 'initial="a"', '"a.invoke']),
            ("rename-commons-sent-done", [COMMONS], ['id="a"', 'initial="a"']),
        ]:
            expected = path(name).read_text()
            for old in changes:
                expected = expected.replace(old, old.replace('"a', '"z') if '"' in old else old[:-1] + "z")
            self.assertEqual(self.call(*options, "--rename", "a=z", path(name)).out, expected, name)
        self.assertIn(
            "through the name of an event",
            self.call("--rename", "step1=z", path("rename-computed-event"), status=2).err,
        )

    def test_calls_follow_and_comments_stay(self):
        for code in [
            "if (In('@')) x(); // In('a')",
            '/* it\'s a */ In /* why */ ( "@" )',
            "x = `now ${In('@') ? `${In(`@`)}` : 0}`",
            "x = y / 2 + In('@') / 3",
            "f(x) / In('@') / 2",
            "x = /['\"]/;\nIn('@')",
            "x = {k: '}'}; // don't\nIn('@')",
        ]:
            with self.subTest(code):
                self.follows(script(code))
        self.follows(
            "<onentry><script>x &lt; 1 <![CDATA[ && In('@')]]><!-- In('a') --> || In(&#39;@&#x27;)</script></onentry>"
        )
        self.follows('<transition cond="In(@)" target="other"/>', root=' datamodel="null"')

    def test_text_stays(self):
        for code in "'In(\\'a\\')'", "'in a: ' + x + \" a\"", "`a: ${In('@')} In('a')`":
            with self.subTest(code):
                self.follows(log(code))
        self.follows(
            """<onentry><send event="e"><content><log expr="In('a')"/>In('a')</content></send></onentry>"""
        )
        self.follows(
            '<onentry><send event="e"><content>just a word</content></send></onentry>'
            + script("f(_event.data)")
        )

    def test_what_might_hold_the_name_is_refused(self):
        for inside in [
            script("x = \"In('a')\""),
            script("x = `In('a')`"),
            script("x = /In('a')/"),
            script("if (x) /In('a')/.test(y)"),
            script("x = {} / In('a') / 2"),
            script("host.In('a')"),
            script("In(a)"),
            log("f('a')"),
            log("'a' + x == y"),
            '<transition cond="x // why\n || In(\'a\')" target="other"/>',
            """<datamodel><data id="d">In('a')</data></datamodel>""",
            """<onentry><my:act xmlns:my="urn:my" when="In('a')"/></onentry>""",
            '<onentry><send event="e"><content>a</content></send></onentry>' + script("f(_event.data)"),
        ]:
            with self.subTest(inside):
                self.refusal(inside)
                self.refusal(inside, "--trust-code")
        self.refusal(script("x = 1 -- In('a')"), root=' datamodel="lua"')
        self.refusal(script("In('a')"), "--disable=invalid-id", rename="a=it's")

    def test_the_events_of_invocations(self):
        self.follows(INVOKES + '<transition event="done.invoke.@ done.invoke.@.*" target="other"/>')
        self.follows('<invoke id="a" src="child.scxml"/><transition event="done.invoke.a" target="other"/>')
        self.refusal(
            INVOKES + '<invoke id="a" src="child.scxml"/><transition event="done.invoke.a" target="other"/>'
        )
        self.refusal(INVOKES + '<transition event="done.invoke.z" target="other"/>')
        self.refusal(INVOKES + log("_event.invokeid"))
        self.refusal('<invoke idlocation="where" src="child.scxml"/>')

    def test_the_events_that_the_chart_sends(self):
        takes = FINISHES + '<transition event="done.state.a" target="other"/>'
        for action in (
            '<send event="done.state.a"/>',
            "<send eventexpr=\"'done.state.a'\"/>",
            '<raise event="done.state.a.b"/>',
        ):
            self.refusal(f"{takes}<onentry>{action}</onentry>", "--trust-code")
        self.follows(takes.replace(".a", ".@") + "<onentry><send eventexpr=\"'go'\"/></onentry>")

    def test_the_events_of_commons(self):
        root = ' initial="other"'
        self.follows(
            '<transition event="@.entry"/><transition event="@.exit"/><transition event="a.invoke.done"/>',
            COMMONS,
            root=root,
        )
        self.follows(
            INVOKES + '<transition event="@.invoke.failed"/><transition event="@.invoke.*"/>',
            COMMONS,
            root=root,
        )
        self.follows(FINISHES + '<transition event="@.done"/>', COMMONS, root=root)
        self.refusal('<transition event="a.*"/>', COMMONS, root=root)
        self.refusal(
            FINISHES + '<onentry><send event="\'a.done\'"/></onentry><transition event="a.done"/>',
            COMMONS,
            root=root,
        )

    def test_the_name_of_an_event_matters_only_where_it_may_be_the_states_own(self):
        self.follows(log("_event.name"))
        self.follows(FINISHES + '<transition event="go"><log expr="_event.name"/></transition>')
        self.follows(
            FINISHES + '<transition event="*" cond="_event.name === \'go\' &amp;&amp; _event.data.x"/>'
        )
        for code in "_event.name.slice(11)", "JSON.stringify(_event)", "_event['name']":
            entered_again = FINISHES + log(code) + '<transition event="done" target="end"/>'
            self.assertIn("--trust-code", self.refusal(entered_again))
            self.follows(entered_again, "--trust-code")
            self.follows(FINISHES + log(code))


class Trust(Case):
    def test_a_refusal_names_the_option_only_if_that_would_help(self):
        text = chart(LEVEL + state("p", inside=state("q") + script("cancelAll();")), CPP)
        for command in ["--rename", "c=z"], ["--ungroup", "w"]:
            grouped = self.call("--group", "w=b,c", "-", stdin=text).out
            self.assertIn("--trust-code", self.call(*command, "-", stdin=grouped, status=2).err)
            self.assertIn(
                ", proved, trusting the code\n", self.call("--trust-code", *command, "-", stdin=grouped).err
            )
        self.assertNotIn("--trust-code", self.call("--ungroup", "p", "-", stdin=text, status=2).err)

    def test_a_whole_id_still_counts(self):
        wrapped = lambda code: chart(
            state("busy", inside=LEVEL) + script(code).join(('<state id="x">', "</state>")), CPP
        )
        for code in 'isAt("busy")', "isAt(State::busy)", 'send("done.state.busy")':
            self.assertNotIn(
                "--trust-code",
                self.call("--trust-code", "--ungroup", "busy", "-", stdin=wrapped(code), status=2).err,
            )
            self.assertUnchanged(wrapped(code), "--trust-code", "--flatten")
        for code in 'say("so busy")', "m_busy = f(); // busy":
            self.call("--ungroup", "busy", "-", stdin=wrapped(code), status=2)
            self.call("--trust-code", "--ungroup", "busy", "-", stdin=wrapped(code))

    def test_a_group_can_be_undone_beside_an_include_unless_that_is_seen_to_name_it(self):
        main = self.write("main.scxml", chart(state("g", inside=LEVEL) + '<state id="s" src="part.scxml"/>'))
        self.assertIn("--trust-code", self.call("--ungroup", "g", main, status=2).err)
        self.call("--trust-code", "--ungroup", "g", main)
        self.write("part.scxml", chart(state("x", "e g")))
        self.assertIn("includes this one", self.call("--trust-code", "--ungroup", "g", main, status=2).err)

    def test_comparisons_and_the_settings_file(self):
        code = script("cancelAll();").join(('<state id="x">', "</state>"))
        paths = self.write("old.scxml", chart(state("busy", inside=LEVEL) + code, CPP)), self.write(
            "new.scxml", chart(LEVEL + code, CPP)
        )
        self.assertIn("--trust-code", self.call("--verify", *paths, status=1).err)
        self.assertIn("--trust-code", self.call("--changes", *paths, status=1).out)
        self.write(".scxml-refactor", "trust-code")
        self.assertIn("trusting the code", self.call("--verify", *paths).err)
        self.assertIn("trusting the code", self.call("--changes", *paths).out)
        self.call("--no-trust-code", "--verify", *paths, status=1)


class Loading(Case):
    def test_the_known_faults_in_every_format(self):
        for name in "dangling-target", "unknown-element", "padded-id", "empty-target":
            self.assertIn("refuse to load", self.call("--verify", *pair(name), status=1).err)
            for option in "--changes", "--changes=markdown":
                self.assertIn("Behaviour may differ", self.call(option, *pair(name), status=1).out)
            self.assertEqual(
                json.loads(self.call("--changes=json", *pair(name), status=1).out)["verdict"], "not-proved"
            )

    def test_a_fault_that_is_gained_is_not_proved_and_one_that_is_kept_is(self):
        sound = self.write("sound.scxml", SOUND)
        for name, text in FAULTY.items():
            with self.subTest(name):
                faulty = self.write("faulty.scxml", text)
                self.assertIn("not proved", self.call("--verify", sound, faulty, status=1).err)
                self.call("--changes", faulty, faulty)

    def test_sound_dead_code_may_come_and_go(self):
        more = '<transition event="e.*" cond="x" target="a"><assign location="x" expr="1"/></transition><state id="d1"/>'
        paths = self.write("old.scxml", SOUND), self.write(
            "new.scxml", SOUND.replace('<state id="d1"/>', more)
        )
        self.call("--verify", *paths)
        self.call("--verify", *reversed(paths))

    def test_an_id_that_is_no_name_needs_the_authors_word(self):
        paths = self.write("old.scxml", chart()), self.write("new.scxml", chart().replace('"c"', '"3rd"'))
        self.call("--changes", *paths, status=1)
        self.call("--verify", "--rename", "c=3rd", *paths, status=1)
        self.call("--verify", "--rename", "c=3rd", "--disable=invalid-id", *paths)

    def test_a_drawing_gets_no_first_layout_data_in_a_transition(self):
        drawn = LEVEL
        for i, name in enumerate("bac"):
            drawn = drawn.replace(
                f'id="{name}">', f'id="{name}"><qt:editorinfo geometry="{300 * i};0;-60;-50;120;100"/>'
            )
        result = self.call(
            "--group", "g=b,c", "-", stdin=chart(drawn, ' xmlns:qt="http://www.qt.io/2015/02/scxml-ext"')
        ).out
        self.assertEqual((result.count("<qt:editorinfo"), result.count("</transition>")), (4, 0))


class Commons(Case):
    def test_the_wildcard_leaves_the_engines_own_events(self):
        self.assertUnchanged(path("commons-star").read_bytes(), COMMONS, "--prune")
        self.assertEqual(self.call(COMMONS, "--lint", "--disable=dead-end", path("commons-star")).out, "")

    def test_pairs_that_it_tells_apart(self):
        for name in "commons-star", "commons-xmlns", "commons-no-initial", "commons-initial-action":
            self.call(COMMONS, "--verify", *pair(name), status=1)

    def test_guards_with_other_bindings_stay_apart(self):
        self.assertEqual(
            self.refactor(path("commons-xmlns").read_bytes(), COMMONS, "--factor").count(b"cond="), 2
        )
        uses = lambda uri: self.write(
            uri[-1], chart(state("a", inside='<onentry><log expr="p:v"/></onentry>'), f' xmlns:p="{uri}"')
        )
        self.call("--verify", uses("urn:1"), uses("urn:2"), status=1)

    def test_a_group_gets_an_initial_element(self):
        self.assertRegex(
            self.call(COMMONS, "--group", "g=a,b", path("commons-digester")).out,
            r'<state id="g">\s*<initial>\s*<transition target="a"/>',
        )


class Certainty(Case):
    def verify(self, old, new, status=1):
        return self.call(
            "--verify",
            self.write("old.scxml", chart(old)),
            self.write("new.scxml", chart(new)),
            status=status,
        ).err

    def test_white_space_in_data_counts_but_not_around_it(self):
        self.call("--verify", *pair("blank-between-elements"), status=1)
        data = lambda value: f'<datamodel><data id="d">{value}</data></datamodel>' + LEVEL
        self.verify(data(""), data(" "))
        self.verify(data('<p xmlns=""/>'), data('\n <p xmlns=""/>\n'), 0)
        inline = lambda gap: state(
            "a",
            inside=f'<invoke><content>{gap}<scxml version="1.0">{gap}<final id="f"/></scxml></content></invoke>',
        )
        self.verify(inline(""), inline("\n  "), 0)

    def test_an_unknown_element_may_enter_the_state_that_it_names(self):
        self.assertNotIn("unreachable", self.call("--lint", path("named-by-element"), status=1).out)
        self.assertUnchanged(path("named-by-element").read_bytes(), "--prune", "--engine=w3c")
        for inside in (
            '<onentry><go state="b"/></onentry>',
            "<jump>b</jump>",
            '<transition event="e" otherwise="b"/>',
        ):
            self.assertUnchanged(chart(state("a", inside=inside) + state("b")), "--prune")

    def test_what_may_be_made_up_for_is_no_difference(self):
        self.assertIn("not proved", self.call("--verify", *pair("pass-through"), status=1).err)
        logs = lambda value: f'<log expr="{value}"/>'
        step = (
            lambda target, inside="", event="": f'<transition{event} target="{target}">{inside}</transition>'
        )
        go, b = ' event="go"', state("b")
        include = '<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="part.xml"/>'
        for name, (old, new) in {
            "on by a raised event": (
                state("a", inside=step("m", '<raise event="on"/>', go)) + state("m", "on b") + b,
                state("a", inside=step("b", '<raise event="on"/>', go)) + b,
            ),
            "an action one step later": (
                state("a", inside=step("m", logs(1), go)) + state("m", inside=step("b")) + b,
                state("a", "go m") + state("m", inside=step("b", logs(1))) + b,
            ),
            "a child in another file": (state("p", inside=state("a")), state("p", inside=include)),
            "actions of the root's initial": (
                f"<initial>{step('b', logs(1))}</initial>" + b,
                state("b", inside=f"<onentry>{logs(1)}</onentry>"),
            ),
            "an octal number": (
                state("a", inside=step("a", logs("010"), go)),
                state("a", inside=step("a", logs(8), go)),
            ),
            "another way to a file": (
                state("a", inside=INVOKES),
                state("a", inside=INVOKES.replace("child", "./child")),
            ),
        }.items():
            with self.subTest(name):
                self.assertIn("not proved", self.verify(old, new))
                self.assertIn("not proved", self.verify(new, old))
