#!/usr/bin/env python3
"""Kills `sortie watch` at random moments while states arrive, and checks what each kill leaves."""

import hashlib
import json
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import town
from legality import faults_of


class Trial:
    def __init__(self, options, flags, folder):
        self.rng = random.Random(options.random_seed)
        path, self.system = town.write_town(folder)
        self.inbox, self.out, log = folder / "in", folder / "out", folder / "audit.jsonl"
        self.inbox.mkdir()
        self.out.mkdir()
        self.watch = [options.sortie, "watch", self.inbox, "--system", path, "--out", self.out, "--audit", log, *flags]
        self.replay = [options.sortie, "replay", log]
        self.dropped = {}  # A name's latest bytes, and its state if that is good.
        self.counts, self.faults = Counter(), []

    def drop(self):
        """A new file or, one time in five, an old one again. It is written in place, in two pieces."""
        self.counts["states"] += 1
        number = self.counts["states"]
        name = self.rng.choice(list(self.dropped)) if self.dropped and self.rng.random() < 0.2 else f"s{number}"
        state = town.good_state(self.rng, number)
        if self.rng.random() < 0.2:
            content, state = json.dumps({**state, "units": 7}).encode(), None
        else:
            content = json.dumps(state).encode()
        cut = self.rng.randrange(len(content))
        with open(self.inbox / f"{name}.json", "wb", buffering=0) as file:
            file.write(content[:cut])
            time.sleep(self.rng.uniform(0, 0.004))
            file.write(content[cut:])
        self.dropped[name] = content, state

    def answers(self):
        found = {}
        for path in self.out.glob("s*.json"):
            name = path.name.split(".")[0]
            try:
                answer = json.loads(path.read_bytes())
            except ValueError:
                self.faults.append(f"{path.name} is torn")
                continue
            if found.setdefault(name, answer) is not answer:
                self.faults.append(f"{name} has two answers")
        return found

    def unanswered(self):
        digests = {name: answer["source"]["sha256"] for name, answer in self.answers().items()}
        return [name for name, (content, _) in self.dropped.items() if digests.get(name) != hashlib.sha256(content).hexdigest()]

    def run_and_kill(self):
        with subprocess.Popen([*self.watch, "--poll-ms", "2"], stderr=subprocess.DEVNULL) as watcher:
            end = time.monotonic() + self.rng.uniform(0, 0.15)
            while time.monotonic() < end:
                self.drop()
            watcher.kill()
        self.counts["kills"] += 1
        self.counts["kills_with_work_left"] += bool(self.unanswered())
        self.counts["kills_within_a_write"] += any(self.out.glob(".*"))

    def finish(self):
        subprocess.run([*self.watch, "--once"], check=True, capture_output=True)
        self.faults += [f"{name} is unanswered" for name in self.unanswered()]
        self.faults += [f"{path.name} is left over" for path in self.out.glob(".*")]
        for name, answer in self.answers().items():
            content, state = self.dropped[name]
            if (self.inbox / f"{name}.json").read_bytes() != content:
                self.faults.append(f"{name} was changed")
            if (state is None) != ("error" in answer):
                self.faults.append(f"{name} has the wrong kind of answer")
            elif state:
                self.faults += faults_of(self.system, state, answer)
        replay = json.loads(subprocess.run(self.replay, capture_output=True).stdout)
        self.faults += replay["problems"]
        self.counts.update(files=len(self.dropped), records=replay["records"], reproduced=replay["reproduced"])


def main():
    parser = town.parser(__doc__)
    parser.add_argument("--kills", type=int, default=100)
    options, flags = parser.parse_known_args()
    with tempfile.TemporaryDirectory() as folder:
        trial = Trial(options, flags, Path(folder))
        trial.drop()
        for _ in range(options.kills):
            trial.run_and_kill()
        trial.finish()
    print(json.dumps({**trial.counts, "faults": trial.faults[:20]}))
    return bool(trial.faults)


if __name__ == "__main__":
    sys.exit(main())
