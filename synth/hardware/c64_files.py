"""SID frames and our player as a PSID file, or as a program for the C64."""

import string
import struct
from importlib import resources

from synth.engine.real_chips import RealChips
from synth.hardware.credits import Credits, fitted
from synth.hardware.score import Score
from synth.hardware.sid_packing import pack

# As c64_player.asm has them.
_BASIC_START, _CAPTION, _INIT, _PLAY = 0x0801, 0x0810, 0x0980, 0x0983
_SID_ADDRESSES = (0xD400, 0xD420, 0xD440)
_PLAYER = resources.files("synth.hardware").joinpath("c64_player.bin").read_bytes()

SONG_ROOM = range(_BASIC_START + len(_PLAYER), 0xD000)  # a load past this would write into the chips

_PSID_HEADER = struct.Struct(">4s7HI32s32s32sH2x2s")
_PSID_TEXT_LENGTH, _PSID_ENCODING = 32, "cp1252"
_PSID_ALPHABET = bytes(range(0x20, 0x100)).decode(_PSID_ENCODING, "ignore")
_UNKNOWN = "<?>"  # as the High Voltage SID Collection writes it
_PAL = 0x04
_MODEL_BITS, _MODEL_SHIFTS = {"6581": 1, "8580": 2}, (4, 6, 8)

_COLUMNS = 40
_SCREEN_CODES = {
    **{character: code for code, character in enumerate(f"@{string.ascii_lowercase}[£]")},
    **{chr(code): code for code in range(0x20, 0x40)},
    **{character: ord(character) for character in string.ascii_uppercase},
    "_": 0x64,
}


def psid_text(text: str) -> str:
    return fitted(text, _PSID_ALPHABET, _PSID_TEXT_LENGTH)


def screen_text(text: str) -> str:
    return fitted(text, "".join(_SCREEN_CODES), _COLUMNS)


def psid_file(score: Score, credits: Credits) -> bytes:
    number = score.chips.number
    version, songs, first_song, speeds = 1 + number, 1, 1, 0  # once a video frame
    header = _PSID_HEADER.pack(
        *(b"PSID", version, _PSID_HEADER.size),
        *(0, _INIT, _PLAY),  # the load address is in the data
        *(songs, first_song, speeds),
        *((psid_text(text) or _UNKNOWN).encode(_PSID_ENCODING) for text in credits),
        _PAL | sum(_MODEL_BITS[score.chips.model] << shift for shift in _MODEL_SHIFTS[:number]),
        bytes(address >> 4 & 0xFF for address in _SID_ADDRESSES[1:number]),
    )
    return header + _loadable(_INIT, _PLAYER[_INIT - _BASIC_START :], score)


def prg_file(score: Score, credits: Credits) -> bytes:
    rows = (credits.title, credits.author, credits.release, "", _needs(score.chips))
    caption = bytes(_SCREEN_CODES[each] for row in rows for each in screen_text(row).center(_COLUMNS))
    start = _CAPTION - _BASIC_START
    return _loadable(_BASIC_START, _PLAYER[:start] + caption + _PLAYER[start + len(caption) :], score)


def _needs(chips: RealChips) -> str:
    return f"for {chips} at " + " ".join(f"${address:X}" for address in _SID_ADDRESSES[: chips.number])


def _loadable(address: int, code: bytes, score: Score) -> bytes:
    return address.to_bytes(2, "little") + code + pack(score.frames, SONG_ROOM)
