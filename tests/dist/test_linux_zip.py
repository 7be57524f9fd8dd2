"""sidsynth-VERSION-linux.zip, installed in a private home."""

import configparser
import os
import re
import subprocess

import numpy as np
import pytest

import build
from release.linux import archive
from release.plugins.bundles import NAMES
from synth._native import lib
from synth.sound.library import factory_presets
from tests.support import plugin_builds
from tests.support.builds import run
from tests.support.measure import decibels, peak
from tests.support.plugin_editor import EditorSession, x_server
from tests.support.plugin_hosts import PLUGINS, RATE, ScriptedSession, compile_host
from tests.support.plugin_phrase import phrase

KINDS = ("clap", "vst3", "lv2")
OLDEST_GLIBC = 35
ON_EVERY_DESKTOP = {"ld-linux-x86-64", "libc", "libm", "libmvec", "libGL", "libX11", "libXcursor", "libXext", "libXrandr"}


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    return plugin_builds.unpack(archive.PATH, tmp_path_factory.mktemp("zip"))


class Home:
    def __init__(self, parent):
        self.folder = parent / "l'été $5"
        self.folder.mkdir()
        self.entry = self.folder / ".local/share/applications/sidsynth.desktop"

    def run(self, *command, path=os.defpath):
        environment = {"HOME": str(self.folder), "PATH": path}
        return subprocess.run(command, env=environment, input="\n", capture_output=True, text=True)

    def open_menu_entry(self):
        """Exec is unescaped as a string, and then has the quoting of a shell's double quotes."""
        entry = configparser.ConfigParser(interpolation=None)
        entry.read(self.entry)
        return self.run("sh", "-c", entry["Desktop Entry"]["Exec"].replace("\\\\", "\\"))

    def files(self):
        return {path for path in self.folder.rglob("*") if not path.is_dir()}


@pytest.fixture
def home(tmp_path):
    return Home(tmp_path)


@pytest.fixture(scope="module")
def installed(unpacked, tmp_path_factory):
    home = Home(tmp_path_factory.mktemp("home"))
    assert home.run(unpacked / "install.sh").returncode == 0
    return home.folder


@pytest.fixture(scope="module", params=KINDS)
def host(request, tmp_path_factory):
    return compile_host(request.param, tmp_path_factory.mktemp("host"))


@pytest.mark.parametrize("name", NAMES)
def test_an_installed_plugin_sounds_as_that_of_make_plugins(installed, host, name, tmp_path):
    np.random.default_rng(1).uniform(-0.3, 0.3, (RATE, 2)).astype(np.float32).tofile(tmp_path / "noise")
    sessions = (ScriptedSession(host, plugin=each / name) for each in (installed / f".{host.name}", PLUGINS))
    audio, expected = (each.say("input", text=tmp_path / "noise").play(phrase(), RATE).audio() for each in sessions)
    assert decibels(peak(expected)) > -30
    assert np.array_equal(audio, expected)


def test_its_window_works_and_survives_a_bad_preset(installed, host, config_folder, tmp_path):
    """The reader throws, which the plugin's own copy of C++'s runtime has to catch."""
    (config_folder / "presets").mkdir()
    (config_folder / "presets/bad.toml").write_text("[")
    plugin = installed / f".{host.name}/sidsynth"
    with x_server() as display, EditorSession(host, display, tmp_path, plugin=plugin) as editor:
        assert editor.show().browse_to("saw lead")["preset"] == "Saw Lead"
        editor.hide().wait()


def test_the_presets_are_installed(installed):
    for folder in ".vst3/presets/sidsynth/sidsynth", ".lv2/sidsynth.lv2/presets":
        assert len(list((installed / folder).iterdir())) == len(factory_presets())


def test_they_need_only_the_stated_glibc_and_a_desktop(unpacked):
    libraries = [*unpacked.rglob("*.so"), *unpacked.rglob("*.clap")]
    assert len(libraries) == len(KINDS) * len(NAMES)
    for library in libraries:
        headers = run("objdump", "-p", library)
        assert set(re.findall(r"NEEDED +(.*)\.so", headers)) <= ON_EVERY_DESKTOP
        assert max(map(int, re.findall(r"GLIBC_2\.(\d+)", headers))) <= OLDEST_GLIBC
        assert len(run("nm", "-D", "--defined-only", library).splitlines()) <= 3
    assert f"glibc 2.{OLDEST_GLIBC}" in (unpacked / "README.txt").read_text()


def test_they_take_the_best_vector_path(tmp_path):
    program = plugin_builds.vector_path_program("gcc", build.ROOT / ".build/plugin", tmp_path / "path")
    assert int(run(program)) == lib.cpu_best_path()


def test_the_notices_name_what_the_plugins_hold(unpacked):
    listed = plugin_builds.notices_in(unpacked)
    for part in ("DPF", "CLAP", "VST3", "LV2", "Pugl", "NanoVG", "stb_", "liberation", "tomlplusplus", "stdc++"):
        assert part in listed


def test_the_menu_entry_opens_the_panel_with_a_command_that_is_off_the_desktops_path(unpacked, home):
    (folder := home.folder / "my venv").mkdir()
    (folder / "sidsynth").write_text('#!/bin/sh\necho "$PWD: $*"\n')
    (folder / "sidsynth").chmod(0o755)
    assert "pipx" not in home.run(unpacked / "install.sh", path=f"{folder}:{os.defpath}").stdout
    assert run("desktop-file-validate", home.entry) == ""
    assert (home.folder / ".local/share/icons/hicolor/scalable/apps/sidsynth.svg").exists()
    assert re.fullmatch(f"{re.escape(str(home.folder))}(/Music)?/sidsynth: play --panel\n", home.open_menu_entry().stdout)


def test_the_installer_and_the_menu_entry_say_how_to_get_a_missing_command(unpacked, home):
    assert "pipx install" in home.run(unpacked / "install.sh").stdout
    assert "pipx install" in home.open_menu_entry().stdout


def test_removing_leaves_only_the_users_own_files(unpacked, home):
    own = {home.folder / name for name in (".clap/other.clap", ".vst3/presets/sidsynth/sidsynth/Organ.vstpreset")}
    for path in own:
        path.parent.mkdir(parents=True)
        path.write_text("mine")
    for script in "install.sh", "install.sh", "remove.sh", "remove.sh":
        assert home.run(unpacked / script).returncode == 0
    assert home.files() == own
    assert all(path.read_text() == "mine" for path in own)
