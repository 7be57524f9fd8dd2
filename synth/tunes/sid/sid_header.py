"""The header of a PSID or RSID file, after the High Voltage SID Collection's description of the format."""

import struct
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from synth.errors import InputError

SIGNATURES = (b"PSID", b"RSID")
MAX_SONGS = 256

_FIRST_PART = struct.Struct(">4s7HI32s32s32x")
_SECOND_PART = struct.Struct(">H2xBB")  # from version 2; the free pages are skipped
_VERSIONS = range(1, 5)
_MUS_DATA, _PLAYSID_OR_BASIC = 0x01, 0x02
_CLOCK_SHIFT, _MODEL_SHIFTS = 2, (4, 6, 8)
_NTSC = 2
_MODELS = {1: "6581", 2: "8580"}
_FIRST_SID = 0xD400
_OTHER_SIDS = frozenset([*range(0xD420, 0xD800, 0x20), *range(0xDE00, 0xE000, 0x20)])
_SPEED_BITS = 32
_MEMORY = 0x10000
_GET_ANOTHER = "get another copy"


class SidChip(NamedTuple):
    address: int
    model: str


@dataclass(frozen=True)
class SidHeader:
    format: str  # "PSID" or "RSID"
    title: str
    author: str
    data: bytes
    load: int
    init: int
    play: int  # 0 if the tune sets up its own interrupts
    songs: int
    first_song: int
    speeds: int
    speeds_repeat: bool
    is_for_playsid: bool
    is_ntsc: bool
    sids: list[SidChip]

    def is_cia_timed(self, song: int) -> bool:
        bit = (song - 1) % _SPEED_BITS if self.speeds_repeat else min(song, _SPEED_BITS) - 1
        return bool(self.speeds >> bit & 1)


def parse(path: Path, content: bytes) -> SidHeader:
    cut_off = InputError(f"{path} is cut off; {_GET_ANOTHER}")
    if len(content) <= _FIRST_PART.size:
        raise cut_off
    fields = _FIRST_PART.unpack_from(content)
    signature, version, start, load, init, play, songs, first_song, speeds, title, author = fields
    if version not in _VERSIONS:
        raise InputError(f"{path} is a SID file of version {version}; sidsynth plays versions 1 to 4")
    if start < _FIRST_PART.size + (version > 1) * _SECOND_PART.size:
        raise InputError(f"{path} is damaged: its program starts inside its header; {_GET_ANOTHER}")
    if len(content) <= start + (0 if load else 2):
        raise cut_off
    flags, *pages = _SECOND_PART.unpack_from(content, _FIRST_PART.size) if version > 1 else (0,)
    is_rsid = signature == b"RSID"
    if flags & _MUS_DATA:
        raise InputError(
            f"{path} holds Compute!'s Sidplayer (MUS) data and no player; use a version with one"
        )
    if is_rsid and flags & _PLAYSID_OR_BASIC:
        raise InputError(f"{path} needs the C64's BASIC ROM, which sidsynth lacks; use a player that has it")
    data = content[start:]
    if not load:
        load, data = int.from_bytes(data[:2], "little"), data[2:]
    if load + len(data) > _MEMORY:
        raise InputError(f"{path} is too large: its program does not fit the C64's 64 KiB; {_GET_ANOTHER}")
    if init and init not in range(load, load + len(data)):
        raise InputError(f"{path} is cut off or damaged: it has no code at ${init:04X}; {_GET_ANOTHER}")
    if is_rsid and play:
        raise InputError(f"{path} is damaged: an RSID file cannot have a play address; {_GET_ANOTHER}")
    songs = min(max(songs, 1), MAX_SONGS)
    return SidHeader(
        format=signature.decode(),
        title=_text(title),
        author=_text(author),
        data=data,
        load=load,
        init=init or load,
        play=play,
        songs=songs,
        first_song=first_song if 1 <= first_song <= songs else 1,
        speeds=speeds,
        speeds_repeat=version == 1 or bool(flags & _PLAYSID_OR_BASIC),
        is_for_playsid=bool(flags & _PLAYSID_OR_BASIC),
        is_ntsc=flags >> _CLOCK_SHIFT & 3 == _NTSC,
        sids=_sids(flags, pages[: max(version - 2, 0)]),
    )


def _sids(flags: int, pages: list[int]) -> list[SidChip]:
    """A model that is not given is the first SID's. An address that is not allowed means no SID."""
    first, *others = (_MODELS.get(flags >> shift & 3) for shift in _MODEL_SHIFTS)
    sids = [SidChip(_FIRST_SID, first or "6581")]
    for page, model in zip(pages, others, strict=False):
        address = 0xD000 | page << 4
        if address in _OTHER_SIDS and address != sids[-1].address:
            sids.append(SidChip(address, model or sids[0].model))
    return sids


def _text(field: bytes) -> str:
    text = field.partition(b"\0")[0].decode("cp1252", "replace").strip()
    return "" if text == "<?>" else text  # the collection's mark for "unknown"
