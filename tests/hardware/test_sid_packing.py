"""The packer and the 6502 player, together."""

import subprocess
from pathlib import Path

import numpy as np
import pytest

from synth.engine.real_chips import RealChips
from synth.hardware import c64_files
from synth.hardware.c64_files import SONG_ROOM, psid_file
from synth.hardware.credits import Credits
from synth.hardware.score import Score
from synth.hardware.sid_packing import OutOfRoomError, pack
from tests.support import c64
from tests.support.exports import needs

THIRD_OF_A_FRAME = c64.PAL_FRAME_CYCLES / 3


def as_frames(registers):
    return [tuple(row[start : start + 25].tobytes() for start in range(0, len(row), 25)) for row in registers]


def file_of(frames):
    return psid_file(Score(RealChips("8580", len(frames[0])), frames, []), Credits("", "", ""))


def random_music(seed, chips, length):
    """Each lane mixes new values, long rests, and stretches of any lane's past, so that calls nest."""
    generator = np.random.default_rng(seed)
    lanes = [[generator.integers(256, size=7)] for _ in range(4 * chips)]
    while len(lane := min(lanes, key=len)) < length:
        kind, source = generator.random(), lanes[generator.integers(len(lanes))]
        if kind < 0.5:
            changed = generator.random(7) < generator.random()
            lane.append(np.where(changed, generator.integers(256, size=7), lane[-1]))
        elif kind < 0.53:
            lane += [lane[-1]] * generator.choice([1, 2, 62, 63, 64, 65, 127])
        else:
            start = max(0, len(source) - generator.integers(1, 100))
            lane += source[start : start + generator.integers(1, 100)]
    columns = [np.array(lane[:length])[:, : 4 if i % 4 == 3 else 7] for i, lane in enumerate(lanes)]
    return as_frames(np.hstack(columns).astype(np.uint8))


def noise(length):
    return as_frames(np.random.default_rng(0).integers(256, size=(length, 25), dtype=np.uint8))


def assert_round_trip(frames):
    machine, calls = c64.psid_calls(file_of(frames), len(frames) + 70)
    assert [writes for writes, _ in calls] == c64.changes(frames) + [[]] * 70
    assert max(cycles for _, cycles in calls) < THIRD_OF_A_FRAME
    assert machine.ram[1] == 0x37
    assert machine.touched <= {1, *range(0xFB, 0xFF), *range(0x1F0, 0x200), *range(0x980, SONG_ROOM.start)}
    return machine


@pytest.mark.parametrize("seed", range(9))
def test_the_player_makes_just_the_writes_that_were_packed_and_then_none(seed):
    assert_round_trip(random_music(seed, 1 + seed % 3, 600))


def test_a_single_frame_plays():
    assert_round_trip(noise(1))


def test_phrases_that_each_extend_the_last_do_not_overflow_the_stack():
    notes = noise(40)
    assert_round_trip([frame for size in range(1, 20) for frame in notes[20 - size : 20 + size]])


def test_a_song_may_fill_the_memory_under_basics_rom_to_its_end():
    with pytest.raises(OutOfRoomError) as error:
        pack(noise(2000), SONG_ROOM)
    assert assert_round_trip(noise(2000)[: error.value.frame]).loaded.stop > 0xD000 - 40


def test_init_starts_again_from_within_calls():
    frames = random_music(1, 2, 300)
    machine, calls = c64.psid_calls(file_of(frames), 200)
    machine.call(0x980)
    assert [machine.call(0x983)[0] for _ in calls] == [writes for writes, _ in calls]


def test_a_phrase_is_stored_once_whichever_voice_plays_it():
    phrase = np.random.default_rng(0).integers(256, size=(50, 7), dtype=np.uint8)
    registers = np.zeros((500, 25), np.uint8)
    for turn in range(10):
        registers[50 * turn : 50 * turn + 50, turn % 3 * 7 : turn % 3 * 7 + 7] = phrase
    assert len(pack(as_frames(registers), SONG_ROOM)) < 1.6 * phrase.size


def test_the_slowest_frame_that_can_be_packed_takes_under_a_third_of_a_frame():
    """In the second frame all twelve lanes enter two calls from within one, write all, and return."""

    def call(count, offset):
        return bytes([0xC0 | count]) + (SONG_ROOM.start + 25 + offset).to_bytes(2, "little")

    voice, filter = b"\x7f" + bytes(7), b"\x0f" + bytes(4)
    body, starts = b"", []
    for write in [voice, voice, voice, filter] * 3:
        inner = len(body)
        body += write + call(1, inner) + b"\x81"
        body += b"\x81" + call(2, inner + len(write)) + b"\x81"
        starts.append(SONG_ROOM.start + 25 + len(body))
        body += call(4, len(body) - 5) + b"\0"
    song = bytes([12, *(start & 255 for start in starts), *(start >> 8 for start in starts)]) + body
    content = file_of(noise(1))
    writes, cycles = c64.psid_calls(content[: -len(pack(noise(1), SONG_ROOM))] + song, 2)[1][1]
    assert len(writes) == 75
    assert cycles < THIRD_OF_A_FRAME


@needs("64tass")
def test_the_packages_bytes_are_what_the_source_assembles_to(tmp_path):
    source, made = Path(c64_files.__file__).with_name("c64_player.asm"), tmp_path / "player.bin"
    options = ["--quiet", "-Wall", "-Werror", "--case-sensitive", "--nostart"]
    subprocess.run(["64tass", *options, source, "-o", made], check=True)
    assert made.read_bytes() == source.with_suffix(".bin").read_bytes()
