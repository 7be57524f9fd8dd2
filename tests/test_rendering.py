import math
import re
import warnings
from pathlib import Path

import numpy as np
import pytest
import soundfile

from synth import render
from synth.cli.main import main
from synth.errors import InputError
from tests.support import measure
from tests.support.psg_logs import TONE, psg, psg_frame, vgm, wait, writes
from tests.support.sid_files import make, note
from tests.support.smf import midi_file, note_track

FILES = {
    "a.mid": midi_file(note_track(69, 0.5)),
    "a.sid": make(f"{note()}; rts; play: rts"),
    "a.vgm": vgm(writes(TONE) + wait(22_050), 22_050),
    "a.psg": psg(psg_frame(TONE) * 25),
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, content in FILES.items():
        Path(name).write_bytes(content)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("a.mid", {}),
        ("a.mid", {"preset": "organ", "sample_rate": 44_100}),
        ("a.mid", {"seconds": 0.3}),
        ("a.sid", {"seconds": 1}),
        ("a.vgm", {}),
        ("a.psg", {"sample_rate": 22_050}),
    ],
)
def test_the_samples_are_the_commands(name, options):
    words = [f"--{key.replace('_', '-')}={value}" for key, value in options.items()]
    assert main(["render", name, "-o", "a.wav", *words]) == 0
    written = soundfile.read("a.wav", dtype="float32")[0]
    with warnings.catch_warnings(action="error"):
        audio = render(Path(name), **options)
    assert (audio.dtype, audio.shape, audio.flags.writeable) == (np.float32, written.shape, True)
    assert np.array_equal(np.rint(audio * 2**23), written * 2**23)
    assert measure.peak(audio) > 0.01


def test_a_song_has_its_pitch_and_the_length_asked_for():
    audio = render("a.mid", "organ", 32_000, 0.45)
    assert (len(audio), measure.pitch(audio[3200:], 32_000)) == (14_400, pytest.approx(440, abs=0.5))
    assert render("a.mid", seconds=1e-9).shape == (0, 2)


@pytest.mark.parametrize(
    ("content", "preset", "warning"),
    [
        (FILES["a.mid"][:-2], None, "is cut off"),
        (FILES["a.sid"], "piano", "brings its own sounds"),
        (make("rts; play: rts"), None, "makes no sound"),
    ],
    ids=["cut", "preset", "silent"],
)
def test_warnings_point_at_the_caller_and_nothing_is_printed(content, preset, warning, capfd):
    Path("b").write_bytes(content)
    with pytest.warns(UserWarning, match=warning) as caught:
        render("b", preset, seconds=1)
    assert [each.filename for each in caught] == [__file__]
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"file": "b.mid"}, "b.mid does not exist"),
        ({"file": "."}, "is a folder"),
        ({"file": __file__}, "is not a MIDI file"),
        *(({"file": file}, "file must be") for file in (None, 3, "", "a\0", FILES["a.mid"])),
        ({"preset": "pianno"}, 'did you mean "piano"'),
        ({"preset": 3}, "a name or a path"),
        *(({"sample_rate": rate}, "sample_rate must be") for rate in (0, 44_100.5, "48000", None)),
        *(({"seconds": seconds}, "seconds must be") for seconds in (0, -1, math.nan, math.inf, "3", True)),
        ({"file": "a.sid", "seconds": 20_000}, "hours"),
    ],
)
def test_bad_input_is_named(arguments, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        render(**{"file": "a.mid", **arguments})
