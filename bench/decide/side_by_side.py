#!/usr/bin/env python3
"""Times two builds of Sortie on the same states, through `serve`, and prints the ratio of their p99.

    SORTIE_DATA=DIR side_by_side.py OLD_PROGRAM NEW_PROGRAM [ROW...]

The states are those of two simulated hours under `matching`, with equally many from each fleet size.
The programs take turns, state by state, so that other load on the computer falls on both. Flags that
are not listed here go to `serve`.
"""

import argparse
import json
import math
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path[:0] = [str(ROOT / "bench" / "study"), str(ROOT / "tests" / "cli")]
import cases
from street_maps import grid_city

FLEETS = [10, 15, 20, 25, 30]
HOURS = {"friday": "fri 18:00", "busiest": "mon 12:30"}
POLICIES = {"default": "", "itinerary": "--preset paper", "arc": "--preset paper --policy arc"}
EVERYTHING = ["diversion", "plans", "crews"]
NO_DEADLINE = "--deadline-ms 600000"


class Server:
    def __init__(self, program, system, flags):
        command = [program, "serve", "--system", system, *flags.split()]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.times, self.answers = [], []

    def ask(self, state):
        start = time.perf_counter()
        self.process.stdin.write(state)
        self.process.stdin.flush()
        line = self.process.stdout.readline()
        self.times.append(1000 * (time.perf_counter() - start))
        self.answers.append(json.loads(line))
        if "orders" not in self.answers[-1]:
            sys.exit(line.decode())

    def close(self):
        """Returns the peak memory in MB."""
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        self.process.communicate()
        return int(status.split("VmHWM:")[1].split()[0]) / 1024


class Bench:
    def __init__(self, arguments, flags, folder):
        self.arguments, self.flags, self.folder = arguments, " ".join(flags), folder

    def system(self, city, fleet=None, features=(), streets=None):
        system = cases.load(city, self.folder)
        if fleet:
            cases.keep_fleet(system, fleet)
        for feature in features:
            cases.FEATURES[feature](system)
        if streets:
            cases.use_streets(system, streets)
        return cases.save(system, self.folder / f"{city}-{fleet or 'whole'}{'-all' if features else ''}.json")

    def states(self, program, system, start, count):
        path = system.with_name(f"{system.stem}-{start[:3]}-{count}-{self.arguments.seed}.jsonl")
        if not path.exists():
            runs = ["--start", start, "--hours", "2", "--replications", "12", "--seed", self.arguments.seed]
            command = [program, "simulate", "--system", system, "--policy", "matching", *runs, "--states", path]
            subprocess.check_output(command)
            lines = path.read_bytes().splitlines(keepends=True)
            # Once calls stop coming the work gets lighter.
            end = f"{int(start[4:6]) + 2:02}{start[6:]}"
            lines = [line for line in lines if start[4:] <= json.loads(line)["time"][11:16] < end]
            path.write_bytes(b"".join(random.Random(1).sample(lines, min(count, len(lines)))))
        return path.read_bytes().splitlines(keepends=True)

    def race(self, pairs):
        """Each pair holds a system, flags and states, for the old program and for the new."""
        times, same = ([], []), 0
        for pair in pairs:
            programs = self.arguments.old, self.arguments.new
            servers = [Server(program, system, f"{flags} {NO_DEADLINE} {self.flags}") for program, (system, flags, _) in zip(programs, pair)]
            for turn, states in enumerate(zip(*(side[2] for side in pair))):
                for server, state in zip(servers, states):
                    # The first answer of all waits for the system to load.
                    if turn == 0:
                        server.ask(state)
                        server.times, server.answers = [], []
                    server.ask(state)
            for server, own in zip(servers, times):
                server.close()
                own += server.times
            same += sum(a["orders"][:1] == b["orders"][:1] for a, b in zip(*(server.answers for server in servers)))
        (old_mean, old), (new_mean, new) = ((sum(own) / len(own), sorted(own)[math.ceil(0.99 * len(own)) - 1]) for own in times)
        return f"p99 {old:7.1f} → {new:6.1f} ms, ×{new / old:.2f}   mean {old_mean:6.1f} → {new_mean:5.1f} ms, ×{new_mean / old_mean:.2f}   {len(times[0])} states"

    def plain(self, city, fleet, start, flags):
        system = self.system(city, fleet)
        return system, flags, self.states(self.arguments.old, system, start, self.arguments.states)

    def same_job(self, fleets, start, flags):
        return self.race([[self.plain("rio", fleet, start, flags)] * 2 for fleet in fleets])

    def everything(self, city, fleets):
        """The new program with every feature on, against the old one's plain default."""
        streets = Path(os.environ["SORTIE_DATA"], "maps", "edmonton.osm.pbf")
        if city == "rio":
            streets = self.folder / "rio-grid.osm.pbf"
            streets.write_bytes(grid_city(-22.92, -43.45, 160, 0.45).pbf())
        pairs = []
        for fleet in fleets:
            system = self.system(city, fleet, EVERYTHING, streets)
            states = self.states(self.arguments.new, system, HOURS["friday"], self.arguments.states)
            pairs.append([self.plain(city, fleet, HOURS["friday"], ""), (system, "--move-ups", states)])
        return self.race(pairs)

    def tenfold(self, flags):
        """The new program alone, under the usual deadline."""
        system = self.system("tenfold")
        server = Server(self.arguments.new, system, f"{flags} {self.flags}")
        for state in self.states(self.arguments.old, system, HOURS["friday"], max(self.arguments.states // 4, 1)):
            server.ask(state)
        solvers = [answer["solver"] for answer in server.answers]
        complete = sum(solver["status"] == "complete" for solver in solvers)
        longest = max(solver["elapsed_ms"] for solver in solvers)
        return f"{complete} of {len(solvers)} complete, the longest in {longest:.0f} ms, with {server.close():.0f} MB"

    def rows(self):
        for hours, start in HOURS.items():
            for policy, flags in POLICIES.items():
                yield f"{policy}-{hours}", lambda start=start, flags=flags: self.same_job(FLEETS, start, flags)
        yield "integer", lambda: self.same_job([15], HOURS["friday"], "--preset paper --integer")
        yield "everything-rio", lambda: self.everything("rio", FLEETS)
        yield "everything-edmonton", lambda: self.everything("edmonton", [None])
        for policy, flags in POLICIES.items():
            yield f"tenfold-{policy}", lambda flags=flags: self.tenfold(flags)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("old")
    parser.add_argument("new")
    parser.add_argument("rows", nargs="*", help="only the rows whose names hold one of these")
    parser.add_argument("--states", type=int, default=100, help="for each fleet size")
    parser.add_argument("--seed", default=str(cases.REPORTING_SEED))
    parser.add_argument("--keep", type=Path, help="a folder in which to keep the states for the next run")
    arguments, flags = parser.parse_known_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        folder.mkdir(exist_ok=True)
        for name, measure in Bench(arguments, flags, folder).rows():
            if not arguments.rows or any(part in name for part in arguments.rows):
                print(f"{name:20} {measure()}", flush=True)


if __name__ == "__main__":
    main()
