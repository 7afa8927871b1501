import json
import subprocess
import unittest

from program import DEMO, SORTIE


def solve(text):
    result = subprocess.run([SORTIE, "lp", "-"], input=text, capture_output=True, text=True)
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
