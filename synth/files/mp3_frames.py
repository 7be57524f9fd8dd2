"""Finds the frames of an MP3 file (MPEG 1, 2 or 2.5, layer III), and so its true length.

The decoder believes the count in a Xing frame. Without one it guesses from the first frame's bit rate, and
stops there.
"""

import functools
import re
import struct
from dataclasses import dataclass, field
from mmap import mmap

from synth.files.spliced_file import Piece

_SYNC = re.compile(rb"\xff[\xe2\xe3\xf2\xf3\xfa\xfb]")
_ID3 = re.compile(rb"ID3[\x02-\x04]..([\0-\x7f]{4})", re.DOTALL)
_ZEROS = re.compile(rb"\0*")
_TAGS = (b"ID3", b"TAG", b"APETAGEX", b"LYRICS")
_ID3_HEADER_SIZE, _HEADER_SIZE = 10, 4
_MPEG_1 = 3
_KILOBITS_MPEG_1 = (0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 0)
_KILOBITS_MPEG_2 = (0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 0)
_RATES = (44_100, 48_000, 32_000, 0)
_RATE_DIVISORS = {0: 4, 2: 2, _MPEG_1: 1}
_NO_CRC, _ROOMY_BIT_RATE, _RATE_BITS, _MONO = 0x01, 0x90, 0x0C, 0xC0
_XING = struct.Struct(">4sIII")  # mark, which fields follow, frames, bytes
_HAS_FRAMES_AND_BYTES = 3
_MOST_LEADING_JUNK = 4096
_FRAMES_THAT_CONVINCE = 5  # in a row, since other data can look like one header


@dataclass
class Mp3Frames:
    runs: list[range] = field(default_factory=list)  # of whole frames, between tags and junk
    count: int = 0
    bit_rates: set[int] = field(default_factory=set)
    has_gap: bool = False
    is_cut_off: bool = False


def first_frame(content: bytes | mmap) -> int | None:
    """None if this is no MP3 file."""
    start = _after_tags(content, 0)
    return _next_run(content, start, start + _MOST_LEADING_JUNK)


def find_frames(content: mmap, start: int) -> Mp3Frames:
    frames = Mp3Frames()
    place: int | None = start
    while place is not None:
        start = place
        while size := _frame_size(header := content[place : place + 3]):
            if place + size > len(content):
                frames.is_cut_off = True
                break
            frames.count += 1
            frames.bit_rates.add(header[2] >> 4)
            place += size
        frames.runs.append(range(start, place))
        is_tag = content[place : place + 8].startswith(_TAGS)
        place = None if frames.is_cut_off else _next_run(content, _after_tags(content, place), len(content))
        frames.has_gap |= place is not None and not is_tag
    return frames


def with_true_length(content: mmap, frames: Mp3Frames) -> list[Piece]:
    """The frames alone, led by a Xing frame that lets the decoder reach the last."""
    first, *others = frames.runs
    size = sum(map(len, frames.runs))
    header = content[first.start : first.start + _HEADER_SIZE]
    place = _xing_place(header)
    opening = content[first.start : first.start + _frame_size(header[:3])]
    mark, fields, count, _ = _XING.unpack_from(opening.ljust(place + _XING.size), place)
    if mark in (b"Xing", b"Info") and fields & _HAS_FRAMES_AND_BYTES == _HAS_FRAMES_AND_BYTES:
        # It is kept for what follows: how much silence the encoder added.
        xing = _XING.pack(mark, fields, max(count, frames.count - 1), size)
        return [first[:place], xing, first[place + _XING.size :], *others]
    if len(frames.bit_rates) == 1:
        return [*frames.runs]
    header = bytes([header[0], header[1] | _NO_CRC, header[2] & _RATE_BITS | _ROOMY_BIT_RATE, header[3]])
    room = _frame_size(header[:3])
    xing = _XING.pack(b"Xing", _HAS_FRAMES_AND_BYTES, frames.count, room + size)
    return [(header.ljust(place, b"\0") + xing).ljust(room, b"\0"), *frames.runs]


@functools.lru_cache(1024)
def _frame_size(header: bytes) -> int:
    """From its first three bytes; 0 if they begin no frame."""
    if len(header) < 3 or not _SYNC.match(header):
        return 0
    version = header[1] >> 3 & 3
    kilobits = (_KILOBITS_MPEG_1 if version == _MPEG_1 else _KILOBITS_MPEG_2)[header[2] >> 4]
    rate = _RATES[header[2] >> 2 & 3] // _RATE_DIVISORS[version]
    samples, padding = 1152 if version == _MPEG_1 else 576, header[2] >> 1 & 1
    return samples * kilobits * 1000 // 8 // rate + padding if kilobits and rate else 0


def _xing_place(header: bytes) -> int:
    """After the side information."""
    mono, stereo = (17, 32) if header[1] >> 3 & 3 == _MPEG_1 else (9, 17)
    return _HEADER_SIZE + (mono if header[3] & _MONO == _MONO else stereo)


def _after_tags(content: bytes | mmap, place: int) -> int:
    while tag := _ID3.match(content, place):
        place += _ID3_HEADER_SIZE + functools.reduce(lambda size, byte: size << 7 | byte, tag[1])
    padding = _ZEROS.match(content, place)
    return padding.end() if padding else place


def _next_run(content: bytes | mmap, start: int, end: int) -> int | None:
    places = (sync.start() for sync in _SYNC.finditer(content, start, end))
    return next((place for place in places if _begins_run(content, place)), None)


def _begins_run(content: bytes | mmap, place: int) -> bool:
    for count in range(_FRAMES_THAT_CONVINCE):
        if not (size := _frame_size(content[place : place + 3])):
            return count > 1 and place >= len(content)
        place += size
    return True
