"""The data sheet's five envelopes, and the traps of the SID's envelope that the engine steers round."""

import numpy as np
import pytest

from synth.sound.library import load_preset
from tests.support.measure import envelope, peak, rms
from tests.support.playing import PLAIN, RATE, TRIANGLE, Player, between, onset

HIGH_NOTE = 93
# A full fall lasts 756 periods of the rate counter, and reaches level 93 of 255 after 162 of them.
FIRST_KNEE, TIME_TO_FIRST_KNEE = 93 / 255, 162 / 756


def contour(preset, held, after):
    player = Player(preset).on(HIGH_NOTE)
    audio = np.concatenate([player.listen(held), player.off(HIGH_NOTE).listen(after)])
    levels = envelope(audio, 240 if preset == "cymbal" else 32)
    return levels / levels.max()


def first(condition):
    return np.flatnonzero(condition)[0] / RATE


def end(levels):
    """The envelope's last step, from 1/255 to 0."""
    return np.flatnonzero(levels > 0.5 / 255)[-1] / RATE


@pytest.mark.parametrize(
    ("name", "adsr"),
    [
        ("violin", (10, 8, 10, 9)),
        ("cymbal", (0, 9, 0, 9)),
        ("piano", (0, 9, 0, 0)),
        ("organ", (0, 0, 15, 0)),
        ("backwards", (10, 0, 15, 3)),
    ],
)
def test_the_five_are_plain_and_have_the_data_sheets_values(name, adsr):
    preset = load_preset(name)
    assert tuple(preset[f"envelope.{stage}"] for stage in ("attack", "decay", "sustain", "release")) == adsr
    assert not preset.routes and not preset.tables and preset["voice.unison"] == 1
    assert not any(preset[f"osc{n}.detune"] for n in (1, 2, 3))


def test_violin():
    levels = contour("violin", 1, 1)
    assert levels.argmax() / RATE == pytest.approx(0.5, rel=0.03)
    assert np.median(between(levels, 0.7, 0.95)) == pytest.approx(10 / 15, abs=0.04)
    # From level 170 the fall is 85 periods shorter than a full one.
    assert end(levels) - 1 == pytest.approx(0.75 * 671 / 756, rel=0.03)


@pytest.mark.parametrize("held", [0.02, 1])
def test_cymbal_rings_out_however_long_it_is_held(held):
    levels = contour("cymbal", held, 1)
    assert first(levels > 0.5) < 0.003
    assert end(levels) == pytest.approx(0.75, rel=0.05)


def test_piano():
    levels = contour("piano", 1, 0.1)
    assert first(levels > 0.9) < 0.004
    assert first(levels[480:] < FIRST_KNEE) + 0.01 == pytest.approx(0.75 * TIME_TO_FIRST_KNEE, rel=0.08)
    assert end(levels) == pytest.approx(0.75, rel=0.03)


@pytest.mark.parametrize("held", np.linspace(0.05, 0.1, 7))
def test_piano_stops_with_the_key(held):
    assert end(contour("piano", held, 0.1)) - held < 0.009


def test_organ():
    levels = contour("organ", 0.5, 0.1)
    assert first(levels > 0.9) < 0.004
    assert between(levels, 0.01, 0.49).min() > 0.9
    assert end(levels) - 0.5 == pytest.approx(0.007, abs=0.002)


def test_backwards():
    levels = contour("backwards", 1, 0.2)
    assert first(levels > 0.5) == pytest.approx(0.25, rel=0.1)
    assert first(levels > 0.98) == pytest.approx(0.5, rel=0.05)
    assert between(levels, 0.52, 0.99).min() > 0.9
    assert end(levels) - 1 == pytest.approx(0.072, abs=0.005)


@pytest.mark.parametrize("mode", ["poly", "mono", "single-chip"])
def test_notes_start_on_time_whatever_came_before(play, mode):
    player = play(f'voice.mode = "{mode}"\nenvelope = {{ decay = 9, sustain = 0, release = 9 }}')
    for gap in np.random.default_rng(1).uniform(0.7, 0.85, 8):
        assert onset(player.on(HIGH_NOTE).listen(0.05), threshold=0.05) < 0.002
        player.off(HIGH_NOTE).wait(gap)


def test_a_preset_can_ask_for_the_delay_bug(play):
    player = play("envelope = { decay = 9, sustain = 0, release = 9, delay_bug = true }")
    assert onset(player.on(60).listen(0.1)) == pytest.approx(0.032, abs=0.003)


@pytest.mark.parametrize("chip", ["6581", "8580", "ym2149"])
@pytest.mark.parametrize("decay", [0, 5])
def test_sustain_moves_both_ways_under_a_held_note(play, chip, decay):
    player = play(f'chip = "{chip}"\nenvelope = {{ decay = {decay}, sustain = 15 }}').on(69)
    full = rms(player.wait(0.1).listen(0.1))
    for value in (34, 127, 0, 85, 102):
        level = rms(player.cc(79, value).wait(0.6).listen(0.1))
        # The YM has only 16 volumes, 3 dB apart.
        tolerance = 0.19 if chip == "ym2149" else 0.06
        assert level / full == pytest.approx(round(value * 15 / 127) / 15, rel=tolerance, abs=1e-3)


def test_raising_sustain_during_the_decay_keeps_the_note(play):
    player = play('chip = "8580"\nenvelope = { decay = 10, sustain = 0 }').on(69).wait(0.4)
    assert peak(player.cc(79, 127).wait(3).listen(0.1)) > 0.15


def test_a_short_touch_on_a_slow_attack_does_not_wrap_to_full_level(play):
    for held in (0, 0.005, 0.02, 0.04):
        player = play("envelope = { attack = 15, release = 12 }").on(60).wait(held).off(60)
        assert peak(player.listen(0.3)) < 0.01


def test_a_note_of_no_length_is_heard_and_ends(play):
    player = play(PLAIN).on(72).off(72)
    assert peak(player.listen(0.02)) > 0.1
    assert player.falls_silent()


def test_restriking_at_full_level_does_not_wrap_to_silence(play):
    player = play(TRIANGLE + 'voice.mode = "single-chip"')
    for note in range(60, 72):
        assert note in player.on(note).keys_heard([note])


@pytest.mark.parametrize("chip", ["8580", "ym2149"])
def test_attack_and_release_controllers(play, chip):
    player = play(PLAIN.replace("8580", chip)).cc(73, 85).cc(72, 76).on(HIGH_NOTE)
    rise = envelope(player.listen(0.7), 32)
    assert first(rise > 0.5 * rise.max()) == pytest.approx(0.25, rel=0.15)
    assert end(envelope(player.off(HIGH_NOTE).listen(1), 32) / rise.max()) == pytest.approx(0.75, rel=0.06)


def test_decay_controller(play):
    player = play(PLAIN).cc(79, 0).cc(75, 68).on(HIGH_NOTE)
    levels = envelope(player.listen(0.5), 32)
    assert end(levels / levels.max()) == pytest.approx(0.3, rel=0.04)
