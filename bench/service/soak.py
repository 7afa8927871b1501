#!/usr/bin/env python3
"""Sends good and bad states through one `sortie serve`, and checks each answer and the memory."""

import json
import random
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import town
from legality import faults_of

SAMPLES = 10
RELOAD_EVERY = 1000
MOST_SHOWN = 20


def next_case(rng, number, period):
    """A line, and its state unless it must get an error.

    Resident memory follows the hardest state of late, since the allocator keeps what that took. But
    `serve` gives it back after a huge line, and has done so once it answers the next. Each period ends
    with such a pair, so what is left then is in use.
    """
    state, draw = town.good_state(rng, number), rng.random()
    if (number + 1) % period == 0:
        return b" " * 9_000_000, None
    if number % period == 0:
        return b"", None
    if draw < 0.2:
        return town.bad_line(rng, state), None
    return town.with_bad_record(rng, state) if draw < 0.3 else json.dumps(state).encode(), state


def judge(system, number, state, answer):
    if state is None:
        is_its_error = answer.get("error", {}).get("message", "").startswith(f"input line {number}:")
        return [] if is_its_error else [f"no error of its own, but {answer}"]
    if answer.get("time") != state["time"]:
        return [f"no decision of its own, but {answer}"]
    if answer["solver"]["status"] == "fallback":
        return [f"a rule had to answer: {answer['warnings']}"]
    return faults_of(system, state, answer)


def soak(options, flags, folder):
    rng = random.Random(options.random_seed)
    path, system = town.write_town(folder)
    command = [options.sortie, "serve", "--system", path, *flags]
    counts, faults, memory = Counter(), [], []
    period = max(options.states // SAMPLES, 3)
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL) as server:
        for number in range(1, options.states + 1):
            if number % RELOAD_EVERY == RELOAD_EVERY // 3:
                # Never faster, so that a swap gains enough whichever version of the file is in force.
                if rng.random() < 1 / 3:
                    path.write_text(json.dumps(system)[:100])
                else:
                    system["travel"]["speed_kmh"] *= 0.998
                    path.write_text(json.dumps(system))
            line, state = next_case(rng, number, period)
            server.stdin.write(line + b"\n")
            server.stdin.flush()
            answer = json.loads(server.stdout.readline())
            found = judge(system, number, state, answer)
            if found and options.keep and len(faults) < MOST_SHOWN:
                town.keep(options.keep / f"soak-{options.random_seed}-{number}", path, system, line)
            faults += [f"line {number}: {fault}" for fault in found]
            counts[answer["solver"]["status"] if "solver" in answer else "error"] += 1
            for order in answer.get("orders", []):
                counts.update(["orders", *order.keys() & {"need", "from_call", "replaces"}])
                counts["breaks"] += order["action"] == "break"
            if number % period == 0:
                memory.append(town.process_status(server.pid, "VmRSS"))
        counts["peak_kb"] = town.process_status(server.pid, "VmHWM")
        server.stdin.close()
        if server.stdout.read() or server.wait() != 0:
            faults.append("there were more answers than lines, or the exit code was not 0")
    return counts, faults, memory


def main():
    parser = town.parser(__doc__)
    parser.add_argument("--states", type=int, default=100_000)
    parser.add_argument("--any-memory", action="store_true", help="for a sanitised build")
    parser.add_argument("--keep", type=Path, help="a folder for the states that get a wrong answer")
    options, flags = parser.parse_known_args()
    with tempfile.TemporaryDirectory() as folder:
        counts, faults, memory = soak(options, flags, Path(folder))
    if not options.any_memory and town.has_grown(memory):
        faults.append("memory grew in the second half")
    print(json.dumps({"states": options.states, **counts, "rss_kb": memory, "faults": faults[:MOST_SHOWN]}))
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
