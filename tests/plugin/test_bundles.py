"""The files as hosts and validators see them."""

import os
import re
import subprocess
from pathlib import Path

import pytest

import build
from synth.plugin.knobs import FACTORY_SLOTS, MORE_SLOTS, knobs
from synth.sound.programs import FACTORY_PROGRAMS

ENTRY_POINTS = {
    "sidsynth.clap": {"clap_entry"},
    "sidsynth.lv2/*.so": {"lv2_descriptor", "lv2_generate_ttl", "lv2ui_descriptor"},
    "sidsynth.vst3/Contents/*/*.so": {"GetPluginFactory", "ModuleEntry", "ModuleExit"},
    "sidsynth-filter.clap": {"clap_entry"},
    "sidsynth-filter.lv2/*.so": {"lv2_descriptor", "lv2_generate_ttl"},
    "sidsynth-filter.vst3/Contents/*/*.so": {"GetPluginFactory", "ModuleEntry", "ModuleExit"},
}


def output(*command, **options):
    return subprocess.run(command, capture_output=True, text=True, check=True, **options).stdout


@pytest.mark.parametrize("pattern", ENTRY_POINTS)
def test_a_binary_exports_only_its_entry_points_and_needs_no_python(plugins, pattern):
    [binary] = plugins.glob(pattern)
    assert (
        set(output("nm", "-D", "--defined-only", "--just-symbols", binary).split()) == ENTRY_POINTS[pattern]
    )
    assert "Py" not in output("nm", "-D", binary)


def test_lv2_validate_is_clean(plugins):
    files = [*plugins.glob("*.lv2/*.ttl"), plugins / "sidsynth.lv2/presets/organ.ttl"]
    assert "Found 0 errors" in output("lv2_validate", *files)


@pytest.mark.parametrize("name", ["sidsynth", "sidsynth-filter"])
def test_the_lv2s_version_is_that_of_a_release_after_the_first(plugins, name):
    """An odd number would mark a development build. Release 1.0.0 had 2 and 0."""
    text = "".join(path.read_text() for path in plugins.glob(f"{name}.lv2/*.ttl"))
    minor, micro = (int(re.search(rf"lv2:{part}Version (\d+)", text)[1]) for part in ("minor", "micro"))
    assert minor > 2 and minor % 2 == micro % 2 == 0


def test_qtractor_finds_an_instrument(plugins):
    [scanner] = Path("/usr/lib").glob("*/qtractor/qtractor_plugin_scan")
    found = output(scanner, input=f"CLAP:{plugins}/sidsynth.clap\n").strip().split("|")
    assert found[:4] == ["CLAP", "sidsynth", "0:2", "1:0"]


def test_the_knobs_keep_their_places_and_ranges():
    """Projects hold them. A new knob is a new line at the end of the fixture."""
    lines = (Path(__file__).with_name("fixtures") / "knobs.txt").read_text().splitlines()
    assert [f"{knob.symbol} {knob.low:g} {knob.high:g} {knob.unit}".strip() for knob in knobs()] == lines
    assert len(FACTORY_PROGRAMS) <= FACTORY_SLOTS + MORE_SLOTS


def test_a_host_sees_presets_by_name_and_knobs_with_units(plugins):
    import pedalboard

    plugin = pedalboard.VST3Plugin(str(plugins / "sidsynth.vst3"))
    preset, cutoff = plugin._get_parameter("Preset"), plugin._get_parameter("Filter Cutoff")
    assert plugin.is_instrument
    assert preset.string_value == "Pulse Lead"
    assert preset.get_raw_value_for_text("Organ") * (FACTORY_SLOTS - 1) == pytest.approx(3)
    assert (cutoff.label, cutoff.is_automatable) == ("oct", True)


def test_install_plugins_fills_the_standard_folders(plugins, tmp_path):
    for _ in range(2):
        output(build.ROOT / "scripts/install-plugins", plugins, env=os.environ | {"HOME": str(tmp_path)})
    for pattern in ENTRY_POINTS:
        [installed] = tmp_path.glob(f".{pattern.split('/')[0].split('.')[1]}/{pattern}")
        assert installed.read_bytes() == next(plugins.glob(pattern)).read_bytes()
