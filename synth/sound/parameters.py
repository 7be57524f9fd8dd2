"""The parameter table: the one description of everything that a preset can set.

It drives preset checking, the controller map, the reference page and the C engine's enums. The build
runs this file on its own, so it imports nothing from the package.

Saved state refers to parameters and choices by position: add to the end of a list, and never reorder.
"""

from dataclasses import dataclass
from typing import Literal

Family = Literal["sid", "psg"]

CHIPS = ("6581", "8580", "ay-3-8910", "ym2149")
MODES = ("poly", "mono", "legato", "single-chip")
PRIORITIES = ("last", "low", "high")
# In the order of the SID's register bits, so that a combination's position is its bit mask.
WAVES = ("triangle", "saw", "pulse", "noise")
STEP_FLAGS = ("sync", "ring", "test", "release")
FILTER_OUTPUTS = ("lowpass", "bandpass", "highpass")
SHAPES = ("triangle", "sine", "ramp-up", "ramp-down", "square", "sample-hold")
PATTERNS = ("off", "up", "down", "up-down", "played", "random")
# Note values, in MIDI clocks.
DIVISIONS = {
    "off": 0, "4/1": 384, "2/1": 192, "1/1": 96, "1/2": 48, "1/4.": 36, "1/4": 24, "1/8.": 18, "1/4t": 16,
    "1/8": 12, "1/8t": 8, "1/16": 6, "1/16t": 4, "1/32": 3, "1/32t": 2, "1/64t": 1,
}  # fmt: skip
SHARED = -1  # an oscillator's envelope stage that follows [envelope]
STAGES = ("attack", "decay", "sustain", "release")
# The data sheet's times for each step of a stage.
ATTACK_MS = (2, 8, 16, 24, 38, 56, 68, 80, 100, 250, 500, 800, 1000, 3000, 5000, 8000)
FALL_MS = tuple(3 * time for time in ATTACK_MS)


@dataclass(frozen=True)
class Parameter:
    name: str  # "section.key", as in a preset file
    kind: Literal["number", "whole", "switch", "choice"]
    low: float
    high: float
    default: float
    help: str
    unit: str = ""
    choices: tuple[str, ...] = ()
    logarithmic: bool = False
    family: Family | None = None  # the only kind of chip on which it has an effect
    controller: int | None = None
    sweep: tuple[float, float] | None = None  # what the controller covers, if not the whole range

    @property
    def section(self) -> str:
        return self.name.rpartition(".")[0]

    @property
    def key(self) -> str:
        return self.name.rpartition(".")[2]


def number(
    name: str,
    low: float,
    high: float,
    default: float,
    unit: str,
    help: str,
    *,
    logarithmic: bool = False,
    family: Family | None = None,
    controller: int | None = None,
    sweep: tuple[float, float] | None = None,
) -> Parameter:
    return Parameter(
        name, "number", low, high, default, help, unit, (), logarithmic, family, controller, sweep
    )


def whole(
    name: str,
    low: int,
    high: int,
    default: int,
    help: str,
    *,
    family: Family | None = None,
    controller: int | None = None,
    sweep: tuple[float, float] | None = None,
) -> Parameter:
    return Parameter(
        name, "whole", low, high, default, help, family=family, controller=controller, sweep=sweep
    )


def switch(name: str, default: bool, help: str, family: Family | None = None) -> Parameter:
    return Parameter(name, "switch", 0, 1, int(default), help, family=family)


def choice(
    name: str, choices: tuple[str, ...], default: str, help: str, family: Family | None = None
) -> Parameter:
    return Parameter(
        name, "choice", 0, len(choices) - 1, choices.index(default), help, "", choices, family=family
    )


def combinations(parts: tuple[str, ...]) -> tuple[str, ...]:
    """Every combination but the empty one, in the order of their bit masks."""
    masks = range(1, 2 ** len(parts))
    return tuple("+".join(part for bit, part in enumerate(parts) if mask >> bit & 1) for mask in masks)


WAVEFORMS = ("off", *combinations(WAVES))
FILTER_MODES = combinations(FILTER_OUTPUTS)


def oscillator(name: str, waveform: str) -> tuple[Parameter, ...]:
    return (
        choice(
            f"{name}.waveform",
            WAVEFORMS,
            waveform,
            "On a PSG, pulse is the tone; saw and triangle are the buzzer.",
        ),
        number(f"{name}.interval", -48, 48, 0, "semitones", "Distance from the note."),
        number(f"{name}.detune", -100, 100, 0, "cents", "Fine tuning."),
        number(f"{name}.fixed", 0, 3800, 0, "Hz", "A frequency that ignores the note; 0 follows the note."),
        number(
            f"{name}.pulse_width",
            0,
            100,
            50,
            "%",
            "How much of each cycle the pulse is high.",
            family="sid",
            controller=70,
            sweep=(50, 4),
        ),
        number(
            f"{name}.level",
            0,
            100,
            100,
            "%",
            "Loudness, to the nearest of the chip's 16 levels.",
            family="psg",
        ),
        switch(f"{name}.sync", False, "Restart with each cycle of the previous oscillator (3 for 1).", "sid"),
        switch(f"{name}.ring", False, "Ring-modulate the triangle with the previous oscillator.", "sid"),
        switch(f"{name}.filtered", True, "Pass through the filter.", "sid"),
        switch(f"{name}.muted", False, "Keep running as a source, but make no sound."),
        *(
            whole(f"{name}.{stage}", SHARED, 15, SHARED, f"Its own {stage}; -1 follows [envelope].")
            for stage in STAGES
        ),
    )


def lfo(name: str) -> tuple[Parameter, ...]:
    return (
        choice(f"{name}.shape", SHAPES, "triangle", "Each swings from -1 to 1."),
        number(f"{name}.rate", 0.01, 100, 5, "Hz", "Speed, unless a division is set.", logarithmic=True),
        choice(f"{name}.division", tuple(DIVISIONS), "off", "One cycle as a note value of the tempo."),
        number(f"{name}.delay", 0, 5000, 0, "ms", "Wait, then fade in over half as long again."),
        switch(f"{name}.retrigger", True, "Start with each note; if false, all notes share one phase."),
    )


def effect_mix(name: str) -> Parameter:
    return number(
        f"{name}.mix", 0, 100, 0, "%", "0 is off, 50 as loud as the dry sound, 100 the effect alone."
    )


PARAMETERS: tuple[Parameter, ...] = (
    choice("chip", CHIPS, "6581", "The chip that plays."),
    choice(
        "voice.mode",
        MODES,
        "poly",
        "mono retriggers, legato does not; single-chip plays three notes of osc1 on one chip.",
    ),
    whole("voice.polyphony", 1, 128, 16, "Notes that may sound at once.", sweep=(1, 32)),
    number("voice.glide", 0, 5000, 0, "ms", "Time to slide from the previous note."),
    whole("voice.unison", 1, 8, 1, "Chips to a note."),
    number("voice.unison_detune", 0, 100, 12, "cents", "How far the outer chips lie from the note."),
    number("voice.unison_spread", 0, 100, 70, "%", "How far the outer chips lie from the centre."),
    number("voice.transpose", -48, 48, 0, "semitones", "Shifts every note."),
    number("voice.bend_range", 0, 48, 2, "semitones", "Reach of the pitch wheel."),
    number("voice.level", -40, 24, 0, "dB", "Loudness."),
    number("voice.pan", -100, 100, 0, "%", "Left to right."),
    number("voice.velocity", 0, 100, 50, "%", "How much a soft touch lowers the level."),
    number("voice.pressure", 0, 100, 50, "%", "Aftertouch adds up to 6 dB and two octaves of cutoff."),
    number(
        "voice.one_shot",
        0,
        5000,
        0,
        "ms",
        "Hold each note this long, whatever the key does; 0 follows the key.",
    ),
    number("vibrato.depth", 0, 1200, 50, "cents", "Vibrato with the mod wheel fully up."),
    number("vibrato.rate", 0.1, 20, 5.5, "Hz", "Its speed.", logarithmic=True),
    whole("envelope.attack", 0, 15, 0, "Rise to the peak: 2 ms to 8 s.", controller=73),
    whole("envelope.decay", 0, 15, 9, "Fall to the sustain level: 6 ms to 24 s.", controller=75),
    whole("envelope.sustain", 0, 15, 12, "Level while the key is held.", controller=79),
    whole("envelope.release", 0, 15, 4, "Fall after the key is let go: 6 ms to 24 s.", controller=72),
    switch(
        "envelope.delay_bug", False, "Let notes start and stop up to 33 ms late, as on a real chip.", "sid"
    ),
    *oscillator("osc1", "pulse"),
    *oscillator("osc2", "off"),
    *oscillator("osc3", "off"),
    choice("filter.mode", FILTER_MODES, "lowpass", "lowpass+highpass is a notch.", "sid"),
    number(
        "filter.cutoff",
        30,
        20000,
        12000,
        "Hz",
        "The nearest that the chip can reach.",
        logarithmic=True,
        family="sid",
        controller=74,
        sweep=(150, 12000),
    ),
    whole("filter.resonance", 0, 15, 0, "Emphasis at the cutoff.", family="sid", controller=71),
    number(
        "filter.key_tracking",
        0,
        100,
        0,
        "%",
        "How far the cutoff follows the note, from middle C.",
        family="sid",
    ),
    number("input.level", 0, 100, 0, "%", "Audio input through the filter (EXT IN).", family="sid"),
    switch(
        "input.gated",
        False,
        "Let notes play the input through their envelope; if false, it always sounds.",
        "sid",
    ),
    whole("psg.noise_period", 1, 31, 1, "Higher is darker.", family="psg"),
    switch("psg.exact_tuning", False, "Trim each note's clock so that coarse periods are in tune.", "psg"),
    *lfo("lfo1"),
    *lfo("lfo2"),
    number("mod_envelope.attack", 0, 10000, 0, "ms", "Rise from 0 to 1."),
    number("mod_envelope.decay", 0, 20000, 400, "ms", "Fall to within 1 % of the sustain level."),
    number("mod_envelope.sustain", 0, 100, 0, "%", "Level while the key is held."),
    number("mod_envelope.release", 0, 20000, 400, "ms", "Fall after the key is let go."),
    choice("arpeggiator.pattern", PATTERNS, "off", "The order in which held keys play."),
    choice("arpeggiator.division", tuple(DIVISIONS), "1/16", "One step as a note value of the tempo."),
    number(
        "arpeggiator.rate", 0.5, 200, 50, "Hz", 'Steps a second when the division is "off".', logarithmic=True
    ),
    whole("arpeggiator.octaves", 1, 4, 1, "Octaves that the pattern spans."),
    number("arpeggiator.gate", 5, 100, 60, "%", "Length of each note."),
    switch(
        "arpeggiator.one_voice", False, "Step one note's pitch without retriggering: the chip-music chord."
    ),
    number("speech.level", 0, 100, 100, "%", "Loudness of the sung phrase, beside the oscillators."),
    switch("speech.hold", True, "Stay on the word's stressed vowel until the key is let go."),
    switch("speech.filtered", False, "Pass through the filter.", "sid"),
    number(
        "filter.brightness",
        0,
        100,
        50,
        "%",
        "Which 6581: from the darkest of real chips to the brightest. The cutoff is true at 50.",
        family="sid",
    ),
    switch("envelope.thump", True, "Keep the knock below the note that a chip makes as its level jumps."),
    effect_mix("chorus"),
    number("chorus.rate", 0.05, 10, 0.6, "Hz", "Speed of the sweep.", logarithmic=True),
    number("chorus.depth", 0, 100, 50, "%", "Width of the sweep."),
    effect_mix("delay"),
    number("delay.time", 10, 2000, 250, "ms", "Between echoes, unless a division is set.", logarithmic=True),
    choice("delay.division", tuple(DIVISIONS), "off", "That time as a note value, halved until within 2 s."),
    number("delay.feedback", 0, 95, 35, "%", "Level of each echo against the one before."),
    switch("delay.ping_pong", False, "Echoes come from the left and the right in turn."),
    number("delay.damping", 0, 100, 30, "%", "How much darker each echo is than the one before."),
    effect_mix("reverb"),
    number("reverb.decay", 200, 20000, 2000, "ms", "Time to fall by 60 dB.", logarithmic=True),
    number("reverb.damping", 0, 100, 40, "%", "How much sooner the treble dies away."),
    number("reverb.pre_delay", 0, 200, 10, "ms", "Wait before the reverb begins."),
    switch("arpeggiator.latch", False, "Go on when the keys are let go, until the next chord replaces them."),
    number("arpeggiator.swing", 50, 75, 50, "%", "The first step's share of each pair; 67 is a shuffle."),
    choice("voice.priority", PRIORITIES, "last", "Which of the held keys a mono or legato voice plays."),
)

# What a player sets on a part. A change of preset leaves these alone.
CONTROLS: tuple[Parameter, ...] = (
    number("wheel", 0, 1, 0, "", "The mod wheel: vibrato, and a source for routes.", controller=1),
    number("volume", 0, 1, 11 / 14, "", "The part's volume.", controller=7),  # the default is CC value 100
    number("pan", -1, 1, 0, "", "The part's place, left to right.", controller=10),
    number("expression", 0, 1, 1, "", "A second volume, for swells.", controller=11),
    number("portamento_time", 5, 5000, 100, "ms", "Glide time.", logarithmic=True, controller=5),
)

# The values that a step table's steps can take.
LANES: tuple[Parameter, ...] = (
    choice("waveform", WAVEFORMS, "off", "Replaces the waveform; add +sync, +ring, +test or +release."),
    number("pitch", -96, 96, 0, "semitones", 'Added to the note, or a fixed note such as "C#4".'),
    number("pulse_width", -100, 100, 0, "%", "Added to the pulse width.", family="sid"),
    number("cutoff", -10, 10, 0, "octaves", "Added to the cutoff.", family="sid"),
    choice("filter_mode", FILTER_MODES, "lowpass", "Replaces the filter's mode.", "sid"),
    whole("level", 0, 15, 15, "The PSG's volume steps; on a SID, fifteenths of full level."),
    whole("noise_period", 1, 31, 1, "Replaces the noise period.", family="psg"),
)

SOURCES = {
    "none": "Nothing.",
    "lfo1": "-1 to 1.",
    "lfo2": "-1 to 1.",
    "mod_envelope": "0 to 1.",
    "velocity": "0 to 1.",
    "key": "Octaves from middle C.",
    "wheel": "0 to 1.",
    "pressure": "Channel or key pressure, 0 to 1.",
    "random": "-1 to 1, new for each note.",
    "osc3": "The SID's OSC3 register, -1 to 1.",
    "env3": "The SID's ENV3 register, 0 to 1.",
}

# What a route can move, with the range of its amount.
TARGETS: tuple[Parameter, ...] = (
    number("pitch", -96, 96, 0, "semitones", "Every oscillator that follows the note."),
    *(number(f"osc{n}.pitch", -96, 96, 0, "semitones", "One oscillator.") for n in (1, 2, 3)),
    number("pulse_width", -100, 100, 0, "%", "Every oscillator.", family="sid"),
    *(number(f"osc{n}.pulse_width", -100, 100, 0, "%", "One oscillator.", family="sid") for n in (1, 2, 3)),
    number("cutoff", -10, 10, 0, "octaves", "The filter.", family="sid"),
    number("resonance", -15, 15, 0, "steps", "The filter.", family="sid"),
    number("level", -48, 48, 0, "dB", "The whole note."),
    number("pan", -200, 200, 0, "%", "The whole note."),
    number("noise_period", -31, 31, 0, "steps", "The noise generator.", family="psg"),
)

EFFECTS = ("chorus", "delay", "reverb")  # sections, each off while its mix is 0

INDEX = {parameter.name: index for index, parameter in enumerate(PARAMETERS)}


def c_header() -> str:
    def enum(prefix: str, names: list[str] | tuple[str, ...]) -> str:
        spelled = (name.upper().replace(".", "_").replace("-", "_") for name in [*names, "count"])
        return "enum { " + ", ".join(f"{prefix}_{name}" for name in spelled) + " };"

    def names(table: tuple[Parameter, ...]) -> list[str]:
        return [parameter.name for parameter in table]

    bits = (f"WAVE_{name.upper()} = {1 << bit}" for bit, name in enumerate(WAVES + STEP_FLAGS))
    effect_mixes = (INDEX[f"{each.section}.mix"] if each.section in EFFECTS else -1 for each in PARAMETERS)
    lines = [
        "/* Generated from synth/sound/parameters.py. */",
        "#pragma once",
        enum("PARAM", names(PARAMETERS)),
        enum("CONTROL", names(CONTROLS)),
        enum("LANE", names(LANES)),
        enum("TARGET", names(TARGETS)),
        enum("SOURCE", list(SOURCES)),
        enum("CHIP", CHIPS),
        enum("MODE", MODES),
        enum("PRIORITY", PRIORITIES),
        enum("SHAPE", SHAPES),
        enum("PATTERN", PATTERNS),
        f"enum {{ {', '.join(bits)} }};",
        f"enum {{ DIVISION_COUNT = {len(DIVISIONS)} }};",
        f"#define DIVISION_CLOCKS {{{', '.join(map(str, DIVISIONS.values()))}}}",
        f"#define EFFECT_MIX_BY_PARAMETER {{{', '.join(map(str, effect_mixes))}}}",
        f"#define ATTACK_MS {{{', '.join(map(str, ATTACK_MS))}}}",
        f"#define CONTROL_DEFAULTS {{{', '.join(str(control.default) for control in CONTROLS)}}}",
    ]
    return "\n".join(lines) + "\n"
