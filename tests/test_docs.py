"""The manual's links lead somewhere, its commands parse, and its examples work."""

import re
import shlex
import tomllib
from pathlib import Path

import pytest

from synth.cli.main import COMMANDS, parse
from synth.sound.controller_file import read_map
from synth.sound.library import read_preset
from tests.support.bank import Audition
from tests.support.measure import peak
from tests.support.smf import midi_file, note_track

ROOT = Path(__file__).parent.parent
CONTENTS = ROOT / "docs/README.md"
FILES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").rglob("*.md"))]
PAGES = {path: path.read_text(encoding="utf-8") for path in FILES}
MANUAL = "\n".join(PAGES.values())


def links(page):
    """Each link's file and anchor."""
    found = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", PAGES[page])
    return [((page.parent / name).resolve() if name else page, anchor) for name, anchor in found]


def anchors(page):
    headings = re.findall(r"^#+ (.+)", PAGES[page], re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def examples(language):
    return [
        pytest.param(example, id=f"{page.stem}-{number}")
        for page, text in PAGES.items()
        for number, example in enumerate(re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL), 1)
    ]


def command_lines():
    """Those on a line of their own, and those in a sentence that do more than name a command or an option."""
    lines = re.findall(r"^    sidsynth (.+)", MANUAL, re.MULTILINE)
    lines += re.findall(r"`sidsynth ([a-z]+ [^`]+ [^`]+|play [^`]+)`", MANUAL)
    return sorted(line for line in set(lines) if "--help" not in line)


def test_every_link_leads_to_a_file_and_a_heading():
    broken = [
        f"{page.name}: {target.name}#{anchor}"
        for page in PAGES
        for target, anchor in links(page)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]
    assert broken == []


def test_the_contents_list_every_page_and_every_picture_is_shown():
    assert set(PAGES) - {target for target, _ in links(CONTENTS)} <= {ROOT / "README.md", CONTENTS}
    assert set((ROOT / "docs/images").iterdir()) <= {target for page in PAGES for target, _ in links(page)}


def test_the_source_names_only_pages_that_exist():
    sources = [
        path for tree in ("synth", "csrc", "scripts", "benchmarks") for path in (ROOT / tree).rglob("*.*")
    ]
    named = {
        name
        for path in sources
        if path.suffix in (".py", ".txt", ".c", ".h", ".cpp", ".hpp")
        for name in re.findall(r"docs/[\w/-]+\.md", path.read_text(encoding="utf-8"))
    }
    assert named and [name for name in named if ROOT / name not in PAGES] == []


def test_the_changelog_and_the_downloads_names_have_the_packages_version():
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    assert re.findall(r"^## (.+)", PAGES[ROOT / "CHANGELOG.md"], re.MULTILINE)[0] == version
    assert set(re.findall(r"sidsynth-(\d[\d.]+)-", MANUAL)) == {version}


@pytest.mark.parametrize("line", command_lines())
def test_each_command_line_parses(line):
    assert callable(parse(shlex.split(line.partition(" < ")[0], comments=True)).run)


def test_each_command_has_an_example():
    assert {line.split()[0] for line in command_lines()} == set(COMMANDS)


def test_each_make_target_exists():
    targets = re.findall(r"^([\w-]+):", (ROOT / "Makefile").read_text(), re.MULTILINE)
    assert set(re.findall(r"(?:`|^    )g?make ([a-z][\w-]*)", MANUAL, re.MULTILINE)) <= set(targets)


@pytest.mark.parametrize("example", examples("toml"))
def test_each_toml_example_is_a_controller_map_or_a_preset_that_sounds(example, tmp_path):
    path = tmp_path / "example.toml"
    path.write_text(example)
    if "controllers" in tomllib.loads(example):
        assert read_map(path)
    else:
        assert 0.1 < peak(Audition().note(read_preset(path), 60, 0.5)) < 0.6


@pytest.mark.parametrize("example", examples("python"))
def test_each_python_example_makes_sound(example, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("song.mid").write_bytes(midi_file(note_track(60, 0.2)))
    names = {}
    exec(example, names)
    assert peak(names["audio"]) > 0.01
