"""Plays real SIDs through a MIDI output: a C64 tune while one plays, or else the engine's frames."""

import math
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from synth.engine.real_chips import RealChips
from synth.errors import InputError, UsageError
from synth.live import midi_choice
from synth.live.asid_sender import AsidSender, Burst
from synth.live.asid_tune import AsidTune
from synth.live.bridge import Bridge, now
from synth.live.file_player import FilePlayer
from synth.live.midi_ports import MidiSystem, NoMidiError, Output
from synth.live.notices import Notices
from synth.tunes.tune import Tune

_RETRY_SECONDS = 1.5
_STALE_SECONDS = 0.5


class AsidOutput:
    """`send`, `read_ahead` and `scan` each have a thread. The audio thread only stamps frames for them."""

    def __init__(
        self, bridge: Bridge, player: FilePlayer, chips: Callable[[], RealChips | None], notices: Notices
    ) -> None:
        self.wanted: str | None = None  # any thread may change it; the next `scan` follows
        self.choices: list[str] = []
        self.name: str | None = None  # of the port that is open
        self._problem = ""
        self._bridge = bridge
        self._player = player
        self._chips = chips
        self._notices = notices
        self._lock = threading.Lock()
        self._port: Output | None = None
        self._retry_at = 0.0
        self._sender = AsidSender(self._send_message)
        self._tune: AsidTune | None = None

    @property
    def description(self) -> str:
        return self.name or self._problem or (f"waiting for {self.wanted}" if self.wanted else "none")

    def require(self, system: MidiSystem | None) -> None:
        """A first `scan`, at which the wanted port must open."""
        self.scan(system)
        if not self._port:
            known = f"choose from {', '.join(self.choices)}" if self.choices else "none is plugged in"
            raise UsageError(self._problem or f"no MIDI output matches {self.wanted!r}: {known}")

    def scan(self, system: MidiSystem | None) -> None:
        with suppress(NoMidiError):  # the list changed while it was read
            before, self.choices = self.choices, system.destinations() if system else []
            wanted = self.wanted
            followed = midi_choice.follow(wanted, self.choices, before)
            if self.wanted == wanted:
                self.wanted = followed
            name = midi_choice.one_chosen(followed, self.choices) if followed else None
            if self._port and (name != self.name or not self._port.is_connected):
                is_there = self._port.is_connected and self.name in self.choices
                self._notices.tell(f"ASID output {'closed' if is_there else 'unplugged'}: {self.name}")
                self.close()
            elif system and name and not self._port and now() >= self._retry_at:
                self._open(system, name)

    def send(self) -> None:
        frames = self._bridge.read_register_frames()
        with self._lock:
            if self._port:
                self._sender.add(self._tune_bursts() if self._follows_tune() else self._engine_bursts(frames))
                self._sender.send_due(now())

    def read_ahead(self) -> None:
        playing = self._player.playing
        tune = playing.music if playing and self.wanted else None
        if not (playing and isinstance(tune, Tune)):
            self._tune = None
            return
        asid_tune = self._tune if self._tune and self._tune.tune is tune else AsidTune(tune)
        had_samples = asid_tune.has_samples
        with suppress(InputError):  # the tune's own player reports it
            asid_tune.read_ahead(playing.player.played)
        if asid_tune.has_samples and not had_samples:
            self._notices.warn("This tune plays samples, which ASID cannot carry.")
        self._tune = asid_tune

    def close(self) -> None:
        """Leaves the chips silent."""
        with self._lock:
            if self._port:
                self._sender.stop()
                self._port.close()
            self._port = self.name = None

    def finish(self) -> None:
        """Closes it for good."""
        self._retry_at = math.inf
        self.close()

    def _open(self, system: MidiSystem, name: str) -> None:
        try:
            port = system.open_output(name)
        except NoMidiError as error:
            problem = f"ASID cannot be sent to {name}: {error}"
            if problem != self._problem:
                self._notices.warn(f"{problem}.")
            self._problem, self._retry_at = problem, now() + _RETRY_SECONDS
            return
        with self._lock:
            self._port, self.name, self._problem = port, name, ""
        self._notices.tell(f"ASID output: {name}")

    def _send_message(self, message: bytes) -> None:
        if self._port:
            with suppress(NoMidiError):  # `scan` notices a port that has gone
                self._port.send(message)

    def _follows_tune(self) -> bool:
        playing = self._player.playing
        is_playing = bool(playing and not playing.player.has_ended and not self._player.transport.is_paused)
        follows = bool(
            self._tune and self._tune.has_sids and playing and self._tune.tune is playing.music and is_playing
        )
        if self._tune and not follows:
            self._tune.lose_place()
        return follows

    def _tune_bursts(self) -> list[Burst]:
        if not (tune := self._tune):
            return []
        return tune.bursts(
            *self._bridge.backing.place(), self._player.transport.unheard(len(tune.tune.voices))
        )

    def _engine_bursts(self, frames: list[tuple[float, Any]]) -> list[Burst]:
        if not (chips := self._chips()) or not chips.are_sids:
            return []
        models = (chips.model,) * chips.number
        # Frames from before the port was chosen are stale.
        fresh = [(time, chips.frame_of(frame)) for time, frame in frames if time > now() - _STALE_SECONDS]
        return [Burst(time, models, [enumerate(each) for each in frame]) for time, frame in fresh]
