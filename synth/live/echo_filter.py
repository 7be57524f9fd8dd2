"""Drops the further copies of a message that arrives by several routes.

We listen to every source, so a keyboard is heard again from each program that passes it on.
"""

from collections import defaultdict, deque
from collections.abc import Hashable

from synth.live.held_notes import CONTROL_CHANGE, NOTE_OFF, NOTE_ON

_WINDOW_SECONDS = 0.1
_KEY_PRESSURE = 0xA0


class EchoFilter:
    def __init__(self) -> None:
        # Each key and controller has its own, as a program may mix messages of its own among the copies.
        self._histories: defaultdict[bytes, _History] = defaultdict(_History)

    def is_echo(self, message: bytes, route: Hashable, now: float) -> bool:
        kind = message[0] & 0xF0
        if kind == NOTE_OFF and len(message) == 3:  # programs change one form of note-off into the other
            message, kind = bytes([message[0] | NOTE_ON, message[1], 0]), NOTE_ON
        subject = message[: 2 if kind in (NOTE_ON, _KEY_PRESSURE, CONTROL_CHANGE) else 1]
        return self._histories[subject].is_echo(message, route, now)


class _History:
    """The recent messages that got through, and how far along them each route has come."""

    def __init__(self) -> None:
        self._passed: deque[tuple[float, bytes]] = deque()
        self._forgotten = 0
        self._places: dict[Hashable, int] = {}

    def is_echo(self, message: bytes, route: Hashable, now: float) -> bool:
        while self._passed and self._passed[0][0] < now - _WINDOW_SECONDS:
            self._passed.popleft()
            self._forgotten += 1
        # Copies come in order, so whatever is skipped has none. Once a route says something new,
        # nothing older can cancel its messages: the note-off for that note-on gets through.
        for index in range(max(self._places.get(route, 0) - self._forgotten, 0), len(self._passed)):
            if self._passed[index][1] == message:
                self._places[route] = self._forgotten + index + 1
                return True
        self._passed.append((now, message))
        self._places[route] = self._forgotten + len(self._passed)
        return False
