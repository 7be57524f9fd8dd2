"""One thread that makes and lists all of rtmidi's ports, for as long as the process lives.

Core MIDI tells of new and lost devices only through the run loop of the thread that made the process's
first client, and rtmidi turns the run loop of whichever thread counts the ports.
"""

import functools
import threading
from collections.abc import Callable
from concurrent.futures import Future
from queue import SimpleQueue
from typing import Any, TypeVar

_Result = TypeVar("_Result")
_Jobs = SimpleQueue[tuple[Callable[[], Any], Future[Any]]]


def on_home_thread(action: Callable[[], _Result]) -> _Result:
    outcome: Future[_Result] = Future()
    _jobs().put((action, outcome))
    return outcome.result()


@functools.cache
def _jobs() -> _Jobs:
    jobs: _Jobs = SimpleQueue()
    # Not an executor's thread: a driver that hangs in one would keep the program alive.
    threading.Thread(target=_serve, args=[jobs], name="rtmidi", daemon=True).start()
    return jobs


def _serve(jobs: _Jobs) -> None:
    while True:
        action, outcome = jobs.get()
        try:
            outcome.set_result(action())
        except Exception as error:
            outcome.set_exception(error)
