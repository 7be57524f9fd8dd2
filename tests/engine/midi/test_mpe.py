"""MIDI Polyphonic Expression 1.0."""

import numpy as np
import pytest

from tests.support.measure import centroid, rms
from tests.support.playing import RATE, SAW, TRIANGLE, Player

LONG_RELEASE = TRIANGLE.replace("release = 0", "release = 14")


@pytest.mark.parametrize("pedal", [0, 127])
def test_a_members_bend_freezes_at_note_off_but_the_masters_does_not(play, pedal):
    player = (
        play(LONG_RELEASE)
        .rpn(6, 7)
        .cc(64, pedal)
        .bend(1 / 16, 1)
        .on(60, channel=1)
        .wait(0.1)
        .off(60, channel=1)
    )
    assert player.bend(-0.25, 1).note_heard() == pytest.approx(63, abs=0.02)
    assert player.bend(1).note_heard() == pytest.approx(65, abs=0.02)


def test_a_members_timbre_and_pressure_freeze_too(play):
    player = (
        play(SAW + "filter.cutoff = 2000")
        .rpn(6, 7)
        .cc(64, 127)
        .on(48, channel=1)
        .wait(0.1)
        .off(48, channel=1)
    )
    before = player.listen(0.2)
    after = player.cc(74, 0, 1).send("aftertouch", value=127, channel=1).wait(0.1).listen(0.2)
    assert (centroid(after, RATE), rms(after)) == pytest.approx(
        (centroid(before, RATE), rms(before)), rel=0.02
    )
    assert centroid(player.cc(74, 0).wait(0.1).listen(0.2), RATE) < centroid(before, RATE) / 2


def test_a_channels_next_note_has_its_own_bend(play):
    player = (
        play(TRIANGLE).rpn(6, 7).cc(64, 127).bend(1 / 16, 1).on(60, channel=1).wait(0.1).off(60, channel=1)
    )
    assert player.bend(0, 1).on(60, channel=1).keys_heard(range(58, 66)) == [60, 63]


@pytest.mark.parametrize(("before", "after"), [(0, 7), (7, 0), (7, 2), (2, 7)])
@pytest.mark.parametrize("channel", [0, 5])
def test_a_change_of_zone_ends_notes_and_resets_controls(play, before, after, channel):
    player = play(SAW).rpn(6, before).bend(0.5, channel).send("aftertouch", value=99, channel=channel)
    for control, value in ((64, 127), (74, 10), (1, 127), (11, 40)):
        player.cc(control, value, channel)
    assert player.on(60, channel=channel).wait(0.1).rpn(6, after).falls_silent()
    audio, fresh = (each.on(60, channel=channel).wait(0.1).listen(0.3) for each in (player, play(SAW)))
    assert (centroid(audio, RATE), rms(audio)) == pytest.approx((centroid(fresh, RATE), rms(fresh)), rel=0.01)
    assert player.off(60, channel=channel).falls_silent()


def test_channels_outside_the_change_play_on(play):
    assert play(TRIANGLE).on(60, channel=10).rpn(6, 3).keys_heard([60]) == [60]


def test_turning_the_upper_zone_off_leaves_channel_16_to_the_lower(play):
    player = play(TRIANGLE).rpn(6, 15).rpn(6, 0, channel=15)
    assert player.on(60, channel=15).bend(0.25, 15).note_heard() == pytest.approx(72, abs=0.02)


def test_channel_10_is_drums_again_when_the_zone_ends():
    audio = Player("general-midi").rpn(6, 15).rpn(6, 0).on(36, channel=9).listen(0.1)
    assert np.array_equal(audio, Player("general-midi").on(36, channel=9).listen(0.1))


def test_the_masters_tuning_reaches_its_members(play):
    player = play(TRIANGLE).rpn(6, 7).rpn(1, 96).rpn(2, 59).sysex("7E 7F 08 08 00 00 01" + " 54" * 12)
    assert player.on(69, channel=3).note_heard() == pytest.approx(69 + 0.5 - 5 + 0.2, abs=0.01)
