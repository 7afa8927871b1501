import json
from datetime import datetime, timedelta

from exports import table
from program import DEMO, QUICK, SYSTEM, ProgramTest, call_state, load

UNIT_COLUMNS = "id,type,status,station,lat,lon,since,job_type,job_lat,job_lon,hospital"


def unit_row(unit, time=str):
    job = unit.get("job", {})
    return [*map(unit.get, ("id", "type", "status", "station", "lat", "lon")),
            time(unit["since"]) if "since" in unit else "",
            *map(job.get, ("type", "lat", "lon", "hospital"))]


def call_row(call, time=str):
    return [*map(call.get, ("id", "type", "lat", "lon")), time(call["received"])]


class StateTablesTest(ProgramTest):
    def setUp(self):
        self.folder = self.scratch_folder()
        self.state = call_state()
        self.expected = self.decide(self.state)["alternatives"]

    def tables(self, time=str, edit=str, delimiter=",", encoding="utf-8"):
        units = table(UNIT_COLUMNS, [unit_row(u, time) for u in self.state["units"]], delimiter)
        calls = table("id,type,lat,lon,received",
                      [call_row(call, time) for call in self.state["calls"]], delimiter)
        for name, text in [("units", units), ("calls", calls)]:
            (self.folder / f"{name}.csv").write_bytes(edit(text).encode(encoding))
        return ["--units", self.folder / "units.csv", "--calls", self.folder / "calls.csv",
                "--event", "call:" + self.state["event"]["call"], "--time", self.state["time"]]

    def decide_tables(self, code=0, **style):
        return self.answer("decide", "--system", SYSTEM, *QUICK, *self.tables(**style), code=code)

    def test_tables_give_the_decision_that_json_gives(self):
        decision = self.decide_tables()
        self.assertEqual((decision["alternatives"], decision["warnings"]), (self.expected, []))

    def test_so_do_tables_that_a_spreadsheet_has_saved(self):
        decision = self.decide_tables(
            time=lambda text: f"{datetime.fromisoformat(text):%d/%m/%Y %H:%M:%S}",
            edit=lambda text: "Export\r\n\r\n" + text.upper().replace(".", ","),
            delimiter=";", encoding="utf-16")
        self.assertEqual((decision["alternatives"], decision["warnings"]), (self.expected, []))

    def test_a_bad_row_is_left_out_and_named_by_its_line(self):
        self.state["units"][1]["status"] = "lunch"
        self.assertRegex(self.decide_tables()["warnings"][0], "left out.*units.csv: line 3, status")

    def test_a_missing_column_is_an_error(self):
        error = self.decide_tables(edit=lambda text: text.replace("status", "x1"), code=2)
        self.assertIn('no column "status"', error["error"]["message"])

    def test_without_a_time_the_latest_is_taken_and_said(self):
        checked = self.answer("check", "--system", SYSTEM, *self.tables()[:-2])
        self.assertIn("--time", checked["warnings"][0])

    def system_with(self, **fields):
        path = self.folder / "system.json"
        path.write_text(json.dumps({**load(SYSTEM), "demand": str(DEMO / "demand.csv"), **fields}))
        return path

    def test_a_sites_codes_stand_for_ours(self):
        system = self.system_with(codes={
            "status": {"AQ": "at_station"}, "unit_type": {"Medic": "ALS"},
            "call_type": {str(number): name for number, name in enumerate("ABCD")}})
        for unit in self.state["units"]:
            unit["status"] = unit["status"].replace("at_station", "aq")
            unit["type"] = unit["type"].replace("ALS", "MEDIC")
        for record in self.state["calls"] + [u["job"] for u in self.state["units"] if "job" in u]:
            record["type"] = "ABCD".index(record["type"])
        line = json.dumps(self.state).encode()
        for words, stdin in [(["serve"], line), (["decide", *self.tables()], b"")]:
            decision = self.answer(*words, "--system", system, *QUICK, stdin=stdin)
            self.assertEqual((decision["alternatives"], decision["warnings"]), (self.expected, []))

    def test_a_code_for_nothing_is_an_error(self):
        system = self.system_with(codes={"status": {"AQ": "at_staton"}})
        error = self.answer("check", "--system", system, code=2)["error"]
        self.assertEqual(error["path"], "codes.status.AQ")

    def test_a_moving_units_old_position_is_used_with_a_warning(self):
        earlier = datetime.fromisoformat(self.state["time"]) - timedelta(minutes=20)
        for unit in self.state["units"]:
            unit["position_time"] = earlier.isoformat()
        moving = [u["id"] for u in self.state["units"] if u["status"].startswith("to_")]
        decision = self.decide(self.state)
        self.assertEqual(decision["alternatives"], self.expected)
        self.assertEqual([text.split()[2] for text in decision["warnings"] if "stale" in text], moving)
        patient = self.system_with(stale_position_s=86400)
        self.assertEqual(self.decide(self.state, "--system", patient)["warnings"], [])
