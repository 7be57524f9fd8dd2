"""Cross-compiles `synth._native` against Python's stable ABI, so that one file serves every Python."""

import contextlib
import shutil
import sysconfig
from pathlib import Path

import abi3info

import build
from release import zig
from release.targets import Target

OLDEST_PYTHON = (3, 11)

# The stable ABI's headers are the same on every system but for pyconfig.h, and they need only this of it.
_COMMON_CONFIG = {
    "HAVE_ERRNO_H": 1,
    "HAVE_SSIZE_T": 1,
    "HAVE_SYS_TYPES_H": 1,
    "HAVE_WCHAR_H": 1,
    "SIZEOF_INT": 4,
    "SIZEOF_LONG": 8,
    "SIZEOF_LONG_LONG": 8,
    "SIZEOF_SIZE_T": 8,
    "SIZEOF_VOID_P": 8,
    "SIZEOF_WCHAR_T": 4,
}
_WINDOWS_CONFIG = {
    "HAVE_DECLSPEC_DLL": 1,
    "MS_WIN32": 1,
    "MS_WIN64": 1,
    "MS_WINDOWS": 1,
    "Py_ENABLE_SHARED": 1,
    "SIZEOF_LONG": 4,
    "SIZEOF_WCHAR_T": 2,
}


def compile_for(target: Target) -> Path:
    work = target.work / "module"
    wrapper = work / "_native.c"
    with contextlib.redirect_stdout(None):  # cffi names each file that it writes
        build.module_builder(work, build.FLAGS).emit_c_code(str(wrapper))
    includes = [build.CSRC, work / "generated", _python_headers(target, work / "python")]
    module = work / ("_native.pyd" if target.system == "windows" else "_native.abi3.so")
    zig.cc(
        target,
        *build.FLAGS,
        "-DPy_LIMITED_API=0x{:02x}{:02x}0000".format(*OLDEST_PYTHON),
        *(f"-I{folder}" for folder in includes),
        *("-shared", "-s", f"-o{module}"),
        *(wrapper, *build.sources()),
        *_link_to_python(target, work),
    )
    return module


def _python_headers(target: Target, folder: Path) -> Path:
    """This Python's headers, with a pyconfig.h for the target."""
    shutil.copytree(sysconfig.get_path("include"), folder, dirs_exist_ok=True)
    config = _COMMON_CONFIG | (_WINDOWS_CONFIG if target.system == "windows" else {})
    lines = [f"#define {name} {value}\n" for name, value in config.items()]
    (folder / "pyconfig.h").write_text("".join(lines))
    return folder


def _link_to_python(target: Target, work: Path) -> list[str | Path]:
    """Windows binds each symbol to a DLL when it links. The others find Python's in the running program."""
    if target.system != "windows":
        return ["-undefined", "dynamic_lookup"] if target.system == "macos" else []
    exports = [symbol.name for symbol in abi3info.FUNCTIONS]
    exports += [f"{symbol.name} DATA" for symbol in abi3info.DATAS]
    definitions, library = work / "python3.def", work / "python3.lib"
    definitions.write_text("\n".join(["LIBRARY python3.dll", "EXPORTS", *exports, ""]))
    zig.run("dlltool", "-m", "i386:x86-64", "-d", definitions, "-l", library)
    return [library]
