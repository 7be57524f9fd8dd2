"""The real command on private PipeWire and PulseAudio servers, heard at the sink's monitor."""

import os
import re
import resource
import subprocess
import time
from pathlib import Path

import mido
import numpy as np
import pytest

from tests.support import measure
from tests.support.jack import JackServer, environment, wait_for
from tests.support.player import COMMAND, Player, sidsynth
from tests.support.playing import TRIANGLE
from tests.support.sound_servers import RATE, PipeWire, PulseAudio, alsa_plugin

pytestmark = pytest.mark.xdist_group("jack")

BEAT_SECONDS = 0.125
LARGER = "buffer is now larger"


@pytest.fixture
def beeps(tmp_path):
    """The arguments that play an A on every beat, for five minutes."""
    beep = [
        mido.Message("note_on", note=69, velocity=100, time=60),
        mido.Message("note_off", note=69, time=60),
    ]
    mido.MidiFile(tracks=[mido.MidiTrack(beep * 2400)]).save(tmp_path / "beeps.mid")
    (tmp_path / "beep.toml").write_text(TRIANGLE)
    return [tmp_path / "beeps.mid", "--preset", tmp_path / "beep.toml"]


def is_right(audio):
    """Eight beats in a row, each on time and in tune."""
    window = RATE // 200
    is_loud = np.abs(audio).reshape(-1, window).max(axis=1) > max(measure.peak(audio) / 2, 0.01)
    onsets = (np.flatnonzero(is_loud[1:] & ~is_loud[:-1])[:8] + 1) * window
    if len(onsets) < 8 or np.abs(onsets - onsets[0] - np.arange(8) * BEAT_SECONDS * RATE).max() > window:
        return False
    pitches = [measure.pitch(audio[onset + window : onset + 10 * window], RATE) for onset in onsets]
    return all(abs(measure.cents(pitch, 440)) < 3 for pitch in pitches)


def hear_the_beeps(server):
    """A loaded machine drops a block now and then, but a starving stream never gets a whole second right."""
    with server.monitor() as listen:
        wait_for(lambda: is_right(listen(1.2)), "beeps at the right speed and pitch")


def threads(player):
    return [int(task.name) for task in Path(f"/proc/{player.process.pid}/task").iterdir()]


def latency_ms(output):
    return float(re.findall(r"([\d.]+) ms latency", output)[-1])


@pytest.mark.parametrize("quantum", [256, 1024])
def test_pipewire_plays_right_under_our_name(quantum, beeps, tmp_path):
    with PipeWire(quantum) as server, Player(tmp_path, *beeps, env=server.env) as player:
        hear_the_beeps(server)
        assert wait_for(server.names, "the stream") == {"sidsynth"}
        assert player.stop() == 0
    assert "Audio output: default (ALSA), 48000 Hz" in player.output
    assert "Lost" not in player.errors
    assert player.output.count(LARGER) in ((1,) if quantum == 1024 else (0, 1))


def test_a_quantum_that_grows_while_it_plays_is_followed_and_told_once(beeps, tmp_path):
    with PipeWire(1024) as server, Player(tmp_path, *beeps, "--block-size", "128", env=server.env) as player:
        player.wait_to_say(LARGER)
        server.force_quantum(4096)
        time.sleep(0.3)
        hear_the_beeps(server)
    assert player.output.count(LARGER) == player.output.count("Audio output") == 1


@pytest.mark.parametrize(
    ("make_server", "ending"),
    [(lambda: PipeWire(1024), "stop"), (lambda: PipeWire(256), "crash"), (PulseAudio, "stop")],
    ids=["PipeWire", "PipeWire killed", "PulseAudio"],
)
def test_a_restarted_server_is_rejoined_and_leaves_no_thread_behind(make_server, ending, beeps, tmp_path):
    with make_server() as server, Player(tmp_path, *beeps, env=server.env) as player:
        hear_the_beeps(server)
        before = len(threads(player))
        getattr(server, ending)()
        player.wait_to_say("Lost the audio output")
        server.start()
        player.wait_to_say("Audio output: default", times=2)
        hear_the_beeps(server)
        assert wait_for(server.names, "the stream") == {"sidsynth"}
        wait_for(lambda: len(threads(player)) == before, "as many threads as before", seconds=5)
        assert player.stop() == 0
    assert all(line.startswith("sidsynth: ") for line in player.errors.splitlines())


@pytest.mark.slow
def test_a_server_without_a_sink_is_waited_for_and_the_buffer_does_not_run_away(beeps, tmp_path):
    with PipeWire(256) as server, Player(tmp_path, *beeps, env=server.env) as player:
        server.remove_sink()
        player.wait_to_say("takes no sound")
        server.add_sink()
        player.wait_to_say("Audio output: default", times=2)
        hear_the_beeps(server)
    assert player.errors.count("Lost the audio output") == 1
    assert latency_ms(player.output) < 100


def test_a_card_is_not_seized_while_the_default_is_away(tmp_path):
    with PipeWire(256) as server:
        with server.alsa_settings.open("a") as settings:
            settings.write("pcm.sysdefault { type null }\n")
        with Player(tmp_path, env=server.env) as player:
            server.stop()
            player.wait_to_say("Lost the audio output")
            listing = sidsynth("devices", env=server.env).stdout
            player.wait_to_say("the default output is away")
            server.start()
            player.wait_to_say("Audio output: default", times=2)
    assert "sysdefault" not in player.output
    assert "sysdefault (ALSA), 48000 Hz\n" in listing


def test_a_block_size_meant_to_help_never_shrinks_the_buffer():
    def latency(*arguments):
        played = sidsynth("play", "--seconds", 0.01, *arguments, env=server.env)
        return latency_ms(played.stdout.partition("Playing")[0])

    with PipeWire(64) as server:
        usual = latency()
        assert all(latency("--block-size", frames) >= usual for frames in (128, 256))


def test_real_time_priority_is_taken_where_it_is_allowed_and_not_missed_elsewhere(tmp_path):
    def forbid():
        resource.setrlimit(resource.RLIMIT_RTPRIO, (0, 0))

    def has_it():
        return os.SCHED_FIFO in map(os.sched_getscheduler, threads(player))

    is_allowed = subprocess.run(["chrt", "--fifo", "1", "true"], capture_output=True).returncode == 0
    as_a_user = ["setpriv", "--bounding-set=-sys_nice"] if os.getuid() == 0 else []
    with PulseAudio() as server:  # PipeWire's library has a real-time thread of its own
        with Player(tmp_path, env=server.env) as player:
            wait_for(lambda: has_it() == is_allowed, "the priority")
        command = [*as_a_user, *COMMAND, "play", "--seconds", "0.2"]
        played = subprocess.run(
            command,
            env=server.env,
            preexec_fn=forbid,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=60,
        )
    assert played.returncode == 0
    assert "Audio output: default" in played.stdout


@pytest.mark.parametrize(("bridge", "arguments"), [("default", []), ("jack", ["--device", "jack"])])
def test_jack_itself_comes_before_alsas_bridge_to_it(bridge, arguments, tmp_path):
    (tmp_path / "alsa.conf").write_text(
        alsa_plugin("libasound2-plugins", "jack")
        + "pcm.nothing { type none }\n"  # PortAudio aborts unless one name is of no use
        + f"""pcm.{bridge} {{ type plug  slave.pcm {{ type jack
              playback_ports {{ 0 system:playback_1  1 system:playback_2 }} }} }}"""
    )
    with JackServer(synchronous=False) as server:
        env = environment(server.name) | {"ALSA_CONFIG_PATH": str(tmp_path / "alsa.conf")}
        assert f"{bridge} (ALSA)" in sidsynth("devices", env=env).stdout
        with Player(tmp_path, *arguments, env=env) as player:
            ports = subprocess.run(["jack_lsp"], env=env, capture_output=True, text=True).stdout.split()
    assert "Audio output: system (JACK)" in player.output
    assert {"sidsynth-audio:out_0", "sidsynth:in"} <= set(ports)
