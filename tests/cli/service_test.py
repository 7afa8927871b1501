"""Reloading, signals and endurance."""

import json
import signal
import subprocess
import sys
import unittest

from program import ROOT, SORTIE
from running import PATIENCE_S, RULE, RunningTest, change_speed, eta, state_bytes
from tiered_town import NOW, TOWN, arrest_state, swap_state

BENCH = ROOT / "bench" / "service"


class ReloadTest(RunningTest):
    def test_a_changed_system_is_picked_up(self):
        server = self.start("serve", *RULE)
        before = eta(self.ask(server))
        change_speed(self.system, 5)
        self.eventually(lambda: eta(self.ask(server)) > 2 * before)

    def test_a_half_written_system_leaves_the_old_one_in_use_with_a_warning(self):
        server = self.start("serve", *RULE)
        before, whole = self.ask(server), self.system.read_bytes()
        self.system.write_bytes(whole[:500])
        self.await_message("the last good one is used")
        during = self.ask(server)
        self.assertEqual(during["orders"], before["orders"])
        self.assertIn("stops before its end", during["warnings"][-1])
        self.system.write_bytes(whole)
        self.eventually(lambda: not self.ask(server)["warnings"])

    def test_a_table_that_the_system_names_is_watched_even_before_it_exists(self):
        server = self.start("serve", *RULE)
        self.ask(server)
        self.system.write_text(self.system.read_text().replace("demand.csv", "new.csv"))
        self.await_message("new.csv: cannot read")
        (self.folder / "new.csv").write_text("zone,type,day,from,to,calls_per_hour\n")
        self.await_message("no future calls are expected")
        self.assertEqual(self.ask(server)["warnings"], [])


class StopTest(RunningTest):
    def test_a_signal_ends_a_wait_for_input(self):
        for number in (signal.SIGINT, signal.SIGTERM):
            server = self.start("serve", *RULE)
            self.ask(server)
            server.stdin.write(state_bytes()[:100])
            server.stdin.flush()
            server.send_signal(number)
            self.assertEqual((server.wait(PATIENCE_S), server.stdout.read()), (0, b""))

    def test_the_answer_in_hand_is_finished_and_recorded(self):
        log = self.folder / "audit.jsonl"
        server = self.start("serve", "--scenarios", 10_000, "--threads", 1, "--deadline-ms", 100, "--audit", log)
        server.stdin.write((state_bytes() + b"\n") * 10)
        server.stdin.flush()
        lines = [server.stdout.readline()]
        server.terminate()
        lines += server.stdout.readlines()
        self.assertEqual(server.wait(PATIENCE_S), 0)
        recorded = [json.loads(line)["decision"]["solver"] for line in log.read_text().splitlines()]
        self.assertEqual([json.loads(line)["solver"] for line in lines], recorded)

    def test_a_closed_output_is_a_failure(self):
        server = self.start("serve", *RULE)
        server.stdout.close()
        server.stdin.write(state_bytes() + b"\n")
        server.stdin.flush()
        self.assertEqual(server.wait(PATIENCE_S), 1)

    def test_messages_that_nobody_reads_hold_up_nothing(self):
        server = self.start("serve", *RULE, stderr=subprocess.PIPE)
        server.stdin.write(b"\n" * 1500)
        server.stdin.flush()
        for _ in range(1500):
            self.assertIn(b"sortie-error/1", server.stdout.readline())
        self.finish(server)


@unittest.skipUnless(sys.platform == "linux", "the scripts read /proc")
class EnduranceTest(unittest.TestCase):
    def bench(self, script, *words):
        command = [sys.executable, "-B", BENCH / script, "--sortie", SORTIE, "--threads", "1", *words]
        result = subprocess.run(command, capture_output=True)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)

    def test_reviews_alone_bring_crews_home_and_begin_their_breaks(self):
        self.bench("quiet_shifts.py", "--shifts", "5", "--scenarios", "2", "--horizon", "1800")

    def test_a_short_soak(self):
        self.bench("soak.py", "--states", "300", "--scenarios", "2", "--horizon", "1800", "--any-memory")

    def test_a_few_kills(self):
        self.bench("kills.py", "--kills", "4", "--policy", "closest")

    def test_the_soak_would_notice_an_illegal_order(self):
        sys.path.append(str(BENCH))
        from legality import faults_of

        system = {
            "unit_types": ["BLS", "ALS"],
            "call_types": [{"id": "high", "max_hold_s": 0, "mismatch_s": {"ALS": 0}, "hospitals": ["H1"]}],
            "stations": [{"id": "S1", "capacity": 1}],
            "hospitals": [{"id": "H1"}, {"id": "H2"}],
        }
        units = [("A", "ALS", "free"), ("B", "BLS", "at_station"), ("busy", "ALS", "on_scene")]
        state = {
            "time": "2026-01-05T00:00",
            "event": {"kind": "call", "call": "C"},
            "units": [{"id": name, "type": kind, "status": status} for name, kind, status in units],
            "calls": [{"id": "C", "type": "high", "received": "2026-01-05T00:00"}],
        }
        state["units"][1]["station"] = "S1"
        legal = {"action": "dispatch", "unit": "A", "call": "C", "hospital": "H1"}
        self.assertEqual(faults_of(system, state, {"orders": [legal]}), [])
        hold, park = {"action": "queue", "call": "C"}, {"action": "station", "unit": "A", "station": "S1"}
        wrong = [[{**legal, **change}] for change in ({"unit": "B"}, {"unit": "busy"}, {"hospital": "H2"})]
        for orders in wrong + [[], [legal, legal], [hold], [hold, park]]:
            self.assertTrue(faults_of(system, state, {"orders": orders}), orders)

    def test_the_soak_would_notice_an_illegal_order_to_a_crew(self):
        sys.path.append(str(BENCH))
        from legality import faults_of

        kinds = [{"id": name, "transport_probability": 0, "interrupts_break": name == "high"} for name in ("low", "high")]
        system = {"unit_types": ["van"], "call_types": kinds, "stations": [{"id": "S1", "capacity": 2}], "hospitals": []}
        owed = {"break": {"from": NOW, "until": NOW, "duration_s": 1800}}
        resting = {**owed, "status": "on_break", "since": NOW}
        rest, send = {"action": "break", "unit": "A"}, {"action": "dispatch", "unit": "A", "call": "C"}

        def is_legal(orders, fields, kind="low"):
            unit = {"id": "A", "type": "van", "status": "at_station", "station": "S1", **fields}
            state = {"time": NOW, "event": {"kind": "review"}, "units": [unit], "calls": [{"id": "C", "type": kind, "received": NOW}]}
            return not faults_of(system, state, {"orders": orders})

        self.assertTrue(is_legal([rest], owed) and is_legal([send], resting, "high"))
        early = {"break": {**owed["break"], "from": "2027-01-01T00:00"}}
        for case in [([rest], {}), ([rest], early), ([rest], {**owed, "status": "to_station"}), ([rest, send], owed, "high"),
                     ([send], resting), ([send], {"shift_end": NOW}), ([send], {"status": "off_duty"}, "high")]:
            self.assertFalse(is_legal(*case), case)

    def test_the_soak_would_notice_an_illegal_recall_or_need(self):
        sys.path.append(str(BENCH))
        from legality import faults_of

        stations = [{**station, "capacity": 9} for station in TOWN["stations"]]
        system = {**TOWN, "stations": stations, "travel": {"speed_kmh": 60, "delay_mean_ratio": 0}}

        def is_legal(state, orders, **changes):
            units = [{**unit, "type": "Engine" if unit["id"] == "E1" else "ALS"} for unit in state["units"]]
            return not faults_of({**system, **changes}, {"calls": [], **state, "units": units}, {"orders": orders})

        divert = {"action": "dispatch", "unit": "M1", "call": "C1", "need": "cardiac", "from_call": "C0", "hospital": "County"}
        aid, hold = {"action": "dispatch", "unit": "E1", "call": "C1", "need": "aid"}, {"action": "queue", "call": "C0"}
        arrest = arrest_state(received=NOW)
        self.assertTrue(is_legal(arrest, [divert, aid, hold]))
        for orders in [divert, aid], [divert, hold], [hold, divert, aid], [divert, aid, aid, hold]:
            self.assertFalse(is_legal(arrest, orders), orders)
        for job, call in ({"reassigned": True}, {}), ({"type": "cardiac"}, {}), ({}, {"attended_by": ["E1"]}):
            self.assertFalse(is_legal(arrest_state(job, received=NOW, **call), [divert, aid, hold]), (job, call))

        swap = {"action": "dispatch", "unit": "M2", "call": "C0", "replaces": "M1", "hospital": "County"}
        park = {"action": "station", "unit": "M1", "station": "South"}
        self.assertTrue(is_legal(swap_state(), [swap, park]))
        self.assertFalse(is_legal(swap_state(), [swap]))
        self.assertFalse(is_legal(swap_state(), [swap, park], diversion={"min_gain_s": 610}))
