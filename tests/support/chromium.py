"""A headless Chromium that is driven through its debugging pipe, with real input events."""
import base64
import json
import os
import subprocess
import time

SHIFT, CONTROL = 8, 2
KEY_CODES = {
    "Enter": 13,
    "Tab": 9,
    "Escape": 27,
    "ArrowLeft": 37,
    "ArrowRight": 39,
    "ArrowDown": 40,
    "z": 90,
    "y": 89,
}


class Chromium:
    def __init__(self, folder, size=(1400, 850)):
        (their_input, self.output), (self.input, their_output) = os.pipe(), os.pipe()
        flags = "--headless --disable-gpu --no-first-run --disable-background-networking --disable-component-update --remote-debugging-pipe"
        flags += " --no-sandbox" * (os.geteuid() == 0)
        self.process = subprocess.Popen(
            [
                "bash",
                "-c",
                f'exec chromium {flags} --user-data-dir="$0" 3<&{their_input} 4>&{their_output}',
                folder / "profile",
            ],
            pass_fds=(their_input, their_output),
            stderr=subprocess.DEVNULL,
        )
        os.close(their_input)
        os.close(their_output)
        self.unread, self.number, self.session, self.events = b"", 0, None, []
        self.downloads = folder / "downloads"
        self.send("Browser.setDownloadBehavior", behavior="allow", downloadPath=str(self.downloads))
        target = self.send("Target.createTarget", url="about:blank")["targetId"]
        self.session = self.send("Target.attachToTarget", targetId=target, flatten=True)["sessionId"]
        for domain in "Page", "Runtime", "Network":
            self.send(f"{domain}.enable")
        self.resize(*size)

    def close(self):
        self.session = None
        self.send("Browser.close")
        self.process.wait()
        os.close(self.input)
        os.close(self.output)

    def receive(self):
        while b"\0" not in self.unread:
            piece = os.read(self.input, 1 << 20)
            assert piece, "Chromium has ended"
            self.unread += piece
        message, self.unread = self.unread.split(b"\0", 1)
        return json.loads(message)

    def send(self, method, **parameters):
        self.number += 1
        message = {"id": self.number, "method": method, "params": parameters}
        os.write(
            self.output,
            json.dumps({**message, "sessionId": self.session} if self.session else message).encode() + b"\0",
        )
        while (answer := self.receive()).get("id") != self.number:
            self.events.append(answer)
        assert "error" not in answer, answer
        return answer["result"]

    def seen(self, method):
        return [event["params"] for event in self.events if event.get("method") == method]

    def resize(self, width, height):
        self.send(
            "Emulation.setDeviceMetricsOverride",
            width=width,
            height=height,
            deviceScaleFactor=1,
            mobile=False,
        )

    def visit(self, path, fragment=""):
        self.events.clear()
        self.send("Page.navigate", url=path.as_uri() + fragment)
        while not self.seen("Page.loadEventFired"):
            self.events.append(self.receive())

    def value(self, expression):
        answer = self.send("Runtime.evaluate", expression=expression, awaitPromise=True, returnByValue=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def click_at(self, x, y, modifiers=0):
        for kind in "mousePressed", "mouseReleased":
            self.send(
                "Input.dispatchMouseEvent",
                type=kind,
                x=x,
                y=y,
                button="left",
                clickCount=1,
                modifiers=modifiers,
            )

    def press(self, key, modifiers=0):
        text = {"text": "\r"} if key == "Enter" else {}
        for kind in "keyDown", "keyUp":
            self.send(
                "Input.dispatchKeyEvent",
                type=kind,
                key=key,
                windowsVirtualKeyCode=KEY_CODES.get(key, 0),
                modifiers=modifiers,
                **text,
            )

    def type(self, text):
        self.send("Input.insertText", text=text)

    def drop(self, *paths):
        data = {"items": [], "files": list(map(str, paths)), "dragOperationsMask": 1}
        for kind in "dragEnter", "dragOver", "drop":
            self.send("Input.dispatchDragEvent", type=kind, x=500, y=400, data=data)

    def downloaded(self, name):
        deadline = time.monotonic() + 60
        while not (self.downloads / name).exists() or any(self.downloads.glob("*.crdownload")):
            assert time.monotonic() < deadline, f"{name} was not downloaded"
            time.sleep(0.05)
        return (self.downloads / name).read_bytes()

    def screenshot(self, path):
        path.write_bytes(base64.b64decode(self.send("Page.captureScreenshot")["data"]))
