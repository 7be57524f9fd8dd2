"""Checks that the chips' methods share."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from synth.errors import InputError
from synth.limits import COUNTS, whole_number

BYTES = range(256)


def choice(name: str, value: str | int, choices: dict[str, int]) -> int:
    if str(value).lower() not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
    return choices[str(value).lower()]


def mono_samples(ext_in: ArrayLike, frames: int) -> NDArray[np.float32]:
    samples = np.asarray(ext_in)
    if samples.shape != (frames,):
        raise InputError(f"ext_in must be {frames} mono samples, one a frame, not of shape {samples.shape}")
    if samples.dtype.kind not in "iuf" or not np.isfinite(samples).all():
        raise InputError("ext_in must hold only finite numbers, from -1 to 1")
    return np.ascontiguousarray(np.clip(samples, -1, 1), np.float32)


def timed_writes(writes: ArrayLike, cycles: int | None, registers: range) -> tuple[NDArray[np.uint32], int]:
    """The rows (cycle, register, value) as one C array of shape (n, 3), and the cycles to run for."""
    rows = _rows_of_three(writes)
    for column, name, allowed in zip(
        rows.T, ("cycle", "register", "value"), (COUNTS, registers, BYTES), strict=True
    ):
        _check_column(column, name, allowed)
    checked = np.ascontiguousarray(rows, np.uint32)
    times = checked[:, 0]
    if (goes_back := times[1:] < times[:-1]).any():
        row = int(goes_back.argmax()) + 1
        raise InputError(
            f"writes must be in order of time, but writes[{row}] is at cycle {times[row]}, "
            f"after one at {times[row - 1]}"
        )
    last = int(times[-1]) if len(times) else 0
    cycles = last if cycles is None else whole_number("cycles", cycles, COUNTS)
    if cycles < last:
        raise InputError(f"cycles is {cycles}, but the last write is at cycle {last}")
    return checked, cycles


def _rows_of_three(writes: ArrayLike) -> NDArray[Any]:
    wanted = "writes must be rows of three whole numbers (cycle, register, value)"
    try:
        rows = np.asarray(writes)
    except ValueError:
        raise InputError(f"{wanted}, but its rows differ in length") from None
    if rows.shape == (0,):
        return rows.reshape(0, 3)
    if not rows.ndim:
        raise InputError(f"{wanted} in a list or an array, not {type(writes).__name__}")
    if rows.shape[1:] != (3,):
        raise InputError(f"{wanted}, not of shape {rows.shape}")
    return rows


def _check_column(column: NDArray[Any], name: str, allowed: range) -> None:
    """Good numbers pass at the speed of numpy. Only the others are looked at one by one, to name the row."""
    kind = column.dtype.kind
    is_whole = kind in "iu" or (kind == "f" and (column == np.floor(column)).all())
    if is_whole and len(column) and allowed[0] <= column.min().item() <= column.max().item() <= allowed[-1]:
        return
    for row, number in enumerate(column.tolist()):
        whole_number(f"the {name} of writes[{row}]", number, allowed)
