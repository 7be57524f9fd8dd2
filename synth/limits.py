"""Ranges that several parts of the interface share, and the check for them."""

import numbers
import operator
from typing import SupportsIndex

from synth.errors import InputError

SAMPLE_RATES = range(22_050, 192_001)
BLOCK_SIZES = range(16, 8193)
LOWEST_REFERENCE_HZ, HIGHEST_REFERENCE_HZ = 100, 1000  # of A4
USUAL_TEMPO, LOWEST_TEMPO, HIGHEST_TEMPO = 120, 20, 999  # beats a minute
FILE_KINDS = "a .mid, .kar, .rmi, .sid, .vgm, .vgz, .ym or .psg file, or cartridge bytes"
LIFT_SECONDS, MAX_LIFT_SECONDS = 120, 1200  # of a tune
MAX_SECONDS = 1_000_000_000  # that may be asked for
COUNTS = range(2**31)  # of frames or cycles in one call


def whole_number(name: str, value: SupportsIndex | float, allowed: range) -> int:
    """`value` as an int. A float with nothing after the point, such as 48000.0, passes."""
    number = None
    if isinstance(value, float):
        number = int(value) if value.is_integer() else None
    elif hasattr(value, "__index__"):  # isinstance with a protocol takes microseconds
        number = operator.index(value)
    if number is None or number not in allowed:
        raise InputError(f"{name} must be a whole number from {allowed[0]} to {allowed[-1]}, not {value!r}")
    return number


def checked_tempo(value: object) -> float:
    if not isinstance(value, numbers.Real) or value < LOWEST_TEMPO or not value <= HIGHEST_TEMPO:
        raise InputError(
            f"tempo must be from {LOWEST_TEMPO} to {HIGHEST_TEMPO} beats a minute, not {value!r}"
        )
    return float(value)
