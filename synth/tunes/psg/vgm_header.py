"""What a VGM file's header and tags say, by the VGM specification 1.71."""

import struct
from dataclasses import dataclass
from pathlib import Path

from synth.tunes.psg import psg_log

# Where each chip's clock is.
_OTHER_CHIPS = {
    0x0C: "SN76489", 0x10: "YM2413", 0x2C: "YM2612", 0x30: "YM2151", 0x38: "Sega PCM", 0x40: "RF5C68",
    0x44: "YM2203 FM", 0x48: "YM2608 FM and ADPCM", 0x4C: "YM2610 FM and ADPCM", 0x50: "YM3812",
    0x54: "YM3526", 0x58: "Y8950", 0x5C: "YMF262", 0x60: "YMF278B", 0x64: "YMF271", 0x68: "YMZ280B",
    0x6C: "RF5C164", 0x70: "PWM", 0x80: "Game Boy DMG", 0x84: "NES APU", 0x88: "MultiPCM", 0x8C: "uPD7759",
    0x90: "OKIM6258", 0x98: "OKIM6295", 0x9C: "Konami SCC (K051649)", 0xA0: "K054539", 0xA4: "HuC6280",
    0xA8: "C140", 0xAC: "K053260", 0xB0: "POKEY", 0xB4: "QSound", 0xB8: "SCSP", 0xC0: "WonderSwan",
    0xC4: "VSU", 0xC8: "SAA1099", 0xCC: "ES5503", 0xD0: "ES5506", 0xD8: "X1-010", 0xDC: "C352",
    0xE0: "GA20", 0xE4: "Mikey",
}  # fmt: skip
_AY_TYPES = {
    0x00: "AY-3-8910", 0x01: "AY-3-8912", 0x02: "AY-3-8913", 0x03: "AY8930",
    0x10: "YM2149", 0x11: "YM3439", 0x12: "YMZ284", 0x13: "YMZ294",
}  # fmt: skip
# The FM chips that hold a YM2149: name, clock's place, number, command, the SSG's divider, has a prescaler.
_OPN_CHIPS = (
    ("YM2203 SSG", 0x44, 0x06, 0x55, 2, True),
    ("YM2608 SSG", 0x48, 0x07, 0x56, 4, True),
    ("YM2610 SSG", 0x4C, 0x08, 0x58, 4, False),
)
_END, _VERSION, _TAGS, _SAMPLES, _LOOP, _LOOP_SAMPLES, _DATA = 0x04, 0x08, 0x14, 0x18, 0x1C, 0x20, 0x34
_AY_CLOCK, _AY_TYPE, _AY_FLAGS, _EXTRA_HEADER = 0x74, 0x78, 0x79, 0xBC
_SHORTEST, _LONGEST = 0x40, 0x100
_AY_NUMBER, _AY_COMMAND, _YAMAHA_TYPE, _HALVES_CLOCK = 0x12, 0xA0, 0x10, 0x10
_SECOND_AY_ADDRESS, _SECOND_OPN_COMMAND = 0x80, 0x50
_IS_PAIR = 1 << 30
_CLOCK_BITS = _IS_PAIR - 1
_TAGS_HEAD = struct.Struct("<4s4xI")
_MAX_TAG_BYTES, _MAX_NAME_LENGTH = 2**16, 200


@dataclass(frozen=True)
class Chip:
    name: str
    model: str
    clock: int
    command: int
    first_address: int = 0
    has_prescaler: bool = False


class Header:
    """Positions count from the start of the file, and are 0 for what it does not have."""

    def __init__(self, path: Path, content: bytes) -> None:
        if len(content) < _SHORTEST:
            raise psg_log.cut_off(path, "header")
        self._content = content
        self.version = self._number(_VERSION)
        self.data = (self.version >= 0x150 and self._position(_DATA)) or _SHORTEST
        if self.data > len(content):
            raise psg_log.cut_off(path, "header")
        if self.data < _DATA + 4:
            raise psg_log.damaged(path, "its commands begin within its header")
        self._extra = self._position(_EXTRA_HEADER) if self.data >= _EXTRA_HEADER + 4 else 0
        # Whatever follows the header takes the place of its later fields, which then count as zero.
        self._fields = content[: min(self.data, self._extra or _LONGEST, _LONGEST)].ljust(_LONGEST, b"\0")
        self.samples = self._number(_SAMPLES)
        self.loop = self._position(_LOOP) if self._number(_LOOP_SAMPLES) else 0
        self.tags = self._position(_TAGS)
        self.is_short = self._position(_END) > len(content)

    def chips(self) -> list[Chip]:
        """Those that can be played."""
        kind = self._fields[_AY_TYPE]
        is_yamaha = bool(kind & _YAMAHA_TYPE)
        name = _AY_TYPES.get(kind, _AY_TYPES[kind & _YAMAHA_TYPE])
        model = psg_log.YM if is_yamaha else psg_log.AY
        has_divider = is_yamaha or name == "AY8930"
        divider = 2 if has_divider and self._fields[_AY_FLAGS] & _HALVES_CLOCK else 1
        chips = [
            Chip(name, model, clock // divider, _AY_COMMAND, index * _SECOND_AY_ADDRESS)
            for index, clock in enumerate(self._clocks(_AY_CLOCK, _AY_NUMBER))
        ]
        for name, place, number, command, divider, has_prescaler in _OPN_CHIPS:
            chips += [
                Chip(
                    name,
                    psg_log.YM,
                    clock // divider,
                    command + index * _SECOND_OPN_COMMAND,
                    0,
                    has_prescaler,
                )
                for index, clock in enumerate(self._clocks(place, number))
            ]
        return chips

    def other_chips(self) -> list[str]:
        return [name for place, name in _OTHER_CHIPS.items() if self._field(place) & _CLOCK_BITS]

    def title_and_author(self) -> tuple[str, str] | None:
        """From the GD3 tags, in English or else in Japanese. None if those are not whole."""
        if not self.tags:
            return "", ""
        start = self.tags + _TAGS_HEAD.size
        if start > len(self._content):
            return None
        signature, size = _TAGS_HEAD.unpack_from(self._content, self.tags)
        if signature != b"Gd3 " or (self.is_short and start + size > len(self._content)):
            return None
        text = self._content[start : start + min(size, _MAX_TAG_BYTES)].decode("utf-16-le", errors="replace")
        names = [" ".join(name.split())[:_MAX_NAME_LENGTH] for name in (text + "\0" * 8).split("\0")[:8]]
        track, game, _, author = (names[index] or names[index + 1] for index in range(0, 8, 2))
        return " - ".join(filter(None, [game, track])), author

    def _clocks(self, place: int, chip_number: int) -> list[int]:
        clock = self._field(place) & _CLOCK_BITS
        if not clock:
            return []
        return [clock, self._second_clock(chip_number) or clock] if self._field(place) & _IS_PAIR else [clock]

    def _second_clock(self, chip_number: int) -> int:
        has_clocks = self._extra and self._number(self._extra) >= 8
        if table := has_clocks and self._position(self._extra + 4):
            for entry in range(table + 1, table + 1 + 5 * self._number(table, 1), 5):
                if self._number(entry, 1) == chip_number:
                    return self._number(entry + 1) & _CLOCK_BITS
        return 0

    def _field(self, place: int) -> int:
        return int.from_bytes(self._fields[place : place + 4], "little")

    def _number(self, place: int, size: int = 4) -> int:
        return int.from_bytes(self._content[place : place + size], "little")

    def _position(self, place: int) -> int:
        offset = self._number(place)
        return offset and place + offset
