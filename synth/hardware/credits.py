"""A song's title and author, and how they fit the few characters that old formats have."""

import re
import unicodedata
from typing import NamedTuple

from synth.files.midi_file import Song

_CLAIM = re.compile(r"^(?:copyright\b|\(c\)|©|by\b|[\s:])+|[\s.,]*all rights reserved\.?", re.IGNORECASE)
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:uary|ruary|ch|il|e|y|ust|t?ember|ober)?"
_DATE = re.compile(rf"(?:\b{_MONTH}\.? )?\b(?:19|20)\d\d\b(?:-\d+)?(?: by\b)?", re.IGNORECASE)
# What programs write until it is filled in.
_TEMPLATE = re.compile(r"<\w+>|copyright message", re.IGNORECASE)
_NO_TITLE = re.compile(r"(?:track|untitled|tempo(?: track)?|conductor(?: track)?)[ -]?\d*", re.IGNORECASE)
# Unicode does not take these apart.
_SPELLINGS = {
    "ß": "ss", "æ": "ae", "Æ": "AE", "œ": "oe", "Œ": "OE", "ø": "o", "Ø": "O", "ł": "l", "Ł": "L",
    "đ": "d", "Đ": "D", "ð": "d", "Ð": "D", "þ": "th", "Þ": "Th", "ı": "i", "©": "(c)",  # noqa: RUF001
    "‘": "'", "’": "'", "`": "'", "“": '"', "”": '"', "–": "-", "—": "-",  # noqa: RUF001
}  # fmt: skip


class Credits(NamedTuple):
    title: str
    author: str
    release: str  # such as "1987 Thalamus"


def credits_of(song: Song, file_name: str, title: str | None = None, author: str | None = None) -> Credits:
    """With no byline in the song, the author is whoever holds the copyright."""
    own_title = file_name if _NO_TITLE.fullmatch(song.title) else song.title
    byline, notice = ("" if _TEMPLATE.search(text) else text for text in (song.byline, song.copyright))
    release = _CLAIM.sub("", notice)
    holder = next(filter(None, (part.strip(" ,.;-") for part in _DATE.split(release))), "")
    return Credits(
        _one_line(own_title if title is None else title),
        _one_line((byline or holder) if author is None else author),
        _one_line(release),
    )


def fitted(text: str, alphabet: str, length: int) -> str:
    """A letter that is missing loses its accent, or else becomes a question mark."""

    def spelled(character: str) -> str:
        if character in alphabet:
            return character
        parts = unicodedata.normalize("NFKD", character)
        plain = "".join(_SPELLINGS.get(part, part) for part in parts if not unicodedata.combining(part))
        return plain if all(part in alphabet for part in plain) else "?"

    return "".join(map(spelled, text))[:length].rstrip()


def _one_line(text: str) -> str:
    shown = (" " if unicodedata.category(each) in ("Cc", "Cs") else each for each in text)
    return unicodedata.normalize("NFC", " ".join("".join(shown).split()))
