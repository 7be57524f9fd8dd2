import numpy as np
import pytest

from synth._native import ffi
from synth.engine.engine import Engine
from synth.engine.playback import command_sequences, render_song
from synth.files.midi_file import Song
from synth.live.bridge import Bridge
from synth.live.song_feeder import SongFeeder
from synth.sound.library import load_preset
from tests.support import measure

RATE = 48000


@pytest.fixture
def engine():
    return Engine(RATE, load_preset("organ"))


@pytest.fixture
def bridge(engine):
    bridge = Bridge(engine)
    engine.deliver = bridge.keyboard.add
    return bridge


def play(engine, bridge, *notes):
    for note in notes:
        engine.send(bytes([0x90, note, 100]))
    bridge.keyboard.flush()


def test_what_is_read_back_is_what_the_card_got_and_the_status_describes_it(engine, bridge):
    play(engine, bridge, 60, 67)
    heard = np.concatenate([bridge.render(frames) for frames in (1, 128, 5000, 40_000, 333)])
    status = bridge.status()
    assert np.array_equal(bridge.read_audio(), heard)
    assert (status.frames, status.blocks, status.notes, status.voices) == (len(heard), 5, (60, 67), 2)
    assert status.peak[0] == pytest.approx(measure.peak(heard[-2000:, 0]), rel=0.3)
    assert status.load > 0


def test_a_song_that_is_fed_in_bulk_has_the_samples_of_its_rendering(engine):
    messages = [
        b"\x90\x45\x64",
        b"\xc0\x05",
        b"\xf0\x7f\x7f\x04\x01\x00\x60\xf7",
        b"\xe0\x00\x50",
        b"\x80\x45\x40",
    ]
    song = Song([(step / 20_000, messages[step // 97 % 5]) for step in range(20_000)], 1)
    engine.prepare_song(None)
    bridge = Bridge(engine)
    feeder = SongFeeder(bridge.song, command_sequences(song, RATE))
    heard = [feeder.feed() or bridge.render(RATE // 20) for _ in range(20)]
    assert (feeder.last_frame, measure.peak(heard[-1]) > 0.01) == (RATE, True)
    assert np.array_equal(np.concatenate(heard), np.concatenate(list(render_song(song, RATE)))[:RATE])


def test_a_flood_that_overfills_the_ring_while_no_device_runs_loses_no_note_off(engine, bridge):
    for _ in range(1200):
        for status in (0x90, 0x80):
            for note in range(40, 90):
                engine.send(bytes([status, note, 100]))
    engine.send(bytes([0x90, 100, 100]))
    assert not bridge.keyboard.flush()
    for _ in range(RATE // 512):
        bridge.render(512)
        bridge.keyboard.flush()
    assert (bridge.status().notes, bridge.status().voices) == ((100,), 1)


def test_the_end_is_faded_and_comes_at_its_frame(engine, bridge):
    play(engine, bridge, 69)
    bridge.end_at(10_000)
    bridge.end_at(20_000)
    heard = np.concatenate([bridge.render(300) for _ in range(40)])
    assert len(bridge.read_audio()) == 10_000
    assert bridge.status().has_ended
    assert measure.peak(heard[9990:10_000]) < measure.peak(heard[9000:9700]) / 20
    assert not heard[10_000:].any()


def test_an_end_that_has_passed_still_gets_its_fade(engine, bridge):
    play(engine, bridge, 69)
    before = bridge.render(5000)
    bridge.end_at(0)
    after = bridge.render(1000)
    assert measure.peak(after[:100]) > measure.peak(before) / 3 > measure.peak(after[240:]) * 4


def test_a_mono_card_gets_both_sides_and_a_reported_gap_is_counted(engine, bridge):
    play(engine, bridge, 69)
    bridge.render(1000)
    block = np.empty(1500, np.float32)
    output_underflow = 4
    bridge.callback(1)(ffi.NULL, ffi.from_buffer(block), 1500, ffi.NULL, output_underflow, bridge.handle)
    assert np.allclose(block, bridge.read_audio()[1000:].mean(axis=1))
    assert measure.peak(block) > 0.02
    assert bridge.status().dropouts == 1


def test_audio_that_nobody_reads_is_counted_as_lost(bridge):
    bridge.render(1_100_000)
    assert len(bridge.read_audio()) + bridge.status().lost_frames == 1_100_000
    assert bridge.status().lost_frames > 0
