"""Where a satellite and its orbit lie over the Earth: the long table of csystems."""

from __future__ import annotations

import math
from dataclasses import dataclass

from legacy_tools.core.numeric import FLOATS
from legacy_tools.core.orbits.asymptotes import Asymptote, asymptote
from legacy_tools.core.orbits.elements import apoapsis_km, plane_axes, state_to_elements
from legacy_tools.core.orbits.flight_path import FlightPath, state_to_flight_path
from legacy_tools.core.orbits.flybys import Flyby, flyby
from legacy_tools.core.orbits.state import State
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.core.vectors import Vector, angles, scale

from .frames import Earth, change_frame, rotate, to_fixed_matrix
from .geodetic import Geodetic, ecf_to_geodetic


@dataclass(frozen=True)
class Apsis:
    radius_km: float
    speed_km_s: float
    place: Geodetic


@dataclass(frozen=True)
class Survey:
    """`inertial` has the right ascension as its longitude. A field that the conic lacks is None."""

    node_longitude_rad: float
    energy_km2_s2: float
    inertial: FlightPath
    place: Geodetic
    perigee: Apsis
    apogee: Apsis | None
    asymptote: Asymptote | None
    flyby: Flyby | None


def survey(state: State, epoch: Epoch, earth: Earth) -> Survey:
    mu = earth.constants.mu_km3_s2
    # The node that has a longitude is the one on the equator of date.
    of_date = change_frame(state, epoch, "tod", earth) if earth.frame == "j2000" else state
    to_fixed = to_fixed_matrix(epoch, earth, "tod" if earth.frame == "j2000" else None)
    elements = state_to_elements(of_date, mu)

    def towards(arglat_rad: float) -> Vector:
        axes = plane_axes(FLOATS, elements.inclination_rad, elements.raan_rad, arglat_rad)
        return rotate(to_fixed, axes[0])

    def apsis(radius_km: float, true_anomaly_rad: float) -> Apsis:
        position = scale(radius_km, towards(elements.argper_rad + true_anomaly_rad))
        speed = math.sqrt(mu * elements.semiparameter_km) / radius_km
        return Apsis(radius_km, speed, ecf_to_geodetic(position, earth))

    apogee_km, hyperbolic = apoapsis_km(elements), elements.sma_km < 0
    return Survey(
        node_longitude_rad=angles(FLOATS, towards(0.0))[0],
        energy_km2_s2=-mu / (2 * elements.sma_km),
        inertial=state_to_flight_path(state),
        place=ecf_to_geodetic(rotate(to_fixed, of_date.position_km), earth),
        perigee=apsis(elements.periapsis_km, 0.0),
        apogee=apsis(apogee_km, math.pi) if apogee_km else None,
        asymptote=asymptote(state, mu) if hyperbolic else None,
        flyby=flyby(state, mu) if hyperbolic else None,
    )
