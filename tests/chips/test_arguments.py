import numpy as np
import pytest

from synth.chips.arguments import timed_writes
from synth.errors import InputError

ROWS = [[0, 1, 2], [5, 15, 255], [5, 0, 0]]


@pytest.mark.parametrize(
    "writes",
    [
        ROWS,
        tuple(map(tuple, ROWS)),
        np.asfortranarray(ROWS),
        np.repeat(ROWS, 2, axis=0)[::2],
        *(np.array(ROWS, kind) for kind in (np.uint8, ">i4", np.uint64, np.float16, float, object)),
    ],
)
def test_timed_writes_come_from_any_array_of_whole_numbers(writes):
    rows, cycles = timed_writes(writes, None, range(16))
    assert (rows.tobytes("A"), cycles) == (np.array(ROWS, np.uint32).tobytes(), 5)


@pytest.mark.parametrize(
    ("writes", "cycles", "words"),
    [
        ([0, 1, 2], None, r"rows of three .*shape \(3,\)"),
        ([[0, 1]], None, r"shape \(1, 2\)"),
        ([[0, 1, 2], [3, 4]], None, "differ in length"),
        (None, None, "not NoneType"),
        (iter(ROWS), None, "a list or an array"),
        ([[0, 0, 0], [-1, 0, 0]], None, r"cycle of writes\[1\] .*not -1"),
        ([[2**32, 0, 0]], None, "cycle .*not 4294967296"),
        ([[2**70, 0, 0]], None, "cycle .*0 to 2147483647"),
        (np.array([[2**31, 0, 0]], np.float32), None, "cycle .*0 to 2147483647"),
        ([[0.5, 0, 0]], None, "cycle .*not 0.5"),
        ([[np.inf, 0, 0]], None, "cycle .*not inf"),
        ([[0, 16, 0]], None, "register .*0 to 15, not 16"),
        ([[0, 0, 256]], None, "value .*0 to 255, not 256"),
        ([[0, 0, np.nan]], None, "value .*not nan"),
        ([[0, 0, None]], None, "value .*not None"),
        ([["a", "b", "c"]], None, "not 'a'"),
        ([[9, 0, 0], [8, 0, 0]], None, r"order of time.*writes\[1\] is at cycle 8"),
        (ROWS, 4, "cycles is 4, .*cycle 5"),
        (ROWS, 5.5, "cycles must be a whole number"),
    ],
)
def test_bad_timed_writes_name_their_cause(writes, cycles, words):
    with pytest.raises(InputError, match=words):
        timed_writes(writes, cycles, range(16))
