"""Blocks of audio that need no NumPy, whose import would take a tenth of a song's rendering time."""

from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

# Frames of float32 samples. `numpy.asarray` takes either kind without a copy.
Audio: TypeAlias = "memoryview[float] | NDArray[np.float32]"

_STEREO_FRAME_BYTES = 8


def silence(frames: int) -> "memoryview[float]":
    """Of shape (frames, 2)."""
    # A view can be cut to nothing, but not made so.
    return as_stereo(bytearray(max(frames, 1) * _STEREO_FRAME_BYTES))[:frames]


def as_stereo(samples: bytes | bytearray) -> "memoryview[float]":
    return memoryview(samples).cast("f", (len(samples) // _STEREO_FRAME_BYTES, 2))
