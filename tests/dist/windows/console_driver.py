"""Runs under Windows: starts a command in this console, and handles it as a user would.

Each line of the steps file is `wait TEXT` (on the screen), `down KEY`, `up KEY` or `ctrl-c`.
"""

import ctypes
import re
import signal
import struct
import subprocess
import sys
import time
from ctypes import wintypes
from pathlib import Path

KEYS = {"n": (ord("N"), 0x31, ord("n")), "r": (ord("R"), 0x13, ord("r")), "up": (0x26, 0x48, 0)}
kernel = ctypes.WinDLL("kernel32")
kernel.GetStdHandle.restype = wintypes.HANDLE
keyboard, screen = (wintypes.HANDLE(kernel.GetStdHandle(which)) for which in (-10, -11))


def shown():
    """The latest frame. Wine's console keeps escape sequences as text, where Windows's obeys them."""
    text = ctypes.create_unicode_buffer(30_000)
    kernel.ReadConsoleOutputCharacterW(screen, text, len(text) - 1, 0, ctypes.byref(wintypes.DWORD()))
    return " ".join(re.sub(r"\x1b\[[0-?]*[@-~]", "", text.value).split()).rpartition("╭")[2]


def modes():
    found = wintypes.DWORD(), wintypes.DWORD()
    for handle, mode in zip((keyboard, screen), found, strict=True):
        kernel.GetConsoleMode(handle, ctypes.byref(mode))
    return [mode.value for mode in found]


def drive(steps, command):
    signal.signal(signal.SIGINT, lambda *_: None)
    before, process = modes(), subprocess.Popen(command)
    try:
        for verb, _, what in (step.partition(" ") for step in steps):
            deadline = time.monotonic() + 90
            while verb == "wait" and what not in shown():
                assert time.monotonic() < deadline and process.poll() is None, f"no {what!r} in {shown()}"
                time.sleep(0.1)
            if verb in ("down", "up"):
                record = struct.pack("<HxxiHHHHI", 1, verb == "down", 1, *KEYS[what], 0)
                kernel.WriteConsoleInputW(keyboard, record, 1, ctypes.byref(wintypes.DWORD()))
            elif verb == "ctrl-c":
                kernel.GenerateConsoleCtrlEvent(0, 0)
        assert process.wait(60) == 0, shown()
        assert modes()[1] == before[1] and modes()[0] | 0x80 == before[0] | 0x80, (modes(), before)
    finally:
        process.kill()


try:
    drive(Path(sys.argv[1]).read_text("utf-8").splitlines(), sys.argv[2:])
    Path("verdict").write_text("done")
except Exception as error:
    Path("verdict").write_text(repr(error), "utf-8")
