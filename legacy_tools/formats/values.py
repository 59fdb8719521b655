"""What every reader of a value shares: what it states, its limits, and how it is refused."""

from __future__ import annotations

from typing import NamedTuple

from legacy_tools.core.errors import InputError

LARGEST = 1e30
"""No number of the input may be larger, so that its square and its cube are still finite."""

LONGEST_LINE = 500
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


def shortened(line: str) -> str:
    """A line of a length that the patterns search quickly. Only a remark is lost by this.

    A number that is cut ends in a mark that no number has, and so is refused.
    """
    if len(line) <= LONGEST_LINE:
        return line
    line = " ".join(line.split())
    return line if len(line) <= LONGEST_LINE else line[: LONGEST_LINE - 1] + "\u2026"


def expected(what: str, text: str) -> InputError:
    """The error that says what was expected, and quotes the start of the text found instead."""
    shown = text if len(text) <= 60 else text[:57] + "..."
    shown = "".join(character if character.isprintable() else " " for character in shown)
    return InputError(f"expected {what}, found " + (f'"{shown}"' if text else "nothing"))
