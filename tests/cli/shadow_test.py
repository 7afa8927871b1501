"""`sortie shadow`, on the logs of dispatchers whose deviations are known."""

import json
import math
import random
import unittest
from collections import Counter
from datetime import datetime, timedelta

from crew_town import CREW_DEMAND, CREW_TOWN
from program import QUICK, ROOT, run, trials
from running import RunningTest
from schema_test import jsonschema, validate
from tiered_town import DEMAND, TOWN, arrest_state, on_its_way, swap_state

START = datetime(2026, 1, 5, 8)
HOSTILE = '<img src=x onerror="alert(1)">{{name}}'
SECONDS_PER_DEGREE = 6371 * math.pi / 180 * 60
# Six stations on a meridian, each with its unit.
LINE = {
    "unit_types": ["van"],
    "call_types": [{"id": name, "weight": weight, "scene_s": 900, "transport_probability": 0} for name, weight in [("low", 1), ("high", 4)]],
    "stations": [{"id": f"S{i}", "lat": 45 + i / 20, "lon": 10} for i in range(6)],
    "fleet": [{"id": f"U{i}", "type": "van", "home": f"S{i}"} for i in range(6)],
    "zones": [{"id": "Centre", "lat": 45.12, "lon": 10, "radius_km": 10}],
    "demand": "demand.csv",
    "travel": {"speed_kmh": 60},
}
LINE_DEMAND = "zone,type,day,from,to,calls_per_hour\nCentre,low,*,00:00,24:00,2\n"
RULE = ["--policy", "closest"]


def at(seconds):
    return (START + timedelta(seconds=seconds)).isoformat()


def state(seconds, event=None, calls=(), **changed):
    """Units that are not named stand at their own stations."""
    units = [{"id": f"U{i}", **changed.get(f"U{i}", {"status": "at_station", "station": f"S{i}"})} for i in range(6)]
    return {"time": at(seconds), "event": event or {"kind": "review"}, "units": units, "calls": list(calls)}


def call(name="C1", lat=45.01, kind="low", received=0):
    return {"id": name, "type": kind, "lat": lat, "lon": 10, "received": at(received)}


def came(new):
    return {"kind": "call", "call": new["id"]}


def sent(to, since, **job):
    return {"status": "to_scene", "lat": 45, "lon": 10, "since": at(since), "job": {"type": to["type"], "lat": to["lat"], "lon": 10, **job}}


def fates(counts):
    return counts["followed"], counts["otherwise"], counts["unknown"]


class ShadowTest(RunningTest):
    def setUp(self):
        super().setUp()
        self.use(LINE, LINE_DEMAND)
        self.log = self.folder / "audit.jsonl"

    def use(self, system, demand):
        self.system.write_text(json.dumps(system))
        (self.folder / "demand.csv").write_text(demand)

    def record(self, states, *flags):
        self.log.unlink(missing_ok=True)
        lines = states if isinstance(states, bytes) else "\n".join(map(json.dumps, states)).encode()
        answers = run("serve", "--system", self.system, "--audit", self.log, "--deadline-ms", 200000, *flags, stdin=lines)
        return [json.loads(line) for line in answers.stdout.splitlines()]

    def judge(self, states, *flags):
        self.decisions = self.record(states, *flags or RULE)
        return self.answer("shadow", self.log)

    def test_it_counts_a_scripted_dispatchers_deviations_and_their_minutes(self):
        server = self.start("serve", "--audit", self.log, *RULE)
        order_for = lambda *words, **units: self.ask(server, json.dumps(state(*words, **units)).encode())["orders"][0]
        rng, expected, minutes = random.Random(7), Counter(), 0
        for number in range(trials(80)):
            now = 3600 * number
            new = call(f"C{number}", 45 + rng.randrange(6) / 20 + 0.01, rng.choice(["low", "high"]), now)
            unit = advised = order_for(now, came(new), [new])["unit"]
            for repeat in range(rng.randrange(3)):
                order_for(now + 10 + repeat, None, [new])
                expected["repeats"] += 1
            if rng.random() < 0.3:
                unit = rng.choice([f"U{i}" for i in range(6) if f"U{i}" != advised])
                minutes += (abs(45 + int(unit[1]) / 20 - new["lat"]) - 0.01) * SECONDS_PER_DEGREE / 60
            expected[new["type"], unit == advised] += 1
            # Half of the jobs have no id, and their addresses have been corrected a little.
            job = {"call": new["id"]} if number % 2 else {"lat": new["lat"] + 0.001}
            self.ask(server, json.dumps(state(now + 60, **{unit: sent(new, now + 30, **job)})).encode())
            cleared = {unit: {"status": "free", "lat": new["lat"], "lon": 10}}
            station = order_for(now + 1500, {"kind": "unit_free", "unit": unit}, **cleared)["station"]
            chosen = station if rng.random() < 0.8 else f"S{(int(station[1]) + 1) % 6}"
            expected["station", chosen == station] += 1
            self.ask(server, json.dumps(state(now + 1800, **{unit: {"status": "at_station", "station": chosen}})).encode())
        self.finish(server)
        report = self.answer("shadow", self.log, "--top", 3)
        for name, counts in [*report["by_call_type"].items(), ("station", report["by_kind"]["station"])]:
            self.assertEqual(fates(counts), (expected[name, True], expected[name, False], 0), name)
        self.assertEqual(report["by_kind"]["dispatch"]["otherwise"], expected["low", False] + expected["high", False])
        self.assertEqual(report["repeats"], expected["repeats"])
        self.assertGreater(minutes, 0)
        self.assertAlmostEqual(report["stakes"]["later"]["minutes"], minutes, delta=0.02)
        self.assertEqual(report["stakes"]["unpriced"]["count"], expected["station", False])
        listed = [item["minutes"] for item in report["largest"]]
        self.assertEqual(listed, sorted(listed, reverse=True)[:3])

    def test_a_simulated_dispatcher_who_always_obeys_is_never_said_to_deviate(self):
        cases = [(TOWN, DEMAND, ["dispatch", "diversion", "swap", "station"]), (CREW_TOWN, CREW_DEMAND, ["dispatch", "home", "break"])]
        for system, demand, kinds in cases:
            self.use(system, demand)
            flags = ["--policy", "practice"]
            self.answer("simulate", "--system", self.system, *flags, "--hours", 36, "--replications", 1, "--states", self.folder / "states")
            report = self.judge((self.folder / "states").read_bytes(), *flags)
            self.assertEqual(report["all"]["otherwise"], 0, report["largest"])
            self.assertEqual([kind for kind in kinds if not report["by_kind"][kind]["followed"]], [])
            self.assertLess(report["all"]["unknown"], report["all"]["followed"] / 8)

    def test_a_choice_among_the_alternatives_is_priced_by_them(self):
        new = call(lat=45.0249)
        for unit, stake in [("U5", "costlier"), ("U1", "cost_too_close")]:
            flags = [*QUICK, "--exhaustive", "--preset", "paper", "--demand-scale", 0.01]
            report = self.judge([state(0, came(new), [new]), state(60, **{unit: sent(new, 20)})], *flags)
            costs = {each["order"].get("unit"): each["cost"] for each in self.decisions[0]["alternatives"]}
            self.assertEqual(report["stakes"][stake]["count"], 1)
            self.assertAlmostEqual(report["stakes"][stake]["minutes"], (costs[unit] - costs["U0"]) / 60, delta=0.01)
            self.assertEqual([item["basis"] for item in report["largest"]], ["alternatives"] * (stake == "costlier"))

    def test_acting_on_advice_that_has_just_changed_is_following_it(self):
        new, moved = call(), call(lat=45.049)
        report = self.judge([state(0, came(new), [new]), state(20, None, [moved]), state(60, U0=sent(moved, 30))])
        self.assertEqual([decision["orders"][0]["unit"] for decision in self.decisions[:2]], ["U0", "U1"])
        self.assertEqual((fates(report["all"]), report["repeats"]), ((1, 0, 0), 1))

    def test_sending_the_advised_unit_late_is_doing_otherwise(self):
        new = call()
        report = self.judge([state(0, came(new), [new]), state(300, None, [new]), state(700, U0=sent(new, 600))])
        self.assertEqual(fates(report["all"]), (0, 1, 0))
        self.assertAlmostEqual(report["largest"][0]["minutes"], 10, delta=0.02)
        self.assertEqual(fates(self.answer("shadow", self.log, "--grace", 900)["all"]), (1, 0, 0))

    def test_taking_the_last_unit_for_another_call_counts_once(self):
        busy = {f"U{i}": sent(call(lat=45.3), 0) for i in range(1, 6)}
        low, high = call("C1", 45.2), call("C2", 45.1, "high", -60)
        report = self.judge([state(0, None, [low, high], **busy), state(60, None, [high], U0=sent(low, 30), **busy)])
        self.assertEqual(self.decisions[0]["orders"][0]["call"], "C2")
        self.assertEqual((fates(report["all"]), fates(report["by_call_type"]["high"])), ((0, 1, 0), (0, 1, 0)))

    def test_a_hold_is_followed_by_waiting(self):
        new = call()
        clearing = {"U0": {**sent(new, -880, lat=45), "status": "on_scene"}} | {f"U{i}": {"status": "out_of_service"} for i in range(1, 5)}
        first = state(0, came(new), [new], **clearing)
        waited, overruled = state(200, None, [new], **clearing), state(60, U5=sent(new, 30), **clearing)
        for later, expected in [(waited, (1, 0, 0)), (overruled, (0, 1, 0))]:
            report = self.judge([first, later], "--policy", "matching")
            self.assertEqual(self.decisions[0]["orders"][0]["action"], "queue")
            self.assertEqual(fates(report["by_kind"]["hold"]), expected)

    def test_orders_that_hang_on_a_declined_diversion_or_swap_do_not_count(self):
        self.use(TOWN, DEMAND)
        kept = [on_its_way(), {"id": "M2", "status": "to_station", "station": "North", "lat": 45.19, "lon": 10}]
        report = self.judge([swap_state(), {**state(200), "units": kept}], "--policy", "practice")
        self.assertEqual((fates(report["by_kind"]["swap"]), fates(report["all"])), ((0, 1, 0), (0, 1, 0)))
        needs = [{"id": unit, **sent(call(lat=45.11, kind=need), 20)} for unit, need in [("M2", "cardiac"), ("E1", "aid")]]
        report = self.judge([arrest_state(), {**state(60), "units": [on_its_way(), *needs]}], "--policy", "practice")
        self.assertEqual((fates(report["by_kind"]["diversion"]), fates(report["all"])), ((0, 1, 0), (1, 1, 0)))

    def test_a_unit_that_is_next_seen_as_it_should_be_diverted_was_still_sent(self):
        self.use(TOWN, DEMAND)
        fall = call("C0", 45.2, "fall", -180)
        asked = {**state(-180, came(fall), [fall]), "units": [{"id": "M1", "status": "at_station", "station": "South"}]}
        report = self.judge([asked, arrest_state()], "--policy", "practice")
        self.assertIn("from_call", json.dumps(self.decisions[1]["orders"]))
        self.assertEqual((fates(report["by_call_type"]["fall"]), report["repeats"]), ((1, 0, 0), 0))

    def test_it_says_why_it_cannot_tell(self):
        new, freed = call(), {"kind": "unit_free", "unit": "U0"}
        asked, cleared = state(0, came(new), [new]), state(0, freed, U0={"status": "free", "lat": 45, "lon": 10})
        for why, states in [
            ("log_ends", [asked]),
            ("call_gone", [asked, state(60)]),
            ("call_gone", [asked, state(60, U0=sent(new, 30, call="another"))]),
            ("gap", [asked, state(5 * 3600, U0=sent(new, 30))]),
            ("sent_to_call", [cleared, state(60, U0=sent(new, 30))]),
            ("unit_gone", [cleared, state(60, U0={"status": "out_of_service"})]),
        ]:
            report = self.judge(states)
            self.assertEqual((fates(report["all"]), report["unknown"][why]), ((0, 0, 1), 1), why)

    def test_rotated_logs_are_read_oldest_first_and_past_damage(self):
        new = call()
        self.record([state(0, came(new), [new])], *RULE)
        older = self.log.rename(self.folder / "audit.jsonl.1")
        self.record([{"not": "a state"}, state(60, U0=sent(new, 30))], *RULE)
        self.log.write_bytes(self.log.read_bytes() + b'{"format": "sortie-audit/1", "rec')
        report = self.answer("shadow", *sorted(self.folder.glob("audit.jsonl*")), older)
        self.assertEqual((fates(report["all"]), report["refused"], report["skipped"]), ((1, 0, 0), 1, 1))
        self.assertIn("audit.jsonl: line 3", report["warnings"][0])

    def test_ids_stay_text_in_the_page(self):
        self.use({**LINE, "name": HOSTILE}, LINE_DEMAND)
        new, page = call(HOSTILE), self.folder / "shadow.html"
        self.record([state(0, came(new), [new]), state(60, U4=sent(new, 30))], *RULE)
        text = run("shadow", self.log, "--report", page, "--format", "text").stdout.decode()
        self.assertIn("did as advised 0 of 1 time", text)
        self.assertIn("Send U0 to &lt;img src=x onerror=&quot;alert(1)&quot;&gt;{{name}} (low)", page.read_text())
        self.assertNotIn("<img", page.read_text())

    def test_mistakes_get_their_cure(self):
        self.record([{}], *RULE)
        for words, cure in [([], "a log is missing"), ([self.system], "--audit wrote"), ([self.log], "no decision"), ([self.log, "--report", self.log], ".html")]:
            self.assertIn(cure, self.answer("shadow", *words, code=2)["error"]["message"])

    @unittest.skipUnless(jsonschema, "needs the Python package jsonschema")
    def test_the_first_releases_log_is_read_and_reports_fit_the_schema(self):
        log = ROOT / "fixtures" / "audit" / "audit.jsonl"
        report = self.answer("shadow", log)
        self.assertEqual((report["decisions"], report["skipped"]), (log.read_text().count('"decision": {'), 1))  # One line is torn.
        validate(report, "shadow")
        validate(self.judge([state(0, None, [call()]), state(60, U4=sent(call(), 30))]), "shadow")
