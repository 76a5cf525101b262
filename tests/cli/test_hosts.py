"""Names in the program that runs a chart: listing them, editing them, and checking them."""
import json
import os
import re
import subprocess

import jsonschema

from support.case import chart, state
from support.program import ROOT
from test_first_run import InGit

DOOR = chart(state("Idle", "go Busy", "door.open Busy") + state("Busy", "stop Idle"))
MAIN = 'm.submitEvent("go");\nif (m.isActive("Idle"))\n    puts("Idle"); // "Idle"\n'
HOST = ["--host", "src"]

# In each, @ is a certain use of an event, and ~ one of a state.
CERTAIN = {
    "qt.cpp": """machine->submitEvent("@", data); m.submitEvent( /* why */ QStringLiteral("@") );
        m.submitEvent(u"@"_s); m.connectToEvent(QString::fromLatin1("@.*"), f); m.submitEvent("@.fast");
        int n = 1'000; char q = '"'; m.connectToState(QLatin1String("~"), this, f); m.isActive(R"(~)");
        m.connectToEvent("done.state.~", f); auto *e = new QScxmlEvent; e->setName("@");
        void f(QScxmlStateMachine *door) { door->isActive("~"); stateMachine()->isActive("~"); }""",
    "view.qml": """Item { onX: door.submitEvent('@')
        EventConnection { stateMachine: door; events: ["other", "@"]; onOccurred: door.isActive("~") } }""",
    "Main.java": """import org.apache.commons.scxml.*;
        e.triggerEvent(new TriggerEvent("@", 3)); new EventBuilder("@", 3); watch.fireEvent("@");
        e.getStatus().isInState("~");""",
    "app.js": """const sc = new scion.Statechart(m); s.split(/['"]/); sc.gen('@'); sc.gen(`@`, 1);
        sc.gen({data: {a: "b"}, name: "@"}); sc.genAsync({"name": "@"}, f); say(`"${sc.isIn('~')}" ${`${sc.gen("@")}`}`);""",
    "uscxml.cpp": """#include "uscxml/Interpreter.h"
        i.receive(Event("@")); uscxml::Event e("@"); i.isInState("~");""",
    "side.py": """# don't\nmachine.submitEvent("@")""",
}
DOUBTFUL = {
    "other.cpp": """m.submitEvent("go" + suffix); m.submitEvent(a ? "go" : b); m.submitEvent(name, "go");
        m.submitEvent("Idle"); timer.isActive("Idle"); button->setName("go"); Event("go"); resubmitEvent("go");
        m.submitEvent(tr("go")); if (name == "go") run("m.submitEvent(\\"go\\")");""",
    "other.js": """new Event("go"); e.fireEvent("go"); list.isIn("Idle"); sc.gen({data: {name: "go"}});""",
    "other.qml": """Analytics { events: ["go"] }""",
    "notes.md": """Call m.submitEvent("go").""",
}
UNRELATED = (
    """// m.submitEvent("go");\n/* m.isActive("Idle") */ m.submitEvent("gone"); puts("go home"); go(Idle);"""
)


def places(text):
    return re.findall(r"(?m)^(\S+?:\d+):\d+: .*\[host-(?:use|name)\]$", text)


class Project(InGit):
    def project(self, files, door=DOOR):
        for name, text in files.items():
            self.write(name, text)
        self.commit(door_scxml=door)

    def read(self, name):
        return (self.folder / name).read_bytes().decode()


class Listing(Project):
    def test_strings_and_comments_are_listed_and_stay(self):
        self.project({"src/main.cpp": MAIN}, DOOR.replace("</scxml>", "\n<!-- Idle, not Idler --></scxml>"))
        self.write("src/untracked.cpp", MAIN)
        told = self.call("--rename", "Idle=Ready", "-i", "door.scxml").err
        self.assertEqual(places(told), ["src/main.cpp:2", "src/main.cpp:3"])
        self.assertIn("door.scxml:4:6: note: this comment still says 'Idle'", told)
        self.assertEqual(self.read("src/main.cpp"), MAIN)

    def test_a_mode_lists_what_it_removes(self):
        nested = chart(state("Idle", inside=state("a", "e b") + state("b")) + state("lost", "go a"))
        self.project({"main.cpp": MAIN}, nested)
        self.assertEqual(places(self.call("--flatten", "door.scxml").err), ["main.cpp:2", "main.cpp:3"])
        self.assertIn("the event 'go', which is removed", self.call("--prune", "door.scxml").err)

    def test_nothing_is_searched_if_no_name_goes(self):
        self.project({"main.cpp": MAIN, "binary.cpp": "a\0\0\0\0"})
        self.assertNotIn("host", self.call("--group", "All=Idle,Busy", "door.scxml").err)

    def test_a_long_list_is_folded(self):
        self.project({f"f{n:02}.cpp": 'f("Idle");\n' * 30 for n in range(40)})
        told = self.call("--rename", "Idle=Ready", "door.scxml").err
        self.assertLess(len(told.splitlines()), 60)
        self.assertIn("f00.cpp: note: 20 more, on lines 11, 12,", told)
        self.assertIn("1200 places left", told)

    def test_derived_names(self):
        files = {
            "src/a.cpp": '#include "door.h"\nd.Idle();\nconnect(&d, &Door::IdleChanged);\nint Idle;',
            "src/b.qml": "Item {\nvisible: door.Idle\nonIdleChanged: f()\nIdle {} }",
            "src/c.java": "class C extends AbstractStateMachine {\npublic void Idle() {} }",
        }
        self.project(files)
        told = self.call(*HOST, "--rename", "Idle=Ready", "-i", "door.scxml").err
        self.assertEqual(places(told), "src/a.cpp:2 src/a.cpp:3 src/b.qml:2 src/b.qml:3 src/c.java:2".split())
        self.assertEqual({name: self.read(name) for name in files}, files)

    def test_the_start_of_an_event(self):
        self.project(
            {"a.cpp": 'f(QString("go.%1").arg(x));\nf("go." + x);\nf("gone.%1");', "b.js": "f(`go.${x}`)"}
        )
        told = self.call("--rename-event=go=run", "door.scxml").err
        self.assertEqual(places(told), ["a.cpp:1", "a.cpp:2", "b.js:1"])

    def test_strings_after_something_that_misleads_the_lexer(self):
        script = """<p>Don't <b onClick={() => f('go')}/></p>\n<a>http://x <b onClick={f("go")}/></a>
            if (a) /'/.test(b); f('go');"""
        self.project({"a.jsx": script, "b.cpp": 'log("表"); f("go");'.encode("shift_jis")})
        told = self.call("--rename-event=go=run", "door.scxml").err
        self.assertEqual(places(told), ["a.jsx:1", "a.jsx:2", "a.jsx:3", "b.cpp:1"])

    def test_calls_that_have_the_new_name_already(self):
        self.project({"a.cpp": 'm.submitEvent("start");\nm.connectToEvent("door.*", f);\nputs("start");'})
        for new, expected in ("start", ["a.cpp:1"]), ("door.go", ["a.cpp:2"]), ("run", []):
            self.assertEqual(places(self.call(f"--rename-event=go={new}", "door.scxml").err), expected)

    def test_a_listener_that_loses_an_event(self):
        self.project({"src/a.cpp": 'm.connectToEvent("door.*", f);'})
        for new, expected in ("opened", ["src/a.cpp:1"]), ("door.ajar", []):
            told = self.call(*HOST, "--rename-event", f"door.open={new}", "--diff", "door.scxml", status=1)
            self.assertEqual((places(told.err), "a.cpp" in told.out), (expected, False))


class Editing(Project):
    BOTH = [*HOST, "--rename", "Idle=Ready", "--rename-event", "go=run"]

    def test_the_calls_of_each_engine(self):
        self.project({f"src/{n}": t.replace("@", "go").replace("~", "Idle") for n, t in CERTAIN.items()})
        told = self.call(*self.BOTH, "-i", "door.scxml").err
        for name, text in CERTAIN.items():
            self.assertEqual(self.read(f"src/{name}"), text.replace("@", "run").replace("~", "Ready"))
        count = len(re.findall("[@~]", "".join(CERTAIN.values())))
        self.assertIn(f"host code: {count} edits in 6 files, outside the proof [host]", told)

    def test_the_rest_stays(self):
        files = {f"src/{n}": t for n, t in DOUBTFUL.items()} | {"src/z.cpp": UNRELATED, "else.cpp": MAIN}
        self.project(files)
        told = self.call(*self.BOTH, "-i", "door.scxml").err
        self.assertEqual({name: self.read(name) for name in files}, files)
        self.assertIn("19 places left", told)
        self.assertNotIn("z.cpp", told)

    def test_namesakes_of_an_engines_calls(self):
        files = {
            "src/a.java": 'bus.fireEvent("go"); bus.fireEvent("saved"); new EventBuilder("go");',
            "src/b.js": 'sc = new scion.Statechart(m); ids.gen("go"); ids.gen("user"); ids.gen({name: "go"});',
            "src/c.cpp": """void a(QScxmlEvent *e) {} void b(Employee *e) { e->setName("go"); e->setName("Bob"); }
                machineLearning->isActive("Idle"); coffeeMachine.isActive("heater");""",
        }
        self.project(files)
        self.call(*HOST, "--lint", ".")
        self.assertIn("6 places left", self.call(*self.BOTH, "-i", "door.scxml").err)
        self.assertEqual({name: self.read(name) for name in files}, files)

    def test_an_excluded_chart_keeps_no_name(self):
        self.project({"src/a.cpp": MAIN, "old/door.scxml": DOOR})
        self.assertIn("2 edits", self.call(*self.BOTH, "--exclude=old", "-i", "door.scxml").err)

    def test_the_folder_above(self):
        self.project({"a.cpp": 'm.submitEvent("ring");', "charts/b.scxml": chart(state("a", "ring a"))})
        self.folder /= "charts"
        self.assertIn("1 edit", self.call("--host=..", "--rename-event=ring=buzz", "-i", "b.scxml").err)

    def test_calls_of_the_project(self):
        text = 'watch(m, "Idle", "Idle"); Bus::post("go"); repost("go");'
        self.project(
            {"src/a.cpp": text, ".scxml-refactor": "host *.cpp\nhost-call watch\nhost-call Bus::post"}
        )
        self.call(*self.BOTH[2:], "-i", "door.scxml")
        self.assertEqual(self.read("src/a.cpp"), 'watch(m, "Ready", "Idle"); Bus::post("run"); repost("go");')

    def test_such_a_call_may_mean_the_other_kind(self):
        self.project({"src/a.cpp": 'post("go");'}, chart(state("go", "go go")))
        told = self.call(*HOST, "--host-call=post", "--rename", "go=run", "-i", "door.scxml").err
        self.assertEqual((places(told), self.read("src/a.cpp")), (["src/a.cpp:1"], 'post("go");'))

    def test_only_the_bytes_of_the_name_change(self):
        text = '// Tür\r\nm.submitEvent("go");\r\n'
        forms = {"utf-8": "", "utf-8-sig": "", "latin-1": "", "utf-16": "", "utf-16-be": "", "cp437": "\x1a"}
        self.project({f"src/{name}.cpp": (text + end).encode(name) for name, end in forms.items()})
        self.call(*self.BOTH, "-i", "door.scxml")
        for name, end in forms.items():
            expected = (text.replace("go", "run") + end).encode(name)
            self.assertEqual((self.folder / f"src/{name}.cpp").read_bytes(), expected)

    def test_a_name_beyond_ascii_is_left_to_a_person(self):
        self.project({"src/a.cpp": MAIN})
        self.assertIn("src/a.cpp:2", places(self.call(*HOST, "--rename=Idle=Müßig", "-i", "door.scxml").err))
        self.assertEqual(self.read("src/a.cpp"), MAIN)

    def test_names_can_be_swapped(self):
        self.project(
            {"src/a.cpp": 'm.connectToState("Idle"); m.connectToState("Busy"); m.connectToState("T");'}
        )
        self.call(*HOST, "--rename=Idle=T", "--rename=Busy=Idle", "--rename=T=Busy", "-i", "door.scxml")
        self.assertEqual(re.findall('"(.*?)"', self.read("src/a.cpp")), ["Busy", "Idle", "T"])

    def test_a_name_that_another_chart_keeps_is_not_certain(self):
        self.project({"src/a.cpp": MAIN, "gate.scxml": chart(state("Idle"))})
        told = self.call(*self.BOTH, "-i", "door.scxml").err
        self.assertIn("but gate.scxml still has that name", told)
        self.assertEqual(self.read("src/a.cpp"), MAIN.replace("go", "run"))

    def test_so_is_the_id_of_an_inline_chart(self):
        invoke = f"<invoke><content>{chart(state('Idle'))}</content></invoke>"
        self.project({"src/a.cpp": MAIN}, chart(state("Idle", inside=invoke)))
        self.assertIn("src/a.cpp:2", places(self.call(*HOST, "--rename=Idle=Ready", "-i", "door.scxml").err))

    def test_the_diff_of_several_charts_is_what_is_written(self):
        self.project({"src/a.cpp": MAIN, "gate.scxml": chart(state("Idle"))})
        diff = self.call(*self.BOTH, "--diff", ".", status=1).stdout
        self.assertEqual((diff.count(b"+++ b/src/a.cpp"), self.read("src/a.cpp")), (1, MAIN))
        self.call(*self.BOTH, "-i", ".")
        self.assertEqual(self.read("src/a.cpp"), MAIN.replace("go", "run").replace("Idle", "Ready", 1))
        subprocess.run(["git", "apply", "-R"], input=diff, cwd=self.folder, check=True)
        self.git("diff --exit-code")

    def test_a_diff_from_the_folder_of_the_charts(self):
        self.project(
            {
                "src/a.cpp": MAIN,
                "charts/b.scxml": chart(state("a", "ring a")),
                "b.cpp": 'm.submitEvent("ring");',
            }
        )
        top, self.folder = self.folder, self.folder / "charts"
        diff = self.call("--host=*.cpp", "--rename-event=ring=buzz", "--diff", "b.scxml", status=1).stdout
        subprocess.run(["git", "apply"], input=diff, cwd=top, check=True)
        self.assertEqual(self.read("../b.cpp"), 'm.submitEvent("buzz");')

    def test_a_chart_that_follows_does_not_keep_the_name(self):
        invoke = '<invoke src="door.scxml" autoforward="true"/>'
        self.project({"src/a.cpp": MAIN, "top.scxml": chart(state("t", "go t", inside=invoke))})
        self.call(*HOST, "--rename-event=go=run", "-i", "top.scxml")
        self.assertEqual(self.read("src/a.cpp"), MAIN.replace("go", "run"))

    def test_a_copy_of_the_chart_leaves_the_host_alone(self):
        self.project({"src/a.cpp": MAIN})
        self.assertIn("; -i would edit 2", self.call(*self.BOTH, "-o", "copy.out", "door.scxml").err)
        self.assertEqual(self.read("src/a.cpp"), MAIN)

    def test_all_or_none(self):
        self.project({"src/a.cpp": MAIN})
        told = self.call(*self.BOTH, "-i", "--dot", "missing/door.dot", "door.scxml", status=2).err
        self.assertNotIn("edit", told)
        self.git("diff --exit-code")

    def test_without_git(self):
        self.write("charts/door.scxml", DOOR)
        self.write("src/a.cpp", MAIN)
        self.call("--host=.", "--rename-event=go=run", "-i", "charts/door.scxml")
        self.assertEqual(self.read("src/a.cpp"), MAIN.replace("go", "run"))

    def test_each_doubtful_place_is_asked_about(self):
        self.project({"src/a.qml": 'f("Idle")\ng("Idle")\nonIdleChanged: door.Idle\nh("Idle")'})
        told = self.call(
            *HOST, "--rename=Idle=Ready", "--interactive", "-i", "door.scxml", stdin="y\nn\ny\ny\nq\n"
        ).err
        self.assertEqual(
            self.read("src/a.qml"), 'f("Ready")\ng("Idle")\nonReadyChanged: door.Ready\nh("Idle")'
        )
        self.assertEqual(places(told), ["src/a.qml:4"])

    def test_what_is_skipped_is_said(self):
        self.write("outside/a.cpp", MAIN)
        self.folder /= "project"
        self.project(
            {".gitignore": "ignored.cpp", "src/ignored.cpp": MAIN, "src/d/a.cpp": MAIN, "src/p.cpp": ""}
        )
        self.write("src/binary.cpp", MAIN + "\0")
        self.write("src/huge.cpp", MAIN + " " * (4 << 20))
        (self.folder / "src/link.cpp").symlink_to("../../outside/a.cpp")
        self.git("mv src/d src/e")
        self.git("reset -q")
        (self.folder / "src/d").symlink_to("../../outside")
        (self.folder / "src/p.cpp").unlink()
        os.mkfifo(self.folder / "src/p.cpp")
        told = self.call(*self.BOTH, "--exclude=e", "-i", "door.scxml").err
        skipped = " ".join(line for line in told.splitlines() if "[skipped]" in line)
        for name in "binary.cpp", "huge.cpp", "ignored.cpp", "link.cpp", "src/d":
            self.assertIn(name, skipped)
        self.assertIn("--host matches no source file", told)
        self.assertEqual(
            [self.read(n) for n in ("../outside/a.cpp", "src/ignored.cpp", "src/e/a.cpp")], [MAIN] * 3
        )


class Checking(Project):
    SLIPS = (
        'm.submitEvent("stopp");\nm.isActive("Bussy");\nm.submitEvent("go.on"); puts("x");\npost("lost");\n'
    )

    def test_the_lint(self):
        self.project(
            {"src/a.cpp": self.SLIPS + 'm.submitEvent("ring");', "bell.scxml": chart(state("a", "ring a"))}
        )
        found = self.call(*HOST, "--host-call=post", "--lint", ".", status=1).out
        self.assertEqual(places(found), ["src/a.cpp:1", "src/a.cpp:2", "src/a.cpp:4"])
        self.assertIn("takes the event 'stopp'; did you mean 'stop'?", found)
        log = json.loads(self.call(*HOST, "--lint=sarif", "door.scxml", status=1).out)
        self.assertEqual([result["ruleId"] for result in log["runs"][0]["results"]], ["host-name"] * 2)
        self.call(*HOST, "--lint", "--disable=host-name", ".")
        self.call("--lint", ".")

    def test_names_that_the_host_has_for_itself(self):
        own = {
            "src/a.cpp": 'm.connectToEvent("ui.*", f); m.submitEvent("ui.x");',
            "src/c.cpp": 'm.connectToEvent("knob.left", f); m.submitEvent("knob." + id);',
            "src/b.java": 's.setId("x"); e.isInState("x");',
        }
        self.project(own)
        self.call(*HOST, "--lint", ".")

    def test_listeners_and_variables(self):
        events = "door.*", "error.execution", "done.state.Idle", "*", "ping", "done.state.Gone"
        self.project(
            {
                "src/a.cpp": "".join(f'm.connectToEvent("{e}", f);\n' for e in events)
                + 'd.scxmlProperty("count");'
            }
        )
        found = self.call(*HOST, "--lint", ".", status=1).out
        self.assertEqual(places(found), ["src/a.cpp:5", "src/a.cpp:6", "src/a.cpp:7"])

    def test_a_listener_to_a_chart_that_computes_its_events(self):
        bell = chart(state("a", "ring a", inside='<onentry><send eventexpr="x"/></onentry>'))
        files = {
            f"src/{event}.cpp": f'm.submitEvent("{event}"); m.connectToEvent("ping", f);'
            for event in ("ring", "go")
        }
        self.project(files | {"bell.scxml": bell}, DOOR.replace("</scxml>", '<script src="a.js"/></scxml>'))
        self.assertEqual(places(self.call(*HOST, "--lint", ".", status=1).out), ["src/go.cpp:1"])

    def test_an_event_that_only_lives_on_in_a_longer_one(self):
        self.project({"src/a.cpp": MAIN})
        self.write("door.scxml", DOOR.replace('"go"', '"go.now"'))
        self.assertIn(
            "! src/a.cpp:1: the event 'go' is gone", self.call(*HOST, "--since=HEAD", ".", status=1).out
        )

    def test_only_new_findings(self):
        self.project({"src/a.cpp": self.SLIPS + MAIN})
        lint = [*HOST, "--lint", "--new-since=HEAD", "."]
        self.assertIn("2 findings", self.call(*lint).err)
        self.write("door.scxml", DOOR.replace("Idle", "Ready"))
        self.write("src/a.cpp", self.SLIPS + MAIN + 'm.submitEvent("new");')
        self.assertEqual(places(self.call(*lint, status=1).out), ["src/a.cpp:6", "src/a.cpp:8"])

    def test_the_list(self):
        self.project({"src/a.cpp": MAIN})
        self.assertIn("  go (event)\n    src/a.cpp:1: sent\n", self.call(*HOST, "--list", "door.scxml").out)
        listed = self.valid("list", self.call(*HOST, "--list=json", "door.scxml"))
        self.assertEqual(
            [(use["name"], use["line"], use["certain"]) for use in listed["host"]],
            [("Idle", 2, True), ("Idle", 3, False), ("go", 1, True)],
        )

    def valid(self, schema, done):
        jsonschema.validate(
            json.loads(done.out), json.loads((ROOT / f"schemas/{schema}.schema.json").read_text())
        )
        return json.loads(done.out)

    def test_a_rename_by_hand(self):
        self.project({"src/a.cpp": MAIN, "old.scxml.orig": DOOR})
        self.write("door.scxml", DOOR.replace("Idle", "Ready"))
        self.call("--since=HEAD", ".")
        for task in ["--since=HEAD", "."], ["--changes", "old.scxml.orig", "door.scxml"]:
            told = self.call(*HOST, *task, status=1).out
            self.assertIn("! src/a.cpp:2: the state 'Idle' is gone, but host code still uses it", told)
        changes = self.valid("changes", self.call(*HOST, "--since=HEAD", "--changes=json", ".", status=1))
        self.assertEqual([use["certain"] for use in changes["host"]], [True, False])
        self.write("src/a.cpp", MAIN.replace("Idle", "Ready", 1))
        self.assertIn("? src/a.cpp:3:", self.call(*HOST, "--since=HEAD", ".").out)
