"""The factory's presets in the hosts' own menus."""

import os
import subprocess

import numpy as np
import pytest

import build
from synth.sound.library import factory_presets
from tests.support.plugin_hosts import PedalboardSession

NOTE, FRAMES = [(100, [0x90, 69, 100])], 4800
CHOICES = {"organ": "Organ", "cathedral": "Cathedral"}


def turned(player):
    return player.choose("bell-pad").set("voice_transpose", 5).play([], 64)


@pytest.mark.parametrize("key", CHOICES)
def test_an_lv2_preset_plays_its_sound_with_the_knobs_at_rest(own_hosts, key):
    audio = turned(own_hosts["lv2"]()).say("menu", text=CHOICES[key]).play(NOTE, FRAMES).audio()
    assert np.array_equal(audio, own_hosts["lv2"](key).play([], 64).play(NOTE, FRAMES).audio())


def test_a_vst3_preset_plays_its_sound_with_the_knobs_at_rest(own_hosts, plugins):
    player = PedalboardSession()
    for key, name in CHOICES.items():
        turned(player).plugin.load_preset(os.fspath(plugins / f"vst3-presets/{name}.vstpreset"))
        audio = player.restart().play(NOTE, FRAMES).audio()[-FRAMES:]
        assert np.array_equal(audio, own_hosts["vst3"](key).play(NOTE, FRAMES).audio())


def test_every_factory_preset_is_in_both_menus(plugins):
    manifest = (plugins / "sidsynth.lv2/manifest.ttl").read_text()
    for files in ("vst3-presets/*", "sidsynth.lv2/presets/*"):
        assert len(list(plugins.glob(files))) == len(factory_presets())
    assert manifest.count("a pset:Preset") == len(factory_presets())


def test_installing_replaces_the_factorys_vst3_presets_and_keeps_the_users(plugins, tmp_path):
    folder = tmp_path / ".vst3/presets/sidsynth/sidsynth"
    folder.mkdir(parents=True)
    violin = (plugins / "vst3-presets/Violin.vstpreset").read_bytes()
    (folder / "Violin.vstpreset").write_bytes(violin + b"older")
    (folder / "Organ.vstpreset").write_bytes(b"my own")
    home = os.environ | {"HOME": str(tmp_path)}
    said = subprocess.check_output([build.ROOT / "scripts/install-plugins", plugins], env=home, text=True)
    assert f"Kept your own {folder}/Organ.vstpreset" in said
    assert (folder / "Organ.vstpreset").read_bytes() == b"my own"
    assert (folder / "Violin.vstpreset").read_bytes() == violin
