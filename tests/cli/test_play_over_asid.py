"""The real command, sending ASID through JACK's ports to reSIDfp."""

import signal

import numpy as np
import pytest

from tests.support import sid_files
from tests.support.asid_receiver import AsidReceiver, attack_milliseconds
from tests.support.jack import JackServer, Keyboard, wait_for
from tests.support.measure import cents, note_hz, pitch
from tests.support.panel_client import Client, panel_player
from tests.support.player import Player, sidsynth
from tests.support.playing import TRIANGLE, between
from tests.support.real_chips import CONTROLS, asid_packet, song_file
from tests.support.sid_scenes import CLOCK, RATE, Residfp

pytestmark = pytest.mark.xdist_group("jack")

STOP = bytes.fromhex("F0 2D 4D F7")


@pytest.fixture(scope="module")
def server():
    with JackServer() as server:
        yield server


@pytest.fixture
def receiver(server, tmp_path):
    with AsidReceiver(server, tmp_path) as receiver:
        yield receiver


@pytest.fixture
def sound(tmp_path):
    """Its long decay and release would set off the delay bug at every note."""
    path = tmp_path / "sound.toml"
    path.write_text(
        "format = 1\n" + TRIANGLE.replace("decay = 0", "decay = 9").replace("release = 0", "release = 10")
    )
    return path


def on_residfp(writes, seconds_after=0.0):
    chip, samples, now = Residfp("8580"), [], 0
    for seconds, register, value in writes:
        samples += chip.clock(round(seconds * CLOCK) - now)
        now = round(seconds * CLOCK)
        chip.write(register, value)
    return np.array(samples + chip.clock(round(seconds_after * CLOCK))) / 32768


def gates(receiver):
    return [receiver.registers().get(control, 0) & 1 for control in CONTROLS]


def assert_left_silent(receiver):
    wait_for(lambda: receiver.messages()[-1][1] == STOP, "the stop message")
    assert gates(receiver) == [0, 0, 0]
    assert np.ptp(on_residfp(receiver.writes(), 1)[-RATE // 10 :]) < 0.002


def test_a_key_plays_its_pitch_and_sigterm_leaves_the_chip_silent(server, receiver, sound, tmp_path):
    with (
        Player(tmp_path, "--asid", "HardSID", "--preset", sound, server_name=server.name) as player,
        Keyboard(server) as keyboard,
    ):
        player.wait_to_say("MIDI input: keyboard:out")
        keyboard.send((0x90, 57, 100))
        wait_for(lambda: any(gates(receiver)), "the note")
        heard = on_residfp(receiver.writes(), 0.5)[-RATE // 4 :]
        assert cents(pitch(heard - heard.mean(), RATE), note_hz(57)) == pytest.approx(0, abs=2)
        player.take.next(0.2)
        assert cents(pitch(player.take.next(), RATE), note_hz(57)) == pytest.approx(0, abs=2)
        count = len(receiver.messages())
        player.take.next(0.5)
        assert len(receiver.messages()) == count  # nothing changes, so nothing is sent
        assert player.stop(signal.SIGTERM) == 0
    assert "sidsynth-asid" not in player.output
    assert_left_silent(receiver)


def test_a_busy_song_has_no_late_attack_and_keeps_to_a_cables_rate(server, receiver, sound, tmp_path):
    sound.write_text(
        sound.read_text().replace('"triangle"', '"pulse"')
        + '[[routes]]\nsource = "lfo1"\ntarget = "pitch"\namount = 1\n'
    )
    song = song_file(
        tmp_path / "song.mid", [(0.2 * i, 0.15, key + i) for i in range(12) for key in (40, 55, 70, 72)]
    )
    result = sidsynth("play", song, "--preset", sound, "--asid", "hardsid", server_name=server.name)
    assert result.returncode == 0
    assert "12 of 48 notes found no free voice" in result.stderr
    assert_left_silent(receiver)
    attacks = [ms for control in CONTROLS for ms in attack_milliseconds(receiver.writes(), control)]
    # A loaded machine may hold the sender up across a restart.
    assert len(attacks) >= 30
    assert np.percentile(attacks, 85) < 3
    times, sizes = np.array([(seconds, len(message)) for seconds, message in receiver.messages()]).T
    assert max(sizes[(times >= start) & (times < start + 0.5)].sum() for start in times) < 3125 / 2


def test_a_tune_is_sent_as_it_is_heard(server, receiver, tmp_path):
    change = f"inc $FB; lda $FB; cmp #40; bne done; {sid_files.store(0xD400, 0x8A, 0x3A)}"
    init = f"{sid_files.store(0xFB, 0)}; {sid_files.store(0xD418, 15)}; {sid_files.note()}"
    source = f"init: {init}; rts; play: {change}; done: rts"
    (tmp_path / "a.sid").write_bytes(sid_files.make(source))
    assert (
        sidsynth(
            "play", tmp_path / "a.sid", "--seconds", 2, "--asid", "hardsid", server_name=server.name
        ).returncode
        == 0
    )
    assert_left_silent(receiver)
    writes = receiver.writes()
    changed_at = next(seconds for seconds, *write in writes if write == [1, 0x3A])
    audio = on_residfp(writes)
    for start, hz in [(changed_at - 0.3, 440), (changed_at + 0.1, 880)]:
        part = between(audio, start, start + 0.25)
        assert cents(pitch(part - part.mean(), RATE), hz) == pytest.approx(0, abs=3)


def test_the_panel_chooses_the_port_and_a_replugged_one_gets_every_register(server, sound, tmp_path):
    with (
        panel_player(tmp_path, "--preset", sound, server_name=server.name) as player,
        Client(player.address) as page,
        Keyboard(server) as keyboard,
    ):
        player.wait_to_say("MIDI input: keyboard:out")
        with AsidReceiver(server, tmp_path) as receiver:
            wait_for(
                lambda: page.poll() and page.told["devices"]["asid"]["choices"] == ["hardsid:in"], "the port"
            )
            page.ask("asid_output", name="hardsid:in")
            player.wait_to_say("ASID output: hardsid:in")
            keyboard.send((0x90, 60, 100))
            wait_for(lambda: any(gates(receiver)), "the note")
        player.wait_to_say("ASID output unplugged")
        with AsidReceiver(server, tmp_path) as receiver:
            wait_for(lambda: any(gates(receiver)) and len(receiver.registers()) == 25, "the note again")
            page.ask("asid_output", name=None)
            assert_left_silent(receiver)


def test_asid_that_arrives_plays_until_its_sender_is_unplugged(server, tmp_path):
    with Player(tmp_path, server_name=server.name) as player:
        with Keyboard(server) as sender:
            player.wait_to_say("MIDI input: keyboard:out")
            sender.send(b"\xf0\x2d\x4e\x7f\xf7", asid_packet({0: 0x45, 1: 0x1D, 5: 0xF0, 21: 15, 22: 0x11}))
            heard = player.take.once(lambda audio: np.ptp(audio) > 0.05, "the note")
            assert cents(pitch(heard, RATE), 440) == pytest.approx(0, abs=2)
        player.take.once(lambda audio: np.ptp(audio) < 1e-3, "silence")


def test_ports_are_listed_and_a_wrong_one_is_refused(server, receiver):
    assert "MIDI outputs (--asid)\n  hardsid:in (JACK)" in sidsynth("devices", server_name=server.name).stdout
    result = sidsynth("play", "--asid", "station", server_name=server.name)
    assert result.returncode == 2
    assert "no MIDI output matches 'station': choose from hardsid:in" in result.stderr
    assert "is a PSG" in sidsynth("play", "--asid", "hardsid", "--chip-model", "ym2149").stderr
    assert receiver.messages() == []
