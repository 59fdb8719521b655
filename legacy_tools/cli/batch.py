"""The loop over cases: one that fails is reported, and the rest still run."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable, Sequence

import click

from legacy_tools.core.errors import LegacyToolsError, LegacyToolsWarning
from legacy_tools.formats.text import FileError

from .output import Output
from .progress import Progress


def cause_of(error: Exception) -> str:
    if isinstance(error, LegacyToolsError):
        return str(error)
    if isinstance(error, ArithmeticError):
        return "the values are too large or too small to compute with"
    return f"internal error, please report it with this input: {type(error).__name__}: {error}"


def failure_message(name: str, error: Exception) -> str:
    named = isinstance(error, FileError) and str(error).startswith(f"{name}:")
    return str(error) if named else f"{name}: {cause_of(error)}"


def heed_only_our_warnings(show: Callable[[str], None]) -> None:
    """For use within `warnings.catch_warnings`."""
    warnings.simplefilter("ignore")  # NumPy's and the like: their causes are refused by name
    warnings.simplefilter("always", LegacyToolsWarning)
    warnings.showwarning = lambda message, *_, **__: show(str(message))


class Batch:
    """One run of a program. Leaving its `with` block sets the exit status."""

    def __init__(self, output_format: str | None, columns: Sequence[str], headed: bool) -> None:
        self.progress = Progress()
        self.output = Output(output_format, columns, headed, self.progress.make_way_for_output)
        self._failed, self._name = False, ""
        self._warned: set[str] = set()
        self._warnings = warnings.catch_warnings()

    def __enter__(self) -> Batch:
        self._warnings.__enter__()
        heed_only_our_warnings(self._show_warning)
        return self

    def __exit__(self, error_type: type[BaseException] | None, *_: object) -> None:
        self._warnings.__exit__(None, None, None)
        self.progress.close()
        sys.stdout.flush()
        if error_type is None and self._failed:
            sys.exit(1)

    def _show_warning(self, message: str) -> None:
        if message not in self._warned:
            self._warned.add(message)
            self.note(f"{self._name}: warning: {message}")

    def note(self, message: str) -> None:
        self.progress.make_way_for_note()
        sys.stdout.flush()  # keeps the two streams in order where they meet
        click.echo(message, err=True)

    def fail(self, message: str) -> None:
        self._failed = True
        self.note(message)

    def attempt(self, name: str, work: Callable[[str], None]) -> None:
        """Do one case, with its warnings and its error under its name."""
        self._name = name
        self._warned.clear()
        try:
            work(name)
        except OSError:  # of the output, as a file's own faults are FileErrors
            raise
        except Exception as error:
            self.fail(failure_message(name, error))

    def run(self, names: Sequence[str], work: Callable[[str], None]) -> None:
        for done, name in enumerate(names, 1):
            self.attempt(name, work)
            self.progress.show(done, len(names))
