"""Drives the review page in Chromium, by keyboard and pointer."""
import html
import json
import re
import subprocess
import sys
import unittest
from xml.sax.saxutils import quoteattr

from support.case import Case, chart, state
from support.program import ROOT, SAMPLES

HOSTILE = "</script><img/src=x/onerror=window.hacked=1>\"'&"
HELPERS = """
const one = (selector) => document.querySelector(selector);
const press = (key, on = document.body) => on.dispatchEvent(new KeyboardEvent("keydown", {key, bubbles: true}));
const click = (element) => element.dispatchEvent(new MouseEvent("click", {bubbles: true}));
const named = (selector) => [...document.querySelectorAll(selector)].map((e) => e.dataset.id ?? `${e.dataset.source}>${e.dataset.target}`);
const box = () => one(".view:not([hidden]) > svg").getAttribute("viewBox").split(" ").map(Number);
const find = (text) => { one("#search").value = text; one("#search").dispatchEvent(new Event("input")); press("Enter", one("#search")); };
"""


class Browsing(Case):
    def visit(self, steps, *flags, place=""):
        """What `steps`, the body of a function, returns in the page."""
        probe = f"<script>{HELPERS} (async () => {{ {steps} }})().then((seen) => document.title = JSON.stringify(seen), (fault) => document.title = JSON.stringify(String(fault)));</script>"
        page = self.write("probed.html", (self.folder / "page.html").read_text().replace("</body>", probe))
        command = [
            "chromium",
            "--headless",
            "--no-sandbox",
            "--disable-gpu",
            "--disable-background-networking",
            f"--user-data-dir={self.folder}/profile",
            *flags,
            "--dump-dom",
            page.as_uri() + place,
        ]
        dom = subprocess.run(command, capture_output=True, text=True, timeout=600, check=True).stdout
        return json.loads(html.unescape(re.search("<title>(.*?)</title>", dom)[1]))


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
        self.call(SAMPLES / "watch-flat.scxml", "--html", "page.html")
        seen = self.visit(
            """
            const whole = box(); press("+"); const closer = box(); press("ArrowRight"); const panned = box();
            find("LAP_st"); const found = named(".chosen");
            press("b"); const before = [one(".switch[aria-pressed=true]").textContent, named(".view:not([hidden]) .chosen")];
            click(one(".view:not([hidden]) [data-id=date] .shape"));
            return [closer[2] < whole[2], panned[0] > closer[0], found, before, named(".state.near"), one("#details").textContent.split("\\n")[0]];"""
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
            "--blink-settings=preferredColorScheme=0",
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
            "--window-size=1440,900",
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
            return [marked, opened, back, byOutline, path(), one('#details').textContent.split('/ ').pop()];""",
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
        self.assertEqual(self.visit(steps, "--window-size=500,800"), 0)


if __name__ == "__main__":
    result = unittest.main(exit=False).result
    failed = len(result.failures + result.errors)
    print(f"browser: {result.testsRun - failed} passed, {failed} failed")
    sys.exit(failed > 0)
