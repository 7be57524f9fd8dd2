"""python-rtmidi as it behaves on Windows and on macOS, by its documents and RtMidi's."""

import threading


class RtMidiError(Exception):
    pass


class Device:
    def __init__(self, name, holder=None):
        self.name = name
        self.holder = holder
        self.listeners = []
        self.received = []

    def send(self, message):
        for client in self.listeners:
            client.queue.append(list(bytes.fromhex(message)))


class RtMidi:
    """Stands for the module. `devices` is what is plugged in."""

    API_UNSPECIFIED = 0
    RtMidiError = RtMidiError

    def __init__(self, system):
        self.is_windows = system == "Windows"
        self.devices = []
        self.virtual = Device("in")
        self._first_thread = None
        self._known = []

    def get_api_display_name(self, api):
        return "Windows MultiMedia" if self.is_windows else "CoreMidi"

    def MidiIn(self, api, name, queue_size):
        self._first_thread = self._first_thread or threading.current_thread()
        return _Client(self)

    def MidiOut(self, api, name):
        return _Sender(self)

    def known_devices(self):
        """Core MIDI learns of changes only on the thread that made the first client."""
        if self.is_windows or threading.current_thread() is self._first_thread:
            self._known = list(self.devices)
        return self._known


class _Client:
    def __init__(self, library):
        self._library = library
        self._device = None
        self.queue = []

    def get_current_api(self):
        return 1

    def ignore_types(self, **kinds):
        pass

    def get_ports(self, encoding="auto"):
        names = [device.name for device in self._library.known_devices()]
        if self._library.is_windows:
            names = [f"{name} {index}" for index, name in enumerate(names)]
        guess = "latin-1" if self._library.is_windows else "macroman"
        return [name.encode().decode(guess if encoding == "auto" else encoding) for name in names]

    def open_virtual_port(self, name):
        if self._library.is_windows:
            raise NotImplementedError("Virtual ports are not supported by the Windows MultiMedia API.")
        self._listen_to(self._library.virtual)

    def open_port(self, index, name):
        device = self._library.known_devices()[index]
        if self._library.is_windows and (device.holder or device.listeners):
            raise RtMidiError("MidiInWinMM::openPort: error creating Windows MM MIDI input port.")
        self._listen_to(device)

    def get_message(self):
        return (self.queue.pop(0), 0.0) if self.queue else None

    def delete(self):
        if self._device:
            self._device.listeners.remove(self)

    def _listen_to(self, device):
        self._device = device
        device.listeners.append(self)


class _Sender(_Client):
    """Every device has an output too, of the same name."""

    def open_port(self, index, name):
        self._target = self._library.known_devices()[index]
        if self._library.is_windows and self._target.holder:
            raise RtMidiError("MidiOutWinMM::openPort: error creating Windows MM MIDI output port.")

    def send_message(self, message):
        if self._target not in self._library.devices:
            raise RtMidiError("MidiOutWinMM::sendMessage: error sending sysex message.")
        self._target.received.append(bytes(message))
