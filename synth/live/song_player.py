"""Plays a MIDI song from any point, on the engine's song ports."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager

from synth._native import lib
from synth.chips.state import ChipState
from synth.engine import commands, cues
from synth.engine.engine import Engine
from synth.engine.playback import command_sequences
from synth.files.midi_file import Song
from synth.files.song_events import CHANNELS
from synth.live import chase
from synth.live.bridge import Bridge
from synth.live.song_feeder import SongFeeder
from synth.live.transport import Transport
from synth.sound.library import GENERAL_MIDI
from synth.sound.preset import Preset

EngineLender = Callable[[], AbstractContextManager[Engine]]

_NEXT_ROUND_SECONDS = 0.5  # before the end, a loop's next round is queued
_SYSTEM_RESET = b"\xff"


class SongPlayer:
    """Its voices are the channels that have notes. A pause lets go of the notes, and going on is a seek."""

    has_failed = False

    def __init__(
        self, bridge: Bridge, engine: EngineLender, song: Song, preset: Preset | None, tempo: float
    ) -> None:
        """With no preset, the song chooses its sounds. `tempo` holds until the song or the user sets another.

        Only the other methods touch the bridge.
        """
        self._bridge = bridge
        self._engine = engine
        self._song = song
        self._preset = preset
        self._opening_tempo: float | None = tempo  # until it has been sent
        self._channels = song.events.channels_with_notes()
        self._ports = range(max(self._channels, default=0) // CHANNELS + 1)
        self._has_cues = any(song.events.long_messages(cues.PREFIX))
        self._feeder: SongFeeder | None = None
        self._start_seconds = 0.0
        self._rounds = 0  # queued since the last seek
        self._is_paused = False
        self._gains: list[float] = []
        self.heading = song.title
        self.seconds: float | None = song.seconds
        self.voices: Sequence[str] = [_channel_name(channel) for channel in self._channels]
        self.has_ended = False

    @property
    def played(self) -> float:
        """In seconds. For any thread."""
        rounds, frames = self._bridge.song.clock() if self._rounds else (0, 0)
        return min(frames / self._bridge.sample_rate, self._song.seconds) if rounds else self._start_seconds

    def chips(self) -> Sequence[ChipState]:
        return ()

    def begin(self) -> None:
        """Before the audio runs, in place of a first seek."""
        with self._engine() as engine:
            engine.prepare_song(self._preset)
        self._queue_round(0, resets=False)

    def seek(self, seconds: float) -> None:
        self._start_seconds, self._rounds, self._feeder, self.has_ended = seconds, 0, None, False
        self._bridge.song.drop()
        self._bridge.song.add(commands.SONG_END)

    def stop(self) -> None:
        self.seek(0)
        if self._has_cues:  # a take brings its own tuning
            with self._engine() as engine:
                engine.deliver(commands.set_tuning(engine.mappings.tuning))

    def feed(self, transport: Transport) -> None:
        self._set_gains(transport)
        if transport.is_paused and not self._is_paused:
            self.seek(self.played)
        self._is_paused = transport.is_paused
        if self._feeder:
            self._feeder.feed()
            self._watch_for_end(transport.loops)
        elif not self._is_paused:
            self._queue_round(self._start_seconds, resets=True)

    def _watch_for_end(self, loops: bool) -> None:
        rounds, frames = self._bridge.song.clock()
        if rounds < self._rounds:
            return
        seconds_left = self._song.seconds - frames / self._bridge.sample_rate
        self.has_ended = seconds_left < 0 and not loops
        if (
            loops
            and seconds_left < _NEXT_ROUND_SECONDS
            and self._feeder
            and self._feeder.last_frame is not None
        ):
            # A reset would cut the tails that ring over the seam.
            self._queue_round(0, resets=chase.changes_settings(self._song.events))

    def _queue_round(self, start_seconds: float, resets: bool) -> None:
        with self._engine() as engine:
            mappings = engine.mappings
            for command in self._reset_commands(engine) if resets else ():
                self._bridge.song.add(command)
        if self._opening_tempo:
            self._bridge.song.add(commands.song_midi(commands.tempo_message(self._opening_tempo)))
            self._opening_tempo = None
        self._rounds += 1
        song, rate = chase.chased(self._song, start_seconds), self._bridge.sample_rate
        self._bridge.song.set_clock(round(start_seconds * rate))
        self._feeder = SongFeeder(self._bridge.song, command_sequences(song, rate, self._preset, mappings))
        self._feeder.feed()

    def _reset_commands(self, engine: Engine) -> list[bytes]:
        return [
            commands.choose_for_song(engine.store(self._preset or GENERAL_MIDI)),
            commands.pair_song_notes(True),
            commands.set_controllers(engine.mappings.song_controllers, lib.PORT_SONG),
            *(commands.song_midi(_SYSTEM_RESET, port) for port in self._ports),
        ]

    def _set_gains(self, transport: Transport) -> None:
        gains = [transport.gain] * (len(self._ports) * CHANNELS)
        for voice in transport.unheard(len(self._channels)):
            gains[self._channels[voice]] = 0
        if gains != self._gains:
            self._gains = gains
            with self._engine() as engine:
                for port in self._ports:
                    engine.deliver(commands.set_song_gains(port, gains[port * CHANNELS :][:CHANNELS]))


def _channel_name(channel: int) -> str:
    port, number = divmod(channel, CHANNELS)
    return f"Port {port + 1} channel {number + 1}" if port else f"Channel {number + 1}"
