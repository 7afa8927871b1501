import json
import random
import subprocess

from program import QUICK, SORTIE, SYSTEM, ProgramTest, call_state, run

SERVE = ["serve", "--system", str(SYSTEM), *QUICK]
GOOD = json.dumps(call_state()).encode()


def slots(value):
    """Every (container, key) in a JSON value."""
    if isinstance(value, (dict, list)):
        for key in list(value) if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from slots(value[key])


class ServeTest(ProgramTest):
    def serve(self, lines, *flags):
        result = run(*SERVE, *flags, stdin=b"\n".join(lines))
        self.assertEqual(result.returncode, 0, result.stderr[-2000:])
        replies = [json.loads(line) for line in result.stdout.splitlines()]
        self.assertEqual(len(replies), len(lines))
        return replies

    def test_each_answer_comes_before_the_next_line_is_sent(self):
        expected = self.decide(call_state())["alternatives"]
        with subprocess.Popen([SORTIE, *SERVE], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
            for line in [b"\xef\xbb\xbf" + GOOD + b"\r\n", GOOD + b"\n"]:
                server.stdin.write(line)
                server.stdin.flush()
                self.assertEqual(json.loads(server.stdout.readline())["alternatives"], expected)
        self.assertEqual(server.returncode, 0)

    def test_it_outlives_any_line(self):
        binary = bytes(byte for byte in range(256) if byte != ord("\n"))
        bad = [b"", b" \r", b"null", b"[]", b"{}", GOOD[:-9], GOOD + GOOD, binary, b"\xff\xfe{"]
        bad += [b"[" * 200_000, b'"' + b"x" * 9_000_000 + b'"']
        replies = self.serve(bad + [GOOD])
        for number, reply in enumerate(replies[:-1], 1):
            self.assertIn(f"input line {number}: ", reply["error"]["message"])
        self.assertEqual(replies[-1]["format"], "sortie-decision/1")

    def test_any_value_in_any_place_gives_a_decision_or_a_clear_error(self):
        rng = random.Random(1)
        values = [None, True, -1, 0, 1e308, "", "free", "U1", "\0\n", "x" * 999, [], {}, [[]]]
        lines = []
        for _ in range(300):
            state = call_state()
            state["units"] = rng.sample(state["units"], 3)
            container, key = rng.choice(list(slots(state)))
            container[key] = rng.choice(values)
            lines.append(json.dumps(state).encode())
        for reply in self.serve(lines, "--policy", "closest"):
            if "error" in reply:
                self.assertRegex(reply["error"]["message"], r"^input line \d+: ")
            else:
                self.assertTrue(reply["orders"])
