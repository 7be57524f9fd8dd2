"""Runs a GoatTracker instrument's tables for one held note, as section 3.4 of its manual describes."""

import math
from collections.abc import Iterator

from synth._native import lib
from synth.instruments.goattracker_file import JUMP, PULSE_SWEEPS, Instrument, Table
from synth.instruments.program import FULL_LEVEL, Losses
from synth.instruments.sid_program import Frame
from synth.instruments.sid_registers import signed
from synth.sound.tuning import equal_hz

_MIDDLE_C, _LOWEST_C = 60, 12
_REGISTER_PER_HZ: float = 2**24 / lib.ENGINE_SID_CLOCK
_NO_FIRST_WAVE = (0x00, 0xFE, 0xFF)
_GATE_STAYS_OFF = 0xFE
_FIRST_WAVEFORM, _FIRST_INAUDIBLE, _FIRST_COMMAND = 0x10, 0xE0, 0xF0
_FIRST_NEGATIVE_NOTE, _KEEP_FREQUENCY = 0x60, 0x80
_SET = 0x80  # in the pulse and filter tables
_FOLLOWS_NOTE = 0x80  # in the speed table


class _Cursor:
    """A place in a table. It never rests on a jump."""

    def __init__(self, table: Table, losses: Losses) -> None:
        self._table, self._losses = table, losses
        self.go_to(table.start)

    def go_to(self, number: int) -> None:
        row = self._table.row(number)
        if row and row[0] == JUMP:
            number = row[1]
            row = self._table.row(number)
        if row and row[0] == JUMP:  # the manual leaves a jump onto a jump undefined
            row = None
        elif number and not row:
            self._losses.add(
                f"the {self._table.name} goes on at row ${number:02X} of its song, "
                "which is not in the file, so it stops there"
            )
        self.row, self._number, self._frames = row, number, 0

    @property
    def row_below(self) -> tuple[int, int] | None:
        return self._table.row(self._number + 1)

    def advance(self) -> None:
        self.go_to(self._number + 1)

    def has_lasted(self, frames: int) -> bool:
        """Counts a frame on this row."""
        self._frames += 1
        return self._frames >= frames


def _frequency_register(note: int) -> int:
    return round(equal_hz(note) * _REGISTER_PER_HZ)


class _Pitch:
    """A note, and how far slides and vibrato have moved the frequency register from it."""

    def __init__(self, losses: Losses) -> None:
        self._losses = losses
        self.set(0)

    def set(self, note: int) -> None:
        self.is_fixed = note > _KEEP_FREQUENCY
        if self.is_fixed:
            self._note = _LOWEST_C + note - _KEEP_FREQUENCY
        else:
            self._note = _MIDDLE_C + (note - 0x80 if note >= _FIRST_NEGATIVE_NOTE else note)
        self._offset = self._vibrato_frames = 0

    @property
    def value(self) -> float:
        note = self._note - (0 if self.is_fixed else _MIDDLE_C)
        if not self._offset:
            return note
        register = _frequency_register(self._note)
        return note + 12 * math.log2(max(1, (register + self._offset) & 0xFFFF) / register)

    def slide(self, direction: int, left: int, right: int) -> None:
        self._offset += direction * self._speed(left, right, left << 8 | right)

    def vibrate(self, left: int, right: int) -> None:
        """The manual gives no lengths. These are measured from GoatTracker 2.76's sound."""
        swing = (left & ~_FOLLOWS_NOTE) + 2
        is_falling = (self._vibrato_frames + swing - swing // 2) // swing % 2
        self._vibrato_frames += 1
        self._offset += (-1 if is_falling else 1) * self._speed(left, right, right)

    def _speed(self, left: int, right: int, plain: int) -> int:
        if left & _FOLLOWS_NOTE:
            return (_frequency_register(self._note + 1) - _frequency_register(self._note)) >> right
        if plain and not self.is_fixed:
            self._losses.add(
                "its vibrato or slide narrows on higher notes; here every key has the width of middle C"
            )
        return plain


class _Channel:
    def __init__(self, instrument: Instrument, losses: Losses) -> None:
        self._instrument, self._losses = instrument, losses
        self._wave = _Cursor(instrument.wave, losses)
        self._pulse = _Cursor(instrument.pulse, losses)
        self._filter = _Cursor(instrument.filter, losses)
        self._pitch = _Pitch(losses)
        self._vibrato_delay = instrument.vibrato_delay
        self._control = None if instrument.first_wave in _NO_FIRST_WAVE else instrument.first_wave
        self._pulse_width: int | None = None
        self._is_filtered: bool | None = None
        self._passband: int | None = None
        self._cutoff: int | None = None
        self._resonance = 0
        self._attack_decay, self._sustain_release = instrument.attack_decay, instrument.sustain_release
        self._volume = FULL_LEVEL
        if instrument.is_legato or instrument.first_wave == _GATE_STAYS_OFF:
            losses.add("it goes on with the envelope of the note before; here each key starts its own")

    def frame(self) -> Frame:
        return Frame(
            self._control,
            self._pitch.value,
            self._pitch.is_fixed,
            self._pulse_width,
            self._is_filtered,
            self._passband,
            self._resonance,
            None if self._cutoff is None else self._cutoff << 3,
            self._attack_decay,
            self._sustain_release,
            self._volume,
        )

    def next_frame(self) -> Frame:
        self._run_filter()
        if not self._run_wave():
            self._run_vibrato()
        self._run_pulse()
        return self.frame()

    def _run_wave(self) -> bool:
        """Whether it has used the frame, which leaves none for the vibrato."""
        if not self._wave.row:
            return False
        left, right = self._wave.row
        if left < _FIRST_WAVEFORM and not self._wave.has_lasted(left + 1):
            return False
        self._wave.advance()
        if left >= _FIRST_COMMAND:
            self._run_command(left & 15, right)
            return True
        if left >= _FIRST_WAVEFORM:
            self._control = left & 15 if left >= _FIRST_INAUDIBLE else left
        if right != _KEEP_FREQUENCY:
            self._pitch.set(right)
        return right != _KEEP_FREQUENCY

    def _run_command(self, command: int, value: int) -> None:
        speed = self._instrument.speed.row(value)
        match command:
            case 0x1 | 0x2 if speed:
                self._pitch.slide(1 if command == 0x1 else -1, *speed)
            case 0x4 if speed:
                self._pitch.vibrate(*speed)
            case 0x1 | 0x2 | 0x4:
                if value:
                    self._losses.add(
                        f"command {command:X}{value:02X} is left out: its speed is in the song, not the file"
                    )
            case 0x5:
                self._attack_decay = value
            case 0x6:
                self._sustain_release = value
            case 0x7:
                self._control = value
            case 0x9:
                self._pulse.go_to(value)
            case 0xA:
                self._filter.go_to(value)
            case 0xB:
                self._set_filter_control(value)
                if not value:
                    self._filter.go_to(0)
            case 0xC:
                self._cutoff = value
            case 0xD if value <= FULL_LEVEL:
                self._volume = value
            case _:
                self._losses.add(f"command {command:X}{value:02X} is left out: it needs a song")

    def _run_vibrato(self) -> None:
        speed = self._instrument.speed
        if self._vibrato_delay > 1:
            self._vibrato_delay -= 1
        elif self._vibrato_delay and (row := speed.row(speed.start)):
            self._pitch.vibrate(*row)

    def _run_pulse(self) -> None:
        if not self._pulse.row:
            return
        left, right = self._pulse.row
        if left >= _SET:
            self._pulse_width = (left & 15) << 8 | right
            self._pulse.advance()
        elif left in PULSE_SWEEPS:
            start = self._known(self._pulse_width, 0x800, "pulse width")
            self._pulse_width = (start + signed(right)) & 0xFFF
            if self._pulse.has_lasted(left):
                self._pulse.advance()

    def _run_filter(self) -> None:
        if not self._filter.row:
            return
        left, right = self._filter.row
        if left >= _SET:
            self._passband = left >> 4 & 7
            self._set_filter_control(right)
            if (below := self._filter.row_below) and below[0] == 0:  # a cutoff, set on the same frame
                self._filter.advance()
                self._run_filter()
                return
        elif left == 0:
            self._cutoff = right
        else:
            self._cutoff = (self._known(self._cutoff, 0x80, "cutoff") + signed(right)) & 0xFF
            if not self._filter.has_lasted(left):
                return
        self._filter.advance()

    def _set_filter_control(self, value: int) -> None:
        """The file does not say which channel played it, so a filter on any channel counts."""
        self._resonance, self._is_filtered = value >> 4, bool(value & 7)

    def _known(self, value: int | None, middle: int, name: str) -> int:
        if value is None:
            self._losses.add(f"it sweeps the {name} from where the song left it; here that is the middle")
        return middle if value is None else value


def frames(instrument: Instrument, losses: Losses) -> Iterator[Frame]:
    channel = _Channel(instrument, losses)
    yield channel.frame()
    while True:
        yield channel.next_frame()
