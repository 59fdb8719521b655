"""A burn's history: the 38 quantities of the hyper_socs manual's Appendix B."""

from __future__ import annotations

import numpy as np

from legacy_tools.core.numeric import Real
from legacy_tools.core.orbits.asymptotes import asymptote_direction
from legacy_tools.core.orbits.elements import ellipse_period_s, state_to_elements
from legacy_tools.core.orbits.equinoctial import elements_to_equinoctial
from legacy_tools.core.orbits.flight_path import state_to_flight_path
from legacy_tools.core.orbits.state import Orbit
from legacy_tools.departure.dynamics import pitch_and_yaw
from legacy_tools.departure.solution import FiniteBurn
from legacy_tools.formats.fortran_layout import POSITION_TITLES, VELOCITY_TITLES
from legacy_tools.formats.records import DEGREES


def history(burn: FiniteBurn, times_s: Real) -> dict[str, Real]:
    """A column per title. A hyperbola's period and apogee, and an ellipse's asymptote, are 0."""
    departure, samples = burn.departure, burn.sample(times_s)
    mu, radius_km = departure.constants.mu_km3_s2, departure.constants.radius_km
    orbit = Orbit(np, mu, samples.state.position_km, samples.state.velocity_km_s)
    elements = state_to_elements(samples.state, mu)
    equinoctial = elements_to_equinoctial(elements)
    pitch, yaw = pitch_and_yaw(np, samples.thrust_direction)
    closed, open_c3 = elements.eccentricity < 1, np.maximum(orbit.c3(), 0.0)
    closed_sma = np.where(closed, elements.sma_km, 0.0)
    outgoing = asymptote_direction(orbit, np.sqrt(open_c3))
    return {
        "time (sec)": samples.time_s,
        "time (min)": samples.time_s / 60,
        "semimajor axis (km)": elements.sma_km,
        "eccentricity": elements.eccentricity,
        "inclination (deg)": DEGREES * elements.inclination_rad,
        "arg of perigee (deg)": DEGREES * elements.argper_rad,
        "raan (deg)": DEGREES * elements.raan_rad,
        "true anomaly (deg)": DEGREES * elements.true_anomaly_rad,
        "period (min)": ellipse_period_s(np, closed_sma, mu) / 60,
        "mass (kg)": samples.mass_kg,
        "thracc (m/s**2)": departure.thrust_n / samples.mass_kg,
        "yaw (deg)": DEGREES * yaw,
        "pitch (deg)": DEGREES * pitch,
        "perigee alt (km)": elements.periapsis_km - radius_km,
        "apogee alt (km)": closed * (2 * closed_sma - elements.periapsis_km - radius_km),
        **_titled(("u-radial", "u-tangential", "u-normal"), *samples.thrust_direction),
        "semi-parameter (km)": elements.semiparameter_km,
        **{f"{name} equinoctial element": getattr(equinoctial, name) for name in "fghk"},
        "true longitude (deg)": DEGREES * equinoctial.true_longitude_rad,
        **_titled(POSITION_TITLES, *orbit.position, orbit.radius),
        **_titled(VELOCITY_TITLES, *orbit.velocity, orbit.speed),
        "fpa (deg)": DEGREES * state_to_flight_path(samples.state).flight_path_angle_rad,
        "c33 (km/sec)**2": orbit.c3(),
        **{f"shat({axis})": open_c3 * part for axis, part in enumerate(outgoing, 1)},
        "deltav (mps)": 1000 * samples.delta_v_km_s,
    }


def _titled(titles: tuple[str, ...], *columns: Real) -> dict[str, Real]:
    return dict(zip(titles, columns, strict=True))
