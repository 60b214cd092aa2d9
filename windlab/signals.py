"""Ctrl-C and SIGTERM as one exception, which some work can put off until it is done."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

_SIGNALS = (signal.SIGINT, signal.SIGTERM)
#: A scheduler sends one of the last two before a timeout or a preemption.
ENDING_SIGNALS = [
    s for s in signal.Signals if s.name in ("SIGINT", "SIGTERM", "SIGUSR1", "SIGUSR2")
]


class Stopped(KeyboardInterrupt):
    def __init__(self, number: int) -> None:
        self.exit_status = 128 + number


@contextmanager
def _handled_by(handler: Callable[[int], None]) -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    earlier = [signal.signal(number, lambda got, frame: handler(got)) for number in _SIGNALS]
    try:
        yield
    finally:
        for number, previous in zip(_SIGNALS, earlier, strict=True):
            signal.signal(number, previous)


def _stop(number: int) -> None:
    raise Stopped(number)


@contextmanager
def stoppable() -> Iterator[None]:
    with _handled_by(_stop):
        yield


@contextmanager
def uninterrupted() -> Iterator[None]:
    received: list[int] = []
    with _handled_by(received.append):
        yield
    if received:
        _stop(received[0])


class _Carrier(BaseException):
    """Takes a signal handler's exception past the code that turns exceptions into failed runs."""


@contextmanager
def handlers_heard() -> Iterator[None]:
    """What a launcher's signal handlers raise leaves this block, whatever is caught within it."""

    def carried(handler: Any, number: int, frame: Any) -> None:
        try:
            handler(number, frame)
        except (Exception, SystemExit) as error:
            raise _Carrier(error) from None

    main = threading.current_thread() is threading.main_thread()
    earlier = {n: own for n in ENDING_SIGNALS if main and callable(own := signal.getsignal(n))}
    try:
        for number, handler in earlier.items():
            signal.signal(number, partial(carried, handler))
        yield
    except _Carrier as carrier:
        raise carrier.args[0] from None
    finally:
        for number, handler in earlier.items():
            signal.signal(number, handler)
