"""The one place that reads users' files and decodes their text."""

import contextlib
import json
import os
import re
import stat
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from synth.errors import InputError
from synth.system.file_rules import is_in_use, patiently

_KANA = re.compile("[\u3041-\u30ff]{2}")
_HALF_WIDTH_WORD = re.compile("[\uff66-\uff9f]{3,}")
# The half-width kana whose bytes are no letter or quotation mark in the Western and Cyrillic code pages.
_TELLING_HALF_WIDTH = re.compile("[\uff6c-\uff6e\uff70\uff71\uff75-\uff77\uff79\uff7c-\uff7e]")
_FULL_WIDTH_WORD = re.compile("([A-Za-z]?)([^\0-\x7f\uff61-\uff9f]+)(?=([A-Za-z]?))")
# Shift JIS starts its signs, its kana and its everyday kanji with these. Western letters start rare kanji.
_COMMON_LEAD_BYTES = {*range(0x81, 0x84), *range(0x87, 0x99)}
_WESTERN_WORD = re.compile(
    rb"[A-Za-z\xc0-\xff\x85\x8a\x8c\x8e\x91-\x97\x99\x9a\x9c\x9e\xa0\xa1\xab\xbb\xbf]+"
)
_CYRILLIC_WORD = re.compile(rb"[\xc0-\xff]{4}")
_DOS_END_OF_FILE = "\x1a"


@contextlib.contextmanager
def opened(path: str | Path) -> Iterator[BinaryIO]:
    """A regular file, to read. Anything else could block for ever or never end, so it is refused."""
    try:
        mode = Path(path).stat().st_mode
        if not stat.S_ISREG(mode):
            kind = "a folder" if stat.S_ISDIR(mode) else "a pipe or a device"
            raise InputError(f"{path} is {kind}; name a file")
        with patiently(lambda: Path(path).open("rb")) as file:
            yield file
    except FileNotFoundError:
        raise InputError(f"{path} does not exist; check the name and the folder") from None
    except OSError as error:
        if is_in_use(path, error):
            raise InputError(f"cannot read {path}: another program has it open; close it there") from None
        raise InputError(f"cannot read {path}: {error.strerror}; check its name and permissions") from None


def read_bytes(path: str | Path, max_bytes: int) -> bytes:
    with opened(path) as file:
        content = file.read(min(os.fstat(file.fileno()).st_size or max_bytes, max_bytes) + 1)
    if len(content) > max_bytes:
        raise InputError(f"{path} is over the limit of {size_text(max_bytes)}; is it the right file?")
    return content


def read_text(path: str | Path, max_bytes: int) -> str:
    """A text file's content, with \\n line ends, however it was saved."""
    text = decode(read_bytes(path, max_bytes)).rstrip(_DOS_END_OF_FILE)
    if "\0" in text:
        raise InputError(f"{path} is not a text file; save it as plain text in UTF-8")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def decode(content: bytes) -> str:
    """Unicode in any of its encodings, or else the likeliest old code page.

    The code pages agree on ASCII, so a wrong guess can garble a name or a comment but no key or number.
    """
    with contextlib.suppress(UnicodeDecodeError):
        # This goes by the byte-order mark, or by where the first characters have their zero bytes.
        return content.decode(json.detect_encoding(content[:4])).lstrip("\ufeff")
    content = content.removeprefix("\ufeff".encode())
    with contextlib.suppress(UnicodeDecodeError):
        if _is_japanese(japanese := content.decode("cp932")):
            return japanese
    return content.decode("cp1251" if _CYRILLIC_WORD.search(content) else "cp1252", errors="replace")


def _is_japanese(text: str) -> bool:
    """Whether bytes that can be read as Shift JIS were meant so. An accent or a curly quote before a letter
    makes a kanji too, but one that stands alone or within a Latin word."""
    if _KANA.search(text):
        return True
    if any(
        len(set(word)) > 2 and _TELLING_HALF_WIDTH.search(word) for word in _HALF_WIDTH_WORD.findall(text)
    ):
        return True
    for letter_before, word, letter_after in _FULL_WIDTH_WORD.findall(text):
        encoded = word.encode("cp932")
        stands_apart = word == text.strip() or (len(word) > 1 and not letter_before and not letter_after)
        if _COMMON_LEAD_BYTES.intersection(encoded[::2]) and (
            stands_apart or not _WESTERN_WORD.fullmatch(encoded)
        ):
            return True
    return False


def size_text(size: int) -> str:
    """Such as 16 MiB."""
    for unit, scale in (("GiB", 2**30), ("MiB", 2**20), ("KiB", 2**10)):
        if size >= scale:
            return f"{round(size / scale, 1):g} {unit}"
    return f"{size} bytes"
