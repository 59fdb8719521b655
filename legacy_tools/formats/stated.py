"""What a text states, apart from the parsers that find it out."""

from __future__ import annotations

from typing import Generic, NamedTuple, TypeVar

_Value = TypeVar("_Value", covariant=True)

NORTH_SOUTH = ("north", "south")
EAST_WEST = ("east", "west")


class Quantity(NamedTuple):
    """What the text of a number states.

    `converted` says that a unit or a hemisphere made `value` differ from the bare number.
    `remark` is the text that had no part in the value. `doubt` says how it might have had one.
    `has_unit` and `has_hemisphere` say that the text settles these itself.
    """

    value: float
    converted: bool = False
    remark: str = ""
    doubt: str = ""
    has_unit: bool = False
    has_hemisphere: bool = False


class Stated(Generic[_Value]):
    """What the text of a date, a time or a name states.

    `note` tells how it was read, where the originals read it otherwise, and `doubt` how else it
    may be meant. A text that is `explicit`, such as an ISO date, overrules its annotation.
    """

    def __init__(
        self,
        value: _Value,
        remark: str = "",
        note: str = "",
        doubt: str = "",
        explicit: bool = False,
    ) -> None:
        self.value, self.remark, self.explicit = value, remark, explicit
        self.note, self.doubt = note, doubt
