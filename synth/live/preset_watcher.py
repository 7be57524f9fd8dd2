"""Notices edited preset files, and new ones in the user's folder."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from synth.errors import InputError
from synth.live.notices import Notices
from synth.sound import library
from synth.sound.preset import Preset

_Stamp = tuple[int, ...]


class PresetWatcher:
    """It looks at names, not at open files, so an editor may save in place or by renaming."""

    def __init__(self, presets: Sequence[Preset], notices: Notices) -> None:
        self._presets = presets  # the engine's own list, which grows
        self._notices = notices
        self._last_seen = self._stamps()
        self._read = dict(self._last_seen)

    def changed(self) -> Iterator[Preset]:
        """A file must look the same in two calls, so that one half written is not taken for an edit."""
        read = dict(self._read)  # first, since another thread may save and `pass_over` during this look
        before, self._last_seen = self._last_seen, self._stamps()
        for path, stamp in self._last_seen.items():
            if stamp in (read.get(path), self._read.get(path)) or stamp != before.get(path):
                continue
            self._read[path] = stamp
            is_known = any(preset.path == path for preset in self._presets)
            try:
                preset = library.read_preset(path)
            except InputError as error:
                self._notices.warn(f"{error}. The old sound stays." if is_known else f"{error}.")
                continue
            yield preset
            self._notices.tell(f"Reloaded {path}" if is_known else f"New preset: {preset.key} ({path})")

    def pass_over(self, path: Path) -> None:
        """For a file that the program has just written itself."""
        self._read[path] = _stamp(path)

    def _stamps(self) -> dict[Path, _Stamp]:
        known = [preset.path for preset in self._presets if preset.path]
        paths = dict.fromkeys([*known, *(file.absolute() for file in library.user_files())])
        return {path: stamp for path in paths if (stamp := _stamp(path))}


def _stamp(path: Path) -> _Stamp:
    """Empty if there is no such file."""
    try:
        status = path.stat()
    except OSError:
        return ()
    return (status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns)
