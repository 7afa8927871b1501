"""The platforms that Sortie is shipped for. Each has a CMake preset of the same name."""

import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"


def output(*words, **options):
    """What a command prints. If it fails, so does this script."""
    result = subprocess.run(words, capture_output=True, encoding="utf-8", errors="replace", **options)
    if result.returncode != 0:
        sys.exit(f"{' '.join(map(str, words))} exited with {result.returncode}:\n{result.stderr}")
    return result.stdout


@dataclass(frozen=True)
class Target:
    preset: str
    triple: str
    suffix: str
    runtimes: tuple  # The archives that its compiler links in.

    @property
    def program(self):
        return BUILD / self.preset / f"sortie{self.suffix}"

    @property
    def file_name(self):
        return f"sortie-{self.preset}{self.suffix}"

    @property
    def compiler(self):
        found = (BUILD / self.preset).glob("CMakeFiles/*/CMakeCXXCompiler.cmake")
        return re.search(r'set\(CMAKE_CXX_COMPILER "(.*)"', max(found).read_text())[1]


GCC = ("libstdc++.a", "libgcc.a")
LINUX_X86 = Target("linux-x86_64", "x86_64-linux-gnu", "", (*GCC, "libc.a"))
LINUX_ARM = Target("linux-aarch64", "aarch64-linux-gnu", "", (*GCC, "libc.a"))
WINDOWS = Target("windows-x86_64", "x86_64-w64-mingw32", ".exe", (*GCC, "libmingwex.a", "libwinpthread.a"))
TARGETS = (LINUX_X86, LINUX_ARM, WINDOWS)
