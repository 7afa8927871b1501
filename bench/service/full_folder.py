#!/usr/bin/env python3
"""What `sortie watch` costs, and how soon it answers, in a folder full of answered states."""

import hashlib
import json
import random
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

import town


def fill(inbox, out, count):
    content = json.dumps(town.good_state(random.Random(0), 0)).encode()
    for number in range(count):
        source = {"file": f"old{number}.json", "bytes": len(content), "sha256": hashlib.sha256(content).hexdigest()}
        (inbox / source["file"]).write_bytes(content)
        (out / f"old{number}.decision.json").write_text(json.dumps({"source": source}))


def wait_ms(inbox, out, name, rng):
    start = time.perf_counter()
    (inbox / f"{name}.json").write_text(json.dumps(town.good_state(rng, 0)))
    while not (out / f"{name}.decision.json").exists():
        time.sleep(0.002)
    return round(1000 * (time.perf_counter() - start))


def share_of_a_core(pid, seconds):
    def used():
        return sum(int(path.read_text().split()[0]) for path in Path(f"/proc/{pid}/task").glob("*/schedstat"))

    before = used()
    time.sleep(seconds)
    return round((used() - before) / 1e9 / seconds, 3)


def main():
    parser = town.parser(__doc__)
    parser.add_argument("--files", type=int, default=100_000)
    options, flags = parser.parse_known_args()
    rng = random.Random(options.random_seed)
    with tempfile.TemporaryDirectory() as folder:
        system, _ = town.write_town(Path(folder))
        inbox, out = Path(folder) / "in", Path(folder) / "out"
        inbox.mkdir()
        out.mkdir()
        fill(inbox, out, options.files)
        command = [options.sortie, "watch", inbox, "--out", out, "--system", system, "--policy", "closest", *flags]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as watcher:
            result = {"files": options.files, "first_answer_ms": wait_ms(inbox, out, "first", rng)}
            result["during_check_ms"] = wait_ms(inbox, out, "second", rng)
            while share_of_a_core(watcher.pid, 2) > 0.1:
                pass
            result["idle_share_of_a_core"] = share_of_a_core(watcher.pid, 20)
            waits = []
            for number in range(20):
                time.sleep(rng.uniform(0.5, 1.5))
                waits.append(wait_ms(inbox, out, f"new{number}", rng))
            result.update(median_answer_ms=statistics.median(waits), max_answer_ms=max(waits))
            result["rss_kb"] = town.process_status(watcher.pid, "VmRSS")
            watcher.terminate()
            result["decisions"] = json.loads(watcher.stdout.read())["decisions"]
    print(json.dumps(result))


if __name__ == "__main__":
    main()
