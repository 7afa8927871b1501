"""The commands that simulate, on a system with a roster."""

import json

from crew_town import CREW_TOWN, DAY, CrewTownTest
from program import run


class CrewStudies(CrewTownTest):
    def simulate(self, *flags):
        return self.answer("simulate", *self.flags, "--replications", 1, *flags)["results"]

    def test_serve_gives_a_simulations_states_the_orders_that_it_gave(self):
        path = self.folder / "states.jsonl"
        [study] = self.simulate("--start", "sun 06:00", "--hours", 48, "--states", path)
        states = [json.loads(line) for line in path.read_text().splitlines()]
        answers = [json.loads(line) for line in run("serve", *self.flags, stdin=path.read_bytes()).stdout.splitlines()]
        self.assertEqual((len(answers), [answer["warnings"] for answer in answers if answer["warnings"]]), (study["decisions"], []))
        orders = [(state["time"], order["unit"]) for state, answer in zip(states, answers) for order in answer["orders"] if order["action"] == "break"]
        rests = {(unit["since"], unit["id"]) for state in states for unit in state["units"] if unit["status"] == "on_break"}
        self.assertTrue(rests)
        self.assertLessEqual(rests, set(orders))
        self.assertEqual(sum(order["action"] == "dispatch" for answer in answers for order in answer["orders"]), study["calls"])

    def test_a_smaller_fleet_keeps_its_shifts_or_has_none_and_merges_as_it_ran(self):
        table = self.folder / "runs.csv"
        results = self.simulate("--fleet", "1,2,4", "--csv", table)
        self.assertEqual([(result["crews"]["shifts"], result["breaks"]["breaks"]) for result in results], [(0, 0), (2, 2), (4, 4)])
        self.assertEqual([round(result["crews"]["units_on_duty"]) for result in results], [1, 2, 3])
        for ran, merged in zip(results, self.answer("merge", table)["results"]):
            for field in ("crews", "breaks", "price", "utilisation"):
                self.assertEqual(ran[field], merged[field])

    def test_a_logs_calls_meet_the_roster_of_their_own_weekday(self):
        for day, shifts in [("2026-01-09", 4), ("2026-01-10", 3)]:
            rows = "".join(f"{day} {hour:02}:10,45.04,10,fall\n" for hour in range(24))
            [result] = self.simulate("--calls", self.write("log.csv", "time,lat,lon,type\n" + rows))
            self.assertEqual((result["calls"], result["crews"]["shifts"]), (24, shifts))

    def test_a_window_with_nobody_on_duty_has_its_calls_served_later(self):
        self.use_system(fleet=[{**unit, "shifts": [DAY]} for unit in CREW_TOWN["fleet"]])
        [result] = self.simulate("--hours", 4)
        self.assertEqual((result["unserved"], result["utilisation"], result["crews"]["units_on_duty"]), (0, 0, 0))
        self.assertGreater(result["rt_s"], 3 * 3600)

    def test_bench_times_decisions_with_a_roster(self):
        self.assertEqual(self.answer("bench", *self.flags, "--fleet", 3, "--decisions", 100)["decisions"], 100)
