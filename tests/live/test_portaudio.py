import subprocess
import sys

import pytest

from synth.errors import UsageError
from synth.live import linux_audio
from synth.live.portaudio import Device, choose_devices
from tests.support.jack import JackServer, environment

pytestmark = pytest.mark.xdist_group("jack")

PROGRAM_WHOSE_DRIVER_HANGS = """
import functools, time
import sounddevice
from synth.live.notices import Notices
from synth.live.session import Session, SessionSettings

sounddevice._StreamBase.close = staticmethod(functools.partial(time.sleep, 100))
with Session(SessionSettings(takes_midi=False), Notices()) as session:
    session.start()
    assert "JACK" in session.audio.description
"""


def test_a_stream_that_will_not_close_may_call_back_until_the_process_is_gone():
    with JackServer(block_size=128, synchronous=False) as server:
        command = [sys.executable, "-c", PROGRAM_WHOSE_DRIVER_HANGS]
        assert subprocess.run(command, env=environment(server.name), timeout=60).returncode == 0


def devices(*labels):
    """As PortAudio lists them, with the first of each system as that system's default."""
    systems = [system for _, system in labels]
    return [
        Device(
            index,
            name,
            system,
            2,
            48000,
            linux_audio.is_default(system, name, index == systems.index(system)),
            0.01,
        )
        for index, (name, system) in enumerate(labels)
    ]


CARDS = [
    ("HDA Intel: Analog (hw:0,0)", "ALSA"),
    ("sysdefault", "ALSA"),
    ("dmix", "ALSA"),
    ("/dev/dsp", "OSS"),
]


def test_a_card_is_used_only_when_it_is_named():
    assert choose_devices(devices(*CARDS), None) == []
    with pytest.raises(UsageError):
        choose_devices(devices(*CARDS), "default")
    assert [device.index for device in choose_devices(devices(*CARDS), "intel")] == [0]


def test_without_a_default_jack_is_used_and_not_the_bridge_to_it():
    listed = devices(("jack", "ALSA"), *CARDS, ("system", "JACK"))
    assert [device.label for device in choose_devices(listed, None)] == ["system (JACK)"]
    assert [device.label for device in choose_devices(listed, "jack (alsa)")] == ["jack (ALSA)"]
