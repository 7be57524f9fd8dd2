"""A file of bytes for the Speech/Sound Cartridge's port, raw or written out as numbers."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from synth.cartridge.protocol import BUFFER_SIZE, Character, Decoder, Kind, Load, Run, Switch, Write
from synth.chips.psg import REGISTERS
from synth.chips.state import ChipState
from synth.errors import InputError
from synth.files.text import decode, size_text
from synth.speech.allophones import NAMES
from synth.tunes.cartridge import byte_listing
from synth.tunes.tune import Block, Tune

MAX_FILE_SIZE = 2**20
MAX_BYTES = 2**16
MAX_MINUTES = 30

_RAW_SUFFIXES = (".ssc", ".bin", ".raw")
_OTHER_SUFFIXES = (".mid", ".midi", ".smf", ".kar", ".rmi", ".sid", ".psid", ".vgm", ".vgz", ".ym", ".psg")
_OTHER_SIGNATURES = re.compile(
    rb"(RIFF|RF64|FORM).{4}(WAVE|RMID|AIF)|MThd|[PR]SID\0|Vgm |PSG\x1a|YM\d.?!|..-lh\d-|\x1f\x8b\x08|"
    rb"\x89PNG|\xff\xd8\xff[\xdb-\xef]|GIF8[79]a|%PDF-|PK\x03\x04|\x7fELF|OggS|fLaC|ID3[\x02-\x04]",
    re.DOTALL,
)
_PRINTABLE = frozenset(b"\t\n\r" + bytes(range(0x20, 0x7F)))
_NEVER_IN_TEXT = re.compile(r"[\x00-\x08\x0e-\x19]")
_LINE_AS_THE_CARTRIDGE_ENDS_IT = re.compile(rb"\r(?!\n)")
_TOLERATED_ODDITIES = 0.2  # of a file whose name says that it is raw; random bytes have three times that


def recognises(path: Path, content: bytes) -> bool:
    suffix = path.suffix.lower()
    if suffix in _OTHER_SUFFIXES or _OTHER_SIGNATURES.match(content):
        return False
    head = content[:MAX_BYTES]
    if _listing(head) is not None:
        return True
    survey = _Survey(head)
    if suffix not in _RAW_SUFFIXES:
        return survey.has_commands and not survey.oddities
    is_speech = survey.has_text and (suffix == ".ssc" or bool(_LINE_AS_THE_CARTRIDGE_ENDS_IT.search(head)))
    tolerated = 1 if survey.ends_in_load else 1 + _TOLERATED_ODDITIES * survey.checked
    return (survey.has_commands or is_speech) and survey.oddities <= tolerated


def read(path: Path, content: bytes) -> Tune:
    if len(content) > MAX_FILE_SIZE:
        raise InputError(f"{path} is over the limit of {size_text(MAX_FILE_SIZE)}; is it the right file?")
    listing = _listing(content)
    data = content if listing is None else byte_listing.parse(path, listing)
    if len(data) > MAX_BYTES:
        raise InputError(f"{path} holds more than {MAX_BYTES:,} cartridge bytes; split it")
    survey = _Survey(data)
    unfinished = "a load lacks its end mark (0D after text, FF after the rest)"
    if not (survey.has_commands or survey.has_text):
        cause = unfinished if survey.ends_in_load else "no command runs a buffer that was loaded"
        raise InputError(
            f"{path} has nothing to play: {cause}; see the commands in docs/reference/cartridge.md"
        )

    def play(sample_rate: int) -> Iterator[Block]:
        # Late, since the speech rules would slow the start of every other kind of file.
        from synth.cartridge.patient_program import STEP_SECONDS, PatientProgram

        program = PatientProgram(sample_rate)
        for step, audio in enumerate(program.play(data)):
            if step * STEP_SECONDS > MAX_MINUTES * 60:
                raise InputError(
                    f"{path} plays for more than {MAX_MINUTES} minutes; split it or use --seconds"
                )
            chip = ChipState("ay-3-8910", bytes(program.board.chip.registers))
            yield Block(np.column_stack([audio, audio]), [chip])

    warnings = [f"{unfinished}, so it takes the rest of the file"] if survey.ends_in_load else []
    return Tune(play, "Speech/Sound Cartridge", warnings=warnings)


def _listing(content: bytes) -> str | None:
    text = decode(content)
    return text if not _NEVER_IN_TEXT.search(text) and byte_listing.is_listing(text) else None


class _Survey:
    """Any bytes are valid, so this counts those that a program would hardly send."""

    def __init__(self, data: bytes) -> None:
        self.has_commands = False  # that make a sound
        self.has_text = False
        self.checked = self.oddities = 0
        loaded: dict[tuple[bool, int], Kind] = {}
        decoder = Decoder()
        in_word = False
        for command in decoder.feed(data):
            match command:
                case Character(code):
                    self._check(code in _PRINTABLE)
                    self.has_text |= chr(code).isalnum()
                case Switch.STOP_ALL:
                    self._check(not in_word)
                case Write(register, _):
                    self._check(register in REGISTERS)
                    self.has_commands |= register in REGISTERS
                case Load(kind, start, content):
                    self._check_load(kind, content)
                    for buffer in range(start, start + len(content) + 1, BUFFER_SIZE):
                        loaded[kind.is_speech, buffer] = kind
                case Run(kind, start, _):
                    self._check(loaded.get((kind.is_speech, start)) is kind)
                    self.has_commands |= (kind.is_speech, start) in loaded
            in_word = isinstance(command, Character) and chr(command.code).isalnum()
        self.ends_in_load = decoder.is_loading
        self._check(not self.ends_in_load)

    def _check_load(self, kind: Kind, content: bytes) -> None:
        match kind:
            case Kind.TEXT:
                self._check(*(byte in _PRINTABLE for byte in content))
            case Kind.ALLOPHONES:
                self._check(*(byte < len(NAMES) for byte in content))
            case Kind.PAIRS:
                self._check(*(byte in REGISTERS for byte in content[::2]))

    def _check(self, *are_usual: bool) -> None:
        self.checked += len(are_usual)
        self.oddities += are_usual.count(False)
