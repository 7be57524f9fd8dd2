"""Pythons of other versions and for other systems, from conda-forge."""

import asyncio
import shutil
from pathlib import Path

import rattler

from release.targets import WORK


def python(version: str, platform: str | None = None, extras: tuple[str, ...] = ()) -> Path:
    """The folder of a whole Python, which is fetched once. `platform` is conda's name, such as win-64."""
    system = rattler.Subdir(platform) if platform else rattler.Subdir.current()
    prefix = WORK / "-".join([f"python{version}", str(system), *extras])
    # As old as our wheels allow. The solver cannot ask another system for its own.
    glibc = rattler.GenericVirtualPackage(
        rattler.PackageName("__glibc"), rattler.Version("2.28"), rattler.BuildString("0")
    )

    async def install() -> None:
        specs = [f"python {version}.*", *extras]
        packages = await rattler.solve(
            ["conda-forge"], specs, platforms=[system, "noarch"], virtual_packages=[glibc]
        )
        await rattler.install(packages, prefix, platform=system, show_progress=False)

    stamp = prefix / "complete"
    if not stamp.exists():
        shutil.rmtree(prefix, ignore_errors=True)
        asyncio.run(install())
        stamp.touch()
    return prefix
