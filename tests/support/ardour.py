"""Ardour with no window and no sound server, in a home folder of its own."""

import os
import re
import subprocess
import time
from pathlib import Path
from xml.etree import ElementTree

import mido
import soundfile

import build
from tests.support.plugin_hosts import HOST_SOURCES, PLUGINS

SYNTH = {"LV2": "urn:sidsynth:synth", "VST3": "sidsynth"}
FILTER = {"LV2": "urn:sidsynth:filter", "VST3": "sidsynth filter"}
TICKS_PER_BEAT, CLOCKS_PER_SECOND = 1920, 282240000


class Ardour:
    def __init__(self, home, plugins=PLUGINS):
        # On a fatal error Ardour opens a browser and sleeps.
        self._environment = {"HOME": str(home), "PATH": os.environ["PATH"], "BROWSER": "/bin/true"}
        [scanner] = Path("/usr/lib").glob("ardour*/ardour-vst3-scanner")
        self._name = scanner.parent.name
        self._call(build.ROOT / "scripts/install-plugins", plugins)
        for bundle in home.glob(".vst3/*.vst3"):
            for module in bundle.rglob("*.so"):  # Ardour distrusts a scan from the plugin's own second
                os.utime(module, (time.time() - 60,) * 2)
            self._call(scanner, "-f", bundle, LD_LIBRARY_PATH=str(scanner.parent))

    def _call(self, *command, **environment):
        words = ["timeout", "-s", "KILL", "120", *map(str, command)]
        done = subprocess.run(words, env=self._environment | environment, capture_output=True)
        said = (done.stdout + done.stderr).decode(errors="replace")
        assert done.returncode == 0, said
        return said

    def _script(self, name, *arguments, **environment):
        return self._call(f"{self._name}-lua", HOST_SOURCES / f"ardour/{name}.lua", *arguments, **environment)

    def make(self, folder, kind, clip, seconds, *settings, tempo=120, meter=(4, 4)):
        """A project with a clip of (beat, bytes). hosts/ardour/new.lua lists the settings."""
        self._script("new", folder, kind, SYNTH[kind], tempo, *meter, *settings)
        _add_clip(folder, clip, seconds, seconds * tempo / 60)

    def reopen(self, folder, **environment):
        self._script("reopen", folder, **environment)

    def export(self, folder, **environment):
        wav = folder / "export.wav"
        wav.unlink(missing_ok=True)
        self._call(f"{self._name}-export", "-b", "float", "-o", wav, folder, "song", **environment)
        return soundfile.read(wav)[0]

    def levels_around_a_stop(self, folder):
        return [float(level) for level in re.findall(r"^level (\S+)", self._script("stop", folder), re.M)]


def _add_clip(folder, clip, seconds, beats):
    """Ardour's scripts cannot import a file without its window, so this edits the project."""
    track, last = mido.MidiTrack(), 0
    for beat, message in clip:
        tick = round(beat * TICKS_PER_BEAT)
        track.append(mido.Message.from_bytes(message, tick - last))
        last = tick
    file = mido.MidiFile(type=0, ticks_per_beat=TICKS_PER_BEAT, tracks=[track])
    file.save(folder / f"interchange/{folder.name}/midifiles/clip.mid")

    project = ElementTree.parse(folder / "song.ardour")
    project.getroot().set("id-counter", "99000")
    source = {"name": "clip.mid", "type": "midi", "flags": "", "id": "90001", "origin": ""}
    region = {"name": "clip", "id": "90002", "type": "midi", "start": "b0", "opaque": "1"}
    region |= {
        "length": f"b{round(beats * TICKS_PER_BEAT)}@b0",
        "source-0": "90001",
        "master-source-0": "90001",
    }
    whole = {"id": "90003", "name": "song", "flags": "IsSessionRange", "locked": "0"}
    whole |= {"start": "a0", "end": f"a{round(seconds * CLOCKS_PER_SECOND)}"}
    ElementTree.SubElement(project.find("Sources"), "Source", source)
    ElementTree.SubElement(project.find("Playlists/Playlist"), "Region", region)
    ElementTree.SubElement(project.find("Locations"), "Location", whole)
    project.write(folder / "song.ardour")
