"""Draws the state of a session. Names go in as Text, never as markup."""

import math
from collections.abc import Collection

from rich import box
from rich.columns import Columns
from rich.console import Group, RenderableType
from rich.panel import Panel
from rich.table import Table
from rich.text import Text

from synth.cli.terminal.piano import LAYOUT, Piano
from synth.cli.text import clock_time, printable
from synth.live.bridge import Status
from synth.live.session import Session
from synth.sound.library import user_bank
from synth.sound.preset import Preset
from synth.sound.preset_numbers import factory_number, user_number
from synth.sound.programs import FACTORY_PROGRAMS
from synth.sound.zones import key_names

_WIDTH = 80
_NOTE_NAMES = ("C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B")
_METER_CELLS = 32
_METER_FLOOR_DB = -48
_ACCENT = "bright_blue"
_HELP = (
    ("Left Right", "preset"),
    ("Up Down", "octave"),
    ("- +", "velocity"),
    ("Space", "sustain"),
    ("Backspace", "silence"),
    ("U", "revert edits"),
    ("R", "record"),
    ("Q", "quit"),
)


def draw(session: Session, slot: int, is_edited: bool, piano: Piano, ascii_only: bool) -> RenderableType:
    status = session.status()
    preset = session.presets[slot]
    drums = key_names(preset)
    notes = (drums.get(note) or _note_name(note) for note in status.notes)
    cells = "#." if ascii_only else "━─"
    rows = {
        "Preset": Text.assemble(
            (printable(preset.name), "bold"),
            (f"  {preset.category}  {preset.chip}  {_number(slot, session.presets)}", "dim"),
            ("  edited" if is_edited else "", "yellow"),
        ),
        "": Text(printable(preset.description), "dim"),
        "Notes": Text(printable((", " if drums else " ").join(notes)), f"bold {_ACCENT}"),
        "Level": _level(status.peak[0], cells).append("  L", "dim"),
        " ": _level(status.peak[1], cells).append("  R", "dim"),
        "Load": _load(status),
    }
    if playing := session.player.playing:
        heading, played, length = playing.player.heading, playing.player.played, playing.player.seconds
        times = " / ".join(clock_time(each) for each in (played, length) if each is not None)
        rows["Song"] = Text(f"{times}  {printable(heading)}")
    take = session.recorder.take
    rows["Take"] = (
        Text.assemble((f"REC {clock_time(take.seconds)}", "bold red"), f"  {printable(take.path)}")
        if take
        else Text("not recording", "dim")
    )
    rows["Audio"] = Text(printable(session.audio.description))
    rows["MIDI"] = Text(printable(session.midi.description))

    table = Table.grid(padding=(0, 2), expand=True)
    table.add_column(style=_ACCENT, width=6, no_wrap=True)
    table.add_column(ratio=1, no_wrap=True, overflow="crop" if ascii_only else "ellipsis")
    for label, value in rows.items():
        table.add_row(label, value)
    body = Group(table, Text(), *_keyboard(piano, status.notes), Text(), _help())
    return Panel(body, box.ROUNDED, title="sidsynth", title_align="left", border_style=_ACCENT, width=_WIDTH)


def _number(slot: int, presets: list[Preset]) -> str:
    """As `sidsynth presets` lists it. A file from elsewhere has none."""
    if slot < len(FACTORY_PROGRAMS):
        return f"{factory_number(FACTORY_PROGRAMS[slot])}/{len(FACTORY_PROGRAMS)}"
    own = user_bank(presets)
    return user_number(own.index(slot)) if slot in own else ""


def _note_name(note: int) -> str:
    return f"{_NOTE_NAMES[note % 12]}{note // 12 - 1}"


def _level(peak: float, cells: str) -> Text:
    decibels = max(20 * math.log10(peak or 1e-9), _METER_FLOOR_DB)
    lit = min(round(_METER_CELLS * (1 - decibels / _METER_FLOOR_DB)), _METER_CELLS)
    meter = Text.assemble((cells[0] * lit, "green"), (cells[1] * (_METER_CELLS - lit), "dim"))
    meter.stylize("yellow", _METER_CELLS - 6, lit)
    meter.stylize("red", _METER_CELLS - 1, lit)
    return meter.append(f" {round(decibels):3} dB" if decibels > _METER_FLOOR_DB else "   - dB")


def _load(status: Status) -> Text:
    return Text.assemble(
        (f"{status.load:<4.0%}", "red" if status.load > 0.8 else ""),
        ("  Voices ", _ACCENT),
        f"{status.voices:<2}",
        ("  Dropouts ", _ACCENT),
        (str(status.dropouts), "yellow" if status.dropouts else ""),
    )


def _keyboard(piano: Piano, notes: Collection[int]) -> list[Text]:
    sharps, naturals = Text("  "), Text()
    for semitone, key in enumerate(LAYOUT):
        name = _NOTE_NAMES[semitone % 12]
        style = "bright_white on grey23" if "#" in name else "black on white"
        if piano.lowest_note + semitone in notes:
            style = f"bold black on {_ACCENT}"
        (sharps if "#" in name else naturals).append(f" {key.upper()} ", style).append(" ")
        if name in ("E", "B"):
            sharps.append("    ")
    sharps.append("   octave   ", _ACCENT).append(str(piano.octave))
    naturals.append(" velocity ", _ACCENT).append(str(piano.velocity))
    if piano.is_sustained:
        naturals.append("  sustain", "bold")
    return [sharps, naturals]


def _help() -> Columns:
    entries = (Text.assemble((key, "bold"), (f" {job}", "dim")) for key, job in _HELP)
    return Columns(entries, padding=(0, 3))
