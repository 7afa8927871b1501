#!/usr/bin/env python3
"""What one build's first orders cost beyond another's, by a far larger sample than either takes.

    regret.py OLD_PROGRAM NEW_PROGRAM SYSTEM [--fleet N] [--states N]

The states are those of two simulated hours under `matching`. Where the programs disagree, the old one
scores both orders exactly on other scenarios. This sees a loss that whole days would hide in noise.
"""

import argparse
import json
import random
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "study"))
import cases

JUDGE = ["--exhaustive", "--scenarios", "256", "--seed", "9"]


def answers(program, system, states, flags=()):
    command = [program, "serve", "--system", system, "--deadline-ms", "600000", *flags]
    return [json.loads(line) for line in subprocess.check_output(command, input=b"".join(states)).splitlines()]


def name_of(alternative):
    order = alternative.get("order", alternative)
    return tuple(order.get(field) for field in ("action", "unit", "call", "station", "hospital"))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    for name in ("old", "new", "system"):
        parser.add_argument(name)
    parser.add_argument("--fleet", type=int)
    parser.add_argument("--states", type=int, default=200)
    parser.add_argument("--seed", default=str(cases.REPORTING_SEED))
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        city = cases.load(arguments.system, folder)
        cases.keep_fleet(city, arguments.fleet or len(city["fleet"]))
        system = cases.save(city, folder / "system.json")
        runs = ["--start", "fri 18:00", "--hours", "2", "--replications", "20", "--seed", arguments.seed]
        subprocess.check_output([arguments.old, "simulate", "--system", system, "--policy", "matching", *runs, "--states", folder / "states"])
        states = random.Random(1).sample((folder / "states").read_bytes().splitlines(keepends=True), arguments.states)
        choices = [
            [name_of(answer["alternatives"][0]) if answer.get("alternatives") else None for answer in answers(program, system, states)]
            for program in (arguments.old, arguments.new)
        ]
        disputes = [(state, old, new) for state, old, new in zip(states, *choices) if old != new]
        losses = [0] * (len(states) - len(disputes))
        for (_, old, new), verdict in zip(disputes, answers(arguments.old, system, [state for state, _, _ in disputes], JUDGE)):
            costs = {name_of(alternative): alternative["cost"] for alternative in verdict.get("alternatives", [])}
            if old in costs and new in costs:
                losses.append(costs[new] - costs[old])
    error = statistics.stdev(losses) / len(losses) ** 0.5
    print(f"{len(disputes)} of {len(states)} first orders differ, and {len(states) - len(losses)} of those answer other questions.")
    print(f"The new program loses {statistics.mean(losses):.2f} ± {1.96 * error:.2f} weighted seconds a decision.")


if __name__ == "__main__":
    main()
