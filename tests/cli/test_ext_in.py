"""Audio through the SID's filter, from a file and from Python."""

from pathlib import Path

import numpy as np
import pytest
import soundfile

from synth import SidsynthError, Synth
from synth.cli.main import main
from tests.support import measure, smf
from tests.support.player import sidsynth
from tests.support.playing import LOW_PASS_INPUT, RATE


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("filter.toml").write_text(LOW_PASS_INPUT)
    soundfile.write("in.wav", two_tones(RATE), RATE)


def two_tones(rate):
    time = np.arange(rate // 2) / rate
    return 0.3 * np.sin(2 * np.pi * 150 * time) + 0.3 * np.sin(2 * np.pi * 3000 * time)


def assert_filtered(audio):
    low, high = (measure.level_at(audio[RATE // 4 : RATE // 2], RATE, hz) for hz in (150, 3000))
    assert low > 0.02
    assert -45 < measure.decibels(high / low) < -25


def render(*words):
    return main(["render", "--input", "in.wav", "-o", "out.wav", "--preset", "filter.toml", *words])


@pytest.mark.parametrize(
    ("form", "subtype", "rate", "channels"),
    [
        ("WAV", "PCM_U8", 8000, 1),
        ("WAV", "PCM_16", 44100, 2),
        ("WAVEX", "PCM_24", 96000, 2),
        ("WAV", "PCM_32", 48000, 1),
        ("RF64", "FLOAT", 192000, 2),
    ],
)
def test_a_wav_is_filtered_with_no_song(form, subtype, rate, channels):
    frames = np.zeros((rate // 2, channels))
    frames[:, -1] = two_tones(rate)
    soundfile.write("in.wav", frames, rate, subtype, format=form)
    assert render() == 0
    audio, _ = soundfile.read("out.wav")
    assert len(audio) / RATE == pytest.approx(0.5, abs=0.03)
    assert_filtered(audio)


def test_with_no_preset_named_the_factorys_filter_takes_the_input():
    assert render("--preset", "input-filter") == 0
    assert main(["render", "--input", "in.wav", "-o", "plain.wav"]) == 0
    named, plain = (soundfile.read(name)[0] for name in ("out.wav", "plain.wav"))
    assert measure.level_at(plain, RATE, 150) > 0.02
    assert np.array_equal(plain, named)


def test_samples_that_are_not_numbers_do_no_harm():
    samples = two_tones(RATE)
    samples[:3] = np.nan, np.inf, -1e30
    soundfile.write("in.wav", samples, RATE, "FLOAT")
    assert render() == 0
    assert_filtered(soundfile.read("out.wav")[0])


def test_play_gives_the_samples_of_render_and_outlasts_a_short_song():
    Path("a.mid").write_bytes(smf.midi_file(smf.note_track(69, 0.1)))
    assert render("a.mid") == 0
    live = sidsynth("play", "a.mid", "--input", "in.wav", "--preset", "filter.toml", "--record", "live.wav")
    assert live.returncode == 0
    heard, rendered = (soundfile.read(name)[0][: RATE // 2] for name in ("live.wav", "out.wav"))
    assert_filtered(heard)
    assert np.array_equal(heard, rendered)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--preset", "violin"], "input.level 0; add level = 100"),
        (["--preset", "psg-square"], "choose a SID preset"),
        (["--input", "filter.toml"], "cannot be read as audio"),
        (["--input", "."], "folder"),
        (["-o", "in.wav"], "also the input"),
        (["--stems"], "every stem"),
    ],
)
def test_what_cannot_work_is_one_line(capsys, words, cause):
    assert render(*words) in (1, 2)
    [line] = capsys.readouterr().err.splitlines()
    assert cause in line
    assert not Path("out.wav").exists()


@pytest.mark.parametrize("command", ["render -o", "play --record"])
@pytest.mark.parametrize("form", ["FLAC", "MP3", "WAV"])
def test_a_cut_input_is_heard_with_one_warning(command, form):
    soundfile.write("cut", np.tile(two_tones(44_100), 3), 44_100, format=form)
    content = Path("cut").read_bytes()
    Path("cut").write_bytes(content[: len(content) * 2 // 3])
    done = sidsynth(*command.split(), "out.wav", "--input", "cut", "--preset", "filter.toml")
    [line] = [line for line in done.stderr.splitlines() if not line.startswith("sidsynth: No ")]
    assert (done.returncode, line.startswith("sidsynth: warning: cut is cut off")) == (0, True), line
    assert_filtered(soundfile.read("out.wav")[0])


def test_synth_takes_ext_in():
    synth = Synth("filter.toml", RATE)
    assert_filtered(synth.render(RATE // 2, ext_in=two_tones(RATE)))
    with pytest.raises(SidsynthError, match="100 mono samples"):
        synth.render(100, ext_in=np.zeros(99))
