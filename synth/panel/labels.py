"""How a parameter's control looks and reads: its kind, captions, unit and knob curve, as plain data."""

import re
from dataclasses import dataclass
from typing import Literal

from synth.sound.parameters import ATTACK_MS, CONTROLS, FALL_MS, SHARED, TARGETS, Parameter
from synth.sound.zones import SHARED_PARAMETERS, SHARED_SECTIONS

ControlKind = Literal["knob", "switch", "buttons", "combination", "menu"]

_MOST_BUTTONS = 6
_CAPTIONS = {
    "polyphony": "Voices",
    "unison_detune": "Detune",
    "unison_spread": "Spread",
    "bend_range": "Bend",
    "pulse_width": "Width",
    "key_tracking": "Key track",
    "resonance": "Reso",
    "brightness": "Bright",
    "filtered": "Filter",
    "muted": "Mute",
    "portamento_time": "Porta",
    "expression": "Express",
    "transpose": "Transp.",
    "ping_pong": "Ping-pong",
    "pre_delay": "Pre-delay",
    "single-chip": "1 chip",
    "ay-3-8910": "AY-3-8910",
    "ym2149": "YM2149",
}
_SHORT_UNITS = {"semitones": "st", "cents": "ct", "octaves": "oct"}
_THOUSANDS = {"ms": "s", "Hz": "kHz"}
_STAGE_TIMES = {"attack": ATTACK_MS, "decay": FALL_MS, "release": FALL_MS}
_OFF_AT_ZERO = ("fixed", "one_shot", "mix", "choke")
_LARGE_KNOBS = ("filter.cutoff", "psg.noise_period")


@dataclass(frozen=True)
class Label:
    control: ControlKind  # a combination has a button for each choice that has no "+"
    title: str  # whole: "Osc 1 pulse width"
    caption: str  # within its module: "Width"
    choice_captions: tuple[str, ...]
    short_unit: str
    thousands_unit: str | None  # from 1000 up
    percent_of: float | None  # the value that reads as 100 %
    times_ms: tuple[int, ...] | None  # what each step reads as
    lowest_text: str | None  # what the lowest value reads as
    is_signed: bool  # values above 0 get a "+"
    is_note: bool  # it reads as "C#4"
    acts_with_zones: bool
    curve: float  # unless it is logarithmic, the value goes with this power of the knob's travel
    knob_size: float
    overridden_by: str | None  # it has no effect while this parameter is above 0


def title(name: str) -> str:
    """Spells "osc1.pulse_width" as "Osc 1 pulse width"."""
    words = re.sub(r"([a-z])(\d)", r"\1 \2", re.sub(r"[._](?=\w)", " ", name))
    return re.sub(r"\b(lfo|psg)\b|^.", lambda letters: letters[0].upper(), words)


def _caption(key: str) -> str:
    return _CAPTIONS.get(key) or title(key)


def _control(parameter: Parameter) -> ControlKind:
    if parameter.kind != "choice":
        return "switch" if parameter.kind == "switch" else "knob"
    if any("+" in name for name in parameter.choices):
        return "combination"
    return "buttons" if len(parameter.choices) <= _MOST_BUTTONS else "menu"


def _curve(parameter: Parameter) -> float:
    """Route amounts, and long ranges that start at zero, need most of their travel for the small values."""
    if parameter in TARGETS:
        return 2.5
    return 3 if parameter.low == 0 and parameter.high > 1000 else 1


def label(parameter: Parameter) -> Label:
    key, is_whole, is_of_part = parameter.key, parameter.kind == "whole", parameter in CONTROLS
    can_be_shared = is_whole and parameter.low == SHARED
    is_fraction = not parameter.unit and (
        parameter.high == 1 if parameter.kind == "number" else key == "sustain"
    )
    is_timed = key in ("rate", "time") and parameter.section not in ("", "vibrato", "chorus")
    return Label(
        control=_control(parameter),
        title=title(f"part.{parameter.name}" if is_of_part else parameter.name),
        caption="Part pan" if is_of_part and key == "pan" else _caption(key),
        choice_captions=tuple(map(_caption, parameter.choices)),
        short_unit=_SHORT_UNITS.get(parameter.unit, parameter.unit),
        thousands_unit=_THOUSANDS.get(parameter.unit),
        percent_of=parameter.high if is_fraction else None,
        times_ms=_STAGE_TIMES.get(key) if is_whole else None,
        lowest_text="shared" if can_be_shared else "off" if key in _OFF_AT_ZERO else None,
        is_signed=parameter.low < 0 and not can_be_shared,
        is_note=parameter.name in ("keys", "note"),
        acts_with_zones=is_of_part
        or parameter.section in SHARED_SECTIONS
        or parameter.name in SHARED_PARAMETERS,
        curve=_curve(parameter),
        knob_size=1.35 if parameter.name in _LARGE_KNOBS else 1,
        overridden_by=f"{parameter.section}.division" if is_timed else None,
    )
