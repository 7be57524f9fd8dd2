"""What PortAudio needs on Linux alone. On other systems none of it has any effect."""

import contextlib
import ctypes
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from synth._native import lib

# The MIDI port's client is "sidsynth", and JACK allows a name only once. PortAudio keeps the pointer.
_JACK_CLIENT = b"sidsynth-audio"
_MIXER_NAMES = {
    "PIPEWIRE_ALSA": "{ application.name = sidsynth node.name = sidsynth node.description = sidsynth }",
    "PULSE_PROP_OVERRIDE_application.name": "sidsynth",
}
_SHARED_DEVICES = ("default", "pipewire", "pulse")
_PROBED_RATE = 44_100
_ALSA_THREAD_PRIORITY = 1  # as PortAudio sets it

_fresh_copy: ctypes.CDLL | None = None


def is_default(system: str, name: str, is_portaudios_default: bool) -> bool:
    """While ALSA's default is away, PortAudio names a raw card, which the server could then not take back."""
    if system == "ALSA":
        return name in _SHARED_DEVICES
    return is_portaudios_default and system != "OSS"


def is_only_probed(system: str, sample_rate: int) -> bool:
    """ALSA's devices have no rate of their own: PortAudio reports the first that it tried."""
    return system == "ALSA" and sample_rate == _PROBED_RATE


def is_bridge_to_jack(system: str, name: str) -> bool:
    return b"JACK PCM" in _alsa_description(system, name)


def starves_in_stillness(system: str, name: str) -> bool:
    """With a buffer below PipeWire's quantum, PortAudio may never ask for a block."""
    return b"PipeWire PCM" in _alsa_description(system, name)


def _alsa_description(system: str, name: str) -> bytes:
    """Opens the device to ask what it is."""
    if system != "ALSA" or "(hw:" in name:
        return b""
    alsa = ctypes.CDLL("libasound.so.2")
    pcm, report, text = ctypes.c_void_p(), ctypes.c_void_p(), ctypes.c_char_p()
    playback, without_waiting = 0, 1
    if alsa.snd_pcm_open(ctypes.byref(pcm), name.encode(), playback, without_waiting) < 0:
        return b""
    with contextlib.ExitStack() as stack:
        stack.callback(alsa.snd_pcm_close, pcm)
        if alsa.snd_output_buffer_open(ctypes.byref(report)) < 0:
            return b""
        stack.callback(alsa.snd_output_close, report)
        alsa.snd_pcm_dump(pcm, report)
        size = alsa.snd_output_buffer_string(report, ctypes.byref(text))
        return ctypes.string_at(text, size)


def prepare_portaudio() -> None:
    """Before PortAudio starts."""
    lib.portaudio_guard_install()
    if set_name := _extension("PaJack_SetClientName"):
        set_name(_JACK_CLIENT)


@contextlib.contextmanager
def named_in_mixers() -> Iterator[None]:
    """For the opening of a stream only, or the panel's browser would inherit our name."""
    added = {name: value for name, value in _MIXER_NAMES.items() if name not in os.environ}
    os.environ.update(added)
    try:
        yield
    finally:
        for name in added:
            del os.environ[name]


def ask_for_real_time(library: Any, stream: Any, system: str) -> None:
    """Before the stream starts. If the user may not have it, PortAudio carries on without."""
    if system == "ALSA" and (enable := _extension("PaAlsa_EnableRealtimeScheduling")):
        enable(ctypes.c_void_p(int(library._ffi.cast("uintptr_t", stream._ptr))), 1)


def replace_portaudio(library: Any) -> None:
    """Leaves a stuck PortAudio as it is, and gives sounddevice a fresh copy.

    When JACK's server has gone, PortAudio 19.6 waits ten minutes to close a stream, and cannot look for
    devices until it has.
    """
    global _fresh_copy
    if path := _portaudio_path():
        _demote_alsa_threads()
        with contextlib.suppress(OSError):
            ctypes.CDLL(path)  # so that it is never unloaded: threads are still inside it
            # The copy stays open, since the loader would take a second file of the same name for the first.
            copy = Path(f"/proc/self/fd/{os.memfd_create('portaudio')}")
            copy.write_bytes(Path(path).read_bytes())
            _fresh_copy = ctypes.CDLL(str(copy))
            library._lib = library._ffi.dlopen(str(copy))


def _demote_alsa_threads() -> None:
    """One that spins at real-time priority would take a whole core from the desktop."""
    for task in Path("/proc/self/task").iterdir():
        with contextlib.suppress(OSError):
            if os.sched_getparam(int(task.name)).sched_priority == _ALSA_THREAD_PRIORITY:
                os.sched_setscheduler(int(task.name), os.SCHED_IDLE, os.sched_param(0))


def _extension(name: str) -> Any:
    """A function of PortAudio's that sounddevice does not declare, or None."""
    with contextlib.suppress(OSError):
        if path := _portaudio_path():
            return getattr(_fresh_copy or ctypes.CDLL(path), name, None)
    return None


def _portaudio_path() -> str | None:
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            maps = os.fsdecode(Path("/proc/self/maps").read_bytes())
            if loaded := re.search(r"/.*libportaudio.*$", maps, re.MULTILINE):
                return loaded[0]
    return None
