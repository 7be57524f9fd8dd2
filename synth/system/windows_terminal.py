"""The Windows console: keys as they go down and up, and its old state back afterwards."""

import contextlib
import ctypes
import math
import struct
import sys
from collections.abc import Iterator
from ctypes import wintypes

from synth.system.windows_keys import KeyEvent, KeyTranslator

assert sys.platform == "win32"

_INPUT, _OUTPUT = -10, -11
# Ctrl-C stays a signal. Quick Edit goes off, since with it a click in the window freezes the keys.
_PROCESSED_INPUT, _EXTENDED_FLAGS = 0x1, 0x80
_ESCAPE_SEQUENCES = 0x1 | 0x4
_WAIT_TIMEOUT = 0x102
_KEY_EVENT, _FOCUS_EVENT = 0x1, 0x10
_INPUT_RECORD = struct.Struct("<HxxiHHHHI")
_MOST_RECORDS = 4096

_kernel = ctypes.WinDLL("kernel32")
_kernel.GetStdHandle.restype = wintypes.HANDLE
_translator = KeyTranslator()


def _handle(which: int) -> wintypes.HANDLE:
    return wintypes.HANDLE(_kernel.GetStdHandle(which))


def _mode(which: int) -> int | None:
    """None if it is no console. `isatty` would take NUL for one."""
    mode = wintypes.DWORD()
    return mode.value if _kernel.GetConsoleMode(_handle(which), ctypes.byref(mode)) else None


def is_interactive() -> bool:
    return None not in (_mode(_INPUT), _mode(_OUTPUT))


@contextlib.contextmanager
def keys_unbuffered() -> Iterator[None]:
    saved = {which: _mode(which) or 0 for which in (_INPUT, _OUTPUT)}
    try:
        _kernel.SetConsoleMode(_handle(_INPUT), _PROCESSED_INPUT | _EXTENDED_FLAGS)
        _kernel.SetConsoleMode(_handle(_OUTPUT), saved[_OUTPUT] | _ESCAPE_SEQUENCES)
        yield
    finally:
        _kernel.FlushConsoleInputBuffer(_handle(_INPUT))
        for which, mode in saved.items():
            _kernel.SetConsoleMode(_handle(which), mode)


def read(timeout_seconds: float) -> bytes:
    """What has been typed, or nothing after the timeout. Raises EOFError when the console has gone."""
    console = _handle(_INPUT)
    if _kernel.WaitForSingleObject(console, math.ceil(max(timeout_seconds, 0) * 1000)) == _WAIT_TIMEOUT:
        return b""
    count = wintypes.DWORD()
    if not _kernel.GetNumberOfConsoleInputEvents(console, ctypes.byref(count)):
        raise EOFError
    records = ctypes.create_string_buffer(_INPUT_RECORD.size * _MOST_RECORDS)
    if count.value and not _kernel.ReadConsoleInputW(console, records, _MOST_RECORDS, ctypes.byref(count)):
        raise EOFError
    events: list[KeyEvent | None] = []
    for kind, is_on, _, *key in _INPUT_RECORD.iter_unpack(records.raw[: _INPUT_RECORD.size * count.value]):
        if kind == _KEY_EVENT:
            events.append(KeyEvent(bool(is_on), *key))
        elif kind == _FOCUS_EVENT and not is_on:
            events.append(None)
    return _translator.translate(events)
