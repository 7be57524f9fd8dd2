"""MIDI through rtmidi, where there is no ALSA. Messages are stamped as they are read."""

from typing import Any

import rtmidi

from synth.live.bridge import now
from synth.live.midi_ports import CLIENT_NAME, LISTENER_NAME, LOST, PORT_NAME, Event, NoMidiError

_QUEUE_MESSAGES = 1 << 16


class PortablePort:
    is_connected = True  # rtmidi cannot tell

    def __init__(self, api: int, client_name: str, source: str | None) -> None:
        """Listens to `source`, or offers a virtual port."""
        self.client: Any = None
        try:
            self.client = rtmidi.MidiIn(api, client_name, _QUEUE_MESSAGES)
            self.client.ignore_types(sysex=False, timing=False, active_sense=False)
            if source is None:
                self.client.open_virtual_port(PORT_NAME)
            else:
                self.client.open_port(_names(self.client).index(source), PORT_NAME)
        except (rtmidi.RtMidiError, NoMidiError, ValueError) as error:
            if self.client:
                self.close()
            raise NoMidiError(str(error)) from error

    def read(self) -> list[Event]:
        arrival = now()
        events: list[Event] = []
        while len(events) < _QUEUE_MESSAGES and (received := self.client.get_message()):
            events.append(Event(arrival, bytes(received[0])))
        if len(events) >= _QUEUE_MESSAGES - 1:  # rtmidi's queue was full
            events.append(Event(arrival, LOST))
        return events

    def close(self) -> None:
        self.client.delete()


class PortableSystem:
    has_lost_its_server = False

    def __init__(self, api: int = rtmidi.API_UNSPECIFIED) -> None:
        self.virtual_port = PortablePort(api, CLIENT_NAME, None)
        self._api = self.virtual_port.client.get_current_api()
        self.name: str = rtmidi.get_api_display_name(self._api)

    def sources(self) -> list[str]:
        return [name for name in _names(self.virtual_port.client) if name]

    def connect(self, source: str) -> PortablePort:
        return PortablePort(self._api, LISTENER_NAME, source)


def _names(client: Any) -> list[str]:
    """In rtmidi's order. A second port of one name gets a number; a vanished one is empty."""
    try:
        names = [name or "" for name in client.get_ports()]
    except rtmidi.RtMidiError as error:
        raise NoMidiError(str(error)) from error
    return [
        f"{name} #{twins + 1}" if name and (twins := names[:index].count(name)) else name
        for index, name in enumerate(names)
    ]
