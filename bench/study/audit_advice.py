#!/usr/bin/env python3
"""Counts breaches of the guards in simulated days, and how often advice changes when it should not.

    audit_advice.py PROGRAM SYSTEM [--days N] [--fleet N] [--move-ups] [--steadiness N]

It shares no code with the program. It reads the states of a simulation, has `serve` answer each,
and judges the orders by the manual's formulas. The system must have straight-line travel with no
turnout or speed factors. It exits 1 if it finds a breach.
"""

import argparse
import json
import math
import random
import subprocess
import sys
import tempfile
from collections import Counter
from datetime import datetime, timedelta
from pathlib import Path

AVAILABLE = {"at_station", "to_station", "free"}
SLACK_S = 0.01


def by_id(items):
    return {item["id"]: item for item in items}


def seconds(later, earlier):
    return (datetime.fromisoformat(later) - datetime.fromisoformat(earlier)).total_seconds()


def mean_left(duration, elapsed):
    fixed, mean = duration.get("fixed", 0), duration.get("exp_mean", 0)
    cap = max(0, duration.get("exp_cap", math.inf) - max(0, elapsed - fixed))
    return max(0, fixed - elapsed) + (mean * (1 - math.exp(-cap / mean)) if mean else 0)


class Judge:
    def __init__(self, system):
        self.system = system
        self.types, self.stations = by_id(system["call_types"]), by_id(system["stations"])
        self.hospitals, self.fleet = by_id(system["hospitals"]), by_id(system["fleet"])
        self.posting = {"max_drive_s": 1800, "max_move_up_s": 900, "rest_s": 900, **system.get("posting", {})}
        self.weights = [kind.get("weight", 1) for kind in self.types.values()]
        self.counts, self.breaches = Counter(), []
        self.moves = {}  # The station that each unit left by a move-up, and when, until it gets a call.

    def drive(self, a, b):
        lat_a, lat_b = math.radians(a["lat"]), math.radians(b["lat"])
        across = math.cos(lat_a) * math.cos(lat_b) * math.sin(math.radians(a["lon"] - b["lon"]) / 2) ** 2
        km = 2 * 6371 * math.asin(math.sqrt(math.sin((lat_a - lat_b) / 2) ** 2 + across))
        travel = self.system["travel"]
        return 3600 * km / travel["speed_kmh"] * (1 + travel.get("delay_mean_ratio", 0))

    def is_urgent(self, kind):
        return kind.get("urgent", kind.get("weight", 1) > min(self.weights) or len(set(self.weights)) == 1)

    def mismatches(self, kind):
        return kind.get("mismatch_s", dict.fromkeys(self.system["unit_types"], 0))

    def arrival_of_busy(self, unit, call, now):
        job, status, elapsed = unit["job"], unit["status"], seconds(now, unit["since"])
        kind, hospital = self.types[job["type"]], self.hospitals.get(job.get("hospital"), job)
        handover = mean_left(kind.get("handover_s", {}), elapsed if status == "at_hospital" else 0)
        if status in ("to_hospital", "at_hospital"):
            return self.drive(unit, hospital) + handover + self.drive(hospital, call)
        share = kind.get("transport_probability", 1)
        on_scene = mean_left(kind["scene_s"], elapsed if status == "on_scene" else 0)
        clears = self.drive(unit, job) + on_scene + share * (self.drive(job, hospital) + handover)
        return clears + self.drive(hospital if share >= 0.5 else job, call)

    def require(self, guard, holds, state, subject):
        self.counts[guard] += 1
        if not holds:
            self.breaches.append(f"{state['time']} {subject}: {guard}")

    def judge_call(self, state, call, sent, idle):
        kind = self.types[call["type"]]
        mismatches, waited = self.mismatches(kind), seconds(state["time"], call["received"])
        suited = [unit for unit in idle if mismatches.get(unit["type"]) == min(mismatches.values())]
        spare = min((self.drive(unit, call) for unit in suited), default=math.inf)
        if sent:
            detour = kind.get("max_detour_s", 60 if self.is_urgent(kind) else math.inf)
            if detour < math.inf:
                self.require("detour", self.drive(sent, call) <= spare + detour + SLACK_S, state, call["id"])
        elif "max_hold_s" in kind:
            could_go = any(unit["type"] in mismatches for unit in idle)
            self.require("hold limit", waited < kind["max_hold_s"] + SLACK_S or not could_go, state, call["id"])
        elif self.is_urgent(kind) and suited:
            busy = [unit for unit in state["units"] if "job" in unit and unit["type"] in mismatches]
            sooner = any(self.arrival_of_busy(unit, call, state["time"]) < spare for unit in busy)
            late_anyway = waited + spare > kind.get("target_s", math.inf)
            self.require("urgent hold", late_anyway and sooner and waited < 900, state, call["id"])

    def judge_station(self, state, unit, station, present):
        now, drive = state["time"], self.drive(unit, self.stations[station]) - SLACK_S
        if "station" in unit:
            rested = unit["status"] == "at_station" and seconds(now, unit["since"]) >= self.posting["rest_s"]
            just_left = any(left == station and seconds(now, when) < self.posting["rest_s"] for left, when in self.moves.values())
            self.require("move-up length", drive <= self.posting["max_move_up_s"], state, unit["id"])
            self.require("rest", rested, state, unit["id"])
            self.require("no chain", not just_left, state, unit["id"])
            self.moves[unit["id"]] = (unit["station"], now)
            return
        nearer_has_room = any(
            present[name] < other.get("capacity", math.inf) and self.drive(unit, other) < drive
            for name, other in self.stations.items()
        )
        is_home = self.fleet[unit["id"]]["home"] == station
        self.require("drive", drive <= self.posting["max_drive_s"] or is_home or not nearer_has_room, state, unit["id"])

    def judge(self, state, orders):
        units = by_id(state["units"])
        sent = {order["call"]: units[order["unit"]] for order in orders if order["action"] == "dispatch"}
        for unit in sent.values():
            self.moves.pop(unit["id"], None)
        idle = [unit for unit in units.values() if unit["status"] in AVAILABLE and unit not in sent.values()]
        for call in state["calls"]:
            self.judge_call(state, call, sent.get(call["id"]), idle)
        present = Counter(unit.get("station") for unit in units.values())
        for order in orders:
            if order["action"] == "station":
                self.judge_station(state, units[order["unit"]], order["station"], present)
                present[order["station"]] += 1
            if "unit" in order:
                present[units[order["unit"]].get("station")] -= 1


def serve(command, states):
    text = "".join(json.dumps(state) + "\n" for state in states)
    answers = subprocess.run(command, input=text, stdout=subprocess.PIPE, text=True, check=True).stdout
    decisions = [json.loads(line) for line in answers.splitlines()]
    if len(decisions) != len(states) or any(each["solver"]["status"] != "complete" for each in decisions):
        sys.exit("Some state was not answered by the policy itself.")
    return [[{k: v for k, v in order.items() if k != "eta_s"} for order in each["orders"]] for each in decisions]


def count_changes(command, states, orders, count):
    pick = random.Random(1)
    chosen = pick.sample(range(len(states)), min(count, len(states)))

    def shuffled(state):
        return {**state, **{name: pick.sample(state[name], len(state[name])) for name in ("units", "calls")}}

    def later(delay):
        return lambda state: {**state, "time": (datetime.fromisoformat(state["time"]) + timedelta(seconds=delay)).isoformat()}

    changes = {"states": len(chosen)}
    for name, change in {"shuffled": shuffled, "1 s later": later(1), "10 s later": later(10)}.items():
        again = serve(command, [change(states[i]) for i in chosen])
        changes[name] = sum(new != orders[i] for i, new in zip(chosen, again))
    return changes


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("program")
    parser.add_argument("system", type=Path)
    parser.add_argument("--days", type=float, default=1)
    parser.add_argument("--fleet", type=int, help="keep only the first so many units")
    parser.add_argument("--steadiness", type=int, default=0, help="states to shuffle, and to ask again later")
    arguments, flags = parser.parse_known_args()
    system = json.loads(arguments.system.read_text())
    system["demand"] = str(arguments.system.resolve().parent / system["demand"])
    system["fleet"] = system["fleet"][: arguments.fleet]
    with tempfile.TemporaryDirectory() as folder:
        path, log = Path(folder, "system.json"), Path(folder, "states.jsonl")
        path.write_text(json.dumps(system))
        policy = [] if "--policy" in flags else ["--policy", "default"]
        run = ["--hours", str(24 * arguments.days), "--replications", "1", "--start", "fri 18:00", "--states", log]
        subprocess.check_output([arguments.program, "simulate", "--system", path, *run, *policy, *flags])
        states = [json.loads(line) for line in log.read_text().splitlines()]
        command = [arguments.program, "serve", "--system", path, "--deadline-ms", "600000", *flags]
        orders = serve(command, states)
        judge = Judge(system)
        for state, given in zip(states, orders):
            judge.judge(state, given)
        result = {"decisions": len(states), "checked": judge.counts, "breaches": judge.breaches}
        if arguments.steadiness:
            result["changed"] = count_changes(command, states, orders, arguments.steadiness)
    print(json.dumps(result))
    sys.exit(1 if judge.breaches else 0)


if __name__ == "__main__":
    main()
