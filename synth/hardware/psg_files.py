"""PSG frames as a VGM file or a YM file."""

import gzip
import itertools
import struct
from collections.abc import Iterator

import numpy as np

from synth._native import lib
from synth.hardware.credits import Credits, fitted
from synth.hardware.score import Score
from synth.tunes.psg.ym_events import SHAPE_NOT_WRITTEN

_SHAPE = 13  # a write to it restarts the envelope, so it is written only when it changes

# Length, version, tags' offset, samples, commands' offset, clock, chip type, flags.
_VGM_HEADER = struct.Struct("<4sII8xII24xI60xIBB6x")
_LENGTH_FIELD, _TAGS_FIELD, _COMMANDS_FIELD = 0x04, 0x14, 0x34  # an offset counts from its own field
_VGM_VERSION, _TAGS_VERSION = 0x151, 0x100
_VGM_TYPES, _USUAL_FLAGS = {"ay-3-8910": 0x00, "ym2149": 0x10}, 1
_IS_PAIR, _SECOND_CHIP = 1 << 30, 0x80
_WRITE, _WAIT, _WAIT_A_FRAME, _END = 0xA0, 0x61, 0x63, 0x66
_FRAME_SAMPLES = 44_100 // lib.PSG_FRAMES_PER_SECOND
_MOST_FRAMES_IN_A_WAIT = 0xFFFF // _FRAME_SAMPLES

# Frames, attributes, clock, frame rate; there are no drums, and the loop starts at frame 0.
_YM_HEADER = struct.Struct(">12sII2xIH6x")
_YM_REGISTERS, _INTERLEAVED = 16, 1
# Players on the Atari and on Windows agree on no more than ASCII.
_YM_ALPHABET, _YM_TEXT_LENGTH = bytes(range(0x20, 0x7F)).decode(), 200


def vgm_file(score: Score, credits: Credits) -> bytes:
    commands, tags = b"".join(_vgm_commands(score)), _vgm_tags(score, credits)
    tags_start = _VGM_HEADER.size + len(commands)
    header = _VGM_HEADER.pack(
        b"Vgm ",
        tags_start + len(tags) - _LENGTH_FIELD,
        _VGM_VERSION,
        tags_start - _TAGS_FIELD,
        len(score.frames) * _FRAME_SAMPLES,
        _VGM_HEADER.size - _COMMANDS_FIELD,
        lib.ENGINE_PSG_CLOCK | (_IS_PAIR if score.chips.number > 1 else 0),
        _VGM_TYPES[score.chips.model],
        _USUAL_FLAGS,
    )
    return header + commands + tags


def vgz_file(score: Score, credits: Credits) -> bytes:
    return gzip.compress(vgm_file(score, credits), mtime=0)


def _vgm_commands(score: Score) -> Iterator[bytes]:
    held = {chip * _SECOND_CHIP + _SHAPE: 0 for chip in range(score.chips.number)}
    for frame, repeats in itertools.groupby(score.frames):
        for chip, registers in enumerate(frame):
            for address, value in enumerate(registers, chip * _SECOND_CHIP):
                if held.get(address) != value:
                    held[address] = value
                    yield bytes([_WRITE, address, value])
        for left in range(len(list(repeats)), 0, -_MOST_FRAMES_IN_A_WAIT):
            samples = min(left, _MOST_FRAMES_IN_A_WAIT) * _FRAME_SAMPLES
            yield bytes([_WAIT_A_FRAME]) if left == 1 else struct.pack("<BH", _WAIT, samples)
    yield bytes([_END])


def _vgm_tags(score: Score, credits: Credits) -> bytes:
    """The first four come twice: in English, and in their own language."""
    game, system, date, converter = "", score.chips.model.upper(), "", "sidsynth"
    names = (credits.title, "", game, "", system, "", credits.author, "", date, converter, credits.release)
    text = "".join(f"{name}\0" for name in names).encode("utf-16-le")
    return struct.pack("<4sII", b"Gd3 ", _TAGS_VERSION, len(text)) + text


def ym_text(text: str) -> str:
    return fitted(text, _YM_ALPHABET, _YM_TEXT_LENGTH)


def ym_file(score: Score, credits: Credits) -> bytes:
    count = len(score.frames)
    frames = np.frombuffer(b"".join(chip.ljust(_YM_REGISTERS, b"\0") for (chip,) in score.frames), np.uint8)
    columns = frames.reshape(count, _YM_REGISTERS).T.copy()
    columns[_SHAPE, np.diff(columns[_SHAPE], prepend=0) == 0] = SHAPE_NOT_WRITTEN
    header = _YM_HEADER.pack(
        b"YM5!LeOnArD!", count, _INTERLEAVED, lib.ENGINE_PSG_CLOCK, lib.PSG_FRAMES_PER_SECOND
    )
    # No comment, since Debian's ym2wav starts with a frame of noise for each byte of text.
    texts = f"{ym_text(credits.title)}\0{ym_text(credits.author)}\0\0".encode()
    return header + texts + columns.tobytes() + b"End!"
