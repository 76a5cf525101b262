"""--table."""
import csv
import io
import itertools
import random
import re
from xml.sax.saxutils import quoteattr

from support.case import Case, chart, state
from support.exhaust import EVENTS, Exhaustion, lines_of, random_chart
from support.program import FAULTS, SAMPLES, seeds


def arc(inside="", **attributes):
    return (
        "<transition"
        + "".join(f" {k}={quoteattr(v)}" for k, v in attributes.items())
        + f">{inside}</transition>"
    )


class Tabling(Case):
    def rows(self, text, *options):
        self.write("a.scxml", text)
        return list(csv.DictReader(io.StringIO(self.call("--table=csv", *options, "a.scxml").out)))

    def cells(self, text, names, *options):
        return [tuple(row[name] for name in names.split()) for row in self.rows(text, *options)]

    def ignored(self, text):
        return [cells[1:] for cells in self.cells(text, "result state event note") if cells[0] == "ignored"]


class Reactions(Tabling):
    def test_own_transitions_come_before_inherited_ones(self):
        own = arc(event="door.open", cond="g", target="z") + arc("<raise event='r'/>", event="key door.shut")
        outer = arc(event="door.*", target="z") + arc(event="key", target="z") + arc(event="*", target="p")
        text = chart(
            state("p", inside=outer + state("a", inside=own + arc(cond="h", target="z"))) + state("z")
        )
        self.assertEqual(
            self.cells(text, "event order result guard actions target from note", "--focus=a"),
            [
                ("", "1", "tried", "h", "", "z", "", ""),
                ("door.open", "1", "tried", "g", "", "z", "", ""),
                ("door.open", "2", "tried", "", "", "z", "p", "as door"),
                ("key", "1", "tried", "", "raise r", "", "", ""),
                ("key", "2", "hidden", "", "", "z", "p", "hidden by line 3"),
                ("door.shut", "1", "tried", "", "raise r", "", "", ""),
                ("door", "1", "tried", "", "", "z", "p", ""),
                ("*", "1", "tried", "", "", "p", "p", ""),
            ],
        )

    def test_the_end_of_a_condition_shows(self):
        actions = "<if cond='x'><raise event='a'/><else/><raise event='b'/></if><raise event='c'/>"
        self.assertEqual(
            self.cells(chart(state("a", inside=arc(actions, event="e"))), "actions"),
            [("if x:\nraise a\nelse:\nraise b\nend if\nraise c",)],
        )

    def test_histories_and_states_that_take_no_event(self):
        history = f'<history id="h" type="deep">{arc(target="b")}</history>'
        text = chart(
            state("a", "back h")
            + state("p", "stop end", inside=state("b", inside=arc(target="a")) + history)
            + state("c")
            + state("end", tag="final")
        )
        self.assertEqual(
            [cells for cells in self.cells(text, "state note") if cells[1]],
            [
                ("a", "deep history of p, at first b"),
                ("b", "It never waits, so no event gets its turn."),
                ("c", "It has no transitions."),
                ("end", "The chart ends here."),
            ],
        )

    def test_regions_that_compete(self):
        left = state("left", inside=state("a", "esc out", "tick a", inside=arc(event="beep")))
        right = state("right", inside=state("b", "esc b", "tick b"))
        text = chart(state("p", "beep out", tag="parallel", inside=left + right) + state("out"))
        self.assertEqual(
            self.cells(text, "event note", "--focus=left"),
            [
                ("esc", "competes with right"),
                ("tick", ""),
                ("beep", ""),
                ("beep", "hidden by line 4, but another region may take it"),
            ],
        )

    def test_dialects(self):
        self.assertEqual(
            self.cells((FAULTS / "names/ros.scxml").read_text(), "event target", "--focus=asked"),
            [("\u00abros_action_handle_goal_response\u00bb lift", "moving or rest")],
        )
        commons = chart(state("a", inside=arc(event="e", next="a") + arc(event="e.f", next="a")))
        self.assertEqual(self.cells(commons, "event result"), [("e", "tried"), ("e.f", "tried")])

    def test_what_is_not_understood_is_said_and_hides_nothing(self):
        odd = (
            arc(event="e", condition="x", target="a")
            + arc(event="e.", target="a")
            + "<on event='e' target='a'/>"
        )
        self.assertEqual(
            self.cells(chart(state("a", inside=odd)), "result note"),
            [
                ("tried", "it has an unknown attribute, which may be a guard"),
                ("tried", "engines differ on what it matches"),
                ("tried", "the element is unknown"),
            ],
        )
        inline = chart(state("a", inside=f"<invoke><content>{chart()}</content></invoke>"))
        self.assertIn("leaves out this inline chart", self.call("--table", "-", stdin=inline).err)

    def test_included_files(self):
        self.write(
            "part.xml",
            '<state xmlns="http://www.w3.org/2005/07/scxml" id="a">\n' + arc(event="e") + "</state>",
        )
        include = '<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="part.xml"/>'
        text = chart(state("p", "e p", inside=include))
        self.assertEqual(
            self.cells(text, "state file line note"),
            [("a", "part.xml", "2", ""), ("a", "a.scxml", "2", "hidden by line 2 of part.xml")],
        )
        self.assertIn("not read", self.rows(text, "--no-includes")[0]["note"])

    def test_several_charts_have_one_header(self):
        self.write("a.scxml", chart())
        self.write("b.scxml", chart())
        self.write("0.scxml", "<broken")
        rows = csv.DictReader(io.StringIO(self.call("--table=csv", ".", status=2).out))
        self.assertEqual([row["chart"][-7:] for row in rows], ["a.scxml"] * 4 + ["b.scxml"] * 4)

    def test_an_unknown_focus(self):
        done = self.call("--table", "--focus=Idel", SAMPLES / "call.scxml", status=2)
        self.assertEqual(done.out, "")
        self.assertIn("did you mean 'Idle'?", done.err)


class Ignored(Tabling):
    def test_an_event_that_most_states_take(self):
        taking = "".join(state(name, "error a", "rare a" if name == "a" else "error.io a") for name in "abc")
        others = state("deaf") + state("passing", inside=arc(target="a")) + state("end", tag="final")
        self.assertEqual(self.ignored(chart(taking + others)), [("deaf", "error", "3 of 4 states take it")])
        self.assertEqual(self.ignored(chart(taking + others + state("x") + state("y"))), [])

    def test_an_event_of_one_region_is_not_missed_in_another(self):
        busy = state("busy", inside="".join(state(name, "tick a") for name in "abcde") + state("deaf"))
        text = chart(state("p", tag="parallel", inside=busy + state("calm", inside=state("x") + state("y"))))
        self.assertEqual(self.ignored(text), [("deaf", "tick", "5 of 6 states in busy take it")])

    def test_a_whole_parallel_can_ignore_an_event(self):
        outer = "".join(state(name, "stop a") for name in "abc")
        text = chart(outer + state("p", tag="parallel", inside=state("x") + state("y")))
        self.assertEqual([cells[0] for cells in self.ignored(text)], ["x", "y"])


class Descriptors(str):
    """The interpreter compares an arc's event with `==`. This makes that the standard's matching."""

    __hash__ = str.__hash__

    def __eq__(self, event):
        stems = [word.removesuffix(".*") for word in self.split()]
        return bool(event) and any(stem == "*" or f"{event}.".startswith(f"{stem}.") for stem in stems)


class Agreement(Tabling):
    def rows_for(self, rows, node, event):
        """As the manual says: those of the longest listed event that matches."""
        own = [row for row in rows if row["state"] == node.id and row["result"] != "remark"]
        names = [row["event"] for row in own if row["event"] == event or Descriptors(row["event"]) == event]
        longest = max(names, key=lambda name: len(name.strip("*")), default=None)
        return [row for row in own if row["event"] == longest and row["result"] == "tried"]

    def choices(self, rows, active):
        for row in rows:
            asked = re.fullmatch(r"(!?)In\('(.*)'\)", row["guard"])
            if not asked or (asked[2] in {node.id for node in active}) != bool(asked[1]):
                yield row
                if asked or not row["guard"]:
                    return
        yield None

    def check(self, run, rows, arcs, situation, event):
        active = situation[0]
        atomics = [node for node in run.nodes if node in active and not node.children]
        options = [list(self.choices(self.rows_for(rows, node, event), active)) for node in atomics]
        picks = [list(filter(None, pick)) for pick in itertools.product(*options)]
        selections = [tuple(dict.fromkeys(arcs[row["line"]] for row in pick)) for pick in picks]
        self.assertEqual(set(selections), run.selections(active, event), event)
        for pick, selection in zip(picks, selections):
            run.taken = set()
            run.step(situation, selection, ())
            losers = [row for row in pick if arcs[row["line"]] not in run.taken]
            # What is lost without a note is inherited, and hidden by the winner in the winner's own state.
            for row in losers:
                if "competes" not in row["note"]:
                    source = arcs[row["line"]].source
                    self.assertTrue(any(source in won.source.ancestors() for won in run.taken), row)

    def test_the_interpreter_selects_what_the_table_says(self):
        for seed in seeds(60):
            dice = random.Random(seed)
            root = random_chart(dice)
            all_arcs = [one for node in root.walk() if node.tag != "history" for one in node.arcs]
            for one in all_arcs:
                if one.event in EVENTS and dice.random() < 0.5:
                    one.event = Descriptors(dice.choice(["*", "a.*", "a.x", "a.x.y", "b c", "ab", "c a.x"]))
                elif one.event:
                    one.event = Descriptors(one.event)
            lines = [chart("")[: -len("</scxml>\n")]]
            for child in root.children:
                lines_of(child, lines)
            rows = self.rows("\n".join(lines) + "</scxml>")
            arcs = {str(one.line): one for one in all_arcs}
            run = Exhaustion(root, 40)
            with self.subTest(seed=seed):
                for row in (row for row in rows if row["line"]):
                    one = arcs[row["line"]]
                    self.assertEqual(
                        (row["from"] or row["state"], row["target"]), (one.source.id, one.target.id)
                    )
                for situation in (s for s in run.edges if not run.has_ended(s)):
                    for event in ["", *EVENTS, "a.x", "a.x.y.z", "a.z", "ab", "other", "done.state.s0"]:
                        self.check(run, rows, arcs, situation, event)


class Forms(Tabling):
    def test_a_comment_in_a_script_ends_with_its_line(self):
        code = '<script>a = 1 // one\n\n  + b; // two</script><raise event="x"/>'
        self.write("a.scxml", chart(state("a", inside=f'<transition event="e">{code}</transition>')))
        (row,) = csv.DictReader(io.StringIO(self.call("--table=csv", "a.scxml").out))
        self.assertEqual(row["actions"], "a = 1 // one\n + b; // two\nraise x")
        self.assertIn("a = 1 // one \u21b5 + b; // two \u21b5 raise x", self.call("--table", "a.scxml").out)

    TEXT = chart(
        state(
            "p",
            "off z",
            inside=state(
                "a",
                inside=arc(event="go", cond="x || y", target="z")
                + arc("<raise event='no'/>", event="go")
                + arc(event="off", target="a"),
            ),
        )
        + state("z")
    )

    def test_text(self):
        self.assertEqual(
            self.call("--table", "--focus=p", "-", stdin=self.TEXT).out,
            "<stdin>\n\na, in p\n"
            "  go   1. [x || y] -> z\n"
            "       2. stays / raise no\n"
            "  off  1. -> a\n"
            "       never: -> z  (from p; hidden by line 3)\n"
            "\nBy event:\n  off  taken by p, a\n  go   taken by a\n",
        )

    def test_markdown(self):
        self.assertIn(
            "### `a`, in `p`\n\n"
            "| Event | Order | Guard | Actions | Target | From | Note |\n|---|---|---|---|---|---|---|\n"
            "| `go` | 1 | `x \\|\\| y` |  | `z` |  |  |\n"
            "| `go` | 2 |  | `raise no` | stays |  |  |\n",
            self.call("--table=markdown", "-", stdin=self.TEXT).out,
        )

    def test_only_a_spreadsheet_gets_all_of_a_long_script(self):
        script = "".join(f"step{i}();\n" for i in range(30))
        text = chart(state("a", inside=arc(f"<script>{script}</script>", event="e")))
        self.assertIn("... and 23 more lines; see line 2", self.call("--table", "-", stdin=text).out)
        self.assertEqual(self.cells(text, "actions"), [("\n".join(script.split()),)])

    def hostile(self, word):
        inside = arc(f"<assign location={quoteattr(word)} expr='1'/>", event=word, cond=word, target=word)
        return chart(f"<state id={quoteattr(word)}>{inside}{state('a')}</state>")

    def test_no_cell_is_a_formula(self):
        for word in "=1+1", "+A1", "-A1", "@SUM(A1)", "'x", '=HYPERLINK("a","b");=1', "\uff1d1":
            self.assertEqual(
                self.cells(self.hostile(word), "event guard target from actions"),
                [(f"'{word}",) * 4 + (f"'{word} = 1",)],
            )
        guarded = chart(state("a", inside=arc(event="e", cond="\t\n =1\n+'a  b'")))
        self.assertEqual(self.cells(guarded, "guard"), [("'=1 +'a  b'",)])

    def test_all_of_the_users_text_is_in_code_spans(self):
        for word in "@zed", "<img/src=zed>", "`zed", "zed``|`", "zed\\|", "[zed](x)", "$zed$":
            out = self.call("--table=markdown", "-", stdin=self.hostile(word)).out
            pieces = [piece for line in out.splitlines() for piece in re.split(r"(?<!\\)\|", line)]
            self.assertIn("zed", out)
            self.assertEqual([p for p in pieces if "zed" in re.sub(r"(`+) ?.*? ?(?<!`)\1(?!`)", "", p)], [])

    def test_nothing_steers_the_terminal(self):
        for form in "text", "markdown", "csv":
            out = self.call(f"--table={form}", "-", stdin=self.hostile("a\u009b2J\u202eb")).out
            self.assertIn("a\\x9b2J\\u202eb", out)
            self.assertTrue(out.isascii())
