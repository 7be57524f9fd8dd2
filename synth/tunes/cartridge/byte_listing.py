"""Bytes written out as text: hex or decimal numbers, or BASIC DATA lines."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from synth.errors import InputError

_MARKED_HEX = re.compile(r"(?:0x|\$|&h|\\x)([0-9a-f]+)|([0-9][0-9a-f]*)h", re.IGNORECASE)
_BARE = re.compile("[0-9a-f]+", re.IGNORECASE)
_TOKEN = re.compile(r'\\?[^\s,;"\[\]{}\\\x1a]+')
_QUOTED_NUMBER = re.compile(r"'([\w$&]+)'")
# Not #$8F from an assembler or #N/A from a spreadsheet: the rest of the line would vanish unnoticed.
_COMMENT = re.compile(r"#(?![$]|N/A|[A-Z/0]+[!?],)|//|'|(?<![a-z])REM|(?<!\S);", re.IGNORECASE)
_DATA_LINE = re.compile(r"^[ \t]*(?:[0-9]+[ \t]*)?DATA", re.IGNORECASE | re.MULTILINE)
_LINE_NUMBER = re.compile(r"^\s*[0-9]+\s*(?=DATA|REM|')", re.IGNORECASE)
_DATA_OR_COLON = re.compile(r"(?<![a-z])DATA|:", re.IGNORECASE)
_EMPTY_CELL = re.compile(r"(?:^|,)\s*,(?=\s*\w)")
_WHOLE_WITH_POINT = re.compile(r"(?<=[0-9])\.0+\b")
_SHOWN_CHARACTERS = 20


class _Token(NamedTuple):
    text: str
    line: int

    def __str__(self) -> str:
        return repr(self.text[:_SHOWN_CHARACTERS] + "..." * (len(self.text) > _SHOWN_CHARACTERS))


def is_listing(text: str) -> bool:
    """Most of it is numbers, so that a slip gets a message of its own."""
    tokens = [token.text for token in _tokens(text)]
    numbers = [token for token in tokens if _is_number(token)]
    # "a bad face" is not hex.
    return 2 * len(numbers) > len(tokens) and not "".join(numbers).isalpha()


def parse(path: Path, text: str) -> bytes:
    """Numbers without a prefix are all hex if one has a letter or the name ends in .hex; else decimal."""
    tokens = list(_tokens(text))
    lettered = next((each for each in tokens if _BARE.fullmatch(each.text) and not each.text.isdigit()), None)
    is_hex = lettered is not None or path.suffix.lower() == ".hex"
    data = bytearray()
    for token in tokens:
        place = f"{path}, line {token.line}: {token}"
        if marked := _MARKED_HEX.fullmatch(token.text):
            data += _hex_bytes(place, marked[1] or marked[2], "")
        elif not _BARE.fullmatch(token.text):
            raise InputError(f"{place} is not a byte; write 0 to 255 or 00 to FF, and start a comment with #")
        elif is_hex:
            cause = f"{lettered} on line {lettered.line}" if lettered else "its name"
            data += _hex_bytes(place, token.text, f" ({cause} makes the file hex)")
        elif len(token.text) <= 3 and int(token.text) <= 0xFF:
            data.append(int(token.text))
        else:
            raise InputError(f"{place} is not a byte; write 0 to 255, or put 0x before hex")
    return bytes(data)


def _hex_bytes(place: str, digits: str, why_hex: str) -> bytes:
    if len(digits) == 1 or (len(digits) == 3 and digits[0] == "0" and not why_hex):  # as in 0FFh
        return bytes([int(digits, 16)])
    if len(digits) % 2:
        raise InputError(f"{place} is not a byte{why_hex}; write two hex digits for each")
    return bytes.fromhex(digits)


def _is_number(token: str) -> bool:
    return bool(_BARE.fullmatch(token) or _MARKED_HEX.fullmatch(token))


def _tokens(text: str) -> Iterator[_Token]:
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    is_basic = _DATA_LINE.search(text) is not None
    for number, line in enumerate(text.split("\n"), 1):
        if not line:
            continue
        if is_basic:
            line = _DATA_OR_COLON.sub(" ", _LINE_NUMBER.sub("", line))
        line = _COMMENT.split(_QUOTED_NUMBER.sub(r"\1", line), maxsplit=1)[0]
        line = _EMPTY_CELL.sub(" (empty) ", _WHOLE_WITH_POINT.sub("", line))
        # Spreadsheets put semicolons between numbers; assemblers put one before a comment.
        before, _, after = line.partition(";")
        tokens = _TOKEN.findall(line)
        if after[:1].isspace() and not all(map(_is_number, _TOKEN.findall(after))):
            tokens = _TOKEN.findall(before)
        yield from (_Token(token, number) for token in tokens)
