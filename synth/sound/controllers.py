"""The map from MIDI controllers to parameters."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, get_args

from synth.sound.parameters import CONTROLS, PARAMETERS, Parameter

# In the engine's order.
TARGETS = {target.name: target for target in PARAMETERS + CONTROLS}

# The engine acts on these itself (csrc/engine/midi), or MIDI reserves them.
FIXED = {
    0: "bank select", 6: "data entry", 38: "data entry", 64: "the sustain pedal", 65: "the portamento switch",
    66: "the sostenuto pedal", 84: "portamento control", 96: "data increment", 97: "data decrement",
    98: "an NRPN's number", 99: "an NRPN's number", 100: "an RPN's number", 101: "an RPN's number",
    120: "all sound off", 121: "reset all controllers", 122: "local control", 123: "all notes off",
    124: "omni off", 125: "omni on", 126: "mono mode", 127: "poly mode",
}  # fmt: skip

# How a controller's values are to be read, in the engine's order. The last three are endless encoders'.
Encoding = Literal["absolute", "14-bit", "twos-complement", "binary-offset", "sign-magnitude"]
ENCODINGS: tuple[Encoding, ...] = get_args(Encoding)
COARSE_CONTROLLERS = 32  # each can have a fine half, whose number is this much higher
_SMOOTH_CLICKS = 100


@dataclass(frozen=True)
class Binding:
    controller: int
    target: str
    low: float  # at controller value 0
    high: float  # at 127
    logarithmic: bool
    encoding: Encoding = "absolute"
    clicks: int | None = None  # of an endless encoder, from low to high

    @property
    def is_relative(self) -> bool:
        return self.encoding not in ("absolute", "14-bit")

    @property
    def usual_clicks(self) -> int:
        """One for each step, choice or semitone."""
        target = TARGETS[self.target]
        is_stepped = target.kind != "number" or target.unit == "semitones"
        return max(1, round(abs(self.high - self.low))) if is_stepped else _SMOOTH_CLICKS

    @property
    def fits_chip(self) -> bool:
        """The cutoff's usual sweep starts where the chip's filter does. A range of the user's is kept."""
        cutoff = TARGETS["filter.cutoff"]
        return self.target == cutoff.name and {self.low, self.high} == set(cutoff.sweep or ())


def usual_binding(controller: int, target: Parameter, encoding: Encoding = "absolute") -> Binding:
    low, high = target.sweep or (target.low, target.high)
    return Binding(controller, target.name, low, high, target.logarithmic, encoding)


DEFAULT_BINDINGS = tuple(
    usual_binding(target.controller, target) for target in TARGETS.values() if target.controller is not None
)

# What some controllers do in place of their usual job. No bindings: nothing.
ControllerMap = Mapping[int, tuple[Binding, ...]]


def all_bindings(controllers: ControllerMap) -> list[Binding]:
    usual = [binding for binding in DEFAULT_BINDINGS if binding.controller not in controllers]
    return usual + [binding for bindings in controllers.values() for binding in bindings]
