"""Lets one source's MIDI clock through, since two would add up to a faster tempo."""

import math
from collections.abc import Hashable

_SONG_POSITION, _TICK, _START, _CONTINUE, _STOP = 0xF2, 0xF8, 0xFA, 0xFB, 0xFC
CLOCK_MESSAGES = frozenset((_SONG_POSITION, _TICK, _START, _CONTINUE, _STOP))
_SILENCE_SECONDS = 0.25  # a tick at 10 beats a minute


class ClockFollower:
    """The first source to tick is followed until it falls silent.

    Many keyboards tick all the time, so a sequencer that starts a song takes over from one that has not.
    """

    def __init__(self) -> None:
        self._ticker: Hashable = None
        self._last_tick = -math.inf
        self._transport: Hashable = None  # the source that last started, stopped or moved the song
        self._transport_held_until = -math.inf
        self._is_running = False

    def accepts(self, status: int, source: Hashable, now: float) -> bool:
        is_followed = source in (self._ticker, self._transport) or now - self._last_tick > _SILENCE_SECONDS
        if status == _TICK:
            if is_followed:
                self._tick(source, now)
            return is_followed
        if source != self._transport and now < self._transport_held_until:
            return False
        if status == _STOP and not is_followed:
            return False
        if status != _SONG_POSITION or source != self._transport:
            self._is_running = status in (_START, _CONTINUE)
        self._transport, self._transport_held_until = source, now + _SILENCE_SECONDS
        return True

    def _tick(self, source: Hashable, now: float) -> None:
        self._ticker, self._last_tick = source, now
        if source == self._transport and self._is_running:
            self._transport_held_until = now + _SILENCE_SECONDS
