"""`Sid.play`: an array of timed writes."""

import numpy as np
import pytest

from synth import Sid
from synth.errors import InputError
from tests.support.measure import pitch
from tests.support.sid_scenes import (
    CLOCK,
    FC_HI,
    GATE,
    LOWPASS,
    MODE_VOL,
    MODELS,
    PULSE,
    RATE,
    SAWTOOTH,
    TRIANGLE,
    set_filter,
    set_voice,
)

BUS_HOLD_6581 = 7400


def sounding_chip(model="6581"):
    chip = Sid(model)
    set_filter(chip, fc=900, resonance=8, routing=3, mode=LOWPASS)
    for voice, waveform in enumerate((SAWTOOTH, PULSE, TRIANGLE)):
        set_voice(chip, voice, 5000 + 1700 * voice, waveform | GATE)
    chip.clock(1003)
    return chip


def one_by_one(chip, writes, cycles):
    pieces, now = [], 0
    for cycle, register, value in writes:
        pieces.append(chip.clock(cycle - now))
        chip.write(register, value)
        now = cycle
    return np.concatenate([*pieces, chip.clock(cycles - now)])


def registers_of(chip):
    return [chip.read(register) for register in range(32)]


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("seed", range(8))
def test_play_equals_clock_and_write(model, seed):
    random, count = np.random.default_rng(seed), 1500
    played, called = sounding_chip(model), sounding_chip(model)
    for tail in (0, 777):
        times = np.cumsum(random.integers(0, 1 << random.integers(0, 5 + seed, count)))
        analogue = random.choice([FC_HI - 1, FC_HI, MODE_VOL], count)
        registers = np.where(random.random(count) < 0.8, analogue, random.integers(0, 32, count))
        writes = np.column_stack([times, registers, random.integers(0, 256, count)])
        cycles = int(times[-1]) + tail
        expected = one_by_one(called, writes, cycles)
        assert expected.any()
        assert np.array_equal(played.play(writes, cycles if tail else None), expected)
        assert registers_of(played) == registers_of(called)


def test_volume_writes_play_a_sampled_tone():
    steps = np.arange(8000)
    volumes = np.round(7.5 + 7.5 * np.sin(2 * np.pi * 440 * steps / 8000))
    audio = Sid().play(np.column_stack([steps * CLOCK // 8000, np.full(8000, MODE_VOL), volumes]), CLOCK)
    assert len(audio) == RATE
    assert pitch(audio, RATE) == pytest.approx(440, rel=0.001)


@pytest.mark.parametrize(("wait", "on_the_bus"), [(BUS_HOLD_6581 - 1, 9), (BUS_HOLD_6581, 0)])
def test_the_bus_fades_from_the_cycle_of_the_last_write(wait, on_the_bus):
    chip = Sid("6581")
    chip.play([(300, MODE_VOL, 9)], 300 + wait)
    assert chip.read(0) == on_the_bus


def test_writes_need_no_time_and_time_needs_no_writes():
    chip = Sid()
    assert len(chip.play([(0, 0, 1), (0, 0, 2)])) == 0
    assert chip.read(0) == 2
    assert len(chip.play([])) == 0
    assert np.array_equal(sounding_chip().play([], 5000), sounding_chip().clock(5000))


@pytest.mark.parametrize(
    ("last", "cycles", "complaint"),
    [
        ((4, 0, 0), None, "order of time"),
        ((9, 32, 0), None, "register"),
        ((9, 0, 256), None, "value"),
        ((9.5, 0, 0), None, "cycle"),
        ((9, 0), None, "rows of three"),
        ((9, 0, 0), 8, "last write"),
    ],
)
def test_bad_writes_are_refused_before_any_is_made(last, cycles, complaint):
    chip = sounding_chip()
    with pytest.raises(InputError, match=complaint):
        chip.play([(5, MODE_VOL, 0), last], cycles)
    assert np.array_equal(chip.clock(5000), sounding_chip().clock(5000))
