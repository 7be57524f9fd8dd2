"""supriya-midi's input, where it differs from python-rtmidi's."""

from supriya_midi import MidiIn as SupriyaMidiIn
from supriya_midi import RtMidiAPI, RtMidiError

API_UNSPECIFIED = RtMidiAPI.UNSPECIFIED


class MidiIn(SupriyaMidiIn):  # type: ignore[misc]
    def __init__(self, api: int, client_name: str, queue_size: int) -> None:
        try:
            super().__init__(RtMidiAPI(api), client_name, queue_size)
        except RuntimeError as error:
            raise RtMidiError(str(error)) from error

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
