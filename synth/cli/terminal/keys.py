"""Turns the bytes that a terminal sends into key events.

Terminals that speak kitty's keyboard protocol (https://sw.kovidgoyal.net/kitty/keyboard-protocol/) also
tell of repeats and releases, and where a key lies. The others send only characters.
"""

import re
from enum import Enum, auto
from typing import NamedTuple


class Action(Enum):
    TYPED = auto()  # a press or an auto-repeat, and no release will follow
    PRESSED = auto()
    REPEATED = auto()
    RELEASED = auto()


class Key(NamedTuple):
    name: str  # a character in lower case, or such as "left"
    action: Action = Action.TYPED
    position: str = ""  # what a US keyboard has in that place, if the terminal said


_TOKEN = re.compile(
    rb"\x1b\[(?P<numbers>[0-?]*)[ -/]*(?P<final>[@-~])"
    rb"|\x1bO(?P<application_final>[@-~])"
    rb"|(?P<unfinished>\x1b(?:\[[ -?]{0,32}|O)?\Z)"
    rb"|(?P<character>.)",
    re.DOTALL,
)
_KITTY_KEY = re.compile(rb"(\d{1,7})(?::\d*(?::(\d{1,7}))?)?(?:;(\d{0,3})(?::([123]))?)?")
_KITTY_ACTIONS = {None: Action.PRESSED, b"1": Action.PRESSED, b"2": Action.REPEATED, b"3": Action.RELEASED}
_FINALS = {b"A": "up", b"B": "down", b"C": "right", b"D": "left", b"O": "focus lost"}
_CODES = {3: "interrupt", 8: "backspace", 127: "backspace", 32: "space"}
_CONTROL, _SHIFT_AND_LOCKS = 4, 1 | 64 | 128


def _name(code: int) -> str:
    return _CODES.get(code) or (chr(code).lower() if code < 0x110000 else "")


class KeyDecoder:
    def __init__(self) -> None:
        self._unfinished = b""
        self._is_pasting = False

    def decode(self, received: bytes) -> list[Key]:
        received, self._unfinished = self._unfinished + received, b""
        keys = []
        for token in _TOKEN.finditer(received):
            if token["unfinished"]:
                self._unfinished = token[0]
            elif token[0] in (b"\x1b[200~", b"\x1b[201~"):
                self._is_pasting = token[0] == b"\x1b[200~"
            elif not self._is_pasting and (key := _key(token)):
                keys.append(key)
        return keys


def _key(token: re.Match[bytes]) -> Key | None:
    if token["character"]:
        return Key(_name(token[0][0])) if token[0].isascii() else None
    final = token["final"] or token["application_final"]
    fields = _KITTY_KEY.fullmatch(token["numbers"] or b"")
    if final in _FINALS:
        return Key(_FINALS[final], _KITTY_ACTIONS[fields[4]] if fields and fields[4] else Action.TYPED)
    if final != b"u" or not fields:
        return None
    name, position = _name(int(fields[1])), _name(int(fields[2] or fields[1]))
    modifiers = (int(fields[3] or 1) - 1) & ~_SHIFT_AND_LOCKS
    action = _KITTY_ACTIONS[fields[4]]
    if modifiers and action is not Action.RELEASED:
        # In this mode the terminal no longer turns Ctrl-C into a signal.
        return Key("interrupt", action) if modifiers == _CONTROL and "c" in (name, position) else None
    return Key(name, action, position)
