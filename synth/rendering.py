"""Any file that sidsynth plays, as audio: for `synth.render`, and for the command that writes WAV files."""

import numbers
import os
import warnings
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from synth.engine.mappings import USUAL_MAPPINGS, Mappings
from synth.errors import InputError
from synth.files.audio_blocks import Audio
from synth.files.midi_file import Song, check_length
from synth.limits import MAX_SECONDS, SAMPLE_RATES, whole_number
from synth.sound.document import shown
from synth.sound.preset import Preset
from synth.tunes.formats import open_tune

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from synth.engine.real_chips import RealChips
    from synth.files.input_wav import InputWav
    from synth.tunes.tune import Tune

Blocks = Iterator[Audio]


class Settings(NamedTuple):
    sample_rate: int
    preset: Preset | None = None
    seconds: float | None = None
    mappings: Mappings = USUAL_MAPPINGS
    wav: "InputWav | None" = None  # for EXT IN
    song: int | None = None  # of a tune that has several
    stems: bool = False
    effects: bool = False  # follow a song's CC 91 and 93
    chips: "RealChips | None" = None  # play as these would


class Stream(NamedTuple):
    blocks: Callable[[], Blocks]  # of stereo frames
    expected_frames: int  # a song's tail comes on top, and a tune may end sooner
    is_guess: bool = False  # the file does not say how long it is


class Rendering(NamedTuple):
    streams: dict[int | None, Stream]  # the mix under None, or else each stem under its channel, from 0
    warnings: Sequence[str]  # complete once the streams have ended
    heading: str = ""  # a tune's title and kind


def render(
    file: str | os.PathLike[str],
    preset: str | os.PathLike[str] | None = None,
    sample_rate: int = 48000,
    seconds: float | None = None,
) -> "NDArray[np.float32]":
    """A MIDI file or a chip tune as `sidsynth render` makes it, with shape (frames, 2) and within full scale.

    `preset` plays every part of a MIDI file; with none, the song chooses. `seconds` is the most to render.
    """
    import numpy as np  # late, as the command renders a song without it

    from synth.instruments.preset_loader import open_preset

    if not isinstance(file, str | os.PathLike) or not (name := os.fsdecode(file)) or "\0" in name:
        raise InputError(f"file must be the path of a MIDI file or a tune, not {shown(file)}")
    sample_rate, seconds = whole_number("sample_rate", sample_rate, SAMPLE_RATES), _checked_seconds(seconds)
    losses: list[str] = []
    sound = None if preset is None else open_preset(preset, losses.append).preset
    path = Path(os.path.expanduser(name))  # noqa: PTH111 (Path's own raises for an unknown ~user)
    rendering = open_rendering(path, Settings(sample_rate, sound, seconds))
    samples = bytearray()  # grows in place, where joining the blocks would need twice the memory
    for block in rendering.streams[None].blocks():
        samples += block.tobytes()
    for warning in (*losses, *rendering.warnings):
        warnings.warn(warning, stacklevel=2)
    return np.frombuffer(samples, np.float32).reshape(-1, 2)


def _checked_seconds(seconds: object) -> float | None:
    if seconds is None:
        return None
    if isinstance(seconds, bool) or not isinstance(seconds, numbers.Real) or not 0 < seconds < MAX_SECONDS:  # type: ignore[operator]
        raise InputError(f"seconds must be a number above 0 and below {MAX_SECONDS}, not {shown(seconds)}")
    return float(seconds)


def open_rendering(source: Path | None, settings: Settings) -> Rendering:
    """Reads and checks the file. A source of None is a song with no notes, for filtering the input alone."""
    if source and (tune := open_tune(source, settings.song, settings.seconds)):
        return _of_tune(tune, source, settings)
    return _of_song(source, settings)


def _of_tune(tune: "Tune", source: Path, settings: Settings) -> Rendering:
    from synth.tunes.rendition import USUAL_SECONDS, Rendition  # which songs would only wait for

    if settings.stems or settings.wav:
        option = "--stems" if settings.stems else "--input"
        raise InputError(f"{source} is a chip tune, and {option} is for MIDI files; leave it out")
    rendition = Rendition(tune, settings.sample_rate, settings.seconds)
    check_length(source, rendition.seconds or 0)
    if settings.preset:
        rendition.warnings.append(f"{source} brings its own sounds, so --preset does nothing")
    if settings.effects:
        rendition.warnings.append(f"{source} is a chip tune, so --effects does nothing")
    if settings.chips:
        rendition.warnings.append(f"{source} is a chip tune, so --chips does nothing")
    if settings.mappings != USUAL_MAPPINGS:
        rendition.warnings.append(f"{source} is a chip tune, so tuning and controllers do nothing")

    def blocks() -> Blocks:
        has_sounded = False
        for block in rendition.audio():
            has_sounded = has_sounded or bool(block.any())
            yield block
        if not has_sounded:
            rendition.warnings.append(f"{source} makes no sound")

    frames = round((rendition.seconds or USUAL_SECONDS) * settings.sample_rate)
    return Rendering({None: Stream(blocks, frames, not rendition.seconds)}, rendition.warnings, tune.heading)


def _of_song(source: Path | None, settings: Settings) -> Rendering:
    from synth.engine.playback import (
        load_song,
        play_song,
        render_song,
        song_engine,
    )  # which tunes would only wait for

    song = load_song(source, settings.seconds) if source else Song([], 0)
    rate, wav = settings.sample_rate, settings.wav

    def stream(part: Song) -> Stream:
        return Stream(
            lambda: _cut(
                render_song(part, rate, settings.preset, settings.mappings, wav, settings.effects), settings
            ),
            round(max(song.seconds, wav.seconds if wav else 0) * rate),
        )

    if settings.chips:
        warnings = list(song.warnings)

        def blocks_on_real_chips() -> Blocks:
            engine = song_engine(song, rate, settings.preset, settings.mappings)
            engine.use_real_chips(settings.chips)
            yield from _cut(play_song(engine, song, settings.preset), settings)
            warnings.extend(engine.losses)

        return Rendering({None: Stream(blocks_on_real_chips, round(song.seconds * rate))}, warnings)
    if not settings.stems:
        return Rendering({None: stream(song)}, song.warnings)
    channels = song.events.channels_with_notes()
    if not channels:
        raise InputError(f"{source} has no notes, so it has no stems; is it the right file?")
    return Rendering(
        {each: stream(Song(song.events.of_channel(each), song.seconds)) for each in channels}, song.warnings
    )


def _cut(blocks: Blocks, settings: Settings) -> Blocks:
    if settings.seconds is None:
        yield from blocks
        return
    frames_left = round(settings.seconds * settings.sample_rate)
    for block in blocks:
        yield block[:frames_left]
        frames_left -= len(block)
        if frames_left <= 0:
            return
