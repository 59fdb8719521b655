"""Ctrl-C and the system's requests to end, which must stop a run tidily whatever it is doing.

Each raises `KeyboardInterrupt` wherever Python happens to be, so that workers are stopped and
half-written files removed. A compiled library that is loading or solving may turn that into
another error, or swallow it. So the signal is also remembered here.
"""

from __future__ import annotations

import os
import signal
import sys
from collections.abc import Callable

_REQUESTS_TO_END = [
    getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)
]

_received: int | None = None


def exit_on_interrupt() -> None:
    """Have a signal end the process at once. This suits a time with nothing to tidy up.

    A request to end that came during the run takes effect here, so that the exit status shows it.
    """
    _handle(signal.SIGINT, _exit)
    for number in _REQUESTS_TO_END:
        _handle(number, signal.SIG_DFL)
        if number == _received:
            signal.raise_signal(number)


def raise_on_interrupt() -> None:
    """Have a signal raise `KeyboardInterrupt`, and be remembered for `stop_if_interrupted`."""
    for number in (signal.SIGINT, *_REQUESTS_TO_END):
        _handle(number, _remember_and_raise)
    sys.unraisablehook = _report_unless_interrupt


def was_pressed() -> bool:
    """Whether Ctrl-C was pressed during this run, or the run was asked to end."""
    return _received is not None


def stop_if_interrupted() -> None:
    """Raise `KeyboardInterrupt` again if a signal came and the run has gone on."""
    if was_pressed():
        raise KeyboardInterrupt


def _handle(number: int, handler: Callable[[int, object], None] | signal.Handlers) -> None:
    if signal.getsignal(number) != signal.SIG_IGN:  # as for a job in the background, or under nohup
        signal.signal(number, handler)


def _exit(_signal: int, _frame: object) -> None:
    os.write(2, b"\nAborted!\n")
    os._exit(1)


def _remember_and_raise(number: int, _frame: object) -> None:
    global _received
    _received = number
    raise KeyboardInterrupt


def _report_unless_interrupt(unraisable: sys.UnraisableHookArgs) -> None:
    if not isinstance(unraisable.exc_value, KeyboardInterrupt):
        sys.__unraisablehook__(unraisable)
