"""The names that a file may have, and files that another program holds. Only Windows has such rules."""

import os
import re
import time
from collections.abc import Callable
from pathlib import Path, PureWindowsPath
from typing import TypeVar

from synth import system

_Result = TypeVar("_Result")

_FORBIDDEN = re.compile(r'[<>:"|?*\x00-\x1f]')
# With any suffix, too.
_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[1-9¹²³])(?= *(\.|$))", re.IGNORECASE)
_PAUSES_SECONDS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.4)


def name_problem(path: str | Path) -> str | None:
    """Why no file can be at `path`. Windows itself would write to a device, or into another file."""
    if system.NAME != "Windows":
        return None
    whole = PureWindowsPath(path)
    for name in whole.parts[bool(whole.anchor) :]:
        if forbidden := _FORBIDDEN.search(name):
            return f"Windows allows no {forbidden[0]!r} in a name"
        if device := _DEVICE.match(name):
            return f"Windows keeps the name {device[0].upper()} for a device"
        if name != ".." and name.endswith((".", " ")):
            return "Windows allows no name to end in a dot or a space"
    return None


def allowed_name(name: str) -> str:
    """The name of a file, changed as little as need be."""
    if system.NAME != "Windows":
        return name
    name = _FORBIDDEN.sub("_", name).rstrip(". ") or "_"
    return f"{device[0]}_{name[device.end() :]}" if (device := _DEVICE.match(name)) else name


def is_in_use(path: str | Path, error: OSError) -> bool:
    """Whether `error` came of another program having the file open."""
    return isinstance(error, PermissionError) and system.calls.is_in_use(path)


def patiently(action: Callable[[], _Result]) -> _Result:
    """Tries for most of a second on Windows, where virus scanners and editors hold a file for a moment."""
    for pause in _PAUSES_SECONDS if system.NAME == "Windows" else ():
        try:
            return action()
        except PermissionError:
            time.sleep(pause)
    return action()


def ends_as_folder(path: str) -> bool:
    return path.endswith((os.sep, "/"))
