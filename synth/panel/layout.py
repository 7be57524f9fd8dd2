"""Where each control goes, as plain data that any front panel can draw.

A parameter that has no place here joins its section's module, or gets a tab of its own.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from synth.panel.labels import title
from synth.sound.parameters import CONTROLS, LANES, PARAMETERS, STAGES, Family, Parameter

OSCILLATORS = ("osc1", "osc2", "osc3")
BESIDE_THE_KEYS = ("wheel",)

WidgetKind = Literal[
    "envelope_graph", "filter_graph", "noise_graph", "meters", "phrase", "routes", "tables",
    "zone", "zone_map",
]  # fmt: skip


@dataclass(frozen=True)
class Row:
    """The controls of these parameters, side by side."""

    names: tuple[str, ...]
    type: str = field(default="row", init=False)


@dataclass(frozen=True)
class Strip:
    """One oscillator on one line: rows of buttons above each other, and then its knobs."""

    title: str
    buttons: tuple[Row, ...]
    knobs: Row
    silenced_by: str  # the strip is dimmed while this parameter is 0
    type: str = field(default="strip", init=False)


@dataclass(frozen=True)
class Widget:
    """A graph or an editor that takes the room that the rows leave."""

    kind: WidgetKind
    section: str = ""
    type: str = field(default="widget", init=False)


@dataclass(frozen=True)
class Module:
    title: str  # empty where its tab says it all
    items: tuple[Row | Strip | Widget, ...]  # from the top
    colour: str = "violet"  # in colours.py
    width: float = 1  # against the modules beside it
    knob_size: float = 1
    family: Family | None = None  # shown only for this kind of chip
    place: str = ""  # in the signal path; modules for different chips share one


@dataclass(frozen=True)
class Tab:
    title: str
    modules: tuple[Module, ...]
    # Its lamp is lit while any of these is in use: a parameter off its default, or routes, a table, zones
    # or a phrase that is there.
    lamp: tuple[str, ...] = ()


@dataclass(frozen=True)
class Layout:
    signal_path: tuple[Module, ...]  # always shown
    zone_map: Module  # in a preset with zones, it covers the signal path up to the output
    tabs: tuple[Tab, ...]


def _row(section: str, keys: str) -> Row:
    return Row(tuple(f"{section}.{key}" if section else key for key in keys.split()))


def _oscillator(name: str) -> Strip:
    buttons = (_row(name, "waveform"), _row(name, "sync ring filtered muted"))
    return Strip(name[-1], buttons, _row(name, "interval detune fixed pulse_width level"), f"{name}.waveform")


def _envelope(section: str, *switches: Row) -> tuple[Row | Widget, ...]:
    return (Widget("envelope_graph", section), *switches, _row(section, " ".join(STAGES)))


def _lfo(name: str) -> Module:
    rows = (_row(name, "shape"), _row(name, "rate delay"), _row(name, "division retrigger"))
    return Module(title(name), rows, width=1.05, knob_size=1.3)


def _knobs(name: str, *rows: Row | Widget, width: float = 1, colour: str = "violet") -> Module:
    return Module(name, rows, colour, width, knob_size=1.3)


_VOICE = (
    _row("", "chip"),
    _row("voice", "mode"),
    _row("voice", "polyphony glide transpose bend_range"),
    _row("voice", "unison unison_detune unison_spread one_shot"),
)
_FILTER = (
    Widget("filter_graph"),
    _row("filter", "mode"),
    _row("filter", "cutoff resonance key_tracking brightness"),
)
_NOISE = (Widget("noise_graph"), _row("psg", "exact_tuning"), _row("psg", "noise_period"))
_OUTPUT = (
    Widget("meters"),
    _row("voice", "level pan velocity pressure"),
    _row("", "volume pan expression portamento_time"),
)
_SIGNAL_PATH = (
    Module("Voice", _VOICE, "red", place="voice"),
    Module("Oscillators", tuple(map(_oscillator, OSCILLATORS)), "orange", 1.9, place="oscillators"),
    Module("Filter", _FILTER, "yellow", family="sid", place="filter"),
    Module("Noise and tuning", _NOISE, "yellow", family="psg", place="filter"),
    Module("Envelope", _envelope("envelope", _row("envelope", "delay_bug thump")), "green", place="envelope"),
    Module("Output", _OUTPUT, "blue", place="output"),
)
_MODULATORS = (
    _lfo("lfo1"),
    _lfo("lfo2"),
    Module("Mod envelope", _envelope("mod_envelope"), width=1.25),
    _knobs("Vibrato", _row("vibrato", "depth"), _row("vibrato", "rate"), width=0.5),
)
_KEYS = (
    _knobs(
        "Arpeggiator",
        _row("arpeggiator", "pattern"),
        _row("arpeggiator", "rate octaves gate swing"),
        _row("arpeggiator", "division latch one_voice"),
        width=2.4,
    ),
    _knobs("Note priority", _row("voice", "priority")),
    _knobs("Audio input", _row("input", "level"), _row("input", "gated")),
)
_EFFECTS = (
    _knobs("Chorus", _row("chorus", "mix"), _row("chorus", "rate depth"), colour="blue"),
    _knobs(
        "Delay",
        _row("delay", "mix time division"),
        _row("delay", "feedback damping ping_pong"),
        width=1.5,
        colour="blue",
    ),
    _knobs("Reverb", _row("reverb", "mix decay"), _row("reverb", "damping pre_delay"), colour="blue"),
)
_TABS = (
    Tab("Modulators", _MODULATORS),
    Tab("Routes", (Module("", (Widget("routes"),)),), ("routes",)),
    Tab("Step tables", (Module("", (Widget("tables"),)),), tuple(f"tables.{lane.name}" for lane in LANES)),
    Tab(
        "Osc envelopes",
        tuple(Module(f"{title(name)} envelope", _envelope(name)) for name in OSCILLATORS),
        tuple(f"{name}.{stage}" for name in OSCILLATORS for stage in STAGES),
    ),
    Tab("Arp and input", _KEYS, ("arpeggiator.pattern", "input.level")),
    Tab("Speech", (_knobs("Speech", Widget("phrase"), _row("speech", "level hold filtered")),), ("phrase",)),
    Tab("Effects", _EFFECTS, ("chorus.mix", "delay.mix", "reverb.mix")),
    Tab("Zones", (Module("", (Widget("zone"),), "orange", knob_size=1.3),), ("zones",)),
)
PLAN = Layout(_SIGNAL_PATH, Module("Zones", (Widget("zone_map"),), "orange", place="zones"), _TABS)


def rows(layout: Layout) -> Iterator[Row]:
    for module in (*layout.signal_path, *(module for tab in layout.tabs for module in tab.modules)):
        for item in module.items:
            if isinstance(item, Strip):
                yield from (*item.buttons, item.knobs)
            elif isinstance(item, Row):
                yield item


def layout(parameters: Sequence[Parameter] = PARAMETERS + CONTROLS) -> Layout:
    """The plan, with one place for each of these parameters and none for any other."""
    known = {parameter.name for parameter in parameters}
    placed = {*BESIDE_THE_KEYS, *(name for row in rows(PLAN) for name in row.names)}
    unplaced: dict[str, tuple[str, ...]] = {}
    for parameter in parameters:
        if parameter.name not in placed:
            unplaced[parameter.section] = (*unplaced.get(parameter.section, ()), parameter.name)
    last_rows = {row.names[0].rpartition(".")[0]: row for row in rows(PLAN)}
    added = {row: unplaced.pop(section, ()) for section, row in last_rows.items()}

    def filled_row(row: Row) -> Row:
        return Row((*(name for name in row.names if name in known), *added.get(row, ())))

    def filled_item(item: Row | Strip | Widget) -> Row | Strip | Widget:
        if isinstance(item, Strip):
            return replace(item, knobs=filled_row(item.knobs))
        return filled_row(item) if isinstance(item, Row) else item

    def filled(modules: tuple[Module, ...]) -> tuple[Module, ...]:
        return tuple(replace(module, items=tuple(map(filled_item, module.items))) for module in modules)

    tabs = [replace(tab, modules=filled(tab.modules)) for tab in PLAN.tabs]
    for section, names in unplaced.items():
        tabs.append(Tab(title(section), (_knobs(title(section), Row(names)),), names))
    return Layout(filled(PLAN.signal_path), PLAN.zone_map, tuple(tabs))
