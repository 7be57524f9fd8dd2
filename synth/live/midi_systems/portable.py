"""MIDI through rtmidi, on macOS and Windows. Messages are stamped as they are read."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from synth import system
from synth.files.text import decode
from synth.live.bridge import now
from synth.live.midi_ports import (
    CLIENT_NAME,
    LISTENER_NAME,
    LOST,
    OUTPUT_NAME,
    PORT_NAME,
    SENDER_NAME,
    BusyError,
    Event,
    NoMidiError,
    has_virtual_port,
)
from synth.live.midi_systems import rtmidi_binding as rtmidi
from synth.live.midi_systems.home_thread import on_home_thread

_QUEUE_MESSAGES = 1 << 16


class PortablePort:
    def __init__(self, client: Any, is_same_device: Callable[[], bool] = lambda: True) -> None:
        self.client = client
        self._is_same_device = is_same_device

    @property
    def is_connected(self) -> bool:
        return self._is_same_device()

    def read(self) -> list[Event]:
        arrival = now()
        events: list[Event] = []
        while len(events) < _QUEUE_MESSAGES and (received := self.client.get_message()):
            events.append(Event(arrival, bytes(received[0])))
        if len(events) >= _QUEUE_MESSAGES - 1:  # rtmidi's queue was full
            events.append(Event(arrival, LOST))
        return events

    def close(self) -> None:
        _delete(self.client)


class PortableOutput:
    def __init__(self, client: Any) -> None:
        self._client = client
        self.is_connected = True  # until a message fails, as it does after a replugging between two scans

    def send(self, message: bytes) -> None:
        try:
            self._client.send_message(message)
        except rtmidi.RtMidiError as error:
            self.is_connected = False
            raise NoMidiError(str(error)) from error

    def close(self) -> None:
        _delete(self._client)


class PortableSystem:
    has_lost_its_server = False

    def __init__(self, api: int = rtmidi.API_UNSPECIFIED) -> None:
        """Without virtual ports, that client stays silent and only lists the others."""
        self.virtual_port = PortablePort(on_home_thread(lambda: _client(api, CLIENT_NAME, _offer_port)))
        self._api = self.virtual_port.client.get_current_api()
        self.name: str = rtmidi.get_api_display_name(self._api)
        self._devices: list[str] = []
        self._output_lister: Any = None

    def sources(self) -> list[str]:
        self._devices = on_home_thread(lambda: _devices(self.virtual_port.client))
        return [name for name in _numbered(self._devices) if name]

    def connect(self, source: str) -> PortablePort:
        """When a device of the same name comes or goes, the numbers no longer tell which this one is."""
        client = on_home_thread(
            lambda: _client(self._api, LISTENER_NAME, lambda new: _open(new, source, PORT_NAME))
        )
        device = dict(zip(_numbered(self._devices), self._devices, strict=True)).get(source, source)
        twins = self._devices.count(device)
        return PortablePort(client, lambda: self._devices.count(device) == twins)

    def destinations(self) -> list[str]:
        self._output_lister = self._output_lister or on_home_thread(
            lambda: _sender(self._api, lambda _: None)
        )
        names = _numbered(on_home_thread(lambda: _devices(self._output_lister)))
        return [name for name in names if name and not name.startswith(CLIENT_NAME)]

    def open_output(self, destination: str) -> PortableOutput:
        return PortableOutput(
            on_home_thread(lambda: _sender(self._api, lambda new: _open(new, destination, OUTPUT_NAME)))
        )


def _client(api: int, name: str, open_port: Callable[[Any], None]) -> Any:
    def set_up(client: Any) -> None:
        client.ignore_types(sysex=False, timing=False, active_sense=False)
        open_port(client)

    return _made(lambda: rtmidi.MidiIn(api, name, _QUEUE_MESSAGES), set_up)


def _sender(api: int, open_port: Callable[[Any], None]) -> Any:
    return _made(lambda: rtmidi.MidiOut(api, SENDER_NAME), open_port)


def _made(make: Callable[[], Any], set_up: Callable[[Any], None]) -> Any:
    client = None
    try:
        set_up(client := make())
    except (rtmidi.RtMidiError, NoMidiError) as error:
        if client:
            _delete(client)
        raise error if isinstance(error, NoMidiError) else NoMidiError(str(error)) from None
    return client


def _delete(client: Any) -> None:
    with suppress(rtmidi.RtMidiError, SystemError):  # Windows may refuse to close a device that has gone
        client.delete()


def _offer_port(client: Any) -> None:
    if has_virtual_port():
        client.open_virtual_port(PORT_NAME)


def _open(client: Any, device: str, own_name: str) -> None:
    if device not in (names := _numbered(_devices(client))):
        raise NoMidiError("it has gone")
    try:
        client.open_port(names.index(device), own_name)
    except rtmidi.RtMidiError as error:
        if system.NAME == "Windows":  # rtmidi does not pass on the reason, and it is nearly always this
            raise BusyError from error
        raise


def _devices(client: Any) -> list[str]:
    """In rtmidi's order. One that has just vanished is empty."""
    try:
        # The binding's own guess at the encoding is wrong for both systems.
        names = [decode((name or "").encode("latin-1")) for name in client.get_ports(encoding="latin-1")]
    except rtmidi.RtMidiError as error:
        raise NoMidiError(str(error)) from error
    if system.NAME == "Windows":  # rtmidi adds the place in the list, which shifts as others are unplugged
        return [name.removesuffix(f" {index}") for index, name in enumerate(names)]
    return names


def _numbered(devices: list[str]) -> list[str]:
    """A second device of one name gets a number."""
    return [
        f"{name} #{twins + 1}" if name and (twins := devices[:index].count(name)) else name
        for index, name in enumerate(devices)
    ]
