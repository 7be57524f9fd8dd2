"""One page's keyboard and wheels, as MIDI."""

import math

from synth.errors import InputError
from synth.live.held_notes import CONTROL_CHANGE, NOTE_ON, SUSTAIN
from synth.live.session import Session
from synth.sound.controllers import Binding

_PITCH_BEND, _BEND_CENTRE = 0xE0, 0x2000


class Keys:
    """Plays on the channel that was last played, since the panel shows that channel's sound."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._releases: dict[object, bytes] = {}  # what lets go of each thing that is held

    def note(self, note: int, velocity: int) -> None:
        self._hold(note, NOTE_ON, (note, velocity), (note, 0))

    def sustain(self, is_down: bool) -> None:
        self._hold("pedal", CONTROL_CHANGE, (SUSTAIN, 127 * is_down), (SUSTAIN, 0))

    def bend(self, amount: float) -> None:
        high, low = divmod(min(round(_BEND_CENTRE * (1 + amount)), 2 * _BEND_CENTRE - 1), 128)
        self._hold("bend", _PITCH_BEND, (low, high), (0, _BEND_CENTRE // 128))

    def control(self, name: str, value: float, bindings: list[Binding]) -> None:
        """A part's controls are set as a player would set them, so that a MIDI take keeps the move."""
        usable = (each for each in bindings if each.low != each.high and not each.is_relative)
        binding = next((each for each in usable if each.target == name), None)
        if not binding:
            raise InputError(f"{name} has no controller; learn one for it")
        scale = math.log if binding.logarithmic else float
        position = (scale(value) - scale(binding.low)) / (scale(binding.high) - scale(binding.low))
        status = CONTROL_CHANGE | self._session.status().channel
        self._session.send([bytes([status, binding.controller, min(max(round(127 * position), 0), 127)])])

    def release_all(self) -> None:
        self._session.send(self._releases.values())
        self._releases.clear()

    def _hold(self, thing: object, kind: int, data: tuple[int, int], at_rest: tuple[int, int]) -> None:
        earlier = self._releases.pop(thing, None)
        status = earlier[0] if earlier else kind | self._session.status().channel
        if data != at_rest:
            self._releases[thing] = bytes([status, *at_rest])
        if earlier or data != at_rest:
            self._session.send([bytes([status, *data])])
