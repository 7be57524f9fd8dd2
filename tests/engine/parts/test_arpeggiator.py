import numpy as np
import pytest

from synth import Synth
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


def steps_heard(player, count):
    return list(np.round(notes_at(player.listen(count / 8), np.arange(count) / 8 + 0.04)))


def test_the_latch_keeps_a_chord_until_the_next_replaces_it(play):
    player = arpeggio(play, 'pattern = "up", latch = true').on(72, 76, 79).off(72, 76, 79)
    assert steps_heard(player, 5) == [72, 76, 79, 72, 76]
    assert steps_heard(player.on(81, 74).off(81, 74), 4) == [74, 81, 74, 81]


def test_keys_join_a_latched_chord_while_one_is_held(play):
    player = arpeggio(play, 'pattern = "played", latch = true').on(72)
    assert steps_heard(player.on(84).off(84).on(76).off(76, 72), 6) == [72, 84, 76] * 2


def test_a_new_chord_keeps_the_latched_beat(play):
    player = arpeggio(play, 'pattern = "up", latch = true').on(72).off(72).wait(0.225)
    assert onsets(player.on(79).listen(0.35)) == pytest.approx([0.025, 0.15, 0.275], abs=0.003)


@pytest.mark.parametrize("one_voice", ["false", "true"])
@pytest.mark.parametrize(
    "end",
    [
        lambda player: player.cc(120, 0),
        lambda player: player.cc(123, 0),
        lambda player: player.send("reset"),
        lambda player: player.send("program_change", program=0),
    ],
)
@pytest.mark.parametrize("in_zone", [False, True])
def test_what_ends_a_latched_arpeggio(play, one_voice, end, in_zone):
    player = arpeggio(play, f'pattern = "up", latch = true, one_voice = {one_voice}')
    if in_zone:
        player = play('zones = [{ preset = "preset-0" }]')
    assert not player.on(72).off(72).falls_silent(within=1)
    assert end(player).falls_silent()


def test_a_controller_switches_the_latch(play, tmp_path):
    preset, controllers = tmp_path / "arp.toml", tmp_path / "map.toml"
    preset.write_text(TRIANGLE + 'arpeggiator.pattern = "up"')
    controllers.write_text('[[controllers]]\ncontroller = 21\nparameter = "arpeggiator.latch"')
    player = play(TRIANGLE)
    player.synth = Synth(preset, RATE, controllers=controllers)
    assert steps_heard(player.on(72, 79).cc(21, 127).off(79), 4) == [72, 79] * 2
    assert steps_heard(player.cc(21, 0), 2) == [72, 72]
    assert player.cc(21, 127).off(72).wait(0.3).cc(21, 0).falls_silent()


def swung(steps, swing):
    """The times of these steps, in straight steps."""
    return steps + steps % 2 * (swing - 50) / 50


@pytest.mark.parametrize("swing", [50, 58, 66.7, 75])
def test_swing_delays_every_second_step(play, swing):
    audio = arpeggio(play, f'pattern = "up", swing = {swing}').on(84).listen(3.99)
    assert onsets(audio) == pytest.approx(swung(np.arange(32), swing) / 8, abs=0.003)


@pytest.mark.parametrize("first_step", [4, 5])
@pytest.mark.parametrize("swing", [58, 75])
def test_under_a_clock_swing_follows_the_bar_wherever_the_key_falls(play, swing, first_step):
    player, clock = arpeggio(play, f'pattern = "up", gate = 20, swing = {swing}').send("start"), 1 / 40
    pressed = round(6 * swung(first_step, swing))
    blocks = []
    for position in range(72):
        player.send("clock")
        if position == pressed:
            player.on(84)
        blocks.append(player.listen(clock))
    expected = [pressed, *(6 * swung(np.arange(first_step + 1, 12), swing))]
    assert onsets(np.concatenate(blocks)) == pytest.approx(np.array(expected) * clock, abs=0.003)


@pytest.mark.parametrize("seed", range(4))
def test_latch_and_swing_are_the_same_for_any_block_size_and_end_on_all_notes_off(play, seed):
    def performance(block):
        dice = np.random.default_rng(seed)
        player = arpeggio(
            play, 'pattern = "random", division = "1/32", latch = true, swing = 62, octaves = 2'
        )
        blocks = []
        for _ in range(120):
            key = int(dice.integers(60, 64))
            (player.on if dice.random() < 0.4 else player.off)(key)
            if seed % 2:
                player.send("clock")
            blocks += [player.synth.render(block) for _ in range(900 // block)]
        assert player.cc(123, 0).falls_silent()
        return np.concatenate(blocks)

    assert np.array_equal(performance(900), performance(45))
