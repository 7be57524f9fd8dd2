"""PSID and RSID files: programs for the Commodore 64 that play a tune."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np

from synth._native import ffi, lib
from synth.chips.sid import MODELS
from synth.chips.state import ChipState
from synth.errors import InputError
from synth.tunes.sid import sid_header
from synth.tunes.sid.sid_header import SidHeader
from synth.tunes.tune import Block, ChipWrites, Tune, WriteLog, voice_names

# Left and right, by the number of SIDs. Each side gets about the power of one SID.
_GAINS = {
    1: [(1.0, 1.0)],
    2: [(0.85, 0.45), (0.45, 0.85)],
    3: [(0.72, 0.33), (0.56, 0.56), (0.33, 0.72)],
}
_ADVICE = "try another song, or another copy of the file"
_FAULTS = {
    lib.SID_JAMMED: f"jams its CPU at ${{:04X}}; {_ADVICE}",
    lib.SID_CRASHED: f"crashes at ${{:04X}}; {_ADVICE}",
    lib.SID_HUNG: f"hangs its CPU at ${{:04X}}; {_ADVICE}",
}
_LOGGING_RATE = 8000  # nobody hears it
_LOG_ENTRY = np.dtype([("cycle", np.uint64), ("reg", np.uint8), ("value", np.uint8)], align=True)
_LOG_CAPACITY = 1 << 16  # more than a block has cycles
_BASIC_CODE = range(0xA000, 0xC000), range(0xE000, 0xE4D3)


def recognises(content: bytes) -> bool:
    """The version's high byte tells it from text that happens to start so."""
    return content.startswith(sid_header.SIGNATURES) and content[4:5] in (b"", b"\0")


def read(path: Path, content: bytes, song: int | None) -> Tune:
    header = sid_header.parse(path, content)
    number = header.first_song if song is None else song
    if not 1 <= number <= header.songs:
        choice = (
            f"give --song 1 to {header.songs}" if header.songs > 1 else "it has only one, so leave out --song"
        )
        raise InputError(f"{path} has no song {number}; {choice}")
    models = " + ".join(sid.model for sid in header.sids)
    playsid = f"{path} was made for PlaySID on the Amiga; any samples in it are left out"
    player = partial(_Player, path, header, number)
    return Tune(
        lambda sample_rate: player(sample_rate).checked_blocks(),
        f"{header.format}, {models}, {'NTSC' if header.is_ntsc else 'PAL'}",
        header.title,
        header.author,
        is_endless=True,
        song=number,
        songs=header.songs,
        warnings=[playsid] if header.is_for_playsid else [],
        voices=[*voice_names("Voice", "123", "SID", len(header.sids)), "Samples"],
        machine=player,
        log_writes=lambda seconds: player(_LOGGING_RATE).log_writes(seconds),
    )


class _Player:
    def __init__(self, path: Path, header: SidHeader, song: int, sample_rate: int) -> None:
        program = {
            "load": header.load,
            "init": header.init,
            "play": header.play,
            "song": song - 1,
            "is_rsid": header.format == "RSID",
            "is_ntsc": header.is_ntsc,
            "is_cia_timed": header.is_cia_timed(song),
            "sid_count": len(header.sids),
            "sid_addresses": [sid.address for sid in header.sids],
            "sid_models": [MODELS[sid.model] for sid in header.sids],
            "sid_gains": _GAINS[len(header.sids)],
        }
        player = lib.sid_player_new(
            ffi.new("SidProgram *", program), header.data, len(header.data), sample_rate
        )
        if not player:
            raise MemoryError
        self._player = ffi.gc(player, lib.sid_player_free)
        self._path = path
        self._clock = lib.c64_clock_hz(header.is_ntsc)
        self._sample_rate = sample_rate
        self._audio = np.empty((lib.SID_PLAYER_MAX_FRAMES, 2), np.float32)
        self._audio_pointer = ffi.from_buffer("float[]", self._audio)
        self._registers = [
            (sid.model, ffi.buffer(lib.sid_player_registers(player, index), lib.SID_WRITABLE))
            for index, sid in enumerate(header.sids)
        ]

    def mute(self, voices: frozenset[int]) -> None:
        lib.sid_player_mute(self._player, sum(1 << voice for voice in voices))

    def bookmark(self) -> Callable[[], None]:
        state = ffi.new("uint8_t[]", lib.sid_player_save(self._player, ffi.NULL))
        lib.sid_player_save(self._player, state)
        return partial(lib.sid_player_restore, self._player, state)

    def blocks(self) -> Iterator[Block]:
        while True:
            yield self._next_block()

    def checked_blocks(self) -> Iterator[Block]:
        """Looks ahead to the first note, so that a tune which fails before it is refused at once."""
        opening: list[Block] = []
        frames = 0
        while self._is_starting(frames):
            opening.append(self._next_block())
            frames += len(opening[-1].audio)
        yield from opening
        del opening
        yield from self.blocks()

    def log_writes(self, seconds: float) -> WriteLog:
        """A fault before the first note is raised, and a later one ends the log."""
        buffers = [np.empty(_LOG_CAPACITY, _LOG_ENTRY) for _ in self._registers]
        logs = [ffi.new("SidLog *", [ffi.from_buffer("SidLogEntry[]", each), len(each)]) for each in buffers]
        for index, log in enumerate(logs):
            lib.sid_player_log(self._player, index, log)
        pieces: list[list[bytes]] = [[] for _ in logs]
        frames, fault = 0, ""
        try:
            while frames < seconds * self._sample_rate or self._is_starting(frames):
                frames += len(self._next_block().audio)
                for log, buffer, kept in zip(logs, buffers, pieces, strict=True):
                    kept.append(ffi.buffer(log.entries, log.count * buffer.itemsize)[:])
                    log.count = 0
        except InputError as error:
            if not lib.sid_player_has_begun(self._player):
                raise
            fault = str(error)
        entries = (np.frombuffer(b"".join(kept), _LOG_ENTRY) for kept in pieces)
        chips = [
            ChipWrites(model, self._clock, gains, each["cycle"] / self._clock, each["reg"], each["value"])
            for (model, _), gains, each in zip(self._registers, _GAINS[len(logs)], entries, strict=True)
        ]
        return WriteLog(chips, min(seconds, frames / self._sample_rate), fault)

    def _is_starting(self, frames: int) -> bool:
        """Whether there is no note yet, and `init` still has time."""
        patience = (lib.SID_PLAYER_INIT_SECONDS + 1) * self._sample_rate
        return frames < patience and not lib.sid_player_has_begun(self._player)

    def _next_block(self) -> Block:
        frames = lib.sid_player_run(self._player, self._audio_pointer)
        if self._player.fault:
            raise InputError(f"{self._path} {_explain(self._player.fault, self._player.fault_address)}")
        chips = [ChipState(model, registers[:]) for model, registers in self._registers]
        return Block(self._audio[:frames].copy(), chips)


def _explain(fault: int, address: int) -> str:
    if fault != lib.SID_NEEDS_ROM:
        return _FAULTS[fault].format(address)
    rom = "BASIC" if any(address in part for part in _BASIC_CODE) else "KERNAL"
    return (
        f"needs the C64's {rom} ROM (it calls ${address:04X}), which sidsynth lacks; use a player that has it"
    )
