#!/usr/bin/env python3
"""Plays a CAD that has no calls and asks only when `review_in_s` says. Every crew must rest and get home in time."""

import json
import random
import subprocess
import sys
import tempfile
from collections import Counter
from datetime import datetime, timedelta
from pathlib import Path

import town
from legality import as_of, faults_of

START = datetime(2026, 1, 5, 20)
LATEST = START + timedelta(hours=12)
MOST_SHOWN = 20


def random_crews(rng):
    """The homes have room for them all, and each window leaves time for every crew to rest in turn."""
    count = rng.randint(1, 7)
    homes, posts = (rng.sample(town.STATIONS * 2, count) for _ in range(2))
    for number, (home, post) in enumerate(zip(homes, posts)):
        opens = START + timedelta(minutes=rng.randint(-30, 60))
        closes = opens + timedelta(minutes=rng.randint(150, 200))
        yield {
            "id": f"U{number}", "type": rng.choice(["BLS", "ALS"]), "status": "at_station", "station": post, "home": home,
            "shift_end": (closes + timedelta(minutes=rng.randint(120, 240))).isoformat(),
            "break": {"from": opens.isoformat(), "until": closes.isoformat(), "duration_s": 1800},
        }


class Cad:
    """Units drive straight, and take exactly the `eta_s` of their orders."""

    def __init__(self, system, crews):
        self.stations = {station["id"]: station for station in system["stations"]}
        self.units = {unit["id"]: {**unit, **self.position(unit["station"])} for unit in crews}
        self.now, self.arrivals, self.counts = START, {}, Counter()

    def position(self, station):
        return {axis: self.stations[station][axis] for axis in ("lat", "lon")}

    def state(self):
        return {"time": self.now.isoformat(), "event": {"kind": "review"}, "units": list(self.units.values()), "calls": []}

    def carry_out(self, order):
        unit = self.units[order["unit"]]
        unit["since"] = self.now.isoformat()
        if order["action"] == "break":
            unit["status"] = "on_break"
            self.counts.update(breaks=1, late_breaks=int(self.now.isoformat() > unit["break"]["until"]))
        else:
            unit.update(status="to_station", station=order["station"])
            self.arrivals[unit["id"]] = self.now + timedelta(seconds=order["eta_s"])

    def drive(self, unit, until):
        arrival = self.arrivals[unit["id"]]
        share = 1 if arrival <= until else (until - self.now) / (arrival - self.now)
        for axis, goal in self.position(unit["station"]).items():
            unit[axis] += share * (goal - unit[axis])
        if share == 1:
            unit.update(status="at_station", since=arrival.isoformat())

    def advance(self, until):
        """A crew that has rested and is home with its shift over leaves the state."""
        for name, unit in list(self.units.items()):
            if unit["status"] == "to_station":
                self.drive(unit, until)
            unit = self.units[name] = as_of(until, unit)
            is_home = unit["status"] == "at_station" and unit["station"] == unit["home"]
            if is_home and "break" not in unit and until.isoformat() >= unit["shift_end"]:
                self.counts.update(crews=1, late_crews=int(self.arrivals.get(name, START).isoformat() > unit["shift_end"]))
                del self.units[name]
        self.now = until


def play(cad, system, ask):
    """The faults, with the last state that was sent."""
    while cad.units and cad.now < LATEST:
        state = cad.state()
        line, answer = json.dumps(state), ask(state)
        cad.counts["states"] += 1
        faults = faults_of(system, state, answer) + ["a rule had to answer"] * (answer["solver"]["status"] == "fallback")
        if faults:
            return faults, line
        for order in answer["orders"]:
            cad.carry_out(order)
        cad.advance(cad.now + timedelta(seconds=answer["review_in_s"]) if "review_in_s" in answer else LATEST)
    return [f"{name} never {'rests' if 'break' in unit else 'gets home'}" for name, unit in cad.units.items()], line


def main():
    parser = town.parser(__doc__)
    parser.add_argument("--shifts", type=int, default=200, help="the number of fleets to see through a shift")
    parser.add_argument("--keep", type=Path, help="a folder for the last state of each that goes wrong")
    parser.add_argument("--capacity", type=int, default=8, help="of each station, from 2. A crew waits while its home is full")
    options, flags = parser.parse_known_args()
    rng, counts, faults = random.Random(options.random_seed), Counter(), []
    with tempfile.TemporaryDirectory() as folder:
        path, system = town.write_town(Path(folder))
        for station in system["stations"]:
            station["capacity"] = options.capacity
        path.write_text(json.dumps(system))
        command, pipe = [options.sortie, "serve", "--system", path, *flags], subprocess.PIPE
        with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, text=True) as server:

            def ask(state):
                print(json.dumps(state), file=server.stdin, flush=True)
                return json.loads(server.stdout.readline())

            for number in range(1, options.shifts + 1):
                cad = Cad(system, random_crews(rng))
                found, line = play(cad, system, ask)
                if found and options.keep and len(faults) < MOST_SHOWN:
                    town.keep(options.keep / f"quiet-{options.random_seed}-{number}", path, system, line.encode())
                faults += [f"fleet {number}: {fault}" for fault in found]
                counts.update(cad.counts)
    faults += [f"{counts[name]} {name}" for name in ("late_breaks", "late_crews") if counts[name]]
    print(json.dumps({**counts, "faults": faults[:MOST_SHOWN]}))
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
