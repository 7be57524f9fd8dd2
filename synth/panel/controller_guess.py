"""Tells what kind of controller is being moved, from its messages alone."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

from synth.sound.controllers import COARSE_CONTROLLERS, FIXED, Encoding

_FASTEST = 15  # clicks in one message
_CENTRE = 64
_PLAIN_MESSAGES = 8  # of a knob's, after which nothing else is likely


class Guess(NamedTuple):
    controller: int
    encoding: Encoding
    is_sure: bool


def guess_controller(heard: Sequence[tuple[int, int]]) -> Guess:
    """`heard` is controller numbers with their values. The first one's control is the one that is meant."""
    first, numbers = heard[0][0], {number for number, _ in heard}
    coarse = first % COARSE_CONTROLLERS
    if (
        first < 2 * COARSE_CONTROLLERS
        and coarse not in FIXED
        and {coarse, coarse + COARSE_CONTROLLERS} <= numbers
    ):
        return Guess(coarse, "14-bit", True)
    values = [value for number, value in heard if number == first]
    # An encoder repeats itself, which a knob never does. Some send a value of rest between the clicks.
    clicks = [value for value in values if value not in (0, _CENTRE)]
    is_button = set(values) == {0, 127}
    repeats = any(a == b == c for a, b, c in zip(clicks, clicks[1:], clicks[2:], strict=False))
    if repeats and not is_button and (guess := _encoder(first, clicks)):
        return guess
    moves = [b - a for a, b in itertools.pairwise(values)]
    sweeps = all(move > 0 for move in moves) or all(move < 0 for move in moves)
    return Guess(first, "absolute", sweeps and len(values) >= _PLAIN_MESSAGES)


def _encoder(controller: int, clicks: Sequence[int]) -> Guess | None:
    """Turned one way only, two encodings can look alike; the more common comes first."""
    low, high = range(1, _FASTEST + 1), range(128 - _FASTEST, 128)
    below, above = range(_CENTRE - _FASTEST, _CENTRE), range(_CENTRE + 1, _CENTRE + _FASTEST + 1)
    directions: dict[Encoding, tuple[range, range]] = {
        "twos-complement": (low, high),
        "binary-offset": (above, below),
        "sign-magnitude": (low, above),
    }
    fitting = [
        encoding
        for encoding, (right, left) in directions.items()
        if all(click in right or click in left for click in clicks)
    ]
    return Guess(controller, fitting[0], len(fitting) == 1) if fitting else None
