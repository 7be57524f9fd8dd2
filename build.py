"""Builds the C into the cffi module `synth._native`.

Run it to build in place. The build backend also loads it as its hook.
"""

import argparse
import compileall
import hashlib
import os
import re
import runpy
import shlex
import shutil
import subprocess
import sysconfig
import tempfile
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from cffi import FFI
from hatchling.builders.hooks.plugin.interface import BuildHookInterface

ROOT = Path(__file__).resolve().parent
CSRC = ROOT / "csrc"
PARAMETER_TABLE = ROOT / "synth" / "sound" / "parameters.py"

# No contraction into fused multiply-adds: it would make the samples depend on the compiler's choices.
FLAGS = [
    "-std=gnu11",
    "-O3",
    "-ffp-contract=off",
    "-fno-math-errno",
    "-fvisibility=hidden",
    "-Wall",
    "-Wextra",
]
INCLUDE_LINE = re.compile(r"^#include .*$", re.MULTILINE)


def sources() -> list[Path]:
    """Every C file but the plugin's, which has its own build."""
    return sorted(path for path in CSRC.rglob("*.c") if CSRC / "plugin" not in path.parents)


def write_generated_headers(folder: Path) -> None:
    """Writes the C view of the parameter table."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "parameters.h").write_text(runpy.run_path(str(PARAMETER_TABLE))["c_header"]())


def module_builder(work: Path, flags: list[str], objects: Iterable[Path] = ()) -> FFI:
    """A .cdef file holds #include lines, then what Python may call of those headers."""
    write_generated_headers(work / "generated")
    bindings = "\n".join(path.read_text() for path in sorted(CSRC.glob("bindings/*.cdef")))
    ffi = FFI()
    ffi.cdef(INCLUDE_LINE.sub("", bindings))
    ffi.set_source(
        "synth._native",
        "\n".join(INCLUDE_LINE.findall(bindings)),
        extra_objects=[str(path) for path in objects],
        include_dirs=[str(CSRC), str(work / "generated")],
        libraries=["m"],
        extra_compile_args=flags,
    )
    return ffi


def compile_module(work: Path, flags: list[str]) -> Path:
    """Compiles in `work`, for this Python and with its compiler. cffi alone would use one core."""
    write_generated_headers(work / "generated")
    compiler = os.environ.get("CC") or sysconfig.get_config_var("CC")
    command = shlex.split(" ".join([compiler, *sysconfig.get_config_vars("CFLAGS", "CCSHARED")]))
    command += [
        "-g0",
        *flags,
        *shlex.split(os.environ.get("CFLAGS", "")),
        f"-I{CSRC}",
        f"-I{work / 'generated'}",
    ]

    def compile_source(source: Path) -> Path:
        target = (work / source.relative_to(ROOT)).with_suffix(".o")
        target.parent.mkdir(parents=True, exist_ok=True)
        subprocess.run([*command, "-c", source, "-o", target], check=True)
        return target

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        objects = list(pool.map(compile_source, sources()))
    return Path(module_builder(work, flags, objects).compile(tmpdir=str(work)))


def build_in_place(flags: list[str]) -> None:
    """Puts the module into the package, unless it was built from these very inputs."""
    compileall.compile_dir(ROOT / "synth", quiet=1)  # or every start pays for it where Python may not cache
    files = (path for path in CSRC.rglob("*") if path.is_file() and CSRC / "plugin" not in path.parents)
    inputs = [Path(__file__), PARAMETER_TABLE, *sorted(files)]
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in inputs)).hexdigest()
    work = ROOT / ".build"
    stamp = work / "stamp"
    built = set(stamp.read_text().split()) if stamp.exists() else set()
    if built >= {digest, *flags} and any(ROOT.glob("synth/_native*.so")):
        return
    shutil.rmtree(work / "native", ignore_errors=True)
    module = compile_module(work / "native", flags)
    # A rename, not a copy: overwriting the file would crash a synth that is playing from it.
    module.replace(ROOT / "synth" / module.name)
    stamp.write_text(" ".join([digest, *flags]))


class NativeModuleHook(BuildHookInterface):  # type: ignore[type-arg]
    """Compiles the module, unless the hook's options name a finished `module` and the wheel's `tag`."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._work = tempfile.TemporaryDirectory()
        if version == "editable":
            # `make dev` sets it, and so need not compile a second time.
            build_in_place([*FLAGS, "-Werror"] if os.environ.get("SIDSYNTH_WERROR") else FLAGS)
            return
        if "module" in self.config:
            module = Path(self.config["module"])
            build_data["tag"] = self.config["tag"]
        else:
            module = compile_module(Path(self._work.name), FLAGS)
            build_data["infer_tag"] = True
        build_data["force_include"][str(module)] = f"synth/{module.name}"
        build_data["force_include"][str(ROOT / "presets")] = "synth/presets"
        build_data["pure_python"] = False

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._work.cleanup()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--werror", action="store_true", help="treat compiler warnings as errors")
    build_in_place([*FLAGS, "-Werror"] if parser.parse_args().werror else FLAGS)
