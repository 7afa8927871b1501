import json
import shutil
import subprocess
import sys

from program import DEMO, SYSTEM, ProgramTest, call_state, load, run


class CheckTest(ProgramTest):
    def test_it_summarises_the_demo(self):
        report = self.answer("check", "--system", SYSTEM, DEMO / "state-overload.json")
        self.assertEqual((report["ok"], report["errors"], report["warnings"]), (True, [], []))
        self.assertEqual(report["system"]["zones"], 76)
        self.assertAlmostEqual(report["system"]["calls_per_hour"], 13, delta=0.05)
        self.assertEqual(report["state"]["calls"], 12)

    def test_it_lists_every_error_of_a_system(self):
        system = load(SYSTEM)
        system["demand"] = str(DEMO / "demand.csv")
        system["stations"][3]["lat"] = "north"
        system["fleet"][1]["home"] = "S99"
        system["travel"]["speed_kmh"] = 0
        path = self.scratch_folder() / "system.json"
        path.write_text(json.dumps(system), encoding="utf-16")
        paths = ["stations[3].lat", "fleet[1].home", "travel.speed_kmh"]
        report = self.answer("check", "--system", path, code=2)
        self.assertEqual([error["path"] for error in report["errors"]], paths)
        text = run("check", "--system", path, "--format", "text").stdout.decode()
        self.assertTrue(all(path in text for path in paths), text)

    def test_it_lists_the_errors_and_warnings_of_a_state_together(self):
        state = call_state()
        state["time"] = "tonight"
        state["event"]["call"] = "C110"
        state["units"][0]["status"] = "resting"
        words = ["check", "--system", SYSTEM, "-"]
        report = self.answer(*words, stdin=json.dumps(state).encode(), code=2)
        self.assertEqual([error["path"] for error in report["errors"]], ["time", "event.call"])
        self.assertEqual(len(report["warnings"]), 1)

    def test_the_demo_is_what_its_script_writes(self):
        folder = self.scratch_folder()
        subprocess.run([sys.executable, shutil.copy(DEMO / "generate.py", folder)], check=True)
        for path in folder.iterdir():
            self.assertEqual(path.read_text(), (DEMO / path.name).read_text(), path.name)
