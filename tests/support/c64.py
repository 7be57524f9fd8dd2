"""Just enough of a C64 round py65, a 6502 that is not ours, to run exported files."""

import struct

from py65.devices.mpu6502 import MPU

PAL, NTSC = (312, 63), (263, 65)  # lines, and cycles in each
PAL_FRAME_CYCLES = 312 * 63
SIDS = (0xD400, 0xD420, 0xD440)
_RASTER, _RETURN = 0xD012, 0xFFF0
_JUNK = 0x02  # which is no instruction


class C64:
    def __init__(self, loadable, video=PAL):
        self.ram = [_JUNK] * 0x10000
        self.ram[1] = 0x37
        start = int.from_bytes(loadable[:2], "little")
        self.loaded = range(start, start + len(loadable) - 2)
        assert self.loaded.stop <= 0xD000
        self.ram[start : self.loaded.stop] = loadable[2:]
        self.video = video
        self.writes = []  # to the SIDs: cycle, address, value
        self.touched = set()
        self.cpu = MPU(self)

    def __getitem__(self, address):
        if address == _RASTER:
            lines, cycles = self.video
            return self.cpu.processorCycles // cycles % lines & 0xFF
        is_basic_rom = 0xA000 <= address < 0xC000 and self.ram[1] & 3 == 3
        return _JUNK if is_basic_rom else self.ram[address]

    def __setitem__(self, address, value):
        if 0xD400 <= address < 0xD800:
            self.writes.append((self.cpu.processorCycles, address, value))
        else:
            self.touched.add(address)
            self.ram[address] = value

    def call(self, address):
        """The writes that it makes, and its cycles."""
        cpu, self.writes = self.cpu, []
        start = cpu.processorCycles
        cpu.stPushWord(_RETURN - 1)
        cpu.pc = address
        while cpu.pc != _RETURN:
            cpu.step()
            assert cpu.processorCycles - start < PAL_FRAME_CYCLES
        return [write[1:] for write in self.writes], cpu.processorCycles - start


def psid_calls(content, frames):
    """The machine, and the writes and cycles of each frame."""
    data, _, init, play = struct.unpack_from(">4H", content, 6)
    c64 = C64(content[data:])
    assert c64.call(init)[0] == []
    return c64, [c64.call(play) for _ in range(frames)]


def run_prg(content, frames, video=PAL):
    """The machine, and the writes of each video frame. It starts as BASIC's RUN would."""
    c64 = C64(content, video)
    assert c64.loaded.start == 0x0801
    line = content[6 : content.index(0, 6)]
    assert line[0] == 0x9E  # SYS
    c64.cpu.pc = int(line[1:])
    lines, cycles = video
    while c64.cpu.processorCycles < frames * lines * cycles:
        c64.cpu.step()
    by_frame = [[] for _ in range(frames + 1)]
    for cycle, *write in c64.writes:
        by_frame[(cycle + 100 * cycles) // (lines * cycles)].append(tuple(write))
    return c64, by_frame[:frames]


def changes(frames):
    """The writes that each frame asks for: all at first, and then what changed, in rising order."""
    held, writes = {}, []
    for frame in frames:
        now = {
            address: value
            for sid, registers in zip(SIDS, frame, strict=False)
            for address, value in enumerate(registers, sid)
        }
        writes.append([write for write in now.items() if held.get(write[0]) != write[1]])
        held = now
    return writes
