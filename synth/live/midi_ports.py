"""What a session needs of a MIDI system. midi_systems holds one module for each."""

from typing import NamedTuple, Protocol

from synth import system
from synth.errors import SidsynthError

CLIENT_NAME = "sidsynth"
LISTENER_NAME = f"{CLIENT_NAME}-listener"
SENDER_NAME = f"{CLIENT_NAME}-asid"
PORT_NAME, OUTPUT_NAME = "in", "out"
VIRTUAL_PORT = f"{CLIENT_NAME}:{PORT_NAME}"
LOST = b""  # stands in a port's stream where a full queue dropped messages


class NoMidiError(SidsynthError):
    """MIDI, or one port, cannot be used at the moment."""


class BusyError(NoMidiError):
    def __init__(self) -> None:
        super().__init__("it is busy, and Windows gives it to one program at a time")


class Event(NamedTuple):
    time: float  # of arrival, in seconds by bridge.now
    message: bytes
    sender: int = 0  # tells apart the programs that send to one port, where the system can


class Port(Protocol):
    """An input that is polled, so that no driver's thread ever waits for the interpreter."""

    @property
    def is_connected(self) -> bool: ...

    def read(self) -> list[Event]:
        """The whole messages that have arrived since the last call."""

    def close(self) -> None: ...


class Output(Protocol):
    @property
    def is_connected(self) -> bool: ...

    def send(self, message: bytes) -> None:
        """One whole SysEx. It may raise NoMidiError."""

    def close(self) -> None:
        """Once all that was sent has left."""


class MidiSystem(Protocol):
    """Closing its virtual port closes it, so that comes last."""

    @property
    def name(self) -> str: ...

    @property
    def virtual_port(self) -> Port: ...

    @property
    def has_lost_its_server(self) -> bool: ...

    def sources(self) -> list[str]: ...

    def connect(self, source: str) -> Port: ...

    def destinations(self) -> list[str]: ...

    def open_output(self, destination: str) -> Output: ...


def has_virtual_port() -> bool:
    return system.NAME != "Windows"


def is_loopback(source: str) -> bool:
    """Midi Through is always there. Programs can play through it, but it is no keyboard."""
    return "midi through" in source.casefold()
