"""Projects made with release 1.0.0. Its plugins made fixtures/release-1.0.0: each format's state, the ids
that hosts saw, and the audio of `automated`."""

import csv
from pathlib import Path

import pytest
import soundfile

from tests.support.measure import decibels, peak

RELEASE = Path(__file__).with_name("fixtures") / "release-1.0.0"
RATE = 24000
with (RELEASE / "parameters.csv").open() as table:
    PARAMETERS = {row["symbol"]: row for row in csv.DictReader(table)}


def automated(player):
    """With a drum on channel 10 and a program change, neither of which had a knob."""

    def automate(symbol, value):
        return player.say("set", value, symbol if player.kind == "lv2" else PARAMETERS[symbol][player.kind])

    player.play([(10, [0xC0, 3]), (100, [0x90, 57, 70]), (2000, [0x99, 38, 60])], 4096)
    automate("filter_cutoff", 0.6).play([], 2048)
    automate("voice_pan", -42.5).play([(1000, [0x80, 57, 0])], 2048)
    return automate("preset", 33).play([(0, [0x90, 72, 70])], 4096).audio()


@pytest.mark.parametrize("in_german", [False, True])
def test_a_project_and_its_automation_sound_the_same(scripted, kind, german, in_german):
    player = scripted(rate=RATE, environment=german if in_german else None).load(RELEASE / f"project.{kind}")
    expected = soundfile.read(RELEASE / "project.flac")[0]
    assert peak(expected) > 0.1
    assert decibels(peak(automated(player) - expected)) < -90


def test_no_id_or_range_has_moved(scripted, kind):
    told = scripted().description()["parameters"]
    for row in PARAMETERS.values():
        assert told[row["name"]][:4] == (row[kind], row["name"], row["low"], row["high"])
