"""What the text of a date, a time or a name states."""

from dataclasses import dataclass
from typing import Generic, TypeVar

_Value = TypeVar("_Value", covariant=True)


@dataclass(frozen=True)
class Stated(Generic[_Value]):
    """A value, and the remark after it.

    `note` tells how it was read, where the originals read it otherwise, and `doubt` how else it
    may be meant. A text that is `explicit`, such as an ISO date, overrules its annotation.
    """

    value: _Value
    remark: str = ""
    note: str = ""
    doubt: str = ""
    explicit: bool = False
