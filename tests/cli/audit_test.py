import base64
import hashlib
import json
import os
import resource
import shutil
import unittest

from program import DEMO, QUICK, ROOT, STATES, load, run
from running import PATIENCE_S, RULE, RunningTest, change_speed, eta, state_bytes
from travel_test import RIVER, RUSH_HOUR_CALL

STORED = ROOT / "fixtures" / "audit" / "audit.jsonl"


def sha256(content):
    return hashlib.sha256(content).hexdigest()


class AuditTest(RunningTest):
    def setUp(self):
        super().setUp()
        self.log = self.folder / "audit.jsonl"

    def serve(self, lines, *flags):
        words = ["serve", "--system", self.system, "--audit", self.log, *flags]
        return [json.loads(line) for line in run(*words, stdin=b"\n".join(lines)).stdout.splitlines()]

    def records(self):
        return [json.loads(line) for line in self.log.read_bytes().splitlines()]

    def rewrite(self, records):
        self.log.write_text("".join(json.dumps(record) + "\n" for record in records))

    def replay(self, *flags, code=0):
        return self.answer("replay", self.log, *flags, code=code)


class RecordTest(AuditTest):
    def test_a_record_has_the_state_the_decision_and_how_it_was_made(self):
        [decision] = self.serve([state_bytes()], *QUICK, "--seed", 2**64 - 1, "--exhaustive")
        [record] = self.records()
        self.assertEqual((record["state"]["text"].encode(), record["decision"]), (state_bytes(), decision))
        self.assertEqual((record["seed"], record["options"]["exhaustive"]), (2**64 - 1, True))
        self.assertEqual(f"sortie {record['version']}\n".encode(), run("--version").stdout)
        self.assertEqual(self.replay()["reproduced"], 1)

    def test_the_fingerprint_is_the_digest_of_the_files_digests(self):
        self.serve([state_bytes()], *RULE)
        lines = "".join(sha256((DEMO / name).read_bytes()) + "\n" for name in ("system.json", "demand.csv"))
        self.assertEqual(self.records()[0]["system"]["fingerprint"], sha256(lines.encode()))

    def test_a_rotated_log_starts_anew_and_both_parts_replay(self):
        server = self.start("serve", *RULE, "--audit", self.log)
        self.ask(server)
        self.eventually(lambda: self.log.stat().st_size)
        old = self.log.rename(self.folder / "audit.jsonl.1")
        self.ask(server)
        self.finish(server)
        self.system.unlink()
        self.assertEqual([self.answer("replay", log)["reproduced"] for log in (old, self.log)], [1, 1])

    def test_processes_may_share_a_log(self):
        servers = [self.start("serve", *RULE, "--audit", self.log) for _ in range(4)]
        for server in servers:
            server.stdin.write((state_bytes() + b"\n") * 10)
            server.stdin.flush()
        for server in servers:
            self.finish(server)
        self.assertEqual(len(self.records()), 40)

    def test_a_file_of_the_system_is_never_taken_for_the_log(self):
        self.log = self.system
        self.assertIn("file of the system", self.serve([state_bytes()], *RULE)[0]["warnings"][0])
        self.assertEqual(self.system.read_bytes(), (DEMO / "system.json").read_bytes())


class DiskTest(AuditTest):
    @unittest.skipUnless(os.path.exists("/dev/full"), "needs /dev/full")
    def test_a_full_disk_is_reported_and_the_decision_comes(self):
        result = run("decide", STATES[0], "--system", self.system, *RULE, "--audit", "/dev/full")
        decision = json.loads(result.stdout)
        self.assertEqual((result.returncode, len(decision["orders"])), (0, 1))
        self.assertIn("audit log /dev/full is not being written", decision["warnings"][0])
        self.assertIn(b"lacks its last record", result.stderr)

    def test_a_stalled_disk_is_reported_and_the_decisions_come(self):
        os.mkfifo(self.log)
        for decision in self.serve([state_bytes()] * 3, *RULE):
            self.assertIn("its disk is slow", decision["warnings"][0])

    @unittest.skipUnless(hasattr(resource, "prlimit"), "needs prlimit")
    def test_records_are_held_until_there_is_room_again(self):
        server = self.start("serve", *RULE, "--audit", self.log)
        self.eventually(lambda: not self.ask(server)["warnings"])
        asked, usual = len(self.records()), resource.getrlimit(resource.RLIMIT_FSIZE)
        resource.prlimit(server.pid, resource.RLIMIT_FSIZE, (self.log.stat().st_size + 999, usual[1]))
        for _ in range(3):
            self.assertIn("held in memory", self.ask(server)["warnings"][0])
        self.await_message("File too large")
        resource.prlimit(server.pid, resource.RLIMIT_FSIZE, usual)
        server.terminate()
        self.assertEqual(server.wait(PATIENCE_S), 0)
        result = self.replay()
        self.assertEqual((result["reproduced"], result["torn"]), (asked + 3, 1))


class ReplayTest(AuditTest):
    def test_bad_states_and_every_encoding_are_reproduced(self):
        lines = [b"", b"{}", bytes(range(11, 256)), state_bytes()[:99], state_bytes("Cé")]
        lines += [state_bytes("Cé").decode().encode(encoding) for encoding in ("utf-16", "cp1252", "utf-8-sig")]
        self.serve(lines + [b" " * 9_000_000], *RULE)
        result = self.replay()
        self.assertEqual((result["reproduced"], result["unread"]), (len(lines), 1))
        self.assertLess(self.log.stat().st_size, 100_000)
        for line, state in zip(lines, (record["state"] for record in self.records())):
            self.assertEqual(state["text"].encode() if "text" in state else base64.b64decode(state["base64"]), line)

    def test_a_state_in_tables_is_reproduced_without_its_files(self):
        units, calls = self.folder / "units.csv", self.folder / "calls.csv"
        units.write_text("id;status;station\nU2;at_station;S2\nU3;asleep;S3\n", encoding="utf-16")
        calls.write_text("id,type,lat,lon,received\nC1,C,38,-40,2026-03-06 19:29\n")
        words = ["--units", units, "--calls", calls, "--event", "call:C1", "--time", "2026-03-06T19:30"]
        self.answer("decide", *words, "--system", self.system, *QUICK, "--audit", self.log)
        units.unlink()
        self.assertEqual(self.replay()["reproduced"], 1)

    def test_decisions_that_the_deadline_cut_short_are_reproduced(self):
        lines = [json.dumps(load(path)).encode() for path in STATES]
        for deadline in (0, 8, 40):
            self.serve(lines, "--scenarios", 10_000, "--deadline-ms", deadline)
        statuses = {record["decision"]["solver"]["status"] for record in self.records()}
        self.assertIn("fallback", statuses)
        self.assertEqual(self.replay("--threads", 1)["reproduced"], 3 * len(lines))

    def test_a_log_that_spans_systems_needs_none_of_their_files(self):
        server = self.start("serve", *RULE, "--audit", self.log)
        first = eta(self.ask(server))
        self.system.write_text("{")
        self.eventually(lambda: self.ask(server)["warnings"])
        shutil.copyfile(DEMO / "system.json", self.system)
        change_speed(self.system, 5)
        self.eventually(lambda: eta(self.ask(server)) != first)
        self.finish(server)
        self.assertEqual(self.replay("--system", self.system)["warnings"], [])
        self.system.unlink()
        self.assertEqual(self.replay()["reproduced"], len(self.records()))
        self.assertEqual(len(list(self.folder.glob("audit.jsonl.systems/demand-*"))), 1)

    def test_a_changed_matrix_is_reloaded_and_kept(self):
        def write_matrix(seconds):
            durations = [[0 if row == column else seconds for column in range(4)] for row in range(4)]
            (self.folder / "roads.json").write_text(json.dumps({"code": "Ok", "durations": durations}))

        self.system.write_text(json.dumps(RIVER))
        write_matrix(300)
        server, line = self.start("serve", *RULE, "--audit", self.log), json.dumps(RUSH_HOUR_CALL).encode()
        first = eta(self.ask(server, line))
        write_matrix(600)
        self.await_message("reloaded")
        self.assertGreater(eta(self.ask(server, line)), first)
        self.finish(server)
        (self.folder / "roads.json").unlink()
        self.assertEqual(self.replay()["reproduced"], 2)

    def test_without_its_copies_a_log_needs_the_system_unchanged_or_given(self):
        self.serve([state_bytes()], *RULE)
        for copy in self.folder.glob("audit.jsonl.systems/system-*"):
            copy.write_text("{}")
        self.replay()
        change_speed(self.system, 5)
        self.assertIn("give --system", self.replay(code=3)["problems"][0]["message"])
        self.replay("--system", DEMO / "system.json")

    def test_another_system_is_named_as_the_cause(self):
        self.serve([state_bytes()], *RULE)
        change_speed(self.system, 5)
        [problem] = self.replay("--system", self.system, code=3)["problems"]
        self.assertEqual((problem["line"], problem["causes"]), (1, ["system"]))
        self.assertGreater(problem["replayed"][0]["eta_s"], problem["recorded"][0]["eta_s"])

    def test_an_edited_order_is_found_and_another_version_may_word_things_differently(self):
        self.serve([state_bytes()] * 4, *RULE)
        records = self.records()
        records[1]["decision"]["orders"][0]["unit"] = records[2]["decision"]["orders"][0]["unit"] = "U1"
        records[2]["version"] = records[3]["version"] = "0.0.1"
        records[3]["decision"]["reason"] = "In other words."
        records[3]["decision"].update(reasons=["In other words."], waiting=[{"call": "C0"}])
        self.rewrite(records)
        found = [(each["line"], each["fields"], each["causes"]) for each in self.replay(code=3)["problems"]]
        self.assertEqual(found, [(2, ["orders"], []), (3, ["orders"], ["version"])])

    def test_a_line_torn_anywhere_loses_no_other(self):
        self.serve([state_bytes("Cé")], *RULE)
        line = self.log.read_bytes()
        tails = [line[:cut] for cut in [*range(1, 600), *range(len(line) - 600, len(line) - 1)]]
        self.log.write_bytes(line + b"\n".join(tails + [line[:99] + b"\0" * 99, line[:999]]))
        self.assertEqual(self.replay()["reproduced"], 1)
        self.serve([state_bytes()], *RULE)
        result = self.replay()
        self.assertEqual((result["reproduced"], result["torn"]), (2, len(tails) + 2))

    def test_a_damaged_record_fails_alone(self):
        self.serve([state_bytes()], *RULE)
        [record] = self.records()
        damage = [{key: 7} for key in ("format", "state", "system", "decision")] + [{"options": {"colour": "red"}}]
        self.rewrite([{**record, **change} for change in damage] + [record])
        result = self.replay(code=3)
        self.assertEqual((result["failed"], result["reproduced"]), (len(damage), 1))

    def test_another_kind_of_file_is_bad_input(self):
        self.assertIn("--audit wrote", self.answer("replay", self.system, code=2)["error"]["message"])

    def test_the_stored_log_of_the_first_release_opens_whole(self):
        """The log must never be made anew. Later releases may decide differently."""
        result = json.loads(run("replay", STORED).stdout)
        self.assertEqual(result["reproduced"] + result["different"], 7)
        self.assertEqual((result["failed"], result["unread"], result["torn"]), (0, 1, 1))
        self.assertNotIn("with system", str(result["warnings"]))
        for problem in result["problems"]:
            self.assertEqual(type(problem["recorded"]), type(problem["replayed"]))
