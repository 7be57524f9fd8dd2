"""ASID: a SID's register writes as SysEx. docs/reference/hardware.md lists the messages."""

from collections.abc import Iterable, Mapping

PREFIX = b"\xf0\x2d"
START, STOP = PREFIX + b"\x4c\xf7", PREFIX + b"\x4d\xf7"
DIN_BYTES_PER_SECOND = 3125
REGISTERS = 25
CONTROLS = (0x04, 0x0B, 0x12)  # each is followed by its attack/decay and its sustain/release
MODE_AND_VOLUME = 0x18
GATE = 1

Write = tuple[int, int]  # register and value

_FIRST_SID, _SECOND_SID, _MODEL = 0x4E, 0x50, 0x32
# A receiver writes a packet's slots in this order. A control register has a second slot, three further on.
_SLOTS = {
    register: slot
    for slot, register in enumerate([*(each for each in range(REGISTERS) if each not in CONTROLS), *CONTROLS])
}
_SLOT_GROUPS = range(0, 28, 7)
_ATTACK, _FULL_SUSTAIN = 0xF0, 0xF0


def model_message(chip: int, model: str) -> bytes:
    return PREFIX + bytes([_MODEL, chip, model == "8580", 0xF7])


class AsidChip:
    """Turns one chip's writes into the packets that change what the receiver has."""

    def __init__(self, index: int) -> None:
        self._command = _SECOND_SID + index - 1 if index else _FIRST_SID
        self._wanted = bytearray(REGISTERS)
        self._sent: dict[int, int] = {}  # a register that is missing may hold anything

    def forget(self) -> None:
        """For a new receiver. The next packets hold every register."""
        self._sent.clear()

    def packets(self, writes: Iterable[Write]) -> list[bytes]:
        """Of a register's writes only the last counts, but a gate that closes and opens again does so too."""
        gate_turns: dict[int, int] = {}  # by control register, its value before its gate last changed
        after_gate: set[int] = set()  # envelope registers that changed after their gate opened
        opened: set[int] = set()
        for register, value in writes:
            if register in CONTROLS and (value ^ self._wanted[register]) & GATE:
                gate_turns[register] = self._wanted[register]
                after_gate -= {register + 1, register + 2}
                opened = opened | {register} if value & GATE else opened - {register}
            elif value != self._wanted[register] and not opened.isdisjoint((register - 1, register - 2)):
                after_gate.add(register)
            self._wanted[register] = value
        wanted = dict(enumerate(self._wanted))
        return self._packets(wanted | self._safe_envelopes(after_gate), gate_turns) + self._packets(
            wanted, {}
        )

    def silence(self) -> list[bytes]:
        """The next `packets` bring the sound back."""
        closed = {control: self._wanted[control] & ~GATE for control in CONTROLS}
        rates = {control + offset: 0 for control in CONTROLS for offset in (1, 2)}
        return self._packets(closed | rates | {MODE_AND_VOLUME: self._wanted[MODE_AND_VOLUME] & 0xF0}, {})

    def _safe_envelopes(self, after_gate: set[int]) -> dict[int, int]:
        """A packet writes the envelope before the gate, which would undo a hard restart: the release or the
        decay would set the counter going, and the attack would wait 33 ms. So the gate opens with neither,
        and with a sustain that holds the peak until a second packet brings them."""
        safe: dict[int, int] = {}
        for control in CONTROLS:
            if not after_gate.isdisjoint((control + 1, control + 2)):
                safe |= {control + 1: self._wanted[control + 1] & _ATTACK, control + 2: _FULL_SUSTAIN}
        return safe

    def _packets(self, values: Mapping[int, int], gate_turns: Mapping[int, int]) -> list[bytes]:
        """One, or none if nothing changes."""
        slots = {_SLOTS[each]: value for each, value in values.items() if self._sent.get(each) != value}
        for control, before in gate_turns.items():
            if not (values[control] ^ self._sent.get(control, before)) & GATE:
                slots |= {_SLOTS[control]: before, _SLOTS[control] + len(CONTROLS): values[control]}
        self._sent |= values
        if not slots:
            return []
        present = sum(1 << slot for slot in slots)
        top_bits = sum(value >> 7 << slot for slot, value in slots.items())
        masks = [bits >> first & 0x7F for bits in (present, top_bits) for first in _SLOT_GROUPS]
        return [
            PREFIX + bytes([self._command, *masks, *(slots[slot] & 0x7F for slot in sorted(slots)), 0xF7])
        ]
