"""Rewrites that the standard would allow, but some engine or some including chart could tell. See tests/faults."""
import re
import shutil
import subprocess

from support.case import LEVEL, Case, chart, state
from support.model import Model, children
from support.program import FAULTS, MODES, ROOT


def fault(name):
    return (FAULTS / "proof" / f"{name}.scxml").read_bytes()


class Rewrites(Case):
    def test_a_state_that_code_asks_about_stays(self):
        for name in "in-comment", "in-qt-cpp", "in-variable":
            self.assertUnchanged(fault(name), "--flatten")
        for guard in (
            "In&lt;state_busy>()",
            "In.call(null, x)",
            "this['In'](x)",
            "In(`bu${x}`)",
            "\\u0049n(x)",
            "isActive(x)",
            "In('bu' + x)",
        ):
            with self.subTest(guard):
                self.assertUnchanged(
                    fault("in-comment").replace(b"In /* parent */ ('busy')", guard.encode()), "--flatten"
                )

    def test_prose_and_other_ids_do_not_hold_a_state(self):
        for guard in "In('yes')", "say('In trouble', 'Logged In')", "busyness > Input":
            text = fault("in-comment").replace(b"In /* parent */ ('busy')", guard.encode())
            self.assertNotIn("busy", Model(self.refactor(text, "--flatten")).by_id)

    def test_a_guard_that_may_hand_the_question_on_counts_as_an_action(self):
        text = (ROOT / "tests" / "rules" / "depth-entry-asks.scxml").read_text().replace("In('y')", "1")
        for guard, status in ("In('y')", 1), ("In /* why */ ('y')", 0):
            self.call("--check", "-", stdin=text.replace('"go"', f'"go" cond="{guard}"'), status=status)

    def test_what_some_engine_could_tell_is_left(self):
        for name, *options in (
            ("history-first", "--flatten"),
            ("local-data",),
            ("data-xpath",),
            ("xmlbase",),
            ("untested-depth-rule",),
        ):
            with self.subTest(name):
                self.assertUnchanged(fault(name), *options)
        self.assertEqual(self.groups(fault("local-data"), "--engine=w3c"), ["ask confirm"])

    def test_no_new_reference_to_an_id_with_a_space(self):
        for mode in MODES:
            self.assertEqual(self.refactor(fault("space-in-id"), *mode).count(b"Power Up"), 1)
        self.assertEqual(self.groups(fault("space-in-id")), ["Power Up run"])

    def test_the_entrance_is_the_first_child(self):
        after = Model(self.refactor(fault("entrance-first")))
        self.assertEqual(
            [child.get("id") for child in children(after.parent[after.by_id["run"]])], ["run", "pause"]
        )

    def test_a_chart_for_a_flat_engine_is_left_with_the_reason(self):
        for engine, text in ("FINRA DataGenerator", fault("flat-engine")), (
            "AS2FM",
            chart('<bt_declare_port_in key="k"/>' + LEVEL).encode(),
        ):
            for mode in MODES:
                done = self.call(*mode, "-", stdin=text)
                self.assertEqual(done.stdout, text)
                self.assertIn(f"{engine}, which runs only flat charts", done.err)
            self.assertTrue(self.groups(text, "--engine=w3c"))

    def test_commons(self):
        self.assertNotIn(
            b"internal", self.refactor(fault("commons09-internal"), "--engine=commons", "--factor")
        )
        self.assertUnchanged(fault("commons09-prune"), "--engine=commons", "--prune")
        self.assertNotIn(b"talk.timeout", self.refactor(fault("commons09-prune"), "--prune"))

    def test_the_syntax_of_the_drafts_implies_commons(self):
        text = fault("commons09-prune").decode()
        for draft in (
            text.replace("initial=", "initialstate="),
            re.sub(r' target=("\w+")/>', r"><target next=\1/></transition>", text),
            text.replace("<state", '<datamodel><data name="x"/></datamodel><state', 1),
        ):
            self.assertUnchanged(draft, "--prune")


class Includes(Case):
    def joined(self, name):
        done = subprocess.run(
            ["xmllint", "--xinclude", "main.scxml"], cwd=self.folder, capture_output=True, check=True
        )
        return self.write(name, done.stdout)

    def refactor_together(self, folder):
        shutil.copytree(FAULTS / "proof" / folder, self.folder, dirs_exist_ok=True)
        names = self.files()
        before = self.joined("before.xml")
        self.call("--factor", "-i", *names)
        self.call("--factor", "--check", *names)
        after = self.joined("after.xml")
        self.assertAlike(before.read_bytes(), after.read_bytes())
        self.call("--verify", before, after)
        return after.read_bytes() != before.read_bytes()

    def test_fragments_get_different_ids(self):
        self.assertTrue(self.refactor_together("include"))

    def test_a_fragment_keeps_the_level_of_its_includer(self):
        self.assertFalse(self.refactor_together("fragment"))

    def test_a_fragment_in_a_region_or_picked_from_is_left_whole(self):
        self.write("a part.scxml", chart(state("inner", inside=LEVEL)))
        self.write("middle.scxml", chart('<state id="m" src="a%20part.scxml"/>'))
        for body in (
            '<parallel id="p"><state id="r" src="middle.scxml"/></parallel>',
            '<state id="s" src="a%20part.scxml#inner"/>',
        ):
            self.write("main.scxml", chart(body))
            self.assertIn("[included]", self.call("--check", *self.files()).err)
        (self.folder / "main.scxml").unlink()
        self.call("--check", "middle.scxml", "a part.scxml", status=1)

    def test_a_fragment_is_known_through_a_link_in_a_folder(self):
        self.write("part.xml", chart(LEVEL))
        (self.folder / "link.scxml").symlink_to("part.xml")
        self.write(
            "main.scxml", chart('<parallel id="p"><state id="r" model_src="x"\nsrc="part.xml"/></parallel>')
        )
        self.assertIn("[included]", self.call("--check", ".").err)
        self.assertIn("[included]", self.call("--check", "link.scxml").err)


class Pairs(Case):
    def verdict(self, name):
        old, new = (FAULTS / "verify" / f"{name}.{side}.scxml" for side in ("old", "new"))
        return {self.verify_paths(old, new), self.verify_paths(new, old)}

    def verify_paths(self, old, new):
        return re.search("not proved|differ|proved", self.call("--verify", old, new, status=(0, 1)).err)[0]

    def test_what_an_engine_reads_differently_is_not_proved(self):
        for name in "add-initial", "next", "nons", "attr-newline", "swap-guards":
            self.assertEqual(self.verdict(name), {"not proved"}, name)

    def test_what_is_harmless_is_proved(self):
        for name in "binding-early", "ws-cond", "data-reorder", "wrap-onentry":
            self.assertEqual(self.verdict(name), {"proved"}, name)


class Releases(Case):
    def test_what_a_release_wrote_still_passes_check(self):
        """Each folder has the options as its name."""
        charts = sorted(ROOT.glob("tests/released/*/*/*.scxml"))
        self.assertGreater(len(charts), 10)
        for path in charts:
            with self.subTest(str(path)):
                self.call(
                    "--check",
                    *(f"--{word}" for word in path.parent.name.split("+") if word != "default"),
                    path,
                )


class Independence(Case):
    def test_the_proof_shares_no_reasoning_with_the_refactoring(self):
        included = {
            name
            for path in ROOT.glob("src/verify/*")
            for name in re.findall(r'#include "((?!verify|base).*)\.h"', path.read_text())
        }
        self.assertEqual({name.partition("/")[0] for name in included}, {"chart"})
        self.assertNotIn("chart/reach", included)
        # The pins ask the index of names, so the proof has to find the same questions without it.
        self.assertNotIn("chart_questions", (ROOT / "src/verify/questions.c").read_text())

    def test_the_interpreter_shares_no_code_with_the_program(self):
        included = {
            name
            for path in ROOT.glob("tests/interpreter/*")
            for name in re.findall(r'#include "(\w+)/', path.read_text())
        }
        self.assertEqual(included, {"interpreter"})

    def test_the_interpreter_tells_apart_each_hazard(self):
        """But for late binding, which it does not model."""
        for wrong in sorted(
            set(ROOT.glob("tests/hazards/*.wrong.scxml")) - {ROOT / "tests/hazards/data-late.wrong.scxml"}
        ):
            with self.subTest(wrong.name):
                self.assertIn(
                    "they differ",
                    self.judge(
                        wrong.with_name(wrong.name.replace(".wrong", "")).read_bytes(), wrong.read_bytes()
                    ),
                )
