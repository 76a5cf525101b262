"""Has the real Mermaid draw our diagrams in Chromium, and reads the pictures.

With EVERY_MERMAID set, it tries three versions and all real applications, rather than one version and a few.
"""
import json
import os
import re
import sys
import tempfile
import unittest
from collections import Counter
from pathlib import Path
from xml.parsers import expat
from xml.sax.saxutils import quoteattr

from support.case import chart, state
from support.chromium import Chromium
from support.program import BUILD, CORPUS, FAULTS, SAMPLES, all_rows, run

IS_THOROUGH = bool(os.environ.get("EVERY_MERMAID"))
OTHERS = ["mermaids/node_modules/mermaid-oldest", "mermaids/node_modules/mermaid-newest"]
PACKAGES = [BUILD / name for name in ["mermaid/node_modules/mermaid"] + OTHERS * IS_THOROUGH]
HOSTILE = "</script><img/src=x/onerror=window.hacked=1>\"'&"

# Gives the text of each label that takes up room in the picture, and the number of arrows.
DRAW = """
let count = 0;
async function draw(diagram) {
    mermaid.initialize({securityLevel: "strict", suppressErrorRendering: true});
    const holder = document.querySelector("main");
    try {
        holder.innerHTML = (await mermaid.render(`d${count++}`, diagram)).svg;
    } catch (fault) {
        return {fault: String(fault)};
    }
    if (holder.querySelector("img, script, a, em, strong, code")) return {fault: "it has markup"};
    const labels = [...holder.querySelectorAll("foreignObject, text")].filter((e) => e.getBoundingClientRect().width);
    return {labels: labels.map((e) => e.textContent), arrows: holder.querySelectorAll(".transition").length};
}
"""


def squeezed(text):
    """Lines are wrapped anywhere, so spaces do not count."""
    return re.sub(r"\s", "", text)


def diagram_of(text, *options):
    done = run("--view=before", "--mermaid=-", *options, "-", stdin=text.encode())
    assert done.returncode == 0, done.err
    return done.out


def fault(name):
    return diagram_of((FAULTS / "mermaid" / f"{name}.scxml").read_text())


def texts_in_diagram(diagram):
    """Each title, label and list of lines that we gave to Mermaid."""
    texts = re.findall(r'(?m)^ *state "(.*)" as', diagram) + re.findall(
        r"(?m)^ *\w+(?: --> \w+)? : (.*)", diagram
    )
    return [re.sub(r"#(\d+);", lambda code: chr(int(code[1])), text.replace("<br>", "")) for text in texts]


def labels_in_chart(file):
    """The event and the start of the guard of each transition, read without the program."""
    labels, around = [], []

    def start(name, attributes):
        tag = name.rpartition(":")[2]
        if tag == "transition" and set(around[1:]) <= {"state", "parallel", "final"}:
            guard = f"[{attributes['cond'].strip()}]"[:30] if attributes.get("cond") else ""
            labels.append(attributes.get("event", "") + guard)
        around.append(tag)

    parser = expat.ParserCreate()  # without namespaces, since some real charts do not declare theirs
    parser.StartElementHandler, parser.EndElementHandler = start, lambda _: around.pop()
    parser.Parse(file.read_bytes(), True)
    return labels


def real_charts():
    rows = all_rows() if CORPUS.is_dir() else []
    applications = [row["file"] for row in rows if row["kind"] == "application"]
    return sorted(SAMPLES.glob("*.scxml")) + applications[:: 1 if IS_THOROUGH else 12]


class Drawing:
    """The tests of one version."""

    package = None
    maxDiff = None

    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        cls.addClassCleanup(folder.cleanup)
        page = Path(folder.name, "page.html")
        library = (cls.package / "dist/mermaid.min.js").as_uri()
        page.write_text(
            f'<meta charset="utf-8"><script src="{library}"></script><script>{DRAW}</script><main></main>'
        )
        cls.browser = Chromium(page.parent)
        cls.addClassCleanup(cls.browser.close)
        cls.browser.visit(page)

    def picture(self, diagram):
        picture = self.browser.value(f"draw({json.dumps(diagram)})")
        self.assertIsNone(picture.get("fault"))
        return picture

    def assertShows(self, diagram, *lists):
        """Each list's texts are in the picture, each as often as it is in that list."""
        drawn = "\n".join(map(squeezed, self.picture(diagram)["labels"]))
        for texts in lists:
            wanted = Counter(map(squeezed, texts))
            self.assertEqual([text for text, count in wanted.items() if drawn.count(text) < count], [])

    def test_all_loops_of_a_state_show(self):
        self.assertShows(fault("self-loops"), ["first", "second", "third"])
        events = [f"event_{i}_of_many" for i in range(6)]
        self.assertShows(diagram_of(chart(state("a", *(f"{event} a" for event in events)))), events)

    def test_a_nested_compound_shows_its_actions(self):
        self.assertShows(fault("nested-note"), ["entry / log 1", "top", "outer", "a1"])

    def test_an_arrow_leads_to_a_deeply_nested_compound(self):
        level = state("a", "deep b") + state("b", inside=state("c"))
        nested = state("outer", inside=state("inner", inside=level))
        regions = state("left", inside=level) + state("right", inside=state("d"))
        tower = level
        for number in range(12):
            tower = state(f"floor{number}", inside=tower)
        for top in state("top", inside=nested), state("top", tag="parallel", inside=regions), tower:
            self.assertShows(diagram_of(chart(top)), ["deep"])

    def test_code_keeps_its_signs(self):
        self.assertShows(fault("note-backslash"), ["log _event.data * 2"])
        code = "/* a */ b * c * _d_ \\n x_y *z* `e` - [f](g) <i> # h"
        log = f"<log expr={quoteattr(code)}/>"
        inside = f"<onentry>{log}</onentry><transition target='b'>{log}</transition>"
        text = chart(state("p", inside=inside + state("a", inside=inside)) + state("b"))
        self.assertShows(diagram_of(text), [code] * 4)

    def test_no_text_is_taken_for_a_direction(self):
        self.assertShows(fault("direction"), ["set.Direction [x]", "DIRECTION LR"])
        self.assertEqual(self.picture(fault("direction"))["arrows"], 3, "with that of the start")
        words = ["Direction tb", "redirection  RL", "direction\u00a0BT"]
        actions = "".join(f"<onentry><log label='{word}'/></onentry>" for word in words)
        self.assertShows(diagram_of(chart("".join(state(word, inside=actions) for word in words))), words * 4)

    def test_what_has_no_arrow_is_a_line(self):
        fork = '<transition event="fork" target="a b"/>'
        regions = state("r", "again a", inside=state("a", "up r")) + state("s", "round s", inside=state("b"))
        text = chart(state("idle", inside=fork) + state("p", "anew p", tag="parallel", inside=regions))
        lines = ["fork \u2192 a b", "again \u2192 a", "up \u2192 r", "round \u2192 s", "anew \u2192 p"]
        self.assertShows(diagram_of(text), lines)

    def test_hostile_text_stays_text(self):
        words = [HOSTILE, "a:b;c#1;", "**bold**", "%%{init}%%", "--", "[*]", "`x`", "a&lt;b", "$$x$$"]
        words += ["direction LR", "end note", "{_a_}", "www.example.org", "fa:fa-car", "1. x", "+ y", "a\\nb"]
        states = "".join(
            f"<state id={quoteattr(word)}><transition event='e' cond={quoteattr(word)} target='x'/></state>"
            for word in words
        )
        self.assertShows(diagram_of(chart(states + state("x"))), words * 2)

    def test_each_state_and_label_of_the_real_charts_is_drawn(self):
        drawn = 0
        for file in real_charts():
            done = run("--view=before", "--mermaid=-", file)
            if done.returncode != 0:  # some real charts are broken
                self.assertIn("error:", done.err)
                continue
            drawn += 1
            with self.subTest(str(file)):
                self.assertShows(done.out, texts_in_diagram(done.out), labels_in_chart(file))
        self.assertGreater(drawn, 0.9 * len(real_charts()))


def load_tests(loader, suite, _):
    for package in PACKAGES:
        version = json.loads((package / "package.json").read_text())["version"]
        case = type(f"Mermaid {version}", (Drawing, unittest.TestCase), {"package": package})
        suite.addTests(loader.loadTestsFromTestCase(case))
    return suite


if __name__ == "__main__":
    result = unittest.main(exit=False).result
    print(f"mermaid: {result.testsRun} tests, {len(result.failures + result.errors)} failures")
    sys.exit(not result.wasSuccessful())
