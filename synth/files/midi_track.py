"""The tracks of a MIDI file, which csrc/files reads, merges and gives their missing note-offs."""

import math
from dataclasses import dataclass
from typing import Any

from synth._native import ffi, lib
from synth.files.song_events import EVENT, SongEvents

TAKE_MARK = b"\xf0\x7dsidsynth"  # starts the SysEx in which a recorded take has its settings

# Whether a note has a note-off shows only later, so this much is read past the wanted part of a song.
# Of the rest, the note-ons and note-offs are only counted.
_LOOK_AHEAD_EVENTS = 2**18
_uncleared = ffi.new_allocator(should_clear_after_alloc=False)


@dataclass(frozen=True)
class Track:
    size: int
    """The bytes that were read."""
    name: bytes
    karaoke_title: bytes
    byline: bytes
    copyright: bytes
    ended: bool
    """Whether its End of Track event was there."""
    broken: bool
    """Whether reading stopped at an event that is incomplete or makes no sense."""
    bad_values: int


class TrackReader:
    """Surveys each track, which keeps none of its events, and then reads as many as are wanted."""

    def __init__(self, content: bytes) -> None:
        self.tracks: list[Track] = []
        self._content = ffi.from_buffer("uint8_t[]", content)
        self._file = ffi.new("SmfFile *")
        self._surveys = bytearray()  # SmfTrack[]

    def add_track(self, start: int, end: int) -> Track:
        survey = ffi.new("SmfTrack *")
        lib.smf_track_survey(survey, self._file, self._content + start, end - start)
        self._surveys += ffi.buffer(survey)
        name, title = _bytes_of(survey.name), _bytes_of(survey.karaoke_title)
        byline, copyright = _bytes_of(survey.byline), _bytes_of(survey.copyright)
        self.tracks.append(
            Track(
                survey.position,
                name,
                title,
                byline,
                copyright,
                survey.ended,
                survey.broken,
                survey.bad_values,
            )
        )
        return self.tracks[-1]

    @property
    def has_notes(self) -> bool:
        return bool(self._file.notes)

    @property
    def port_count(self) -> int:
        """Of those with notes."""
        return len({self._output_for(output) for output in _set_flags(self._file.has_notes)})

    def read(
        self, division: int, in_sequence: bool, wanted_seconds: float = math.inf
    ) -> tuple[SongEvents, float]:
        """The events and the song's length, at least as far as they are wanted. It can be called once."""
        file, track_count = self._file, len(self.tracks)
        # Room that is never written to takes no memory.
        events = _uncleared("SongEvent[]", file.events + file.notes + track_count)
        long_room = _uncleared("uint8_t[]", file.long_messages.size + lib.SMF_TEMPO_ROOM * track_count)
        file.long_messages.bytes = long_room
        merge = ffi.new("SmfMerge *")
        merge.division, merge.tracks_in_sequence, merge.ports = division, in_sequence, self._ports()
        merge.wanted_seconds, merge.events_past_wanted = wanted_seconds, _LOOK_AHEAD_EVENTS
        merge.events = events
        if not lib.smf_merge(merge, file, ffi.from_buffer("SmfTrack[]", self._surveys), track_count):
            raise MemoryError
        long_messages = ffi.buffer(long_room, file.long_messages.size)[:]
        is_take = TAKE_MARK in long_messages  # which must play just as the keyboard did
        if not is_take and not lib.pair_notes(merge, long_messages):
            raise MemoryError
        return SongEvents(ffi.buffer(events, merge.count * EVENT.size), long_messages), merge.seconds

    def _output_for(self, output: int) -> int:
        """Tracks that state no output play on port 0. If they have no notes, or the others go by the names
        of devices, they join the first output that has notes."""
        if output != lib.SMF_UNSTATED_OUTPUT:
            return output
        first = min(_set_flags(self._file.has_notes), default=0)
        return 0 if self._file.has_notes[output] and first < lib.SMF_FIRST_NAMED_OUTPUT else first

    def _ports(self) -> list[int]:
        """By output. Those with notes come first, and if they are too many they share ports."""
        outputs = [self._output_for(output) for output in range(lib.SMF_OUTPUTS)]
        with_notes = sorted({outputs[output] for output in _set_flags(self._file.has_notes)})
        others = sorted({outputs[output] for output in _set_flags(self._file.has_events)} - {*with_notes})
        ports = {output: place % lib.SMF_PORTS for place, output in enumerate(with_notes)}
        ports |= {
            output: min(place, lib.SMF_PORTS - 1) for place, output in enumerate(others, len(with_notes))
        }
        return [ports.get(output, 0) for output in outputs]


def _set_flags(flags: Any) -> list[int]:
    return [index for index, flag in enumerate(flags) if flag]


def _bytes_of(span: Any) -> bytes:
    return bytes(ffi.buffer(span.bytes, span.size)) if span.size else b""
