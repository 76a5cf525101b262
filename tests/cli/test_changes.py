"""--changes and --since."""
import json
import random
import subprocess
import xml.etree.ElementTree as ET

import jsonschema
from support import edits, geometry
from support.case import Case, chart, state
from support.program import FAULTS, ROOT, SAMPLES, seeds

SCHEMA = json.loads((ROOT / "schemas/changes.schema.json").read_text())


def entries(report):
    return sorted((c["kind"], c["what"], c["state"]) for c in report["changes"] if c["kind"] != "regrouped")


class Changes(Case):
    def compare(self, old, new, *options, status=(0, 1)):
        return self.call(*options, self.write("old.scxml", old), self.write("new.scxml", new), status=status)

    def report(self, old, new):
        done = self.compare(old, new, "--changes=json")
        report = json.loads(done.out)
        self.assertEqual(done.returncode, report["verdict"] != "alike")
        return report

    def test_an_edited_transition_is_not_also_added_for_a_state_that_overrode_it(self):
        old = state(
            "p",
            inside='<transition target="q"/>' + state("a", inside='<transition target="b"/>') + state("b"),
        ) + state("q")
        self.write("old", chart(old))
        self.write(
            "new",
            chart(
                old.replace('target="q"', 'event="e" target="q"') + state("r", inside='<tick target="q"/>')
            ),
        )
        out = self.call("--changes", "old", "new", status=1).out
        self.assertNotIn("added e", out)
        self.assertIn("added the state 'r', with <tick> -> q", out)

    def test_layout_in_an_editors_earlier_namespace_is_no_behaviour(self):
        drawn = (
            chart()
            .replace('<state id="a"', '<state id="a" viz:xywh="0 0 90 40"')
            .replace("<transition", '<transition viz:pts="S0"')
        )
        for name, uri in ("old", "ns/visual-scxml-editor"), ("new", "visual-scxml"):
            self.write(name, drawn.replace("version=", f'xmlns:viz="http://phrogz.net/{uri}" version='))
        self.assertNotIn("attribute", self.call("--changes", "old", "new").out)

    def test_seeded_edits_under_a_refactoring_are_listed_exactly(self):
        missed = []
        for seed in seeds(200):
            chance = random.Random(seed)
            root = edits.plain_chart(chance)
            old = self.call(
                *chance.choice([["--flatten"], ["--maximal"]]), "-", stdin=ET.tostring(root)
            ).stdout
            wanted = edits.apply_edits(root, chance)
            ET.indent(root, "\t")
            new = self.call(
                *chance.choice([["--factor", "--width=3"], ["--readable", "--width=4"], ["--maximal"]]),
                "-",
                stdin=ET.tostring(root),
            ).stdout
            report = self.report(old, new)
            # A group that both versions have under different ids is a rename that nobody seeded, and true.
            found = [
                entry
                for entry in entries(report)
                if entry[0] != "renamed" or entry[2].startswith("now_") and entry[2][5:].isdigit()
            ]
            missed += [(seed, wanted, found)] * (found != wanted)
            if report["verdict"] == "alike" and all(kind != "renamed" for kind, _, _ in wanted):
                self.assertAlike(old, new)
        self.assertEqual(missed, [])

    def test_a_transition_of_a_compound_is_one_entry_with_its_lines(self):
        old = self.refactor(chart()).decode()
        report = self.report(old, "\n" + old.replace('event="quit"', 'event="quit" cond="ok"'))
        jsonschema.validate(report, SCHEMA)
        (change,) = report["changes"]
        self.assertEqual(
            (change["state"], change["old_line"], change["new_line"], change["affects_behaviour"]),
            ("b_group", 6, 7, True),
        )
        self.assertEqual(report["events"], ["go", "quit"])

    def test_the_finding_that_is_gone_is_that_of_what_is_gone(self):
        old, new = ((FAULTS / "changes" / f"gone{side}.scxml").read_text() for side in ("", ".new"))
        (gone,) = self.report(old, new)["findings"]
        self.assertEqual((gone["kind"], gone["line"], "[up]" in gone["text"]), ("removed", 3, True))
        dead = lambda *events: chart(
            state("a", "* a", *(f"{event} a" for event in events)).replace("<t", "\n<t")
        )
        self.assertEqual(
            [f["line"] for f in self.report(dead("y", "z"), dead("x", "y", "z"))["findings"]], [4]
        )

    def test_a_new_trap_is_always_reported(self):
        new = (FAULTS / "lint/trap.scxml").read_text()
        old = new.replace('<state id="paused"/>', state("paused", "play song"))
        self.assertEqual(
            [(f["kind"], f["rule"]) for f in self.report(old, new)["findings"]], [("added", "trap")]
        )
        self.assertNotIn("[trap]", self.compare(old, new, "--changes", "--disable=trap").out)

    def test_the_events_do_lead_to_the_difference(self):
        old, new = ((FAULTS / "changes" / f"witness{side}.scxml").read_text() for side in ("", ".new"))
        unguarded = new.replace(""" cond="In('shut')\"""", "")
        for one, other, events in (
            (old, new, ["close", "key"]),
            (new, old, ["close", "key"]),
            (unguarded, new, ["key"]),
            (unguarded, new.replace("'shut'", "'open'"), ["close", "key"]),
        ):
            self.assertEqual(self.report(one, other)["events"], events)
        raising = state("a", "go b") + state("b", "on c", inside='<onentry><raise event="on"/></onentry>')
        report = self.report(chart(raising + state("c", "e a")), chart(raising + state("c", "e b")))
        self.assertEqual(report["events"], ["go", "e"])

    def test_the_findings_that_a_change_brings_come_first(self):
        inner = state("x", "go y") + state("y", "go x")
        old, new = chart(state("p", "quit p", inside=inner)), chart(state("p", "quit p") + inner)
        printed = self.compare(old, new, "--changes", "--svg", "a.svg").out
        self.assertRegex(printed, r"changes\nNew findings of the lint:\n  ! 'x' can never be entered")
        self.assertIn("'p' no longer has substates; it started in 'x'", printed)
        self.assertNotIn("No effect", printed)
        picture = (self.folder / "a.svg").read_text()
        self.assertIn("changed, has a finding", picture)
        self.assertNotRegex(picture, 'class="[^"]*removed')
        report = self.report(new, old)
        jsonschema.validate(report, SCHEMA)
        self.assertEqual(
            [(f["kind"], f["rule"]) for f in report["findings"]],
            [("removed", rule) for rule in ("trap", "unreachable-state", "unreachable-state")],
        )
        self.assertNotIn(
            "findings", self.compare(old, new, "--changes", "--disable=unreachable-state,trap").out
        )

    def test_an_edit_of_actions_is_put_in_words(self):
        send = '<send event="e" target="#_parent"><param name="n" expr="1"/></send>'
        acting = lambda actions: chart(state("a", inside=f'<transition event="go">{actions}</transition>'))
        for actions, words in (
            (send.replace('"1"', '"2"'), "has another expr in param: '1' became '2'"),
            (send.replace("<send", '<send delay="1s"'), "gains the delay '1s' in send"),
            (send + '<raise event="go"/>', "gains 'raise go'"),
            ('<raise event="go"/>', "now has 'raise go' in place of 'send e"),
        ):
            self.assertIn(words, self.report(acting(send), acting(actions))["changes"][0]["text"])

    def test_what_has_no_effect(self):
        for new, kind in (
            (chart().replace('"c"', '"d"'), "renamed"),
            (self.refactor(chart()), "regrouped"),
            (chart().replace("  ", "\t"), "changed"),
        ):
            report = self.report(chart(), new)
            self.assertEqual(
                (report["verdict"], {(c["kind"], c["affects_behaviour"]) for c in report["changes"]}),
                ("alike", {(kind, False)}),
            )
        self.assertEqual(self.report(chart(), chart())["changes"], [])

    def test_states_defaults_and_order(self):
        rivals = '<transition event="e" cond="x" target="a"/>', '<transition event="e" target="b"/>'
        for old, new, wanted in (
            (chart(state("a") + state("b", "x a")), chart(state("a")), ("removed", "state", "b")),
            (chart(), chart(attributes=' initial="b"'), ("changed", "initial", None)),
            (
                *(chart(state("a", inside="".join(order)) + state("b")) for order in (rivals, rivals[::-1])),
                ("changed", "transition", "a"),
            ),
        ):
            self.assertEqual(entries(self.report(old, new)), [wanted])

    def test_users_text_stays_text(self):
        new = chart().replace('event="go"', 'event="go" cond="`a` &lt;img&gt; @team &#x9b;31m"')
        self.assertIn(
            "- `` in 'a', go -> b: the guard '`a` <img> @team \\x9b31m' is new `` (line 3)",
            self.compare(chart(), new, "--changes=markdown").out,
        )
        for form in "text", "json":
            self.assertNotIn("\x9b", self.compare(chart(), new, f"--changes={form}").out)

    def test_the_picture_marks_what_came_went_and_changed(self):
        self.compare(
            chart(state("a", "x b", "y a") + state("b", "z a")),
            chart(state("a", "y c") + state("c", tag="final")),
            "--changes",
            "--svg",
            "c.svg",
        )
        svg = ET.parse(self.folder / "c.svg").getroot()
        self.assertEqual(
            [
                [g.get("data-id") for g in geometry.groups(svg, mark) if g.get("data-id")]
                for mark in ("added", "removed")
            ],
            [["c"], ["b"]],
        )
        self.assertEqual(
            sorted(g[-1].text for g in geometry.groups(svg, "transition")),
            ["\u0394 y", "\u2212 x", "\u2212 y", "\u2212 z"],
        )

    def test_since_reads_git_and_knows_new_and_deleted_files(self):
        for name in "kept $(x).scxml", "gone/a.scxml":
            self.write(name, chart())
        for words in (
            ["init", "-q"],
            ["add", "."],
            ["-c", "user.name=t", "-c", "user.email=t@example.org", "commit", "-qm", "start"],
        ):
            subprocess.run(["git", *words], cwd=self.folder, check=True)
        subprocess.run(["git", "rm", "-qr", "gone"], cwd=self.folder, check=True)
        self.write("new.scxml", (SAMPLES / "z.scxml").read_bytes())
        lines = self.call(
            "--since", "HEAD", "--changes=json", "kept $(x).scxml", "gone/a.scxml", "new.scxml", status=1
        ).out.splitlines()
        self.assertEqual(
            [entries(json.loads(line)) for line in lines],
            [[], [("removed", "chart", None)], [("added", "chart", None)]],
        )
        self.assertIn("no revision '--all'", self.call("--since=--all", "new.scxml", status=2).err)
        self.assertIn("cannot read", self.call("--since=HEAD", "never.scxml", status=2).err)
