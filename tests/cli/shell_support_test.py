"""The completions and the man page, each given to the program that reads it, where that is installed."""

import re
import shutil
import subprocess
import unittest

from program import ProgramTest, run


def printed(*words):
    return run(*words).stdout.decode()


def needs(program):
    return unittest.skipUnless(shutil.which(program), f"{program} is not installed")


COMMANDS = re.findall(r"^  (\w+)  ", printed("--help"), re.MULTILINE)
FLAGS = {name: re.findall(r"^ {2,6}(--[\w-]+)", printed(name, "--help"), re.MULTILINE) for name in COMMANDS}


class ShellSupportTest(ProgramTest):
    def feed(self, words, script):
        result = subprocess.run(words, input=script, capture_output=True, text=True)
        self.assertEqual((result.returncode, result.stderr), (0, ""))
        return result.stdout

    def bash_offers(self, lines):
        script = printed("completions", "bash") + "compopt() { COMPREPLY=($2); }\n"
        for line in lines:
            word = re.split("[ =:]", line)[-1]
            script += f"COMP_LINE='{line}' COMP_POINT={len(line)} _sortie sortie '{word}'\n"
            script += 'echo "${COMPREPLY[@]}"\n'
        return [offers.split() for offers in self.feed(["bash"], script).splitlines()]

    def test_bash_offers_every_command_and_flag_of_the_help(self):
        commands, *flags = self.bash_offers(["sortie "] + [f"sortie {name} --" for name in COMMANDS])
        self.assertEqual(commands, COMMANDS + ["--help", "--version"])
        self.assertEqual(flags, list(FLAGS.values()))

    def test_bash_offers_values(self):
        expected = {
            "sortie decide --policy cl": ["closest"],
            "sortie decide --policy rollout:cl": ["closest"],
            "sortie decide --format=": ["json", "text"],
            "sortie simulate --policy arc,mat": ["arc,matching"],
            "sortie decide --seed ": [],
            "sortie decide --system ": ["default"],
            "sortie decide --integer ": ["default"],
            "sortie demo ": ["dirnames"],
            "sortie completions z": ["zsh"],
        }
        self.assertEqual(dict(zip(expected, self.bash_offers(expected))), expected)

    @needs("fish")
    def test_fish_offers_flags_and_values(self):
        script = printed("completions", "fish")
        for line in "decide --hor", "decide --policy cl", "simulate --policy arc,mat", "calib":
            script += f"complete -C 'sortie {line}'\n"
        offers = [line.split("\t")[0] for line in self.feed(["fish", "-N"], script).splitlines()]
        self.assertEqual(offers, ["--horizon", "closest", "arc,matching", "calibrate"])

    @needs("zsh")
    def test_zsh_is_given_every_flag(self):
        script = f"complete() {{\n{printed('completions', 'zsh')}}}\n_arguments() {{ print -rl -- $@; }}\n"
        specs = self.feed(["zsh", "-f"], script + "words=(sortie simulate -) CURRENT=3 complete\n")
        self.assertEqual(re.findall(r"^\*?(--[\w-]+)=?\[", specs, re.MULTILINE), FLAGS["simulate"])

    def test_an_unknown_shell_is_refused(self):
        self.assertIn("bash, zsh or fish", self.answer("completions", "csh", code=2)["error"]["message"])

    @needs("groff")
    def test_the_man_page_renders_without_warnings_and_has_every_flag_and_example(self):
        page = self.feed(["groff", "-man", "-ww", "-Tutf8", "-P-cbou", "-rLL=300n"], printed("manpage"))
        for name in COMMANDS:
            section = re.search(rf"^   sortie {name}\b(.*?)^ {{0,3}}\S", page, re.MULTILINE | re.DOTALL)[1]
            flags = re.findall(r"^ {7}(--[\w-]+)", section, re.MULTILINE)
            self.assertEqual(flags + ["--format", "--help"], FLAGS[name])
            self.assertIn(printed(name, "--help").splitlines()[-1].strip(), section)
