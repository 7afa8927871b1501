"""What is fitted to the log of a city whose figures are known, and what the verdict makes of it."""

import html
import json
import os
import re
import statistics
import subprocess
import unittest
from dataclasses import replace

from calibrate_test import FEW_ZONES, CalibrateTest
from known_city import STATUSES, City, ControlRoom, lists_text, log_text
from program import load
from report_test import CHROMIUM, FLAGS, HOSTILE

CITY = City()
CALLS = ControlRoom(CITY, seed=777).run(days=28)
FORTNIGHT = CALLS[:len(CALLS) // 2]


def responses_of(calls):
    times = [call.times["On Scene"] - call.received for call in calls]
    return statistics.mean(times), statistics.quantiles(times, n=10)[-1]


def mean_of(duration):
    return sum(duration.get(part, 0) for part in ("fixed", "exp_mean", "lognormal_mean"))


class FitTest(CalibrateTest):
    def fit(self, calls, *flags, without=(), listed=CITY, lists=("stations", "hospitals", "units")):
        given = [f"--{name}={self.write(text, name + '.csv')}" for name, text in lists_text(listed).items() if name in lists]
        self.summary = self.calibrate(log_text(calls, without), "--urgent", 1, *FEW_ZONES, *given, *flags)
        self.system = load(self.out / "system.json")
        self.travel = self.system["travel"]
        self.types = {int(entry["id"]): entry for entry in self.system["call_types"]}
        return self.summary["verdict"]["level"], [advice["cause"] for advice in self.summary["verdict"]["advice"]]

    def assert_near(self, found, true, share):
        self.assertAlmostEqual(found / true, 1, delta=share, msg=f"{found} for {true}")

    def kmh(self, priority, hours):
        """The mean speed that the system file gives in those hours of a Monday."""
        periods = [period for period in self.travel.get("speed_factors", []) if "mon" in period.get("days", ["mon"])]
        factors = [next((p["factor"] for p in periods if p["from"] <= f"{hour:02}:00" < p["to"]), 1) for hour in hours]
        return (self.travel["speed_kmh"] * self.types[priority]["speed_factor"] * statistics.mean(factors)
                / (1 + self.travel["delay_mean_ratio"]))

    def assert_speeds(self, share=0.1):
        for priority, true in CITY.priorities.items():
            self.assert_near(self.kmh(priority, [10, 12, 14, 20, 23]), true.kmh, share)

    def assert_responses(self, calls, share=0.05):
        found = self.summary["responses"]
        for figure, true in zip(("mean_s", "p90_s"), responses_of(calls)):
            self.assert_near(found["logged"][figure], true, 0.01)
            self.assert_near(found["simulated"][figure], true, share)


class RecoveryTest(FitTest):
    def test_the_citys_figures_and_responses_come_back(self):
        self.assertEqual(self.fit(CALLS), ("close", []))
        self.assert_speeds()
        self.assert_near(self.travel["turnout_s"], CITY.turnout, 0.1)
        self.assert_near(1 - 1 / (1 + self.travel["delay_mean_ratio"]), CITY.spread, 0.2)
        for priority, true in CITY.priorities.items():
            fitted = self.types[priority]
            self.assert_near(self.kmh(priority, [7, 8, 16, 17]), true.kmh * CITY.rush_speed, 0.1)
            self.assert_near(mean_of(fitted["dispatch_s"]), true.dispatch, 0.1)
            self.assert_near(fitted["scene_s"]["lognormal_mean"], true.scene, 0.1)
            self.assert_near(fitted["scene_s"]["lognormal_sd"], 0.533 * true.scene, 0.15)
            self.assert_near(mean_of(fitted["handover_s"]), CITY.handover, 0.1)
        self.assert_responses(CALLS)
        self.assertEqual(self.system["name"], "out")
        # The file that was written does in `simulate` what the summary says.
        study = self.answer("simulate", "--system", self.out / "system.json", "--calls", self.folder / "log.csv",
                            "--policy", "practice", "--replications", 1)
        self.assert_near(study["results"][0]["rt_s"], responses_of(CALLS)[0], 0.05)

    def test_a_queue_is_not_taken_for_time_to_dispatch_nor_chance_for_traffic(self):
        busy = replace(CITY, calls_per_hour=5.5, rush_speed=1)
        calls = ControlRoom(busy, seed=777).run(days=7)
        self.assertGreater(statistics.mean(c.times["Dispatched"] - c.received for c in calls if c.priority == 2), 200)
        self.fit(calls)
        self.assert_near(mean_of(self.types[2]["dispatch_s"]), busy.priorities[2].dispatch, 0.1)
        self.assert_speeds()
        self.assertNotIn("speed_factors", self.travel)

    def test_forgotten_buttons_leave_the_speeds_alone(self):
        late = [replace(call, times={**call.times, "On Scene": call.times["Clear"]}) if number % 25 == 0 else call
                for number, call in enumerate(FORTNIGHT)]
        self.fit(late)
        self.assert_speeds()
        self.assertGreater(self.summary["fitted"]["implausible_drives"], 10)

    def test_homes_are_found_from_the_trips(self):
        engine = [replace(call, unit="E1", times={"On Scene": call.received + 200, "Clear": call.received + 700})
                  for call in FORTNIGHT[::5]]
        self.assertEqual(self.fit(FORTNIGHT + engine, lists=("stations", "hospitals"))[0], "close")
        self.assertEqual(sorted(unit["home"] for unit in self.system["fleet"]), sorted(CITY.homes.values()))
        self.fit(FORTNIGHT, "--units", self.write("id\n" + "\n".join(CITY.homes), "ids.csv"), lists=("stations", "hospitals"))
        self.assertEqual({unit["id"]: unit["home"] for unit in self.system["fleet"]}, CITY.homes)

    def test_without_times_of_setting_out_distance_tells_the_lead_from_the_drive(self):
        for without, basis in [(["En Route"], "inferred"), (["Dispatched", "En Route"], "assumed")]:
            self.fit(FORTNIGHT, without=without)
            self.assertEqual(self.summary["fitted"]["turnout_basis"], basis)
            self.assert_near(self.travel["turnout_s"], CITY.turnout, 0.3)
            self.assert_responses(FORTNIGHT, 0.1)


class VerdictTest(FitTest):
    def test_without_lists_places_are_guessed_for_the_check_alone(self):
        self.assertEqual(self.fit(FORTNIGHT, lists=()), ("rough", ["stations_guessed", "hospitals_guessed"]))
        self.assertEqual((self.system["stations"], self.system["fleet"]), ([], []))
        self.assert_speeds(0.2)

    def test_a_tuned_speed_is_no_ground_for_trust(self):
        self.assertEqual(self.fit(FORTNIGHT, without=["Unit"]), ("rough", ["starts_unknown"]))
        self.assert_speeds(0.15)

    def test_a_wrong_fleet_is_named(self):
        more = {f"X{n}": f"S{n % 5 + 1}" for n in range(7)}
        for homes, cause in [({"M1": "S1"}, "too_few_units"), (dict(list(CITY.homes.items())[1:6]), "too_few_units"),
                             ({**CITY.homes, **more}, "too_many_units")]:
            level, causes = self.fit(FORTNIGHT, listed=replace(CITY, homes=homes))
            self.assertEqual((level != "close", causes[0]), (True, cause))

    def test_a_wrong_home_is_named_and_spoils_no_speed(self):
        self.fit(FORTNIGHT, listed=replace(CITY, homes={**CITY.homes, "M3": "S6"}))
        self.assertIn("M3 at S2", str(self.summary["verdict"]["advice"]))
        self.assert_speeds()

    def test_a_systems_own_travel_can_be_kept_and_checked(self):
        self.fit(FORTNIGHT)
        (self.out / "demand.csv").rename(self.folder / "demand.csv")
        fast = {**self.travel, "speed_kmh": 2 * self.travel["speed_kmh"]}
        given = self.write(json.dumps({**self.system, "travel": fast}), "given.json")
        verdict = self.calibrate(log_text(FORTNIGHT), "--system", given, "--travel", "keep")["verdict"]
        self.assertEqual((verdict["level"], load(self.out / "system.json")["travel"]), ("far", fast))
        self.assertIn("Speeds were not fitted, and are too high", str(verdict["advice"]))
        self.calibrate(log_text(FORTNIGHT), "--system", given)
        self.assert_near(load(self.out / "system.json")["travel"]["speed_kmh"], self.travel["speed_kmh"], 0.03)

    def test_a_log_without_status_times_is_not_judged(self):
        self.assertEqual(self.fit(CALLS[:100], without=STATUSES), ("unchecked", ["no_response_times"]))
        self.assertEqual(self.travel, {"speed_kmh": 45, "delay_mean_ratio": 0.25})
        self.assertIn("straight lines at 45 km/h", str(self.summary["assumptions"]))


@unittest.skipUnless(CHROMIUM, "there is no Chromium")
class PageTest(FitTest):
    def shown(self):
        """The page's markup once its script has run."""
        command = [CHROMIUM, *FLAGS, *["--no-sandbox"] * (os.geteuid() == 0), f"--user-data-dir={self.folder / 'profile'}"]
        page = subprocess.run([*command, (self.out / "calibration.html").as_uri()], capture_output=True, timeout=200)
        main = re.search(r"<main>(.*)</main>", page.stdout.decode(), re.DOTALL)[1]
        self.assertNotRegex(main, "NaN|undefined|Infinity|<img")
        return main

    def test_it_has_the_verdict_and_every_figure_and_keeps_names_as_text(self):
        summary = self.calibrate(log_text(FORTNIGHT), "--map", f"1={HOSTILE.replace('=', ':')}", *FEW_ZONES)
        main = self.shown()
        for words in [summary["verdict"]["evidence"], f"{summary['responses']['simulated']['p90_s'] / 60:.1f}", "guessed station"]:
            self.assertIn(words, html.unescape(main))
        self.assertEqual([main.count(f"<h3>{span}, type") for span in ("To dispatch", "On scene", "At hospital")], [2, 2, 2])
        self.assertEqual(main.count("<title>Zone "), summary["zones"])
        self.assertIn("Type &lt;/script&gt;", main)
