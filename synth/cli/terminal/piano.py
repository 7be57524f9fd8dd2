"""Two rows of the computer keyboard as a piano, laid out as in a tracker."""

from synth.cli.terminal.keys import Action, Key
from synth.cli.terminal.release_guesser import Change, ReleaseGuesser
from synth.live.held_notes import CONTROL_CHANGE, NOTE_OFF, NOTE_ON, SUSTAIN

LAYOUT = "zsxdcvgbhnjm,l.;/"
# A German keyboard has Y where the lowest C is.
_SEMITONES = {key: semitone for semitone, key in enumerate(LAYOUT)} | {"y": 0}
_OCTAVES = range(8)
_VELOCITIES = (16, 32, 48, 64, 80, 100, 112, 127)


class Piano:
    """Its methods return the MIDI messages to send."""

    def __init__(self) -> None:
        self.octave = 4
        self.velocity = 100
        self.is_sustained = False
        self._octave_before_kit: int | None = None
        self._guesser = ReleaseGuesser()
        self._sounding: dict[str, int] = {}

    @property
    def lowest_note(self) -> int:
        return 12 * (self.octave + 1)

    @property
    def deadline(self) -> float | None:
        """When `expire` has something to do."""
        return self._guesser.deadline

    @staticmethod
    def has(key: Key) -> bool:
        return key.position in LAYOUT if len(key.position) == 1 else key.name in _SEMITONES

    def play(self, key: Key, now: float) -> list[bytes]:
        if key.action is Action.TYPED:
            return self._messages(self._guesser.typed(key.name, now))
        if key.action is Action.REPEATED:
            return []
        return self._messages([Change(key.position, is_down=key.action is Action.PRESSED)])

    def expire(self, now: float) -> list[bytes]:
        return self._messages(self._guesser.expire(now))

    def lift_keys(self) -> list[bytes]:
        self._guesser.release_all()
        return self._messages([Change(key, is_down=False) for key in self._sounding])

    def set_pedal(self, is_down: bool) -> list[bytes]:
        self.is_sustained = is_down
        return [bytes([CONTROL_CHANGE, SUSTAIN, 127 if is_down else 0])]

    def shift_octave(self, step: int) -> None:
        if self.octave + step in _OCTAVES:
            self.octave += step

    def set_kit_octave(self, octave: int | None) -> None:
        """None, for a sound that is no kit, goes back to the octave that was in use before."""
        before = self.octave if self._octave_before_kit is None else self._octave_before_kit
        self.octave, self._octave_before_kit = (before, None) if octave is None else (octave, before)

    def shift_velocity(self, step: int) -> None:
        index = _VELOCITIES.index(self.velocity) + step
        if 0 <= index < len(_VELOCITIES):
            self.velocity = _VELOCITIES[index]

    def _messages(self, changes: list[Change]) -> list[bytes]:
        messages = []
        for key, is_down in changes:
            # After a change of octave, two keys may hold one note.
            note = self._sounding.pop(key, None)
            if note is not None and note not in self._sounding.values():
                messages.append(bytes([NOTE_OFF, note, 0]))
            if is_down:
                self._sounding[key] = self.lowest_note + _SEMITONES[key]
                messages.append(bytes([NOTE_ON, self._sounding[key], self.velocity]))
        return messages
