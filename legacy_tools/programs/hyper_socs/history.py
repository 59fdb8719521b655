"""A departure's history: the 38 quantities of the hyper_socs manual's Appendix B."""

from __future__ import annotations

import numpy as np

from legacy_tools.core.numeric import ARRAYS, Array
from legacy_tools.core.orbits.asymptotes import asymptote_direction
from legacy_tools.core.orbits.elements import ellipse_period_s, state_to_elements
from legacy_tools.core.orbits.equinoctial import elements_to_equinoctial
from legacy_tools.core.orbits.flight_path import state_to_flight_path
from legacy_tools.core.orbits.state import Orbit
from legacy_tools.departure.solution import FiniteBurn
from legacy_tools.departure.steering import pitch_and_yaw
from legacy_tools.formats.records import DEGREES


def history(solution: FiniteBurn, times_s: Array) -> dict[str, Array]:
    """A column for each title, in the unit that the title names, with an entry for each time.

    A hyperbola's period and apogee are 0, and so are an ellipse's asymptote and a parabola's
    semimajor axis. The yaw starts within ±180 degrees and then runs on without a jump, so that it
    can be interpolated.
    """
    departure, samples = solution.departure, solution.sample(times_s)
    mu, radius_km = departure.constants.mu_km3_s2, departure.constants.radius_km
    state = samples.state
    orbit = Orbit(ARRAYS, mu, state.position_km, state.velocity_km_s)
    elements = state_to_elements(state, mu)
    equinoctial = elements_to_equinoctial(elements)
    pitch, yaw = pitch_and_yaw(ARRAYS, samples.thrust_direction)
    radial, tangential, normal = samples.thrust_direction

    is_ellipse = elements.eccentricity < 1
    ellipse_sma_km = np.where(is_ellipse, elements.sma_km, 0.0)
    apogee_km = 2 * ellipse_sma_km - elements.periapsis_km
    hyperbola_c3 = np.maximum(orbit.c3(), 0.0)
    outgoing = asymptote_direction(orbit, np.sqrt(hyperbola_c3))
    return {
        "time (sec)": samples.time_s,
        "time (min)": samples.time_s / 60,
        "semimajor axis (km)": np.where(np.isfinite(elements.sma_km), elements.sma_km, 0.0),
        "eccentricity": elements.eccentricity,
        "inclination (deg)": DEGREES * elements.inclination_rad,
        "arg of perigee (deg)": DEGREES * elements.argper_rad,
        "raan (deg)": DEGREES * elements.raan_rad,
        "true anomaly (deg)": DEGREES * elements.true_anomaly_rad,
        "period (min)": ellipse_period_s(ARRAYS, ellipse_sma_km, mu) / 60,
        "mass (kg)": samples.mass_kg,
        "thracc (m/s**2)": departure.thrust_n / samples.mass_kg,
        "yaw (deg)": DEGREES * np.unwrap(yaw),
        "pitch (deg)": DEGREES * pitch,
        "perigee alt (km)": elements.periapsis_km - radius_km,
        "apogee alt (km)": np.where(is_ellipse, apogee_km - radius_km, 0.0),
        "u-radial": radial,
        "u-tangential": tangential,
        "u-normal": normal,
        "semi-parameter (km)": elements.semiparameter_km,
        "f equinoctial element": equinoctial.f,
        "g equinoctial element": equinoctial.g,
        "h equinoctial element": equinoctial.h,
        "k equinoctial element": equinoctial.k,
        "true longitude (deg)": DEGREES * equinoctial.true_longitude_rad,
        "rx (km)": state.rx_km,
        "ry (km)": state.ry_km,
        "rz (km)": state.rz_km,
        "rmag (km)": orbit.radius,
        "vx (kps)": state.vx_km_s,
        "vy (kps)": state.vy_km_s,
        "vz (kps)": state.vz_km_s,
        "vmag (kps)": orbit.speed,
        "fpa (deg)": DEGREES * state_to_flight_path(state).flight_path_angle_rad,
        "c33 (km/sec)**2": orbit.c3(),
        "shat(1)": hyperbola_c3 * outgoing[0],
        "shat(2)": hyperbola_c3 * outgoing[1],
        "shat(3)": hyperbola_c3 * outgoing[2],
        "deltav (mps)": 1000 * samples.delta_v_km_s,
    }
