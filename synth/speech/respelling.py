"""The files in lexicon/, and their short notation for sounds (see docs/maintainers/speech.md)."""

import re
from pathlib import Path

_SOUNDS = {
    **{"a": "AE", "e": "EH", "i": "IH", "o": "AA", "u": "AH", "@": "AH0", "@r": "ER0", "ur": "ER"},
    **{"A": "EY", "E": "IY", "I": "AY", "O": "OW", "U": "UW", "aw": "AO", "oo": "UH", "ow": "AW", "oy": "OY"},
    **{"ar": "AA R", "er": "EH R", "ir": "IH R", "or": "AO R", "h": "HH", "j": "JH", "<": "<"},
    **{name: name.upper() for name in [*"bdfgklmnprstvwyz", "ch", "dh", "ng", "sh", "th", "zh"]},
}
_SOUND = re.compile(r"(@r|[aeiou]r|[ao]w|o[oy]|[cdstz]h|ng|[^.])([012]?)")


def phonemes_of(respelling: str) -> list[str]:
    """ARPAbet, with a stress digit only where the respelling settles it."""
    phonemes = []
    for sound, stress in _SOUND.findall(respelling):
        first, *rest = _SOUNDS[sound].split()
        phonemes += [first + stress, *rest]
    return phonemes


def is_vowel(phoneme: str) -> bool:
    return phoneme[0] in "AEIOU"


def entries(name: str) -> list[str]:
    lines = (Path(__file__).parent / "lexicon" / f"{name}.txt").read_text("ascii").splitlines()
    return [entry for line in lines if not line.startswith("#") for entry in line.split()]
