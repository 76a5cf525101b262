"""The index of names, and the renames that rest on it. In each chart, `@` stands where a name has to follow."""
import json
import shutil
from xml.sax.saxutils import escape, quoteattr

from support.case import Case, chart, state
from support.program import FAULTS

SCRIPTED = ' datamodel="ecmascript"'
TRUST = "--trust-code"
DATA = '<datamodel><data id="@" expr="0"/></datamodel>'


def entering(actions):
    return f"<onentry>{actions}</onentry>"


def script(code):
    return entering(f"<script>{escape(code)}</script>")


def guarded(code, event="*"):
    return f'<transition event="{event}" cond={quoteattr(code)}/>'


def computing(code):
    return entering(f"<send eventexpr={quoteattr(code)}/>")


class Renaming(Case):
    def follows(self, body, option, old, new, *options, root=SCRIPTED):
        text = chart(body, root)
        done = self.call(f"--{option}={old}={new}", *options, "-", stdin=text.replace("@", old))
        self.assertEqual(done.out, text.replace("@", new))

    def is_refused_at(self, body, option, old, new, *options, root=SCRIPTED):
        """`^` in the body marks the place that the refusal has to name."""
        text = chart(body, root).replace("@", old)
        before = text[: text.index("^")].split("\n")
        done = self.call(f"--{option}={old}={new}", *options, "-", stdin=text.replace("^", ""), status=2)
        self.assertIn(f"<stdin>:{len(before)}:{len(before[-1]) + 1}: error: --{option}", done.err)


class KnownFaults(Case):
    def setUp(self):
        super().setUp()
        shutil.copytree(FAULTS / "names", self.folder, dirs_exist_ok=True)

    def texts(self):
        return {name: (self.folder / name).read_text() for name in self.files()}

    def test_those_that_follow(self):
        for name, option, old, new, counts in [
            ("targetexpr", "rename-event", "ping", "poke", {"targetexpr": 2}),
            ("invoked", "rename-data", "limit", "most", {"invoked": 2, "invoked.parent": 1}),
            ("queued", "rename-event", "result", "answer", {"queued": 1, "queued.child": 1}),
            ("trust-eventexpr", "rename-event", "pass", "good", {"trust-eventexpr": 2}),
            ("tokens", "rename-data", "n", "count", {"tokens": 2}),
            ("case-list", "rename-data", "n", "count", {"case-list": 2}),
            ("division", "rename-data", "n", "half", {"division": 3}),
            ("clash", "rename", "count", "counting", {"clash": 2}),
            ("early", "rename-data", "tries", "attempts", {"early": 3}),
            ("ros", "rename", "moving", "lifting", {"ros": 2}),
            ("prob", "rename", "heads", "obverse", {"prob": 2}),
        ]:
            with self.subTest(name):
                before = self.texts()
                self.call("-i", f"--{option}={old}={new}", f"{name}.scxml")
                changed = {file: text for file, text in self.texts().items() if text != before[file]}
                self.assertEqual({file[:-6]: text.count(new) for file, text in changed.items()}, counts)
                for file, text in changed.items():
                    self.assertEqual(text.replace(new, old), before[file])

    def test_those_that_are_refused_with_or_without_trust(self):
        for name, option, line in [
            ("trust-event-name", "--rename-event=coin=pay", 2),
            ("trust-global", "--rename-data=n=count", 4),
            ("script-send", "--rename-event=key.a=key.b", 4),
            ("reflection", "--rename-data=n=count", 3),
            ("builtin-name", "--rename-data=fault=Error", 2),
        ]:
            for trust in [], [TRUST]:
                said = self.call(*trust, option, f"{name}.scxml", status=2).err
                self.assertRegex(said, rf"^{name}.scxml:{line}:\d+: error: .*\[refused\]")
                self.assertNotIn(TRUST, said)

    def uses(self, name):
        listed = json.loads(self.call("--list=json", f"{name}.scxml").out)
        return {
            item["name"]: [use["kind"] for use in item["uses"]] for item in listed["events"] + listed["data"]
        }

    def test_the_list_and_the_lint_read_code_alike(self):
        self.assertEqual(
            self.uses("readings"),
            {"ping": ["sent-to-itself", "taken"], "items": ["declared", "read"], "key": ["declared"]},
        )
        found = self.call("--lint", "--enable=unused-data", "readings.scxml", status=1).out
        self.assertIn("'key' is never used", found)
        self.assertNotRegex(found, "'items' is|names no state")

    def test_the_callbacks_of_as2fm(self):
        self.assertEqual(
            self.uses("ros"),
            {"clock": ["taken"], "lift": ["sent", "taken", "taken"], "angle": ["declared", "read"]},
        )
        picture = self.call("--view=before", "--dot", "-", "ros.scxml").out
        self.assertIn("3 transitions", picture)
        for ends in "s2 --> s3", "s2 --> s1":
            self.assertIn(ends, self.call("--view=before", "--mermaid", "-", "ros.scxml").out)
        self.assertUnchanged((self.folder / "prob.scxml").read_bytes(), "--prune", "--engine=w3c")
        self.assertNotIn("unreachable", self.call("--lint", "prob.scxml", status=1).out)

    def test_a_state_and_its_event_are_renamed_together(self):
        pair = [FAULTS / "changes" / f"renames{side}.scxml" for side in ("", ".new")]
        changes = json.loads(self.call("--changes=json", *pair, status=1).out)["changes"]
        self.assertEqual(
            sorted((c["kind"], c["what"]) for c in changes), [("renamed", "event"), ("renamed", "state")]
        )


class Variables(Renaming):
    def test_uses_follow(self):
        for code in [
            "x = a ? @ : {n: @}",
            "switch (k) { case @: { y = 1, @++ } default: f(@) }",
            "x = (a) / @ / 2",
            "x = s.replace(/a'[/]/g, @) // n",
            "if (x) { @ } else { y, @ }",
            "x = 1 +\u2003@\u00a0+ 2",
            "x = o?.n ?? @; y = o['n'] == 'n'",
            "x = @.split(/\\n/)",
            "var nn, n_, $n, né = @",
            "function f(a, @) { return {n: @}.n }",
        ]:
            with self.subTest(code):
                self.follows(DATA + state("a", inside=script(code)), "rename-data", "n", "count")

    def test_each_remainder_is_refused_also_with_trust(self):
        for code in [
            "var g = this; g.^n = 1",
            "o = {^n: 1}; for (k in o) this[k] = 0",
            "f = Function('return ^n + 1')",
            "''.constructor.constructor('return ^n')()",
            "setTimeout('^n = 1', 5)",
            "host.get('^n')",
            "^n: for (;;) break n",
            "x = {} / ^n / 2",
            "eval('x = 1;\\n^n++')",
        ]:
            with self.subTest(code):
                self.is_refused_at(DATA + state("a", inside=script(code)), "rename-data", "n", "count", TRUST)

    def test_a_name_that_an_entity_spells_is_refused(self):
        text = '<!DOCTYPE scxml [<!ENTITY it "n">]>' + chart(
            DATA.replace("@", "n") + state("a", inside='<transition cond="&it; + k"/>'), SCRIPTED
        )
        self.assertIn("an entity", self.call("--rename-data=n=m", "-", stdin=text, status=2).err)
        beside = text.replace('"n">]>', '"1">]>').replace("+ k", "+ n")
        self.assertIn("&it; + m", self.call("--rename-data=n=m", "-", stdin=beside).out)

    def test_without_a_data_model_only_plain_words_follow(self):
        self.follows(DATA + state("a", inside=guarded("@ lt 3 and o.n")), "rename-data", "n", "m", root="")
        for code in "$^n > 1", "^n-1", "a/^n", "f(^n=1)":
            self.is_refused_at(DATA + state("a", inside=guarded(code)), "rename-data", "n", "m", root="")

    def test_commons_names_events_after_variables(self):
        self.is_refused_at(DATA + state("a", "^n.change a"), "rename-data", "n", "m", "--engine=commons")


class Events(Renaming):
    def test_uses_follow(self):
        for inside in [
            computing("a ? '@' : b ? ('@.x') : 'other'"),
            computing("'@.' + k"),
            computing("`@.${k}`"),
            entering("<cancel sendidexpr=\"'go'\"/>"),
            guarded("_event.name == '@' || '@.x' !== _event.name"),
            entering('<assign location="go" expr="{go: 1}.go + \'on we go\'"/>'),
        ]:
            with self.subTest(inside):
                self.follows(state("a", "@ a", inside=inside), "rename-event", "go", "run")

    def test_what_is_unrelated_blocks_nothing(self):
        reader = state("b", inside=entering('<log expr="_event.name"/>'))
        self.follows(
            state("a", "@ a", "other b", inside=computing("'key.' + k")) + reader, "rename-event", "go", "run"
        )
        self.call(
            "--rename-event=other=x", "-", stdin=chart(state("a", "other b") + reader, SCRIPTED), status=2
        )

    def test_each_remainder_is_refused_also_with_trust(self):
        for inside in [
            computing("['stop', '^go'][i]"),
            computing("'^g' + x"),
            guarded("/^go/.test(_event.name)"),
            guarded("'stop ^go'.split(' ').indexOf(_event.name) > 0"),
            script("switch (_event.name) { case '^go': x = 1 }"),
            script("this.send({name: '^go'})"),
            script("x = '^go'; host.fire(x)"),
            '<invoke><content>&lt;scxml>&lt;transition event="^go"/></content></invoke>',
        ]:
            with self.subTest(inside):
                self.is_refused_at(state("a", "@ a", inside=inside), "rename-event", "go", "run", TRUST)


class States(Renaming):
    def test_what_is_unrelated_blocks_nothing(self):
        for inside in [
            script("var busy = 1; busy++"),
            script("say('so busy today')"),
            guarded("In('menu' + n) || _event.data.busy"),
            script("x = 1 // In(which)"),
        ]:
            with self.subTest(inside):
                self.follows(state("@", inside=inside), "rename", "busy", "working")

    def test_each_remainder_is_refused_also_with_trust(self):
        for code in "In('idle ^busy'.split(' ')[1])", "In('^bu' + x)", "for (k in {^busy: 1}) In(k)":
            with self.subTest(code):
                self.is_refused_at(state("@", inside=script(code)), "rename", "busy", "working", TRUST)

    def test_a_done_event_or_an_address_with_the_id(self):
        child = (
            lambda inside: f'<invoke autoforward="true"><content><scxml version="1.0">{inside}</scxml></content></invoke>'
        )
        for inside in [
            child(state("k", "done.state.^busy k")),
            child(state("k")) + entering('<send event="e" target="#_^busy.invokeid_0"/>'),
            child(state("k")) + entering("""<send event="e" targetexpr="'#_^busy.invokeid_0'"/>"""),
            guarded("_event.name == '^done.state.busy'") + entering('<send event="done.state.busy"/>'),
        ]:
            with self.subTest(inside):
                self.is_refused_at(
                    state("@", inside=inside + '<final id="f"/>'), "rename", "busy", "working", TRUST
                )
        reader = child(state("k", inside='<transition event="*" cond="^_event.name[11]"/>'))
        self.is_refused_at(state("@", inside=reader + '<final id="f"/>'), "rename", "busy", "working")
        self.follows(state("@", inside=guarded("_event.name == 'done.state.@'")), "rename", "busy", "working")


class HiddenCode(Renaming):
    def test_it_needs_trust(self):
        data = lambda file: DATA + f'<datamodel><data id="c" src="^{file}"/></datamodel>' + state("a")
        self.is_refused_at(data("c.js"), "rename-data", "n", "m")
        self.follows(data("c.json").replace("^", ""), "rename-data", "n", "m")
        self.is_refused_at(
            state("a", "@ a", inside=guarded("^arguments[0].name.length")), "rename-event", "go", "run"
        )

    def test_no_trust_lets_a_computed_question_move(self):
        way = '<transition event="t" target="b"><log expr="In(w)"/></transition>'
        self.call(
            TRUST,
            "--fold-actions=b",
            "-",
            stdin=chart(state("a", inside=way) + state("b"), SCRIPTED),
            status=2,
        )


class Readers(Case):
    def child(self, inside, forwards=""):
        return f'<invoke{forwards}><content><scxml version="1.0">{inside}</scxml></content></invoke>'

    def test_the_lint_knows_that_events_cross_an_invoke(self):
        tick = entering('<send event="tick" delay="5ms"/>')
        done = entering('<send target="#_parent" event="done.state.job"/>')
        waiting = state("k", "tick k", "done.state.p f") + '<final id="f"/>'
        for body in [
            state("a", inside=tick + self.child(state("k", "tick k"), ' autoforward="true"')),
            state("job", "done.state.job b", inside=self.child(state("k", inside=done))) + '<final id="b"/>',
            state("a", inside=guarded("o.In('zz')")),
        ]:
            self.assertEqual(self.call("--lint", "-", stdin=chart(body, SCRIPTED)).out, "")
        handed = chart(state("p", inside='<final id="e"/>' + self.child(waiting, ' autoforward="true"')))
        self.assertNotRegex(self.call("--lint", "-", stdin=handed, status=(0, 1)).out, "dead-")

    def test_the_list(self):
        code = "socket.send('hello'); for (n in o) x[n] = 1"
        sender = state("k", inside=entering('<send event="hi" target="#_parent"/>'))
        body = DATA.replace("@", "n") + state(
            "a", "hi a", inside=script(code) + script("[n] = o") + self.child(sender)
        )
        listed = json.loads(self.call("--list=json", "-", stdin=chart(body, SCRIPTED)).out)
        self.assertEqual(
            {
                item["name"]: [use["kind"] for use in item["uses"]]
                for item in listed["events"] + listed["data"]
            },
            {"hi": ["taken", "sent"], "n": ["declared", "written", "read", "written"]},
        )


class Units(Case):
    FILES = {
        "main.scxml": state(
            "a", "@ a", inside='<invoke id="kid" src="sub/child.scxml"><param name="&" expr="&"/></invoke>'
        )
        + '<datamodel><data id="&"/></datamodel>',
        "sub/child.scxml": '<datamodel><data id="&"/></datamodel>'
        + state(
            "w",
            inside=entering('<send event="@" target="#_parent"/>')
            + '<invoke src="file:leaf.scxml" namelist="&" autoforward="true"/>',
        ),
        "sub/leaf.scxml": '<datamodel><data id="&"/></datamodel>' + state("v", "@.x v"),
    }

    def lay_out(self, **more):
        self.write(".scxml-refactor", "")
        for name, body in {**self.FILES, **{f"{key}.scxml": text for key, text in more.items()}}.items():
            self.write(name, chart(body.replace("@", "go").replace("&", "n"), SCRIPTED))

    def assertSays(self, event, variable):
        for name, body in self.FILES.items():
            self.assertEqual(
                (self.folder / name).read_text(),
                chart(body.replace("@", event).replace("&", variable), SCRIPTED),
            )

    def test_it_follows_through_all_files_from_any(self):
        for names in [[name] for name in self.FILES] + [list(self.FILES), ["."]]:
            self.lay_out()
            self.assertEqual(
                self.call("--diff", "--rename-event=go=run", *names, status=1).out.count("+++"), 3
            )
            self.call("-i", "--rename-event=go=on", "--rename-data=n=most", "--rename-event=on=run", *names)
            self.assertSays("run", "most")

    def test_a_diff_has_each_file_once(self):
        self.lay_out()
        done = self.call("--diff", "--rename-event=go=run", "--rename=v=u", ".", status=2)
        self.assertEqual(done.out.count("+++ b/sub/leaf.scxml"), 1)
        self.assertIn("the diff lacks a second change of 'sub/leaf.scxml'", done.err)

    def test_it_follows_without_includes_and_says_where_it_has_looked(self):
        self.lay_out()
        self.call("-i", "--no-includes", "--rename-event=go=run", "sub/leaf.scxml")
        self.assertSays("run", "n")
        (self.folder / ".scxml-refactor").unlink()
        self.assertIn(
            "only in its own folder",
            self.call("--diff", "--rename-data=n=m", "sub/child.scxml", status=1).err,
        )

    def test_a_forwarded_done_event_blocks_both_states(self):
        finishing = '<final id="f"/><transition event="done.state.w"/>'
        self.write(
            "top.scxml", chart(state("w", inside=finishing + '<invoke src="kid.scxml" autoforward="true"/>'))
        )
        self.write("kid.scxml", chart(state("w", inside=finishing)))
        for name in "top.scxml", "kid.scxml":
            self.assertRegex(self.call("--diff", "--rename=w=z", name, status=2).err, "^kid.scxml:2:")

    def test_all_or_none(self):
        self.lay_out(other=state("o", inside='<invoke src="main.scxml"/>' + script("fire('go')")))
        self.assertRegex(
            self.call("-i", "--rename-event=go=run", "sub/leaf.scxml", status=2).err, "^other.scxml:2:"
        )
        self.assertIn("use -i", self.call("--rename-data=n=m", "main.scxml", "-o", "out", status=2).err)
        self.assertSays("go", "n")

    def test_a_chart_that_may_be_a_parent_cannot_follow(self):
        sends = entering('<send event="go" target="#_k"/>')
        self.lay_out(
            any=state("o", inside=sends + '<invoke id="k" srcexpr="f()"><param name="n" expr="1"/></invoke>')
        )
        for option in "--rename-event=go=run", "--rename-data=n=m":
            self.assertRegex(
                self.call(TRUST, "-i", option, "main.scxml", status=2).err, "^any.scxml:2:.*may invoke"
            )

    def test_a_faulty_member_cannot_follow(self):
        self.lay_out(broken=state("o", "go nowhere", inside='<invoke src="main.scxml"/>'))
        self.assertIn("has errors", self.call("-i", "--rename-event=go=run", "main.scxml", status=2).err)
        self.call("-i", "--rename-data=n=m", "main.scxml")

    def test_an_unconcerned_member_blocks_nothing(self):
        self.lay_out(top=state("o", "* o", inside='<invoke src="main.scxml"/>' + script("eval(x)")))
        self.call("-i", "--rename=a=b", "main.scxml")
        self.write("sub/leaf.scxml", chart(state("v", inside=script("x = this")), SCRIPTED))
        self.call("-i", "--rename-data=n=m", "main.scxml")

    def test_a_chart_that_is_not_opened_needs_trust(self):
        text = chart(state("a", inside='<invoke src="missing.scxml"/>') + state("b", "go a"), SCRIPTED)
        self.assertIn(TRUST, self.call("--rename-event=go=run", "-", stdin=text, status=2).err)
        self.call(TRUST, "--rename-event=go=run", "-", stdin=text)
