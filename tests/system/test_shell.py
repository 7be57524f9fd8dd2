import io
import queue
import sys
import webbrowser

import pytest

from synth import system
from synth.system import shell


def test_wildcards_are_expanded_where_the_shell_does_not(as_on_windows, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("b.mid", "a.mid", "[1] c.sid", "1 c.sid"):
        (tmp_path / name).touch()
    words = ["*.mid", "[1]*", "*.ym", "violin"]
    assert shell.with_wildcards_expanded(words) == ["a.mid", "b.mid", "[1] c.sid", "*.ym", "violin"]
    monkeypatch.setattr(system, "NAME", "Linux")
    assert shell.with_wildcards_expanded(words) == words


def test_a_path_is_quoted_as_windows_reads_it(as_on_windows):
    assert [*map(shell.quoted, [r"C:\é\a.mid", "it's & b.mid"])] == [r"C:\é\a.mid", '"it\'s & b.mid"']


def test_redirected_output_keeps_every_character(as_on_windows, monkeypatch):
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    monkeypatch.setattr(sys, "stdout", output := io.TextIOWrapper(io.BytesIO(), "cp1252"))
    shell.prepare_output()
    print("é 音", end="", flush=True)
    assert output.buffer.getvalue() == "é 音".encode()


@pytest.mark.parametrize("name", ["Windows", "macOS"])
def test_the_browser_opens_without_an_x_display(name, monkeypatch):
    for variable in ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER"):
        monkeypatch.delenv(variable, raising=False)
    monkeypatch.setattr(system, "NAME", name)
    monkeypatch.setattr(webbrowser, "open", (opened := queue.SimpleQueue()).put)
    shell.open_in_browser("the address")
    assert opened.get(timeout=30) == "the address"
