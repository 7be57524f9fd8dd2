"""Parts, banks, pedals, RPNs, MPE and resets."""

import mido
import numpy as np
import pytest

from synth.sound.library import factory_preset
from synth.sound.programs import FACTORY_BANK, FACTORY_PROGRAMS, USER_BANK, select_messages
from tests.support.measure import decibels, peak, rms
from tests.support.playing import TRIANGLE, Player, note_of, notes_at, onset, random_message

GM_ON, GS_RESET, XG_ON = "7E 7F 09 01", "41 10 42 12 40 00 7F 00 41", "43 10 4C 00 00 7E 00"
LONGEST_RELEASE_SECONDS = 25


def select(player, bank, program, channel=0):
    return player.cc(0, bank, channel).send("program_change", program=program, channel=channel)


def test_each_part_has_its_own_volume_pan_and_bend(play):
    player = play(TRIANGLE).cc(10, 0, channel=2).cc(10, 127, channel=11).cc(7, 50, channel=11)
    left, right = player.on(60, channel=2).on(60, channel=11).bend(1, channel=11).wait(0.1).listen(0.4).T
    assert [note_of(left), note_of(right)] == pytest.approx([60, 62], abs=0.01)
    assert decibels(rms(right) / rms(left)) == pytest.approx(-12, abs=0.3)


def test_a_program_change_leaves_other_parts_alone():
    changed = select(Player("organ"), FACTORY_BANK, FACTORY_PROGRAMS.index("piano"), channel=1)
    assert np.array_equal(changed.on(60).listen(0.2), Player("organ").on(60).listen(0.2))


def test_the_user_bank_holds_the_users_presets_by_name(config_folder):
    (config_folder / "presets").mkdir()
    for name, semitones in (("b", 2), ("a", 1)):
        (config_folder / f"presets/{name}.toml").write_text(TRIANGLE + f"voice.transpose = {semitones}")
    heard = [select(Player("organ"), USER_BANK, program).on(60).note_heard() for program in (0, 1, 2)]
    assert heard[:2] == pytest.approx([61, 62], abs=0.01)
    assert heard[2] == Player("organ").on(60).note_heard()


def test_general_midi_has_drums_on_channel_10():
    drums = Player("general-midi").on(38, channel=9).listen(0.2)
    assert drums == pytest.approx(10 ** (-11 / 20) * Player("drum-kit").on(38).listen(0.2), abs=2e-4)
    assert not np.array_equal(drums, Player("general-midi").on(38).listen(0.2))


@pytest.mark.parametrize("key", [36, 38, 42, 46, 49])
def test_repeated_drum_hits_start_within_three_milliseconds(key):
    """A hit's start is where the audio parts from that of a twin who leaves the hit out."""
    gaps = np.random.default_rng(key).uniform(0.03, 0.4, 8)
    starts = []
    for count in range(len(gaps)):
        hit, twin = Player("drum-kit"), Player("drum-kit")
        for player in (hit, twin):
            for gap in gaps[:count]:
                player.on(key).wait(0.01).off(key).wait(gap)
        starts.append(onset(hit.on(key).listen(0.05) - twin.listen(0.05)))
    assert max(starts) < 0.003


def test_sostenuto_holds_only_what_was_down(play):
    player = play(TRIANGLE).on(60).cc(66, 127).on(64).wait(0.1).off(60, 64)
    assert player.keys_heard([60, 64]) == [60]
    assert player.cc(66, 0).falls_silent()


def test_portamento_and_its_time(play):
    player = play(TRIANGLE).cc(65, 127).cc(5, 127).on(60).wait(0.1).off(60).wait(0.1)
    assert notes_at(player.on(70).listen(1.1), 1) == pytest.approx(62, abs=0.05)
    assert player.off(70).cc(65, 0).on(80).note_heard() == pytest.approx(80, abs=0.01)


def test_portamento_control_names_the_starting_key(play):
    player = play(TRIANGLE).cc(5, 127).cc(84, 70)
    assert notes_at(player.on(60).listen(1.1), 1) == pytest.approx(68, abs=0.05)


@pytest.mark.parametrize(("high", "low", "reach"), [(12, 0, 12), (0, 50, 0.5), (48, 0, 48), (96, 0, 48)])
def test_bend_range(play, high, low, reach):
    assert play(TRIANGLE).rpn(0, high, low).on(96).bend(-1).note_heard() == pytest.approx(
        96 - reach, abs=0.02
    )


def test_bend_range_as_a_parameter(play):
    player = play(TRIANGLE + "voice.bend_range = 48").on(48).bend(1)
    assert player.note_heard() == pytest.approx(96, abs=0.02)


def test_fine_and_coarse_tuning(play):
    assert play(TRIANGLE).rpn(1, 96).rpn(2, 59).on(69).note_heard() == pytest.approx(64.5, abs=0.01)


@pytest.mark.parametrize("deselect", [[(101, 127), (100, 127)], [(99, 0), (98, 0)]])
def test_data_entry_stops_at_the_null_rpn_or_an_nrpn(play, deselect):
    player = play(TRIANGLE).rpn(0, 5)
    for control, value in [*deselect, (6, 24)]:
        player.cc(control, value)
    assert player.on(60).bend(1).note_heard() == pytest.approx(65, abs=0.01)


def test_pressure_swells_the_note(play):
    player = play(TRIANGLE + "voice.pressure = 100").on(60).wait(0.1)
    before, after = player.listen(0.2), player.send("aftertouch", value=127).wait(0.1).listen(0.2)
    assert decibels(rms(after) / rms(before)) == pytest.approx(6, abs=0.3)


def test_mono_and_poly_mode_messages(play):
    player = play(TRIANGLE)
    assert player.cc(126, 1).on(60, 64).keys_heard([60, 64]) == [64]
    assert player.cc(127, 0).falls_silent()
    assert player.on(60, 64).keys_heard([60, 64]) == [60, 64]


@pytest.mark.parametrize("controller", [124, 125])
def test_omni_messages_end_the_notes(play, controller):
    assert play(TRIANGLE).on(60).wait(0.1).cc(controller, 0).falls_silent()


def test_reset_all_controllers_keeps_the_volume(play):
    player = play(TRIANGLE).cc(7, 50).cc(11, 20).cc(1, 127).cc(64, 127).bend(1).cc(121, 0)
    assert np.array_equal(player.on(60).listen(0.2), play(TRIANGLE).cc(7, 50).on(60).listen(0.2))
    assert player.off(60).falls_silent()


@pytest.mark.parametrize("reset", [GM_ON, GS_RESET, XG_ON])
def test_a_reset_puts_every_part_back(reset):
    player = Player("general-midi").send("program_change", program=19).cc(7, 20).rpn(2, 70).on(72).wait(0.1)
    assert player.sysex(reset).falls_silent()
    audio, fresh = player.on(60).listen(0.3), Player("general-midi").on(60).listen(0.3)
    assert note_of(audio) == pytest.approx(note_of(fresh), abs=0.02)
    assert decibels(rms(audio) / rms(fresh)) == pytest.approx(0, abs=0.5)


def test_master_volume(play):
    full, half = (
        rms(play(TRIANGLE).sysex(f"7F 7F 04 01 {v}").on(60).listen(0.2)) for v in ("7F 7F", "00 40")
    )
    assert decibels(half / full) == pytest.approx(-12, abs=0.1)


@pytest.mark.parametrize(("master", "members"), [(0, (1, 2)), (15, (14, 13))])
def test_mpe_bends_each_note_and_the_master_bends_all(play, master, members):
    player = play(TRIANGLE).rpn(6, 7, channel=master)
    player.on(60, channel=members[0]).on(60, channel=members[1]).bend(0.125, channel=members[1])
    assert player.keys_heard(range(58, 70)) == [60, 66]
    assert player.bend(1, channel=master).keys_heard(range(58, 70)) == [62, 68]
    player.cc(64, 127, channel=master).off(60, channel=members[0]).off(60, channel=members[1])
    assert player.keys_heard(range(58, 70)) == [62, 68]
    assert player.cc(64, 0, channel=master).falls_silent()


def test_mpe_timbre_rests_at_the_presets_cutoff():
    centred, dark = (Player("pulse-lead").rpn(6, 7).cc(74, value, 1).on(60, channel=1) for value in (64, 0))
    plain = Player("pulse-lead").on(60).listen(0.2)
    assert np.abs(centred.listen(0.2) - plain).max() < 1e-4
    assert np.abs(dark.listen(0.2) - plain).max() > 0.05


@pytest.mark.parametrize("program", range(len(FACTORY_PROGRAMS)), ids=FACTORY_PROGRAMS)
def test_a_change_of_preset_under_held_notes_sticks_none(program):
    player = Player(FACTORY_PROGRAMS[program], 22050).on(60, 64).wait(0.05)
    key = FACTORY_PROGRAMS[(7 * program + 3) % len(FACTORY_PROGRAMS)]
    for message in select_messages(key, 0):
        player.synth.send(mido.Message.from_bytes(message))
    player.on(67).wait(0.05).off(60, 64, 67)
    if factory_preset(key)["arpeggiator.latch"]:
        player.cc(123, 0)
    assert any(peak(player.listen(0.5)) == 0 for _ in range(2 * LONGEST_RELEASE_SECONDS))


@pytest.mark.parametrize("program", range(len(FACTORY_PROGRAMS)), ids=FACTORY_PROGRAMS)
def test_random_midi_stays_within_full_scale_and_all_sound_off_ends_it(program):
    generator, player = np.random.default_rng(program), Player(FACTORY_PROGRAMS[program])
    for _ in range(200):
        player.synth.send(random_message(generator))
        assert np.all(np.abs(player.synth.render(int(generator.integers(0, 200)))) <= 1)
    for channel in range(16):
        player.cc(120, 0, channel)
    assert player.falls_silent(within=0.02)


def test_a_flood_loses_no_note_off(play):
    generator, player = np.random.default_rng(1), play(TRIANGLE)
    for _ in range(2500):
        key, channel = int(generator.integers(30, 100)), int(generator.integers(16))
        player.on(key, channel=channel).cc(74, key, channel).wait(0.0002)
        player.bend(key / 100, channel).off(key, channel=channel).wait(0.0002)
    assert player.falls_silent()
