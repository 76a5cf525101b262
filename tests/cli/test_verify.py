"""--verify for people who restructure by hand."""
from support.case import LEVEL, Case, chart, state


class Verify(Case):
    def verify(self, old, new, status):
        return self.call("--verify", self.write("old.scxml", old).name, self.write("new.scxml", new).name, status=status).err

    def test_accepts_restructuring_both_ways(self):
        a, b, c = state("a", "go b"), state("b", "next c", "quit a"), state("c", "quit a")
        for name, body in {
            "reformatted": a + "<!-- why -->" + b.replace('"', "'") + c,
            "wrapped": a + state("w", inside=b + c),
            "hoisted": a + state("w", "quit a", inside=state("b", "next c") + state("c")),
            "retargeted": state("a", "go w") + state("w", inside=b + c),
            "reordered": a + c + state("b", "quit a", "next c"),
            "with dead code": a + state("b", "next c", "quit a", "quit c") + c + state("never", "x a"),
            "with a wider descriptor": a + state("b", "next.* c", "quit a") + c,
        }.items():
            with self.subTest(name):
                self.assertIn("proved", self.verify(chart(LEVEL), chart(body), 0))
                self.verify(chart(body), chart(LEVEL), 0)

    def test_a_difference_has_both_lines_and_the_shortest_sequence(self):
        body = state("a", "long b", "short d") + state("b", "way c") + state("c", "round d") + state("d", "last a")
        message = self.verify(chart(body), chart("\n" + body.replace('"last" target="a"', '"last" target="b"')), 1)
        self.assertRegex(message, r"new.scxml:6:\d+: error: the charts differ: in 'd', it enters 'b'")
        self.assertRegex(message, r"old.scxml:5:\d+: note: in the old chart it enters 'a'")
        self.assertIn("after the events: short last\n", message)

    def test_eventless_steps_do_not_lengthen_the_sequence(self):
        free = lambda target: f'<transition cond="x" target="{target}"/>'
        body = state("a", "direct c", inside=free("b")) + state("b", inside=free("c")) + state("c", "last a")
        self.assertIn("after the events: last\n", self.verify(chart(body), chart(body.replace('"last" target="a"', '"last" target="b"')), 1))

    def test_guards_actions_and_invocations_count(self):
        rich = LEVEL.replace('target="c"/>', 'target="c" cond="x"><log expr="1"/></transition><onexit><raise event="e"/></onexit><invoke src="i"/>')
        for old, new in ('"x"', '"y"'), ('"1"', '"2"'), ('"e"', '"f"'), ('"i"', '"j"'), ("onexit", "onentry"):
            self.assertIn("the charts differ", self.verify(chart(rich), chart(rich.replace(old, new)), 1))

    def test_says_when_it_cannot_tell(self):
        entry = '<onentry><log expr="1"/></onentry>'
        message = self.verify(chart(state("a", inside=entry)), chart(state("w", inside=entry + state("a"))), 1)
        self.assertRegex(message, "not proved: .*arranged differently")

    def test_regions_are_not_multiplied(self):
        regions = "".join(state(f"r{i}", inside=state(f"a{i}", f"e{i} b{i}") + state(f"b{i}", f"e{i} a{i}")) for i in range(300))
        text = chart(state("p", tag="parallel", inside=regions))
        self.verify(text, text + "\n", 0)
        self.verify(text, text.replace('target="a299"', 'target="b299"'), 1)

    def test_a_broken_chart_is_bad_input(self):
        self.assertIn("unknown target", self.verify(chart(), chart(state("a", "x b")), 2))
