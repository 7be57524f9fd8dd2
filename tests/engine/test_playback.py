import random

import numpy as np
import pytest

from synth.engine.commands import SONG_END, song_midi
from synth.engine.engine import Engine
from synth.engine.playback import command_sequences, render_song
from synth.files.midi_file import Song, read_song
from synth.sound.library import load_preset
from tests.support import measure, smf

RATE = 48_000
NOTE_ON, NOTE_OFF, PEDAL_DOWN = b"\x90\x45\x64", b"\x80\x45\x00", b"\xb0\x40\x7f"


def audio_of(events, seconds, preset):
    return np.concatenate(list(render_song(Song(events, seconds), RATE, load_preset(preset))))


def test_commands_fall_on_the_nearest_frame_and_end_with_the_song():
    sequences = command_sequences(Song([(1 / 7, NOTE_ON)], 3600), RATE)
    assert [command for sequence in sequences for command in sequence] == [
        (6857, song_midi(NOTE_ON)),
        (3600 * RATE, SONG_END),
    ]


@pytest.mark.parametrize("start", [0.1, 16_384 / RATE, 1.2345])
def test_a_note_starts_at_its_time(start):
    audio = audio_of([(start, NOTE_ON)], start + 0.1, "organ")
    assert 0 <= np.argmax(np.abs(audio[:, 0]) > 0.01) / RATE - start < 0.005


def test_the_release_is_heard_to_its_end():
    audio = audio_of([(0, NOTE_ON), (1, NOTE_OFF)], 1, "violin")
    assert 1.5 < len(audio) / RATE < 2.2
    assert measure.peak(audio[-100:]) < 0.001


def test_what_the_song_leaves_held_is_released_at_its_end():
    audio = audio_of([(0, PEDAL_DOWN), (0, NOTE_ON)], 1, "organ")
    assert measure.peak(audio[RATE - 500 : RATE]) > 0.05
    assert len(audio) / RATE < 1.3


def test_silence_at_the_end_belongs_to_the_song():
    audio = audio_of([], 2, "organ")
    assert len(audio) / RATE == pytest.approx(2, abs=0.03)
    assert measure.peak(audio) == 0


def test_packed_commands_give_the_samples_of_one_call_each():
    rng = random.Random(1)
    messages = [
        NOTE_ON,
        NOTE_OFF,
        b"\xc0\x05",
        b"\xe0\x00\x50",
        b"\xd0\x40",
        b"\xf0\x7f\x7f\x04\x01\x00\x60\xf7",
    ]
    times = sorted(rng.choice([0, 0.5, rng.random(), 2 + rng.random()]) for _ in range(20_000))
    events = [(seconds, rng.choice(messages)) for seconds in times]
    engine = Engine(RATE)
    engine.prepare_song(None)
    blocks, position = [], 0
    for seconds, message in events:
        blocks.append(engine.render(round(seconds * RATE) - position))
        position += len(blocks[-1])
        engine.deliver(song_midi(message))
    audio = np.concatenate(list(render_song(Song(events, 3), RATE)))
    assert measure.peak(audio) > 0.01
    assert np.array_equal(audio[:position], np.concatenate(blocks))


def test_each_port_keeps_its_own_program(tmp_path):
    def audio_with(*other_tracks):
        organ = smf.track((0, smf.port(4)), (0, "c012"), (96, NOTE_ON), (480, NOTE_OFF))
        (tmp_path / "a.mid").write_bytes(smf.midi_file(organ, *other_tracks))
        return np.concatenate(list(render_song(read_song(tmp_path / "a.mid"), RATE)))[: RATE // 2]

    marimba = [(0, "c00c"), (960, NOTE_ON), (96, NOTE_OFF)]
    assert np.array_equal(audio_with(smf.track((0, smf.port(2)), *marimba)), audio_with())
    assert not np.array_equal(audio_with(smf.track((0, smf.port(4)), *marimba)), audio_with())
