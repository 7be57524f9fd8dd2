"""An Atari ST's tunes go through its mixing, and no others do."""

import numpy as np
import pytest

from tests.support.measure import decibels, level_at, peak
from tests.support.psg_logs import (
    RATE,
    STEADY,
    TIMER_HZ,
    TONE,
    atari_mix,
    opened,
    part,
    sound,
    vgm,
    wait,
    writes,
    ym,
)
from tests.support.psg_scenes import measured_atari_mix

VOLUMES = list(np.ndindex(16, 16, 16))
CHORD = TONE | {2: 200, 7: 0x3C, 9: 15}  # 500 and 625 Hz


def intermodulation(folder, content, clock=2_000_000):
    """The level at the sum of the chord's pitches, against its lower note's."""
    audio, scale = sound(opened(folder, content)), clock / 2_000_000
    return level_at(audio, RATE, 1125 * scale) / level_at(audio, RATE, 500 * scale)


def test_every_three_volumes_give_what_a_real_st_does(tmp_path, shared):
    ours, real = atari_mix(tmp_path, VOLUMES)[1:], measured_atari_mix(shared).ravel()[1:]
    errors = np.abs(decibels(ours / real))
    assert errors.mean() < 0.15
    assert errors[real > 0.05].max() < 0.6
    assert errors.max() < 2.1
    assert np.abs(ours - real).max() < 0.03 * real.max()


def test_the_channels_are_alike_and_more_volume_is_never_quieter(tmp_path):
    levels = atari_mix(tmp_path, VOLUMES).reshape(16, 16, 16)
    assert np.allclose(levels, levels.transpose(1, 0, 2), atol=0.001)
    assert np.allclose(levels, levels.transpose(0, 2, 1), atol=0.001)
    assert np.diff(levels).min() > -0.001
    assert (levels[0, 15, 15], levels[15, 15, 15]) == pytest.approx((1.61, 1.89), rel=0.03)


@pytest.mark.parametrize(
    ("kind", "clock"), [("YM2!", 2_000_000), ("YM3b", 2_000_000), ("YM4!", 2_000_000), ("YM6!", 2_005_311)]
)
def test_an_sts_tones_modulate_each_other(tmp_path, kind, clock):
    assert intermodulation(tmp_path, ym([CHORD] * 20, kind, clock=clock), clock) > 0.1


@pytest.mark.parametrize("clock", [1_000_000, 1_773_400, 1_789_773, 4_000_000])
def test_other_machines_ym_files_add_their_channels(tmp_path, clock):
    assert intermodulation(tmp_path, ym([CHORD] * 20, clock=clock), clock) < 0.001


def test_a_vgm_file_adds_its_channels(tmp_path):
    assert intermodulation(tmp_path, vgm(writes(CHORD) + wait(20_000), 20_000, {0x78: 0x10})) < 0.001


TIMER = {1: 0x10, 6: 4 << 5, 14: 37}  # on channel A
TIMER_RATE = TIMER_HZ / (50 * 37)


@pytest.mark.parametrize(
    ("frame", "hz"),
    [
        (TIMER | {8: 10}, TIMER_RATE / 2),
        (TIMER | {1: 0x50}, TIMER_RATE / 2),
        ({8: 16, 11: 8, 13: 10}, 2_000_000 / 512 / 8),
    ],
    ids=["SID voice", "digidrum", "envelope"],
)
def test_a_loud_channel_presses_the_effects_down(tmp_path, frame, hz):
    def level(beside):
        content = ym([STEADY | frame | {9: beside, 10: beside}], drums=[bytes([0, 40] * 500)], rate=10)
        return level_at(sound(opened(tmp_path, content)), RATE, hz)

    assert level(15) < level(0) / 3


def test_a_tune_that_opens_on_steady_levels_has_no_thump(tmp_path):
    assert peak(sound(opened(tmp_path, ym([STEADY | {8: 15, 9: 14, 10: 9}] * 5)))) < 1e-4
    high_chord = CHORD | {0: 25, 2: 20}
    assert abs(part(sound(opened(tmp_path, ym([high_chord] * 5))), 0.001, 0.009).mean()) < 0.003
