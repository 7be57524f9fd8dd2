"""Reads Standard MIDI Files as they are found, which is often not as the standard has them."""

import codecs
import math
import re
import struct
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from synth._native import lib
from synth.errors import InputError
from synth.files.midi_track import Track, TrackReader
from synth.files.song_events import SongEvents
from synth.files.text import decode, read_bytes

MAX_FILE_BYTES = 16 * 2**20
MAX_SONG_HOURS = 4

_HEADER = struct.Struct(">4sIHHH")
_CHUNK_HEAD = re.compile(rb"([ -~]{4})(.{4})", re.DOTALL)
_TRACK = b"MTrk"
_MAX_TRACKS = 0xFFFF
# Old Macintosh archives put 128 bytes of their own in front.
_MAX_PREFIX_BYTES = 512
_TRACKS_IN_SEQUENCE = 2
_MAX_TEXT_LENGTH = 200


@dataclass(init=False)
class Song:
    events: SongEvents
    seconds: float
    title: str
    warnings: Sequence[str]
    """Lines for the user, each naming the file."""
    byline: str
    """The author, if a text names one."""
    copyright: str

    def __init__(
        self,
        events: Iterable[tuple[float, bytes]],
        seconds: float,
        title: str = "",
        warnings: Sequence[str] = (),
        byline: str = "",
        copyright: str = "",
    ) -> None:
        self.events = events if isinstance(events, SongEvents) else SongEvents.pack(events)
        self.seconds, self.title, self.warnings = seconds, title, warnings
        self.byline, self.copyright = byline, copyright


def read_song(path: str | Path, first_seconds: float | None = None) -> Song:
    """The song in a file, or only its `first_seconds`. Its title is the file's name if it has no other."""
    content = _unwrap(path, read_bytes(path, MAX_FILE_BYTES))
    _, header_size, kind, track_count, division = _HEADER.unpack_from(content)
    if not division & (0xFF if division & 0x8000 else 0x7FFF):
        raise InputError(f"{path} is damaged: its header gives no unit of time; export it again")
    # A header may be longer than the six bytes that are defined so far, but not by much.
    reader = _survey_tracks(
        content, 8 + header_size if 6 <= header_size <= 0xFF else _HEADER.size, track_count
    )
    if not reader.tracks:
        raise InputError(f"{path} is cut off before its first track; copy or export it again")

    wanted = math.inf if first_seconds is None else first_seconds
    events, seconds = reader.read(division, kind == _TRACKS_IN_SEQUENCE, math.nextafter(wanted, math.inf))
    if wanted < seconds:
        events, seconds = events.before(wanted), wanted
    check_length(path, seconds)
    warnings = [f"{path} {fault}" for fault in _faults(reader, track_count)]
    byline = _first_text(track.byline for track in reader.tracks)
    copyright = _first_text(track.copyright for track in reader.tracks)
    return Song(events, seconds, _title(reader.tracks) or Path(path).stem, warnings, byline, copyright)


def check_length(path: str | Path, seconds: float) -> None:
    if seconds > MAX_SONG_HOURS * 3600:
        raise InputError(
            f"{path} would last {math.ceil(seconds / 360) / 10:,g} hours, and the limit is {MAX_SONG_HOURS}; "
            "take its start with --seconds"
        )


def _is_riff(content: bytes) -> bool:
    return content.startswith(b"RIFF") and content[8:12] == b"RMID"


def _header_position(content: bytes) -> int:
    return content.find(b"MThd\0\0", 0, None if _is_riff(content) else _MAX_PREFIX_BYTES)


def is_midi(content: bytes) -> bool:
    return _header_position(content) >= 0


def _unwrap(path: str | Path, content: bytes) -> bytes:
    """The file from its MThd header on."""
    start = _header_position(content)
    if start < 0:
        fault = "is not a MIDI file" if content else "is empty, not a MIDI file"
        raise InputError(f"{path} {fault}; give a Standard MIDI File (.mid, .kar or .rmi)")
    wrapped_size = int.from_bytes(content[start - 4 : start], "little") if _is_riff(content) else 0
    content = content[start : start + wrapped_size if wrapped_size else None]
    if len(content) < _HEADER.size:
        raise InputError(f"{path} is cut off inside its header; copy or export it again")
    return content


def _chunk_at(body: bytes, position: int) -> tuple[bytes, int] | None:
    """The name and the end of the chunk that starts here. Only a track may claim to outrun the file."""
    head = _CHUNK_HEAD.match(body, position)
    if not head:
        return None
    name, end = head[1], head.end() + int.from_bytes(head[2], "big")
    return (name, end) if name == _TRACK or end <= len(body) else None


def _next_track(body: bytes, position: int) -> int:
    found = body.find(_TRACK, position)
    return found if found >= 0 else len(body)


def _survey_tracks(content: bytes, position: int, track_count: int) -> TrackReader:
    """Skips unknown chunks and padding. A length that leads nowhere gives way to the next track's mark.

    Past the declared count, junk ends the song: what follows is left over from a longer file.
    """
    reader = TrackReader(content)
    while position < len(content) and len(reader.tracks) < _MAX_TRACKS:
        chunk = _chunk_at(content, position)
        if not chunk:
            if len(reader.tracks) >= max(track_count, 1):
                break
            position = _next_track(content, position + 1)
            continue
        (name, end), start = chunk, position + 8
        if name == b"MThd":
            break
        if name == _TRACK and (end == len(content) or _chunk_at(content, end)):
            reader.add_track(start, end)
        elif name == _TRACK:
            end = _next_track(content, start)
            track = reader.add_track(start, end)
            if len(reader.tracks) >= track_count and start + track.size < end:
                break
        position = end
    return reader


def _faults(reader: TrackReader, track_count: int) -> Iterator[str]:
    tracks = reader.tracks
    if len(tracks) < track_count or not tracks[-1].ended:
        yield "is cut off or damaged at its end; playing what is there"
    if broken := [number for number, track in enumerate(tracks[:-1], 1) if track.broken]:
        others = f" and {len(broken) - 1} more" if len(broken) > 1 else ""
        yield f"is damaged in track {broken[0]}{others}; playing what comes before the damage"
    if bad_values := sum(track.bad_values for track in tracks):
        yield f"has values out of range in {bad_values} of its events; limiting or skipping them"
    if reader.port_count > lib.SMF_PORTS:
        yield f"uses {reader.port_count} MIDI ports, and the limit is {lib.SMF_PORTS}; some will be shared"
    if not reader.has_notes:
        yield "has no notes"


def _title(tracks: list[Track]) -> str:
    return _first_text([*(track.karaoke_title for track in tracks), tracks[0].name])


def _first_text(texts: Iterable[bytes]) -> str:
    text = next(filter(None, texts), b"")
    if not text.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = text.partition(b"\0")[0]
    return " ".join(decode(text).replace("\0", " ").split())[:_MAX_TEXT_LENGTH]
