"""Headless Chromium, driven over the pipes of its DevTools protocol."""

import base64
import json
import os
import select
import subprocess
import sys
import tempfile
import time

from report_test import CHROMIUM, FLAGS

PATIENCE_S = 60
# Chromium reads descriptor 3 and writes 4.
LAUNCH = "import os, sys; os.dup2(0, 3); os.dup2(1, 4); os.dup2(2, 1); os.execv(sys.argv[1], sys.argv[1:])"


class Browser:
    def __init__(self):
        self.profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        flags = [flag for flag in FLAGS if flag != "--dump-dom"] + ["--remote-debugging-pipe", f"--user-data-dir={self.profile.name}"]
        if os.geteuid() == 0:
            flags.append("--no-sandbox")  # Chromium does not start as root otherwise.
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        self.process = subprocess.Popen([sys.executable, "-c", LAUNCH, CHROMIUM, *flags, "about:blank"], bufsize=0, **pipes)
        self.unread, self.count, self.session, self.events = b"", 0, {}, []
        target = self.send("Target.createTarget", url="about:blank")
        self.session = self.send("Target.attachToTarget", **target, flatten=True)
        for domain in ("Runtime", "Network"):
            self.send(f"{domain}.enable")
        self.resize(1366, 768)

    def close(self):
        self.process.terminate()
        self.process.communicate(timeout=PATIENCE_S)
        self.profile.cleanup()

    def receive(self):
        while b"\0" not in self.unread:
            is_ready = select.select([self.process.stdout], [], [], PATIENCE_S)[0]
            if not (piece := is_ready and self.process.stdout.read(1 << 20)):
                raise RuntimeError("Chromium has stopped answering")
            self.unread += piece
        message, self.unread = self.unread.split(b"\0", 1)
        return json.loads(message)

    def send(self, method, **params):
        self.count += 1
        self.process.stdin.write(json.dumps({"id": self.count, "method": method, "params": params, **self.session}).encode() + b"\0")
        while (message := self.receive()).get("id") != self.count:
            self.events.append(message)
        return message.get("result", {})

    def resize(self, width, height):
        self.send("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1, mobile=False)

    def open(self, url):
        self.send("Page.navigate", url=url)

    def value(self, expression):
        """None if it fails, as it may while a page loads."""
        return self.send("Runtime.evaluate", expression=expression, returnByValue=True).get("result", {}).get("value")

    def texts(self, selector):
        """Of the elements that are displayed."""
        return self.value(f"[...document.querySelectorAll({selector!r})].filter((e) => e.checkVisibility()).map((e) => e.textContent)") or []

    def wait_for(self, selector, words=""):
        end = time.monotonic() + PATIENCE_S
        while not any(words in text for text in self.texts(selector)):
            if time.monotonic() > end:
                raise AssertionError(f"{selector} has {self.texts(selector)}, without {words!r}")
            time.sleep(0.02)

    def press(self, *keys):
        for key in keys:
            typed = {"text": key} if len(key) == 1 else {}
            self.send("Input.dispatchKeyEvent", type="keyDown", key=key, **typed)

    def noted(self, method):
        return [event["params"] for event in self.events if event.get("method") == method]

    def screenshot(self):
        return base64.b64decode(self.send("Page.captureScreenshot")["data"])
