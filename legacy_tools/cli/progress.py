"""A progress bar that appears only on a terminal, and only once a run has proved long."""

from __future__ import annotations

import sys
import time
from contextlib import ExitStack
from typing import Any

import click

_DELAY_S, _REDRAW_S = 0.5, 0.1


class Progress:
    def __init__(self) -> None:
        self._on_terminal = bool(sys.stderr and sys.stderr.isatty())
        self._shares_terminal = self._on_terminal and sys.stdout.isatty()
        self._due, self._drawn = time.monotonic() + _DELAY_S, False
        self._bar: Any = None
        self._stack = ExitStack()

    def show(self, done: int, total: int) -> None:
        if not self._on_terminal or done >= total or time.monotonic() < self._due:
            return
        if self._bar is None:
            bar = click.progressbar(length=total, file=sys.stderr, show_pos=True, show_percent=True)
            self._bar = self._stack.enter_context(bar)
        self._bar.update(done - self._bar.pos)
        self._due, self._drawn = time.monotonic() + _REDRAW_S, True

    def make_way_for_note(self) -> None:
        """The bar comes back at the next step, since the one after may be long in coming."""
        if self._drawn:
            self._due = 0.0
        self._erase()

    def _erase(self) -> None:
        if self._drawn:
            click.echo("\r\033[K", nl=False, err=True)
            self._drawn = False

    def make_way_for_output(self) -> None:
        if self._shares_terminal:
            self._erase()

    def close(self) -> None:
        self._erase()
        self._stack.close()
