"""What a chart's code can and cannot do to the machine that runs it. Every build has to pass these."""
import os
import socket
from xml.sax.saxutils import escape

from support.case import Case, chart

SECRET = "s3cr3t"


def coded(body):
    return chart(body, ' datamodel="ecmascript"')


def on_entry(actions, more=""):
    """The actions are on line 2."""
    return coded(f'<state id="a"><onentry>\n{actions}\n</onentry>{more}</state>')


def script(code):
    return f"<script>{escape(code)}</script>"


class Sandbox(Case):
    def play(self, text, steps="", status=0, **options):
        self.write("project/a.scxml", text)
        return self.call("--run", "project/a.scxml", stdin=steps, status=status, **options)

    def assertStops(self, text, line, words, steps=""):
        self.assertRegex(
            self.play(text, steps, status=2).err, rf"a\.scxml:{line}:\d+: error: .*{words}.*\[limit\]"
        )


class EndlessCode(Sandbox):
    def test_a_loop_ends_at_its_line_whatever_it_catches(self):
        code = "var a;\nfor (;;) try { for (;;); } catch (e) {} finally { continue; }"
        self.assertStops(on_entry(script(code), '<transition event="error"/>'), 3, "in time")

    def test_so_do_a_regular_expression_and_a_built_in_function(self):
        guard = "/(a+)+b/.test(Array(60).join('a'))"
        self.assertStops(coded(f'<state id="a">\n<transition cond="{guard}"/></state>'), 2, "in time")
        self.assertStops(on_entry(script("'a'.repeat(4e6).indexOf('a'.repeat(2e6) + 'b')")), 2, "in time")

    def test_a_loop_in_a_scenario_fails_it_and_the_next_is_played(self):
        self.write("a.scxml", on_entry(""))
        self.write(
            "a.scenario", "scenario one\ncheck /(a+)+b/.test(Array(60).join('a'))\nscenario two\nin a\n"
        )
        done = self.call("--test", "a.scxml", status=1)
        self.assertRegex(done.out, r"a\.scenario:2:\d+: error: .*in time")
        self.assertIn("1 of 2 scenarios failed", done.err)

    def test_recursion_ends(self):
        for code in (
            "function f() { try { f(); } catch (e) {} } f()",
            "function f() { [1].map(f); } f()",
            "var a = {toJSON: function () { return JSON.stringify(b); }}, b = a;"
            "for (var i = 0; i < 190; i++) b = [b]; JSON.stringify(a)",
        ):
            self.assertStops(on_entry(script(code)), 2, "nest too deeply")

    def test_a_long_loop_is_no_endless_one(self):
        code = "(function () { for (var i = 0; i < 1e6; i++); return i; })()"
        self.assertIn("log: 1000000\n", self.play(on_entry(f'<log expr="{escape(code)}"/>')).out)


class EndlessCharts(Sandbox):
    def test_a_chart_that_never_rests_ends_at_its_transition(self):
        for event, action in ("", ""), ("e", '<raise event="e"/>'), ("e", '<send event="e"/>'):
            trigger = event and f'event="{event}"'
            text = chart(
                f'<state id="a"><onentry>{action}</onentry>\n<transition {trigger} target="a"/></state>'
            )
            self.assertStops(text, 2, "does not come to rest")

    def test_costly_steps_end_sooner(self):
        for rest in (
            """<transition cond="'a'.repeat(1e6).length"/>""",
            """<transition><log expr="'a'.repeat(1e5)"/></transition>""",
            '<transition><send event="e" id="x" delay="1s"/><cancel sendid="y"/></transition>',
        ):
            self.assertStops(coded(f'<state id="a">\n{rest}</state>'), 2, "does not come to rest")

    def test_a_costly_timer_does_not_fill_a_long_wait(self):
        actions = '<send event="e" delay="1ms"/>' + script(
            "(function () { for (var i = 0; i < 1e6; i++); })()"
        )
        self.assertStops(on_entry(actions, '<transition event="e" target="a"/>'), 2, "still going", "wait 1d")

    def test_a_chart_that_invokes_itself_ends(self):
        self.assertStops(coded('<state id="a">\n<invoke src="a.scxml"/></state>'), 2, "levels deep")


class Memory(Sandbox):
    def test_code_cannot_take_more_than_the_limit(self):
        for code in "for (var s = 'a'; ; ) try { s += s; } catch (e) {}", "for (var a = []; ; ) a.push({})":
            self.assertStops(on_entry(script(code)), 2, "64 MiB")

    def test_nor_can_events_that_pile_up(self):
        send = """<send event="e" delay="1s"><content expr="'a'.repeat(1e6)"/></send>"""
        self.assertStops(on_entry(send, '<transition target="a"/>'), 2, "64 MiB")


class Surroundings(Sandbox):
    def setUp(self):
        super().setUp()
        self.write("project/.scxml-refactor", "")

    def opened(self, stem):
        """All that is printed by a chart that tries to open a script, data and a chart."""
        done = self.play(
            coded(
                f'<datamodel><data id="d" src="{stem}.txt"/></datamodel><script src="{stem}.js"/>'
                f'<state id="a"><onentry><log expr="d"/><log expr="s"/></onentry><invoke src="{stem}.scxml"/></state>'
            )
        )
        return done.out + done.err

    def hide(self, stem):
        self.write(f"{stem}.txt", SECRET)
        self.write(f"{stem}.js", f"var s = '{SECRET}';")
        self.write(f"{stem}.scxml", on_entry(f"""<log expr="'{SECRET}'"/>"""))

    def test_only_files_of_the_project_are_opened(self):
        for stem in "project/inner", "outer", "project/.git/inner":
            self.hide(stem)
        (self.folder / "project/up").symlink_to("..")
        for ending in "txt", "js", "scxml":
            (self.folder / f"project/link.{ending}").symlink_to(f"../outer.{ending}")
        self.assertEqual(self.opened("inner").count(SECRET), 3)
        outer = self.folder / "outer"
        for stem in "../outer", "%2e%2e/outer", outer, f"file://{outer}", "up/outer", "link", ".git/inner":
            printed = self.opened(stem)
            self.assertNotIn(SECRET, printed, stem)
            self.assertEqual(printed.count("warning: "), 3, printed)

    def test_no_connection_is_made(self):
        with socket.create_server(("127.0.0.1", 0)) as server:
            address = f"http://127.0.0.1:{server.getsockname()[1]}/a"
            self.assertEqual(self.opened(address).count("warning: "), 3)
            kind = "http://www.w3.org/TR/scxml/#BasicHTTPEventProcessor"
            self.assertIn(
                "sent e\n", self.play(on_entry(f'<send event="e" type="{kind}" target="{address}"/>')).out
            )
            server.setblocking(False)
            self.assertRaises(BlockingIOError, server.accept)

    def test_code_finds_only_the_language_and_the_standards_variables(self):
        names = self.play(
            on_entry("<log expr=\"Object.getOwnPropertyNames(this).join(' ')\"/>")
        ).out.splitlines()[0]
        expected = """
            NaN Infinity undefined globalThis eval parseInt parseFloat isNaN isFinite escape unescape
            decodeURI decodeURIComponent encodeURI encodeURIComponent
            Object Function Array String Boolean Number Date RegExp Math JSON Symbol
            Error EvalError RangeError ReferenceError SyntaxError TypeError URIError
            ArrayBuffer DataView Int8Array Uint8Array Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array
            Float32Array Float64Array console In _event _name _sessionid _ioprocessors"""
        self.assertEqual(set(names.split()[2:]), set(expected.split()))

    def test_time_and_chance_are_the_same_in_every_run_and_build(self):
        log = '<log expr="[Date.now(), new Date().toLocaleString(), new Date(2001, 1).getTime(), Math.random()]"/>'
        for zone in "UTC0", "JST-9":
            done = self.play(
                on_entry(log, '<transition event="e" target="a"/>'),
                "wait 90s\ne\n",
                env={**os.environ, "TZ": zone},
            )
            self.assertEqual(
                [line for line in done.out.splitlines() if line.startswith("# log")],
                [
                    '# log: [946684800000,"2000-01-01 00:00:00.000+00:00",980985600000,0.8833108082136426]',
                    '# log: [946684890000,"2000-01-01 00:01:30.000+00:00",980985600000,0.43152799704850997]',
                ],
            )

    def test_no_other_option_runs_code(self):
        """If it ran, it would meet a limit."""
        self.write("a.scxml", on_entry(script("for (var s = 'x'; ; ) s += s")))
        self.write("a.scenario", "script for (var s = 'x'; ; ) s += s\nin a\n")
        self.call("--test", "a.scxml", status=1)
        for words in (
            "",
            "--lint",
            "--table",
            "--rename a=b --diff",
            "--html -",
            "--verify a.scxml",
            "--run --no-code",
        ):
            done = self.call(*words.split(), "a.scxml", status=(0, 1))
            self.assertNotIn("MiB", done.out + done.err, words)
