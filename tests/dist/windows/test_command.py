"""sidsynth.exe from the zip, under Wine."""

import os
import pty
import re
import shutil
import threading
from contextlib import contextmanager, suppress
from pathlib import Path

import mido
import numpy as np
import pytest
import soundfile
from playwright.sync_api import expect

import synth
from tests.support import measure
from tests.support.browser import chromium, opened_panel
from tests.support.jack import wait_for
from tests.support.player import Take
from tests.support.wine import PIPED, windows_path

PATIENCE_SECONDS = 120


def write_song(path):
    track = mido.MidiTrack()
    for channel, program in enumerate(range(0, 128, 13)):
        track.append(mido.Message("program_change", channel=channel, program=program))
        track.append(mido.Message("note_on", channel=channel, note=38 + 4 * channel, time=120))
    track += [mido.Message("note_off", channel=each, note=38 + 4 * each, time=60) for each in range(10)]
    mido.MidiFile(tracks=[track]).save(path)
    return path


@contextmanager
def playing(wine, *arguments, **settings):
    """Gives the process, once it plays, and what it has said by then."""
    lines = []
    with wine.started(wine.sidsynth, *arguments, **PIPED, **settings) as process:
        threading.Thread(target=lambda: lines.extend(os.fdopen(os.dup(process.stdout.fileno()))), daemon=True).start()
        wait_for(lambda: "Playing" in "".join(lines) or process.poll() is not None, "play", PATIENCE_SECONDS)
        assert process.poll() is None, lines
        yield process, "".join(lines)


@contextmanager
def in_a_console(wine, folder, *command):
    """Wine makes a console of a terminal. Gives the process."""

    def keep_reading():
        with suppress(OSError):
            while os.read(master, 65536):
                pass

    master, device = pty.openpty()
    threading.Thread(target=keep_reading, daemon=True).start()
    try:
        with wine.started(*command, cwd=folder, stdin=device, stdout=device, stderr=device) as process:
            yield process
    finally:
        os.close(device)
        os.close(master)


@pytest.mark.parametrize("preset", [None, "violin", "psg-pluck"])
def test_a_render_is_within_85_db_of_linuxs(wine, tmp_path, preset):
    song, output = write_song(tmp_path / "chanson d'été 歌.mid"), tmp_path / "prise n°1 Ж.wav"
    done = wine.run(wine.sidsynth, "render", tmp_path / "*.mid", "-o", output, *["--preset", preset] * bool(preset))
    assert (done.returncode, done.stderr) == (0, "")
    assert output.name in done.stdout
    on_windows, on_linux = soundfile.read(output)[0], synth.render(song, preset)
    decibels = 10 * np.log10(np.sum((on_windows - on_linux) ** 2) / np.sum(on_linux**2))
    print(f"{decibels:.1f} dB")
    assert decibels < -85


def test_the_demo_reaches_the_sink_through_wasapi_at_another_rate_than_its_own(wine):
    with wine.sound.monitor() as listen, playing(wine, "play", "--demo", "--sample-rate", 32000) as (_, said):
        assert "(WASAPI), 32000 Hz" in said
        wait_for(lambda: np.abs(listen(0.5)).max() > 0.02, "the demo")


def test_the_demo_plays_and_ends_20_times_without_a_hang(wine):
    """Once to its end. The hangs of drivers come as a stream opens or closes, so the rest are cut short."""
    for run in range(20):
        done = wine.run(wine.sidsynth, "play", "--demo", *["--seconds", 2] * bool(run))
        assert (done.returncode, done.stderr) == (0, ""), run
        assert "(WASAPI)" in done.stdout


def test_a_killed_program_leaves_its_take(wine, tmp_path):
    take = Take(tmp_path / "tué.wav")
    with playing(wine, "play", "--demo", "--record", take.path) as (process, _):
        take.next(1.5)
        frames = take.frames
        process.kill()
    audio, _ = take.read()
    assert len(audio) >= frames and np.abs(audio).max() > 0.05


def test_the_console_plays_from_press_to_release_and_ctrl_c_finishes_the_take(wine, tmp_path):
    steps = ["wait Preset Organ", "down up", "wait octave 5", "down n", "wait Notes A5", "down r"]
    steps += ["wait REC 0:02", "wait Notes A5", "up n", "wait Voices 0", "ctrl-c"]
    (tmp_path / "steps").write_text("\n".join(steps))
    driver = [wine.python, Path(__file__).with_name("console_driver.py"), tmp_path / "steps"]
    with in_a_console(wine, tmp_path, *driver, wine.sidsynth, "play", "--preset", "organ") as process:
        process.wait(4 * PATIENCE_SECONDS)
    assert (tmp_path / "verdict").read_text() == "done"
    audio, rate = Take(tmp_path / "take.wav").read()
    assert abs(measure.cents(measure.pitch(audio[rate // 2 : rate], rate), 880)) < 2


# Wine never sends the event, so this calls the handlers as Windows does: on a new thread, and then it exits.
CLOSING_CONSOLE = """
import ctypes, os, sys, threading, time
from synth.cli.main import main
from synth.system import windows_calls

def close(handler):
    while not os.path.exists("close"):
        time.sleep(0.05)
    handler(2)
    os._exit(0)

def set_handler(handler, is_added):
    if is_added:
        threading.Thread(target=close, args=[handler]).start()
    return really_set_handler(handler, is_added)

really_set_handler = windows_calls._kernel.SetConsoleCtrlHandler
windows_calls._kernel.SetConsoleCtrlHandler = set_handler
main(["play", "--demo", "--record", "take.wav"])
"""


def test_closing_the_console_waits_for_the_take(wine, tmp_path):
    take = Take(tmp_path / "take.wav")
    with wine.started(wine.python, "-c", CLOSING_CONSOLE, cwd=tmp_path, **PIPED) as process:
        wait_for(lambda: take.path.exists() and take.path.stat().st_size > 200_000, "a take", PATIENCE_SECONDS)
        (tmp_path / "close").touch()
        assert b"Saved take.wav" in process.communicate(timeout=PATIENCE_SECONDS)[0]


def test_a_double_click_opens_the_panel_and_keeps_files_in_the_users_folders(wine, tmp_path):
    """A batch file stands in for the browser, and notes the address."""
    config, takes = wine.user_folder / "AppData/Local/sidsynth/sidsynth", wine.user_folder / "Music/sidsynth"
    for folder in (config, takes):
        shutil.rmtree(folder, ignore_errors=True)
    noted, browser = tmp_path / "address", tmp_path / "browser.bat"
    browser.write_text(f'@echo %1> "{windows_path(noted)}"')
    env = {"BROWSER": windows_path(browser), "SIDSYNTH_CONFIG": None}
    with playing(wine, env=env), chromium() as chrome:
        address = wait_for(lambda: noted.exists() and re.search(r"http\S+/", noted.read_text()), "the browser")[0]
        with opened_panel(chrome, address) as panel, wine.sound.monitor() as listen:
            panel.choose("Organ")
            panel.page.keyboard.down("n")
            wait_for(lambda: np.abs(listen(0.3)).max() > 0.02, "the note")
            panel.page.keyboard.up("n")
            panel.page.click("#record")
            wait_for((takes / "take.wav").exists, "the take")
            expect(panel.page.locator("#midi-input option")).to_have_text(["Every input", "No input"])
        wait_for((config / "settings.toml").exists, "the settings, where the plugin looks")


def test_reserved_names_and_a_file_that_another_program_holds_are_refused(wine, tmp_path):
    done = wine.run(wine.sidsynth, "say", "hi", "-o", "nul.wav", cwd=tmp_path)
    assert (done.returncode, "keeps the name NUL" in done.stderr) == (1, True)
    (held := tmp_path / "held.wav").write_bytes(b"old")
    holder = "import time; file = open('held.wav'); print(flush=True); time.sleep(600)"
    with wine.started(wine.python, "-c", holder, cwd=tmp_path, **PIPED) as process:
        process.stdout.readline()
        done = wine.run(wine.sidsynth, "say", "hi", "-o", held)
    assert (done.returncode, "another program has it open" in done.stderr) == (1, True)
    assert held.read_bytes() == b"old"


def test_the_launcher_alone_says_to_unpack_the_zip(wine, tmp_path):
    done = wine.run(shutil.copy(wine.sidsynth, tmp_path))
    assert (done.returncode, "Extract All" in done.stderr) == (1, True)


def test_the_notices_cover_what_is_bundled(wine):
    listed = (wine.folder / "NOTICES.txt").read_text().lower().replace("-", "_")
    packages = [path.name.partition("-")[0] for path in wine.folder.glob("python/packages/*.dist-info")]
    assert [name for name in [*packages, "python", "libffi", "libportaudio2"] if f"\n_ {name.lower()}" not in listed] == []
    assert not list(wine.folder.rglob("*asio*.dll"))
