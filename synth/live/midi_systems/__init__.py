"""The machine's MIDI systems. Each has a module here."""

from synth import system
from synth.live.midi_ports import MidiSystem, NoMidiError


def open_system() -> MidiSystem:
    """The first that works. On Linux, ALSA's sequencer comes before JACK."""
    if system.NAME == "Linux":
        openers = [_alsa, _jack]
        problem = "neither ALSA's sequencer nor JACK is running (sudo modprobe snd-seq, or start JACK)"
    else:
        openers, problem = [_portable], "the system's MIDI did not start"
    for opener in openers:
        try:
            return opener()
        except NoMidiError:
            continue
        except (ImportError, OSError) as error:
            cure = " (on Debian or Ubuntu: sudo apt install libasound2)" if "libasound" in str(error) else ""
            problem = f"a library for the MIDI sequencer did not load: {error}{cure}"
    raise NoMidiError(problem)


# Each library is loaded only when its turn comes, so that a missing one costs only its own system.
def _alsa() -> MidiSystem:
    from synth.live.midi_systems.alsa import AlsaSystem

    return AlsaSystem()


def _jack() -> MidiSystem:
    from synth.live.midi_systems.jack import JackSystem

    return JackSystem()


def _portable() -> MidiSystem:
    from synth.live.midi_systems.portable import PortableSystem

    return PortableSystem()
