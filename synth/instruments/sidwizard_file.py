"""SID-Wizard's instrument files, after its SWM specification."""

from dataclasses import dataclass

from synth.errors import InputError

WAVE_TABLE = 16  # its offset in the body

_ADDRESS_BYTES, _NAME_BYTES, _LONGEST_BODY = 2, 8, 128
_SETS_FIRST_WAVE, _USUAL_FIRST_WAVE = 0x08, 0x09
_WAVE_SPEED = 0x3F
_END = b"\xff"


@dataclass(frozen=True)
class Instrument:
    name: str
    attack_decay: int
    sustain_release: int
    first_wave: int
    vibrato_depth: int
    vibrato_period: int
    vibrato_delay: int  # frames
    frames_per_wave_row: int
    transpose: int
    has_key_up_tables: bool
    pulse_table: int  # offsets in the body
    filter_table: int
    body: bytes


def _body(content: bytes) -> bytes:
    return content[_ADDRESS_BYTES:-_NAME_BYTES]


def is_instrument(content: bytes) -> bool:
    """It has no signature, but its body ends with its own length, and the tables come in order."""
    body = _body(content)
    return (
        WAVE_TABLE < len(body) <= _LONGEST_BODY
        and WAVE_TABLE < body[10] < body[11] <= body[-1] == len(body) - 1
    )


def read_instrument(content: bytes) -> Instrument:
    if not is_instrument(content):
        raise InputError(
            "it is not a SID-Wizard instrument, or is cut off or damaged; get a whole copy, or save it again"
        )
    body = _body(content)
    name = "".join(chr(byte) for byte in content[-_NAME_BYTES:] if 0x20 <= byte < 0x7F)
    return Instrument(
        name=name.strip(" .").title(),
        attack_decay=body[3],
        sustain_release=body[4],
        first_wave=body[15] if body[0] & _SETS_FIRST_WAVE else _USUAL_FIRST_WAVE,
        vibrato_depth=body[5] >> 4,
        vibrato_period=body[5] & 15,
        vibrato_delay=body[6],
        frames_per_wave_row=1 + (body[7] & _WAVE_SPEED),
        transpose=int.from_bytes(body[9:10], signed=True),
        has_key_up_tables=any(body[12:15]),
        pulse_table=body[10],
        filter_table=body[11],
        body=body[:-1] + _END,
    )
