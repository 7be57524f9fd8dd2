import itertools

import numpy as np
import pytest
from scipy.signal import butter, sosfilt

from synth import Sid
from synth.cli.main import main
from synth.engine.engine import Engine
from synth.engine.playback import load_song
from synth.engine.real_chips import RealChips, choose_chips
from synth.errors import InputError
from synth.hardware.score import song_score
from synth.sound import library
from tests.support.measure import centroid, decibels, level_at, note_hz, peak, rms
from tests.support.playing import SAW, TRIANGLE, between, note_of, onset, onsets, random_message
from tests.support.real_chips import (
    CONTROLS,
    ONE_PSG,
    ONE_SID,
    RATE,
    played,
    preset_of,
    song_file,
    three_voice_piece,
)
from tests.support.tune_likeness import likeness

FRAME_CYCLES = 19656
LONG_RELEASE = TRIANGLE.replace("release = 0", "release = 11").replace("decay = 0", "decay = 9")


@pytest.fixture
def hear(tmp_path):
    def hear(notes, text=TRIANGLE, chips=ONE_SID):
        return played(song_file(tmp_path / "song.mid", notes), chips, preset_of(tmp_path, text))

    return hear


def keys_in(audio, keys):
    return [key for key in keys if level_at(audio, RATE, note_hz(key)) > 0.01]


@pytest.mark.parametrize(
    "chips", [ONE_SID, RealChips("6581", 1), ONE_PSG, RealChips("ay-3-8910", 2)], ids=str
)
@pytest.mark.parametrize("text", [TRIANGLE, 'chip = "ym2149"\nosc1.waveform = "pulse"'], ids=["sid", "psg"])
def test_either_familys_sound_is_in_tune_on_every_chip_and_ends_in_silence(hear, chips, text):
    audio, losses = hear([(0, 0.6, 57)], text, chips)
    assert note_of(between(audio, 0.15, 0.5)) == pytest.approx(57, abs=0.05)
    assert peak(audio[-100:]) < 1e-3
    assert any("nearest sound" in line for line in losses) == (("ym2149" in text) == chips.are_sids)


def test_a_chord_too_large_keeps_its_top_and_its_bass_and_says_so(hear):
    keys = [48, 57, 62, 65, 71]
    audio, losses = hear([(0, 1, key) for key in keys])
    heard = keys_in(between(audio, 0.2, 0.9), keys)
    assert (len(heard), heard[0], heard[-1]) == (3, 48, 71)
    assert losses == ["on one 8580, 2 of 5 notes found no free voice"]
    audio, losses = hear([(0, 1, key) for key in keys], chips=RealChips("8580", 2))
    assert (keys_in(between(audio, 0.2, 0.9), keys), losses) == (keys, [])


def test_a_drum_borrows_a_voice_and_gives_it_back(tmp_path):
    notes = [*((0, 2, key, 100, i) for i, key in enumerate([50, 65, 83])), (0.8, 0.1, 38, 120, 9)]
    audio, _ = played(song_file(tmp_path / "song.mid", notes, programs=[79] * 3), ONE_SID)
    assert centroid(between(audio, 0.87, 0.92), RATE) > 1.5 * centroid(between(audio, 0.5, 0.7), RATE)
    assert keys_in(between(audio, 1.4, 1.9), [50, 65, 83]) == [50, 65, 83]


@pytest.mark.parametrize("chips", [ONE_SID, ONE_PSG], ids=str)
@pytest.mark.parametrize(
    "envelope",
    [
        "attack = 0, decay = 0, sustain = 15",
        "attack = 0, decay = 11, sustain = 0",
        "attack = 8, decay = 9, sustain = 15",
    ],
)
def test_velocity_reaches_the_level_of_held_plucked_and_swelling_notes(hear, chips, envelope):
    text = f'osc1.waveform = "triangle"\nvoice.velocity = 100\nenvelope = {{ {envelope} }}'
    soft, medium, loud = (
        rms(between(hear([(0, 0.5, 69, each)], text, chips)[0], 0.2, 0.3)) for each in (30, 60, 100)
    )
    assert decibels(loud / medium) == pytest.approx(6, abs=2.5)
    assert decibels(medium / soft) == pytest.approx(8, abs=3.5)


def attack_delays(frames):
    """For each gate that opens with the quickest attack: the cycles until the envelope has risen."""
    for first in (0, 7, 14):
        sid, before = Sid("8580"), bytes(7)
        for frame in frames:
            voice, spent = frame[0][first : first + 7], 0
            for offset in (4, 5, 6):
                if voice[offset] != before[offset]:
                    sid.write(14 + offset, voice[offset])
                    sid.clock(16)
                    spent += 16
            if voice[4] & ~before[4] & 1 and voice[5] < 16:
                waited = next(
                    (n for n in range(0, 3000, 100) if (sid.clock(100), sid.read(0x1C))[1] > 200), 3000
                )
                yield waited
                spent += min(waited + 100, 3000)
            sid.clock(FRAME_CYCLES - spent)
            before = voice


def test_the_hard_restart_keeps_every_attack_on_time(tmp_path):
    generator = np.random.default_rng(3)
    notes = [
        (t, generator.uniform(0.02, 0.4), int(generator.integers(40, 90)), int(generator.integers(20, 128)))
        for t in np.cumsum(generator.uniform(0, 0.15, 80))
    ]
    score = song_score(
        load_song(song_file(tmp_path / "song.mid", notes)), ONE_SID, preset_of(tmp_path, LONG_RELEASE)
    )
    delays = list(attack_delays(score.frames))
    assert len(delays) > 50
    assert max(delays) < 2300  # the attack itself takes 2 ms
    assert not any(score.frames[-1][0][control] & 1 for control in CONTROLS)


def test_a_songs_notes_keep_their_spacing_within_a_frame(hear):
    audio, _ = hear([(0.13 * i, 0.03, 69) for i in range(12)])
    assert np.diff(onsets(audio)) == pytest.approx(0.13, abs=0.021)


def test_a_quick_run_is_tied_and_not_chopped_by_restarts(hear):
    run = [(0.05 * i, 0.04, 84 + 4 * (i % 3)) for i in range(20)]
    audio, _ = hear([(0, 1.2, 24), (0, 1.2, 31), *run], LONG_RELEASE)
    audio = sosfilt(butter(4, 600, "highpass", fs=RATE, output="sos"), audio, axis=0)
    levels = [rms(between(audio, start, start + 0.01)) for start in np.arange(0.1, 1, 0.01)]
    assert min(levels) > 0.7 * max(levels)


def test_a_long_melody_note_outlasts_a_busy_accompaniment(tmp_path):
    notes = [(0, 2, 84, 80, 0)]
    for start in np.arange(0, 2, 0.25):
        notes += [
            (start, 0.1, 36, 110, 1),
            (start + 0.12, 0.22, 60, 110, 2),
            (start + 0.12, 0.22, 55, 110, 3),
        ]
        notes.append((start, 0.1, 36, 120, 9))
    audio, _ = played(song_file(tmp_path / "song.mid", notes, programs=[79] * 4), ONE_SID)
    assert all(keys_in(between(audio, start, start + 0.1), [84]) for start in np.arange(0.2, 1.9, 0.1))


def test_a_key_on_a_rested_voice_needs_no_restart(tmp_path):
    engine = Engine(RATE, preset_of(tmp_path, LONG_RELEASE))
    engine.use_real_chips(ONE_SID)
    engine.render(RATE // 4)
    engine.send(bytes([0x90, 69, 100]))
    assert onset(engine.render(RATE // 4)) < 0.022


def test_a_mono_sound_gets_all_its_oscillators_and_a_synced_one_its_source(hear):
    fifth = TRIANGLE + 'osc2 = { waveform = "triangle", interval = 7 }\n'
    audio, losses = hear([(0, 0.6, 60)], fifth + 'voice.mode = "mono"')
    assert (keys_in(between(audio, 0.1, 0.5), [60, 67]), losses) == ([60, 67], [])
    audio, losses = hear([(0, 0.6, 60)], fifth)
    assert keys_in(between(audio, 0.1, 0.5), [60, 67]) == [60]
    assert "fewer oscillators" in losses[0]
    synced = SAW + 'osc1.muted = true\nosc2 = { waveform = "saw", interval = 17.3, sync = true }'
    audio, losses = hear([(0, 0.6, 48)], synced)
    assert level_at(between(audio, 0.1, 0.5), RATE, 3 * note_hz(48)) > 0.03
    assert level_at(between(audio, 0.1, 0.5), RATE, note_hz(65.3)) < 0.005


def test_a_fought_over_filter_effects_and_speech_are_reported(tmp_path):
    filtered = SAW + "osc1.filtered = true\n"
    (tmp_path / "dark.toml").write_text("format = 1\n" + filtered + "filter.cutoff = 300\nreverb.mix = 20")
    (tmp_path / "thin.toml").write_text(
        "format = 1\n" + filtered + 'filter.mode = "highpass"\nspeech.phrase = "hi"'
    )
    split = (
        '[[zones]]\npreset = "dark.toml"\nkeys = [0, 59]\n[[zones]]\npreset = "thin.toml"\nkeys = [60, 127]'
    )
    song = song_file(tmp_path / "song.mid", [(0, 1, 48), (0.2, 0.5, 72)])
    losses = "\n".join(played(song, ONE_SID, preset_of(tmp_path, split))[1])
    assert all(
        f"1 of 2 notes played {what}" in losses for what in ("unfiltered", "without chorus", "without speech")
    )
    assert "unfiltered" not in "".join(played(song, RealChips("8580", 2), preset_of(tmp_path, split))[1])


def test_the_frames_are_what_is_heard_and_a_three_voice_piece_stays_itself(tmp_path):
    path = three_voice_piece(tmp_path / "piece.mid")
    audio, losses = played(path, ONE_SID)
    sid, before, blocks = Sid("8580", sample_rate=RATE), bytes(25), []
    for (frame,) in song_score(load_song(path), ONE_SID).frames:
        changes = [reg for reg in range(25) if frame[reg] != before[reg]]
        blocks.append(
            sid.play([(16 * i + 16, reg, frame[reg]) for i, reg in enumerate(changes)], FRAME_CYCLES)
        )
        before = frame
    assert likeness(audio, np.concatenate(blocks), RATE) > 0.97
    assert likeness(audio, played(path, None)[0], RATE) > 0.8
    assert not any("no free voice" in line for line in losses)


@pytest.mark.parametrize("chips", [ONE_SID, RealChips("6581", 3), RealChips("ay-3-8910", 2)], ids=str)
def test_random_playing_is_the_same_in_any_block_size_and_panic_ends_it(chips):
    def perform(block):
        generator, engine, parts = np.random.default_rng(5), Engine(RATE), []
        engine.use_real_chips(chips)
        for _ in range(400):
            engine.send(bytes(random_message(generator).bytes()))
            frames = int(generator.integers(1, 900))
            parts += [engine.render(min(block, frames - done)) for done in range(0, frames, block)]
        engine.panic()
        return np.concatenate(parts), engine.render(RATE // 2)

    (audio, after), (other, _) = perform(4096), perform(61)
    assert np.array_equal(audio, other)
    assert 0.05 < peak(audio) <= 1
    assert peak(after[-4800:]) < 1e-3


@pytest.mark.parametrize("chips", [ONE_SID, ONE_PSG], ids=str)
def test_every_factory_preset_sounds(chips):
    engine, silent = Engine(22050), []
    for preset, key in itertools.product(library.factory_presets(), [38, 60]):
        if preset["input.level"] > 0:
            continue
        engine.use_real_chips(None)
        engine.use_real_chips(chips)
        engine.choose(preset)
        engine.send(bytes([0x90, key, 100]))
        if not any(peak(engine.render(2205)) > 0.01 for _ in range(10)):
            silent.append((preset.key, key))
        engine.panic()
    assert silent == []


def test_the_chips_follow_the_preset_unless_named():
    square = library.load_preset("psg-square")
    assert choose_chips(2, None, square) == (square.chip, 2)
    assert choose_chips(3, None, None) == ("8580", 3)
    assert choose_chips(1, "6581", square) == ("6581", 1)
    with pytest.raises(InputError, match="1 or 2"):
        choose_chips(3, None, square)


def test_the_command_renders_and_reports(tmp_path, capsys):
    song = song_file(tmp_path / "song.mid", [(0, 0.5, key) for key in (48, 55, 64, 70)])
    words = ["render", str(song), "-o", str(tmp_path / "out.wav"), "--chips", "1"]
    assert main([*words, "--chip-model", "YM2149"]) == 0
    assert "on one YM2149, 1 of 4 notes found no free voice" in capsys.readouterr().err
    assert main([*words, "--stems"]) == 2
    assert "give either it or --chips" in capsys.readouterr().err
