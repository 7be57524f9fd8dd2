"""What sidsynth.exe runs: the command, or the panel after a double click or with a file dropped on it."""

import ctypes
import os
import sys
from contextlib import suppress

import platformdirs

from synth.cli.main import main
from synth.system import terminal

assert sys.platform == "win32"


def _has_own_window() -> bool:
    """One that Windows opened for this program alone, and closes when that ends."""
    processes = ctypes.WinDLL("kernel32").GetConsoleProcessList((ctypes.c_uint32 * 1)(), 1)
    return terminal.is_interactive() and processes == 1


def _enter_takes_folder() -> None:
    """The program's own folder may be read-only, and goes with the next version."""
    with suppress(OSError):
        folder = platformdirs.user_music_path() / "sidsynth"
        folder.mkdir(parents=True, exist_ok=True)
        os.chdir(folder)


def _run() -> int:
    words, has_own_window = sys.argv[1:], _has_own_window()
    is_dropped_file = has_own_window and len(words) == 1 and os.path.isfile(words[0])  # noqa: PTH113 (Path's own raises for a name that is too long)
    if is_dropped_file or not words:
        sys.argv[1:] = ["play", "--panel", *map(os.path.abspath, words)]
        _enter_takes_folder()
    status = main()
    if status and has_own_window:
        with suppress(EOFError, KeyboardInterrupt, OSError):
            input("Press Enter to close this window.")
    return status


sys.exit(_run())
