"""Lifts the sounds of the tune that plays, and lists them until the next lift. Saving one keeps it."""

import threading
from dataclasses import replace

from synth.engine.engine import LEFT_OUT
from synth.errors import InputError, SidsynthError
from synth.limits import LIFT_SECONDS, MAX_LIFT_SECONDS
from synth.live.session import Session
from synth.sound.preset import Preset
from synth.tunes.tune import Tune
from synth.workspace.editor import Editor

_KEY_PREFIX = "lifted-"
_SECONDS_AHEAD = 10  # of the place that is being heard


def is_lifted(preset: Preset) -> bool:
    return not preset.path and preset.key.startswith(_KEY_PREFIX)


class Lifter:
    def __init__(self, session: Session, editor: Editor) -> None:
        self._session, self._editor = session, editor
        self._freed: list[int] = []  # slots
        self.is_busy = False
        self.lifts = 0

    @property
    def tune(self) -> Tune | None:
        """The one that plays, if it can be lifted."""
        playing = self._session.player.playing
        return (
            playing.music
            if playing and isinstance(playing.music, Tune) and playing.music.log_writes
            else None
        )

    def start(self) -> None:
        """It takes a few seconds, on a thread of its own."""
        tune, playing = self.tune, self._session.player.playing
        if not (tune and playing):
            raise InputError("no C64 tune or PSG log is open; drop one on the panel")
        if not self.is_busy:
            self.is_busy = True
            seconds = min(max(LIFT_SECONDS, playing.player.played + _SECONDS_AHEAD), MAX_LIFT_SECONDS)
            threading.Thread(target=self._lift, args=(tune, seconds), name="lift", daemon=True).start()

    def _lift(self, tune: Tune, seconds: float) -> None:
        from synth.lift.lifting import lift_tune  # late, as most sessions lift nothing

        notices = self._session.notices
        try:
            lifted = lift_tune(tune, seconds, with_song=False)
            with self._editor.lock:
                self._list(
                    [replace(each, key=f"{_KEY_PREFIX}{self.lifts}-{each.key}") for each in lifted.presets]
                )
            self.lifts += 1
            for loss in lifted.losses:
                notices.warn(f"warning: {loss}")
            notices.tell(f"Lifted the sounds of {tune.title}. Save keeps one; they belong to its author.")
        except SidsynthError as error:
            notices.warn(f"{error}.")
        except Exception as error:  # the music goes on
            notices.warn(f"Lifting {tune.title} failed: {error!r}")
        finally:
            self.is_busy = False

    def _list(self, presets: list[Preset]) -> None:
        """They take the slots of the last lift's, but for any that is in use or has edits."""
        editor, listed = self._editor, self._session.presets[:]
        editor.follow()
        in_zones = {zone.sound.origin for preset in listed for zone in preset.zones}
        stale = [
            slot
            for slot, old in enumerate(listed)
            if is_lifted(old)
            and slot != editor.slot
            and not editor.is_unsaved(slot)
            and old.origin not in in_zones
        ]
        self._freed += stale
        with self._session.engine() as engine:
            for slot in stale:
                engine.overwrite(slot, LEFT_OUT)
            for preset in presets:
                if self._freed:
                    engine.overwrite(self._freed.pop(0), preset)
                else:
                    engine.store(preset)
