"""Each rule fires on a chart, and not on the nearest sound one."""
import json
import re
import subprocess

from support.case import NAMESPACE, Case, chart, state
from support.program import FAULTS, PROGRAM, ROOT, SAMPLES

TWO_REGIONS = state(
    "p", tag="parallel", inside=state("r1", inside=state("x", "e y") + state("y")) + state("r2")
)
HISTORY = '<history id="h"><transition target="b"/></history>'
INITIAL = '<initial><transition target="b"/></initial>'

INVOKING = state("a", inside=f'<invoke><content>{chart(state("z", "e z"))}</content></invoke>')

# A sound chart, and the replacement that spoils it.
RULES = [
    ("unreachable-state", state("a", "e b") + state("b"), 'target="b"', 'target="a"'),
    ("dead-transition", state("a", "e.x a", "e a"), '"e.x"', '"*"'),
    ("dead-transition", state("a", "e a", inside=state("b", "f b")), '"f"', '"e"'),
    ("unknown-target", state("a", "e a"), 'target="a"', 'target="b"'),
    ("unknown-target", '<state id="a" initial="b"><state id="b"/></state>', 'initial="b"', 'initial="c"'),
    ("duplicate-id", state("a", inside=state("b")), '"b"', '"a"'),
    ("invalid-id", state("_a-1.\u0436"), "_a", "1a"),
    (
        "illegal-targets",
        '<state id="a"><transition event="e" target="x r2"/></state>' + TWO_REGIONS,
        "x r2",
        "x y",
    ),
    ("faulty-initial", state("a", inside=INITIAL + state("b")), 'target="b"', 'target="b" event="e"'),
    ("faulty-initial", state("a", inside=INITIAL + state("b")), 'id="a"', 'id="a" initial="b"'),
    ("faulty-initial", state("a", inside=INITIAL + state("b")), '<transition target="b"/>', ""),
    ("faulty-initial", state("a", inside=INITIAL + state("b")), 'target="b"', 'target="a"'),
    ("faulty-initial", '<state id="a" initial="b"><state id="b"/></state>', 'initial="b"', 'initial=""'),
    ("invalid-value", state("a", "e a"), 'target="a"', 'target=""'),
    ("namespace", state("a", "e a"), "<transition", '<transition xmlns=""'),
    ("faulty-history", state("a", inside=state("b") + HISTORY), '<transition target="b"/>', ""),
    ("odd-initial", '<state id="a" initial="b">' + HISTORY + state("b") + "</state>", ' initial="b"', ""),
    (
        "faulty-history",
        state("a", inside=state("b", inside=state("c")) + HISTORY),
        'target="b"',
        'target="c"',
    ),
    ("unknown-state", '<state id="a"><transition event="e" cond="In(\'a\')"/></state>', "In('a')", "In('b')"),
    (
        "unknown-state",
        state("a.b", "done.state.a a.b", inside=state("x", "e z") + state("z", tag="final")),
        "state.a",
        "state.c",
    ),
    (
        "eventless-cycle",
        '<state id="a"><transition target="b"/></state><state id="b"><transition cond="x" target="a"/></state>',
        'cond="x"',
        "",
    ),
    (
        "raise-cycle",
        state("a", "e a", inside='<onentry><send event="e"/></onentry>'),
        "<send",
        "<raise",
    ),
    (
        "dialect",
        state("a", "e z") + state("z", tag="final"),
        state("z", tag="final"),
        '<state id="z" final="true"/>',
    ),
    (
        "unknown-invocation",
        state("a", "done.invoke.job a", inside='<invoke id="job" src="x"/>'),
        ".job",
        ".jb",
    ),
    ("unknown-element", state("a", inside="<onentry/>"), "onentry", "onenter"),
    (
        "misplaced-element",
        state("a", inside="<onentry><log/></onentry>"),
        "<onentry><log/></onentry>",
        "<log/>",
    ),
    ("unknown-attribute", state("a", inside='<transition event="e" cond="x"/>'), "cond", "condition"),
    (
        "missing-attribute",
        state("a", inside='<transition event="*"/><onentry><raise event="e"/></onentry>'),
        'event="e"',
        "",
    ),
    ("invalid-value", state("a", inside='<transition event="e" type="internal"/>'), "internal", "local"),
    ("stray-text", state("a", inside="<onentry><script>x</script></onentry>"), "<script>x</script>", "x"),
    ("namespace", state("a"), f' xmlns="{NAMESPACE}"', ""),
    ("dialect", state("a"), "07/scxml", "01/SCXML"),
    (
        "dialect",
        state("a", inside="<onentry><log/></onentry>"),
        "<log/>",
        '<ros_topic_publish><field name="x"/></ros_topic_publish>',
    ),
    (
        "conflict",
        state("a", inside='<onentry><send event="e" target="#_parent" delay="1s"/></onentry>'),
        "#_parent",
        '#_parent" delayexpr="x',
    ),
    ("incomplete", state("a", inside='<onentry><cancel sendid="s"/></onentry>'), 'sendid="s"', ""),
    (
        "repeated-element",
        state("a", inside="<invoke><finalize/></invoke>"),
        "<finalize/>",
        "<finalize/><finalize/>",
    ),
    ("invalid-event", state("a", "door.* a"), "door.*", "door,"),
    (
        "invalid-value",
        state("a", "e a", inside='<onentry><send event="e" delay=".5s"/></onentry>'),
        ".5s",
        "5.s",
    ),
    ("duplicate-id", '<datamodel><data id="x"/><data id="y"/></datamodel>' + state("a"), '"y"', '"x"'),
    ("undeclared-prefix", '<state id="a" xmlns:my="urn:my" my:x="1"/>', ' xmlns:my="urn:my"', ""),
    (
        "unhandled-event",
        state("a", inside='<transition event="door"/><onentry><raise event="door.open"/></onentry>'),
        "door.open",
        "dor.open",
    ),
    (
        "dead-end",
        state("a", "e b", "f z") + state("b", "g z") + state("z", tag="final"),
        '<transition event="g" target="z"/>',
        "",
    ),
    (
        "repeated-guard",
        state("a", inside='<transition event="e" cond="x"/><transition event="e" cond="y"/>'),
        '"y"',
        '"x"',
    ),
    ("unknown-target", INVOKING, 'target="z"', 'target="a"'),
    ("unknown-attribute", INVOKING, 'target="z"', 'goal="z"'),
    ("odd-descriptor", state("a", "e.* a"), "e.*", ".*"),
    (
        "too-wide",
        state("a", "e b") + state("b", "e c") + state("c"),
        state("c"),
        state("c", "e d") + state("d"),
    ),
    ("encoding", "<!-- caf\u00e9 -->" + state("a"), "\u00e9", "\udce9"),
    ("bad-directive", "<!-- scxml-refactor: keep -->" + state("a"), "keep", "kep"),
]

DATA = '<datamodel><data id="x"/></datamodel>'
GUESSES = [
    ("trap", state("a", "e b") + state("b", "f a"), '"f" target="a"', '"f" target="b"'),
    ("unused-data", DATA + state("a", inside='<transition event="e" cond="x"/>'), 'cond="x"', 'cond="o.x"'),
    (
        "undeclared-data",
        DATA + state("a", inside='<onentry><assign location="x" expr="x + 1"/></onentry>'),
        'location="x"',
        'location="y"',
    ),
    (
        "similar-events",
        state("a", "opened b") + state("b", "opened a"),
        '"opened" target="a"',
        '"opend" target="a"',
    ),
]


class Lint(Case):
    def findings(self, text, *options, status=1):
        done = self.call(
            "--lint",
            "--width",
            "3",
            *options,
            "-",
            stdin=text.encode(errors="surrogateescape"),
            status=status,
        )
        return re.findall(r"^<stdin>:\d+:\d+: (?:warning|error): .* \[([a-z-]+)\]$", done.out, re.MULTILINE)

    def test_each_rule_fires_only_on_the_fault_and_can_be_turned_off(self):
        for rule, body, right, wrong in RULES:
            with self.subTest(rule, wrong=wrong):
                spoilt = chart(body).replace(right, wrong)
                self.assertEqual(self.findings(chart(body), status=0), [])
                self.assertEqual(self.findings(spoilt), [rule])
                self.findings(spoilt, "--disable", rule, status=0)
                self.findings(f"<!-- scxml-refactor: disable={rule} -->\n" + spoilt, status=0)

    def test_a_rule_that_guesses_is_off_until_it_is_named(self):
        for rule, body, right, wrong in GUESSES:
            with self.subTest(rule):
                spoilt = chart(body).replace(right, wrong)
                self.findings(chart(body), "--enable", rule, status=0)
                self.findings(spoilt, status=0)
                self.assertEqual(self.findings(spoilt, "--enable", rule), [rule])
                self.findings(spoilt, "--enable", rule, "--disable", rule, status=0)

    def test_a_dialect_is_one_finding(self):
        entering = lambda action: "".join(
            state(f"s{i}", f"e s{(i + 1) % 3}", inside=f"<onentry>{action}</onentry>") for i in range(3)
        )
        for body in entering('<assign name="x" expr="1"/>'), entering('<setvalue target="x"/>'):
            self.assertEqual(len(self.findings(chart(body))), 1)
        self.assertEqual(
            self.findings(chart(entering("").replace("<state ", '<state src="x.xml" '))), ["dialect"]
        )

    def test_a_final_attribute_is_of_commons_unless_the_chart_has_finals(self):
        text = (FAULTS / "lint/commons-final-attribute.scxml").read_text()
        self.assertEqual(self.findings(text), ["dialect"])
        standard = text.replace('"0.9"', '"1.0"').replace("</scxml>", '<final id="z"/></scxml>')
        self.assertIn("unknown-attribute", self.findings(standard))

    def test_an_empty_src_is_no_conflict(self):
        body = '<datamodel><data id="x" src="" expr="1"/></datamodel>' + state("a")
        self.findings(chart(body), status=0)
        self.assertEqual(self.findings(chart(body.replace('src=""', 'src="x.json"'))), ["conflict"])

    def test_the_docs_and_the_completion_have_every_rule(self):
        names = re.findall(r'{"([a-z-]+)",', (ROOT / "src/lint/names.c").read_text())
        self.assertEqual(
            set(names), {rule for rule, *_ in RULES + GUESSES} | {"missing-include", "host-name"}
        )
        for rule, *_ in RULES + GUESSES:
            self.assertIn(f"`{rule}`", (ROOT / "docs/lint.md").read_text())
            self.assertIn(rule, (ROOT / "tools/completion.bash").read_text())

    def test_a_comment_turns_a_rule_off_for_one_element(self):
        off = "<!-- scxml-refactor: disable=unreachable-state -->"
        for body in f"\n{off}" + state("b"), state("b") + f" {off}", state("b", inside=off):
            done = self.call("--lint", "-", stdin=chart(state("a") + body + state("c")), status=1)
            self.assertEqual(re.findall(r"'(\w)' can never", done.out), ["c"])

    def test_misspellings_get_a_suggestion(self):
        done = self.call(
            "--lint",
            "-",
            stdin=chart(state("a", inside='<onenter/><transition event="e" condition="x"/>')),
            status=1,
        )
        self.assertRegex(done.out, r"(?s)did you mean <onentry>\?.*did you mean 'cond'\?")

    def test_foreign_namespaces_and_inline_content_pass(self):
        inner = f'<scxml xmlns="{NAMESPACE}" version="1.0"><state id="z"><transition event="e" cond="In(\'z\')"/></state></scxml>'
        body = f'<state id="a" my:colour="red"><my:note><state/></my:note><invoke><content>{inner}</content></invoke></state>'
        self.assertEqual(self.findings(chart(body, ' xmlns:my="urn:my"'), status=0), [])

    def test_the_samples_are_clean_before_and_after(self):
        for path in SAMPLES.glob("*.scxml"):
            self.assertEqual(self.call("--lint", path).out, "")
            self.call("--lint", "-", stdin=self.refactor(path.read_bytes(), "--factor", "--width", "4"))

    def test_the_schema_serves_xmllint_too(self):
        validate = lambda *paths: subprocess.run(
            ["xmllint", "--noout", "--relaxng", ROOT / "schemas/scxml.rng", *paths],
            capture_output=True,
            check=False,
        ).returncode
        self.assertEqual(
            validate(
                *SAMPLES.glob("*.scxml"), self.write("a.scxml", chart('<my:x xmlns:my="urn:my" a="b"/>'))
            ),
            0,
        )
        self.assertNotEqual(validate(self.write("b.scxml", chart("<onenter/>"))), 0)

    def test_each_faulty_input_has_an_error_and_each_sound_one_none(self):
        for path in (FAULTS / "lint").iterdir():
            is_faulty = path.name.startswith(("bad", "raise-loop"))
            self.assertEqual(": error: " in self.call("--lint", path, status=(0, 1)).out, is_faulty, path)

    def test_findings_that_repeat_are_folded(self):
        printed = self.call(
            "--lint", "-", stdin=chart("".join(state(f"s{i}") for i in range(500))), status=1
        ).out
        self.assertEqual(printed.count("can never be entered"), 8)
        self.assertIn("491 more of this kind, on lines 11, 12,", printed)

    def test_sarif_and_github_cover_a_folder_with_one_bad_file(self):
        for name, text in (
            ("c/a b,%.SCXML", chart(state("a") + state("b"))),
            ("c/bad.scxml", "<scxml"),
            ("c/old/x.scxml", "<"),
            ("c/y.xml", "<"),
        ):
            self.write(name, text)
        results = json.loads(self.call("--lint=sarif", "--exclude", "old", "c", status=2).out)["runs"][0][
            "results"
        ]
        self.assertEqual(
            [
                (r["ruleId"], r["locations"][0]["physicalLocation"]["artifactLocation"]["uri"])
                for r in results
            ],
            [("unreachable-state", "c/a%20b%2C%25.SCXML"), ("xml", "c/bad.scxml")],
        )
        self.write(".scxml-refactor", "--exclude old --exclude bad.*")
        self.assertEqual(
            self.call("--lint=github", "c", status=1).out,
            "::warning file=c/a b%2C%25.SCXML,line=3,col=1,title=unreachable-state::'b' can never be entered\n",
        )

    def test_findings_and_messages_in_one_pipe_keep_their_order(self):
        paths = [
            self.write(f"{i:02}.scxml", "<" if i % 3 else chart(state("a") + state("b"))) for i in range(40)
        ]
        for count in 3, 40:
            done = subprocess.run(
                [PROGRAM, "--lint", *paths[:count]],
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                text=True,
                check=False,
            )
            named = [int(number) for number in re.findall(r"(?m)^/.*/(\d\d)\.scxml:", done.stdout)]
            self.assertEqual((named, set(named)), (sorted(named), set(range(count))))

    def test_many_charts_side_by_side_print_what_they_would_one_by_one(self):
        paths = [
            self.write(f"c/{i:02}.scxml", "<" if i == 50 else chart(state("a") + state(f"b{i}")))
            for i in range(64)
        ]
        alone = [self.call("--lint", path, status=(1, 2)) for path in paths]
        together = self.call("--lint", *paths, status=2)
        self.assertEqual((together.out, together.err), ("".join(done.out for done in alone), alone[50].err))

    def test_stdin_filename_names_the_input_and_finds_its_settings(self):
        self.write("c/.scxml-refactor", "--width 1")
        self.assertRegex(
            self.call("--lint", "--stdin-filename", "c/a.scxml", "-", stdin=chart(), status=1).out,
            r"^c/a.scxml:1:1: .*\[too-wide\]",
        )

    def test_malformed_xml_is_bad_input(self):
        self.findings("<scxml>", status=2)
