"""The table of folders in docs/architecture.md against the includes in src."""

import re
import unittest

from program import ROOT

SOURCE = ROOT / "src"
ROWS = re.findall(r"(?m)^\| `([a-z/]+)` \|.*\|(.*)\|$", (ROOT / "docs" / "architecture.md").read_text())
USES = {folder: set(re.findall(r"`([a-z/]+)`", uses)) for folder, uses in ROWS}


def folder_of(path):
    return max((folder for folder in USES if path.startswith(folder + "/")), key=len, default=path)


def reachable(folder):
    return {folder}.union(*map(reachable, USES[folder]))


class ArchitectureTest(unittest.TestCase):
    def test_each_folder_includes_what_the_table_says_and_no_more(self):
        included = {folder: set() for folder in USES}
        for file in SOURCE.rglob("*.[ch]pp"):
            headers = re.findall(r'#include "((?!sortie/).*)"', file.read_text())
            included[folder_of(file.relative_to(SOURCE).as_posix())].update(map(folder_of, headers))
        for folder, found in included.items():
            with self.subTest(folder):
                self.assertLessEqual(found, reachable(folder))
                self.assertLessEqual(USES[folder], found)
