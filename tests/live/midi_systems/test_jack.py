"""MidiInputs on a real JACK server. Each scene has a process of its own, since libjack serves one server."""

import json
import subprocess
import sys
import time
from itertools import pairwise
from pathlib import Path
from types import SimpleNamespace

import pytest

from synth.live.midi_inputs import MidiInputs
from synth.live.midi_systems import open_system
from synth.live.notices import Notices
from tests.support.jack import (
    RTMIDI_JACK,
    JackServer,
    Keyboard,
    environment,
    use_the_systems_libjack,
    wait_for,
)

pytestmark = pytest.mark.xdist_group("jack")


on_both_bindings = pytest.mark.parametrize("hidden", [[], ["rtmidi"]], ids=["as installed", "supriya-midi"])


@pytest.fixture(scope="module")
def scene():
    def run(function, *hidden_modules):
        command = [sys.executable, "-m", "tests.live.midi_systems.test_jack", function.__name__, server.name]
        root = Path(__file__).parents[3]
        output = subprocess.check_output(
            [*command, *hidden_modules], env=environment(server.name), cwd=root, timeout=90
        )
        return json.loads(output)

    with JackServer(block_size=1024) as server:
        yield run


def gather(inputs, count):
    events = []
    wait_for(lambda: events.extend(inputs.read()) or len(events) >= count, "the messages")
    return events


def joined(name, opener=open_system):
    inputs = MidiInputs(None, Notices(), open_system=opener)
    wait_for(lambda: inputs.scan() or name in inputs.description, name)
    time.sleep(0.2)  # a connection holds from the next cycle
    return inputs


def restart(server):
    with Keyboard(server) as keyboard:
        inputs = joined("keyboard")
        keyboard.send((0x90, 60, 100))
        events = gather(inputs, 1)
    with Keyboard(server) as keyboard:
        time.sleep(0.2)
        inputs.scan()
        time.sleep(0.2)
        keyboard.send((0x90, 64, 100))
        events += gather(inputs, 2)
        inputs.close()
    return [event.message.hex() for event in events]


def test_a_source_that_restarts_between_two_scans_is_released_and_heard_again(scene):
    assert scene(restart) == ["903c64", "803c00", "904064"]


def short_notes(_):
    """Notes of 240 frames, each within one cycle."""
    source = subprocess.Popen(
        ["jack_midiseq", "notes", "2048", "100", "60", "240"], stdout=subprocess.DEVNULL
    )
    try:
        inputs = joined("notes")
        events = gather(inputs, 20)
        inputs.close()
    finally:
        source.terminate()
        source.wait()
    return [off.time - on.time for on, off in pairwise(events) if on.message[0] == 0x90]


def test_events_keep_their_places_within_a_cycle(scene):
    lengths = sorted(scene(short_notes))
    assert lengths[len(lengths) // 2] == pytest.approx(240 / 48000, abs=1e-5)


def through_rtmidi(server):
    use_the_systems_libjack()
    from synth.live.midi_systems.portable import PortableSystem

    with Keyboard(server) as keyboard:
        inputs = joined("keyboard", lambda: PortableSystem(RTMIDI_JACK))
        keyboard.send((0x90, 60, 100), (0xF0, 1, 2, 0xF7))
        events = gather(inputs, 2)
        inputs.close()
    return [event.message.hex() for event in events + inputs.read()]


@on_both_bindings
def test_the_other_platforms_system_works_on_jack_too(scene, hidden):
    assert scene(through_rtmidi, *hidden) == ["903c64", "f00102f7", "803c00"]


def names_through_rtmidi(_):
    use_the_systems_libjack()
    from synth.live.midi_systems import rtmidi_binding

    source = subprocess.Popen(
        ["jack_midiseq", b"caf\xe9", "2048", "100", "60", "240"], stdout=subprocess.DEVNULL
    )
    client = rtmidi_binding.MidiIn(RTMIDI_JACK, "listener", 100)
    try:
        return wait_for(lambda: client.get_ports(encoding="latin-1"), "the port")
    finally:
        client.delete()
        source.terminate()
        source.wait()


@on_both_bindings
def test_a_name_that_is_not_utf8_is_listed(scene, hidden):
    assert scene(names_through_rtmidi, *hidden) == ["café:out"]


if __name__ == "__main__":
    sys.modules.update(dict.fromkeys(sys.argv[3:]))
    print(json.dumps(globals()[sys.argv[1]](SimpleNamespace(name=sys.argv[2]))))
