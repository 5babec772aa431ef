"""The command `apelt`. It stands outside the package so that it starts without importing numpy."""

import os
import signal
import sys

COMMAND = os.path.join(
    os.path.dirname(os.path.abspath(__file__)), "apelt", "lib", "apelt.exe" if sys.platform == "win32" else "apelt"
)


def main() -> int:
    if sys.platform != "win32":
        os.execv(COMMAND, [COMMAND, *sys.argv[1:]])

    # Windows cannot replace a process, and gives Ctrl-C to both.
    import subprocess

    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call([COMMAND, *sys.argv[1:]])
