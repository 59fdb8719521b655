"""What a run says on standard error: warnings, notes and the optimiser's log."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Literal, NamedTuple

import click

from legacy_tools.core.errors import LegacyToolsError, LegacyToolsWarning, notes_to

from .progress import Progress


class Message(NamedTuple):
    """A warning casts doubt on a result, a note tells what was done, a log line shows progress."""

    kind: Literal["warning", "note", "log"]
    text: str


class StrictError(LegacyToolsError):
    """A case has a warning, and the user gave `--strict`."""

    def __init__(self, message: str = "failed, because --strict allows no warning") -> None:
        super().__init__(message)


_listener: ContextVar[Callable[[Message], None] | None] = ContextVar("messages", default=None)


def send(message: Message) -> None:
    """Pass a message to the listener that `messages_to` has set, if there is one."""
    if listener := _listener.get():
        listener(message)


@contextmanager
def messages_to(listener: Callable[[Message], None]) -> Iterator[None]:
    """Pass the package's warnings, notes and log lines within the `with` block to `listener`."""
    token = _listener.set(listener)
    try:
        with warnings.catch_warnings(), notes_to(lambda text: listener(Message("note", text))):
            warnings.simplefilter("ignore")  # NumPy's and the like: we refuse their causes by name
            warnings.simplefilter("always", LegacyToolsWarning)
            warnings.showwarning = lambda text, *_, **__: listener(Message("warning", str(text)))
            yield
    finally:
        _listener.reset(token)


class Messages:
    """Prints the messages of one run, and knows which warnings bear on the present case.

    A warning bears on the `about` block that it was given in, and on the blocks within that one.
    So a warning about an option counts for every case, and one about a table for all its rows.
    """

    def __init__(self) -> None:
        self.strict = False
        self.progress = Progress()
        self._subject = ""
        self._given: list[Message] = []
        self._held: dict[Message, list[str]] | None = None

    @contextmanager
    def about(self, subject: str, *, lasting: bool = False) -> Iterator[None]:
        """Put `subject` before the block's messages. `lasting` warnings count after it, too."""
        outer_subject, outer_count = self._subject, len(self._given)
        self._subject = subject
        try:
            yield
        finally:
            self._subject = outer_subject
            if not lasting:
                del self._given[outer_count:]

    @contextmanager
    def each_once(self, rows: int) -> Iterator[None]:
        """Hold back the warnings and notes of so many rows, and print each once after the last.

        Each row is an `about` block. Its warnings still bear on it, and on no other.
        """
        held: dict[Message, list[str]] = {}
        outer, self._held = self._held, held
        try:
            yield
        finally:
            self._held = outer
            for (kind, text), subjects in held.items():
                subject = subjects[0]
                if len(subjects) == rows > 1:
                    subject = f"{self._subject}, every row" if self._subject else "every row"
                elif len(subjects) > 1:
                    subject += f" and {len(subjects) - 1} more of the {rows} rows"
                self._print_about(subject, f"{kind}: {text}")

    def receive(self, message: Message) -> None:
        """Print a message under its subject. A warning or a note is not repeated within a case."""
        if message.kind == "log":
            self._print_about(self._subject, message.text)
        elif message not in self._given:
            self._given.append(message)
            if self._held is None:
                self._print_about(self._subject, f"{message.kind}: {message.text}")
            else:
                self._held.setdefault(message, []).append(self._subject)

    def _print_about(self, subject: str, text: str) -> None:
        self.print(f"{subject}: {text}" if subject else text)

    def print(self, line: str) -> None:
        """Print a line on standard error as it is."""
        self.progress.make_way_for_note()
        sys.stdout.flush()  # keeps the two streams in order where they meet
        click.echo(line, err=True)

    def warnings_text(self) -> str | None:
        """The warnings that bear on the present case as one text, or None if there are none."""
        return "; ".join(text for kind, text in self._given if kind == "warning") or None

    def enforce_strict(self) -> None:
        """Fail the present case if it has a warning and the user gave `--strict`."""
        if self.strict and self.warnings_text():
            raise StrictError


def current_messages() -> Messages:
    """The messages of the command that is running, or new ones outside a command."""
    context = click.get_current_context(silent=True)
    return context.ensure_object(Messages) if context else Messages()
