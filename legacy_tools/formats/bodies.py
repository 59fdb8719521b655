"""The Sun, the planets and the Moon: what it takes to name a centre and to judge a value."""

from __future__ import annotations

from typing import NamedTuple


class Body(NamedTuple):
    """A body with its NAIF number, its GM and its mean radius.

    No state about it is expected beyond `farthest_km`. That is past its sphere of influence and,
    where this allows, short of its radius in metres.
    """

    name: str
    number: int
    mu_km3_s2: float
    radius_km: float
    farthest_km: float


# GM is that of JPL's DE440 and satellite ephemerides. The Earth's is the hyperbola manual's.
EARTH = Body("Earth", 399, 398600.4415, 6371.0, 5e6)
BODIES = (
    EARTH,
    Body("Sun", 10, 132712440041.279419, 695700.0, 4e10),
    Body("Mercury", 199, 22031.868551, 2439.4, 2e6),
    Body("Venus", 299, 324858.592, 6051.8, 5e6),
    Body("Moon", 301, 4902.800118, 1737.4, 1.5e6),
    Body("Mars", 499, 42828.373621, 3389.5, 3e6),
    Body("Jupiter", 599, 126686531.9, 69911.0, 6e7),
    Body("Saturn", 699, 37931206.2, 58232.0, 5.7e7),
    Body("Uranus", 799, 5793951.3, 25362.0, 6e7),
    Body("Neptune", 899, 6835100.0, 24622.0, 1e8),
    Body("Pluto", 999, 869.6, 1188.3, 4e6),
)


def body_with(mu_km3_s2: float) -> Body | None:
    """The body whose GM this is, to the three digits of a textbook, if there is one."""
    for body in BODIES:
        if abs(mu_km3_s2 - body.mu_km3_s2) < 0.005 * body.mu_km3_s2:
            return body
    return None
