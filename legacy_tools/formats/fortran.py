"""Numbers as the original programs print them."""

from __future__ import annotations

import math

UNDEFINED = "undefined"


def d_format(value: float, digits: int) -> str:
    """Fortran's Dw.d with w = d + 6: `0.1272135732D+01`, `-.2418735969D+05`."""
    if not math.isfinite(value):
        return UNDEFINED.rjust(digits + 6)
    mantissa, _, power = f"{abs(value):.{digits - 1}e}".partition("e")
    exponent = int(power) + 1 if value else 0
    letter = "D" if -100 < exponent < 100 else ""  # a third digit takes the letter's place
    return f"{'-' if value < 0 else '0'}.{mantissa[0]}{mantissa[2:]}{letter}{exponent:+03d}"


def list_directed(value: float) -> str:
    """Compaq Fortran's `print *`, 23 columns wide: 15 digits, with an exponent below 0.1."""
    if not math.isfinite(value):
        return UNDEFINED.rjust(18).ljust(23)
    fixed = f"{value:#.15g}"
    if "e" not in fixed and abs(float(fixed)) >= 0.1:
        return f"{fixed:>18}     "
    return scientific(value, 15, "E").rjust(23)


def scientific(value: float, decimals: int, letter: str, sign: str = "") -> str:
    """Scientific notation with the three-digit exponent of Windows programs."""
    mantissa, _, power = f"{value + 0.0:{sign}.{decimals}e}".partition("e")
    return f"{mantissa}{letter}{int(power):+04d}"


def matlab(value: float) -> str:
    """MATLAB's `%+16.14e` on Windows: `+6.69635065361484e+003`."""
    return scientific(value, 14, "e", "+") if math.isfinite(value) else UNDEFINED.rjust(22)
