#!/usr/bin/env python3
"""The performance gate: fails if a fixed job takes 10% more instructions than its baseline.

Valgrind counts the instructions, so the load on the computer does not matter. The counts do depend
on the compiler and the processor's instruction set. Where those differ from the baseline's, the
gate compares the solver's own work counters alone, and says so.
"""

import argparse
import json
import platform
import re
import subprocess
import sys
import tempfile

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "bench" / "study"))
import cases
import cities

BUILD = ROOT / "build" / "release"
BASELINE = Path(__file__).with_name("baseline.json")
ALLOWANCE = 1.10
SYSTEM = "--system fixtures/demo/system.json"


def decide(state, flags=""):
    return f"decide fixtures/demo/state-{state}.json {SYSTEM} --deadline-ms 3600000 --threads 1 {flags}"


JOBS = {
    "default, call": decide("call"),
    "default, unit free": decide("unit-free"),
    "default, overload": decide("overload"),
    "itinerary, call": decide("call", "--preset paper"),
    "itinerary, overload": decide("overload", "--preset paper"),
    "integer, unit free": decide("unit-free", "--preset paper --integer"),
    "arc, call": decide("call", "--preset paper --policy arc"),
    "arc, overload": decide("overload", "--preset paper --policy arc"),
    "roll-out, unit free": decide("unit-free", "--preset paper --policy rollout:matching"),
    "start and load": f"check {SYSTEM}",
    "simulate": f"simulate {SYSTEM} --policy closest,matching --hours 168 --replications 2 --threads 1",
    "every feature": "simulate --system {scratch}/featured.json --policy default --move-ups  --hours 1"
    " --tail 0 --replications 1 --threads 1",
    "districts": "bench --system {scratch}/tenfold/system.json --preset paper --scenarios 2 --decisions 4"
    " --deadline-ms 3600000 --threads 1",
    "posting plan": f"plan {SYSTEM}",
    "calibrate": "calibrate fixtures/tutorial/log.csv --out {scratch}/calibrated",
    "shadow": "shadow fixtures/audit/audit.jsonl",
}


def write_systems(scratch):
    """The live demo has streets, crews and diversion, and here gets response plans and late costs too."""
    cases.save(cases.load(ROOT / "fixtures/live/system.json", features=["plans", "lateness"]), scratch / "featured.json")
    cities.write(scratch / "tenfold", *cities.tenfold(ROOT / "fixtures/demo/system.json"))


def toolchain():
    compiler = max(BUILD.glob("CMakeFiles/*/CMakeCXXCompiler.cmake")).read_text()
    name, version = (
        re.search(f'set\\(CMAKE_CXX_COMPILER_{key} "([^".]*)', compiler)[1] for key in ("ID", "VERSION")
    )
    vectors = " AVX2" if "avx2" in Path("/proc/cpuinfo").read_text() else ""
    return f"{name} {version}, {platform.machine()}{vectors}"


def measure(job):
    counter = ["valgrind", "--tool=cachegrind", "--cache-sim=no", "--cachegrind-out-file=/dev/null"]
    result = subprocess.run(
        [*counter, BUILD / "sortie", *job.split()], cwd=ROOT, capture_output=True, text=True
    )
    if result.returncode != 0:
        sys.exit(f"sortie {job} failed:\n{result.stderr}")
    instructions = int(re.search(r"I +refs: +([\d,]+)", result.stderr)[1].replace(",", ""))
    return {"instructions": instructions, **json.loads(result.stdout).get("solver", {}).get("work", {})}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--renew", action="store_true", help="make today's counts the baseline")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(2) as pool:
        write_systems(Path(scratch))
        counts = dict(zip(JOBS, pool.map(measure, (job.format(scratch=scratch) for job in JOBS.values()))))
    if arguments.renew:
        BASELINE.write_text(json.dumps({"toolchain": toolchain(), "jobs": counts}, indent=1) + "\n")
    baseline = json.loads(BASELINE.read_text())
    comparable = baseline["toolchain"] == toolchain()
    if not comparable:
        print(f"The baseline is for {baseline['toolchain']}, so only the work counters are compared.")
    failures = []
    for name, now in counts.items():
        then = baseline["jobs"].get(name, {})
        ratios = {
            key: count / max(then.get(key, 0), 1)
            for key, count in now.items()
            if count > 0 and (key == "instructions") == comparable
        }
        print(f"{name:22}" + "  ".join(f"{key} ×{ratio:.3f}" for key, ratio in ratios.items()))
        if any(ratio > ALLOWANCE for ratio in ratios.values()):
            failures.append(name)
    if failures:
        sys.exit(f"Over the baseline: {'; '.join(failures)}. If that is meant, run ./dev gate --renew")


if __name__ == "__main__":
    main()
