"""One open page. The server speaks only when spoken to, so nothing piles up for a page that is frozen."""

import asyncio
from contextlib import suppress

from aiohttp import WSMsgType, web

from synth.errors import SidsynthError
from synth.panel import requests, views
from synth.panel.keys import Keys
from synth.panel.shared_state import SharedState

_PATIENCE_SECONDS = 2.0
_PLAYING = ("note", "bend", "sustain")


class PageConnection:
    def __init__(self, shared: SharedState, socket: web.WebSocketResponse) -> None:
        self._shared = shared
        self._socket = socket
        self._keys = Keys(shared.session)
        self._requests = requests.Requests(shared, self._keys)
        self._news = shared.session.notices.reader()
        self._told: dict[str, views.View] = {}

    async def run(self) -> None:
        loop = asyncio.get_running_loop()
        watchdog = loop.call_later(_PATIENCE_SECONDS, self._keys.release_all)
        try:
            with suppress(ConnectionError):
                self._news()  # what came before is in the terminal
                await self._send("hello", views.hello(self._shared.session))
                with self._shared.editor.lock:
                    self._shared.editor.follow()
                await self._tell_changes()
                async for message in self._socket:
                    watchdog.cancel()
                    watchdog = loop.call_later(_PATIENCE_SECONDS, self._keys.release_all)
                    if message.type is WSMsgType.TEXT:
                        await self._answer(message.data)
        finally:
            watchdog.cancel()
            self._keys.release_all()

    async def _answer(self, text: str) -> None:
        kind = None
        try:
            request = requests.parse(text)
            kind = request.get("type")
            if kind in _PLAYING:
                self._requests.obey(request)
                return
            with self._shared.editor.lock:
                self._shared.editor.follow()
                self._requests.obey(request)
            if kind in ("save_as", "details"):
                await self._send("saved", {})
        except SidsynthError as error:
            await self._send(
                "notice", {"text": f"{str(error)[:1].upper()}{str(error)[1:]}.", "is_warning": True}
            )
        await self._tell_changes()
        if kind == "poll":
            await self._socket.send_bytes(self._shared.scope())
            await self._send("frame", views.frame(self._shared.session))

    async def _tell_changes(self) -> None:
        for kind, view in self._shared.state().items():
            if view != self._told.get(kind):
                self._told[kind] = view
                await self._send(kind, view)
        for notice in self._news():
            await self._send("notice", notice._asdict())

    async def _send(self, kind: str, view: views.View) -> None:
        await self._socket.send_json({"type": kind, **view})
