"""MIDI on Windows and macOS, against a stand-in for rtmidi."""

import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from synth import system
from synth.cli.main import main
from synth.errors import UsageError
from synth.live import portaudio
from synth.live.midi_inputs import MidiInputs
from synth.live.midi_systems import portable
from synth.live.notices import Notices
from synth.live.session import Session, SessionSettings
from synth.panel import views
from synth.workspace.session_settings import restored_session
from tests.support.jack import wait_for
from tests.support.real_chips import asid_writes
from tests.support.rtmidi_stand_in import Device, RtMidi

on_both = pytest.mark.parametrize("rtmidi", ["Windows", "macOS"], indirect=True)


@pytest.fixture
def rtmidi(request, monkeypatch):
    def no_portaudio():
        raise portaudio.NoAudioError("there is no sound card")

    name = getattr(request, "param", "Windows")
    monkeypatch.setattr(system, "NAME", name)
    monkeypatch.setattr(portable, "rtmidi", library := RtMidi(name))
    monkeypatch.setattr(portaudio, "_library", no_portaudio)
    return library


class Listener(MidiInputs):
    def __init__(self, wanted=None):
        self.seconds_skipped = 0
        self.news = (notices := Notices()).reader()
        super().__init__(wanted, notices, clock=lambda: time.monotonic() + self.seconds_skipped)

    def heard(self):
        return [event.message.hex() for event in self.read()]


@on_both
def test_a_keyboard_plugged_in_later_is_found_from_another_thread_under_its_own_name(rtmidi):
    inputs = Listener()
    rtmidi.devices.append(keys := Device("Clavier numérique 鍵盤"))
    with ThreadPoolExecutor(1) as other_thread:
        other_thread.submit(inputs.scan).result()
    keys.send("903c64")
    assert (inputs.description, inputs.heard()) == (keys.name, ["903c64"])


@pytest.mark.parametrize("rtmidi", ["macOS"], indirect=True)
def test_a_mac_has_the_virtual_port(rtmidi):
    inputs = Listener()
    rtmidi.virtual.send("903c64")
    assert inputs.heard() == ["903c64"]
    assert "sidsynth:in" in inputs.description


def test_windows_is_not_told_of_a_virtual_port(rtmidi):
    inputs = Listener()
    assert (inputs.description, inputs.news(), Listener("none").description) == (
        "plug in a keyboard",
        [],
        "none",
    )


def test_a_held_note_outlasts_the_unplugging_of_a_device_before_it_in_the_list(rtmidi):
    rtmidi.devices += [Device("Pads"), keys := Device("Keystation 1")]
    inputs = Listener()
    keys.send("903c64")
    del rtmidi.devices[0]
    inputs.scan()
    assert (inputs.heard(), inputs.choices) == (["903c64"], ["Keystation 1"])


@on_both
@pytest.mark.parametrize("unplugged", [0, 1])
def test_of_two_keyboards_with_one_name_the_one_that_stays_is_heard(rtmidi, unplugged):
    rtmidi.devices += [Device("Keys"), Device("Keys")]
    inputs = Listener()
    assert inputs.description == "Keys, Keys #2"
    del rtmidi.devices[unplugged]
    inputs.scan()
    rtmidi.devices[0].send("903c64")
    assert inputs.heard() == ["903c64"]


def test_a_busy_input_is_reported_once_and_opened_when_it_is_free(rtmidi):
    rtmidi.devices += [keys := Device("Keys", holder="a DAW"), Device("Pads")]
    inputs = Listener()
    inputs.seconds_skipped += 2
    inputs.scan()
    [warning] = [notice.text for notice in inputs.news() if notice.is_warning]
    assert "Keys: it is busy" in warning
    assert inputs.description == "Pads, Keys is busy"
    keys.holder = None
    inputs.seconds_skipped += 2
    inputs.scan()
    keys.send("903c64")
    assert (inputs.heard(), inputs.busy) == (["903c64"], [])


def test_naming_a_busy_input_says_so(rtmidi, capsys):
    rtmidi.devices += [Device("Keys", holder="a DAW"), pads := Device("Pads")]
    with pytest.raises(UsageError, match=r"Keys: it is busy.*close any program"):
        Listener("keys")
    assert main(["devices"]) == 0
    assert capsys.readouterr().out.split("MIDI outputs")[0].splitlines()[-2:] == [
        "  Keys (Windows MultiMedia), busy: another program has it open",
        "  Pads (Windows MultiMedia)",
    ]
    assert not pads.listeners


def test_inputs_that_are_not_chosen_are_left_to_other_programs(rtmidi):
    rtmidi.devices += [Device("Keys"), Device("MIDIIN2 (Keys)"), Device("Pads")]
    inputs = Listener()
    for wanted, opened in [("Keys", [1, 0, 0]), ("key", [1, 1, 0]), ("none", [0, 0, 0]), (None, [1, 1, 1])]:
        inputs.wanted = wanted
        inputs.scan()
        assert [len(device.listeners) for device in rtmidi.devices] == opened


def test_a_remembered_choice_holds_from_the_start_even_while_that_input_is_busy(rtmidi):
    rtmidi.devices += [Device("Keys", holder="a DAW"), pads := Device("Pads")]
    with restored_session(SessionSettings(), {"midi_in": "Keys"}, Notices()) as session:
        shown = views.devices(session)["midi"]
        assert (shown["chosen"], shown["busy"], shown["has_virtual_port"]) == ("Keys", ["Keys"], False)
        assert not pads.listeners


@on_both
def test_asid_reaches_an_output_and_ends_with_its_stop_message(rtmidi):
    rtmidi.devices += [Device("Keys"), chip := Device("USBSID-Pico")]
    with Session(SessionSettings(asid="usbsid"), Notices()) as session:
        session.start()
        session.send([bytes.fromhex("903c64")])
        wait_for(
            lambda: any(
                write[1] == 4 and write[2] & 1 for each in chip.received for write in asid_writes(each)
            ),
            "a gate",
        )
    assert chip.received[-1] == bytes.fromhex("F02D4DF7")


def test_a_busy_output_is_named(rtmidi):
    rtmidi.devices.append(Device("TherapSID", holder="a DAW"))
    with pytest.raises(UsageError, match="ASID cannot be sent to TherapSID: it is busy"):
        Session(SessionSettings(asid="therap"), Notices())
