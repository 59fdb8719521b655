"""A number as Fortran's list-directed READ takes it, or with a decimal comma."""

from __future__ import annotations

import re
from typing import NamedTuple

from legacy_tools.core.errors import InputError

from .values import LARGEST, expected

_NUMBER = (
    r"(?:(?P<repeat>0*[1-9][0-9]{0,8})\*)?"
    r"(?P<digits>[-+]?(?:[0-9]+(?:\.[0-9]*|,[0-9]+)?|[.,][0-9]+))"
    r"(?:[dDeEqQ](?P<power>[-+]?[0-9]+)|(?P<bare_power>[-+][0-9]+))?"
)
_GROUPED = (
    r"[-+]?[1-9][0-9]{0,2}"
    r"(?:(?:,[0-9]{3})+(?:\.[0-9]*)?|(?:\.[0-9]{3})+,[0-9]+)(?![0-9])"
)
_TIMES_TEN = r"\s+[xX*\xd7\xb7]\s*10(?![0-9])"


class Number(NamedTuple):
    """A number, the text after it, and how often it is repeated: 3 for `3*0.0`."""

    value: float
    rest: str
    repeat: int = 1


def plain_number(text: str) -> float | None:
    """The value of a text that is just a number, such as `398600.4415d0`, else None.

    Nearly every value is of this form, so it is read without any pattern.
    """
    try:
        value = float(text.replace("d", "e").replace("D", "e"))
    except ValueError:
        return None
    return value if abs(value) <= LARGEST and text.isascii() and "_" not in text else None


def leading_number(text: str, *, decimal_comma: bool = False) -> Number:
    """The number with which `text` begins. `decimal_comma` says that no comma marks thousands."""
    match = re.match(_NUMBER, text)
    if not match:
        raise expected("a number", text)
    digits, rest = match["digits"], text[match.end() :]
    grouped = re.match(_GROUPED, text[match.start("digits") :])
    if grouped and not (decimal_comma and grouped[0] == digits):
        raise InputError(
            f'the comma or point in "{grouped[0][:60]}" could be a thousands mark: '
            "write the number with a decimal point and no thousands marks"
        )
    if re.match(_TIMES_TEN, rest):
        raise expected("a number", text)
    power = match["power"] or match["bare_power"] or "0"
    if re.search("[0-9],", digits) and re.match(r"[.,][0-9]", rest):
        digits, power = digits.partition(",")[0], "0"  # a list, such as 2,7.5
        rest = text[match.start("digits") + len(digits) :]
    value = float(f"{digits.replace(',', '.')}e{power}")
    if abs(value) > LARGEST:
        raise expected("a number no larger than 1e30", text)
    return Number(value, rest, int(match["repeat"] or 1))


def with_repeats_written_out(text: str) -> str:
    """`2*0.0, 7.5` as `0.0, 0.0, 7.5`, for a line that holds a date, a time or a vector."""
    if "*" not in text:
        return text
    return re.sub(
        r"(?<![^\s,])([1-3])\*([-+.0-9][-+.0-9dDeEqQ]*)",
        lambda match: ", ".join([match[2]] * int(match[1])),
        text,
    )


def is_one_number(text: str) -> bool:
    """Whether the whole of `text` has the form of a number."""
    return re.fullmatch(_NUMBER, text) is not None
