"""supriya-midi's input and output, where they differ from python-rtmidi's."""

from typing import Any

from supriya_midi import MidiIn as SupriyaMidiIn
from supriya_midi import MidiOut as SupriyaMidiOut
from supriya_midi import RtMidiAPI, RtMidiError
from supriya_midi.core import MidiBase

API_UNSPECIFIED = RtMidiAPI.UNSPECIFIED


class _Client(MidiBase):  # type: ignore[misc]
    def get_ports(self, encoding: str = "utf-8") -> list[str]:
        return [self._name(index).decode(encoding, "replace") for index in range(self.get_port_count())]

    def delete(self) -> None:
        # An error that is raised while RtMidi's destructor closes the port would end the process.
        if not self.is_deleted:
            self.set_error_callback(lambda *_: None)
        super().delete()

    def _name(self, index: int) -> bytes:
        try:
            return str(self.get_port_name(index)).encode()
        except UnicodeDecodeError as error:
            return error.object


class MidiIn(_Client, SupriyaMidiIn):  # type: ignore[misc]
    def __init__(self, api: int, client_name: str, queue_size: int) -> None:
        _start(super().__init__, api, client_name, queue_size)


class MidiOut(_Client, SupriyaMidiOut):  # type: ignore[misc]
    def __init__(self, api: int, client_name: str) -> None:
        _start(super().__init__, api, client_name)


def _start(initialise: Any, api: int, *arguments: object) -> None:
    try:
        initialise(RtMidiAPI(api), *arguments)
    except RuntimeError as error:
        raise RtMidiError(str(error)) from error
