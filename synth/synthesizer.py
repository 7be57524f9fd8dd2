"""The synthesizer for use from Python: MIDI in, samples out."""

import os
import threading
import warnings
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from synth.chips.arguments import mono_samples
from synth.engine.engine import Engine
from synth.engine.mappings import OptionalPath, load_mappings
from synth.errors import InputError
from synth.instruments.preset_loader import open_preset
from synth.limits import COUNTS, SAMPLE_RATES, USUAL_TEMPO, whole_number
from synth.sound.library import DEFAULT_PRESET

if TYPE_CHECKING:
    import mido


class Synth:
    """Plays a preset, given by name or by path, or a tracker's instrument. Any thread may call it."""

    def __init__(
        self,
        preset: str | os.PathLike[str] = DEFAULT_PRESET,
        sample_rate: int = 48000,
        *,
        tuning: OptionalPath = None,
        keymap: OptionalPath = None,
        reference_pitch: float | None = None,
        controllers: OptionalPath = None,
        tempo: float = USUAL_TEMPO,
    ) -> None:
        """`tuning` and `keymap` are Scala files, `reference_pitch` is A4's Hz, `controllers` a map's file.

        `tempo` is in beats a minute. MIDI clock and tempo messages override it.
        """
        mappings = load_mappings(tuning, keymap, reference_pitch, controllers)
        sample_rate = whole_number("sample_rate", sample_rate, SAMPLE_RATES)
        losses: list[str] = []
        self._engine = Engine(sample_rate, open_preset(preset, losses.append).preset, mappings)
        self._engine.set_tempo(tempo)
        for loss in losses:
            warnings.warn(loss, stacklevel=2)
        self._lock = threading.Lock()

    @property
    def sample_rate(self) -> int:
        return self._engine.sample_rate

    def send(self, message: "mido.Message") -> None:
        """Takes effect at the next frame rendered. Of a file's meta messages only the tempo counts."""
        if not hasattr(message, "bytes"):
            raise InputError(f"send takes a mido.Message, not {type(message).__name__}")
        with self._lock:
            self._engine.send(bytes(message.bytes()))

    def render(self, frames: int, *, ext_in: ArrayLike | None = None) -> NDArray[np.float32]:
        """The next `frames` of stereo, with shape (frames, 2) and within full scale.

        `ext_in` is as many mono samples, from -1 to 1, for the filter of a preset with an `input.level`.
        """
        frames = whole_number("frames", frames, COUNTS)
        audio_input = None if ext_in is None else mono_samples(ext_in, frames)
        with self._lock:
            return self._engine.render(frames, audio_input)
