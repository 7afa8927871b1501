#!/usr/bin/env python3
"""Times the same decisions as lines and over HTTP, by turns in one `sortie serve`."""

import json
import statistics
import sys
import time

import town
from loopback import Wire, listening, posted

DEMO = town.ROOT / "fixtures" / "demo"
MOST_ADDED_MS = 1


def main():
    parser = town.parser(__doc__)
    parser.add_argument("--rounds", type=int, default=2000)
    options, flags = parser.parse_known_args()
    state = json.dumps(json.loads((DEMO / "state-call.json").read_text())).encode()
    request = posted(state)
    # The cheaper the decision, the less its own spread hides the difference.
    with listening(options.sortie, DEMO / "system.json", ["--policy", "closest", *flags]) as (server, port):
        kept = Wire(port)

        def as_line():
            server.stdin.write(state + b"\n")
            server.stdin.flush()
            return server.stdout.readline()

        def on_new_connection():
            wire = Wire(port)
            body = wire.send(request).reply().body
            wire.close()
            return body

        ways = {"line": as_line, "http": lambda: kept.send(request).reply().body, "http_new_connection": on_new_connection}
        times = {name: [] for name in ways}
        orders = json.loads(as_line())["orders"]
        for _ in range(options.rounds):
            for name, ask in ways.items():
                start = time.perf_counter()
                answer = ask()
                times[name].append(1000 * (time.perf_counter() - start))
                assert json.loads(answer)["orders"] == orders
    medians = {name: statistics.median(values) for name, values in times.items()}
    added = {name: medians[name] - medians["line"] for name in ways}
    for name, values in times.items():
        p90 = statistics.quantiles(values, n=10)[-1]
        print(json.dumps({"way": name, "median_ms": round(medians[name], 3), "p90_ms": round(p90, 3), "added_ms": round(added[name], 3)}))
    return added["http"] >= MOST_ADDED_MS


if __name__ == "__main__":
    sys.exit(main())
