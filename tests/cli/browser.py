"""Headless Chromium and Firefox, for pages in local files."""
import base64
import fcntl
import json
import os
import select
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path

PATIENCE_S = 120
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update",
         "--host-resolver-rules=MAP * ~NOTFOUND", "--remote-debugging-pipe"]
SHIFT, CTRL = 8, 2
# Each key's code in the DevTools protocol, and its character in WebDriver.
KEYS = {"Tab": (9, "\ue004"), "Enter": (13, "\ue007"), "End": (35, "\ue010"),
        "Home": (36, "\ue011"), "ArrowLeft": (37, "\ue012"), "ArrowUp": (38, "\ue013"),
        "ArrowRight": (39, "\ue014"), "ArrowDown": (40, "\ue015")}


def find_chromium():
    names = [os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    return next(filter(None, map(shutil.which, names)), None)


def find_firefox():
    names = [os.environ.get("FIREFOX", "firefox-esr"), "firefox"]
    return next(filter(None, map(shutil.which, names)), None)


class Browser:
    """A tab of Chromium, driven through its DevTools pipe. `problems` and `requests` list what the
    open page has logged and asked for."""

    def __init__(self, program):
        self.profile = tempfile.mkdtemp(prefix="mtsp-chromium-")
        self.unread, self.serial, self.session = b"", 0, None
        self.problems, self.requests, self.loaded = [], [], False
        self.start(program)
        target = self.call("Target.createTarget", url="about:blank")["targetId"]
        attached = self.call("Target.attachToTarget", targetId=target, flatten=True)
        self.session = attached["sessionId"]
        for domain in "Page", "Runtime", "Log", "Network":
            self.call(f"{domain}.enable")

    def start(self, program):
        their_input, self.commands = os.pipe()
        self.answers, their_output = os.pipe()

        def place_pipes():
            """Chromium reads descriptor 3 and writes 4."""
            spare = [fcntl.fcntl(end, fcntl.F_DUPFD, 10) for end in (their_input, their_output)]
            os.dup2(spare[0], 3)
            os.dup2(spare[1], 4)

        as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
        self.process = subprocess.Popen(
            [program, *FLAGS, *as_root, f"--user-data-dir={self.profile}", "about:blank"],
            stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
            close_fds=False, preexec_fn=place_pipes)
        os.close(their_input)
        os.close(their_output)

    def close(self):
        """Chromium ends when its pipe does."""
        os.close(self.commands)
        try:
            self.process.wait(20)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()
        os.close(self.answers)
        shutil.rmtree(self.profile, ignore_errors=True)

    def read(self):
        while b"\0" not in self.unread:
            ready, _, _ = select.select([self.answers], [], [], PATIENCE_S)
            more = os.read(self.answers, 1 << 20) if ready else b""
            if not more:
                raise RuntimeError("Chromium does not answer")
            self.unread += more
        text, self.unread = self.unread.split(b"\0", 1)
        message = json.loads(text)
        method, details = message.get("method"), message.get("params")
        if method in ("Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded"):
            self.problems.append(details)
        elif method == "Network.requestWillBeSent":
            self.requests.append(details["request"]["url"])
        elif method == "Page.loadEventFired":
            self.loaded = True
        return message

    def call(self, method, **parameters):
        self.serial += 1
        command = {"id": self.serial, "method": method, "params": parameters}
        if self.session:
            command["sessionId"] = self.session
        os.write(self.commands, json.dumps(command).encode() + b"\0")
        while (message := self.read()).get("id") != self.serial:
            pass
        if "error" in message:
            raise RuntimeError(f"{method}: {message['error']}")
        return message["result"]

    def open(self, path, width=1280, height=800):
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height,
                  deviceScaleFactor=1, mobile=False)
        self.problems, self.requests, self.loaded = [], [], False
        self.call("Page.navigate", url=Path(path).resolve().as_uri())
        while not self.loaded:
            self.read()

    def evaluate(self, expression):
        answer = self.call("Runtime.evaluate", expression=expression, returnByValue=True,
                           awaitPromise=True)
        if "exceptionDetails" in answer:
            raise RuntimeError(f"{expression}: {answer['exceptionDetails']}")
        return answer["result"].get("value")

    def text(self, selector):
        return self.evaluate(f"document.querySelector({json.dumps(selector)}).textContent")

    def frames(self, count):
        """Lets the page draw this many frames."""
        self.evaluate(f"(async () => {{ for (let i = 0; i < {count}; i++) "
                      "await new Promise(requestAnimationFrame); })()")

    def press(self, key, modifiers=0):
        for kind in "keyDown", "keyUp":
            self.call("Input.dispatchKeyEvent", type=kind, key=key, modifiers=modifiers,
                      windowsVirtualKeyCode=KEYS.get(key, [0])[0], text="\r" * (key == "Enter"))

    def point(self, selector, share=0.5):
        """The place that is `share` of the way across an element, at half its height."""
        element = f"document.querySelector({json.dumps(selector)})"
        self.evaluate(element + ".scrollIntoView({block: 'nearest'})")
        box = self.evaluate(element + ".getBoundingClientRect().toJSON()")
        return {"x": box["x"] + share * box["width"], "y": box["y"] + box["height"] / 2}

    def drag(self, selector, start, end):
        for kind, share in ("mousePressed", start), ("mouseMoved", end), ("mouseReleased", end):
            self.call("Input.dispatchMouseEvent", type=kind, button="left", clickCount=1,
                      buttons=int(kind != "mouseReleased"), **self.point(selector, share))

    def click(self, selector):
        self.drag(selector, 0.5, 0.5)

    def screenshot(self, path):
        size = self.call("Page.getLayoutMetrics")["cssContentSize"]
        shot = self.call("Page.captureScreenshot", captureBeyondViewport=True,
                         clip={**size, "scale": 1})
        Path(path).write_bytes(base64.b64decode(shot["data"]))


class Firefox(Browser):
    """The same in Firefox, through its Marionette port. It tells only of the errors that come after
    a page has loaded, and of no requests."""

    PREFERENCES = {"marionette.port": 0, "network.dns.disabled": True,
                   "network.captive-portal-service.enabled": False,
                   "network.connectivity-service.enabled": False, "general.smoothScroll": False}

    def __init__(self, program):
        self.profile = Path(tempfile.mkdtemp(prefix="mtsp-firefox-"))
        self.serial, self.requests = 0, None
        (self.profile / "user.js").write_text("".join(
            f'user_pref("{name}", {json.dumps(value)});\n'
            for name, value in self.PREFERENCES.items()))
        self.process = subprocess.Popen(
            [program, "--headless", "--marionette", "--no-remote", "--profile", self.profile],
            env={**os.environ, "HOME": str(self.profile)}, stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        port, deadline = self.profile / "MarionetteActivePort", time.monotonic() + PATIENCE_S
        while not (port.exists() and port.read_text()):
            if self.process.poll() is not None or time.monotonic() > deadline:
                self.process.kill()
                raise RuntimeError("Firefox does not start")
            time.sleep(0.1)
        with socket.create_connection(("127.0.0.1", int(port.read_text())), PATIENCE_S) as line:
            self.stream = line.makefile("rwb")
        self.read()
        self.call("WebDriver:NewSession")

    def close(self):
        self.stream.close()
        self.process.terminate()
        self.process.wait()
        shutil.rmtree(self.profile, ignore_errors=True)

    def read(self):
        length = b"".join(iter(lambda: self.stream.read(1) or b":", b":"))
        return json.loads(self.stream.read(int(length)))

    def call(self, method, **parameters):
        self.serial += 1
        text = json.dumps([0, self.serial, method, parameters]).encode()
        self.stream.write(b"%d:%s" % (len(text), text))
        self.stream.flush()
        _, _, error, result = self.read()
        if error:
            raise RuntimeError(f"{method} {parameters}: {error['message']}")
        return result

    def open(self, path, width=1280, height=800):
        self.call("WebDriver:Navigate", url="about:blank")
        frame = self.evaluate("outerHeight - innerHeight")
        self.call("WebDriver:SetWindowRect", width=width, height=height + frame)
        self.call("WebDriver:Navigate", url=Path(path).resolve().as_uri())
        self.evaluate("addEventListener('error', ({message}) => "
                      "document.body.dataset.problem = message)")

    @property
    def problems(self):
        return self.evaluate("[document.body.dataset.problem].filter(Boolean)")

    def evaluate(self, expression):
        return self.call("WebDriver:ExecuteScript", script=f"return {expression}", args=[])["value"]

    def press(self, key, modifiers=0):
        keys = ["\ue008"] * (modifiers == SHIFT) + [KEYS[key][1] if key in KEYS else key]
        self.call("WebDriver:PerformActions", actions=[{"type": "key", "id": "keys", "actions": [
            {"type": kind, "value": one} for kind in ("keyDown", "keyUp") for one in keys]}])

    def drag(self, selector, start, end):
        steps = []
        for share, kind in (start, "pointerDown"), (end, "pointerUp"):
            steps += [{"type": "pointerMove", **self.point(selector, share)},
                      {"type": kind, "button": 0}]
        self.call("WebDriver:PerformActions",
                  actions=[{"type": "pointer", "id": "mouse", "actions": steps}])

    def screenshot(self, path):
        Path(path).write_bytes(base64.b64decode(self.call("WebDriver:TakeScreenshot")["value"]))
