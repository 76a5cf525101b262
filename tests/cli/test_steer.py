"""--group, --ungroup, --rename and --suggest."""
import random
import shlex

from support.case import LEVEL, Case, chart, state
from support.model import Model, children
from support.program import FAULTS, SAMPLES, generated, seeds
from support.steering import random_group, random_id

ECMASCRIPT = ' datamodel="ecmascript"'


class Steer(Case):
    def result(self, text, *options):
        return self.call(*options, "-", stdin=text).out

    def refusal(self, text, *options):
        done = self.call(*options, "-", stdin=text, status=2)
        self.assertEqual(done.out, "")
        return done.err

    def test_group_picks_the_entrance_moves_up_and_retargets(self):
        after = Model(self.result(chart(), "--group", "busy=c,b"))
        group = after.by_id["busy"]
        self.assertEqual(
            (group.get("initial"), [t.get("event") for t in children(group, ("transition",))]),
            ("b", ["quit"]),
        )
        self.assertEqual(children(after.by_id["a"], ("transition",))[0].get("target"), "busy")

    def test_group_says_why_a_shared_transition_stays(self):
        stop = '<transition event="stop" target="a"/>'
        for own, options, says in (
            ("", [], "'d' does not have it, and would gain it"),
            (
                stop.replace("/>", "><log/></transition>"),
                [],
                "the copies in 'b' and 'd' differ in their actions",
            ),
            (stop.replace("/>", ' odd="1"/>'), [], "the copy in 'd' cannot move: it has an attribute"),
            (
                stop + '<transition event="*" target="b"/>',
                [],
                "in 'd', the later '* -> b' may take the same event",
            ),
            ('<transition target="b"/>', ["--engine=commons"], "Commons SCXML would offer it"),
        ):
            with self.subTest(says):
                body = state("b", "next c", inside=stop) + state("c", "next d", inside=stop)
                text = chart(state("a", "go b") + body + state("d", inside=own) + state("e", inside=own))
                said = self.call("--group", "g=b,c,d,e", *options, "-", stdin=text).err
                self.assertRegex(
                    said, r"<stdin>:3:\d+: warning: 'stop -> a' does not move up, .* \[not-lifted\]"
                )
                self.assertIn(says, said)
        self.assertNotIn("warning", self.call("--group", "g=b,c", "-", stdin=chart()).err)

    def test_ungroup_is_the_reverse(self):
        done = self.call("--ungroup", "busy", "-", stdin=self.result(chart(), "--group", "busy=b,c"))
        self.assertEqual(Model(done.out).flat_machine(), Model(chart()).flat_machine())
        self.assertIn("1 id vanishes, which host code may name: busy", done.err)

    def test_commands_run_in_order_and_a_mode_follows_only_if_it_is_named(self):
        self.write(".scxml-refactor", "--maximal")
        path = self.write("a.scxml", chart())
        self.assertEqual(
            set(Model(self.call("--rename", "a=x", "--rename", "b=a", path).out).by_id), {"x", "a", "c"}
        )
        self.assertEqual(
            set(Model(self.call("--width=2", "--rename", "b=y", path).out).by_id), {"a", "y_group", "y", "c"}
        )
        self.assertIn('+  <state id="g"', self.call("--group", "g=b,c", "--diff", path, status=1).out)
        self.assertIn('data-id="g"', self.call("--group", "g=b,c", "--svg", "-", path).out)

    def test_rename_follows_every_plain_reference_and_nothing_else(self):
        text = chart(
            """
            <state id="job" initial="NAME">
              <state id="NAME"><final id="end"/></state>
              <history id="h"><transition target="NAME"/></history>
              <transition event="done.state.NAME x" cond="In(&apos;NAME&apos;) || In( 'job' )" target="NAME"><!-- edge-path [NAME] x=1 y=2 -->
                <log label="work" expr="'work is done'"/><script>if (In("NAME")) working = 1;</script>
              </transition>
              <invoke><content><scxml version="1.0"><state id="work"><transition cond="In('work')" target="work"/></state></scxml></content></invoke>
            </state><!-- work -->""",
            ECMASCRIPT,
        )
        done = self.call("--rename", "work=toil", "-", stdin=text.replace("NAME", "work"))
        self.assertEqual(done.out, text.replace("NAME", "toil"))
        self.assertIn("host code that names 'work' now has to name 'toil'", done.err)

    def test_rename_refuses_what_it_cannot_rewrite_with_the_place(self):
        guarded = lambda guard: chart(
            LEVEL.replace('event="next"', f'event="next" cond="{guard}"'), ECMASCRIPT
        )
        for guard, says in (
            ("where == 'c'", "46: .*'c' cannot follow"),
            ("In(which)", "39: .*an id that it computes"),
            ("seen.d", "41: .*'d' stands here already"),
        ):
            self.assertRegex(
                self.refusal(guarded(guard), "--rename", "c=d"),
                f"<stdin>:6:{says}",
            )
        dotted = chart(state("p", "done.state.a p", inside=state("a") + state("a.b")))
        self.assertIn("events of other states", self.refusal(dotted, "--rename", "a.b=c"))

    def test_verify_takes_the_names_of_a_rename_by_hand(self):
        for name, value in ("rename", "b=c"), ("rename-compound-in", "p=q"):
            pair = [FAULTS / "verify" / f"{name}.{side}.scxml" for side in ("old", "new")]
            self.call("--verify", *pair, status=1)
            self.call("--verify", "--rename", value, *pair)

    def test_a_refusal_names_the_pin_its_line_and_the_way_out(self):
        text = chart(
            state("p", "again h", inside=LEVEL + '<history id="h"><transition target="a"/></history>')
        )
        self.assertRegex(
            self.refusal(text, "--rename", "a=aaaaaaaaaaaa", "--group", "g=b,c"),
            r":13:1: error: .*make the history deep.*pin: shallow-history",
        )
        self.assertIn("only siblings", self.refusal(text, "--group", "g=p,b"))
        self.assertIn("its <history>", self.refusal(text, "--ungroup", "p"))
        self.assertIn(
            "did you mean 'Drive'?",
            self.refusal((SAMPLES / "robot.scxml").read_text(), "--group", "g=Scan,Driv"),
        )
        for value, says in (
            ("a=b,c", "a state 'a' already"),
            ("g", "NAME=ID"),
            ("my group=b,c", "not an XML name"),
        ):
            self.assertIn(says, self.refusal(chart(), "--group", value))

    def test_suggestions_can_be_pasted_whatever_the_ids(self):
        odd = ["it's one", "x,y", "k=v", "$(z)\\"]
        ring = "".join(
            f'<state id="{a}"><transition event="n" target="{b}"/><transition event="stop" target="off"/></state>'
            for a, b in zip(odd, odd[1:] + odd)
        )
        path = self.write(
            "-a b.scxml", chart(f'<state id="off"><transition event="go" target="{odd[0]}"/></state>{ring}')
        )
        reason, command = self.call("--suggest", "--", path.name).out.splitlines()
        self.assertIn(
            "its states share 'stop -> off'; narrows the level from 5 to 2 and saves 3 transitions", reason
        )
        self.call(*shlex.split(command)[1:])
        self.assertEqual(Model(path.read_bytes()).figures().width, 4)
        self.assertIn("nothing to suggest", self.call("--suggest", path).out)

    def test_the_interpreter_sees_no_difference_on_generated_charts(self):
        done = 0
        for seed in seeds(40):
            data, picks = generated(seed, seed % 2), random.Random(seed)
            old = random_id(Model(data), picks)
            for command, renamed in (
                (["--group", random_group(Model(data), picks) or "x"], ()),
                (["--ungroup", old], ()),
                (["--rename", f"{old}=zz"], (old, "zz")),
            ):
                result = self.call(*command, "-", stdin=data, status=(0, 2))
                done += result.returncode == 0
                self.assertEqual(
                    result.returncode or self.judge(data, result.stdout, *renamed),
                    result.returncode or "",
                    (seed, command),
                )
        self.assertGreater(done, len(seeds(40)) * 1.25)
