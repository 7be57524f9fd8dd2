"""A JACK server of our own with no sound card, and programs to play into it."""

import ctypes
import os
import subprocess
import sys
import time
import uuid
from pathlib import Path

RTMIDI_JACK = 3  # its number among RtMidi's APIs


def wait_for(condition, what, seconds=30):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.02)
    return result


def environment(server_name):
    """Sends a program to that JACK server, and keeps it from the machine's own sound cards."""
    alsa_settings = str(Path(__file__).with_name("no-cards.conf"))
    return os.environ | {"JACK_DEFAULT_SERVER": server_name, "ALSA_CONFIG_PATH": alsa_settings}


class JackServer:
    def __init__(self, block_size=512, sample_rate=48000, synchronous=True, realtime=False):
        """A synchronous server waits for a late client, so a loaded machine loses no MIDI."""
        self.name = f"sidsynth-{uuid.uuid4().hex[:8]}"
        self.sample_rate = sample_rate
        self._block_size = block_size
        self._mode = ["--sync", "--timeout", "2000"] if synchronous else []
        self._mode.append("--realtime" if realtime else "--no-realtime")
        self._process = None

    def start(self):
        driver = ["-d", "dummy", "-r", str(self.sample_rate), "-p", str(self._block_size)]
        self._process = subprocess.Popen(
            ["jackd", "--name", self.name, *self._mode, *driver],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        wait_for(lambda: "system:playback_2" in self._ports(), "jackd")

    def stop(self):
        self._process.terminate()
        self._process.wait()
        for left_by_a_client in Path("/dev/shm").glob(f"jack_sem.*_{self.name}_*"):
            left_by_a_client.unlink(missing_ok=True)

    def _ports(self):
        return subprocess.run(["jack_lsp", "--server", self.name], capture_output=True, text=True).stdout

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()


class Keyboard:
    """An rtmidi output in a process of its own, since libjack serves one server in a process."""

    def __init__(self, server, name="keyboard", connect_to=""):
        self._process = subprocess.Popen(
            [sys.executable, __file__, name, connect_to],
            env=environment(server.name),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
        )
        self.send()

    def send(self, *messages):
        """Returns when they are sent, at up to 10,000 a second."""
        print(*(bytes(message).hex() for message in messages), file=self._process.stdin, flush=True)
        assert self._process.stdout.readline() == "sent\n"

    def unplug(self):
        if self._process.returncode is None:
            self._process.communicate()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.unplug()


def use_the_systems_libjack():
    """For a binding that is imported later. supriya-midi's own copy is too old for the server."""
    ctypes.CDLL("libjack.so.0", ctypes.RTLD_GLOBAL)


def _be_a_keyboard(name, connect_to):
    try:
        from rtmidi import MidiOut
    except ModuleNotFoundError:
        use_the_systems_libjack()
        from supriya_midi import MidiOut

    port = MidiOut(RTMIDI_JACK, name)
    if connect_to:
        port.open_port(port.get_ports().index(connect_to), "out")
    else:
        port.open_virtual_port("out")
    for line in sys.stdin:
        for count, message in enumerate(line.split(), 1):
            port.send_message(bytes.fromhex(message))
            if count % 10 == 0:
                time.sleep(0.0009)
        print("sent", flush=True)
    port.delete()


if __name__ == "__main__":
    _be_a_keyboard(*sys.argv[1:])
