"""Where the standard is silent or stricter, --run does what real charts expect of their engines."""
from support.case import Case, chart


class AsEngines(Case):
    def comments(self, actions, more="", data="", language="ecmascript"):
        body = f'<datamodel>{data}</datamodel><state id="a"><onentry>{actions}</onentry>{more}</state>'
        self.write("c.scxml", chart(body, f' datamodel="{language}"'))
        lines = self.call("--run", "c.scxml").out.splitlines()
        return [line.removeprefix("# ") for line in lines if not line.startswith("in ")]

    def test_an_error_has_its_cause_and_place_as_data(self):
        fields = "with (_event.data) console.log(message, reason == message, tagname, line, column)"
        told = self.comments(
            '<raise event="e"/><if cond="true">\n <log expr="missing"/></if>',
            f'\n<transition event="e" cond="(1"/><transition event="error"><script>{fields}</script></transition>',
        )
        self.assertEqual(
            [line for line in told if line.startswith("log")],
            [
                "log console: ReferenceError: missing is not defined true log 2 2",
                "log console: SyntaxError: parse error true transition 3 23",
            ],
        )

    def test_the_console_logs_and_can_be_replaced(self):
        code = "<script>console.warn('a', {b: 1}, 2); console.debug()</script>"
        self.assertEqual(self.comments(code), ['log console: a {"b":1} 2', "log console"])
        self.assertEqual(
            self.comments('<log expr="console"/>', data='<data id="console" expr="1"/>'), ["log: 1"]
        )

    def test_an_idlocation_makes_its_variable_but_no_object(self):
        self.assertEqual(self.comments('<send event="e" idlocation="id"/><log expr="id"/>')[0], "log: send.1")
        self.assertIn("error.execution", self.comments('<send event="e" idlocation="no.id"/>')[0])

    def test_a_blank_parameter_is_left_out(self):
        send = '<send event="e"><param name="a" expr=""/><param name="b" expr="1"/></send>'
        self.assertEqual(self.comments(send), ['sent e {"b":1}', "sent e"])

    def test_the_content_of_data_may_be_a_function(self):
        data = '<data id="f">function () { return 1; }</data><data id="t">functions are fun</data>'
        self.assertEqual(self.comments('<log expr="f() + t"/>', data=data), ["log: 1functions are fun"])

    def test_without_code_an_event_for_a_computed_target_goes_to_the_host(self):
        sends = (
            '<send event="e" targetexpr="peer()"/><send event="f" typeexpr="kind()"/><send eventexpr="g()"/>'
        )
        told = self.comments(sends, '<transition event="*"/>', language="lua")
        self.assertEqual(told, ['not run: <send eventexpr="g()"/>', "sent e", "sent f"])
