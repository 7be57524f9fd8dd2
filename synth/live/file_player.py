"""The song or tune that a session plays, and its transport."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from synth.engine import commands
from synth.errors import InputError
from synth.files.midi_file import Song
from synth.limits import USUAL_TEMPO
from synth.live.bridge import Bridge
from synth.live.notices import Notices
from synth.live.song_player import EngineLender, SongPlayer
from synth.live.transport import Transport
from synth.live.tune_player import TunePlayer
from synth.sound.preset import Preset
from synth.tunes.formats import tune_of
from synth.tunes.rendition import Rendition
from synth.tunes.tune import Tune


class Playing(NamedTuple):
    music: Song | Tune  # a tune has its file's bytes
    player: SongPlayer | TunePlayer
    seconds: float | None  # of a tune, if the user gave them


class FilePlayer:
    """One thread calls `feed`, and does all that takes time. Other threads only leave requests for it."""

    def __init__(self, bridge: Bridge, engine: EngineLender, notices: Notices) -> None:
        self._bridge = bridge
        self._engine = engine
        self._notices = notices
        self._requests: deque[Callable[[], None]] = deque()
        self._fed: SongPlayer | TunePlayer | None = None
        self.playing: Playing | None = None
        self.transport = Transport()
        self.is_users_choice = False  # since the start, the user has opened or closed a file
        self.own_tempo: float = USUAL_TEMPO  # the user's, which is back when a song is closed

    @property
    def has_failed(self) -> bool:
        """Whether the file that it began with was cut short."""
        return bool(self.playing and self.playing.player.has_failed and not self.is_users_choice)

    def begin_with(
        self, music: Song | Tune, preset: Preset | None, seconds: float | None, tempo: float | None = None
    ) -> None:
        """Before the audio runs: it plays from the first frame. `tempo` is for a song that sets none."""
        self.playing = self._prepared(music, preset, seconds, tempo)
        self._fed = self.playing.player
        self._fed.begin()

    def open(self, music: Song | Tune) -> None:
        """A tune that cannot start raises InputError, and the old one plays on."""
        playing = self._prepared(music, None, None)
        self.is_users_choice = True
        self._replace(playing, Transport(loops=self.transport.loops, gain=self.transport.gain))

    def close(self) -> None:
        self.is_users_choice = True
        self._replace(None, replace(self.transport, muted=frozenset(), soloed=frozenset()))

    def choose_song(self, number: int) -> None:
        """Among a tune's sub-songs, from 1. Like `open`, it can take a moment."""
        playing = self.playing
        file = playing.music.file if playing and isinstance(playing.music, Tune) else None
        if not (playing and file and (tune := tune_of(*file, number, playing.seconds))):
            raise InputError("no tune is open")
        chosen = self._prepared(tune, None, playing.seconds)
        if self.playing is playing:
            self._replace(chosen, replace(self.transport, is_paused=False))

    def seek(self, seconds: float) -> None:
        if playing := self.playing:
            player = playing.player
            target = seconds if player.seconds is None else min(seconds, player.seconds)
            self._requests.append(lambda: player.seek(target) if player is self._fed else None)

    def pause(self, is_paused: bool) -> None:
        """Going on after the end starts again."""
        if not is_paused and self.playing and self.playing.player.has_ended:
            self.seek(0)
        self.transport = replace(self.transport, is_paused=is_paused)

    def feed(self) -> None:
        transport = self.transport  # first, as a request is left before the transport that goes with it
        while self._requests:
            self._requests.popleft()()
        if self._fed:
            self._fed.feed(transport)
        self._bridge.song.flush()

    def _prepared(
        self, music: Song | Tune, preset: Preset | None, seconds: float | None, tempo: float | None = None
    ) -> Playing:
        if isinstance(music, Song):
            player = SongPlayer(self._bridge, self._engine, music, preset, tempo or USUAL_TEMPO)
            return Playing(music, player, seconds)
        rendition = Rendition(music, self._bridge.sample_rate, seconds)
        return Playing(music, TunePlayer(self._bridge, rendition, self._notices), seconds)

    def _replace(self, playing: Playing | None, transport: Transport) -> None:
        def hand_over() -> None:
            if self._fed:
                self._fed.stop()
            if isinstance(self._fed, SongPlayer):
                self._bridge.song.add(commands.song_midi(commands.tempo_message(self.own_tempo)))
            self._fed = playing.player if playing else None
            if self._fed:
                self._fed.seek(0)

        self._requests.append(hand_over)
        self.playing, self.transport = playing, transport
