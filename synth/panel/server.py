"""Serves the panel to its owner alone: on loopback, under a secret path, and only to its own page."""

import asyncio
import logging
import secrets
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from http import HTTPStatus
from pathlib import Path

from aiohttp import WSCloseCode, web
from aiohttp.typedefs import Handler

from synth.errors import SidsynthError
from synth.files.midi_file import MAX_FILE_BYTES
from synth.panel import dropped_files
from synth.panel.page_connection import PageConnection
from synth.panel.shared_state import SharedState
from synth.workspace.workspace import Workspace

MAX_MESSAGE_BYTES = 64 * 1024
_LOOPBACK = "127.0.0.1"
_PAGE_FOLDER = Path(__file__).with_name("page")
_CONTENT_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_CLOSING_SECONDS = 0.3


class _Site:
    def __init__(self, shared: SharedState, port: int) -> None:
        self._shared = shared
        self._token = secrets.token_urlsafe(24)
        self._hosts = [f"{name}:{port}" for name in (_LOOPBACK, "localhost")]
        self._files = {path.name: path for path in _PAGE_FOLDER.glob("*") if path.suffix in _CONTENT_TYPES}
        self._sockets: set[web.WebSocketResponse] = set()
        self._opening = asyncio.Lock()  # one file at a time, in their order
        self.address = f"http://{self._hosts[0]}/{self._token}/"

    def application(self) -> web.Application:
        application = web.Application(middlewares=[self._guard], client_max_size=MAX_MESSAGE_BYTES)
        application.add_routes(
            [
                web.get("/{token}", self._add_slash),
                web.get("/{token}/socket", self._connect_page),
                web.get(r"/{token}/takes/{number:\d{1,6}}", self._take),
                web.post("/{token}/open", self._open),
                web.get("/{token}/{name:[^/]*}", self._file),
            ]
        )
        application.on_response_prepare.append(_add_headers)
        application.on_shutdown.append(self._close_sockets)
        return application

    @web.middleware
    async def _guard(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        """Host stops a foreign name that resolves to loopback, and Origin a foreign page."""
        host = request.headers.get("Host")
        if host not in self._hosts or request.headers.get("Origin", f"http://{host}") != f"http://{host}":
            raise web.HTTPForbidden(text="The panel answers only its own page on this computer.")
        token = request.path.removeprefix("/").partition("/")[0]
        if not secrets.compare_digest(token.encode(errors="replace"), self._token.encode()):
            raise web.HTTPForbidden(text="Open the whole address that `sidsynth play --panel` printed.")
        return await handler(request)

    async def _add_slash(self, _: web.Request) -> web.Response:
        raise web.HTTPFound(f"/{self._token}/")

    async def _file(self, request: web.Request) -> web.Response:
        path = self._files.get(request.match_info["name"] or "index.html")
        if not path:
            raise web.HTTPNotFound
        return web.Response(body=path.read_bytes(), content_type=_CONTENT_TYPES[path.suffix], charset="utf-8")

    async def _take(self, request: web.Request) -> web.FileResponse:
        takes, number = self._shared.session.recorder.finished, int(request.match_info["number"])
        if number >= len(takes):
            raise web.HTTPNotFound
        return web.FileResponse(takes[number].path, headers={"Content-Type": "audio/wav"})

    async def _open(self, request: web.Request) -> web.Response:
        """The body is a file. All that there is to say about it reaches the page as notices."""
        session, name = self._shared.session, dropped_files.file_name(request.query.get("name", ""))
        if (request.content_length or 0) > MAX_FILE_BYTES:
            raise web.HTTPRequestEntityTooLarge(MAX_FILE_BYTES, request.content_length or 0)
        content = await request.clone(client_max_size=MAX_FILE_BYTES).read()
        async with self._opening:
            try:
                preset = await asyncio.to_thread(dropped_files.open_dropped, session, name, content)
                if preset:
                    with self._shared.editor.lock:
                        self._shared.editor.follow()
                        self._shared.editor.add(preset)
            except SidsynthError as error:
                session.notices.warn(f"{error}.")
            except Exception as error:  # the music goes on
                session.notices.warn(f"The panel failed to open {name}: {error!r}")
        return web.Response(status=HTTPStatus.NO_CONTENT)

    async def _connect_page(self, request: web.Request) -> web.WebSocketResponse:
        opened = web.WebSocketResponse(
            max_msg_size=MAX_MESSAGE_BYTES, compress=False, timeout=_CLOSING_SECONDS
        )
        await opened.prepare(request)
        self._sockets.add(opened)
        try:
            await PageConnection(self._shared, opened).run()
        except Exception as error:  # the music goes on, and the page connects again
            self._shared.session.notices.warn(f"The panel failed: {error!r}")
        finally:
            self._sockets.discard(opened)
        return opened

    async def _close_sockets(self, _: web.Application) -> None:
        closing = [asyncio.create_task(each.close(code=WSCloseCode.GOING_AWAY)) for each in self._sockets]
        if closing:
            await asyncio.wait(closing, timeout=_CLOSING_SECONDS)


async def _add_headers(_: web.Request, response: web.StreamResponse) -> None:
    response.headers.update(
        {
            "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'",
            "Referrer-Policy": "no-referrer",
            "X-Content-Type-Options": "nosniff",
            "Cache-Control": "no-store",
        }
    )


async def _serve(site: _Site, listener: socket.socket, closing: asyncio.Event) -> None:
    # aiohttp would print a traceback over the terminal's display for each malformed request.
    quiet = logging.Logger(__name__, logging.CRITICAL)
    runner = web.AppRunner(
        site.application(), access_log=None, logger=quiet, shutdown_timeout=_CLOSING_SECONDS
    )
    await runner.setup()
    await web.SockSite(runner, listener).start()
    await closing.wait()
    await runner.cleanup()


@contextmanager
def serving(workspace: Workspace, take_path: Path) -> Iterator[str]:
    """Runs the panel in a thread of its own, and gives its address."""
    try:
        listener = socket.create_server((_LOOPBACK, 0))
    except OSError as error:
        raise SidsynthError(
            f"the panel cannot listen on {_LOOPBACK}: {error.strerror}; leave out --panel"
        ) from None
    shared = SharedState(workspace, take_path)
    site = _Site(shared, listener.getsockname()[1])
    loop, closing = asyncio.new_event_loop(), asyncio.Event()

    def run() -> None:
        with asyncio.Runner(loop_factory=lambda: loop) as runner:
            runner.run(_serve(site, listener, closing))

    thread = threading.Thread(target=run, name="panel", daemon=True)
    thread.start()
    try:
        yield site.address
    finally:
        loop.call_soon_threadsafe(closing.set)
        thread.join(10 * _CLOSING_SECONDS)
