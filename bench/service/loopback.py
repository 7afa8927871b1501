"""A `sortie serve` that listens on loopback, and the tests' bare client for it."""

import json
import subprocess
import sys
from contextlib import contextmanager
from urllib.parse import urlsplit

from town import ROOT

sys.path.append(str(ROOT / "tests" / "cli"))
from wire import Wire, head, posted


@contextmanager
def listening(sortie, system, flags):
    """Gives the process and its port. It must stop cleanly afterwards."""
    command = [sortie, "serve", "--system", system, "--listen", "127.0.0.1:0", *flags]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL) as server:
        try:
            yield server, urlsplit(json.loads(server.stdout.readline())["listening"]).port
        finally:
            server.terminate()
    if server.returncode != 0:
        sys.exit(f"sortie exited with {server.returncode}")
