"""Splits, layers, velocity switches, parts and kits, by their audio."""

import numpy as np
import pytest

from synth.sound import library, programs
from synth.sound.preset_writer import write_preset
from tests.support.measure import centroid, decibels, rms
from tests.support.playing import RATE, SAW, TRIANGLE, Player, notes_at, onsets, random_message

SOUNDS = {
    "plain": TRIANGLE,
    "mono": TRIANGLE + 'voice.mode = "legato"',
    "arp": TRIANGLE + 'arpeggiator.pattern = "up"',
    "bright": SAW + "filter.cutoff = 2000",
    "ringing": TRIANGLE + "voice.one_shot = 3000",
}


@pytest.fixture
def zoned(play, tmp_path):
    for name, text in SOUNDS.items():
        (tmp_path / f"{name}.toml").write_text(text)
    return lambda *zones, more="": play(f"zones = [{', '.join('{' + zone + '}' for zone in zones)}]\n{more}")


def test_a_split_sounds_as_its_presets_do_alone(play):
    split = 'zones = [{ preset = "acid-bass", keys = [0, 59] }, { preset = "pwm-lead", keys = [60, 127] }]'
    for key, name in ((59, "acid-bass"), (60, "pwm-lead")):
        assert np.array_equal(play(split).on(key).listen(0.3), Player(name).on(key).listen(0.3))


def test_a_layer_with_transpose_level_and_pan(zoned):
    player = zoned('preset = "plain", pan = -100', 'preset = "plain", transpose = 7, level = -6, pan = 100')
    left, right = player.on(60).wait(0.1).listen(0.3).T
    assert [notes_at(side, 0.15) for side in (left, right)] == pytest.approx([60, 67], abs=0.02)
    assert decibels(rms(right) / rms(left)) == pytest.approx(-6, abs=0.2)
    assert player.off(60).falls_silent()


def test_the_presets_own_level_and_transposition_move_every_zone(zoned):
    plain, moved = (
        zoned('preset = "plain"', more=more).on(60) for more in ("", "voice = { level = -6, transpose = 2 }")
    )
    assert moved.note_heard() == pytest.approx(62, abs=0.01)
    assert decibels(rms(moved.listen(0.2)) / rms(plain.wait(0.1).listen(0.2))) == pytest.approx(-6, abs=0.2)


@pytest.mark.parametrize(("velocity", "heard"), [(1, 60), (79, 60), (80, 65), (127, 65)])
def test_a_velocity_switch(zoned, velocity, heard):
    player = zoned(
        'preset = "plain", velocities = [1, 79]', 'preset = "plain", velocities = [80, 127], transpose = 5'
    )
    assert player.on(60, velocity=velocity).note_heard() == pytest.approx(heard, abs=0.01)


def test_a_sound_for_each_channel(zoned):
    player = zoned('preset = "plain", channel = 1', 'preset = "plain", channel = 16, transpose = 3')
    assert player.on(60, channel=4).falls_silent()
    assert player.on(60, channel=15).keys_heard([60, 63]) == [63]
    assert player.on(60).bend(1, 15).keys_heard([60, 62, 63, 65]) == [60, 65]


def test_each_zone_has_its_own_mode_and_arpeggiator(zoned):
    player = zoned('preset = "mono", keys = [0, 59]', 'preset = "plain", keys = [60, 127]')
    assert player.on(50, 53, 60, 64).keys_heard([50, 53, 60, 64]) == [53, 60, 64]
    assert player.off(53).keys_heard([50, 53, 60, 64]) == [50, 60, 64]
    player = zoned(
        'preset = "plain", keys = [0, 59], pan = -100', 'preset = "arp", keys = [60, 127], pan = 100'
    )
    left, right = player.on(55, 72, 79).listen(0.5).T
    times = np.arange(4) / 8 + 0.04
    assert notes_at(right, times) == pytest.approx([72, 79] * 2, abs=0.1)
    assert notes_at(left, times) == pytest.approx([55] * 4, abs=0.1)


@pytest.mark.parametrize("pedal", [64, 66])
@pytest.mark.parametrize("drum", ["", ", note = 64"])
def test_pedals_hold_every_zone(zoned, pedal, drum):
    player = zoned('preset = "plain"', f'preset = "plain", transpose = {4 * (not drum)}{drum}')
    assert player.on(60).cc(pedal, 127).off(60).keys_heard([60, 64]) == [60, 64]
    assert player.cc(pedal, 0).falls_silent()


def test_a_knob_moves_each_zone_from_its_own_value_also_before_it_sounds(zoned):
    def colour(player):
        return centroid(player.wait(0.1).listen(0.2), RATE)

    usual = colour(zoned('preset = "bright"').on(45))
    assert colour(zoned('preset = "bright"').cc(74, 64).on(45)) == pytest.approx(usual)
    before, after = zoned('preset = "bright"').cc(74, 10).on(45), zoned('preset = "bright"').on(45).cc(74, 10)
    assert colour(before) == pytest.approx(colour(after), rel=0.02)
    assert colour(before) < usual / 2


@pytest.mark.parametrize(
    "pitches",
    [("note = 72", "note = 76", "note = 79"), ("transpose = 32", "transpose = 35", "transpose = 37")],
)
def test_choke_groups_and_cymbals(zoned, pitches):
    player = zoned(
        f'preset = "ringing", keys = 40, choke = 1, {pitches[0]}',
        f'preset = "ringing", keys = 41, choke = 1, cymbal = true, {pitches[1]}',
        f'preset = "ringing", keys = 42, {pitches[2]}',
    )
    assert player.on(40, 42).keys_heard([72, 76, 79]) == [72, 79]
    assert player.on(41).keys_heard([72, 76, 79]) == [76, 79]
    for key in (41, 42):
        player.send("polytouch", note=key, value=127)
    assert player.keys_heard([72, 76, 79]) == [79]


@pytest.mark.parametrize(("kind", "heard"), [("", [76]), (", note = 72", [72])])
def test_melodic_zones_choke_across_channels_but_kits_do_not(zoned, kind, heard):
    player = zoned(*(f'preset = "ringing", channel = {channel}, choke = 1{kind}' for channel in (1, 2)))
    assert player.on(72).wait(0.05).on(76, channel=1).keys_heard([72, 76]) == heard
    assert player.cc(120, 0, channel=1).wait(0.05).falls_silent() == (not kind)


def test_two_zones_of_one_stroke_do_not_choke_each_other(zoned):
    player = zoned('preset = "ringing", choke = 1, note = 72', 'preset = "ringing", choke = 1, note = 76')
    assert player.on(40).keys_heard([72, 76]) == [72, 76]


def test_a_copy_of_the_factory_kit_sounds_as_the_kit(tmp_path):
    write_preset(tmp_path / "mine.toml", library.editable(library.DRUM_KIT))
    copy, kit = Player(tmp_path / "mine.toml"), Player("drum-kit")
    for key in [*range(27, 88), 22, 26, 22, 20]:
        assert copy.on(key).listen(0.04) == pytest.approx(kit.on(key).listen(0.04), abs=2e-4), key


def test_zones_within_zones(zoned, tmp_path):
    (tmp_path / "inner.toml").write_text('zones = [{ preset = "plain", keys = [60, 64], transpose = 1 }]')
    player = zoned('preset = "inner", keys = [50, 127], transpose = 12', 'preset = "drum-kit", channel = 10')
    assert player.on(49, 53).falls_silent()
    assert player.on(50).note_heard() == pytest.approx(63, abs=0.01)
    kick = zoned('preset = "drum-kit", channel = 10').on(36, channel=9).listen(0.1)
    assert kick == pytest.approx(Player("drum-kit").on(36).listen(0.1), abs=2e-4)


def test_notes_keep_their_sound_through_a_change_of_program(zoned):
    player = zoned('preset = "plain", transpose = 2').on(60).wait(0.05).send("program_change", program=3)
    assert player.note_heard() == pytest.approx(62, abs=0.01)
    assert player.off(60).falls_silent()


@pytest.mark.parametrize("seed", range(6))
def test_random_midi_gives_the_same_for_any_block_size_and_sticks_no_note(zoned, seed):
    generator = np.random.default_rng(seed)
    zones = [
        f'preset = "{generator.choice(["plain", "mono", "arp"])}", '
        f"keys = {sorted(generator.integers(50, 70, 2).tolist())}, "
        f"choke = {generator.integers(3)}" + ", note = 60" * (generator.random() < 0.2)
        for _ in range(40)
    ]
    whole, pieces = zoned(*zones), zoned(*zones)
    for _ in range(300):
        message, frames = random_message(generator), int(generator.integers(1, 200))
        if message.type != "program_change" and getattr(message, "control", 0) not in (72, 73):
            whole.synth.send(message)
            pieces.synth.send(message)
        parts = [pieces.synth.render(count) for count in (frames // 3, frames - frames // 3)]
        assert np.array_equal(whole.synth.render(frames), np.concatenate(parts))
    for channel in range(16):
        whole.cc(64, 0, channel).cc(66, 0, channel).off(*range(128), *range(128), channel=channel)
    assert whole.falls_silent(within=0.3)


def test_every_factory_program_can_be_selected():
    for key in programs.FACTORY_PROGRAMS[125:130]:
        player = Player("organ")
        for message in programs.select_messages(key, 0):
            player.synth._engine.send(message)
        assert np.array_equal(player.on(60).listen(0.05), Player(key).on(60).listen(0.05))


def test_a_zone_keeps_its_effects_unless_the_preset_turns_on_its_own(zoned, tmp_path):
    def echoes(more):
        player = zoned('preset = "echoing", keys = [0, 59]', 'preset = "plain", keys = [60, 127]', more=more)
        audio = [player.on(key).wait(0.03).off(key).listen(0.5) for key in (55, 67)]
        return [np.round(onsets(each)[1:] + 0.03, 2).tolist() for each in audio]

    (tmp_path / "echoing.toml").write_text(TRIANGLE + "delay = { mix = 50, time = 200, feedback = 0 }")
    assert echoes("") == [[0.2], []]
    assert echoes("delay = { mix = 50, time = 300, feedback = 0 }") == [[0.3], [0.3]]
