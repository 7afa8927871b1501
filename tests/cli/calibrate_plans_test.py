"""Response plans, learned from made-up logs whose plans are known and from a real week."""

import json
import os
from collections import Counter

from calibrate_test import FEW_ZONES, CalibrateTest
from exports import CALLS, HEADER, Sent, cancelled, carrier, helper, log_of, table, tiered
from program import ROOT, load


class PlansTest(CalibrateTest):
    def places(self):
        stations = "id,lat,lon,capacity\nA,39.01,-105,2\nB,38.99,-105.01,2\nC,39,-104.98,2\n"
        return ["--stations", self.write(stations, "stations.csv"),
                "--hospitals", self.write("id,lat,lon\nH,39,-105\n", "hospitals.csv")]

    def units(self, text):
        return "--units", self.write(text, "units.csv")

    def learn(self, log, *flags, urgent="1"):
        """Each type's plan, from a system that must be usable as it is."""
        self.summary = self.calibrate(log, *self.places(), "--urgent", urgent, *FEW_ZONES, *flags)
        self.system = load(self.out / "system.json")
        self.types = {entry["id"]: entry for entry in self.system["call_types"]}
        self.assertEqual(self.answer("check", "--system", self.out / "system.json")["warnings"], [])
        plans = {name: self.types[name].get("needs", [name]) for name in ("1", "2")}
        for need in sum(plans.values(), []):
            self.assertLessEqual(set(self.serving(need)), set(self.system["unit_types"]))
            self.assertTrue(any(self.fleet()[kind] for kind in self.serving(need)), need)
        return plans

    def serving(self, need):
        return list(self.types[need].get("mismatch_s", self.system["unit_types"]))

    def fleet(self):
        return Counter(unit["type"] for unit in self.system["fleet"])

    def minutes(self, name, field="scene_s"):
        return sum(self.types[name][field].values()) / 60

    def roles(self):
        return {entry["id"]: (entry["role"], entry["basis"]) for entry in self.summary["unit_types"]}

    def said(self, heading):
        return " ".join(self.summary[heading])


TIERED = {"1": ["first_response", "1"], "2": ["2"]}
SINGLE = {"1": ["1"], "2": ["2"]}


class LearningTest(PlansTest):
    def test_each_priority_gets_its_plan_and_each_need_its_own_units_times(self):
        self.assertEqual(self.learn(log_of(tiered)), TIERED)
        first = self.types["first_response"]
        self.assertEqual((first["transport_probability"], first["weight"]), (0, 4))
        self.assertEqual((self.minutes("first_response"), self.minutes("1")), (12, 20))
        self.assertEqual((self.serving("first_response"), self.serving("1")), (["Engine"], ["Medic"]))
        self.assertNotIn("first_response", (self.out / "demand.csv").read_text())

    def test_the_summary_gives_the_evidence(self):
        def turnout(call, _):
            return [carrier()] + [helper("Engine")] * (call.number % 4 > 0)

        self.learn(log_of(turnout))
        for plan in self.summary["plans"]:
            calls = [call for call in CALLS if str(call.priority) == plan["type"]]
            share = round(sum(call.number % 4 > 0 for call in calls) / len(calls), 3)
            self.assertEqual((plan["calls"], plan["several_units_share"]), (len(calls), share))
            self.assertEqual(plan["sent"], [{"unit_types": ["Medic"], "shares": [1]},
                                            {"unit_types": ["Engine"], "shares": [share]}])
        self.assertEqual([(need["id"], need["mean_scene_s"]) for need in self.summary["need_types"]],
                         [("first_response", 720), ("first_response_routine", 720)])
        self.assertEqual(self.types["first_response_routine"]["weight"], 1)

    def test_a_first_responder_who_stays_longest_is_not_taken_for_the_ambulance(self):
        def turnout(call, _):
            return [helper("Engine", stays=50), carrier() if call.number % 2 else helper("Medic", 8, 20)]

        self.learn(log_of(turnout))
        self.assertEqual((self.minutes("1"), self.minutes("2")), (20, 20))

    def test_a_supervisor_is_a_need_only_where_most_calls_get_one(self):
        def turnout(call, rng):
            share = 0.8 if call.priority == 1 else 0.3
            return tiered(call, rng) + [helper("Supervisor", 9, 25)] * (rng.random() < share)

        self.assertEqual(self.learn(log_of(turnout)),
                         {"1": ["first_response", "supervisor", "1"], "2": ["2"]})
        self.assertEqual((self.serving("supervisor"), self.minutes("supervisor")), (["Supervisor"], 25))

    def test_types_that_stand_in_for_one_another_make_one_need(self):
        def turnout(call, rng):
            first = [helper(rng.choice(["Engine", "Ladder", "Squad"]))] * (call.priority == 1)
            return [*first, carrier(rng.choice(["Medic", "Private"]))] + [helper("Car")] * (rng.random() < 0.2)

        self.assertEqual(self.learn(log_of(turnout)), TIERED)
        self.assertEqual({name: role for name, (role, _) in self.roles().items()},
                         {"Medic": "ambulance", "Private": "ambulance", "Engine": "first_responder",
                          "Ladder": "first_responder", "Squad": "first_responder", "Car": "other"})

    def test_a_replaced_ambulance_is_not_a_second_need(self):
        for first in (cancelled("Medic"), helper("Medic", 3, 2)):
            self.assertEqual(self.learn(log_of(lambda *_: [first, carrier()])), SINGLE)
        log = log_of(lambda *_: [cancelled("Medic"), carrier()], without=["On Scene"])
        self.assertEqual(self.learn(log), SINGLE)

    def test_a_repeated_row_is_not_a_second_unit(self):
        for without in ([], ["Unit"]):
            log = log_of(tiered, without=without)
            self.assertEqual(self.learn(log + log.split("\n", 1)[1]), TIERED)

    def test_two_ambulances_at_once_carry_one_patient(self):
        def turnout(call, _):
            return [helper("ALS", 6, 22)] * (call.priority == 1) + [carrier("ALS")]

        self.assertEqual(self.learn(log_of(turnout)), {"1": ["1", "extra_ambulance"], "2": ["2"]})
        self.assertEqual(self.types["extra_ambulance"]["transport_probability"], 0)
        self.assertEqual(self.minutes("extra_ambulance"), 22)

    def test_calls_that_seldom_get_an_ambulance_are_planned_without(self):
        def turnout(call, rng):
            return tiered(call, rng) if call.priority == 1 else [helper("Engine")]

        self.assertEqual(self.learn(log_of(turnout))["2"], ["first_response_routine"])
        self.assertRegex(self.said("warnings"), 'Only 0 of .* type "2" got an ambulance')

    def test_a_plan_has_at_most_sixteen_needs(self):
        plans = self.learn(log_of(lambda *_: [carrier()] + [helper("Engine")] * 20))
        self.assertEqual(plans["1"], ["first_response"] * 15 + ["1"])
        self.assertIn("at most 16", self.said("warnings"))

    def test_a_need_never_takes_the_name_of_a_call_type(self):
        self.calibrate(log_of(tiered), *self.places(), "--map", "1=First Response")
        types = load(self.out / "system.json")["call_types"]
        self.assertEqual(types[1]["needs"], ["first_response_2", "First Response"])


class RolesTest(PlansTest):
    @staticmethod
    def coded(call, _):
        return [helper("X")] * (call.priority == 1) + [carrier("Y")]

    def test_transport_times_count_for_more_than_names(self):
        log = log_of(lambda call, _: [helper("Medic")] * (call.priority == 1) + [carrier("Truck")])
        self.assertEqual(self.learn(log), TIERED)
        self.assertEqual(self.roles()["Truck"], ("ambulance", "transports"))

    def test_without_transport_times_names_and_then_time_on_task_tell(self):
        for turnout, kind, basis in [(tiered, "Medic", "name"), (self.coded, "Y", "time_on_task")]:
            self.assertEqual(self.learn(log_of(turnout, without=["Left Scene", "At Hospital"])), TIERED)
            self.assertEqual(self.roles()[kind], ("ambulance", basis))
            self.assertIn("--transporting", self.said("warnings"))

    def test_a_column_that_names_the_hospital_shows_who_transported(self):
        header, *rows = log_of(self.coded, without=HEADER.split(",")[-4:]).splitlines()
        rows = [row + (",General" if row.endswith("Y") else ",") for row in rows]
        self.assertEqual(self.learn("\n".join([header + ",Destination", *rows])), TIERED)
        self.assertEqual(self.roles()["Y"], ("ambulance", "transports"))

    def test_a_calls_transport_times_in_every_row_are_no_evidence(self):
        log = log_of(lambda call, _: [carrier("Engine")] * (call.priority == 1) + [carrier()])
        self.assertEqual(self.learn(log), TIERED)

    def test_with_nothing_to_go_by_a_flag_is_asked_for(self):
        log = log_of(self.coded, without=HEADER.split(",")[-4:])
        self.assertEqual(self.learn(log), SINGLE)
        self.assertIn("--transporting", self.said("warnings"))
        self.assertEqual(self.learn(log, "--transporting", "y"), TIERED)
        self.assertRegex(self.said("assumptions"), "first_response.*For want of status times")

    def test_a_flag_overrides_the_log(self):
        log = log_of(lambda call, _: [carrier("Medic")] + [Sent("Fly", 5, *(
            (28, 40) if call.number % 3 == 0 else (None, None)), 45)] * (call.priority == 1))
        self.assertEqual(self.learn(log)["1"], ["1", "extra_ambulance"])
        self.assertEqual(self.learn(log, "--first-responders", "fly"), TIERED)
        self.assertEqual(self.minutes("first_response"), 40)


class ColumnTest(PlansTest):
    def test_the_column_is_found_by_its_usual_names_or_named(self):
        for name in ("APPARATUS_TYPE", "ResourceCategory", "vehicle class"):
            self.assertEqual(self.learn(log_of(tiered, HEADER.replace("Unit Type", name))), TIERED)
        log = log_of(tiered, HEADER.replace("Unit Type", "Rig"))
        self.assertEqual(self.learn(log), SINGLE)
        self.assertEqual(self.learn(log, "--unit-type", "rig"), TIERED)

    def test_declining_the_column_is_like_not_having_it(self):
        self.learn(log_of(tiered, without=["Unit Type"]))
        without = self.summary, self.system
        self.assertNotIn("plans", self.summary)
        self.learn(log_of(tiered), "--unit-type", "none")
        self.assertEqual((self.summary, self.system), without)

    def test_a_row_for_each_call_shows_no_plans(self):
        self.assertEqual(self.learn(log_of(lambda call, rng: tiered(call, rng)[:1])), SINGLE)
        self.assertIn("shows no response plans", self.said("assumptions"))

    def test_what_cannot_be_used_is_refused_with_its_cure(self):
        many = log_of(lambda call, _: [carrier(f"T{call.number}-{n}") for n in range(6)])
        for log, flags, cause in [
            (log_of(tiered), ["--unit-type", "Unit Tipe"], 'log.csv.*Did you mean "Unit Type"'),
            (log_of(tiered), ["--transporting", "Amb"], 'log.csv has the type "Amb".*"Medic"'),
            (log_of(tiered, without=["Unit Type"]), ["--first-responders", "E*"], "--unit-type"),
            (many, ["--unit-type", "Unit Type"], "log.csv: line 2002.*over 2000.*--unit-type none"),
            (log_of(tiered), [*self.places(), *self.units("id,type\nE9,Engine\n")], "List the ambulances"),
        ]:
            with self.subTest(cause):
                self.assert_refused(log, *flags, saying=cause)


class FleetTest(PlansTest):
    def test_first_responders_are_assumed_where_none_is_listed(self):
        self.learn(log_of(tiered), *self.units("id,type,home\nM7,ALS,A\nM8,BLS,A\n"))
        self.assertEqual(self.fleet(), {"ALS": 1, "BLS": 1, "Engine": 3})
        self.assertEqual(self.serving("1"), ["ALS", "BLS"])
        self.assertRegex(self.said("assumptions"), '"Engine".*one at each station.*capacities')

    def test_listed_types_are_known_by_name_or_by_their_units_ids(self):
        self.learn(log_of(tiered), *self.units("id,type\nM7,MEDIC\nE1,Red\nL4,Ladder\nB1,Chief\n"))
        self.assertEqual(self.fleet(), {"MEDIC": 1, "Red": 1, "Ladder": 1, "Chief": 1})
        self.assertEqual((self.serving("first_response"), self.serving("2")), (["Red", "Ladder"], ["MEDIC"]))
        self.assertRegex(self.said("assumptions"), '"Chief".*never sent')

    def test_a_list_without_types_takes_them_from_the_log(self):
        self.learn(log_of(tiered), *self.units("id\nE1\nM1\nM2\n"))
        self.assertEqual(self.fleet(), {"ambulance": 2, "Engine": 1})

    def test_a_plan_is_cut_to_the_fleet(self):
        log = log_of(lambda *_: [helper("Engine"), helper("Engine"), carrier()])
        plans = self.learn(log, *self.units("id,type\nM7,Medic\nE7,Engine\n"))
        self.assertEqual(plans["1"], TIERED["1"])
        self.assertIn("the fleet has no more", self.said("warnings"))


class UseTest(PlansTest):
    def refit(self, log):
        (self.out / "demand.csv").rename(self.folder / "demand.csv")
        given = self.write(json.dumps(self.system), "given.json")
        self.summary = self.calibrate(log, "--system", given)
        self.types = {entry["id"]: entry for entry in load(self.out / "system.json")["call_types"]}

    def test_a_given_system_keeps_its_plans_and_gets_new_times(self):
        self.learn(log_of(tiered))
        self.refit(log_of(lambda *_: [helper("Engine", stays=30), carrier()]))
        self.assertEqual((self.types["1"]["needs"], self.minutes("first_response")), (TIERED["1"], 30))
        self.assertRegex(self.said("assumptions"), 'keeps its response plans.*type "2"')

    def test_a_log_without_unit_types_leaves_a_first_response_alone(self):
        self.learn(log_of(tiered))
        before = self.types["first_response"]
        self.refit(log_of(tiered, without=["Unit Type"]))
        self.assertEqual(self.types["first_response"], before)

    def test_a_plans_transporting_need_gets_the_jobs_of_its_calls(self):
        self.learn(log_of(tiered))
        self.types["1"]["needs"] = ["first_response", "cardiac"]
        self.system["call_types"].append({**self.types["2"], "id": "cardiac"})
        self.refit(log_of(lambda call, _: [helper("Engine"), Sent("Medic", 8, 8 + 15 * call.priority, 50, 70)]))
        self.assertEqual((self.minutes("cardiac"), self.minutes("2")), (15, 30))

    def needs_replayed(self, *flags):
        runs = self.folder / "runs.csv"
        self.answer("simulate", "--system", self.out / "system.json", "--calls", self.folder / "log.csv",
                    "--policy", "closest", "--replications", 1, "--csv", runs, *flags)
        header, row = [line.split(",") for line in runs.read_text().splitlines()]
        return int(row[header.index("calls")])

    def test_a_replay_meets_every_need_of_every_kind(self):
        def turnout(call, _):
            return [helper("Engine")] + [helper("Medic", 6, 22), carrier()] * (call.priority == 1)

        self.assertEqual(self.learn(log_of(turnout)),
                         {"1": ["first_response", "1", "extra_ambulance"], "2": ["first_response_routine"]})
        self.assertEqual(self.needs_replayed(), sum(3 if call.priority == 1 else 1 for call in CALLS))

    def test_the_san_francisco_week_is_planned_checked_and_replayed(self):
        if "SORTIE_DATA" not in os.environ:
            self.skipTest("SORTIE_DATA is not set")
        log = (ROOT / os.environ["SORTIE_DATA"] / "logs" / "san-francisco-week.csv").read_bytes()
        grid = [[f"S{i}{j}", 37.715 + 0.02 * i, -122.49 + 0.02 * j] for i in range(5) for j in range(6)]
        medical = ["--where", "Call Type=Medical*"]
        summary = self.calibrate(
            log, *medical, "--urgent", "3", "--stations", self.write(table("id,lat,lon", grid), "s.csv"),
            "--hospitals", self.write("id,lat,lon\nH,37.76,-122.42\n", "h.csv"))
        self.assertEqual([(plan["needs"], round(plan["several_units_share"], 2)) for plan in summary["plans"]],
                         [(["2"], 0.16), (["first_response", "3"], 0.98)])
        self.assertEqual(self.answer("check", "--system", self.out / "system.json")["warnings"], [])
        self.assertEqual(self.needs_replayed(*medical), 1257 + 2 * 985)
