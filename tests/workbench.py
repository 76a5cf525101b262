"""Drives build/workbench.html in Chromium, from the drop to the download."""
import os
import shlex
import subprocess
import sys
import unittest

from support.case import LEVEL, Case, chart, state
from support.chromium import CONTROL, SHIFT
from support.program import BUILD, SAMPLES
from support.workbench import VIEWER, Workbench


class Bench(Case):
    def setUp(self):
        super().setUp()
        self.page = Workbench(self.folder)
        self.addCleanup(self.page.close)

    def tearDown(self):
        self.assertEqual(self.page.seen("Runtime.exceptionThrown"), [])
        requests = [event["request"]["url"] for event in self.page.seen("Network.requestWillBeSent")]
        self.assertEqual([url for url in requests if not url.startswith(("file:", "blob:"))], [])

    def assertDownloadEqualsItsSteps(self, name):
        """The command lines that it shows, run by the native program on the dropped files."""
        for line in self.page.texts("#steps li:not(.undone)"):
            self.call(*shlex.split(line)[1:])
        self.page.click("#get-chart")
        self.assertEqual(self.page.downloaded(name), (self.folder / name).read_bytes())

    def test_from_the_drop_to_the_download(self):
        page = self.page
        text = (SAMPLES / "robot.scxml").read_text().replace("UTF-8", "UTF-16").replace("\n", "\r\n")
        page.open(self.write("my robot.scxml", text.encode("utf-16")))
        page.step("#suggestions li button:last-child")
        self.assertEqual(page.texts("#selected button"), ["Group1 ×"])
        page.click("#new-id")
        page.type("Picking")
        page.step("#rename")
        page.click_state("PlanRoute")
        for name in "Drive", "Wait", "Scan":
            page.click_state(name, SHIFT)
        page.click("#new-id")
        page.type("Searching")
        page.step("#group")
        page.click_state("Scan")
        page.step("#move")
        page.click_state("Picking")
        page.step("#ungroup")
        page.step("#undo")
        page.step("#undo")
        page.step("#redo")
        self.assertEqual(
            [line.split()[2] for line in page.texts("#steps li:not(.undone)")],
            ["--group", "--rename", "--group", "--move"],
        )
        self.assertDownloadEqualsItsSteps("my robot.scxml")
        for button, format in ("#get-svg", "svg"), ("#get-html", "html"):
            page.click(button)
            self.assertEqual(
                page.downloaded(f"my robot.{format}"),
                self.call("--view=before", f"--{format}=-", "my robot.scxml").stdout,
            )

    def test_by_keyboard_alone(self):
        page = self.page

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

    def test_a_refusal_stands_where_it_was_asked_for_and_findings_show(self):
        page = self.page
        page.open(
            self.write("a.scxml", chart(state("a", "e end") + state("lost") + state("end", tag="final")))
        )
        self.assertIn("'lost' can never be entered", " ".join(page.texts(".item", VIEWER)))
        page.click_state("a")
        page.click_state("end", SHIFT)
        page.click("#new-id")
        page.type("g")
        page.step("#group")
        self.assertRegex(
            page.texts("#selection #answer")[0], r"^Refused'end' has to stay: in a group.*\(line 4\)<final"
        )
        self.assertEqual(page.texts("#steps li"), [])

    def test_a_refusal_offers_the_option_that_would_lift_it(self):
        page = self.page
        page.open(
            self.write("a.scxml", chart(state("a", inside="<onentry><script>In(x)</script></onentry>")))
        )
        page.click_state("a")
        page.click("#new-id")
        page.type("b")
        page.step("#rename")
        page.step("#answer button")
        self.assertIn("trusting the code", page.texts("#answer")[0])
        self.assertDownloadEqualsItsSteps("a.scxml")

    def test_two_versions_are_reviewed(self):
        old, new = self.write("old/call.scxml", (SAMPLES / "call.scxml").read_bytes()), self.write(
            "call.scxml", (SAMPLES / "call-next.scxml").read_bytes()
        )
        os.utime(old, (1, 1))
        self.page.open(new, old)
        self.assertIn("+ added the state 'Busy' in 'OffHook'", self.page.texts(".item", VIEWER))
        self.page.step("#swap")
        self.assertIn("removed the state 'Busy'", " ".join(self.page.texts(".item", VIEWER)))

    def test_an_included_file_is_changed_and_downloaded_too(self):
        include = '<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="parts/part.xml"/>'
        page = self.page
        page.open(
            self.write("parts/part.xml", state("b", "e a").strip()),
            self.write("main.scxml", chart(state("a", "e b") + include)),
        )
        page.click_state("b")
        page.click("#new-id")
        page.type("c")
        page.step("#rename")
        self.assertDownloadEqualsItsSteps("main.scxml")
        self.assertIn(b'id="c"', page.downloaded("part.xml"))

    def test_bad_and_hostile_files(self):
        page = self.page
        page.open(self.write("broken.scxml", "<scxml><state></scxml>"))
        self.assertIn("Not well-formed XML", page.texts("#trouble")[0])
        hostile = "&lt;img/src=x/onerror=top.hacked=1&gt;,'="
        page.open(self.write("-<b>.scxml", chart(LEVEL.replace('"b"', f'"{hostile}"'))))
        page.click_state("<img/src=x/onerror=top.hacked=1>,'=")
        page.click("#new-id")
        page.type("plain")
        page.step("#rename")
        self.assertIn("plain", page.texts(".entry", VIEWER))
        self.assertEqual(
            page.value(
                f"[window.hacked ?? 0, ...[document, {VIEWER}].map((d) => d.querySelectorAll('img, b').length)]"
            ),
            [0, 0, 0],
        )
        self.call(*shlex.split(page.texts("#steps li")[0])[1:])

    def test_the_page_answers_while_the_program_runs_and_can_stop_it(self):
        page = self.page
        with page.settling():
            page.drop(
                self.write(
                    "large.scxml", subprocess.check_output([BUILD / "tests/generate", "3000", "prime"])
                )
            )
            page.value(
                "new Promise(function wait(done) { getComputedStyle(document.getElementById('working')).visibility == 'visible' ? done() : setTimeout(wait, 20, done); })"
            )
            page.click("#stop")
            page.value(
                "new Promise(function wait(done) { document.getElementById('trouble').textContent ? done() : setTimeout(wait, 20, done); })"
            )
            page.value("runner.stop()")
        self.assertEqual(page.texts("#trouble"), ["You stopped this."])
        page.open(SAMPLES / "call.scxml")
        self.assertIn("Ringing", page.texts(".entry", VIEWER))


if __name__ == "__main__":
    result = unittest.main(exit=False, verbosity=0).result
    failed = len(result.failures + result.errors)
    print(f"workbench: {result.testsRun - failed} passed, {failed} failed")
    sys.exit(failed > 0 or result.testsRun == 0)
