"""--verify for people who restructure by hand."""
from support.case import LEVEL, Case, chart, state


class Verify(Case):
    def verify(self, old, new, status):
        return self.call(
            "--verify", self.write("old.scxml", old).name, self.write("new.scxml", new).name, status=status
        ).err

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
        body = (
            state("a", "long b", "short d")
            + state("b", "way c")
            + state("c", "round d")
            + state("d", "last a")
        )
        message = self.verify(
            chart(body), chart("\n" + body.replace('"last" target="a"', '"last" target="b"')), 1
        )
        self.assertRegex(message, r"new.scxml:6:\d+: error: the charts differ: in 'd', it enters 'b'")
        self.assertRegex(message, r"old.scxml:5:\d+: note: in the old chart it enters 'a'")
        self.assertIn("after the events: short last\n", message)

    def test_eventless_steps_do_not_lengthen_the_sequence(self):
        free = lambda target: f'<transition cond="x" target="{target}"/>'
        body = state("a", "direct c", inside=free("b")) + state("b", inside=free("c")) + state("c", "last a")
        self.assertIn(
            "after the events: last\n",
            self.verify(chart(body), chart(body.replace('"last" target="a"', '"last" target="b"')), 1),
        )

    def test_guards_actions_and_invocations_count(self):
        rich = LEVEL.replace(
            'target="c"/>',
            'target="c" cond="x"><log expr="1"/></transition><onexit><raise event="e"/></onexit><invoke src="i"/>',
        )
        for old, new, says in [
            ('"x"', '"y"', r"6:5: error: not proved: in 'b', the guard 'y' is tried"),
            ('"1"', '"2"', r"6:50: error: the charts differ: in 'b', it runs the action 'log 2'"),
            ('"e"', '"f"', r"6:86: error: the charts differ: in 'b', it runs the action 'raise f'"),
            ('"i"', '"j"', r"6:113: error: the charts differ: in 'a', 'b' has 'invoke j'"),
            ("onexit", "onentry", r"6:87: error: the charts differ: in 'a', it runs the action 'raise e'"),
        ]:
            self.assertIn(says, self.verify(chart(rich), chart(rich.replace(old, new)), 1))

    def test_names_the_data_or_attribute_of_the_root(self):
        text = chart(
            '\n<datamodel>\n<data id="n" expr="1"/>\n<data id="m" expr="n + 1"/></datamodel>' + LEVEL,
            ' name="old"',
        )
        self.assertIn(
            "3:1: error: the charts differ: the root has 'data n = 2'",
            self.verify(text, text.replace('"1"', '"2"'), 1),
        )
        self.assertIn(
            "4:1: error: not proved: the root has 'data m = 1 + n'",
            self.verify(text, text.replace("n + 1", "1 + n"), 1),
        )
        self.assertIn(
            '1:62: error: not proved: the root has the attribute name="new"',
            self.verify(text, text.replace("old", "new"), 1),
        )

    def test_only_white_space_that_cannot_matter_is_ignored(self):
        script = lambda code: chart(f"<script>{code}</script>" + LEVEL, ' datamodel="ecmascript"')
        for old, new in ("a=1;\nf( 'x' )", "a = 1;\n\n    f('x')"), ("a // b\nc", "a // b  \n    c"):
            self.verify(script(old), script(new), 0)
        for old, new in (
            ("'a b'", "'ab'"),
            ("a + +b", "a ++b"),
            ("return\na", "return a"),
            ("/a b/", "/ab/"),
            ("`a\n b`", "`a\nb`"),
            ("new A", "newA"),
        ):
            self.assertIn("not proved", self.verify(script(old), script(new), 1))

    def test_an_action_may_move_to_a_wrapper_where_no_step_can_tell(self):
        entry = '<onentry><log expr="1"/></onentry>'
        self.verify(chart(state("a", inside=entry)), chart(state("w", inside=entry + state("a"))), 0)
        self.assertIn(
            "differ",
            self.verify(
                chart(state("a", "e a", inside=entry)), chart(state("w", inside=entry + state("a", "e a"))), 1
            ),
        )

    def test_actions_are_compared_on_the_way_to_a_history_with_another_id(self):
        def to_history(name, label):
            owner = state("p", inside=state("b") + f'<history id="{name}"><transition target="b"/></history>')
            return chart(
                state("a", f"e {name}")
                + state("w", inside=f'<onentry><log label="{label}"/></onentry>{owner}')
            )

        self.verify(to_history("h", "x"), to_history("g", "x"), 0)
        self.verify(to_history("h", "x"), to_history("g", "y"), 1)

    def test_says_differ_only_where_it_is_certain(self):
        log = '<log expr="1"/>'
        to_b = lambda inside="", more="": f'<transition event="e" target="b"{more}>{inside}</transition>'
        for name, (old, new) in {
            "moved behind an action that may fail": (
                state("a", inside=to_b(log)) + state("b", inside=f"<onentry>{log}</onentry>"),
                state("a", inside=to_b(log + log)) + state("b"),
            ),
            "behind a false guard": (
                state("a", inside=to_b(log, ' cond="false"')) + state("b"),
                state("a", inside=to_b("", ' cond="false"')) + state("b"),
            ),
            "a loop that does nothing": (state("a"), state("a", "e a")),
            "a script for an action": (
                state("a", inside=to_b('<assign location="x" expr="1"/>')) + state("b"),
                state("a", inside=to_b("<script>x = 1</script>")) + state("b"),
            ),
        }.items():
            with self.subTest(name):
                self.assertIn("not proved", self.verify(chart(old), chart(new), 1))

    def test_regions_are_not_multiplied(self):
        regions = "".join(
            state(f"r{i}", inside=state(f"a{i}", f"e{i} b{i}") + state(f"b{i}", f"e{i} a{i}"))
            for i in range(300)
        )
        text = chart(state("p", tag="parallel", inside=regions))
        self.verify(text, text + "\n", 0)
        self.verify(text, text.replace('target="a299"', 'target="b299"'), 1)

    def test_a_broken_chart_is_bad_input(self):
        self.assertIn("unknown target", self.verify(chart(state("a", "x b")), chart(), 2))
        self.assertIn("already used", self.verify(chart(), chart(LEVEL + state("a")), 2))


class Siblings(Case):
    """An inherited transition is compared once for the siblings that it treats alike, and no other may be missed."""

    def verify(self, first, second, old_hub, new_hub, status):
        for name, hub in ("old", old_hub), ("new", new_hub):
            children = state("a", "next b", inside=first) + state("b", "next a", inside=second)
            self.write(name, chart(state("p", inside=children + hub) + state("x") + state("y")))
        return self.call("--verify", "old", "new", status=status).err

    def test_an_event_that_the_first_takes_itself_is_compared_in_the_second(self):
        hubs = [f'<transition event="go.on" target="{target}"/>' for target in "xy"]
        for own in 'event="go.on"', 'event="go"', 'event="*"', 'target="b"':
            with self.subTest(own):
                self.assertIn("in 'b'", self.verify(f"<transition {own}/>", "", *hubs, 1))
        self.verify('<transition event="go"/>', '<transition event="*"/>', *hubs, 0)

    def test_a_guard_of_the_second_is_compared_with_what_it_inherits(self):
        hub = '<transition event="go" target="x"/>'
        self.write("old", chart(state("p", inside=state("a", "next b") + state("b") + hub) + state("x")))
        own = '<transition event="go" cond="c" target="a"/>'
        self.write(
            "new", chart(state("p", inside=state("a", "next b") + state("b", inside=own) + hub) + state("x"))
        )
        self.assertIn("in 'b'", self.call("--verify", "old", "new", status=1).err)
