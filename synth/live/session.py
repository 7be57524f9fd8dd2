"""One engine, playing live: the object that every front end drives."""

import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

from synth.chips.state import ChipState
from synth.engine.commands import keyboard_midi, set_tuning, tempo_message
from synth.engine.engine import MOST_USER_PRESETS, Engine
from synth.engine.mappings import USUAL_MAPPINGS, Mappings
from synth.engine.playback import tail_is_over
from synth.engine.real_chips import SIDS, RealChips, choose_chips
from synth.files.input_wav import InputWav
from synth.files.midi_file import Song
from synth.hardware import asid
from synth.limits import checked_tempo
from synth.live.asid_output import AsidOutput
from synth.live.audio_output import AudioOutput, AudioSettings
from synth.live.bridge import Bridge, now
from synth.live.file_player import FilePlayer
from synth.live.input_feeder import InputFeeder
from synth.live.midi_inputs import MidiInputs
from synth.live.midi_ports import Event
from synth.live.notices import Notices
from synth.live.performance import Performance
from synth.live.preset_watcher import PresetWatcher
from synth.live.recorder import Recorder
from synth.live.tuning_choice import TuningChoice
from synth.live.worker import Worker
from synth.sound import library
from synth.sound.preset import Preset
from synth.tunes.tune import Tune

_MIDI_POLL_SECONDS = 0.001
_SONG_FEED_SECONDS = 0.01
_ASID_READ_AHEAD_SECONDS = 0.02
_RECORDER_SECONDS = 0.05
_DEVICE_CHECK_SECONDS = 0.1
_PRESET_CHECK_SECONDS = 0.15
_LONGEST_FADE_WAIT_SECONDS = 0.5


@dataclass(frozen=True)
class SessionSettings:
    preset: Preset | None = None
    mappings: Mappings = USUAL_MAPPINGS
    audio: AudioSettings = field(default_factory=AudioSettings)
    midi_in: str | None = None
    records_midi: bool = False
    takes_midi: bool = True
    requires_midi_in: bool = True  # that `midi_in` opens at the start
    tuning: TuningChoice = field(default_factory=TuningChoice)  # that `mappings` was made from
    chips: RealChips | None = None  # play as these would
    asid: str | None = None  # a MIDI output that leads to real SIDs


class Programme(NamedTuple):
    """The file that plays."""

    heading: str
    seconds: float | None


class Session:
    """Make it, give it a song or a take to begin with, `start` it, and ask `is_over` now and then.

    After `start`, any thread may play, choose and record. Each job that can block has a thread of its
    own, so that a slow disk or a stuck driver delays no note.
    """

    def __init__(self, settings: SessionSettings, notices: Notices) -> None:
        self.notices = notices
        self.audio = AudioOutput(settings.audio, notices)
        self.sample_rate = self.audio.sample_rate
        self._engine = Engine(self.sample_rate, settings.preset, settings.mappings)
        if (count := len(library.user_files())) > MOST_USER_PRESETS:
            notices.warn(
                f"Only the first {MOST_USER_PRESETS} of your {count} presets are listed; --preset plays any."
            )
        self._engine_lock = threading.Lock()
        self._bridge = Bridge(self._engine)
        self.status = self._bridge.status
        self.read_scope = self._bridge.read_scope
        self.midi_listener: Callable[[list[bytes]], None] = lambda messages: None
        self.recorder = Recorder(self._bridge, notices, Performance(self._engine))
        self.records_midi = settings.records_midi
        self._tuning = settings.tuning
        self.watcher = PresetWatcher(self._engine.presets, notices)
        self.player = FilePlayer(self._bridge, self.engine, notices)
        self._files_ended_at: int | None = None
        self._input: InputFeeder | None = None
        self._workers: list[Worker] = []
        self._given_chips = settings.chips
        self._engine.use_real_chips(settings.chips)
        self.chip_losses = self._bridge.chip_losses
        self.asid = AsidOutput(self._bridge, self.player, lambda: self._engine.real_chips, notices)
        self._has_asid_workers = False
        self.audio.open(self._bridge)
        with ExitStack() as on_failure:
            on_failure.callback(self.audio.close)
            self.midi = MidiInputs(
                settings.midi_in, notices, settings.takes_midi, is_required=settings.requires_midi_in
            )
            self.midi.before_closing = self.asid.close
            on_failure.callback(self.midi.close)
            if settings.asid:
                self.choose_asid(settings.asid)
                self.asid.require(self.midi.system)
            on_failure.pop_all()

    def follow_song_effects(self) -> None:
        """Before `start`. Songs get the reverb and chorus that their CC 91 and 93 ask for."""
        self._engine.follow_song_effects()

    def queue_song(self, song: Song, preset: Preset | None, tempo: float | None) -> None:
        """Before `start`. The session is over when the song's tail is. With no preset, the song chooses."""
        self.player.begin_with(song, preset, None, tempo)

    def queue_tune(self, tune: Tune, seconds: float | None) -> None:
        """Before `start`. The session is over when the tune and the last note are."""
        self.player.begin_with(tune, None, seconds)

    def queue_input(self, wav: InputWav) -> None:
        """Before `start`. The session is over when the file, the song and the last note are."""
        self._input = InputFeeder(self._bridge, wav, self.notices)
        self._input.feed()

    def end_after(self, seconds: float) -> None:
        self._bridge.end_at(round(seconds * self.sample_rate))

    def start(self) -> None:
        self._engine.deliver = self._bridge.keyboard.add
        self.asid.read_ahead()  # or a tune's first notes would not be sent
        self.audio.start()
        self._workers = [
            Worker(self._poll_midi, _MIDI_POLL_SECONDS),
            Worker(self._advance_files, _SONG_FEED_SECONDS),
            Worker(self._reload_presets, _PRESET_CHECK_SECONDS),
            Worker(self.recorder.drain, _RECORDER_SECONDS),
            Worker(self._check_devices, _DEVICE_CHECK_SECONDS, last_step=self._close_devices),
        ]
        self._start_asid_workers()

    def choose_asid(self, port: str | None) -> None:
        """A MIDI output to send ASID to, or None. While there is one, the engine plays as real SIDs do."""
        chips = self._given_chips
        with self.engine() as engine:
            if port and not (chips and chips.are_sids):
                sound = engine.presets[engine.chosen_slot]
                chips = choose_chips(chips.number if chips else 1, None, sound, among=SIDS)
            engine.use_real_chips(chips)
        self.asid.wanted = port
        self._start_asid_workers()

    def is_over(self) -> bool:
        for worker in self._workers:
            worker.check()
        return self.status().has_ended

    @property
    def presets(self) -> list[Preset]:
        return self._engine.presets

    @property
    def block_size(self) -> int | None:
        """None is the device's low-latency setting. A change reopens the device within a moment."""
        return self.audio.block_size

    @block_size.setter
    def block_size(self, frames: int | None) -> None:
        self.audio.block_size = frames

    @property
    def records_midi(self) -> bool:
        """Whether each take from now on gets a MIDI file too."""
        return self.recorder.keeps_midi

    @records_midi.setter
    def records_midi(self, is_on: bool) -> None:
        self.recorder.keeps_midi = is_on

    @property
    def tuning(self) -> TuningChoice:
        """Setting one whose files cannot be read raises InputError, and changes nothing."""
        return self._tuning

    @tuning.setter
    def tuning(self, choice: TuningChoice) -> None:
        note_hz = choice.note_hz()
        with self.engine() as engine:
            engine.mappings = replace(engine.mappings, tuning=note_hz)
            engine.deliver(set_tuning(note_hz))
            # A MIDI take notes the tuning whenever it notes the controllers.
            engine.map_keyboard(engine.mappings.keyboard_controllers)
        self._tuning = choice

    def tune_chips(self) -> Sequence[ChipState]:
        """Those of the tune that plays, as they are heard now."""
        playing = self.player.playing
        return playing.player.chips() if playing else ()

    @property
    def programme(self) -> Programme | None:
        if not (playing := self.player.playing):
            return None
        return Programme(playing.player.heading, playing.player.seconds)

    @property
    def commands_sent(self) -> int:
        """A status whose `commands` has reached this shows all that was sent so far."""
        return self._bridge.keyboard.added

    @contextmanager
    def engine(self) -> Iterator[Engine]:
        """Lends the engine to one thread at a time, and sends that thread's commands in one go."""
        with self._engine_lock:
            try:
                yield self._engine
            finally:
                self._bridge.keyboard.flush()

    def send(self, messages: Iterable[bytes]) -> None:
        """Plays MIDI messages that arrive at this moment."""
        arrival = now()
        self._play(Event(arrival, message) for message in messages)

    def set_tempo(self, beats_per_minute: float) -> None:
        """Before or after `start`. It has no effect while the status says `follows_clock`."""
        with self.engine():
            self._bridge.keyboard.add(keyboard_midi(tempo_message(checked_tempo(beats_per_minute))))
        self.player.own_tempo = beats_per_minute

    def close(self) -> None:
        """Fades out, and finishes the take before it touches a driver, which might hang."""
        try:
            if self._workers:
                self._fade_out()
            self.recorder.stop()
        finally:
            self.asid.finish()
            for worker in self._workers:
                worker.stop()
            if not self._workers:
                self._close_devices()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _start_asid_workers(self) -> None:
        if self._workers and self.asid.wanted and not self._has_asid_workers:
            self._has_asid_workers = True
            self._workers += [
                Worker(self.asid.send, _MIDI_POLL_SECONDS),
                Worker(self.asid.read_ahead, _ASID_READ_AHEAD_SECONDS),
            ]

    def _poll_midi(self) -> None:
        """Runs even with nothing to read, since that also moves any backlog along."""
        events = self.midi.read()
        if self.asid.name:  # through a loopback port, ours would sound twice
            events = [event for event in events if not event.message.startswith(asid.PREFIX)]
        self.midi_listener([event.message for event in events])
        self._play(events)

    def _play(self, events: Iterable[Event]) -> None:
        with self.engine():
            for event in events:
                self._bridge.keyboard.add_stamped(keyboard_midi(event.message), event.time)

    def _advance_files(self) -> None:
        self.player.feed()
        if self._input:
            self._input.feed()
        status = self.status()
        if not self._have_given_files_ended(status.frames):
            self._files_ended_at = None
            return
        self._files_ended_at = self._files_ended_at or status.frames
        seconds_past = (status.frames - self._files_ended_at) / self.sample_rate
        if tail_is_over(seconds_past, status.voices, status.tail_seconds):
            self._bridge.end_at(status.frames)

    def _have_given_files_ended(self, frames: int) -> bool:
        """Only the files that the session began with can end it."""
        playing = self.player.playing
        ends = [playing.player.has_ended] if playing else []
        ends += [frames > self._input.frames] if self._input else []
        return bool(ends) and all(ends) and not self.player.is_users_choice

    def _reload_presets(self) -> None:
        for preset in self.watcher.changed():
            with self.engine() as engine:
                engine.refresh(preset)

    def _check_devices(self) -> None:
        self.midi.check_server()
        self.audio.check(on_loss=self.midi.leave_jack)
        self.midi.scan()
        self.asid.scan(self.midi.system)

    def _close_devices(self) -> None:
        self.audio.close()
        self.midi.close()

    def _fade_out(self) -> None:
        self._bridge.end_at(0)
        deadline = time.monotonic() + _LONGEST_FADE_WAIT_SECONDS
        while not self.status().has_ended and time.monotonic() < deadline:
            time.sleep(0.005)
        time.sleep(self.audio.latency_seconds)  # the sound card still holds that much
