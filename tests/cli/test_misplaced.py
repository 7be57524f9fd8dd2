from pathlib import Path

import numpy as np
import pytest
import soundfile

from synth.cli.main import main
from tests.support import sid_files

TUNE = sid_files.make(f"{sid_files.store(0xD418, 15)}; {sid_files.note()}; rts")


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("loop.WAV", "lead.toml", "just.scl", "white.kbm"):
        Path(name).write_text("not music")
    for name in ("tune.sid", "tune.wav"):
        Path(name).write_bytes(TUNE)


@pytest.mark.parametrize("command", ["play", "render -o out.wav"])
@pytest.mark.parametrize(
    ("words", "cure"),
    [
        ("loop.WAV", "with --input"),
        ("lead.toml", "with --preset"),
        ("just.scl", "with --tuning"),
        ("white.kbm", "with --keymap"),
        ("violin", "with --preset"),
        ("missing.wav", "does not exist"),
        ("tune.sid --preset tune.sid", "music, not a preset"),
    ],
)
def test_a_file_in_the_wrong_place_is_shown_the_right_one(capsys, command, words, cure):
    assert main(f"{command} {words}".split()) == 1
    [line] = capsys.readouterr().err.splitlines()
    assert cure in line


@pytest.mark.parametrize(
    ("words", "status", "said"),
    [
        ("tune.wav", 0, "Test by Us"),
        ("tune.sid --reference-pitch 415", 0, "tuning and controllers do nothing"),
        ("tune.sid --stems", 1, "--stems is for MIDI files"),
    ],
)
def test_a_tune_is_known_by_content_and_names_the_options_that_are_not_for_it(capsys, words, status, said):
    assert main(f"render -o out.wav --seconds 0.2 {words}".split()) == status
    out, err = capsys.readouterr()
    assert said in out + err
    assert len(err.splitlines()) == ("--" in words)


@pytest.mark.parametrize("command", ["play", "render -o out.wav"])
@pytest.mark.parametrize("form", ["MP3", "FLAC", "OGG", "AIFF", "RF64", "W64", "CAF", "AU"])
def test_audio_of_any_name_is_sent_to_the_input(capsys, command, form):
    for name in (f"loop.{form}", "loop", "loop.mid"):
        soundfile.write(name, np.sin(np.arange(20_000) / 9) / 2, 44_100, format=form)
        assert main(f"{command} {name}".split()) == 1
        [line] = capsys.readouterr().err.splitlines()
        assert "give it with --input" in line
