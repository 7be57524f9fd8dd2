"""Hands an audio file to the audio thread for EXT IN, well ahead of its time."""

import numpy as np
from numpy.typing import NDArray

from synth.errors import InputError
from synth.files.input_wav import InputWav
from synth.live.bridge import Bridge
from synth.live.notices import Notices


class InputFeeder:
    def __init__(self, bridge: Bridge, wav: InputWav, notices: Notices) -> None:
        self._bridge = bridge
        self._notices = notices
        self._blocks = wav.blocks(bridge.sample_rate)
        self._waiting: NDArray[np.float32] | None = np.empty(0, np.float32)
        self.frames = round(wav.seconds * bridge.sample_rate)
        for warning in wav.warnings:
            notices.warn(f"warning: {warning}")

    def feed(self) -> None:
        while self._waiting is not None:
            self._waiting = self._waiting[self._bridge.push_input(self._waiting) :]
            if len(self._waiting):
                return
            try:
                self._waiting = next(self._blocks, None)
            except InputError as error:
                self._notices.warn(f"The input ends early: {error}.")
