"""Chip music in formats that sidsynth does not play, and what to do with each."""

import io
import re
import zipfile
import zlib
from pathlib import Path
from typing import NamedTuple

from synth.errors import InputError
from synth.tunes.psg import lha

_HEAD_SIZE = 512
_GZIP, _ZIP, _ICE = b"\x1f\x8b\x08", b"PK\x03\x04", (b"ICE!", b"Ice!")
_PACKED_SUFFIXES = (".gz", ".zip", ".lha", ".lzh", ".ice", ".xz", ".bz2", ".7z")
_WITH_AY_EMUL = "convert it to .psg or .ym with Ay_Emul"


class _Format(NamedTuple):
    name: str
    advice: str
    mark: bytes | None = None  # a pattern for its first bytes


_FORMATS = {
    ".sndh": _Format(
        "an SNDH file, a program for the Atari ST",
        "use a .ym file of the tune, or a player such as sc68",
        rb"[\x60\x4e].{11}SNDH",
    ),
    ".ay": _Format("an AY file, a program for the ZX Spectrum or Amstrad CPC", _WITH_AY_EMUL, rb"ZXAY[A-Z]"),
    ".pt3": _Format(
        "a Pro Tracker 3 (PT3) module",
        _WITH_AY_EMUL,
        rb"ProTracker 3\.\d comp|Vortex Tracker II .{0,6}module",
    ),
    ".pt2": _Format("a Pro Tracker 2 (PT2) module", _WITH_AY_EMUL),
    # The chip, a stereo mode, the loop frame, and a clock of 1 to 4 MHz.
    ".vtx": _Format("a VTX file", _WITH_AY_EMUL, rb"(?:ay|ym|AY|YM)[\0-\6].{4}[\x0f-\x3f]\0"),
    ".aks": _Format(
        "an Arkos Tracker (AKS) song",
        "export it as .ym from Arkos Tracker",
        rb"(?:\xef\xbb\xbf)?<.*(?i:arkos ?tracker|<aks:song)",
    ),
}


def refuse(path: Path, content: bytes) -> None:
    """Raises if the file is one of these, by its content or else by its name."""
    inner_name, head = _unpacked_head(path, content)
    for suffix, each in _FORMATS.items():
        if (each.mark and re.match(each.mark, head, re.DOTALL)) or inner_name.lower().endswith(suffix):
            raise _refusal(path, "is" if head == content[:_HEAD_SIZE] else "holds", each)
    # Pack-Ice leaves the first bytes of what it packs almost as they were.
    if content.startswith(_ICE) and (b"NDH" in head or path.suffix.lower() == ".snd"):
        raise _refusal(path, "is", _FORMATS[".sndh"])
    name = Path(path.name.lower())
    suffix = Path(name.stem).suffix if name.suffix in _PACKED_SUFFIXES else name.suffix
    if suffix in _FORMATS:
        raise _refusal(path, "looks like", _FORMATS[suffix])


def _refusal(path: Path, verb: str, foreign: _Format) -> InputError:
    return InputError(f"{path} {verb} {foreign.name}, which sidsynth does not play; {foreign.advice}")


def _unpacked_head(path: Path, content: bytes) -> tuple[str, bytes]:
    """The name, if an archive gives it, and the first bytes."""
    try:
        if content.startswith(_GZIP):
            return "", zlib.decompressobj(zlib.MAX_WBITS | 16).decompress(content, _HEAD_SIZE)
        if content.startswith(_ZIP):
            with zipfile.ZipFile(io.BytesIO(content)) as archive, archive.open(archive.infolist()[0]) as file:
                return file.name, file.read(_HEAD_SIZE)
        if lha.recognises(content):
            return "", lha.unpack(path, content, 2**20).content[:_HEAD_SIZE]
    except Exception:  # zipfile alone has a dozen ways to fail, and the file is being refused anyway
        return "", b""
    return "", content[:_HEAD_SIZE]
