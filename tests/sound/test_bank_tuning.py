"""Every melodic preset, and so every melodic General MIDI program, on every key of a piano."""

from dataclasses import replace

import numpy as np
import pytest

from synth.engine.engine import Engine
from synth.sound.parameters import EFFECTS, INDEX, SHARED, STAGES, WAVEFORMS
from tests.support.bank import SOUNDS
from tests.support.measure import cents, decibels, note_hz, spectrum

RATE = 22050
PIANO = range(21, 109)
HIGHEST_SID_KEY = 106
MELODIC = [key for key, preset in SOUNDS.items() if preset.category in ("bass", "lead", "pad", "keys")]
COARSE = ["psg-square", "psg-pluck"]


def steady(preset):
    """Without what blurs a pitch in a short note: sweeps, detuning, effects, envelopes and noise."""
    values = list(preset.values)
    for name in (
        "voice.unison_detune",
        "osc1.detune",
        "osc2.detune",
        "osc3.detune",
        *(f"{each}.mix" for each in EFFECTS),
    ):
        values[INDEX[name]] = 0
    for name in (f"osc{n}.{stage}" for n in (1, 2, 3) for stage in STAGES):
        values[INDEX[name]] = SHARED
    values[INDEX["envelope.sustain"]] = 15
    for n in (1, 2, 3):
        values[INDEX[f"osc{n}.muted"]] += preset[f"osc{n}.waveform"] == WAVEFORMS.index("noise")
    return replace(preset, values=tuple(values), routes=(), tables={})


def partial_near(engine, key, hz):
    """Its distance in cents, and its decibels beside the strongest."""
    engine.panic()
    engine.render(RATE // 100)
    engine.send(bytes([0x90, key, 100]))
    bins, amplitudes = spectrum(engine.render(round(RATE * max(0.12, 24 / hz))), RATE, padding=2)
    top = np.argmax(amplitudes * (np.abs(bins / hz - 1) < 0.2))
    below, at, above = decibels(amplitudes[top - 1 : top + 2])
    found = (top + (below - above) / (2 * (below - 2 * at + above))) * bins[1]
    return cents(found, hz), at - decibels(amplitudes.max())


@pytest.mark.parametrize("name", [name for name in MELODIC if name not in COARSE])
def test_every_piano_key_is_in_tune(name):
    preset = SOUNDS[name]
    engine = Engine(RATE, steady(preset))
    for key in PIANO:
        folds = preset.family == "sid" and key > HIGHEST_SID_KEY
        error, level = partial_near(engine, key, note_hz(key - 12 * folds))
        assert abs(error) < 5, key
        assert level > -30, key


@pytest.mark.parametrize("interval", [4, 7, 19])
def test_a_psgs_second_tone_is_in_tune_too(play, interval):
    player = play(
        'chip = "ym2149"\npsg.exact_tuning = true\nosc1.level = 0\n'
        f'osc2 = {{ waveform = "pulse", interval = {interval} }}'
    )
    for key in range(72, 97):
        assert player.cc(120, 0).on(key).note_heard(0.1) == pytest.approx(key + interval, abs=0.15)


def test_only_two_melodic_presets_keep_coarse_periods_and_they_say_so():
    coarse = [
        name for name in MELODIC if SOUNDS[name].family == "psg" and not SOUNDS[name]["psg.exact_tuning"]
    ]
    assert coarse == COARSE
    assert all(SOUNDS[name].document["psg"] == {"exact_tuning": False} for name in coarse)
