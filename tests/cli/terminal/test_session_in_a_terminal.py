"""The real command on a pseudo-terminal."""

import os
import pty
import re
import select
import subprocess
import termios

import pytest

from synth.sound.general_midi import drum_name
from tests.support import measure
from tests.support.jack import environment, wait_for
from tests.support.player import COMMAND, NO_SERVER, Take


class Terminal:
    def __init__(self, folder, *arguments):
        self._master, self.device = pty.openpty()
        self.mode_before = termios.tcgetattr(self.device)
        self.output = b""
        self.process = subprocess.Popen(
            [*COMMAND, "play", *arguments],
            env=environment(NO_SERVER) | {"TERM": "xterm-256color", "COLUMNS": "100", "LINES": "30"},
            cwd=folder,
            stdin=self.device,
            stdout=self.device,
            stderr=self.device,
        )

    def type(self, keys, until):
        """Waits for a pattern in what is drawn from now on."""
        self.read()
        start = len(self.output)
        os.write(self._master, keys.encode())

        def is_shown():
            self.read()
            return re.search(
                until, re.sub(r"\x1b\[[0-?]*[@-~]", "", self.output[start:].decode(errors="ignore"))
            )

        return wait_for(is_shown, repr(until))

    def read(self):
        while select.select([self._master], [], [], 0)[0]:
            self.output += os.read(self._master, 65536)

    def close_window(self):
        os.close(self._master)


@pytest.fixture
def open_terminal(tmp_path):
    terminals = []

    def open_terminal(*arguments):
        terminals.append(Terminal(tmp_path, *arguments))
        terminals[-1].type("", until="Dropouts")
        return terminals[-1]

    yield open_terminal
    for terminal in terminals:
        terminal.process.kill()
        terminal.process.wait()


def test_keys_play_choose_record_and_quit(open_terminal, tmp_path):
    terminal = open_terminal("--preset", "organ")
    terminal.type("", until=r"Preset +Organ.* 4/")
    terminal.type("r", until="REC 0:0")
    terminal.type("\x1b[A\x1b[110u", until="Notes +A5")
    terminal.type("", until="REC 0:01")
    terminal.type("\x1b[110;1:3u", until=r"Notes +[│|]")
    terminal.type("\x1b[114u", until="Saved take.wav")
    terminal.type("\x1b[Bzcb", until="Notes +C4 E4 G4")
    terminal.type("", until=r"Notes +[│|]")
    terminal.type("\x1b[D\x1b[D\x1b[C", until=r"Preset +Piano .* 3/")
    terminal.type("\x1b[C\x1b[C", until="Preset +PSG Pluck +keys")  # as in the panel's list
    terminal.type("\x1b[114u", until="Recording to take-2.wav")
    terminal.type("q", until="Saved take-2.wav")

    assert terminal.process.wait(30) == 0
    assert termios.tcgetattr(terminal.device) == terminal.mode_before
    assert terminal.output.rindex(b"\x1b[<u") > terminal.output.rindex(b"\x1b[>15u")
    audio, rate = Take(tmp_path / "take.wav").read()
    assert abs(measure.cents(measure.pitch(audio, rate), 880)) < 2


def test_a_kit_starts_at_the_kick_and_names_its_drums(open_terminal):
    terminal = open_terminal("--preset", "drum-kit")
    terminal.type("\x1b[122u", until=f"Notes +{drum_name(36)}")


def test_unsaved_edits_are_back_and_can_be_reverted(open_terminal, config_folder):
    (config_folder / "drafts").mkdir()
    (config_folder / "drafts/1.toml").write_text('of = "organ"\n[preset]\nname = "Organ"\nchip = "6581"')
    terminal = open_terminal("--preset", "organ")
    terminal.type("", until="Organ .*6581.* edited")
    terminal.type("\x1b[117u", until=r"Organ .*8580 +4/\d+ +[│|]")
    terminal.type("\x1b[117u", until="Organ .*6581.* edited")


def test_a_presets_name_stays_text(open_terminal, tmp_path):
    (tmp_path / "odd.toml").write_text('format = 1\nname = "[/bold] [red]x"\nchip = "8580"\n')
    terminal = open_terminal("--preset", "odd.toml", "--record", "\x1b]0;x\a.wav")
    assert terminal.type("", until=re.escape("[/bold] [red]x"))
    assert b"\x1b]" not in terminal.output


def test_closing_the_window_ends_the_session_and_keeps_the_take(open_terminal, tmp_path):
    terminal = open_terminal("--record", "take.wav")
    terminal.type("z", until="Notes +C4")
    terminal.close_window()
    terminal.process.wait(30)
    assert measure.peak(Take(tmp_path / "take.wav").read()[0]) > 0.01
