import json

from program import QUICK, ProgramTest, run

TOWN = {
    "unit_types": ["ALS"],
    "call_types": [
        {"id": "medical", "scene_s": 600, "handover_s": 900},
        {"id": "trauma", "scene_s": 600, "handover_s": 900, "ignores_diversion": True},
    ],
    "stations": [{"id": "Mill", "lat": 45, "lon": 10}],
    "hospitals": [{"id": "General", "lat": 45.01, "lon": 10}, {"id": "County", "lat": 44.95, "lon": 10}],
    "hospital_choices": 2,
    "fleet": [{"id": f"M{number}", "type": "ALS", "home": "Mill"} for number in range(1, 9)],
    "zones": [{"id": "Centre", "lat": 45, "lon": 10}],
    "demand": "demand.csv",
    "travel": {"speed_kmh": 60},
}


class HospitalsTest(ProgramTest):
    def setUp(self):
        self.folder = self.scratch_folder()
        self.system = self.write("system.json", json.dumps(TOWN))
        self.write("demand.csv", "zone,type,day,from,to,calls_per_hour\nCentre,medical,*,00:00,24:00,5\n")

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return self.folder / name

    def ask(self, hospitals, *flags, kind="medical", command="decide"):
        state = {
            "time": "2026-01-05T08:00:00",
            "event": {"kind": "call", "call": "C1"},
            "calls": [{"id": "C1", "type": kind, "lat": 45, "lon": 10}],
            "units": [{"id": "M1", "status": "at_station", "station": "Mill"}],
            "hospitals": hospitals,
        }
        effort = QUICK if command == "decide" else []
        return self.answer(command, "-", "--system", self.system, *effort, *flags, stdin=json.dumps(state).encode())

    def test_the_reason_says_why_the_nearest_is_passed_over_or_is_not(self):
        diverting = [{"id": "General", "status": "Diverting"}]
        self.assertIn("General is on diversion, so the patient goes to County.", self.ask(diverting)["reason"])
        self.assertIn("General is on diversion but takes type trauma.", self.ask(diverting, kind="trauma")["reason"])
        queue = self.ask([{"id": "General", "handover_s": 3600}])
        self.assertIn("County is 4.4 min farther than General but its handovers are 45 min shorter.", queue["reason"])

    def test_with_none_accepting_the_nearest_is_named_with_a_warning(self):
        page = self.folder / "page.html"
        decision = self.ask([{"id": "General", "status": "closed"}, {"id": "County", "status": "diverting"}], "--report", page)
        self.assertEqual(decision["orders"][0]["hospital"], "General")
        self.assertIn("No hospital is accepting C1", decision["warnings"][0])
        self.assertIn("Hospital, closed or on diversion", page.read_text())

    def test_a_bad_report_gets_a_warning_and_the_rest_counts(self):
        reports = [{"id": "Genral"}, {"id": "General", "status": "closed", "handover_s": "long"}, {"id": "General"}, 7]
        decision = self.ask(reports)
        self.assertEqual(decision["orders"][0]["hospital"], "County")
        self.assertEqual(len(decision["warnings"]), 4)
        self.assertIn('Did you mean "General"?', decision["warnings"][0])
        self.assertEqual(len(self.ask("none")["warnings"]), 1)
        self.assertIn("Give seconds", self.ask([{"id": "General", "handover_s": 45}])["warnings"][0])
        self.assertEqual(self.ask(reports, command="check")["state"]["hospitals"], [{"id": "General", "status": "closed"}])

    def test_reports_come_as_a_table_too_and_are_replayed(self):
        units = self.write("units.csv", "id,status,station\nM1,at_station,Mill\n")
        calls = self.write("calls.csv", "id,type,lat,lon\nC1,medical,45,10\n")
        words = ["decide", "--system", self.system, *QUICK, "--units", units, "--calls", calls, "--event", "call:C1"]
        words += ["--time", "2026-01-05T08:00", "--audit", self.folder / "log"]
        for table, hospital, warnings in [("Hospital;Status\nGeneral;CLOSED\n", "County", 0), ("id,beds\nGeneral,0\n", "General", 1)]:
            decision = self.answer(*words, "--hospitals", self.write("hospitals.csv", table))
            self.assertEqual((decision["orders"][0]["hospital"], len(decision["warnings"])), (hospital, warnings))
        self.assertEqual(self.answer("replay", self.folder / "log")["reproduced"], 2)

    def test_simulated_queues_reach_the_states_and_keep_units_busy(self):
        words = ["simulate", "--system", self.system, "--policy", "practice", "--replications", 2]
        usual = self.answer(*words)["results"][0]["utilisation"]
        general = {**TOWN["hospitals"][0], "queue": {"bays": 1, "extra_s": 600, "divert_at": 3}}
        self.write("system.json", json.dumps({**TOWN, "hospitals": [general, TOWN["hospitals"][1]]}))
        states = self.folder / "states.jsonl"
        self.assertGreater(self.answer(*words, "--states", states)["results"][0]["utilisation"], 1.1 * usual)
        served = run("serve", "--system", self.system, "--policy", "practice", stdin=states.read_bytes())
        seen = set()
        for line, answer in zip(states.read_text().splitlines(), served.stdout.splitlines()):
            state = json.loads(line)
            there = sum(unit["status"] == "at_hospital" and unit["job"]["hospital"] == "General" for unit in state["units"])
            report = {"id": "General", "status": "diverting" if there >= 3 else "open", "handover_s": 900 + 600 * there}
            self.assertEqual(state.get("hospitals", []), [report] if there else [])
            named = {order["hospital"] for order in json.loads(answer)["orders"] if "hospital" in order}
            self.assertLessEqual(named, {"County" if there >= 3 else "General"})
            seen |= named
        self.assertEqual(seen, {"General", "County"})
