#!/usr/bin/env python3
"""Times `sortie serve` from outside, on more work than fits its deadlines, beside CPU hogs."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import ExitStack
from pathlib import Path

import town

MOST_OVERSHOOT_MS = 50


def measure(command, deadline_ms, lines, rounds):
    late_ms, statuses = [], Counter()
    command = [*command, "--deadline-ms", str(deadline_ms)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:

        def ask(line):
            server.stdin.write(line + b"\n")
            server.stdin.flush()
            return server.stdout.readline()

        ask(lines[0])  # It waits for the system to be loaded.
        for line in lines * rounds:
            start = time.perf_counter()
            answer = ask(line)
            late_ms.append(1000 * (time.perf_counter() - start) - deadline_ms)
            statuses[json.loads(answer)["solver"]["status"]] += 1
    late_ms.sort()
    spread = {"median_overshoot_ms": round(late_ms[len(late_ms) // 2], 1), "max_overshoot_ms": round(late_ms[-1], 1)}
    return {"deadline_ms": deadline_ms, **statuses, **spread}


def main():
    parser = town.parser(__doc__)
    parser.add_argument("--city", type=Path, default=town.ROOT / "fixtures" / "demo", help="a system and its states")
    parser.add_argument("--deadlines", type=int, nargs="+", default=[20, 100, 500])
    parser.add_argument("--rounds", type=int, default=25, help="over the city's states, for each deadline")
    parser.add_argument("--hogs", type=int, default=len(os.sched_getaffinity(0)), help="default: one a core")
    options, flags = parser.parse_known_args()
    lines = [json.dumps(json.loads(path.read_bytes())).encode() for path in sorted(options.city.glob("state-*.json"))]
    with ExitStack() as stack:
        log = Path(stack.enter_context(tempfile.TemporaryDirectory())) / "audit.jsonl"
        for _ in range(options.hogs):
            hog = stack.enter_context(subprocess.Popen([sys.executable, "-c", "while True: pass"]))
            stack.callback(hog.kill)
        command = [options.sortie, "serve", "--system", options.city / "system.json", "--audit", log]
        command += ["--scenarios", "10000", *flags]
        results = [measure(command, deadline, lines, options.rounds) for deadline in options.deadlines]
    for result in results:
        print(json.dumps(result))
    return max(result["max_overshoot_ms"] for result in results) > MOST_OVERSHOOT_MS


if __name__ == "__main__":
    sys.exit(main())
