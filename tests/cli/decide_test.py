import json
import os
import subprocess
import unittest

from cities import NOW, city, write_city
from program import DEMO, QUICK, SORTIE, STATES, SYSTEM, ProgramTest, call_state, load, run

AVAILABLE = {"at_station", "to_station", "free"}


class DecideTest(ProgramTest):
    def assert_answers(self, state, decision):
        available = {unit["id"] for unit in state["units"] if unit["status"] in AVAILABLE}
        units = [order["unit"] for order in decision["orders"] if "unit" in order]
        self.assertEqual(len(units), len(set(units)))
        self.assertLessEqual(set(units), available)
        for key in {"call", "unit"} & set(state["event"]):
            self.assertIn(state["event"][key], [order.get(key) for order in decision["orders"]])
        sent = {order["call"] for order in decision["orders"] if order["action"] == "dispatch"}
        self.assertEqual("review_in_s" in decision, len(sent) < len(state["calls"]))

    def test_every_demo_state_is_answered(self):
        for path in STATES:
            for policy in ["itinerary", "closest"]:
                with self.subTest(path=path.name, policy=policy):
                    decision = self.decide(load(path), "--policy", policy)
                    self.assert_answers(load(path), decision)
                    self.assertEqual(decision["solver"]["policy"], policy)
                    self.assertEqual(decision["solver"]["status"], "complete")
                    self.assertEqual(decision["warnings"], [])

    def test_with_no_time_a_rule_answers_and_says_so(self):
        decision = self.decide(call_state(), "--deadline-ms", "0")
        self.assert_answers(call_state(), decision)
        self.assertEqual(decision["solver"]["status"], "fallback")
        self.assertIn("fallback", decision["reason"])

    def test_the_seed_matters_and_the_thread_count_does_not(self):
        def alternatives(*flags):
            return self.decide(call_state(), *flags)["alternatives"]

        self.assertEqual(alternatives("--threads", "1"), alternatives("--threads", "3"))
        self.assertNotEqual(alternatives("--seed", "1"), alternatives("--seed", "2"))

    def test_exhaustive_scores_every_alternative(self):
        alternatives = self.decide(call_state(), "--exhaustive")["alternatives"]
        self.assertTrue(all(alternative["exact"] for alternative in alternatives))
        costs = [alternative["cost"] for alternative in alternatives]
        self.assertEqual(costs, sorted(costs))

    def test_a_bad_unit_is_a_warning_and_gets_no_order(self):
        state = call_state()
        chosen = self.decide(state)["orders"][0]["unit"]
        next(unit for unit in state["units"] if unit["id"] == chosen).update(lat=0, lon=0)
        decision = self.decide(state)
        self.assertNotEqual(decision["orders"][0].get("unit"), chosen)
        self.assertIn(f"{chosen} is left out", decision["warnings"][0])

    def test_a_bad_unit_still_fills_its_station(self):
        system = city()
        system["stations"][0]["capacity"] = 1
        state = {"time": NOW, "event": {"kind": "unit_free", "unit": "U1"}, "units": [
            {**system["stations"][0], "id": "U1", "type": "ALS", "status": "free"},
            {"id": "U2", "type": "Unheard of", "status": "at_station", "station": "S0"}]}
        system["zones"][0].update(system["stations"][0], id="Z0")
        path = write_city(self.scratch_folder(), system, "Z0,T0,*,00:00,24:00,2")
        for policy in ["itinerary", "arc", "closest", "matching"]:
            decision = self.answer("decide", "-", "--system", path, "--policy", policy, *QUICK,
                                   stdin=json.dumps(state).encode())
            self.assertNotEqual(decision["orders"][0]["station"], "S0")
            self.assertEqual(decision["solver"]["status"], "complete")

    def test_a_bad_event_call_is_an_error_with_its_path(self):
        state = call_state()
        state["calls"][0]["type"] = "E"
        self.assertEqual(self.decide(state, code=2)["error"]["path"], "calls[0].type")

    def test_export_writes_each_alternative_and_scenario(self):
        folder = self.scratch_folder() / "programs"
        state = call_state()
        state["units"] = state["units"][:6]
        decision = self.decide(state, "--horizon", "600", "--export", folder)
        index = load(folder / "index.json")
        self.assertEqual(len(index), 3 * len(decision["alternatives"]))
        for entry in index:
            optimum = self.answer("lp", folder / entry["file"])["objective"]
            self.assertAlmostEqual(optimum, entry["objective"], delta=1e-3)

    def test_a_refused_export_is_reported_in_the_decision_that_was_audited(self):
        folder = self.scratch_folder()
        outputs = ["--audit", folder / "log", "--report", folder / "page.html", "--export", folder / "programs"]
        result = run("decide", DEMO / "state-call.json", "--system", SYSTEM, "--policy", "closest", *outputs)
        decision = json.loads(result.stdout)
        self.assertEqual(decision.get("orders"), load(folder / "log")["decision"]["orders"])
        self.assertIn("--export", decision["error"]["message"])
        self.assertEqual(result.returncode, 2)
        self.assertTrue((folder / "page.html").is_file())

    @unittest.skipUnless(hasattr(os, "openpty"), "needs a pseudo-terminal")
    def test_a_terminal_gets_text(self):
        screen, terminal = os.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        command = [SORTIE, "decide", DEMO / "state-call.json", "--system", SYSTEM, *QUICK]
        subprocess.run(command, stdout=terminal, check=True)
        self.assertRegex(os.read(screen, 4096), rb"^(Send|Hold) ")
