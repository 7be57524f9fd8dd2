"""A 6581's brightness, and the thump at the start of a note."""

import numpy as np
import pytest
from scipy.signal import butter, sosfilt

from synth import Sid
from synth._native import ffi, lib
from synth.sound.library import load_preset
from tests.support.measure import centroid, decibels, level_at, mono, note_hz, peak, rms
from tests.support.playing import RATE, SAW

FILTERED = SAW.replace("8580", "6581") + "filter.cutoff = 1500\n"


def test_a_6581_gets_brighter_and_an_8580_does_not(play):
    def colours(preset):
        settings = ("", *(f"filter.brightness = {each}" for each in (0, 25, 50, 75, 100)))
        return [centroid(play(preset + each).on(45).wait(0.1).listen(0.2), RATE) for each in settings]

    usual, *series = colours(FILTERED)
    assert usual == series[2]
    assert np.diff(series).min() > 0
    assert series[-1] > 3 * series[0]
    assert len(set(colours(FILTERED.replace("6581", "8580")))) == 1


@pytest.mark.parametrize("brightness", [10, 80])
def test_brightness_is_that_of_the_chip_class(play, brightness):
    player = play(FILTERED + f"filter.brightness = {brightness}").on(45)
    audio, snapshot = player.wait(0.1).listen(0.3), ffi.new("EngineSnapshot *")
    lib.engine_snapshot(player.synth._engine.handle, snapshot)
    sid = Sid(brightness=brightness / 100)
    for register, value in enumerate(snapshot.registers):
        sid.write(register, value)
    assert centroid(audio, RATE) == pytest.approx(centroid(sid.render(RATE)[-len(audio) :], RATE), rel=0.02)


def thump_decibels(audio, note):
    below = sosfilt(butter(6, note_hz(note) / 4, fs=RATE, output="sos"), mono(audio))
    return decibels(peak(below) / peak(audio))


@pytest.mark.parametrize("name", ["upright-bass", "psg-pluck", "music-box", "pulse-lead"])
@pytest.mark.parametrize(("note", "least_gain"), [(60, 6), (84, 12)])
def test_the_thump_can_be_taken_out_and_the_note_stays(play, name, note, least_gain):
    text = load_preset(name).path.read_text().replace("format = 1", "")
    kept, removed = (
        play(each).on(note).listen(0.2)
        for each in (text, text.replace("[envelope]", "[envelope]\nthump = false"))
    )
    assert thump_decibels(removed, note) < thump_decibels(kept, note) - least_gain
    levels = [level_at(each, RATE, note_hz(note)) for each in (kept, removed)]
    assert decibels(levels[1] / levels[0]) == pytest.approx(0, abs=0.5)


def test_the_thump_filter_spares_an_oscillator_below_the_note(play):
    preset = SAW + 'osc2 = { waveform = "triangle", interval = -24 }\n'
    thumpless = preset.replace("release = 0", "release = 0, thump = false")
    kept, removed = (rms(play(each).on(72).wait(0.1).listen(0.3)) for each in (preset, thumpless))
    assert decibels(removed / kept) == pytest.approx(0, abs=0.3)
