"""The plugin formats behind one interface: our own small CLAP and LV2 hosts, and pedalboard for VST3."""

import os
import subprocess
from pathlib import Path

import numpy as np

import build
from synth.plugin.knobs import FACTORY_SLOTS, knobs
from synth.sound.programs import FACTORY_PROGRAMS

PLUGINS = build.ROOT / "dist/plugins"
HOST_SOURCES = build.ROOT / "tests/plugin/hosts"
RATE = 48000


def compile_host(kind, folder):
    flags = f"-I{build.ROOT}/.build/plugin/dpf/distrho/src -ldl"
    if kind == "lv2":
        flags = subprocess.check_output(["pkg-config", "--cflags", "--libs", "lilv-0"], text=True)
    sources = [HOST_SOURCES / "host.c", HOST_SOURCES / f"{kind}.c"]
    subprocess.run(
        ["gcc", "-Wall", "-Wextra", "-Werror", *sources, *flags.split(), "-o", folder / kind], check=True
    )
    return folder / kind


class Session:
    """A script for a host. Events are (frame, bytes), and `audio()` gives all that was played."""

    def __init__(self, preset=None, rate=RATE):
        self.open(rate)
        if preset:
            self.choose(preset)

    def choose(self, preset):
        number = FACTORY_PROGRAMS.index(preset)
        if number >= FACTORY_SLOTS:
            return self.set("more_presets", number - FACTORY_SLOTS + 1)
        return self.set("more_presets", 0).set("preset", number)


class ScriptedSession(Session):
    def __init__(self, host, *arguments, **settings):
        self._host, self._lines = host, []
        super().__init__(*arguments, **settings)

    def say(self, command, number=0, text="-"):
        self._lines.append(f"{command} {number} {text}")
        return self

    def open(self, rate=RATE):
        return self.say("open", rate)

    def use(self, instance):
        return self.say("use", instance)

    def restart(self, rate=RATE):
        return self.say("restart", rate)

    def set(self, symbol, value):
        return self.say("set", value, symbol)

    def save(self, path):
        return self.say("run", 0).say("save", text=path)

    def load(self, path):
        return self.say("load", text=path)

    def play(self, events, frames, blocks=(512,)):
        position, waiting = 0, list(events)
        for index in range(frames):
            size = min(blocks[index % len(blocks)], frames - position)
            if size == 0:
                break
            while waiting and waiting[0][0] < position + size:
                frame, message = waiting.pop(0)
                self.say("midi", frame - position, bytes(message).hex())
            self.say("run", size)
            position += size
        return self

    def run(self):
        plugin = PLUGINS / f"sidsynth.{self._host.name}"
        return subprocess.run(
            [self._host, plugin], input="\n".join(self._lines).encode(), capture_output=True
        )

    def audio(self):
        done = self.run()
        assert done.returncode == 0, done.stderr.decode()
        return np.frombuffer(done.stdout, np.float32).reshape(-1, 2)


class PedalboardSession(Session):
    def __init__(self, *arguments, **settings):
        self._instances, self._audio = [], []
        super().__init__(*arguments, **settings)

    def open(self, rate=RATE):
        import pedalboard

        class Unprobed(pedalboard.VST3Plugin):
            """Spares the seconds in which pedalboard tries a thousand values of each parameter."""

            def _get_parameters(self):
                return {}

        self.plugin, self._rate = Unprobed(os.fspath(PLUGINS / "sidsynth.vst3")), rate
        self._instances.append(self.plugin)
        return self

    def use(self, instance):
        self.plugin = self._instances[instance]
        return self

    def restart(self, rate=RATE):
        self._rate = rate
        self.plugin.reset()
        return self

    def set(self, symbol, value):
        [knob] = [knob for knob in knobs() if knob.symbol == symbol]
        self.plugin._get_parameter(knob.name).raw_value = (value - knob.low) / (knob.high - knob.low)
        return self

    def save(self, path):
        Path(path).write_bytes(self.plugin.raw_state)
        return self

    def load(self, path):
        self.plugin.raw_state = Path(path).read_bytes()
        return self

    def play(self, events, frames, blocks=(500,)):
        # pedalboard cuts times off to whole frames.
        timed = [(bytes(message), (frame + 0.25) / self._rate) for frame, message in events]
        seconds = (frames + 0.25) / self._rate
        self._audio.append(self.plugin.process(timed, seconds, self._rate, 2, max(blocks), False).T)
        return self

    def audio(self):
        return np.concatenate(self._audio)
