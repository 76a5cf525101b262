"""--interactive: taking, naming and leaving offers."""
import os
import pty
import signal
import subprocess

from support.case import Case, chart, not_on_node, state
from support.model import Model
from support.program import PROGRAM, SAMPLES

KIOSK = (SAMPLES / "kiosk.scxml").read_bytes()
CARD, CHOOSE = "card_insert,card_pin,card_check", "choose_zone,choose_fare,confirm"


class Interactive(Case):
    def answer(self, answers, *options, text=KIOSK):
        """What it said, and the chart afterwards."""
        path = self.write("a.scxml", text)
        return self.call("--interactive", "-i", *options, path.name, stdin=answers).err, path.read_bytes()

    def grouped(self, *groups):
        return self.call(*(f"--group={group}" for group in groups), "-", stdin=KIOSK).stdout

    def test_answers_do_what_the_commands_do(self):
        said, result = self.answer("y\r\nr choosing\n")
        self.assertEqual(result, self.grouped(f"card_group={CARD}", f"choosing={CHOOSE}"))
        self.assertRegex(
            said,
            r"a.scxml:51: new group card_group\n +states: card_insert, card_pin, card_check\n"
            r" +reason: its states share 'approved -> printing'\n(?s:.*?)saves 4 transitions\n",
        )
        self.assertIn("a.scxml:19: new group", said)

    def test_no_mode_makes_what_was_left(self):
        self.assertEqual(self.answer("n\ny\n", "--readable")[1], self.grouped(f"cancellable={CHOOSE}"))
        self.assertEqual(self.answer("n\n" * 9)[1], KIOSK)
        said, result = self.answer("q\n", "--factor")
        self.assertEqual((result, "[idle-option]" in said), (KIOSK, True))

    def test_quitting_and_the_end_of_input_keep_what_was_taken(self):
        for answers in "y\nq\ny\n", "y\n", "y":
            self.assertEqual(self.answer(answers)[1], self.grouped(f"card_group={CARD}"), answers)
        said, result = self.answer("")
        self.assertEqual((result, "the input has ended" in said), (KIOSK, True))

    def test_quitting_holds_for_the_charts_that_follow(self):
        other = self.write("b.scxml", KIOSK)
        said, _ = self.answer("q\ny\ny\n", other.name)
        self.assertEqual((said.count("Make this group"), other.read_bytes()), (1, KIOSK))

    def test_what_is_no_answer_gets_help_or_a_reason_and_the_same_question(self):
        said, result = self.answer("?\n\nr\nyes please\nr idle\nr a b\nr x\x1b[0m\nr a\0b\nr paying\nq\n")
        self.assertEqual(result, self.grouped(f"paying={CARD}"))
        self.assertEqual((said.count("  r NAME  "), said.count("  refused: ")), (4, 4))
        self.assertIn("there is a state 'idle' already", said)
        self.assertNotIn("\x1b", said)

    def test_a_group_is_offered_once_and_also_inside_a_new_one(self):
        body = state("a", "next b", "off z") + "".join(
            state(x, f"to_{y} {y}", "off z", "back a") for x, y in ("bc", "cd", "db")
        )
        text = chart(state("z", "on a") + body)
        said, result = self.answer("r outer\nr inner\n" + "n\n" * 3, text=text)
        self.assertEqual(Model(result).figures().depth, Model(text).figures().depth + 2)
        self.assertAlike(text, result)
        said, _ = self.answer("n\nr inner\n" + "n\n" * 3, text=text)
        self.assertEqual(said.count("Make this group"), 2)

    def test_a_fold_takes_no_name(self):
        way_in = '<transition event="{}" target="c"><raise event="hello"/></transition>'
        text = chart(state("a", inside="".join(way_in.format(event) for event in "xyz")) + state("c"))
        said, result = self.answer("r other\ny\n", text=text)
        self.assertEqual(result, self.call("--fold-actions=a", "-", stdin=text).stdout)
        self.assertEqual(said.count("Fold these actions [y,n,q,?]?"), 2)

    def test_commands_come_first_and_o_leaves_the_input(self):
        path = self.write("a.scxml", KIOSK)
        said = self.call(
            "--interactive", "--rename=card_pin=pin", "-o", "b.scxml", path, stdin="r card1\n"
        ).err
        self.assertIn("card_insert, pin, card_check", said)
        self.assertEqual(path.read_bytes(), KIOSK)
        self.assertIn(b'<state id="card1"', (self.folder / "b.scxml").read_bytes())

    def at_second_question(self, path):
        """The program on a terminal, with the first offer taken; and the terminal's keyboard."""
        keyboard, terminal = pty.openpty()
        self.addCleanup(os.close, keyboard)
        process = subprocess.Popen(
            [PROGRAM, "--interactive", "-i", path], stdin=terminal, stdout=terminal, stderr=terminal
        )
        os.close(terminal)
        self.addCleanup(process.kill)
        os.write(keyboard, b"y\n")
        shown = b""
        while shown.count(b"q,?]? ") < 2:
            shown += os.read(keyboard, 4096)
        return process, keyboard

    @not_on_node
    def test_an_interrupt_writes_nothing(self):
        path = self.write("a.scxml", KIOSK)
        process, _ = self.at_second_question(path)
        process.send_signal(signal.SIGINT)
        self.assertEqual(
            (process.wait(), path.read_bytes(), self.files()), (-signal.SIGINT, KIOSK, ["a.scxml"])
        )

    def test_an_edit_during_the_questions_is_not_overwritten(self):
        path = self.write("a.scxml", KIOSK)
        process, keyboard = self.at_second_question(path)
        path.write_bytes(KIOSK + b"<!-- meanwhile -->")
        os.write(keyboard, b"q\n")
        self.assertEqual((process.wait(), path.read_bytes()), (2, KIOSK + b"<!-- meanwhile -->"))
