"""Makes small VGM, YM and .psg files, and plays them."""

import itertools
import struct

import numpy as np
import pytest

from synth.errors import InputError
from synth.tunes.formats import open_tune
from synth.tunes.rendition import Rendition

RATE = 44_100
CLOCK = 2_000_000
TIMER_HZ = 2_457_600
TONE = {0: 250, 7: 0x3E, 8: 15}  # 500 Hz at CLOCK
STEADY = {7: 0x3F}  # each channel plays its level itself
AY_CLOCK, AY_TYPE, PAIR = 0x74, 0x78, 1 << 30


def writes(registers, command=0xA0, first_address=0):
    return b"".join(bytes([command, first_address + reg, value]) for reg, value in registers.items())


def wait(samples):
    return struct.pack("<BH", 0x61, samples)


def vgm(commands, samples, fields=None, loop=None, tags=None, version=0x171, size=0x100, extra=b""):
    """`fields` are 32-bit numbers by their place. `loop` is (its place within the commands, its samples)."""
    header = bytearray(b"Vgm ".ljust(0x100, b"\0"))
    body = extra + commands + b"\x66"
    numbers = {0x08: version, 0x18: samples, 0x34: size + len(extra) - 0x34 if version >= 0x150 else 0}
    if extra:
        numbers[0xBC] = size - 0xBC
    if loop:
        numbers |= {0x1C: size + len(extra) + loop[0] - 0x1C, 0x20: loop[1]}
    if tags:
        numbers[0x14] = size + len(body) - 0x14
        text = "".join(f"{tag}\0" for tag in tags).encode("utf-16-le")
        body += struct.pack("<4sII", b"Gd3 ", 0x100, len(text)) + text
    numbers |= {0x04: size + len(body) - 4, AY_CLOCK: CLOCK, **(fields or {})}
    for place, number in numbers.items():
        struct.pack_into("<I", header, place, number)
    return bytes(header[:size]) + body


def psg(data, version=0, rate=0):
    return bytes([*b"PSG\x1a", version, rate]).ljust(16, b"\0") + data


def psg_frame(registers):
    return bytes([0xFF, *itertools.chain(*registers.items())])


def ym(frames, kind="YM6!", attributes=1, drums=(), clock=CLOCK, rate=50, loop=0, skipped=b""):
    """Each frame is a dictionary of registers."""
    table = np.array([[frame.get(reg, 255 * (reg == 13)) for reg in range(16)] for frame in frames], np.uint8)
    if kind < "YM4":
        return (
            kind.encode() + table[:, :14].T.tobytes() + (struct.pack("<I", loop) if kind == "YM3b" else b"")
        )
    if kind == "YM4!":
        header = struct.pack(">IIII", len(frames), attributes, len(drums), loop)
    else:
        header = struct.pack(">IIHIHIH", len(frames), attributes, len(drums), clock, rate, loop, len(skipped))
    samples = b"".join(struct.pack(">I", len(drum)) + drum for drum in drums)
    data = (table.T if attributes & 1 else table).tobytes()
    return kind.encode() + b"LeOnArD!" + header + skipped + samples + b"Caf\xe9\0Us\0Notes\0" + data + b"End!"


def lha(content, level=0, method=b"-lh5-", name=b"TUNE.YM"):
    """Its lh5 is one block, with an 8-bit code for each byte."""
    packed = content
    if method == b"-lh5-":
        bits = f"{len(content):016b}{0:05b}{10:05b}{256:09b}{0:08b}" + "".join(
            f"{byte:08b}" for byte in content
        )
        bits += "0" * (-len(bits) % 8)
        packed = int(bits, 2).to_bytes(len(bits) // 8, "big")
    crc = 0
    for byte in content:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ 0xA001 * (crc & 1)
    extension = b"\x01" + name + b"\0\0"
    size = len(packed) + len(extension) * (level == 1)
    common = struct.pack("<5sII4xBB", method, size, len(content), 0x20, level)
    if level == 2:
        header = common + struct.pack("<HcH", crc, b"U", len(extension)) + extension
        return struct.pack("<H", len(header) + 2) + header + packed + b"\0"
    header = common + bytes([len(name)]) + name + struct.pack("<H", crc)
    header += struct.pack("<cH", b"U", len(extension)) * level
    return bytes([len(header), sum(header) & 255]) + header + extension * level + packed + b"\0"


def opened(folder, content):
    path = folder / "tune.dat"
    path.write_bytes(content)
    return open_tune(path)


def sound(tune, seconds=None, rate=RATE):
    return np.concatenate([block.audio[:, 0] for block in Rendition(tune, rate, seconds).blocks()])


def atari_mix(folder, volumes, clock=CLOCK):
    """A YM file's output for each row of three volumes, read from its audio, against one full channel's."""
    rate, frame_rate = 96_000, 1000
    frames = [STEADY | dict(zip((8, 9, 10), row, strict=True)) for row in [(0, 0, 0), (15, 0, 0), *volumes]]
    size = len(frames) * rate // frame_rate
    blocks = opened(folder, ym(frames, clock=clock, rate=frame_rate)).play(rate)  # no limiter and no fade
    samples = itertools.chain.from_iterable(block.audio[:, 0].tolist() for block in blocks)
    audio = np.fromiter(samples, float, size)
    without_high_pass = audio - np.expm1(-2 * np.pi * 10 / rate) * (np.cumsum(audio) - audio)
    levels = without_high_pass.reshape(len(frames), -1)[:, rate // frame_rate // 2]
    return levels[2:] / levels[1]


def part(audio, start, end):
    return audio[round(start * RATE) : round(end * RATE)]


def assert_refused(folder, content, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        opened(folder, content)
    assert "tune.dat" in str(refusal.value)
    assert "\n" not in str(refusal.value)
