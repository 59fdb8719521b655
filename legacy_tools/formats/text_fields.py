"""A value of the input that is no single number: a date, a time of day or a name."""

from __future__ import annotations

from collections.abc import Callable
from typing import Generic, TypeVar

from legacy_tools.core.errors import note, warn

from .fields import Rival
from .stated import Stated

_Value = TypeVar("_Value", covariant=True)


class TextField(Generic[_Value]):
    """A value with a parser of its own. `name`, `labels` and `rivals` are as in `Field`.

    `first_words` is a pattern for how the value may begin, other than with a number.
    """

    def __init__(
        self,
        name: str,
        interpret: Callable[[str], Stated[_Value]],
        labels: str,
        rivals: tuple[Rival, ...] = (),
        first_words: str = "",
    ) -> None:
        self.name, self.interpret = name, interpret
        self.labels, self.rivals, self.first_words = labels, rivals, first_words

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
