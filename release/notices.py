"""Gathers the licence notices of what a download bundles."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from importlib.metadata import distributions
from pathlib import Path

from build import ROOT
from release import zig
from release.targets import Target

FILE_NAME = "NOTICES.txt"
_LICENCE_FILE = re.compile(r"licen[cs]e|copying|copyright|notice", re.IGNORECASE)
_CODE_SUFFIXES = {".py", ".pyc", ".pyi"}


@dataclass(frozen=True)
class Notice:
    component: str
    text: str


def from_files(component: str, *paths: Path) -> Notice:
    if not paths:
        raise FileNotFoundError(f"{component} comes with no licence file")
    return Notice(component, "\n\n".join(path.read_text("utf-8", "replace").strip() for path in paths))


def of_sidsynth() -> Notice:
    return from_files("sidsynth", ROOT / "LICENSE")


def of_zig_runtime(target: Target, *, cxx: bool = False) -> list[Notice]:
    """What zig links into a program or a library."""
    found = [from_files("Zig's compiler runtime and C library routines", zig.FOLDER / "LICENSE")]
    found.append(
        from_files("musl, the origin of Zig's maths routines", zig.FOLDER / "lib/libc/musl/COPYRIGHT")
    )
    if target.system == "windows":
        found.append(from_files("The mingw-w64 runtime", zig.FOLDER / "lib/libc/mingw/COPYING"))
    if cxx:
        found.append(
            from_files("LLVM's libc++, libc++abi and libunwind", zig.FOLDER / "lib/libcxx/LICENSE.TXT")
        )
    return found


def of_debian_package(name: str) -> Notice:
    return from_files(name, Path("/usr/share/doc", name, "copyright"))


def of_python_packages(site_packages: Path) -> list[Notice]:
    """One for each package in the folder, with the licences of the libraries inside it."""
    found = []
    for package in distributions(path=[str(site_packages)]):
        paths = [
            Path(file.locate())
            for file in package.files or ()
            if file.suffix not in _CODE_SUFFIXES and _LICENCE_FILE.search(str(file))
        ]
        found.append(from_files(f"{package.name} {package.version}", *paths))
    return sorted(found, key=lambda notice: notice.component.lower())


def write(folder: Path, notices: Iterable[Notice]) -> Path:
    """Writes NOTICES.txt: a list of the components, then each one's notice."""
    unique = list(dict.fromkeys(notices))
    parts = ["This download holds the following. Their licences are below.\n"]
    parts += [f"- {notice.component}" for notice in unique]
    parts += [f"\n\n{notice.component}\n{'=' * len(notice.component)}\n\n{notice.text}" for notice in unique]
    path = folder / FILE_NAME
    path.write_text("\n".join(parts) + "\n", encoding="utf-8")
    return path
