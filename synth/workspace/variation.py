"""A sound's near relative: another tone colour and contour, with the same pitch, role and loudness."""

from dataclasses import replace
from random import Random
from typing import Any

from synth.chips.sid import MODELS, cutoff_reach
from synth.sound.parameters import EFFECTS, INDEX, PARAMETERS, SHARED, TARGETS, WAVEFORMS
from synth.sound.preset import Preset, Route, Zone

_OSCILLATORS = ("osc1", "osc2", "osc3")
# The most that each is multiplied or divided by. What is 0 is off, and stays so.
_FACTORS = {
    "voice.glide": 1.6, "voice.unison_detune": 1.6, "voice.unison_spread": 1.3, "vibrato.rate": 1.2,
    "lfo1.rate": 1.5, "lfo2.rate": 1.5, "lfo1.delay": 1.5, "lfo2.delay": 1.5,
    "mod_envelope.attack": 1.8, "mod_envelope.decay": 1.8, "mod_envelope.release": 1.8,
    "osc2.detune": 1.5, "osc3.detune": 1.5, "arpeggiator.gate": 1.3, "psg.noise_period": 1.6,
    "chorus.mix": 1.3, "chorus.rate": 1.6, "chorus.depth": 1.4,
    "delay.mix": 1.3, "delay.feedback": 1.25, "delay.damping": 1.5,
    "reverb.mix": 1.3, "reverb.decay": 1.6, "reverb.damping": 1.5,
}  # fmt: skip
_CUTOFF_FACTOR, _ROUTE_FACTOR = 1.8, 1.4
_WIDTH_STEP, _USUAL_WIDTHS = 14, (15, 85)  # narrower pulses are much quieter
_ZONE_LEVEL_STEP, _ZONE_PAN_STEP = 1.5, 20
_LEVEL_STEP = 9  # %, a little over one of the PSG's steps
_SQUARE = WAVEFORMS.index("pulse")
_REACH = {target.name: target.high for target in TARGETS}


def _within(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


def _factor(most: float, chance: Random) -> float:
    return float(most ** chance.uniform(-1, 1))


def _is_in_use(name: str, preset: Preset) -> bool:
    section = name.partition(".")[0]
    if section in EFFECTS:
        return bool(preset[f"{section}.mix"])
    if section in ("lfo1", "lfo2", "mod_envelope"):
        return any(section in (route.source, route.via) for route in preset.routes)
    return not preset.zones and PARAMETERS[INDEX[name]].family in (None, preset.family)


def _psg_tone(preset: Preset, chance: Random) -> dict[str, float]:
    """With no filter, the colour lies in the balance of the oscillators. A lone square gets a partner."""
    if preset["osc1.waveform"] == _SQUARE and not preset["osc2.waveform"] and not preset.tables:
        return {
            "osc2.waveform": _SQUARE,
            "osc2.interval": preset["osc1.interval"] + chance.choice((0, 12, 19, 24)),
            "osc2.detune": chance.randint(3, 9),
            "osc2.level": preset["osc1.level"] - chance.randint(20, 33),
        }
    sounding = (name for name in _OSCILLATORS[1:] if preset[f"{name}.waveform"])
    return {
        f"{name}.level": preset[f"{name}.level"] + chance.randint(-_LEVEL_STEP, _LEVEL_STEP)
        for name in sounding
    }


def _tone(preset: Preset, chance: Random) -> dict[str, float]:
    if preset.chip not in MODELS:
        return _psg_tone(preset, chance)
    reach = cutoff_reach(preset.chip)
    values = {
        "filter.cutoff": _within(
            _within(preset["filter.cutoff"], *reach) * _factor(_CUTOFF_FACTOR, chance), *reach
        ),
        "filter.resonance": preset["filter.resonance"] + chance.randint(-3, 3),
    }
    for name in (f"{oscillator}.pulse_width" for oscillator in _OSCILLATORS):
        if _USUAL_WIDTHS[0] <= preset[name] <= _USUAL_WIDTHS[1]:
            values[name] = _within(preset[name] + chance.uniform(-_WIDTH_STEP, _WIDTH_STEP), *_USUAL_WIDTHS)
    return values


def _contour(preset: Preset, chance: Random) -> dict[str, float]:
    """A struck sound stays struck, and a held one held."""
    values = {}
    for section in ("envelope", *_OSCILLATORS):
        for name in (f"{section}.{stage}" for stage in ("attack", "decay", "sustain", "release")):
            if preset[name] not in (0, SHARED):
                values[name] = float(max(1, preset[name] + chance.randint(-1, 1)))
    return values


def _route(route: Route, chance: Random) -> Route:
    if route.target.endswith("pitch") or route.target == "level":
        return route
    reach = _REACH[route.target]
    return replace(
        route, amount=_within(round(route.amount * _factor(_ROUTE_FACTOR, chance), 2), -reach, reach)
    )


def _zone(zone: Zone, chance: Random) -> Zone:
    level = round(zone.level + chance.uniform(-_ZONE_LEVEL_STEP, _ZONE_LEVEL_STEP), 1)
    pan = round(zone.pan + chance.uniform(-_ZONE_PAN_STEP, _ZONE_PAN_STEP))
    return replace(zone, level=_within(level, -60, 24), pan=_within(pan, -100, 100))


def variation(preset: Preset, chance: Random) -> dict[str, Any]:
    """The preset's changed fields. Of one with zones, only the mix and the effects change."""
    changes = {
        name: preset[name] * _factor(most, chance)
        for name, most in _FACTORS.items()
        if _is_in_use(name, preset)
    }
    if not preset.zones:
        changes |= _tone(preset, chance) | _contour(preset, chance)
    values = list(preset.values)
    for name, value in changes.items():
        parameter = PARAMETERS[INDEX[name]]
        rounded = float(f"{value:.3g}") if parameter.kind == "number" else round(value)
        values[INDEX[name]] = float(_within(rounded, parameter.low, parameter.high))
    return {
        "values": tuple(values),
        "routes": tuple(_route(route, chance) for route in preset.routes),
        "zones": tuple(_zone(zone, chance) for zone in preset.zones),
    }
