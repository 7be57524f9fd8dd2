"""The choice of an output on Windows and macOS, against a stand-in for sounddevice."""

import sys
from types import SimpleNamespace

import pytest

from synth import system
from synth.live.audio_output import AudioSettings
from synth.live.notices import Notices
from synth.live.session import Session, SessionSettings

SPEAKERS, INTERFACE = "Speakers (Realtek High Definition Audio)", "Line Out (USB)"
# In PortAudio's order. MME cuts names short, and holds PortAudio's own default.
WINDOWS = {
    "MME": [SPEAKERS[:31], INTERFACE],
    "Windows DirectSound": [SPEAKERS, INTERFACE],
    "Windows WASAPI": [SPEAKERS, INTERFACE],
    "Windows WDM-KS": [SPEAKERS, INTERFACE],
}


class PortAudioError(Exception):
    pass


class Sounddevice:
    PortAudioError = PortAudioError
    WasapiSettings = dict
    default = SimpleNamespace(device={"output": 0, "input": -1})
    _lib = SimpleNamespace(paInvalidSampleRate=-9997)
    _initialized = 0

    def __init__(self, names_by_system, mixer_rate=48000, broken=()):
        self._systems, self._devices, self._broken = [], [], broken
        for place, (name, devices) in enumerate(names_by_system.items()):
            first = len(self._devices)
            self._systems.append({"name": name, "default_output_device": first, "default_input_device": -1})
            self._devices += [
                {
                    **{"index": index, "name": device, "hostapi": place, "default_low_output_latency": 0.01},
                    **{"max_output_channels": 2, "max_input_channels": 0},
                    "default_samplerate": 44100 if name == "MME" else mixer_rate,
                }
                for index, device in enumerate(devices, first)
            ]

    def _initialize(self):
        pass

    def query_hostapis(self):
        return self._systems

    def query_devices(self):
        return self._devices

    def _StreamBase(self, kind, samplerate, device, extra_settings, **_):
        info = self._devices[device]
        name = self._systems[info["hostapi"]]["name"]
        if name in self._broken:
            raise PortAudioError("Error opening stream: Device unavailable", -9985)
        if name != "Windows WASAPI":
            assert extra_settings is None
        elif samplerate != info["default_samplerate"] and extra_settings != {"auto_convert": True}:
            raise PortAudioError("Error opening stream: Invalid sample rate", -9997)
        return SimpleNamespace(latency=0.02, close=lambda: None)


@pytest.fixture
def opened(monkeypatch):
    def open_output(system_name, library, **settings):
        monkeypatch.setattr(system, "NAME", system_name)
        monkeypatch.setitem(sys.modules, "sounddevice", library)
        with Session(
            SessionSettings(audio=AudioSettings(**settings), takes_midi=False), Notices()
        ) as session:
            return session.audio

    return open_output


@pytest.mark.parametrize(
    ("mixer_rate", "asked", "rate"),
    [(44100, None, 44100), (96000, None, 96000), (48000, 22050, 22050), (384000, None, 44100)],
)
def test_windows_plays_through_wasapi_at_any_rate(opened, mixer_rate, asked, rate):
    audio = opened("Windows", Sounddevice(WINDOWS, mixer_rate), sample_rate=asked)
    assert audio.description.startswith(f"{SPEAKERS} (WASAPI), {rate} Hz")


@pytest.mark.parametrize(
    ("wanted", "found"),
    [("usb", "WASAPI"), (INTERFACE, "WASAPI"), ("usb) (mme", "MME"), ("3", "DirectSound"), ("7", "WDM-KS")],
)
def test_a_named_output_is_wasapis_unless_it_says_otherwise_and_is_found_again(opened, wanted, found):
    device = opened("Windows", Sounddevice(WINDOWS), device=wanted).chosen
    assert device.label == f"{INTERFACE} ({found})"
    assert opened("Windows", Sounddevice(WINDOWS), device=device.lasting_name).chosen == device


def test_mme_stands_in_for_wasapi_but_nothing_takes_the_card_from_other_programs(opened):
    assert "(MME)" in opened("Windows", Sounddevice(WINDOWS, broken=["Windows WASAPI"])).description
    assert "internal clock" in opened("Windows", Sounddevice(WINDOWS, broken=[*WINDOWS][:3])).description


def test_a_mac_plays_through_its_default_output_at_that_ones_rate(opened):
    audio = opened("macOS", Sounddevice({"Core Audio": ["MacBook Air Speakers", INTERFACE]}, 44100))
    assert audio.description.startswith("MacBook Air Speakers (Core Audio), 44100 Hz")


@pytest.mark.parametrize(
    ("name", "cure"), [("Windows", "Settings"), ("macOS", "Audio MIDI"), ("Linux", "JACK")]
)
def test_the_advice_fits_the_system(opened, name, cure):
    assert cure in opened(name, Sounddevice({})).problem
