"""A PSG's register writes as voices. It has no gate, so notes show in the volumes."""

import functools
from collections.abc import Iterator

import numpy as np

from synth._native import lib
from synth.chips.psg import MODELS, shared_tables
from synth.instruments.program import FULL_LEVEL, NOISE, PULSE, RING, SAW, TRIANGLE
from synth.lift.frames import Frames, register_at, sample_frames
from synth.lift.melody import JUMP
from synth.lift.voice import Flags, Floats, Ints, Lanes, midi_pitch
from synth.tunes.tune import ChipWrites

REGISTERS = 14
ENGINE_GAIN = 0.775  # of a note's chip, at the usual volume and velocity

_CHANNELS = "ABC"
_NOISE_PERIOD, _MIXER, _LEVEL, _ENVELOPE_PERIOD, _SHAPE = 6, 7, 8, 11, 13
_FROM_ENVELOPE = 0x10
_HOLD, _ALTERNATE, _ATTACK, _CONTINUE = 1, 2, 4, 8
_HIGHEST_TONE_HZ, _LOWEST_BUZZ_HZ = 12_000, 18
_UNISON = 0.35  # semitones
_LOOKS = (0.125, 0.375, 0.625, 0.875)  # at the envelope, in each frame
_CHOPPED = 0.6  # the level of a buzzer that a tone at another pitch switches on and off
_ORGAN_ENVELOPE = (0, 0, 15, 0)
_ANY_RATE = 48_000


@functools.cache
def levels(model: str) -> Floats:
    """Of the 16 volumes."""
    tables = shared_tables(MODELS[model], _ANY_RATE)
    return np.array([lib.psg_level(tables, volume) for volume in range(FULL_LEVEL + 1)])


def nearest_volume(model: str, level: Floats) -> Ints:
    return np.searchsorted((levels(model)[:-1] + levels(model)[1:]) / 2, level)


def _envelope_volume(shape: Ints, ramps: Floats) -> Ints:
    """After so many ramps since the shape was written."""
    count = ramps.astype(np.int64)
    rises, alternates = shape & _ATTACK > 0, shape & _ALTERNATE > 0
    place = np.where(rises ^ (alternates & (count % 2 > 0)), ramps - count, 1 - (ramps - count))
    held = np.where(shape & _CONTINUE, np.where(shape & _HOLD, rises ^ alternates, place), 0)
    return np.asarray(
        np.minimum(np.where(count == 0, place, held) * (FULL_LEVEL + 1), FULL_LEVEL).astype(np.int64)
    )


def _envelope_level(chip: ChipWrites, frames: Frames, ramp_hz: Floats, restarts: Flags) -> Floats:
    shape = register_at(chip, _SHAPE, frames.ends)
    per_frame = ramp_hz * (frames.ends - frames.starts)
    total = np.cumsum(per_frame) - per_frame
    ramps = total - np.maximum.accumulate(np.where(restarts, total, 0))
    looks = [levels(chip.model)[_envelope_volume(shape, ramps + share * per_frame)] for share in _LOOKS]
    return np.asarray(np.sqrt(np.mean(np.square(looks), axis=0)))


def _written(chip: ChipWrites, register: int, frames: Frames) -> Flags:
    return np.bincount(frames.of(chip.seconds[chip.registers == register]), minlength=len(frames)) > 0


def _before(values: Flags) -> Flags:
    return np.append(False, values[:-1])


def _strikes(volume: Ints, waveform: Ints, pitch: Floats, restarts: Flags) -> Flags:
    """Where the volume starts to rise, unless it only wavers; where a buzzer starts; at a click of noise."""
    rise, changes = np.diff(volume, prepend=0), np.diff(waveform, prepend=0) != 0
    differs = changes | (np.abs(np.diff(pitch, prepend=0)) > JUMP)
    is_clear = (rise >= 2) | differs | (np.append(rise[1:], 0) > 0) | (volume == rise)
    strikes = (rise > 0) & is_clear & (~_before(rise > 0) | (differs & (rise >= 3)))
    strikes |= np.diff(waveform & (SAW | TRIANGLE) > 0, prepend=False) & (volume > 0)
    strikes |= restarts & ~_before(restarts)
    is_tone = (waveform > 0) & (waveform & NOISE == 0)
    was_tone = _before(is_tone) & _before(_before(is_tone)) & _before(_before(_before(is_tone)))
    strikes |= (waveform & NOISE > 0) & was_tone & np.append(is_tone[1:], False)
    return np.asarray(strikes & ~_before(strikes & ~_before(strikes)))


def losses(chip: ChipWrites, frames: Frames) -> Iterator[str]:
    effects = set(chip.registers[chip.registers >= lib.PSG_EVENT_SQUARE].tolist())
    if effects & set(range(lib.PSG_EVENT_SQUARE, lib.PSG_EVENT_DRUM)):
        yield "its SID voices, which a timer makes, become plain tones"
    if effects & set(range(lib.PSG_EVENT_DRUM, lib.PSG_EVENT_STOP)):
        yield "its sampled drums are left out"
    if lib.PSG_EVENT_BUZZER in effects:
        yield "its sync buzzer, which a timer makes, becomes a plain buzzer"
    for channel, name in enumerate(_CHANNELS):
        if sample_frames(chip, _LEVEL + channel, frames).any():
            yield f"the samples that it plays on channel {name} are left out"


def lanes(chip: ChipWrites, frames: Frames) -> Iterator[Lanes]:
    read, count = functools.partial(register_at, chip, seconds=frames.ends), len(frames)
    ramp_hz = chip.clock / 256 / np.maximum(1, read(_ENVELOPE_PERIOD) | read(_ENVELOPE_PERIOD + 1) << 8)
    shape, mixer, restarts = read(_SHAPE), read(_MIXER), _written(chip, _SHAPE, frames)
    buzz_hz = np.where(shape & _ALTERNATE, ramp_hz / 2, ramp_hz)
    can_buzz = (shape & (_CONTINUE | _HOLD) == _CONTINUE) & (buzz_hz > _LOWEST_BUZZ_HZ)
    envelope = _envelope_level(chip, frames, ramp_hz, restarts)
    noise_period = np.clip(np.maximum(1, read(_NOISE_PERIOD) & 31) * lib.ENGINE_PSG_CLOCK / chip.clock, 1, 31)
    for channel in range(len(_CHANNELS)):
        tone_hz = chip.clock / 16 / np.maximum(1, read(2 * channel) | (read(2 * channel + 1) & 15) << 8)
        has_tone = (mixer >> channel & 1 == 0) & (tone_hz < _HIGHEST_TONE_HZ)
        has_noise = mixer >> channel + len(_CHANNELS) & 1 == 0
        register = read(_LEVEL + channel)
        uses_envelope = register & _FROM_ENVELOPE > 0
        buzzes = uses_envelope & can_buzz & (buzz_hz < _HIGHEST_TONE_HZ)
        tone, pitch = midi_pitch(tone_hz), midi_pitch(np.where(buzzes, buzz_hz, tone_hz))
        is_apart = np.abs(tone - pitch) > _UNISON
        waveform = has_tone * np.where(is_apart, RING, PULSE) | has_noise * NOISE
        waveform |= buzzes * np.where(shape & _ALTERNATE, TRIANGLE, SAW)
        level = np.where(
            buzzes,
            np.where(has_tone & is_apart, _CHOPPED, 1),
            np.where(uses_envelope, envelope, levels(chip.model)[register & 15]),
        )
        level *= (waveform > 0) & ~sample_frames(chip, _LEVEL + channel, frames)
        waveform *= level > 0
        strikes = _strikes(nearest_volume(chip.model, level), waveform, pitch, restarts & uses_envelope)
        yield Lanes(
            strike=strikes,
            gate=np.ones(count, bool),
            level=level,
            volume=np.ones(count),
            envelope=np.tile(_ORGAN_ENVELOPE, (count, 1)),
            waveform=waveform,
            pitch=pitch,
            partner=tone,
            duty=np.full(count, 50.0),
            filter_outputs=np.zeros(count, np.int64),
            cutoff=np.zeros(count),
            resonance=np.zeros(count, np.int64),
            noise_period=noise_period,
        )
