"""One case for each safety rule, from tests/rules.

The first line of NAME.scxml has options under which only the rule NAME keeps the chart as it is.
NAME.wrong.scxml is what it would become, which --verify must refuse. A rule of the proof alone has no options.
"""
import re

from support.case import LEVEL, Case, chart, state
from support.program import ROOT


class Refactoring(Case):
    def check(self, path, options):
        self.assertUnchanged(path.read_bytes(), *options)

    def keeps_both_copies(self, guard, *options):
        text = chart(
            state("a", "go b")
            + state("b", "next c", "quit a")
            + state("c", inside=f'<transition{guard} target="d"/>')
            + state("d", "quit a"),
            ' initial="a" datamodel="ecmascript"',
        )
        self.assertEqual(self.call(*options, "--group=g=b,c,d", "-", stdin=text).out.count('"quit"'), 2)

    def test_passing_guard(self):
        self.keeps_both_copies(' cond="x"')

    def test_commons_passing(self):
        self.keeps_both_copies("", "--engine=commons")

    def test_included(self):
        self.write("part.scxml", chart(state("inner", inside=LEVEL)))
        self.write("main.scxml", chart('<parallel id="p"><state id="r" src="part.scxml"/></parallel>'))
        self.call("--check", "main.scxml", "part.scxml")


class Proof(Case):
    def check(self, path, options):
        engine = [option for option in options if option.startswith("--engine")]
        self.call(*engine, "--verify", path, path)
        self.call(*engine, "--verify", path, path.with_suffix(".wrong.scxml"), status=1)

    def refuse_rename(self, body, value):
        self.call("--rename", value, "-", stdin=chart(body, ' datamodel="ecmascript"'), status=2)

    def test_rename_leftover(self):
        self.refuse_rename(state("a", inside="<onentry><script>report('a')</script></onentry>"), "a=b")

    def test_rename_capture(self):
        self.refuse_rename(state("a", inside="<onentry><script>ask('b')</script></onentry>"), "a=b")

    def test_rename_events(self):
        self.refuse_rename(state("p", "done.state.x p", inside=state("a", inside='<final id="f"/>')), "a=x")

    def test_rename_computed(self):
        self.refuse_rename(state("a", inside="<onentry><script>In(x)</script></onentry>"), "a=b")

    def test_rename_read_event(self):
        self.refuse_rename(
            state("a", inside='<final id="f"/><onexit><log expr="_event.name"/></onexit>'), "a=b"
        )

    def test_rename_sent_event(self):
        self.refuse_rename(
            state("a", "done.state.a a", inside='<onentry><send eventexpr="x"/></onentry>'), "a=b"
        )

    def test_fold_failure(self):
        way = '<transition event="e" target="b"><assign location="n" expr="f()"/>{}</transition>'
        self.doubt_fold(
            lambda on_way, on_entry: state("a", inside=way.format(on_way)) + state("b", inside=on_entry)
        )

    def test_fold_regions(self):
        way = '<transition event="e" target="b">{}</transition>'
        other = state("s", inside='<transition event="e"><log label="between"/></transition>')
        self.doubt_fold(
            lambda on_way, on_entry: state(
                "p",
                tag="parallel",
                inside=state("r", inside=state("a", inside=way.format(on_way)) + state("b", inside=on_entry))
                + other,
            )
        )

    def test_fold_history(self):
        way = '<transition event="e" target="b">{}</transition>'
        history = '<history id="h" type="deep"><transition target="a"/></history>'
        self.doubt_fold(
            lambda on_way, on_entry: state(
                "p",
                "out q",
                inside=state("a", inside=way.format(on_way)) + state("b", inside=on_entry) + history,
            )
            + state("q", "back h")
        )

    def test_fold_final(self):
        self.call("--fold-actions=job", ROOT / "tests/faults/names/inner-final.scxml", status=2)

    def doubt_fold(self, body):
        action = '<log label="x"/>'
        self.write("old", chart(body(action, "")))
        self.call("--verify", "old", "-", stdin=chart(body("", f"<onentry>{action}</onentry>")), status=1)


def entering(actions):
    return f"<onentry>{actions}</onentry>"


# By rule: what stands in the way of `--rename-event go.x=run`, in a state that takes `go.x`.
EVENT_TELLTALES = {
    "event-prefix": '<transition event="go"/>',
    "event-in-use": '<transition event="run.fast"/>',
    "event-odd": '<transition event="go.x(int)"/>',
    "event-sent-already": entering('<raise event="run"/>'),
    "event-to-chart": entering('<send event="go.x" target="#_parent"/>'),
    "event-of-invoked": '<invoke src="child.scxml"/>',
    "event-computed": entering("<script>this.send({name: x})</script>"),
    "event-read": '<transition event="*" cond="_event.name.length == 3"/>',
    "event-unseen": entering('<script src="a.js"/>'),
    "rename-opaque": '<state id="b" src="other.scxml"/>',
}
# The same for `--rename-data n=m`.
DATA_TELLTALES = {
    "data-namelist": entering('<send event="e" namelist="k n"/>'),
    "data-by-name": entering("<script>eval(x)</script>"),
    "data-of-invoked": '<invoke src="child.scxml"/>',
    "data-unseen": entering('<script src="a.js"/>'),
}
DATA = '<datamodel><data id="n"/></datamodel>'
REFUSED_RENAMES = {
    **{
        rule: ("--rename-event=go.x=run", state("a", "go.x a", inside=text), "ecmascript")
        for rule, text in EVENT_TELLTALES.items()
    },
    **{
        rule: ("--rename-data=n=m", DATA + state("a", inside=text), "ecmascript")
        for rule, text in DATA_TELLTALES.items()
    },
    "event-of-engine": ("--rename-event=error=fault", state("a", "error a"), "ecmascript"),
    "data-language": ("--rename-data=n=m", DATA + state("a"), "xpath"),
    "data-name": ("--rename-data=n=_event", DATA + state("a"), "ecmascript"),
}


def add_rename_test(rule, command, body, language):
    def test(self):
        self.assertIn(
            "[refused]", self.call(command, "-", stdin=chart(body, f' datamodel="{language}"'), status=2).err
        )

    setattr(Proof, f"test_{rule.replace('-', '_')}", test)


def add_test(case, path, options):
    setattr(case, f"test_{path.stem.replace('-', '_')}", lambda self: self.check(path, options))


def add_tests():
    for rule, case in REFUSED_RENAMES.items():
        add_rename_test(rule, *case)
    for path in sorted(set(ROOT.glob("tests/rules/*.scxml")) - set(ROOT.glob("tests/rules/*.wrong.scxml"))):
        use, words = re.search(r"(Refactor|Verify) with:(.*?)-->", path.read_text()).groups()
        options = [f"--{word}" for word in words.split()]
        if use == "Refactor":
            add_test(Refactoring, path, options)
        if path.with_suffix(".wrong.scxml").exists():
            add_test(Proof, path, options)


add_tests()
