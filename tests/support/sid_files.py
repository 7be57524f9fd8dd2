"""Small SID files of our own: an assembler, the header, and two players to hear them with."""

import os
import re
import struct
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import soundfile

from synth.tunes.sid import sid_file

RATE = 48_000
PAL_HZ, NTSC_HZ = 985_248, 1_022_727
START = 0x1000

# An operand's form is #, none, a byte after <, or an address that may be indexed or indirect.
_FORMS = {"#": 0x08, "<": 0x04, "abs": 0x0C, "abs,x": 0x1C}
_FAMILIES = {
    **{
        "ora": 0x01,
        "and": 0x21,
        "eor": 0x41,
        "adc": 0x61,
        "sta": 0x81,
        "lda": 0xA1,
        "cmp": 0xC1,
        "sbc": 0xE1,
    },
    **{"asl": 0x02, "rol": 0x22, "lsr": 0x42, "stx": 0x82, "ldx": 0xA2, "dec": 0xC2, "inc": 0xE2},
    **{"bit": 0x20, "jmp": 0x40, "sty": 0x80, "ldy": 0xA0, "cpx": 0xE0},
}
_SPECIAL = {"ldx #": 0xA2, "ldy #": 0xA0, "cpx #": 0xE0, "jsr abs": 0x20, "jmp ind": 0x6C}
_BRANCHES = {"bpl": 0x10, "bmi": 0x30, "bcc": 0x90, "bcs": 0xB0, "bne": 0xD0, "beq": 0xF0}
_ALONE = {
    **{
        "brk": 0x00,
        "jam": 0x02,
        "php": 0x08,
        "asl": 0x0A,
        "clc": 0x18,
        "plp": 0x28,
        "sec": 0x38,
        "rti": 0x40,
    },
    **{
        "pha": 0x48,
        "lsr": 0x4A,
        "cli": 0x58,
        "rts": 0x60,
        "pla": 0x68,
        "sei": 0x78,
        "dey": 0x88,
        "txa": 0x8A,
    },
    **{"tya": 0x98, "tay": 0xA8, "tax": 0xAA, "dex": 0xCA, "cld": 0xD8, "inx": 0xE8, "nop": 0xEA},
}
_OPERAND = re.compile(r"([#<(]?)(>?)([$\w]+)\)?(,x)?")


def assemble(source, start=START):
    """The code and its labels. Semicolons part statements; `#>label` is a label's high byte."""
    labels = {}
    for _ in range(2):
        code = bytearray()
        for statement in re.split(r"[;\n]", source):
            label, _, instruction = statement.rpartition(":")
            if label:
                labels[label.strip()] = start + len(code)
            if instruction.strip():
                code += _encode(instruction.split(), start + len(code), labels)
    return bytes(code), labels


def _encode(words, address, labels):
    name = words[0]
    if name == "bytes":
        return bytes.fromhex("".join(words[1:]))
    if len(words) == 1:
        return bytes([_ALONE[name]])
    prefix, is_high, text, index = _OPERAND.fullmatch(words[1]).groups("")
    value = int(text.replace("$", "0x"), 0) if text[0] in "$0123456789" else labels.get(text, address)
    if name in _BRANCHES:
        return struct.pack("<Bb", _BRANCHES[name], value - address - 2)
    form = {"": "abs" + index, "(": "ind"}.get(prefix, prefix)
    opcode = _SPECIAL.get(f"{name} {form}") or _FAMILIES[name] + _FORMS[form]
    if form in ("#", "<"):
        return bytes([opcode, value >> 8 if is_high else value & 0xFF])
    return struct.pack("<BH", opcode, value)


def store(address, *values):
    return "; ".join(f"lda #{value}; sta {address + offset}" for offset, value in enumerate(values))


def point(vector, label):
    return store(vector, label, f">{label}")


def note(sid=0xD400, frequency=0x1D45):
    """A sawtooth that stays on; 440 Hz on PAL."""
    return (
        f"{store(sid, frequency & 0xFF, frequency >> 8)}; {store(sid + 5, 0, 0xF0)}; {store(sid + 4, 0x21)}"
    )


def make(source, kind=b"PSID", *, start=START, version=2, flags=0, pages=(0, 0), **fields):
    """A file that starts at the label `init`, or else its first byte, and has `play` if there is one."""
    code, labels = assemble(source, start)
    usual = {"load": 0, "init": labels.get("init", 0), "play": labels.get("play", 0), "songs": 1, "first": 1}
    values = usual | {"speeds": 0, "title": b"Test", "author": b"Us"} | fields
    rest = struct.pack(">H2xBB", flags, *pages) if version > 1 else b""
    header = struct.pack(">4s7HI32s32s32x", kind, version, 0x76 + len(rest), *values.values())
    return header + rest + (b"" if values["load"] else struct.pack("<H", start)) + code


def play(content, seconds, song=None, rate=RATE):
    """The audio, and the last block's chips."""
    parts, frames = [], 0
    for block in sid_file.read(Path("a.sid"), content, song).play(rate):
        parts.append(block.audio)
        frames += len(block.audio)
        if frames >= seconds * rate - 10:  # a block is a hair under 50 ms
            break
    return np.concatenate(parts), block.chips


def _small_kernal():
    """With no ROM, sidplayfp derails tunes that leave an interrupt through the KERNAL, so it gets this."""
    leave = "pla; tay; pla; tax; pla; rti"
    parts = {
        0xEA31: "jmp $EA7E",
        0xEA7E: f"bit $DC0D; {leave}",
        0xFE43: "nop; jmp ($0318); rti",
        0xFF48: "pha; txa; pha; tya; pha; jmp ($0314)",
        0xFFFA: "bytes 43FE E2FC 48FF",
    }
    rom = bytearray([_ALONE["rts"]] * 0x2000)
    for address, source in parts.items():
        code = assemble(source, address)[0]
        rom[address - 0xE000 : address - 0xE000 + len(code)] = code
    return rom


def play_in_sidplayfp(content, seconds, song=None, with_kernal=False):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "a.sid").write_bytes(content)
        (folder / "sidplayfp").mkdir()
        if with_kernal:
            (folder / "kernal").write_bytes(_small_kernal())
            (folder / "sidplayfp/sidplayfp.ini").write_text(f"[SIDPlayfp]\nKernal Rom = {folder}/kernal\n")
        subprocess.run(
            [
                "sidplayfp",
                "-q",
                "--delay=0",
                f"-os{song or ''}",
                f"-t{seconds}",
                f"-f{RATE}",
                "-wa.wav",
                "a.sid",
            ],
            cwd=folder,
            env=os.environ | {"XDG_CONFIG_HOME": name, "XDG_DATA_HOME": name},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            check=True,
            timeout=120,
        )
        return soundfile.read(folder / "a.wav", seconds * RATE, dtype="float32")[0]
