"""The wheels of dist/, installed where this machine can run them."""

import json
import os
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path
from types import SimpleNamespace

import numpy as np
from uv import find_uv_bin

from release import conda, wheels
from release.targets import TARGETS

SCENES = Path(__file__).with_name("build_scenes.py")
ARM64_LIBC = "/usr/aarch64-linux-gnu"


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=900, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def uv_platform(target):
    systems = {"linux": "manylinux_2_28", "windows": "pc-windows-msvc", "macos": "apple-darwin"}
    return f"{target.processor}-{systems[target.system]}"


@dataclass(frozen=True)
class Build:
    folder: Path
    python: tuple
    variables: dict = field(default_factory=dict)

    def run(self, *arguments):
        return run(*self.python, *arguments, cwd=self.folder, env=os.environ | self.variables, input="")

    def play_scenes(self, seconds):
        report = json.loads(self.run("-P", SCENES, "scenes.npz", str(seconds)))
        with np.load(self.folder / "scenes.npz") as samples:
            return SimpleNamespace(**report, samples=dict(samples))


def _unpack(target, version, folder):
    place = ["--python-platform", uv_platform(target), "--python-version", version, "--target", folder]
    run(
        find_uv_bin(),
        "pip",
        "install",
        "--python",
        sys.executable,
        "--only-binary",
        ":all:",
        *place,
        wheels.path_of(target),
    )


def native(folder):
    return Build(folder, (sys.executable,), {"PYTHONPATH": str(Path(__file__).parents[2])})


def linux_x86_64(folder):
    _unpack(TARGETS["linux-x86_64"], "{}.{}".format(*sys.version_info), folder / "site")
    return Build(folder, (sys.executable, "-S"), {"PYTHONPATH": str(folder / "site")})


def linux_aarch64(folder):
    prefix = conda.python("3.13", "linux-aarch64", extras=("libstdcxx",))
    _unpack(TARGETS["linux-aarch64"], "3.13", folder / "site")
    emulator = ("qemu-aarch64", "-L", ARM64_LIBC, "-E", f"LD_LIBRARY_PATH={prefix}/lib:{ARM64_LIBC}/lib")
    return Build(folder, (*emulator, prefix / "bin/python"), {"PYTHONPATH": str(folder / "site")})


def windows_x86_64(folder, wine):
    """The wheel as the Windows zip holds it."""
    return Build(folder, ("wine", wine.python), wine.environment())
