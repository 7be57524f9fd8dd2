"""Which real chips to play as, and what the music loses on them."""

from typing import Any, NamedTuple

from synth._native import lib
from synth.errors import InputError
from synth.sound.parameters import CHIPS
from synth.sound.preset import Preset
from synth.sound.zones import sounds_of

SIDS, PSGS = CHIPS[:2], CHIPS[2:]
# Real 6581s' filters differ widely, so music for any C64 is safer on the 8580.
USUAL_SID, USUAL_PSG = "8580", "ym2149"
_PSG_REGISTERS = 14

Frame = tuple[
    bytes, ...
]  # each chip's registers; csrc/engine/hardware/register_frame.h says how to write them


class RealChips(NamedTuple):
    model: str
    number: int

    @property
    def are_sids(self) -> bool:
        return self.model in SIDS

    @property
    def frames_per_second(self) -> float:
        return float(
            lib.ENGINE_SID_CLOCK / lib.SID_FRAME_CYCLES if self.are_sids else lib.PSG_FRAMES_PER_SECOND
        )

    def frame_of(self, register_frame: Any) -> Frame:
        size = lib.FRAME_REGISTERS if self.are_sids else _PSG_REGISTERS
        return tuple(bytes(register_frame.registers[chip][0:size]) for chip in range(self.number))

    def __str__(self) -> str:
        return f"{('one', 'two', 'three')[self.number - 1]} {self.model.upper()}{'s' * (self.number > 1)}"


def choose_chips(
    number: int, model: str | None, preset: Preset | None, among: tuple[str, ...] = CHIPS
) -> RealChips:
    """With no `model`, the preset's own if that is `among` those allowed, or else the usual one."""
    sounds = [sound for sound in (preset, *sounds_of(preset)) if sound.chip in CHIPS] if preset else []
    wishes = [*(sound.chip for sound in sounds[:1]), USUAL_SID, USUAL_PSG]
    chips = RealChips(model or next(wish for wish in wishes if wish in among), number)
    if not chips.are_sids and number > lib.MOST_REAL_PSGS:
        raise InputError(f"--chips takes 1 or 2 of the {chips.model.upper()}, and 1 to 3 SIDs")
    return chips


def loss_report(chips: RealChips, losses: Any) -> list[str]:
    """A line for each kind of loss in a ChipLosses."""
    other = "PSG" if chips.are_sids else "SID"
    counted = [
        (losses.notes - losses.heard, "found no free voice"),
        (losses.cut_short, "gave way early to another"),
        (losses.thinned, "played fewer oscillators than the preset has"),
        (losses.unfiltered, "played unfiltered, as another sound had the filter"),
        (losses.of_other_family, f"played the nearest sound to a {other} preset"),
        (losses.with_effects, "played without chorus, delay and reverb"),
        (losses.with_speech, "played without speech"),
    ]
    return [f"on {chips}, {count:,} of {losses.notes:,} notes {what}" for count, what in counted if count]
