"""Listens to MIDI inputs as they come and go."""

import math
import threading
from collections.abc import Callable
from typing import NamedTuple

from synth.errors import UsageError
from synth.live import midi_choice, midi_systems
from synth.live.bridge import now
from synth.live.clock_follower import CLOCK_MESSAGES, ClockFollower
from synth.live.echo_filter import EchoFilter
from synth.live.midi_ports import VIRTUAL_PORT, Event, MidiSystem, NoMidiError, has_virtual_port, is_loopback
from synth.live.midi_source import Source
from synth.live.notices import Notices

_RETRY_SECONDS = 1.5
_CURE = "close any program that is using it"


class _Refusal(NamedTuple):
    reason: str
    retry_at: float


class MidiInputs:
    """One thread may `read` while another calls the rest."""

    def __init__(
        self,
        wanted: str | None,
        notices: Notices,
        is_on: bool = True,
        open_system: Callable[[], MidiSystem] = midi_systems.open_system,
        clock: Callable[[], float] = now,
        is_required: bool = True,
    ) -> None:
        """Listens to the virtual port, and to the inputs that `wanted` chooses (see midi_choice).

        If that `is_required`, one of them must open now.
        """
        self.wanted = wanted  # any thread may change it; the next `scan` follows
        self.choices: list[str] = []
        self.before_closing: Callable[[], None] = lambda: None  # for other users of the `system`
        self._notices = notices
        self._open_system = open_system
        self._now = clock
        self._lock = threading.Lock()
        self._system: MidiSystem | None = None
        self._virtual: Source | None = None
        self._sources: dict[str, Source] = {}
        self._refused: dict[str, _Refusal] = {}
        self._farewells: list[Event] = []
        self._echoes = EchoFilter()
        self._clock_follower = ClockFollower()
        self._problem = ""
        self._retry_at = 0.0 if is_on else math.inf
        self.scan()
        if (
            is_required
            and wanted is not None
            and not self._sources
            and not midi_choice.is_virtual_only(wanted)
        ):
            refusals = "; ".join(f"{name}: {each.reason}; {_CURE}" for name, each in self._refused.items())
            self.close()
            cure = self._problem or refusals or "`sidsynth devices` lists them"
            raise UsageError(f"no MIDI input that can be opened matches {wanted!r}: {cure}")

    @property
    def system(self) -> MidiSystem | None:
        return self._system

    @property
    def busy(self) -> list[str]:
        """The chosen inputs that would not open. They are tried again and again."""
        return list(self._refused)

    @property
    def description(self) -> str:
        if not self._system:
            return "none"
        if midi_choice.is_virtual_only(self.wanted):
            return f"only {VIRTUAL_PORT}" if has_virtual_port() else "none"
        keyboards = [*filter(self._is_worth_naming, list(self._sources))]
        keyboards += [f"{name} is busy" for name in self.busy]
        other_way = f", or send to {VIRTUAL_PORT}" if has_virtual_port() else ""
        return ", ".join(keyboards) or f"plug in a keyboard{other_way}"

    def read(self) -> list[Event]:
        """What has arrived since the last call, oldest first, without copies and second clocks."""
        with self._lock:
            farewells, self._farewells = self._farewells, []
            moment = self._now()
            arrivals = [(event, source) for source in self._listening() for event in source.read(moment)]
            arrivals.sort(key=lambda arrival: arrival[0].time)
            return farewells + [event for event, source in arrivals if self._counts(event, source)]

    def scan(self) -> None:
        """Connects to new inputs, and releases the notes of those that have gone."""
        if not self._system and self._now() >= self._retry_at:
            self._start()
        if not self._system:
            return
        try:
            before, self.choices = self.choices, self._system.sources()
        except NoMidiError:
            return  # the list changed while it was read
        wanted = self.wanted
        followed = midi_choice.follow(wanted, self.choices, before)
        if self.wanted == wanted:
            self.wanted = followed
        present = set(midi_choice.chosen(followed, self.choices))
        for name, source in list(self._sources.items()):
            # A source that restarts between two scans has its old name, but not its connection.
            if name not in present or not source.port.is_connected:
                self._disconnect(name, "closed" if name in set(self.choices) - present else "unplugged")
        self._refused = {name: refusal for name, refusal in self._refused.items() if name in present}
        for name in sorted(present - self._sources.keys()):
            if name not in self._refused or self._now() >= self._refused[name].retry_at:
                self._connect(self._system, name)

    def check_server(self) -> None:
        """Call before looking for audio devices: the audio may not be on JACK to notice its end."""
        if self._system and self._system.has_lost_its_server:
            self.close()
            self._retry_at = self._now() + _RETRY_SECONDS

    def leave_jack(self) -> None:
        """Call when the audio device is lost; `scan` then starts afresh.

        Once JACK's server has gone, libjack frees the old clients as soon as anyone opens a new one.
        """
        if self._system and self._system.name == "JACK":
            self.close()

    def close(self) -> None:
        self.before_closing()
        with self._lock:
            for source in self._listening():
                self._farewells += source.close(self._now())
            self._sources, self.choices = {}, []
            self._system = self._virtual = None

    def _listening(self) -> list[Source]:
        return [*self._sources.values(), self._virtual] if self._virtual else []

    def _counts(self, event: Event, source: Source) -> bool:
        route = (source.name, event.sender)
        if event.message[0] in CLOCK_MESSAGES:
            return self._clock_follower.accepts(event.message[0], route, event.time)
        return not self._echoes.is_echo(event.message, route, event.time)

    def _is_worth_naming(self, name: str) -> bool:
        return self.wanted is not None or not is_loopback(name)

    def _start(self) -> None:
        self._retry_at = self._now() + _RETRY_SECONDS
        try:
            system = self._open_system()
        except NoMidiError as error:
            if str(error) != self._problem:
                self._problem = str(error)
                self._notices.warn(f"No MIDI input: {error}.")
        else:
            self._problem = ""
            self._system, self._virtual = system, Source(VIRTUAL_PORT, system.virtual_port, self._notices)
            if has_virtual_port():
                self._notices.tell(f"MIDI: other programs can send to {VIRTUAL_PORT} ({system.name})")

    def _connect(self, system: MidiSystem, name: str) -> None:
        try:
            port = system.connect(name)
        except NoMidiError as error:
            if name not in self._refused:
                self._notices.warn(f"Cannot listen to {name}: {error}. {_CURE.capitalize()}.")
            self._refused[name] = _Refusal(str(error), self._now() + _RETRY_SECONDS)
        else:
            self._refused.pop(name, None)
            with self._lock:
                self._sources[name] = Source(name, port, self._notices)
            if self._is_worth_naming(name):
                self._notices.tell(f"MIDI input: {name}")

    def _disconnect(self, name: str, how: str) -> None:
        with self._lock:
            self._farewells += self._sources.pop(name).close(self._now())
        if not is_loopback(name):
            self._notices.tell(f"MIDI input {how}: {name}")
