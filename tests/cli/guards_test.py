import json
import subprocess
import sys

from program import DEMO, QUICK, ROOT, SORTIE, SYSTEM, ProgramTest, load

TOWN = {
    "unit_types": ["ALS"],
    "call_types": [
        {"id": "red", "weight": 4, "target_s": 480, "scene_s": 600, "transport_probability": 0},
        {"id": "green", "scene_s": 600, "transport_probability": 0},
    ],
    "stations": [{"id": "Mill", "lat": 45, "lon": 10}, {"id": "Ford", "lat": 45, "lon": 10.1}],
    "travel": {"speed_kmh": 60},
}
# M1 is 7.9 min from the call, and M2 clears beside it in a minute.
RED_CALL = {
    "time": "2026-01-05T08:00:00",
    "event": {"kind": "call", "call": "C1"},
    "calls": [{"id": "C1", "type": "red", "lat": 45, "lon": 10.1}],
    "units": [
        {"id": "M1", "type": "ALS", "status": "at_station", "station": "Mill", "since": "soon"},
        {"id": "M2", "type": "ALS", "status": "on_scene", "lat": 45, "lon": 10.101,
         "since": "2026-01-05T07:51:00", "job": {"type": "green", "lat": 45, "lon": 10.101}},
    ],
}


class GuardsTest(ProgramTest):
    def ask(self, red=None, state=RED_CALL, code=0, **fields):
        system = {**TOWN, **fields, "call_types": [{**TOWN["call_types"][0], **(red or {})}, TOWN["call_types"][1]]}
        path = self.scratch_folder() / "system.json"
        path.write_text(json.dumps(system))
        return self.answer("decide", "-", "--system", path, *QUICK, stdin=json.dumps(state).encode(), code=code)

    def audit(self, *flags):
        words = [SORTIE, SYSTEM, "--days", "0.15", "--fleet", "14", *flags]
        result = subprocess.run([sys.executable, ROOT / "bench/study/audit_advice.py", *words], capture_output=True)
        self.assertTrue(result.stdout, result.stderr)
        return json.loads(result.stdout)

    def test_a_heavy_call_is_not_held_unless_its_type_says_that_it_may_be(self):
        self.assertEqual(self.ask()["orders"][0]["unit"], "M1")
        for fields in ({"urgent": False}, {"urgent": "No"}, {"max_hold_s": 300}, {"target_s": 400}):
            self.assertEqual(self.ask(fields)["orders"], [{"action": "queue", "call": "C1"}], fields)

    def test_a_bad_guard_is_named(self):
        for red, fields, path in [
            ({"urgent": "very"}, {}, "call_types[0].urgent"),
            ({"max_detour_s": -1}, {}, "call_types[0].max_detour_s"),
            ({}, {"posting": 1800}, "posting"),
            ({}, {"posting": {"cost_per_s": "dear"}}, "posting.cost_per_s"),
        ]:
            self.assertEqual(self.ask(red, code=2, **fields)["error"]["path"], path)

    def test_like_units_tie_by_id_in_any_order(self):
        twins = [{**RED_CALL["units"][0], "id": name} for name in ("M10", "M9", "M11")]
        for units in (twins, twins[::-1]):
            self.assertEqual(self.ask(state={**RED_CALL, "units": units})["orders"][0]["unit"], "M9")

    def test_the_order_of_the_lists_changes_nothing_in_the_answer(self):
        state = load(DEMO / "state-overload.json")
        first = self.decide(state)
        second = self.decide({**state, "units": state["units"][::-1], "calls": state["calls"][::-1]})
        for field in ("orders", "reason", "alternatives"):
            self.assertEqual(first[field], second[field])

    def test_an_independent_count_finds_no_breach_but_in_an_unguarded_rule(self):
        guarded = self.audit("--scenarios", "2", "--move-ups")
        self.assertEqual(guarded["breaches"], [])
        self.assertGreater(min(guarded["checked"]["detour"], guarded["checked"]["drive"]), 5)
        self.assertNotEqual(self.audit("--policy", "lee")["breaches"] + self.audit("--policy", "matching")["breaches"], [])
