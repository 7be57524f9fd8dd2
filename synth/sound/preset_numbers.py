"""Presets' numbers as a user reads and types them: from 1, with a U before those of the user's own bank."""

import re

from synth.sound.document import fold
from synth.sound.programs import FACTORY_PROGRAMS


def factory_number(key: str) -> str:
    return str(FACTORY_PROGRAMS.index(key) + 1)


def user_number(place: int) -> str:
    """`place` counts from 0, as MIDI does."""
    return f"U{place + 1}"


def read_number(written: str) -> tuple[bool, int] | None:
    """Whether it is one of the user's, and its place from 0, which may be out of range."""
    match = re.fullmatch(r"(u?)([0-9]{1,9})", fold(written))
    return (bool(match[1]), int(match[2]) - 1) if match else None
