"""The real command on ALSA's sequencer. `make test-alsa` runs these in a virtual machine that has one."""

import os
import signal
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

from synth.live.bridge import now
from synth.live.midi_inputs import MidiInputs
from synth.live.notices import Notices
from tests.support import measure
from tests.support.jack import wait_for
from tests.support.player import Player
from tests.support.playing import TRIANGLE
from tests.support.real_chips import asid_packet

pytestmark = pytest.mark.skipif(not os.environ.get("SIDSYNTH_ALSA_VM"), reason="`make test-alsa` runs it")

RATE = 22050
RAW_PORT, RAW_NAME = Path("/dev/snd/midiC0D0"), "Virtual Raw MIDI 0-0"


@pytest.fixture(scope="module")
def running_player(tmp_path_factory):
    """One for all, as starting takes long on an emulated processor."""
    folder = tmp_path_factory.mktemp("player")
    (folder / "triangle.toml").write_text(TRIANGLE)
    (folder / "no-cards.conf").write_text("pcm.nothing { type none }\nseq.default { type hw }\n")
    env = os.environ | {"ALSA_CONFIG_PATH": str(folder / "no-cards.conf")}
    with Player(folder, "--preset", folder / "triangle.toml", "--sample-rate", str(RATE), env=env) as player:
        yield player
        assert player.stop() == 0


@pytest.fixture
def player(running_player):
    yield running_player
    running_player.take.once(is_silent, "no note to be left")


@contextmanager
def keyboard(name, connect_to=None):
    """Yields a function that sends messages from a sequencer port."""
    import alsa_midi

    def send(*messages):
        for message in messages:
            client.event_output(alsa_midi.MidiBytesEvent(bytes.fromhex(message)), port=port)
        client.drain_output()

    client = alsa_midi.SequencerClient(name)
    try:
        hidden = alsa_midi.PortCaps.NO_EXPORT if connect_to else 0
        port = client.create_port("out", alsa_midi.READ_PORT | hidden)
        if connect_to:
            port.connect_to(next(each for each in client.list_ports() if each.client_name == connect_to))
        yield send
    finally:
        client.close()


@contextmanager
def listening(wanted):
    inputs = MidiInputs(wanted, Notices())
    try:
        yield inputs
    finally:
        inputs.close()


def messages(inputs):
    return [event.message.hex() for event in inputs.read()]


def is_silent(audio):
    return measure.peak(audio) < 1e-4


def is_note(note):
    return lambda audio: (
        measure.peak(audio) > 0.02
        and abs(measure.cents(measure.pitch(audio, RATE), measure.note_hz(note))) < 5
    )


def test_midi_through_is_no_keyboard():
    with listening(None) as inputs:
        assert any("Midi Through" in name for name in inputs.choices)
        assert "Midi Through" not in inputs.description


def test_events_carry_the_time_at_which_the_kernel_got_them():
    with keyboard("timed") as send, listening("timed") as inputs:
        spans = []
        for message in ("903c64", "803c00"):
            before = now()
            send(message)
            spans.append((before, now()))
            time.sleep(1)
        for event, (before, after) in zip(inputs.read(), spans, strict=True):
            assert before - 0.2 < event.time < after + 0.2


def test_a_raw_port_gives_whole_messages_from_running_status_and_a_long_sysex():
    dump = "f07e000801" + "01" * 402 + "f7"
    with listening(RAW_NAME) as inputs:
        RAW_PORT.write_bytes(bytes.fromhex(f"903c64 3e64 fa f8 f20102 {dump} c005"))
        assert messages(inputs) == ["903c64", "903e64", "fa", "f8", "f20102", dump, "c005"]


def test_a_chosen_port_is_found_again_under_another_client_number():
    with keyboard("chosen"), listening("chosen") as inputs:
        first_name = inputs.description
    with keyboard("takes its number"), keyboard("chosen") as send, listening(first_name) as inputs:
        assert inputs.description != first_name
        send("903c64")
        assert messages(inputs) == ["903c64"]


def test_a_port_that_restarts_between_two_scans_is_released_and_heard_again():
    with listening(None) as inputs:
        with keyboard("restarts") as send:
            inputs.scan()
            send("903c64")
        with keyboard("restarts") as send:
            inputs.scan()
            send("904064")
            assert messages(inputs) == ["903c64", "803c00", "904064"]


def test_a_keyboard_that_is_also_sent_to_midi_through_counts_once():
    with keyboard("direct") as send, keyboard("copy", "Midi Through") as copy, listening(None) as inputs:
        copy("c001")
        assert messages(inputs) == ["c001"]
        send("903c64", "f8")
        copy("903c64", "f8")
        assert messages(inputs) == ["903c64", "f8"]


def test_two_programs_that_send_the_same_to_the_virtual_port_count_once():
    with listening("none") as inputs, keyboard("a", "sidsynth") as first, keyboard("b", "sidsynth") as second:
        for message in ("903c64", "f8", "f8"):
            first(message)
            second(message)
        assert messages(inputs) == ["903c64", "f8", "f8"]


def test_a_sequencer_port_plays_and_replugging_leaves_no_note(player):
    for times, note in enumerate((60, 67), 1):
        with keyboard("replugged") as send:
            player.wait_to_say("MIDI input: replugged:out", times)
            send("b0407f", f"90{note:02x}64")
            player.take.once(is_note(note), "the note")
        player.wait_to_say("unplugged: replugged:out", times)
        player.take.once(is_silent, "the release")


def test_the_virtual_port_plays(player):
    with keyboard("sender", connect_to="sidsynth") as send:
        send("904564")
        player.take.once(is_note(69), "the note")
        send("804500")


def test_a_raw_port_plays_until_its_active_sensing_stops(player):
    with RAW_PORT.open("wb", buffering=0) as cable:
        cable.write(bytes.fromhex("904064"))
        player.take.once(is_note(64), "the note")
        cable.write(b"\xfe")
        player.wait_to_say("Active Sensing")


def test_an_overrun_that_loses_a_note_off_leaves_no_note(player):
    with RAW_PORT.open("wb", buffering=0) as cable:
        cable.write(bytes.fromhex("904864"))
        player.take.once(is_note(72), "the note")
        player.process.send_signal(signal.SIGSTOP)
        try:
            wait_for(
                lambda: "T (stopped)" in Path(f"/proc/{player.process.pid}/status").read_text(), "the stop"
            )
            for message in ["b01400"] * 3000 + ["804800"]:
                cable.write(bytes.fromhex(message))
        finally:
            player.process.send_signal(signal.SIGCONT)
        player.take.once(is_silent, "the release")
        player.wait_to_say("sent more than could be read")
        cable.write(bytes.fromhex("903c64"))
        player.take.once(is_note(60), "the next note")
        cable.write(bytes.fromhex("803c00"))


def test_asid_reaches_a_sequencer_port_and_is_not_listened_to():
    import alsa_midi

    receiver, packet = alsa_midi.SequencerClient("hardsid"), asid_packet(dict.fromkeys(range(28), 200))
    port = receiver.create_port("in", alsa_midi.WRITE_PORT)
    with listening(None) as inputs:
        name = next(name for name in inputs.system.destinations() if "hardsid" in name)
        output = inputs.system.open_output(name)
        output.send(packet)
        assert receiver.event_input(timeout=10).type == alsa_midi.EventType.PORT_SUBSCRIBED
        assert bytes(receiver.event_input(timeout=10).data) == packet
        assert not any("sidsynth" in each for each in inputs.system.sources() + inputs.system.destinations())
        assert output.is_connected
        port.close()
        assert not output.is_connected
        output.close()
    receiver.close()
