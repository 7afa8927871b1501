#!/usr/bin/env python3
"""Sends mixed requests from many loopback clients to one `sortie serve`, and checks each reply and the memory."""

import json
import random
import socket
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import town
from legality import faults_of
from loopback import Wire, head, listening, posted

ROUNDS = 10
TIMEOUT_MS = 2000
MOST_SHOWN = 20
KINDS = {
    "good": 600, "chunked": 60, "slow": 30, "bad": 120, "read": 100, "unknown": 20,
    "cut off": 30, "dropped": 20, "long headers": 10, "large": 3, "oversized": 5, "stalled": 2,
}


class Client:
    """Keeps its connection for as long as the server does."""

    def __init__(self, port, system, seed):
        self.port, self.system, self.rng, self.wire = port, system, random.Random(seed), None

    def send(self, kind, state):
        """Returns the status that is due, or None if the client does not stay for one."""
        rng, wire, body = self.rng, self.wire, json.dumps(state).encode()
        request = posted(body)
        cut = rng.randrange(1, len(request))
        if kind == "slow":
            wire.send(request[:cut])
            time.sleep(rng.uniform(0, 0.2))
            wire.send(request[cut:])
            return 200
        if kind in ("cut off", "dropped", "stalled"):
            wire.send(request[:cut])
            if kind == "cut off":
                wire.socket.shutdown(socket.SHUT_WR)
            return {"cut off": 400, "dropped": None, "stalled": 408}[kind]
        make, status = {
            "good": (lambda: request, 200),
            "chunked": (lambda: head("Transfer-Encoding: chunked") + b"%x\r\n%s\r\n0\r\n\r\n" % (len(body), body), 200),
            "large": (lambda: posted(body.ljust(2_000_000)), 200),
            "bad": (lambda: posted(town.bad_line(rng, state)), 400),
            "read": (lambda: head(start=f"GET {rng.choice(['/', '/healthz', '/metrics', '/openapi.json'])} HTTP/1.1"), 200),
            "unknown": (lambda: head(start=f"GET /{rng.random()} HTTP/1.1"), 404),
            "long headers": (lambda: head("Padding: " + "x" * 20_000), 431),
            "oversized": (lambda: posted(b" " * 9_000_000), 413),
        }[kind]
        wire.send(make())
        return status

    def exchange(self, kind, number):
        """Returns what is wrong with the reply. A second reply would be taken for the next one's."""
        self.wire = self.wire or Wire(self.port)
        state = town.good_state(self.rng, number)
        due = self.send(kind, state)
        if due is None:
            return self.hang_up([])
        reply = self.wire.reply()
        if reply.status != due:
            faults = [f"status {reply.status}: {reply.body[:200]}"]
        elif due != 200:
            faults = [] if reply.json()["format"] == "sortie-error/1" else ["no error in the body"]
        elif kind == "read":
            faults = []
        elif reply.json()["time"] != state["time"]:
            faults = ["the decision for another state"]
        else:
            faults = faults_of(self.system, state, reply.json())
        if reply.headers["Connection"] == "close":
            return self.hang_up(faults + ["more than one reply"] * bool(self.wire.rest()))
        return faults

    def hang_up(self, faults):
        self.wire.close()
        self.wire = None
        return faults

    def run(self, numbers):
        counts, faults = Counter(), []
        for number in numbers:
            [kind] = self.rng.choices(list(KINDS), KINDS.values())
            counts[kind] += 1
            try:
                found = self.exchange(kind, number)
            except (OSError, IndexError, ValueError) as failure:
                found = self.hang_up([repr(failure)])
            faults += [f"request {number} ({kind}): {fault}" for fault in found]
        return counts, faults


def load(options, flags, folder):
    path, system = town.write_town(folder)
    counts, faults, memory = Counter(), [], []
    cheap = ["--scenarios", "2", "--threads", "1", "--client-timeout-ms", str(TIMEOUT_MS)]
    with listening(options.sortie, path, cheap + flags) as (server, port), ThreadPoolExecutor(options.clients) as pool:
        clients = [Client(port, system, f"{options.random_seed}-{i}") for i in range(options.clients)]
        for turn in range(ROUNDS):
            numbers = range(turn, options.requests, ROUNDS)
            shares = [numbers[i :: options.clients] for i in range(options.clients)]
            for counted, found in pool.map(Client.run, clients, shares):
                counts += counted
                faults += found
            memory.append(town.process_status(server.pid, "VmRSS"))
        counts["peak_kb"] = town.process_status(server.pid, "VmHWM")
    return counts, faults, memory


def main():
    parser = town.parser(__doc__)
    parser.add_argument("--requests", type=int, default=20_000)
    parser.add_argument("--clients", type=int, default=16)
    options, flags = parser.parse_known_args()
    with tempfile.TemporaryDirectory() as folder:
        counts, faults, memory = load(options, flags, Path(folder))
    if town.has_grown(memory):
        faults.append("memory grew in the second half")
    print(json.dumps({"requests": options.requests, **counts, "rss_kb": memory, "faults": faults[:MOST_SHOWN]}))
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
