"""Finds what is wrong with the length that an audio file states, and how to mend it for libsndfile.

A recorder that crashes leaves the sizes of an empty file, and one that writes to a pipe leaves huge ones.
"""

import re
from collections.abc import Sequence
from enum import Enum
from mmap import mmap
from typing import Literal, NamedTuple

from synth.files import mp3_frames
from synth.files.spliced_file import Piece


class Fault(Enum):
    CUT_OFF = "is cut off"
    DAMAGED = "is cut off or damaged"
    UNFINISHED = "has an unfinished header"
    CHAINED = "holds several Ogg streams, of which only the first can be read"


class Repair(NamedTuple):
    fault: Fault | None = None
    pieces: Sequence[Piece] = ()  # none if the file can be read as it is


class _Layout(NamedTuple):
    """Of a file of chunks, each a name, a size and a body."""

    first_chunk: int
    audio_chunk: bytes
    order: Literal["little", "big"]
    name_width: int = 4
    size_width: int = 4
    alignment: int = 2
    counted_header: int = 0  # bytes of a chunk's header that its size includes
    preamble: int = 0  # bytes in the audio chunk before the samples


_WAV, _AU = _Layout(12, b"data", "little"), _Layout(0, b"", "big", alignment=1)
_LAYOUTS = {
    b"RIFF": _WAV,
    b"RF64": _WAV,
    b"RIFX": _Layout(12, b"data", "big"),
    b"FORM": _Layout(12, b"SSND", "big", preamble=8),
    b"caff": _Layout(8, b"data", "big", size_width=8, alignment=1, preamble=4),
    b"riff": _Layout(40, b"data", "little", name_width=16, size_width=8, alignment=8, counted_header=24),
}
_RF64_DATA_SIZE, _AU_DATA_START, _AU_DATA_SIZE = range(28, 36), slice(4, 8), range(8, 12)
_MAX_CHUNKS = 1000
_CHUNK_NAME = re.compile(rb"[A-Za-z_][ -~]{3}")
_TAGS = (b"ID3", b"TAG", b"APETAGEX")
_MOST_PADDING = 4096  # a disk's sector

_OGG_PAGE = re.compile(rb"OggS\0(?P<flags>[\0-\7]).{8}(?P<stream>.{4}).{8}(?P<segments>.)", re.DOTALL)
_LONGEST_OGG_PAGE, _LAST_OGG_PAGE = 65_307, 4


def find_repair(content: mmap) -> Repair:
    mark = content[:4]
    if mark in _LAYOUTS:
        return _repair_chunks(content, _LAYOUTS[mark])
    if mark == b".snd":
        return _repair_size(content, _AU, _AU_DATA_SIZE, int.from_bytes(content[_AU_DATA_START], "big"))
    if mark == b"OggS":
        return Repair(_ogg_fault(content))
    if mark != b"fLaC" and (start := mp3_frames.first_frame(content)) is not None:
        frames = mp3_frames.find_frames(content, start)
        fault = Fault.DAMAGED if frames.has_gap else Fault.CUT_OFF if frames.is_cut_off else None
        return Repair(fault, mp3_frames.with_true_length(content, frames))
    return Repair()


def _repair_chunks(content: mmap, layout: _Layout) -> Repair:
    place = layout.first_chunk
    for _ in range(_MAX_CHUNKS):
        body = place + layout.name_width + layout.size_width
        if body > len(content):
            break
        field = range(body - layout.size_width, body)
        if content[place : place + 4] == layout.audio_chunk:
            return _repair_size(content, layout, _RF64_DATA_SIZE if content[:4] == b"RF64" else field, body)
        size = _number(content, layout, field) - layout.counted_header
        place = body + size + -size % layout.alignment
    return Repair()


def _repair_size(content: mmap, layout: _Layout, field: range, body: int) -> Repair:
    """`field` holds the size of the audio chunk, which begins at `body`."""
    stated = _number(content, layout, field)
    size, present = stated - layout.counted_header, len(content) - body
    if present <= layout.preamble:
        return Repair()
    if size > present:
        fault = None if _means_unknown(stated) else Fault.CUT_OFF
    elif _audio_goes_on(content, layout, body, max(size, layout.preamble)):
        fault = Fault.UNFINISHED
    else:
        return Repair()
    true_size = min(present + layout.counted_header, 256 ** len(field) - 1).to_bytes(len(field), layout.order)
    return Repair(fault, [range(field.start), true_size, range(field.stop, len(content))])


def _means_unknown(size: int) -> bool:
    """Writers to pipes put about the largest number that fits, signed or not."""
    return size >> 24 in (0x7F, 0xFF) or size == 2**31 or size >= 2**62


def _audio_goes_on(content: mmap, layout: _Layout, body: int, size: int) -> bool:
    """Whether what follows the stated end is more audio, and not a chunk, a tag or padding."""
    end = body + size
    for place in (end, end + -size % layout.alignment):
        after = place + layout.name_width + layout.size_width
        chunk_size = _number(content, layout, range(after - layout.size_width, after))
        is_chunk = _CHUNK_NAME.match(content, place) and chunk_size <= len(content) - place
        if place >= len(content) or is_chunk or content[place : place + 8].startswith(_TAGS):
            return False
    if size == layout.preamble:
        return True
    # Some recorders bring the header up to date every so often.
    return len(content) - end > _MOST_PADDING and len(set(content[end : end + _MOST_PADDING])) > 1


def _number(content: mmap, layout: _Layout, field: range) -> int:
    return int.from_bytes(content[field.start : field.stop], layout.order)


def _ogg_fault(content: mmap) -> Fault | None:
    first = _OGG_PAGE.match(content)
    pages = list(_OGG_PAGE.finditer(content, max(0, len(content) - _LONGEST_OGG_PAGE)))
    if not first or not pages:
        return None
    last = pages[-1]
    if last["stream"] != first["stream"]:
        return Fault.CHAINED
    body = last.end() + last["segments"][0]
    is_whole = body + sum(content[last.end() : body]) <= len(content)
    return None if is_whole and last["flags"][0] & _LAST_OGG_PAGE else Fault.CUT_OFF
