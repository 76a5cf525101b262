"""--messages=json: the same messages as the text has, and the results, as data."""
import json

import jsonschema
from support.case import Case, chart, state
from support.program import ROOT, SAMPLES
from test_report import closed

VALIDATOR = jsonschema.Draft202012Validator(
    closed(json.loads((ROOT / "schemas/messages.schema.json").read_text()))
)


def include(address):
    return f'<xi:include xmlns:xi="http://www.w3.org/2001/XInclude" href="{address}"/>'


class Messages(Case):
    def records(self, kind, *words, **options):
        lines = self.call("--messages=json", *words, **options).stderr.decode().splitlines()
        records = [json.loads(line) for line in lines]
        for record in records:
            VALIDATOR.validate(record)
        return [record for record in records if record["kind"] == kind]

    def test_a_message_has_its_parts_and_the_place_in_the_included_file(self):
        self.write("parts/b.xml", state("b", "e lost"))
        self.write("a.scxml", chart(state("a") + include("parts/b.xml")))
        (message,) = self.records("message", "--list", "a.scxml", status=2)
        self.assertEqual(
            [message[key] for key in ("severity", "name", "file", "line", "excerpt")],
            ["error", "unknown-target", "parts/b.xml", 2, state("b", "e lost").strip()],
        )
        self.assertIn(
            f"parts/b.xml:2:{message['column']}: error: {message['text']} [unknown-target]\n",
            self.call("--list", "a.scxml", status=2).stderr.decode(),
        )

    def test_messages_about_the_run_are_records_too(self):
        self.write("a.scxml", chart())
        self.write("empty/readme", "")
        for words, status, name in (
            (["--nonsense"], 2, "usage"),
            (["--width=0", "a.scxml"], 2, "usage"),
            (["--depth=1", "a.scxml"], 0, "idle-option"),
            (["--lint", "empty"], 2, "no-charts"),
        ):
            with self.subTest(words):
                message = self.records("message", *words, status=status)[-1]
                self.assertEqual((message["name"], message.get("file")), (name, None))

    def test_a_refusal_lists_the_option_that_it_advises(self):
        self.write("a.scxml", chart(state("a", inside="<onentry><script>In(x)</script></onentry>")))
        (message,) = self.records("message", "--rename=a=b", "a.scxml", status=2)
        self.assertEqual((message["name"], message["options"]), ("refused", ["--trust-code"]))

    def test_summaries(self):
        self.write("a.scxml", chart())
        (summary,) = self.records("summary", "--factor", "a.scxml")
        self.assertEqual(summary["text"] + "\n", self.call("--factor", "a.scxml").stderr.decode())
        self.assertEqual([summary[when]["transitions"] for when in ("before", "after")], [4, 3])
        self.assertEqual((summary["changed"], summary["trusts_code"]), (True, False))
        self.assertEqual(self.records("summary", "-q", "--factor", "a.scxml"), [])
        self.assertEqual(len(self.records("summary", "--verify", "a.scxml", "a.scxml")), 1)

    def test_only_files_that_were_written_are_named(self):
        self.write("parts/b.xml", state("b", "e a").strip())
        self.write("a.scxml", chart(state("a", "e b") + include("parts/b.xml")))
        written = self.records("written", "-i", "--rename=b=c", "a.scxml")
        self.assertEqual(sorted(record["file"] for record in written), ["a.scxml", "parts/b.xml"])
        self.assertEqual(self.records("written", "-i", "--rename=a=c", "a.scxml", status=2), [])
        self.assertEqual(self.records("written", "--flatten", "a.scxml"), [])

    def test_each_chart_of_a_list_tells_its_states_and_files(self):
        self.write("p/parts/b.xml", state("b", inside=state("c") + include("../lost%20one.xml")).strip())
        self.write("p/a.scxml", chart(state("a", inside='<invoke src="z.scxml"/>') + include("parts/b.xml")))
        self.write("p/z.scxml", "<scxml")
        first, broken = self.records("chart", "--list", "p", status=2)
        self.assertEqual(
            [tuple(each.values()) for each in first["states"]],
            [("a", 1, False), ("b", 1, True), ("c", 2, False)],
        )
        self.assertEqual(first["includes"], ["p/parts/b.xml", "p/lost one.xml"])
        self.assertEqual(first["invokes"], ["p/z.scxml"])
        self.assertEqual((broken["file"], broken["states"]), ("p/z.scxml", []))

    def test_an_offer_can_be_taken_as_it_is_given(self):
        self.write("a.scxml", (SAMPLES / "robot.scxml").read_bytes())
        offers = self.records("offer", "--suggest", "a.scxml")
        self.assertEqual(len(offers), self.call("--suggest", "a.scxml").out.count("scxml-refactor -i"))
        self.assertEqual(offers[0]["command"][1], f"{offers[0]['name']}={','.join(offers[0]['members'])}")
        self.call("-i", *offers[0]["command"], "a.scxml")

    def test_a_run_tells_its_moments_and_what_could_come_next(self):
        steps = 'lift\ndigit {"key": "\\u202e"}\nconnect\n'
        words = "--run", SAMPLES / "phone.scxml"
        (question,) = self.records("question", *words, stdin=steps, status=2)
        self.assertEqual(question["guard"], "lineIsFree()")
        self.assertEqual(self.records("outlook", *words, stdin=steps, status=2), [])
        steps = f"assume false {question['guard']}\n{steps}wait 10s\n"
        last = self.records("scenario", *words, stdin=steps)[0]["moments"][-1]
        self.assertEqual(
            [last[key] for key in ("step", "line", "time", "active")],
            ["wait 10s", 5, "10s", ["OffHook", "Busy"]],
        )
        self.assertEqual(last["data"]["attempts"], "1")
        self.assertNotIn("\u202e", self.call("--messages=json", *words, stdin=steps).err)
        (outlook,) = self.records("outlook", *words, stdin=steps)
        self.assertEqual([each["event"] for each in outlook["events"]], ["hangup", "timeout"])
        self.assertEqual(outlook["timers"], [{"event": "timeout", "left": "20s"}])
        self.assertEqual(outlook["assumptions"], [{"guard": "lineIsFree()", "truth": False}])
        self.assertEqual((outlook["eventless"], outlook["skips_code"]), ([], False))

    def test_a_run_tells_what_it_skips_and_which_transitions_wait_for_no_event(self):
        body = state("a", "go b", inside='<transition cond="ready" target="b"/>') + state("b")
        words = "--run", "--no-code", self.write("a.scxml", chart(body, ' datamodel="ecmascript"'))
        steps = "assume false ready\ncheck ready\n"
        (outlook,) = self.records("outlook", *words, stdin=steps)
        self.assertEqual((len(outlook["eventless"]), outlook["skips_code"]), (1, True))
        moments = self.records("scenario", *words, stdin=steps)[0]["moments"]
        self.assertEqual([each["step"] for each in moments if each.get("is_skipped")], ["check ready"])
