"""A value of the input that is no single number: a date, a time of day or a name."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from legacy_tools.core.errors import note, warn

from .fields import Rival

_Value = TypeVar("_Value", covariant=True)


@dataclass(frozen=True)
class Stated(Generic[_Value]):
    """What a text states.

    `note` tells how it was read, where the originals read it otherwise, and `doubt` how else it
    may be meant. A text that is `explicit`, such as an ISO date, overrules its annotation.
    """

    value: _Value
    remark: str = ""
    note: str = ""
    doubt: str = ""
    explicit: bool = False


@dataclass(frozen=True)
class TextField(Generic[_Value]):
    """A value with a parser of its own. `name`, `labels` and `rivals` are as in `Field`.

    `first_words` is a pattern for how the value may begin, other than with a number.
    """

    name: str
    interpret: Callable[[str], Stated[_Value]]
    labels: str
    rivals: tuple[Rival, ...] = ()
    first_words: str = ""

    def read(self, text: str, place: str = "") -> _Value:
        """The value on a line of a file, or of a menu answer, with its note or warning given."""
        stated = self.interpret(text)
        self.tell(text, stated, place)
        return stated.value

    def tell(self, text: str, stated: Stated[object], place: str) -> None:
        """Give the note or the warning, if any, for how `text` was read."""
        if stated.note:
            note(f'{place}{self.name}: "{text[:60]}" {stated.note}')
        if stated.doubt:
            warn(f'{place}{self.name}: "{text[:60]}": {stated.doubt}')
