import json
import subprocess
import unittest

from program import DEMO, SORTIE


def solve(text, *flags):
    command = [SORTIE, "lp", "-", *flags]
    result = subprocess.run(command, input=text, capture_output=True, text=True)
    return result.returncode, json.loads(result.stdout)


class LpTest(unittest.TestCase):
    def test_it_solves_a_program(self):
        code, result = solve((DEMO.parent / "lp" / "shifts.mps").read_text())
        self.assertEqual((code, result["status"], result["objective"]), (0, "optimal", 262.5))

    def test_no_optimum_is_still_an_answer(self):
        for sense, limit, status in [("L", -1, "infeasible"), ("G", 1, "unbounded")]:
            text = f"NAME\nROWS\n N c\n {sense} r\nCOLUMNS\n x c -1 r 1\nRHS\n b r {limit}\nENDATA\n"
            code, result = solve(text)
            self.assertEqual((code, result["status"]), (0, status))

    def test_values_cover_the_columns_that_presolve_removes(self):
        # y = 2 x and z = 10 - x - y, with x at most 3 by a row of its own.
        text = (
            "NAME\nROWS\n N c\n E twice\n E sum\n L cap\nCOLUMNS\n x twice 2 sum 1\n x cap 1\n"
            " y twice -1 sum 1\n z c 1 sum 1\nRHS\n b sum 10 cap 3\nENDATA\n"
        )
        _, result = solve(text, "--values")
        self.assertEqual(result["values"], {"x": 3, "y": 6, "z": 1})
        self.assertEqual((result["rows"], result["columns"], result["iterations"]), (3, 3, 0))
