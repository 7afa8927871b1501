"""Runs each shipped binary on the demo city, and fails unless they all answer alike."""

import difflib
import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from urllib.parse import urlsplit

from targets import LINUX_ARM, LINUX_X86, ROOT, WINDOWS

sys.path.append(str(ROOT / "tests/cli"))
from street_maps import grid_city
from wire import Wire, posted

# No single Windows code page can spell this.
CITY = "cité 救急"
SYSTEM = ["--system", f"{CITY}/system.json"]
# An emulator is slow, and a decision that is cut short depends on the clock.
UNHURRIED = ["--deadline-ms", "600000", "--threads", "2"]
STATES = sorted((ROOT / "fixtures/demo").glob("state-*.json"))


def jobs():
    """Each has a name, arguments and standard input."""
    yield "demo", ["demo", CITY], b""
    for state in STATES:
        yield state.name, ["decide", f"{CITY}/{state.name}", *SYSTEM, *UNHURRIED], b""
    for policy in "arc", "rollout:matching":
        flags = ["--policy", policy, "--preset", "paper"]
        yield policy, ["decide", "-", *SYSTEM, *UNHURRIED, *flags], STATES[0].read_bytes()
    # In Windows' text mode, Ctrl-Z would end the input.
    lines = b"\x1a\r\n" + json.dumps(json.loads(STATES[0].read_text())).encode() + b"\r\n"
    yield "serve", ["serve", *SYSTEM, *UNHURRIED], lines
    flags = ["--out", "réponses", "--once", "--audit", "audit.jsonl", "--policy", "matching"]
    yield "watch", ["watch", CITY, *SYSTEM, *UNHURRIED, *flags], b""
    yield "replay", ["replay", "audit.jsonl"], b""
    yield "lp", ["lp", "-"], (ROOT / "fixtures/lp/shifts.mps").read_bytes()
    yield "roads", ["roads", "grid.osm.pbf", *SYSTEM, "--out", "grid.roads"], b""
    closed = {**json.loads(STATES[0].read_text()), "closed_roads": [{"way": 40}]}
    yield "streets", ["decide", "-", "--system", "on-streets.json", *UNHURRIED], json.dumps(closed).encode()


def write_streets(folder):
    """A made-up map of the demo city, and its system with that map once prepared."""
    system = json.loads((ROOT / "fixtures/demo/system.json").read_text())
    system["travel"]["map"] = "grid.roads"
    system["demand"] = f"{CITY}/{system['demand']}"
    (folder / "on-streets.json").write_text(json.dumps(system))
    (folder / "grid.osm.pbf").write_bytes(grid_city(38, -40, 41, 1.3).pbf())


def timeless(answer):
    return re.sub(r'"elapsed_ms": ?[\d.]+', "", answer.decode())


def printed(command, folder, environment, stdin=b""):
    # Files and not pipes, which Wine's server would hold open after the program has ended.
    with tempfile.TemporaryFile() as stdout, tempfile.TemporaryFile() as stderr:
        streams = {"input": stdin, "stdout": stdout, "stderr": stderr}
        code = subprocess.run(command, cwd=folder, env=environment, timeout=300, **streams).returncode
        stdout.seek(0)
        stderr.seek(0)
        if code != 0:
            sys.exit(f"{command} exited with {code}:\n{stderr.read().decode(errors='replace')}")
        return stdout.read()


def answer_over_http(launcher, folder, environment):
    command = [*launcher, "serve", *SYSTEM, *UNHURRIED, "--listen", "127.0.0.1:0"]
    output, end = folder / "listening.json", time.monotonic() + 300
    with output.open("wb") as stdout:
        server = subprocess.Popen(command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, stdout=stdout)
    try:
        while not output.read_bytes().endswith(b"\n") and server.poll() is None and time.monotonic() < end:
            time.sleep(0.1)
        wire = Wire(urlsplit(json.loads(output.read_bytes())["listening"]).port)
        return wire.send(posted(STATES[0].read_bytes())).reply().body
    finally:
        server.kill()
        server.wait()


def answers(launcher, folder, environment):
    for name, words, stdin in jobs():
        answer = printed([*launcher, *words], folder, environment, stdin)
        # The demo's advice is in the syntax of the platform's shell.
        if name != "demo":
            yield name, timeless(answer)
    yield "http", timeless(answer_over_http(launcher, folder, environment))


def try_share(launcher, folder, environment):
    """Wine shows a folder under dosdevices/unc as a share. Here that is the demo city's."""
    server = Path(environment["WINEPREFIX"], "dosdevices", "unc", "cad")
    server.mkdir(parents=True)
    (server / "share").symlink_to(folder / CITY)
    share = r"\\cad\share"
    system, log = rf"{share}\system.json", rf"{share}\logs\audit.jsonl"
    # The second run must take neither the answers nor the system for states.
    for decisions in len(STATES), 0:
        words = ["watch", share + "\\", "--out", share, "--once", "--system", system, "--audit", log, *UNHURRIED]
        counts = json.loads(printed([*launcher, *words], folder, environment))
        if (counts["decisions"], counts["errors"]) != (decisions, 0):
            sys.exit(f"watching a share gave {counts}")
    record = json.loads((folder / CITY / "logs" / "audit.jsonl").read_text().splitlines()[0])
    if record["system"]["path"] != system:
        sys.exit(f"the audit log has {system} as {record['system']['path']}")
    printed([*launcher, "replay", log], folder, environment)


def chroot_launcher():
    """A command that runs a program with the current folder as its root, if this user may."""
    for launcher in ["unshare", "--root=."], ["unshare", "--map-root-user", "--root=."]:
        probe = [*launcher[:-1], "--root=/", "true"]
        if shutil.which("unshare") and subprocess.run(probe, capture_output=True).returncode == 0:
            return launcher
    return None


def platforms():
    """Each has a description, a binary and a launcher. The first is the reference."""
    if launcher := chroot_launcher():
        yield "in an empty chroot", LINUX_X86, launcher
    else:
        print("SKIPPED  the empty chroot, which needs root or user namespaces")
        yield "natively", LINUX_X86, []
    for how, target, launcher in [
        ("under qemu-user, without AVX", LINUX_X86, ["qemu-x86_64", "-cpu", "qemu64"]),
        ("under qemu-user", LINUX_ARM, ["qemu-aarch64", "-cpu", "cortex-a53"]),
        ("under Wine", WINDOWS, ["wine"]),
    ]:
        if shutil.which(launcher[0]):
            yield how, target, launcher
        else:
            print(f"SKIPPED  {target.file_name} {how}: {launcher[0]} is not installed")


def try_binary(binary, launcher):
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "root")
        folder.mkdir()
        shutil.copy(binary, folder)
        write_streets(folder)
        environment = {
            **os.environ,
            "LC_ALL": "C.UTF-8",
            "WINEPREFIX": f"{scratch}/wine",
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe=",
        }
        try:
            found = dict(answers([*launcher, f"./{binary.name}"], folder, environment))
            if launcher == ["wine"]:
                try_share([*launcher, f"./{binary.name}"], folder, environment)
            return {**found, "prepared map": hashlib.sha256((folder / "grid.roads").read_bytes()).hexdigest()}
        finally:
            # The server is that of this prefix alone, and would outlive the folder.
            if launcher == ["wine"]:
                subprocess.run(["wineserver", "--kill"], env=environment)


def run(dist):
    reference = None
    for how, target, launcher in platforms():
        found = try_binary(dist / target.file_name, launcher)
        reference = reference or found
        for name, answer in found.items():
            if answer != reference[name]:
                lines = difflib.unified_diff(reference[name].split("\n"), answer.split("\n"), lineterm="")
                sys.exit("\n".join([f"{target.file_name} {how} answers {name} differently:", *lines]))
        verdict = "" if found is reference else ", the same byte for byte"
        print(f"ran      {target.file_name} {how}: {len(found)} answers{verdict}")
