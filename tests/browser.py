"""Drives the review page in Chromium, by keyboard and pointer."""
import json
import shutil
import sys
import tempfile
import time
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from xml.sax.saxutils import quoteattr

from support.case import Case, chart, state
from support.chromium import Chromium
from support.program import CORPUS, ROOT, SAMPLES

REVISIONS = CORPUS.with_name("revisions")
HOSTILE = "</script><img/src=x/onerror=window.hacked=1>\"'&"
HELPERS = """
const one = (selector) => document.querySelector(selector);
const press = (key, on = document.body) => on.dispatchEvent(new KeyboardEvent("keydown", {key, bubbles: true}));
const click = (element) => element.dispatchEvent(new MouseEvent("click", {bubbles: true, cancelable: true}));
const named = (selector) => [...document.querySelectorAll(selector)].map((e) => e.dataset.id ?? `${e.dataset.source}>${e.dataset.target}`);
const texts = (selector) => [...document.querySelectorAll(selector)].map((e) => e.textContent);
const entry = (id) => click(one(`.outline:not([hidden]) [data-state=${id}]`));
const stepped = () => [...document.querySelectorAll(".item")].map((item) => (click(item), named(".chosen").join(" ")));
const box = () => one(".view:not([hidden]) > svg").getAttribute("viewBox").split(" ").map(Number);
const find = (text) => { one("#search").value = text; one("#search").dispatchEvent(new Event("input")); press("Enter", one("#search")); };
"""


def setUpModule():
    folder = Path(tempfile.mkdtemp())
    unittest.addModuleCleanup(shutil.rmtree, folder, ignore_errors=True)
    Browsing.browser = Chromium(folder)
    unittest.addModuleCleanup(Browsing.browser.close)


class Browsing(Case):
    """All tests share one tab."""

    visits = 0

    def visit(self, steps, place="", size=(1280, 720), scheme="light"):
        """What `steps`, the body of a function, returns in the page."""
        Browsing.visits += 1
        self.browser.resize(*size)
        self.browser.send(
            "Emulation.setEmulatedMedia", features=[{"name": "prefers-color-scheme", "value": scheme}]
        )
        # With a query of its own, the page is loaded anew.
        self.browser.visit(self.folder / "page.html", f"?{Browsing.visits}{place}")
        return self.then(steps)

    def then(self, steps):
        seen = self.browser.value(f"(async () => {{ {HELPERS} {{ {steps} }} }})()")
        self.assertEqual(self.browser.seen("Runtime.exceptionThrown"), [])
        return seen

    def glance(self, steps, page):
        """As `visit`, in a frame that is gone before it is painted. That takes a fraction of the time."""
        probe = f"<script>{{ {HELPERS} window.seen = (() => {{ {steps} }})(); }}</script>"
        return self.then(
            f"""const frame = Object.assign(document.createElement("iframe"), {{width: 1280, height: 720}});
            document.body.append(frame);
            frame.contentDocument.write({json.dumps(page + probe)});
            frame.contentDocument.close();
            const seen = frame.contentWindow.seen;
            frame.remove();
            return seen;"""
        )

    def page_of(self, body, *options):
        self.call(self.write("a.scxml", chart(body)), "--html", "page.html", *options)

    def page_of_change(self, old, new):
        paths = self.write("old.scxml", old), self.write("new.scxml", new)
        self.call("--changes", *paths, "--html", "page.html", status=(0, 1))


class Page(Browsing):
    def test_a_change_is_stepped_through(self):
        new = chart().replace('"quit" target="a"/>\n  </state>\n<', '"quit" target="b"/>\n  </state>\n<')
        self.call(
            "--changes",
            self.write("old.scxml", chart()),
            self.write("new.scxml", new),
            "--html",
            "page.html",
            status=1,
        )
        seen = self.visit(
            "return [named('.chosen'), ...[2, 3, 4].map(() => (press('n'), named('.chosen')))];"
        )
        self.assertEqual(seen, [["c>b", "c>a"], ["a", "a>b"], ["b", "b>c"], ["c", "c>b", "c>a"]])

    def test_the_way_to_a_trap_is_stepped_through(self):
        body = (
            state("a", "go b", "quit z") + state("b", "on c", "quit z") + state("c") + state("z", tag="final")
        )
        self.call(self.write("a.scxml", chart(body)), "--html", "page.html")
        seen = self.visit("return [1, 2, 3].map(() => (press('n'), named('.chosen')));")
        self.assertEqual(seen, [["c"], ["a", "a>b"], ["b", "b>c"]])

    def test_search_choice_zoom_and_switch(self):
        self.call(SAMPLES / "watch-flat.scxml", "--readable", "--html", "page.html")
        seen = self.visit(
            """
            const whole = box(); press("+"); const closer = box(); press("ArrowRight"); const panned = box();
            find("LAP_st"); const found = named(".chosen");
            press("b"); const before = [one(".switch[aria-pressed=true]").textContent, named(".view:not([hidden]) .chosen")];
            click(one(".view:not([hidden]) [data-id=date] .shape"));
            return [closer[2] < whole[2], panned[0] > closer[0], found, before, named(".state.near"), one("#details h3").textContent];"""
        )
        self.assertEqual(
            seen, [True, True, ["lap_stopped"], ["Before", ["lap_stopped"]], ["time", "date"], "date"]
        )

    def test_hostile_text_stays_text(self):
        text = quoteattr(HOSTILE)
        self.call(
            "--html",
            "page.html",
            self.write(
                "<b>.scxml",
                chart(
                    f"<state id={text}><transition event={text} cond={text} target={text}/></state>"
                    + state("x")
                ),
            ),
        )
        seen = self.visit(
            "press('n'); find('onerror'); return [window.hacked ?? 0, document.querySelectorAll('img, b').length, named('.chosen'), one('h1').textContent];"
        )
        self.assertEqual(seen, [0, 0, [HOSTILE], "<b>.scxml"])

    def test_the_browser_takes_every_style_and_has_a_dark_mode(self):
        self.call(SAMPLES / "z.scxml", "--html", "page.html")
        steps = "const count = (rules) => [...rules].reduce((n, r) => n + 1 + count(r.cssRules ?? []), 0);"
        counts, paper = self.visit(
            steps
            + "return [[...document.styleSheets].slice(0, 2).map((s) => count(s.cssRules)), getComputedStyle(document.body).backgroundColor];",
            scheme="dark",
        )
        self.assertEqual(
            counts,
            [(ROOT / name).read_text().count("{") for name in ("src/page/page.css", "src/draw/svg.css")],
        )
        self.assertEqual(paper, "rgb(22, 25, 30)")

    def review_coffee(self):
        old = (SAMPLES / "coffee.scxml").read_text()
        script = "<onexit><script>if (wet) {\n        dry();\n      }</script></onexit>"
        new = old.replace('"bank.no" target="Declined"', '"bank.no" target="Refunding"').replace(
            '<state id="Soak">', '<state id="Soak">' + script
        )
        self.call(
            "--changes",
            self.write("old.scxml", old),
            self.write("new.scxml", new),
            "--html",
            "page.html",
            status=1,
        )

    def test_it_opens_readably_on_the_first_change_with_its_ghost_sign_and_heading(self):
        self.review_coffee()
        seen = self.visit(
            """return [named('.chosen'), box()[2] / one('main').clientWidth < 1.5, one('h2').textContent, one('.item').textContent[0], location.hash];""",
            size=(1440, 900),
        )
        self.assertEqual(
            seen,
            [
                ["Authorise>Refunding", "Authorise>Declined"],
                True,
                "Affects behaviour",
                "~",
                "#version=after&sheet=paying&item=1",
            ],
        )

    def test_a_folded_box_tells_of_changes_and_opens_and_there_is_a_way_back(self):
        self.review_coffee()
        seen = self.visit(
            """
            const path = () => [...document.querySelectorAll('#path button')].map((button) => button.textContent).join('/');
            const marked = named('.view:not([hidden]) .state.folded.changed').sort();
            click(one('.view:not([hidden]) [data-id=Brewing] .shape')); const opened = [path(), location.hash];
            click(one('#path button')); const back = path();
            click(one('.outline:not([hidden]) [data-state=Wash]')); const byOutline = [path(), named('.chosen')];
            find('soak');
            return [marked, opened, back, byOutline, path(), one('#details pre').textContent.split('/ ').pop()];""",
            place="#sheet=top",
        )
        self.assertEqual(
            seen,
            [
                ["Brewing", "Paying"],
                ["new.scxml/Brewing", "#version=after&sheet=brewing"],
                "new.scxml",
                ["new.scxml/Service", ["Wash"]],
                "new.scxml/Brewing",
                "if (wet) {\n  dry();\n}",
            ],
        )

    def test_what_a_sheet_leaves_out_is_in_the_side_panel(self):
        text = quoteattr(HOSTILE)
        arc = f'<transition event="go" cond={text} target="b"><log label={text}/></transition>'
        path = self.write("a.scxml", chart(state("a", inside=arc) + state("b")))
        self.call("--detail=events", "--html", "page.html", path)
        seen = self.visit(
            "return [window.hacked ?? 0, ...['dt', 'dd'].map((tag) => one(`.omitted:not([hidden]) ${tag}`).textContent)];"
        )
        self.assertEqual(seen, [0, f"a go [{HOSTILE}] \u2192 b", f"log {HOSTILE}"])

    def test_a_url_names_a_state_and_the_source_diff_is_there(self):
        self.review_coffee()
        seen = self.visit(
            "press('s'); return [named('.chosen'), one('.switch[aria-pressed=true]').textContent, one('#source').hidden, one('#source del').textContent.includes('Declined')];",
            place="#version=before&state=Drain",
        )
        self.assertEqual(seen, [["Drain"], "Before", False, True])

    def test_states_glide_from_where_they_were(self):
        self.call(SAMPLES / "kiosk.scxml", "--readable", "--html", "page.html")
        seen = self.visit(
            """
            const corner = () => { const box = one('.view:not([hidden]) [data-id=idle]').getBoundingClientRect(); return [box.x, box.y]; };
            const was = corner(); press('b'); const starts = corner(); document.getAnimations().forEach((each) => each.finish());
            return [starts, corner()].map((now) => Math.hypot(now[0] - was[0], now[1] - was[1]) < 3);"""
        )
        self.assertEqual(seen, [True, False])

    def test_every_button_is_on_a_narrow_screen(self):
        self.review_coffee()
        steps = "document.body.style.width = '420px'; return [...document.querySelectorAll('header button, header input')].filter((e) => e.getBoundingClientRect().right > 420).length;"
        self.assertEqual(self.visit(steps, size=(500, 800)), 0)


def guarded(event, guard, target):
    return f'<transition event="{event}" cond="{guard}" target="{target}"/>'


class Questions(Browsing):
    DOOR = state(
        "p",
        "door x",
        inside=state("a", "key b", inside=guarded("door.open", "g", "b"))
        + state("b", inside='<transition event="key" target="a"><raise event="door.shut"/></transition>'),
    ) + state(
        "x", "key p", "key b", inside='<onentry><send event="door.open"/><send eventexpr="e"/></onentry>'
    )

    def test_a_state_lists_and_lights_what_applies_and_each_target_is_a_link(self):
        self.page_of(self.DOOR, "--view=before")
        rows = "texts('.reactions li > div')"
        seen = self.visit(f"entry('a'); return [{rows}, named('.applies').sort()];")
        self.assertEqual(
            seen, [["key → b", "1. door.open [g] → b", "2. door.open → x", "door → x"], ["a>b", "a>b", "p>x"]]
        )
        seen = self.then(
            f"""click(one('.reactions li:last-child > div a.state'));
            return [named('.chosen'), {rows}, texts('.never > div'), named('.applies')];"""
        )
        self.assertEqual(seen, [["x"], ["1. key → p", "2. key → b"], ["2. key → b"], ["x>p"]])

    def test_an_event_shows_who_takes_and_who_sends_it(self):
        self.page_of(self.DOOR, "--view=before")
        seen = self.visit(
            """return ['door', 'door.open', 'door.shut', 'key'].map((name) => {
              click(one(`#events [data-key="event ${name}"]`));
              return [texts('.senders li > div'), named('.chosen')];
            });"""
        )
        self.assertEqual(
            seen,
            [
                [["a transition of b raises door.shut", "x sends door.open"], ["p>x", "a>b"]],
                [["x sends door.open"], ["p>x", "a>b"]],
                [["a transition of b raises door.shut"], ["p>x"]],
                [[], ["a>b", "b>a", "x>p", "x>b"]],
            ],
        )
        self.assertEqual(
            self.then("return texts('.computed li > div');"),
            ["x sends an event whose name is computed"],
        )

    def test_the_takers_of_longer_names_are_listed_once(self):
        self.page_of(state("a", "door.open b", "doors b") + state("b", "door a"), "--view=before")
        seen = self.visit("find('door'); return texts('.takers li > div');")
        self.assertEqual(seen, ["b: door → a", "a: door.open → b"])

    def test_a_state_without_an_id_has_its_transitions_too(self):
        self.page_of('<state><transition event="go" target="b"/></state>' + state("b", "go b"))
        seen = self.visit("click(one('.view .state .shape')); return texts('.reactions li > div');")
        self.assertEqual(seen, ["go → b"])


class Subjects(Browsing):
    def test_a_chart_on_one_line_lights_just_the_arrow_that_is_named(self):
        old = chart(state("a", "x b", "y b", "z a") + state("b", "x a")).replace("\n", "")
        self.page_of_change(old, old.replace('<transition event="y" target="b"/>', ""))
        seen = self.visit("return [texts('.chosen > text'), (press('b'), texts('.chosen > text'))];")
        self.assertEqual(seen, [["− y"], ["y"]])

    def test_an_initial_state_shows_in_the_picture_and_data_in_the_source(self):
        body = '\n<datamodel>\n<data id="n" expr="1"/></datamodel>' + state("a", "x b") + state("b", "x a")
        self.page_of_change(chart(body), chart(body.replace('"1"', '"2"'), ' initial="b"'))
        seen = self.visit(
            "return [1, 2].map(() => [named('.chosen'), texts('ins.marked'), press('n')].slice(0, 2));"
        )
        self.assertEqual(seen, [[["b"], []], [[], ['<data id="n" expr="2"/></datamodel>\n']]])

    def test_the_source_has_the_right_line_whatever_ends_the_lines(self):
        body = "".join(state(f"s{i}", f"go s{(i + 1) % 12}") for i in range(12))
        for ending in "\r\n", "\r":
            old = "\ufeff" + chart(body).replace("\n", ending).rstrip()
            self.page_of_change(old, old.replace('target="s0"', 'target="s1"'))
            seen = self.visit(
                "entry('s2'); press('s'); return [texts('.marked'), one('.marked').dataset.line, one('.marked').checkVisibility()];"
            )
            self.assertEqual(seen, [[state("s2", "go s3")[1:] + "\n"], "4", True])

    def test_a_group_has_its_reason_and_its_members_in_both_versions(self):
        self.call(SAMPLES / "kiosk.scxml", "--readable", "--html", "page.html")
        text, after, before = self.visit(
            "return [one('.item').textContent, named('.state.chosen'), (press('b'), named('.state.chosen'))];"
        )
        self.assertIn(", because ", text)
        self.assertGreater(len(before), 1)
        self.assertEqual(sorted(after[1:]), sorted(before))

    def test_a_way_lights_the_arrow_that_is_taken(self):
        inner = state("b", "other b")
        body = (
            state("a", "quit z", "error.* p")
            + state("p", "up c", inside=inner)
            + state("c", inside=guarded("go", "g", "a") + '<transition event="go" target="d"/>')
            + state("d", inside='<transition target="e"/>')
            + state("e")
            + state("z", tag="final")
        )
        self.page_of(body, "--view=before")
        self.assertEqual(self.visit("return stepped().slice(-5);"), ["a a>p", "p p>c", "c c>d", "d d>e", "e"])

    def test_a_difference_without_an_event_lights_its_arrow(self):
        old = chart(state("a", "go b") + state("b", inside='<transition target="c"/>') + state("c", "x a"))
        self.page_of_change(old, old.replace('<transition target="c"/>', '<transition target="a"/>'))
        self.assertEqual(self.visit("return stepped().at(-1);"), "b b>a b>c")

    def test_a_difference_lights_the_arrow_that_only_one_version_takes(self):
        def last_step(older, newer):
            self.page_of_change(*(chart(state("a", inside=arc) + state("b")) for arc in (older, newer)))
            return self.visit("return [stepped().at(-1), one('.switch[aria-pressed=true]').textContent];")

        waiting, unknown = '<transition event="go" target="b"/>', '<on_tick target="b"/>'
        self.assertEqual(last_step('<transition target="b"/>', waiting), ["a a>b", "Before"])
        self.assertEqual(last_step(waiting, unknown), ["a a>b", "After"])
        self.assertEqual(last_step(unknown, ""), ["a a>b", "Before"])

    def test_of_the_labels_on_one_arrow_just_the_chosen_one_is_lit(self):
        loops = '<on_halt target="a"/><on_tick target="a"/><transition event="go" target="a"/>'
        self.page_of_change(chart(state("a")), chart(state("a", inside=loops)))
        seen = self.visit(
            """const isLit = (label) => getComputedStyle(label).fill === 'rgb(162, 28, 175)';
            const lit = () => [...document.querySelectorAll('text.label')].filter(isLit).map((e) => e.textContent);
            return [1, 2, 3].map(() => [lit(), press('n')][0]).sort();"""
        )
        self.assertEqual(seen, [["+ go"], ["+ «on_halt»"], ["+ «on_tick»"]])

    def test_repeated_findings_are_folded(self):
        self.page_of(
            "".join(state(f"s{i}", f"go s{(i + 1) % 30}", "go s0") for i in range(30)), "--view=before"
        )
        seen = self.visit(
            """for (let i = 0; i < 80; i++) press('n');
            return [texts('.sign[data-sign="!"]').length, texts('.fold .item').length, one('.fold').open, texts('.fold summary')];"""
        )
        self.assertLess(seen[0] - seen[1], 10)
        self.assertGreater(seen[1], 20)
        self.assertFalse(seen[2])
        self.assertEqual(sum(int(summary.split(" more of the kind ")[0]) for summary in seen[3]), seen[1])

    SEE_EACH = """
        const isOnStage = (e) => { const [a, b] = [e, one("main")].map((each) => each.getBoundingClientRect());
          return a.width + a.height > 0 && a.right > b.left && a.left < b.right && a.bottom > b.top && a.top < b.bottom; };
        return [...document.querySelectorAll(".item")].map((item) => {
          click(item);
          const isOld = one(".switch[aria-pressed=true]").textContent === "Before";
          const things = [...document.querySelectorAll(one("#source").hidden ? ".chosen" : one(".marked") ? ".marked" : "#source")].filter(isOnStage);
          return [item.textContent, things.map((e) => ({
            isOld: isOld || e.matches(".removed"), isRow: e.matches(".marked"), isDiff: e.id === "source", line: Number(e.dataset.line), source: e.dataset.source,
            ...(e.matches(".state") && {id: e.dataset.id || `(${e.firstChild.textContent.match(/line \\d+/)})`})}))];
        });"""

    def shows(self, change, thing):
        """Judged by what --changes=json says, which knows nothing of the page's keys."""
        is_on_line = thing["line"] == change["old_line" if thing["isOld"] else "new_line"]
        if thing["isDiff"]:
            return change["old_line"] is None and change["new_line"] is None
        if thing["isRow"]:
            return is_on_line
        if "id" not in thing:
            is_named = thing.get("source") in (change["state"], None) or thing["isOld"]
            return is_on_line and is_named
        if change["what"] == "initial" and thing["id"] in change["text"]:
            return True
        return change["what"] != "transition" and thing["id"] == change["state"]

    @unittest.skipUnless(REVISIONS.is_dir(), "the shared revisions are missing")
    def test_every_entry_of_every_revision_shows_its_own_subject(self):
        def review(old):
            new = old.with_name(old.name.replace("old", "new"))
            done = self.call("--changes=json", old, new, "--html", f"{old.name}.html", status=(0, 1))
            return old.name, json.loads(done.out)["changes"]

        self.browser.visit(self.write("empty.html", ""))
        missed, count = [], 0
        with ThreadPoolExecutor(2) as pool:
            for name, changes in pool.map(review, sorted(REVISIONS.glob("*.old.scxml"))):
                entries = self.glance(self.SEE_EACH, (self.folder / f"{name}.html").read_text())
                count += len(entries)
                self.assertGreaterEqual(len(entries), len(changes))
                for change, (text, things) in zip(changes + [None] * len(entries), entries):
                    if not any(
                        self.shows(change, thing) if change else not thing["isDiff"] for thing in things
                    ):
                        missed.append((name, text, change, things))
        self.assertEqual(missed, [])
        self.assertGreater(count, 246)


class Moving(Browsing):
    def setUp(self):
        super().setUp()
        self.call(SAMPLES / "coffee.scxml", "--view=before", "--html", "page.html")

    def test_back_returns_to_the_first_place(self):
        seen = self.visit(
            """click(one('.view:not([hidden]) a .folded .shape')); const opened = texts('#path button').length;
            await new Promise((done) => { addEventListener('popstate', done); history.back(); });
            return [opened, texts('#path button')];"""
        )
        self.assertEqual(seen, [2, ["coffee.scxml"]])

    def test_the_url_keeps_an_arrow_a_found_event_and_a_line(self):
        look = "return [location.hash, named('.chosen'), one('#found').textContent, texts('.marked'), one('#details').textContent];"
        for step in "click(one('.view .transition'))", "find('bank.no')", "entry('Wash'); press('s')":
            seen = self.visit(f"{step}; {look}")
            self.assertTrue(seen[1])
            self.assertEqual(self.visit(look, place=seen[0]), seen)

    def test_the_zoom_holds_and_the_panel_hides(self):
        seen = self.visit(
            """const scale = () => Math.round(100 * box()[2] / one('main').clientWidth);
            entry('Wash'); const first = scale(); press('+'); const zoomed = scale(); entry('Soak'); press('h');
            return [first <= 100, zoomed < first, scale() === zoomed, one('main').clientWidth];"""
        )
        self.assertEqual(seen, [True, True, True, 1280])

    def test_an_outside_state_leads_to_that_state(self):
        seen = self.visit(
            """entry('Soak'); const stub = one('.view:not([hidden]) .stub'); click(stub);
            return [stub.querySelector('.title').textContent, ...named('.chosen')];"""
        )
        self.assertEqual(seen, [seen[0]] * 2)

    def test_the_chart_is_walked_by_keyboard(self):
        self.page_of(state("first", "go second") + state("second", "go first"))
        self.visit("")
        self.browser.press("/")
        self.browser.type("first")
        for key in "Enter", "Escape", "d", "Tab", "Tab", "Tab", "Enter":
            self.browser.press(key)
        seen = self.then("return [named('.chosen'), one('#search').value, document.activeElement.id];")
        self.assertEqual(seen, [["second"], "first", "details"])

    def test_the_source_scrolls_by_key(self):
        self.visit("")
        self.browser.press("s")
        self.browser.press("ArrowDown")
        deadline = time.monotonic() + 20
        while not self.then("return one('#source').scrollTop;"):
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.02)

    def test_in_a_frame_another_sheet_keeps_the_choice(self):
        seen = self.visit(
            """document.body.classList.add('is-framed'); let heard; document.addEventListener('choice', (e) => heard = e.detail);
            entry('Wash'); press('u'); return [heard, texts('#path button').length];"""
        )
        self.assertEqual(seen, [["Wash"], 1])

    def test_paper_has_every_entry_and_every_sheet_whole(self):
        self.visit("entry('Wash'); press('+'); press('h');", scheme="dark")
        self.browser.send("Emulation.setEmulatedMedia", media="print")
        seen = self.then(
            """const zoomed = box(); dispatchEvent(new Event('beforeprint'));
            const whole = [...document.querySelectorAll('.view > svg')].map((e) => e.checkVisibility() && e.getAttribute('viewBox') === `0 0 ${e.getAttribute('width')} ${e.getAttribute('height')}`);
            const list = one('#list'); const isUncut = list.checkVisibility() && list.scrollHeight === list.clientHeight;
            dispatchEvent(new Event('afterprint'));
            return [whole.length > 2, whole.every(Boolean), isUncut, String(box()) === String(zoomed)];"""
        )
        self.assertEqual(seen, [True] * 4)

    def test_a_search_gives_the_whole_name_first_and_counts(self):
        self.page_of(
            state("dot_dash", "a dash_dot") + state("dash_dot", "a dash") + state("dash", "a dot_dash"),
            "--view=before",
        )
        seen = self.visit(
            "find('dash'); return [1, 2, 3].map(() => [named('.chosen')[0], one('#found').textContent, press('Enter', one('#search'))].slice(0, 2));"
        )
        self.assertEqual(seen, [["dash", "1 of 3"], ["dash_dot", "2 of 3"], ["dot_dash", "3 of 3"]])

    def test_without_a_mode_it_opens_on_the_chart_as_it_is(self):
        look = "return [one('.switch[aria-pressed=true]').textContent, named('.chosen').length > 0];"
        for options, expected in ([], ["Before", False]), (["--readable"], ["After", True]):
            self.call(SAMPLES / "watch-flat.scxml", "--html", "page.html", *options)
            self.assertEqual(self.visit(look), expected)


class Replays(Browsing):
    DOOR = (
        state("shut", "open ajar", "lock locked") + state("ajar", "close shut") + state("locked", "key shut")
    )
    SEEN = "[one('#details h3').textContent, named('.view:not([hidden]) .state.active'), named('.view:not([hidden]) .taken')]"

    def page_of_test(self, body, scenario, status=0, attributes=""):
        self.write("a.scenario", scenario)
        self.call("--test", "--html=page.html", self.write("a.scxml", chart(body, attributes)), status=status)

    def test_keys_and_buttons_step_through_the_scenario_that_is_picked(self):
        self.page_of_test(
            self.DOOR, "scenario Air\nsend open\nin ajar\nsend close\nscenario Night\nsend lock\n"
        )
        seen = self.visit(
            f"""const pick = () => {{ one("#scenario").selectedIndex = 1; one("#scenario").dispatchEvent(new Event("change")); }};
            const moves = [() => 0, () => press("ArrowRight"), () => click(one("#later")), () => press("ArrowRight"),
                () => press("ArrowLeft"), pick, () => click(one(".step:last-child"))];
            return moves.map((move) => (move(), {self.SEEN}));"""
        )
        start, opened = ["(the start)", ["shut"], []], ["send open", ["ajar"], ["shut>ajar"]]
        closed, locked = ["send close", ["shut"], ["ajar>shut"]], ["send lock", ["locked"], ["shut>locked"]]
        self.assertEqual(seen, [start, opened, closed, closed, opened, start, locked])
        self.assertEqual(self.visit(f"return {self.SEEN};", self.then("return location.hash;")), locked)

    def test_it_opens_at_the_failing_line_with_the_way_there(self):
        self.page_of_test(self.DOOR, "scenario Good\nin shut\nscenario Bad\nsend lock\nin ajar\n", status=1)
        seen = self.visit(
            f"return [{self.SEEN}, named('.missed'), texts('#scenario option'), one('#details small').textContent, texts('.failure')];"
        )
        self.assertEqual(
            seen[:4],
            [["in ajar", ["locked"], ["shut>locked"]], ["ajar"], ["✓ Good", "✗ Bad"], "at 0s; line 5"],
        )
        self.assertIn("ajar", seen[4][0])

    def test_what_is_not_covered_is_shaded_and_listed(self):
        self.page_of_test(self.DOOR, "send open\n")
        seen = self.visit(
            """const fill = () => getComputedStyle(one("[data-id=locked] .shape")).fill.includes("hatch");
            return [named('.shaded'), fill(), (one("#shading input").click(), fill()), stepped()];"""
        )
        missing = ["locked", "shut>locked", "ajar>shut", "locked>shut"]
        self.assertEqual(seen, [missing, True, False, missing])

    def test_a_shared_arrow_is_shaded_only_if_none_of_its_transitions_is_taken(self):
        self.page_of_test(state("a", "x b", "y b") + state("b", "x a", "y a"), "send y\n")
        seen = self.visit(
            "return [named('.shaded'), [...document.querySelectorAll('.shaded-text > text')].map((e) => e.textContent)];"
        )
        self.assertEqual(seen, [["b>a", "b>a"], ["x", "x", "y"]])

    def test_a_line_that_stands_for_many_shows_that_one_is_taken_and_that_some_are_not(self):
        stops = [f"stop{n} off{n}" for n in range(4)]
        body = "".join(state(f"s{i}", f"next s{(i + 1) % 36}", *stops) for i in range(36))
        self.page_of_test(body + "".join(state(f"off{n}") for n in range(4)), "send next\nsend stop2\n")
        seen = self.visit(
            """click(one(".step:last-child"));
            return [named(".shared.taken"), named(".taken-text"), named(".half-shaded-text"), one(".taken-text text").textContent];"""
        )
        self.assertEqual(seen[0], ["s1>off2"])
        self.assertEqual(seen[1], seen[2])
        self.assertTrue(seen[3].startswith("stop2 → off2, from"), seen)

    def test_the_steps_are_followed_from_sheet_to_sheet(self):
        body = "".join(state(f"s{i}", f"next s{(i + 1) % 200}", "reset s0") for i in range(200))
        self.page_of_test(body, "send next\n" * 25 + "send reset\n", attributes=' initial="s55"')
        seen = self.visit(
            """const stage = one("main").getBoundingClientRect(), names = new Set(), found = [];
            for (let i = 0; i < 26; i++) {
                press("ArrowRight");
                const sheet = one(".view:not([hidden])"), active = sheet.querySelector(".state.active"), box = active.getBoundingClientRect();
                const isSeen = box.left >= stage.left && box.right <= stage.right && box.top >= stage.top && box.bottom <= stage.bottom;
                names.add(sheet.dataset.name);
                found.push(isSeen && active.dataset.id);
            }
            const top = one(".view");
            return [found, names.size > 1, top.querySelectorAll(".part.shaded").length > 0, top.querySelectorAll(".badge").length > 0];"""
        )
        self.assertEqual(seen, [[f"s{i}" for i in range(56, 81)] + ["s0"], True, True, True])

    def test_a_failure_opens_at_the_last_arrow_however_much_else_is_active(self):
        def ring(name, size):
            members = (state(f"{name}{i}", f"{name} {name}{(i + 1) % size}") for i in range(size))
            return state(name, inside="".join(members))

        crowd = "".join(ring(name, 3) for name in "wxyz")
        rings = "".join(ring(name, 8) for name in "abcdefghijklmnopqrst")
        body = f'<parallel id="all"><parallel id="crowd">{crowd}</parallel>{rings}</parallel>'
        self.page_of_test(body, "send t\nwait 1s\nin s5\n", status=1)
        self.assertEqual(self.visit(f"return {self.SEEN};")[:2], ["in s5", ["t", "t1"]])
        self.assertIn("t1", self.then("click(one('#path button')); return texts('.active-child');"))

    def test_a_step_that_is_skipped_gets_no_tick(self):
        self.write(".scxml-refactor", "--no-code\n")
        self.page_of_test(
            self.DOOR, "script n = 1\nin shut\ncheck n == 2\n", attributes=' datamodel="ecmascript"'
        )
        summary, *seen = self.visit("return ['#summary', '#scenario option', '.step'].map(texts);")
        self.assertIn("passes; 2 steps are skipped", summary[0])
        steps = ["script n = 1 (skipped)", "(the start)✓ in shut– check n == 2 (skipped)"]
        self.assertEqual(seen, [["– Scenario 1"], steps])

    def test_a_line_that_cannot_be_read_leaves_no_page_to_say_that_all_passes(self):
        path = self.write("a.scxml", chart(self.DOOR))
        self.call("--run", "--html=page.html", path, stdin="open\nwait soon\n", status=2)
        self.assertEqual(self.files(), ["a.scxml"])

    def test_a_run_shows_its_time_and_data_and_all_text_stays_text(self):
        body = '<datamodel><data id="said" expr="0"/></datamodel>' + state(
            "a",
            inside='<transition event="say"><assign location="said" expr="_event.data"/><log expr="said"/></transition>',
        )
        steps = f"scenario {HOSTILE}\nwait 90s\nsend say {json.dumps(HOSTILE)}\n"
        path = self.write("a.scxml", chart(body, ' datamodel="ecmascript"'))
        self.call("--run", "--html=page.html", path, stdin=steps)
        title, time, data, comments, is_harmed = self.visit(
            """click(one(".step:last-child"));
            return [one("#scenario").value, one("#details small").textContent, texts(".data pre"), one(".comments").textContent,
                Boolean(window.hacked || one("img"))];"""
        )
        self.assertEqual((title, time.split(";")[0], is_harmed), (f"✓ {HOSTILE}", "at 90s", False))
        self.assertEqual(data, [f"said = {json.dumps(HOSTILE)}", "was 0"])
        self.assertIn(HOSTILE, comments)


if __name__ == "__main__":
    result = unittest.main(exit=False).result
    failed = len(result.failures + result.errors)
    print(f"browser: {result.testsRun - failed} passed, {failed} failed")
    sys.exit(failed > 0)
