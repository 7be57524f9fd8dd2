"""A C engine, set up with the host's tables and presets."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from synth._native import ffi, lib
from synth.engine import commands
from synth.engine.mappings import USUAL_MAPPINGS, Mappings
from synth.engine.real_chips import USUAL_SID, RealChips, loss_report
from synth.files.audio_blocks import Audio
from synth.limits import checked_tempo
from synth.sound import library
from synth.sound.controllers import ControllerMap
from synth.sound.preset import Preset
from synth.sound.programs import FACTORY_PROGRAMS
from synth.sound.zones import sounds_of

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

MOST_USER_PRESETS = 128  # one bank
LEFT_OUT = Preset("", "")  # keeps the place of a preset that will not be played; its slot stays empty


def all_presets() -> list[Preset]:
    """By slot."""
    return [*library.factory_presets(), *library.user_presets()[0][:MOST_USER_PRESETS]]


class Engine:
    """Not safe for several threads at once: its owner serialises the calls."""

    def __init__(
        self,
        sample_rate: int,
        preset: Preset | None = None,
        mappings: Mappings = USUAL_MAPPINGS,
        presets: Sequence[Preset] = (),
    ) -> None:
        """`presets` stand in for all_presets()."""
        handle = lib.engine_create(sample_rate)
        if not handle:
            raise MemoryError
        self.handle = handle = ffi.gc(handle, lib.engine_destroy, size=14 << 20)
        self.sample_rate = sample_rate
        self.mappings = mappings
        self.real_chips: RealChips | None = None
        # Once an audio thread renders, commands must reach it through a ring instead.
        self.deliver: Callable[[bytes], None] = lambda command: lib.engine_command(
            handle, command, len(command)
        )

        self.presets = list(presets) or all_presets()
        for slot, each in enumerate(self.presets):
            if each is not LEFT_OUT:
                self.deliver(commands.store_patch(slot, each))
        for command in commands.set_tables(range(len(FACTORY_PROGRAMS), len(self.presets)), mappings):
            self.deliver(command)
        self._store_zones(self.presets[:])
        self.choose(preset or library.load_preset(library.DEFAULT_PRESET))

    def store(self, preset: Preset) -> int:
        """Returns the preset's slot. A new version of a file replaces the old, also under held notes."""
        slot = self._slot_of(preset)
        if slot is None:
            slot = min(len(self.presets), min(commands.CUE_SLOTS) - 1)
        if self.presets[slot : slot + 1] != [preset]:
            self.overwrite(slot, preset)
        return slot

    def overwrite(self, slot: int, preset: Preset) -> None:
        """This also undoes what controllers did to the parts that play it."""
        had_zones = any(old.zones for old in self.presets[slot : slot + 1])
        self.presets[slot : slot + 1] = [preset]
        if preset.zones or had_zones:  # those that name it have its zones among their own
            self._store_zones([each for each in self.presets if each is preset or self._names(each, preset)])
        self.deliver(commands.store_patch(slot, preset))

    def as_heard(self, preset: Preset, within: tuple[object, ...] = ()) -> Preset:
        """Its zones with their sounds as the engine now has them, unsaved edits and all."""
        heard = []
        for zone in preset.zones:
            slot = self._slot_of(zone.sound)
            sound = zone.sound if slot is None else library.editable(self.presets[slot])
            if sound.origin not in (*within, preset.origin):  # two unsaved edits may each name the other
                heard.append(replace(zone, sound=self.as_heard(sound, (*within, preset.origin))))
        return replace(preset, zones=tuple(heard)) if preset.zones else preset

    def _slot_of(self, preset: Preset) -> int | None:
        return next(
            (
                slot
                for slot, old in enumerate(self.presets)
                if old.key == preset.key and old.path == preset.path
            ),
            None,
        )

    def _names(self, preset: Preset, other: Preset) -> bool:
        return any(sound.origin == other.origin for sound in sounds_of(self.as_heard(preset)))

    def _store_zones(self, presets: list[Preset]) -> None:
        """A sound that is not among the presets, such as a file beside the zones' own, joins them."""

        def slot_for(sound: Preset) -> int:
            slot = self._slot_of(sound)
            return self.store(sound) if slot is None else slot

        for preset in presets:
            if preset.zones:
                self.deliver(commands.store_zones(slot_for(preset), self.as_heard(preset), slot_for))

    def refresh(self, preset: Preset) -> None:
        """Takes up a changed file. One that is new to the user's folder also joins the user's bank."""
        self.store(preset)
        self.deliver(commands.set_programs(library.user_bank(self.presets)))

    def choose(self, preset: Preset) -> None:
        """The keyboard plays this from now on, on every channel."""
        self.chosen_slot = self.store(preset)
        self.deliver(commands.choose(self.chosen_slot))

    def prepare_song(self, preset: Preset | None) -> None:
        """With no preset, the song chooses its sounds through General MIDI."""
        self.deliver(commands.choose_for_song(self.store(preset or library.GENERAL_MIDI)))
        self.deliver(commands.pair_song_notes(True))

    def follow_song_effects(self) -> None:
        """A song's CC 91 and 93 send to a reverb and a chorus. Only while no audio thread renders."""
        lib.engine_follow_song_effects(self.handle)

    def use_real_chips(self, chips: RealChips | None) -> None:
        """None gives each note a chip of its own again. A change ends all notes."""
        if chips != self.real_chips:
            self.real_chips = chips
            self.deliver(commands.use_real_chips(*chips or (USUAL_SID, 0)))

    def map_keyboard(self, controllers: ControllerMap) -> None:
        self.mappings = replace(self.mappings, keyboard_controllers=controllers)
        self.deliver(commands.set_controllers(controllers, lib.PORT_KEYBOARD))

    def send(self, message: bytes) -> None:
        self.deliver(commands.keyboard_midi(message))

    def set_tempo(self, beats_per_minute: float) -> None:
        """It has no effect while a MIDI clock runs."""
        self.send(commands.tempo_message(checked_tempo(beats_per_minute)))

    def panic(self) -> None:
        self.deliver(commands.PANIC)

    def render(self, frames: int, audio_input: "NDArray[np.float32] | None" = None) -> "NDArray[np.float32]":
        import numpy as np  # late, as a song renders without it

        audio = np.empty((frames, 2), np.float32)
        self.render_into(audio, audio_input)
        return audio

    def render_into(self, audio: Audio, audio_input: "NDArray[np.float32] | None" = None) -> None:
        """Only while no audio thread renders. `audio_input` is as many frames of mono, for EXT IN."""
        source = ffi.NULL if audio_input is None else ffi.from_buffer("float[]", audio_input)
        lib.engine_process(self.handle, source, ffi.from_buffer("float[]", audio), len(audio))

    @property
    def tail_seconds(self) -> float:
        """The longest that the effects can outlast the notes; 0 once silent. Only while no thread renders."""
        return float(lib.engine_tail_seconds(self.handle))

    @property
    def voices(self) -> int:
        """Chips that are still sounding. Only while no audio thread renders."""
        return int(self._snapshot().voices)

    @property
    def losses(self) -> list[str]:
        """What the real chips could not play. Only while no audio thread renders."""
        snapshot = self._snapshot()
        return loss_report(self.real_chips, snapshot.losses) if self.real_chips else []

    def _snapshot(self) -> Any:
        snapshot = ffi.new("EngineSnapshot *")
        lib.engine_snapshot(self.handle, snapshot)
        return snapshot
