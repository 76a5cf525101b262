"""The workbench as a user handles it."""
import contextlib
import io
import json
import shutil
import zipfile

from support.chromium import Chromium
from support.program import BUILD

VIEWER = "document.getElementById('viewer').contentDocument"


class Workbench(Chromium):
    def __init__(self, folder, **options):
        super().__init__(folder, **{"size": (1280, 720), **options})
        self.restart()

    def restart(self):
        self.visit(BUILD / "workbench.html")
        self.value("window.confirm = () => true")

    def leave(self):
        """Without the question about steps that are not downloaded."""
        self.value("turnTo(NOTHING_OPEN)")

    def wait_for(self, condition):
        self.value(
            f"""new Promise((resolve, reject) => {{
                setTimeout(reject, 90000, "it never happened");
                (function look() {{ ({condition}) ? resolve() : setTimeout(look, 10); }})(); }})"""
        )

    @contextlib.contextmanager
    def settling(self):
        """Waits, after the body, until all that it has set off is shown. `milliseconds` is then how long that took."""
        self.value(
            """void (window.settling = new Promise((resolve, reject) => {
                const start = performance.now();
                document.addEventListener("settled", () => resolve(performance.now() - start), {once: true});
                setTimeout(reject, 90000, "it never settled"); }))"""
        )
        yield
        self.milliseconds = self.value("settling")

    def click(self, selector, modifiers=0, within="document"):
        """Near its top, where a compound state has no child."""
        place = self.value(
            f"""(() => {{
                const thing = {within}.querySelector({json.dumps(selector)});
                if (!thing.ownerSVGElement) thing.scrollIntoView({{block: "nearest"}});
                const [box, frame] = [thing, thing.ownerDocument.defaultView.frameElement].map((each) => each?.getBoundingClientRect());
                return [box.x + box.width / 2 + (frame?.x ?? 0), box.y + 8 + (frame?.y ?? 0)]; }})()"""
        )
        self.click_at(*place, modifiers)

    def click_state(self, name, modifiers=0):
        self.click(f".view:not([hidden]) .state[data-id={json.dumps(name)}] .shape", modifiers, VIEWER)

    def click_label(self, source, target):
        self.click(f".view:not([hidden]) [data-source={source}][data-target={target}] text", within=VIEWER)

    def active(self):
        return self.value(
            f"[...{VIEWER}.querySelectorAll('.view:not([hidden]) .state.active')].map((each) => each.dataset.id)"
        )

    def press_button(self, label):
        """One of those for playing, by its text."""
        self.value(
            f"""document.querySelectorAll("#playing button").forEach(
                (each) => each.toggleAttribute("data-wanted", each.textContent === {json.dumps(label)}))"""
        )
        self.step("[data-wanted]")

    def submit(self, selector, text):
        self.enter(selector, text)
        with self.settling():
            self.press("Enter")

    def step(self, selector):
        with self.settling():
            self.click(selector)

    def open(self, *paths):
        with self.settling():
            self.drop(*paths)

    def texts(self, selector, within="document"):
        return self.value(
            f"[...{within}.querySelectorAll({json.dumps(selector)})].map((each) => each.textContent)"
        )

    def text(self, selector, within="document"):
        return "\n".join(self.texts(selector, within))

    def enter(self, selector, text):
        self.click(selector)
        self.value("document.activeElement.select()")
        self.type(text)

    def pick(self, selector, value):
        self.value(
            f"""(() => {{
                const list = document.querySelector({json.dumps(selector)});
                list.value = {json.dumps(value)};
                list.dispatchEvent(new Event("change", {{bubbles: true}})); }})()"""
        )

    def select(self, *names):
        while self.texts("#selected button"):
            self.click("#selected button")
        for name in names:
            self.enter("#add", name)
            self.press("Enter")

    def rename(self, old, new):
        self.select(old)
        self.enter("#new-id", new)
        self.step("#rename")

    def download(self, button="#get-chart"):
        """The files by path, unpacked if they came as an archive."""
        shutil.rmtree(self.downloads, ignore_errors=True)
        self.events[:] = [each for each in self.events if each.get("method") != "Page.downloadWillBegin"]
        self.click(button)
        while not self.seen("Page.downloadWillBegin"):
            self.events.append(self.receive())
        name = self.seen("Page.downloadWillBegin")[0]["suggestedFilename"]
        content = self.downloaded(name)
        if not name.endswith(".zip"):
            return {name: content}
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return {path: archive.read(path) for path in archive.namelist()}
