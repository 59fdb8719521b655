"""The JSON and CSV keys that several calculations share."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from legacy_tools.core.earth.geodetic import Geodetic
from legacy_tools.core.numeric import FloatOrArray
from legacy_tools.core.orbits.anomalies import true_to_mean_anomaly
from legacy_tools.core.orbits.elements import Elements, period_or_nan_s
from legacy_tools.core.orbits.equinoctial import Equinoctial
from legacy_tools.core.orbits.flight_path import FlightPath
from legacy_tools.core.time.epochs import Scale
from legacy_tools.formats.records import ASYMPTOTE, DEGREES, ELEMENTS, FLYBY, Columns, nested

from .inputs import AnyEpoch

if TYPE_CHECKING:
    from legacy_tools.core.earth.orbit_geometry import Apsis, OrbitGeometry


class Conic(NamedTuple):
    """Classical elements, with the gravitational constant that gives them a period."""

    elements: Elements
    mu_km3_s2: FloatOrArray

    @property
    def period_s(self) -> FloatOrArray | None:
        """The period. An open orbit has None, or NaN in an array."""
        period_s = period_or_nan_s(self.elements, self.mu_km3_s2)
        return None if isinstance(period_s, float) and math.isnan(period_s) else period_s

    @property
    def mean_anomaly_rad(self) -> FloatOrArray:
        """In [0, 2π) on an ellipse. A hyperbola's is negative before periapsis."""
        return true_to_mean_anomaly(self.elements.true_anomaly_rad, self.elements.eccentricity)


def _epoch_columns(scale: Scale) -> Columns[AnyEpoch]:
    return {scale: lambda epoch: epoch.isoformat(), f"{scale}_jd": lambda epoch: epoch.julian_date}


def _c3_km2_s2(geometry: OrbitGeometry) -> FloatOrArray:
    """Twice the specific energy. A hyperbola has its asymptote's, for the manual's digits."""
    twice_energy = 2 * geometry.energy_km2_s2
    if geometry.asymptote is None:
        return twice_energy
    c3 = geometry.asymptote.c3_km2_s2
    return c3 if isinstance(c3, float) else np.where(np.isnan(c3), twice_energy, c3)


UTC = _epoch_columns("utc")
TT = _epoch_columns("tt")
TDB = _epoch_columns("tdb")

ORBIT: Columns[Conic] = {
    **nested(ELEMENTS, lambda orbit: orbit.elements),
    "period_s": lambda orbit: orbit.period_s,
    "mean_anomaly_deg": lambda orbit: DEGREES * orbit.mean_anomaly_rad,
}
EQUINOCTIAL: Columns[Equinoctial] = {
    "semiparameter_km": lambda elements: elements.semiparameter_km,
    "true_longitude_deg": lambda elements: DEGREES * elements.true_longitude_rad,
    "mee_f": lambda elements: elements.f,
    "mee_g": lambda elements: elements.g,
    "mee_h": lambda elements: elements.h,
    "mee_k": lambda elements: elements.k,
}
PLACE: Columns[Geodetic] = {
    "latitude_deg": lambda place: DEGREES * place.latitude_rad,
    "east_longitude_deg": lambda place: DEGREES * place.east_longitude_rad,
    "altitude_km": lambda place: place.altitude_km,
}
FLIGHT_PATH: Columns[FlightPath] = {
    "east_longitude_deg": lambda path: DEGREES * path.east_longitude_rad,
    "declination_deg": lambda path: DEGREES * path.declination_rad,
    "flight_path_angle_deg": lambda path: DEGREES * path.flight_path_angle_rad,
    "azimuth_deg": lambda path: DEGREES * path.azimuth_rad,
    "radius_km": lambda path: path.radius_km,
    "speed_km_s": lambda path: path.speed_km_s,
}
_INERTIAL_PATH: Columns[FlightPath] = {
    "inertial_flight_path_angle_deg": lambda path: DEGREES * path.flight_path_angle_rad,
    "right_ascension_deg": lambda path: DEGREES * path.east_longitude_rad,
    "declination_deg": lambda path: DEGREES * path.declination_rad,
}
_APSIS: Columns[Apsis] = {
    "km": lambda apsis: apsis.radius_km,
    "speed_km_s": lambda apsis: apsis.speed_km_s,
    "altitude_km": lambda apsis: apsis.place.altitude_km,
    "latitude_deg": lambda apsis: DEGREES * apsis.place.latitude_rad,
}
GEOMETRY: Columns[OrbitGeometry] = {
    **nested(PLACE, lambda geometry: geometry.place),
    "energy_km2_s2": lambda geometry: geometry.energy_km2_s2,
    "lan_deg": lambda geometry: DEGREES * geometry.node_longitude_rad,
    **nested(_INERTIAL_PATH, lambda geometry: geometry.inertial),
    **nested(ASYMPTOTE, lambda geometry: geometry.asymptote),
    **nested(FLYBY, lambda geometry: geometry.flyby),
    # Every conic has a C3 and a periapsis radius, so these replace the hyperbola's two above.
    "c3_km2_s2": _c3_km2_s2,
    **nested(_APSIS, lambda geometry: geometry.perigee, "periapsis_"),
    **nested(_APSIS, lambda geometry: geometry.apogee, "apoapsis_"),
}
