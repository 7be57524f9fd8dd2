"""The engine under the sanitizers, with the most awkward presets and MIDI that the host can send."""

import struct

import numpy as np
import pytest

from synth.engine import commands
from synth.sound.library import factory_presets
from synth.sound.parameters import CHIPS
from synth.sound.programs import USER_BANK
from tests.support.playing import random_message
from tests.support.random_presets import random_preset
from tests.support.real_chips import asid_packet

SYSEX_STARTS = [
    "7e7f0901",
    "7f7f0403",
    "7f7f0808",
    "7e7f0809",
    "41104212401a15",
    "41104212401145",
    "43104c00007e",
    "43104c0800",
    "43104c0000",
    "411042124000",
    "411042124011",
    "7f7f080200",
    "7e7f08070000",
    "7e7f08050000",
    "7e7f080100" + "00" * 380,
]


def awkward_message(generator):
    data = generator.integers(0, 128, generator.integers(0, 30), dtype=np.uint8).tobytes()
    if generator.random() < 0.3:
        return b"\xf0" + bytes.fromhex(generator.choice(SYSEX_STARTS)) + data + b"\xf7"
    return bytes([generator.choice([0xF8, 0xF8, 0xFA, generator.integers(256)])]) + data[:3]


@pytest.mark.parametrize(("rate", "on_real_chips"), [(22050, False), (192000, False), (44100, True)])
def test_random_presets_and_midi(c_program, rate, on_real_chips):
    generator = np.random.default_rng(rate)
    presets = [*factory_presets(), *(random_preset(generator) for _ in range(128))]
    records = [(0, command) for command in [*commands.set_up(presets), commands.choose_for_song(0)]]
    records += [(0, commands.use_real_chips("8580", 1))] * on_real_chips
    for _ in range(6000):
        roll, slot = generator.random(), int(generator.integers(len(factory_presets()), len(presets)))
        if roll < 0.01:
            command = commands.store_patch(slot, random_preset(generator))
        elif roll < 0.06:
            command = commands.choose(slot if roll < 0.05 else int(generator.integers(len(presets))))
        elif roll < 0.08:
            command = commands.keyboard_midi(bytes([0xB0, 0, USER_BANK]))
        elif roll < 0.16:
            command = commands.keyboard_midi(awkward_message(generator))
        else:
            command = commands.keyboard_midi(bytes(random_message(generator).bytes()))
        if on_real_chips and roll > 0.995:
            command = commands.use_real_chips(generator.choice(CHIPS), int(generator.integers(1, 5)))
        elif on_real_chips and roll > 0.97:
            values = dict(generator.integers(0, [28, 256], (20, 2)).tolist())
            command = commands.keyboard_midi(asid_packet(values, int(generator.choice([0x4E, 0x51, 0x52]))))
        elif roll > 0.9:
            command = commands.song_midi(commands.parse(command)[2], int(generator.integers(16)))
        records.append((int(generator.choice([0, 0, 1, rate // (100 if on_real_chips else 1000)])), command))
    records += [(0, commands.PANIC), (rate // (20 if on_real_chips else 50), b"")]
    stream = b"".join(struct.pack("=II", frames, len(command)) + command for frames, command in records)
    frames, voices = map(int, c_program("engine_replay.c", rate, stdin=stream).split())
    assert (frames, voices) == (sum(frames for frames, _ in records), 0)
