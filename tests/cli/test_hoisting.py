"""A transition that moves up to a parent which has it already."""
import random
from pathlib import Path

from support.case import Case, chart, state
from support.program import seeds

DUP = Path(__file__).resolve().parent.parent / "faults/names/dup.scxml"


def transition(event, target, attributes=""):
    return f'<transition event="{event}" target="{target}"{attributes}/>'


def shop(shared, own):
    children = state("browse", "buy pay", inside=shared) + state("pay", "paid browse", inside=shared)
    outside = state("street", "enter shop") + state("home", "enter shop")
    return chart(state("shop", inside=children + own) + outside)


LEAVE = transition("leave", "street")


class Hoisting(Case):
    def hoisted(self, text, mode="--readable"):
        result = self.refactor(text, mode)
        self.assertAlike(text, result)
        return result.decode()

    def test_the_children_only_lose_their_copies(self):
        text = DUP.read_text()
        for mode in ("--readable", "--factor"):
            self.assertEqual(self.hoisted(text, mode), text.replace(f"\n      {LEAVE}", ""))

    def test_a_transition_for_more_events_serves_too(self):
        own = transition("leave quit", "street")
        self.assertEqual(self.hoisted(shop(LEAVE, own)), shop("", own))

    def test_it_still_comes_before_a_rival_of_the_parent(self):
        rival = transition("leave", "home", ' cond="late"')
        self.assertEqual(self.hoisted(shop(LEAVE, rival + LEAVE)), shop("", LEAVE + rival))

    def test_a_guard_that_is_tried_twice_stays_in_the_children(self):
        guarded = transition("leave", "street", ' cond="late"')
        self.assertUnchanged(shop(guarded, guarded), "--readable")

    def test_a_parent_that_has_it_twice_already_passes_the_check(self):
        self.assertUnchanged(shop("", LEAVE * 2), "--readable")

    def test_any_mix_behaves_as_before(self):
        for seed in seeds(30):
            pick = random.Random(seed).choice
            events, targets = ["e", "e", "e.f", "e g", "g", "*"], ["street", "street", "home", "pay", "shop"]
            extras = ["", "", ' cond="x"', ' type="internal"']
            pool = [transition(pick(events), pick(targets), pick(extras)) for _ in range(3)]
            with self.subTest(seed):
                self.hoisted(shop(pick(pool) + pick(pool), pick(pool) + pick(pool)), "--factor")
