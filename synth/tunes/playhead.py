"""A place in a tune that can be moved, with voices that can be muted."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from synth.tunes.rendition import Progress, Rendition
from synth.tunes.tune import Block

# Together they reach further back than a tune is ever rendered ahead.
_BOOKMARK_FRAMES, _BOOKMARKS = 16_384, 12


class _Bookmark(NamedTuple):
    progress: Progress
    restore: Callable[[], None]


class Playhead:
    """A tune only runs forwards. So going back returns to a recent bookmark, or else to the start."""

    def __init__(self, rendition: Rendition) -> None:
        self._rendition = rendition
        self._muted: frozenset[int] = frozenset()
        self._plays_on = False
        self._restart()

    @property
    def frames(self) -> int:
        """Where the next block starts."""
        return self._progress.frames

    def next_block(self) -> Block | None:
        """None at the end. A tune that fails before its first sound raises InputError."""
        if self._machine and (
            not self._bookmarks or self.frames >= self._bookmarks[-1].progress.frames + _BOOKMARK_FRAMES
        ):
            self._bookmarks.append(_Bookmark(replace(self._progress), self._machine.bookmark()))
        return next(self._blocks, None)

    def go_back(self, frame: int) -> None:
        """To `frame` or before it."""
        if frame > self.frames:
            return
        while self._bookmarks and self._bookmarks[-1].progress.frames > frame:
            self._bookmarks.pop()
        if not (self._machine and self._bookmarks):
            self._restart()
            return
        progress, restore = self._bookmarks[-1]
        restore()
        self._progress = replace(progress)
        self._blocks = self._rendition.blocks_from(self._machine.blocks(), self._progress)
        self.steer(self._muted, self._plays_on)

    def steer(self, muted: frozenset[int], plays_on: bool) -> None:
        """From the next block on. An endless tune that `plays_on` is not faded out."""
        self._muted, self._plays_on = muted, plays_on
        self._progress.is_muted = bool(muted)
        self._progress.plays_on = plays_on and self._rendition.tune.is_endless
        if self._machine:
            self._machine.mute(muted)

    def _restart(self) -> None:
        tune, rate = self._rendition.tune, self._rendition.sample_rate
        self._machine = tune.machine(rate) if tune.machine else None
        self._bookmarks: deque[_Bookmark] = deque(maxlen=_BOOKMARKS)
        self._progress = Progress()
        source = self._machine.blocks() if self._machine else tune.play(rate)
        self._blocks = self._rendition.blocks_from(source, self._progress)
        self.steer(self._muted, self._plays_on)
