"""GoatTracker 2's instrument files, as section 6.2 of its manual lays them out.

The older versions follow the manual's history, and what GoatTracker 2.76 shows when it has loaded one.
"""

import io
import re
from dataclasses import dataclass
from pathlib import Path

from synth.errors import InputError

MAX_BYTES = 64 * 1024
SIGNATURE_BYTES = 4
JUMP = 0xFF
PULSE_SWEEPS = range(0x01, 0x80)

_VERSIONS = (b"GTI2", b"GTI3", b"GTI4", b"GTI5")
_NAME_BYTES = 16
_NO_GATE_OFF = 0x40


@dataclass(frozen=True)
class Table:
    """The instrument's part of one of a song's tables. Jumps still count rows as that song did."""

    name: str
    start: int  # the number of the first row; 0 if the instrument does not use the table
    rows: tuple[tuple[int, int], ...]

    def row(self, number: int) -> tuple[int, int] | None:
        is_here = self.start and 0 <= number - self.start < len(self.rows)
        return self.rows[number - self.start] if is_here else None


@dataclass(frozen=True)
class Instrument:
    name: str
    attack_decay: int
    sustain_release: int
    first_wave: int
    is_legato: bool
    vibrato_delay: int
    wave: Table
    pulse: Table
    filter: Table
    speed: Table  # its first row is the instrument's vibrato


def is_instrument(content: bytes) -> bool:
    return bool(re.match(rb"GTI[0-9!]", content))


def refuse_song(path: Path, content: bytes) -> None:
    if re.match(rb"GTS[0-9!]", content):
        raise InputError(
            f"{path} is a GoatTracker song; in GoatTracker, export it as a .sid to play (F9), "
            "or save one of its instruments as an .ins for --preset (F7, then F11)"
        )


def signed(byte: int) -> int:
    return byte - 256 if byte >= 128 else byte


def _take(stream: io.BytesIO, count: int, part: str) -> bytes:
    taken = stream.read(count)
    if len(taken) < count:
        raise InputError(f"the instrument is cut off in its {part}; get a whole copy, or save it again")
    return taken


def _table(stream: io.BytesIO, name: str, start: int) -> Table:
    (count,) = _take(stream, 1, name)
    left, right = _take(stream, count, name), _take(stream, count, name)
    return Table(name, start, tuple(zip(left, right, strict=True)))


def _with_doubled_speeds(pulse: Table) -> Table:
    rows = (
        (left, min(max(2 * signed(right), -128), 127) & 0xFF if left in PULSE_SWEEPS else right)
        for left, right in pulse.rows
    )
    return Table(pulse.name, pulse.start, tuple(rows))


def _speed_table_of(vibrato: int) -> Table:
    """Before there was a speed table, one byte held the speed and the depth."""
    return Table("speed table", int(vibrato > 0), ((vibrato >> 4, (vibrato & 15) << 4),))


def read_instrument(content: bytes) -> Instrument:
    if not is_instrument(content):
        raise InputError("it is not a GoatTracker instrument, which starts with GTI5; is it the right file?")
    stream = io.BytesIO(content)
    signature = _take(stream, SIGNATURE_BYTES, "header")
    if signature not in _VERSIONS:
        raise InputError(
            f"it is a {signature.decode('latin-1')} instrument, and only GTI2 to GTI5 load; "
            "load it in GoatTracker 2.59 or later, and save it again"
        )
    version = int(signature[-1:])
    attack_decay, sustain_release, *starts, vibrato, delay, gate_timer, first_wave = _take(
        stream, 9, "header"
    )
    if version == 2:
        vibrato, delay = delay, vibrato
    if version < 5:  # the first wave's top bit turned off the hard restart, and 0 meant legato
        first_wave &= 0x7F
        gate_timer = 0 if first_wave else _NO_GATE_OFF
    name = _take(stream, _NAME_BYTES, "name").split(b"\0")[0].decode("latin-1")
    wave, pulse, filter_ = (
        _table(stream, f"{kind} table", start)
        for kind, start in zip(("wave", "pulse", "filter"), starts, strict=True)
    )
    return Instrument(
        name="".join(filter(str.isprintable, name)).strip(),
        attack_decay=attack_decay,
        sustain_release=sustain_release,
        first_wave=first_wave,
        is_legato=bool(gate_timer & _NO_GATE_OFF),
        vibrato_delay=delay,
        wave=wave,
        pulse=pulse if version >= 4 else _with_doubled_speeds(pulse),
        filter=filter_,
        speed=_table(stream, "speed table", vibrato) if version >= 3 else _speed_table_of(vibrato),
    )
