import re
from pathlib import Path

import mido
import numpy as np
import pytest

from synth import render
from synth.cli.main import main
from synth.hardware import export as exporting
from synth.tunes.formats import open_tune
from tests.support import c64, measure, openmsx
from tests.support.disk import files_limited_to
from tests.support.exports import demo_file, likeness_in_peer, needs, run_quietly
from tests.support.real_chips import RATE, song_file, three_voice_piece, timed_file
from tests.support.smf import midi_file, note_track

TUNES = ["a.sid", "a.vgm", "a.VGZ", "a.Ym"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a.mid").write_bytes(midi_file(note_track(69, 1)))


def export(*words):
    return main(["export", *map(str, words)])


def between(audio, start, end):
    return audio[round(start * RATE) : round(end * RATE)]


@pytest.mark.parametrize(
    ("name", "chips", "model"),
    [
        pytest.param("a.sid", 1, "8580", marks=needs("sidplayfp")),
        pytest.param("a.sid", 2, "6581", marks=needs("sidplayfp")),
        pytest.param("a.sid", 3, "8580", marks=needs("sidplayfp")),
        pytest.param("a.ym", 1, "ym2149", marks=needs("ym2wav")),
        ("a.vgm", 1, "ym2149"),
        ("a.vgm", 2, "ay-3-8910"),
    ],
)
def test_the_demo_sounds_in_other_players_as_it_is_rendered(tmp_path, name, chips, model):
    options = ["--chips", chips, "--chip-model", model]
    assert likeness_in_peer(demo_file("demo.mid"), tmp_path / name, 6, options, options) > 0.85


@needs("sidplayfp")
def test_a_three_voice_piece_sounds_like_its_ordinary_rendering(tmp_path):
    assert likeness_in_peer(three_voice_piece("piece.mid"), tmp_path / "a.sid", 12) > 0.8


@pytest.mark.parametrize("name", TUNES)
def test_our_players_find_the_options_in_the_file(name, capsys):
    options = [
        "--title",
        "Night Drive",
        "--author",
        "Ann",
        "--reference-pitch",
        415,
        "--preset",
        "psg-square",
    ]
    assert export("a.mid", "-o", name, *options) == 0
    assert re.fullmatch(rf"Wrote {name}: 0:01 on one \S+, [\d,]+ bytes\n", capsys.readouterr().out)
    tune = open_tune(Path(name))
    assert (tune.title, tune.author) == ("Night Drive", "Ann")
    hz = measure.pitch(between(render(name, seconds=1), 0.2, 0.9), RATE)
    assert abs(measure.cents(hz, 415)) < 5


@pytest.mark.parametrize("name", TUNES)
def test_a_song_that_is_cut_in_a_note_ends_in_silence(name):
    assert export("a.mid", "-o", name, "--seconds", 0.5, "--preset", "violin") == 0
    audio = render(name, seconds=1)
    # A YM file loops, so only its last frame is silent.
    ending = (
        between(audio, 0.505, 0.518) if name == "a.Ym" else between(audio, 0.505 + 0.1 * (name == "a.sid"), 1)
    )
    assert measure.rms(np.diff(ending, axis=0)) < 0.02 * measure.rms(
        np.diff(between(audio, 0.3, 0.5), axis=0)
    )


def test_a_take_is_exported_with_its_recorded_settings(tmp_path):
    take = Path(__file__).parents[1] / "live/fixtures/take-1.mid"
    assert likeness_in_peer(take, tmp_path / "a.vgm", 3, (), ["--chip-model", "ym2149"]) > 0.85


@needs("ym2wav")
def test_a_ym_file_with_long_credits_plays_in_ym2wav(tmp_path):
    options = ["--title", "A title that is longer than most", "--author", "Ann Lee"]
    assert (
        likeness_in_peer(demo_file("demo.mid"), tmp_path / "a.ym", 6, options, ["--chip-model", "ym2149"])
        > 0.85
    )


def test_losses_are_told_as_render_tells_them():
    song_file("chord.mid", [(0, 0.5, key) for key in range(60, 70, 2)])
    told = run_quietly("export", "chord.mid", "-o", "a.prg")[1]
    assert "found no free voice" in told
    assert told == run_quietly("render", "chord.mid", "-o", "a.wav", "--chips", 1)[1]


def test_a_title_that_had_to_change_is_shown(capsys):
    assert export("a.mid", "-o", "a.sid", "--title", "x" * 33, "--author", "Zoë") == 0
    assert re.findall("the (.*) is stored as '(.*)'", capsys.readouterr().err) == [("title", "x" * 32)]


@openmsx.needs_openmsx
def test_the_densest_openmsx_song_fits_whole_on_one_sid(capsys):
    assert export(openmsx.FOLDER / "keep_on_rolling.mid", "-o", "a.sid") == 0
    assert "3:16" in capsys.readouterr().out


def test_a_song_that_does_not_fit_is_refused_early_with_seconds_that_do(capsys, monkeypatch):
    generator, events = np.random.default_rng(0), []
    for channel in range(3):
        events.append((0, mido.Message("program_change", program=80, channel=channel)))
        events.append((0, mido.Message("note_on", note=70 + channel, velocity=100, channel=channel)))
        events.append((3600, mido.Message("note_off", note=70 + channel, channel=channel)))
        for step, bend in enumerate(generator.integers(-8000, 8000, 7500).tolist()):
            events.append((step / 50, mido.Message("pitchwheel", pitch=bend, channel=channel)))
    timed_file("long.mid", events)
    played, song_score = [], exporting.song_score
    monkeypatch.setattr(
        exporting, "song_score", lambda song, *rest: played.append(song.seconds) or song_score(song, *rest)
    )
    assert export("long.mid", "-o", "a.sid") == 1
    seconds = int(
        re.search(r"its first (\d+) seconds do, so give --seconds \1\n", capsys.readouterr().err)[1]
    )
    assert sum(played) < 600
    assert not Path("a.sid").exists()
    assert export("long.mid", "-o", "a.prg", "--seconds", seconds + 2) == 1
    assert export("long.mid", "-o", "a.prg", "--seconds", seconds) == 0
    assert any(c64.run_prg(Path("a.prg").read_bytes(), 8)[1])


@pytest.mark.parametrize(
    ("words", "status", "cause"),
    [
        ("a.mid -o a.wav", 2, "`sidsynth render` writes WAV"),
        ("a.mid -o a", 2, ".sid, .prg, .vgm, .vgz, .ym"),
        ("a.mid -o a.ym --chips 2", 2, "holds one chip; give fewer, or write .vgm or .sid"),
        ("a.mid -o a.vgm --chips 3", 2, "holds at most 2 chips; give fewer, or write .sid"),
        ("a.mid -o a.sid --chip-model ym2149", 2, "is for the 6581 or 8580"),
        ("a.mid -o a.vgm --chip-model 6581", 2, "is for the ay-3-8910 or ym2149"),
        ("a.mid -o a.sid --preset nonesuch", 1, "nonesuch"),
        ("tune.sid -o a.prg", 1, "tune.sid is a chip tune already"),
        ("junk.mid -o tune.sid", 1, "junk.mid is not a MIDI file"),
        ("missing.mid -o a.sid", 1, "missing.mid"),
        ("a.mid -o link.sid", 1, "is also the input"),
        ("a.mid -o folder.sid", 1, "is a folder"),
        ("a.mid -o missing/a.sid", 1, "cannot write missing/a.sid"),
    ],
)
def test_a_mistake_gets_one_line_and_changes_no_file(words, status, cause):
    assert export("a.mid", "-o", "tune.sid") == 0
    Path("junk.mid").write_text("not music")
    Path("link.sid").symlink_to("a.mid")
    Path("folder.sid").mkdir()
    before = {path: path.is_file() and path.read_bytes() for path in Path().iterdir()}
    result, told = run_quietly("export", *words.split())
    assert (result, told.count("\n")) == (status, 1)
    assert cause in told
    assert {path: path.is_file() and path.read_bytes() for path in Path().iterdir()} == before


def test_a_file_is_replaced_only_by_a_whole_one(capsys):
    Path("a.sid").write_bytes(b"old")
    with files_limited_to(100):
        assert run_quietly("export", "a.mid", "-o", "a.sid")[0] == 1
    assert {path.name: path.read_bytes()[:4] for path in Path().iterdir()} == {
        "a.mid": b"MThd",
        "a.sid": b"old",
    }
    assert export("a.mid", "-o", "a.sid") == 0
    assert capsys.readouterr().out.startswith("Replaced a.sid")


@pytest.mark.parametrize("name", [*TUNES, "a.prg"])
def test_a_song_without_notes_is_written_with_a_warning(name):
    assert run_quietly("export", timed_file("empty.mid", []), "-o", name) == (
        0,
        "sidsynth: warning: empty.mid has no notes\n",
    )


def test_render_points_to_export_for_its_formats():
    assert "`sidsynth export`" in run_quietly("render", "a.mid", "-o", "a.prg")[1]
