"""Edits to presets: heard at once, undone step by step, and saved on request."""

import math
import threading
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from random import Random
from typing import Any, NamedTuple

import numpy as np

from synth.engine.engine import LEFT_OUT
from synth.errors import InputError
from synth.live.session import Session
from synth.sound import library
from synth.sound.parameters import INDEX, PARAMETERS, Parameter
from synth.sound.preset import CATEGORIES, Preset, Zone
from synth.sound.preset_writer import edited, write_preset
from synth.sound.programs import FACTORY_PROGRAMS
from synth.sound.zones import sounds_of
from synth.workspace.recovery import set_aside
from synth.workspace.variation import variation

_MOST_UNDO_STEPS = 200
_NEW_SOUND = "init"


def tidy(parameter: Parameter, value: float) -> float:
    """The nearest value that a file can hold, with no more digits than a knob can mean."""
    rounded = float(f"{value:.5g}") if parameter.kind == "number" else float(math.floor(value + 0.5))
    return min(max(rounded, parameter.low), parameter.high)


@dataclass
class History:
    saved: Preset
    draft: Preset  # what the engine has in the slot
    undo: deque[Preset] = field(default_factory=lambda: deque(maxlen=_MOST_UNDO_STEPS))
    redo: list[Preset] = field(default_factory=list)
    gesture: object = None  # that made the draft


class Moves(NamedTuple):
    """What MIDI controllers have made of a preset on one channel."""

    slot: int
    values: dict[str, float]


class Editor:
    """Edits the preset that was last played. Each preset keeps its own unsaved edits and history.

    `sound` is what is heard: the draft, as MIDI controllers have moved it. Such moves join the draft at the
    next edit, save or change of preset. A thread holds `lock` while it uses the editor.
    """

    def __init__(self, session: Session) -> None:
        self.lock = threading.RLock()
        self._session = session
        self._histories: dict[int, History] = {}
        self._moves: dict[int, Moves] = {}  # by channel, the latest last
        self._awaited_commands = 0
        self._chance = Random()
        with session.engine() as engine:
            self.slot = engine.chosen_slot
        self.sound = self.history.draft

    @property
    def history(self) -> History:
        return self._history(self.slot)

    def listed_slots(self) -> list[int]:
        """In the order of the list, and of Next: by category, and then by program number."""
        presets = self._session.presets[:]
        slots = (slot for slot, preset in enumerate(presets) if preset is not LEFT_OUT)
        return sorted(slots, key=lambda slot: CATEGORIES.index(presets[slot].category))

    def is_unsaved(self, slot: int) -> bool:
        if slot == self.slot:
            return self.sound != self.history.saved
        return slot in self._histories and self._with_moves(slot) != self._histories[slot].saved

    def unsaved(self) -> list[Preset]:
        drafts = {slot: self._with_moves(slot) for slot in list(self._histories)}
        return [draft for slot, draft in drafts.items() if draft != self._histories[slot].saved]

    def restore(self, saved: Preset, draft: Preset) -> None:
        """Takes up the edits of an earlier run."""
        with self._session.engine() as engine:
            slot = engine.store(draft)
        self._histories[slot] = History(saved, self._session.presets[slot])
        self._histories[slot].undo.append(saved)
        self.sound = self.history.draft

    def follow(self) -> None:
        """Takes up program changes, controllers and reloaded files."""
        status = self._session.status()
        if status.commands < self._awaited_commands or not status.blocks:
            return
        before = self._moves.get(status.channel)
        if before and before.slot != status.program:
            self._keep_moves(before.slot)
        self.slot = status.program
        self.sound = draft = self.history.draft
        self._moves.pop(status.channel, None)
        if status.commands < self._awaited_commands:  # the engine has yet to get this draft
            return
        moved = np.flatnonzero(np.array(draft.values, np.float32) != status.values)
        changes = {PARAMETERS[index].name: tidy(PARAMETERS[index], status.values[index]) for index in moved}
        if changes and draft.kind == "sound":
            self._moves[status.channel] = Moves(self.slot, changes)
            self.sound = edited(draft, values=_values_with(draft, changes))

    def choose(self, slot: int) -> None:
        if self._session.presets[slot] is LEFT_OUT:
            raise InputError("that preset has been deleted")
        with self._session.engine() as engine:
            engine.choose(engine.presets[slot])
        for moved_slot in {moves.slot for moves in self._moves.values()}:
            self._keep_moves(moved_slot)
        self.slot = slot
        self.sound = self.history.draft
        self._awaited_commands = self._session.commands_sent

    def step(self, by: int) -> None:
        slots = self.listed_slots()
        place = slots.index(self.slot) if self.slot in slots else 0
        self.choose(slots[(place + by) % len(slots)])

    def add(self, preset: Preset) -> None:
        """Lists and plays a file that is new in the user's folder."""
        with self._session.engine() as engine:
            engine.refresh(preset)
            slot = engine.store(preset)
        self.choose(slot)

    def remove(self) -> None:
        """Takes the preset off the list, and plays the one before it."""
        slot = self.slot
        self._set_aside_edits()
        self.step(-1)
        del self._histories[slot]
        self._overwrite(slot, LEFT_OUT)
        self._renumber()

    def rewrite(self, change: Callable[[Preset], Preset]) -> None:
        """Changes every version of every preset, saved or not, so that no undo brings back an old name."""
        for slot, stored in enumerate(self._session.presets[:]):
            if change(stored) is stored and slot not in self._histories:
                continue
            self._keep_moves(slot)
            history = self._history(slot)
            history.undo = deque(map(change, history.undo), _MOST_UNDO_STEPS)
            history.redo = [*map(change, history.redo)]
            history.saved, history.draft = change(history.saved), change(history.draft)
        changed = {
            slot: history.draft
            for slot, history in self._histories.items()
            if history.draft is not self._session.presets[slot]
        }
        # A zone's sound comes before the preset that names it, or the engine would list it twice.
        for slot in sorted(changed, key=lambda slot: len(sounds_of(changed[slot]))):
            self._overwrite(slot, changed[slot])
        self.sound = self.history.draft
        self._renumber()

    def new(self) -> None:
        """Plays the init sound as the factory has it."""
        self.choose(FACTORY_PROGRAMS.index(_NEW_SOUND))
        self._set_aside_edits()
        self.revert()

    def vary(self) -> None:
        self.change(None, **variation(self.sound, self._chance))

    def set_values(self, values: Mapping[str, float], gesture: object) -> None:
        self.change(gesture, values=_values_with(self.sound, values))

    def set_zones(self, written: object, gesture: object) -> None:
        zones = library.read_zones(written, self.sound)
        if self.sound.origin in self._played_by(zones):
            raise InputError(f"{self.sound.name} would play itself; name another preset")
        self.change(gesture, zones=zones)

    def change(self, gesture: object, **fields: Any) -> None:
        """Changes in a row with the same gesture are one step to undo."""
        self._check_editable()
        changed = edited(self.sound, **fields)
        if changed != self.sound:
            self._step_to(changed, gesture)

    def undo(self) -> None:
        history = self.history
        if self.sound != history.draft or history.undo:
            history.redo.append(self.sound)
            self._put(history.draft if self.sound != history.draft else history.undo.pop())

    def redo(self) -> None:
        history = self.history
        if history.redo:
            history.undo.append(self.sound)
            self._put(history.redo.pop())

    def revert(self) -> None:
        if self.is_unsaved(self.slot):
            self._step_to(self.history.saved, None)

    def save(self) -> None:
        self._check_editable()
        if library.is_factory(self.sound):
            raise InputError(f"the file of {self.sound.name} stays as it is; use Save as")
        self._write(self.sound)
        if self.sound != self.history.draft:
            self._step_to(self.sound, None)
        self.history.saved, self.history.gesture = self.sound, None

    def save_as(self, name: str, description: str, category: str) -> None:
        """The edits move to the new preset, and the old one goes back to what its file has."""
        if self.sound.kind != "drum-kit":
            self._check_editable()
        path = library.new_user_file(name)
        copy = edited(
            library.editable(self.sound),
            key=path.stem,
            path=path,
            name=name,
            description=description,
            category=category,
        )
        self._write(copy)
        original, slot = self.history.saved, self.slot
        del self._histories[slot]
        self._forget_moves(slot)
        self.add(copy)
        if self.slot != slot:
            self._overwrite(slot, original)

    def _history(self, slot: int) -> History:
        stored = self._session.presets[slot]
        history = self._histories.setdefault(slot, History(stored, stored))
        if stored is history.draft:
            return history
        edits = self._moved(slot, history.draft)
        self._forget_moves(slot)
        if edits not in (history.saved, stored):
            set_aside(edits, self._session.notices)
        if stored.origin != history.draft.origin:  # the bank is full, and a new preset has taken the slot
            history = self._histories[slot] = History(stored, stored)
        else:  # its file has changed
            history.undo.append(edits)
            history.saved = history.draft = stored
            history.gesture = None
        self._awaited_commands = self._session.commands_sent
        return history

    def _played_by(self, zones: Sequence[Zone]) -> set[object]:
        """The origin of each preset that they lead to, also through other presets' unsaved zones."""
        current = {preset.origin: preset for preset in self._session.presets[:]}
        found: set[object] = set()
        waiting = [*zones]
        while waiting:
            sound = waiting.pop().sound
            if sound.origin not in found:
                found.add(sound.origin)
                waiting += current.get(sound.origin, sound).zones
        return found

    def _moved(self, slot: int, draft: Preset) -> Preset:
        on_slot = (moves.values for moves in self._moves.values() if moves.slot == slot)
        changes = {name: value for values in on_slot for name, value in values.items()}
        return edited(draft, values=_values_with(draft, changes)) if changes else draft

    def _with_moves(self, slot: int) -> Preset:
        return self._moved(slot, self._history(slot).draft)

    def _forget_moves(self, slot: int) -> None:
        self._moves = {channel: moves for channel, moves in self._moves.items() if moves.slot != slot}

    def _keep_moves(self, slot: int) -> None:
        moved, history = self._with_moves(slot), self._history(slot)
        if moved is not history.draft:
            history.undo.append(history.draft)
            history.draft, history.gesture = moved, None
            self._overwrite(slot, moved)

    def _set_aside_edits(self) -> None:
        if self.is_unsaved(self.slot):
            set_aside(self.sound, self._session.notices)

    def _overwrite(self, slot: int, preset: Preset) -> None:
        self._forget_moves(slot)
        with self._session.engine() as engine:
            engine.overwrite(slot, preset)
        self._awaited_commands = self._session.commands_sent

    def _renumber(self) -> None:
        """The user's bank follows the files' names."""
        with self._session.engine() as engine:
            engine.refresh(engine.presets[self.slot])

    def _check_editable(self) -> None:
        if self.sound.kind != "sound":
            cure = (
                "use Save as, and edit the copy"
                if self.sound.kind == "drum-kit"
                else "choose one of those to edit"
            )
            raise InputError(f"{self.sound.name} is made of other presets; {cure}")

    def _write(self, preset: Preset) -> None:
        assert preset.path
        write_preset(preset.path, preset)
        self._session.watcher.pass_over(preset.path)
        self._session.notices.tell(f"Saved {preset.path}")

    def _step_to(self, preset: Preset, gesture: object) -> None:
        history = self.history
        if gesture is None or gesture != history.gesture:
            history.undo.append(history.draft)
            if self.sound not in (history.draft, preset):  # the controllers' moves are a step too
                history.undo.append(self.sound)
        history.redo.clear()
        self._put(preset, gesture)

    def _put(self, preset: Preset, gesture: object = None) -> None:
        history = self.history
        self.sound = history.draft = preset
        history.gesture = gesture
        self._overwrite(self.slot, preset)


def _values_with(preset: Preset, changes: Mapping[str, float]) -> tuple[float, ...]:
    values = list(preset.values)
    for name, value in changes.items():
        values[INDEX[name]] = value
    return tuple(values)
