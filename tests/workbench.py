"""Drives build/workbench.html in Chromium, from the drop to the download."""
import json
import os
import random
import shlex
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from support.case import LEVEL, Case, chart, state
from support.chromium import CONTROL, SHIFT
from support.program import BUILD, SAMPLES, run
from support.workbench import VIEWER, Workbench

COMPUTED_ID = "<onentry><script>In(x)</script></onentry>"


def include(address):
    return f'<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="{address}"/>'


def part(*words, **options):
    return state(*words, **options).strip().replace(" id", ' xmlns="http://www.w3.org/2005/07/scxml" id', 1)


# Its includes are nested, have an accent, share a name, and lie above the chart. Only its settings allow the last.
PROJECT = {
    ".scxml-refactor": "--engine=w3c\n",
    "charts/main.scxml": chart(
        state("a", "go b", inside='<invoke src="child.scxml"/>')
        + include("t%C3%BCr/part.xml")
        + include("../shared/part.xml")
    ),
    "charts/child.scxml": chart(state("waiting", "go over") + state("over", "again waiting")),
    "charts/tür/part.xml": part("b", "next d", inside=include("inner/c.xml")),
    "charts/tür/inner/c.xml": part("c", "back a"),
    "shared/part.xml": part("d", "back a"),
    "notes.txt": "kept as it is",
}


def files_in(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


class Bench(Case):
    """One browser serves all tests, since it takes longer to start than most of them take."""

    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.page = Workbench(Path(folder.name))
        cls.addClassCleanup(cls.page.close)

    def tearDown(self):
        self.page.leave()
        faults, requests = map(self.page.seen, ("Runtime.exceptionThrown", "Network.requestWillBeSent"))
        self.page.events.clear()
        self.assertEqual(faults, [])
        urls = [event["request"]["url"] for event in requests]
        self.assertEqual([url for url in urls if not url.startswith(("file:", "blob:"))], [])

    def write_all(self, folder, files, age=None):
        for name, text in files.items():
            path = self.write(f"{folder}/{name}", text)
            if age:
                os.utime(path, (age, age))
        return self.folder / folder

    def assertDownloadEqualsItsSteps(self, folder=None):
        """The command lines that it shows, run by the native program on a copy of what was dropped."""
        with tempfile.TemporaryDirectory() as copy:
            for name, content in files_in(folder or self.folder).items():
                self.write(Path(copy, name), content)
            for line in self.page.texts("#steps li:not(.undone)"):
                self.assertEqual(run(*shlex.split(line)[1:], cwd=copy).returncode, 0, line)
            self.assertEqual(self.page.download(), files_in(Path(copy)))
            name = self.page.value("document.getElementById('charts').value")
            listed = run("--messages=json", "--list", f"./{name}", cwd=copy).stderr.splitlines()
        if self.page.value("document.getElementById('viewer') !== null"):
            (facts,) = [record for record in map(json.loads, listed) if record["kind"] == "chart"]
            self.assertEqual(self.page.texts(".entry", VIEWER), [each["id"] for each in facts["states"]])

    def assertInView(self, selector):
        self.assertTrue(
            self.page.value(
                f"""(() => {{
                    const thing = document.querySelector({selector!r}), box = thing.getBoundingClientRect();
                    return thing.contains(document.elementFromPoint(box.x + 30, box.y + box.height / 2)); }})()"""
            ),
            selector,
        )

    def test_from_the_drop_to_the_download(self):
        page = self.page
        text = (SAMPLES / "robot.scxml").read_text().replace("UTF-8", "UTF-16").replace("\n", "\r\n")
        page.open(self.write("my robot.scxml", text.encode("utf-16")))
        group = page.texts("#suggestions strong")[0].removeprefix("Group ")
        page.step("#suggestions li button:last-child")
        self.assertEqual(page.texts("#selected button"), [f"{group} ×"])
        page.enter("#new-id", "Picking")
        page.step("#rename")
        page.click_state("PlanRoute")
        for name in "Drive", "Wait", "Scan":
            page.click_state(name, SHIFT)
        page.enter("#new-id", "Searching")
        page.step("#group")
        page.click_state("Scan")
        page.step("#move")
        page.click_state("Picking")
        page.step("#ungroup")
        self.assertInView("#steps li:last-child")
        page.step("#undo")
        self.assertRegex(page.text("#answer"), "^Undone.*--ungroup Picking")
        page.step("#undo")
        page.step("#redo")
        self.assertEqual(
            [line.split()[2] for line in page.texts("#steps li:not(.undone)")],
            ["--group", "--rename", "--group", "--move"],
        )
        self.assertDownloadEqualsItsSteps()
        for line in page.texts("#steps li:not(.undone)"):
            self.call(*shlex.split(line)[1:])
        for format in "svg", "html":
            native = self.call("--view=before", f"--{format}=-", "my robot.scxml").stdout
            self.assertEqual(page.download(f"#get-{format}"), {f"my robot.{format}": native})
        page.step("#review")
        self.assertIn("Searching", page.text(".item", VIEWER))
        page.step("#back")
        self.assertEqual(len(page.texts("#steps li")), 5)

    def test_by_keyboard_alone(self):
        page = self.page
        page.restart()

        def tab_to(selector):
            for _ in range(40):
                if page.value(f"document.activeElement.matches({selector!r})"):
                    return
                page.press("Tab")
            self.fail(f"Tab does not reach {selector}")

        tab_to("#samples button")
        with page.settling():
            page.press("Enter")
        tab_to("#add")
        for name in "printing", "refund":
            page.type(name)
            page.press("Enter")
        tab_to("#new-id")
        page.type("Ending")
        for key, modifiers, done in ("Enter", 0, 1), ("z", CONTROL, 0), ("z", CONTROL | SHIFT, 1):
            with page.settling():
                page.press(key, modifiers)
            self.assertEqual(len(page.texts("#steps li:not(.undone)")), done)
        self.assertIn("Ending", page.texts(".entry", VIEWER))

    def test_the_selection_outlasts_a_change_of_sheet(self):
        page = self.page
        page.open(SAMPLES / "coffee.scxml")
        page.select("Counting")
        page.click("#path button", within=VIEWER)
        self.assertEqual(page.texts("#selected button"), ["Counting ×"])

    def test_a_refusal_is_in_view_and_findings_show(self):
        page = self.page
        page.open(
            self.write("a.scxml", chart(state("a", "e end") + state("lost") + state("end", tag="final")))
        )
        self.assertIn("'lost' can never be entered", page.text(".item", VIEWER))
        page.select("a", "end")
        page.enter("#new-id", "g")
        page.step("#group")
        self.assertRegex(
            page.text("#answer"), r"^RefusedError \(line 4\): .*'end' has to stay: in a group.*<final"
        )
        self.assertInView("#answer")
        self.assertEqual(page.texts("#steps li"), [])

    def test_a_refusal_offers_the_option_that_would_lift_it(self):
        page = self.page
        page.open(self.write("a.scxml", chart(state("a", inside=COMPUTED_ID))))
        page.rename("a", "1")
        for option in "--disable=invalid-id", "--trust-code":
            self.assertEqual(page.texts("#answer button"), [f"Try again with {option}"])
            self.assertInView("#answer button")
            page.step("#answer button")
        self.assertIn("trusting the code", page.text("#answer"))
        self.assertDownloadEqualsItsSteps()

    def test_work_goes_on_after_a_refused_suggestion(self):
        page = self.page
        copy = "<!--VFBGMAtUU2N4bWxTaGFwZQAAAA==-->"
        page.open(self.write("a.scxml", (SAMPLES / "robot.scxml").read_text() + copy))
        page.step("#suggestions li button:last-child")
        self.assertEqual(page.texts("#answer button"), ["Try again with --drop-editor-copy"])
        page.step("#answer button")
        page.rename("Drive", "Roll")
        page.step("#undo")
        self.assertEqual(len(page.texts("#steps li:not(.undone)")), 1)
        self.assertDownloadEqualsItsSteps()

    def test_events_and_variables_are_renamed_and_any_option_can_be_typed(self):
        page = self.page
        page.open(self.write("a.scxml", chart('<datamodel><data id="n" expr="0"/></datamodel>' + LEVEL)))
        for old, new in ("--rename-event quit", "leave"), ("--rename-data n", "count"):
            page.pick("#old-name", old)
            page.enter("#new-name", new)
            page.step("#give-name")
        self.assertIn("host code", page.text("#answer .warning"))
        for options in "-i --extract 'b=my parts/b.xml'", "--table":
            page.enter("#options", options)
            page.step("#run")
        self.assertIn("leave", page.text("#answer pre"))
        self.assertEqual(len(page.texts("#steps li")), 3)
        self.assertDownloadEqualsItsSteps()

    def test_the_review_of_the_steps_knows_their_renames(self):
        page = self.page
        page.open(self.write("a.scxml", chart('<datamodel><data id="n" expr="0"/></datamodel>' + LEVEL)))
        for options in (
            "--rename-event go=on --rename-data=n=count",
            "--group g=b,c --rename g=h --rename a=first",
            "--rename-event=on=forth --rename first=start",
            "--rename-event quit=undone",
        ):
            page.enter("#options", f"-i {options}")
            page.step("#run")
        self.assertEqual(len(page.texts("#steps li")), 4)
        page.step("#undo")
        page.step("#review")
        self.assertIn("Behaviour is unchanged", page.text("#summary", VIEWER))

    def test_the_review_of_a_project_has_the_renames_of_each_chart(self):
        page = self.page
        page.open(self.write_all("project", PROJECT))
        for name in "go", "next":
            page.enter("#options", f"-i --rename-event {name}={name}_now")
            page.step("#run")
        page.step("#review")
        with page.settling():
            page.pick("#charts", "charts/child.scxml")
        self.assertIn("Behaviour is unchanged", page.text("#summary", VIEWER))

    def test_a_folder_is_a_project_and_all_its_files_come_back(self):
        page = self.page
        folder = self.write_all("project", PROJECT)
        page.open(folder)
        self.assertEqual(page.texts(".entry", VIEWER), ["a", "b", "c", "d"])
        self.assertEqual(page.text("#messages"), "")
        page.rename("c", "deep")
        page.pick("#old-name", "--rename-event go")
        page.enter("#new-name", "start")
        page.step("#give-name")
        self.assertIn(b"start", page.download()["charts/child.scxml"])
        self.assertDownloadEqualsItsSteps(folder)
        with page.settling():
            page.pick("#charts", "charts/child.scxml")
        page.rename("over", "done")
        self.assertDownloadEqualsItsSteps(folder)
        for _ in range(3):
            page.step("#undo")
        self.assertEqual(page.download(), files_in(folder))

    def test_a_folder_from_the_dialogue_offers_its_charts(self):
        page = self.page
        files = {
            "a.scxml": chart(),
            "sub/b.scxml": chart(state("x")),
            "old/c.scxml": chart(),
            "node_modules/x": "",
        }
        folder = self.write_all("project", {**files, ".scxml-refactor": "--exclude old\n"})
        dialogue = page.send("Runtime.evaluate", expression="document.getElementById('folder')")["result"]
        with page.settling():
            page.send("DOM.setFileInputFiles", files=[str(folder)], objectId=dialogue["objectId"])
        self.assertEqual(page.texts("#choices button"), ["a.scxml", "sub/b.scxml"])
        self.assertIn("'project/node_modules' is left out", page.text("#messages"))
        page.step("#choices li:last-child button")
        self.assertEqual(page.texts(".entry", VIEWER), ["x"])

    def test_loose_files_go_where_the_includes_miss_them(self):
        page = self.page
        folder = self.write_all(
            "project",
            {
                "main.xml": chart(state("a", "e b") + include("t%C3%BCr/%C3%A9.xml")),
                "tür/é.xml": part("b", inside=include("inner/c.xml")),
                "tür/inner/c.xml": part("c"),
            },
        )
        for dropped in ["main.xml", "tür"], files_in(folder):
            page.open(*(folder / name for name in dropped))
            page.rename("c", "deep")
            self.assertDownloadEqualsItsSteps(folder)

    def test_a_loose_file_is_not_guessed_into_one_of_two_places(self):
        main = self.write("main.scxml", chart(state("a") + include("x/part.xml") + include("y/part.xml")))
        first, second = self.write("x/part.xml", part("x")), self.write("y/part.xml", part("y"))
        self.page.open(main, first, second)
        self.assertIn("Two of these are called 'part.xml'", self.page.text("#messages"))
        self.page.open(main, first)
        self.assertIn("'part.xml' is not taken for 'x/part.xml', 'y/part.xml'", self.page.text("#messages"))
        self.assertEqual(self.page.texts("#ids option[value=x]"), [])

    def test_a_chart_with_the_one_that_it_invokes_is_one_project(self):
        parent = self.write("a.scxml", chart(state("a", inside='<invoke src="b.scxml"/>')))
        self.page.open(parent, self.write("b.scxml", chart(state("b"))))
        self.assertEqual(self.page.texts(".entry", VIEWER), ["a"])
        self.assertDownloadEqualsItsSteps()

    def test_two_versions_are_reviewed_and_the_new_one_is_edited(self):
        page = self.page
        for name in "call.scxml", "earlier.scxml":
            old = self.write(f"old/{name}", (SAMPLES / "call.scxml").read_bytes())
            os.utime(old, (1, 1))
            page.open(self.write("call.scxml", (SAMPLES / "call-next.scxml").read_bytes()), old)
            self.assertIn("added the state 'Busy' in 'OffHook'", page.text(".item", VIEWER))
            page.step("#swap")
            self.assertIn("removed the state 'Busy'", page.text(".item", VIEWER))
            page.step("#back")
            self.assertEqual(page.download(), {name: old.read_bytes()})

    def test_each_version_has_its_own_files(self):
        page = self.page
        old = self.write_all("1/project", PROJECT, age=1)
        new = self.write_all(
            "2/project", {**PROJECT, "notes.txt": "", "shared/part.xml": part("d", "back a", "skip b")}
        )
        page.open(new, old)
        self.assertEqual(
            page.texts("#choices li"), ["charts/child.scxml the same text", "charts/main.scxml changed"]
        )
        page.step("#choices li:last-child button")
        self.assertRegex(page.text(".item", VIEWER), "added.*skip")
        self.assertNotIn("proved", page.text("#summary", VIEWER))
        self.assertIn("are not compared: 'notes.txt'", page.text("#messages"))

    def open_versions(self, folder, common, path, older, newer):
        self.page.open(
            self.write_all(f"{folder}/v1", {**common, path: older}, age=1),
            self.write_all(f"{folder}/v2", {**common, path: newer}),
        )

    def test_an_included_file_that_differs_is_compared_or_named(self):
        def review(folder, path, start=""):
            main = {"charts/m.scxml": chart(state("a", "go b") + include(f"../{path}"))}
            self.open_versions(folder, main, path, start + part("b"), start + part("b", "back a"))
            return self.page.text("#messages")

        self.assertEqual(review("above", "parts/p.xml"), "")
        self.assertRegex(self.page.text(".item", VIEWER), "added.*back")
        self.assertRegex(self.page.text("#details", VIEWER), r"line \d+ of parts/p.xml")
        self.assertIn("to these files: 'parts/p.xml'", review("typed", "parts/p.xml", "<!DOCTYPE state>"))
        self.assertIn("command line reads: 'node_modules/p.xml'", review("left", "node_modules/p.xml"))

    def test_a_downloaded_review_names_what_is_not_compared(self):
        self.open_versions("both", {"m.scxml": chart()}, "a$&amp.js", "1", "2")
        self.assertRegex(
            self.page.download("#get-html")["m.html"].decode(),
            r"Behaviour is unchanged.*are not compared: 'a\$&amp;amp\.js'.*</p>",
        )

    def test_a_git_folder_marks_the_project_and_stays_behind(self):
        files = {name: text for name, text in PROJECT.items() if name != ".scxml-refactor"}
        self.page.open(self.write_all("plain", files))
        self.assertIn("outside the chart's project", self.page.text("#messages"))
        self.page.open(self.write_all("tracked", {**files, ".git/HEAD": ""}))
        self.assertIn("d", self.page.texts(".entry", VIEWER))
        self.assertEqual(self.page.download(), files_in(self.folder / "plain"))

    def test_a_review_says_which_files_are_missing_or_shared(self):
        paths = [self.write(name, chart(state("a") + include("part.xml"))) for name in ("a.scxml", "b.scxml")]
        self.page.open(*paths)
        self.assertEqual(self.page.text("#messages").count("'part.xml' is not opened"), 2)
        self.page.open(*paths, self.write("part.xml", part("b")))
        self.assertIn("Both versions are read with the same 'part.xml'", self.page.text("#messages"))

    def test_an_error_comes_first(self):
        page = self.page
        page.open(self.write("a.scxml", chart(state("a", "e lost"))))
        self.assertEqual(len(page.texts("#messages .error")), 1)
        self.assertRegex(page.text("#messages"), r"^Error \(line 2\): .*'lost'")
        self.assertInView("#messages")
        self.assertNotIn("would clearly help", page.text("#no-suggestion"))

    def test_bad_and_hostile_files(self):
        page = self.page
        page.open(self.write("a.png", b"\x89PNG\r\n\x1a\n\0\xff"))
        self.assertEqual(page.text("#messages"), "Error: There is no SCXML chart in 'a.png'.")
        page.open(self.write("broken.scxml", "<scxml><state></scxml>"))
        self.assertIn("not well-formed XML", page.text("#messages"))
        hostile = "&lt;img/src=x/onerror=top.hacked=1&gt;,'="
        page.open(self.write("-<b>.scxml", chart(LEVEL.replace('"b"', f'"{hostile}"'))))
        page.click_state("<img/src=x/onerror=top.hacked=1>,'=")
        page.enter("#new-id", "plain")
        page.step("#rename")
        self.assertIn("plain", page.texts(".entry", VIEWER))
        self.assertEqual(
            page.value(
                f"[window.hacked ?? 0, ...[document, {VIEWER}].map((d) => d.querySelectorAll('img, b').length)]"
            ),
            [0, 0, 0],
        )
        self.call(*shlex.split(page.texts("#steps li")[0])[1:])

    def test_a_slow_picture_leaves_the_outline_to_work_with(self):
        page = self.page
        page.open(SAMPLES / "call.scxml")
        large = self.write("large.scxml", subprocess.check_output([BUILD / "tests/generate", "600", "prime"]))
        with page.settling():
            page.drop(large)
            page.wait_for("document.querySelectorAll('#outline button').length >= 600")
            self.assertEqual(page.texts("#viewer"), [])
            page.wait_for("getComputedStyle(document.getElementById('working')).visibility == 'visible'")
            self.assertEqual(page.text("#progress"), "Drawing…")
            page.click("#stop")
        self.assertIn("You stopped this.", page.text("#messages"))
        page.select("s599")
        self.assertEqual(page.texts("#outline [aria-pressed=true]"), ["s599"])
        page.select()
        page.click("#outline button")
        page.enter("#new-id", "first")
        with page.settling():
            page.click("#rename")
            page.wait_for("document.querySelector('#outline button')?.textContent == 'first'")
            page.click("#draw-one")
        self.assertIn("first", page.text(".view .state", VIEWER))
        self.assertEqual(len(page.texts("#steps li")), 1)

    def play(self, body, attributes=""):
        self.page.open(self.write("a.scxml", chart(body, attributes)))
        self.page.step("#do-play")

    def test_a_chart_is_played_and_the_download_passes_as_a_test(self):
        page = self.page
        timer = '<onentry><send event="late" delay="30s"/></onentry>'
        guarded = '<transition event="dial" cond="isFree()" target="talk"/>'
        self.play(
            state("idle", "lift tone") + state("tone", "late idle", inside=timer + guarded) + state("talk")
        )
        page.value("void (element('viewer').isFirst = true)")
        with page.settling():
            page.click_label("idle", "tone")
        page.submit("#duration", "10s")
        self.assertEqual((page.active(), page.text("#clock")), (["tone"], ": 10s"))
        page.press_button("Wait 20s for late")
        self.assertEqual(page.active(), ["idle"])
        page.click("#step-back")
        page.press_button("dial ?")
        self.assertEqual(page.texts("#setback code"), ["isFree()", "send dial"])
        page.press_button("False")
        self.assertEqual((page.active(), page.texts(".is-barred")), (["tone"], ["dial"]))
        page.press_button("Make it true")
        page.press_button("dial")
        self.assertEqual(page.active(), ["talk"])
        self.assertTrue(page.value("element('viewer').isFirst"))
        scenario = self.write("a.scenario", page.download("#get-scenario")["a.scenario"]).read_text()
        self.assertEqual(
            [line for line in scenario.splitlines() if line.split()[0] not in ("#", "in")],
            [
                "send lift",
                "wait 10s",
                "assume false isFree()",
                "send dial",
                "assume true isFree()",
                "send dial",
            ],
        )
        self.call("--test", "a.scxml")
        page.step("#start-again")
        self.assertEqual((page.active(), page.text("#clock")), (["idle"], ": 0s"))
        page.click("#do-edit")
        self.assertEqual(page.active(), [])

    def test_an_event_takes_data_and_a_bad_step_is_not_kept(self):
        page = self.page
        pay = '<transition event="pay" cond="_event.data &amp;&amp; (paid = _event.data.sum)" target="b"/>'
        data = '<datamodel><data id="paid" expr="0"/></datamodel>'
        self.play(data + state("a", inside=pay) + state("b"), ' datamodel="ecmascript"')
        page.enter("#event-data", "{sum")
        page.press_button("pay")
        self.assertIn("JSON", page.text("#setback .error"))
        page.enter("#event-data", '{"sum": 7}')
        with page.settling():
            page.click_label("a", "b")
        self.assertEqual(page.texts(".data pre", VIEWER), ["paid = 7", "was 0"])
        page.submit("#typed-step", "check paid == 8")
        self.assertInView("#setback h3")
        page.submit("#typed-step", "check paid == 7")
        self.assertEqual(page.texts(".step small", VIEWER), ["✓ check paid == 7"])
        self.assertEqual(page.value("['event-data', 'typed-step'].map((id) => field(id).value)"), ["", ""])

    def test_an_endless_loop_says_so_and_the_user_steps_back(self):
        page = self.page
        spin = state("spin", inside="<onentry><script>while (true);</script></onentry>")
        circle = state("circle", inside='<transition target="circle"/>')
        self.play(
            state("a", "go b") + state("b", "code spin", "chart circle") + spin + circle,
            ' datamodel="ecmascript"',
        )
        page.press_button("go")
        for event, line in ("code", 4), ("chart", 5):
            page.press_button(event)
            self.assertIn(f"(line {line})", page.text("#setback"))
            page.click("#step-back")
            self.assertEqual((page.active(), page.text("#setback")), (["b"], ""))
        page.press("z", CONTROL)
        self.assertEqual(page.active(), ["a"])

    def test_a_guard_is_asked_before_the_start(self):
        self.play(state("a", inside='<transition cond="ready" target="b"/>') + state("b"))
        with self.page.settling():
            self.page.press("Enter")
        self.assertEqual(self.page.active(), ["b"])

    ECMASCRIPT = ' datamodel="ecmascript"'

    def played(self):
        text = self.page.download("#get-scenario")["a.scenario"].decode()
        return [line for line in text.splitlines() if not line.startswith("#")]

    def test_a_click_on_an_arrow_takes_no_other(self):
        page = self.page
        choice = (
            '<transition event="go" cond="_event.data == 1" target="b"/><transition event="go" target="c"/>'
        )
        self.play(state("a", inside=choice) + state("b") + state("c"), self.ECMASCRIPT)
        page.enter("#event-data", "2")
        with page.settling():
            page.click_label("a", "b")
        self.assertEqual((page.active(), page.texts("#setback code")), (["a"], ["send go 2", "a: go -> c"]))
        page.press_button("Send it anyway")
        self.assertEqual(page.active(), ["c"])

    def test_an_answer_leaves_the_start_as_it_was_shown(self):
        page = self.page
        data = '<datamodel><data id="known" expr="true"/></datamodel>'
        boot = state(
            "boot", inside='<transition cond="known || ask()" target="on"/><transition target="off"/>'
        )
        again = '<transition event="again" target="boot"><assign location="known" expr="false"/></transition>'
        self.play(data + boot + state("on", inside=again) + state("off"), self.ECMASCRIPT)
        page.press_button("again")
        page.press_button("False")
        self.assertEqual(self.played(), ["in on", "assume false known || ask()", "send again", "in off"])

    def test_a_first_script_comes_before_the_start_unless_it_fails_there(self):
        self.play('<datamodel><data id="limits" expr="({})"/></datamodel>' + state("a"), self.ECMASCRIPT)
        for step in "script host = 1", "script limits.most = 2":
            self.page.submit("#typed-step", step)
        self.assertEqual(self.played(), ["script host = 1", "in a", "script limits.most = 2"])

    def test_an_eventless_transition_is_tried_again_in_a_further_scenario_too(self):
        page = self.page
        self.play(state("a", inside='<transition cond="ready" target="b"/>') + state("b"))
        page.press_button("False")
        page.press_button("Make it true")
        with page.settling():
            page.click_label("a", "b")
        self.assertEqual(page.active(), ["b"])
        page.submit("#typed-step", "scenario Second")
        page.press_button("False")
        page.press_button("Make it true")
        page.press_button("Try the eventless transitions again")
        steps = ["assume false ready", "in a", "assume true ready", "send anything", "in b"]
        self.assertEqual(self.played(), [*steps, "", "scenario Second", *steps])

    def test_the_download_keeps_the_scenarios_of_the_project(self):
        page = self.page
        self.write(".scxml-refactor", "--no-code\n")
        self.write("a.scxml", chart(attributes=self.ECMASCRIPT))
        page.open(self.folder)
        page.step("#do-play")
        page.press_button("go")
        self.assertTrue(page.value("field('no-code').checked"))
        for encoding in "utf-8", "utf-16":
            former = "send go\r\nin b".encode(encoding)
            page.open(self.write("a.scenario", former))
            both = page.download("#get-scenario")["a.scenario"]
            self.assertTrue(both.startswith(former))
            self.assertRegex(both.decode(encoding), "in b\r\n\r\nscenario\r\n# .*--no-code.*\r\nin a\r\n")
            self.write("a.scenario", both)
            self.assertIn("2 scenarios passed", self.call("--test", "a.scxml").err)
        self.assertIn(b'"send go"', page.download("#get-html")["a.html"])

    def test_no_play_is_lost_by_one_click(self):
        page = self.page
        self.play(state("a", "go b") + state("b"))
        page.press_button("go")
        for control in "#start-again", "#no-code":
            page.step(control)
            self.assertEqual(page.active(), ["a"])
            page.click("#step-back")
            self.assertEqual((page.active(), page.value("field('no-code').checked")), (["b"], False))
        page.click(".step", within=VIEWER)
        self.assertInView("#looking-back")
        page.click("#step-back")
        page.click("#last-step")
        self.assertEqual(page.active(), ["b"])
        may_leave = "window.dispatchEvent(new Event('beforeunload', {cancelable: true}))"
        self.assertFalse(page.value(may_leave))
        self.played()
        self.assertTrue(page.value(may_leave))

    def test_a_sample_comes_with_its_scenarios(self):
        self.page.restart()
        self.page.step("#samples button:last-child")
        self.page.step("#do-test")
        self.assertIn("scenarios pass.", self.page.text("#summary", VIEWER))

    def test_the_scenarios_of_a_project_are_run_and_follow_a_rename(self):
        page = self.page
        folder = self.write_all("project", {"a.scxml": chart(), "a.scenario": "send go\nin b\n"})
        page.open(folder)
        page.rename("b", "second")
        self.assertEqual(page.download()["a.scenario"], b"send go\nin second\n")
        self.assertDownloadEqualsItsSteps(folder)
        page.step("#do-test")
        self.assertEqual(page.texts(".step small", VIEWER), ["✓ in second"])
        self.assertIn(b"The scenario passes", page.download("#get-html")["a.html"])
        page.step("#do-edit")
        page.click_state("a")
        self.assertEqual(page.texts("#selected button"), ["a ×"])

    def test_the_download_is_what_is_listed_whatever_is_done(self):
        page = self.page
        seed = int(os.environ.get("WORKBENCH_SEED", 1))
        chance = random.Random(seed)
        robot = self.write_all("robot", {"robot.scxml": (SAMPLES / "robot.scxml").read_bytes()})
        coded = self.write_all("coded", {"a.scxml": chart(LEVEL + state("x", inside=COMPUTED_ID))})
        folders = [self.write_all("project", PROJECT), robot, coded]
        fresh = (f"n{number}" for number in range(1000))

        def press(selector):
            page.value(f"document.querySelector({selector!r})?.click()")

        def name_states(count, button, name=None):
            ids = page.texts("#ids option")
            page.select(*chance.sample(ids, min(count, len(ids))))
            if ids:
                page.enter("#new-id", name or next(fresh))
                press(button)

        def rename_event():
            page.enter("#new-name", next(fresh))
            press("#give-name")

        def drop():
            folders.append(folders.pop(chance.randrange(2)))
            page.open(folders[-1])

        def stop_after(action, condition="true"):
            action()
            page.wait_for(condition)
            press("#stop")

        actions = {
            "rename": lambda: name_states(1, "#rename"),
            "refusal": lambda: name_states(1, "#rename", "not an id"),
            "group": lambda: name_states(2, "#group"),
            "event": rename_event,
            "suggestion": lambda: press("#suggestions li button:last-child"),
            "try again": lambda: press("#answer button"),
            "undo": lambda: press("#undo"),
            "redo": lambda: press("#redo"),
            "undo in a step": lambda: page.value("['readable', 'undo'].forEach((id) => element(id).click())"),
            "stop a step": lambda: page.value("['readable', 'stop'].forEach((id) => element(id).click())"),
            "stop a drawing": lambda: stop_after(rename_event, "!state.doing"),
            "drop": drop,
            "drop no chart": lambda: page.open(self.write("a.txt", "text")),
        }
        drop()
        for round in range(int(os.environ.get("WORKBENCH_ROUNDS", 2))):
            for name in chance.sample(list(actions), len(actions)):
                with self.subTest(seed=seed, round=round, action=name):
                    actions[name]()
                    page.wait_for("document.body.ariaBusy == 'false'")
                    self.assertDownloadEqualsItsSteps(folders[-1])


if __name__ == "__main__":
    result = unittest.main(exit=False, verbosity=0).result
    failed = len({getattr(test, "test_case", test).id() for test, _ in result.failures + result.errors})
    print(f"workbench: {result.testsRun - failed} passed, {failed} failed")
    sys.exit(failed > 0 or result.testsRun == 0)
