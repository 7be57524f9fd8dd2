import os
import re
import subprocess
import sys
from importlib.metadata import version
from types import SimpleNamespace

import pytest

from synth.cli import main as frame
from synth.cli.text import clock_time, printable
from synth.errors import InputError
from synth.system.shell import quoted

RENDER = ["render", "a.mid", "-o", "a.wav"]
SIDSYNTH = [sys.executable, "-m", "synth"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([], "name a command"),
        (["rendr"], "did you mean render?"),
        (["my tune.SID"], f"`sidsynth play {quoted('my tune.SID')}`"),
        (["--verison"], "did you mean --version?"),
        (["render", "a.mid"], "-o/--output"),
        ([*RENDER, "--prest", "x"], "did you mean --preset?"),
        ([*RENDER, "\x1b[2J\n"], "did not expect"),
        ([*RENDER, "--preset", ""], "empty"),
        *(([*RENDER, "--seconds", bad], "above 0") for bad in ("0", "-1", "nan", "inf", "1e300", "soon")),
        *(([*RENDER, "--sample-rate", bad], "22050 to 192000") for bad in ("8000", "44100.5", "inf", "48k")),
    ],
)
def test_a_wrong_call_is_one_line_and_status_2(capsys, words, cause):
    assert frame.main(words) == 2
    out, err = capsys.readouterr()
    assert out == ""
    assert err.removesuffix("\n").isprintable()
    assert cause in err
    assert "--help" in err


@pytest.mark.parametrize(
    ("failure", "status", "line"),
    [
        (InputError("a\nb is wrong"), 1, "sidsynth: a\\nb is wrong\n"),
        (KeyboardInterrupt(), 130, "sidsynth: interrupted\n"),
        (ZeroDivisionError("oops"), 1, "sidsynth: ZeroDivisionError: oops"),
    ],
)
def test_no_failure_shows_a_traceback(capsys, monkeypatch, failure, status, line):
    def run(_):
        raise failure

    command = SimpleNamespace(add_parser=lambda parsers: parsers.add_parser("fail").set_defaults(run=run))
    monkeypatch.setattr(frame, "COMMANDS", ["fail"])
    monkeypatch.setitem(sys.modules, "synth.cli.fail", command)
    assert frame.main(["fail"]) == status
    err = capsys.readouterr().err
    assert err.startswith(line)
    assert err.count("\n") == 1


def test_a_closed_pipe_ends_it_quietly():
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*SIDSYNTH, "--version"], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


def test_version(capsys):
    with pytest.raises(SystemExit, match="0"):
        frame.main(["--version"])
    assert capsys.readouterr().out == f"sidsynth {version('sidsynth')}\n"


@pytest.mark.parametrize("command", [*frame.COMMANDS, "presets check", "presets export"])
def test_help_says_what_each_argument_is_before_its_default(command, capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "400")
    with pytest.raises(SystemExit):
        frame.main([*command.split(), "--help"])
    shown = capsys.readouterr().out
    assert shown.startswith(f"usage: sidsynth {command}")
    assert not re.search(r"  \(?default", shown)


def test_help_gives_examples_and_loads_no_audio_midi_or_display_library():
    command = [sys.executable, "-X", "importtime", "-m", "synth", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "sidsynth render song.mid -o song.wav" in done.stdout
    imported = {line.split()[-1] for line in done.stderr.splitlines()}
    assert "argparse" in imported
    assert not imported & {"sounddevice", "rtmidi", "supriya_midi", "rich"}


def test_printable_spells_out_controls_and_keeps_the_rest():
    assert printable("Für 曲 [b]\x1b]0;\x07\x9b\u202e\udcff") == r"Für 曲 [b]\x1b]0;\x07\x9b\u202e\udcff"


def test_clock_time():
    assert [clock_time(seconds) for seconds in (0, 59.6, 187, 3723)] == ["0:00", "1:00", "3:07", "1:02:03"]
