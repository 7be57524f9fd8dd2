"""A VGM file, plain or gzipped: writes to any of many chips, timed in 44,100ths of a second."""

import functools
import zlib
from collections import Counter
from pathlib import Path
from typing import Any

from synth._native import ffi, lib
from synth.errors import InputError
from synth.files.text import size_text
from synth.tunes.psg import psg_log
from synth.tunes.psg.vgm_header import Chip, Header
from synth.tunes.tune import Tune

MAX_UNPACKED_BYTES = 32 * 2**20
MAX_LOOP_WRITES_PER_SECOND = 1_000_000
MAX_MISSING_SECONDS = 10  # that the header may give beyond its commands

_SIGNATURE, _GZIP_SIGNATURE = b"Vgm ", b"\x1f\x8b"
_GZIP = 16 + zlib.MAX_WBITS
_TICKS_PER_SECOND = 44_100
_LEVEL_A, _LEVEL_C, _SHAPE_REGISTER = 8, 10, 13
_AY8930_EXPANDED_MODE = 0b101


def recognises(content: bytes) -> bool:
    if not content.startswith(_GZIP_SIGNATURE):
        return content.startswith(_SIGNATURE)
    try:
        # One that is cut off even sooner gets its message from `read`.
        return _SIGNATURE.startswith(zlib.decompressobj(_GZIP).decompress(content, len(_SIGNATURE)))
    except zlib.error:
        return False


def read(path: Path, content: bytes) -> Tune:
    if content.startswith(_GZIP_SIGNATURE):
        content = _unpack(path, content)
    header = Header(path, content)
    chips, others = header.chips(), header.other_chips()
    if not chips:
        raise _without_psg(path, others)
    scans, logs = zip(*(_scan(path, content, header, chip) for chip in chips), strict=True)
    names = header.title_and_author()
    if names is None and header.is_short:
        raise psg_log.cut_off(path, "tags")
    if others and not any(map(_is_heard, logs)):
        raise _without_psg(path, others)
    logged_seconds = scans[0].ticks / _TICKS_PER_SECOND
    psg_log.check_duration(path, logged_seconds)
    seconds = header.samples / _TICKS_PER_SECOND or logged_seconds
    if seconds > logged_seconds + MAX_MISSING_SECONDS:
        raise psg_log.damaged(path, f"it claims {seconds:,.0f} seconds and holds {logged_seconds:,.1f}")

    if scans[0].streams_samples:
        others.append("samples streamed to the PSG")
    if any(chip.name == "AY8930" and _is_expanded(log) for chip, log in zip(chips, logs, strict=True)):
        others.append("the AY8930's expanded mode")
    warnings = [f"{path} also uses {', '.join(others)}, which cannot be played"] if others else []
    if seconds < logged_seconds - 1:
        warnings.append(f"{path} holds {logged_seconds:,.0f} seconds, but its header gives {seconds:,.0f}")
    counts = Counter(chip.name for chip in chips)
    kind = ", ".join(
        ["VGM", *(name if count == 1 else f"{count} x {name}" for name, count in counts.items())]
    )
    title, author = names or ("", "")
    return psg_log.tune(logs, seconds, kind, title, author, warnings)


def _unpack(path: Path, packed: bytes) -> bytes:
    unpacker = zlib.decompressobj(_GZIP)
    try:
        content = unpacker.decompress(packed, MAX_UNPACKED_BYTES + 1)
    except zlib.error:
        raise psg_log.damaged(path, "it does not unpack") from None
    if len(content) > MAX_UNPACKED_BYTES:
        limit = size_text(MAX_UNPACKED_BYTES)
        raise InputError(f"{path} unpacks to more than the limit of {limit}; is it the right file?")
    if not unpacker.eof:
        raise psg_log.cut_off(path, "packed data")
    return content


def _scan(path: Path, content: bytes, header: Header, chip: Chip) -> tuple[Any, psg_log.ChipLog]:
    end = header.tags if header.tags > header.data and content.startswith(b"Gd3 ", header.tags) else None
    data = ffi.from_buffer("uint8_t[]", memoryview(content)[header.data : end])
    loop = header.loop - header.data if header.loop >= header.data else len(data)
    scan, events = psg_log.scanned(
        functools.partial(
            lib.psg_scan_vgm, data, len(data), header.version, chip.command, chip.first_address, loop
        )
    )
    if scan.end == lib.PSG_SCAN_CUT_OFF or (scan.end == lib.PSG_SCAN_END_OF_DATA and header.is_short):
        raise psg_log.cut_off(path, "commands")
    if scan.end == lib.PSG_SCAN_UNKNOWN_COMMAND:
        place = header.data + scan.position
        raise psg_log.damaged(path, f"byte {place:,} is {content[place]:02X}, which is no VGM command")
    loop_writes = len(events) - scan.loop_event
    if 0 < scan.loop_ticks * MAX_LOOP_WRITES_PER_SECOND < loop_writes * _TICKS_PER_SECOND:
        raise psg_log.damaged(path, f"its loop makes over {MAX_LOOP_WRITES_PER_SECOND:,} writes a second")
    clock = chip.clock * (scan.speedup if chip.has_prescaler else 1)
    psg_log.check_hz(path, f"{chip.name} clock", clock, psg_log.CLOCKS)
    return scan, psg_log.ChipLog(
        chip.model, clock, events, _TICKS_PER_SECOND, scan.loop_event, scan.loop_ticks
    )


def _is_heard(log: psg_log.ChipLog) -> bool:
    """Many FM tunes write to their SSG only to silence it."""
    targets = log.events["target"]
    return bool(log.events["value"][(targets >= _LEVEL_A) & (targets <= _LEVEL_C)].any())


def _is_expanded(log: psg_log.ChipLog) -> bool:
    shapes = log.events["value"][log.events["target"] == _SHAPE_REGISTER]
    return bool((shapes >> 5 == _AY8930_EXPANDED_MODE).any())


def _without_psg(path: Path, others: list[str]) -> InputError:
    used = f"is for {', '.join(others)}" if others else "names no chip"
    return InputError(f"{path} {used}; only VGM files for the AY-3-8910 or the YM2149 can be played")
