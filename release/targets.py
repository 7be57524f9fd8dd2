"""The systems that we build for, and the folders that a release is made in."""

import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from build import ROOT

DIST = ROOT / "dist"
WORK = ROOT / ".build" / "release"
MINGW = "x86_64-w64-mingw32"  # the names of its tools begin so


@dataclass(frozen=True)
class Target:
    system: Literal["linux", "windows", "macos"]
    processor: Literal["x86_64", "aarch64"]
    zig_triple: str  # names the oldest glibc or macOS that the build runs on
    wheel_platform: str

    @property
    def name(self) -> str:
        return f"{self.system}-{self.processor}"

    @property
    def work(self) -> Path:
        return WORK / self.name


TARGETS = {
    target.name: target
    for target in (
        Target("windows", "x86_64", "x86_64-windows-gnu", "win_amd64"),
        Target("linux", "x86_64", "x86_64-linux-gnu.2.28", "manylinux_2_28_x86_64"),
        Target("linux", "aarch64", "aarch64-linux-gnu.2.28", "manylinux_2_28_aarch64"),
        Target("macos", "aarch64", "aarch64-macos.11.0", "macosx_11_0_arm64"),
        Target("macos", "x86_64", "x86_64-macos.11.0", "macosx_11_0_x86_64"),
    )
}


def pyproject() -> dict[str, Any]:
    return tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))


VERSION: str = pyproject()["project"]["version"]
