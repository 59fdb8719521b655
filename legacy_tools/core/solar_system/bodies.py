"""The Sun, the planets and the Moon: their masses, sizes and poles.

The GMs are those of JPL's DE440 and its satellite ephemerides, but the Earth's is that of JGM-3.
The radii and poles are from the reports of the IAU's working group on rotational elements
(Archinal and others, 2011 and 2018). Periodic terms under 0.003° are left out of the poles.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import FLOATS
from legacy_tools.core.vectors import Vector, direction

_CENTURY_S = 36525 * 86400.0


class Nutation(NamedTuple):
    """A periodic term of a pole: a sine in right ascension, and a cosine in declination."""

    right_ascension_deg: float
    declination_deg: float
    phase_deg: float
    phase_deg_per_century: float


class Pole(NamedTuple):
    """A north pole on the J2000 equator, as it moves with the Julian centuries from J2000."""

    right_ascension_deg: float
    declination_deg: float
    right_ascension_deg_per_century: float = 0.0
    declination_deg_per_century: float = 0.0
    nutations: tuple[Nutation, ...] = ()

    def at(self, tdb_s: float) -> Vector[float]:
        """The pole's unit vector in J2000, at a time in TDB seconds from J2000."""
        centuries = tdb_s / _CENTURY_S
        ascension = self.right_ascension_deg + self.right_ascension_deg_per_century * centuries
        declination = self.declination_deg + self.declination_deg_per_century * centuries
        for term in self.nutations:
            phase = math.radians(term.phase_deg + term.phase_deg_per_century * centuries)
            ascension += term.right_ascension_deg * math.sin(phase)
            declination += term.declination_deg * math.cos(phase)
        return direction(FLOATS, math.radians(ascension), math.radians(declination))


@dataclass(frozen=True, repr=False, eq=False)
class Body:
    """A body of the solar system.

    `number` is NAIF's for the body itself. An ephemeris places it by `kernel_number`, which for
    the planets other than the Earth is the barycentre of the planet and its moons.
    `system_mu_km3_s2` is the GM of all that lies there.
    """

    name: str
    number: int
    kernel_number: int
    mu_km3_s2: float
    system_mu_km3_s2: float
    equatorial_radius_km: float
    mean_radius_km: float
    sphere_of_influence_km: float
    pole: Pole

    def __repr__(self) -> str:
        return f"<{self.name}>"

    def __reduce__(self) -> tuple[Callable[[str], Body], tuple[str]]:
        return body_named, (self.name,)  # there is one of each, in a worker process too

    @property
    def called(self) -> str:
        """The name within a sentence: "Mars", or "the Moon"."""
        return f"the {self.name}" if self.name in ("Earth", "Sun", "Moon") else self.name


_MOON_POLE = Pole(
    269.9949,
    66.5392,
    0.0031,
    0.0130,
    (
        Nutation(-3.8787, 1.5419, 125.045, -1935.5364525),
        Nutation(-0.1204, 0.0239, 250.089, -3871.072905),
        Nutation(0.0700, -0.0278, 260.008, 475263.3328725),
        Nutation(-0.0172, 0.0068, 176.625, 487269.629985),
        Nutation(0.0072, -0.0029, 311.589, 964468.49931),
        Nutation(0.0, 0.0009, 134.963, 477198.869325),
        Nutation(-0.0052, 0.0008, 15.134, -5806.6093575),
        Nutation(0.0043, -0.0009, 25.053, 473327.79642),
    ),
)

# fmt: off
#   name and numbers    GM                    GM of the system      radii: equator, mean   sphere
SUN = Body(
    "Sun", 10, 10,      132712440041.279419,  132712440041.279419,  695700.0,  695700.0,   math.inf,
    Pole(286.13, 63.87))
MERCURY = Body(
    "Mercury", 199, 1,  22031.868551,         22031.868551,         2440.53,   2439.4,     1.12e5,
    Pole(281.0103, 61.4155, -0.0328, -0.0049))
VENUS = Body(
    "Venus", 299, 2,    324858.592,           324858.592,           6051.8,    6051.8,     6.16e5,
    Pole(272.76, 67.16))
EARTH = Body(
    "Earth", 399, 399,  398600.4415,          398600.4415,          6378.1363, 6371.0,     9.25e5,
    Pole(0.0, 90.0, -0.641, -0.557))
MOON = Body(
    "Moon", 301, 301,   4902.800118,          4902.800118,          1737.4,    1737.4,     6.62e4,
    _MOON_POLE)
MARS = Body(
    "Mars", 499, 4,     42828.373621,         42828.375816,         3396.19,   3389.5,     5.77e5,
    Pole(317.68143, 52.88650, -0.1061, -0.0609))
JUPITER = Body(
    "Jupiter", 599, 5,  126686531.9,          126712764.1,          71492.0,   69911.0,    4.82e7,
    Pole(268.056595, 64.495303, -0.006499, 0.002413))
SATURN = Body(
    "Saturn", 699, 6,   37931206.2,           37940584.8418,        60268.0,   58232.0,    5.45e7,
    Pole(40.589, 83.537, -0.036, -0.004))
URANUS = Body(
    "Uranus", 799, 7,   5793951.3,            5794556.4,            25559.0,   25362.0,    5.18e7,
    Pole(257.311, -15.175))
NEPTUNE = Body(
    "Neptune", 899, 8,  6835100.0,            6836527.10058,        24764.0,   24622.0,    8.66e7,
    Pole(299.36, 43.46, nutations=(Nutation(0.70, -0.51, 357.85, 52.316),)))
PLUTO = Body(
    "Pluto", 999, 9,    869.6,                975.5,                1188.3,    1188.3,     3.29e6,
    Pole(132.993, -6.163))
# fmt: on

EARTH_AND_MOON_MU_KM3_S2 = 403503.235502

BODIES = (EARTH, SUN, MERCURY, VENUS, MOON, MARS, JUPITER, SATURN, URANUS, NEPTUNE, PLUTO)
OTHER_PLANETS = (MERCURY, VENUS, MARS, JUPITER, SATURN, URANUS, NEPTUNE, PLUTO)


def body_named(name: str | Body, among: Sequence[Body] = BODIES) -> Body:
    """The body of a name in any case. Another name is refused, with those that there are."""
    text = name.name if isinstance(name, Body) else str(name)
    for body in among:
        if text.strip().lower() == body.name.lower():
            return body
    *others, last = (body.name.lower() for body in among)
    raise InputError(f'the body must be {", ".join(others)} or {last}, not "{text}"')


def body_with(mu_km3_s2: float) -> Body | None:
    """The body whose GM this is, to the three digits of a textbook, if there is one."""
    for body in BODIES:
        if abs(mu_km3_s2 - body.mu_km3_s2) < 0.005 * body.mu_km3_s2:
            return body
    return None
