"""The terminal on Linux and macOS: keys as they are struck, and its old state back afterwards."""

import contextlib
import os
import select
import sys
import termios
import tty
from collections.abc import Iterator

# Kitty's flags 1, 2, 4 and 8 (all keys as sequences, with event types and positions), then focus reports,
# then bracketed paste, so that pasted text plays and commands nothing.
_ENABLE_REPORTS = "\x1b[>15u\x1b[?1004h\x1b[?2004h"
_DISABLE_REPORTS = "\x1b[?2004l\x1b[?1004l\x1b[<u"
_CONTROL_CHARACTERS = 6


def is_interactive() -> bool:
    """False also in a background job, which the system would stop for touching the terminal."""
    if not (os.isatty(0) and os.isatty(1)) or os.environ.get("TERM") == "dumb":
        return False
    try:
        return os.tcgetpgrp(0) == os.getpgrp()
    except OSError:  # not our controlling terminal, so job control does not apply
        return True


@contextlib.contextmanager
def keys_unbuffered() -> Iterator[None]:
    saved = termios.tcgetattr(0)
    try:
        tty.setcbreak(0)
        mode = termios.tcgetattr(0)
        # Ctrl-Z and Ctrl-S lie beside the piano's keys, and would freeze the sound or the display.
        for character in (termios.VSUSP, termios.VSTOP):
            mode[_CONTROL_CHARACTERS][character] = os.fpathconf(0, "PC_VDISABLE")
        termios.tcsetattr(0, termios.TCSANOW, mode)
        print(_ENABLE_REPORTS, end="", flush=True)
        yield
    finally:
        with contextlib.suppress(OSError, termios.error):  # the window may have been closed
            os.write(sys.stdout.fileno(), _DISABLE_REPORTS.encode())
            termios.tcsetattr(0, termios.TCSAFLUSH, saved)


def read(timeout_seconds: float) -> bytes:
    """What has been typed, or nothing after the timeout. Raises EOFError when the terminal has gone."""
    if not select.select([0], [], [], max(timeout_seconds, 0))[0]:
        return b""
    with contextlib.suppress(OSError):
        if received := os.read(0, 4096):
            return received
    raise EOFError
