"""The one table of units, by dimension, in the spellings that people and tools write.

Each dimension has a usual unit, which is that of the files and of the output keys. A unit's
`size` is its value in the usual unit. Lengths, times, angles, masses and forces are listed;
the other dimensions are quotients of these, so that any length over any time is a speed.
"""

from __future__ import annotations

import math
import re
from functools import lru_cache
from typing import NamedTuple

from legacy_tools.core.lengths import ASTRONOMICAL_UNIT_KM, FOOT_KM, MILE_KM, NAUTICAL_MILE_KM

POUND_KG = 0.45359237
_STANDARD_GRAVITY_M_S2 = 9.80665
_POUND_FORCE_N = POUND_KG * _STANDARD_GRAVITY_M_S2


class Unit(NamedTuple):
    """A unit, and how many of its dimension's usual unit it holds."""

    symbol: str
    size: float

    def convert(self, value: float, to: Unit) -> float:
        """`value`, which is in this unit, in the unit `to`."""
        return value if self.size == to.size else value * self.size / to.size


class Dimension:
    """A kind of quantity. Its units are listed with their spellings, and the usual one first."""

    def __init__(self, name: str, *units: tuple[str, float, str]) -> None:
        self.name, self.usual = name, Unit(*units[0][:2])
        self.by_spelling = {
            spelling: Unit(symbol, size)
            for symbol, size, spellings in units
            for spelling in spellings.split("|")
        }

    def unit(self, text: str) -> Unit | None:
        """The unit of this dimension that the whole of `text` spells, if there is one.

        Brackets and punctuation do not count, and case only where it tells mN from MN.
        """
        return _unit_of(self, text)

    def look_up(self, words: str) -> Unit | None:
        """The unit for words and digits that are split by single blanks."""
        singular = re.sub(r"(?<=[a-z]{3})s\b", "", words.lower(), count=1)
        found = map(self.by_spelling.get, (words, words.lower(), singular))
        return next(filter(None, found), None)

    def built_on(self, length: Unit) -> Unit | None:
        """The unit that follows from one of length, with seconds for the time, if any does."""
        return length if self is LENGTH else None


class _Quotient(Dimension):
    """A power of a listed dimension over a power of time, such as km^3/s^2."""

    def __init__(
        self,
        name: str,
        numerator: Dimension,
        powers: tuple[int, int],
        abbreviations: dict[str, str] | None = None,
    ) -> None:
        self._numerator, self._powers = numerator, powers
        self._abbreviations = abbreviations or {}
        self.name, self.usual = name, self._quotient(numerator.usual, TIME.usual)

    def _quotient(self, above: Unit, below: Unit) -> Unit:
        up, down = self._powers
        marks = {1: "", 2: "^2", 3: "^3"}
        symbol = f"{above.symbol}{marks[up]}/{below.symbol}{marks[down]}"
        return Unit(symbol, above.size**up / below.size**down)

    def look_up(self, words: str) -> Unit | None:
        if self._numerator.look_up(words):
            return None  # "miles" is no mile per s
        words = _with_powers_as_digits(words.lower())
        first, blank, rest = words.partition(" ")
        words = self._abbreviations.get(first, first) + blank + rest
        for split in range(1, len(words)):
            above = self._numerator.look_up(words[:split])
            if above and (below := self._time_in(words[split:])):
                return self._quotient(above, below)
        return None

    def built_on(self, length: Unit) -> Unit | None:
        return self._quotient(length, TIME.usual) if self._numerator is LENGTH else None

    def _time_in(self, rest: str) -> Unit | None:
        """The unit of time in what follows the numerator's unit, if the powers are right."""
        match = re.fullmatch(r"( ?)(\d?) ?(per ?)?([a-z]+) ?(\d?)", rest)
        if not match:
            return None
        blank, up, per, name, down = match.groups()
        time = TIME.look_up(name)
        if time and time.size != 1 and not (blank or per):
            return None  # only seconds are run together, as in kms: "mid" is no mile per day
        whole_quotient_raised = not up and self._powers[0] == self._powers[1]  # (km/s)^2
        powers = (int((down if whole_quotient_raised else up) or 1), int(down or 1))
        return time if powers == self._powers else None


def _with_powers_as_digits(words: str) -> str:
    """`cubic feet per second squared` as `feet 3 per second 2`."""
    words = re.sub(r"\b(?:square|sq) (\w+)", r"\1 2", words)
    words = re.sub(r"\b(?:cubic|cu) (\w+)", r"\1 3", words)
    words = re.sub(r"\b(s|sec|second) (?:per )?\1$", r"\1 2", words)
    return words.replace("squared", "2").replace("cubed", "3")


_SYMBOLS = str.maketrans("¹²³º˚", "123°°")


@lru_cache(maxsize=4096)
def _unit_of(dimension: Dimension, text: str) -> Unit | None:
    if len(text) > 60:
        return None
    words = re.findall(r"[^\W\d_]+|\d+|°", text.translate(_SYMBOLS))
    return dimension.look_up(" ".join(words)) if words else None


# Plurals need no entry. A spelling with capitals is matched in that case only.
LENGTH = Dimension(
    "length",
    ("km", 1.0, "km|kilometer|kilometre|kilomètre"),
    ("m", 1e-3, "m|meter|metre|mètre|mtr"),
    ("cm", 1e-5, "cm|centimeter|centimetre"),
    ("mm", 1e-6, "mm|millimeter|millimetre"),
    ("Mm", 1e3, "Mm|megameter|megametre"),
    ("inch", FOOT_KM / 12, "inch|inches"),
    ("ft", FOOT_KM, "ft|foot|feet"),
    ("kft", 1000 * FOOT_KM, "kft|kilofeet"),
    ("yd", 3 * FOOT_KM, "yd|yard"),
    ("mi", MILE_KM, "mi|mile|statute mile"),
    ("nmi", NAUTICAL_MILE_KM, "nmi|nm|n mi|n m|nmile|n mile|naut mi|naut mile|nautical mile"),
    ("au", ASTRONOMICAL_UNIT_KM, "au|a u|astronomical unit"),
)
TIME = Dimension(
    "time",
    ("s", 1.0, "s|sec|second"),
    ("ms", 1e-3, "ms|msec|millisec|millisecond"),
    ("min", 60.0, "min|minute"),
    ("h", 3600.0, "h|hr|hrs|hour"),
    ("d", 86400.0, "d|day"),
    ("weeks", 7 * 86400.0, "wk|wks|week"),
    ("years", 365.25 * 86400.0, "yr|yrs|year"),
)
_ANGLES = (
    ("deg", 1.0, "deg|°|degree|dg|decimal degree"),
    ("rad", 180 / math.pi, "rad|radian"),
    ("mrad", 0.18 / math.pi, "mrad|milliradian"),
    ("arcmin", 1 / 60, "arcmin|arc min|arcminute|arc minute"),
    ("arcsec", 1 / 3600, "arcsec|arc sec|arcsecond|arc second"),
    ("gon", 0.9, "gon|gradian"),
    ("rev", 360.0, "rev|revolution"),
)
ANGLE = Dimension("angle", *_ANGLES)
RIGHT_ASCENSION = Dimension("angle", *_ANGLES, ("h", 15.0, "h|hr|hrs|hour"))
"""An angle that may also be given in hours."""

MASS = Dimension(
    "mass",
    ("kg", 1.0, "kg|kgs|kilo|kilogram|kilogramme"),
    ("g", 1e-3, "g|gram|gramme"),
    ("t", 1e3, "t|mt|Mg|tonne|metric ton|metric tonne"),
    ("lbm", POUND_KG, "lbm|lb|lbs|lb m|pound|pound mass"),
    ("klbm", 1e3 * POUND_KG, "klbm|klb"),
    ("slug", _POUND_FORCE_N / (1e3 * FOOT_KM), "slug"),
)
FORCE = Dimension(
    "force",
    ("N", 1.0, "n|nt|newton"),
    ("mN", 1e-3, "mN|millinewton"),
    ("daN", 10.0, "daN|decanewton"),
    ("kN", 1e3, "kn|kilonewton|kilo newton"),
    ("MN", 1e6, "MN|meganewton"),
    ("lbf", _POUND_FORCE_N, "lbf|lb|lbs|lb f|pound|pound force"),
    ("klbf", 1e3 * _POUND_FORCE_N, "klbf|klb|kip"),
    ("kgf", _STANDARD_GRAVITY_M_S2, "kgf|kg f|kilogram force"),
    ("tf", 1e3 * _STANDARD_GRAVITY_M_S2, "tf|tonne force"),
)

_SPEED_ABBREVIATIONS = {
    "kps": "km s",
    "kmps": "km s",
    "mps": "m s",
    "fps": "ft s",
    "kph": "km h",
    "kmh": "km h",
    "mph": "mi h",
    "kt": "nmi h",
    "kts": "nmi h",
    "knot": "nmi h",
    "knots": "nmi h",
}
SPEED = _Quotient("speed", LENGTH, (1, 1), _SPEED_ABBREVIATIONS)
C3 = _Quotient("C3", LENGTH, (2, 2), _SPEED_ABBREVIATIONS)
GRAVITATIONAL_PARAMETER = _Quotient("gravitational parameter", LENGTH, (3, 2))
ANGULAR_RATE = _Quotient("angular rate", ANGLE, (1, 1), {"rpm": "rev min"})

DIMENSIONS = (LENGTH, SPEED, C3, GRAVITATIONAL_PARAMETER, ANGLE, TIME, MASS, FORCE, ANGULAR_RATE)


def dimension_of(text: str) -> Dimension | None:
    """The first dimension in which `text` spells a unit, if any."""
    return next((dimension for dimension in DIMENSIONS if dimension.unit(text)), None)


def known_unit(dimension: Dimension, symbol: str) -> Unit:
    """A unit that the code itself names, such as `known_unit(SPEED, "ft/s")`."""
    unit = dimension.unit(symbol)
    if unit is None:
        raise KeyError(symbol)
    return unit


METER = known_unit(LENGTH, "m")


def has_no_fixed_size(text: str, dimension: Dimension) -> bool:
    """Whether `text` is used for this dimension, with a size that depends on who writes it."""
    spellings = {
        "length": r"er|r_?e|du|earth radi(i|us)",
        "speed": r"du/tu|er/min|m",
        "angle": r"h",
        "time": r"tu|m|months?|orbits?|revs?|n.?s/kg",
        "mass": r"((short|long) )?tons?",
        "force": r"((short|long) )?tons?|tonnes?|mn",
    }.get(dimension.name)
    return spellings is not None and re.fullmatch(spellings, text, re.IGNORECASE) is not None
