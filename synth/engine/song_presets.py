"""Which presets a song can reach, since reading all the others would take a tenth of its rendering time."""

import re

from synth.engine import cues
from synth.engine.engine import LEFT_OUT, all_presets
from synth.files.song_events import SongEvents
from synth.sound import general_midi, library
from synth.sound.preset import Preset
from synth.sound.programs import FACTORY_BANK, FACTORY_PROGRAMS, MORE_FACTORY_BANK, USER_BANK

_CONTROL_CHANGE, _PROGRAM_CHANGE = re.compile(b"[\xb0-\xbf]"), re.compile(b"[\xc0-\xcf]")
_BANK_SELECT = 0
_SYSEX = b"\xf0"


def song_presets(events: SongEvents) -> list[Preset]:
    """By slot, for an Engine. It errs towards too many, so that it need not follow what the engine does."""
    if any(events.long_messages(cues.PREFIX)):
        return all_presets()
    statuses, first, second = map(events.message_bytes, range(3))
    # SysEx can select too, so each of its bytes counts as a bank and as a program.
    in_sysex = {byte for _, message in events.long_messages(_SYSEX) for byte in message if byte < 0x80}
    controls = (status.start() for status in _CONTROL_CHANGE.finditer(statuses))
    banks = in_sysex | {second[index] for index in controls if first[index] == _BANK_SELECT}
    if banks & {FACTORY_BANK, MORE_FACTORY_BANK, USER_BANK}:
        return all_presets()
    programs = in_sysex | {0, *(first[status.start()] for status in _PROGRAM_CHANGE.finditer(statuses))}
    keys = {
        library.GENERAL_MIDI.key,
        library.DRUM_KIT.key,
        *(general_midi.PROGRAMS[program] for program in programs),
        *(drum.preset for drum in general_midi.DRUMS.values()),
    }
    return [library.factory_preset(key) if key in keys else LEFT_OUT for key in FACTORY_PROGRAMS]
