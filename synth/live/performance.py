"""Turns the commands that the keyboard's side of the engine obeyed into events for a MIDI file."""

from collections import deque
from collections.abc import Hashable

from synth._native import lib
from synth.engine import commands, cues
from synth.engine.engine import Engine
from synth.hardware import asid
from synth.limits import HIGHEST_TEMPO, LOWEST_TEMPO
from synth.live.held_notes import CONTROL_CHANGE, NOTE_OFF, NOTE_ON, SOSTENUTO, SUSTAIN
from synth.sound.zones import sounds_of

_KEY_PRESSURE, _SYSEX, _SYSEX_END = 0xA0, 0xF0, 0xF7
_ONE_DATA_BYTE = (0xC0, 0xD0)
_SYSTEM_MESSAGES = (0xF2, 0xF8, 0xFA, 0xFB, 0xFC, 0xFF)  # those that the engine acts on
_DATA_ENTRY, _PARAMETER_NUMBERS = (6, 38), (98, 99, 100, 101)
_ALL_SOUND_OFF = 120
_PANIC = [
    bytes([CONTROL_CHANGE | channel, controller, 0])
    for channel in range(16)
    for controller in (_ALL_SOUND_OFF, SUSTAIN, SOSTENUTO)
]
_SYSEX_ADDRESS_BYTES = 8
_MOST_SETTINGS = 8192
_MOST_TURNS, _MOST_CLICKS_IN_TURN = 2048, 256


class Performance:
    """It also keeps the latest value of each setting, so that a take can start in the middle."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._mappings = engine.mappings
        self._settings: dict[Hashable, list[bytes]] = {}  # oldest first
        self._parameter_numbers: dict[int, dict[int, bytes]] = {}  # by status, the latest of each
        self._turns: deque[tuple[bytes, object]] = deque()  # the settings that hold encoders' clicks
        self._remember_mappings()
        self._choose(engine.chosen_slot)

    def opening(self) -> list[bytes]:
        """Events that bring a new engine to where this one is."""
        return [message for messages in self._settings.values() for message in messages]

    def follow(self, command: bytes) -> list[bytes]:
        kind, index, payload = commands.parse(command)
        if kind == lib.COMMAND_MIDI and payload:
            return self._follow_midi(payload)
        if kind == lib.COMMAND_PANIC:
            return [each for message in _PANIC for each in self._follow_midi(message)]
        if kind == lib.COMMAND_CONTROLLERS:
            return self._remember_mappings()
        if kind == lib.COMMAND_CHOOSE:
            return self._choose(index)
        if kind == lib.COMMAND_STORE_PATCH:
            heard = self._engine.as_heard(self._engine.presets[self._chosen_slot])
            if self._engine.presets[index].origin in (sound.origin for sound in (heard, *sounds_of(heard))):
                return self._remember("edit", cues.edit(heard, self._chosen))
        return []

    def _choose(self, slot: int) -> list[bytes]:
        self._chosen_slot, self._chosen = slot, self._engine.as_heard(self._engine.presets[slot])
        self._settings.pop("edit", None)
        return self._remember("choice", cues.choose(self._chosen))

    def _follow_midi(self, message: bytes) -> list[bytes]:
        status, kind = message[0], message[0] & 0xF0
        if status == _SYSEX:
            is_whole = message[-1] == _SYSEX_END and message[1:-1].isascii()
            if not is_whole or message.startswith(cues.PREFIX):
                return []
            if message.startswith(asid.PREFIX):  # a stream, not a setting
                return [message]
            return self._remember(message[:_SYSEX_ADDRESS_BYTES], message)
        if tempo := commands.tempo_of(message):
            # Whole microseconds may have put it just outside the range.
            return self._remember("tempo", cues.tempo(min(max(tempo, LOWEST_TEMPO), HIGHEST_TEMPO)))
        if kind == _SYSEX:
            return [cues.system(message[:3])] if status in _SYSTEM_MESSAGES else []
        if status < NOTE_OFF or len(message) != (2 if kind in _ONE_DATA_BYTE else 3):
            return []
        if kind == NOTE_OFF or (kind == NOTE_ON and not message[2]):
            self._settings.pop(bytes([status | NOTE_ON, message[1]]), None)
        elif kind == CONTROL_CHANGE and self._is_encoder(message[1]):
            self._remember_click(message)
        elif kind == CONTROL_CHANGE and message[1] in _DATA_ENTRY:
            numbers = list(self._parameter_numbers.get(status, {}).values())
            self._remember((message[:2], *sorted(numbers)), *numbers, message)
        else:
            if kind == CONTROL_CHANGE and message[1] in _PARAMETER_NUMBERS:
                latest = self._parameter_numbers.setdefault(status, {})
                latest.pop(message[1], None)
                latest[message[1]] = message
            self._remember(message[: 2 if kind in (NOTE_ON, _KEY_PRESSURE, CONTROL_CHANGE) else 1], message)
        return [message]

    def _remember_mappings(self) -> list[bytes]:
        """Earlier ones stay, since they tell what the controllers moved until now."""
        before, self._mappings = self._mappings, self._engine.mappings
        return self._remember(object(), cues.mappings(self._mappings, before))

    def _is_encoder(self, controller: int) -> bool:
        return any(
            each.is_relative for each in self._engine.mappings.keyboard_controllers.get(controller, ())
        )

    def _remember_click(self, message: bytes) -> None:
        """An endless encoder has no latest value, so each click is kept, in its place among the settings."""
        turn = self._turns[-1] if self._turns else None
        is_newest = turn and turn[0] == message[:2] and turn == next(reversed(self._settings))
        if is_newest and len(self._settings[turn]) < _MOST_CLICKS_IN_TURN:
            self._settings[turn].append(message)
            return
        if len(self._turns) == _MOST_TURNS:
            self._settings.pop(self._turns.popleft(), None)
        self._turns.append((message[:2], object()))
        self._remember(self._turns[-1], message)

    def _remember(self, setting: Hashable, *messages: bytes) -> list[bytes]:
        self._settings.pop(setting, None)
        if len(self._settings) < _MOST_SETTINGS:
            self._settings[setting] = list(messages)
        return list(messages)
