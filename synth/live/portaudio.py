"""Finds and opens sound cards. The only module that knows sounddevice."""

import contextlib
import math
import re
import sys
import threading
from dataclasses import dataclass
from typing import Any

from synth.errors import SidsynthError, UsageError
from synth.live import linux_audio
from synth.live.bridge import Bridge
from synth.system import calls
from synth.system.advice import advice

USUAL_RATE = 48_000
LARGEST_BUFFER_SECONDS = 0.25  # more than PipeWire's largest quantum

_CLOSE_PATIENCE_SECONDS = 1.0
_WAKE_PATIENCE_SECONDS = 2.0
_BLOCKS_IN_A_BUFFER = 4  # as PortAudio divides its own
# ALSA's card number changes when a card is plugged in again.
_CARD_NUMBER = re.compile(r" \(hw:\d+,\d+\)$")
# Windows lists each card under all of these, and the best comes first. WDM-KS silences other programs.
_WINDOWS_SYSTEMS = ("WASAPI", "MME", "DirectSound", "WDM-KS")


class NoAudioError(SidsynthError):
    """No output can be used at the moment."""


@dataclass(frozen=True)
class Device:
    index: int
    name: str
    system: str  # ALSA, JACK, Core Audio, WASAPI...
    channels: int
    sample_rate: int
    is_default: bool  # fit to use when the user names none
    low_latency_seconds: float

    @property
    def label(self) -> str:
        return f"{self.name} ({self.system})"

    @property
    def lasting_name(self) -> str:
        """What finds it again, after it was unplugged or in another run."""
        return self.label if self.system in _WINDOWS_SYSTEMS else _CARD_NUMBER.sub("", self.name)

    @property
    def is_jack(self) -> bool:
        """There the server sets the buffer."""
        return self.system == "JACK"


def _library() -> Any:
    calls.prepare_thread_for_audio()
    try:
        import sounddevice
    except OSError as error:
        raise NoAudioError(f"PortAudio is not installed ({advice().no_portaudio})") from error
    except Exception as error:  # its PortAudioError, which a failed import leaves no way to name
        raise NoAudioError(f"PortAudio did not start ({error}); check your sound settings") from error
    return sounddevice


def shut_down() -> None:
    """Leaves the sound servers. No stream may be open."""
    library = sys.modules.get("sounddevice")
    if library and library._initialized:
        library._terminate()


def output_devices() -> list[Device]:
    """The outputs that are there now, the system's default first. No stream may be open."""
    library = _library()
    try:
        # PortAudio looks for devices only as it starts.
        shut_down()
        linux_audio.prepare_portaudio()
        library._initialize()
        devices = _devices("output")
    except library.PortAudioError as error:
        raise NoAudioError(f"PortAudio did not start ({error}); check your sound settings") from error
    if not devices:
        raise NoAudioError(f"there is no sound card ({advice().no_sound_card})")
    return devices


def input_devices() -> list[Device]:
    """The inputs that were there at the last `output_devices`, the system's default first."""
    return _devices("input")


def _devices(direction: str) -> list[Device]:
    library = _library()
    systems = library.query_hostapis()
    devices = []
    for info in library.query_devices():
        system = systems[info["hostapi"]]
        system_name = system["name"].removesuffix(" Audio Connection Kit").removeprefix("Windows ")
        is_default = info["index"] == system[f"default_{direction}_device"] and system_name != "WDM-KS"
        if channels := info[f"max_{direction}_channels"]:
            devices.append(
                Device(
                    index=info["index"],
                    name=info["name"],
                    system=system_name,
                    channels=channels,
                    sample_rate=round(info["default_samplerate"]),
                    is_default=linux_audio.is_default(system_name, info["name"], is_default),
                    low_latency_seconds=info[f"default_low_{direction}_latency"],
                )
            )
    preferred = library.default.device[direction]
    devices.sort(key=lambda device: (not device.is_default, _rank(device), device.index != preferred))
    if any(device.is_jack for device in devices) and linux_audio.is_bridge_to_jack(
        devices[0].system, devices[0].name
    ):
        devices.sort(key=lambda device: not device.is_jack)
    return devices


def _rank(device: Device) -> int:
    return (
        _WINDOWS_SYSTEMS.index(device.system) if device.system in _WINDOWS_SYSTEMS else len(_WINDOWS_SYSTEMS)
    )


def _extra_settings(device: Device) -> Any:
    """WASAPI is shared with other programs, and takes only its mixer's rate unless it is told to convert."""
    return _library().WasapiSettings(auto_convert=True) if device.system == "WASAPI" else None


def best_rate(device: Device, direction: str = "output") -> int:
    """The device's own rate. Where it has none, the one that sound servers and most cards run at."""
    if not linux_audio.is_only_probed(device.system, device.sample_rate):
        return device.sample_rate
    library = _library()
    check = getattr(library, f"check_{direction}_settings")
    try:
        check(device.index, channels=min(device.channels, 2), samplerate=USUAL_RATE)
    except library.PortAudioError:
        return device.sample_rate
    return USUAL_RATE


def choose_devices(devices: list[Device], wanted: str | None, direction: str = "output") -> list[Device]:
    """The devices to try, in order. `wanted` is a number, a name or a part of a name."""
    defaults = [device for device in devices if device.is_default]
    if wanted is None:
        return defaults
    text = wanted.strip().casefold()
    if text == "jack" and (on_jack := [device for device in devices if device.is_jack]):
        return on_jack  # and not ALSA's bridge, which has that very name
    exact = [
        device
        for device in devices
        if text in (str(device.index), device.name.casefold(), device.label.casefold())
    ]
    partial = [device for device in devices if text in device.label.casefold()]
    matches = exact or (defaults if text == "default" else partial)  # "sysdefault" is a card
    if not matches:
        raise UsageError(f"no audio {direction} matches {wanted!r}; `sidsynth devices` lists them")
    return matches


def wakes(device: Device, sample_rate: int) -> bool:
    """Offers silence in the largest buffer, and waits for the device to take it. No stream may be open."""
    library = _library()
    has_asked = threading.Event()

    def give_silence(output: Any, *_: object) -> None:
        output[:] = bytes(len(output))
        has_asked.set()

    try:
        with linux_audio.named_in_mixers():
            stream = library.RawOutputStream(
                sample_rate,
                device=device.index,
                channels=min(device.channels, 2),
                latency=LARGEST_BUFFER_SECONDS,
                extra_settings=_extra_settings(device),
                callback=give_silence,
            )
    except library.PortAudioError:
        return False
    with contextlib.suppress(library.PortAudioError):
        stream.start()
        has_asked.wait(_WAKE_PATIENCE_SECONDS)
    return _close(stream) and has_asked.is_set()


def _close(stream: Any) -> bool:
    """False if the driver hangs. PortAudio must then be started again."""
    closer = threading.Thread(target=stream.close, daemon=True)
    closer.start()
    closer.join(_CLOSE_PATIENCE_SECONDS)
    if not closer.is_alive():
        return True
    _library()._initialized = 0
    linux_audio.replace_portaudio(_library())
    return False


def _buffer_seconds(device: Device, block_size: int | None, sample_rate: int) -> float:
    """Only a block smaller than the device's own makes the buffer smaller than its own."""
    if not block_size:
        return device.low_latency_seconds
    block_seconds = block_size / sample_rate
    blocks = math.ceil(device.low_latency_seconds / block_seconds)
    return block_seconds * min(max(blocks, 1), _BLOCKS_IN_A_BUFFER)


class Stream:
    """An open output, perhaps with an input, whose callback is C: Python takes no part in a block."""

    def __init__(
        self,
        device: Device,
        source: Device | None,
        bridge: Bridge,
        block_size: int | None,
        least_buffer_frames: int,
    ) -> None:
        self._library = _library()
        self.device = device
        self.source = source
        self.starves_in_stillness = linux_audio.starves_in_stillness(device.system, device.name)
        channels = min(device.channels, 2)
        input_channels = min(source.channels, 2) if source else 0
        bridge.set_input_channels(input_channels)
        buffers = [
            max(
                _buffer_seconds(each, block_size, bridge.sample_rate),
                least_buffer_frames / bridge.sample_rate,
            )
            for each in (source or device, device)
        ]
        try:
            with linux_audio.named_in_mixers():
                self._stream = self._library._StreamBase(
                    "duplex" if source else "output",
                    samplerate=bridge.sample_rate,
                    blocksize=block_size or 0,
                    device=(source.index, device.index) if source else device.index,
                    channels=(input_channels, channels) if source else channels,
                    dtype="float32",
                    latency=buffers if source else buffers[1],
                    extra_settings=_extra_settings(device),
                    callback=bridge.callback(channels),
                    userdata=bridge.handle,
                    wrap_callback=None,
                )
        except self._library.PortAudioError as error:
            raise self._refusal(error, bridge.sample_rate) from error
        linux_audio.ask_for_real_time(self._library, self._stream, device.system)
        self.buffer_seconds = buffers[1]  # as asked for
        self.latency_seconds: float = self._stream.latency[1] if source else self._stream.latency
        self._is_open = True
        self._bridge = bridge  # the callback points at it

    def start(self) -> None:
        try:
            self._stream.start()
        except self._library.PortAudioError as error:
            self.close()
            raise self._refusal(error, self._bridge.sample_rate) from error

    @property
    def is_active(self) -> bool:
        try:
            return bool(self._stream.active)
        except self._library.PortAudioError:
            return False

    def close(self) -> None:
        """Further calls do nothing."""
        was_open, self._is_open = self._is_open, False
        if was_open and not _close(self._stream):
            self._bridge.never_free()

    def _refusal(self, error: Exception, sample_rate: int) -> NoAudioError:
        device = self.device
        label = f"{device.label} with the input {self.source.label}" if self.source else device.label
        if error.args[1:2] == (self._library._lib.paInvalidSampleRate,):
            return NoAudioError(
                f"{label} does not run at {sample_rate} Hz (start with --sample-rate {device.sample_rate})"
            )
        reason = str(error.args[0]).rpartition(": ")[2].lower()
        return NoAudioError(
            f"{label} did not open: {reason} (close what is using it, or choose another with --device)"
        )
