"""A variation is another sound in the same role."""

from random import Random

import numpy as np
import pytest

from synth.engine.engine import Engine
from synth.sound.library import editable, factory_presets, load_preset
from synth.sound.preset_file import preset_from_document
from synth.sound.preset_writer import edited, preset_as_document
from synth.workspace.variation import variation
from tests.support.measure import cents, pitch


def played(preset):
    engine = Engine(48000, preset, presets=[preset])
    engine.send(bytes([0x90, 57, 100]))
    return engine.render(19200)


def test_every_factory_preset_changes_and_stays_valid_however_often_it_is_varied():
    chance = Random(1)
    for preset in (editable(each) for each in factory_presets() if each.kind != "general-midi"):
        varied = preset
        for _ in range(12):
            varied = edited(varied, **variation(varied, chance))
        assert varied != preset, preset.key
        sounds = {zone.preset: zone.sound for zone in preset.zones}
        assert preset_from_document(preset_as_document(varied), preset.key, preset.path, sounds.get) == varied


@pytest.mark.parametrize("key", ["init", "acid-bass", "pwm-lead", "flute", "electric-piano", "psg-square"])
def test_it_sounds_different_at_the_same_pitch_and_about_as_loud(key):
    preset, chance = load_preset(key), Random(2)
    original = played(preset)
    others = [played(edited(preset, **variation(preset, chance))) for _ in range(6)]
    assert sum(not np.array_equal(audio, original) for audio in others) >= 4
    for audio in others:
        assert abs(cents(pitch(audio[4800:], 48000), pitch(original[4800:], 48000))) < 15
        assert abs(20 * np.log10(audio.std() / original.std())) < 6
