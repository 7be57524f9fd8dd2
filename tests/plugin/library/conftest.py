"""The editor's model and its preset reader, under the sanitizers, behind driver.cpp."""

import fcntl
import subprocess
from pathlib import Path

import pytest

import build
from synth.errors import InputError

WORK = build.ROOT / ".build/plugin"
SOURCES = [
    *sorted(build.CSRC.glob("plugin/library/*.cpp")),
    build.CSRC / "plugin/files.cpp",
    Path(__file__).with_name("driver.cpp"),
]
FLAGS = "-std=gnu++17 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all -pthread"


@pytest.fixture(scope="session")
def driver(plugins):
    """One translation unit, which is much the quickest to compile. The rest comes from the plugin's build."""
    program, archive = WORK / "library-driver", WORK / "sidsynth/core.a"
    with program.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not program.exists() or any(
            each.stat().st_mtime > program.stat().st_mtime for each in (*SOURCES, archive)
        ):
            includes = [f"-I{folder}" for folder in (build.CSRC, WORK / "generated", WORK / "include")]
            subprocess.run(
                ["g++", *FLAGS.split(), *includes, "-xc++", "-", "-xnone", archive, "-o", program],
                input="".join(f'#include "{source}"\n' for source in SOURCES),
                text=True,
                check=True,
            )
    return program


@pytest.fixture
def model(driver, config_folder):
    """Sends a command, and gives its answer or raises its InputError."""
    with subprocess.Popen([driver], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:

        def command(*words):
            process.stdin.write("\t".join(map(str, words)).encode() + b"\n")
            process.stdin.flush()
            answer = b""
            while not answer.endswith(b"\0"):
                more = process.stdout.read1()
                assert more, f"the driver died of {words}"
                answer += more
            verdict, _, text = answer[:-1].decode().partition(" ")
            if verdict == "error":
                raise InputError(text)
            return text

        yield command
    assert process.returncode == 0


@pytest.fixture
def own(config_folder):
    """The user's presets folder."""
    (config_folder / "presets").mkdir()
    return config_folder / "presets"
