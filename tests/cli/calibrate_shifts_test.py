"""Units on duty, inferred from logs that were played out under a known roster, and from a real week."""

import math
import os
import random
from collections import namedtuple
from datetime import datetime, timedelta

from calibrate_test import CalibrateTest
from exports import table
from program import ROOT, load

MONDAY = datetime(2026, 3, 2)
WEEK = range(168)
# `pull` is how likely the unit is to get a call, beside the others that are free.
Crew = namedtuple("Crew", "id start hours days pull type", defaults=(0, 24, 7, 1, "Medic"))
ALWAYS = [Crew(f"A{n}") for n in range(4)]
CITY = (ALWAYS + [Crew(f"D{n}", 7, 12) for n in range(3)] + [Crew(f"E{n}", 14, 10) for n in range(2)]
        + [Crew(f"W{n}", 9, 8, 5) for n in range(2)])


def is_on(crew, hour):
    since = (hour - crew.start) % 168
    return since % 24 < crew.hours and since // 24 < crew.days


def played_log(crews, weeks, calls_per_hour, seed=1, header="Unit,Unit Type"):
    """Calls peak in the afternoon, and each goes to a free unit that is on duty."""
    draw, free_at, rows, hour = random.Random(seed), dict.fromkeys(crews, 0), [], 0
    while (hour := hour + draw.expovariate(1.5 * calls_per_hour)) < 168 * weeks:
        free = [crew for crew in crews if is_on(crew, hour) and free_at[crew] <= hour]
        if not free or 1.5 * draw.random() > 1 + 0.5 * math.cos((hour - 15) * math.pi / 12):
            continue
        [crew] = draw.choices(free, [crew.pull for crew in free])
        free_at[crew] = hour + draw.uniform(0.5, 1.3)
        times = [f"{MONDAY + timedelta(hours=at):%Y-%m-%d %H:%M:%S}" for at in (hour, hour + 0.1, free_at[crew])]
        rows.append([*times, round(draw.gauss(39, 0.01), 4), round(draw.gauss(-105, 0.01), 4), crew.id, crew.type])
    return table(f"Received,On Scene,Clear,lat,lon,{header}", rows)


def error(profile, crews):
    """The mean, over the hours of the week, of the number of units by which it is out."""
    return sum(abs(profile[hour] - sum(is_on(crew, hour) for crew in crews)) for hour in WEEK) / 168


class ShiftsTest(CalibrateTest):
    def places(self):
        return ["--stations", self.write("id,lat,lon,capacity\nA,39.01,-105,2\nB,38.99,-105,2\n", "s.csv"),
                "--hospitals", self.write("id,lat,lon\nH,39,-105\n", "h.csv")]

    def infer(self, log, *flags):
        self.summary = self.calibrate(log, *self.places(), *flags)
        self.fleet = load(self.out / "system.json")["fleet"]
        return {entry["unit_type"]: entry for entry in self.summary.get("on_duty", [])}

    def test_the_fleet_follows_the_roster_through_the_day_and_week(self):
        for weeks, most in ((1, 0.9), (8, 0.4)):
            found = self.infer(played_log(CITY, weeks, 3))["Medic"]
            self.assertLess(max(error(found["logged"], CITY), error(found["rostered"], CITY)), most)
            checked = self.answer("check", "--system", self.out / "system.json")
            self.assertEqual(checked["warnings"], [])
            self.assertEqual(checked["system"]["roster"]["unit_hours"], sum(found["rostered"]))

    def test_units_at_quiet_stations_stay_on_duty(self):
        crews = ALWAYS + [Crew(f"Q{n}", pull=0.08) for n in range(4)]
        for weeks, rate in ((1, 1.5), (8, 1.5)):
            self.assertEqual(self.infer(played_log(crews, weeks, rate))["Medic"]["rostered"], [8] * 168)
        # With five calls each in eight weeks, one now and then seems to keep hours.
        sparse = [self.infer(played_log(crews, 8, 0.2, seed))["Medic"]["rostered"] for seed in range(1, 6)]
        self.assertLess(sum(error(profile, crews) for profile in sparse) / 5, 0.2)

    def test_a_quiet_day_unit_is_found_out_over_many_weeks(self):
        crews = ALWAYS[:2] + [Crew("D", 8, 12)]
        self.assertLess(error(self.infer(played_log(crews, 20, 0.3))["Medic"]["rostered"], crews), 0.15)

    def test_a_gap_in_the_log_is_no_time_off(self):
        lines = played_log(ALWAYS, 3, 2).splitlines(keepends=True)
        log = "".join(line for line in lines if not line.startswith(("2026-03-10", "2026-03-11")))
        self.assertEqual(self.infer(log)["Medic"]["logged"], [4] * 168)

    def test_each_type_has_its_own_hours(self):
        basic = [Crew(f"B{n}", 8, 10, type="BLS") for n in range(2)]
        found = self.infer(played_log(ALWAYS + basic, 6, 2))
        self.assertLess(error(found["BLS"]["rostered"], basic), 0.15)
        self.assertLess(error(found["Medic"]["rostered"], ALWAYS), 0.15)

    def test_a_list_of_units_gains_shifts_only_on_request(self):
        ids = [crew.id for crew in CITY] + ["Spare"]
        units = "--units", self.write("id,home\n" + "".join(f"{name},B\n" for name in ids), "u.csv")
        log = played_log(CITY, 6, 3)
        self.assertEqual(self.infer(log, *units), {})
        self.assertEqual(self.fleet, [{"id": name, "type": "ambulance", "home": "B"} for name in ids])
        self.assertLess(error(self.infer(log, *units, "--shifts", "infer")["ambulance"]["rostered"], CITY), 0.5)
        self.assertEqual([(unit["id"], unit["home"], "shifts" in unit) for unit in self.fleet],
                         [(name, "B", name[0] in "DEW") for name in ids])
        self.assertIn('always on duty: "Spare"', " ".join(self.summary["warnings"]))

    def test_without_ids_or_a_week_or_consent_each_station_has_one_unit(self):
        nameless = played_log(CITY, 1, 3, header="Who,What")
        for log, *flags in ([nameless], [played_log(CITY, 0.5, 3)], [played_log(CITY, 1, 3), "--shifts", "none"]):
            self.assertEqual(self.infer(log, *flags), {})
            self.assertEqual([list(unit.values()) for unit in self.fleet], [["U1", "ambulance", "A"], ["U2", "ambulance", "B"]])
        self.assertEqual(list(self.infer(nameless, "--unit-id", "Who")), ["ambulance"])

    def test_shifts_that_are_asked_for_and_cannot_be_had_are_an_error(self):
        self.assert_refused(played_log(CITY, 0.5, 3), *self.places(), "--shifts", "infer", saying="less than a week")

    def test_san_francisco_has_more_ambulances_by_day_and_its_engines_always(self):
        if "SORTIE_DATA" not in os.environ:
            self.skipTest("SORTIE_DATA is not set")
        log = (ROOT / os.environ["SORTIE_DATA"] / "logs" / "san-francisco-week.csv").read_bytes()
        grid = [[f"S{i}{j}", 37.715 + 0.02 * i, -122.49 + 0.02 * j] for i in range(5) for j in range(6)]
        medical = ["--where", "Call Type=Medical*"]
        summary = self.calibrate(log, *medical, "--stations", self.write(table("id,lat,lon", grid), "s.csv"),
                                 "--hospitals", self.write("id,lat,lon\nH,37.76,-122.42\n", "h.csv"))
        found = {entry["unit_type"]: entry["rostered"] for entry in summary["on_duty"]}
        self.assertGreater(sum(found["MEDIC"][14::24]), 1.3 * sum(found["MEDIC"][4::24]))
        self.assertGreater(min(found["ENGINE"]), 0.85 * max(found["ENGINE"]))
        system = "--system", self.out / "system.json"
        self.assertEqual(self.answer("check", *system)["warnings"], [])
        self.answer("simulate", *system, "--calls", self.folder / "log.csv", *medical, "--policy", "practice",
                    "--replications", 1)
