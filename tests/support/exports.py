"""Plays exported files with players that are not ours, and compares them with `sidsynth render`."""

import contextlib
import io
import shutil
import struct
import subprocess

import mido
import numpy as np
import pytest
import soundfile
import soxr

from synth.cli.main import main
from synth.demo import demo_song
from tests.support.psg_scenes import CLOCK, Ayumi
from tests.support.real_chips import timed_file
from tests.support.sid_files import RATE, play_in_sidplayfp
from tests.support.tune_likeness import likeness

VGM_RATE = 44_100


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


def demo_file(path):
    events = [(seconds, message) for seconds, message, *_ in demo_song().events if message[0] < 0xF0]
    return timed_file(path, [(seconds, mido.Message.from_bytes(message)) for seconds, message in events])


def run_quietly(*words):
    """The command's status, and what it printed on standard error."""
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()) as errors:
        return main(list(map(str, words))), errors.getvalue()


def parse_vgm(content):
    """By the specification: the model, the chips' number, each (sample, chip, register, value), the length
    in samples, and the tags."""

    def field(offset):
        return struct.unpack_from("<I", content, offset)[0]

    assert (content[:4], field(4) + 4) == (b"Vgm ", len(content))
    assert field(8) >= 0x151
    assert field(0x74) & 0x3FFFFFFF == CLOCK
    position, now, writes = 0x34 + field(0x34), 0, []
    while (command := content[position]) != 0x66:
        first, second = content[position + 1 : position + 3]
        if command == 0xA0:
            writes.append((now, first >> 7, first & 0x7F, second))
        else:
            now += {0x61: first + 256 * second, 0x62: 735, 0x63: 882}[command]
        position += 3 if command in (0xA0, 0x61) else 1
    tags = 0x14 + field(0x14)
    assert (now, tags) == (field(0x18), position + 1)
    assert (content[tags : tags + 8], field(tags + 8)) == (b"Gd3 \0\1\0\0", len(content) - tags - 12)
    names = content[tags + 12 :].decode("utf-16-le").split("\0")
    assert names[11:] == [""]
    return {0: "ay-3-8910", 0x10: "ym2149"}[content[0x78]], 1 + (field(0x74) >> 30), writes, now, names[:11]


def _in_ayumi(path):
    model, number, writes, length, _ = parse_vgm(path.read_bytes())
    chips, audio, now = [Ayumi(model, VGM_RATE) for _ in range(number)], [], 0
    for sample, chip, register, value in [*writes, (length, 0, 8, 0)]:
        if sample > now:
            audio.append(sum(each.render(sample - now) for each in chips))
            now = sample
        chips[chip].write(register, value)
    return soxr.resample(np.concatenate(audio), VGM_RATE, RATE)


def _in_ym2wav(path):
    """Debian's 0.21a takes any file's three texts for the start of its frames, so it is that many late."""
    texts = path.read_bytes()[34:].split(b"\0", 3)[:3]
    wav = path.with_name("ym2wav.wav")
    subprocess.run(["ym2wav", path, wav], check=True, capture_output=True, timeout=120)
    return soxr.resample(*soundfile.read(wav), RATE)[sum(len(text) + 1 for text in texts) * RATE // 50 :]


def likeness_in_peer(song, target, seconds, export_options=(), render_options=()):
    """Of the song's first `seconds`, exported to `target`, to its rendering."""
    wav = target.with_suffix(".wav")
    assert run_quietly("export", song, "-o", target, "--seconds", seconds, *export_options)[0] == 0
    assert run_quietly("render", song, "-o", wav, "--seconds", seconds, *render_options)[0] == 0
    peers = {
        ".sid": lambda path: play_in_sidplayfp(path.read_bytes(), seconds),
        ".vgm": _in_ayumi,
        ".ym": _in_ym2wav,
    }
    return likeness(peers[target.suffix](target), soundfile.read(wav)[0], RATE)
