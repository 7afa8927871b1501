"""A system with a street map, through every command."""

import html
import json
import math
import re
import subprocess
import sys
import unittest

from decision_report_test import Page
from program import QUICK, ROOT, run
from report_test import CHROMIUM, FLAGS
from river_town import AT_WEST, DEMAND, NORTH_BRIDGE, RIVER_TOWN, SOUTH_BRIDGE, place, river_map, river_state
from running import RULE, RunningTest, eta
from schema_test import jsonschema, validate

TUTORIAL = ROOT / "fixtures" / "tutorial"
CREDIT = "© OpenStreetMap contributors, ODbL"
BOTH_BRIDGES = [{"way": SOUTH_BRIDGE}, {"way": NORTH_BRIDGE}]


class StreetsTest(RunningTest):
    def setUp(self):
        self.folder = self.scratch_folder()
        self.system, self.map, self.page = (self.folder / name for name in ("system.json", "town.map", "page.html"))
        (self.folder / "demand.csv").write_text(DEMAND)
        self.write_system()
        self.map.write_bytes(river_map().pbf())

    def write_system(self, travel=None, **changes):
        self.system.write_text(json.dumps({**RIVER_TOWN, **changes, "travel": {**RIVER_TOWN["travel"], **(travel or {})}}))

    def prepare(self):
        source = self.map.rename(self.folder / "source.map")
        return self.answer("roads", source, "--system", self.system, "--out", self.map)

    def advise(self, *flags, code=0, **state):
        words = ["decide", "-", "--system", self.system, *(flags if "--scenarios" in flags else [*RULE, *flags])]
        return self.answer(*words, stdin=json.dumps(river_state(**state)).encode(), code=code)

    def assert_sends(self, decision, unit, seconds):
        self.assertEqual(decision["orders"][0]["unit"], unit)
        self.assertAlmostEqual(eta(decision), seconds, delta=0.5)


class Routes(StreetsTest):
    def test_every_form_of_the_map_gives_the_same_decision(self):
        decisions = []
        for content in (river_map().pbf(), river_map().xml().encode()):
            self.map.write_bytes(content)
            decisions.append(self.advise(*QUICK))
            self.prepare()
            decisions.append(self.advise(*QUICK))
        for decision in decisions:
            del decision["solver"]["elapsed_ms"]
            self.assertEqual(decision, decisions[0])
        self.assert_sends(decisions[0], "W", 180)

    def test_a_unit_that_heads_away_takes_longer(self):
        driving = {"id": "W", "status": "to_station", "station": "West", **place(-1.5, 0)}
        self.assert_sends(self.advise(units=[{**driving, "heading": 90}]), "W", 210)
        self.assertGreater(eta(self.advise(units=[{**driving, "heading": 270}])), 215)

    def test_a_closed_bridge_is_avoided(self):
        self.assert_sends(self.advise(closed_roads=[{"way": SOUTH_BRIDGE}]), "E", 300)
        self.assert_sends(self.advise(units=[AT_WEST], closed_roads=[place(0.5, 0)]), "W", 420)

    def test_a_call_that_is_cut_off_gets_a_unit_and_a_warning(self):
        decision = self.advise(units=[AT_WEST], closed_roads=BOTH_BRIDGES)
        self.assertEqual(decision["orders"][0]["unit"], "W")
        self.assertRegex(" ".join(decision["warnings"]), "closed roads leave no route from W to C")

    def test_a_closure_that_names_no_street_is_warned_of_and_closes_none(self):
        decision = self.advise(closed_roads=[{"way": 999}, {"way": 1.2}, place(0.5, 2.5)])
        self.assert_sends(decision, "W", 180)
        for warning, words in zip(decision["warnings"], ["no street with this id", "whole number", "radius_m"], strict=True):
            self.assertIn(words, warning)

    def test_simulated_units_take_the_times_of_the_streets(self):
        self.write_system(fleet=RIVER_TOWN["fleet"][:1], zones=[{**zone, **place(1, 1)} for zone in RIVER_TOWN["zones"]])
        (self.folder / "demand.csv").write_text(DEMAND.replace("0.5", "0.05"))
        study = self.answer("simulate", "--system", self.system, "--policy", "closest", "--hours", 100, "--replications", 1)
        self.assertAlmostEqual(study["results"][0]["rt_median_s"], 180, delta=3)

    def test_check_describes_the_map(self):
        self.write_system({"road_kmh": {"primary": 50}})
        self.assertEqual(self.answer("check", "--system", self.system)["system"]["travel"]["map"],
                         {"junctions": 30, "length_km": 46, "farthest_place_km": 0, "road_kmh": {"primary": 50}})
        text = run("check", "--system", self.system, "--format", "text").stdout.decode()
        self.assertRegex(text, r"46 km of connected streets and 30 junctions\n.*primary 50")

    @unittest.skipUnless(jsonschema, "needs the Python package jsonschema")
    def test_the_schemas_cover_it(self):
        validate(self.prepare(), "roads")
        validate(self.answer("check", "--system", self.system), "check")
        closures = [{"way": 1}, {**place(0, 0), "radius_m": 50}]
        validate(river_state([{**AT_WEST, "heading": 90}], closed_roads=closures), "state")
        with self.assertRaises(jsonschema.ValidationError):
            validate(river_state(closed_roads=[{"lat": 10}]), "state")


class BadMaps(StreetsTest):
    def assert_refused(self, problem, cure):
        message = self.advise(code=2)["error"]["message"]
        self.assertRegex(message, f"town.map: .*{problem}.*{cure}")

    def test_a_stale_map_is_refused(self):
        self.prepare()
        self.write_system({"road_kmh": {"primary": 50}})
        self.assert_refused("stale.*road_kmh", "sortie roads MAP")
        self.write_system(hospitals=[{"id": "H", **place(30, 0)}])
        self.assert_refused("stale: it was cut to", "sortie roads MAP")
        self.write_system()
        self.map.write_bytes(re.sub(rb"^sortie-roads/\d", b"sortie-roads/0", self.map.read_bytes()))
        self.assert_refused("another version", "sortie roads MAP")

    def test_a_moved_station_needs_no_new_map(self):
        self.prepare()
        self.write_system(stations=[{"id": "West", **place(-2, 0)}, RIVER_TOWN["stations"][1]])
        self.assert_sends(self.advise(), "W", 240)

    def test_a_damaged_prepared_map_is_refused(self):
        self.prepare()
        whole = self.map.read_bytes()
        for at in (20, len(whole) // 2, len(whole) - 1):
            for content in (whole[:at], whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :]):
                self.map.write_bytes(content)
                self.assert_refused("damaged", "sortie roads MAP")

    def test_a_truncated_download_is_refused(self):
        for whole, where in ((river_map().pbf(), r"byte \d+"), (river_map().xml().encode(), r"line \d+")):
            for size in (len(whole) // 2, len(whole) - 3):
                self.map.write_bytes(whole[:size])
                self.assert_refused(f"{where}: the file is cut off", "Download or copy the map again")

    def test_a_map_of_another_place_is_refused(self):
        for lat in (48, 10.1):
            self.map.write_bytes(river_map(lat).pbf())
            self.assert_refused("of another place", "Use a map of the system's region")

    def test_roads_overwrites_only_a_prepared_map(self):
        for out in (self.map, self.system):
            before = out.read_bytes()
            error = self.answer("roads", self.map, "--system", self.system, "--out", out, code=2)["error"]
            self.assertIn("Choose another name", error["message"])
            self.assertEqual(out.read_bytes(), before)


class Service(StreetsTest):
    def test_a_map_that_is_prepared_anew_is_picked_up_and_both_replay_when_it_is_gone(self):
        self.prepare()
        log, source = self.folder / "audit.jsonl", self.folder / "source.map"
        server = self.start("serve", *RULE, "--audit", log)
        line = json.dumps(river_state([AT_WEST], closed_roads=[{"way": SOUTH_BRIDGE}])).encode()
        self.assert_sends(self.ask(server, line), "W", 420)
        source.write_bytes(river_map(kmh=30).pbf())
        self.answer("roads", source, "--system", self.system, "--out", self.map)
        self.eventually(lambda: abs(eta(self.ask(server, line)) - 840) < 1)
        self.finish(server)
        for path in (source, self.map, self.system):
            path.unlink()
        self.assertEqual(self.answer("replay", log)["reproduced"], len(log.read_text().splitlines()))


class Calibration(StreetsTest):
    def calibrate(self, *flags, code=0):
        rows = [f"2026-03-02 {hour:02}:00,1,{place(hour % 3, 1)['lat']},{place(hour % 3, 1)['lon']}\n" for hour in range(24)]
        (self.folder / "log.csv").write_text("Received,Priority,Lat,Lon\n" + "".join(rows))
        self.out = self.folder / "out"
        words = [self.folder / "log.csv", "--out", self.out, "--system", self.system, "--map", "1=any"]
        return self.answer("calibrate", *words, *flags, code=code)

    def test_the_map_is_prepared_beside_the_system_in_place_of_one_that_is_gone(self):
        summary = self.calibrate("--map", self.map.rename(self.folder / "a=b.osm.pbf"))
        self.assertEqual((summary["calls"], summary["files"][2]), (24, str(self.out / "streets.roads")))
        self.assertTrue((self.out / "streets.roads").read_bytes().startswith(b"sortie-roads/"))
        self.system = self.out / "system.json"
        self.assert_sends(self.advise(), "W", 180)

    def test_a_bad_map_does_not_lose_the_calibration(self):
        self.write_system({"map": None})
        self.map.write_bytes(river_map().pbf()[:-9])
        self.assertRegex(" ".join(self.calibrate("--map", self.map)["warnings"]), "map is left out.*cut off")
        self.assertNotIn("map", self.answer("check", "--system", self.out / "system.json")["system"]["travel"])

    def test_a_matrix_or_a_map_that_does_not_exist_is_refused_at_once(self):
        self.assertIn("a map that exists", self.calibrate("--map", "absent.osm", code=2)["error"]["message"])
        self.write_system({"map": None, "matrix": "times.csv"})
        self.assertIn("travel.matrix", self.calibrate("--map", self.map, code=2)["error"]["message"])
        self.assertFalse(self.out.exists())

    def test_the_tutorials_map_is_what_its_script_prints(self):
        printed = subprocess.run([sys.executable, TUTORIAL / "streets.py"], capture_output=True, text=True).stdout
        self.assertEqual(printed, (TUTORIAL / "town.osm").read_text())

    def test_the_tutorials_river_changes_its_decision(self):
        lists = [f"--{name}={TUTORIAL / name}.csv" for name in ("stations", "hospitals", "units")]
        words = [TUTORIAL / "log.csv", "--out", self.folder, "--where", "Call Type=Medical", "--urgent", 1, *lists]
        summary = self.answer("calibrate", *words, "--map", TUTORIAL / "town.osm")
        self.assertEqual((summary["warnings"], "straight" in str(summary["assumptions"])), ([], False))
        state = [f"--{name}={TUTORIAL / name}-now.csv" for name in ("units", "calls")]
        decision = self.answer("decide", "--system", self.system, *state, "--event=call:4107", "--time=2026-03-06 18:04", *QUICK)
        self.assertIn(decision["reason"], (ROOT / "docs" / "tutorial.md").read_text())


# For each moment of the replay, where the units and the routes are, in kilometres from station West.
REPLAY_PROBE = """<script>
const atlas = new Atlas(JSON.parse(byId("data").textContent).places);
const [x0, y0] = atlas.point(0, 0);
const km = (x, y) => [(x - x0) / atlas.scale, (y0 - y) / atlas.scale];
const seen = { units: [], routes: [], credits: [...document.querySelectorAll(".credit")].map((text) => text.textContent) };
for (let time = 0; time < Number(byId("time").max); time += 45) {
  byId("time").value = time;
  byId("time").dispatchEvent(new Event("input"));
  for (const unit of document.querySelectorAll("#replay-maps .unit")) {
    seen.units.push(km(...unit.getAttribute("transform").match(/[-\\d.]+/g).map(Number)));
  }
  for (const route of document.querySelectorAll("#replay-maps polyline")) {
    seen.routes.push([...route.points].map(({ x, y }) => km(x, y)));
  }
}
const streets = document.querySelector("#replay-maps .streets");
const [box, place] = [streets.getBBox(), streets.transform.baseVal.consolidate().matrix];
seen.corner = km(place.a * box.x + place.e, place.d * box.y + place.f);
document.body.dataset.seen = JSON.stringify(seen);
</script>"""


class Pages(StreetsTest):
    def paths(self, style):
        return [attrs["d"] for tag, attrs in Page(self.page).tags if tag == "path" and attrs.get("class") == style]

    def test_the_decision_is_drawn_round_by_the_open_bridge(self):
        self.advise("--report", self.page, units=[AT_WEST], closed_roads=[{"way": SOUTH_BRIDGE}])
        for words in (CREDIT, "Closed street"):
            self.assertIn(words, self.page.read_text(encoding="utf-8"))
        self.assertTrue(self.paths("minor") and self.paths("main") and self.paths("closed"))
        start, north, across, _ = [tuple(map(float, pair.split())) for pair in re.split("[ML]", self.paths("trip")[0])[1:5]]
        self.assertAlmostEqual(math.dist(start, north) / math.dist(north, across), 3, delta=0.05)
        self.assertTrue(0 < north[1] < start[1])

    def test_a_trip_without_a_route_is_not_drawn_as_one(self):
        self.advise("--report", self.page, units=[AT_WEST], closed_roads=BOTH_BRIDGES)
        self.assertEqual(self.paths("trip"), [])
        self.assertIn("Trip with no open route", self.page.read_text(encoding="utf-8"))

    def test_the_sheets_of_a_plan_share_their_streets(self):
        fleet = [RIVER_TOWN["fleet"][0], {**RIVER_TOWN["fleet"][1], "type": "car"}]
        self.write_system(unit_types=["van", "car"], fleet=fleet)
        self.assertEqual(run("plan", "--system", self.system, "--report", self.page).returncode, 0)
        text = self.page.read_text(encoding="utf-8")
        [name] = re.findall(r'<g id="([^"]*)" class="streets"', text)
        self.assertEqual((text.count(f'href="#{name}"'), text.count(CREDIT)), (1, 2))

    @unittest.skipUnless(CHROMIUM, "there is no Chromium")
    def test_replayed_units_keep_to_the_streets(self):
        self.answer("simulate", "--system", self.system, "--policy", "closest", "--hours", 8, "--replications", 1, "--report", self.page)
        self.page.write_bytes(self.page.read_bytes() + REPLAY_PROBE.encode())
        command = [CHROMIUM, *FLAGS, "--no-sandbox", f"--user-data-dir={self.folder / 'profile'}", self.page.as_uri()]
        shown = subprocess.run(command, capture_output=True, timeout=200).stdout.decode()
        seen = json.loads(html.unescape(re.search(r'data-seen="([^"]*)"', shown)[1]))
        self.assertEqual(seen["credits"], [CREDIT] * 2)
        self.assertLess(math.dist(seen["corner"], (-2, 3)), 0.02)
        self.assertGreater(max(map(len, seen["routes"])), 3)
        self.assertTrue(any(0.1 < east < 0.9 for east, _ in seen["units"]))
        for east, north in seen["units"] + sum(seen["routes"], []):
            self.assertLess(min(abs(east - round(east)), abs(north - round(north))), 0.1)
            if 0.15 < east < 0.85:
                self.assertIn(round(north, 1), (-1, 3))
