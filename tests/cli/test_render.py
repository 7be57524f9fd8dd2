import contextlib
import os
import pty
import signal
import subprocess
import sys
import threading
import time
import tracemalloc
from pathlib import Path
from types import SimpleNamespace

import mido
import numpy as np
import pytest
import soundfile

from synth.cli.main import main
from synth.engine.playback import MAX_TAIL_SECONDS
from synth.files.wav import WavWriter
from tests.support import measure, openmsx
from tests.support.disk import files_limited_to
from tests.support.smf import midi_file, note_track

A4 = midi_file(note_track(69, 0.5))
DUET = midi_file(note_track(57, 0.5), note_track(76, 0.5, channel=2, start=0.5))
COMMAND = [sys.executable, "-m", "synth", "render"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a.mid").write_bytes(A4)


def render(*words):
    return main(["render", *map(str, words)])


def contents():
    return {str(path): path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def assert_sounds(path, key, start=0.0):
    audio, rate = soundfile.read(path)
    hz = measure.pitch(audio[round((start + 0.1) * rate) : round((start + 0.45) * rate)], rate)
    assert abs(measure.cents(hz, measure.note_hz(key))) < 2


@pytest.mark.parametrize("rate", [22050, 48000, 192000])
def test_a_note_comes_out_at_its_pitch_and_length(capsys, rate):
    assert render("a.mid", "-o", "a.wav", "--preset", "organ", "--sample-rate", rate) == 0
    info = soundfile.info("a.wav")
    assert (info.samplerate, info.channels, info.subtype) == (rate, 2, "PCM_24")
    assert 0.5 < info.duration < 0.8
    assert_sounds("a.wav", 69)
    assert capsys.readouterr().err == ""
    assert set(contents()) == {"a.mid", "a.wav"}


def test_seconds_gives_exactly_the_start_even_of_a_song_that_is_too_long():
    Path("days.mid").write_bytes(midi_file(note_track(69, 250_000)))
    assert render("days.mid", "-o", "start.wav", "--seconds", 0.25, "--preset", "violin") == 0
    assert render("a.mid", "-o", "a.wav", "--preset", "violin") == 0
    assert np.array_equal(soundfile.read("start.wav")[0], soundfile.read("a.wav")[0][:12_000])


def test_an_earlier_render_is_replaced_through_a_link_with_a_word(capsys):
    Path("old.wav").write_bytes(b"old")
    Path("old.wav").chmod(0o600)
    Path("a.wav").symlink_to("old.wav")
    assert render("a.mid", "-o", "a.wav", "--preset", "organ") == 0
    assert capsys.readouterr().out.startswith("Replaced a.wav")
    assert_sounds("old.wav", 69)
    assert Path("old.wav").stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize(
    ("words", "status", "cause"),
    [
        ("missing.mid -o old.wav", 1, "missing.mid does not exist"),
        ("notes.txt -o old.wav", 1, "notes.txt is not a MIDI file"),
        ("days.mid -o old.wav", 1, "days.mid would last"),
        ("a.mid -o old.wav --preset violn", 1, "violin"),
        ("a.mid -o link.wav", 1, "also the input"),
        ("link.wav -o link.wav", 1, "also the input"),
        ("a.mid -o notes.txt", 1, "not a WAV file"),
        ("a.mid -o pipe", 1, "pipe"),
        ("a.mid -o missing/a.wav", 1, "create its folder"),
        ("a.mid -o a.mid", 2, "writes WAV files"),
        ("a.mid -o a.MP3", 2, "writes WAV files"),
        ("a.mid days.mid -o old.wav", 2, "name a folder"),
    ],
)
def test_a_refusal_is_one_line_and_changes_nothing(capsys, words, status, cause):
    Path("days.mid").write_bytes(midi_file(note_track(69, 250_000)))
    Path("old.wav").write_text("an earlier render")
    Path("notes.txt").write_text("lyrics and chords")
    os.link("a.mid", "link.wav")
    os.mkfifo("pipe")
    before = contents()
    assert render(*words.split()) == status
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line
    assert contents() == before


def test_a_disk_that_fills_keeps_the_earlier_render(capsys):
    Path("a.wav").write_text("an earlier render")
    Path("a.mid").write_bytes(midi_file(note_track(69, 5)))
    before = contents()
    with files_limited_to(1_000_000):
        assert render("a.mid", "-o", "a.wav") == 1
    assert "cannot write a.wav" in capsys.readouterr().err
    assert contents() == before


def test_a_song_that_cannot_fit_is_refused_beforehand(capsys, monkeypatch):
    monkeypatch.setattr("shutil.disk_usage", lambda _: SimpleNamespace(total=2**30, free=2**10))
    assert render("a.mid", "-o", "a.wav") == 1
    assert "has 1 KiB free" in capsys.readouterr().err


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupted_render_leaves_nothing_behind(stop):
    Path("a.mid").write_bytes(midi_file(note_track(69, 3600)))
    Path("a.wav").write_text("an earlier render")
    before = contents()
    with subprocess.Popen(
        [*COMMAND, "a.mid", "-o", "a.wav", "--sample-rate", "22050"],
        stderr=subprocess.PIPE,
        # A test run in the background would hand down SIGINT as ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and not any(Path().glob("*.part")):
            time.sleep(0.01)
        process.send_signal(stop)
        assert process.communicate(timeout=60)[1] == b"sidsynth: interrupted\n"
    assert contents() == before


@pytest.mark.parametrize("moment", ["to a worker", "as a worker starts"])
def test_a_signal_is_obeyed_wherever_it_lands(moment, monkeypatch, capsys):
    Path("a.mid").write_bytes(midi_file(note_track(69, 3600)))
    before, start, write = contents(), threading.Thread.start, WavWriter.write

    def start_and_interrupt(thread):
        monkeypatch.setattr(threading.Thread, "start", start)
        start(thread)
        signal.raise_signal(signal.SIGTERM)

    def interrupt_and_write(writer, frames):
        monkeypatch.setattr(WavWriter, "write", write)
        time.sleep(0.1)  # until the main thread waits
        signal.pthread_kill(threading.get_ident(), signal.SIGTERM)
        write(writer, frames)

    if moment == "to a worker":
        monkeypatch.setattr(WavWriter, "write", interrupt_and_write)
    else:
        monkeypatch.setattr(threading.Thread, "start", start_and_interrupt)
    threads = threading.active_count()
    assert render("a.mid", "-o", "a.wav", "--sample-rate", "22050") == 130
    assert (capsys.readouterr().err, threading.active_count()) == ("sidsynth: interrupted\n", threads)
    assert contents() == before


def test_a_song_starts_without_what_it_does_not_need():
    code = "import sys; from synth.cli.main import main; main(sys.argv[1:]); print(*sys.modules)"
    words = [sys.executable, "-c", code, "render", "a.mid", "-o", "a.wav"]
    loaded = set(subprocess.check_output(words, text=True).split())
    assert "synth.engine.playback" in loaded
    assert not loaded & {"synth.tunes.readers", "synth.live", "synth.files.input_wav", "numpy", "rich"}


def test_a_cut_off_file_renders_with_a_warning(capsys):
    Path("a.mid").write_bytes(A4[:-2])
    assert render("a.mid", "-o", "a.wav", "--preset", "organ") == 0
    assert "warning: a.mid is cut off" in capsys.readouterr().err
    assert_sounds("a.wav", 69)


def test_a_terminal_shows_progress_and_names_stay_text():
    name = "[red]\x1b[41m.mid"
    Path(name).write_bytes(A4)
    screen, terminal = pty.openpty()
    environment = {**os.environ, "TERM": "xterm", "COLUMNS": "100"}
    with subprocess.Popen([*COMMAND, name, "-o", "."], stdout=terminal, stderr=terminal, env=environment):
        os.close(terminal)
        shown = b""
        with contextlib.suppress(OSError):
            while piece := os.read(screen, 4096):
                shown += piece
    os.close(screen)
    assert b"100%" in shown
    assert rb"[red]\x1b[41m.mid" in shown
    assert rb"Wrote [red]\x1b[41m.wav" in shown
    assert b"\x1b[41m" not in shown


def test_memory_does_not_grow_with_the_song():
    Path("long.mid").write_bytes(midi_file(note_track(69, 0.1, start=120)))
    render("a.mid", "-o", "a.wav")
    tracemalloc.start()
    render("long.mid", "-o", "a.wav")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < Path("a.wav").stat().st_size / 5


def test_several_files_go_to_a_folder_and_a_bad_one_stops_no_other(capsys):
    Path("A.kar").write_bytes(DUET)
    assert render("a.mid", "missing.mid", "A.kar", "-o", "album", "--preset", "organ", "--jobs", 3) == 1
    assert "missing.mid" in capsys.readouterr().err
    assert {path.name for path in Path("album").iterdir()} == {"A-2.wav", "a.wav"}
    assert_sounds("album/A-2.wav", 57)
    render("a.mid", "-o", "alone.wav", "--preset", "organ")
    assert Path("album/a.wav").read_bytes() == Path("alone.wav").read_bytes()


def test_stems_are_equally_long_and_add_up_to_the_mix():
    Path("a.mid").write_bytes(DUET)
    assert render("a.mid", "-o", "a.wav", "--preset", "violin", "--stems") == 0
    assert set(contents()) == {"a.mid", "a-ch01.wav", "a-ch03.wav"}
    render("a.mid", "-o", "a.wav", "--preset", "violin")
    mix, low, high = (soundfile.read(name)[0] for name in ("a.wav", "a-ch01.wav", "a-ch03.wav"))
    assert len(mix) == len(low) == len(high)
    assert measure.peak(high[:24_000]) == 0
    assert measure.envelope(low + high, 4800) == pytest.approx(measure.envelope(mix, 4800), abs=0.03)


def assert_renders_whole(path):
    assert render(path, "-o", "song.wav") == 0
    audio, rate = soundfile.read("song.wav", dtype="float32")
    Path("song.wav").unlink()
    # A stuck note would hold the tail open to its limit.
    assert 0 < len(audio) / rate - mido.MidiFile(path).length < MAX_TAIL_SECONDS / 2
    assert 0.1 < measure.peak(audio) < 0.999
    assert measure.peak(audio[-100:]) < 0.001


@openmsx.needs_openmsx
@pytest.mark.parametrize("name", ["5432gone_redfarn", "train_filled_with_cash"])
def test_a_real_song_renders_whole(name):
    assert_renders_whole(openmsx.FOLDER / f"{name}.mid")


@pytest.mark.slow
@pytest.mark.parametrize("path", openmsx.songs(), ids=lambda path: path.stem)
def test_every_real_song_renders_whole(path):
    assert_renders_whole(path)


def test_tuning_options_and_a_controller_map_reach_the_song():
    Path("thirds.scl").write_text("Major thirds\n1\n400.0\n")
    Path("map.kbm").write_text("0\n0\n127\n60\n68\n440.0\n0\n")
    Path("map.toml").write_text('controllers = [{ controller = 64, parameter = "volume" }]')
    common = ["a.mid", "-o", "a.wav", "--preset", "organ"]
    assert render(*common, "--tuning", "thirds.scl", "--keymap", "map.kbm") == 0
    assert_sounds("a.wav", 73)
    assert render(*common, "--reference-pitch", measure.note_hz(68)) == 0
    assert_sounds("a.wav", 68)
    assert render(*common, "--controllers", "map.toml") == 1
