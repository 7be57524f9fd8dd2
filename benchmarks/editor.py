"""What the plugin's window costs its host, after `make plugins`: python -m benchmarks.editor

Mesa is told to draw nothing, since a graphics card would do that part.
"""

import os
import tempfile
import time
from pathlib import Path

from tests.support.plugin_editor import EditorSession, x_server
from tests.support.plugin_hosts import compile_host

SECONDS = 5


def report(name: str, host: EditorSession) -> None:
    host.wait(500)
    cpu_seconds, frames, start = host.main_thread_seconds(), host.frames_drawn, time.monotonic()
    host.wait(1000 * SECONDS)
    seconds = time.monotonic() - start
    share, rate = (host.main_thread_seconds() - cpu_seconds) / seconds, (host.frames_drawn - frames) / seconds
    print(f"{name:8}{100 * share:6.2f} % of a core{rate:5.0f} frames a second")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name, x_server() as display:
        os.environ["SIDSYNTH_CONFIG"] = name
        folder = Path(name)
        with EditorSession(compile_host("clap", folder), display, folder, "pwm-lead") as host:
            report("closed", host.show().hide().say("background", 1))
            report("still", host.say("show", 1))
            host.say("background", 0).play([(0, [0x90, 48, 100])], 64)
            report("playing", host.say("background", 1))
            host.say("background", 0).hide().wait()
