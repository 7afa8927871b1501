import shlex
import shutil
import subprocess
import sys

from program import DEMO, QUICK, ProgramTest, run


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir() if file.suffix in (".json", ".csv")}


class DemoTest(ProgramTest):
    def test_it_writes_the_fixture_into_a_new_folder(self):
        folder = self.scratch_folder() / "new" / "city"
        summary = self.answer("demo", folder)
        self.assertEqual(contents(folder), contents(DEMO))
        self.assertCountEqual(summary["files"], contents(DEMO))

    def test_the_commands_that_it_suggests_can_be_pasted(self):
        folder = self.scratch_folder() / "l'été $HOME"
        decide, check, simulate = (shlex.split(line)[1:] for line in self.answer("demo", folder)["next"])
        self.assertTrue(self.answer(*decide, *QUICK)["orders"])
        self.assertTrue(self.answer(*check)["ok"])
        self.answer(*simulate, "--hours", "1", "--replications", "2")
        self.assertTrue((folder / "study.html").exists())

    def test_a_second_run_adds_only_what_is_missing(self):
        folder = self.scratch_folder()
        self.answer("demo", folder)
        (folder / "demand.csv").unlink()
        written = (folder / "system.json").stat().st_mtime_ns
        self.answer("demo", folder)
        self.assertEqual(contents(folder), contents(DEMO))
        self.assertEqual((folder / "system.json").stat().st_mtime_ns, written)

    def test_nothing_is_written_if_a_file_differs(self):
        folder = self.scratch_folder()
        edited = (DEMO / "system.json").read_bytes().replace(b"ALS", b"MIC")
        (folder / "system.json").write_bytes(edited)
        self.assertIn("system.json: this differs", self.answer("demo", folder, code=2)["error"]["message"])
        self.assertEqual(contents(folder), {"system.json": edited})

    def test_nothing_is_written_through_a_broken_link(self):
        folder = self.scratch_folder()
        (folder / "demand.csv").symlink_to(folder / "elsewhere")
        self.answer("demo", folder, code=2)
        self.assertFalse((folder / "elsewhere").exists())

    def test_it_needs_a_folder(self):
        for words in [], [""], [DEMO / "system.json"]:
            result = run("demo", *words)
            self.assertEqual(result.returncode, 2)
            self.assertIn(b"folder", result.stderr)

    def test_the_live_demos_flags_go_together(self):
        for words, cure in [(["--live", "city"], "Leave out the folder"), (["city", "--speed", 5], "only with --live"), (["--live", "--speed", 0], "from 1 to")]:
            self.assertIn(cure, self.answer("demo", *words, code=2)["error"]["message"])

    def test_the_live_demos_town_is_what_its_script_writes(self):
        folder, live = self.scratch_folder(), DEMO.parent / "live"
        subprocess.run([sys.executable, shutil.copy(live / "generate.py", folder)], check=True)
        self.assertEqual(contents(folder), contents(live))
