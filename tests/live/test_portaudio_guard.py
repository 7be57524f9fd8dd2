import subprocess
from pathlib import Path

import build


def test_only_the_endless_complaints_end_a_thread_and_all_are_shown(tmp_path):
    complaints = [
        "self->capture.ready || self->playback.ready",
        "PaAlsaStream_HandleXrun( self )",
        "AlsaRestart( self )",
    ]
    sources = [Path(__file__).with_name("portaudio_guard_check.c"), build.CSRC / "live/portaudio_guard.c"]
    program = tmp_path / "check"
    subprocess.run(["gcc", *build.FLAGS, f"-I{build.CSRC}", *sources, "-pthread", "-o", program], check=True)

    lines = [f"Expression '{each}' failed in 'pa_linux_alsa.c', line: 1\n" for each in complaints]
    result = subprocess.run([program, *lines], capture_output=True, text=True, timeout=30)

    assert result.stdout.split() == ["ended", "ended", "lived"]
    assert all(complaint in result.stderr for complaint in complaints)
