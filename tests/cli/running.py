"""For tests of the commands that keep running."""

import json
import shutil
import subprocess
import time

from program import DEMO, SORTIE, ProgramTest, call_state, load

RULE = ["--policy", "closest", "--deadline-ms", "200000"]
PATIENCE_S = 60


def state_bytes(call="C101"):
    return json.dumps(call_state()).replace("C101", call).encode()


def change_speed(system, speed_kmh):
    content = load(system)
    content["travel"]["speed_kmh"] = speed_kmh
    system.write_text(json.dumps(content))


def eta(decision):
    return decision["orders"][0]["eta_s"]


class RunningTest(ProgramTest):
    def setUp(self):
        self.folder = self.scratch_folder()
        self.system = self.folder / "system.json"
        for name in ("system.json", "demand.csv"):
            shutil.copyfile(DEMO / name, self.folder / name)

    def start(self, *words, stderr=None, **how):
        messages = self.enter(open(self.folder / "messages.txt", "ab"))
        command = [SORTIE, *map(str, words), "--system", self.system]
        pipe = subprocess.PIPE
        process = self.enter(subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=stderr or messages, **how))
        self.addCleanup(process.kill)
        return process

    def enter(self, context):
        self.addCleanup(context.__exit__, None, None, None)
        return context.__enter__()

    def ask(self, server, line=None):
        server.stdin.write((state_bytes() if line is None else line) + b"\n")
        server.stdin.flush()
        return json.loads(server.stdout.readline())

    def finish(self, server):
        server.stdin.close()
        self.assertEqual(server.wait(PATIENCE_S), 0)

    def eventually(self, condition):
        end = time.monotonic() + PATIENCE_S
        while not (outcome := condition()):
            self.assertLess(time.monotonic(), end, (self.folder / "messages.txt").read_text())
            time.sleep(0.01)
        return outcome

    def await_message(self, words):
        self.eventually(lambda: words in (self.folder / "messages.txt").read_text())
