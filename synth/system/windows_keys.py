"""Turns the Windows console's key events into the bytes of kitty's keyboard protocol."""

from collections.abc import Sequence
from typing import NamedTuple

_FOCUS_LOST = "\x1b[O"
_ARROWS = {0x25: "D", 0x26: "A", 0x27: "C", 0x28: "B"}  # by virtual key
# What a US keyboard has at each scan code.
_ROWS = {0x02: "1234567890-=", 0x10: "qwertyuiop[]", 0x1E: "asdfghjkl;'`", 0x2B: "\\zxcvbnm,./"}
_POSITIONS = {code: key for first, row in _ROWS.items() for code, key in enumerate(row, first)}
_ALT_KEYS, _CONTROL_KEYS = 0x3, 0xC
_KITTY_ALT, _KITTY_CONTROL = 2, 4
_PRESSED, _REPEATED, _RELEASED = 1, 2, 3
_MOST_TYPED_AT_ONCE = 6  # more is pasted text, which must play and command nothing


class KeyEvent(NamedTuple):
    is_down: bool
    virtual_key: int
    scan_code: int
    character: int  # 0 for a key that types none
    modifiers: int = 0


class KeyTranslator:
    def __init__(self) -> None:
        self._held: set[int] = set()

    def translate(self, events: Sequence[KeyEvent | None]) -> bytes:
        """For the events that were waiting together. None stands for the loss of the focus.

        Some terminals know only characters, and make up a release at once for each. Those pass as typed.
        """
        reports: list[str] = []
        typed: list[str] = []
        waiting = list(reversed(events))
        while waiting:
            if (event := waiting.pop()) is None:
                self._held.clear()
                reports.append(_FOCUS_LOST)
            elif self._is_typed(event, waiting[-1] if waiting else None):
                waiting.pop()
                typed.append(_typed(event))
            else:
                reports.append(_report(event, self._action(event)))
        return "".join(reports + (typed if len(typed) <= _MOST_TYPED_AT_ONCE else [])).encode()

    def _is_typed(self, event: KeyEvent, following: KeyEvent | None) -> bool:
        is_new = event.is_down and event.virtual_key not in self._held
        return is_new and following == event._replace(is_down=False)

    def _action(self, event: KeyEvent) -> int:
        if not event.is_down:
            self._held.discard(event.virtual_key)
            return _RELEASED
        was_held = event.virtual_key in self._held
        self._held.add(event.virtual_key)
        return _REPEATED if was_held else _PRESSED


def _typed(event: KeyEvent) -> str:
    if event.virtual_key in _ARROWS:
        return f"\x1b[{_ARROWS[event.virtual_key]}"
    is_plain = not event.modifiers & (_ALT_KEYS | _CONTROL_KEYS) and chr(event.character) not in "\0\x1b"
    return chr(event.character) if is_plain and event.character < 0x80 else ""


def _report(event: KeyEvent, action: int) -> str:
    alt, control = (bool(event.modifiers & keys) for keys in (_ALT_KEYS, _CONTROL_KEYS))
    state = f"{1 + alt * _KITTY_ALT + control * _KITTY_CONTROL}:{action}"
    if event.virtual_key in _ARROWS:
        return f"\x1b[1;{state}{_ARROWS[event.virtual_key]}"
    position = ord(_POSITIONS.get(event.scan_code, "\0"))
    # A letter key has a Latin name on every layout.
    is_letter = ord("A") <= event.virtual_key <= ord("Z")
    code = ord(chr(event.virtual_key).lower()) if is_letter else event.character or position
    return f"\x1b[{code}::{position or code};{state}u" if code else ""
