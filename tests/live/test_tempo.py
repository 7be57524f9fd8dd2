"""The synth's own tempo, from each place that sets it."""

import math
from pathlib import Path

import mido
import numpy as np
import pytest

from synth import Synth, render
from synth.cli.main import main
from synth.engine.engine import Engine
from synth.errors import InputError
from synth.live.bridge import Bridge
from tests.support import measure
from tests.support.playing import RATE, TRIANGLE, notes_at, onsets

FIXTURES = Path(__file__).with_name("fixtures")


@pytest.mark.parametrize("tempo", [20, 96, np.float32(133.5), 300])
def test_an_arpeggio_steps_at_the_tempo_of_its_synth(tmp_path, tempo):
    (preset := tmp_path / "arp.toml").write_text(TRIANGLE + 'arpeggiator = { pattern = "up", gate = 30 }')
    synth = Synth(preset, RATE, tempo=tempo)
    synth.send(mido.Message("note_on", note=84))
    audio = synth.render(round(RATE * 59 / tempo))
    assert onsets(audio) == pytest.approx(np.arange(4) * 15 / tempo, abs=0.003)


@pytest.mark.parametrize("tempo", [0, -90, 19.9, 1000, math.nan, math.inf, "96", None, True])
def test_a_bad_tempo_is_refused(tempo, capsys):
    with pytest.raises(InputError, match="tempo must be from 20 to 999"):
        Synth(tempo=tempo)
    if tempo != "96":
        assert main(["play", f"--tempo={tempo}"]) == 2
        assert "from 20 to 999" in capsys.readouterr().err


def test_a_running_clock_overrides_it():
    engine = Engine(RATE)
    bridge = Bridge(engine)

    def after(frames):
        bridge.render(frames)
        return bridge.status().tempo, bridge.status().follows_clock

    engine.set_tempo(90)
    assert after(100) == (90, False)
    for _ in range(30):
        engine.send(b"\xf8")
        after(RATE // 60)
    engine.set_tempo(70)
    assert after(100) == (150, True)
    assert after(RATE // 2) == (pytest.approx(150, abs=0.05), False)
    engine.set_tempo(70)
    assert after(100) == (70, False)


def test_a_take_of_format_1_plays_as_it_was_recorded():
    """Made by release 1.0.0 at A = 415 Hz: an arpeggio with a mapped knob up, then under a clock at 150."""
    audio = render(FIXTURES / "take-1.mid", sample_rate=RATE)
    starts = np.array([0, 0.125, 0.25, 0.375, 0.9, 1.0, 1.1, 1.2])
    assert onsets(audio) == pytest.approx(starts, abs=0.003)
    expected = np.array([79, 83, 79, 83, 72, 76, 72, 76]) + measure.cents(415, 440) / 100
    assert notes_at(audio, starts + 0.03) == pytest.approx(expected, abs=0.1)
