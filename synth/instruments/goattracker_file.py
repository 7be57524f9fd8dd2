"""GoatTracker 2's instrument files and the instruments of its songs, as section 6 of its manual has them.

The older versions follow the manual's history, and what GoatTracker 2.76 shows when it has loaded one.
"""

import io
import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from synth.errors import InputError
from synth.instruments.sid_registers import signed

JUMP = 0xFF
PULSE_SWEEPS = range(0x01, 0x80)

_VERSIONS = (b"GTI2", b"GTI3", b"GTI4", b"GTI5")
_SONG_VERSION = b"GTS5"
_SIGNATURE_BYTES, _HEADER_BYTES, _NAME_BYTES, _CREDIT_BYTES = 4, 9, 16, 32
_ORDER_LISTS = (3, 6)  # to a subtune; the stereo edition has six
_ROW_BYTES = 4
_TABLES = ("wave table", "pulse table", "filter table", "speed table")
_NO_GATE_OFF = 0x40


@dataclass(frozen=True)
class Table:
    """One of a song's tables, or an instrument's part of it. Jumps still count rows as that song did."""

    name: str
    start: int  # the number of the instrument's first row; 0 if it does not use the table
    rows: tuple[tuple[int, int], ...]
    first: int  # the number of the first of `rows`

    def row(self, number: int) -> tuple[int, int] | None:
        is_here = self.first and 0 <= number - self.first < len(self.rows)
        return self.rows[number - self.first] if is_here else None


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


@dataclass(frozen=True)
class Song:
    title: str
    author: str
    instruments: list[Instrument]  # those that its patterns name most often come first


def is_instrument(content: bytes) -> bool:
    return bool(re.match(rb"GTI[0-9!]", content))


def is_song(content: bytes) -> bool:
    return bool(re.match(rb"GTS[0-9!]", content))


def _take(stream: io.BytesIO, count: int, part: str) -> bytes:
    taken = stream.read(count)
    if len(taken) < count:
        raise InputError(f"the file is cut off in its {part}; get a whole copy, or save it again")
    return taken


def _text(raw: bytes) -> str:
    return "".join(filter(str.isprintable, raw.split(b"\0")[0].decode("latin-1"))).strip()


def _rows(stream: io.BytesIO, name: str) -> tuple[tuple[int, int], ...]:
    (count,) = _take(stream, 1, name)
    return tuple(zip(_take(stream, count, name), _take(stream, count, name), strict=True))


def _with_doubled_speeds(pulse: Table) -> Table:
    rows = (
        (left, min(max(2 * signed(right), -128), 127) & 0xFF if left in PULSE_SWEEPS else right)
        for left, right in pulse.rows
    )
    return Table(pulse.name, pulse.start, tuple(rows), pulse.first)


def _speed_table_of(vibrato: int) -> Table:
    """Before there was a speed table, one byte held the speed and the depth."""
    return Table("speed table", int(vibrato > 0), ((vibrato >> 4, (vibrato & 15) << 4),), 1)


def _instrument(header: bytes, name: bytes, version: int, table: Callable[[str, int], Table]) -> Instrument:
    """`table` gives each table in turn, from its name and the row at which the instrument starts."""
    attack_decay, sustain_release, *starts, vibrato, delay, gate_timer, first_wave = header
    if version == 2:
        vibrato, delay = delay, vibrato
    if version < 5:  # the first wave's top bit turned off the hard restart, and 0 meant legato
        first_wave &= 0x7F
        gate_timer = 0 if first_wave else _NO_GATE_OFF
    wave, pulse, filter_ = map(table, _TABLES, starts)
    return Instrument(
        name=_text(name),
        attack_decay=attack_decay,
        sustain_release=sustain_release,
        first_wave=first_wave,
        is_legato=bool(gate_timer & _NO_GATE_OFF),
        vibrato_delay=delay,
        wave=wave,
        pulse=pulse if version >= 4 else _with_doubled_speeds(pulse),
        filter=filter_,
        speed=table(_TABLES[-1], vibrato) if version >= 3 else _speed_table_of(vibrato),
    )


def read_instrument(content: bytes) -> Instrument:
    if not is_instrument(content):
        raise InputError("it is not a GoatTracker instrument, which starts with GTI5; is it the right file?")
    stream = io.BytesIO(content)
    signature = _take(stream, _SIGNATURE_BYTES, "header")
    if signature not in _VERSIONS:
        raise InputError(
            f"it is a {signature.decode('latin-1')} instrument, and only GTI2 to GTI5 load; "
            "load it in GoatTracker 2.59 or later, and save it again"
        )
    header, name = _take(stream, _HEADER_BYTES, "header"), _take(stream, _NAME_BYTES, "name")
    return _instrument(
        header,
        name,
        int(signature[-1:]),
        lambda table, start: Table(table, start, _rows(stream, table), start),
    )


def _song_instruments(stream: io.BytesIO, order_lists: int) -> list[Instrument]:
    def count(part: str) -> int:
        return _take(stream, 1, part)[0]

    for _ in range(count("order lists") * order_lists):
        _take(stream, count("order lists") + 1, "order lists")
    stored = [_take(stream, _HEADER_BYTES + _NAME_BYTES, "instruments") for _ in range(count("instruments"))]
    rows = {table: _rows(stream, table) for table in _TABLES}
    uses: Counter[int] = Counter()
    for _ in range(count("patterns")):
        uses.update(_take(stream, count("patterns") * _ROW_BYTES, "patterns")[1::_ROW_BYTES])
    return [
        _instrument(
            each[:_HEADER_BYTES],
            each[_HEADER_BYTES:],
            5,
            lambda table, start: Table(table, start, rows[table], 1),
        )
        for _, each in sorted(enumerate(stored, 1), key=lambda numbered: -uses[numbered[0]])
    ]


def read_song(content: bytes) -> Song:
    if not is_song(content):
        raise InputError("it is not a GoatTracker song, which starts with GTS5; is it the right file?")
    stream = io.BytesIO(content)
    if (signature := _take(stream, _SIGNATURE_BYTES, "header")) != _SONG_VERSION:
        raise InputError(
            f"it is a {signature.decode('latin-1')} song, and only GTS5 loads; "
            "load it in GoatTracker 2.59 or later, and save it again"
        )
    title, author, _ = (_text(_take(stream, _CREDIT_BYTES, "header")) for _ in range(3))
    body = stream.read()
    for order_lists in _ORDER_LISTS:  # nothing says which it is, but only one ends with the file
        with suppress(InputError):
            instruments = _song_instruments(stream := io.BytesIO(body), order_lists)
            if not stream.read(1):
                return Song(title, author, instruments)
    return Song(title, author, _song_instruments(io.BytesIO(body), _ORDER_LISTS[0]))
