"""The lifted song as a Standard MIDI File."""

import functools
import struct
from collections.abc import Iterable, Sequence

from mido.midifiles.meta import encode_variable_int

from synth.files.song_events import TEMPO_PREFIX
from synth.lift.grid import TICKS_PER_BEAT, Grid
from synth.lift.performance import Event

_COPYRIGHT, _NAME, _END = 0x02, 0x03, 0x2F
_FOUR_FOUR = b"\xff\x58\x04\x04\x02\x18\x08"
_PARALLEL_TRACKS = 1


@functools.lru_cache(4096)
def _variable_length(number: int) -> bytes:
    return bytes(encode_variable_int(number))


def _sized(head: bytes, body: bytes) -> bytes:
    return head + _variable_length(len(body)) + body


def _meta(kind: int, text: str = "") -> bytes:
    return _sized(bytes([0xFF, kind]), text.encode(errors="replace"))


def _track(name: str, events: Iterable[Event], end: int = 0) -> bytes:
    body, now = bytearray(b"\0" + _meta(_NAME, name)), 0
    for tick, message in events:
        body += _variable_length(tick - now) + message
        now = tick
    body += _variable_length(max(0, end - now)) + _meta(_END)
    return struct.pack(">4sI", b"MTrk", len(body)) + body


def song_file(
    title: str, author: str, cue: bytes, grid: Grid, seconds: float, tracks: Sequence[tuple[str, list[Event]]]
) -> bytes:
    """`cue` is the SysEx that holds the sounds."""
    opening = (
        _meta(_COPYRIGHT, author),
        _FOUR_FOUR,
        TEMPO_PREFIX + grid.microseconds.to_bytes(3),
        _sized(cue[:1], cue[1:]),
    )
    header = struct.pack(">4sIHHH", b"MThd", 6, _PARALLEL_TRACKS, 1 + len(tracks), TICKS_PER_BEAT)
    first = _track(title, ((0, message) for message in opening), grid.tick(seconds))
    return header + first + b"".join(_track(name, events) for name, events in tracks)
