"""The Linux wheel as a user installs it, with no compiler: by pip, pipx and uv, each on another Python."""

import os
import sys

import pytest
import soundfile
from uv import find_uv_bin

from release import conda, wheels
from release.targets import TARGETS
from tests.support import measure
from tests.support.builds import run
from tests.support.jack import JackServer, Keyboard, environment
from tests.support.player import NO_SERVER, Player
from tests.support.psg_logs import TONE, lha, ym

WHEEL = wheels.path_of(TARGETS["linux-x86_64"])


def with_pip(python, folder, variables):
    run(python, "-m", "venv", folder, env=variables)
    run(folder / "bin/pip", "install", WHEEL, env=variables)


def with_pipx(python, folder, variables):
    homes = {"PIPX_HOME": folder, "PIPX_BIN_DIR": folder / "bin", "PIPX_MAN_DIR": folder / "man"}
    run(sys.executable, "-m", "pipx", "install", "--python", python, WHEEL, env=variables | homes)


def with_uv(python, folder, variables):
    homes = {"UV_TOOL_DIR": folder / "tools", "UV_TOOL_BIN_DIR": folder / "bin"}
    run(find_uv_bin(), "tool", "install", "--no-build", "--python", python, WHEEL, env=variables | homes)


@pytest.fixture(
    scope="module",
    params=[("3.11", with_pip), ("3.13", with_pipx), ("3.14", with_uv)],
    ids=lambda case: f"{case[0]} {case[1].__name__}",
)
def sidsynth(request, tmp_path_factory):
    version, install = request.param
    folder = tmp_path_factory.mktemp("installed")
    # With no cache, since that may hold a wheel that was compiled earlier.
    no_compiler = os.environ | {"PATH": str(tmp_path_factory.mktemp("empty")), "PIP_NO_CACHE_DIR": "1"}
    install(conda.python(version) / "bin/python", folder, no_compiler)
    return folder / "bin/sidsynth"


def test_it_plays_from_a_jack_midi_port(sidsynth, tmp_path):
    with (
        JackServer() as server,
        Player(tmp_path, "--preset", "init", server_name=server.name, command=[sidsynth]) as player,
        Keyboard(server) as keyboard,
    ):
        player.wait_to_say("MIDI input: keyboard:out")
        keyboard.send((0x90, 69, 100))
        note = player.take.once(lambda audio: measure.peak(audio) > 0.02, "the note")
        assert player.stop() == 0
        assert player.errors == ""
    assert abs(measure.cents(measure.pitch(note, server.sample_rate), 440)) < 2


def test_it_renders_a_packed_ym_file(sidsynth, tmp_path):
    (tmp_path / "tune.ym").write_bytes(lha(ym([TONE] * 50)))
    run(sidsynth, "render", "tune.ym", "-o", "tune.wav", cwd=tmp_path)
    audio, rate = soundfile.read(tmp_path / "tune.wav")
    assert abs(measure.cents(measure.pitch(audio[rate // 4 : rate // 2], rate), 500)) < 2


def test_without_portaudio_it_names_the_package(sidsynth, tmp_path):
    """sounddevice looks for the library through this function."""
    hide = "import ctypes.util; ctypes.util.find_library = lambda name: None"
    python = sidsynth.resolve().with_name("python")
    program = f"{hide}; from synth.cli.main import main; main()"
    said = run(python, "-c", program, "devices", env=environment(NO_SERVER), cwd=tmp_path)
    assert "sudo apt install libportaudio2" in said
