"""Fills build/dist from the three finished builds. `./dev dist` runs it."""

import hashlib
import re
import shutil
import sys

import deb
import notices
import trials
from targets import BUILD, TARGETS, output

DIST = BUILD / "dist"
MOST_BYTES = 4_950_000
WINDOWS_DLLS = {"advapi32.dll", "kernel32.dll", "msvcrt.dll", "mswsock.dll", "ws2_32.dll"}


def strip(target):
    binary = DIST / target.file_name
    output(f"{target.triple}-strip", "-o", binary, target.program)
    size = binary.stat().st_size
    print(f"{size:>9,} bytes  {binary.name}")
    if size > MOST_BYTES:
        sys.exit(f"{binary.name} is over the limit of {MOST_BYTES:,} bytes.")
    headers = output(f"{target.triple}-objdump", "-p", binary)
    needed = set(re.findall(r"(?:NEEDED|DLL Name:) +(\S+)", headers))
    if extra := [name for name in sorted(needed) if name.lower() not in WINDOWS_DLLS]:
        sys.exit(f"{binary.name} is not static: it needs {', '.join(extra)}.")


def write_checksums():
    files = sorted(DIST.iterdir())
    lines = [f"{hashlib.sha256(file.read_bytes()).hexdigest()}  {file.name}\n" for file in files]
    (DIST / "SHA256SUMS").write_text("".join(lines))


def main():
    sys.stdout.reconfigure(line_buffering=True)
    shutil.rmtree(DIST, ignore_errors=True)
    DIST.mkdir()
    for target in TARGETS:
        strip(target)
    (DIST / "THIRD-PARTY-NOTICES.txt").write_text(notices.text(TARGETS), encoding="utf-8")
    deb.build(DIST)
    trials.run(DIST)
    # Last, so that a folder without checksums is known to be unfinished.
    write_checksums()
    print(f"In {DIST}:", *sorted(file.name for file in DIST.iterdir()), sep="\n  ")


if __name__ == "__main__":
    main()
