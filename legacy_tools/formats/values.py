"""One value from one line: a Fortran number, a whole number, a date or a time.

Each parser raises `InputError` with what it expected; the caller adds where.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable

from legacy_tools.core.errors import InputError

LARGEST = 1e30

# A remark follows a blank and starts with a letter or one of ! # % / (
REMARK = r"(?:,?\s+(?P<remark>(?:[^\W\d_]|[!#%/(]).*)|,)?"
_NUMBER = re.compile(
    r"(?P<digits>[-+]?(?:[0-9]+(?:\.[0-9]*|,[0-9]+)?|[.,][0-9]+))"
    r"(?:[dDeE](?P<power>[-+]?[0-9]+)|(?P<bare_power>[-+][0-9]+))?" + REMARK
)
_GROUPED = (
    r"[-+]?[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]*)?|[-+]?[1-9][0-9]{0,2}(?:\.[0-9]{3})+,[0-9]+"
)
_CONTINUED = r"[dDeE]\s*[-+]?\s*[0-9]+\b.*|/\s*[0-9.]+|[xX]\s*10\b.*"


def expected(what: str, text: str) -> InputError:
    shown = text if len(text) <= 60 else text[:57] + "..."
    shown = "".join(c if c.isprintable() else " " for c in shown)
    return InputError(f"expected {what}, found " + (f'"{shown}"' if text else "nothing"))


def number(text: str, *, decimal_comma: bool = False) -> float:
    """A Fortran real. `decimal_comma` says that a comma is known to be no thousands mark."""
    match = _NUMBER.fullmatch(text)
    digits = match["digits"] if match else text
    if "," in digits and not (match and decimal_comma) and re.fullmatch(_GROUPED, digits):
        raise InputError(
            f'the comma or point in "{digits}" could be a thousands mark: '
            "write the number with a decimal point and no thousands marks"
        )
    if not match or (match["remark"] and re.fullmatch(_CONTINUED, match["remark"])):
        raise expected("a number", text)
    value = float(f"{digits.replace(',', '.')}e{match['power'] or match['bare_power'] or 0}")
    if abs(value) > LARGEST:
        raise expected("a number no larger than 1e30", text)
    return value


def remark_of(text: str) -> str:
    """What follows the value on a line, if anything does."""
    match = re.search(r"\s[!#%/(\s]*([^\W\d_].*?)[).\s]*$", text)
    return match[1] if match else ""


def limited(what: str, allowed: Callable[[float], bool]) -> Callable[[str], float]:
    """A parser of the numbers that are `allowed`, which errors describe as `what`."""

    def parse(text: str) -> float:
        value = number(text)
        if not allowed(value):
            raise expected(what, text)
        return value

    return parse


def whole(low: int, high: float = math.inf) -> Callable[[str], int]:
    span = f"of {low} or more" if high == math.inf else f"from {low} to {high}"
    parse = limited(f"a whole number {span}", lambda x: x.is_integer() and low <= x <= high)
    return lambda text: int(parse(text))


def degrees_between(low: float, high: float) -> Callable[[str], float]:
    """A parser of degrees within a range, which gives rad."""
    parse = limited(f"an angle from {low:g} to {high:g} degrees", lambda x: low <= x <= high)
    return lambda text: math.radians(parse(text))


def angle(text: str) -> float:
    """Any number of degrees, wrapped, in rad."""
    return math.radians(number(text) % 360 % 360)  # a tiny negative first rounds to 360


positive = limited("a number above 0", lambda x: x > 0)
not_negative = limited("a number of 0 or more", lambda x: x >= 0)
latitude = degrees_between(-90, 90)
