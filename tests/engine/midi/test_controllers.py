import numpy as np
import pytest

from synth.sound.library import factory_presets
from synth.sound.programs import FACTORY_PROGRAMS
from synth.sound.zones import sounds_of
from tests.support.measure import band_level, centroid, decibels, level_at, peak, rms, spectrum
from tests.support.playing import PLAIN, RATE, SAW, TRIANGLE, Player, note_of

SID_PRESETS = [
    preset.key
    for preset in factory_presets()
    if preset.kind == "sound" and all(sound.family == "sid" for sound in (preset, *sounds_of(preset)))
]


def octave_levels(audio):
    return np.array([band_level(audio, RATE, low, 2 * low) for low in 50 * 2 ** np.arange(8)])


@pytest.mark.parametrize("name", SID_PRESETS)
def test_cutoff_is_audible_on_every_sid_preset(name):
    lead_in = np.zeros((RATE // 4, 2))  # so that the window does not hide a drum
    dark, bright = (
        octave_levels(np.concatenate([lead_in, Player(name).cc(74, value).on(57).listen(0.6)]))
        for value in (0, 127)
    )
    heard = np.maximum(dark, bright) > max(dark.max(), bright.max()) - 35
    assert np.abs(bright - dark)[heard].max() > 6


@pytest.mark.parametrize("chip", ["6581", "8580"])
def test_cutoff_opens_steadily_on_a_sounding_note(play, chip):
    player = play(SAW.replace("8580", chip)).on(45)
    brightness = [centroid(player.cc(74, value).wait(0.1).listen(0.2), RATE) for value in range(31, 128, 16)]
    assert all(np.diff(np.log2(brightness)) > 0.1)


def test_resonance_lifts_the_cutoff(play):
    player = play(SAW + "filter.cutoff = 1100").on(45)
    flat, peaked = (level_at(player.cc(71, value).wait(0.1).listen(0.3), RATE, 1100) for value in (0, 127))
    assert decibels(peaked / flat) == pytest.approx(11.3, abs=1.5)


@pytest.mark.parametrize(("value", "duty"), [(0, 0.5), (64, 0.27), (127, 0.04)])
def test_pulse_width(play, value, duty):
    audio = play(PLAIN).on(57).wait(0.1).cc(70, value).wait(0.2).listen(0.3)
    assert level_at(audio, RATE, 440) / level_at(audio, RATE, 220) == pytest.approx(
        np.cos(np.pi * duty), abs=0.03
    )


def test_the_wheel_adds_vibrato_of_the_presets_depth_and_rate(play):
    player = play(TRIANGLE).on(93)
    assert np.ptp([note_of(player.wait(0.01).listen(0.02)) for _ in range(20)][1:]) < 0.01
    notes = np.array([note_of(clip) for clip in np.split(player.cc(1, 127).wait(0.1).listen(2), 200)])
    hz, depths = spectrum(notes, 100, padding=8)
    assert hz[depths.argmax()] == pytest.approx(5.5, abs=0.1)
    assert depths.max() == pytest.approx(0.5, abs=0.03)


@pytest.mark.parametrize("control", [7, 11])
def test_volume_and_expression_follow_general_midis_curve(play, control):
    player = play(TRIANGLE).on(69)
    full, half, off = (rms(player.cc(control, value).wait(0.2).listen(0.1)) for value in (127, 64, 0))
    assert decibels(half / full) == pytest.approx(-12, abs=0.2)
    assert off == 0


def test_pan_keeps_the_power(play):
    player = play(TRIANGLE).on(69)
    left, centre, right = (player.cc(10, value).wait(0.2).listen(0.1) for value in (0, 64, 127))
    assert peak(left[:, 1]) < 1e-5 and peak(right[:, 0]) < 1e-5
    assert centre[:, 0] == pytest.approx(centre[:, 1], abs=1e-5)
    assert rms(left[:, 0]) == pytest.approx(np.sqrt(2) * rms(centre), rel=0.01)


def test_velocity(play):
    soft, loud = (rms(play(TRIANGLE).on(69, velocity=velocity).listen(0.2)) for velocity in (30, 120))
    assert decibels(loud / soft) == pytest.approx(12, abs=0.1)
    assert play(TRIANGLE).on(69).wait(0.1).on(69, velocity=0).falls_silent()


@pytest.mark.parametrize("control", [7, 10, 11, 74, 79])
def test_a_knob_makes_no_zipper_noise(play, control):
    """A low triangle under a low cutoff has nothing up high, so a step in any gain would stand out there."""
    player = play(TRIANGLE + "filter.cutoff = 300").on(45).wait(0.2)
    values = (
        [*range(40, 8, -8), *range(8, 48, 8)]
        if control == 74
        else [*range(127, 20, -16), *range(15, 128, 16)]
    )
    audio = np.concatenate([player.cc(control, value).listen(0.03) for value in values])[:, 0]
    assert band_level(audio, RATE, 3000, 20000) - band_level(audio, RATE, 50, 1000) < -62


@pytest.mark.parametrize(("amount", "heard"), [(1, 71), (-1, 67), (0.5, 70)])
def test_bend(play, amount, heard):
    assert play(TRIANGLE).on(69).wait(0.05).bend(amount).note_heard() == pytest.approx(heard, abs=0.01)


def test_the_sustain_pedal(play):
    player = play(TRIANGLE).cc(64, 127).on(60, 64).wait(0.1).off(60)
    assert player.keys_heard([60, 64]) == [60, 64]
    assert player.cc(64, 0).keys_heard([60, 64]) == [64]


def test_all_notes_off_respects_the_pedal_and_all_sound_off_does_not(play):
    assert play(TRIANGLE).on(60, 64).wait(0.1).cc(123, 0).falls_silent()
    player = play(TRIANGLE).cc(64, 127).on(60).wait(0.1).cc(123, 0)
    assert player.keys_heard([60]) == [60]
    assert Player("violin").cc(64, 127).on(60).wait(0.5).cc(120, 0).falls_silent(within=0.01)


def test_a_program_change_selects_a_factory_preset():
    changed = Player("violin").send("program_change", program=FACTORY_PROGRAMS.index("organ"))
    assert np.array_equal(changed.on(60).listen(0.2), Player("organ").on(60).listen(0.2))


def test_a_program_change_leaves_a_held_note_as_it_is():
    changed = Player("organ").on(60).wait(0.1).send("program_change", program=0).cc(74, 0)
    assert np.array_equal(changed.listen(0.2), Player("organ").on(60).wait(0.1).listen(0.2))


@pytest.mark.parametrize("channel", [1, 9, 15])
def test_every_channel_plays_the_chosen_preset(channel):
    assert np.array_equal(
        Player("organ").on(60, channel=channel).listen(0.1), Player("organ").on(60).listen(0.1)
    )


@pytest.mark.parametrize("chip", ["6581", "8580"])
def test_the_cutoff_controller_has_no_dead_travel(play, chip):
    preset = SAW.replace("8580", chip)
    levels = [
        band_level(play(preset).cc(74, value).on(57).listen(0.3), RATE, 1000, 20000)
        for value in range(0, 49, 6)
    ]
    assert np.diff(levels).min() > 0.5
