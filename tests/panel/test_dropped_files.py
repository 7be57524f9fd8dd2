"""Files sent to the panel's server, and the settings that the page can change."""

import urllib.error
import urllib.parse
import urllib.request

import pytest

from synth import render
from synth.files.midi_file import MAX_FILE_BYTES
from synth.sound.library import user_folder
from tests.support import smf
from tests.support.jack import JackServer, wait_for
from tests.support.measure import peak, pitch
from tests.support.panel_client import Client, panel_player

INSTRUMENT = b"GTI5\0\xa4\1\0\0\0\0\2\x09" + b"Saw".ljust(16, b"\0") + b"\2\x21\xff\0\0\0\0\0"
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def drop(address, name, content, **headers):
    request = urllib.request.Request(
        f"{address}open?{urllib.parse.urlencode({'name': name})}", content, headers
    )
    try:
        with DIRECT.open(request, timeout=60) as response:
            return response.status
    except urllib.error.HTTPError as error:
        with error:
            return error.code


@pytest.fixture
def player(tmp_path):
    with panel_player(tmp_path, "--preset", "organ") as player:
        yield player


@pytest.fixture
def page(player):
    with Client(player.address) as page:
        yield page.poll()


def test_a_song_opened_in_the_panel_takes_over_and_does_not_end_the_session(tmp_path):
    (tmp_path / "long.mid").write_bytes(smf.midi_file(smf.note_track(57, 600)))
    with panel_player(tmp_path, tmp_path / "long.mid") as player, Client(player.address) as page:
        drop(player.address, "short.mid", smf.midi_file(smf.note_track(69, 0.2)))
        page.until(lambda _: not page.transport["is_playing"] and not page.frame["voices"], "the end")
        assert page.frame["programme"]["heading"] == "short"
        player.take.once(lambda audio: peak(audio) < 1e-4, "silence")
        assert player.process.poll() is None


def test_a_song_from_the_command_line_ends_the_session_after_a_seek_too(tmp_path):
    (tmp_path / "long.mid").write_bytes(smf.midi_file(smf.note_track(57, 600)))
    with panel_player(tmp_path, tmp_path / "long.mid") as player, Client(player.address) as page:
        page.send("seek", seconds=599.8)
        assert player.process.wait(60) == 0


def test_a_dropped_sound_is_chosen_and_replaces_no_file(player, page):
    first, second = (
        f'# mine\nformat = 1\nname = "Mine"\nchip = "{chip}"\n'.encode() for chip in ("6581", "8580")
    )
    for name, content, chosen in [
        ("../mine.toml", first, "Mine"),
        ("MINE.TOML", second, "Mine 2"),
        ("again.toml", first, "Mine"),
        ("saw.ins", INSTRUMENT, "Saw"),
    ]:
        drop(player.address, name, content)
        page.until(lambda _, chosen=chosen: page.sound["name"] == chosen, chosen)
    assert sorted(path.name for path in user_folder().iterdir()) == ["mine-2.toml", "mine.toml", "saw.toml"]
    assert (user_folder() / "mine.toml").read_bytes() == first
    assert "Your own Mine is kept. The new one is called Mine 2." in page.warnings


def test_bad_files_and_requests_are_refused_by_name_and_the_guards_hold(player, page):
    song = smf.midi_file(smf.note_track(69, 60))
    assert drop(player.address, "a.mid", song, Origin="http://elsewhere.invalid") == 403
    assert drop(player.address[:-2] + "/", "a.mid", song) == 403
    assert drop(player.address, "a.mid", song, **{"Content-Length": str(MAX_FILE_BYTES + 1)}) == 413
    for name, content in [
        ("a.mid", song[:9]),
        ("b.toml", b"="),
        ("c.scl", b"\n"),
        ("d.sid", b"PSID"),
        ("e", b""),
    ]:
        drop(player.address, name, content)
        assert page.poll().warnings.pop().startswith(name)
    drop(player.address, "\0" + "é" * 400 + ".mid", b"MThd\0\0")
    assert "éé.mid" in page.poll().warnings.pop()
    for kind, fields in [
        ("seek", {"seconds": -1}),
        ("solo", {"voice": 0, "on": True}),
        ("sub_song", {"song": 2}),
        ("song_volume", {"volume": "loud"}),
        ("block_size", {"value": 3}),
        ("scale", {"value": "../take.wav"}),
        ("reference_pitch", {"value": 5}),
    ]:
        assert len(page.ask(kind, **fields).warnings) == 1, kind
        page.warnings.clear()
    assert page.transport["file"] is None


def test_tuning_is_heard_and_the_next_take_has_a_midi_file(tmp_path, player, page):
    def expect_hz(hz):
        page.ask("note", note=69, velocity=0).ask("note", note=69, velocity=100)
        player.take.once(
            lambda audio: page.poll() and peak(audio) > 0.01 and abs(pitch(audio, 48000) / hz - 1) < 0.004, hz
        )

    page.choose("Pulse Lead").ask("reference_pitch", value=415)
    expect_hz(415)
    page.ask("reference_pitch", value=None)
    for _ in range(2):
        drop(player.address, "quarter.scl", b"Quarter tones\n1\n50.0\n")
    assert page.poll().setup["scale"] == {"chosen": "quarter.scl", "choices": ["quarter.scl"]}
    page.ask("scale", value=None)
    expect_hz(440)

    page.ask("block_size", value=256).ask("midi_takes", on=True).ask("record", on=False).ask(
        "record", on=True
    )
    assert (page.setup["block_size"], page.setup["take_folder"]) == (256, str(tmp_path))
    wait_for((tmp_path / "take-2.mid").exists, "the MIDI take")
    assert not (tmp_path / "take.mid").exists()
    page.ask("reference_pitch", value=466)
    player.take.path = tmp_path / "take-2.wav"
    expect_hz(466)
    page.ask("record", on=False)
    again = render(tmp_path / "take-2.mid")[: player.take.frames]
    assert pitch(again[-9600:], 48000) == pytest.approx(466, rel=0.01)


def test_a_new_block_size_opens_the_output_again(tmp_path):
    with (
        JackServer() as server,
        panel_player(tmp_path, server_name=server.name) as player,
        Client(player.address) as page,
    ):
        page.ask("block_size", value=512)
        player.wait_to_say("Audio output:", times=2)
        page.ask("note", note=69, velocity=100)
        player.take.once(lambda audio: page.poll() and peak(audio) > 0.01, "the note")
        assert (page.setup["block_size"], page.warnings) == (512, [])
