"""A .psg file: what a ZX Spectrum wrote to its AY in each frame."""

import functools
from pathlib import Path

from synth._native import ffi, lib
from synth.errors import InputError
from synth.tunes.psg import psg_log
from synth.tunes.tune import Tune

_SIGNATURE, _EXTENDED_SIGNATURE = b"PSG\x1a", b"EPSG\x1a"
_HEADER_SIZE = 16
_FRAME_MARK = b"\xff"
_FIRST_VERSION_WITH_RATE = 10
_SPECTRUM_CLOCK, _SPECTRUM_FRAME_RATE = 1_773_400, 50


def recognises(content: bytes) -> bool:
    return content.startswith((_SIGNATURE, _EXTENDED_SIGNATURE))


def read(path: Path, content: bytes) -> Tune:
    if content.startswith(_EXTENDED_SIGNATURE):
        raise InputError(f"{path} is an EPSG file, which cannot be played; save it as plain PSG")
    rate = _SPECTRUM_FRAME_RATE
    # Some old files have no header but the signature.
    start = len(_SIGNATURE) if content.startswith(_SIGNATURE + _FRAME_MARK) else _HEADER_SIZE
    if len(content) < start:
        raise psg_log.cut_off(path, "header")
    if start == _HEADER_SIZE and content[4] >= _FIRST_VERSION_WITH_RATE:
        rate = content[5] or rate
    psg_log.check_hz(path, "frame rate", rate, psg_log.FRAME_RATES)
    data = ffi.from_buffer("uint8_t[]", content[start:])
    scan, events = psg_log.scanned(functools.partial(lib.psg_scan_dump, data, len(data)))
    if scan.end == lib.PSG_SCAN_CUT_OFF:
        raise psg_log.cut_off(path, "last frame")
    seconds = scan.ticks / rate
    psg_log.check_duration(path, seconds)
    log = psg_log.ChipLog(psg_log.AY, _SPECTRUM_CLOCK, events, rate)
    return psg_log.tune([log], seconds, "PSG, AY-3-8912")
