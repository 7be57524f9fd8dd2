"""The transport, with the test in the place of the sound card, so that no result depends on the load."""

import random
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from synth.engine.engine import Engine
from synth.engine.playback import render_song
from synth.errors import InputError
from synth.files.midi_file import Song
from synth.live.bridge import Bridge
from synth.live.chase import chased
from synth.live.file_player import FilePlayer
from synth.live.notices import Notices
from synth.sound.library import load_preset
from synth.tunes.formats import tune_of
from synth.tunes.rendition import Rendition
from tests.support import psg_logs, sid_files
from tests.support.measure import level_at, note_hz, peak
from tests.support.sid_files import store

RATE, BLOCK = 48000, 480
CHORD_HZ = (440.0, 554.4, 659.3)
TRIANGLES = "; ".join(
    f"{sid_files.note(0xD400 + 7 * voice, round(hz * 2**24 / sid_files.PAL_HZ))}; "
    f"{store(0xD404 + 7 * voice, 0x11)}"
    for voice, hz in enumerate(CHORD_HZ)
)
QUIET = store(0xD418, 8)  # below the limiter
SID_CHORD = sid_files.make(f"init: {QUIET}; {TRIANGLES}; rts")
SID_SWEEP = sid_files.make(f"init: {QUIET}; {TRIANGLES}; rts; play: inc <2; lda <2; sta $D400; rts")


def psg_chord(seconds):
    periods = [round(1_773_400 / 16 / hz) for hz in CHORD_HZ]
    registers = dict(enumerate([*(byte for period in periods for byte in (period, 0)), 0, 0x38, 12, 12, 12]))
    return psg_logs.psg(psg_logs.psg_frame(registers) + b"\xff" * (round(50 * seconds) - 1))


def tune(content):
    return tune_of(Path("a"), content)


def whole(content, seconds):
    return np.concatenate([block.audio for block in Rendition(tune(content), RATE, seconds).blocks()])


class Rig:
    def __init__(self):
        self.engine = Engine(RATE, load_preset("organ"))
        self.bridge = Bridge(self.engine)
        self.engine.deliver = self.bridge.keyboard.add
        self.player = FilePlayer(self.bridge, self._lend, Notices())

    @contextmanager
    def _lend(self):
        yield self.engine
        self.bridge.keyboard.flush()

    def hear(self, seconds):
        blocks = range(round(seconds * RATE / BLOCK))
        return np.concatenate([self.player.feed() or self.bridge.render(BLOCK) for _ in blocks])

    def set(self, **fields):
        self.player.transport = replace(self.player.transport, **fields)

    def seek(self, seconds):
        self.player.seek(seconds)
        for _ in range(10_000):
            self.hear(0.01)
            if seconds < self.played < seconds + 0.1:
                return
        pytest.fail("the seek never ends")

    @property
    def played(self):
        return self.player.playing.player.played

    @property
    def has_ended(self):
        return self.player.playing.player.has_ended


@pytest.fixture
def rig():
    return Rig()


def chord_heard(audio):
    return [bool(level_at(audio, RATE, hz) > 0.005) for hz in CHORD_HZ]


def steepest(audio):
    return np.abs(np.diff(audio[:, 0])).max()


@pytest.mark.parametrize("content", [SID_CHORD, psg_chord(20)], ids=["sid", "psg"])
def test_mute_and_solo_are_heard_within_50_ms_though_seconds_are_rendered_ahead(rig, content):
    rig.player.begin_with(tune(content), None, None)
    assert chord_heard(rig.hear(0.5)) == [True, True, True]
    for muted, soloed, heard in [({0}, (), [0, 1, 1]), ({0}, {0, 2}, [1, 0, 1]), ((), (), [1, 1, 1])]:
        rig.set(muted=frozenset(muted), soloed=frozenset(soloed))
        rig.hear(0.05)
        assert chord_heard(rig.hear(0.25)) == heard
    assert rig.played == pytest.approx(1.4)


@pytest.mark.parametrize("content", [SID_SWEEP, psg_chord(20)], ids=["sid", "psg"])
def test_after_any_run_of_requests_a_tune_has_its_own_samples_at_its_place(rig, content):
    expected, chance = whole(content, 12), random.Random(1)
    rig.player.open(tune(content))
    for _ in range(4):
        for _ in range(12):
            chance.choice(
                [
                    lambda: rig.player.seek(chance.uniform(0, 8)),
                    lambda: rig.player.pause(chance.random() < 0.5),
                    lambda: rig.set(muted=frozenset(chance.sample(range(3), 2))),
                    lambda: rig.set(loops=chance.random() < 0.5, gain=chance.random()),
                    lambda: rig.player.open(tune(content)),
                ]
            )()
            rig.player.feed()
            rig.bridge.render(chance.choice([1, 100, 700, 5000]))
        rig.set(is_paused=False, muted=frozenset(), gain=1)
        rig.hear(1.5)
        start = round(rig.played * RATE)
        assert peak(rig.hear(0.2) - expected[start : start + RATE // 5]) < 1e-4


def test_no_control_clicks(rig):
    rig.player.begin_with(tune(SID_CHORD), None, None)
    rig.hear(0.2)
    usual = steepest(rig.hear(0.5))
    for request in [
        lambda: rig.player.pause(True),
        lambda: rig.player.pause(False),
        lambda: rig.player.seek(7.3),
        lambda: rig.set(soloed=frozenset({1})),
        lambda: rig.set(soloed=frozenset(), gain=0),
        lambda: rig.set(gain=1),
        lambda: rig.player.seek(1),
        rig.player.close,
    ]:
        before = rig.hear(0.03)
        request()
        assert steepest(np.concatenate([before, rig.hear(0.3)])) < 1.1 * usual
    assert not rig.hear(0.1).any()


def test_a_pause_is_silent_and_keeps_the_place_and_the_volume_scales(rig):
    rig.player.begin_with(tune(SID_SWEEP), None, None)
    rig.hear(0.5)
    rig.player.pause(True)
    rig.hear(0.02)
    assert not rig.hear(1).any()
    assert rig.played == pytest.approx(0.51, abs=0.002)
    rig.set(is_paused=False, gain=0.25)
    rig.hear(0.02)
    start = round(rig.played * RATE)
    assert peak(rig.hear(0.1) - whole(SID_SWEEP, 2)[start : start + RATE // 10] / 4) < 1e-6


def test_the_keys_sound_during_a_long_seek_and_a_later_seek_overtakes_it(rig):
    rig.player.begin_with(tune(SID_SWEEP), None, 10_000)
    rig.player.seek(9000)
    rig.engine.send(b"\x90\x3c\x64")
    rig.bridge.keyboard.flush()
    assert level_at(rig.hear(0.1), RATE, note_hz(60)) > 0.01
    assert rig.played == 9000
    rig.seek(2)


def test_a_tune_that_ends_starts_again_in_a_loop_or_on_play(rig):
    rig.player.open(tune(psg_chord(0.5)))
    rig.hear(0.7)
    assert (rig.has_ended, rig.played) == (True, 0.5)
    rig.player.pause(False)
    rig.set(loops=True)
    assert chord_heard(rig.hear(2)[-RATE // 4 :]) == [True] * 3
    assert not rig.has_ended


def test_an_endless_tune_in_a_loop_is_not_faded_until_the_loop_is_off(rig):
    rig.player.begin_with(tune(SID_CHORD), None, 1)
    rig.set(loops=True)
    levels = [peak(rig.hear(0.02)) for _ in range(100)]
    assert min(levels[10:]) > 0.6 * levels[-1]
    rig.set(loops=False)
    rig.hear(0.2)
    assert rig.has_ended


def test_a_solo_of_a_resting_voice_is_not_taken_for_the_end(rig):
    rig.player.begin_with(tune(SID_CHORD), None, None)
    rig.hear(0.5)
    rig.set(soloed=frozenset({3}))
    assert peak(rig.hear(10)[RATE:]) < 1e-3
    rig.set(soloed=frozenset())
    assert chord_heard(rig.hear(0.5)) == [True] * 3


def test_samples_on_the_volume_register_are_a_voice_of_their_own(rig):
    wait = "ldx #100; wait{0}: dex; bne wait{0}"
    square = f"again: {store(0xD418, 12)}; {wait.format(1)}; {store(0xD418, 4)}; {wait.format(2)}; jmp again"
    rig.player.begin_with(tune(sid_files.make(f"init: sei; {square}", b"RSID")), None, None)
    assert rig.player.playing.player.voices[3] == "Samples"
    loud = peak(rig.hear(0.5)[-4800:])
    rig.set(muted=frozenset({3}))
    assert peak(rig.hear(0.5)[-4800:]) < loud / 100 < 1


def test_a_sub_song_is_chosen_and_one_that_cannot_start_leaves_the_old_one_playing(rig):
    source = f"""init: cmp #1; bne good; jam
        good: asl; asl; asl; adc #16; pha; {sid_files.note()}; pla; sta $D401; rts"""
    rig.player.open(tune(sid_files.make(source, songs=3)))
    rig.player.choose_song(3)
    with pytest.raises(InputError, match="jams"):
        rig.player.choose_song(2)
    assert level_at(rig.hear(0.5), RATE, 0x2045 * sid_files.PAL_HZ / 2**24) > 0.02
    assert rig.player.playing.music.song == 3


SONG = Song(
    [
        (0, b"\xc0\x50"),
        (0, b"\x90\x39\x64"),
        (0.5, b"\x80\x39\x00"),
        (1, b"\xc0\x13"),
        *(
            (1, bytes([0xB0, *pair]))
            for pair in [(101, 0), (100, 0), (6, 12), (101, 127), (100, 127), (7, 70)]
        ),
        (1.1, b"\xe0\x7f\x7f"),
        (2, b"\x90\x39\x64"),
        (2.1, b"\xb0\x40\x7f"),
        (4, b"\x80\x39\x00"),
    ],
    4,
)


def test_a_seek_in_a_song_chases_programs_controllers_and_held_notes_both_ways(rig):
    expected = np.concatenate(list(render_song(SONG, RATE)))
    rig.player.open(SONG)
    for seconds, hz in [(2.5, 440), (0.1, 220)]:
        rig.seek(seconds)
        rig.hear(0.1)
        start = round(rig.played * RATE)
        heard, wanted = rig.hear(0.2), expected[start : start + RATE // 5]
        for harmonic in (hz, 2 * hz, 3 * hz):
            assert level_at(heard, RATE, harmonic) == pytest.approx(
                level_at(wanted, RATE, harmonic), rel=0.15, abs=5e-4
            )
        assert level_at(heard, RATE, hz) > 0.003


@pytest.mark.parametrize("stop", [lambda player: player.pause(True), FilePlayer.close])
def test_pausing_or_closing_a_song_lets_go_of_its_notes_and_pedal_but_not_of_the_keys(rig, stop):
    rig.player.begin_with(SONG, None, None)
    rig.engine.send(b"\x90\x3c\x64")
    rig.bridge.keyboard.flush()
    rig.hear(2.3)
    stop(rig.player)
    rig.hear(1)
    assert (rig.bridge.status().notes, rig.bridge.status().voices) == ((60,), 1)


def test_a_songs_channels_are_muted_and_turned_down_through_a_seek_but_the_keys_are_not(rig):
    notes = [(0, b"\x90\x45\x64"), (0, b"\x93\x4c\x64"), (9, b"\x80\x45\x00"), (9, b"\x83\x4c\x00")]
    rig.player.begin_with(Song(notes, 9), load_preset("organ"), None)
    rig.engine.send(b"\x90\x49\x64")
    assert rig.player.playing.player.voices == ["Channel 1", "Channel 4"]
    before = rig.hear(1)[RATE // 2 :]
    rig.set(soloed=frozenset({1}), gain=0.5)
    for _ in range(2):
        after = rig.hear(1)[RATE // 2 :]
        changes = [level_at(after, RATE, hz) / level_at(before, RATE, hz) for hz in CHORD_HZ]
        assert changes == pytest.approx([0, 1, 0.5], abs=0.08)
        rig.seek(5)


@pytest.mark.parametrize(
    ("start", "tempo"),
    [
        (FilePlayer.open, 120),
        (lambda player, song: player.begin_with(song, None, None), 120),
        (lambda player, song: player.begin_with(song, None, None, tempo=150), 150),
    ],
)
def test_a_song_without_a_tempo_does_not_take_the_users_which_is_back_when_it_is_closed(rig, start, tempo):
    def tempo_heard():
        rig.hear(0.05)
        return rig.bridge.status().tempo

    rig.player.own_tempo = 75
    rig.engine.set_tempo(75)
    rig.bridge.keyboard.flush()
    start(rig.player, SONG)
    assert tempo_heard() == tempo
    rig.engine.set_tempo(100)
    rig.seek(1)
    assert tempo_heard() == 100
    rig.player.open(Song([(0, b"\xff\x51\x03" + (1_000_000).to_bytes(3)), (0, b"\x90\x45\x64")], 9))
    assert tempo_heard() == 60
    rig.player.open(SONG)
    assert tempo_heard() == 120
    rig.player.close()
    assert tempo_heard() == 75


def test_a_song_loops_on_the_very_frame(rig):
    rig.player.begin_with(
        Song([(0.1, b"\x90\x45\x64"), (0.15, b"\x80\x45\x00")], 0.777), load_preset("organ"), None
    )
    rig.set(loops=True)
    rounds = rig.hear(3.2)[: 4 * 37296, 0].reshape(4, -1)
    onsets = (np.abs(rounds) > 1e-3).argmax(axis=1)
    assert np.abs(onsets - 4800).max() < 100
    assert np.ptp(onsets) < 30
    rig.set(loops=False)
    rig.hear(1.6)
    assert rig.has_ended


def test_chasing_keeps_the_bank_of_the_program_and_drops_what_was_replaced():
    messages = [b"\xb0\x00\x01", b"\xc0\x05", b"\xb0\x00\x02", b"\xc0\x06", b"\xb0\x00\x03", b"\x99\x24\x40"]
    sweep = [bytes([0xB1, 74, step % 128]) for step in range(5000)]
    song = Song([(0, message) for message in messages + sweep] + [(2, b"\xc0\x07")], 3)
    kept = [message for _, message in chased(song, 1).events]
    assert kept == [*messages[2:5], sweep[-1], b"\xc0\x07"]
