"""`hyper-socs --impulsive`: the impulses of a departure, each with its lift-off."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from legacy_tools.core.errors import notes_to, warn
from legacy_tools.core.orbits.impulse_search import Impulse
from legacy_tools.core.orbits.impulsive import impulsive_injection, selected
from legacy_tools.departure.problem import Departure, propellant_of

if TYPE_CHECKING:
    from legacy_tools.core.earth.launch import Liftoff

_NEARLY_CIRCULAR = 0.02
"""Up to this eccentricity, the impulse from a circle is within about 1% of the true one."""


class Injection(NamedTuple):
    """One opportunity of an impulsive departure."""

    departure: Departure
    impulse: Impulse
    liftoff: Liftoff | None

    @property
    def propellant_mass_kg(self) -> float:
        """By the rocket equation."""
        return propellant_of(self.departure, self.impulse.delta_v_km_s)

    @property
    def final_mass_kg(self) -> float:
        """What is left after the impulse."""
        return self.departure.mass_kg - self.propellant_mass_kg

    @property
    def utc_text(self) -> str | None:
        """The time of the impulse in ISO 8601, if there is a lift-off."""
        if self.liftoff is None:
            return None
        from legacy_tools.core.time.timescales import after  # loads ERFA

        return after(self.liftoff.utc, self.liftoff.park_coast_s).isoformat()


def injections(departure: Departure, opportunity: int | None) -> list[Injection]:
    """The opportunity that was asked for, or all of them.

    As in the manual, the park orbit is taken as a circle. An orbit that is held or launched into
    is a real one, and keeps its eccentricity.
    """
    if launch := departure.launch:
        from legacy_tools.core.earth.launch import liftoff_into  # loads ERFA
        from legacy_tools.departure.launch import from_orbit, only_opportunity_from_site

        opportunity = opportunity or only_opportunity_from_site(departure)
        return [
            Injection(departure, impulse, liftoff_into(launch, impulse.park, departure.constants))
            for impulse in selected(_impulses(from_orbit(departure)), opportunity)
        ]
    if departure.held_raan_rad is None and departure.held_argper_rad is None:
        departure = _from_a_circle(departure)
    return [
        Injection(departure, each, None) for each in selected(_impulses(departure), opportunity)
    ]


def least_of(found: Sequence[Injection]) -> Injection:
    """The injection with the least delta-v, or the first of those that are equal to 1 mm/s."""
    least_km_s = min(each.impulse.delta_v_km_s for each in found)
    return next(each for each in found if each.impulse.delta_v_km_s < least_km_s + 1e-6)


def _impulses(departure: Departure) -> tuple[Impulse, ...]:
    return impulsive_injection(
        departure.park,
        departure.target,
        departure.constants.mu_km3_s2,
        radius_km=departure.constants.radius_km,
        raan_rad=departure.held_raan_rad,
        argper_rad=departure.held_argper_rad,
        lift=True,
    )


def _from_a_circle(departure: Departure) -> Departure:
    eccentricity = departure.park.eccentricity
    if eccentricity > _NEARLY_CIRCULAR:
        with notes_to(lambda _: None):  # they would be about an impulse that is not reported
            least_m_s = 1000 * min(impulse.delta_v_km_s for impulse in _impulses(departure))
        warn(
            f"--impulsive takes the park orbit as a circle, but its eccentricity is "
            f"{eccentricity:.6g}: from that ellipse the least delta-v is {least_m_s:.1f} m/s, "
            "and with --hold the report is for the ellipse"
        )
    return replace(departure, park=replace(departure.park, eccentricity=0.0))
