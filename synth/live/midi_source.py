"""One input, watched so that nothing it holds can stick."""

import math

from synth.live.held_notes import HeldNotes
from synth.live.midi_ports import LOST, Event, Port
from synth.live.notices import Notices

_ACTIVE_SENSING = b"\xfe"
_SENSING_SECONDS = 0.4  # MIDI allows 0.3 s between messages; the rest is for their way here
_SECONDS_BETWEEN_WARNINGS = 10


class Source:
    def __init__(self, name: str, port: Port, notices: Notices) -> None:
        self.name = name
        self.port = port
        self._notices = notices
        self._held = HeldNotes()
        self._is_sensing = False
        self._last_arrival = 0.0
        self._last_warnings: dict[str, float] = {}

    def read(self, now: float) -> list[Event]:
        """Its messages, and releases wherever a note-off may be missing."""
        events = []
        for arrival, message, sender in self.port.read():
            self._last_arrival = max(self._last_arrival, arrival)  # so that sorting keeps their order
            if message == LOST:
                events += self._release()
                self._warn(now, "sent more than could be read, so some was lost")
            elif message == _ACTIVE_SENSING:
                self._is_sensing = True
            else:
                self._held.track(message)
                events.append(Event(self._last_arrival, message, sender))
        if self._is_sensing and now - self._last_arrival > _SENSING_SECONDS:
            self._is_sensing = False
            self._last_arrival = now
            if releases := self._release():
                events += releases
                self._warn(now, "has stopped its Active Sensing")
        return events

    def close(self, now: float) -> list[Event]:
        """Its last messages, and those that let go of what it holds."""
        events = self.read(now) + self._release()
        self.port.close()
        return events

    def _release(self) -> list[Event]:
        return [Event(self._last_arrival, message) for message in self._held.release()]

    def _warn(self, now: float, what: str) -> None:
        if now - self._last_warnings.get(what, -math.inf) >= _SECONDS_BETWEEN_WARNINGS:
            self._last_warnings[what] = now
            self._notices.warn(f"{self.name} {what}. Its notes are released.")
