"""JACK's MIDI ports. rtmidi would drop each event's place in its cycle, and hide a lost connection."""

import ctypes
import time
from ctypes import POINTER, c_char_p, c_int, c_uint32, c_ulong, c_void_p
from functools import cache
from itertools import takewhile
from typing import Any

from synth._native import ffi, lib
from synth.live.bridge import RecordReader
from synth.live.midi_ports import (
    CLIENT_NAME,
    LISTENER_NAME,
    OUTPUT_NAME,
    PORT_NAME,
    SENDER_NAME,
    Event,
    NoMidiError,
)
from synth.live.midi_systems.private_library import private_instance

_NO_START_SERVER = 1
_IS_INPUT, _IS_OUTPUT = 1, 2
_MIDI_TYPE = b"8 bit raw midi"
_DRAIN_POLLS, _DRAIN_POLL_SECONDS = 100, 0.005
# The result, and then the arguments.
_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "jack_client_open": (c_void_p, c_char_p, c_int, c_void_p),
    "jack_client_close": (c_int, c_void_p),
    "jack_get_buffer_size": (c_uint32, c_void_p),
    "jack_get_sample_rate": (c_uint32, c_void_p),
    "jack_activate": (c_int, c_void_p),
    "jack_set_process_callback": (c_int, c_void_p, c_void_p, c_void_p),
    "jack_on_shutdown": (None, c_void_p, c_void_p, c_void_p),
    "jack_port_register": (c_void_p, c_void_p, c_char_p, c_char_p, c_ulong, c_ulong),
    "jack_port_name": (c_char_p, c_void_p),
    "jack_port_connected": (c_int, c_void_p),
    "jack_connect": (c_int, c_void_p, c_char_p, c_char_p),
    "jack_get_ports": (POINTER(c_char_p), c_void_p, c_char_p, c_char_p, c_ulong),
    "jack_free": (None, c_void_p),
}


@cache
def _libjack() -> ctypes.CDLL:
    """The system's, since only that is sure to speak its server's protocol.

    Once the server has gone, opening a client frees all the others, so PortAudio must not share it.
    """
    try:
        library = private_instance(ctypes.CDLL("libjack.so.0"), "jack_client_open")
    except OSError as error:
        raise NoMidiError("JACK is not installed") from error
    for name, (result, *arguments) in _SIGNATURES.items():
        function = getattr(library, name)
        function.restype, function.argtypes = result, arguments
    return library


def _functions_for_c() -> Any:
    functions = ffi.new("JackFunctions *")
    for name, field in ffi.typeof("JackFunctions").fields or ():
        address = ctypes.cast(getattr(_libjack(), f"jack_{name}"), c_void_p).value
        setattr(functions, name, ffi.cast(field.type, address))
    return functions


def _address(pointer: Any) -> int:
    return int(ffi.cast("uintptr_t", pointer))


class _JackClient:
    """A client with one port, joined to `peer` if that is given."""

    def __init__(self, client_name: str, direction: int, peer: bytes | None) -> None:
        self._jack = jack = _libjack()
        self._midi = ffi.NULL
        self._client = jack.jack_client_open(client_name.encode(), _NO_START_SERVER, None)
        if not self._client:
            raise NoMidiError("JACK takes no new client")
        is_input = direction == _IS_INPUT
        port_name = PORT_NAME if is_input else OUTPUT_NAME
        self._port = jack.jack_port_register(self._client, port_name.encode(), _MIDI_TYPE, direction, 0)
        if not self._port or not self._activate(
            "live_jack_process" if is_input else "live_jack_process_output"
        ):
            self._free()
            raise NoMidiError("JACK takes no new port")
        own = jack.jack_port_name(self._port)
        if peer and jack.jack_connect(self._client, *((peer, own) if is_input else (own, peer))):
            self._free()
            raise NoMidiError("JACK refused the connection")

    @property
    def has_lost_its_server(self) -> bool:
        return bool(lib.live_jack_has_lost_server(self._midi))

    @property
    def is_connected(self) -> bool:
        return not self.has_lost_its_server and self._jack.jack_port_connected(self._port) > 0

    def _free(self) -> None:
        self._jack.jack_client_close(self._client)
        if self._midi:
            lib.live_jack_free(self._midi)

    def _activate(self, callback: str) -> bool:
        jack, client = self._jack, self._client
        self._midi = lib.live_jack_new(
            _functions_for_c(), ffi.cast("void *", client), ffi.cast("void *", self._port)
        )
        if not self._midi:
            return False
        argument = _address(self._midi)
        jack.jack_set_process_callback(client, _address(ffi.addressof(lib, callback)), argument)
        jack.jack_on_shutdown(client, _address(ffi.addressof(lib, "live_jack_shut_down")), argument)
        return not jack.jack_activate(client)


class JackPort(_JackClient):
    def __init__(self, client_name: str, source: bytes | None = None) -> None:
        super().__init__(client_name, _IS_INPUT, source)
        self._records = RecordReader(lib.live_jack_read, self._midi)

    def port_names(self, direction: int) -> list[bytes]:
        """Those of the whole server."""
        names = self._jack.jack_get_ports(self._client, None, _MIDI_TYPE, direction)
        if not names:
            return []
        try:
            return list(takewhile(bool, names))
        finally:
            self._jack.jack_free(names)

    def read(self) -> list[Event]:
        return [Event(stamp / lib.LIVE_STAMPS_PER_SECOND, message) for stamp, message in self._records.read()]

    def close(self) -> None:
        self._free()


class JackOutput(_JackClient):
    def __init__(self, destination: bytes) -> None:
        super().__init__(SENDER_NAME, _IS_OUTPUT, destination)

    def send(self, message: bytes) -> None:
        if not lib.live_jack_send(self._midi, message, len(message)):
            raise NoMidiError("JACK has stopped")

    def close(self) -> None:
        for _ in range(_DRAIN_POLLS):
            if self.has_lost_its_server or lib.live_jack_has_sent_all(self._midi):
                break
            time.sleep(_DRAIN_POLL_SECONDS)
        if not self.has_lost_its_server:  # the receiver may run in the cycle after ours
            jack = self._jack
            time.sleep(2 * jack.jack_get_buffer_size(self._client) / jack.jack_get_sample_rate(self._client))
        self._free()


class JackSystem:
    name = "JACK"

    def __init__(self) -> None:
        self.virtual_port = JackPort(CLIENT_NAME)

    @property
    def has_lost_its_server(self) -> bool:
        return self.virtual_port.has_lost_its_server

    def sources(self) -> list[str]:
        return [name for name in self._ports(_IS_OUTPUT) if not name.startswith(SENDER_NAME)]

    def connect(self, source: str) -> JackPort:
        return JackPort(LISTENER_NAME, self._port(_IS_OUTPUT, source))

    def destinations(self) -> list[str]:
        return [name for name in self._ports(_IS_INPUT) if not name.startswith(CLIENT_NAME)]

    def open_output(self, destination: str) -> JackOutput:
        return JackOutput(self._port(_IS_INPUT, destination))

    def _port(self, direction: int, name: str) -> bytes:
        if not (port := self._ports(direction).get(name)):
            raise NoMidiError("it has gone")
        return port

    def _ports(self, direction: int) -> dict[str, bytes]:
        """None once the server has gone, as opening a client then would free the others."""
        names = [] if self.has_lost_its_server else self.virtual_port.port_names(direction)
        return {name.decode(errors="replace"): name for name in names}
