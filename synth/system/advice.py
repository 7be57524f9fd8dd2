"""The cures that messages offer, where they depend on the system."""

from typing import NamedTuple

from synth import system


class Advice(NamedTuple):
    no_portaudio: str
    no_sound_card: str
    no_default_output: str
    debugging: str


_REINSTALL = "install sidsynth again"
_ADVICE = {
    "Linux": Advice(
        no_portaudio="on Debian or Ubuntu: sudo apt install libportaudio2",
        no_sound_card="plug one in, or start PipeWire, PulseAudio or JACK",
        no_default_output="start PipeWire or PulseAudio, or name a card with --device",
        debugging="with SIDSYNTH_DEBUG=1",
    ),
    "macOS": Advice(
        no_portaudio=_REINSTALL,
        no_sound_card="plug one in, or look in Audio MIDI Setup",
        no_default_output="choose one under Sound in System Settings, or name one with --device",
        debugging="with SIDSYNTH_DEBUG=1",
    ),
    "Windows": Advice(
        no_portaudio=_REINSTALL,
        no_sound_card="plug in speakers or headphones, or enable an output under Sound in Settings",
        no_default_output="choose one under Sound in Settings, or name one with --device",
        debugging="after `set SIDSYNTH_DEBUG=1` (in PowerShell, `$env:SIDSYNTH_DEBUG=1`)",
    ),
}


def advice() -> Advice:
    return _ADVICE[system.NAME]
