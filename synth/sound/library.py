"""Finding presets: the factory's, the user's, and any file."""

import functools
import itertools
import os
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from synth.errors import InputError
from synth.sound import document, zones
from synth.sound.document import did_you_mean, fold, shown
from synth.sound.preset import Preset, Zone
from synth.sound.preset_file import preset_from_document
from synth.sound.preset_numbers import read_number, user_number
from synth.sound.programs import FACTORY_PROGRAMS
from synth.sound.zone_file import read_zone_list
from synth.system.file_rules import name_problem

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


def editable(preset: Preset) -> Preset:
    """The drum kit as a preset with zones, which can be copied and changed. Any other stays as it is."""
    if preset.kind != "drum-kit":
        return preset
    return replace(preset, kind="sound", zones=zones.kit_zones(factory_preset))


class _ZoneFinder:
    """Finds what zones name: a file beside their own, then the user's preset, then the factory's."""

    def __init__(self) -> None:
        self._read: dict[str, Preset] = {}  # by real path, so that a kit reads each drum once

    def read(self, path: Path, within: tuple[str, ...] = ()) -> Preset:
        """`within`: the files whose zones have led here."""
        real = os.path.realpath(path)
        if real in within:
            raise InputError(f"{path.stem} would play itself; name another preset")
        if len(within) > zones.MOST_DEPTH:
            raise InputError(f"zones may lie {zones.MOST_DEPTH} deep, and no deeper")
        if real not in self._read:
            content = document.read_document(path)
            with document.naming(path):
                find = functools.partial(self.find, folder=path.absolute().parent, within=(*within, real))
                self._read[real] = preset_from_document(content, path.stem, path.absolute(), find)
        return self._read[real]

    def find(self, written: str, folder: Path | None, within: tuple[str, ...]) -> Preset:
        name = fold(written).removesuffix(".toml")
        if folder and Path(written).name != written:
            return self.read(folder / written, within)
        own = [] if folder == _FACTORY_FOLDER else [*_preset_files(folder), *user_files()]
        for path in own:
            if fold(path.stem) == name:
                return self.read(path, within)
        key = name if name in FACTORY_PROGRAMS else None
        if not key and folder != _FACTORY_FOLDER:  # the factory's own are still being read
            key = next((each.key for each in factory_presets() if fold(each.name) == name), None)
        if key:
            return editable(factory_preset(key))
        raise _no_such_preset(written, own)


def read_preset(path: Path) -> Preset:
    return _ZoneFinder().read(path)


def read_zones(value: object, owner: Preset) -> tuple[Zone, ...]:
    """A list of zones as a file has it, checked for the preset that is to have them."""
    is_own = owner.path and not is_factory(owner)  # a factory preset's edits are saved as another
    folder, within = (
        (owner.path.parent, (os.path.realpath(owner.path),)) if owner.path and is_own else (None, ())
    )
    finder, named = _ZoneFinder(), {zone.preset: zone.sound for zone in owner.zones}

    def find(written: str) -> Preset:
        """What it names already stays, even if the file is gone. Only a file can bring in a path."""
        if written not in named and Path(written).name != written:
            raise _no_such_preset(written, user_files())
        return named.get(written) or finder.find(written, folder, within)

    found = read_zone_list(value, find)
    zones.check_size(replace(owner, zones=found))
    return found


def _no_such_preset(written: str, own: list[Path]) -> InputError:
    hint = did_you_mean(written, [*(file.stem for file in own), *FACTORY_PROGRAMS])
    return InputError(f"no preset is called {shown(written)}{hint}; `sidsynth presets` lists them")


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
    free = next(each for each in stems if each not in taken and not name_problem(each))
    return user_folder().absolute() / f"{free}.toml"


def user_files() -> list[Path]:
    return _preset_files(user_folder())


def _preset_files(folder: Path | None) -> list[Path]:
    try:
        files = [path for path in folder.iterdir() if path.suffix.lower() == ".toml"] if folder else []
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


def user_bank(presets: Sequence[Preset]) -> list[int]:
    """The places of those that are in the user's folder, in the order of their program numbers."""
    folder = user_folder().absolute()
    own = [place for place, each in enumerate(presets) if each.path and each.path.parent == folder]
    return sorted(own, key=lambda place: fold(presets[place].key))


def _numbered(written: str, is_own: bool, place: int) -> Preset:
    if is_own:
        own = user_presets()[0]
        if 0 <= place < len(own):
            return own[place]
        known = f"yours are U1 to {user_number(len(own) - 1)}" if own else "you have none of your own"
    elif 0 <= place < len(FACTORY_PROGRAMS):
        return factory_preset(FACTORY_PROGRAMS[place])
    else:
        known = f"the factory's are 1 to {len(FACTORY_PROGRAMS)}"
    raise InputError(f"no preset has the number {written.strip()}: {known}; `sidsynth presets` lists them")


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
    if not is_file and (number := read_number(name)):
        return _numbered(written, *number)
    if is_file or path.suffix:
        return read_preset(path)
    raise _no_such_preset(written, list(own.values()))
