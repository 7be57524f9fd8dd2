"""The C source of csrc/plugin/library/text_tables.h, so that the plugin reads text as Python does."""

import re
from collections.abc import Iterable, Iterator

_PLANES_IN_USE = 4
_HIGH_BYTES = range(0x80, 0x100)
_NO_CHARACTER = "\ufffd"


def _table(c_type: str, name: str, rows: Iterable[object]) -> str:
    return f"const {c_type} {name}[] = {{{', '.join(map(str, rows))}}};"


def _counted(c_type: str, name: str, rows: Iterable[object]) -> str:
    return f"{_table(c_type, name, rows)}\nconst size_t {name}_COUNT = sizeof {name} / sizeof *{name};"


def _code_point(encoded: bytes, code_page: str) -> int:
    decoded = encoded.decode(code_page, errors="replace")
    return ord(decoded if len(decoded) == 1 else _NO_CHARACTER)


def definitions() -> Iterator[str]:
    characters = "".join(map(chr, range(_PLANES_IN_USE << 16)))
    yield '#include "plugin/library/text_tables.h"'
    folds = {ord(each): each.casefold() for each in characters if each.casefold() != each}
    rows = (f"{{{code}, {{{', '.join(str(ord(each)) for each in folds[code])}}}}}" for code in folds)
    yield _counted("CaseFold", "CASE_FOLDS", rows)
    for name, pattern in {"SPACE_EDGES": r"\s+", "ALPHANUMERIC_EDGES": r"[^\W_]+"}.items():
        yield _counted(
            "uint32_t", name, (edge for run in re.finditer(pattern, characters) for edge in run.span())
        )
    for name, code_page in {"WESTERN": "cp1252", "CYRILLIC": "cp1251", "SHIFT_JIS": "cp932"}.items():
        yield _table("uint16_t", name, (_code_point(bytes([byte]), code_page) for byte in _HIGH_BYTES))
    pairs = (bytes([lead, trail]) for lead in _HIGH_BYTES for trail in range(0x100))
    yield _table("uint16_t", "SHIFT_JIS_PAIRS", (_code_point(pair, "cp932") for pair in pairs))
