"""sidsynth-VERSION-macos.zip."""

import plistlib
import shutil
import struct
from itertools import product
from pathlib import Path

from release.plugins import bundles, unix_zip
from release.targets import TARGETS, VERSION

SLICES = (TARGETS["macos-x86_64"], TARGETS["macos-aarch64"])
PATH = unix_zip.path_of(SLICES[0])

_FAT_MAGIC = 0xCAFEBABE
_PAGE_BITS = 14  # of arm64, whose pages are the larger


def _universal(libraries: list[bytes]) -> bytes:
    """As `lipo -create` joins them. Each keeps the ad-hoc signature that the linker gave it."""
    page = 1 << _PAGE_BITS
    header, body = struct.pack(">2I", _FAT_MAGIC, len(libraries)), b""
    for library in libraries:
        body += bytes(-len(body) % page)
        processor = struct.unpack_from("<2I", library, 4)
        header += struct.pack(">5I", *processor, page + len(body), len(library), _PAGE_BITS)
        body += library
    return header.ljust(page, b"\0") + body


def _info(name: str, kind: str) -> dict[str, str]:
    """DPF's own gives every format the same identifier, and no version."""
    return {
        "CFBundleDevelopmentRegion": "en",
        "CFBundleExecutable": name,
        "CFBundleIdentifier": f"sidsynth.{name}.{kind}",
        "CFBundleInfoDictionaryVersion": "6.0",
        "CFBundleName": name,
        "CFBundlePackageType": "BNDL",
        "CFBundleShortVersionString": VERSION,
        "CFBundleSignature": "????",
        "CFBundleVersion": VERSION,
    }


def _fill(folder: Path) -> None:
    builds = [bundles.build(target) for target in SLICES]
    shutil.copytree(builds[0], folder / "plugins")
    for name, kind in product(bundles.NAMES, ("clap", "vst3")):
        library = Path(f"{name}.{kind}/Contents/MacOS/{name}")
        joined = _universal([(build / library).read_bytes() for build in builds])
        (folder / "plugins" / library).write_bytes(joined)
        (folder / f"plugins/{name}.{kind}/Contents/Info.plist").write_bytes(plistlib.dumps(_info(name, kind)))


def make() -> Path:
    return unix_zip.make(SLICES[0], _fill)
