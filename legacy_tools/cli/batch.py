"""The loop over cases: one that fails is reported, and the rest still run."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager

import click

from legacy_tools.core.errors import LegacyToolsError
from legacy_tools.formats.text import FileError

from .interrupt import stop_if_interrupted
from .messages import current_messages, messages_to
from .output import Output
from .streams import inputs_that_are_stdout


def cause_of(error: Exception) -> str:
    """An error's cause in words for the user."""
    if isinstance(error, LegacyToolsError):
        return str(error)
    if isinstance(error, ArithmeticError):
        return "the values are too large or too small to compute with"
    if isinstance(error, MemoryError):
        return "there is not enough memory for this case"
    return f"internal error, please report it with this input: {type(error).__name__}: {error}"


def failure_message(name: str, error: Exception) -> str:
    """The line that reports a failed case, which begins with the case's name."""
    named = isinstance(error, FileError) and str(error).startswith(f"{name}:")
    return str(error) if named else f"{name}: {cause_of(error)}"


class Batch:
    """One run of a program. Leaving its `with` block sets the exit status.

    The arguments are those of `Output`.
    """

    def __init__(self, output_format: str | None, columns: Sequence[str], headed: bool) -> None:
        self.messages = current_messages()
        self.progress = self.messages.progress
        self.output = Output(output_format, columns, headed, self.messages)
        self._failed = False
        self._listening = ExitStack()

    def __enter__(self) -> Batch:
        self._listening.enter_context(messages_to(self.messages.receive))
        return self

    def __exit__(self, error_type: type[BaseException] | None, *_: object) -> None:
        self._listening.close()
        self.progress.close()
        sys.stdout.flush()
        if error_type is None and self._failed:
            sys.exit(1)

    def note(self, line: str) -> None:
        """Print a line on standard error as it is."""
        self.messages.print(line)

    def fail(self, line: str) -> None:
        """Print a line on standard error, and have the run end with status 1."""
        self._failed = True
        self.messages.print(line)

    @contextmanager
    def case(self, name: str) -> Iterator[None]:
        """One case. Its messages go under its name, and an error fails it and ends the block."""
        self.output.refuse_unknown_keys()
        with self.messages.about(name):
            try:
                yield
                self.messages.enforce_strict()
            except OSError:  # of the output, as a file's own faults are FileErrors
                raise
            except click.UsageError:  # concerns the whole run
                raise
            except Exception as error:
                stop_if_interrupted()
                self.fail(failure_message(name, error))
        stop_if_interrupted()

    def run(self, names: Sequence[str], work: Callable[[str], None]) -> None:
        """Call `work` on each input's name as a case of its own, with a progress bar.

        An input that standard output goes to is refused, as the run would read what it prints.
        """
        own_output = inputs_that_are_stdout(names)
        for done, name in enumerate(names, 1):
            with self.case(name):
                if name in own_output:
                    raise FileError("this run's output goes to this file, so it is no input", name)
                work(name)
            self.progress.show(done, len(names))
