"""The first file of an LHA archive. YM files go round with wrong sums, packed sizes and names."""

import functools
import re
import struct
from pathlib import Path
from typing import NamedTuple

from synth._native import ffi, lib
from synth.errors import InputError
from synth.files.text import size_text
from synth.tunes.psg.psg_log import cut_off

_SIGNATURE = re.compile(rb"..-l[hz][0-9a-z]-", re.DOTALL)
_STORED = b"-lh0-"
_METHODS = (_STORED, b"-lh1-", b"-lh4-", b"-lh5-", b"-lh6-", b"-lh7-")
_COMMON = struct.Struct("<2x5sII5xB")  # method, packed size, size, header level
_MAX_EXTENSIONS = 64


class Unpacked(NamedTuple):
    content: bytes
    is_intact: bool  # by its checksum, if it has one


def recognises(content: bytes) -> bool:
    return bool(_SIGNATURE.match(content))


def unpack(path: Path, archive: bytes, max_bytes: int) -> Unpacked:
    if len(archive) <= _COMMON.size:
        raise cut_off(path, "LHA header")
    method, _, size, level = _COMMON.unpack_from(archive)
    if method not in _METHODS or level > 2:
        raise InputError(f"{path} is an unusual kind of LHA archive; unpack it and name the file within")
    if size > max_bytes:
        raise InputError(
            f"{path} unpacks to more than the limit of {size_text(max_bytes)}; is it the right file?"
        )
    starts, checksum = _starts_and_checksum(archive, level)
    results: list[Unpacked | InputError] = []
    for start in starts:
        try:
            unpacked = _unpack_data(path, archive[start:], method, size, checksum)
        except InputError as error:
            results.append(error)
            continue
        if unpacked.is_intact:
            return unpacked
        results.append(unpacked)
    if isinstance(results[0], InputError):
        raise results[0]
    return results[0]


def _unpack_data(path: Path, packed: bytes, method: bytes, size: int, checksum: int) -> Unpacked:
    content = packed[:size] if method == _STORED else _decompressed(packed, method, size)
    if len(content) < size:
        raise InputError(f"{path} is cut off or damaged: only part of it unpacks; get a whole copy")
    return Unpacked(content, not checksum or checksum == _crc16(content))


def _decompressed(packed: bytes, method: bytes, size: int) -> bytes:
    plain = bytearray(size)
    written = lib.lzh_unpack(int(method[3:4]), packed, len(packed), ffi.from_buffer("uint8_t[]", plain), size)
    return bytes(plain[:written])


def _starts_and_checksum(archive: bytes, level: int) -> tuple[list[int], int]:
    """Where the data may start, the likelier place first."""

    def word(place: int) -> int:
        return int.from_bytes(archive[place : place + 2], "little")

    if level == 2:
        return [word(0)], word(_COMMON.size)
    after_name = _COMMON.size + 1 + archive[_COMMON.size]
    # The checksum follows the name; level 1 adds a byte for the system, and the first extension's size.
    shortest = after_name + (5 if level else 2)
    stated = max(2 + archive[0], shortest)
    # Some packers leave junk in the header's size and sum.
    is_sound = sum(archive[2:stated]) & 0xFF == archive[1]
    starts = list(dict.fromkeys([stated, shortest] if is_sound else [shortest, stated]))
    # At level 1, the header and each extension end with the size of the next extension.
    for _ in range(_MAX_EXTENSIONS * level):
        starts = [start + word(start - 2) for start in starts]
    return starts, word(after_name)


def _crc16(content: bytes) -> int:
    table, crc = _crc16_table(), 0
    for byte in content:
        crc = crc >> 8 ^ table[crc & 0xFF ^ byte]
    return crc


@functools.cache
def _crc16_table() -> list[int]:
    table = list(range(256))
    for _ in range(8):
        table = [crc >> 1 ^ (0xA001 if crc & 1 else 0) for crc in table]
    return table
