"""The host's decisions as the plain data of csrc/engine/commands.h."""

import math
import struct
from collections.abc import Callable, Mapping, Sequence
from itertools import islice
from typing import Any

from synth._native import ffi, lib
from synth.engine.mappings import USUAL_MAPPINGS, Mappings
from synth.sound import controllers, general_midi, parameters, programs, tuning, zones
from synth.sound.parameters import CHIPS
from synth.sound.phrase import sung_steps
from synth.sound.preset import Preset, StepTable

_KINDS = {"sound": lib.PATCH_SOUND, "drum-kit": lib.PATCH_DRUM_KIT, "general-midi": lib.PATCH_GENERAL_MIDI}
_SOURCES = list(parameters.SOURCES)
_TARGETS = [target.name for target in parameters.TARGETS]
_PROGRAMS = 128
_SET_TEMPO, _MICROSECONDS_PER_MINUTE = b"\xff\x51\x03", 60_000_000
_HEADER = struct.Struct("=BBH")
# The last slots hold the presets that a take brings along, each followed by its zones' sounds.
CUE_SLOTS: tuple[int, int] = (
    lib.ENGINE_SLOTS - 2 * (1 + zones.MOST_SOUNDS),
    lib.ENGINE_SLOTS - (1 + zones.MOST_SOUNDS),
)


def _header(kind: int, port: int = lib.PORT_KEYBOARD, index: int = 0) -> bytes:
    return _HEADER.pack(kind, port, index)


def parse(command: bytes) -> tuple[int, int, bytes]:
    """Its kind, index and payload."""
    kind, _, index = _HEADER.unpack_from(command)
    return kind, index, command[_HEADER.size :]


def _packed(c_type: str, content: object) -> bytes:
    return bytes(ffi.buffer(ffi.new(c_type, content)))


_KEYBOARD_MIDI = _header(lib.COMMAND_MIDI)
_SONG_MIDI = [_header(lib.COMMAND_MIDI, lib.PORT_SONG + port) for port in range(lib.SONG_PORTS)]
_LONGEST_MESSAGE: int = lib.ENGINE_MAX_COMMAND - _HEADER.size
SONG_END = _header(lib.COMMAND_RELEASE, lib.PORT_SONG)
PANIC = _header(lib.COMMAND_PANIC)


def keyboard_midi(message: bytes) -> bytes:
    """Every message that the engine acts on fits, so cutting a longer one loses nothing."""
    return _KEYBOARD_MIDI + message[:_LONGEST_MESSAGE]


def song_midi(message: bytes, port: int = 0) -> bytes:
    return _SONG_MIDI[port] + message[:_LONGEST_MESSAGE]


def tempo_message(beats_per_minute: float) -> bytes:
    """A MIDI file's tempo event, which the engine takes on any port."""
    return _SET_TEMPO + round(_MICROSECONDS_PER_MINUTE / beats_per_minute).to_bytes(3)


def tempo_of(message: bytes) -> float | None:
    """The beats a minute that a message sets, if it is a tempo event."""
    microseconds = int.from_bytes(message[len(_SET_TEMPO) :]) if message[:-3] == _SET_TEMPO else 0
    return _MICROSECONDS_PER_MINUTE / microseconds if microseconds else None


def pair_song_notes(paired: bool) -> bytes:
    """Whether each of the song's note-ons has a note-off of its own. A keyboard's may not."""
    return _header(lib.COMMAND_PAIR_NOTES, lib.PORT_SONG, paired)


def use_real_chips(model: str, number: int) -> bytes:
    """A `number` of 0 goes back to a chip for each note."""
    return _header(lib.COMMAND_REAL_CHIPS, number, CHIPS.index(model))


def set_song_gains(port: int, gains: Sequence[float]) -> bytes:
    """From 0 to 1, for each channel of one of the song's ports."""
    attenuations = [1 - gain for gain in gains]
    return _header(lib.COMMAND_ATTENUATE, lib.PORT_SONG + port) + _packed("float[]", attenuations)


def choose(slot: int, port: int = lib.PORT_KEYBOARD) -> bytes:
    return _header(lib.COMMAND_CHOOSE, port, slot)


def choose_for_song(slot: int) -> bytes:
    return _header(lib.COMMAND_PIN, lib.PORT_SONG, slot)


def _table(table: StepTable | None) -> dict[str, Any]:
    if table is None:
        return {}
    rate = table.rate
    return {
        "length": len(table.steps),
        "loop": (table.loop or len(table.steps)) - 1,
        "oscillators": sum(1 << n - 1 for n in table.oscillators),
        "division": list(parameters.DIVISIONS).index(rate) if isinstance(rate, str) else 0,
        "rate_hz": 0 if isinstance(rate, str) else rate,
        "smooth": table.smooth,
        "steps": table.steps,
    }


def patch_fields(preset: Preset) -> dict[str, Any]:
    """The fields of a Patch."""
    return {
        "kind": lib.PATCH_ZONES if preset.zones else _KINDS[preset.kind],
        "values": preset.values,
        "route_count": len(preset.routes),
        "routes": [
            (
                _SOURCES.index(route.source),
                _SOURCES.index(route.via),
                _TARGETS.index(route.target),
                route.amount,
            )
            for route in preset.routes
        ],
        "tables": [_table(preset.tables.get(lane.name)) for lane in parameters.LANES],
        "phrase": {"length": len(steps := sung_steps(preset)), "steps": list(steps)},
    }


def store_patch(slot: int, preset: Preset) -> bytes:
    return _header(lib.COMMAND_STORE_PATCH, index=slot) + _packed("Patch *", patch_fields(preset))


def zone_fields(preset: Preset, slot_of: Callable[[Preset], int]) -> list[dict[str, Any]]:
    """The fields of each Zone."""
    return [
        {
            "slot": slot_of(zone.sound),
            "effects_slot": slot_of(effects) if effects else lib.NO_SLOT,
            "keys": zone.keys,
            "velocities": zone.velocities,
            "channel": zone.channel or 0,
            "choke_group": zone.choke,
            "is_cymbal": zone.cymbal,
            "pitch": 0 if zone.note is None else math.log2(tuning.equal_hz(zone.note)),
            "transpose": zone.transpose,
            "level": zone.level,
            "pan": zone.pan,
        }
        for zone, effects in islice(zones.flat_zones(preset), lib.MAX_ZONES)
    ]


def store_zones(slot: int, preset: Preset, slot_of: Callable[[Preset], int]) -> bytes:
    return _header(lib.COMMAND_STORE_ZONES, index=slot) + _packed("Zone[]", zone_fields(preset, slot_of))


def store_whole(slot: int, preset: Preset) -> list[bytes]:
    """With the sounds of its zones in the slots that follow."""
    sounds = zones.sounds_of(preset)
    slots = {sound.origin: own for own, sound in enumerate(sounds, slot + 1)}
    zone_list = [store_zones(slot, preset, lambda sound: slots[sound.origin])] if sounds else []
    return [
        *(store_patch(slots[sound.origin], sound) for sound in sounds),
        *zone_list,
        store_patch(slot, preset),
    ]


def set_tuning(note_hz: Sequence[float]) -> bytes:
    tables = (
        tuning.sid_frequencies(note_hz, lib.ENGINE_SID_CLOCK),
        tuning.psg_periods(note_hz, lib.ENGINE_PSG_CLOCK),
    )
    return _header(lib.COMMAND_TUNING) + _packed("Tuning *", tables)


def set_controllers(controller_map: controllers.ControllerMap, port: int) -> bytes:
    bindings = controllers.all_bindings(controller_map)
    targets = list(controllers.TARGETS)
    rows = [
        (
            b.controller,
            controllers.ENCODINGS.index(b.encoding),
            b.logarithmic,
            b.fits_chip,
            targets.index(b.target),
            b.clicks or b.usual_clicks,
            b.low,
            b.high,
        )
        for b in bindings
    ]
    return _header(lib.COMMAND_CONTROLLERS, port) + _packed("Binding[]", rows)


def _drum_key(played_key: int, slots: Mapping[str, int]) -> tuple[float, ...]:
    key = general_midi.EDGE_KEYS.get(played_key, played_key)
    if key not in general_midi.DRUMS:
        return (lib.NO_SLOT,)
    drum = general_midi.DRUMS[key]
    sound = math.log2(tuning.equal_hz(drum.note)), 10 ** (drum.level / 20), drum.pan / 100
    return slots[drum.preset], key, key in general_midi.CYMBAL_KEYS, drum.choke_group, *sound


def _banks_by_msb(drum_banks: Sequence[int]) -> list[int]:
    selected = {
        programs.FACTORY_BANK: lib.BANK_FACTORY,
        programs.MORE_FACTORY_BANK: lib.BANK_MORE_FACTORY,
        programs.USER_BANK: lib.BANK_USER,
        programs.GENERAL_MIDI_BANK: lib.BANK_GENERAL_MIDI,
    } | dict.fromkeys(drum_banks, lib.BANK_DRUMS)
    return [selected.get(msb, lib.BANK_USUAL) for msb in range(128)]


def set_programs(user_slots: Sequence[int]) -> bytes:
    """The factory presets must be in the slots of their program numbers."""
    slots = {key: slot for slot, key in enumerate(programs.FACTORY_PROGRAMS)}
    banks = {
        lib.BANK_FACTORY: list(slots.values()),
        lib.BANK_MORE_FACTORY: list(slots.values())[_PROGRAMS:],
        lib.BANK_USER: list(user_slots),
        lib.BANK_GENERAL_MIDI: [slots[key] for key in general_midi.PROGRAMS],
        lib.BANK_DRUMS: [slots["drum-kit"]] * _PROGRAMS,
    }
    drum_banks = {
        lib.STANDARD_NONE: programs.GM2_DRUM_BANKS,
        lib.STANDARD_GM: (),
        lib.STANDARD_GM2: programs.GM2_DRUM_BANKS,
        lib.STANDARD_GS: (),
        lib.STANDARD_XG: programs.XG_DRUM_BANKS,
    }
    program_map = (
        [_banks_by_msb(drum_banks[standard]) for standard in sorted(drum_banks)],
        [(banks[bank] + [lib.NO_SLOT] * _PROGRAMS)[:_PROGRAMS] for bank in sorted(banks)],
        [_drum_key(key, slots) for key in tuning.NOTES],
    )
    return _header(lib.COMMAND_PROGRAMS) + _packed("ProgramMap *", program_map)


def set_tables(user_slots: Sequence[int] = (), mappings: Mappings = USUAL_MAPPINGS) -> list[bytes]:
    return [
        set_programs(user_slots),
        set_tuning(mappings.tuning),
        set_controllers(mappings.keyboard_controllers, lib.PORT_KEYBOARD),
        set_controllers(mappings.song_controllers, lib.PORT_SONG),
    ]


def set_up(presets: Sequence[Preset], mappings: Mappings = USUAL_MAPPINGS) -> list[bytes]:
    """All that a new engine needs. `presets`, by slot: the factory's, then the user's."""
    slots = {preset.origin: slot for slot, preset in enumerate(presets)}
    return [
        *(store_patch(slot, preset) for slot, preset in enumerate(presets)),
        *(
            store_zones(slot, preset, lambda sound: slots[sound.origin])
            for slot, preset in enumerate(presets)
            if preset.zones
        ),
        *set_tables(range(len(programs.FACTORY_PROGRAMS), len(presets)), mappings),
    ]
