"""Runs the real `sidsynth play`, and reads its take while it grows."""

import signal
import subprocess
import sys

import soundfile

from tests.support.jack import environment, wait_for

COMMAND = [sys.executable, "-m", "synth"]
NO_SERVER = "sidsynth-no-such-server"


def sidsynth(*arguments, server_name=NO_SERVER, **settings):
    """Runs to the end."""
    settings.setdefault("env", environment(server_name))
    words = [*COMMAND, *map(str, arguments)]
    return subprocess.run(
        words, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=90, **settings
    )


class Take:
    """The take's own length is the tests' clock, so a slow machine shifts no window."""

    def __init__(self, path):
        self.path = path

    @property
    def frames(self):
        return soundfile.info(self.path).frames

    def read(self):
        return soundfile.read(self.path, dtype="float32")

    def next(self, seconds=0.3):
        """Waits for that much more audio, and returns it."""
        start = self.frames
        stop = start + round(seconds * soundfile.info(self.path).samplerate)
        wait_for(lambda: self.frames >= stop, "the take to grow")
        return soundfile.read(self.path, start=start, stop=stop, dtype="float32")[0]

    def once(self, condition, what):
        """The audio that follows the first stretch to meet the condition."""
        wait_for(lambda: condition(self.next(0.1)), what)
        return self.next()


class Player:
    def __init__(self, folder, *arguments, server_name=NO_SERVER, env=None, command=COMMAND):
        self.take = Take(folder / "take.wav")
        self._out, self._err = folder / "stdout", folder / "stderr"
        with self._out.open("w") as out, self._err.open("w") as err:
            self.process = subprocess.Popen(
                [*command, "play", "--record", self.take.path, *arguments],
                env=env or environment(server_name),
                stdin=subprocess.DEVNULL,
                stdout=out,
                stderr=err,
            )

    @property
    def output(self):
        return self._out.read_text()

    @property
    def errors(self):
        return self._err.read_text()

    def wait_to_say(self, text, times=1):
        def has_said():
            has_ended = self.process.poll() is not None
            said = self.output + self.errors
            assert said.count(text) >= times or not has_ended, f"ended with {self.process.returncode}: {said}"
            return said.count(text) >= times

        wait_for(has_said, repr(text))

    def stop(self, signal_number=signal.SIGINT):
        self.process.send_signal(signal_number)
        return self.process.wait(30)

    def __enter__(self):
        try:
            self.wait_to_say("Playing")
        except BaseException:
            self.process.kill()
            raise
        return self

    def __exit__(self, *_):
        if self.process.poll() is None:
            self.stop(signal.SIGTERM)
