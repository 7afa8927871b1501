"""Input past a limit is refused, and input just within is answered, all under a cap on memory."""

import json
import resource
import subprocess
import unittest

from cities import DEMAND_HEADER, city, even_demand, scatter, state, write_city
from program import DEMO, QUICK, ROOT, SORTIE, SYSTEM, ProgramTest, call_state

MB = 1 << 20
CAP = {resource.RLIMIT_AS: 512 * MB, resource.RLIMIT_CPU: 20}


def imposing(caps):
    return lambda: [resource.setrlimit(kind, (most, most)) for kind, most in caps.items()]


def run_under(caps, *words, **streams):
    command = [SORTIE, *map(str, words)]
    return subprocess.run(command, capture_output=True, preexec_fn=imposing(caps), timeout=250, **streams)


# A sanitizer reserves terabytes as it starts.
CAN_BE_CAPPED = run_under(CAP, "--version").returncode == 0
needs_cap = unittest.skipUnless(CAN_BE_CAPPED, "a sanitised build is too large and too slow")


class CappedTest(ProgramTest):
    def setUp(self):
        self.folder = self.scratch_folder()

    def capped(self, *words, code, **streams):
        result = run_under(CAP if CAN_BE_CAPPED else {}, *words, **streams)
        self.assertEqual(result.returncode, code, result.stderr)
        return result.stdout

    def assert_refused(self, *words, saying, **streams):
        message = json.loads(self.capped(*words, code=2, **streams))["error"]["message"]
        self.assertRegex(message, saying)
        self.assertRegex(message, r"\. [A-Z]", "a second sentence gives the cure")

    def write(self, name, content):
        path = self.folder / name
        path.write_text(content if isinstance(content, str) else json.dumps(content))
        return path

    def decide_words(self, system, rows="", **sizes):
        system_file = write_city(self.folder, system, rows)
        return ["decide", self.write("state.json", state(system, **sizes)), "--system", system_file]


class PastTheLimitTest(CappedTest):
    def hollow(self, name, megabytes):
        """One byte too long. It takes no room on the disk."""
        with open(self.folder / name, "wb") as file:
            file.truncate(megabytes * MB + 1)
        return self.folder / name

    def endless(self, line):
        source = subprocess.Popen(["yes", line], stdout=subprocess.PIPE)
        self.addCleanup(source.wait)
        self.addCleanup(source.stdout.close)
        return source.stdout

    def test_large_files(self):
        def refuses(name, megabytes, *words):
            saying = f"{name}: larger than the limit of {megabytes} MB"
            self.assert_refused(*words, saying=saying)

        refuses("a.json", 8, "decide", "--system", SYSTEM, self.hollow("a.json", 8))
        refuses("a.csv", 8, "decide", "--system", SYSTEM, "--units", self.hollow("a.csv", 8))
        refuses("a.json", 32, "serve", "--system", self.hollow("a.json", 32))
        refuses("a.mps", 256, "lp", self.hollow("a.mps", 256))
        log, zones = ROOT / "fixtures" / "tutorial" / "log.csv", self.hollow("a.csv", 32)
        refuses("a.csv", 32, "calibrate", log, "--out", self.folder, "--zones", zones)
        self.hollow("a.csv", 256)
        for named in [{"demand": "a.csv"}, {"travel": {"speed_kmh": 50, "matrix": "a.csv"}}]:
            refuses("a.csv", 256, *self.decide_words({**city(), **named}))

    @needs_cap
    def test_endless_input(self):
        piped_demand = self.decide_words({**city(), "demand": "/dev/stdin"})
        for words, line, megabytes in [
            (["decide", "-", "--system", SYSTEM], "[],", 8),
            (["decide", "--units", "/dev/stdin", "--system", SYSTEM], "id,status", 8),
            (piped_demand, DEMAND_HEADER.strip() + "," + "x" * 5000, 256),
            (["lp", "-"], "* A comment", 256),
        ]:
            self.assert_refused(*words, stdin=self.endless(line), saying=f"limit of {megabytes} MB")

    def test_serve_refuses_a_huge_line_before_it_ends_and_carries_on(self):
        words = [SORTIE, "serve", "--system", SYSTEM, *QUICK, "--threads=256", "--audit", self.folder / "log"]
        pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
        with subprocess.Popen(words, preexec_fn=imposing(CAP if CAN_BE_CAPPED else {}), **pipes) as server:
            server.stdin.write(b"x" * (20 * MB))
            server.stdin.flush()
            self.assertIn(b"line 1: larger than the limit of 8 MB", server.stdout.readline())
            replies, _ = server.communicate(b"x\n" + json.dumps(call_state()).encode())
        self.assertEqual(json.loads(replies)["solver"]["status"], "complete")

    def test_json(self):
        for text, saying in [
            ("[" * 65, "limit of 64 levels"),
            ("[" + "0," * 1_000_000, "limit of 1000000 JSON values"),
            ({**call_state(), "event": {"kind": "call", "call": "C" * 201}}, "event.call.*200 bytes"),
            ({**call_state(), "units": [{}] * 2001}, "units: 2001 .* limit of 2000"),
            ({**call_state(), "calls": [{}] * 2001}, "calls: 2001 .* limit of 2000"),
        ]:
            words = ["decide", self.write("state.json", text), "--system", SYSTEM]
            self.assert_refused(*words, saying="state.json: .*" + saying)

    def test_the_lists_of_a_system(self):
        limits = {"unit_types": 2000, "stations": 2000, "fleet": 2000, "hospitals": 500,
                  "call_types": 500, "zones": 20000}
        for name, most in limits.items():
            system = write_city(self.folder, {**city(), name: [{}] * (most + 1)})
            self.assert_refused("serve", "--system", system,
                                saying=f"system.json: {name}: .* limit of {most}\\b")

    def test_products_in_a_system(self):
        roads = {"travel": {"speed_kmh": 50, "matrix": "roads.csv"}}
        for system, saying in [
            (city(stations=2000, zones=5001), "zones times stations is 10002000"),
            (city(stations=500, zones=800, call_types=500), "zones times call types times"),
            ({**city(zones=2995), **roads}, "3001 zones, stations and hospitals"),
        ]:
            self.assert_refused(*self.decide_words(system), saying=saying)

    @needs_cap
    def test_demand(self):
        minutes = "".join(f"Z0,T0,*,00:00,{m // 60}:{m % 60:02},0.01\n" for m in range(1, 1440))
        for zones, rows, saying in [
            (4, "Z0,T0,*,00:00,24:00,1001\n" * 2, "2002 calls in the busiest hour"),
            (4, 'Z0,"' + "x" * 2 * MB, "line 2: .* limit of 1 MB"),
            (4, "Z0,T0,*,1:00,2:00,1e-4\n" * 715_000, "5000000 rows"),
            (2000, minutes, "10080 periods for 4000 pairs"),
            (1, minutes + "Z0,T0,*,00:00,24:00,1e-4\n" * 13_000, "limit of 128000000 periods"),
        ]:
            words = self.decide_words(city(zones=zones), rows)
            self.assert_refused(*words, saying="demand.csv: .*" + saying)

    def test_flags(self):
        limits = {"scenarios": 10_000, "horizon": 43_200, "step": 43_200, "threads": 256,
                  "demand-scale": 10, "deadline-ms": 86_400_000}
        for flag, most in limits.items():
            words = ["decide", DEMO / "state-call.json", "--system", SYSTEM, f"--{flag}={most + 1}"]
            self.assert_refused(*words, saying=f"--{flag}: .* to {most}\\b")


@needs_cap
class WithinTheLimitsTest(CappedTest):
    def decision(self, *words):
        return json.loads(self.capped(*words, code=0))

    def test_threads_that_cannot_start_do_not_change_the_answer(self):
        words = ["decide", DEMO / "state-call.json", "--system", SYSTEM, *QUICK, "--threads"]
        alone = self.decision(*words, 1)
        # A thread's stack is as large as this limit, so in the second case none can start.
        for caps in [CAP, {**CAP, resource.RLIMIT_STACK: 512 * MB}]:
            crowd = json.loads(run_under(caps, *words, 256).stdout)
            self.assertEqual(crowd["alternatives"], alone["alternatives"])

    def test_a_rule_that_would_take_minutes_sends_the_nearest_and_says_so(self):
        system = city(stations=500, zones=20_000, call_types=1)
        words = self.decide_words(system, even_demand(system, 100), units=2000, calls=2000)
        decision = self.decision(*words, "--policy", "lee")
        self.assertEqual(len({order["unit"] for order in decision["orders"]}), 2000)
        self.assertEqual(decision["solver"]["status"], "fallback")
        self.assertIn("too large for the rule", decision["warnings"][-1])

    def test_the_longest_horizon_at_the_highest_demand(self):
        system = city(stations=50, zones=100)
        words = self.decide_words(system, even_demand(system, 1990), units=100)
        flags = ["--horizon=43200", "--demand-scale=10", "--scenarios=10000", "--deadline-ms=200"]
        for policy in ["itinerary", "arc", "rollout:closest"]:
            decision = self.decision(*words, *flags, "--policy", policy)
            self.assertEqual(decision["orders"][0]["call"], "C0")

    def test_thousands_of_unknown_stations(self):
        system = {**city(), "stations": scatter("Station " * 6, 2000)}
        stale = state({"stations": scatter("Statiom " * 6, 2000)}, units=2000)
        words = ["decide", self.write("stale.json", stale), "--policy", "closest"]
        decision = self.decision(*words, "--system", write_city(self.folder, system))
        self.assertEqual(sum("unknown station" in each for each in decision["warnings"]), 2000)
