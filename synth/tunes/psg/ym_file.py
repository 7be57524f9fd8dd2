"""A YM file, Arnaud Carré's format: the YM2149's registers in each frame, usually packed with LHA."""

import re
import struct
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from synth._native import lib
from synth.chips.psg import shared_tables
from synth.errors import InputError
from synth.files.text import size_text
from synth.limits import SAMPLE_RATES
from synth.tunes.psg import atari_text, lha, psg_log
from synth.tunes.psg.ym_events import MAX_DRUMS, SHAPE_NOT_WRITTEN, frame_events
from synth.tunes.tune import Tune

MAX_BYTES = 8 * 2**20

_SIGNATURE = re.compile(rb"YM[0-9]!|YM3b|(?:YMT[0-9]|MIX1)(?=LeOnArD!)")
_BARE_KINDS, _KINDS_WITH_HEADER = ("YM2", "YM3", "YM3b"), ("YM4", "YM5", "YM6")
_BARE_REGISTERS, _REGISTERS = 14, 16
_YM4_HEADER = struct.Struct(">12xIIII")  # frames, attributes, drums, loop frame
_HEADER = struct.Struct(">12xIIHIHIH")  # frames, attributes, drums, clock, rate, loop frame, bytes to skip
_INTERLEAVED, _SIGNED_DRUMS, _FOUR_BIT_DRUMS = 1, 2, 4
_ATARI_CLOCK, _ATARI_FRAME_RATE = 2_000_000, 50
# A file names no machine. Most ST files round the clock to 2 MHz; real STs run slightly faster.
_ATARI_CLOCKS = range(_ATARI_CLOCK, 2_010_001)
_MAX_STORED_DRUMS = 1024
_MAX_NAME_LENGTH = 200
_END_MARK = b"End!"
_LEVEL_C, _ENVELOPE_FINE, _ENVELOPE_COARSE, _SHAPE = range(10, 14)
_YM2_DRUM, _YM2_SHAPE = 0x80, 10


@dataclass
class _Song:
    frames: NDArray[np.uint8]  # (frames, registers)
    loop_frame: int | None
    clock: int = _ATARI_CLOCK
    rate: int = _ATARI_FRAME_RATE
    drums: list[bytes] = field(default_factory=list)
    title: str = ""
    author: str = ""


def recognises(content: bytes) -> bool:
    return bool(_SIGNATURE.match(content)) or lha.recognises(content)


def read(path: Path, content: bytes) -> Tune:
    warnings = []
    if not _SIGNATURE.match(content):
        content, is_intact = lha.unpack(path, content, MAX_BYTES)
        if not is_intact:
            warnings.append(f"{path} fails its checksum, so it may be damaged")
    if len(content) > MAX_BYTES:
        raise InputError(f"{path} is over the limit of {size_text(MAX_BYTES)}; is it the right file?")
    kind = _kind(path, content)
    song = _read_bare(path, content, kind) if kind in _BARE_KINDS else _read_with_header(path, content, kind)
    psg_log.check_hz(path, "clock", song.clock, psg_log.CLOCKS)
    psg_log.check_hz(path, "frame rate", song.rate, psg_log.FRAME_RATES)
    seconds = len(song.frames) / song.rate
    psg_log.check_duration(path, seconds)
    if kind == "YM2":
        song.frames = _with_ym2_buzzer(song.frames)
        if (drum_frames := song.frames[:, _LEVEL_C] >= _YM2_DRUM).any():
            song.frames[drum_frames, _LEVEL_C] = 0
            warnings.append(f"{path} plays without its drums, as a YM2 file does not hold their samples")
    events, lacks_drum = frame_events(song.frames, int(kind[2]), song.drums)
    if lacks_drum:
        warnings.append(f"{path} asks for a drum that it does not hold")
    loop_event = loop_frames = 0
    if song.loop_frame is not None:
        loop_frame = song.loop_frame if song.loop_frame < len(song.frames) else 0
        loop_event = int(np.searchsorted(events["tick"], loop_frame))
        loop_frames = len(song.frames) - loop_frame
    log = psg_log.ChipLog(
        psg_log.YM,
        song.clock,
        events,
        song.rate,
        loop_event,
        loop_frames,
        song.drums,
        song.clock in _ATARI_CLOCKS,
    )
    return psg_log.tune([log], seconds, f"{kind}, YM2149", song.title, song.author, warnings)


def _kind(path: Path, content: bytes) -> str:
    signature = _SIGNATURE.match(content)
    if not signature:
        raise InputError(f"{path} is an LHA archive that does not begin with a YM file; unpack it first")
    kind = signature[0].decode().rstrip("!")
    if kind not in _BARE_KINDS + _KINDS_WITH_HEADER:
        cause = "which is not a known version" if kind[2].isdigit() else "which holds samples, not chip music"
        raise InputError(f"{path} is a {kind} file, {cause}; only YM2 to YM6 can be played")
    return kind


def _read_bare(path: Path, content: bytes, kind: str) -> _Song:
    count, spare = divmod(len(content) - 4, _BARE_REGISTERS)
    # The size alone tells where each register's values begin, so it has to be right.
    if spare != 4 and (spare or kind == "YM3b"):
        raise psg_log.cut_off(path, "frames")
    frames = np.frombuffer(content, np.uint8, count * _BARE_REGISTERS, 4).reshape(_BARE_REGISTERS, count).T
    # It is found in either byte order, and the wrong one gives a frame far beyond the end.
    loop_frame = min(int.from_bytes(content[-4:], "little"), int.from_bytes(content[-4:], "big"))
    return _Song(frames, loop_frame if kind == "YM3b" else None)


def _read_with_header(path: Path, content: bytes, kind: str) -> _Song:
    header = _YM4_HEADER if kind == "YM4" else _HEADER
    if len(content) < header.size:
        raise psg_log.cut_off(path, "header")
    if kind == "YM4":
        count, attributes, drum_count, loop_frame = header.unpack_from(content)
        clock, rate, skipped = _ATARI_CLOCK, _ATARI_FRAME_RATE, 0
    else:
        count, attributes, drum_count, clock, rate, loop_frame, skipped = header.unpack_from(content)
    if drum_count > _MAX_STORED_DRUMS:
        raise psg_log.damaged(path, f"it claims {drum_count:,} drums")
    place = header.size + skipped
    drums = []
    for _ in range(drum_count):
        start = place + 4
        place = start + int.from_bytes(content[place:start], "big")
        if place > len(content):
            raise psg_log.cut_off(path, "drums")
        drums.append(content[start:place])
    *names, data = content[place:].split(b"\0", 3)
    if len(names) < 3:
        raise psg_log.cut_off(path, "header")
    values = np.frombuffer(_whole_frames(path, data, count, attributes), np.uint8, count * _REGISTERS)
    frames = (
        values.reshape(_REGISTERS, count).T
        if attributes & _INTERLEAVED
        else values.reshape(count, _REGISTERS)
    )
    title, author = (" ".join(atari_text.decode(name[:_MAX_NAME_LENGTH]).split()) for name in names[:2])
    volumes = _drum_volumes(attributes, clock in _ATARI_CLOCKS)
    return _Song(
        frames,
        loop_frame,
        clock,
        rate,
        [drum.translate(volumes) for drum in drums[:MAX_DRUMS]],
        title,
        author,
    )


def _whole_frames(path: Path, data: bytes, count: int, attributes: int) -> bytes:
    """Registers 14 and 15 only time the effects, so a file that lacks their end still holds all its notes."""
    size = count * _REGISTERS
    if len(data) >= size + len(_END_MARK):
        return data
    data = data.removesuffix(_END_MARK)
    dispensable = (_REGISTERS - _BARE_REGISTERS) * (count if attributes & _INTERLEAVED else 1)
    if len(data) < size - dispensable:
        raise psg_log.cut_off(path, "frames")
    return data.ljust(size, b"\0")


def _with_ym2_buzzer(frames: NDArray[np.uint8]) -> NDArray[np.uint8]:
    """A frame that writes the shape sets the fine period and starts a triangle; the others do nothing."""
    frames = frames.copy()
    starts = frames[:, _SHAPE] != SHAPE_NOT_WRITTEN
    periods = np.insert(frames[starts, _ENVELOPE_FINE], 0, 0)
    frames[:, _ENVELOPE_FINE] = periods[np.cumsum(starts)]
    frames[:, _ENVELOPE_COARSE] = 0
    frames[starts, _SHAPE] = _YM2_SHAPE
    return frames


def _drum_volumes(attributes: int, is_atari_st: bool) -> bytes:
    """For each byte of a drum, the volume that comes nearest on the chip's logarithmic scale."""
    samples = np.arange(256, dtype=np.uint8)
    if attributes & _FOUR_BIT_DRUMS:
        return (samples & 15).tobytes()
    tables = shared_tables(lib.PSG_YM, SAMPLE_RATES[0])
    levels = np.array([lib.psg_level(tables, volume) for volume in range(16)])
    if is_atari_st:
        levels = np.array([lib.psg_atari_mix(level, 0, 0) for level in levels])
    heights = (samples ^ (0x80 if attributes & _SIGNED_DRUMS else 0)) / 255
    return bytes(np.abs(heights[:, None] - levels).argmin(axis=1).tolist())
