"""A SID's registers in a preset's terms."""

import functools

from synth._native import ffi, lib
from synth.chips.sid import MODELS
from synth.sound.parameters import STEP_FLAGS, WAVES

GATE, SYNC, RING, TEST, PULSE, NOISE, SHAPES = 0x01, 0x02, 0x04, 0x08, 0x40, 0x80, 0xF0
CUTOFFS = 2048

_FLAG_BITS = {"sync": SYNC, "ring": RING, "test": TEST, "release": GATE}


@functools.cache
def cutoffs_hz(model: str) -> tuple[float, ...]:
    """For each value of the cutoff register."""
    tables = ffi.new("SidTables *")
    lib.sid_tables_init(
        tables, MODELS[model], lib.ENGINE_SID_CLOCK, lib.SID_DEFAULT_BRIGHTNESS, lib.cpu_best_path()
    )
    return tuple(max(1.0, lib.sid_cutoff_hz(tables, value)) for value in range(CUTOFFS))


@functools.cache
def waveform_step(control: int) -> int:
    flags = (
        1 << bit for bit, name in enumerate(STEP_FLAGS, len(WAVES)) if (control ^ GATE) & _FLAG_BITS[name]
    )
    return control >> 4 | sum(flags)


def duty(width: int) -> float:
    """In %. The chip's pulse is low for the part of the cycle that the register gives."""
    return 100 * (1 - width / 4096)


def signed(byte: int) -> int:
    return byte - 256 if byte >= 128 else byte
