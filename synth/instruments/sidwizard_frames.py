"""Runs a SID-Wizard instrument's tables for one held note, as part III of its manual describes."""

import itertools
import math
from collections.abc import Iterator

from synth.instruments.program import FULL_LEVEL, Losses, Program, arpeggiator
from synth.instruments.sid_program import FRAME_RATE, Frame
from synth.instruments.sid_registers import CUTOFFS, signed
from synth.instruments.sidwizard_file import WAVE_TABLE, Instrument
from synth.sound.preset import Route

_ROW_BYTES = 3
_END, _JUMP, _NOWHERE = 0xFF, 0xFE, 0x80
_FIRST_WAVEFORM = 0x10
_CHORD, _KEEP_PITCH, _FIRST_DOWNWARD, _KEEP_DETUNE = 0x7F, 0x80, 0xE0, 0xFF
_BELOW_LOWEST_C = 11
_MIDDLE_C_REGISTER = 4455
_SET = 0x80  # in the pulse and filter tables
_ROUTINGS = range(0x80, 0x90)
_MOST_TRANSPOSE = 48
_SEMITONES_PER_DEPTH, _FRAMES_PER_PERIOD = 0.06, 2  # estimates, as the manual gives no scale


class _Channel:
    """Each table is a generator that yields at the end of a frame."""

    def __init__(self, instrument: Instrument, program: Program, losses: Losses) -> None:
        self._instrument, self._program, self._losses = instrument, program, losses
        self._detune = 0
        self.frame = Frame(
            instrument.first_wave, 0, False, None, None, None, 0, None,
            instrument.attack_decay, instrument.sustain_release, FULL_LEVEL,
        )  # fmt: skip
        self._note = 0

    def _rows(self, offset: int) -> Iterator[bytes]:
        body, has_jumped = self._instrument.body, False
        while len(row := body[offset : offset + _ROW_BYTES]) == _ROW_BYTES and row[0] != _END:
            if row[0] != _JUMP:
                yield row
                offset, has_jumped = offset + _ROW_BYTES, False
            elif has_jumped or not WAVE_TABLE <= row[1] < _NOWHERE:
                return
            else:
                offset, has_jumped = row[1], True

    def waves(self) -> Iterator[None]:
        for control, pitch, detune in self._rows(WAVE_TABLE):
            if control >= _FIRST_WAVEFORM:
                self.frame = self.frame._replace(control=control)
            self._set_pitch(pitch, detune)
            rows = max(1, control) if control < _FIRST_WAVEFORM else 1
            yield from itertools.repeat(None, rows * self._instrument.frames_per_wave_row)

    def _set_pitch(self, pitch: int, detune: int) -> None:
        is_fixed = self.frame.is_fixed if pitch == _KEEP_PITCH else _KEEP_PITCH < pitch < _FIRST_DOWNWARD
        if pitch == _CHORD:
            self._play_held_keys()
            self._note = 0
        elif pitch != _KEEP_PITCH:
            self._note = _BELOW_LOWEST_C + pitch - _KEEP_PITCH if is_fixed else signed(pitch)
        self._detune = self._detune if detune == _KEEP_DETUNE else detune
        raised = 0 if is_fixed else 12 * math.log2(1 + self._detune / _MIDDLE_C_REGISTER)
        self.frame = self.frame._replace(pitch=self._note + raised, is_fixed=is_fixed)

    def _play_held_keys(self) -> None:
        self._losses.add(
            "the notes of its chord are in the song; here it runs through the keys that you hold"
        )
        self._program.values |= arpeggiator("up", FRAME_RATE / self._instrument.frames_per_wave_row)

    def pulses(self) -> Iterator[None]:
        for left, right, tracking in self._rows(self._instrument.pulse_table):
            if tracking:
                self._losses.add("its pulse width follows the key; here it is the same on every key")
            for _ in range(1 if left >= _SET else max(1, left)):
                before = 0x800 if self.frame.pulse_width is None else self.frame.pulse_width
                width = left << 8 | right if left >= _SET else before + signed(right) * bool(left)
                self.frame = self.frame._replace(pulse_width=width & 0xFFF)
                yield

    def filters(self) -> Iterator[None]:
        for left, right, tracking in self._rows(self._instrument.filter_table):
            if tracking and tracking not in _ROUTINGS:
                self._losses.add("its cutoff follows the key; here it is the same on every key")
            self.frame = self.frame._replace(is_filtered=tracking != _ROUTINGS[0])
            if left >= _SET:
                self.frame = self.frame._replace(
                    passband=left >> 4 & 7, resonance=left & 15, cutoff=right << 3
                )
            if left >= _SET or not left:
                yield
                continue
            for _ in range(left):
                before = CUTOFFS // 2 if self.frame.cutoff is None else self.frame.cutoff
                self.frame = self.frame._replace(cutoff=(before + signed(right)) % CUTOFFS)
                yield


def _set_parameters(instrument: Instrument, program: Program, losses: Losses) -> None:
    program.values["voice.transpose"] = min(max(instrument.transpose, -_MOST_TRANSPOSE), _MOST_TRANSPOSE)
    if instrument.has_key_up_tables:
        losses.add("its tables jump when the key is let go; here they go on")
    if instrument.vibrato_depth and instrument.vibrato_period:
        losses.add("the manual gives no scale for the vibrato, so its depth and rate are estimates")
        program.values["lfo1.rate"] = round(FRAME_RATE / (_FRAMES_PER_PERIOD * instrument.vibrato_period), 2)
        program.values["lfo1.delay"] = min(instrument.vibrato_delay * 1000 / FRAME_RATE, 5000)
        program.routes = (Route("lfo1", "pitch", round(_SEMITONES_PER_DEPTH * instrument.vibrato_depth, 2)),)


def frames(instrument: Instrument, program: Program, losses: Losses) -> Iterator[Frame]:
    """What is no register, such as the vibrato, goes straight into `program`."""
    _set_parameters(instrument, program, losses)
    channel = _Channel(instrument, program, losses)
    tables = channel.filters(), channel.pulses(), channel.waves()
    while True:
        yield channel.frame
        for table in tables:
            next(table, None)
