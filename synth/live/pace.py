"""Tells whether a stream takes its audio as fast as time passes."""

from synth.live.bridge import Status

_SLOWEST_SPEED = 0.95
_LONGEST_LAG_SECONDS = 0.25
_LAG_PER_DROPOUT_SECONDS = 0.02
# A longer pause between two looks means that the program was suspended, which is no fault of the device.
_LONGEST_STEP_SECONDS = 0.12
_STALLED_LOOKS = 20
_PROVEN_SECONDS = 0.5
_OVERLOAD = 0.9


class Pace:
    """Of one stream, from its start. Time that it loses adds up to a lag, which good playing wears away."""

    def __init__(
        self, status: Status, now: float, sample_rate: int, buffer_seconds: float, starves_in_stillness: bool
    ) -> None:
        """Without `starves_in_stillness`, a device that takes nothing is thought to be waking up."""
        self._starves_in_stillness = starves_in_stillness
        self._first = self._last = status
        self._looked_at = now
        self._sample_rate = sample_rate
        self._buffer_seconds = buffer_seconds
        self._lag_seconds = 0.0
        self._still_looks = 0

    def look(self, status: Status, now: float) -> None:
        """Call ten times a second."""
        has_moved = status.blocks != self._last.blocks
        self._still_looks = 0 if has_moved else self._still_looks + 1
        # No buffer is large enough for an engine that is too slow.
        if status.has_ended or (has_moved and status.load > _OVERLOAD):
            self._lag_seconds = 0.0
        elif has_moved or self._starves_in_stillness:
            due = min(now - self._looked_at, _LONGEST_STEP_SECONDS) * _SLOWEST_SPEED
            played = (status.frames - self._last.frames) / self._sample_rate
            dropped = (status.dropouts - self._last.dropouts) * _LAG_PER_DROPOUT_SECONDS
            # A large buffer is filled in bursts, so the stream may be that far ahead.
            self._lag_seconds = max(self._lag_seconds + due - played + dropped, -self._buffer_seconds)
        self._last, self._looked_at = status, now

    @property
    def is_starving(self) -> bool:
        return self._lag_seconds > _LONGEST_LAG_SECONDS + self._buffer_seconds

    @property
    def is_still(self) -> bool:
        """It took nothing between the last two looks."""
        return self._still_looks > 0

    @property
    def has_stalled(self) -> bool:
        return self._still_looks >= _STALLED_LOOKS

    @property
    def is_proven(self) -> bool:
        """It has played more than a starving stream would."""
        played = (self._last.frames - self._first.frames) / self._sample_rate
        return played > _PROVEN_SECONDS + 2 * self._buffer_seconds and not self.is_starving
