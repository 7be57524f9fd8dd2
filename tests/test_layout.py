"""Dependencies point one way: a row of the layout table in architecture.md uses only those above it."""

import ast
import functools
import graphlib
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
TABLE = (ROOT / "docs/maintainers/architecture.md").read_text()
C_SUFFIXES = {".c", ".h", ".cpp", ".hpp", ".inc"}
C_FOLDERS = sorted({f"csrc/{path.parent.name}" for path in ROOT.glob("csrc/*/*.c")})


def imported(path):
    """Also inside functions, and for types alone."""
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (module_file(alias.name) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            for alias in node.names:
                yield module_file(f"{node.module}.{alias.name}") or module_file(node.module)


def module_file(name):
    path = ROOT / name.replace(".", "/")
    return next((file for file in (path.with_suffix(".py"), path / "__init__.py") if file.is_file()), None)


def included(path):
    for name in re.findall(r'^\s*#\s*include "(.+)"', path.read_text(), re.MULTILINE):
        files = (folder / name for folder in (path.parent, ROOT / "csrc"))
        yield next((file.resolve() for file in files if file.is_file()), None)


@functools.cache
def uses(tree):
    """Each source file, with the project's files that it imports or includes."""
    suffixes, used_by = ({".py"}, imported) if tree == "synth" else (C_SUFFIXES, included)
    return {
        path.relative_to(ROOT): {used.relative_to(ROOT) for used in used_by(path) if used}
        for path in (ROOT / tree).rglob("*")
        if path.suffix in suffixes
    }


@pytest.mark.parametrize("tree", ["synth", "csrc"])
def test_a_row_uses_only_those_above_it(tree):
    rows = [Path(row) for row in re.findall(rf"^\| `({tree}/[\w/.]+)`", TABLE, re.MULTILINE)]
    assert [row for row in rows if not (ROOT / row).exists()] == []
    assert {path.relative_to(ROOT) for path in (ROOT / tree).glob("[a-z]*/") if path.is_dir()} <= set(rows)

    def place(path):
        """That of the nearest row that holds it. The files at the tree's top have none."""
        return next((rows.index(each) for each in (path, *path.parents) if each in rows), None)

    upward = [
        f"{path} uses {other}"
        for path, others in uses(tree).items()
        for other in others
        if None not in (place(path), place(other)) and place(other) > place(path)
    ]
    assert upward == []


@pytest.mark.parametrize("folder", ["synth", *C_FOLDERS])
def test_no_modules_use_each_other_in_a_circle(folder):
    """x.c and x.h are one module. The order of the rows rules out a circle through several folders."""
    graph = {}
    for path, others in uses(Path(folder).parts[0]).items():
        if path.is_relative_to(folder):
            module = str(path.with_suffix(""))
            graph.setdefault(module, set()).update(
                {str(other.with_suffix("")) for other in others} - {module}
            )
    assert any(graph.values())
    graphlib.TopologicalSorter(graph).prepare()  # its CycleError names the circle


def test_every_header_starts_with_what_its_module_is_for():
    headers = [path for path in uses("csrc") if path.suffix in (".h", ".hpp")]
    assert headers
    assert [path for path in headers if not re.match(r"(/\*|//) \S+ \S", (ROOT / path).read_text())] == []


def loaded_by(code):
    code += "; import sys; print(*sys.modules)"
    return set(subprocess.check_output([sys.executable, "-c", code], text=True).split())


def test_importing_the_package_opens_no_audio_midi_or_network_library():
    assert not loaded_by("import synth") & {"sounddevice", "rtmidi", "supriya_midi", "mido", "aiohttp"}


def test_a_synth_needs_no_tune_player():
    assert "synth.tunes" not in loaded_by("from synth import Synth; Synth('piano')")
