"""--sheets."""
import re

from support import families, sheets
from support.case import Case, chart, state
from support.program import SAMPLES

COFFEE = SAMPLES / "coffee.scxml"


def words(element):
    return [e.text for e in element.iter() if e.tag.endswith("}text")]


def ring(size, *shared, code="", guard=""):
    """Each state leads to the next, and has the `shared` arcs too."""
    step = '<transition event="e{0}" {2} target="s{1}">{3}</transition>'
    cond = f'cond="{guard}"' if guard else ""
    return "".join(
        state(f"s{i}", *shared, inside=step.format(i, (i + 1) % size, cond, code)) for i in range(size)
    )


class Sheets(Case):
    def draw(self, text, *options):
        self.call("--view=before", "--sheets=out", *options, self.write("a.scxml", text))
        self.assertEqual(
            sheets.faults(text if isinstance(text, bytes) else text.encode(), self.folder / "out"), []
        )
        return sheets.read(self.folder / "out")

    def rows(self):
        """The cells of the tables, split as GitHub splits them."""
        lines = re.findall(r"(?m)^\| `.*", (self.folder / "out/README.md").read_text())
        return [[cell.strip() for cell in re.split(r"(?<!\\)\|", line)[1:-1]] for line in lines]

    def mermaid(self, *options):
        """Of the chart that was drawn last, with its signs spelt plainly and without its line breaks."""
        out = self.call("--view=before", "--mermaid=-", *options, "a.scxml").out
        return re.sub(r"#(\d+);", lambda code: chr(int(code[1])), out.replace("<br>", " "))

    def test_a_small_chart_is_one_sheet_with_its_actions_whole(self):
        action = " + ".join(f"term{i}" for i in range(40))
        drawn = self.draw(
            chart(state("a", inside=f'<onentry><assign location="x" expr="{action}"/></onentry>'))
        )
        self.assertEqual(list(drawn), ["top.svg"])
        self.assertIn(action, " ".join(words(drawn["top.svg"])))

    def test_every_transition_is_on_a_sheet_that_fits_a_page(self):
        drawn = self.draw(COFFEE.read_bytes())
        self.assertTrue(len(drawn) > 1 and all(map(sheets.fits, drawn.values())))
        lines = {
            e.get("data-line")
            for svg in drawn.values()
            for e in sheets.with_class(svg, "transition")
            if words(e)
        }
        self.assertEqual(len(lines), COFFEE.read_text().count("<transition"))

    def test_a_sheet_has_its_path_its_ways_in_and_out_and_links(self):
        drawn = self.draw(COFFEE.read_bytes(), "--depth=1")
        paying = drawn["paying.svg"]
        self.assertIn("a.scxml \u203a Paying", words(paying))
        self.assertLessEqual(
            {"Extras", "Refunding"}, {words(stub)[0] for stub in sheets.with_class(paying, "stub")}
        )
        self.assertIn("top.svg", [e.get("href") for e in paying.iter()])
        self.assertIn("paying.svg", [e.get("href") for e in drawn["top.svg"].iter()])
        from_inside = {
            e.get("data-source") for e in sheets.with_class(drawn["top.svg"], "transition", "partial")
        }
        self.assertTrue("Authorise" in from_inside and "Paying" not in from_inside)

    def test_a_wide_level_is_cut_into_parts_that_are_no_states(self):
        for family in "hub", "guards":
            with self.subTest(family):
                drawn = self.draw(families.chart(family, 130))
                self.assertTrue(all(map(sheets.fits, drawn.values())))
                parts = [part for svg in drawn.values() for part in sheets.with_class(svg, "part")]
                self.assertTrue(parts and not any(part.get("data-id") for part in parts))

    def test_a_level_gives_up_actions_then_guards_then_shared_arrows_and_stays_whole(self):
        code = "".join(f'<assign location="variable_{n}" expr="_event.data.field_{n}"/>' for n in range(4))
        guard = " and ".join(f"condition_{n} == 1" for n in range(5))
        stages = []
        for size, events in (3, 1), (22, 1), (34, 1), (36, 4):
            shared = [f"stop{n} off{n}" for n in range(events)]
            ends = "".join(state(f"off{n}") for n in range(events))
            (top,) = self.draw(chart(ring(size, *shared, code=code, guard=guard) + ends)).values()
            text = " ".join(words(top))
            stages.append(("variable_0" in text, "condition_0" in text, not sheets.with_class(top, "shared")))
            self.assertTrue(sheets.fits(top))
            self.assertEqual(len(sheets.with_class(top, "transition")), size * (1 + events))
        self.assertEqual(
            stages, [(True, True, True), (False, True, True), (False, False, True), (False, False, False)]
        )
        self.assertIn("stop0 \u2192 off0, from every state here but off0, off1, off2, off3", words(top))
        self.assertFalse(sheets.with_class(top, "targetless"))
        actions = "<br>".join(f"`variable_{n} = _event.data.field_{n}`" for n in range(4))
        self.assertIn(["`s7`", "`e7`", f"`{guard}`", "`s8`", actions], self.rows())
        self.assertIn(["`s7`", "`stop2`", "", "`off2`", ""], self.rows())

    def test_the_table_keeps_users_text_in_its_cell(self):
        arcs = '<transition event="e" cond="a || `b` &lt;i&gt;" target="x|y"/><transition event="e" cond="c\\|d"/>'
        script = "<onentry><script>one(); // @you\ntwo();</script></onentry>"
        self.draw(chart(state("x|y", inside=script + arcs)), "--detail=events")
        self.assertEqual(
            self.rows(),
            [
                ["`x\\|y`", "on entry", "", "", "`one(); // @you`<br>`two();`"],
                ["`x\\|y`", "1. `e`", "`` a \\|\\| `b` <i> ``", "`x\\|y`", ""],
                ["`x\\|y`", "2. `e`", "`c\\\\|d`", "", ""],
            ],
        )
        self.draw(chart(state("x|y", inside=script + arcs)))
        self.assertEqual(self.rows(), [])

    def test_inherited_transitions_are_all_listed_with_their_targets(self):
        target = "a_state_with_a_long_name_" * 3
        arcs = [f"an.event.with.a.long.name.{n} {target}" for n in range(20)]
        inner = state("inner", inside=state("a"))
        drawn = self.draw(chart(state("outer", *arcs, inside=inner) + state(target)), "--depth=1")
        self.assertEqual(
            [" ".join(words(line)) for line in sheets.with_class(drawn["inner.svg"], "inherited")],
            [f"inherited from outer: {arc}".replace(f" {target}", f" \u2192 {target}") for arc in arcs],
        )

    def test_equal_labels_out_of_a_folded_state_are_counted(self):
        drawn = self.draw(chart(state("p", inside=ring(5, "stop off")) + state("off")), "--depth=1")
        self.assertIn("stop \u00d75", words(drawn["top.svg"]))

    def test_a_block_of_actions_shows_where_it_ends(self):
        code = '<if cond="c"><foreach item="i" array="v"><raise event="x"/></foreach></if><raise event="y"/>'
        text = chart(state("a", inside=f"<onentry>{code}</onentry>"))
        line = "entry / if c: for i in v: raise x; end for; end if; raise y"
        self.assertIn(line, " ".join(words(self.draw(text)["top.svg"])))
        self.assertIn(line, self.mermaid())
        self.draw(text, "--detail=events")
        self.assertIn("`raise x`<br>`end for`<br>`end if`<br>`raise y`", self.rows()[0][-1])

    def test_a_transition_without_a_label_is_named_on_an_arrow_that_it_shares(self):
        bare = '<transition target="off"/>'
        inner = state("a", inside=bare) + state("b", "stop off") + state("c", inside=bare)
        rest = state("d", "quit off", inside=bare) + state("e", inside=bare) + state("off")
        top = self.draw(chart(state("p", inside=inner) + rest), "--depth=1")["top.svg"]
        self.assertEqual(
            sorted(w for w in words(top) if "no event" in w), ["(no event)", "(no event) \u00d72"]
        )

    def test_a_shared_line_keeps_the_order_of_trying_and_the_internal_mark(self):
        arcs = ["error paused", "error.fatal off"]
        more = [f"a.shared.event.{n} off" for n in range(5)]
        reset = '<transition event="reset" type="internal" target="s{}"/>'
        states = "".join(
            state(
                f"s{i}",
                *(arcs if i < 2 else arcs[::-1]),
                f"next s{(i + 1) % 36}",
                *more,
                inside=reset.format(i),
            )
            for i in range(36)
        )
        top = self.draw(chart(states + state("paused") + state("off")), "--detail=events")["top.svg"]
        self.assertLessEqual(
            {
                "1. error \u2192 paused, from s0, s1",
                "2. error.fatal \u2192 off, from s0, s1",
                "1. error.fatal \u2192 off, from every state here but s0, s1, paused, off",
                "reset \u2192 the same state (internal), from every state here but paused, off",
            },
            set(words(top)),
        )

    def test_the_table_has_every_attribute_the_spaces_in_strings_and_the_top_level_data(self):
        send = '<onentry><send event="t" delay="5s" id="timer" namelist="m n" type="x"/></onentry>'
        invoke = '<invoke src="b.scxml" id="kid" autoforward="true"/>'
        arc = """<transition event="e" cond="s   == 'a  b'"/>"""
        text = chart(
            '<datamodel><data id="n" expr="5"/></datamodel>' + state("a", inside=send + invoke + arc)
        )
        self.draw(text, "--detail=events")
        self.assertEqual(
            self.rows(),
            [
                ["`(root)`", "declares", "", "", "`data n = 5`"],
                ["`a`", "on entry", "", "", "`send t after 5s (id=timer, namelist=m n, type=x)`"],
                ["`a`", "`e`", "`s == 'a  b'`", "", ""],
            ],
        )
        self.assertIn("invoke b.scxml (autoforward=true, id=kid)", self.mermaid())
        self.assertIn("s == 'a\u00a0 b'", self.mermaid())
        self.draw(text.replace('expr="5"', 'expr="6"'), "--detail=events", "--keep-current")
        self.assertEqual(self.rows()[0][-1], "`data n = 6`")

    def test_an_inherited_transition_says_who_takes_its_event_first(self):
        own = '<transition event="stop"/><transition event="pause" cond="busy"/>'
        mid = state("mid", inside=own + state("inner", "quit off", inside=state("a")))
        either = '<transition event="stop more" target="off"/>'
        outer = state("outer", "stop.now off", "pause off", "quit off", inside=either + mid)
        sheet = self.draw(chart(outer + state("off")), "--depth=1")["inner.svg"]
        lines = [
            "inherited from outer: stop.now \u2192 off (but mid takes it first)",
            "inherited from outer: pause \u2192 off",
            "inherited from outer: quit \u2192 off (but inner takes it first)",
            "inherited from outer: stop more \u2192 off",
        ]
        self.assertEqual([line for line in words(sheet) if "from outer" in line], lines)
        self.assertIn(" ".join(lines) + "\n", self.mermaid("--focus=inner"))

    def test_a_way_into_a_folded_state_names_its_target(self):
        folded = state("p", inside='<history id="h"/>' + state("a") + state("b"))
        text = chart(state("q", inside=state("c", "jump a")) + folded + state("off", "again b", "start p"))
        self.assertLessEqual({"again \u2192 b", "start"}, set(words(self.draw(text, "--depth=1")["top.svg"])))
        self.assertIn(["`c`", "`jump`", "", "`a`", ""], self.rows())
        self.assertIn(["`h`", "is a history", "", "", ""], self.rows())
        self.assertRegex(self.mermaid("--depth=1"), r"(?s)holds 2 states.*again \(to b\)")

    def test_the_rows_of_a_state_stand_together(self):
        code = '<onentry><raise event="x"/></onentry><transition event="e" cond="c"/>'
        self.draw(
            chart(state("p", inside=code + state("a", inside=code)) + state("b", inside=code)),
            "--detail=events",
        )
        self.assertEqual([row[0] for row in self.rows()], ["`p`", "`p`", "`a`", "`a`", "`b`", "`b`"])

    def test_the_guards_of_eventless_transitions_go_before_a_state_is_folded(self):
        guard = " and ".join(f"condition_{n} == 1" for n in range(5))
        arc = '<transition cond="{} and {}" target="{}"/>'

        def level(name):
            arcs = (
                "".join(arc.format(f"{name}{i}_{n}", guard, f"{name}{(i + n) % 10}") for n in (1, 2, 3))
                for i in range(10)
            )
            return state(name, inside="".join(state(f"{name}{i}", inside=own) for i, own in enumerate(arcs)))

        drawn = self.draw(chart("".join(map(level, "abc"))))
        self.assertEqual(list(drawn), ["top.svg"])
        self.assertNotIn("condition", " ".join(words(drawn["top.svg"])))

    def test_a_level_of_fifty_states_stays_whole_even_if_it_does_not_fit(self):
        names = [f"{'a_long_name_' * 7}{i}" for i in range(49)]
        spokes = "".join(state(name, f"{name}.done hub") for name in names)
        drawn = self.draw(chart(state("hub", *(f"{name}.go {name}" for name in names)) + spokes))
        self.assertEqual([sheets.fits(svg) for svg in drawn.values()], [False])

    def test_the_branches_of_a_hub_stay_together(self):
        hub = state("hub", *(f"go{i} a{i}" for i in range(40)))
        rows = (
            state(f"{now}{i}", f"{now}{i}.done {then.format(i)}")
            for now, then in (("a", "b{}"), ("b", "c{}"), ("c", "hub"))
            for i in range(40)
        )
        drawn = self.draw(chart(hub + "".join(rows)))
        self.assertGreater(len(drawn), 2)
        for svg in drawn.values():
            shown = {e.get("data-id") for e in sheets.with_class(svg, "state")} - {"hub"}
            self.assertEqual(shown, {letter + i[1:] for i in shown for letter in "abc"})

    def test_another_detail_or_the_end_of_a_long_script_is_not_current(self):
        text = chart(state("a", inside=f"<onentry><script>{'x(); ' * 900} first()</script></onentry>"))
        self.draw(text)
        self.draw(text.replace("first", "second"), "--keep-current")
        self.assertIn("second()", self.rows()[0][-1])
        self.assertIn(
            "entry / \u2026",
            words(self.draw(text.replace("first", "second"), "--keep-current", "--detail=events")["top.svg"]),
        )

    def test_only_our_own_files_are_replaced_or_removed(self):
        self.draw(COFFEE.read_bytes())
        self.write("out/notes.txt", "mine")
        self.write("out/copy.svg", (self.folder / "out/service.svg").read_bytes())
        self.call("--sheets=out", self.write("a.scxml", chart()))
        self.assertEqual(
            self.files(), ["a.scxml", "out/README.md", "out/copy.svg", "out/notes.txt", "out/top.svg"]
        )
        self.write("docs/README.md", "mine")
        self.assertIn("not written by --sheets", self.call("--sheets=docs", "a.scxml", status=2).err)
        self.assertEqual([path.read_text() for path in (self.folder / "docs").iterdir()], ["mine"])

    def test_current_sheets_are_kept_unless_one_is_missing(self):
        self.draw(COFFEE.read_bytes())
        top = self.folder / "out/top.svg"
        top.write_text(top.read_text().replace("</svg>", "<!-- another Graphviz --></svg>"))
        self.draw(COFFEE.read_bytes(), "--keep-current")
        self.assertIn("another Graphviz", top.read_text())
        (self.folder / "out/service.svg").unlink()
        self.draw(COFFEE.read_bytes(), "--keep-current")
        self.assertNotIn("another Graphviz", top.read_text())

    def test_ids_do_not_decide_where_a_sheet_goes(self):
        text = (
            COFFEE.read_text()
            .replace("Brewing", "../Top")
            .replace("Service", "top")
            .replace("Rinsing", "]&lt;b&gt;")
        )
        self.draw(text)
        self.assertTrue(
            all(re.fullmatch(r"a.scxml|out/[\w-]+.svg|out/README.md", name) for name in self.files())
        )
        self.assertNotIn("<b>", re.sub("`.*`", "", (self.folder / "out/README.md").read_text()))
