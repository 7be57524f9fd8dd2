"""Says where a file belongs when it was given in the wrong place. Its name counts only once it has failed."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from synth.errors import InputError

_AUDIO = "audio, not a MIDI file or a tune; give it with --input to filter it"
_OTHER_AUDIO = "audio, not a MIDI file or a tune; convert it to WAV, and give that with --input to filter it"
_AUDIO_MARKS = {
    _AUDIO: rb"(RIF[FX]|RF64).{4}WAVE|FORM.{4}AIF[FC]|riff\.\x91|fLaC|OggS|caff\0|\.snd\0|ID3[\2-\4]",
    _OTHER_AUDIO: rb".{4}ftypM4[AB]|wvpk|MAC \x96",
}
_HEAD_SIZE = 16_384
_NOT_MUSIC = {
    **dict.fromkeys((".wav", ".wave", ".rf64", ".w64", ".aif", ".aiff", ".aifc", ".au", ".caf"), _AUDIO),
    **dict.fromkeys((".flac", ".mp3", ".mp2", ".ogg", ".oga", ".opus"), _AUDIO),
    **dict.fromkeys((".m4a", ".aac", ".wma", ".wv", ".ape"), _OTHER_AUDIO),
    ".toml": "settings, not a MIDI file or a tune; give it with --preset, or --controllers if it is a map",
    ".scl": "a scale, not a MIDI file or a tune; give it with --tuning",
    ".kbm": "a keyboard mapping, not a MIDI file or a tune; give it with --keymap",
}
MUSIC_SUFFIXES = {".mid", ".midi", ".kar", ".rmi", ".sid", ".vgm", ".vgz", ".ym", ".psg"}


@contextmanager
def expecting_music(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError:
        from synth.sound.library import user_files
        from synth.sound.programs import FACTORY_PROGRAMS

        if os.path.lexists(path):
            if kind := _audio_by_content(path) or _NOT_MUSIC.get(path.suffix.lower()):
                raise InputError(f"{path} looks like {kind}") from None
        elif str(path) in [*FACTORY_PROGRAMS, *(each.stem for each in user_files())]:
            raise InputError(f"{path} is a preset, not a file; give it with --preset") from None
        raise


def _audio_by_content(path: Path) -> str | None:
    from synth.files import mp3_frames
    from synth.files.text import opened

    head = b""
    with suppress(InputError), opened(path) as file:
        head = file.read(_HEAD_SIZE)
    if mp3_frames.first_frame(head) == 0:
        return _AUDIO
    return next((kind for kind, mark in _AUDIO_MARKS.items() if re.match(mark, head, re.DOTALL)), None)


@contextmanager
def expecting_preset(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError:
        if path.suffix.lower() in MUSIC_SUFFIXES and os.path.lexists(path):
            raise InputError(
                f"{path} looks like music, not a preset; give it to `play` or `render` with no option"
            ) from None
        raise
