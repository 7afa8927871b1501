"""HTTP as one more transport of the same service."""

import json
import os
import signal
from pathlib import Path

from listening import ENDLESS, ListeningTest
from program import QUICK, call_state, run
from running import PATIENCE_S, RULE, change_speed, eta, state_bytes
from wire import posted


def timeless(decision):
    return {**decision, "solver": {**decision["solver"], "elapsed_ms": 0}}


def sockets_of(process):
    return [link for link in Path(f"/proc/{process.pid}/fd").iterdir() if "socket:" in os.readlink(link)]


class HttpTest(ListeningTest):
    def test_lines_and_requests_get_the_same_answers_and_share_a_log_that_replays(self):
        log = self.folder / "audit.jsonl"
        self.listen("--audit", log, policy=QUICK)
        expected = timeless(self.decide(call_state()))
        self.assertEqual(timeless(self.post().json()), expected)
        self.assertEqual(timeless(self.ask(self.server)), expected)
        self.assertEqual(timeless(self.post(state_bytes().decode().encode("utf-16")).json()), expected)
        self.assert_refused(self.post(b'{"time": "noon"}'), 400, "request 3: ")
        self.assert_refused(self.post(b""), 400, "request 4: ")
        self.assert_refused(self.post(b" " * (8 * 2**20 + 1)), 413, "8 MB")
        self.stop()
        report = self.answer("replay", log)
        self.assertEqual((report["reproduced"], report["unread"]), (5, 1))

    def test_a_changed_system_is_loaded_and_a_broken_one_is_not(self):
        self.listen()
        before = eta(self.post().json())
        change_speed(self.system, 5)
        self.eventually(lambda: eta(self.post().json()) > before)
        self.system.write_text("{")
        self.eventually(lambda: self.metrics()["system_stale"])
        self.assertIn("last good one", self.post().json()["warnings"][-1])
        self.assertEqual((self.get("/healthz").status, self.metrics()["reloads_total"]), (200, 1))

    def test_watch_listens_too_and_counts_its_files(self):
        states = self.folder / "states"
        states.mkdir()
        (states / "a.json").write_bytes(state_bytes())
        self.listen("--out", self.folder / "answers", command=("watch", states))
        self.assertEqual(self.post().status, 200)
        self.eventually(lambda: self.metrics()['decisions_total{status="complete"}'] == 2)
        self.assertEqual(self.get("/").status, 200)
        self.stop()
        self.assertEqual(json.loads(self.server.stdout.read())["decisions"], 1)

    def test_it_outlives_its_standard_input_and_restarts_on_the_same_port(self):
        self.listen(preexec_fn=lambda: os.close(0))
        self.assertEqual(self.wire().send(posted(state_bytes())).reply().status, 200)
        self.stop()
        self.listen(address=str(self.port))
        self.ask(self.server)
        self.server.stdin.close()
        self.assertEqual(self.post().status, 200)
        taken = run("serve", "--system", self.system, "--listen", f"localhost:{self.port}")
        self.assertEqual(taken.returncode, 2)
        self.assertIn(f"cannot listen on 127.0.0.1:{self.port}", taken.stderr.decode())
        self.server.send_signal(signal.SIGINT)
        self.assertEqual(self.server.wait(PATIENCE_S), 0)

    def test_there_is_no_socket_without_the_flag(self):
        if not Path("/proc/self/fd").is_dir():
            self.skipTest("needs /proc")
        server = self.start("serve", *RULE)
        self.ask(server)
        self.assertEqual(sockets_of(server), [])
        self.listen()
        self.assertEqual(len(sockets_of(self.server)), 1)

    def queue_up(self, count):
        return [self.wire().send(posted(state_bytes())) for _ in range(count)]

    def test_a_full_queue_refuses_states_while_all_else_is_served(self):
        self.listen(policy=[*ENDLESS, "--deadline-ms", 200000])
        self.queue_up(32)
        self.eventually(lambda: self.metrics()["http_queued_states"] == 32)
        refused = self.post()
        self.assert_refused(refused, 503, "too many")
        self.assertEqual(refused.headers["Retry-After"], "1")
        self.assertEqual([self.get(path).status for path in ("/healthz", "/")], [200, 200])
        self.assertEqual(self.metrics()["decision_seconds_count"], 0)

    def test_time_in_the_queue_counts_towards_the_deadline(self):
        self.listen(policy=[*ENDLESS, "--deadline-ms", 150])
        decisions = [wire.reply().json() for wire in self.queue_up(12)]
        self.assertTrue(all(decision["orders"] for decision in decisions))
        starved = [decision["solver"] for decision in decisions if decision["solver"]["status"] == "fallback"]
        self.assertGreater(max(solver["elapsed_ms"] for solver in starved), 75)

    def test_a_stop_answers_the_state_in_hand_and_refuses_the_rest(self):
        log = self.folder / "audit.jsonl"
        self.listen("--audit", log, policy=[*ENDLESS, "--deadline-ms", 300])
        idle, wires = self.wire(), self.queue_up(3)
        self.eventually(lambda: (now := self.metrics())["http_queued_states"] + now["decision_seconds_count"] >= 3)
        self.stop()
        statuses = [wire.reply().status for wire in wires]
        self.assertLessEqual(set(statuses), {200, 503})
        self.assertEqual(statuses.count(200), len(log.read_text().splitlines()) if log.exists() else 0)
        self.assertEqual(idle.rest(), b"")
