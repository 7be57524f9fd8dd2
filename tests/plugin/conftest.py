import subprocess
from functools import partial

import pytest

from synth.cli.main import main
from tests.support.plugin_hosts import PLUGINS, PedalboardSession, ScriptedSession, compile_host


@pytest.fixture(scope="session")
def plugins():
    if not (PLUGINS / "sidsynth.lv2/manifest.ttl").exists():
        pytest.skip("`make plugins` has not run")
    return PLUGINS


@pytest.fixture(scope="session")
def host_programs(plugins, tmp_path_factory):
    folder = tmp_path_factory.mktemp("hosts")
    return {kind: compile_host(kind, folder) for kind in ("clap", "lv2", "vst3")}


@pytest.fixture(scope="session")
def own_hosts(host_programs):
    return {kind: partial(ScriptedSession, program) for kind, program in host_programs.items()}


@pytest.fixture(scope="session")
def hosts(own_hosts):
    return own_hosts | {"vst3": PedalboardSession}


@pytest.fixture(params=["clap", "lv2", "vst3"])
def kind(request):
    return request.param


@pytest.fixture
def session(hosts, kind):
    """Starts a Session of each format in turn."""
    return hosts[kind]


@pytest.fixture
def scripted(own_hosts, kind):
    """The same in our own hosts, which have a transport and watch the allocator."""
    return own_hosts[kind]


@pytest.fixture
def own_sound(scripted, tmp_path):
    """Starts a Session on the preset with this text."""

    def own_sound(text):
        (tmp_path / "own.toml").write_text(text)
        assert main(["presets", "export", str(tmp_path / "own.toml")]) == 0
        return scripted().set("user_preset", 1)

    return own_sound


@pytest.fixture(scope="session")
def german(tmp_path_factory):
    """The environment of a locale with a decimal comma, which is not installed on the machine."""
    folder = tmp_path_factory.mktemp("locales")
    subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", folder / "de_DE"], check=True)
    return {"LOCPATH": str(folder), "LC_ALL": "de_DE"}
