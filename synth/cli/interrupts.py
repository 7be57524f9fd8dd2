"""Lets Ctrl-C, `kill` and a closed terminal stop a command only where it can clear away unfinished files."""

import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def deferred_interrupts() -> Iterator[Callable[[], None]]:
    """Gives a function to call often, which raises KeyboardInterrupt once one of those signals has come.

    Raised at any moment, as Python would, that could strike while a thread starts or a lock is half taken.
    """
    caught: list[int] = []

    def check() -> None:
        if caught:
            raise KeyboardInterrupt

    handlers = {each: signal.getsignal(each) for each in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)}
    fatal = [each for each in handlers if handlers[each] in (signal.SIG_DFL, signal.default_int_handler)]
    for each in fatal:
        signal.signal(each, lambda number, _: caught.append(number))
    try:
        yield check
        check()
    finally:
        for each in fatal:
            signal.signal(each, handlers[each])
