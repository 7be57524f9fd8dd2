"""What a host is told: the parameters' groups and texts, and the tail."""

import numpy as np
import pytest

from synth.plugin.knobs import knobs
from tests.support.playing import TRIANGLE
from tests.support.plugin_hosts import RATE

HAS_TAIL = pytest.mark.parametrize("kind", ["clap", "vst3"])


def test_every_parameter_is_in_its_group(scripted):
    groups = {name: each.group for name, each in scripted().description()["parameters"].items()}
    assert groups == {knob.name: knob.group for knob in knobs()}
    examples = {"More Presets": "Preset", "Channel 10": "MIDI", "LFO 1 Rate": "LFO 1", "Chip": "Voice"}
    assert examples.items() <= groups.items()


def test_values_read_as_they_are(scripted, kind):
    player = scripted().set("envelope_decay", -3).set("filter_cutoff", -1.75).play([], 64)
    parameters = player.description()["parameters"]
    texts = [parameters[name].text for name in ("Envelope Attack", "Envelope Decay", "Filter Cutoff")]
    assert texts == (["0 steps", "-3 steps", "-1.75 oct"] if kind == "lv2" else ["0", "-3", "-1.75"])


@HAS_TAIL
@pytest.mark.parametrize(
    "sound",
    [
        TRIANGLE.replace("release = 0", "release = 15"),
        TRIANGLE + "delay = { mix = 50, time = 1500, feedback = 60, damping = 0 }",
        'zones = [{ preset = "organ" }]\nreverb = { mix = 60, decay = 20000 }',
    ],
    ids=["release", "delay", "reverb"],
)
def test_the_tail_that_is_told_before_a_note_outlasts_it(own_sound, sound):
    rate = 8000
    tail = int(own_sound(sound).restart(rate).play([], 64).description()["tail"])
    note = [(0, [0x90, 69, 127]), (800, [0x80, 69, 0])]
    audio = own_sound(sound).restart(rate).play(note, tail + 2 * rate, blocks=(4096,)).audio()
    last_heard = np.flatnonzero(np.abs(audio).max(axis=1) > 1e-5)[-1] - 800
    assert 20 * rate < last_heard <= tail < 3 * last_heard


@HAS_TAIL
def test_the_tail_is_told_before_the_first_block(scripted):
    assert int(scripted().description()["tail"]) >= 24 * RATE
