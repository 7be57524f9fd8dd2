"""The plugins of the Windows zip, under Wine."""

import json
import re
import shutil
from pathlib import Path

import numpy as np
import pedalboard
import pytest

from release.plugins.bundles import NAMES
from release.targets import MINGW, WORK
from release.windows import python
from synth._native import lib
from tests.support import plugin_builds
from tests.support.builds import run
from tests.support.measure import centroid, decibels, peak
from tests.support.plugin_editor import x_server
from tests.support.plugin_hosts import PLUGINS, RATE, PedalboardSession
from tests.support.plugin_phrase import phrase, rendered
from tests.support.wine import windows_path

NOISE = np.random.default_rng(1).uniform(-0.3, 0.3, (9600, 2)).astype(np.float32)
PARTS_OF_WINDOWS = {"advapi32", "comdlg32", "gdi32", "kernel32", "msvcrt", "opengl32", "shell32", "user32"}
PARTS_OF_WINDOWS |= {"api-ms-win-crt-math-l1-1-0"}
EXPORTS = {"clap": {"clap_entry"}, "vst3": {"GetPluginFactory", "InitDll", "ExitDll"}}


@pytest.fixture(scope="module")
def windows(wine, tmp_path_factory):
    return plugin_builds.under_wine(tmp_path_factory.mktemp("host"), wine)


@pytest.fixture(scope="module")
def linux(tmp_path_factory):
    return plugin_builds.on_linux(tmp_path_factory.mktemp("host"))


@pytest.fixture(scope="module")
def display():
    with x_server() as name:
        yield name


def assert_alike(audio, expected):
    assert peak(expected) > 0.01
    assert decibels(peak(audio - expected)) < -85


def edited(session):
    return session.choose("violin").set("voice_transpose", 2).set("filter_cutoff", -1.75)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("kind", EXPORTS)
def test_a_plugin_exports_its_entry_points_and_needs_only_windows(wine, name, kind):
    [library] = (path for path in wine.folder.rglob(f"{name}.{kind}") if path.is_file())
    headers = run(f"{MINGW}-objdump", "-p", library)
    assert set(re.findall(r"^\t\[ *\d+\] (\w+)$", headers, re.MULTILINE)) == {"DllMain", *EXPORTS[kind]}
    assert set(re.findall(r"dll name: (.*)\.dll", headers.lower())) <= PARTS_OF_WINDOWS


def test_the_notices_name_what_the_plugins_hold(wine):
    listed = plugin_builds.notices_in(wine.folder)
    for part in ("DPF", "CLAP", "VST3", "Pugl", "NanoVG", "stb_", "liberation", "tomlplusplus", "gcc-mingw"):
        assert part in listed


def test_they_take_the_best_vector_path(wine, tmp_path):
    compiler, build = f"{MINGW}-gcc-posix", plugin_builds.WINDOWS_BUILD
    program = plugin_builds.vector_path_program(compiler, build, tmp_path / "path.exe")
    assert int(wine.run(program).stdout) == lib.cpu_best_path()


@pytest.mark.parametrize("preset", ["pwm-pad", "glass-pad", "buzzer-pad", "cloud-pad"])
def test_the_clap_plays_what_the_command_renders(windows, preset, tmp_path):
    assert_alike(windows.session(preset).play(phrase(), RATE).audio(), rendered(tmp_path, preset))


def test_the_clap_filter_sounds_as_on_linux(windows, linux, tmp_path):
    NOISE.tofile(tmp_path / "noise")
    sessions = (each.session(name="sidsynth-filter") for each in (windows, linux))
    assert_alike(*(each.say("input", text=tmp_path / "noise").play([], len(NOISE)).audio() for each in sessions))


def test_a_clap_state_travels_both_ways(windows, linux, tmp_path):
    for saving, opening in (linux, windows), (windows, linux):
        expected = edited(saving.session()).play(phrase(), RATE).save(tmp_path / "state").audio()
        assert_alike(opening.session().load(tmp_path / "state").play(phrase(), RATE).audio(), expected)


def test_pedalboard_plays_the_vst3s_with_a_factory_preset_and_a_state_from_linux(wine, tmp_path):
    packages = WORK / "windows-pedalboard"
    python.install_packages(packages, "--no-deps", f"pedalboard=={pedalboard.__version__}")
    on_linux = edited(PedalboardSession()).play(phrase(), RATE)
    (tmp_path / "linux.vstpreset").write_bytes(on_linux.plugin.preset_data)
    (tmp_path / "phrase.json").write_text(json.dumps(phrase()))
    np.save(tmp_path / "noise.npy", NOISE)

    program = Path(__file__).with_name("in_pedalboard.py")
    done = wine.run(wine.python, program, packages, wine.folder / "plugins", tmp_path)
    assert done.returncode == 0, done.stderr

    with np.load(tmp_path / "heard.npz") as heard:
        assert_alike(heard["from_menu"], rendered(tmp_path, "organ"))
        assert_alike(heard["from_linux"], on_linux.audio())
        effect = pedalboard.VST3Plugin(str(PLUGINS / "sidsynth-filter.vst3"))
        assert_alike(heard["filtered"], effect.process(NOISE, RATE))


def heard(editor):
    editor.audio()
    return editor.restart().play(phrase(), RATE).audio()


def test_a_sound_is_edited_in_the_window_and_the_command_lists_it(wine, windows, display, tmp_path, config_folder):
    """In a config folder whose name no narrow code page holds."""
    config = config_folder / "Réglages 音 Ж"
    variables = {"SIDSYNTH_CONFIG": windows_path(config)}
    with windows.editor(display, tmp_path, **variables) as editor:
        editor.show().browse_to("saw lead")
        assert editor["preset"] == "Saw Lead"
        bright = heard(editor)
        assert_alike(bright, rendered(tmp_path, "saw-lead"))
        editor.drag("filter.cutoff", up=-90)
        assert centroid(heard(editor), RATE) < 0.7 * centroid(bright, RATE)
        assert editor.click("Save as").type("Dark Saw\n")["preset"] == "Dark Saw"
        assert_alike(heard(editor), rendered(tmp_path, str(config / "presets/dark-saw.toml")))
        editor.hide().wait()
    assert "dark-saw" in wine.run(wine.sidsynth, "presets", env=variables).stdout


def test_the_plugin_and_the_command_have_the_same_usual_folder(wine, windows, display, tmp_path):
    usual = wine.user_folder / "AppData/Local/sidsynth"
    shutil.rmtree(usual, ignore_errors=True)
    with windows.editor(display, tmp_path, SIDSYNTH_CONFIG="") as editor:
        editor.show().click("Save as").type("Mine\n").hide().wait()
    assert (usual / "sidsynth/presets/mine.toml").exists()
    assert "mine" in wine.run(wine.sidsynth, "presets", env={"SIDSYNTH_CONFIG": None}).stdout.split()
    shutil.rmtree(usual)
