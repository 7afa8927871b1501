"""A roster from a CSV file, through each command that takes one."""

import json
import shutil

from audit_test import AuditTest
from calibrate_test import LISTS, TUTORIAL, CalibrateTest
from program import DEMO, SYSTEM, ProgramTest, load, run
from running import RULE, state_bytes

UNITS = [unit["id"] for unit in load(SYSTEM)["fleet"]]


def rota(hours, units=UNITS):
    return "unit,hours\n" + "".join(f"{unit},{hours}\n" for unit in units)


class RosterTest(ProgramTest):
    def setUp(self):
        self.folder = self.scratch_folder()
        shutil.copy(DEMO / "demand.csv", self.folder)

    def system(self, table, edit=lambda system: None, **crews):
        system = load(SYSTEM) | {"crews": {"roster": "rota.csv", **crews}}
        edit(system)
        (self.folder / "rota.csv").write_text(table)
        (self.folder / "system.json").write_text(json.dumps(system))
        return self.folder / "system.json"

    def check(self, *terms, code=0, **crews):
        return self.answer("check", "--system", self.system(*terms, **crews), code=code)

    def test_check_says_when_fewest_and_most_are_on_duty(self):
        table = "unit,days,hours\n" + "".join(f"{unit},daily,07:00-07:00\n" for unit in UNITS[1:])
        checked = self.check(table + "U1,Sun,22:00-06:00\n")
        self.assertEqual(checked["system"]["roster"], {
            "unit_hours": 168 * len(UNITS[1:]) + 8,
            "least": {"units": len(UNITS) - 1, "from": "Mon 06:00", "to": "Sun 22:00"},
            "most": {"units": len(UNITS), "from": "Sun 22:00", "to": "Mon 06:00"}})
        self.assertEqual(checked["warnings"], [])
        text = run("check", "--system", self.folder / "system.json", "--format", "text").stdout.decode()
        self.assertIn(f"at most {len(UNITS)} (Sun 22:00 to Mon 06:00)", text)

    def test_a_roster_adds_units_and_leaves_out_those_that_are_off(self):
        checked = self.check("unit,type,home,Mon\nU1,,,OFF\nX1,ALS,S2,07-19\nX2,bls,S3,07-19\n")
        self.assertEqual(checked["system"]["fleet"], len(UNITS) + 1)
        self.assertRegex(" ".join(checked["warnings"]), '"U1" is off all week.*"U2" and .* not listed')

    def test_unknown_units_types_and_homes_are_all_named(self):
        checked = self.check("unit,type,home,Mon\nX1,,,07-19\nX2,CCT,S2,07-19\nU1,,Elm,07-19\n", code=2)
        self.assertEqual([error["path"] for error in checked["errors"]], ["line 2", "line 3", "line 4"])
        self.assertRegex(checked["errors"][0]["message"], 'rota.csv: line 2: .*"X1".*"type" and a "home"')

    def test_a_missing_file_is_blamed_on_its_field(self):
        self.assertEqual(self.check("", roster="lost.csv", code=2)["error"]["path"], "crews.roster")

    def test_hours_without_a_unit_for_some_calls_get_a_warning(self):
        def only_als_serves_d(system):
            system["call_types"][3]["mismatch_s"] = {"ALS": 0}

        table = rota("07:00-23:00", UNITS[1:]) + "U1,07:00-07:00\n"
        [warning] = self.check(table, only_als_serves_d)["warnings"]
        self.assertIn('serve "D" is on duty for 56 h a week, such as Mon 23:00 to Tue 07:00', warning)

    def test_breaks_that_cannot_all_be_taken_get_a_warning(self):
        def warnings(crews):
            rows = "".join(f"{unit},07:00-07:00,12:00-13:00,30\n" for unit in UNITS[:crews])
            table = "unit,hours,break,break minutes\n" + rows + rota("07:00-07:00", UNITS[crews:])[11:]
            return self.check(table, max_on_break=2)["warnings"]

        self.assertEqual(warnings(6), [])
        self.assertIn("from Mon 12:00 to Mon 13:00 than the 6 that fit", warnings(7)[0])

    def test_the_flag_takes_the_place_of_the_systems_roster(self):
        def outcome(system, *flags):
            states = self.folder / "states.jsonl"
            self.answer("simulate", "--system", system, "--policy", "practice", "--hours", 12,
                        "--replications", 1, "--states", states, *flags)
            return states.read_text()

        other = self.folder / "other.csv"
        other.write_text(rota("06:00-06:00"))
        named = outcome(self.system(other.read_text()))
        self.assertIn("shift_end", named)
        self.assertEqual(outcome(self.system("not a roster"), "--roster", other), named)
        self.assertEqual(outcome(SYSTEM, "--roster", other), named)


class CalibratedRosterTest(CalibrateTest):
    LOG = (TUTORIAL / "log.csv").read_bytes()

    def test_a_roster_alone_is_the_fleet(self):
        table = "unit,days,start,end,break minutes\nA,Mon-Tue,7am,7pm,30\nA,Sun,7am,7pm,30\nB,daily,0,24,\n"
        self.calibrate(self.LOG, *LISTS[:2], "--unit-type", "none", "--roster", self.write(table, "r.csv"))
        self.assertEqual([(unit["id"], unit["shifts"]) for unit in load(self.out / "system.json")["fleet"]], [
            ("A", [{"days": ["mon", "tue", "sun"], "from": "07:00", "to": "19:00",
                    "break": {"from": "11:00", "until": "15:00", "duration_s": 1800}}]),
            ("B", [{"from": "00:00", "to": "00:00"}])])

    def test_a_refitted_system_keeps_its_roster_from_another_folder(self):
        self.calibrate(self.LOG, *LISTS)
        first = self.out.rename(self.folder / "first") / "system.json"
        self.calibrate(self.LOG, "--system", first, "--roster", self.write(rota("07-19", ["M1"]), "r.csv"))
        self.assertEqual(load(self.out / "system.json")["crews"], {"roster": "../r.csv"})
        second, self.out = self.out / "system.json", self.folder / "deeper" / "still"
        self.calibrate(self.LOG, "--system", second)
        self.assertEqual(load(self.out / "system.json")["crews"], {"roster": "../../r.csv"})


class AuditedRosterTest(AuditTest):
    def test_a_decision_is_replayed_with_the_roster_of_its_day(self):
        roster = self.system.with_name("rota.csv")
        roster.write_text(rota("07:00-07:00"))
        self.system.write_text(json.dumps(load(self.system) | {"crews": {"roster": "rota.csv"}}))
        self.serve([state_bytes()], *RULE)
        self.assertEqual(list(self.records()[0]["system"]["files"]), ["system", "demand", "roster"])
        roster.unlink()
        self.assertEqual(self.replay()["reproduced"], 1)
