from contextlib import ExitStack

import pytest

from tests.support.plugin_editor import EditorSession, x_server


@pytest.fixture(scope="session")
def display():
    with x_server() as name:
        yield name


@pytest.fixture
def start_host(host_programs, kind, display, tmp_path_factory):
    """Starts an EditorSession in each format in turn. It must end without a crash or a complaint."""
    with ExitStack() as hosts:

        def start(*arguments, **settings):
            folder = tmp_path_factory.mktemp("editor")
            return hosts.enter_context(
                EditorSession(host_programs[kind], display, folder, *arguments, **settings)
            )

        yield start


@pytest.fixture
def editor(start_host):
    return start_host().show()
