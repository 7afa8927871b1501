"""Installs the build that BUILD names, moves the tree elsewhere, and uses it from there."""

import json
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
CMAKE = os.environ["CMAKE"]


class InstallTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.folder = Path(scratch.name)
        cls.output(CMAKE, "--install", os.environ["BUILD"], "--strip", "--prefix", cls.folder / "first")
        cls.prefix = (cls.folder / "first").rename(cls.folder / "moved prefix")
        cls.sortie = cls.prefix / "bin/sortie"
        cls.output(cls.sortie, "demo", "city")

    @classmethod
    def output(cls, *words, stdin=""):
        result = subprocess.run(words, input=stdin, cwd=cls.folder, capture_output=True, text=True)
        assert result.returncode == 0, f"{words}\n{result.stdout}{result.stderr}"
        return result.stdout

    def test_an_outside_program_finds_the_library_and_gives_the_programs_answer(self):
        self.output(CMAKE, "-S", HERE / "outside", "-B", "outside", f"-DCMAKE_PREFIX_PATH={self.prefix}")
        self.output(CMAKE, "--build", "outside")
        state = (self.folder / "city/state-call.json").read_text()
        flags = "--system city/system.json --scenarios 16 --deadline-ms 200000".split()
        [order] = json.loads(self.output(self.sortie, "decide", "-", *flags, stdin=state))["orders"]
        self.assertEqual(
            self.output("outside/advise", "city/system.json", stdin=state),
            f"send {order['unit']} to {order['call']}\n",
        )

    def test_a_program_written_against_each_release_still_builds_and_works(self):
        releases = list(ROOT.glob("fixtures/release-*"))
        self.assertTrue(releases)
        for release in releases:
            self.output(CMAKE, "-S", release / "library", "-B", release.name, f"-DCMAKE_PREFIX_PATH={self.prefix}")
            self.output(CMAKE, "--build", release.name)
            self.assertEqual(self.output(f"{release.name}/program", release), "It all works.\n")

    def test_the_package_asks_for_no_other_library_and_names_no_source(self):
        package = "".join(file.read_text() for file in self.prefix.glob("lib*/**/sortie-*.cmake"))
        self.assertEqual(set(re.findall(r"[A-Za-z0-9]+::\w+", package)), {"sortie::sortie", "Threads::Threads"})
        self.assertNotIn(f"{ROOT}/", package)

    @unittest.skipUnless(os.environ["SHIPPED"] == "1", "this is not the configuration that is shipped")
    def test_the_stripped_program_is_at_most_4_95_mb(self):
        self.assertLessEqual(self.sortie.stat().st_size, 4_950_000)

    def test_no_solver_calls_a_function_whose_last_bit_depends_on_the_platform(self):
        inexact = r"(?m) U (exp\w*|log\w*|pow|a?(?:sin|cos|tan)h?|sincos|atan2|hypot|cbrt|erfc?|[lt]gamma)$"
        archives = {file.parent.name: file for file in Path(os.environ["BUILD"]).glob("src/**/*.a")}
        self.assertIn("policy", archives)
        for folder in sorted(archives.keys() - {"audit", "calibrate", "explain", "formats", "render", "study", "text"}):
            found = re.findall(inexact, self.output("nm", "--undefined-only", archives[folder]))
            self.assertEqual(found, [], f"in src/{folder}, use base/elementary.hpp")

    def test_the_man_page_and_the_completions_are_the_programs_own(self):
        for path, words in {
            "man/man1/sortie.1": ["manpage"],
            "bash-completion/completions/sortie": ["completions", "bash"],
            "zsh/site-functions/_sortie": ["completions", "zsh"],
            "fish/vendor_completions.d/sortie.fish": ["completions", "fish"],
        }.items():
            self.assertEqual((self.prefix / "share" / path).read_text(), self.output(self.sortie, *words))

    def test_the_schemas_and_the_systemd_unit_are_installed(self):
        self.assertTrue((self.prefix / "lib/systemd/system/sortie-watch.service").is_file())
        installed = os.listdir(self.prefix / "share/sortie/schemas")
        self.assertCountEqual(installed, os.listdir(ROOT / "docs/schemas"))

    def test_the_manuals_links_to_its_pages_and_fixtures_hold(self):
        links = [
            page.parent / link
            for page in (self.prefix / "share/doc/sortie").rglob("*.md")
            for link in re.findall(r"\]\(([\w./-]+\.md|\.\./fixtures/\w+)[#)]", page.read_text())
        ]
        self.assertGreater(len(links), 20)
        self.assertEqual([link for link in links if not link.exists()], [])
