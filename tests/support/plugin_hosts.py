"""The plugin formats behind one interface: a small host of our own for each, and pedalboard for VST3."""

import os
import subprocess
from collections import defaultdict, namedtuple
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import numpy as np

import build
from synth.plugin.knobs import FACTORY_SLOTS, knobs
from synth.sound.programs import FACTORY_PROGRAMS

PLUGINS = build.ROOT / "dist/plugins"
HOST_SOURCES = build.ROOT / "tests/plugin/hosts"
RATE = 48000
# VST3's ids start after the stand-ins for 130 controllers on 16 channels.
FIRST_VST3_ID = 2080

Parameter = namedtuple("Parameter", "id name low high group text")


@dataclass(frozen=True)
class Song:
    """As an event, the host's transport from that frame on. Beats are quarter notes."""

    beat: float = 0
    tempo: float = 120
    meter: tuple[int, int] = (4, 4)
    playing: bool = True
    meter_since: tuple[int, float] = (0, 0)  # the bar and the beat

    def after(self, seconds):
        return replace(self, beat=self.beat + self.playing * seconds * self.tempo / 60)

    def words(self, frame):
        (count, unit), (first_bar, first_beat) = self.meter, self.meter_since
        bars = int((self.beat - first_beat) // (count * 4 / unit))
        place = f"{self.tempo} {frame} {self.beat} {first_beat + bars * count * 4 / unit}"
        return f"{self.playing:d} {count}/{unit} {first_bar + bars} {place}"


@dataclass(frozen=True)
class ClapNote:
    """As an event, one of CLAP's own. -1 stands for any."""

    kind: str
    channel: int = -1
    key: int = -1
    id: int = -1

    def words(self):
        return f"{['on', 'off', 'choke'].index(self.kind)} {self.channel} {self.key} {self.id}"


@cache
def _knob_symbols():
    return [knob.symbol for knob in knobs()]


def compile_host(kind, folder):
    flags = f"-isystem {build.ROOT}/.build/plugin/dpf/distrho/src -fms-extensions -ldl -lm"
    if kind == "lv2":
        flags = subprocess.check_output(["pkg-config", "--cflags", "--libs", "lilv-0"], text=True)
    sources = [HOST_SOURCES / name for name in ("host.c", "system_linux.c", f"{kind}.c")]
    editor = HOST_SOURCES / "editor"
    sources += [editor / "commands.c", editor / "window_x11.c", *editor.glob(f"{kind}*.c")]
    flags += " -lX11 -ldl -pthread"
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
    def __init__(self, host, *arguments, plugin=PLUGINS / "sidsynth", environment=None, **settings):
        self.kind, self._command = host.name, [host, f"{plugin}.{host.name}"]
        self._environment = {"LC_ALL": "C"} | (environment or {})
        self._lines, self._song, self._song_frame = [], None, 0
        super().__init__(*arguments, **settings)

    def say(self, command, number=0, text="-"):
        self._lines.append(f"{command} {number} {text}")
        return self

    def open(self, rate=RATE):
        self._rate = rate
        return self.say("open", rate)

    def use(self, instance):
        return self.say("use", instance)

    def restart(self, rate=RATE):
        self._rate = rate
        return self.say("restart", rate)

    def set(self, symbol, value):
        return self.set_at(_knob_symbols().index(symbol), symbol, value)

    def set_at(self, place, symbol, value):
        return self.say(
            "set", value, {"lv2": symbol, "clap": place, "vst3": FIRST_VST3_ID + place}[self.kind]
        )

    def save(self, path):
        return self.say("run", 0).say("save", text=path)

    def load(self, path):
        return self.say("load", text=path)

    def play(self, events, frames, blocks=(512,)):
        position, waiting = 0, list(events)
        for index in range(frames):
            end = min(position + blocks[index % len(blocks)], frames)
            if self.kind == "vst3":  # its transport cannot change within a block
                end = min([end, *(at for at, event in waiting if isinstance(event, Song) and at > position)])
            if end == position:
                break
            if self._song and self.kind != "lv2":  # an LV2 host tells only what is news
                self.say("song", 0, self._song.words(self._song_frame))
            now = position
            while waiting and waiting[0][0] < end:
                frame, event = waiting.pop(0)
                self._advance_song(frame - now)
                self._send(frame - position, event)
                now = frame
            self._advance_song(end - now)
            self.say("run", end - position)
            position = end
        return self

    def _advance_song(self, frames):
        if self._song:
            self._song = self._song.after(frames / self._rate)
            self._song_frame += self._song.playing * frames

    def _send(self, offset, event):
        if isinstance(event, Song):
            if not self._song or abs(event.beat - self._song.beat) > 1e-3:
                self._song_frame = round(event.beat * 60 / event.tempo * self._rate)
            self._song = event
            self.say("song", offset, event.words(self._song_frame))
        elif isinstance(event, ClapNote):
            self.say("note", offset, event.words())
        else:
            self.say("midi", offset, bytes(event).hex())

    def run(self):
        script, environment = "\n".join(self._lines).encode(), os.environ | self._environment
        return subprocess.run(self._command, input=script, env=environment, capture_output=True)

    def _run_well(self):
        done = self.run()
        assert done.returncode == 0, done.stderr.decode()
        return done

    def audio(self):
        return np.frombuffer(self._run_well().stdout, np.float32).reshape(-1, 2)

    def description(self):
        """What the plugin tells its host now: "parameters" by name, "latency", "tail" and "decimal point"."""
        told = defaultdict(dict)
        for line in self.say("describe")._run_well().stderr.decode().splitlines():
            match line.split("\t"):
                case ["report", "parameter", *fields]:
                    told["parameters"][fields[1]] = Parameter(*fields)
                case ["report", key, value]:
                    told[key] = value
        return dict(told)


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
