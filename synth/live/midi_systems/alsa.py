"""ALSA's sequencer, with the kernel's time stamps. rtmidi would hide an overrun and a lost connection."""

import errno
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import alsa_midi
from alsa_midi import Address, ALSAError, EventType, PortCaps, PortType, SequencerClient

from synth.live.bridge import now
from synth.live.midi_ports import (
    CLIENT_NAME,
    LISTENER_NAME,
    LOST,
    OUTPUT_NAME,
    PORT_NAME,
    SENDER_NAME,
    Event,
    NoMidiError,
)

# libasound itself, where the library's classes would fail on a name that is not UTF-8 or on an unknown event.
_alsa: Any = alsa_midi.alsa
_ffi: Any = alsa_midi.ffi

_QUEUE_EVENTS = 2000  # the most that the kernel keeps for a client
_SYSTEM_CLIENT = 0
_MIDI_PORT_TYPES = PortType.MIDI_GENERIC | PortType.SYNTH | PortType.APPLICATION
_SYSEX, _SYSEX_END = b"\xf0", b"\xf7"
_LONGEST_SYSEX = 1 << 16
_DECODED_BYTES = 12  # one event can stand for the four controller messages of an NRPN
_MESSAGE = re.compile(rb"[\x80-\xff][\x00-\x7f]*")


def _new(kind: str) -> Any:
    """One of libasound's opaque structures."""
    pointer = _ffi.new(f"{kind}_t **")
    if getattr(_alsa, f"{kind}_malloc")(pointer) < 0:
        raise MemoryError
    return _ffi.gc(pointer[0], getattr(_alsa, f"{kind}_free"))


def _text(name: Any) -> str:
    return str(_ffi.string(name).decode(errors="replace"))


class Decoder:
    """Turns the sequencer's events back into whole MIDI messages."""

    def __init__(self) -> None:
        pointer = _ffi.new("snd_midi_event_t **")
        if _alsa.snd_midi_event_new(0, pointer) < 0:
            raise MemoryError
        self._parser = _ffi.gc(pointer[0], _alsa.snd_midi_event_free)
        _alsa.snd_midi_event_no_status(self._parser, 1)
        self._decoded = _ffi.new("unsigned char[]", _DECODED_BYTES)
        self._sysex = b""

    def messages(self, event: Any) -> list[bytes]:
        if event.type == EventType.SYSEX:
            return self._join_sysex(_ffi.buffer(event.data.ext.ptr, event.data.ext.len)[:])
        size = _alsa.snd_midi_event_decode(self._parser, self._decoded, _DECODED_BYTES, event)
        return _MESSAGE.findall(_ffi.buffer(self._decoded, max(size, 0))[:])

    def _join_sysex(self, part: bytes) -> list[bytes]:
        """A long one comes in parts."""
        sysex = part if part.startswith(_SYSEX) else self._sysex + part
        self._sysex = b""
        if not sysex.startswith(_SYSEX):
            return []
        if sysex.endswith(_SYSEX_END):
            return [sysex]
        self._sysex = sysex[:_LONGEST_SYSEX]
        return []


class AlsaPort:
    """A client with one input. Each has a queue of its own, so one source's flood costs no other a note."""

    def __init__(self, client_name: str, source: Address | None = None, timer: int | None = None) -> None:
        """`timer` is the running queue that stamps its events. Without one, it starts its own."""
        try:
            self.client = SequencerClient(client_name)
        except ALSAError as error:
            raise NoMidiError(str(error)) from error
        try:
            self.client.set_client_pool_input(_QUEUE_EVENTS)
            self.timer = self._start_timer() if timer is None else timer
            self._port = self.client.create_port(
                PORT_NAME,
                alsa_midi.WRITE_PORT,
                PortType.MIDI_GENERIC | PortType.APPLICATION,
                midi_channels=16,
                timestamping=True,
                timestamp_real=True,
                timestamp_queue=self.timer,
            )
            if source:
                self._port.connect_from(source)
        except ALSAError as error:
            self.close()
            raise NoMidiError(str(error)) from error
        self._decoders: defaultdict[int, Decoder] = defaultdict(Decoder)  # by sender
        self._event = _ffi.new("snd_seq_event_t **")
        self._timer_status = _new("snd_seq_queue_status")

    @property
    def is_connected(self) -> bool:
        return bool(self._port.get_info().write_use)

    def read(self) -> list[Event]:
        received = list(self._receive())
        if not received:
            return []
        _alsa.snd_seq_get_queue_status(self.client.handle, self.timer, self._timer_status)
        moment, timer_now = now(), _seconds(_alsa.snd_seq_queue_status_get_real_time(self._timer_status))
        return [event._replace(time=moment - max(timer_now - event.time, 0)) for event in received]

    def close(self) -> None:
        self.client.close()

    def _start_timer(self) -> int:
        self._queue = self.client.create_queue(CLIENT_NAME)
        self._queue.start()
        self.client.drain_output()
        return int(self._queue.queue_id)

    def _receive(self) -> Iterator[Event]:
        """Events with the timer's seconds. It stops after a queue's worth, so that others get a turn."""
        stamp = 0.0
        for _ in range(_QUEUE_EVENTS):
            result = _alsa.snd_seq_event_input(self.client.handle, self._event)
            if result == -errno.ENOSPC:  # the queue ran over, and the kernel has emptied it
                self._decoders.clear()
                yield Event(stamp, LOST)
            elif result < 0:
                return
            else:
                event = self._event[0]
                stamp, sender = _seconds(event.time.time), event.source.client << 8 | event.source.port
                yield from (Event(stamp, each, sender) for each in self._decoders[sender].messages(event))


def _seconds(time: Any) -> float:
    return float(time.tv_sec + 1e-9 * time.tv_nsec)


class AlsaOutput:
    """Others cannot subscribe to its port, so it never shows as a keyboard."""

    def __init__(self, destination: Address) -> None:
        try:
            self._client = SequencerClient(SENDER_NAME)
        except ALSAError as error:
            raise NoMidiError(str(error)) from error
        try:
            self._port = self._client.create_port(OUTPUT_NAME, PortCaps.READ, PortType.APPLICATION)
            self._port.connect_to(destination)
        except ALSAError as error:
            self.close()
            raise NoMidiError(str(error)) from error

    @property
    def is_connected(self) -> bool:
        return bool(self._port.get_info().read_use)

    def send(self, message: bytes) -> None:
        try:
            # The library's event_output_direct only buffers the event.
            self._client.event_output(alsa_midi.SysExEvent(message), port=self._port)
            self._client.drain_output()
        except ALSAError as error:
            raise NoMidiError(str(error)) from error

    def close(self) -> None:
        self._client.close()


class AlsaSystem:
    name = "ALSA"
    has_lost_its_server = False

    def __init__(self) -> None:
        self.virtual_port = AlsaPort(CLIENT_NAME)

    def sources(self) -> list[str]:
        return list(self._addresses(alsa_midi.READ_PORT))

    def connect(self, source: str) -> AlsaPort:
        if not (address := self._addresses(alsa_midi.READ_PORT).get(source)):
            raise NoMidiError("it has gone")
        return AlsaPort(LISTENER_NAME, address, self.virtual_port.timer)

    def destinations(self) -> list[str]:
        return [name for name in self._addresses(alsa_midi.WRITE_PORT) if not name.startswith(CLIENT_NAME)]

    def open_output(self, destination: str) -> AlsaOutput:
        if not (address := self._addresses(alsa_midi.WRITE_PORT).get(destination)):
            raise NoMidiError("it has gone")
        return AlsaOutput(address)

    def _addresses(self, direction: int) -> dict[str, Address]:
        handle, addresses = self.virtual_port.client.handle, {}
        client, port = _new("snd_seq_client_info"), _new("snd_seq_port_info")
        _alsa.snd_seq_client_info_set_client(client, _SYSTEM_CLIENT)  # the search begins after it
        while _alsa.snd_seq_query_next_client(handle, client) >= 0:
            client_id = _alsa.snd_seq_client_info_get_client(client)
            client_name = _text(_alsa.snd_seq_client_info_get_name(client))
            _alsa.snd_seq_port_info_set_client(port, client_id)
            _alsa.snd_seq_port_info_set_port(port, -1)
            while _alsa.snd_seq_query_next_port(handle, port) >= 0:
                if _is_midi_port(port, direction):
                    port_id = _alsa.snd_seq_port_info_get_port(port)
                    port_name = _text(_alsa.snd_seq_port_info_get_name(port))
                    addresses[f"{client_name}:{port_name} {client_id}:{port_id}"] = Address(
                        client_id, port_id
                    )
        return addresses


def _is_midi_port(port: Any, direction: int) -> bool:
    capabilities = _alsa.snd_seq_port_info_get_capability(port) & (direction | PortCaps.NO_EXPORT)
    return bool(capabilities == direction and _alsa.snd_seq_port_info_get_type(port) & _MIDI_PORT_TYPES)
