"""A preset's phrase, as the words that the engine sings."""

import functools
from collections.abc import Iterator

from synth._native import lib
from synth.errors import InputError
from synth.sound import document
from synth.speech import english
from synth.speech.allophones import NAMES
from synth.speech.text import BRACKETED, named_allophones, sung_word

_LONGEST_TEXT = 2000
VOWELS = (
    "OY", "AY", "EH", "IH", "AX", "IY", "EY", "UW1", "AO", "AA", "AE",
    "UH", "UW2", "AW", "XR", "ER1", "ER2", "OW", "OR", "AR", "YR", "EL",
)  # fmt: skip


def read_phrase(value: object) -> str:
    text = document.text("speech.phrase", value)
    if len(text) > _LONGEST_TEXT:
        raise InputError(f"speech.phrase has {len(text)} characters; keep it to {_LONGEST_TEXT}")
    with document.naming("speech.phrase"):
        steps = phrase_steps(text)
    if text.strip() and not steps:
        raise InputError("speech.phrase has nothing to sing; give English words, or allophones in brackets")
    if len(steps) > lib.PHRASE_MAX_STEPS:
        raise InputError(f"speech.phrase has {len(steps)} sounds; keep it to {lib.PHRASE_MAX_STEPS}")
    return text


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
            codes = named_allophones(part)
            yield codes, next((place for place, code in enumerate(codes) if NAMES[code] in VOWELS), 0)
        elif part:
            yield from map(sung_word, english.words(part))
