"""The wheels: one for each target, good for every Python that we support."""

from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

from build import ROOT
from release import native_module, notices
from release.targets import DIST, VERSION, Target, pyproject


def tag(target: Target) -> str:
    return "cp{}{}-abi3-{}".format(*native_module.OLDEST_PYTHON, target.wheel_platform)


def path_of(target: Target) -> Path:
    return DIST / f"sidsynth-{VERSION}-{tag(target)}.whl"


def make(target: Target) -> Path:
    module = native_module.compile_for(target)
    bundled = notices.write(target.work, [notices.of_sidsynth(), *notices.of_zig_runtime(target)])
    settings = pyproject()
    wheel = settings["tool"]["hatch"]["build"]["targets"]["wheel"]
    wheel["hooks"]["custom"].update(module=str(module), tag=tag(target))
    wheel["extra-metadata"] = {str(bundled): bundled.name}
    (made,) = WheelBuilder(str(ROOT), config=settings).build(directory=str(DIST), versions=["standard"])
    return Path(made)
