#!/usr/bin/env python3
"""Writes an audit log of varied decisions, for showing that a later build changes none of them.

    same_decisions.py OLD_PROGRAM FOLDER && build/release/sortie replay FOLDER/audit.jsonl

Every policy answers simulated states of the demo city: in straight lines, and on a road matrix with
turnout, rush hours, hold limits and a choice of hospitals.
"""

import argparse
import json
import math
import random
import subprocess
from pathlib import Path

DEMO = Path(__file__).resolve().parents[2] / "fixtures" / "demo"
RULES = ["closest", "andersson", "lee", "mayorga", "bandara", "jagtenberg", "matching"]
SETTINGS = [
    "",
    "--move-ups",
    "--preset paper",
    "--preset paper --integer --scenarios 3",
    "--preset paper --policy arc --scenarios 5",
    "--policy arc --scenarios 4 --move-ups",
    *(f"--policy {rule}" for rule in RULES),
    *(f"--policy rollout:{rule} --scenarios 4" for rule in RULES),
]
STATES_EACH = 13


def write_systems(program, folder):
    system = json.loads((DEMO / "system.json").read_text())
    system["demand"] = str(DEMO / "demand.csv")
    (folder / "straight.json").write_text(json.dumps(system))
    listed = subprocess.check_output([program, "points", "--system", folder / "straight.json"])
    points = [(point["lat"], point["lon"]) for point in json.loads(listed)["points"]]
    detour = random.Random(1)
    times = [[round(9000 * math.dist(a, b) * detour.uniform(1, 1.6)) for b in points] for a in points]
    (folder / "matrix.json").write_text(json.dumps({"code": "Ok", "durations": times}))
    rush_hour = {"from": "17:00", "to": "19:00", "factor": 0.8}
    system["travel"].update(matrix="matrix.json", turnout_s=60, speed_factors=[rush_hour])
    system["hospital_choices"] = 2
    system["call_types"][0].update(speed_factor=1.3, max_hold_s=300)
    system["call_types"][-1].update(transport_probability=0.6)
    (folder / "roads.json").write_text(json.dumps(system))
    return [folder / "straight.json", folder / "roads.json"]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("folder", type=Path)
    arguments = parser.parse_args()
    program, folder = arguments.program, arguments.folder.resolve()
    folder.mkdir(parents=True)
    pick = random.Random(2)
    for system in write_systems(program, folder):
        subprocess.check_output(
            [program, "simulate", "--system", system, "--policy", "matching", "--start", "fri 15:00"]
            + ["--hours", "8", "--replications", "3", "--states", folder / "states.jsonl"]
        )
        states = (folder / "states.jsonl").read_bytes().splitlines(keepends=True)
        for flags in SETTINGS:
            subprocess.check_output(
                [program, "serve", "--system", system, "--audit", folder / "audit.jsonl"]
                + ["--deadline-ms", "600000", *flags.split()],
                input=b"".join(pick.sample(states, STATES_EACH)),
            )


if __name__ == "__main__":
    main()
