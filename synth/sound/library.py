"""Finding presets: the factory's, the user's, and any file."""

import functools
import itertools
import os
import re
from pathlib import Path

from synth.errors import InputError
from synth.sound.document import did_you_mean, fold, shown
from synth.sound.preset import Preset
from synth.sound.preset_file import read_preset
from synth.sound.programs import FACTORY_PROGRAMS

DEFAULT_PRESET = "pulse-lead"
GENERAL_MIDI = Preset(
    "general-midi", "General MIDI", "All 128 programs, with drums on channel 10.", kind="general-midi"
)
DRUM_KIT = Preset("drum-kit", "Drum kit", "The General MIDI percussion keys.", "drums", kind="drum-kit")

_LONGEST_STEM = 48
_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel has them inside the package, and a checkout beside it.
_FACTORY_FOLDER = _PACKAGE / "presets" if (_PACKAGE / "presets").is_dir() else _PACKAGE.parent / "presets"


def user_folder() -> Path:
    from synth.files.folders import config_folder  # late, as most songs need none of the user's presets

    return config_folder() / "presets"


@functools.cache
def factory_preset(key: str) -> Preset:
    layouts = {preset.key: preset for preset in (GENERAL_MIDI, DRUM_KIT)}
    return layouts.get(key) or read_preset(_FACTORY_FOLDER / f"{key}.toml")


def factory_presets() -> tuple[Preset, ...]:
    """In the order of their program numbers."""
    return tuple(map(factory_preset, FACTORY_PROGRAMS))


def is_factory(preset: Preset) -> bool:
    """Also through a link, which a save would follow."""
    return not preset.path or Path(os.path.realpath(preset.path)).parent == _FACTORY_FOLDER


def new_user_file(name: str) -> Path:
    """A free place for a preset. Only letters and digits of the name count, so it cannot lead elsewhere."""
    if any(fold(preset.name) == fold(name) for preset in user_presets()[0]):
        raise InputError(f"you already have a preset called {shown(name)}; choose another name")
    stem = "-".join(re.findall(r"[^\W_]+", name.casefold()))[:_LONGEST_STEM].rstrip("-") or "preset"
    taken = {*FACTORY_PROGRAMS, *(fold(file.stem) for file in user_files())}
    stems = itertools.chain([stem], (f"{stem}-{number}" for number in itertools.count(2)))
    return user_folder().absolute() / f"{next(each for each in stems if each not in taken)}.toml"


def user_files() -> list[Path]:
    try:
        files = [path for path in user_folder().iterdir() if path.suffix.lower() == ".toml"]
    except OSError:
        return []
    return sorted((path for path in files if not path.name.startswith(".")), key=lambda path: fold(path.stem))


def user_presets() -> tuple[list[Preset], list[InputError]]:
    """Those that load, and what is wrong with the rest: one broken file must not stop the synth."""
    presets, errors = [], []
    for path in user_files():
        try:
            presets.append(read_preset(path))
        except InputError as error:
            errors.append(error)
    return presets, errors


def load_preset(name_or_path: str | os.PathLike[str]) -> Preset:
    """A user's preset comes before the factory's, so that a new factory preset never hides one."""
    if not isinstance(name_or_path, str | os.PathLike):
        raise InputError(f"a preset is a name or a path, not {shown(name_or_path)}")
    written = os.fspath(name_or_path)
    path = Path(os.path.expanduser(written))  # noqa: PTH111 (Path's own raises for an unknown ~user)
    is_file = os.path.isfile(path)  # noqa: PTH113 (Path's own raises for a name that is too long)
    if path.name != written or (is_file and path.suffix):
        return read_preset(path)
    name = fold(written).removesuffix(".toml")
    own = {fold(file.stem): file for file in user_files()}
    if name in own:
        return read_preset(own[name])
    if name in FACTORY_PROGRAMS:
        return factory_preset(name)
    for preset in factory_presets():
        if name == fold(preset.name):
            return preset
    if is_file or path.suffix:
        return read_preset(path)
    hint = did_you_mean(name, [*own, *FACTORY_PROGRAMS])
    raise InputError(f"no preset is called {shown(written)}{hint}; `sidsynth presets` lists them")
