"""Ctrl-C, which must end a run quietly whatever the run is doing.

Python raises `KeyboardInterrupt` wherever it happens to be. A compiled library that is loading
or solving may turn that into another error, or swallow it. So the key is also remembered here.
"""

from __future__ import annotations

import os
import signal
import sys
from collections.abc import Callable

_pressed = False


def exit_on_interrupt() -> None:
    """Have Ctrl-C end the process at once. This suits the start, with nothing to tidy up."""
    _handle_with(_exit)


def raise_on_interrupt() -> None:
    """Have Ctrl-C raise `KeyboardInterrupt`, and be remembered for `stop_if_interrupted`."""
    _handle_with(_remember_and_raise)
    sys.unraisablehook = _report_unless_interrupt


def was_pressed() -> bool:
    """Whether Ctrl-C was pressed during this run."""
    return _pressed


def stop_if_interrupted() -> None:
    """Raise `KeyboardInterrupt` again if Ctrl-C was pressed and the run has gone on."""
    if _pressed:
        raise KeyboardInterrupt


def _handle_with(handler: Callable[[int, object], None]) -> None:
    if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:  # as it is for a job in the background
        signal.signal(signal.SIGINT, handler)


def _exit(_signal: int, _frame: object) -> None:
    os.write(2, b"\nAborted!\n")
    os._exit(1)


def _remember_and_raise(_signal: int, _frame: object) -> None:
    global _pressed
    _pressed = True
    raise KeyboardInterrupt


def _report_unless_interrupt(unraisable: sys.UnraisableHookArgs) -> None:
    if not isinstance(unraisable.exc_value, KeyboardInterrupt):
        sys.__unraisablehook__(unraisable)
