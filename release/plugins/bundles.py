"""Builds both plugins for a target, with the makefiles of `make plugins`."""

import os
import shutil
import subprocess
from pathlib import Path

from build import CSRC
from release import zig
from release.targets import MINGW, Target

DPF = Path(os.environ.get("DPF", "/usr/share/dpf"))
NAMES = ("sidsynth", "sidsynth-filter")


def _windows_maths(target: Target) -> Path:
    library = target.work / "maths.a"
    library.parent.mkdir(parents=True, exist_ok=True)
    names = Path(__file__).with_name("windows_maths.def")
    subprocess.run([f"{MINGW}-dlltool", "-d", names, "-l", library], cwd=library.parent, check=True)
    return library


def _settings(target: Target) -> dict[str, str]:
    if target.system == "linux":
        # The native objects, linked again: the window needs this machine's X11 and OpenGL headers.
        return {"EXTRA_LIBS": "-static-libstdc++ -static-libgcc"}
    foreign = {"TARGET": target.name, "PKG_CONFIG": "false"}
    if target.system == "windows":
        # GCC spills AVX registers as if Windows aligned the stack for them, which it does not.
        unaligned = "-Wa,-muse-unaligned-vector-move"
        cache = "ccache " if shutil.which("ccache") else ""
        return foreign | {
            "CC": f"{cache}{MINGW}-gcc-posix {unaligned}",
            "CXX": f"{cache}{MINGW}-g++-posix {unaligned}",
            "AR": f"{MINGW}-ar",
            "EXTRA_LIBS": str(_windows_maths(target)),
        }
    return foreign | {
        "CC": f"'{zig.FOLDER}/zig' cc -target {target.zig_triple}",
        "CXX": f"'{zig.FOLDER}/zig' c++ -target {target.zig_triple}",
        "AR": f"'{zig.FOLDER}/zig' ar",
        "MACOS": "true",
        "NOOPT": "true",  # leaves out -mtune=generic, which zig refuses
        "EDITOR_WINDOW": "no",  # it needs Apple's SDK
    }


def build(target: Target) -> Path:
    """Gives the folder that holds them and vst3-presets."""
    output = target.work / "plugins"
    settings = _settings(target) | {"OUTPUT": str(output), "DPF": str(DPF)}
    for folder in (CSRC / "plugin", CSRC / "plugin/filter"):
        words = (f"{name}={value}" for name, value in settings.items())
        subprocess.run(["make", "-s", "-j2", "-C", folder, *words], check=True)
    return output
