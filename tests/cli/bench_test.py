import json
import subprocess
import unittest

from program import SORTIE, SYSTEM


def run(*words):
    result = subprocess.run([SORTIE, *map(str, words)], capture_output=True, text=True)
    return result.returncode, json.loads(result.stdout)


def bench(*flags):
    return run("bench", "--system", SYSTEM, "--scenarios", 2, "--decisions", 12, *flags)


class BenchTest(unittest.TestCase):
    def test_it_reports_ordered_quantiles(self):
        code, result = bench("--fleet", 20)
        self.assertEqual((code, result["decisions"], result["fleet"]), (0, 12, 20))
        quantiles = [result[f"{name}_ms"] for name in ["p10", "p50", "p90", "p99", "max"]]
        self.assertEqual(quantiles, sorted(quantiles))

    def test_it_takes_the_way_of_a_real_request_which_keeps_time_for_the_reason_and_the_json(self):
        # That takes all of so short a deadline, however little there is to solve.
        _, result = bench("--policy", "rollout:closest", "--horizon", 1, "--threads", 1, "--deadline-ms", 3)
        self.assertEqual(result["incomplete"], result["decisions"])

    def test_the_budget_sets_the_exit_code(self):
        for budget, expected in [(0, 3), (1e8, 0)]:
            code, result = bench("--budget-ms", budget)
            self.assertEqual((code, result["within_budget"]), (expected, expected == 0))
