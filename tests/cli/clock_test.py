"""Time zones, doubtful times and old positions, from the files to the decision."""

import json
from datetime import datetime, timedelta

from program import ProgramTest, load, run

ZONE = "Australia/Sydney"
WEST, EAST = {"lat": -33.85, "lon": 151.0}, {"lat": -33.85, "lon": 151.2}
MIDDLE = {"lat": -33.85, "lon": 151.1}
SYSTEM = {
    "unit_types": ["van"],
    "call_types": [{"id": "any", "scene_s": 700, "max_hold_s": 1200, "transport_probability": 0}],
    "stations": [{"id": "West", **WEST}, {"id": "East", **EAST}],
    "fleet": [{"id": "V1", "type": "van", "home": "West"}, {"id": "V2", "type": "van", "home": "East"}],
    "travel": {"speed_kmh": 60, "speed_factors": [{"from": "06:00", "to": "10:00", "factor": 0.5}]},
    "zones": [{"id": "Z", **MIDDLE}],
    "demand": "demand.csv",
}
FREE = {"id": "V1", "status": "free", **WEST}
RULE = ["--policy", "closest"]


def state(time, received, *units):
    call = {"id": "K", "type": "any", **MIDDLE, "received": received}
    return {"time": time, "event": {"kind": "review"}, "units": units or [FREE], "calls": [call]}


class ClockTest(ProgramTest):
    def setUp(self):
        self.folder = self.scratch_folder()
        self.write("demand.csv", "zone,type,day,from,to,calls_per_hour\nZ,any,*,00:00,24:00,0.2\n")

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return self.folder / name

    def system(self, **fields):
        return self.write("system.json", json.dumps({**SYSTEM, **fields}))

    def advice(self, given, **fields):
        words = ["decide", "-", "--system", self.system(**fields), *RULE]
        return self.answer(*words, stdin=json.dumps(given).encode())


class StateTest(ClockTest):
    def test_a_state_in_utc_meets_the_local_rush_hour(self):
        local = self.advice(state("2026-06-02T08:00:00", "2026-06-01T21:58:00Z"), timezone=ZONE)
        in_utc = state("2026-06-01T22:00:00Z", "2026-06-01T21:58:00Z")
        decision = self.advice(in_utc, timezone=ZONE)
        self.assertEqual((decision["orders"], decision["warnings"]), (local["orders"], []))
        self.assertEqual(decision["time"], "2026-06-01T22:00:00+00:00")
        without = self.advice(in_utc)
        self.assertAlmostEqual(without["orders"][0]["eta_s"], local["orders"][0]["eta_s"] / 2, delta=1)
        self.assertIn("does not fit the longitude 151", without["warnings"][0])

    def test_a_call_gets_its_unit_when_the_clocks_go_back(self):
        for fields, warnings in (({}, 1), ({"timezone": ZONE}, 0)):
            decision = self.advice(state("2026-04-05T02:03:00", "2026-04-05T02:56:00"), **fields)
            self.assertEqual(decision["orders"][0]["call"], "K")
            self.assertEqual(len(decision["warnings"]), warnings)

    def test_a_unit_last_seen_days_ago_is_at_its_station(self):
        now, seen = "2026-06-13T12:00:00", "2026-06-01T12:00:00"
        lost = {"id": "V2", "status": "to_station", "station": "East", **MIDDLE, "position_time": seen}
        decision = self.advice(state(now, now, {**FREE, "lon": 151.05}, lost))
        self.assertEqual(decision["orders"][0]["unit"], "V1")
        self.assertRegex(decision["warnings"][0], "V2.*12 days old.*at its station")

    def test_check_puts_tables_on_the_systems_clock(self):
        units = self.write("units.csv", "id,status,station\nV1,at_station,West\n")
        rows = "K,any,-33.85,151.1,2026-06-02 07:50\nL,any,-33.85,151.1,2026-06-01T21:55Z\n"
        calls = self.write("calls.csv", "id,type,lat,lon,received\n" + rows)
        words = ["check", "--system", self.system(timezone=ZONE), "--units", units, "--calls", calls]
        checked = self.answer(*words)
        self.assertEqual(checked["system"]["timezone"], ZONE)
        self.assertEqual(checked["state"]["local_time"], "2026-06-02T07:55:00+10:00")
        self.assertIn(b"Time zone Australia/Sydney", run(*words, "--format", "text").stdout)

    def test_a_wrong_zone_is_pointed_out(self):
        error = self.answer("check", "--system", self.system(timezone="Sydney"), code=2)["error"]
        self.assertEqual(error["path"], "timezone")
        self.assertIn(ZONE, error["message"])
        checked = self.answer("check", "--system", self.system(timezone="Etc/GMT+10"))
        self.assertIn("-10:00, does not fit", checked["warnings"][0])

    def test_a_matrix_in_minutes_is_doubted_in_every_decision_and_in_its_replay(self):
        self.write("roads.csv", ",Z,West,East\nZ,0,11,11\nWest,11,0,21\nEast,11,21,0\n")
        system = self.system(travel={"speed_kmh": 60, "matrix": "roads.csv"})
        line = json.dumps(state("2026-06-02T12:00:00", "2026-06-02T12:00:00")) + "\n"
        audit = self.folder / "audit.jsonl"
        served = run("serve", "--system", system, *RULE, "--audit", audit, stdin=2 * line.encode())
        first, second = (json.loads(text)["warnings"] for text in served.stdout.splitlines())
        self.assertRegex(first[0], "Travel times may be wrong.*minutes")
        self.assertEqual(first, second)
        self.assertEqual(run("replay", audit).returncode, 0)


class LogTest(ClockTest):
    def calibrate(self, offset, *flags):
        times = (datetime(2026, 6, 1) + timedelta(hours=5 * n) for n in range(60))
        rows = "".join(f"{time.isoformat()}{offset},-33.85,151.{n + 10}\n" for n, time in enumerate(times))
        log = self.write("log.csv", "time,lat,lon\n" + rows.replace("151.", "151.0"))
        summary = self.answer("calibrate", log, "--out", self.folder / "out", *flags)
        return summary, load(self.folder / "out" / "system.json").get("timezone")

    def test_the_zone_is_written_and_listed(self):
        summary, zone = self.calibrate("", "--timezone", ZONE.lower())
        self.assertEqual(zone, ZONE)
        self.assertIn(ZONE, " ".join(summary["assumptions"]))
        self.assertNotIn("UTC", " ".join(summary["warnings"]))

    def test_a_logs_offset_makes_no_zone(self):
        summary, zone = self.calibrate("+10:00")
        self.assertIsNone(zone)
        self.assertRegex(" ".join(summary["assumptions"]), r"\+10:00.*--timezone")

    def test_the_systems_zone_is_the_default(self):
        for offset, flags, hour, written in (
            ("Z", [], "10", ZONE),
            ("", ["--utc"], "10", ZONE),
            ("Z", ["--timezone", "as-written"], "00", ZONE),
            ("Z", ["--timezone", "Asia/Tokyo"], "09", "Asia/Tokyo"),
        ):
            summary, zone = self.calibrate(offset, "--system", self.system(timezone=ZONE), *flags)
            self.assertEqual((summary["from"][11:13], zone), (hour, written))
