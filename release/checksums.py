"""SHA256SUMS, in the form that `sha256sum --check` reads."""

import hashlib
from pathlib import Path

from release.targets import DIST, VERSION


def make() -> Path:
    """Covers every download of this version in dist/, whichever run made it."""
    downloads = sorted([*DIST.glob(f"sidsynth-{VERSION}-*"), *DIST.glob(f"sidsynth-{VERSION}.tar.gz")])
    lines = [
        f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.name}\n"
        for path in downloads
        if path.is_file()
    ]
    sums = DIST / "SHA256SUMS"
    sums.write_text("".join(lines))
    return sums
