"""The lint follows whole configurations, and --list shows the uses of events and data."""
import collections
import json
import random
import re

import jsonschema

from support.case import NAMESPACE, Case, chart, state, unsanitized
from support.exhaust import Exhaustion, lines_of, random_chart
from support.program import FAULTS, ROOT

END = state("end", tag="final")
ECMASCRIPT = ' datamodel="ecmascript"'


def waiting(name, guard):
    body = state(f"{name}0", inside=f'<transition cond="{guard}" target="{name}1"/>')
    return state(name, inside=body + state(f"{name}1", tag="final"))


def regions(*bodies):
    return state("p", "done.state.p end", tag="parallel", inside="".join(bodies)) + END


def ring(name, size, guard="ready"):
    arc = '<transition event="{0}" cond="{2}" target="{0}_{1}"/>'.format
    return state(
        name,
        inside="".join(state(f"{name}_{i}", inside=arc(name, (i + 1) % size, guard)) for i in range(size)),
    )


class Linting(Case):
    def lint(self, body, *options, model=ECMASCRIPT):
        return self.call("--lint", *options, "-", stdin=chart(body, model), status=(0, 1))

    def rules(self, body, *options):
        return re.findall(r"\[([a-z-]+)\]$", self.lint(body, *options).out, re.MULTILINE)

    def fault(self, name, *options):
        """The findings on an input of tests/faults, each without its place."""
        printed = self.call("--lint", *options, FAULTS / "lint" / f"{name}.scxml", status=(0, 1)).out
        return re.findall(r"(?m)^\S.*?:\d+: (.*\])$", printed)


class Stuck(Linting):
    def test_a_done_event_that_never_comes(self):
        printed = self.lint(regions(waiting("a", "x"), state("b", inside=state("b0")))).out
        self.assertIn("'done.state.p' never comes, since 'b' has no <final>", printed)
        self.assertNotIn("can never be entered", printed, "the host may send the done event")

    def test_regions_that_wait_for_each_other(self):
        for guard in "In('b1')", "x &amp;&amp; In('b1')", "!(In('b0') || x)":
            printed = self.lint(regions(waiting("a", guard), waiting("b", "In('a1')"))).out
            self.assertIn("'a0' and 'b0' wait for other states", printed)
        self.assertEqual(self.rules(regions(waiting("a", "x || In('b1')"), waiting("b", "In('a1')"))), [])

    def test_a_loop_that_is_never_left_is_one_finding_with_the_shortest_way(self):
        body = state("a", "slow b", "fast c", "quit end") + state("b", "on c") + state("c", "on d")
        printed = self.lint(body + state("d", "on e") + state("e", "on d") + END).out
        self.assertRegex(printed, r"'d'.* the shortest way there is: fast on \[dead-end\]")
        self.assertEqual(printed.count("warning"), 1)

    def test_a_parallel_of_parallels_is_never_done(self):
        never, stuck = self.fault("nested-parallel-done")
        self.assertIn("warning: this transition can never fire: 'done.state.outer' never comes", never)
        self.assertRegex(stuck, r"warning: once it is in .* x y z w \[dead-end\]")
        inner = state("q", tag="parallel", inside=waiting("a", "x") + waiting("b", "y"))
        self.assertEqual(self.rules(regions(inner, waiting("c", "z"))), ["dead-end"], "unless c is last")

    def test_a_trap_is_reported_on_request(self):
        self.assertEqual(self.fault("trap"), [])
        self.assertEqual(
            self.fault("trap", "--enable=trap"),
            ["warning: 'paused' has no way out, and is not a <final> [trap]"],
        )
        stalling = state("r", inside=state("a", "go b") + state("b", "go b"))
        printed = self.lint(
            state("p", tag="parallel", inside=stalling + ring("s", 2) + state("t")), "--enable=trap"
        )
        self.assertEqual(re.findall(r"'(\w+)' has no way out", printed.out), ["b"])

    def test_independent_regions_are_not_multiplied(self):
        rings = "".join(ring(f"r{i}", 5) for i in range(40))
        done = self.lint(
            state("p", tag="parallel", inside=rings + waiting("a", "In('b1')") + waiting("b", "In('a1')"))
        )
        self.assertEqual(
            (re.findall(r"'(\w+)' can never be entered", done.out), done.err), (["a1", "b1"], "")
        )

    @unsanitized
    def test_past_its_budget_it_says_so(self):
        arcs = lambda i: [f"e{j} h{j}" for j in range(12) if j != i]
        rooms = "".join(
            state(
                f"c{i}",
                *arcs(i),
                inside="".join(state(f"c{i}_{k}", f"n c{i}_{(k + 1) % 4}") for k in range(4))
                + f'<history id="h{i}"><transition target="c{i}_0"/></history>',
            )
            for i in range(12)
        )
        done = self.lint(rooms)
        self.assertEqual((done.returncode, done.out), (0, ""))
        self.assertIn("the lint stopped", done.err)

    def test_a_chart_that_is_not_followed_is_named(self):
        done = self.call("--lint", "--engine=commons", "-", stdin=chart(state("a"), ' initial="a"'))
        self.assertIn("did not look for places where the chart gets stuck", done.err)


def raising(*events, block="onentry", before=""):
    return f"<{block}>{before}" + "".join(f'<raise event="{event}"/>' for event in events) + f"</{block}>"


class Engines(Linting):
    """Nothing is called unreachable that some engine enters."""

    def unreachable(self, body, *options, model=ECMASCRIPT):
        return re.findall(r"'(\w+)' can never be entered", self.lint(body, *options, model=model).out)

    def test_qt_prefers_the_deeper_of_two_in_conflict(self):
        (finding,) = self.fault("lint-engine")
        self.assertIn("on the standard and SCION, this transition can never fire", finding)
        self.assertIn("'confirm' can never be entered", self.fault("lint-engine", "--engine=w3c")[-1])

    def test_scion_stays_in_a_parallel_between_its_regions(self):
        inner = state("q", tag="parallel", inside=state("a", inside=state("a0", "go b1")) + ring("b", 2))
        inner = inner.replace('"b1"', '"b_1"').replace('event="b"', 'event="no" cond="In(\'end\')"')
        inner = inner.replace(' cond="ready"', "")
        other = state("c0", "on c1").replace('"on"', '"on" cond="In(\'b_0\')"')
        other += state("c1", inside='<transition cond="In(\'b_1\')" target="end"/>')
        body = state("p", tag="parallel", inside=inner + state("c", inside=other)) + END
        self.assertEqual((self.unreachable(body, "--engine=w3c"), self.unreachable(body)), (["end"], []))

    def test_a_guard_that_fails_is_false(self):
        self.assertEqual(self.fault("lint-guard"), [])
        either = lambda guard: (
            state(
                "a",
                inside=f'<transition event="e" cond="{guard}" target="a"/><transition event="e" target="b"/>',
            )
            + state("b")
        )
        self.assertEqual(self.unreachable(either("In('a')")), ["b"])
        self.assertEqual(self.unreachable(either("!(o.x &amp;&amp; In('b'))")), [])
        self.assertEqual(self.unreachable(either("In('a')"), model=""), [], "Qt has no ECMAScript then")
        self.assertEqual(self.unreachable(either("In(a)"), model=' datamodel="null"'), [], "SCION still has")

    def test_a_done_event_that_the_chart_raises(self):
        self.assertEqual(self.fault("lint-done"), [])
        for action in (
            '<send event="done.state.w"/>',
            '<send eventexpr="name"/>',
            '<send event="done.state.w" targetexpr="where"/>',
            "<script>this.raise({name: 'done.state.w'})</script>",
        ):
            body = state("w", "done.state ok", inside=f"<onentry>{action}</onentry>") + state("ok")
            self.assertEqual(self.rules(body), [], action)


class Loops(Linting):
    def test_raised_events_that_go_round(self):
        (finding,) = self.fault("raise-loop")
        self.assertRegex(finding, r"error: from 'ping' and 'pong', .* own events 'flip' and 'flop' go round")
        for inside in (
            raising("again", before='<log expr="n"/>'),
            raising("again", "again"),
            raising("again.now") + raising("other", block="onexit"),
            '<onentry><send event="again" target="#_internal"/></onentry>',
        ):
            body = state("idle", "go a", "other idle") + state("a", "again a", "quit idle", inside=inside)
            self.assertRegex(self.lint(body).out, r"the shortest way there is: go \[raise-cycle\]", inside)
        targetless = state("a", inside='<transition event="e"><raise event="e"/></transition>')
        self.assertEqual(self.rules(targetless), ["raise-cycle"])
        self.assertIn("raise-cycle", self.rules(state("a", "done.state.a a", inside=END)))

    def test_a_loop_with_a_way_out_passes(self):
        for inside in (
            '<onentry><send event="again"/></onentry>',
            '<onentry><if cond="n"><raise event="again"/></if></onentry>',
            raising("again", before='<if cond="n"><raise event="quit"/></if>'),
            raising("again", before="<script>if (n) this.raise({name: 'quit'})</script>"),
            raising("again", before='<log expr="o.x"/>') + '<transition event="error" target="b"/>',
        ):
            self.assertEqual(
                self.rules(state("a", "again a", "quit b", inside=inside) + state("b")), [], inside
            )

    def test_a_loop_in_one_of_many_regions(self):
        looping = state(
            "r", inside=ring("w", 30).replace('"w_0"/>', '"a"/>') + state("a", "e a", inside=raising("e"))
        )
        rings = "".join(ring(f"r{i}", 5) for i in range(20))
        self.assertEqual(self.rules(state("p", tag="parallel", inside=rings + looping)), ["raise-cycle"])

    def test_a_guard_that_nothing_on_the_way_changes(self):
        (finding,) = self.fault("eventless-fallback-loop")
        self.assertIn("from 'wait', transitions with no event go round for ever unless a guard", finding)
        waits = lambda guard, action: self.rules(
            state(
                "a",
                inside=f'<transition cond="{guard}" target="end"/><transition target="a">{action}</transition>',
            )
            + END
        )
        for action in '<log expr="n"/>', '<assign location="m" expr="m + 1"/>':
            self.assertEqual(waits("n == 3", action), ["eventless-cycle"], action)
        for action in '<assign location="n" expr="n + 1"/>', '<log expr="next()"/>', "<script>go</script>":
            self.assertEqual(waits("n == 3", action), [], action)
        for guard in "ready()", "n++ == 3", "(n += 1) == 3":
            self.assertEqual(waits(guard, ""), [], guard)


class Exhausted(Case):
    @unsanitized
    def test_the_findings_are_those_of_exhaustion(self):
        seen = collections.Counter()
        for seed in range(600):
            root = random_chart(random.Random(seed))
            lines = [
                f'<scxml xmlns="{NAMESPACE}" version="1.0" datamodel="ecmascript">',
                *lines_of(root, [])[1:],
            ]
            truth, utmost = Exhaustion(root, limit=150), Exhaustion(root, limit=150, host_sends_done=True)
            if truth.is_complete and utmost.is_complete:
                with self.subTest(seed=seed, chart="\n".join(lines)):
                    printed = self.call(
                        "--lint=github", "--engine=w3c", "-", stdin="\n".join(lines), status=(0, 1)
                    ).out
                    found = collections.defaultdict(dict)
                    for line, rule, text in re.findall(r"line=(\d+),.*title=([a-z-]+)::(.*)", printed):
                        found[rule][int(line)] = text
                    seen.update(found.keys())
                    self.compare(truth, utmost.reached, found, lines)
        for rule in "unreachable-state", "dead-transition", "dead-end", "eventless-cycle":
            self.assertGreater(seen[rule], 10, rule)

    def compare(self, truth, reached, found, lines):
        states = [node for node in truth.nodes[1:] if node.tag != "history"]
        unreached = {node for node in states if node not in reached}
        told = {
            node
            for node in states
            for line in found["unreachable-state"]
            if f'id="{node.id}"' in lines[line - 1]
        }
        arcs = [arc for node in states for arc in node.arcs]
        dead = {*found["dead-transition"], *found["repeated-guard"]}
        self.assertLessEqual(told, unreached)
        self.assertFalse(dead & {arc.line for arc in truth.taken})
        traps = truth.traps()
        loops = [*found["eventless-cycle"].values(), *found["raise-cycle"].values()]
        is_endless = any("unless" not in text for text in loops)
        self.assertLessEqual(any(map(truth.is_restless, traps)), is_endless)
        if is_endless:
            return
        self.assertLessEqual({node for node in unreached if node.parent not in unreached}, told)
        self.assertLessEqual(
            {arc.line for arc in arcs if arc.source in truth.reached and arc not in truth.taken}, dead
        )
        if not any(map(truth.has_ended, truth.edges)):
            traps = {trap for trap in traps if len(trap) == 1}
        has_end = any(node.tag == "final" for node in truth.nodes[0].children)
        self.assertEqual(bool(found["dead-end"]), has_end and bool(traps))
        for text in found["dead-end"].values():
            way = text.partition("the shortest way there is:")[2].split()
            self.assertIn(
                len(way), [truth.fewest_events_to(trap) for trap in traps if trap & truth.after(way)]
            )


class Events(Linting):
    def test_which_sends_count_as_unhandled(self):
        sending = lambda sends: self.lint(state("a", "timeout a", inside=f"<onentry>{sends}</onentry>")).out
        news = '<send event="news"><param name="n" expr="1"/></send>'
        self.assertIn("'tick' is sent to the chart itself", sending('<send event="tick"/>'))
        self.assertIn("'tick' is sent", sending(news + '<send event="tick" delay="1s"/>'))
        self.assertIn("did you mean 'timeout'?", sending(news + '<send event="timeuot"/>'))
        self.assertNotIn("did you mean", sending('<send event="layout"/>'))
        self.assertNotIn("did you mean", sending('<send event="timeout2"/>'))
        for sends in news, '<send event="x"/><send event="y"/>', '<send event="x" target="#_parent"/>':
            self.assertEqual(sending(sends), "")

    def test_a_command_is_not_taken_for_a_slip_of_its_reply(self):
        self.assertEqual(self.fault("sends"), [])
        for command, reply in ("close", "closed"), ("net.ping", "net.pong"), ("unlock", "lock"):
            body = state("a", f"{reply} a", inside=f'<onentry><send event="{command}"/></onentry>')
            self.assertNotIn("did you mean", self.lint(body).out)

    def test_an_invocation_that_does_not_exist(self):
        finding = "warning: no <invoke> has the id 'workr'; did you mean 'worker'? [unknown-invocation]"
        self.assertEqual(self.fault("mistyped-invoke-id"), [finding] * 2)
        for invoke, event in ("", "a"), ('id="job.first"', "job"):
            self.assertEqual(
                self.rules(state("a", f"done.invoke.{event} a", inside=f'<invoke {invoke} src="x"/>')), []
            )

    def test_a_send_to_a_child_whose_state_is_left(self):
        send = '<send event="go" target="#_job"/>'
        parent = lambda own, other="": (
            state("a", "e b", inside='<invoke id="job" src="x"/>' + own) + state("b", inside=other)
        )
        for body in (
            parent(f'<transition event="f" target="b">{send}</transition>'),
            parent("", f"<onentry>{send}</onentry>"),
        ):
            self.assertIn("on the standard and Qt, 'job' is not running here, since 'a'", self.lint(body).out)
        for own in f'<transition event="f">{send}</transition>', f"<onexit>{send}</onexit>":
            self.assertEqual(self.rules(parent(own)), [])

    def test_a_variable_that_is_only_read(self):
        (finding,) = self.fault("mistyped-guard-variable", "--enable=undeclared-data")
        self.assertIn("'secnds' is read, but no <data> declares it; did you mean 'seconds'?", finding)
        for guard, rules in ("limit &gt; 1", ["undeclared-data"]), (
            "typeof host.ready(Math.PI, _event, true)",
            [],
        ):
            body = state("a", inside=f'<transition event="e" cond="{guard}"/>')
            self.assertEqual(self.rules(body, "--enable=undeclared-data"), rules)

    def test_the_list(self):
        actions = '<raise event="go.on"/><send event="out" target="#_parent"/><assign location="n" expr="1"/>'
        body = '<datamodel><data id="n"/><data id="spare"/></datamodel>' + state(
            "a",
            inside=f'<onentry>{actions}</onentry>\n<transition event="go" cond="n &gt; o.spare + \'spare\'"/>',
        )
        text = chart(body, ' datamodel="ecmascript"')
        self.assertIn("spare (never used)", self.call("--list", "-", stdin=text).out)
        listed = json.loads(self.call("--list=json", "-", stdin=text).out)
        jsonschema.validate(listed, json.loads((ROOT / "schemas/list.schema.json").read_text()))
        self.assertEqual(
            {
                item["name"]: [tuple(use.values()) for use in item["uses"]]
                for item in listed["events"] + listed["data"]
            },
            {
                "go.on": [("raised", "a", 2)],
                "out": [("sent", "a", 2)],
                "go": [("taken", "a", 3)],
                "n": [("declared", None, 1), ("written", "a", 2), ("read", "a", 3)],
                "spare": [("declared", None, 1)],
            },
        )
        self.assertEqual(
            {event["name"]: event["taken_as"] for event in listed["events"]},
            {"go.on": "go", "out": None, "go": "go"},
        )
