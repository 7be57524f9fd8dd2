"""Keeps the audio running: on a sound card when there is one, else on an internal clock."""

import math
import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, replace

from synth.errors import UsageError
from synth.limits import BLOCK_SIZES, SAMPLE_RATES, whole_number
from synth.live.bridge import Bridge
from synth.live.notices import Notices
from synth.live.pace import Pace
from synth.live.portaudio import (
    LARGEST_BUFFER_SECONDS,
    USUAL_RATE,
    Device,
    NoAudioError,
    Stream,
    best_rate,
    choose_devices,
    input_devices,
    output_devices,
    shut_down,
    wakes,
)
from synth.live.worker import Worker
from synth.system.advice import advice

_RETRY_SECONDS = 1.5
_CLOCK_STEP_SECONDS = 0.002
_CLOCK_LONGEST_STEP_SECONDS = 1.0

_Route = tuple[Device, Device | None]  # an output and an input


@dataclass(frozen=True)
class AudioSettings:
    """None leaves the choice to the system."""

    device: str | None = None
    sample_rate: int | None = None
    block_size: int | None = None
    input_device: str | None = None  # but here None means no input


class InternalClock:
    """Takes audio from the engine at the pace of a sound card."""

    def __init__(self, bridge: Bridge) -> None:
        self._bridge = bridge
        self._rendered_until = time.monotonic()
        self.worker = Worker(self._catch_up, _CLOCK_STEP_SECONDS)

    def _catch_up(self) -> None:
        now = time.monotonic()
        self._rendered_until = max(self._rendered_until, now - _CLOCK_LONGEST_STEP_SECONDS)
        frames = int((now - self._rendered_until) * self._bridge.sample_rate)
        self._bridge.render(frames)
        self._rendered_until += frames / self._bridge.sample_rate


class AudioOutput:
    """Choosing the device comes first, as the engine is made for its sample rate; `start` comes after."""

    def __init__(self, settings: AudioSettings, notices: Notices) -> None:
        self._settings = settings
        self._notices = notices
        self._block_size = settings.block_size  # as asked for; `_settings` has the one in use
        self._wanted = settings.device
        self._wanted_input = settings.input_device
        self._stream: Stream | None = None
        self._clock: InternalClock | None = None
        self._devices: list[Device] = []
        self.problem = ""  # why there is no sound
        self._retry_at = 0.0
        self._least_buffer_frames = 0  # what the device has shown that it needs
        self._trial_buffer_frames: int | None = None  # of a reopened stream, until it has proved itself
        self._has_told_of_buffer = False
        self._stood_still = False  # the lost device, which may then open and yet take nothing
        self._requests: deque[str | None] = deque(maxlen=1)
        self.choices: list[Device] = []  # PortAudio cannot look for more while it plays
        try:
            self._devices = self._find_devices()
        except NoAudioError as error:
            if self._wanted is not None:
                raise UsageError(f"no audio output matches {self._wanted!r}: {error}") from error
            if self._wanted_input is not None:
                raise UsageError(f"no audio input matches {self._wanted_input!r}: {error}") from error
            self._report(error)
        self.sample_rate = settings.sample_rate or self._own_rate()

    @property
    def description(self) -> str:
        stream = self._stream
        if not stream:
            return f"internal clock (no sound), {self.sample_rate} Hz"
        # PortAudio gives 0 for JACK, where the server sets the latency.
        latency = f", {stream.latency_seconds * 1000:.1f} ms latency" if stream.latency_seconds else ""
        source = f", input from {stream.source.name}" if stream.source else ""
        return f"{stream.device.label}, {self.sample_rate} Hz{latency}{source}"

    @property
    def chosen(self) -> Device | None:
        """The one in use, if the user named it."""
        stream = self._stream
        return stream.device if stream and self._wanted is not None else None

    def choose(self, wanted: str | None) -> None:
        """From any thread; the next `check` changes over."""
        self._requests.append(wanted)

    @property
    def block_size(self) -> int | None:
        """Any thread may set it; the next `check` changes over."""
        return self._block_size

    @block_size.setter
    def block_size(self, frames: int | None) -> None:
        self._block_size = None if frames is None else whole_number("the block size", frames, BLOCK_SIZES)

    @property
    def latency_seconds(self) -> float:
        stream = self._stream
        return stream.latency_seconds if stream else 0.0

    def open(self, bridge: Bridge) -> None:
        """A device that refuses what the user asked for is an error; otherwise the clock will stand in."""
        self._bridge = bridge
        try:
            self._stream = self._open_first(self._routes(self._devices)) if self._devices else None
        except NoAudioError as error:
            if self._settings != AudioSettings():
                raise
            self._report(error)

    def start(self) -> None:
        try:
            if self._stream:
                self._run_on(self._stream)
                return
        except NoAudioError as error:
            self._report(error)
        shut_down()
        self._run_on_clock()

    def check(self, on_loss: Callable[[], None]) -> None:
        """Call ten times a second. Notices that the device has gone, or that one has come."""
        if self._clock:
            self._clock.worker.check()
        if self._requests:
            self._change_over(self._requests.pop())
        elif self._stream and self._block_size != self._settings.block_size:
            self._change_over(self._wanted)
        elif stream := self._stream:
            if not self._keep_playing(stream):
                self._notices.warn(f"Lost the audio output {stream.device.label}. Waiting for it to return.")
                self._stood_still = self._pace.is_still and not stream.device.is_jack
                self._leave_stream()
                on_loss()
        elif time.monotonic() >= self._retry_at:
            self._look_again()

    def close(self) -> None:
        self._stop_clock()
        if self._stream:
            self._stream.close()
        shut_down()

    def _own_rate(self) -> int:
        device = next((device for device in self._devices if device.sample_rate in SAMPLE_RATES), None)
        if not device:
            return USUAL_RATE
        source = self._routes_left([device])[0][1]
        rate = best_rate(device)
        return device.sample_rate if source and best_rate(source, "input") != rate else rate

    def _keep_playing(self, stream: Stream) -> bool:
        """False if the device is lost."""
        self._pace.look(self._bridge.status(), time.monotonic())
        if not stream.is_active or self._pace.has_stalled:
            return False
        if (
            self._pace.is_starving
            and not stream.device.is_jack
            and stream.buffer_seconds < LARGEST_BUFFER_SECONDS
        ):
            return self._reopen(stream)
        if self._pace.is_proven and self._trial_buffer_frames is not None:
            self._keep_trial_buffer()
        return True

    def _reopen(self, stream: Stream) -> bool:
        """With a buffer about twice as large. Sound servers count in powers of two."""
        stream.close()
        frames = max(stream.buffer_seconds, stream.latency_seconds) * self.sample_rate
        larger = 2 ** math.ceil(math.log2(1.5 * frames))
        # One that takes nothing may be gone, or only asleep like a wireless speaker: it gets a second try.
        is_in_doubt = self._pace.is_still and self._trial_buffer_frames is None
        if is_in_doubt and not wakes(stream.device, self.sample_rate):
            return False
        self._trial_buffer_frames = self._least_buffer_frames if is_in_doubt else larger
        try:
            self._start(self._open_first([(stream.device, stream.source)]))
        except NoAudioError:
            return False
        return True

    def _keep_trial_buffer(self) -> None:
        frames, self._trial_buffer_frames = self._trial_buffer_frames or 0, None
        if frames > self._least_buffer_frames:
            self._least_buffer_frames = frames
            if not self._has_told_of_buffer:
                self._has_told_of_buffer = True
                self._notices.tell(
                    f"The sound could not keep up, so its buffer is now larger: {self.description}"
                )

    def _find_devices(self) -> list[Device]:
        try:
            self.choices = output_devices()
        except NoAudioError:
            self.choices = []
            raise
        if devices := choose_devices(self.choices, self._wanted):
            return devices
        raise NoAudioError(f"the default output is away ({advice().no_default_output})")

    def _change_over(self, wanted: str | None) -> None:
        before = self._wanted, self._least_buffer_frames, self._settings
        self._settings = replace(self._settings, block_size=self._block_size)
        self._wanted, self._least_buffer_frames = wanted, 0
        self._leave_stream()
        try:
            self._run_on(self._open_first(self._routes_left(self._find_devices())))
        except (NoAudioError, UsageError) as error:
            self._notices.warn(f"The audio output stays as it was: {error}.")
            self._wanted, self._least_buffer_frames, self._settings = before
            self._block_size = self._settings.block_size
            self._look_again()

    def _look_again(self) -> None:
        try:
            devices = self._find_devices()
            if self._stood_still and not wakes(devices[0], self.sample_rate):
                raise NoAudioError("the output takes no sound (check your sound settings)")
            self._run_on(self._open_first(self._routes_left(devices)))
        except (NoAudioError, UsageError) as error:
            if isinstance(error, NoAudioError):
                self._report(error)
            shut_down()
            self._run_on_clock()

    def _routes(self, devices: list[Device]) -> list[_Route]:
        if self._wanted_input is None:
            return [(device, None) for device in devices]
        wanted = None if self._wanted_input.casefold() == "default" else self._wanted_input
        sources = choose_devices(input_devices(), wanted, "input")
        routes: list[_Route] = [
            (device, source) for device in devices for source in sources if source.system == device.system
        ]
        if not routes:
            raise UsageError(
                f"no audio input matches {self._wanted_input!r} on {devices[0].system}, where the output is; "
                "choose both from one system in `sidsynth devices`"
            )
        return routes

    def _routes_left(self, devices: list[Device]) -> list[_Route]:
        """After a loss, the output alone is better than nothing."""
        try:
            return self._routes(devices)
        except UsageError:
            return [(device, None) for device in devices]

    def _open_first(self, routes: list[_Route]) -> Stream:
        buffer_frames = self._trial_buffer_frames or self._least_buffer_frames
        refusals = []
        for device, source in routes:
            try:
                return Stream(device, source, self._bridge, self._settings.block_size, buffer_frames)
            except NoAudioError as error:
                refusals.append(error)
        raise refusals[0]

    def _start(self, stream: Stream) -> None:
        stream.start()
        self._stream = stream
        self._pace = Pace(
            self._bridge.status(),
            time.monotonic(),
            self.sample_rate,
            stream.latency_seconds,
            stream.starves_in_stillness,
        )

    def _run_on(self, stream: Stream) -> None:
        self._stop_clock()
        self._start(stream)
        self.problem = ""
        self._stood_still = False
        if self._wanted is not None:
            self._wanted = stream.device.lasting_name
        if stream.source:
            self._wanted_input = stream.source.lasting_name
        elif self._wanted_input is not None:
            self._notices.warn(f"The audio input {self._wanted_input} has gone. Start again to use it.")
        self._notices.tell(f"Audio output: {self.description}")

    def _leave_stream(self) -> None:
        stream, self._trial_buffer_frames = self._stream, None
        self._run_on_clock()
        if stream:
            stream.close()

    def _run_on_clock(self) -> None:
        self._stream = None
        self._clock = self._clock or InternalClock(self._bridge)
        self._retry_at = time.monotonic() + _RETRY_SECONDS

    def _stop_clock(self) -> None:
        if self._clock:
            self._clock.worker.stop()
            self._clock = None

    def _report(self, error: NoAudioError) -> None:
        if str(error) != self.problem:
            self.problem = str(error)
            self._notices.warn(f"No sound: {error}. Running on an internal clock, so recording still works.")
