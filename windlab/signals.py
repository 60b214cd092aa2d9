"""Ctrl-C and SIGTERM as one exception, which some work can put off until it is done."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_SIGNALS = (signal.SIGINT, signal.SIGTERM)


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
