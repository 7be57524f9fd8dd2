"""A preset's phrase, as the words that the engine sings."""

import functools
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress

from synth._native import lib
from synth.errors import InputError
from synth.sound import document
from synth.sound.preset import Preset
from synth.speech import english
from synth.speech.allophones import NAMES
from synth.speech.text import BRACKETED, named_allophones, sung_word

ALLOPHONE_KEYS = ("allophones", "allophones_for")
_LONGEST_TEXT = 2000
_HELD_SIGN = "*"
_MARKS = lib.PHRASE_STARTS_WORD | lib.PHRASE_HELD
_NOT_PUNCTUATION = re.compile(r"[^ \t\r\n,.;:!?-]")
VOWELS = (
    "OY", "AY", "EH", "IH", "AX", "IY", "EY", "UW1", "AO", "AA", "AE",
    "UH", "UW2", "AW", "XR", "ER1", "ER2", "OW", "OR", "AR", "YR", "EL",
)  # fmt: skip


def _phrase_text(value: object) -> str:
    text = document.text("speech.phrase", value)
    if len(text) > _LONGEST_TEXT:
        raise InputError(f"speech.phrase has {len(text)} characters; keep it to {_LONGEST_TEXT}")
    return text


def _singable(place: str, text: str) -> str:
    with document.naming(place):
        steps = phrase_steps(text)
    if text.strip() and not steps:
        raise InputError(f"{place} has nothing to sing; give English words, or allophones in brackets")
    if len(steps) > lib.PHRASE_MAX_STEPS:
        raise InputError(f"{place} has {len(steps)} sounds; keep it to {lib.PHRASE_MAX_STEPS}")
    return text


def _has_english(text: str) -> bool:
    return any(map(_NOT_PUNCTUATION.search, BRACKETED.split(text)[::2]))


def read_phrase(value: object) -> str:
    return _singable("speech.phrase", _phrase_text(value))


def read_speech(speech: Mapping[str, object]) -> tuple[str, dict[str, str]]:
    """A preset's `phrase` and `pronunciations`. Allophones that were made for other words are passed over."""
    text = _phrase_text(speech.get("phrase", ""))
    allophones, made_for = (document.text(f"speech.{key}", speech.get(key, "")) for key in ALLOPHONE_KEYS)
    if made_for != text or not allophones.strip() or not _has_english(text):
        return read_phrase(text), {}
    if _has_english(allophones):
        raise InputError("speech.allophones must be names in brackets; remove it, and save the preset again")
    steps = phrase_steps(_singable("speech.allophones", allophones))
    with suppress(InputError):
        if steps == phrase_steps(text):
            return text, {}
    return text, {text: _spelled(steps)}


def written_speech(preset: Preset) -> dict[str, str]:
    """English words take their allophones along, since the plugin cannot pronounce them."""
    written = {"phrase": preset.phrase}
    if _has_english(preset.phrase):
        written |= {"allophones": _spelled(sung_steps(preset)), "allophones_for": preset.phrase}
    return written


def _spelled(steps: bytes) -> str:
    words: list[list[str]] = []
    for step in steps:
        if step & lib.PHRASE_STARTS_WORD:
            words.append([])
        words[-1].append((_HELD_SIGN if step & lib.PHRASE_HELD else "") + NAMES[step & ~_MARKS])
    return " ".join(f"[{' '.join(word)}]" for word in words)


def sung_steps(preset: Preset) -> bytes:
    return phrase_steps(preset.pronunciations.get(preset.phrase, preset.phrase))


@functools.lru_cache(maxsize=32)
def phrase_steps(text: str) -> bytes:
    """As a Phrase of csrc/engine/voices/patch.h has them."""
    steps = bytearray()
    for codes, held in _words(text):
        if codes:
            start = len(steps)
            steps += codes
            steps[start] |= lib.PHRASE_STARTS_WORD
            steps[start + held] |= lib.PHRASE_HELD
    return bytes(steps)


def _words(text: str) -> Iterator[tuple[bytes, int]]:
    """Each word's allophones, and which of them to hold."""
    for index, part in enumerate(BRACKETED.split(text)):
        if index % 2:
            yield _bracketed_word(part)
        elif part:
            yield from map(sung_word, english.words(part))


def _bracketed_word(text: str) -> tuple[bytes, int]:
    """It holds the allophone with a star, or else its first vowel."""
    names = text.replace(",", " ").split()
    starred = [place for place, name in enumerate(names) if name[0] == _HELD_SIGN and name[1:]][:1]
    for place in starred:
        names[place] = names[place][1:]
    codes = named_allophones(" ".join(names))
    vowels = (place for place, code in enumerate(codes) if NAMES[code] in VOWELS)
    return codes, starred[0] if starred else next(vowels, 0)
