"""Keep CasADi from swallowing Ctrl-C, or a request to terminate.

CasADi runs Python's signal handlers while it works. If one raises, CasADi stops at once, but it
reports that as a failed solve or as another error, and the program would go on.
"""

from __future__ import annotations

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from types import FrameType

_Handler = Callable[[int, FrameType | None], object]

_raised: list[BaseException] = []


@contextmanager
def interrupts_kept() -> Iterator[None]:
    """Whatever a signal's handler raises within the block also leaves the block."""
    in_main_thread = threading.current_thread() is threading.main_thread()
    numbers = (signal.SIGINT, signal.SIGTERM) if in_main_thread else ()
    handlers = {n: handler for n in numbers if callable(handler := signal.getsignal(n))}
    try:
        for number, handler in handlers.items():
            signal.signal(number, partial(_remember, handler))
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        if in_main_thread and _raised:
            interrupt = _raised[0]
            _raised.clear()
            raise interrupt from None


def raise_if_interrupted() -> None:
    """Raise again what a handler has raised within `interrupts_kept`."""
    if _raised:
        raise _raised[0]


def _remember(handler: _Handler, number: int, frame: FrameType | None) -> None:
    try:
        handler(number, frame)
    except BaseException as interrupt:
        _raised.append(interrupt)
        raise
