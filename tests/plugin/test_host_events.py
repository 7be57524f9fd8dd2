"""What hosts send beside plain notes, and the knobs that say what channel 10 and a program change mean."""

import numpy as np
import pytest

from synth.sound.programs import FACTORY_PROGRAMS, select_messages
from tests.support.measure import level_at, note_hz, peak
from tests.support.playing import TRIANGLE, note_of
from tests.support.plugin_hosts import RATE, ClapNote

ONLY_CLAP = pytest.mark.parametrize("kind", ["clap"])
A4, ON_CHANNEL_10, FRAMES = (0, [0x90, 69, 100]), (0, [0x99, 69, 100]), 9600
THREE_NOTES = [(0, ClapNote("on", *note)) for note in [(0, 60, 1), (0, 64, 2), (1, 67, 3)]]


def keys_left(player):
    audio = player.audio()[-FRAMES:]
    return [key for key in (60, 64, 67) if level_at(audio, RATE, note_hz(key)) > 0.01]


def same_audio(player, other):
    audio = player.audio()
    return peak(audio) > 0.01 and np.array_equal(audio, other.audio())


@ONLY_CLAP
def test_a_reset_ends_notes_pedal_and_echoes(scripted):
    player = scripted("cathedral").play([(0, [0xB0, 64, 127]), A4], FRAMES).say("reset")
    before, after = player.play([(2400, A4[1])], FRAMES).audio().reshape(2, -1, 2)
    assert peak(before[-500:]) > 0.01
    assert np.array_equal(after, scripted("cathedral").play([(2400, A4[1])], FRAMES).audio())


@ONLY_CLAP
@pytest.mark.parametrize("ending", ["off", "choke"])
@pytest.mark.parametrize(
    ("which", "left"),
    [
        ({}, []),
        ({"channel": 0}, [67]),
        ({"key": 67}, [60, 64]),
        ({"id": 2}, [60, 67]),
        ({"channel": 0, "key": 60}, [64, 67]),
        ({"channel": 2}, [60, 64, 67]),
    ],
)
def test_a_wildcard_ends_the_notes_that_it_matches(own_sound, ending, which, left):
    events = [*THREE_NOTES, (1000, ClapNote(ending, **which))]
    assert keys_left(own_sound(TRIANGLE).play(events, 2 * FRAMES)) == left


@ONLY_CLAP
@pytest.mark.parametrize(("ending", "left"), [("off", [60, 64, 67]), ("choke", [64, 67])])
def test_a_choke_outranks_the_pedal_and_the_release(own_sound, ending, left):
    events = [(0, [0xB0, 64, 127]), *THREE_NOTES, (1000, ClapNote(ending, 0, 60))]
    assert keys_left(own_sound(TRIANGLE).set("envelope_release", 15).play(events, 2 * FRAMES)) == left


def test_sysex_arrives(own_sound):
    master_tuning_up_a_third = bytes.fromhex("f0 7f 7f 04 04 00 44 f7")
    audio = own_sound(TRIANGLE).play([(0, master_tuning_up_a_third), A4], FRAMES).audio()
    assert note_of(audio) == pytest.approx(73, abs=0.02)


def test_a_block_of_no_frames_carries_knobs_and_notes(own_sound):
    player = own_sound(TRIANGLE).play([], 64).set("voice_transpose", 5).say("run", 0)
    audio = player.say("midi", 0, "904564").say("run", 0).play([], FRAMES).audio()
    assert note_of(audio) == pytest.approx(74, abs=0.02)


def test_at_rest_channel_10_has_the_drums_and_program_changes_are_ignored(scripted):
    snare = [(0, [0x99, 38, 100])]
    assert same_audio(scripted("organ").play(snare, FRAMES), scripted("drum-kit").play(snare, FRAMES))
    changed = scripted("organ").play([(0, [0xC0, 0]), A4], FRAMES)
    assert same_audio(changed, scripted("organ").play([A4], FRAMES))


def test_channel_10_can_play_the_preset(scripted):
    player = scripted("organ").play([], 64).set("channel_10", 1).play([ON_CHANNEL_10], FRAMES)
    assert same_audio(player, scripted("organ").play([], 64).play([A4], FRAMES))


@pytest.mark.parametrize("preset", ["violin", "bell-pad"])
def test_a_program_change_can_choose_a_factory_preset(scripted, preset):
    choice = [(0, message) for message in select_messages(preset, 0)]
    player = scripted("organ").set("program_changes", 1).play([*choice, A4], FRAMES)
    assert same_audio(player, scripted(preset).play([A4], FRAMES))


def test_a_program_change_leaves_the_other_channels_alone(scripted):
    player = scripted("organ").set("program_changes", 1)
    player.play([(0, [0xC1, FACTORY_PROGRAMS.index("cymbal")]), A4], FRAMES)
    assert same_audio(player, scripted("organ").play([A4], FRAMES))


def test_general_midi_takes_the_place_of_the_preset_until_it_is_turned_off(scripted):
    song = [(0, [0xC0, 40]), A4, (0, [0x99, 38, 100])]
    player = scripted("organ").set("program_changes", 2).play(song, FRAMES)
    assert same_audio(player, scripted("general-midi").play(song, FRAMES))
    assert not same_audio(player, scripted("general-midi").play(song[1:], FRAMES))
    back = scripted("organ").set("program_changes", 2).play(song[:1], 64).set("program_changes", 0)
    assert same_audio(back.play([A4], FRAMES), scripted("organ").play([], 64).play([A4], FRAMES))
