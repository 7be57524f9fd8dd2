"""The page's controls for the song or tune that plays."""

from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from typing import Any

from synth.errors import InputError
from synth.files.midi_file import MAX_FILE_BYTES, MAX_SONG_HOURS
from synth.files.text import size_text
from synth.live.file_player import FilePlayer
from synth.live.session import Session
from synth.panel.dropped_files import file_name
from synth.sound import document
from synth.sound.parameters import number, switch, whole
from synth.sound.values import read_value
from synth.tunes.tune import Tune

_Request = Mapping[str, Any]

_ON = switch("on", False, "")
_SECONDS = number("seconds", 0, MAX_SONG_HOURS * 3600, 0, "s", "")
_VOLUME = number("volume", 0, 100, 100, "%", "")
_FULL_VOLUME = 100  # gain is its square, as with MIDI's volume
_CHOOSER = ThreadPoolExecutor(1, "sub-song")


def handlers(session: Session) -> dict[str, Callable[[_Request], None]]:
    """By the type of their requests."""
    player = session.player
    return {
        "pause": lambda request: player.pause(_is_on(request)),
        "seek": lambda request: player.seek(read_value(_SECONDS, request.get("seconds"))),
        "loop": lambda request: _change(player, loops=_is_on(request)),
        "song_volume": lambda request: _change(
            player, gain=(read_value(_VOLUME, request.get("volume")) / _FULL_VOLUME) ** 2
        ),
        "mute": partial(_mark_voice, player, "muted"),
        "solo": partial(_mark_voice, player, "soloed"),
        "sub_song": partial(_choose_song, session),
        "close_file": lambda _: player.close(),
        "unsent_file": _explain_unsent,
    }


def view(session: Session) -> dict[str, Any]:
    playing, transport = session.player.playing, session.player.transport
    if not playing:
        return {"file": None, "most_bytes": MAX_FILE_BYTES}
    music, player = playing.music, playing.player
    song, songs = (music.song, music.songs) if isinstance(music, Tune) else (1, 1)
    unheard = transport.unheard(len(player.voices))
    return {
        "file": {"heading": player.heading, "song": song, "songs": songs},
        "most_bytes": MAX_FILE_BYTES,
        "is_playing": not (transport.is_paused or player.has_ended),
        "loops": transport.loops,
        "volume": round(_FULL_VOLUME * transport.gain**0.5),
        "voices": [
            {
                "name": name,
                "mute": voice in transport.muted,
                "solo": voice in transport.soloed,
                "is_heard": voice not in unheard,
            }
            for voice, name in enumerate(player.voices)
        ],
    }


def progress(session: Session) -> dict[str, Any] | None:
    """What changes with every frame."""
    if not (playing := session.player.playing):
        return None
    player = playing.player
    return {"heading": player.heading, "played": player.played, "seconds": player.seconds}


def _explain_unsent(request: _Request) -> None:
    name = file_name(document.text("name", request.get("name", "")))
    if request.get("is_too_large"):
        raise InputError(
            f"the file {name} is over the limit of {size_text(MAX_FILE_BYTES)}; is it the right one?"
        )
    raise InputError(f"the browser cannot read {name}; if that is a folder, drop a file from it")


def _is_on(request: _Request) -> bool:
    return bool(read_value(_ON, request.get("on")))


def _change(player: FilePlayer, **fields: Any) -> None:
    player.transport = replace(player.transport, **fields)


def _mark_voice(player: FilePlayer, field: str, request: _Request) -> None:
    playing = player.playing
    if not (playing and playing.player.voices):
        raise InputError("nothing with voices is open")
    voices = whole("voice", 0, len(playing.player.voices) - 1, 0, "")
    voice, marked = int(read_value(voices, request.get("voice"))), getattr(player.transport, field)
    _change(player, **{field: marked | {voice} if _is_on(request) else marked - {voice}})


def _choose_song(session: Session, request: _Request) -> None:
    playing = session.player.playing
    songs = playing.music.songs if playing and isinstance(playing.music, Tune) else 1
    song = int(read_value(whole("song", 1, songs, 1, ""), request.get("song")))

    def choose() -> None:
        try:
            session.player.choose_song(song)
        except InputError as error:
            session.notices.warn(f"{error}.")

    # A tune may run for a while before its first note, and the page's keys must not wait for that.
    _CHOOSER.submit(choose)
