"""MidiInputs on a stand-in MIDI system, with a clock that the test sets."""

from synth.live.midi_inputs import MidiInputs
from synth.live.midi_ports import VIRTUAL_PORT, Event
from synth.live.notices import Notices


class StandInPort:
    def __init__(self):
        self.is_connected = True
        self.events = []

    def read(self):
        events, self.events = self.events, []
        return events

    def close(self):
        self.is_connected = False


class MidiRig:
    name = "stand-in"
    has_lost_its_server = False

    def __init__(self, *names, wanted=None):
        self.now = 0.0
        self.names = list(names)
        self.virtual_port = StandInPort()
        self.ports = {VIRTUAL_PORT: self.virtual_port}
        notices = Notices()
        self.news = notices.reader()
        self.inputs = MidiInputs(wanted, notices, open_system=lambda: self, clock=lambda: self.now)

    def sources(self):
        return list(self.names)

    def connect(self, source):
        self.ports[source] = StandInPort()
        return self.ports[source]

    def plug(self, *names):
        """Leaves just these plugged in."""
        self.names = list(names)
        self.inputs.scan()

    def send(self, source, *messages):
        if source in self.ports:
            self.ports[source].events += [Event(self.now, bytes.fromhex(each)) for each in messages]

    def heard(self):
        return [event.message.hex() for event in self.inputs.read()]
