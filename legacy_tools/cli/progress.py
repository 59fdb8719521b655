"""A progress bar that appears only on a terminal, and only once a run has proved long."""

from __future__ import annotations

import sys
import time
from contextlib import ExitStack
from typing import Protocol

import click

_DELAY_S, _REDRAW_S = 0.5, 0.1


class _Bar(Protocol):
    """What is used of click's progress bar, whose class is not public."""

    pos: int

    def update(self, n_steps: int) -> None: ...


class Progress:
    """The bar on standard error. It is erased before anything else is printed beside it."""

    def __init__(self) -> None:
        self._on_terminal = bool(sys.stderr and sys.stderr.isatty())
        self._shares_terminal = self._on_terminal and sys.stdout.isatty()
        self._due, self._drawn = time.monotonic() + _DELAY_S, False
        self._bar: _Bar | None = None
        self._total = 0
        self._stack = ExitStack()

    def show(self, done: int, total: int) -> None:
        """Draw the bar at `done` of `total` steps, if a drawing is due."""
        if not self._on_terminal or done >= total or time.monotonic() < self._due:
            return
        if self._bar is None or total != self._total:  # each stage of a run has its own bar
            self.close()
            self._total = total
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
        """Erase the bar if the results go to the same terminal."""
        if self._shares_terminal:
            self._erase()

    def close(self) -> None:
        """Erase the bar, and give the cursor back."""
        self._erase()
        self._stack.close()
