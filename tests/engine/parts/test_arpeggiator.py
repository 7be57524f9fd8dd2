import numpy as np
import pytest

from tests.support.measure import envelope
from tests.support.playing import RATE, TRIANGLE, between, notes_at, onsets


def arpeggio(play, settings):
    return play(TRIANGLE + f"arpeggiator = {{ {settings} }}")


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ('pattern = "up"', [72, 76, 79, 72, 76, 79]),
        ('pattern = "down"', [79, 76, 72, 79, 76, 72]),
        ('pattern = "up-down"', [72, 76, 79, 76, 72, 76]),
        ('pattern = "played"', [76, 72, 79, 76, 72, 79]),
        ('pattern = "up", octaves = 2', [72, 76, 79, 84, 88, 91]),
    ],
)
def test_patterns(play, settings, expected):
    player = arpeggio(play, settings).on(76, 72, 79)
    assert notes_at(player.listen(0.75), np.arange(6) / 8 + 0.04) == pytest.approx(expected, abs=0.1)
    assert player.off(72, 76, 79).falls_silent()


def test_random_picks_among_the_held_keys(play):
    audio = arpeggio(play, 'pattern = "random"').on(72, 76, 79).listen(4)
    assert set(np.round(notes_at(audio, np.arange(32) / 8 + 0.04))) == {72, 76, 79}


def test_steps_do_not_drift(play):
    audio = arpeggio(play, 'pattern = "up", division = "off", rate = 7').on(72).listen(10)
    assert onsets(audio) == pytest.approx(np.arange(70) / 7, abs=0.003)


def test_one_voice_changes_pitch_without_a_gap(play):
    player = arpeggio(play, 'pattern = "up", division = "off", rate = 50, one_voice = true').on(84, 88, 91)
    audio = player.listen(0.5)
    assert notes_at(audio, (np.arange(24) + 0.55) / 50) == pytest.approx([84, 88, 91] * 8, abs=0.15)
    levels = envelope(between(audio, 0.01, 0.5), RATE // 500)[200:-200]
    assert levels.min() > 0.85 * levels.max()


@pytest.mark.parametrize("beats_per_minute", [75, 150])
@pytest.mark.parametrize("one_voice", ["false", "true"])
def test_it_follows_midi_clock(play, beats_per_minute, one_voice):
    player = arpeggio(play, f'pattern = "up", one_voice = {one_voice}').send("start")
    clock = 60 / beats_per_minute / 24
    for _ in range(24):
        player.send("clock").wait(clock)
    player.on(72, 79)
    audio = np.concatenate([player.send("clock").listen(clock) for _ in range(48)])
    assert notes_at(audio, np.arange(8) * 6 * clock + 0.015) == pytest.approx([72, 79] * 4, abs=0.2)
    if one_voice == "false":
        assert onsets(audio) == pytest.approx(np.arange(8) * 6 * clock, abs=0.003)


def test_it_goes_on_at_the_last_tempo_when_the_clock_stops(play):
    player = arpeggio(play, 'pattern = "up"').on(72)
    for _ in range(48):
        player.send("clock").wait(60 / 150 / 24)
    assert np.diff(onsets(player.wait(0.5).listen(1)))[1:] == pytest.approx(0.1, abs=0.002)


def test_the_pedal_latches_the_chord(play):
    player = arpeggio(play, 'pattern = "up"').cc(64, 127).on(72, 79).off(72, 79)
    assert notes_at(player.listen(0.5), np.arange(4) / 8 + 0.04) == pytest.approx([72, 79] * 2, abs=0.1)
    assert player.cc(64, 0).falls_silent()


@pytest.mark.parametrize("clocks_while_stopped", [0, 1, 15])
def test_the_beat_holds_between_stop_and_continue(play, clocks_while_stopped):
    player, clock = arpeggio(play, 'pattern = "up"').send("start"), 60 / 120 / 24
    for message in ["clock"] * 26 + ["stop"] + ["clock"] * clocks_while_stopped + ["continue"]:
        player.send(message).wait(clock * (message == "clock"))
    player.on(72)
    audio = np.concatenate([player.send("clock").listen(clock) for _ in range(24)])
    assert onsets(audio)[-2:] == pytest.approx(np.array([16, 22]) * clock, abs=0.003)
