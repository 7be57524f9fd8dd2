"""A tracker's instrument, given as the SID's registers in each frame, as a preset.

docs/reference/trackers.md says what carries over.
"""

import itertools
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from synth.instruments.level import at_factory_level
from synth.instruments.program import (
    LOWPASS,
    Losses,
    Program,
    fixed_note,
    fixed_pitch,
    preset_of,
    relative_pitch,
)
from synth.instruments.sid_registers import (
    CUTOFFS,
    GATE,
    NOISE,
    PULSE,
    RING,
    SHAPES,
    SYNC,
    TEST,
    cutoffs_hz,
    duty,
    waveform_step,
)
from synth.sound.parameters import ATTACK_MS, FALL_MS
from synth.sound.preset import Preset
from synth.sound.preset_writer import edited

FRAME_RATE = 50
SILENT = "on its own it makes next to no sound"

# The slowest pulse sweep must come round twice, in 4096 frames each.
_FRAMES = 180 * FRAME_RATE
_LONGEST_RESTART = 4  # frames; a longer silence is meant to be heard
_OPEN_CUTOFF = CUTOFFS - 8


class Frame(NamedTuple):
    """The channel's registers. None is one that the instrument has not set."""

    control: int | None
    pitch: float  # semitones from the key, or a MIDI note if it is fixed
    is_fixed: bool
    pulse_width: int | None
    is_filtered: bool | None
    passband: int | None
    resonance: int
    cutoff: int | None  # all 11 bits
    attack_decay: int
    sustain_release: int
    volume: int


def _is_audible(control: int | None) -> bool:
    return control is None or bool(control & SHAPES and not control & TEST)


def _heard_frames(source: Iterator[Frame]) -> list[Frame]:
    """Without the silent frames of the hard restart, which would make a key sound late."""
    first = next(source).control
    frames = list(itertools.islice(source, _FRAMES))
    if first is not None and _is_audible(first):
        return [frames[0]._replace(control=first, pitch=0, is_fixed=False), *frames]
    start = next((n for n in range(_LONGEST_RESTART) if _is_audible(frames[n].control)), 0)
    dropped = [first, *(frame.control for frame in frames[:start])]
    frames = frames[start:]
    # An attack that began in silence must still happen.
    if frames[0].control is not None and any(control is None or control & GATE for control in dropped):
        frames[0] = frames[0]._replace(control=frames[0].control | GATE)
    return frames


class _Conversion:
    def __init__(self, source: Iterator[Frame], program: Program, losses: Losses) -> None:
        self._program, self._losses = program, losses
        self._frames = _heard_frames(source)
        self._controls = self._known(
            [frame.control for frame in self._frames], PULSE | GATE, "waveform", "a pulse"
        )
        self.has_waveform = any(map(_is_audible, self._controls))
        self._convert_waveform()
        self._convert_pitch()
        self._convert_modulator()
        self._convert_pulse_width()
        self._convert_filter()
        self._convert_envelope()

    def _known(self, values: Sequence[int | None], usual: int, name: str, shown: str) -> list[int]:
        if None in values:
            self._losses.add(f"it takes its {name} from the song; here that is {shown}")
        return [usual if value is None else value for value in values]

    def _convert_waveform(self) -> None:
        self._program.waveform = [waveform_step(control) for control in self._controls]

    def _convert_pitch(self) -> None:
        self._program.pitch = [
            self._pitch_step(*each) for each in zip(self._frames, self._controls, strict=True)
        ]

    def _convert_modulator(self) -> None:
        """Oscillator 3, unheard, stands for the channel that drives sync and ring modulation."""
        if not any(control & (SYNC | RING) for control in self._controls):
            return
        # Sync takes its source's pitch. Ring modulation with the same pitch would sound an octave up.
        has_sync = any(control & SYNC for control in self._controls)
        self._program.values["osc3.interval"] = 0 if has_sync else 12
        self._losses.add(
            "sync and ring modulation use the note of another channel; "
            "here that follows the key, at osc3.interval"
        )

    def _pitch_step(self, frame: Frame, control: int) -> float:
        if not frame.is_fixed:
            return relative_pitch(frame.pitch)
        if fixed_note(frame.pitch) != frame.pitch and not control & NOISE:
            self._losses.add("a fixed pitch goes to the nearest note from C0 to A#7")
        return fixed_pitch(frame.pitch)

    def _convert_pulse_width(self) -> None:
        uses = [bool(control & PULSE) for control in self._controls]
        if not any(uses):
            return
        widths = [frame.pulse_width for frame in self._frames]
        known = self._known(widths, 0x800, "pulse width", "50 %")
        self._program.duty = [duty(width) for width in known]

    def _filter_routing(self) -> list[bool]:
        """One that moves the cutoff but never routes it counts on a filter that is on."""
        routing = [frame.is_filtered for frame in self._frames]
        if set(routing) == {None} and any(frame.cutoff is not None for frame in self._frames):
            return [True] * len(routing)
        return [bool(is_filtered) for is_filtered in routing]

    def _convert_filter(self) -> None:
        routing = self._filter_routing()
        filtered = list(itertools.compress(self._frames, routing))
        if not filtered:
            return
        if not all(routing):
            self._losses.add("it goes round the filter for a time; here the filter opens fully instead")
        self._convert_resonance(filtered)
        pairs = list(zip(self._frames, routing, strict=True))
        passbands = self._known(
            [frame.passband if on else LOWPASS for frame, on in pairs], LOWPASS, "filter mode", "low-pass"
        )
        self._program.filter_outputs = [passband or LOWPASS for passband in passbands]
        cutoffs = [frame.cutoff if on else _OPEN_CUTOFF for frame, on in pairs]
        known = self._known(cutoffs, CUTOFFS // 2, "cutoff", "$80")
        self._program.cutoff_hz = [cutoffs_hz("6581")[cutoff] for cutoff in known]

    def _convert_resonance(self, filtered: Sequence[Frame]) -> None:
        ((usual, _),) = Counter(frame.resonance for frame in filtered[: FRAME_RATE // 2]).most_common(1)
        self._program.values["filter.resonance"] = usual
        if any(frame.resonance != usual for frame in filtered):
            self._losses.add(f"the resonance changes during the note; here it stays at {usual}")

    def _convert_envelope(self) -> None:
        """A sustain level that is set before the decay has ended is simply the sustain level."""
        frames = self._frames
        attack, decay = divmod(frames[0].attack_decay, 16)
        # At first the level falls at the pace of the attack with the same number.
        fall_ms = FALL_MS[decay] / 3 / 15
        frame_ms = 1000 / FRAME_RATE
        settled = 0
        while settled + 1 < len(frames) and (settled + 1) * frame_ms <= ATTACK_MS[attack] + fall_ms * (
            15 - (frames[settled].sustain_release >> 4)
        ):
            settled += 1
        sustain = frames[settled].sustain_release >> 4
        # The release that counts is the one in force when the wave table lets go, or else the last.
        releasing = (
            frame for frame, control in zip(frames, self._controls, strict=True) if not control & GATE
        )
        release = next(releasing, frames[-1]).sustain_release & 15
        stages = {"attack": attack, "decay": decay, "sustain": sustain, "release": release}
        self._program.values |= {f"envelope.{stage}": value for stage, value in stages.items()}
        if len({(frame.attack_decay, frame.sustain_release & 15) for frame in frames}) > 1:
            self._losses.add(
                f"the envelope's times change during the note; here attack is {attack}, "
                f"decay {decay} and release {release} throughout"
            )
        self._convert_level(sustain, settled, frame_ms / fall_ms)

    def _convert_level(self, sustain: int, settled: int, fall_per_frame: float) -> None:
        """The volume, later sustain levels, and a filter with no output."""
        steps, level = [], float(sustain)
        for n, (frame, control) in enumerate(zip(self._frames, self._controls, strict=True)):
            goal = frame.sustain_release >> 4
            if n > settled and control & GATE and goal != level:
                # The chip falls past a sustain level that is above it.
                level = max(level - fall_per_frame, goal if goal < level else 0)
            is_cut_off = frame.is_filtered and frame.passband == 0
            steps.append(0 if is_cut_off else round(frame.volume * (level / sustain if sustain else 1)))
        self._program.level = steps


def convert(frames: Iterator[Frame], program: Program, losses: Losses, **naming: str) -> Preset:
    """`frames` never end. The first is the hard restart's, of which only the control value counts.

    The preset has no path, so that nothing saves over the instrument or reads it as TOML.
    """
    conversion = _Conversion(frames, program, losses)
    preset = edited(preset_of(program, losses), **naming)
    matched = at_factory_level(preset) if conversion.has_waveform else None
    if not matched:
        losses.add(SILENT)
    return matched or preset
