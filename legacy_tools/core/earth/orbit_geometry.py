"""Where a satellite and its orbit lie over the Earth: the long table of csystems."""

from __future__ import annotations

import math
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Generic, cast

import numpy as np

from legacy_tools.core.numeric import (
    Array,
    FloatOrArray,
    Namespace,
    Real,
    Value,
    constant,
    evaluate,
    is_single,
)
from legacy_tools.core.orbits.elements import closed_sma, plane_axes, state_to_elements
from legacy_tools.core.orbits.flight_path import FlightPath, state_to_flight_path
from legacy_tools.core.orbits.state import State, components
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.core.vectors import angles, scale, transform

from .frames import Earth, EarthRotation, Frame, matrix_elements, matrix_rows
from .geodetic import Geodetic, geodetic_place

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from legacy_tools.core.orbits.asymptotes import Asymptote
    from legacy_tools.core.orbits.flybys import Flyby


@dataclass(eq=False, repr=False)
class Apsis(Generic[Value]):
    """The perigee or the apogee, and its place over the Earth as the Earth stands at the epoch."""

    radius_km: Value
    speed_km_s: Value
    place: Geodetic[Value]


@dataclass(eq=False, repr=False)
class OrbitGeometry(Generic[Value]):
    """A satellite's place, and the node and apsides of its orbit.

    `inertial` has the right ascension as its longitude. An open orbit has no apogee, and only a
    hyperbola has the last two. For one state such a field is None, and in arrays it holds NaN.
    """

    gast_rad: Value
    node_longitude_rad: Value
    energy_km2_s2: Value
    inertial: FlightPath[Value]
    place: Geodetic[Value]
    perigee: Apsis[Value]
    apogee: Apsis[Value] | None
    asymptote: Asymptote[Value] | None
    flyby: Flyby[Value] | None


def orbit_geometry(
    state: State[Value], epoch: Epoch[Value] | None, earth: Earth, mu_km3_s2: Value | None = None
) -> OrbitGeometry[Value]:
    """The geometry of an inertial state's osculating orbit, in km, s and rad.

    Without an epoch the Earth's attitude is not known, and all that depends on it is NaN.
    `mu_km3_s2` replaces the Earth's.
    """
    mu: Value | float = earth.constants.mu_km3_s2 if mu_km3_s2 is None else mu_km3_s2
    of_date, gast_rad, attitude = state, cast("Value", math.nan), np.full((3, 3), math.nan)
    if epoch is not None:
        rotation = EarthRotation(epoch, earth)
        # The node that has a longitude is the one on the equator of date.
        frame_of_date: Frame = "teme" if earth.frame == "teme" else "tod"
        of_date = rotation.change_frame(state, frame_of_date)
        gast_rad, attitude = rotation.gast_rad, rotation.to_fixed_matrix(frame_of_date)
    to_fixed = matrix_elements(attitude)
    elements = state_to_elements(of_date, mu)
    plane = elements.inclination_rad, elements.raan_rad

    def satellite_place(xp: Namespace, x: Real, y: Real, z: Real, *m: Real) -> tuple[Real, ...]:
        return geodetic_place(xp, earth, transform(matrix_rows(m), (x, y, z)))

    def node_longitude(xp: Namespace, inclination: Real, raan: Real, *m: Real) -> tuple[Real]:
        to_node, _ = plane_axes(xp, inclination, raan, constant(0.0, like=raan))
        return (angles(xp, transform(matrix_rows(m), to_node))[0],)

    def apsis_at(radius_km: FloatOrArray, arglat_rad: FloatOrArray) -> Apsis[Value]:
        def formula(xp: Namespace, *values: Real) -> tuple[Real, ...]:
            radius, arglat, gm, p, inclination, raan, *m = values
            to_apsis, _ = plane_axes(xp, inclination, raan, arglat)
            position = scale(radius, transform(matrix_rows(m), to_apsis))
            return radius, xp.sqrt(gm * p) / radius, *geodetic_place(xp, earth, position)

        radius, speed, *place = evaluate(
            formula, radius_km, arglat_rad, mu, elements.semiparameter_km, *plane, *to_fixed
        )
        return cast("Apsis[Value]", Apsis(radius, speed, Geodetic(*place)))

    energy, apogee_km = evaluate(_energy_and_apogee, mu, elements.sma_km, elements.eccentricity)
    lacks_apogee = is_single(apogee_km) and math.isnan(apogee_km)
    outgoing, geometry = _hyperbolic_parts(state, mu, np.less(elements.sma_km, 0))
    return OrbitGeometry(
        gast_rad=gast_rad,
        node_longitude_rad=evaluate(node_longitude, *plane, *to_fixed)[0],
        energy_km2_s2=energy,
        inertial=state_to_flight_path(state),
        place=Geodetic(*evaluate(satellite_place, *of_date.position_km, *to_fixed)),
        perigee=apsis_at(elements.periapsis_km, elements.argper_rad),
        apogee=None if lacks_apogee else apsis_at(apogee_km, elements.argper_rad + math.pi),
        asymptote=outgoing,
        flyby=geometry,
    )


def _energy_and_apogee(xp: Namespace, mu: Real, sma: Real, e: Real) -> tuple[Real, Real]:
    """The specific energy in km²/s², and the apogee radius in km, or NaN for an open orbit."""
    return -mu / (2 * sma), closed_sma(xp, sma) * (1 + e)


def _hyperbolic_parts(
    state: State[Value], mu: Value | float, is_hyperbolic: NDArray[np.bool_]
) -> tuple[Asymptote[Value] | None, Flyby[Value] | None]:
    """The asymptote and flyby of one state, or None; of an array of states, with NaN in gaps."""
    if not (is_hyperbolic.ndim or is_hyperbolic):
        return None, None

    # A run on one ellipse has ended above, and is spared the load of these.
    from legacy_tools.core.orbits.asymptotes import Asymptote, asymptote
    from legacy_tools.core.orbits.flybys import Flyby, flyby

    if not is_hyperbolic.ndim:
        return asymptote(state, mu), flyby(state, mu)

    shape = is_hyperbolic.shape
    hyperbolas = State(*(np.broadcast_to(x, shape)[is_hyperbolic] for x in components(state)))

    their_mu = np.broadcast_to(mu, shape)[is_hyperbolic]

    def with_gaps(record: Asymptote[Array] | Flyby[Array]) -> list[Value]:
        columns = np.full((len(fields(record)), *shape), math.nan)
        columns[:, is_hyperbolic] = [getattr(record, each.name) for each in fields(record)]
        return list(columns)

    return (
        Asymptote(*with_gaps(asymptote(hyperbolas, their_mu))),
        Flyby(*with_gaps(flyby(hyperbolas, their_mu))),
    )
