"""The periapsis that a flight is asked to have at a planet or the Moon."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Literal

from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import require_single
from legacy_tools.core.time.dates import DAY_S
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.core.time.timescales import after, seconds_between

from .bodies import MOON, OTHER_PLANETS, Body, body_named

DESTINATIONS = (MOON, *OTHER_PLANETS)
Side = Literal["north", "south"]


@dataclass(frozen=True)
class Encounter:
    """A periapsis at a planet or the Moon, at the instant `arrival` or after `flight_days`.

    The altitude is over the equatorial radius, and by default a tenth of it. The inclination is to
    the body's equator of date, and by default the least that the approach can have. `side` is the
    side of that equator on which the B vector lies: B·R is negative in the north.
    """

    body: str
    arrival: Epoch[float] | None = None
    flight_days: float | None = None
    altitude_km: float | None = None
    inclination_rad: float | None = None
    side: Side = "north"

    def __post_init__(self) -> None:
        body = self.destination
        object.__setattr__(self, "body", body.name.lower())
        if (self.arrival is None) == (self.flight_days is None):
            raise InputError("an encounter needs either its date or the days of flight")
        if self.arrival is not None and not isinstance(self.arrival, Epoch):
            raise InputError(f"the arrival must be an Epoch, not {self.arrival!r}")
        seconds = self.arrival and self.arrival.seconds
        require_single("Encounter", seconds, self.flight_days, self.altitude_km)
        require_single("Encounter", self.inclination_rad)
        if self.flight_days is not None and not 0 < self.flight_days < math.inf:
            raise InputError(f"the flight must take more than 0 days, not {self.flight_days:g}")
        highest_km = body.sphere_of_influence_km - body.equatorial_radius_km
        if self.altitude_km is not None and not 0 <= self.altitude_km <= highest_km:
            raise InputError(
                f"the arrival altitude must be from 0 to {highest_km:,.0f} km, where the sphere of "
                f"influence of {body.called} ends, not {self.altitude_km:g}"
            )
        if self.inclination_rad is not None and not 0 <= self.inclination_rad <= math.pi:
            raise InputError(
                "the arrival inclination must be from 0 to 180 degrees, "
                f"not {math.degrees(self.inclination_rad):g}"
            )
        if self.side not in ("north", "south"):
            raise InputError(f"the arrival side must be north or south, not {self.side!r}")

    @property
    def destination(self) -> Body:
        """The body's constants."""
        return body_named(self.body, DESTINATIONS)

    @property
    def periapsis_km(self) -> float:
        """The periapsis's distance from the body's centre."""
        radius_km = self.destination.equatorial_radius_km
        return radius_km + (radius_km / 10 if self.altitude_km is None else self.altitude_km)

    def arrival_after(self, departure: Epoch[float]) -> Epoch[float]:
        """The instant of the periapsis, for a flight that begins at `departure`."""
        if self.arrival is None:
            return after(departure, (self.flight_days or 0.0) * DAY_S)
        if seconds_between(departure, self.arrival) <= 0:
            raise InputError(
                f"the arrival, {self.arrival.isoformat()[:19]}, must come after the departure, "
                f"{departure.isoformat()[:19]}"
            )
        return self.arrival

    def dated(self, departure: Epoch[float]) -> Encounter:
        """The same encounter with its instant fixed, so that the days count from `departure`."""
        return replace(self, arrival=self.arrival_after(departure), flight_days=None)
