"""Signals, files and threads on Windows. posix_calls.py has the same names."""

import ctypes
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from ctypes import wintypes
from pathlib import Path
from typing import IO

assert sys.platform == "win32"

QUIT_SIGNALS = (signal.SIGBREAK,)
HANG_UP_SIGNALS = ()
OPEN_FLAGS = os.O_BINARY
SHORTEST_WAIT_SECONDS = 0.001  # Python rounds less down to none, and then spins

_CTRL_CLOSE_EVENT = 2  # logging off and shutting down come after it, and Ctrl-C and Ctrl-Break before
_CLOSING_SECONDS = 5.0  # as long as Windows allows
_DELETE, _SHARE_ALL, _OPEN_EXISTING = 0x1_0000, 7, 3
_ERROR_SHARING_VIOLATION = 32
_INVALID_HANDLE = wintypes.HANDLE(-1).value
_COINIT_MULTITHREADED, _COINIT_APARTMENTTHREADED = 0, 2

_kernel = ctypes.WinDLL("kernel32", use_last_error=True)
_kernel.CreateFileW.restype = wintypes.HANDLE
_ConsoleHandler = ctypes.WINFUNCTYPE(wintypes.BOOL, wintypes.DWORD)


@contextmanager
def closing_console_caught(note: Callable[[], None]) -> Iterator[None]:
    """Windows ends the process as soon as the handler returns, so that waits for the end of the block."""
    has_finished = threading.Event()

    def handle(event: int) -> bool:
        if event < _CTRL_CLOSE_EVENT:
            return False
        note()
        has_finished.wait(_CLOSING_SECONDS)
        return True

    handler = _ConsoleHandler(handle)
    _kernel.SetConsoleCtrlHandler(handler, True)
    try:
        yield
    finally:
        has_finished.set()  # first, since a running handler cannot be removed
        _kernel.SetConsoleCtrlHandler(handler, False)


def lock(file: IO[str]) -> None:
    """Waits for it. Closing the file gives it up."""
    import msvcrt

    handle = wintypes.HANDLE(msvcrt.get_osfhandle(file.fileno()))
    exclusive, first_byte = 2, ctypes.create_string_buffer(32)  # an OVERLAPPED of zeros
    if not _kernel.LockFileEx(handle, exclusive, 0, 1, 0, first_byte):
        raise ctypes.WinError(ctypes.get_last_error())


def is_in_use(path: str | Path) -> bool:
    """Whether a program that has the file open stops others from replacing it."""
    handle = _kernel.CreateFileW(os.fspath(path), _DELETE, _SHARE_ALL, None, _OPEN_EXISTING, 0, None)
    if handle == _INVALID_HANDLE:
        return ctypes.get_last_error() == _ERROR_SHARING_VIOLATION
    _kernel.CloseHandle(wintypes.HANDLE(handle))
    return False


@contextmanager
def fine_timers() -> Iterator[None]:
    """Without this, a wait lasts until the next tick of a 64 Hz timer."""
    timers = ctypes.WinDLL("winmm")
    timers.timeBeginPeriod(1)
    try:
        yield
    finally:
        timers.timeEndPeriod(1)


def prepare_thread_for_audio() -> None:
    """WASAPI is COM, which PortAudio would set up for this thread alone. This way any thread may use it."""
    ctypes.WinDLL("ole32").CoInitializeEx(None, _COINIT_MULTITHREADED)


def prepare_thread_for_desktop() -> None:
    """ShellExecute needs the other kind of COM."""
    ctypes.WinDLL("ole32").CoInitializeEx(None, _COINIT_APARTMENTTHREADED)
