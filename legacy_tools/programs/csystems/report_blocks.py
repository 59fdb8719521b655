"""The blocks that the reports of csystems are made of, to the column.

A report is of one case, so every number that comes here is a single one.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from legacy_tools.core.numeric import FloatOrArray
from legacy_tools.core.orbits.state import State
from legacy_tools.core.time.dates import MONTHS
from legacy_tools.formats.fortran import UNDEFINED, matlab
from legacy_tools.formats.fortran_layout import element_rows, heading
from legacy_tools.formats.records import DEGREES, Record

from .columns import Conic
from .inputs import AnyEpoch, single

if TYPE_CHECKING:
    from legacy_tools.core.earth.orbit_geometry import OrbitGeometry

_POSITION = (
    "        rx (km)                 ry (km)                rz (km)                rmag (km)"
)
_VELOCITY = (
    "        vx (kps)                vy (kps)               vz (kps)               vmag (kps)"
)
_SHAPE = (
    "        sma (km)              eccentricity          inclination (deg)         argper (deg)"
)
_ANGLES = "       raan (deg)          true anomaly (deg)         arglat (deg)"
_PERIOD = "            period (hrs)"
_NODE = "        lan (deg)          energy (km^2/sec^2)           fpa (deg)             rasc (deg)"
_PLACE = (
    "    declination (deg)        latitude (deg)        east longitude (deg)       altitude (km)"
)
_APSES = (
    "      r-perigee (km)          r-apogee (km)           v-perigee (kps)         v-apogee (kps)"
)
_HEIGHTS = (
    "      h-perigee (km)          h-apogee (km)          lat-perigee (deg)       lat-apogee (deg)"
)
_PERIGEE = (
    "      r-perigee (km)         v-perigee (kps)          h-perigee (km)        lat-perigee (deg)"
)
_ASYMPTOTE = "     C3 (km^2/sec^2)         rasc-asy (deg)           decl-asy (deg)"
_INFINITY = "    ta-infinity (deg)       v-infinity (kps)"


def fixed_point(value: FloatOrArray, width: int) -> str:
    """A number with eight decimals, which is never printed as minus zero."""
    return f"{round(float(value), 8) + 0.0:{width}.8f}"


def degrees_below_360(angle_rad: FloatOrArray) -> float:
    """An angle of 0 to 2π in degrees, such that eight decimals do not round it up to 360."""
    return round(DEGREES * float(angle_rad), 8) % 360


def date_and_time(epoch: AnyEpoch | None) -> str:
    """The calendar date, and the time to the millisecond, if there is an epoch."""
    if epoch is None:
        return ""
    year, month, day, hour, minute, second = single(epoch).calendar(3)
    scale, sign = epoch.scale.upper(), "-" if year < 0 else ""
    return (
        f"\n{scale + ' calendar date':26}{day:02d}-{MONTHS[month - 1][:3]}-{sign}{abs(year):04d}\n"
        f"\n{scale + ' time':26}{hour:02d}:{minute:02d}:{second:06.3f}\n"
    )


def date_time_and_julian_date(epoch: AnyEpoch) -> str:
    """An epoch as the time calculations print it."""
    label = f"{epoch.scale.upper()} Julian date"
    return f"{date_and_time(epoch)}\n{label:26}{epoch.julian_date:.8f} \n"


def sidereal_time_line(gast_rad: FloatOrArray, width: int = 14) -> str:
    """The sidereal time in degrees."""
    degrees = fixed_point(degrees_below_360(gast_rad), width)
    return f"\nGreenwich apparent sidereal time{degrees} degrees\n"


def position_block(position_km: Sequence[FloatOrArray]) -> str:
    """The components and the magnitude of a position."""
    return _vector_row(_POSITION, position_km)


def state_block(state: State) -> str:
    """The rows of position and velocity."""
    return position_block(state.position_km) + _vector_row(_VELOCITY, state.velocity_km_s)


def elements_block(orbit: Conic) -> str:
    """The two rows of classical elements. Only a closed orbit has a period."""
    shape, angles = element_rows(orbit.elements)
    if orbit.period_s is None:
        return _row(_SHAPE, *shape) + _row(_ANGLES, *angles)
    return _row(_SHAPE, *shape) + _row(_ANGLES + _PERIOD, *angles, orbit.period_s / 3600)


def state_and_elements(state: State, orbit: Conic) -> str:
    """A state vector and its classical elements, each under its title."""
    return (
        f"\neci state vector\n{state_block(state)}\n"
        f"\nclassical orbital elements\n{elements_block(orbit)}"
    )


def geometry_block(geometry: OrbitGeometry) -> str:
    """The rows that follow the elements: the node, the satellite's place, and the apsides."""
    inertial, place = geometry.inertial, geometry.place
    node = _row(
        _NODE,
        DEGREES * geometry.node_longitude_rad,
        geometry.energy_km2_s2,
        DEGREES * inertial.flight_path_angle_rad,
        DEGREES * inertial.east_longitude_rad,
    )
    satellite = _row(
        _PLACE,
        DEGREES * inertial.declination_rad,
        DEGREES * place.latitude_rad,
        DEGREES * place.east_longitude_rad,
        place.altitude_km,
    )
    return node + satellite + _apsis_rows(geometry) + _asymptote_rows(geometry)


def all_quantities(record: Record) -> str:
    """What `--extended` adds: every quantity that the case has, at full precision."""
    lines = []
    for key, value in record.items():
        if isinstance(value, float) and not math.isfinite(value):
            lines.append(f"{key:32}{UNDEFINED}\n")
        elif value is not None:
            lines.append(f"{key:32}{value}\n")
    return heading("all quantities at full precision") + "\n" + "".join(lines)


def _apsis_rows(geometry: OrbitGeometry) -> str:
    perigee, apogee = geometry.perigee, geometry.apogee
    perigee_latitude = DEGREES * perigee.place.latitude_rad
    if apogee is None:
        altitude = perigee.place.altitude_km
        return _row(_PERIGEE, perigee.radius_km, perigee.speed_km_s, altitude, perigee_latitude)
    radii_and_speeds = _row(
        _APSES, perigee.radius_km, apogee.radius_km, perigee.speed_km_s, apogee.speed_km_s
    )
    return radii_and_speeds + _row(
        _HEIGHTS,
        perigee.place.altitude_km,
        apogee.place.altitude_km,
        perigee_latitude,
        DEGREES * apogee.place.latitude_rad,
    )


def _asymptote_rows(geometry: OrbitGeometry) -> str:
    asymptote, flyby = geometry.asymptote, geometry.flyby
    if asymptote is None or flyby is None:
        return ""
    outgoing = _row(
        _ASYMPTOTE, asymptote.c3_km2_s2, DEGREES * asymptote.rla_rad, DEGREES * asymptote.dla_rad
    )
    at_infinity = _row(
        _INFINITY, DEGREES * flyby.true_anomaly_infinity_rad, asymptote.v_infinity_km_s
    )
    return outgoing + at_infinity


def _row(titles: str, *values: FloatOrArray, end: str = " ") -> str:
    numbers = "  ".join(matlab(float(value)) for value in values)
    return f"\n{titles}\n {numbers}{end}\n"


def _vector_row(titles: str, vector: Sequence[FloatOrArray]) -> str:
    return _row(titles, *vector, math.hypot(*vector), end="  ")
