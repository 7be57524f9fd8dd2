"""Writes what was heard to WAV files, and what was played to MIDI files, off the audio thread."""

import threading
from collections import deque
from dataclasses import dataclass
from pathlib import Path

from synth.errors import SidsynthError
from synth.files.folders import unused_path
from synth.files.midi_writer import MidiWriter
from synth.files.wav import WavWriter, check_name
from synth.live.bridge import Bridge
from synth.live.notices import Notices
from synth.live.performance import Performance

_MIDI_SUFFIX = ".mid"


@dataclass(frozen=True)
class Take:
    path: Path
    seconds: float


class Recorder:
    """The one reader of the bridge's audio. Any thread may call it."""

    def __init__(self, bridge: Bridge, notices: Notices, performance: Performance | None = None) -> None:
        """With a `performance`, each take gets a MIDI file too, while `keeps_midi` is set."""
        self._bridge = bridge
        self._notices = notices
        self._lock = threading.RLock()
        self._writer: WavWriter | None = None
        self._performance = performance
        self.keeps_midi = performance is not None
        self._midi_writer: MidiWriter | None = None
        self._commands: deque[tuple[int, bytes]] = deque()  # obeyed, but their audio has not been read yet
        self._frames_read = 0
        self._first_frame = 0
        self._lost_before_take = 0
        self.has_failed = False
        self.finished: list[Take] = []

    @property
    def take(self) -> Take | None:
        """The one being recorded."""
        writer = self._writer
        return Take(writer.path, writer.frames / writer.sample_rate) if writer else None

    def free_path(self, path: Path) -> Path:
        return unused_path(path, _MIDI_SUFFIX) if self.keeps_midi else unused_path(path)

    def start(self, path: Path) -> None:
        """Records to `path`, or beside it under a new number if that is taken."""
        with self._lock:
            self.stop()
            check_name(path)
            if path.is_dir():
                raise SidsynthError(f"{path} is a folder; name a file, such as {path / 'take.wav'}")
            if self.keeps_midi and path.suffix.lower() == _MIDI_SUFFIX:
                raise SidsynthError(
                    f"{path} is the MIDI file's name; name the audio {path.with_suffix('.wav')}"
                )
            free_path = self.free_path(path)
            self._lost_before_take = self._bridge.status().lost_frames
            self._writer = WavWriter(free_path, self._bridge.sample_rate)
            self._first_frame = self._frames_read + self._lost_before_take
            self._start_midi(free_path.with_suffix(_MIDI_SUFFIX))
        if free_path == path:
            self._notices.tell(f"Recording to {path}")
        else:
            taken = path if path.exists() or not self.keeps_midi else path.with_suffix(_MIDI_SUFFIX)
            self._notices.warn(f"{taken} already exists and is kept. Recording to {free_path}")

    def stop(self) -> None:
        with self._lock:
            self.drain()
            self._finish_take()

    def drain(self) -> None:
        """Call often, also between takes: a killed process loses what came after the last call."""
        with self._lock:
            audio = self._bridge.read_audio()
            self._frames_read += len(audio)
            self._follow_performance()
            if self._writer and len(audio):
                try:
                    self._writer.write(audio)
                except SidsynthError as error:
                    self._fail(f"Recording stopped: {error}.")
                    self._finish_take()

    def _start_midi(self, path: Path) -> None:
        if not (self._performance and self.keeps_midi):
            return
        try:
            self._midi_writer = MidiWriter(path, self._bridge.sample_rate)
        except SidsynthError as error:
            self._fail(f"The take has no MIDI file: {error}.")
        self._write_midi([(0, message) for message in self._performance.opening()], 0)

    def _follow_performance(self) -> None:
        obeyed = self._bridge.read_obeyed()
        if not self._performance:
            return
        self._commands += obeyed
        now = self._frames_read + self._bridge.status().lost_frames
        events = []
        while self._commands and self._commands[0][0] < now:
            frame, command = self._commands.popleft()
            events += [
                (max(0, frame - self._first_frame), each) for each in self._performance.follow(command)
            ]
        self._write_midi(events, now - self._first_frame)

    def _write_midi(self, events: list[tuple[int, bytes]], end_frame: int) -> None:
        if not self._midi_writer:
            return
        try:
            self._midi_writer.write(events, end_frame)
        except SidsynthError as error:
            self._fail(f"The MIDI file ends here: {error}.")
            self._midi_writer.close()
            self._midi_writer = None

    def _finish_take(self) -> None:
        if midi_writer := self._midi_writer:
            self._midi_writer = None
            midi_writer.close()
            self._notices.tell(f"Saved {midi_writer.path}")
        writer, self._writer = self._writer, None
        if not writer:
            return
        finished = Take(writer.path, writer.frames / writer.sample_rate)
        if lost := self._bridge.status().lost_frames - self._lost_before_take:
            self._fail(f"{writer.path} lacks {lost / writer.sample_rate:.1f} s: use a faster disk.")
        try:
            writer.close()
        except SidsynthError as error:
            self._fail(f"The take may be incomplete: {error}.")
        else:
            self._notices.tell(f"Saved {writer.path} ({finished.seconds:.1f} s)")
        self.finished.append(finished)

    def _fail(self, text: str) -> None:
        self.has_failed = True
        self._notices.warn(text)
