"""A number that the programs take, declared once for files, menus, options and tables."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple, overload

from legacy_tools.core.errors import InputError, note, warn

from .numbers import plain_number
from .units import Dimension, Unit
from .values import Quantity, expected, shortened

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from legacy_tools.core.numeric import Array

_NO_UNIT = Unit("", 1.0)


class Range(NamedTuple):
    """The values that a field allows, ends included. A refusal quotes the `description`."""

    description: str
    low: float = -math.inf
    high: float = math.inf
    whole: bool = False
    zero: bool = True

    @overload
    def holds(self, value: float) -> bool: ...
    @overload
    def holds(self, value: Array) -> NDArray[np.bool_]: ...
    def holds(self, value: float | Array) -> bool | NDArray[np.bool_]:
        """Whether a value, or each of an array, is allowed."""
        allowed = (self.low <= value) & (value <= self.high)
        if self.whole:
            allowed = allowed & (value % 1 == 0)
        return allowed if self.zero else allowed & (value != 0)


ANY_NUMBER = Range("a number")
POSITIVE = Range("a number above 0", low=0, zero=False)
NOT_NEGATIVE = Range("a number of 0 or more", low=0)
NOT_ZERO = Range("a number other than 0", zero=False)


def degrees_between(low: float, high: float) -> Range:
    """The angles from `low` to `high` degrees."""
    return Range(f"an angle from {low:g} to {high:g} degrees", low, high)


def whole_numbers(low: int, high: float = math.inf) -> Range:
    """The whole numbers from `low` to `high`."""
    span = f"of {low} or more" if high == math.inf else f"from {low} to {high}"
    return Range(f"a whole number {span}", low, high, whole=True)


def just_below(limit: float) -> float:
    """The upper end of a range that leaves out `limit` itself."""
    return math.nextafter(limit, -math.inf)


class Rival(NamedTuple):
    """A quantity that users put in a field's place, and a lower-case pattern for its names.

    An annotation that also matches `unless` is in order. That defaults to the field's labels.
    """

    name: str
    labels: str
    unless: str = ""


class Field(NamedTuple):
    """One number of the input. Declare one with a keyword for all but its name.

    Messages call it by `name`, and tables by `key`. Its values are in the usual unit of its
    `dimension`, so angles are in degrees. An angle that `wraps` is brought into 0 to 360.
    `hemispheres` are the words for its two signs. `labels` is a pattern, in lower case, for
    the words by which annotations name it.

    Where a method takes a `unit`, that is the unit of a bare number and of the result.
    """

    name: str
    key: str = ""
    dimension: Dimension | None = None
    allowed: Range = ANY_NUMBER
    labels: str = ""
    rivals: tuple[Rival, ...] = ()
    hemispheres: tuple[str, ...] = ()
    wraps: bool = False

    @property
    def unit(self) -> Unit:
        """The usual unit."""
        return self.dimension.usual if self.dimension else _NO_UNIT

    @property
    def is_angle(self) -> bool:
        """Whether its values are in degrees."""
        return self.unit.symbol == "deg"

    def interpret(
        self, text: str, unit: Unit | None = None, *, decimal_comma: bool = False
    ) -> Quantity:
        """All that `text` states, with its range checked and nothing said to the user."""
        value = plain_number(text)
        if value is not None:
            return Quantity(self._checked(value, text))
        from .quantities import Expectation, parse_quantity  # most files need none of it

        wanted = Expectation(self.dimension, unit or self.unit, self.hemispheres, self.labels)
        quantity = parse_quantity(shortened(text.strip()), wanted, decimal_comma=decimal_comma)
        return quantity._replace(value=self._checked(quantity.value, text))

    def read(self, text: str, unit: Unit | None = None, place: str = "") -> float:
        """The value on a line of a file, or of a menu answer, which may end in a remark.

        A unit or hemisphere that changes the number gets a note, and a doubt a warning. Both
        begin with `place`, such as `line 16: `.
        """
        quantity = self.interpret(text, unit)
        self.tell(text, quantity, unit, place)
        return quantity.value

    def tell(self, text: str, quantity: Quantity, unit: Unit | None, place: str) -> None:
        """Give the note or the warning, if any, for how `text` was read."""
        if not (quantity.converted or quantity.doubt):
            return
        value = f"{quantity.value:.12g} {(unit or self.unit).symbol}".rstrip()
        message = f'{place}{self.name}: "{text[:60]}" is read as {value}'
        if quantity.doubt:
            warn(f"{message}: {quantity.doubt}")
        else:
            note(message)

    def parse(self, text: str, unit: Unit | None = None, *, decimal_comma: bool = False) -> float:
        """The value of an option or a cell, which may have a unit but no remark and no doubt."""
        quantity = self.interpret(text, unit, decimal_comma=decimal_comma)
        if quantity.remark:
            with_unit = f", alone or with a unit of {self.dimension.name}" if self.dimension else ""
            raise expected(f"a number{with_unit or ' alone'}", text)
        if quantity.doubt:
            raise InputError(f'"{text[:60]}" is in doubt: {quantity.doubt}')
        return quantity.value

    def _checked(self, value: float, text: str) -> float:
        if not self.allowed.holds(value):
            raise expected(self.allowed.description, text)
        return value % 360 % 360 if self.wraps else value  # a tiny negative first rounds to 360
