"""Between a parameter's value as a file has it and as the engine has it."""

import math

from synth.errors import InputError
from synth.sound.document import did_you_mean, fold, one_of, shown
from synth.sound.parameters import FILTER_MODES, FILTER_OUTPUTS, WAVEFORMS, WAVES, Parameter

ALIASES = {
    "ay": "ay-3-8910", "ay-3-8912": "ay-3-8910", "ay-3-8913": "ay-3-8910", "ym": "ym2149",
    "sawtooth": "saw", "square": "pulse", "tone": "pulse",
    "low-pass": "lowpass", "band-pass": "bandpass", "high-pass": "highpass", "notch": "lowpass+highpass",
}  # fmt: skip


def bit_mask(place: str, value: object, parts: tuple[str, ...], may_be_off: bool) -> int:
    """Reads names joined by +, in any order."""
    allowed = ("off", *parts) if may_be_off else parts
    mask = 0
    for word in str(value).split("+"):
        for name in ALIASES.get(fold(word), fold(word)).split("+"):
            if name not in allowed:
                raise InputError(
                    f"{place} cannot be {shown(value)}{did_you_mean(word, allowed)}; "
                    f"choose from {', '.join(allowed)}, or join several with +"
                )
            mask |= 0 if name == "off" else 1 << parts.index(name)
    return mask


def allowed_range(parameter: Parameter) -> str:
    return f"{parameter.low:g} to {parameter.high:g} {parameter.unit}".strip()


def _choice(place: str, value: object, choices: tuple[str, ...]) -> int:
    if choices == WAVEFORMS:
        return bit_mask(place, value, WAVES, may_be_off=True)
    if choices == FILTER_MODES:
        return bit_mask(place, value, FILTER_OUTPUTS, may_be_off=False) - 1
    alias = ALIASES.get(fold(str(value)))
    return choices.index(alias if alias in choices else one_of(place, value, choices))


def read_value(parameter: Parameter, value: object, place: str | None = None) -> float:
    place = place or parameter.name
    if parameter.kind == "choice":
        return float(_choice(place, value, parameter.choices))
    if parameter.kind == "switch":
        if not isinstance(value, bool):
            raise InputError(f"{place} must be true or false, not {shown(value)}")
        return float(value)
    whole = parameter.kind == "whole"
    number = value if isinstance(value, int | float) and not isinstance(value, bool) else math.nan
    if parameter.low <= number <= parameter.high and (not whole or number == int(number)):
        return float(number)
    kind = "a whole number" if whole else "a number"
    raise InputError(f"{place} must be {kind} from {allowed_range(parameter)}, not {shown(value)}")


def written_value(parameter: Parameter, value: float) -> str | bool | float:
    if parameter.kind == "choice":
        return parameter.choices[round(value)]
    if parameter.kind == "switch":
        return bool(round(value))
    return round(value) if parameter.kind == "whole" or value == round(value) else value
