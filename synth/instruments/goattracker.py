"""A GoatTracker instrument as a preset. docs/reference/goattracker.md says what carries over."""

import functools
import itertools
import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from synth._native import ffi, lib
from synth.instruments.goattracker_file import Instrument
from synth.instruments.goattracker_frames import (
    FRAME_RATE,
    FULL_VOLUME,
    GATE,
    LOWPASS,
    PULSE,
    RING,
    SHAPES,
    SYNC,
    TEST,
    Channel,
    Frame,
    Losses,
)
from synth.instruments.goattracker_level import matched_level
from synth.instruments.goattracker_steps import step_table
from synth.sound.parameters import ATTACK_MS, FALL_MS, INDEX, STEP_FLAGS, WAVES
from synth.sound.preset import DEFAULT_VALUES, Preset, StepTable
from synth.sound.preset_writer import edited
from synth.sound.tuning import equal_hz

# The slowest pulse sweep must come round twice, in 4096 frames each.
_FRAMES = 180 * FRAME_RATE
_LONGEST_RESTART = 4  # frames; a longer silence is meant to be heard
_NOISE = 0x80
_LOWEST_NOTE, _HIGHEST_NOTE = 12, 106  # C0, and A#7, the last within the frequency register
_MOST_SEMITONES = 96
_HIGHEST_CUTOFF_HZ = 20_000
_FLAG_BITS = {"sync": SYNC, "ring": RING, "test": TEST, "release": GATE}


@functools.cache
def _cutoffs_hz() -> tuple[float, ...]:
    """For each value of the cutoff's high byte, the only one that GoatTracker writes."""
    tables = ffi.new("SidTables *")
    lib.sid_tables_init(
        tables, lib.SID_6581, lib.ENGINE_SID_CLOCK, lib.SID_DEFAULT_BRIGHTNESS, lib.cpu_best_path()
    )
    return tuple(lib.sid_cutoff_hz(tables, high << 3) for high in range(256))


def _is_audible(control: int | None) -> bool:
    return control is None or bool(control & SHAPES and not control & TEST)


def _heard_frames(instrument: Instrument, losses: Losses) -> list[Frame]:
    """Without the silent frames of the hard restart, which would make a key sound late."""
    channel = Channel(instrument, losses)
    first = channel.frame().control
    frames = [channel.next_frame() for _ in range(_FRAMES)]
    if first is not None and _is_audible(first):
        return [frames[0]._replace(control=first, pitch=0, is_fixed=False), *frames]
    start = next((n for n in range(_LONGEST_RESTART) if _is_audible(frames[n].control)), 0)
    dropped = [first, *(frame.control for frame in frames[:start])]
    frames = frames[start:]
    # An attack that began in silence must still happen.
    if frames[0].control is not None and any(control is None or control & GATE for control in dropped):
        frames[0] = frames[0]._replace(control=frames[0].control | GATE)
    return frames


@functools.cache
def _waveform_step(control: int) -> int:
    flags = (
        1 << bit for bit, name in enumerate(STEP_FLAGS, len(WAVES)) if (control ^ GATE) & _FLAG_BITS[name]
    )
    return control >> 4 | sum(flags)


class _Conversion:
    def __init__(self, instrument: Instrument) -> None:
        self.losses = Losses()
        self.values: dict[str, float] = {}
        self.tables: dict[str, StepTable] = {}
        self._frames = _heard_frames(instrument, self.losses)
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
            self.losses.add(f"it takes its {name} from the song; here that is {shown}")
        return [usual if value is None else value for value in values]

    def _add_table(self, lane: str, steps: Sequence[float], is_sweep: bool = False) -> None:
        self.tables[lane], shortening = step_table(steps, is_sweep)
        if shortening:
            self.losses.add(f"the {lane.replace('_', ' ')} needs too many steps, so {shortening}")

    def _convert_waveform(self) -> None:
        steps = [_waveform_step(control) for control in self._controls]
        shapes = (control >> 4 for control in self._controls if control & SHAPES)
        self.values["osc1.waveform"] = shape = next(shapes, PULSE >> 4)
        if set(steps) != {shape}:
            self._add_table("waveform", steps)

    def _convert_pitch(self) -> None:
        steps = [self._pitch_step(*each) for each in zip(self._frames, self._controls, strict=True)]
        if any(steps):
            self._add_table("pitch", steps)

    def _convert_modulator(self) -> None:
        """Oscillator 3, unheard, stands for the channel that drives sync and ring modulation."""
        if not any(control & (SYNC | RING) for control in self._controls):
            return
        # Sync takes its source's pitch. Ring modulation with the same pitch would sound an octave up.
        has_sync = any(control & SYNC for control in self._controls)
        self.values["osc3.interval"] = 0 if has_sync else 12
        self.losses.add(
            "sync and ring modulation use the note of another channel; "
            "here that follows the key, at osc3.interval"
        )
        if table := self.tables.get("pitch"):
            self.tables["pitch"] = replace(table, oscillators=(1,))

    def _pitch_step(self, frame: Frame, control: int) -> float:
        if not frame.is_fixed:
            return round(min(max(frame.pitch, -_MOST_SEMITONES), _MOST_SEMITONES), 3)
        note = min(max(round(frame.pitch), _LOWEST_NOTE), _HIGHEST_NOTE)
        if note != frame.pitch and not control & _NOISE:
            self.losses.add("a fixed pitch goes to the nearest note from C0 to A#7")
        return float(lib.TABLE_FIXED_PITCH + equal_hz(note))

    def _convert_pulse_width(self) -> None:
        uses = [bool(control & PULSE) for control in self._controls]
        if not any(uses):
            return
        widths = [frame.pulse_width for frame in self._frames]
        known = self._known(widths, 0x800, "pulse width", "50 %")
        # The chip's pulse is low for the part of the cycle that the register gives.
        duties = [100 * (1 - width / 4096) for width in known]
        if len(set(duties)) == 1:
            self.values["osc1.pulse_width"] = round(duties[0], 2)
        else:
            usual = DEFAULT_VALUES[INDEX["osc1.pulse_width"]]
            self._add_table("pulse_width", [round(duty - usual, 2) for duty in duties], is_sweep=True)

    def _filter_routing(self) -> list[bool]:
        """One that moves the cutoff but never routes it counts on a filter that is on."""
        routing = [frame.is_filtered for frame in self._frames]
        if set(routing) == {None} and any(frame.cutoff is not None for frame in self._frames):
            return [True] * len(routing)
        return [bool(is_filtered) for is_filtered in routing]

    def _convert_filter(self) -> None:
        routing = self._filter_routing()
        self.values["osc1.filtered"] = any(routing)
        filtered = list(itertools.compress(self._frames, routing))
        if not filtered:
            return
        if not all(routing):
            self.losses.add("it goes round the filter for a time; here the filter opens fully instead")
        self._convert_resonance(filtered)
        pairs = list(zip(self._frames, routing, strict=True))
        passbands = self._known(
            [frame.passband if on else LOWPASS for frame, on in pairs], LOWPASS, "filter mode", "low-pass"
        )
        modes = [(passband or LOWPASS) - 1 for passband in passbands]
        self.values["filter.mode"] = modes[0]
        if len(set(modes)) > 1:
            self._add_table("filter_mode", modes)
        cutoffs = self._known([frame.cutoff if on else 0xFF for frame, on in pairs], 0x80, "cutoff", "$80")
        hz = [_cutoffs_hz()[cutoff] for cutoff in cutoffs]
        self.values["filter.cutoff"] = base = min(round(hz[routing.index(True)]), _HIGHEST_CUTOFF_HZ)
        if len(set(hz)) > 1:
            self._add_table("cutoff", [round(math.log2(each / base), 3) for each in hz], is_sweep=True)

    def _convert_resonance(self, filtered: Sequence[Frame]) -> None:
        ((usual, _),) = Counter(frame.resonance for frame in filtered[: FRAME_RATE // 2]).most_common(1)
        self.values["filter.resonance"] = usual
        if any(frame.resonance != usual for frame in filtered):
            self.losses.add(f"the resonance changes during the note; here it stays at {usual}")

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
        self.values |= {f"envelope.{stage}": value for stage, value in stages.items()}
        if len({(frame.attack_decay, frame.sustain_release & 15) for frame in frames}) > 1:
            self.losses.add(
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
        if set(steps) != {FULL_VOLUME}:
            self._add_table("level", steps)


def convert(instrument: Instrument, stem: str) -> tuple[Preset, list[str]]:
    """The preset, and what does not carry over.

    It has no path, so that nothing saves over the instrument or reads it as TOML. The key's ending then
    keeps it apart from a factory preset of the same name.
    """
    conversion = _Conversion(instrument)
    values = list(DEFAULT_VALUES)
    for name, value in conversion.values.items():
        values[INDEX[name]] = float(value)
    preset = Preset(
        key=f"{stem}-ins",
        name=instrument.name or stem,
        description="A GoatTracker instrument.",
        values=tuple(values),
        tables=conversion.tables,
    )
    level = matched_level(preset) if conversion.has_waveform else None
    if level is None:
        conversion.losses.add("on its own it makes next to no sound")
    values[INDEX["voice.level"]] = level or 0.0
    return edited(preset, values=tuple(values)), list(conversion.losses)
