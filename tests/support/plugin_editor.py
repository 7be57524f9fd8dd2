"""The plugin's editor in our own hosts, worked by the mouse and the keys on a private X server."""

import os
import subprocess
from collections import namedtuple
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path

import numpy as np

from synth.plugin.knobs import knobs
from tests.support.plugin_hosts import ScriptedSession

LEFT, RIGHT, WHEEL_UP, WHEEL_DOWN = 1, 3, 4, 5
# The editor looks at the instrument every 30 ms, and draws within two more turns of the host's timer.
FRAME_MS = 32

Control = namedtuple("Control", "x y width height reading")


@contextmanager
def x_server():
    """Gives its DISPLAY."""
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "2600x1500x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            yield f":{int(server.stdout.readline())}"
        finally:
            server.terminate()


class EditorSession(ScriptedSession):
    """A host that obeys at once. Controls go by the names in the editor's control map.

    `told` gathers what the editor tells the host: ("begin", symbol), ("turn", symbol, position),
    ("end", symbol) and ("changed",).
    """

    is_processing = True

    def __init__(self, host, display, folder, *arguments, draws=False, environment=None, **settings):
        self._map, self._audio_file = folder / "controls.txt", folder / "audio.raw"
        self._photograph, self._bytes_heard = folder / "window.ppm", 0
        self._process, self.told, self.complaints, self.reports = None, [], [], {}
        own = {"DISPLAY": display, "SIDSYNTH_CONTROL_MAP": str(self._map)}
        # With no graphics card, Mesa takes thirty times as long for a frame if it has to fill the pixels.
        own |= {"GALLIUM_NOOP": str(not draws), "LP_NUM_THREADS": "0", "XDG_CACHE_HOME": str(folder.parent)}
        super().__init__(host, *arguments, environment=own | (environment or {}), **settings)

    def __enter__(self):
        with self._audio_file.open("wb") as audio:
            pipes = {"stdin": subprocess.PIPE, "stdout": audio, "stderr": subprocess.PIPE}
            self._process = subprocess.Popen(
                self._command, env=os.environ | self._environment, text=True, **pipes
            )
        self.pid = self._process.pid
        return self

    def __exit__(self, failure, *_):
        if failure:
            self._process.kill()
        last_words = self._process.communicate()[1]
        ending = (self._process.returncode, self.complaints, last_words)
        assert failure or ending == (0, [], ""), ending

    def wait(self, milliseconds=0):
        """Lets the editors work, and takes the host's reports."""
        self.say("idle", milliseconds).say("report")
        print(*self._lines, sep="\n", file=self._process.stdin, flush=True)
        self._lines.clear()
        for line in self._process.stderr:
            match line.rstrip("\n").split("\t"):
                case ["report", "done"]:
                    return self
                case ["report", "begin" | "end" | "turn" as kind, knob, *position]:
                    self.told.append((kind, self.symbols[int(knob)], *map(float.fromhex, position)))
                case ["report", "changed"]:
                    self.told.append(("changed",))
                case ["report", name, *numbers]:
                    self.reports[name] = tuple(map(int, numbers))
                case _:
                    self.complaints.append(line)
        raise AssertionError(f"the host ended with {self._process.wait()}: {self.complaints}")

    @cached_property
    def symbols(self):
        return [knob.symbol for knob in knobs()]

    def settle(self):
        """Until the editor shows what the last blocks did, and the host has heard of the last edits."""
        self.say("idle", 0)
        if self.is_processing:
            self.say("run", 0)
        return self.say("idle", FRAME_MS).say("idle", 0).wait()

    def show(self, scale=1):
        return self.say("show", scale).settle()

    def hide(self):
        return self.say("hide")

    def resize(self, width, height):
        return self.say("resize", text=f"{width} {height}").settle()

    def audio(self):
        """What was played since the last call."""
        self.wait()
        played = np.fromfile(self._audio_file, np.float32, offset=self._bytes_heard)
        self._bytes_heard += played.nbytes
        return played.reshape(-1, 2)

    def photograph(self):
        from PIL import Image

        self.say("photograph", text=self._photograph).wait()
        with Image.open(self._photograph) as image:
            return image.copy()

    @property
    def size(self):
        assert self.reports["size"] == self.reports["frame"]
        return self.reports["size"]

    @property
    def frames_drawn(self):
        return int(self._map.read_text().partition("\n")[0])

    @property
    def controls(self):
        rows = (line.split("\t") for line in self._map.read_text().split("\n")[1:-1])
        return {name: Control(*map(int, box), reading) for name, *box, reading in rows}

    def __getitem__(self, name):
        return self.controls[name].reading

    def _place(self, name, across=0.5, down=0.5):
        control = self.controls[name]
        return round(control.x + across * control.width), round(control.y + down * control.height)

    def _mouse(self, actions, place, button=LEFT, shift=False):
        for action in actions.split():
            self.say("mouse", button, f"{action} {place[0]} {place[1]} {shift:d}")
        return self

    def click(self, name, *, at=(0.5, 0.5), button=LEFT, shift=False):
        return self._mouse("move press release", self._place(name, *at), button, shift).settle()

    def double_click(self, name):
        return self._mouse("move press release again release", self._place(name)).settle()

    def hold(self, name):
        return self._mouse("move press", self._place(name, 0.5, 0.9)).settle()

    def move_to(self, name):
        return self._mouse("move", self._place(name)).settle()

    def let_go(self):
        return self._mouse("release", (0, 0)).settle()

    def drag(self, name, right=0, up=0, shift=False):
        x, y = self._place(name)
        self._mouse("move press", (x, y), shift=shift)
        for part in (0.25, 0.5, 0.75, 1):
            self._mouse("move", (round(x + part * right), round(y - part * up)), shift=shift)
        return self._mouse("release", (x + right, y - up), shift=shift).settle()

    def press_keys(self, text, control=False):
        for character in text.replace("\n", "\r"):
            self.say("key", ord(character), "control" if control else "-")
        return self

    def type(self, text, control=False):
        return self.press_keys(text, control).settle()

    def nudge(self, control, up, button=LEFT):
        """A drag that does not wait for the window."""
        x, y = control.x + control.width // 2, control.y + control.height // 2
        return self._mouse("move press", (x, y), button)._mouse("move release", (x, y - up), button)

    def enter(self, field, text):
        return self.click(field).type(text + "\n")

    def pick(self, menu, item):
        return self.click(menu).click(f"menu {item}")

    def browse_to(self, words):
        return self.click("preset").type(words + "\n")

    def main_thread_seconds(self):
        """Of CPU time."""
        return int(Path(f"/proc/{self.pid}/schedstat").read_text().split()[0]) / 1e9
