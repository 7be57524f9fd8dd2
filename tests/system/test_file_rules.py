import errno
import random
import sys
from pathlib import Path

import pytest

from synth import system
from synth.cli.main import main
from synth.errors import SidsynthError
from synth.files.staging import write_atomically
from synth.panel.dropped_files import file_name
from synth.sound.library import new_user_file
from synth.system import file_rules
from synth.system.file_rules import allowed_name, name_problem

pytestmark = pytest.mark.usefixtures("as_on_windows")


@pytest.mark.parametrize(
    "path",
    ["con", "NUL.wav", "Aux.tar.gz", "com1 .wav", "LPT².wav", r"C:\prn\a.wav", "12:30.wav", "what?", "a./b"],
)
def test_a_name_that_windows_reserves_is_a_problem_only_there(path, monkeypatch):
    assert name_problem(path)
    monkeypatch.setattr(system, "NAME", "macOS")
    assert not name_problem(path)


@pytest.mark.parametrize(
    "path",
    ["console.wav", "com10.wav", "aux-2", r"C:\é 音\..\.a.wav", r"\\host\share\a", r"\\?\C:\a", "./a", "."],
)
def test_other_names_are_none(path):
    assert not name_problem(path)


def test_any_text_makes_an_allowed_name_and_an_allowed_one_stays():
    dice = random.Random(0)
    for _ in range(3000):
        text = "".join(dice.choices(["con", "NUL", "com1", ".", " ", ":", "?", '"', "é", "wav", "\t"], k=3))
        assert not name_problem(allowed_name(text))
        assert name_problem(text) or text.strip(".") == "" or allowed_name(text) == text or ":" in text


def test_presets_and_dropped_files_get_names_that_windows_takes():
    assert [new_user_file(name).name for name in ("Aux", "Aux Bass")] == ["aux-2.toml", "aux-bass.toml"]
    assert [file_name(name) for name in ("con.scl", "why?.mid")] == ["con_.scl", "why_.mid"]


@pytest.mark.parametrize(
    "words",
    [
        ("say", "hi", "-o", "nul.wav"),
        ("say", "hi", "-o", "take 12:30.wav"),
        ("play", "--midi-in", "none", "--seconds", "0.1", "--record", "aux"),
        ("presets", "copy", "violin", "con"),
    ],
)
def test_the_commands_refuse_a_reserved_name(words, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(sys.modules, "sounddevice", None)
    assert main(words) == 1
    assert ": Windows " in capsys.readouterr().err.splitlines()[-1]
    assert not list(tmp_path.iterdir())


@pytest.fixture
def held(tmp_path, monkeypatch):
    """held(tries) makes a file that cannot be replaced the first so many times."""

    def hold(tries):
        def replace(draft, target):
            if next(refusals, False):
                raise PermissionError(errno.EACCES, "Access is denied")
            return really_replace(draft, target)

        refusals, really_replace = iter([True] * tries), Path.replace
        monkeypatch.setattr(Path, "replace", replace)
        monkeypatch.setattr(system.calls, "is_in_use", lambda path: True)
        monkeypatch.setattr(file_rules.time, "sleep", lambda seconds: None)
        (tmp_path / "a.toml").write_text("old")
        return tmp_path / "a.toml"

    return hold


def test_a_file_that_is_held_for_a_moment_is_saved(held):
    write_atomically(path := held(3), b"new")
    assert path.read_text() == "new"


def test_a_file_that_stays_held_is_kept_and_the_cause_is_named(held):
    with pytest.raises(SidsynthError, match="another program has it open"):
        write_atomically(path := held(100), b"new")
    assert [each.read_text() for each in path.parent.iterdir()] == ["old"]
