"""A PipeWire or a PulseAudio of our own with no sound card, as ALSA's default device for one program."""

import json
import os
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest

from tests.support.jack import environment, wait_for
from tests.support.player import NO_SERVER

RATE = 48000
_UNPACKED = Path(__file__).parents[2] / ".build/debian"


def unpacked(package):
    """The files of a Debian package that would change the machine's sound devices if it were installed."""
    folder = _UNPACKED / package
    if not folder.exists():
        if not shutil.which("apt-get"):
            pytest.skip(f"needs Debian's {package}")
        _UNPACKED.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=_UNPACKED) as draft:
            subprocess.run(["apt-get", "download", "-qq", package], cwd=draft, check=True)
            subprocess.run(["dpkg", "-x", *Path(draft).glob("*.deb"), "files"], cwd=draft, check=True)
            Path(draft, "files").rename(folder)
    return folder


def alsa_plugin(package, name):
    """The line of ALSA's settings that makes `type name` known."""
    [library] = unpacked(package).rglob(f"libasound_module_pcm_{name}.so")
    return f'pcm_type.{name} {{ lib "{library}" }}\n'


class _Server:
    """Its one sink is "sink". A program run with `env` sees that and no other device."""

    def __init__(self, alsa_settings):
        self.home = Path(tempfile.mkdtemp(prefix="sidsynth-"))  # short, as a socket's path must be
        self.alsa_settings = self._write("alsa.conf", alsa_settings)
        inherited = environment(NO_SERVER).items()
        self.env = {name: value for name, value in inherited if not name.startswith(("PIPEWIRE_", "PULSE_"))}
        self.env |= dict.fromkeys(
            ["HOME", "XDG_RUNTIME_DIR", "XDG_CONFIG_HOME", "XDG_STATE_HOME"], str(self.home)
        )
        self.env |= {
            "ALSA_CONFIG_PATH": str(self.alsa_settings),
            "PULSE_SERVER": f"unix:{self.home}/pulse/native",
            "DBUS_SESSION_BUS_ADDRESS": f"unix:path={self.home}/none",
            "DBUS_SYSTEM_BUS_ADDRESS": f"unix:path={self.home}/none",
        }
        self._processes = []

    def stop(self):
        while self._processes:
            process = self._processes.pop(0)
            process.terminate()
            process.wait()

    def crash(self):
        self._processes[0].kill()
        self.stop()

    @contextmanager
    def monitor(self):
        """Gives `listen(seconds)`, which returns the next so much of what the sink plays."""

        def listen(seconds):
            start, count = path.stat().st_size // 4, round(seconds * RATE)
            wait_for(lambda: path.stat().st_size // 4 >= start + count, "the monitor")
            return np.fromfile(path, np.float32, count, offset=start * 4)

        path = self.home / "monitor"
        with path.open("wb") as file:
            recorder = subprocess.Popen(self._RECORDER, env=self.env, stdout=file)
        try:
            wait_for(lambda: path.stat().st_size, "the monitor")
            yield listen
        finally:
            recorder.kill()
            recorder.wait()

    def _write(self, name, text):
        path = self.home / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return path

    def _spawn(self, *command, **env):
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        self._processes.append(subprocess.Popen(command, env=self.env | env, **quiet))

    def _ask(self, *command):
        return subprocess.run(command, env=self.env, capture_output=True, text=True, timeout=30).stdout

    def __enter__(self):
        try:
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self.home)


class PipeWire(_Server):
    _RECORDER = (
        *("pw-record", "-P", "{ stream.capture.sink=true }", "--target=sink"),
        *(f"--rate={RATE}", "--channels=1", "--format=f32", "-"),
    )

    _SINK = """{ factory.name = support.null-audio-sink  node.name = sink  media.class = Audio/Sink
                 audio.position = [ FL FR ]  object.linger = true }"""

    def __init__(self, quantum):
        super().__init__(alsa_plugin("pipewire-alsa", "pipewire") + "pcm.default { type pipewire }\n")
        self._write(
            "pipewire/pipewire.conf.d/sink.conf",
            f"""context.properties = {{
                support.dbus = false  vm.overrides = {{}}  default.clock.quantum = {quantum}
                default.clock.min-quantum = {quantum}  default.clock.max-quantum = {quantum} }}
            context.objects = [ {{ factory = adapter  args = {self._SINK} }} ]""",
        )
        self._write("wireplumber/bluetooth.lua.d/90-enable-all.lua", "")
        self._write(
            "wireplumber/main.lua.d/80-private.lua",
            "".join(f"{kind}_monitor.enabled = false\n" for kind in ("alsa", "v4l2", "libcamera"))
            + 'default_access.properties["enable-flatpak-portal"] = false\n',
        )

    def start(self):
        self._spawn("pipewire")
        wait_for(lambda: self._ask("pw-cli", "info", "0"), "PipeWire")
        self._spawn("wireplumber")
        wait_for(lambda: "default.audio.sink" in self._ask("pw-metadata"), "WirePlumber")

    def remove_sink(self):
        self._ask("pw-cli", "destroy", "sink")

    def add_sink(self):
        self._ask("pw-cli", "create-node", "adapter", self._SINK)

    def force_quantum(self, quantum):
        self._ask("pw-metadata", "-n", "settings", "0", "clock.force-quantum", str(quantum))

    def names(self):
        """What a mixer and a patch bay call the programs that play."""
        nodes = [(each.get("info") or {}).get("props", {}) for each in json.loads(self._ask("pw-dump"))]
        playing = [node for node in nodes if node.get("media.class") == "Stream/Output/Audio"]
        return {node.get(key) for node in playing for key in ("application.name", "node.name")}


class PulseAudio(_Server):
    _RECORDER = (
        *("parec", "--device=sink.monitor", "--latency-msec=50"),
        *(f"--rate={RATE}", "--channels=1", "--format=float32le"),
    )

    def __init__(self):
        super().__init__(alsa_plugin("libasound2-plugins", "pulse") + "pcm.default { type pulse }\n")

    def start(self):
        files = unpacked("pulseaudio")
        [core] = files.rglob("libpulsecore-*.so")
        [sink] = files.rglob("module-null-sink.so")
        self._spawn(
            *(files / "usr/bin/pulseaudio", "-n", "--daemonize=no", "--exit-idle-time=-1"),
            *("--use-pid-file=no", f"--dl-search-path={sink.parent}", "-L", "module-native-protocol-unix"),
            *("-L", f"module-null-sink sink_name=sink rate={RATE} norewinds=1"),
            LD_LIBRARY_PATH=os.pathsep.join([str(core.parent), str(sink.parent)]),
        )
        wait_for(lambda: "sink" in self._ask("pactl", "list", "short", "sinks"), "PulseAudio")

    def names(self):
        playing = json.loads(self._ask("pactl", "--format=json", "list", "sink-inputs"))
        return {each["properties"]["application.name"] for each in playing}
