"""Remembers what one source of MIDI holds, so that it can be let go when the source vanishes."""

from synth.hardware import asid

NOTE_OFF, NOTE_ON, CONTROL_CHANGE, PITCH_BEND = 0x80, 0x90, 0xB0, 0xE0
SUSTAIN, SOSTENUTO = 64, 66
_BEND_CENTRE = (0, 64)


class HeldNotes:
    def __init__(self) -> None:
        self._releases: set[tuple[int, ...]] = set()

    def track(self, message: bytes) -> None:
        if message.startswith(asid.PREFIX):
            self._releases.add(tuple(asid.STOP))
        if len(message) != 3:
            return
        status, first, second = message
        kind, channel = status & 0xF0, status & 0x0F
        if kind in (NOTE_ON, NOTE_OFF):
            release, is_held = (NOTE_OFF | channel, first, 0), kind == NOTE_ON and second > 0
        elif kind == CONTROL_CHANGE and first in (SUSTAIN, SOSTENUTO):
            release, is_held = (status, first, 0), second >= 64
        elif kind == PITCH_BEND:
            release, is_held = (status, *_BEND_CENTRE), (first, second) != _BEND_CENTRE
        else:
            return
        if is_held:
            self._releases.add(release)
        else:
            self._releases.discard(release)

    def release(self) -> list[bytes]:
        """The messages that lift its keys and pedals, centre its bend and stop its ASID."""
        releases, self._releases = self._releases, set()
        return [bytes(release) for release in sorted(releases)]
