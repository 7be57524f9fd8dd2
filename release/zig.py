"""The cross-compiler: clang, a linker and each system's C library, all in PyPI's ziglang."""

import subprocess
from pathlib import Path

import ziglang

from release.targets import Target

FOLDER = Path(ziglang.__file__).parent


def run(*arguments: str | Path) -> None:
    subprocess.run([FOLDER / "zig", *arguments], check=True)


def cc(target: Target, *arguments: str | Path) -> None:
    """Zig keeps each object and each target's C library in the user's cache, so a second build is quick."""
    run("cc", "-target", target.zig_triple, *arguments)
