"""Builds Standard MIDI Files byte by byte, so that a test can also build wrong ones."""

import struct

END = b"\xff\x2f\x00"
TICKS_PER_SECOND = 960  # at the default division and tempo


def number(value):
    """A variable-length quantity."""
    groups = [value & 0x7F]
    while value := value >> 7:
        groups.append(value & 0x7F | 0x80)
    return bytes(reversed(groups))


def meta(kind, payload):
    return bytes([0xFF, kind]) + number(len(payload)) + payload


def tempo(microseconds_per_beat):
    return meta(0x51, microseconds_per_beat.to_bytes(3, "big"))


def port(number):
    return meta(0x21, bytes([number]))


def chunk(name, content):
    return name + struct.pack(">I", len(content)) + content


def track(*events, end_after=0):
    """Each event is a delay in ticks and its bytes, which may be given in hex."""
    content = b"".join(
        number(delay) + (bytes.fromhex(event) if isinstance(event, str) else event)
        for delay, event in (*events, (end_after, END))
    )
    return chunk(b"MTrk", content)


def midi_file(*tracks, kind=1, division=480):
    return chunk(b"MThd", struct.pack(">HHH", kind, len(tracks), division)) + b"".join(tracks)


def note_track(key, seconds, channel=0, start=0.0):
    return track(
        (round(start * TICKS_PER_SECOND), bytes([0x90 | channel, key, 100])),
        (round(seconds * TICKS_PER_SECOND), bytes([0x80 | channel, key, 0])),
    )


def starts_note(message):
    return message[0] >> 4 == 0x9 and message[2] > 0
