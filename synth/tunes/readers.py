"""Finds the reader for a file by its content."""

from dataclasses import replace
from pathlib import Path

from synth.errors import InputError
from synth.files.midi_file import is_midi
from synth.instruments import goattracker_file, sidwizard_file, tracker_files
from synth.limits import FILE_KINDS
from synth.tunes import foreign_formats
from synth.tunes.cartridge import cartridge_file
from synth.tunes.psg import psg_file, vgm_file, ym_file
from synth.tunes.sid import sid_file
from synth.tunes.tune import Tune, TuneFile


def _read_marked(path: Path, content: bytes, song: int | None) -> Tune | None:
    if sid_file.recognises(content):
        return sid_file.read(path, content, song)
    if vgm_file.recognises(content):
        return vgm_file.read(path, content)
    if psg_file.recognises(content):
        return psg_file.read(path, content)
    if ym_file.recognises(content):
        return ym_file.read(path, content)
    tracker_files.refuse_song(path, content)
    if goattracker_file.is_instrument(content):
        raise InputError(f"{path} is a GoatTracker instrument, not a tune; give it with --preset")
    if sidwizard_file.is_instrument(content):
        raise InputError(f"{path} is a SID-Wizard instrument, not a tune; give it with --preset")
    return None


def _read_unmarked(path: Path, content: bytes) -> Tune:
    """Cartridge bytes have no signature, so they come last."""
    if not content:
        raise InputError(f"{path} is empty, not a MIDI file or a tune; give {FILE_KINDS}")
    foreign_formats.refuse(path, content)
    if not cartridge_file.recognises(path, content):
        raise InputError(f"{path} is not a MIDI file, nor a tune that sidsynth knows; give {FILE_KINDS}")
    return cartridge_file.read(path, content)


def read_tune(path: Path, content: bytes, song: int | None) -> Tune | None:
    """None if it is MIDI."""
    try:
        tune = _read_marked(path, content, song)
    except InputError:
        # VGM's gzip and YM's LHA wrap other formats too.
        foreign_formats.refuse(path, content)
        raise
    if not tune and not is_midi(content):
        tune = _read_unmarked(path, content)
    return replace(tune, file=TuneFile(path, content)) if tune else None
