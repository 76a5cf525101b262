"""Scenario files: how they are found and read, and how they follow a rename."""
import json
import random
import re
import subprocess

from support.case import NAMESPACE, Case, chart, state
from support.program import SAMPLES, seeds

ECMASCRIPT = ' datamodel="ecmascript"'

DOOR = chart(
    """
  <datamodel><data id="n" expr="0"/></datamodel>
  <state id="Shut">
    <transition event="key.turn" cond="In('Shut') &amp;&amp;
                                       fits(n)" target="Open">
      <assign location="n" expr="n + 1"/>
      <send event="key.taken"/>
    </transition>
  </state>
  <state id="Open">
    <state id="Wide"><transition event="push" target="Closed"/></state>
    <final id="Closed"/>
    <transition event="done.state.Open" target="Shut"/>
  </state>
""",
    ECMASCRIPT,
)

# The names that follow are in braces.
SCENARIO = """# Shut, key and n stay in a comment
scenario Open with a key
\tin  {Shut}\u00a0
assume true   In('{Shut}') &&  fits({n})
script var o = {{n: {n}, key: 1}}; o.n = {n} // n
send {key}.turn {{"n": "Open"}}
sent {key}.taken
send keyboard
in {Open}\u00a0Wide
check {n} == 1 && In("{Open}") && o.n < 1
send done.state.{Open}
in {Shut}"""

OLD = {"Shut": "Shut", "Open": "Open", "key": "key", "n": "n"}
NEW = {"Shut": "Open", "Open": "Shut", "key": "clé", "n": "turns"}
RENAMES = (
    "--rename Shut=t --rename Open=Shut --rename t=Open --rename-event key=clé --rename-data n=turns".split()
)

SAVINGS = {
    "clean": str.encode,
    "Notepad": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "PowerShell": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "big-endian": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "old Mac": lambda text: text.replace("\n", "\r").encode(),
    "Latin-1": lambda text: text.encode("latin-1"),
}


def script(first, event, then):
    steps = [{"event": {"name": event, "data": {"name": "push"}}, "nextConfiguration": [then]}]
    return {"initialConfiguration": [first], "events": steps}


class Reading(Case):
    def setUp(self):
        super().setUp()
        self.write("door.scxml", DOOR)

    def test_a_file_runs_alike_however_it_is_saved(self):
        text = (SAMPLES / "phone.scenario").read_text() + "in Busy"
        self.write("phone.scxml", (SAMPLES / "phone.scxml").read_bytes())
        self.write("phone.scenario", text)
        failure = self.call("--test", "phone.scxml", status=1).out
        self.assertIn(f"phone.scenario:{len(text.splitlines())}:4:", failure)
        for name, saved in SAVINGS.items():
            self.write("phone.scenario", saved(text.replace("send ", "\tsend\u00a0").replace("s\n", "s \n")))
            told = self.call("--test", "phone.scxml", status=1).out
            self.assertEqual(told.splitlines()[:3], failure.splitlines()[:3], name)

    def test_each_faulty_line_is_reported_and_nothing_is_run(self):
        self.write("door.scenario", "in Open\r\nsned push\r\n\r\nwait 3\r\nsend a {b}\r\n")
        done = self.call("--test", "door.scxml", status=2)
        self.assertEqual(re.findall(r"door.scenario:(\d+:\d+): error", done.err), ["2:1", "4:6", "5:9"])
        self.assertIn("did you mean 'send'?", done.err)
        self.assertEqual(done.out, "")

    def test_a_title_alone_starts_the_chart(self):
        self.write("door.scenario", "scenario It starts\nscenario")
        self.assertIn("2 scenarios passed", self.call("--test", "door.scxml").err)

    def test_scripts_of_scions(self):
        for steps, status, words in [
            ([{"after": 5, "event": {"name": ""}, "nextConfiguration": ["Shut"]}], 0, "1 scenario passed"),
            ([{"nextConfigration": ["Wide"]}], 0, 'did you mean "nextConfiguration"?'),
            ([{"event": "push"}], 2, "door.json:1:57: error: expected an event"),
            ([{"after": -1}], 2, "a number of milliseconds"),
        ]:
            self.write("door.json", json.dumps({"initialConfiguration": ["Shut"], "events": steps}))
            self.assertIn(words, self.call("--test", "door.scxml", status=status).err)

    def test_a_file_of_scenarios_stands_for_its_chart(self):
        self.write("door.scenario", "in Shut")
        self.write("door.json", '{"initialConfiguration": ["Shut"]}')
        said = self.call("--test", "door.scxml").err
        for names in ["door.scenario"], ["door.json"], ["door.scenario", "./door.scxml", "door.json"]:
            self.assertEqual(self.call("--test", *names).err, said)
        (self.folder / "door.scxml").rename(self.folder / "door.xml")
        self.assertEqual(self.call("--test", "door.scenario").err, said.replace(".scxml", ".xml"))

    def test_a_backup_never_stands_in_for_the_chart(self):
        self.write("lid.scenario", "in Shut")
        self.write("lid.bak", DOOR)
        self.assertIn("no chart of this name", self.call("--test", "lid.scenario", status=2).err)
        for name, options in (
            ("lid.xml", []),
            ("lid.xml", ["--include=lid.*"]),
            ("lid.sc", ["--include=*.sc"]),
        ):
            self.write(name, DOOR)
            self.assertIn(f"{name}: 1 scenario passed", self.call("--test", *options, "lid.scenario").err)

    def test_scenarios_that_would_never_run_are_named(self):
        for name in "door", "sub/gate", "lid", "old/hatch":
            self.write(f"{name}.scenario", "in Shut")
        self.write("lid.xml", DOOR)
        said = self.call("--test", "--exclude=old", ".").err
        self.assertEqual(
            re.findall(r"(.*): warning: .* not run", said), ["lid.scenario", "sub/gate.scenario"]
        )
        self.assertIn("no --include takes 'lid.xml'", said)
        self.assertIn("no chart of this name", self.call("--test", "sub/gate.scenario", status=2).err)


def random_chart(dice):
    """Its guards ask the host, the states, the data and the event."""
    ids, events = ["a", "b", "c", "d"], ["e", "e.x", "f", "f.x.y", "g"]

    def transition():
        tests = [f"In('{dice.choice(ids)}')", "v % 2", "w != v", f"_event.name == '{dice.choice(events)}'"]
        guard = f"{dice.choice(tests)} || host({dice.choice(tests)})"
        return (
            f'<transition event="{dice.choice(events)}" cond="{guard}" target="{dice.choice(ids)}">'
            f'<assign location="{dice.choice("vw")}" expr="v + 1"/><send event="{dice.choice("ef")}.out"'
            ' delay="1s"/></transition>'
        )

    states = "".join(state(name, inside="".join(transition() for _ in range(4))) for name in ids)
    data = '<datamodel><data id="v" expr="0"/><data id="w" expr="1"/></datamodel>'
    return chart(data + states, ECMASCRIPT), ids, events


class Property(Case):
    def test_scenarios_that_pass_before_a_rename_pass_after_it(self):
        for seed in seeds(15):
            dice = random.Random(seed)
            text, ids, events = random_chart(dice)
            self.write("c.scxml", text)
            guards = sorted(set(re.findall('cond="(.*?)"', text)))
            steps = ["script function host(x) { return !x && v < w; }"]
            steps += [f"assume {dice.choice(['true', 'false'])} {guard}" for guard in guards[::2]]
            steps += [dice.choice([*events, "wait 1s"]) for _ in range(30)]
            scenario = self.call("--run", "c.scxml", stdin="\n".join(steps)).out.replace("# sent ", "sent ")
            self.write(
                "c.scenario", re.sub(r"(?m)^in (\w)$", r"\g<0>\ncheck In('\1') && v + w > 0", scenario)
            )
            before = self.call("--test", "c.scxml").err.splitlines()[-1]
            swaps = [
                ("--rename", *dice.sample(ids, 2)),
                ("--rename-event", "e", "f"),
                ("--rename-data", "v", "w"),
            ]
            renames = [
                f"{option}={step}" for option, a, b in swaps for step in (f"{a}=t", f"{b}={a}", f"t={b}")
            ]
            self.assertNotIn("[scenario-use]", self.call("-i", *renames, "c.scxml").err, seed)
            self.assertEqual(self.call("--test", "c.scxml").err.splitlines()[-1], before, seed)


class Renames(Case):
    def setUp(self):
        super().setUp()
        self.chart = self.write("door.scxml", DOOR)
        self.scenario = self.write("door.scenario", SCENARIO.format(**OLD))

    def test_only_the_names_change_however_the_file_is_saved(self):
        for name, saved in SAVINGS.items():
            with self.subTest(name):
                self.write("door.scxml", DOOR)
                self.write("door.scenario", saved(SCENARIO.format(**OLD)))
                said = self.call("-i", *RENAMES, "door.scxml").err
                self.assertEqual(self.scenario.read_bytes(), saved(SCENARIO.format(**NEW)))
                self.assertIn("door.scenario: note: these scenarios follow the rename, in 12 places", said)
                self.assertNotIn("[scenario-use]", said)

    def test_the_diff_has_them_and_nothing_is_written(self):
        diff = self.call("--diff", *RENAMES, ".", status=1).stdout
        self.call("--check", *RENAMES, ".", status=1)
        self.assertIn("keeps 12 old names", self.call("-o", "new.scxml", *RENAMES, "door.scxml").err)
        self.assertEqual(self.scenario.read_text(), SCENARIO.format(**OLD))
        subprocess.run(["git", "apply"], input=diff, cwd=self.folder, check=True)
        self.assertEqual(self.scenario.read_text(), SCENARIO.format(**NEW))

    def test_all_files_or_none(self):
        self.call("-i", *RENAMES, "--svg=missing/door.svg", "door.scxml", status=2)
        self.assertEqual((self.chart.read_text(), self.scenario.read_text()), (DOOR, SCENARIO.format(**OLD)))

    def test_a_script_of_scions_follows_and_is_no_host_code(self):
        text = lambda *names: json.dumps({**script(*names), "legacySemantics": script(*names)}, indent=3)
        path = self.write("door.json", text("Wide", "push", "Shut"))
        subprocess.run("git init -q && git add .", shell=True, cwd=self.folder, check=True)
        said = self.call("-i", "--rename", "Wide=Ajar", "--rename-event", "push=pull", "door.scxml").err
        self.assertEqual(path.read_text(), text("Ajar", "pull", "Shut"))
        self.assertNotIn("[host-use]", said)

    def test_other_json_is_left_alone(self):
        for text in '{"events": [{"event": {"name": "push"}}]}', "push, no JSON":
            self.write("door.scxml", DOOR)
            path = self.write("door.json", text)
            self.assertNotIn("door.json", self.call("-i", "--rename-event", "push=pull", "door.scxml").err)
            self.assertEqual(path.read_text(), text)

    def test_what_is_not_certain_is_left_with_its_place(self):
        for line, option, place, words in [
            ("script o = {n}", "--rename-data=n=m", 13, "may mean the variable 'n'"),
            ("check this.n", "--rename-data=n=m", 12, "may mean the variable 'n'"),
            ("check eval('n + 1')", "--rename-data=n=m", 12, "may mean the variable 'n'"),
            ("script var m = 2", "--rename-data=n=m", 12, "will now mean the variable that was 'n'"),
            ("check isAt('Wide')", "--rename=Wide=Ajar", 13, "string may mean the state 'Wide'"),
            ("in Wide", "--rename=Wide=\u5e83", 4, "cannot be written here"),
            ("inn Wide", "--rename=Wide=Ajar", 1, "faulty: 'inn' is no step"),
            ("send pull.hard", "--rename-event=push=pull", 6, "will now mean the event that was 'push'"),
        ]:
            with self.subTest(line):
                self.write("door.scxml", DOOR)
                text = f"# \xe9\n{line}\n".encode("latin-1")
                self.write("door.scenario", text)
                self.assertRegex(
                    self.call("-i", option, "door.scxml").err, f"door.scenario:2:{place}: .*{words}"
                )
                self.assertEqual(self.scenario.read_bytes(), text)

    def test_a_faulty_script_and_a_link_are_named_and_left(self):
        self.write("door.json", '{"initialConfiguration": ["Shut"],}')
        self.scenario.rename(self.folder / "shared")
        self.scenario.symlink_to("shared")
        said = self.call("-i", "--rename", "Shut=Locked", "door.scxml").err
        self.assertIn("door.json:1:35: warning: an old name may stay here", said)
        self.assertIn("door.scenario: warning: this keeps 3 old names, since it is a symbolic link", said)
        self.assertEqual(self.scenario.read_text(), SCENARIO.format(**OLD))

    def test_a_state_that_is_removed(self):
        self.write("door.scxml", chart(state("G", inside=state("a", "go b")) + state("b", "go a")))
        self.write("door.scenario", "in a G\n")
        for option in "--flatten", "--ungroup=G":
            said = self.call("--diff", option, "door.scxml", status=1).err
            self.assertIn("door.scenario:1:6: warning: this names the state 'G', which is removed", said)

    def test_a_state_that_is_removed_and_whose_id_another_gets(self):
        self.write("door.scxml", chart(state("G", inside=state("a", "go b")) + state("b", "go a")))
        self.write("door.scenario", "in G\nsend go\nin b\n")
        said = self.call("-i", "--ungroup=G", "--rename=b=G", "door.scxml").err
        self.assertIn("door.scenario:1:4: warning: this names the state 'G', which is removed", said)
        self.assertEqual(self.scenario.read_text(), "in G\nsend go\nin G\n")

    def test_a_state_that_moves(self):
        inside = state("a", "go b") + state("b", "go c")
        self.write("door.scxml", chart(state("G", inside=inside) + state("c", "go a")))
        self.write("door.scenario", "send go\nin G b\nin b\nsend go\ncheck !In('G')\n")
        for option, lines in ("--move=b=", ["2", "5"]), ("--move=c=G", ["2", "5"]), ("--group=H=a,b", []):
            said = self.call("--diff", option, "door.scxml", status=1).err
            self.assertEqual(re.findall(r"scenario:(\d).* into or out of 'G'", said), lines, option)

    def test_an_event_that_a_shorter_descriptor_took(self):
        self.write("door.scxml", chart(state("a", "key.a b", "key c") + state("b") + state("c")))
        self.write("door.scenario", "send key.a\nsend key.b\nsend key.c\n")
        said = self.call("-i", "--rename-event=key.a=key.b", "door.scxml").err
        self.assertEqual(re.findall(r"scenario:(\d).* the event that was 'key.a'", said), ["2"])

    def test_an_id_with_a_space(self):
        self.write("door.scxml", chart(state("On", inside=state("On hold"))))
        self.write("door.scenario", "in On On hold")
        self.call("-i", "--rename", "On=Up", "door.scxml")
        self.assertEqual(self.scenario.read_text(), "in Up On hold")
        self.call("-i", "--rename", "On hold=Held", "door.scxml")
        self.assertEqual(self.scenario.read_text(), "in Up Held")

    def test_done_events(self):
        inside = '<invoke type="job"/><onentry><send event="done.state.a" target="x"/></onentry>'
        self.write("door.scxml", chart(state("a", "done.invoke.a b", inside=inside) + state("b")))
        self.write("door.scenario", "sent done.state.a\nsend done.invoke.a.1\nsend done.invoke.ab\n")
        self.call("-i", "--rename", "a=c", "door.scxml")
        self.assertEqual(
            self.scenario.read_text(), "sent done.state.a\nsend done.invoke.c.1\nsend done.invoke.ab\n"
        )

    def test_charts_that_invoke_or_include_each_other(self):
        guard = """<transition event="go" cond="In('a') &amp;&amp; ok()"/>"""
        self.write("child.scxml", chart(state("a", inside=guard), ECMASCRIPT))
        self.write("door.scxml", chart(state("a", inside='<invoke src="child.scxml" autoforward="1"/>')))
        text = "in {}\nassume true In('{}') && ok()\nsend {}\n".format
        child = self.write("child.scenario", text("a", "a", "go"))
        self.write("door.scenario", text("a", "a", "go"))
        self.call("-i", "--rename", "a=b", "--rename-event", "go=run", "child.scxml")
        self.assertEqual(child.read_text(), text("b", "b", "run"))
        self.assertEqual(self.scenario.read_text(), text("a", "b", "run"))
        self.call("-i", "--rename", "a=b", "door.scxml")
        self.call("-i", "--rename", "b=c", "--rename-event", "run=walk", ".")
        self.assertEqual({child.read_text(), self.scenario.read_text()}, {text("c", "c", "walk")})

        include = '<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="part.scxml" xpointer="xpointer(/*/*)"/>'
        self.write("part.scxml", f'<scxml xmlns="{NAMESPACE}">{state("p")}</scxml>')
        self.write("whole.scxml", chart(state("w", inside=include)))
        part = self.write("part.scenario", "in p")
        self.call("-i", "--rename", "p=q", "whole.scxml")
        self.assertEqual(part.read_text(), "in q")
