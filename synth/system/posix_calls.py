"""Signals, files and threads on Linux and macOS. windows_calls.py has the same names."""

import fcntl
import os
import signal
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import IO

QUIT_SIGNALS = (signal.SIGQUIT,)
HANG_UP_SIGNALS = (signal.SIGHUP,)
OPEN_FLAGS = os.O_NONBLOCK  # or opening a pipe would wait for a reader
SHORTEST_WAIT_SECONDS = 0.0005


def closing_console_caught(note: Callable[[], None]) -> AbstractContextManager[None]:
    """Here that is a signal."""
    return nullcontext()


def lock(file: IO[str]) -> None:
    """Waits for it. Closing the file gives it up."""
    fcntl.flock(file, fcntl.LOCK_EX)


def is_in_use(path: str | Path) -> bool:
    """Whether a program that has the file open stops others from replacing it."""
    return False


def fine_timers() -> AbstractContextManager[None]:
    """Makes waits as short as SHORTEST_WAIT_SECONDS possible."""
    return nullcontext()


def prepare_thread_for_audio() -> None:
    """Before this thread starts PortAudio."""


def prepare_thread_for_desktop() -> None:
    """Before this thread has the desktop open a document."""
