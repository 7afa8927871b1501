import csv
import json
import math

from program import DEMO, QUICK, SYSTEM, ProgramTest, load, run

RIVER = {
    "unit_types": ["ALS"],
    "call_types": [{"id": "urgent", "scene_s": 600, "handover_s": 600, "speed_factor": 1.25}],
    "stations": [{"id": "West", "lat": 45, "lon": 9.99}, {"id": "7", "lat": 45, "lon": 10.06}],
    "hospitals": [{"id": "7", "lat": 45.02, "lon": 10.04}],
    "zones": [{"id": "Quay", "lat": 45, "lon": 10.01}],
    "travel": {
        "speed_kmh": 50,
        "matrix": "roads.json",
        "turnout_s": 60,
        "speed_factors": [{"days": ["mon"], "from": "07:00", "to": "09:00", "factor": 0.5}],
    },
}
RUSH_HOUR_CALL = {
    "time": "2026-01-05T08:00:00",
    "event": {"kind": "call", "call": "C1"},
    "calls": [{"id": "C1", "type": "urgent", "lat": 45, "lon": 10.01, "received": "2026-01-05T08:00:00"}],
    "units": [
        {"id": "U1", "type": "ALS", "status": "at_station", "station": "West"},
        {"id": "U2", "type": "ALS", "status": "at_station", "station": "7"},
    ],
}


class TravelTest(ProgramTest):
    def river(self, from_west=900, from_east=300):
        path = self.scratch_folder() / "system.json"
        path.write_text(json.dumps(RIVER))
        times = [[0, 900, 300, 280], [from_west, 0, 999, 980], [from_east, 999, 0, 250], [280, 980, 250, 0]]
        path.with_name("roads.json").write_text(json.dumps({"code": "Ok", "durations": times}))
        return path

    def decision(self, system):
        state = json.dumps(RUSH_HOUR_CALL).encode()
        return self.answer("decide", "-", "--system", system, *QUICK, stdin=state)

    def test_points_are_listed_in_order_before_there_is_a_matrix(self):
        system = self.river()
        system.with_name("roads.json").unlink()
        names = [point["name"] for point in self.answer("points", "--system", system)["points"]]
        self.assertEqual(names, ["Quay", "West", "station:7", "hospital:7"])
        table = run("points", "--system", system, "--as", "csv").stdout.decode().splitlines()
        self.assertEqual(table[:2], ["name,kind,lat,lon", "Quay,zone,45,10.01"])
        request = run("points", "--system", system, "--as", "osrm").stdout.decode()
        self.assertTrue(request.startswith("10.010000,45.000000;9.990000,45.000000;"), request)
        error = self.answer("check", "--system", system, code=2)["error"]
        self.assertEqual(error["path"], "travel.matrix")

    def test_the_eta_and_the_reason_follow_the_roads(self):
        decision = self.decision(self.river())
        self.assertEqual(decision["orders"][0]["unit"], "U2")
        self.assertEqual(decision["orders"][0]["eta_s"], 60 + 300 / 0.5 / 1.25)
        self.assertIn("U1 is nearer on the map but would take 16 min longer", decision["reason"])
        self.assertEqual(decision["warnings"], [])

    def test_a_dispatch_over_a_missing_route_says_so(self):
        decision = self.decision(self.river(None, None))
        self.assertEqual(decision["orders"][0]["action"], "dispatch")
        self.assertIn("no route is known", decision["reason"])
        self.assertRegex(decision["warnings"][0], r"no route from U\d to C1")

    def test_check_summarises_the_travel_model(self):
        system = self.river(from_west=None)
        travel = self.answer("check", "--system", system)["system"]["travel"]
        self.assertEqual((travel["turnout_s"], travel["least_speed_factor"]), (60, 0.5))
        self.assertEqual((travel["matrix"]["points"], travel["matrix"]["missing_routes"]), (4, 1))
        text = run("check", "--system", system, "--format", "text").stdout.decode()
        self.assertIn("A matrix over 4 points", text)

    def test_a_matrix_of_straight_lines_simulates_as_no_matrix_does(self):
        def seconds(a, b):
            lat_a, lat_b, east = map(math.radians, (a["lat"], b["lat"], a["lon"] - b["lon"]))
            half = math.sin((lat_a - lat_b) / 2) ** 2
            half += math.cos(lat_a) * math.cos(lat_b) * math.sin(east / 2) ** 2
            return 2 * 6371 * math.asin(math.sqrt(half)) / system["travel"]["speed_kmh"] * 3600

        def mean_response(path):
            runs = folder / "runs.csv"
            self.answer("simulate", "--system", path, "--policy", "matching", "--hours", 12,
                        "--replications", 2, "--csv", runs)
            return [float(row["rt_s"]) for row in csv.DictReader(runs.read_text().splitlines())]

        folder = self.scratch_folder()
        system = load(SYSTEM)
        system["demand"] = str(DEMO / "demand.csv")
        system["travel"]["matrix"] = "roads.csv"
        (folder / "system.json").write_text(json.dumps(system))
        points = self.answer("points", "--system", SYSTEM)["points"]
        rows = [f"{a['name']},{b['name']},{seconds(a, b)}\n" for a in points for b in points]
        (folder / "roads.csv").write_text("from,to,seconds\n" + "".join(rows))
        for with_matrix, without in zip(mean_response(folder / "system.json"), mean_response(SYSTEM)):
            self.assertAlmostEqual(with_matrix, without, delta=0.01)
