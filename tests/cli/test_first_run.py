"""What a team meets first: --include, --new-since, habits, renames over a folder, and the help of one task."""
import re
import subprocess

from support.case import LEVEL, Case, chart, state

LINE = ["--lint=github", "--check"]
LOST = state("lost")
ODD_IDS = "".join(state(f"{n}x", f"go {n % 3 + 1}x") for n in (1, 2, 3))
ROBOT = chart('<ros_time_rate name="c" rate_hz="1"/>' + state("a"))


class InGit(Case):
    def git(self, command):
        identity = "-c user.name=a -c user.email=a@example.org"
        subprocess.run(
            f"git {identity} {command}", shell=True, cwd=self.folder, check=True, capture_output=True
        )

    def commit(self, **charts):
        for name, text in charts.items():
            self.write(name.replace("_", "."), text)
        for command in "init -q", "add -A", "commit -qm charts":
            self.git(command)


class Include(InGit):
    def setUp(self):
        super().setUp()
        self.commit(door_xml=chart(LEVEL + LOST), pom_xml="<project><scxml/></project>", notes_xml="no XML")

    def test_a_folder_of_xml_names_the_option(self):
        self.assertRegex(
            self.call("--lint", ".", status=2).err, r"'door.xml' is a chart; .*--include '\*.xml'"
        )

    def test_only_charts_are_taken(self):
        self.assertEqual(
            re.findall(r"(?m)^\S+xml", self.call("--lint", "--include=*.xml", ".", status=1).out),
            ["door.xml"],
        )
        self.write(".scxml-refactor", "include *.xml")
        self.call("--lint", ".", status=1)
        self.call("--lint", "--exclude=door.*", ".", status=2)

    def test_a_chart_that_is_broken_before_its_root_is_taken(self):
        self.write("door.xml", "<<<<<<< ours\n" + chart())
        self.assertIn("conflict marker", self.call("--lint", "--include=*.xml", ".", status=2).err)

    def test_one_that_is_gone(self):
        self.git("rm -q door.xml pom.xml")
        said = self.call("--since=HEAD", "--include=*.xml", ".", status=1).out
        self.assertEqual((said.count("removed the chart"), "pom" in said), (1, False))


class NewSince(InGit):
    def check(self, text, status, *options):
        self.write("a.scxml", text)
        return self.call(*(options or ["--lint"]), "--new-since=HEAD", "a.scxml", status=status)

    def test_old_findings_are_counted_and_new_ones_fail(self):
        twice = state("d", "e a", "e a")
        old = chart(LEVEL.replace('"go" target="b"', '"go" target="d"') + LOST + twice + '<state id="b"/>')
        self.commit(a_scxml=old)
        self.assertRegex(self.check(old, 0).err, r"HEAD had the same: \d+ findings \[new-since\]")
        self.assertEqual(self.check(old.replace("\n", "\n\n<!-- x -->"), 0).out, "")
        found = self.check(old.replace("</scxml>", state("astray") + "</scxml>"), 1).out
        self.assertEqual(re.findall(r"'(\w+)' can never", found), ["astray"])

    def test_another_finding_of_the_same_rule_and_state_is_new(self):
        self.commit(a_scxml=chart(state("a", inside='<onentry><raise event="one"/></onentry>')))
        self.check(chart(state("a", inside='<onentry><raise event="two"/></onentry>')), 1)

    def test_a_renamed_state_a_moved_file_and_a_new_file(self):
        old = chart(LEVEL + state("lost", "back a"))
        self.commit(a_scxml=old)
        self.check(old.replace("lost", "spare"), 0)
        self.git("mv a.scxml b.scxml")
        self.call("--lint", "--new-since=HEAD", ".")
        self.write("c.scxml", chart(state("x") + state("y")))
        self.call("--lint", "--new-since=HEAD", ".", status=1)

    def test_a_finding_in_an_included_file(self):
        include = '<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="part.xml"/>'
        part = lambda more: f'<state xmlns="http://www.w3.org/2005/07/scxml" id="p"{more}/>'
        self.commit(a_scxml=chart(LEVEL + include), part_xml=part(""))
        self.check(chart(LEVEL + include), 0)
        self.write("part.xml", part(' colour="red"'))
        self.check(chart(LEVEL + include), 1)

    def test_one_more_case_of_a_habit_is_not_new(self):
        self.commit(a_scxml=chart(ODD_IDS))
        self.check(chart(ODD_IDS.replace('target="1x"', 'target="4x"') + state("4x", "go 1x")), 0)

    def test_a_habit_excuses_no_other_fault_of_its_rule(self):
        self.commit(a_scxml=chart(ODD_IDS + state("a b")).replace('"go"', '"go/on"'))
        old = (self.folder / "a.scxml").read_text()
        self.check(old.replace('"go/on"', '"stop, go"', 1), 1)
        self.assertIn("'c d' is not", self.check(old.replace("</scxml>", state("c d") + "</scxml>"), 1).out)

    def test_another_dead_transition_of_the_same_state_is_new(self):
        self.commit(a_scxml=chart(state("a", "e a", "e a", "f a")))
        self.check(chart(state("a", "e a", "f a", "f a")), 1)
        self.check(chart(state("a", "g a", "g a", "f a")), 0)

    def test_unreachable_states_stay_old_in_another_group(self):
        self.commit(a_scxml=chart(state("a") + state("p", inside=state("p1") + state("p2"))))
        self.check(chart(state("a", "go p") + state("p", inside=state("p1") + state("p2"))), 0)
        self.check(chart(state("a") + state("g", inside=state("p2")) + state("p", inside=state("p1"))), 0)

    def test_before_the_first_commit_all_is_new(self):
        self.git("init -q")
        self.check(chart(), 0)
        self.check(chart(LEVEL + LOST), 1)

    def test_a_group_is_the_same_after_its_states_are_renamed(self):
        self.commit(a_scxml=chart())
        self.call("-i", "--rename=b=x", "--rename=c=y", "a.scxml")
        self.call("--check", "a.scxml", status=1)
        self.call("--check", "--new-since=HEAD", "a.scxml")

    def test_check_fails_only_on_a_new_group(self):
        self.commit(a_scxml=chart())
        self.assertIn("1 chart that fails --check", self.check(chart() + "<!-- x -->", 0, "--check").err)
        more = state("d", "on e", "out a") + state("e", "out a")
        self.check(
            chart(LEVEL.replace("</state>", '<transition event="up" target="d"/></state>', 1) + more),
            1,
            "--check",
        )

    def test_old_errors_stop_the_check_but_fail_nothing(self):
        faulty = chart(state("a", "go nowhere"))
        self.commit(a_scxml=faulty, b_scxml="<scxml")
        self.assertIn("2 charts with errors", self.call(*LINE, "--new-since=HEAD", ".").err)
        self.check(faulty + "<!-- x -->", 0, *LINE)
        self.check(chart(state("a", "go nowhere", "on elsewhere")), 2, "--check")
        self.write("b.scxml", "<scxml>")
        self.call("--lint", "--new-since=HEAD", "b.scxml", status=2)

    def test_the_settings_file_and_a_revision_that_is_missing(self):
        self.commit(a_scxml=chart(LEVEL + LOST), b_scxml=chart())
        self.write(".scxml-refactor", "new-since HEAD")
        self.call("--lint", ".")
        self.call("--lint", "--no-new-since", ".", status=1)
        self.assertNotEqual(self.call("a.scxml").out, chart(LEVEL + LOST))
        self.assertEqual(
            self.call("--lint", "--new-since=nowhere", ".", status=2).err.count("no revision"), 1
        )


class SaidOnce(Case):
    def test_a_habit_is_one_finding_that_names_its_setting(self):
        for name in "ab":
            self.write(f"{name}.scxml", chart(ODD_IDS))
        for option in "--lint", "--lint=github":
            said = self.call(option, ".", status=1).out
            self.assertEqual(said.count("XML name"), 1)
            self.assertIn("5 more like it, in 2 charts; if that is meant, put 'disable invalid-id' in", said)
        self.assertEqual(self.call("--lint=sarif", ".", status=1).out.count("XML name:"), 6)
        self.write(".scxml-refactor", "disable invalid-id")
        self.call("--lint", ".")

    def test_a_slip_stays_a_finding_of_its_own(self):
        self.write("a.scxml", chart(state("1x", "go 2x") + state("2x", "go 1x")))
        self.write("b.scxml", chart())
        said = self.call("--lint", ".", status=1).out
        self.assertEqual((said.count("XML name"), "disable" in said), (2, False))

    def test_what_holds_for_every_chart(self):
        for name in "abcd":
            self.write(f"{name}.scxml", ROBOT)
        done = self.call(*LINE, ".", status=1)
        self.assertEqual((done.out.count("dialect::"), done.err.count("flat charts")), (1, 1))
        self.assertIn("a.scxml also holds for 3 more charts [flat-engine]", done.err)
        self.assertEqual(self.call(*LINE, "--disable=dialect", ".").err.count("did not look"), 1)

    def test_the_version_of_commons_is_a_dialect(self):
        said = self.call("--lint", "-", stdin=chart().replace('"1.0"', '"0.9"'), status=1).out
        self.assertEqual(re.findall(r" (warning|error): .*\[(.*)\]", said), [("warning", "dialect")])


class RenamesInAFolder(Case):
    def test_only_a_name_that_no_chart_has_is_an_error(self):
        having = self.write("a.scxml", chart('<datamodel><data id="n"/></datamodel>' + LEVEL))
        self.write("b.scxml", chart(state("x")))
        done = self.call(
            "-i", "--rename=b=z", "--rename=z=y", "--rename-event=go=run", "--rename-data=n=m", "."
        )
        self.assertNotIn("b.scxml", done.err)
        self.assertRegex(having.read_text(), r'(?s)"m".*event="run" target="y"')
        said = self.call("-i", "--rename-event=go=run", ".", status=2).err
        self.assertEqual(
            said, "scxml-refactor: error: --rename-event go=run: none of the charts has that name [refused]\n"
        )

    def test_a_refusal_for_one_chart_is_told_at_the_end(self):
        self.write("a.scxml", chart())
        self.write("b.scxml", chart(state("x", "go x", "run x")))
        said = self.call("-i", "--rename-event=go=run", ".", status=2).err
        self.assertIn("1 of 2 charts could not be renamed", said.splitlines()[-1])


class Help(Case):
    def test_beside_a_task_it_shows_only_that_task(self):
        everything = self.call("--help").out
        self.write("door.scxml", chart())
        tasks = "lint check verify changes since merge suggest interactive rename group extract table list report svg readable"
        for task in tasks.split():
            with self.subTest(task):
                shown = self.call(f"--{task}", "--help").out
                self.assertEqual(shown, self.call("--help", f"--{task}").out)
                self.assertRegex(shown, rf"(?m)^ +(-\w, )?--{task}\b")
                self.assertLess(len(shown), len(everything) / 2)
                self.assertLessEqual(max(map(len, shown.splitlines())), 80)
                examples = re.findall(r"(?m)^  scxml-refactor (.*)", shown)
                self.assertEqual(len(examples), 2)
                for example in examples:
                    self.assertNotIn("[usage]", self.call(*example.split(), status=(0, 1, 2)).err)
