"""Every thread at work at once, which is what ThreadSanitizer needs to see."""

import json

from program import DEMO, SYSTEM, load
from running import RunningTest, change_speed, state_bytes

# More scenarios than there is time for, so that the deadline stops threads in mid-solve.
PRESSED = ["--threads", 4, "--scenarios", 10_000, "--deadline-ms", 60]
ROUNDS = 8


class ThreadsTest(RunningTest):
    def assert_replayed(self, log):
        self.assertEqual(self.answer("replay", log, "--threads", 3)["reproduced"], ROUNDS)

    def test_each_look_ahead_policy_stops_its_threads_at_the_deadline(self):
        for policy in ["itinerary", "arc", "rollout:lee"]:
            words = ["decide", DEMO / "state-review.json", "--system", SYSTEM, "--policy", policy]
            decision = self.answer(*words, *PRESSED[:4], "--deadline-ms", 250, "--move-ups")
            self.assertNotEqual(decision["solver"]["status"], "complete")

    def test_serve_records_and_reloads_while_it_decides(self):
        server = self.start("serve", *PRESSED, "--audit", self.folder / "log")
        for number in range(ROUNDS):
            server.stdin.write(state_bytes(f"N{number}") + b"\n")
            server.stdin.flush()
            change_speed(self.system, 40 + number)
            self.assertEqual(json.loads(server.stdout.readline())["event"]["call"], f"N{number}")
        self.await_message("reloaded")
        self.finish(server)
        self.assert_replayed(self.folder / "log")

    def test_watch_does_the_same(self):
        inbox, outbox = self.folder / "in", self.folder / "out"
        inbox.mkdir()
        watcher = self.start("watch", inbox, "--out", outbox, *PRESSED, "--audit", self.folder / "log")
        for number in range(ROUNDS):
            (inbox / f"{number}.json").write_bytes(state_bytes(f"N{number}"))
            change_speed(self.system, 40 + number)
            answer = outbox / f"{number}.decision.json"
            self.eventually(answer.exists)
            self.assertEqual(load(answer)["event"]["call"], f"N{number}")
        self.await_message("reloaded")
        watcher.terminate()
        self.assertEqual(watcher.wait(), 0)
        self.assert_replayed(self.folder / "log")
