"""Mono, legato, glide, unison and single-chip."""

import numpy as np
import pytest

from tests.support.measure import decibels, level_at, note_hz, rms
from tests.support.playing import RATE, TRIANGLE, between, note_of, notes_at

MODES = ["poly", "mono", "legato", "single-chip"]
PLUCK = 'chip = "8580"\nosc1.waveform = "triangle"\nenvelope = { decay = 7, sustain = 3, release = 0 }\n'


@pytest.mark.parametrize("mode", ["mono", "legato"])
def test_the_last_key_sounds_and_the_one_before_comes_back(play, mode):
    player, keys = play(TRIANGLE + f'voice.mode = "{mode}"'), [60, 64, 67]
    assert player.on(60, 67, 64).keys_heard(keys) == [64]
    assert player.off(64).keys_heard(keys) == [67]
    assert player.off(60).keys_heard(keys) == [67]
    assert player.off(67).falls_silent()


@pytest.mark.parametrize(("mode", "strikes_again"), [("mono", True), ("legato", False)])
def test_only_mono_retriggers(play, mode, strikes_again):
    player = play(PLUCK + f'voice.mode = "{mode}"').on(60).wait(0.5)
    before, after = rms(player.listen(0.03)), rms(player.on(62).listen(0.03))
    assert after / before > 3 if strikes_again else after / before == pytest.approx(1, abs=0.1)


@pytest.mark.parametrize("mode", ["poly", "mono", "legato"])
def test_glide_is_even_in_pitch_and_takes_its_time(play, mode):
    player = play(TRIANGLE + f'voice = {{ mode = "{mode}", glide = 400 }}').on(60).wait(0.2)
    audio = player.on(72).off(60).listen(0.6)
    assert notes_at(audio, [0.1, 0.2, 0.3, 0.5]) == pytest.approx([63, 66, 69, 72], abs=0.1)


def test_legato_does_not_glide_between_detached_notes(play):
    player = play(TRIANGLE + 'voice = { mode = "legato", glide = 400 }').on(60).wait(0.2).off(60).wait(0.05)
    assert notes_at(player.on(72).listen(0.2), 0.05) == pytest.approx(72, abs=0.1)


def test_unison_spreads_detuned_chips_and_keeps_the_level(play):
    one = play(TRIANGLE).on(81).wait(0.1).listen(2)
    two = play(TRIANGLE + "voice = { unison = 2, unison_detune = 20, unison_spread = 100 }")
    audio = two.on(81).wait(0.1).listen(2)
    assert [note_of(side) for side in audio.T] == pytest.approx([80.8, 81.2], abs=0.01)
    assert decibels(np.std(audio) / np.std(one)) == pytest.approx(0, abs=0.5)
    assert two.off(81).falls_silent()


def test_single_chip_has_three_notes(play):
    player = play(TRIANGLE + 'voice.mode = "single-chip"').on(60, 64, 67, 71)
    assert player.keys_heard([60, 64, 67, 71]) == [64, 67, 71]
    assert player.off(67).keys_heard([60, 64, 67, 71]) == [64, 71]


@pytest.mark.parametrize(("mode", "shared"), [("single-chip", True), ("poly", False)])
def test_single_chip_notes_share_one_filter(play, mode, shared):
    sweep = 'filter.cutoff = 100\nroutes = [{ source = "mod_envelope", target = "cutoff", amount = 5 }]\n'
    player = play(TRIANGLE + sweep + f'voice.mode = "{mode}"').on(81).wait(1)
    before, after = player.listen(0.05), between(player.on(62).listen(0.06), 0.01, 0.06)
    assert (level_at(after, RATE, note_hz(81)) > 10 * level_at(before, RATE, note_hz(81))) == shared


@pytest.mark.parametrize("mode", ["poly", "single-chip"])
@pytest.mark.parametrize("next_chord", [[62, 65, 69], [60, 65, 69]])
def test_a_chord_struck_just_before_the_last_is_released_keeps_its_notes(play, mode, next_chord):
    player = play(TRIANGLE + f'voice = {{ mode = "{mode}", polyphony = 3 }}').on(60, 64, 67).wait(0.5)
    player.on(*next_chord).wait(0.01).off(60, 64, 67)
    assert player.keys_heard([60, 62, 64, 65, 67, 69]) == next_chord
    assert player.off(*next_chord).falls_silent()


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("pedal", [0, 127])
def test_a_change_of_mode_under_held_notes_sticks_none(play, mode, pedal):
    player = play(TRIANGLE + f'voice.mode = "{mode}"').cc(64, pedal)
    for controller in (126, 127):
        player.on(60, 64).wait(0.2).cc(controller, 0).on(67).wait(0.2).off(60, 64, 67)
    assert player.cc(64, 0).falls_silent()


@pytest.mark.parametrize("mode", MODES)
def test_the_same_key_struck_twice_under_the_pedal_ends_with_it(play, mode):
    player = play(TRIANGLE + f'voice.mode = "{mode}"').cc(64, 127)
    player.on(60).wait(0.1).off(60).wait(0.1).on(60).wait(0.1).off(60)
    assert player.keys_heard([60]) == [60]
    assert player.cc(64, 0).falls_silent()


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("chip", ["8580", "ym2149"])
def test_bend_works_during_the_release(play, mode, chip):
    preset = f'chip = "{chip}"\nvoice.mode = "{mode}"\nenvelope = {{ sustain = 15, release = 13 }}'
    assert play(preset).on(60).wait(0.1).off(60).wait(0.1).bend(1).note_heard() == pytest.approx(62, abs=0.03)


def test_one_shot_ignores_the_keys_length(play):
    short, long = (play(TRIANGLE + "voice.one_shot = 200").on(69) for _ in range(2))
    audio = short.off(69).listen(0.4)
    assert np.array_equal(audio, long.listen(0.4))
    assert rms(between(audio, 0.15, 0.19)) > 100 * rms(between(audio, 0.25, 0.4))


@pytest.mark.parametrize("mode", ["mono", "legato"])
@pytest.mark.parametrize(
    ("priority", "order"), [("last", [64, 60, 67]), ("low", [60, 64, 67]), ("high", [67, 64, 60])]
)
def test_note_priority(play, mode, priority, order):
    player = play(TRIANGLE + f'voice = {{ mode = "{mode}", priority = "{priority}" }}').on(67, 60, 64)
    for key in order:
        assert player.keys_heard(order) == [key]
        player.off(key)
    assert player.falls_silent()


def test_a_key_without_priority_does_not_disturb_the_note(play):
    lone, disturbed = (
        play(PLUCK + 'voice = { mode = "mono", priority = "low" }').on(60).wait(0.1) for _ in range(2)
    )
    assert np.array_equal(lone.wait(0.1).listen(0.1), disturbed.on(67).wait(0.1).off(67).listen(0.1))
