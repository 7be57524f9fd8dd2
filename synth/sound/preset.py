"""A sound, checked and complete."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from synth.sound.parameters import CHIPS, INDEX, PARAMETERS, Family

CATEGORIES = ("bass", "lead", "pad", "keys", "arp", "drums", "effects", "other")
DEFAULT_VALUES = tuple(float(parameter.default) for parameter in PARAMETERS)


@dataclass(frozen=True)
class Route:
    source: str
    target: str
    amount: float
    via: str = "none"


@dataclass(frozen=True)
class StepTable:
    steps: tuple[float, ...]  # in the engine's encoding
    loop: int | None = None  # the step to return to, from 1; None stays on the last
    rate: float | str = 50  # Hz, or a division of the tempo
    smooth: bool = False
    oscillators: tuple[int, ...] = (1, 2, 3)


@dataclass(frozen=True)
class Zone:
    """One of the sounds of a split, a layer or a kit."""

    preset: str  # as written
    sound: "Preset"
    keys: tuple[int, int] = (0, 127)
    velocities: tuple[int, int] = (1, 127)
    channel: int | None = None  # from 1
    transpose: float = 0
    level: float = 0
    pan: float = 0
    choke: int = 0
    note: float | None = None  # makes it a drum, which plays this note on any key
    cymbal: bool = False
    name: str = ""


@dataclass(frozen=True)
class Preset:
    key: str  # the name to type
    name: str
    description: str = ""
    category: str = "other"
    values: tuple[float, ...] = DEFAULT_VALUES  # in the order of the parameter table
    routes: tuple[Route, ...] = ()
    tables: Mapping[str, StepTable] = field(default_factory=dict)
    phrase: str = ""  # to sing
    zones: tuple[Zone, ...] = ()  # if there are any, they sound in place of its own oscillators
    # The two layouts have no sound of their own: they hand each key or channel to another preset.
    kind: Literal["sound", "drum-kit", "general-midi"] = "sound"
    path: Path | None = None
    document: Mapping[str, object] = field(default_factory=dict, compare=False, repr=False)  # as written
    # The allophones that its file has for a phrase, where they are not those of our English.
    pronunciations: Mapping[str, str] = field(default_factory=dict)

    @property
    def origin(self) -> tuple[Path | None, str]:
        """The same for every version of one preset."""
        return self.path, self.key

    def __getitem__(self, parameter: str) -> float:
        return self.values[INDEX[parameter]]

    @property
    def chip(self) -> str:
        return CHIPS[int(self["chip"])] if self.kind == "sound" and not self.zones else "several"

    @property
    def family(self) -> Family:
        return "psg" if self.chip in ("ay-3-8910", "ym2149") else "sid"
