import subprocess
from pathlib import Path

import build

HERE = Path(__file__).parent / "threads"


def printed_under_thread_sanitizer(folder, *sources):
    program = folder / "threads"
    flags = [*build.FLAGS, "-O1", "-g", "-Werror", "-fsanitize=thread", f"-I{HERE}", f"-I{build.CSRC}"]
    subprocess.run(["gcc", *flags, *sources, "-lm", "-pthread", "-o", program], check=True)
    result = subprocess.run([program], capture_output=True, text=True, timeout=120)
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout.split()


def test_rings_and_status_are_free_of_races_and_lose_nothing(tmp_path):
    sources = [
        HERE / "threads.c",
        *build.CSRC.glob("live/*.c"),
        *(build.CSRC / "dsp" / name for name in ("limiter.c", "system.c")),
    ]
    assert printed_under_thread_sanitizer(tmp_path, *sources) == ["3000", "3000", "1200000"]


def test_a_switch_of_the_backings_lanes_is_free_of_races_and_keeps_the_place(tmp_path):
    sources = [HERE / "backing.c", build.CSRC / "live/backing.c", build.CSRC / "live/ring.c"]
    assert printed_under_thread_sanitizer(tmp_path, *sources) == ["40"]
