import re

from program import DEMO, SYSTEM, ProgramTest, run

DECIDE = ["decide", DEMO / "state-call.json", "--system", SYSTEM]


class UsageTest(ProgramTest):
    def test_version(self):
        self.assertRegex(run("--version").stdout, rb"^sortie \d+\.\d+\.\d+\n$")

    def test_every_command_has_help_with_an_example(self):
        commands = re.findall(r"^  (\w+)  ", run("--help").stdout.decode(), re.MULTILINE)
        self.assertLessEqual({"decide", "serve", "check"}, set(commands))
        self.assertEqual(len(commands), len(set(commands)))
        for command in commands:
            result = run(command, "--help")
            self.assertEqual(result.returncode, 0)
            self.assertIn(f"sortie {command} ", result.stdout.decode().split("Example:")[1])

    def test_no_command_is_bad_usage(self):
        result = run()
        self.assertEqual((result.returncode, result.stdout), (2, b""))
        self.assertIn(b"Commands:", result.stderr)

    def test_mistakes_get_their_cure(self):
        for words, cure in [
            (["decied"], 'Did you mean "decide"?'),
            (DECIDE + ["--senarios", "5"], "Did you mean --scenarios?"),
            (DECIDE + ["--deadline=5"], "Did you mean --deadline-ms?"),
            (DECIDE + ["--policy", "closets"], 'Did you mean "closest"?'),
            (DECIDE + ["--scenarios", "0"], "from 1 to"),
            (DECIDE + ["--seed", "-1"], "whole number"),
            (DECIDE + ["--horizon", "2h"], "Give a number"),
            (DECIDE + ["--format", "xml"], "json, text"),
            (DECIDE + ["--seed"], "--seed: a value must follow"),
            (DECIDE + ["--seed", "--integer"], "a value must follow"),
            (DECIDE + ["extra.json"], "not expected"),
            (DECIDE[:2], "--system: missing"),
            (["watch", "--system", SYSTEM], "a folder is missing"),
            (["decide", "absent.json", "--system", SYSTEM], "absent.json: cannot read"),
            (["decide", DEMO, "--system", SYSTEM], "folder"),
            (["decide", SYSTEM, "--system", SYSTEM], "right file"),
        ]:
            with self.subTest(words):
                self.assertIn(cure, self.answer(*words, code=2)["error"]["message"])

    def test_the_default_policy_has_the_name_that_simulate_gives_it(self):
        named = self.answer(*DECIDE, "--scenarios", "1", "--policy", "default")
        self.assertEqual(named["solver"]["policy"], "itinerary")

    def test_a_curly_quote_is_shown_whole(self):
        state = self.scratch_folder() / "state.json"
        state.write_text("{\u201ctime\u201d: 1}", encoding="utf-8")
        error = self.answer("decide", state, "--system", SYSTEM, code=2)["error"]
        self.assertIn('near "{\u201c"', error["message"])

    def test_a_failure_in_text_format_leaves_standard_output_empty(self):
        result = run(*DECIDE, "--sede", "1", "--format", "text")
        self.assertEqual((result.returncode, result.stdout), (2, b""))
        self.assertIn(b"--seed", result.stderr)
