"""`sidsynth devices`: lists the audio devices and MIDI ports."""

import argparse
from typing import TYPE_CHECKING

from synth import system
from synth.cli.options import Subparsers
from synth.cli.text import printable

if TYPE_CHECKING:
    from synth.live.midi_ports import MidiSystem
    from synth.live.portaudio import Device


def add_parser(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser(
        "devices",
        help="list the audio and MIDI inputs and outputs",
        description="Lists what `sidsynth play` can take as --device, --audio-in, --midi-in and --asid.",
    )
    parser.set_defaults(run=run)


def run(_: argparse.Namespace) -> None:
    from synth.live.native_noise import native_noise_hidden

    with native_noise_hidden():
        outputs, inputs = _audio_lines()
        midi_inputs, midi_outputs = _midi_lines()
        sections = {
            "Audio outputs (--device)": outputs,
            "Audio inputs (--audio-in)": inputs,
            "MIDI inputs (--midi-in)": midi_inputs,
            "MIDI outputs (--asid)": midi_outputs,
        }
    for heading, lines in sections.items():
        print(heading, *(f"  {printable(line)}" for line in lines), sep="\n")


def _audio_lines() -> tuple[list[str], list[str]]:
    """For the outputs and for the inputs."""
    from synth.live.portaudio import NoAudioError, input_devices, output_devices, shut_down

    try:
        return _device_lines(output_devices(), "output"), _device_lines(input_devices(), "input")
    except NoAudioError as error:
        return [f"none: {error}"], ["none"]
    finally:
        shut_down()


def _device_lines(devices: list["Device"], direction: str) -> list[str]:
    from synth.live.portaudio import best_rate, choose_devices

    if not devices:
        return ["none"]
    default = next(iter(choose_devices(devices, None)), None)
    return [
        f"{device.index:2}  {device.label}, {best_rate(device, direction)} Hz"
        f"{', default' if device is default else ''}"
        for device in sorted(devices, key=lambda device: device.index)
    ]


def _midi_lines() -> tuple[list[str], list[str]]:
    """For the inputs and for the outputs."""
    from synth.live.midi_ports import NoMidiError, is_loopback
    from synth.live.midi_systems import open_system

    try:
        midi = open_system()
        try:
            names = midi.sources()
            lines = [f"{name} ({midi.name}){_busy_mark(midi, name)}" for name in names]
            outputs = [f"{name} ({midi.name})" for name in midi.destinations()]
        finally:
            midi.virtual_port.close()
    except NoMidiError as error:
        return [f"none: {error}"], ["none"]
    if all(map(is_loopback, names)):
        lines.append("no keyboard is plugged in" if names else "none: no keyboard is plugged in")
    return lines, outputs or ["none"]


def _busy_mark(midi: "MidiSystem", name: str) -> str:
    """Only Windows gives an input to one program at a time, and only opening it tells."""
    from synth.live.midi_ports import NoMidiError

    try:
        if system.NAME == "Windows":
            midi.connect(name).close()
    except NoMidiError:
        return ", busy: another program has it open"
    return ""
