"""The text that --mermaid writes. mermaid_check.py has the real Mermaid draw it."""
import re

from support.case import Case, chart, state
from support.program import SAMPLES


def guarded(name, guard, code):
    actions = f'<log expr="{code}"/>'
    arc = f'<transition event="go" cond="{guard}" target="z">{actions}</transition>'
    return state(name, inside=f"<onentry>{actions}</onentry>{arc}")


class Mermaid(Case):
    def diagram(self, text, *options):
        """With its signs spelt plainly, and without its line breaks."""
        out = self.call("--view=before", "--mermaid=-", *options, "-", stdin=text).out
        return re.sub(r"#(\d+);", lambda code: chr(int(code[1])), out.replace("<br>", " "))

    def test_what_it_cannot_draw_is_a_line(self):
        entry = '<onentry><raise event="hello"/></onentry>'
        diagram = self.diagram(chart(state("p", "again a", inside=entry + state("a", "up p"))))
        self.assertIn('state "in p" as n1\n    n1 : entry / raise hello again \u2192 a\n', diagram)
        self.assertIn("s2 : up \u2192 p\n", diagram)

    def test_depth_focus_and_markdown(self):
        self.call("--view=before", "--focus=Paying", "--depth=1", "--mermaid=a.md", SAMPLES / "coffee.scxml")
        diagram = (self.folder / "a.md").read_text()
        self.assertRegex(
            diagram, "(?s)^```mermaid\nstateDiagram-v2\n.*holds 4 states.*from Authorise.*```\n$"
        )
        self.assertNotIn("Grind", diagram)

    def test_detail(self):
        text = chart(guarded("a", "ready", "n") + state("z"))
        for detail, label, line in [
            ("all", "go [ready] / log n", "entry / log n"),
            ("guards", "go [ready] / \u2026", "entry / \u2026"),
            ("events", "go [\u2026] / \u2026", "entry / \u2026"),
        ]:
            self.assertEqual(re.findall(" : (.*)", self.diagram(text, f"--detail={detail}")), [line, label])

    def test_long_code_is_cut_unless_all_is_asked_for(self):
        code = "word " * 100 + "last"
        text = chart(state("z", inside=guarded("a", code, code)))
        self.assertNotIn("last", self.diagram(text))
        self.assertRegex(self.diagram(text), "\u2026 ?\u2192 ?z")
        self.assertEqual(self.diagram(text, "--detail=all").count("last"), 3)

    def test_text_is_given_up_to_stay_within_the_limit(self):
        text = chart("".join(guarded(f"a{i}", "ready", "f(); " * 20) for i in range(400)) + state("z"))
        done = self.call("--view=before", "--mermaid=-", "-", stdin=text)
        self.assertEqual((done.out.count("ready"), "[limit]" in done.err), (400, False))
        self.assertIn(
            "[limit]", self.call("--view=before", "--mermaid=-", "--detail=all", "-", stdin=text).err
        )
