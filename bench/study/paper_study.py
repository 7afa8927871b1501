#!/usr/bin/env python3
"""Reruns the study of Guigues, Kleywegt and Nascimento on any system.

Leaves fleets.csv, fleets.html, horizons.csv and horizons.html in the output folder, and prints
Markdown tables of each policy's penalised response time over that of `closest`. Flags that are not
listed here go to `sortie simulate`.
"""

import argparse
import json
import signal
import subprocess
import sys
from pathlib import Path

RULES = ["closest", "andersson", "lee", "mayorga", "bandara", "jagtenberg", "matching"]
MODELS = ["itinerary@preset=paper", "arc@preset=paper", "arc@preset=paper@step=600"]
POLICIES = [*RULES, *(f"rollout:{rule}@preset=paper" for rule in RULES), *MODELS, "default"]
HORIZON_POLICIES = [
    f"{model}@preset=paper@horizon={hours * 3600}"
    for model in ("itinerary", "arc")
    for hours in (2, 3, 4)
]


def read_arguments():
    built = Path(__file__).resolve().parents[2] / "build" / "release" / "sortie"
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter, allow_abbrev=False
    )
    parser.add_argument("--system", required=True, help="the system file")
    parser.add_argument("--out", type=Path, required=True, help="the folder for the results")
    parser.add_argument("--replications", default="100", help="default: 100")
    parser.add_argument("--fleet", help="default: 10,12,...,30, as far as the system has units")
    parser.add_argument("--horizon-fleet", help="default: the size nearest to 20")
    parser.add_argument("--policy", help="in place of the full list; `closest` is always run")
    parser.add_argument("--only", choices=["fleets", "horizons"], help="run one of the two parts")
    parser.add_argument("--sortie", default=str(built) if built.exists() else "sortie")
    return parser.parse_known_args()


def run_sortie(arguments, *words):
    """Returns the program's JSON, and whether it was interrupted."""
    # Ctrl-C reaches the program too, which then still writes its finished runs.
    usual = signal.signal(signal.SIGINT, lambda *_: None)
    try:
        result = subprocess.run([arguments.sortie, *map(str, words)], stdout=subprocess.PIPE)
    except FileNotFoundError:
        sys.exit(f"{arguments.sortie} was not found. Run ./dev build, or give --sortie")
    finally:
        signal.signal(signal.SIGINT, usual)
    if result.returncode not in (0, 130):
        sys.exit(result.returncode)
    return json.loads(result.stdout), result.returncode == 130


def fleet_sizes(arguments):
    if arguments.fleet:
        return arguments.fleet.split(",")
    words = ["--policy", "closest", "--hours", 24, "--replications", 1]
    study, _ = run_sortie(arguments, "simulate", "--system", arguments.system, *words)
    units = study["results"][0]["fleet"]
    return [str(size) for size in range(10, min(units, 30) + 1, 2)] or [str(units)]


def cell(result):
    if result is None or result["prt_s"] is None:
        return ""
    if "against_reference" not in result:
        return f"{result['prt_s']:.0f} s"
    ratio = result["against_reference"]["prt_s"]["ratio"]
    if ratio["value"] is None:
        return ""
    margin = "" if ratio["high"] is None else f" ± {ratio['high'] - ratio['value']:.3f}"
    return f"{ratio['value']:.3f}{margin}"


def print_table(study):
    results = {(result["policy"], result["fleet"]): result for result in study["results"]}
    fleets = sorted({fleet for _, fleet in results})
    runs = min((result["runs"] for result in results.values()), default=0)
    print(f"{study['system']}, {runs} replications. PRT over that of `closest`, ± a 95% interval.\n")
    print("| Policy | " + " | ".join(f"{fleet} units" for fleet in fleets) + " |")
    print("|---|" + "---:|" * len(fleets))
    for policy in dict.fromkeys(policy for policy, _ in results):
        cells = (cell(results.get((policy, fleet))) for fleet in fleets)
        print(f"| `{policy}` | " + " | ".join(cells) + " |")
    print(flush=True)


def main():
    arguments, passed_on = read_arguments()
    arguments.out.mkdir(parents=True, exist_ok=True)
    fleets = fleet_sizes(arguments)
    middle = min(fleets, key=lambda size: abs(int(size) - 20) if size.isdigit() else 0)
    parts = {
        "fleets": (arguments.policy.split(",") if arguments.policy else POLICIES, ",".join(fleets)),
        "horizons": (HORIZON_POLICIES, arguments.horizon_fleet or middle),
    }
    for name, (policies, sizes) in parts.items():
        if arguments.only not in (None, name):
            continue
        study, interrupted = run_sortie(
            arguments,
            *["simulate", "--system", arguments.system, "--start", "fri 18:00", "--hours", 2],
            *["--policy", ",".join(dict.fromkeys(["closest", *policies])), "--fleet", sizes],
            *["--replications", arguments.replications, "--latencies"],
            *["--csv", arguments.out / f"{name}.csv", "--report", arguments.out / f"{name}.html"],
            *passed_on,
        )
        print_table(study)
        if interrupted:
            sys.exit(130)


if __name__ == "__main__":
    main()
