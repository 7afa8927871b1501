"""Holds the program that SORTIE names to every release in fixtures/, whose files are never edited.

It may advise differently, and may add commands, flags, fields and columns. The stored audit log is
replayed in tests/cli/audit_test.py, and each release's library program is built in tests/install.
"""

import json
import math
import os
import unittest
from pathlib import Path

from observe import observe

FIXTURES = Path(__file__).resolve().parents[2] / "fixtures"


class PromisesTest(unittest.TestCase):
    maxDiff = None

    @classmethod
    def setUpClass(cls):
        cls.releases = [
            (json.loads((folder / "promised.json").read_text()), observe(os.environ["SORTIE"], folder))
            for folder in FIXTURES.glob("release-*")
        ]
        assert cls.releases

    def each(self, part):
        return [(name, then, now[part].get(name)) for promised, now in self.releases for name, then in promised[part].items()]

    def assert_none_lost(self, part):
        lost = [(name, item) for name, then, now in self.each(part) for item in then if item not in (now or [])]
        self.assertEqual(lost, [])

    def assert_holds(self, then, now, place):
        if isinstance(then, dict):
            for name, member in then.items():
                self.assertIn(name, now, place)
                self.assert_holds(member, now[name], f"{place}.{name}")
        elif isinstance(then, list):
            self.assertEqual(len(then), len(now), place)
            for number, pair in enumerate(zip(then, now)):
                self.assert_holds(*pair, f"{place}[{number}]")
        elif isinstance(then, float):
            self.assertTrue(math.isclose(then, now, rel_tol=1e-3), f"{place}: {then} became {now}")
        else:
            self.assertEqual(then, now, place)

    def test_every_command_keeps_its_flags(self):
        self.assert_none_lost("flags")

    def test_every_command_line_keeps_its_exit_code(self):
        self.assertEqual([run for run in self.each("exit_codes") if run[1] != run[2]], [])

    def test_every_json_output_keeps_its_fields(self):
        self.assert_none_lost("fields")
        self.assert_none_lost("schemas")

    def test_every_table_keeps_its_columns(self):
        self.assert_none_lost("columns")

    def test_stored_files_open_whole(self):
        for line, then, now in self.each("figures"):
            self.assert_holds(then, now, line)
