"""The command `apelt`. It stands outside the package so that it starts without importing numpy."""

import ctypes
import os
import signal
import sys

LIBRARY = os.path.join(os.path.dirname(os.path.abspath(__file__)), "apelt", "lib", "libapelt.so")


def main() -> int:
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    words = (ctypes.c_char_p * len(sys.argv))(*map(os.fsencode, sys.argv))
    return int(ctypes.CDLL(LIBRARY).apelt_main(len(words), words))
