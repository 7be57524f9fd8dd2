import random

import numpy as np
import pytest

from synth.engine import cues, playback
from synth.engine.engine import LEFT_OUT, all_presets
from synth.engine.song_presets import song_presets
from synth.files.midi_file import Song
from synth.sound.library import load_preset

RATE = 22_050
RESETS = ["f07e7f0901f7", "f07e7f0903f7", "f04110421240007f0041f7", "f043104c00007e00f7", "f07e7f0902f7"]


def random_message(chance, banks):
    channel, number = chance.choice([0, 1, 9]), chance.randrange(128)
    return chance.choice(
        [
            bytes([0xC0 | channel, number]),
            bytes([0xC0 | channel, number]),
            bytes([0xB0 | channel, 0, chance.choice(banks)]),
            bytes([0xF0, 0x43, 0x10, 0x4C, 8, channel, 1, chance.choice(banks), 0, number, 0xF7]),
            bytes([0xF0, 0x43, 0x10, 0x4C, 8, channel, 3, number, 0xF7]),
            bytes.fromhex(chance.choice(RESETS)),
        ]
    )


def random_song(seed):
    chance = random.Random(seed)
    banks = [0, 8, 120, 121, 127, *[[], [], [100], [101]][seed % 4]]
    events = [(0.0, cues.choose(load_preset("organ")))] if seed % 5 == 0 else []
    for step in range(12):
        events.append((step / 50, random_message(chance, banks)))
        events += [(step / 50, bytes([0x90 | each, chance.randrange(27, 88), 100])) for each in (0, 1, 9)]
    return Song([*events, *((0.25, bytes([0xB0 | each, 120, 0])) for each in (0, 1, 9))], 0.25)


@pytest.mark.parametrize("seed", range(24))
def test_a_song_sounds_as_it_does_with_every_preset(seed, config_folder, monkeypatch):
    (config_folder / "presets").mkdir()
    for number in range(128 if seed % 4 == 3 else 0):
        (config_folder / f"presets/own-{number}.toml").write_text('osc1.waveform = "triangle"')
    song, preset = random_song(seed), load_preset("flute") if seed % 7 == 6 else None
    audio = np.concatenate(list(playback.render_song(song, RATE, preset)))
    monkeypatch.setattr(playback, "song_presets", lambda _: all_presets())
    assert audio.any()
    assert np.array_equal(audio, np.concatenate(list(playback.render_song(song, RATE, preset))))


def test_a_general_midi_song_leaves_most_presets_unread():
    presets = song_presets(Song([(0, bytes.fromhex(RESETS[0])), (0, b"\xc0\x49")], 1).events)
    assert load_preset("flute") in presets
    assert presets.count(LEFT_OUT) > 0.7 * len(presets)
