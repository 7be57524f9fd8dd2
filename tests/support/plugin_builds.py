"""The plugins of the downloads, where this machine can run them."""

from dataclasses import dataclass, field
from pathlib import Path

import build
from release.targets import MINGW
from tests.support.builds import run
from tests.support.plugin_editor import EditorSession
from tests.support.plugin_hosts import HOST_SOURCES, PLUGINS, ScriptedSession, compile_host

WINDOWS_BUILD = build.ROOT / ".build/plugin-windows-x86_64"
_WINDOWS_HOST = (
    "host.c",
    "system_windows.c",
    "clap.c",
    *(f"editor/{each}.c" for each in ("commands", "clap", "window_win32")),
)
_PRINT_VECTOR_PATH = (
    '#include <stdio.h>\n#include "dsp/cpu.h"\nint main(void) { printf("%d", cpu_best_path()); }'
)


def unpack(download, parent):
    """With unzip, which keeps the files' modes. Gives the zip's one folder."""
    parent = parent / "Mes synthés 音"
    parent.mkdir()
    run("unzip", "-q", download, cwd=parent)
    [folder] = parent.iterdir()
    return folder


def notices_in(folder):
    """The list at the head of NOTICES.txt."""
    return (folder / "NOTICES.txt").read_text().split("\n\n\n")[0]


@dataclass(frozen=True)
class ClapBuild:
    """The CLAP plugins in a folder, and our host for their system."""

    folder: Path
    host: Path
    environment: dict = field(default_factory=dict)

    def session(self, *arguments, name="sidsynth"):
        return ScriptedSession(self.host, *arguments, plugin=self.folder / name, environment=self.environment)

    def editor(self, display, folder, *arguments, **changes):
        environment = self.environment | changes
        plugin = self.folder / "sidsynth"
        return EditorSession(self.host, display, folder, *arguments, plugin=plugin, environment=environment)


def on_linux(work, folder=PLUGINS):
    return ClapBuild(folder, compile_host("clap", work))


def under_wine(work, wine):
    """The host is a script that starts a Windows program."""
    flags = [
        "-Wall",
        "-Wextra",
        "-Werror",
        "-isystem",
        WINDOWS_BUILD / "dpf/distrho/src",
        "-static",
        "-pthread",
    ]
    run(
        f"{MINGW}-gcc-posix",
        *flags,
        *(HOST_SOURCES / name for name in _WINDOWS_HOST),
        "-o",
        work / "clap.exe",
    )
    (work / "clap").write_text('#!/bin/sh\nexec wine "$0.exe" "Z:$1"\n')
    (work / "clap").chmod(0o755)
    return ClapBuild(wine.folder / "plugins", work / "clap", wine.environment(SIDSYNTH_CONFIG=None))


def vector_path_program(compiler, plugin_build, program):
    """It prints the choice of the engine that was linked into the plugins, which cannot be asked."""
    source = program.with_suffix(".c")
    source.write_text(_PRINT_VECTOR_PATH)
    run(compiler, f"-I{build.CSRC}", source, plugin_build / "sidsynth/core.a", "-o", program)
    return program
