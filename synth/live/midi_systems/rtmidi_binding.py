"""What we use of python-rtmidi. It has no wheels from Python 3.13 on, and there supriya-midi stands in."""

try:
    from rtmidi import API_UNSPECIFIED, MidiIn, MidiOut, RtMidiError, get_api_display_name
except ModuleNotFoundError:
    from supriya_midi import RtMidiError, get_api_display_name

    from synth.live.midi_systems.supriya import API_UNSPECIFIED, MidiIn, MidiOut

__all__ = ["API_UNSPECIFIED", "MidiIn", "MidiOut", "RtMidiError", "get_api_display_name"]
