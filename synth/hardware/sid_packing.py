"""Packs frames of SID registers for c64_player.asm.

Each SID has four lanes: its three voices, and its filter with the volume. A lane is a row of tokens:

    0mmmmmmm values      write the lane's registers whose bits are set, the lowest first; takes a frame
    10nnnnnn             wait for n frames
    11nnnnnn low high    call: play n writes and waits from this address
    00000000             the end

A call leads into what any lane already holds, other calls included, so a note or a phrase is stored once
whichever voices play it. The song starts with the number of lanes, then the low and the high bytes of their
addresses.
"""

import heapq
from collections import defaultdict, deque
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from synth.engine.real_chips import Frame

_LANE_REGISTERS = (slice(0, 7), slice(7, 14), slice(14, 21), slice(21, 25))
_MOST_LANES = 12
_END, _WAIT, _CALL = 0x00, 0x80, 0xC0
_MOST_COUNT = 63
_CALL_BYTES = 3
_DEEPEST_CALL = 8  # the size of a lane's stack
_MOST_CALLS_IN_A_FRAME = 2  # of one lane; this bounds the player's time
_PLACES_TRIED = 64


class OutOfRoomError(Exception):
    def __init__(self, frame: int) -> None:
        self.frame = frame
        """About this many would fit."""


class _Place(NamedTuple):
    """Where a call can lead."""

    lane: "_Lane"
    token: int
    offset: int  # in the lane's packed bytes
    calls: int  # how many follow each other from here to the first write or wait


@dataclass(eq=False)
class _Lane:
    tokens: list[bytes]  # writes and waits
    frames: list[int]  # on which each starts
    depths: list[int] = field(default_factory=list)  # within how many calls each packed token is played
    packed: bytearray = field(default_factory=bytearray)
    targets: dict[int, _Place] = field(default_factory=dict)  # by the offset of the call's address


def pack(frames: Sequence[Frame], room: range) -> bytes:
    """The song, to be loaded at the first of the addresses in `room`."""
    chips = [
        np.frombuffer(b"".join(chip), np.uint8).reshape(len(frames), -1) for chip in zip(*frames, strict=True)
    ]
    lanes = [_lane_of(chip[:, registers]) for chip in chips for registers in _LANE_REGISTERS]
    header_size = 1 + 2 * _MOST_LANES
    size = header_size + len(lanes)
    places = _Places()
    # In the order of time, so that it shows when the room runs out.
    waiting = [(0, number) for number in range(len(lanes))]
    while waiting:
        frame, number = heapq.heappop(waiting)
        lane = lanes[number]
        size += _pack_next(lane, places)
        if size > len(room):
            raise OutOfRoomError(frame)
        if len(lane.depths) < len(lane.tokens):
            heapq.heappush(waiting, (lane.frames[len(lane.depths)], number))
    return _linked(lanes, room.start + header_size)


def _lane_of(registers: NDArray[np.uint8]) -> _Lane:
    changes = np.ones(registers.shape, bool)
    changes[1:] = registers[1:] != registers[:-1]
    masks = np.packbits(changes, axis=1, bitorder="little")[:, 0]
    write_frames = np.flatnonzero(masks).tolist()
    lane = _Lane([], [])
    for frame, next_write in zip(write_frames, [*write_frames[1:], 0], strict=True):
        lane.tokens.append(bytes([masks[frame]]) + registers[frame][changes[frame]].tobytes())
        lane.frames.append(frame)
        for start in range(frame + 1, next_write, _MOST_COUNT):
            lane.tokens.append(bytes([_WAIT | min(next_write - start, _MOST_COUNT)]))
            lane.frames.append(start)
    return lane


class _Places:
    """The latest places, by their first token and by their first two."""

    def __init__(self) -> None:
        self._by_start: dict[bytes, deque[_Place]] = defaultdict(lambda: deque(maxlen=_PLACES_TRIED))
        self._by_token: dict[bytes, _Place] = {}

    def add(self, place: _Place) -> None:
        start = place.lane.tokens[place.token : place.token + 2]
        self._by_start[b"".join(start)].append(place)
        self._by_token.setdefault(start[0], place)

    def longest_match(self, tokens: list[bytes]) -> tuple[_Place | None, int]:
        best, most = self._by_token.get(tokens[0]), 1
        for place in self._by_start.get(b"".join(tokens[:2]), ()):
            theirs, depths, first = place.lane.tokens, place.lane.depths, place.token
            count, limit = 0, min(len(tokens), len(depths) - first)
            while (
                count < limit
                and theirs[first + count] == tokens[count]
                and depths[first + count] < _DEEPEST_CALL
            ):
                count += 1
            if count > most:
                best, most = place, count
        return best, most


def _pack_next(lane: _Lane, places: _Places) -> int:
    """Adds a call if that is shorter, or else the next token as it is. Returns the number of bytes."""
    first, offset = len(lane.depths), len(lane.packed)
    tokens = lane.tokens[first : first + _MOST_COUNT]
    target, count = places.longest_match(tokens)
    if target and sum(map(len, tokens[:count])) > _CALL_BYTES:
        lane.packed += bytes([_CALL | count, 0, 0])
        lane.targets[offset + 1] = target
        lane.depths += [depth + 1 for depth in target.lane.depths[target.token : target.token + count]]
        calls = target.calls + 1
    else:
        lane.packed += tokens[0]
        lane.depths.append(0)
        calls = 0
    if calls < _MOST_CALLS_IN_A_FRAME:
        places.add(_Place(lane, first, offset, calls))
    return len(lane.packed) - offset


def _linked(lanes: list[_Lane], address: int) -> bytes:
    """Lays the lanes out from `address`, and fills in their calls."""
    starts: dict[_Lane, int] = {}
    for lane in lanes:
        lane.packed.append(_END)
        starts[lane] = address
        address += len(lane.packed)
    for lane in lanes:
        for offset, target in lane.targets.items():
            lane.packed[offset : offset + 2] = (starts[target.lane] + target.offset).to_bytes(2, "little")
    table = np.array([*starts.values(), *[0] * (_MOST_LANES - len(lanes))], "<u2").tobytes()
    return b"".join([bytes([len(lanes)]), table[0::2], table[1::2], *(lane.packed for lane in lanes)])
