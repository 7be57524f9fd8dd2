import pytest

from synth import system


@pytest.fixture
def as_on_windows(monkeypatch):
    monkeypatch.setattr(system, "NAME", "Windows")
