"""Say why a departure has no solution, before the optimiser runs where that can be known."""

from __future__ import annotations

import math

from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import FLOATS
from legacy_tools.core.orbits.elements import ellipse_period_s

from .errors import InfeasibleError, StartFailed
from .problem import MASS_FLOOR, Departure, duration_of

MOST_REVOLUTIONS = 25


def check_before(departure: Departure) -> None:
    """Refuse what is far out of reach. A near miss is solved first, to say what it needs."""
    _check_bound_coast(departure)
    least_km_s = least_delta_v_km_s(departure)
    period_s = ellipse_period_s(FLOATS, departure.park.sma_km, departure.constants.mu_km3_s2)
    revolutions = duration_of(departure, least_km_s) / period_s
    most_km_s = -departure.exhaust_km_s * math.log(MASS_FLOOR)
    if revolutions > 2 or least_km_s > 1.1 * most_km_s:
        check_delta_v(departure, least_km_s, "at least", slack=0.02)
    if revolutions > MOST_REVOLUTIONS:
        raise StartFailed(
            f"the burn needs at least {revolutions:.0f} revolutions of the park orbit: a spiral of "
            f"more than {MOST_REVOLUTIONS} is outside this program's range"
        )
    if departure.burns * departure.min_duration_s > duration_of(departure, most_km_s):
        burns = "a burn" if departure.burns == 1 else f"each of {departure.burns} burns"
        raise StartFailed(
            f"{burns} as long as the lower bound, {departure.min_duration_s:g} s, leaves less than "
            f"the mass floor of {MASS_FLOOR * departure.mass_kg:g} kg (5% of the initial mass)"
        )
    _check_park_apogee(departure)


def least_delta_v_km_s(departure: Departure) -> float:
    """No burn gains the energy for less than an impulse along the velocity at perigee."""
    park, mu = departure.park, departure.constants.mu_km3_s2
    leaving_km_s = math.sqrt(departure.target.c3_km2_s2 + 2 * mu / park.perigee_km)
    return leaving_km_s - math.sqrt(mu * (1 + park.eccentricity) / park.perigee_km)


def _check_bound_coast(departure: Departure) -> None:
    c3_km2_s2, mu = departure.target.c3_km2_s2, departure.constants.mu_km3_s2
    if c3_km2_s2 < 0:
        to_apogee_s = ellipse_period_s(FLOATS, -mu / c3_km2_s2, mu) / 2
        if departure.coast_s > to_apogee_s:
            raise InputError(
                f"the final coast, {departure.coast_s:g} s, would pass the target's apogee, which "
                f"comes {to_apogee_s:.0f} s after its perigee"
            )


def _check_park_apogee(departure: Departure) -> None:
    park = departure.park
    apogee_km = park.sma_km * (1 + park.eccentricity) - departure.constants.radius_km
    if (departure.min_altitude_km or 0) > apogee_km + 1e-7:
        raise StartFailed(
            f"the park orbit rises to {apogee_km:.6g} km, and the least altitude is "
            f"{departure.min_altitude_km:g} km"
        )
    if departure.burns > 1 and departure.max_apogee_km <= apogee_km:
        raise StartFailed(
            f"the park orbit already rises to {apogee_km:.6g} km, and the limit on the apogee "
            f"between burns is {departure.max_apogee_km:g} km: raise the limit, or use one burn"
        )


def check_delta_v(
    departure: Departure, delta_v_km_s: float, how_near: str = "about", slack: float = 1e-9
) -> None:
    """Refuse an optimum that breaks the mass floor, or takes longer than all burns together may.

    The optimum burns for the shortest time, so then every departure does. `slack` is the relative
    error that the delta-v may have.
    """
    duration_s = duration_of(departure, delta_v_km_s)
    left_kg = departure.mass_kg - departure.flow_kg_s * duration_s
    floor_kg = MASS_FLOOR * departure.mass_kg
    allowed_s = departure.burns * departure.max_duration_s
    single = departure.burns == 1
    if left_kg < floor_kg * (1 - 3 * slack):
        need = (
            f"{1000 * delta_v_km_s:.0f} m/s, which leaves {max(left_kg, 0):.4g} kg, and the mass "
            f"floor is {floor_kg:g} kg (5% of the initial mass)"
        )
    elif duration_s > allowed_s * (1 + slack):
        decimals = 0 if duration_s > allowed_s + 1 else 4
        need = (
            f"{duration_s:.{decimals}f} s{'' if single else ' in all'} and the upper bound is "
            f"{departure.max_duration_s:.10g} s{'' if single else ' for each'}"
        )
    else:
        return
    subject = "the burn needs" if single else f"the {departure.burns} burns need"
    raise InfeasibleError(f"{subject} {how_near} {need}", delta_v_km_s)
