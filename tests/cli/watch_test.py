import hashlib
import json
import os
import shutil

from program import load
from running import PATIENCE_S, RULE, RunningTest, change_speed, eta, state_bytes


class WatchTest(RunningTest):
    def setUp(self):
        super().setUp()
        self.inbox, self.out = self.folder / "in", self.folder / "out"
        self.inbox.mkdir()
        self.passes = 0

    def watch(self, *flags):
        return self.start("watch", self.inbox, "--out", self.out, "--poll-ms", 5, *RULE, *flags)

    def once(self, *flags, code=0):
        words = ["watch", self.inbox, "--out", self.out, "--system", self.system, "--once"]
        return self.answer(*words, *RULE, *flags, code=code)

    def drop(self, name, content=None):
        (self.inbox / name).write_bytes(state_bytes() if content is None else content)

    def names(self):
        return sorted(path.name for path in self.out.iterdir())

    def awaited(self, name, call="C101"):
        path = self.out / f"{name}.decision.json"
        self.eventually(lambda: path.exists() and load(path)["event"]["call"] == call)
        return load(path)

    def let_it_pass(self):
        """Returns once the watcher has dealt with all that was dropped before."""
        self.passes += 1
        self.drop(f"z{self.passes}.json")
        self.awaited(f"z{self.passes}")

    def test_a_state_gets_the_decision_of_decide_and_stays(self):
        self.drop("a.json")
        self.assertEqual(self.once()["decisions"], 1)
        answer = load(self.out / "a.decision.json")
        self.assertEqual(answer["orders"], self.decide(load(self.inbox / "a.json"), *RULE)["orders"])
        self.assertEqual(answer["source"]["sha256"], hashlib.sha256(state_bytes()).hexdigest())

    def test_states_may_be_as_windows_saves_them(self):
        for encoding in ("utf-8-sig", "utf-16", "utf-16-be"):
            self.drop(f"{encoding} é.JSON", (state_bytes().decode() + "\r\n").encode(encoding))
        self.assertEqual(self.once()["decisions"], 3)
        self.assertIn("utf-16 é.decision.json", self.names())

    def test_bad_files_get_errors(self):
        for name, content in [("empty", b""), ("cut", state_bytes()[:99]), ("text", b"hello"), ("bare", b"{}")]:
            self.drop(f"{name}.json", content)
        with open(self.inbox / "huge.json", "wb") as huge:
            huge.truncate(1 << 32)
        self.assertEqual(self.once("--settle-ms", 20)["errors"], 5)
        self.assertIn("limit of 8 MB", load(self.out / "huge.error.json")["error"]["message"])
        self.assertEqual({load(path)["format"] for path in self.out.iterdir()}, {"sortie-error/1"})

    def test_only_plain_json_files_are_states(self):
        for name in (".a.json", "~a.json", "a.json.part", "a.tmp", "a.tmp.json"):
            self.drop(name)
        (self.inbox / "folder.json").mkdir()
        os.mkfifo(self.inbox / "pipe.json")
        os.symlink("nowhere", self.inbox / "link.json")
        self.once()
        self.assertEqual(self.names(), [])

    def test_one_folder_may_hold_states_answers_the_system_and_the_log(self):
        self.inbox = self.out = self.folder
        self.drop("a.json")
        self.drop("b.json", b"[]")
        counts = [self.once("--audit", self.folder / "log.json") for _ in range(2)]
        self.assertEqual([(count["decisions"], count["errors"]) for count in counts], [(1, 1), (0, 0)])

    def test_a_restart_answers_just_what_is_new_changed_or_without_a_whole_answer(self):
        for name in ("same", "changed", "removed", "emptied"):
            self.drop(f"{name}.json")
        self.once()
        before = (self.inbox / "changed.json").stat()
        self.drop("changed.json", state_bytes("C202"))
        os.utime(self.inbox / "changed.json", ns=(before.st_atime_ns, before.st_mtime_ns))
        self.drop("same.json")
        self.drop("new.json")
        (self.out / "removed.decision.json").unlink()
        (self.out / "emptied.decision.json").write_bytes(b"")
        (self.out / ".sortie-1-2.tmp").write_bytes(b"{")
        self.assertEqual(self.once()["decisions"], 4)
        self.assertEqual(len(self.names()), 5)
        self.awaited("changed", "C202")

    def test_a_file_is_not_answered_until_it_is_whole(self):
        self.watch("--settle-ms", 600_000)
        plain, wide = state_bytes(), state_bytes().decode().encode("utf-16")
        parts = {"a": b"", "b": plain[:-1], "c": plain[:99].ljust(len(plain), b"\0"), "d": wide[:1], "e": wide[:99]}
        for name, part in parts.items():
            self.drop(f"{name}.json", part)
        self.let_it_pass()
        self.assertEqual(self.names(), ["z1.decision.json"])
        for name in parts:
            self.drop(f"{name}.json", wide if name in "de" else plain)
            self.awaited(name)

    def test_an_error_gives_way_when_the_file_is_finished_after_all(self):
        self.watch("--settle-ms", 20)
        with open(self.inbox / "a.json", "wb", buffering=0) as file:
            file.write(state_bytes()[:99])
            self.eventually((self.out / "a.error.json").exists)
            file.write(state_bytes()[99:])
        self.awaited("a")
        self.assertEqual(self.names(), ["a.decision.json"])

    def test_a_name_may_be_used_again_and_a_bad_state_withdraws_its_old_decision(self):
        self.watch()
        for call in ("C101", "C102", "C103"):
            self.drop("state.json", state_bytes(call))
            self.awaited("state", call)
        self.drop("state.json", b"{}")
        self.eventually(lambda: self.names() == ["state.error.json"])

    def test_an_answer_that_was_taken_away_comes_again_only_if_asked_for(self):
        self.drop("a.json")
        self.watch()
        self.awaited("a")
        (self.out / "a.decision.json").unlink()
        self.let_it_pass()
        self.assertEqual(self.names(), ["z1.decision.json"])
        self.drop("a.json")
        self.awaited("a")

    def test_a_backlog_is_answered_newest_first_and_its_old_files_are_still_watched(self):
        for number in range(40):
            self.drop(f"{number}.json")
            os.utime(self.inbox / f"{number}.json", (number, number))
        log = self.folder / "audit.jsonl"
        self.watch("--audit", log)
        self.awaited("0")
        self.drop("1.json", state_bytes("C202"))
        self.awaited("1", "C202")
        order = [json.loads(line)["state"]["name"] for line in log.read_text().splitlines()[:40]]
        self.assertEqual(order, [f"{number}.json" for number in reversed(range(40))])

    def test_it_waits_for_a_folder_that_is_away(self):
        self.watch()
        self.let_it_pass()
        away = self.inbox.rename(self.folder / "away")
        self.await_message("cannot list the folder")
        (away / "a.json").write_bytes(state_bytes())
        away.rename(self.inbox)
        self.awaited("a")

    def test_an_answer_that_cannot_be_written_is_kept_and_not_decided_twice(self):
        log = self.folder / "audit.jsonl"
        watcher = self.watch("--audit", log)
        self.let_it_pass()
        shutil.rmtree(self.out)
        self.out.write_text("in the way")
        (self.folder / "a.json").write_bytes(state_bytes())
        (self.folder / "a.json").rename(self.inbox / "a.json")
        self.await_message("cannot write an answer")
        self.out.unlink()
        self.awaited("a")
        watcher.terminate()
        self.assertEqual(watcher.wait(PATIENCE_S), 0)
        self.assertEqual(log.read_text().count('"name": "a.json"'), 1)

    def test_once_fails_if_an_answer_cannot_be_written_but_writes_the_others(self):
        self.drop("a.json")
        self.drop("b.json")
        (self.out / "a.decision.json" / "in the way").mkdir(parents=True)
        counts = self.once("--settle-ms", 20, code=1)
        self.assertEqual((counts["decisions"], counts["unwritten"]), (1, 1))

    def test_two_watchers_leave_one_whole_answer_for_each_state(self):
        watchers = [self.watch(), self.watch()]
        for number in range(10):
            self.drop(f"{number}.json", state_bytes(f"C{number}"))
        for number in range(10):
            self.awaited(str(number), f"C{number}")
        self.eventually(lambda: len(self.names()) == 10)
        self.assertEqual([watcher.poll() for watcher in watchers], [None, None])

    def test_a_changed_system_is_picked_up(self):
        self.watch()
        self.let_it_pass()
        change_speed(self.system, 5)
        self.await_message("reloaded")
        self.let_it_pass()
        self.assertGreater(eta(self.awaited("z2")), 2 * eta(self.awaited("z1")))

    def test_a_missing_folder_is_bad_usage(self):
        self.inbox.rmdir()
        self.assertIn("no such folder", self.once(code=2)["error"]["message"])
