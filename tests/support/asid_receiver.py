"""Stands in for a real SID on a JACK MIDI port: it keeps what arrives, and plays that on reSIDfp."""

import select
import subprocess
import sys
import time
from pathlib import Path

from synth.live.midi_systems.jack import JackPort
from tests.support.jack import environment
from tests.support.real_chips import asid_writes
from tests.support.sid_scenes import CLOCK, Residfp

NAME = "hardsid"


def timed_writes(messages):
    """(seconds, register, value) for the first SID. As on a cable, a packet counts from its end."""
    cable_free_at, writes = 0, []
    for seconds, message in messages:
        cable_free_at = max(cable_free_at, seconds) + len(message) / 3125
        first_sid = [write[1:] for write in asid_writes(message) if write[0] == 0]
        writes += [(cable_free_at + i * 1e-5, *write) for i, write in enumerate(first_sid)]
    return writes


def attack_milliseconds(writes, control):
    """From each opening of that voice's gate to its envelope's peak. Only voice 3 can be read."""
    own = [
        (round(at * CLOCK), 18 + register - control, value)
        for at, register, value in writes
        if 0 <= register - control < 3
    ]
    chip, opened_at, is_open, now = Residfp("8580"), None, False, 0
    for cycle, register, value in own:
        while now < cycle:
            step = min(cycle - now, 100 if opened_at else cycle)
            chip.clock(step)
            now += step
            if opened_at and chip.read(0x1C) > 230:
                yield (now - opened_at) / CLOCK * 1000
                opened_at = None
        chip.write(register, value)
        if register == 18:
            opened_at = cycle if value & 1 and not is_open else opened_at
            is_open = value & 1


class AsidReceiver:
    """In a process of its own, since libjack serves one server in a process."""

    def __init__(self, server, folder):
        self._log = folder / f"asid-{time.monotonic_ns()}.txt"
        self._process = subprocess.Popen(
            [sys.executable, "-m", __name__, self._log],
            env=environment(server.name),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        assert self._process.stdout.readline()

    def messages(self):
        """Each with the seconds since the first, by JACK's clock."""
        lines = [line.split() for line in self._log.read_text().split("\n")[:-1]]
        return [(float(seconds) - float(lines[0][0]), bytes.fromhex(message)) for seconds, message in lines]

    def writes(self):
        return timed_writes(self.messages())

    def registers(self):
        return {register: value for _, register, value in self.writes()}

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._process.communicate()


def _receive(log):
    """Through our own JACK input, as rtmidi would lose each event's place in its cycle."""
    port = JackPort(NAME)
    with Path(log).open("w", buffering=1) as file:
        print(flush=True)
        while not select.select([sys.stdin], [], [], 0.005)[0]:
            file.writelines(f"{event.time} {event.message.hex()}\n" for event in port.read())
    port.close()


if __name__ == "__main__":
    _receive(sys.argv[1])
