"""JACK's MIDI ports. rtmidi would drop each event's place in its cycle, and hide a lost connection."""

import ctypes
from ctypes import POINTER, c_char_p, c_int, c_ulong, c_void_p
from functools import cache
from itertools import takewhile
from typing import Any

from synth._native import ffi, lib
from synth.live.bridge import RecordReader
from synth.live.midi_ports import CLIENT_NAME, LISTENER_NAME, PORT_NAME, Event, NoMidiError
from synth.live.midi_systems.private_library import private_instance

_NO_START_SERVER = 1
_IS_INPUT, _IS_OUTPUT = 1, 2
_MIDI_TYPE = b"8 bit raw midi"
# The result, and then the arguments.
_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "jack_client_open": (c_void_p, c_char_p, c_int, c_void_p),
    "jack_client_close": (c_int, c_void_p),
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


class JackPort:
    """A client with one input."""

    def __init__(self, client_name: str, source: bytes | None = None) -> None:
        self._jack = jack = _libjack()
        self._input = ffi.NULL
        self._client = jack.jack_client_open(client_name.encode(), _NO_START_SERVER, None)
        if not self._client:
            raise NoMidiError("JACK takes no new client")
        self._port = jack.jack_port_register(self._client, PORT_NAME.encode(), _MIDI_TYPE, _IS_INPUT, 0)
        if not self._port or not self._activate():
            self.close()
            raise NoMidiError("JACK takes no new port")
        if source and jack.jack_connect(self._client, source, jack.jack_port_name(self._port)):
            self.close()
            raise NoMidiError("JACK refused the connection")
        self._records = RecordReader(lib.live_jack_read, self._input)

    @property
    def has_lost_its_server(self) -> bool:
        return bool(lib.live_jack_has_lost_server(self._input))

    @property
    def is_connected(self) -> bool:
        return not self.has_lost_its_server and self._jack.jack_port_connected(self._port) > 0

    def sources(self) -> list[bytes]:
        names = self._jack.jack_get_ports(self._client, None, _MIDI_TYPE, _IS_OUTPUT)
        if not names:
            return []
        try:
            return list(takewhile(bool, names))
        finally:
            self._jack.jack_free(names)

    def read(self) -> list[Event]:
        return [Event(stamp / lib.LIVE_STAMPS_PER_SECOND, message) for stamp, message in self._records.read()]

    def close(self) -> None:
        self._jack.jack_client_close(self._client)
        if self._input:
            lib.live_jack_free(self._input)

    def _activate(self) -> bool:
        jack, client = self._jack, self._client
        self._input = lib.live_jack_new(
            _functions_for_c(), ffi.cast("void *", client), ffi.cast("void *", self._port)
        )
        if not self._input:
            return False
        argument = _address(self._input)
        jack.jack_set_process_callback(client, _address(ffi.addressof(lib, "live_jack_process")), argument)
        jack.jack_on_shutdown(client, _address(ffi.addressof(lib, "live_jack_shut_down")), argument)
        return not jack.jack_activate(client)


class JackSystem:
    name = "JACK"

    def __init__(self) -> None:
        self.virtual_port = JackPort(CLIENT_NAME)

    @property
    def has_lost_its_server(self) -> bool:
        return self.virtual_port.has_lost_its_server

    def sources(self) -> list[str]:
        return list(self._sources())

    def connect(self, source: str) -> JackPort:
        if not (name := self._sources().get(source)):
            raise NoMidiError("it has gone")
        return JackPort(LISTENER_NAME, name)

    def _sources(self) -> dict[str, bytes]:
        """None once the server has gone, as opening a client then would free the others."""
        names = [] if self.has_lost_its_server else self.virtual_port.sources()
        return {name.decode(errors="replace"): name for name in names}
