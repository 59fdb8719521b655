"""Say why a departure has no solution, before the optimiser runs where that can be known."""

from __future__ import annotations

import math
from dataclasses import replace

from legacy_tools.core.errors import NoSolutionError
from legacy_tools.core.numeric import FLOATS
from legacy_tools.core.orbits.elements import ellipse_period_s
from legacy_tools.core.orbits.impulsive import impulsive_injection

from .problem import MASS_FLOOR, Departure, delta_v_of, duration_of

MOST_REVOLUTIONS = 25
LEAST_C3_KM2_S2 = 1e-6


class TooCostlyError(NoSolutionError):
    """The best burn breaks the mass floor or the upper bound."""

    delta_v_km_s = math.inf


def check_before(departure: Departure) -> None:
    """Refuse what is far out of reach. A near miss is solved first, to say what it needs."""
    park, constants = departure.park, departure.constants
    if departure.target.c3_km2_s2 < LEAST_C3_KM2_S2:
        raise NoSolutionError(
            f"a C3 under {LEAST_C3_KM2_S2:g} km^2/s^2 is too near a parabola to be verified"
        )
    # No burn gains the energy for less than an impulse at perigee, in the plane.
    in_plane = replace(departure.target, dla_rad=0.0)
    least_km_s = impulsive_injection(park, in_plane, constants.mu_km3_s2)[0].delta_v_km_s
    period_s = ellipse_period_s(FLOATS, park.sma_km, constants.mu_km3_s2)
    revolutions = duration_of(departure, least_km_s) / period_s
    most_km_s = -departure.exhaust_km_s * math.log(MASS_FLOOR)
    if revolutions > 2 or least_km_s > 1.1 * most_km_s:
        check_delta_v(departure, least_km_s, "at least", slack=0.02)
    if revolutions > MOST_REVOLUTIONS:
        raise NoSolutionError(
            f"the burn needs at least {revolutions:.0f} revolutions of the park orbit: a spiral of "
            f"more than {MOST_REVOLUTIONS} is outside this program's range"
        )
    if delta_v_of(departure, departure.min_duration_s) > most_km_s:
        raise NoSolutionError(
            f"a burn as long as the lower bound, {departure.min_duration_s:g} s, leaves less than "
            f"the mass floor of {MASS_FLOOR * departure.mass_kg:g} kg (5% of the initial mass)"
        )
    apogee_altitude_km = park.sma_km * (1 + park.eccentricity) - constants.radius_km
    if (departure.min_altitude_km or 0) > apogee_altitude_km + 1e-7:
        raise NoSolutionError(
            f"the park orbit rises to {apogee_altitude_km:.6g} km, and the least altitude is "
            f"{departure.min_altitude_km:g} km"
        )


def check_delta_v(
    departure: Departure, delta_v_km_s: float, how_near: str = "about", slack: float = 1e-9
) -> None:
    """The optimum is the shortest burn, so if it breaks either bound, every burn does.

    `slack` is the relative error that the delta-v may have.
    """
    duration_s = duration_of(departure, delta_v_km_s)
    left_kg, floor_kg = (
        departure.mass_kg - departure.flow_kg_s * duration_s,
        MASS_FLOOR * departure.mass_kg,
    )
    if left_kg < floor_kg * (1 - 3 * slack):
        need = (
            f"{1000 * delta_v_km_s:.0f} m/s, which leaves {max(left_kg, 0):.4g} kg, and the mass "
            f"floor is {floor_kg:g} kg (5% of the initial mass)"
        )
    elif duration_s > departure.max_duration_s * (1 + slack):
        decimals = 0 if duration_s > departure.max_duration_s + 1 else 4
        need = (
            f"{duration_s:.{decimals}f} s and the upper bound is {departure.max_duration_s:.10g} s"
        )
    else:
        return
    refusal = TooCostlyError(f"the burn needs {how_near} {need}")
    refusal.delta_v_km_s = delta_v_km_s
    raise refusal


def check_altitude(departure: Departure, lowest_km: float) -> None:
    if departure.min_altitude_km is None and lowest_km < 0:
        raise NoSolutionError(
            f"the best burn passes {-lowest_km:.1f} km below the surface: set a least altitude "
            "(--min-altitude), or raise the park orbit or the thrust"
        )
    if lowest_km < (departure.min_altitude_km or 0) - 1e-3:
        raise NoSolutionError(
            f"the departure falls to {lowest_km:.3f} km, and the least altitude is "
            f"{departure.min_altitude_km:g} km"
        )
