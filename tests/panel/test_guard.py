import http.client
import json
import random
import socket
from urllib.parse import urlsplit

import aiohttp
import pytest

from synth.panel.server import MAX_MESSAGE_BYTES
from synth.sound.library import load_preset
from tests.support.measure import peak
from tests.support.panel_client import Client, panel_player

pytestmark = pytest.mark.xdist_group("panel-guard")


@pytest.fixture(scope="module")
def player(tmp_path_factory):
    folder = tmp_path_factory.mktemp("guard")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SIDSYNTH_CONFIG", str(folder / "home/config"))
        with panel_player(folder, "--preset", "organ") as player:
            player.home = folder / "home"
            yield player
            assert player.stop() == 0
            assert "Traceback" not in player.errors
            assert "panel failed" not in player.errors


def get(player, path, **headers):
    address = urlsplit(player.address)
    connection = http.client.HTTPConnection(address.hostname, address.port, timeout=30)
    connection.request("GET", path.replace("/TOKEN/", address.path), headers=headers)
    response = connection.getresponse()
    connection.close()
    return response


def test_the_owner_gets_the_page_which_may_load_nothing_from_elsewhere(player):
    response = get(player, "/TOKEN/")
    assert response.status == 200
    assert "default-src 'self'" in response.headers["Content-Security-Policy"]
    assert get(player, "/TOKEN/", Host=f"localhost:{urlsplit(player.address).port}").status == 200


@pytest.mark.parametrize("path", ["/", "/index.html", "/socket", "//socket", "/wrong/", "/%C3%A9/takes/0"])
def test_a_request_without_the_token_is_refused(player, path):
    assert get(player, path).status == 403


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "foreign.invalid"},
        {"Host": "127.0.0.1"},
        {"Origin": "http://foreign.invalid"},
        {"Origin": "null"},
    ],
    ids=str,
)
def test_a_foreign_host_or_origin_is_refused(player, headers):
    assert get(player, "/TOKEN/", **headers).status == 403
    with pytest.raises(aiohttp.WSServerHandshakeError, match="403"):
        Client(player.address, **headers)


def test_the_socket_needs_the_token(player):
    with pytest.raises(aiohttp.WSServerHandshakeError, match="403"):
        Client(f"http://{urlsplit(player.address).netloc}/wrong/")


def test_it_listens_on_loopback_only(player):
    """Binding fails if the port is taken on all addresses."""
    socket.create_server(("127.0.0.2", urlsplit(player.address).port)).close()
    assert urlsplit(player.address).hostname == "127.0.0.1"


@pytest.mark.parametrize("path", ["../server.py", "%2e%2e%2fserver.py", "takes/99", "takes/../../x"])
def test_only_the_page_and_the_takes_are_served(player, path):
    assert get(player, f"/TOKEN/{path}").status in (403, 404)


def test_an_oversized_message_closes_only_its_own_socket(player):
    with Client(player.address) as client, pytest.raises(ConnectionError):
        client.send_text(json.dumps({"type": "poll", "padding": "x" * MAX_MESSAGE_BYTES}))
        client.poll()
    with Client(player.address) as client:
        assert client.poll().sound["name"]


def is_remembered(path):
    return any(path.match(f"config/{name}") for name in ("settings.toml", ".lock", ".sidsynth-*.part"))


@pytest.mark.parametrize(
    "name",
    ["../../escape", "/absolute/name", "..", "<img src=x onerror=alert(1)>", 'a"\n[b]\0\x1b', "音" * 100],
)
def test_any_name_stays_text_and_its_file_stays_in_the_folder(player, name):
    with Client(player.address) as client:
        client.ask("save_as", name=name, description=name, category="lead")
        assert (client.sound["name"], client.warnings) == (name, [])
    files = [path for path in player.home.rglob("*") if path.is_file() and not is_remembered(path)]
    assert {path.parent for path in files} == {player.home / "config/presets"}
    assert name in [load_preset(path).description for path in files]


def test_random_requests_get_a_notice_at_worst(player):
    chance = random.Random(6)
    kinds = [
        "note",
        "bend",
        "sustain",
        "set",
        "routes",
        "table",
        "choose",
        "undo",
        "redo",
        "revert",
        "learn",
        "forget",
        "nothing",
    ]
    keys = [
        "note",
        "velocity",
        "value",
        "on",
        "values",
        "routes",
        "lane",
        "table",
        "id",
        "name",
        "gesture",
        "steps",
        "loop",
        "filter.cutoff",
        "volume",
    ]
    plain = [
        None,
        True,
        0,
        -1,
        60,
        0.5,
        1e308,
        10**400,
        float("nan"),
        "",
        "pitch",
        "filter.cutoff",
        "\ud800",
        [],
    ]

    def anything(depth):
        if depth and chance.random() < 0.5:
            return {key: anything(depth - 1) for key in chance.sample(keys, chance.choice([1, 8]))}
        return [anything(0)] if chance.random() < 0.1 else chance.choice(plain)

    with Client(player.address) as client:
        for text in ["", "[]", "{", '{"type": []}', "[" * 50_000]:
            client.send_text(text)
        assert len(client.poll().warnings) == 5
        for _ in range(400):
            client.ask(chance.choice(kinds), **{key: anything(2) for key in keys})
        client.ask("panic").choose("Organ").ask("note", note=60, velocity=100)
        client.until(lambda _: peak(client.scope) > 0.05, "the note")
