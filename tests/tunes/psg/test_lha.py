"""The unpacker against data whose content is known, and against liblhasa as a black box."""

import heapq
import random
import struct
from collections import Counter
from pathlib import Path

import pytest

from synth.errors import InputError
from synth.tunes.psg import lha

WINDOW_BITS = {b"-lh4-": 12, b"-lh5-": 13, b"-lh6-": 15, b"-lh7-": 16}


def archive(method, packed, size):
    header = struct.pack("<5sII4xBBB1sH", method, len(packed), size, 0x20, 0, 1, b"a", 0)
    return bytes([len(header), sum(header) & 0xFF]) + header + packed


def ours(content):
    return lha.unpack(Path("tune.ym"), content, 2**23).content


def lhasas(content):
    with pytest.importorskip("pylhasa", reason="it has no wheel for this Python").open_bytes(
        content
    ) as opened:
        return next(iter(opened)).read()


def field(value, bits):
    return f"{value:0{bits}b}" if bits else ""


def huffman_codes(symbols):
    lengths = dict.fromkeys(symbols, 0)
    heap = sorted((count, [symbol]) for symbol, count in Counter(symbols).items())
    while len(heap) > 1:
        (light, left), (heavy, right) = heapq.heappop(heap), heapq.heappop(heap)
        heapq.heappush(heap, (light + heavy, left + right))
        for symbol in left + right:
            lengths[symbol] += 1
    codes, share = {}, 0
    for length, symbol in sorted((length, symbol) for symbol, length in lengths.items()):
        codes[symbol] = field(share >> 16 - length, length)
        share += 1 << 16 - length
    return codes


def lengths_of(codes):
    return [len(codes.get(symbol, "")) for symbol in range(max(codes) + 1)]


def small_table(codes, count_bits, skips=False):
    if len(codes) == 1:
        return field(0, count_bits) + field(*codes, count_bits)
    lengths = lengths_of(codes)
    fields = [field(length, 3) if length < 7 else "1" * (length - 4) + "0" for length in lengths]
    if skips and len(lengths) >= 3:
        unused = next((count for count, length in enumerate(lengths[3:6]) if length), len(lengths[3:6]))
        fields[3 : 3 + unused] = [field(unused, 2)]
    return field(len(lengths), count_bits) + "".join(fields)


def main_table(codes):
    if len(codes) == 1:
        return field(0, 19) + field(*codes, 9)
    entries, last = [], -1
    for symbol in sorted(codes):
        gap, last = symbol - last - 1, symbol
        if gap >= 20:
            entries.append((2, field(gap - 20, 9)))
        elif 3 <= gap <= 18:
            entries.append((1, field(gap - 3, 4)))
        else:
            entries += [(0, "")] * gap
        entries.append((len(codes[symbol]) + 2, ""))
    length_codes = huffman_codes([entry for entry, _ in entries])
    listed = "".join(length_codes[entry] + extra for entry, extra in entries)
    return small_table(length_codes, 5, skips=True) + field(last + 1, 9) + listed


def random_block(chance, window_bits, text):
    """Returns the block's bits, and adds what they mean to `text`."""
    alphabet = chance.sample(range(510), chance.choice([1, 2, 30, 510]))
    weights = [1 / rank**1.5 for rank in range(1, len(alphabet) + 1)]
    symbols = chance.choices(alphabet, weights, k=chance.choice([1, 40, 1500]))
    offsets = [chance.getrandbits(chance.randint(0, window_bits)) for _ in symbols]
    codes, width_codes = huffman_codes(symbols), huffman_codes([offset.bit_length() for offset in offsets])
    bits = field(len(symbols), 16) + main_table(codes) + small_table(width_codes, 4 + (window_bits > 13))
    for symbol, offset in zip(symbols, offsets, strict=True):
        bits += codes[symbol]
        if symbol < 256:
            text.append(symbol)
            continue
        bits += width_codes[offset.bit_length()] + f"{offset:b}"[1:]
        for _ in range(symbol - 253):
            text.append(text[-1 - offset] if offset < len(text) else ord(" "))
    return bits


def random_archive(method, seed):
    chance, text = random.Random(seed), bytearray()
    bits = "".join(random_block(chance, WINDOW_BITS[method], text) for _ in range(6))
    bits += "0" * (-len(bits) % 8)
    return archive(method, int(bits, 2).to_bytes(len(bits) // 8), len(text)), text


@pytest.mark.parametrize("method", WINDOW_BITS)
@pytest.mark.parametrize("unpack", [ours, lhasas])
def test_blocks_of_every_shape_unpack_to_what_was_packed(method, unpack):
    for seed in range(4):
        content, text = random_archive(method, f"{method}{seed}")
        assert unpack(content) == text


@pytest.mark.parametrize("alphabet", [range(256), [0, 0, 0, 0xFF, 0x55]])
def test_the_adaptive_method_agrees_with_lhasa_past_many_halvings_of_its_weights(alphabet):
    """Any bits at all are valid in this method."""
    content = archive(b"-lh1-", bytes(random.Random(1).choices(alphabet, k=400_000)), 400_000)
    assert ours(content) == lhasas(content)


@pytest.mark.parametrize("method", [b"-lh0-", b"-lh1-", *WINDOW_BITS])
@pytest.mark.parametrize("packed", [b"", bytes(1000), b"\xff" * 1000])
def test_data_that_ends_early_is_refused(method, packed):
    with pytest.raises(InputError, match="cut off or damaged"):
        ours(archive(method, packed, 2**20))


def test_real_files_pass_their_checksums(shared):
    files = {path: path.read_bytes() for path in (shared / "tunes").rglob("*.[yY][mM]")}
    packed = {path: content for path, content in files.items() if lha.recognises(content)}
    assert packed
    assert [path for path, content in packed.items() if not lha.unpack(path, content, 2**23).is_intact] == []
