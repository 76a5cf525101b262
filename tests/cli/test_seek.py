"""--reach and --cover."""
import itertools
import random
import re

from support import exhaust
from support.case import Case, chart, state
from support.program import seeds

CODE = ' datamodel="ecmascript"'


def arc(event, target="", cond="", inside=""):
    cond = cond.replace("&", "&amp;").replace("<", "&lt;")
    attributes = {"event": event, "cond": cond, "target": target}
    return (
        "<transition" + "".join(f' {k}="{v}"' for k, v in attributes.items() if v) + f">{inside}</transition>"
    )


def on_entry(actions):
    return f"<onentry>{actions}</onentry>"


def ring(name, size, more=""):
    """A region that its own event turns. `more` stands in its last state."""
    steps = [
        state(f"{name}_{i}", f"{name} {name}_{(i + 1) % size}", inside=more * (i == size - 1))
        for i in range(size)
    ]
    return state(name, inside="".join(steps))


def cues(scenario, kinds=("send", "wait", "assume")):
    return [line for line in scenario.splitlines() if line.startswith(kinds)]


class Seeking(Case):
    def seek(self, text, *options, status=0):
        """Whatever is printed has to pass --test."""
        self.write("c.scxml", text)
        done = self.call(*options, "c.scxml", status=status)
        self.assertEqual(bool(done.out), done.returncode == 0)
        if done.out:
            self.write("c.scenario", done.out)
            self.call("--test", *[option for option in options if option == "--no-code"], "c.scxml")
        return done

    def way(self, text, ids, *options):
        return self.seek(text, "--reach", ids, *options).out

    def refusal(self, text, ids):
        return self.seek(text, "--reach", ids, status=1).err


class Reach(Seeking):
    def test_the_shortest_way(self):
        text = chart(state("a", "x b", "y c") + state("b", "x c") + state("c", "z d") + state("d"))
        way = self.way(text, "d")
        self.assertEqual(cues(way), ["send y", "send z"])
        self.assertTrue(way.startswith("scenario A way to d\n") and way.endswith("in d\n"), way)
        self.assertEqual(cues(self.way(text, "a")), [])

    def test_a_compound_and_a_final_state(self):
        text = chart(
            state("a", "x b") + state("b", "x end", inside=state("inner")) + state("end", tag="final")
        )
        self.assertTrue(self.way(text, "b").endswith("in inner\nin b\n"))
        self.assertEqual(cues(self.way(text, "end")), ["send x"] * 2)

    def test_unknown_ids(self):
        text = chart(state("idle"))
        self.assertIn(
            "no state has the id 'idel'; did you mean 'idle'?", self.seek(text, "--reach=idel", status=2).err
        )
        self.assertIn("no state has the id ''", self.seek(text, "--reach=idle,", status=2).err)

    def test_it_waits_rather_than_sends_a_timers_event(self):
        text = chart(state("a", "late b", inside=on_entry('<send event="late" delay="30s"/>')) + state("b"))
        self.assertEqual(cues(self.way(text, "b")), ["wait 30s"])

    def test_a_timer_is_known_under_any_descriptor(self):
        for name, descriptor in [
            ('event="timer.a"', "timer.*"),
            ('event="timer.a.b"', "timer.a"),
            ('event="t()"', "t()"),
            ("eventexpr=\"'timer.' + 1\"", "timer"),
            ('eventexpr="String(12)"', "12"),
        ]:
            timer = f'<send {name} delay="5s"/>'
            for more, expected in ("", ["wait 5s"]), (
                '<send event="quick" delay="1s"/>',
                [f"send {descriptor.rstrip('.*')}"],
            ):
                a = state("a", "quick c", inside=on_entry(timer + more) + arc(descriptor, "b"))
                way = self.way(chart(a + state("b") + state("c"), CODE), "b")
                self.assertEqual(cues(way), expected)
                self.assertEqual("The host sends" in way, bool(more), way)

    def test_the_answer_to_a_delayed_request_is_the_hosts(self):
        a = state("a", "ping b", inside=on_entry('<send event="ping" type="http" delay="1s"/>'))
        self.assertNotIn("The host sends", self.way(chart(a + state("b")), "b"))

    def test_done_is_the_engines_only_where_it_makes_such_events(self):
        invoke = f'<invoke><content>{chart(state("busy"))}</content></invoke>'
        for inside in "", invoke, state("busy") + state("end", tag="final"):
            way = self.way(chart(state("a", "done b", inside=inside) + state("b")), "b")
            self.assertEqual("The host sends 'done'" in way, bool(inside), way)

    def test_ticks_are_one_wait(self):
        tick = '<send event="tick" delay="1s"/>'
        counting = arc("tick", "b", "n == 4") + arc(
            "tick", inside='<assign location="n" expr="n + 1"/>' + tick
        )
        body = '<datamodel><data id="n" expr="0"/></datamodel>' + state("a", inside=on_entry(tick) + counting)
        self.assertEqual(cues(self.way(chart(body + state("b"), CODE), "b")), ["wait 5s"])

    def test_a_longer_way_is_better_than_a_forged_event(self):
        inner = state("one", "x two") + state("two", "x end") + state("end", tag="final")
        way = self.way(chart(state("a", "done.state.a b", inside=inner) + state("b")), "b")
        self.assertEqual(cues(way), ["send x"] * 2)
        self.assertNotIn("The host sends", way)
        self.assertNotIn("shorter", way)

    def test_a_shorter_way_by_a_raised_event_is_pointed_out(self):
        c = state("c", "reset z", inside=on_entry('<raise event="reset"/>'))
        rest = state("b", "q c") + c + state("z")
        way = self.way(chart(state("a", "reset z", "p b") + rest), "z")
        self.assertEqual(cues(way), ["send p", "send q"])
        self.assertIn("There is a shorter one if the host may send 'reset'", way)
        self.assertNotIn("shorter", self.way(chart(state("a", "reset b", "p b") + rest), "z"))

    def test_a_forged_event_is_better_than_an_overridden_guard(self):
        b = state("b", "reset z", inside=on_entry('<raise event="reset"/>'))
        text = chart(state("a", "reset z", inside=arc("p", "b", "1 > 2")) + b + state("z"), CODE)
        self.assertEqual(cues(self.way(text, "z")), ["send reset"])

    def test_waits_in_a_row_are_one_step(self):
        def timed(name, target, *arcs):
            timer = on_entry(f'<send event="{name}_over" delay="1s"/>')
            return state(name, f"{name}_over {target}", *arcs, inside=timer)

        for last, expected in ("z", ["wait 3s"]), ("y", ["wait 3s", "send q"]):
            body = timed("a", "b", "p x") + timed("b", "c") + timed("c", last)
            body += state("x", f"q {'z' if last == 'z' else 'y'}") + state("y", "q z") + state("z")
            self.assertEqual(cues(self.way(chart(body), "z")), expected)
        self.assertEqual(cues(self.seek(chart(body), "--cover").out, "wait"), ["wait 1s"] * 3)

    def test_a_clock_does_not_hold_up_the_search(self):
        tick = '<send event="tick" delay="1s"/>'
        count = arc("tick", inside='<assign location="n" expr="n + 1"/>' + tick)
        body = state("on", inside=on_entry(tick) + count + state("a", "x b") + state("b", "x c") + state("c"))
        way = self.way(chart('<datamodel><data id="n" expr="0"/></datamodel>' + body, CODE), "c")
        self.assertEqual(cues(way), ["send x"] * 2)
        self.assertNotIn("shorter", way)

    def test_other_data_may_give_a_shorter_way(self):
        a = state("a", "p b", inside=arc("go", "c", "_event.data.a + _event.data.b == 77"))
        way = self.way(chart(a + state("b", "p c") + state("c"), CODE), "c")
        self.assertIn("There may be a shorter one: the data of events is only guessed", way)

    def test_a_forged_event_is_marked(self):
        way = self.way(chart(state("a", "error.communication b") + state("b")), "b")
        self.assertIn("# The host sends 'error.communication' here", way)

    def test_the_host_answers_for_its_own_service_but_not_for_a_chart(self):
        child = chart(
            state("busy", inside=on_entry('<send event="t" delay="2s"/>') + arc("t", "end"))
            + '<final id="end"/>'
        )
        for invoke, expected in [
            ('<invoke id="job" type="http"/>', "send done.invoke.job"),
            (f'<invoke id="job"><content>{child}</content></invoke>', "wait 2s"),
        ]:
            way = self.way(chart(state("a", "done.invoke.job b", inside=invoke) + state("b")), "b")
            self.assertEqual(cues(way), [expected])
            self.assertNotIn("The host sends", way)

    def counter(self, limit):
        count = on_entry('<assign location="n" expr="n + 1"/>')
        body = state("a", "try b") + state(
            "b", inside=count + arc("no", "c", f"n >= {limit}") + arc("no", "a")
        )
        return chart('<datamodel><data id="n" expr="0"/></datamodel>' + body + state("c"), CODE)

    def test_it_really_counts(self):
        way = self.way(self.counter(3), "c")
        self.assertEqual(cues(way), ["send try", "send no"] * 3)
        self.assertNotIn("assumed", way)

    def test_a_guard_is_overridden_only_as_a_last_resort(self):
        way = self.way(self.counter(10**9), "c")
        self.assertEqual(cues(way), ["send try", "assume true n >= 1000000000", "send no"])
        self.assertIn("rests on assumed guards. None was found that the chart's own code allows", way)

    def test_without_code_guards_are_assumed(self):
        way = self.way(self.counter(3), "c", "--no-code")
        self.assertEqual(cues(way), ["send try", "assume true n >= 3", "send no"])
        self.assertIn("rests on assumed guards, which were not run", way)

    def test_an_assumption_is_flipped_but_not_repeated(self):
        body = state("a", inside=arc("x", "b", "g")) + state("b", inside=arc("x", "c", "g"))
        body += state("c", inside=arc("x", "a", "g") + arc("x", "d")) + state("d", inside=arc("y", "a", "h"))
        self.assertEqual(
            cues(self.way(chart(body), "d")),
            ["assume true g", "send x", "send x", "assume false g", "send x"],
        )

    def test_a_guard_without_an_event_is_woken(self):
        body = state("z", inside=arc("x", "trap", "g") + arc("x", "b")) + state("trap")
        way = self.way(chart(body + state("b", inside=arc("", "c", "g")) + state("c")), "c")
        self.assertEqual(cues(way), ["assume false g", "send x", "assume true g", "send anything"])
        self.assertNotIn("warning", self.call("--test", "c.scxml").err)

    def test_a_guard_that_acts_before_it_needs_the_host(self):
        body = '<datamodel><data id="n" expr="0"/></datamodel>'
        body += state(
            "a", inside=arc("x", "trap", "++n > host.limit") + arc("x", "c", "n == 1") + arc("x", "a")
        )
        way = self.way(chart(body + state("trap") + state("c"), CODE), "c")
        self.assertTrue(way.endswith("in c\n"), way)

    def test_event_data_is_guessed(self):
        for cond, data in [
            ("_event.data.key == 5", '{"key": 5}'),
            ("_event.data === 'on'", '"on"'),
            ("_event.data.user.age > 17 && !_event.data['is new']", '{"user": {"age": 18}, "is new": false}'),
            ("_event.data.t < -1.5", '{"t": -2.5}'),
        ]:
            way = self.way(chart(state("a", inside=arc("x", "b", cond)) + state("b"), CODE), "b")
            self.assertEqual(cues(way), [f"send x {data}"])

    def test_an_endless_loop_is_no_way(self):
        loop = state("loop", inside=on_entry('<raise event="again"/>') + arc("again", "loop"))
        done = self.seek(
            chart(state("a", "x loop", "y b") + loop + state("b", "x loop", "y c") + state("c")), "--reach=c"
        )
        self.assertEqual(cues(done.out), ["send y"] * 2)
        self.assertEqual(done.err.count("the search has left out"), 1)

    def test_endless_code_does_not_use_up_the_search(self):
        a = state("a", "y b", inside=arc("x", inside="<script>(function f() { f(); })()</script>"))
        done = self.seek(chart(a + state("b", "y c") + state("c"), CODE), "--cover")
        self.assertIn("take 2 of 3", done.err.replace("takes", "take"))

    def test_it_waits_past_timers_that_do_not_matter(self):
        timers = '<send event="blink" delay="1s"/><send event="late" delay="5s"/>'
        text = chart(state("a", "blink b", inside=on_entry(timers)) + state("b", "late c") + state("c"))
        self.assertEqual(cues(self.way(text, "c")), ["wait 5s"])

    def test_code_that_needs_its_host_is_pointed_out(self):
        a = state("a", "error dead", "x b", inside=on_entry("<script>host.start()</script>"))
        text = chart(a + state("b") + state("dead"), CODE)
        self.assertIn("try --no-code", self.refusal(text, "b"))
        self.assertEqual(cues(self.way(text, "b", "--no-code")), ["send x"])

    def test_code_that_fails_on_the_way_is_marked(self):
        failing = arc("x", "b", inside="<script>host.beep()</script>")
        text = chart(state("a", "y c", inside=failing) + state("b") + state("c"), CODE)
        self.assertIn("# This way meets 1 error that no state takes, at line 2.", self.way(text, "b"))
        self.assertNotIn("This way", self.way(text, "c"))
        heard = chart(state("a", inside=failing) + state("b", inside=arc("error")), CODE)
        self.assertNotIn("This way", self.way(heard, "b"))
        self.assertIn("meets 1 error that no state takes", self.seek(text, "--cover").err)

    def test_a_skipped_action_is_marked_if_it_has_events(self):
        loop = '<foreach array="xs" item="x">{}</foreach>'
        for action, is_marked in [
            (loop.format('<raise event="r"/>'), True),
            ('<send eventexpr="name"/>', True),
            (loop.format('<log expr="x"/>'), False),
        ]:
            way = self.way(chart(state("a", inside=arc("x", "b", inside=action)) + state("b")), "b")
            self.assertEqual("# This way skips an action at line 2" in way, is_marked, way)

    def test_a_chart_that_never_starts(self):
        text = chart(state("a", "x b", inside=on_entry("<script>for (;;);</script>")) + state("b"), CODE)
        self.assertIn("does not come to an end", self.seek(text, "--reach=b", status=2).err)

    def test_a_large_parallel(self):
        text = chart(state("p", inside="".join(ring(f"r{i}", 6) for i in range(12)), tag="parallel"))
        way = self.way(text, "r0_5,r4_5,r7_5,r11_5")
        self.assertEqual(len(cues(way)), 20)
        self.assertIn("There may be a shorter one", way)


class Never(Seeking):
    def test_by_structure(self):
        history = state("h", inside=arc("", "c"), tag="history")
        text = chart(
            state("a", "x b") + state("b", inside=state("c", "x d") + state("d") + history) + state("lost")
        )
        self.assertIn("'c' and 'd' are never active together, since 'b' is in one", self.refusal(text, "c,d"))
        self.assertIn("since the chart is in one", self.refusal(text, "a,d"))
        self.assertIn("'lost' can never be entered [never]", self.refusal(text, "lost"))
        self.assertIn("it is a <history>", self.refusal(text, "h"))

    def test_a_state_that_is_only_passed(self):
        text = chart(state("a", "x b") + state("b", inside=arc("", "a")))
        self.assertIn("never comes to rest in 'b'", self.refusal(text, "b"))

    def lights(self, others=""):
        def light(own, other):
            red = state(f"{own}_red", inside=arc(own, f"{own}_green", f"In('{other}_red')"))
            return state(own, inside=red + state(f"{own}_green", f"stop {own}_red"))

        return chart(state("p", inside=light("n", "e") + light("e", "n") + others, tag="parallel"))

    def test_an_interlock_among_many_regions(self):
        for others in "", "".join(ring(f"r{i}", 6) for i in range(12)):
            self.assertIn(
                "'n_green' and 'e_green' together", self.refusal(self.lights(others), "n_green,e_green")
            )

    def leaves_at_once(self, before):
        return chart(state("a", "x b") + state("b", "on a", inside=on_entry(before + '<raise event="on"/>')))

    def test_a_raised_event_comes_first(self):
        self.assertIn("[never]", self.refusal(self.leaves_at_once(""), "b"))

    def test_no_never_where_an_action_may_fail(self):
        self.assertIn(
            "[not-found]", self.refusal(self.leaves_at_once('<assign location="n" expr="f()"/>'), "b")
        )

    def test_no_never_where_a_guard_may_change_within_a_step(self):
        b = state("b", inside=on_entry("<script>change()</script>") + arc("", "a", "g") + arc("", "c"))
        text = chart(state("a", inside=arc("x", "b", "g")) + b + state("c"))
        self.assertIn("no way to 'c' was found, though there may be one", self.refusal(text, "c"))


class Cover(Seeking):
    def test_one_scenario_is_enough(self):
        done = self.seek(chart(), "--cover")
        self.assertEqual(cues(done.out, "scenario"), ["scenario 4 transitions of a, b and c"])
        self.assertIn("1 scenario takes 4 of 4 transitions", done.err)

    def test_a_chart_without_transitions(self):
        self.assertEqual(self.seek(chart(state("a")), "--cover").out, "scenario The start\nin a\n")

    def test_the_rest_is_listed(self):
        b = state("b", inside=arc("", "a", "g") + arc("", "a"))
        done = self.seek(
            chart(state("a", "y a", "y b", inside=arc("x", "b", "g")) + b + state("lost", "x a")), "--cover"
        )
        rest = done.out.split("# No scenario takes these transitions:\n")[1].splitlines()
        self.assertEqual(len(rest), 3)
        self.assertRegex(rest[0], r"^# line 2, a: y -> b \(dead: ")
        self.assertRegex(rest[1], r"^# line 3, b: \(no event\) -> a \(not found: ")
        self.assertRegex(rest[2], r"^# line 4, lost: x -> a \(dead: 'lost' can never be entered")
        self.assertIn("3 of 6 transitions; the lint calls 2 dead; no way was found to 1", done.err)

    def test_only_the_scenario_that_needs_a_liberty_takes_it(self):
        done = self.seek(chart(state("a", "error.send b", "x b", "y a") + state("b", "x a")), "--cover")
        honest, forged = done.out.split("\n\n")
        self.assertNotIn("error.send", honest)
        self.assertIn("The host sends 'error.send'", forged)

    def test_regions_are_not_multiplied(self):
        rings = "".join(ring(f"r{i}", 8, arc(f"meet{i}", cond=f"In('r{(i + 7) % 20}_5')")) for i in range(20))
        done = self.seek(chart(state("p", inside=rings, tag="parallel")), "--cover")
        self.assertIn("180 of 180", done.err)
        self.assertLess(len(cues(done.out)), 3 * 180)

    def test_guards_of_many_regions_are_not_multiplied(self):
        def switch(name):
            off = state(f"{name}_off", inside=arc("", f"{name}_on", f"{name}.is_on"))
            return state(
                name, inside=off + state(f"{name}_on", inside=arc("", f"{name}_off", f"{name}.is_off"))
            )

        text = chart(state("p", inside="".join(switch(f"s{i}") for i in range(15)), tag="parallel"))
        self.assertIn("30 of 30", self.seek(text, "--cover").err)

    def test_a_guard_leads_round_an_endless_loop(self):
        a = state("a", inside=arc("x", "b", "g") + arc("x", "loop") + arc("y", "end"))
        loop = state("loop", inside=on_entry('<raise event="again"/>') + arc("again", "loop"))
        b = state("b", "x end", "y end")
        done = self.seek(chart(a + loop + b + state("end")), "--cover")
        self.assertIn("3 scenarios take 4 of 6", done.err)
        self.assertEqual(done.out.count("(not found: the chart did not come to rest after it)"), 2)

    def test_reach_does_not_take_what_is_dead(self):
        text = chart(state("a", "done.state.q b", "x q") + state("b") + state("q", inside=state("inner")))
        self.assertIn("a: done.state.q -> b (dead: ", self.seek(text, "--cover").out)
        self.assertIn("[never]", self.refusal(text, "b"))

    def test_an_event_that_no_scenario_can_spell(self):
        self.assertIn("0 of 1", self.seek(chart(state("a", "x\u202ey b") + state("b")), "--cover").err)

    def test_a_long_chain_is_one_scenario(self):
        text = chart("".join(state(f"s{i}", f"x s{i + 1}") for i in range(900)) + state("s900"))
        self.assertIn("1 scenario takes 900 of 900", self.seek(text, "--cover").err)

    def test_users_text_stays_in_its_line(self):
        done = self.seek(
            chart(state("a", inside=arc("x", "b", "one&#10;in nowhere\u202e")) + state("b")).replace(
                "&amp;", "&"
            ),
            "--cover",
        )
        self.assertNotIn("\u202e", done.out)
        self.assertNotIn("\nin nowhere", done.out)


class Scripted(exhaust.Exhaustion):
    """The chart as a scenario can drive it: each guard has one value from one event of the host to the next."""

    def __init__(self, root, forges, dead=()):
        super().__init__(root, limit=0)
        self.dead = dead
        self.of_host = sorted(self.awaited - {""} if forges else exhaust.EVENTS) + ["nothing takes this"]
        self.taken, self.distances = set(), {}
        layer = self.rests(self.start, None)
        for distance in itertools.count():
            layer -= self.distances.keys()
            if not layer:
                return
            self.distances |= dict.fromkeys(layer, distance)
            going = (situation for situation in layer if not self.has_ended(situation))
            layer = {
                to
                for situation in going
                for event in self.events(situation)
                for to in self.rests(situation, event)
            }

    def events(self, situation):
        live = {arc.event for node in situation[0] for arc in node.arcs if arc.line not in self.dead}
        return [event for event in self.of_host if event in live or not event.startswith("done.")]

    def select(self, active, event, truths):
        def holds(kind="", about=None):
            return not kind or (about in truths if kind == "?" else (about in active) == (kind == "in"))

        def pick(atomic):
            arcs = (arc for node in [atomic, *atomic.ancestors()] for arc in node.arcs)
            return next((arc for arc in arcs if arc.event == event and holds(*arc.guard)), None)

        picks = (pick(node) for node in self.nodes if node in active and not node.children)
        return tuple(dict.fromkeys(filter(None, picks)))

    def settle(self, situation, event, truths):
        """None if the chart goes round for ever."""
        if event:
            situation = self.step(situation, self.select(situation[0], event, truths), ())
        for _ in range(40):
            active, _, queue = situation
            arcs = self.select(active, "", truths)
            if self.has_ended(situation) or not (arcs or queue):
                return situation
            if not arcs:
                arcs, queue = self.select(active, queue[0], truths), queue[1:]
            situation = self.step(situation, arcs, queue)
        return None

    def rests(self, situation, event):
        found = set()
        for truths in (set(c) for n in range(4) for c in itertools.combinations(["g0", "g1", "g2"], n)):
            before = set(self.taken)
            found.add(rest := self.settle(situation, event, truths))
            self.taken = self.taken if rest else before
        return found - {None}

    def fewest_events(self, goal):
        return min((count for (active, *_), count in self.distances.items() if goal <= active), default=None)


class AgainstExhaustion(Seeking):
    def charts(self):
        for seed in seeds(40):
            chance = random.Random(seed)
            root = exhaust.random_chart(chance)
            text = chart("\n".join(exhaust.lines_of(root, [])[1:-1]))
            free = exhaust.Exhaustion(root, 150)
            if free.is_complete and Scripted(root, False).distances:
                yield chance, root, text, free

    def left_out(self, text):
        """Why, by line; and the lines of the dead ones."""
        left = re.findall(r"(?m)^# line (\d+), .* \((dead|not found): ", self.seek(text, "--cover").out)
        left = {int(line) + 1: why for line, why in left}
        return left, {line for line in left if left[line] == "dead"}

    def test_reach(self):
        outcomes = set()
        for chance, root, text, free in self.charts():
            honest, forging = Scripted(root, False), Scripted(root, True, self.left_out(text)[1])
            states = [node for node in root.walk()[1:] if node.tag != "history"]
            for count in 1, 1, 2, 2:
                goal = set(chance.sample(states, count))
                done = self.seek(text, "--reach", ",".join(sorted(node.id for node in goal)), status=(0, 1))
                self.assertEqual(
                    done.returncode == 0, forging.fewest_events(goal) is not None, (text, done.err)
                )
                if honest.fewest_events(goal) is not None:
                    self.assertEqual(len(cues(done.out, "send")), honest.fewest_events(goal), text + done.out)
                self.assertEqual(
                    "The host sends" in done.out, done.returncode == 0 and honest.fewest_events(goal) is None
                )
                if "[never]" in done.err:
                    resting = (s for s in free.edges if free.has_ended(s) or not free.is_restless([s]))
                    self.assertFalse(any(goal <= active for active, *_ in resting), text + done.err)
                outcomes.add(done.returncode)
        self.assertEqual(outcomes, {0, 1})

    def test_cover(self):
        for _, root, text, _ in self.charts():
            left, dead = self.left_out(text)
            honest, forging = (
                {arc.line for arc in Scripted(root, forges, dead).taken} for forges in (False, True)
            )
            for line in (arc.line for node in root.walk() if node.tag != "history" for arc in node.arcs):
                allowed = (
                    [None] if line in honest else [None, "dead"] if line in forging else ["dead", "not found"]
                )
                self.assertIn(left.get(line), allowed, (line, text))
