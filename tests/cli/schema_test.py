import json
import os
import unittest

from crew_town import CREW_DEMAND, CREW_TOWN
from exports import log_of, tiered
from program import ROOT, STATES, SYSTEM, ProgramTest, call_state, load, run
from tiered_town import DEMAND, TOWN, arrest_state, swap_state

try:
    import jsonschema
except ImportError:
    jsonschema = None


def validate(document, name):
    jsonschema.validate(document, load(ROOT / "docs" / "schemas" / f"{name}.schema.json"))


@unittest.skipUnless(jsonschema, "needs the Python package jsonschema")
class SchemaTest(ProgramTest):
    def test_the_demo_and_its_decisions_are_valid(self):
        validate(load(SYSTEM), "system")
        for path in STATES:
            validate(load(path), "state")
            validate(self.decide(load(path)), "decision")

    def test_a_study_is_valid(self):
        validate(self.answer("simulate", "--system", SYSTEM, "--policy", "closest,lee,practice"), "study")

    def test_diversion_and_response_plans_are_valid_throughout(self):
        folder = self.scratch_folder()
        (folder / "system.json").write_text(json.dumps(TOWN))
        (folder / "demand.csv").write_text(DEMAND)
        system, flags = ["--system", folder / "system.json"], ["--policy", "practice"]
        validate(TOWN, "system")
        words = ["--policy", "practice,matching", "--hours", 3, "--replications", 2, "--states", folder / "states"]
        validate(self.answer("simulate", *system, *words), "study")
        validate(json.loads(next(line for line in (folder / "states").read_text().splitlines() if "attended_by" in line)), "state")
        for state in (arrest_state(), arrest_state(needs=["aid"], attended_by=["E1"], reassigned=True), swap_state()):
            validate(state, "state")
            validate(self.answer("decide", "-", *system, *flags, stdin=json.dumps(state).encode()), "decision")
            validate(self.answer("check", "-", *system, stdin=json.dumps(state).encode()), "check")
        with self.assertRaises(jsonschema.ValidationError):
            validate({**TOWN, "call_types": [{"id": "neither a plan nor a job"}]}, "system")

    def test_crews_are_valid_throughout(self):
        folder = self.scratch_folder()
        (folder / "system.json").write_text(json.dumps(CREW_TOWN))
        (folder / "demand.csv").write_text(CREW_DEMAND)
        flags = ["--system", folder / "system.json", "--policy", "practice"]
        validate(CREW_TOWN, "system")
        validate(self.answer("simulate", *flags, "--replications", 1, "--states", folder / "states"), "study")
        states = (folder / "states").read_bytes()
        answers = run("serve", *flags, stdin=states).stdout
        for word, lines, name in [(b'"on_break"', states, "state"), (b'"off_duty"', states, "state"), (b'"break"', answers, "decision")]:
            validate(json.loads(next(line for line in lines.splitlines() if word in line)), name)
        with self.assertRaises(jsonschema.ValidationError):
            validate({**call_state(), "units": [{"id": "U1", "status": "off_duty"}]}, "state")

    def test_a_calibration_and_its_system_are_valid(self):
        folder, tutorial = self.scratch_folder(), ROOT / "fixtures" / "tutorial"
        lists = [f"--{name}={tutorial / name}.csv" for name in ("stations", "hospitals")]
        words = ["calibrate", tutorial / "log.csv", "--out", folder, "--map", "1=high", *lists]
        validate(self.answer(*words), "calibration")
        validate(load(folder / "system.json"), "system")

    def test_a_calibration_with_response_plans_is_valid(self):
        folder = self.scratch_folder()
        (folder / "log.csv").write_text(log_of(tiered))
        summary = self.answer("calibrate", folder / "log.csv", "--out", folder)
        self.assertEqual(len(summary["need_types"]), 1)
        validate(summary, "calibration")

    def test_an_audit_log_and_its_replay_are_valid(self):
        folder, stored = self.scratch_folder(), ROOT / "fixtures" / "audit" / "audit.jsonl"
        (folder / "a.json").write_bytes(STATES[0].read_bytes())
        (folder / "b.json").write_text("{}")
        words = ["watch", folder, "--out", folder, "--system", SYSTEM, "--once", "--policy", "closest"]
        validate(self.answer(*words, "--audit", folder / "log"), "watch")
        validate(load(folder / "a.decision.json"), "decision")
        validate(load(folder / "b.error.json"), "error")
        for line in (folder / "log").read_text().splitlines() + stored.read_text().splitlines():
            if line.endswith("}"):
                validate(json.loads(line), "audit")
        validate(self.answer("replay", stored, "--system", SYSTEM, code=3), "replay")

    def test_the_outputs_of_the_small_commands_are_valid(self):
        for words in [
            ["check", "--system", SYSTEM, STATES[0]],
            ["points", "--system", SYSTEM],
            ["bench", "--system", SYSTEM, "--policy", "closest", "--budget-ms", "200000"],
            ["lp", ROOT / "fixtures" / "lp" / "shifts.mps", "--values"],
            ["demo", self.scratch_folder()],
        ]:
            with self.subTest(words[0]):
                validate(self.answer(*words), words[0])
        validate(self.answer("check", "--system", "absent.json", code=2), "check")

    def test_errors_are_valid(self):
        validate(self.decide({}, code=2), "error")
        validate(self.answer("check", "--system", "absent.json", code=2), "error")

    def test_the_state_schema_refuses_a_busy_unit_without_a_job(self):
        state = call_state()
        del next(unit for unit in state["units"] if "job" in unit)["job"]
        with self.assertRaises(jsonschema.ValidationError):
            validate(state, "state")

    @unittest.skipUnless("SORTIE_DATA" in os.environ, "SORTIE_DATA is not set")
    def test_the_public_cities_are_valid_and_load_without_warnings(self):
        for path in (ROOT / os.environ["SORTIE_DATA"]).glob("cases/*/state-*.json"):
            system = path.with_name("system.json")
            validate(load(system), "system")
            validate(load(path), "state")
            self.assertEqual(self.answer("check", "--system", system, path)["warnings"], [])
