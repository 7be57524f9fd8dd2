"""A small Python for Windows, from conda-forge's build and PyPI's wheels."""

import json
import shutil
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

from release import conda, notices

VERSION = "3.12"  # the last for which python-rtmidi has a wheel
STEM = "python" + VERSION.replace(".", "")

# By conda package. Windows 10 has the C library itself, and the panel needs no TLS.
_BINARIES = {
    "python": ["python.exe", "python3.dll", f"{STEM}.dll"],
    "vc14_runtime": ["msvcp140.dll", "vcruntime140.dll", "vcruntime140_1.dll"],
    "libzlib": ["zlib.dll"],
    "libffi": ["Library/bin/ffi-*.dll"],
    "bzip2": ["Library/bin/libbz2.dll"],
    "liblzma": ["Library/bin/liblzma.dll"],
    "libexpat": ["Library/bin/libexpat.dll"],
}
_UNUSED_EXTENSIONS = ("*test*", "xx*", "_hashlib*", "_msi*", "_sqlite3*", "_ssl*", "_tkinter*", "*.ico")
_UNUSED_MODULES = (
    *("__pycache__", "site-packages", "test", "ensurepip", "venv", "idlelib", "lib2to3", "pydoc_data"),
    *("tkinter", "turtle*", "curses", "sqlite3", "msilib"),
)
# The ASIO builds of PortAudio come under another licence.
_UNUSED_IN_PACKAGES = (
    *("bin", ".lock", "numpy/**/tests", "numpy/_core/include", "numpy/random/_examples"),
    *("**/*.pyi", "**/*.pyx", "**/*.pxd", "**/*.lib"),
    *(f"**/libportaudio{kind}" for kind in (".dylib", "32bit*", "arm64*", "*-asio.dll")),
)


def whole_python() -> Path:
    return conda.python(VERSION, "win-64")


def install_packages(folder: Path, *requirements: str | Path) -> None:
    """Windows's wheels. Unlike pip, uv judges each requirement's marker by the target."""
    target = [
        "--python-platform",
        "x86_64-pc-windows-msvc",
        "--python-version",
        VERSION,
        "--target",
        str(folder),
    ]
    options = ["--quiet", "--only-binary", ":all:", "--link-mode", "copy", "--refresh-package", "sidsynth"]
    subprocess.run(
        [sys.executable, "-m", "uv", "pip", "install", *options, *target, *requirements], check=True
    )


def assemble(folder: Path, wheel: Path, modules: Iterable[Path]) -> list[notices.Notice]:
    """Fills the folder with a Python that looks nowhere else, and gives the notices of what is in it."""
    prefix, packages, library = whole_python(), folder / "packages", folder / "library"
    shutil.copytree(prefix / "DLLs", folder, ignore=shutil.ignore_patterns(*_UNUSED_EXTENSIONS))
    found = []
    for package, patterns in _BINARIES.items():
        for pattern in patterns:
            shutil.copy(next(prefix.glob(pattern)), folder)
        found.append(_notice(prefix, package))
    (folder / f"{STEM}._pth").write_text(f"{STEM}.zip\n.\npackages\n")

    shutil.copytree(prefix / "Lib", library, ignore=shutil.ignore_patterns(*_UNUSED_MODULES))
    _compile(library, keep_sources=False)
    shutil.make_archive(str(folder / STEM), "zip", library)
    shutil.rmtree(library)

    install_packages(packages, wheel)
    found += notices.of_python_packages(packages)
    for pattern in (*_UNUSED_IN_PACKAGES, "*.dist-info/direct_url.json"):
        for path in list(packages.glob(pattern)):
            shutil.rmtree(path) if path.is_dir() else path.unlink()
    for module in modules:
        shutil.copy(module, packages)
    _compile(packages, keep_sources=True)
    return found


def _compile(folder: Path, keep_sources: bool) -> None:
    """Ahead of time, for a quick start from a read-only folder. By hash, as unpacking changes dates."""
    python = conda.python(VERSION) / "bin" / "python"
    options = [
        "-q",
        "--invalidation-mode",
        "checked-hash",
        "-s",
        str(folder),
        *([] if keep_sources else ["-b"]),
    ]
    subprocess.run([python, "-I", "-m", "compileall", *options, folder], check=True)
    if not keep_sources:
        for source in list(folder.rglob("*.py")):
            source.unlink()


def _package_folder(prefix: Path, name: str) -> Path:
    """Where the conda package was unpacked, with its licences."""
    [record] = prefix.glob(f"conda-meta/{name}-[0-9]*.json")
    return Path(json.loads(record.read_text())["extracted_package_dir"])


def _notice(prefix: Path, name: str) -> notices.Notice:
    package = _package_folder(prefix, name)
    files = sorted((package / "info" / "licenses").iterdir())
    texts = [path for path in files if path.suffix.lower() not in (".rtf", ".docx")]
    return notices.from_files(" ".join(package.name.rsplit("-", 2)[:2]), *texts)
