"""The names in YM files, which were typed on the Atari ST or, later, on Windows."""

import contextlib
import re

from synth.files import text

# The ST has the IBM PC's accented letters, but its own characters in place of the line drawings.
_UPPER_HALF = (
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥ßƒáíóúñÑªº¿⌐¬½¼¡«»ãõØøœŒÀÃÕ¨´†¶©®™ĳĲ"  # noqa: RUF001
    + "".join(chr(0x5D0 + letter) for letter in (*range(10), 11, 12, 14, 16, 17, 18, 20, *range(22, 27)))
    + "".join(chr(0x5D0 + final) for final in (15, 10, 13, 19, 21))
    + "§∧∞"
    + bytes(range(0xE0, 0x100)).decode("cp437").translate(str.maketrans("ß∞ε■\xa0", "β∮∈³¯"))
)
_ATARI = dict(enumerate(_UPPER_HALF, 0x80))
# Windows has its letters where the ST has Hebrew and mathematics, and punctuation where the ST has letters.
_WINDOWS = re.compile(rb"[\xc2-\xdc\xdf-\xfc]|[a-z]\x92[a-z]| [\x96\x97] |\xa9 |\x93.*\x94(?![a-z])")


def decode(name: bytes) -> str:
    with contextlib.suppress(UnicodeDecodeError):
        return name.decode()
    if _WINDOWS.search(name):
        return text.decode(name)
    return name.decode("latin-1").translate(_ATARI)
