"""What it takes to judge a value about the Sun, a planet or the Moon."""

from __future__ import annotations

from typing import NamedTuple

from legacy_tools.core.solar_system import bodies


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


_FARTHEST_KM = {
    "Earth": 5e6,
    "Sun": 4e10,
    "Mercury": 2e6,
    "Venus": 5e6,
    "Moon": 1.5e6,
    "Mars": 3e6,
    "Jupiter": 6e7,
    "Saturn": 5.7e7,
    "Uranus": 6e7,
    "Neptune": 1e8,
    "Pluto": 4e6,
}
BODIES = tuple(
    Body(body.name, body.number, body.mu_km3_s2, body.mean_radius_km, _FARTHEST_KM[body.name])
    for body in bodies.BODIES
)
EARTH = BODIES[0]


def body_with(mu_km3_s2: float) -> Body | None:
    """The body whose GM this is, to the three digits of a textbook, if there is one."""
    body = bodies.body_with(mu_km3_s2)
    return BODIES[bodies.BODIES.index(body)] if body else None
