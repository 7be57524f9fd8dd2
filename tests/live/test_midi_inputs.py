import random

import pytest

from synth.errors import UsageError
from tests.support.midi_rig import MidiRig

THROUGH = "Midi Through:Midi Through Port-0 14:0"
VIRTUAL = "sidsynth:in"
TICK_SECONDS = 0.02


def ticks(rig, count, *sources):
    for _ in range(count):
        rig.now += TICK_SECONDS
        for source in sources:
            rig.send(source, "f8")
    return len(rig.heard())


def test_sources_are_merged_in_the_order_of_arrival():
    rig = MidiRig("a", "b")
    for rig.now, source, message in [(1, "b", "c001"), (2, "a", "c002"), (3, "b", "c003")]:
        rig.send(source, message)
    assert [event.time for event in rig.inputs.read()] == [1, 2, 3]


@pytest.mark.parametrize("seed", range(10))
def test_a_keyboard_that_other_programs_pass_on_is_heard_once(seed):
    dice = random.Random(seed)
    routes = ["keys", THROUGH, "sequencer", VIRTUAL]
    rig = MidiRig(*routes[:-1])
    played = [dice.choice(["903c64", "803c00", "b0407f", "b04000", "fa", "fc", "fb"]) for _ in range(40)]
    stream = [each for message in played for each in (message, "f8", "f8")]
    lags = {route: dice.uniform(0, 0.03) for route in routes}
    for rig.now, route, message in sorted(
        (1 + place * 0.007 + lags[route], route, message)
        for route in routes
        for place, message in enumerate(stream)
    ):
        rig.send(route, message)
    assert rig.heard() == stream


def test_one_clock_is_followed_and_another_takes_over_when_it_falls_silent():
    rig = MidiRig("a", "b")
    assert ticks(rig, 50, "a", "b") == 50
    rig.send("b", "fc")
    assert rig.heard() == []
    ticks(rig, 15, "b")
    assert ticks(rig, 50, "a", "b") == 50
    assert ticks(rig, 10, "b") == 10


def test_a_sequencer_that_starts_takes_the_clock_from_a_keyboard_that_only_ticks():
    rig = MidiRig("piano", "sequencer")
    ticks(rig, 20, "piano")
    rig.send("sequencer", "f21000", "fb")
    assert rig.heard() == ["f21000", "fb"]
    assert ticks(rig, 30, "sequencer") == 30
    rig.send("piano", "f8", "fa", "fc")
    rig.send("sequencer", "fc")
    assert rig.heard() == ["fc"]


@pytest.mark.parametrize("wanted", ["none", "None", VIRTUAL])
def test_the_virtual_port_can_be_heard_alone(wanted):
    rig = MidiRig("keys", "Nonesuch", wanted=wanted)
    for program, source in enumerate(["keys", "Nonesuch", VIRTUAL]):
        rig.send(source, f"c00{program}")
    assert (rig.heard(), rig.inputs.description) == (["c002"], "only sidsynth:in")


def test_midi_through_plays_but_is_no_keyboard_unless_it_is_chosen():
    rig = MidiRig(THROUGH)
    rig.send(THROUGH, "903c64")
    assert rig.heard() == ["903c64"]
    assert rig.inputs.description.startswith("plug in a keyboard")
    assert not any("Through" in notice.text for notice in rig.news())
    assert MidiRig(THROUGH, wanted="through").inputs.description == THROUGH


@pytest.mark.parametrize("wanted", ["Keys:MIDI 1 24:0", "midi 1 24:0", "24:0"])
def test_a_chosen_port_is_followed_to_its_new_client_number_and_its_twin_is_not(wanted):
    twin = "Keys:MIDI 1 124:0"
    rig = MidiRig("Keys:MIDI 1 24:0", twin, wanted=wanted)
    assert rig.inputs.description == "Keys:MIDI 1 24:0"
    rig.plug(twin, "Pads:MIDI 1 24:0")
    assert rig.inputs.description.startswith("plug in")
    rig.plug(twin, "Pads:MIDI 1 24:0", "Keys:MIDI 2 28:1", "Keys:MIDI 1 28:0")
    assert rig.inputs.description == rig.inputs.wanted == "Keys:MIDI 1 28:0"


def test_a_choice_that_matches_nothing_is_refused():
    with pytest.raises(UsageError, match="sidsynth devices"):
        MidiRig("Keys:MIDI 1 24:0", wanted="28:0")


def test_a_source_that_restarted_between_two_scans_is_released_and_joined_again():
    rig = MidiRig("keys")
    rig.send("keys", "903c64")
    rig.ports.pop("keys").is_connected = False
    rig.inputs.scan()
    rig.send("keys", "904064")
    assert rig.heard() == ["903c64", "803c00", "904064"]


def test_an_overrun_releases_what_that_source_held_before_it():
    rig = MidiRig("a", "b")
    rig.send("a", "903c64", "b0407f", "", "904064", "", "")
    rig.send("b", "914864")
    assert rig.heard() == ["903c64", "b0407f", "803c00", "b04000", "904064", "804000", "914864"]
    assert sum(notice.is_warning for notice in rig.news()) == 1


def test_silence_releases_only_a_source_that_sent_active_sensing():
    rig = MidiRig("sensing", "plain")
    rig.send("sensing", "fe", "903c64")
    rig.send("plain", "914864")
    assert sorted(rig.heard()) == ["903c64", "914864"]
    for message, heard in [("fe", []), ("c001", ["c001"]), ("fe", [])]:
        rig.now += 0.3
        assert rig.heard() == []
        rig.send("sensing", message)
        assert rig.heard() == heard
    rig.now += 0.5
    assert rig.heard() == ["803c00"]
    rig.send("sensing", "903c64")
    rig.now += 10
    assert rig.heard() == ["903c64"]
