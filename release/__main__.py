"""Builds the named products into dist/, or all of them, and then their checksums."""

import argparse
from collections.abc import Callable
from functools import partial
from pathlib import Path

from build import ROOT
from release import checksums, sdist, wheels
from release.linux import archive as linux_archive
from release.macos import archive as macos_archive
from release.targets import TARGETS
from release.windows import archive as windows_archive

# In the order of building, so a product may use those above it.
PRODUCTS: dict[str, Callable[[], Path]] = {
    **{f"wheel-{name}": partial(wheels.make, target) for name, target in TARGETS.items()},
    "sdist": sdist.make,
    "zip-windows": windows_archive.make,
    "zip-linux": linux_archive.make,
    "zip-macos": macos_archive.make,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m release", description=__doc__)
    parser.add_argument("products", nargs="*", metavar="PRODUCT", help=", ".join(PRODUCTS))
    wanted = parser.parse_args().products or PRODUCTS
    if unknown := [name for name in wanted if name not in PRODUCTS]:
        parser.error(f"there is no product {unknown[0]}; choose from {', '.join(PRODUCTS)}")
    for make in [*(make for name, make in PRODUCTS.items() if name in wanted), checksums.make]:
        print(make().relative_to(ROOT), flush=True)


if __name__ == "__main__":
    main()
