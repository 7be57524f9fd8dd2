"""Between a session and the settings that are remembered of it."""

import os
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from synth.errors import InputError, SidsynthError, sentence
from synth.live import midi_choice
from synth.live.notices import Notices
from synth.live.recorder import Take
from synth.live.session import Session, SessionSettings
from synth.live.tuning_choice import TuningChoice
from synth.sound import library
from synth.sound.preset import Preset
from synth.sound.programs import FACTORY_PROGRAMS
from synth.workspace.settings import Settings


def reference_to(preset: Preset) -> str | None:
    """A factory preset's key, or else the file's path. A converted instrument has neither."""
    if not library.is_factory(preset):
        return str(preset.path)
    is_original = preset.key in FACTORY_PROGRAMS and library.factory_preset(preset.key).path == preset.path
    return preset.key if is_original else None


def referred_to(reference: str) -> Preset:
    if reference in FACTORY_PROGRAMS:
        return library.factory_preset(reference)
    return library.load_preset(reference)


def restored_session(given: SessionSettings, remembered: Settings, notices: Notices) -> Session:
    """What is `given` wins. What is remembered but cannot be had is reported, and left out."""
    settings = _with_tuning(_with_preset(given, remembered, notices), remembered, notices)
    settings = replace(settings, records_midi=given.records_midi or remembered.get("record_midi", False))
    if given.midi_in is None:  # from the start, so that no input is taken from another program for a moment
        settings = replace(settings, midi_in=remembered.get("midi_in"), requires_midi_in=False)
    session = _on_remembered_output(settings, remembered, notices)
    if given.midi_in is None:
        _widen_if_away(session)
    session.recorder.finished[:0] = _takes(remembered.get("takes", []))
    return session


def _with_preset(settings: SessionSettings, remembered: Settings, notices: Notices) -> SessionSettings:
    if settings.preset or "preset" not in remembered:
        return settings
    try:
        return replace(settings, preset=referred_to(remembered["preset"]))
    except InputError as error:
        notices.warn(f"The last run's preset is not back: {sentence(error)}")
        return settings


def _with_tuning(settings: SessionSettings, remembered: Settings, notices: Notices) -> SessionSettings:
    scale, keymap = (Path(remembered[key]) if key in remembered else None for key in ("tuning", "keymap"))
    choice = TuningChoice(scale, keymap, remembered.get("reference_pitch"))
    if any(settings.tuning) or not any(choice):
        return settings
    try:
        mappings = replace(settings.mappings, tuning=choice.note_hz())
    except InputError as error:
        notices.warn(f"The last run's tuning is not back: {sentence(error)}")
        return settings
    parts = (
        scale and scale.name,
        keymap and keymap.name,
        choice.reference_pitch and f"{choice.reference_pitch:g} Hz",
    )
    notices.tell(f"Tuning, as last time: {', '.join(str(part) for part in parts if part)}")
    return replace(settings, mappings=mappings, tuning=choice)


def _on_remembered_output(settings: SessionSettings, remembered: Settings, notices: Notices) -> Session:
    given = settings.audio
    audio = replace(
        given,
        device=given.device or remembered.get("device"),
        block_size=given.block_size or remembered.get("block_size"),
    )
    try:
        return Session(replace(settings, audio=audio), notices)
    except SidsynthError as error:
        if audio == given:
            raise
        session = Session(settings, notices)
        notices.warn(f"The last run's audio output is not back: {sentence(error)}")
        return session


def _widen_if_away(session: Session) -> None:
    """With the remembered input away, every input is better than a synth that hears nothing."""
    wanted = session.midi.wanted
    if wanted and not (
        midi_choice.is_virtual_only(wanted) or midi_choice.chosen(wanted, session.midi.choices)
    ):
        session.midi.wanted = None
        session.notices.warn(f"The last run's MIDI input, {wanted}, is away. Listening to every input.")


def _takes(paths: list[str]) -> list[Take]:
    takes = []
    for path in map(Path, filter(os.path.isfile, paths)):
        import soundfile  # late, as it is slow to load

        with suppress(OSError, RuntimeError):
            takes.append(Take(path, soundfile.info(path).duration))
    return takes


def present_settings(session: Session, preset: Preset) -> Settings:
    """None stands for the default. What cannot be known at the moment is left out."""
    recorder, (scale, keymap, reference_pitch) = session.recorder, session.tuning
    settings: Settings = {
        "midi_in": session.midi.wanted or None,
        "block_size": session.block_size,
        "tuning": scale and str(scale),
        "keymap": keymap and str(keymap),
        "reference_pitch": reference_pitch,
        "record_midi": session.records_midi or None,
        "takes": [str(take.path.absolute()) for take in (*recorder.finished, recorder.take) if take],
    }
    if reference := reference_to(preset):
        settings["preset"] = reference
    if output := session.audio.chosen:
        settings["device"] = output.lasting_name
    return settings
