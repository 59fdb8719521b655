"""The errors and the warning that the package raises, and the notes that it gives."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar


class LegacyToolsError(Exception):
    """The base of every error that the package raises on purpose.

    After a call on arrays, `indices` holds the flat index of each refused entry, in rising order,
    and `reasons` holds the message that each would get on its own. Both are empty when the
    error concerns the call as a whole.
    """

    indices: Sequence[int] = ()
    reasons: Sequence[str] = ()


class InputError(LegacyToolsError, ValueError):
    """A value or a file cannot be used. The message gives the cause."""


class NotHyperbolicError(InputError):
    """The orbit has no asymptote."""


class NoSolutionError(LegacyToolsError):
    """The input is sound, but no answer exists or none was found."""


class LegacyToolsWarning(UserWarning):
    """The result is given, but the input or the model is in doubt.

    After a call on arrays, `indices` holds the flat index of each entry that is in doubt. It is
    empty when the doubt concerns the call as a whole.
    """

    indices: Sequence[int] = ()


def warn(message: str, indices: Sequence[int] = ()) -> None:
    """Tell the user of a doubt about a result, or about the entries of it at `indices`."""
    warning = LegacyToolsWarning(message)
    warning.indices = indices
    warnings.warn(warning, stacklevel=3)


_note_listener: ContextVar[Callable[[str], None] | None] = ContextVar("notes", default=None)


def note(message: str) -> None:
    """Tell the user what was done for them. Unlike a warning, a note casts no doubt on a result.

    The commands print notes. The library has no listener, and so stays silent.
    """
    if listener := _note_listener.get():
        listener(message)


@contextmanager
def notes_to(listener: Callable[[str], None]) -> Iterator[None]:
    """Pass each note that is given within the `with` block to `listener`."""
    token = _note_listener.set(listener)
    try:
        yield
    finally:
        _note_listener.reset(token)


_planning: ContextVar[bool] = ContextVar("planning", default=False)


def is_planning() -> bool:
    """Whether dates are those of a plan, which leap seconds yet to be announced do not spoil."""
    return _planning.get()


@contextmanager
def planning(plans_ahead: bool = True) -> Iterator[None]:
    """Set what `is_planning` answers within the `with` block."""
    token = _planning.set(plans_ahead)
    try:
        yield
    finally:
        _planning.reset(token)
