#!/usr/bin/env python3
"""Times `sortie calibrate` on made-up logs of up to a million rows.

Usage: million_rows.py SORTIE

Exits 1 if the largest CSV file takes over 3 s of processor time or 150 MB, if a row of it costs over
one and a half times what a row of the smallest does, or if a workbook takes 10 MB more than the same
rows do as CSV.
"""

import csv
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from datetime import datetime
from itertools import islice
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "tests" / "cli"))
from workbooks import write_workbook  # noqa: E402

SIZES = (250_000, 500_000, 1_000_000)
WORKBOOK_SIZES = (100_000, 250_000)
HEADER = ("Call Number,Unit ID,Unit Type,Call Type,Received,Dispatched,On Scene,Transport,At Hospital,"
          "Available,Priority,Location\n")
START = 1_672_531_200
CALLS_PER_HOUR = 40


def rows(rng):
    """Unsorted rows without end: one to three for each call, with six times in each."""
    for number in range(10_000_000):
        received = START + (number + rng.uniform(0, 500)) * 3600 / CALLS_PER_HOUR
        place = f'"({rng.gauss(35, 0.05):.5f}, {rng.gauss(-45, 0.07):.5f})"'
        priority = rng.randint(1, 3)
        for unit in range(rng.choice((1, 1, 1, 2, 3))):
            moments = [received]
            for minutes in (2, 8, 15, 12, 25):
                moments.append(moments[-1] + 60 * rng.expovariate(1 / minutes))
            times = [time.strftime("%m/%d/%Y %I:%M:%S %p", time.gmtime(t)) for t in moments]
            if unit > 0 or number % 3 == 0:
                times[3:5] = ["", ""]
            kind = ("Medic", "Engine", "Supervisor")[unit]
            yield f"{number},{kind[0]}{rng.randrange(60)},{kind},Medical Incident,{','.join(times)},{priority},{place}\n"


def typed(row):
    """With dates for its times, as a spreadsheet keeps them."""
    def moment(text):
        hour = int(text[11:13]) % 12 + 12 * text.endswith("PM")
        return datetime(*map(int, (text[6:10], text[:2], text[3:5], hour, text[14:16], text[17:19])))

    return [moment(cell) if cell.endswith((" AM", " PM")) else cell or None for cell in row]


def measure(sortie, log, size):
    """The processor seconds and peak megabytes of one calibration."""
    command = [sortie, "calibrate", log, "--out", log.parent / "out", "--urgent", "1",
               "--stations", log.with_name("stations.csv")]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        summary = json.load(process.stdout)
        _, _, usage = os.wait4(process.pid, 0)
    if summary.get("rows") != size:
        sys.exit(f"the log was not read in full: {summary}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main(sortie):
    source = rows(random.Random(1))
    costs = []
    peaks = {}
    print(f"{'format':6} {'rows':>9} {'file MB':>8} {'CPU s':>6} {'peak MB':>8} {'us a row':>9}")

    def report(log, size):
        seconds, peaks[log.suffix, size] = measure(sortie, log, size)
        print(f"{log.suffix:6} {size:9} {log.stat().st_size / 2**20:8.0f} {seconds:6.2f} "
              f"{peaks[log.suffix, size]:8.0f} {1e6 * seconds / size:9.2f}")
        return seconds

    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder) / "log.csv"
        log.write_text(HEADER)
        log.with_name("stations.csv").write_text("id,lat,lon\nS1,35,-45\nS2,35.05,-45.05\n")
        for written, size in zip((0, *SIZES), SIZES):
            with log.open("a") as file:
                file.writelines(next(source) for _ in range(size - written))
            seconds = report(log, size)
            costs.append(seconds / size)
        for size in WORKBOOK_SIZES:
            with log.open() as file:
                write_workbook(log.with_suffix(".xlsx"), {"Calls": map(typed, islice(csv.reader(file), size + 1))}, inline=True)
            report(log.with_suffix(".xlsx"), size)
    is_flat = peaks[".xlsx", SIZES[0]] < peaks[".csv", SIZES[0]] + 10
    return 0 if seconds < 3 and peaks[".csv", SIZES[-1]] < 150 and costs[-1] < 1.5 * costs[0] and is_flat else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
