"""A SID's register writes as voices."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from synth._native import lib
from synth.instruments.sid_registers import GATE, NOISE, PULSE, SHAPES, TEST, cutoffs_hz, duty, waveform_step
from synth.lift.frames import Frames, register_at, sample_frames
from synth.lift.voice import Flags, Floats, Lanes, midi_pitch
from synth.tunes.tune import ChipWrites

REGISTERS: int = lib.SID_WRITABLE
ENGINE_GAIN = 1.178  # of a note's chip, at the usual volume and velocity

_VOICES, _STRIDE = 3, 7
_FREQUENCY, _WIDTH, _CONTROL, _ATTACK_DECAY, _SUSTAIN_RELEASE = 0, 2, 4, 5, 6
_CUTOFF, _RESONANCE_ROUTING, _MODE_VOLUME = 21, 23, 24
_VOICE_3_OFF, _FULL_VOLUME, _SAMPLE_CENTRE = 0x80, 15, 8
_STILL = 16  # a frequency register below this gives no tone
_LOOKS = (0.2, 0.5, 0.8, 1.0)  # at the envelope, in each frame
_DUTIES = np.array([duty(width) for width in range(4096)])
_STEPS = np.array([waveform_step(control | GATE) for control in range(256)])


def _strikes(chip: ChipWrites, register: int, frames: Frames) -> Flags:
    """Also where the gate closes and opens within one frame."""
    own = chip.registers == register
    opens = np.diff((chip.values[own] & GATE).astype(np.int64), prepend=0) > 0
    return np.bincount(frames.of(chip.seconds[own][opens]), minlength=len(frames)) > 0


def _envelope(chip: ChipWrites, voice: int, frames: Frames) -> Floats:
    times = (frames.starts + share * (frames.ends - frames.starts) for share in _LOOKS)
    looks = np.array([register_at(chip, lib.SID_LOG_ENVELOPE + voice, each) for each in times]) / 255
    return np.asarray(np.sqrt((looks**2).mean(axis=0)))


def _samples_of_voice(chip: ChipWrites, voice: int, frames: Frames) -> Flags:
    registers = range(voice * _STRIDE, voice * _STRIDE + _ATTACK_DECAY)
    return np.asarray(np.any([sample_frames(chip, each, frames) for each in registers], axis=0))


def losses(chip: ChipWrites, frames: Frames) -> Iterator[str]:
    if sample_frames(chip, _MODE_VOLUME, frames).any():
        yield "the samples that it plays on the volume register are left out"
    for voice in range(_VOICES):
        if _samples_of_voice(chip, voice, frames).any():
            yield f"the samples that it plays on voice {voice + 1} are left out"


def lanes(chip: ChipWrites, frames: Frames) -> Iterator[Lanes]:
    read = partial(register_at, chip, seconds=frames.ends)
    mode, routing = read(_MODE_VOLUME, at_first=_FULL_VOLUME), read(_RESONANCE_ROUTING)
    volume = np.where(sample_frames(chip, _MODE_VOLUME, frames), _SAMPLE_CENTRE, mode & 15) / _FULL_VOLUME
    cutoff = np.log2(np.array(cutoffs_hz(chip.model)))[read(_CUTOFF) & 7 | read(_CUTOFF + 1) << 3]
    bases = range(0, _VOICES * _STRIDE, _STRIDE)
    frequencies = [read(base + _FREQUENCY) | read(base + _FREQUENCY + 1) << 8 for base in bases]
    pitches = [midi_pitch(each * (chip.clock / 2**24)) for each in frequencies]
    for voice, base in enumerate(bases):
        control, width = read(base + _CONTROL), read(base + _WIDTH) | (read(base + _WIDTH + 1) & 15) << 8
        is_filtered, outputs = routing >> voice & 1 > 0, mode >> 4 & 7
        is_passed = np.where(is_filtered, outputs > 0, (voice < _VOICES - 1) | (mode & _VOICE_3_OFF == 0))
        swings = (control & SHAPES > 0) & (control & TEST == 0) & (frequencies[voice] >= _STILL)
        swings &= (control & SHAPES != PULSE) | (width > 0)
        swings &= (control & NOISE == 0) | (
            control & SHAPES == NOISE
        )  # with another waveform it dies at once
        is_heard = swings & is_passed & (volume > 0) & ~_samples_of_voice(chip, voice, frames)
        rates = read(base + _ATTACK_DECAY), read(base + _SUSTAIN_RELEASE)
        yield Lanes(
            strike=_strikes(chip, base + _CONTROL, frames),
            gate=control & GATE > 0,
            level=_envelope(chip, voice, frames) * is_heard,
            volume=volume,
            envelope=np.stack([half for rate in rates for half in (rate >> 4, rate & 15)], axis=1),
            waveform=_STEPS[control] * is_heard,
            pitch=pitches[voice],
            partner=pitches[voice - 1],
            duty=_DUTIES[width],
            filter_outputs=outputs * is_filtered,
            cutoff=cutoff,
            resonance=routing >> 4,
            noise_period=np.ones(len(frames)),
        )
