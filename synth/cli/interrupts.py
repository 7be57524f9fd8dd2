"""Lets Ctrl-C, `kill` and a closed terminal stop a command only where it can finish or clear away its files.

Raised at any moment, as Python would, an interrupt could strike as a thread starts or a lock is half taken.
"""

import signal
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager

from synth.system import calls

_STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, *calls.QUIT_SIGNALS)


def stop_requests() -> AbstractContextManager[Callable[[], bool]]:
    """Gives a function that tells whether one has come. Under nohup, a closed terminal is none."""
    return _noted([*_STOP_SIGNALS, *filter(_is_fatal, calls.HANG_UP_SIGNALS)])


@contextmanager
def deferred_interrupts() -> Iterator[Callable[[], None]]:
    """Gives a function to call often, which raises KeyboardInterrupt once a fatal signal has come."""
    with _noted(filter(_is_fatal, (*_STOP_SIGNALS, *calls.HANG_UP_SIGNALS))) as has_come:

        def check() -> None:
            if has_come():
                raise KeyboardInterrupt

        yield check
        check()


def _is_fatal(number: int) -> bool:
    return signal.getsignal(number) in (signal.SIG_DFL, signal.default_int_handler)


@contextmanager
def _noted(numbers: Iterable[int]) -> Iterator[Callable[[], bool]]:
    caught: list[bool] = []

    def note(*_: object) -> None:
        caught.append(True)

    before = {number: signal.signal(number, note) for number in numbers}
    try:
        # After the signals, so that Windows asks this handler before the C library's.
        with calls.closing_console_caught(note):
            yield lambda: bool(caught)
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
