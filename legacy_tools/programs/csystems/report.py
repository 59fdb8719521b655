"""The reports of csystems, to the column. Each takes a calculation's facts and gives its body."""

from __future__ import annotations

import math
from collections.abc import Sequence

from legacy_tools.core.earth.survey import Survey
from legacy_tools.core.orbits.elements import Elements, period_s
from legacy_tools.core.orbits.flight_path import FlightPath
from legacy_tools.core.orbits.state import State, components
from legacy_tools.core.time.dates import MONTHS
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.core.vectors import Vector
from legacy_tools.formats.fortran import matlab
from legacy_tools.formats.fortran_layout import element_rows, heading
from legacy_tools.formats.records import DEGREES

from .conversions import Facts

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


def _row(titles: str, values: Sequence[float]) -> str:
    return f"\n{titles}\n {'  '.join(map(matlab, values))} \n"


def _vector(titles: str, vector: Vector) -> str:
    return _row(titles, [*vector, math.hypot(*vector)])[:-1] + " \n"


def _state(state: State) -> str:
    return _vector(_POSITION, state.position_km) + _vector(_VELOCITY, state.velocity_km_s)


def _elements(elements: Elements, mu_km3_s2: float) -> str:
    shape, angles = element_rows(elements)
    period = period_s(elements, mu_km3_s2)
    last = _row(_ANGLES + _PERIOD, [*angles, period / 3600]) if period else _row(_ANGLES, angles)
    return _row(_SHAPE, shape) + last


def _fixed(value: float, width: int) -> str:
    return f"{round(value, 8) + 0.0:{width}.8f}"


def _turn(angle_rad: float) -> float:
    """Degrees that do not print as 360."""
    return round(DEGREES * angle_rad, 8) % 360


def date_and_time(epoch: Epoch) -> str:
    year, month, day, hour, minute, second = epoch.calendar(3)
    scale, sign = epoch.scale.upper(), "-" if year < 0 else ""
    return (
        f"\n{scale + ' calendar date':26}{day:02d}-{MONTHS[month - 1][:3]}-{sign}{abs(year):04d}\n"
        f"\n{scale + ' time':26}{hour:02d}:{minute:02d}:{second:06.3f}\n"
    )


def _instant(epoch: Epoch) -> str:
    label = f"{epoch.scale.upper()} Julian date"
    return f"{date_and_time(epoch)}\n{label:26}{epoch.julian_date:.8f} \n"


def _dated_sidereal(facts: Facts) -> str:
    sidereal = f"\nGreenwich apparent sidereal time{_fixed(_turn(facts['gast']), 14)} degrees\n"
    return date_and_time(facts["utc"]) + sidereal


def utc(facts: Facts) -> str:
    return _instant(facts["utc"])


def utc_and_tt(facts: Facts) -> str:
    return utc(facts) + _instant(facts["tt"])


def utc_and_tdb(facts: Facts) -> str:
    return utc(facts) + _instant(facts["tdb"])


def sidereal(facts: Facts) -> str:
    minutes, ticks = divmod(round(DEGREES * facts["gast"] * 240e4) % 864_000_000, 600_000)
    return (
        f"{utc(facts)}\nGreenwich apparent sidereal time    "
        f"+{minutes // 60:02d}h {minutes % 60:02d}m {ticks / 1e4:07.4f}s\n"
        f"\nGreenwich apparent sidereal time{_fixed(_turn(facts['gast']), 16)} degrees\n"
    )


def geodetic_eci(facts: Facts) -> str:
    place = facts["place"]
    return (
        f"{date_and_time(facts['utc'])}"
        f"\ngeodetic latitude    {_fixed(DEGREES * place.latitude_rad, 17)} degrees\n"
        f"\ngeographic longitude {_fixed(_turn(place.east_longitude_rad), 17)} degrees\n"
        f"\ngeodetic altitude    {_fixed(place.altitude_km, 17)} kilometers\n"
        f"\neci position vector\n{_vector(_POSITION, facts['position'])}"
    )


def eci_ecf(facts: Facts) -> str:
    return (
        f"\neci position vector\n{_state(facts['state'])}\n"
        f"\necf position vector\n{_state(facts['ecf'])}\n"
    )


def elements_eci(facts: Facts) -> str:
    return (
        f"\neci state vector\n{_state(facts['state'])}\n"
        f"\nclassical orbital elements\n{_elements(facts['elements'], facts['mu'])}"
    )


def eci_elements(facts: Facts) -> str:
    return f"{_dated_sidereal(facts)}\n{elements_eci(facts)}{_survey(facts['survey'])}"


def _survey(found: Survey) -> str:
    inertial, place, low, high = found.inertial, found.place, found.perigee, found.apogee
    climb_and_ra = _degrees(inertial.flight_path_angle_rad, inertial.east_longitude_rad)
    under = _degrees(inertial.declination_rad, place.latitude_rad, place.east_longitude_rad)
    text = _row(_NODE, [DEGREES * found.node_longitude_rad, found.energy_km2_s2, *climb_and_ra])
    text += _row(_PLACE, [*under, place.altitude_km])
    if high:
        latitudes = _degrees(low.place.latitude_rad, high.place.latitude_rad)
        text += _row(_APSES, [low.radius_km, high.radius_km, low.speed_km_s, high.speed_km_s])
        return text + _row(_HEIGHTS, [low.place.altitude_km, high.place.altitude_km, *latitudes])
    latitude = DEGREES * low.place.latitude_rad
    text += _row(_PERIGEE, [low.radius_km, low.speed_km_s, low.place.altitude_km, latitude])
    if (outgoing := found.asymptote) and found.flyby:
        limit = DEGREES * found.flyby.true_anomaly_infinity_rad
        text += _row(
            _ASYMPTOTE, [outgoing.c3_km2_s2, *_degrees(outgoing.rla_rad, outgoing.dla_rad)]
        )
        text += _row(_INFINITY, [limit, outgoing.v_infinity_km_s])
    return text


def _degrees(*angles_rad: float) -> list[float]:
    return [DEGREES * angle for angle in angles_rad]


def _path(path: FlightPath, azimuth_label: str, width: int) -> str:
    lines = (
        ("east longitude", _turn(path.east_longitude_rad), "degrees"),
        ("declination", DEGREES * path.declination_rad, "degrees"),
        ("flight path angle", DEGREES * path.flight_path_angle_rad, "degrees"),
        (azimuth_label, _turn(path.azimuth_rad), "degrees"),
        ("position magnitude", path.radius_km, "kilometers"),
        ("velocity magnitude", path.speed_km_s, "kilometers/second"),
    )
    return "".join(f"{label:19}{_fixed(value, width)} {unit}\n" for label, value, unit in lines)


def _dated_state(facts: Facts) -> str:
    return f"{_dated_sidereal(facts)}\neci state vector\n{_state(facts['state'])}\n"


def fpc_eci(facts: Facts) -> str:
    return (
        f"{_dated_state(facts)}\nflight path coordinates\n\n{_path(facts['path'], 'azimuth', 17)}"
    )


def eci_fpc(facts: Facts) -> str:
    path = _path(facts["path"], "relative azimuth", 18)
    return f"{_dated_state(facts)}\nrelative flight path coordinates\n\n{path}"


def equinoctial(facts: Facts) -> str:
    mee = facts["equinoctial"]
    return (
        f"\nclassical orbital elements\n{_elements(facts['elements'], facts['mu'])}"
        "\nmodified equinoctial orbital elements\n\n"
        f"semiparameter  {_fixed(mee.semiparameter_km, 16)} kilometers\n"
        + "".join(f"{name} element      {_fixed(getattr(mee, name), 16)} \n" for name in "fghk")
        + f"true longitude {_fixed(_turn(mee.true_longitude_rad), 16)} degrees\n"
    )


def mean_elements(facts: Facts) -> str:
    return (
        f"\nclassical osculating orbital elements\n{_elements(facts['elements'], facts['mu'])}\n"
        f"\nclassical mean orbital elements\n{_elements(facts['mean'], facts['mu'])}"
    )


def tle(facts: Facts) -> str:
    fitted = facts["tle"]
    lines = (
        ("eccentricity", fitted.eccentricity, ""),
        ("mean motion", fitted.mean_motion_rev_day, "  orbits per day"),
        ("mean anomaly", _turn(fitted.mean_anomaly_rad), "  degrees"),
        ("inclination", DEGREES * fitted.inclination_rad, "  degrees"),
        ("argper", _turn(fitted.argper_rad), "  degrees"),
        ("raan", _turn(fitted.raan_rad), "  degrees"),
    )
    return (
        f"{date_and_time(facts['utc'])}\n\neci state vector\n{'-' * 17}\n{_state(facts['state'])}\n"
        f"{heading('classical orbital elements')}{_elements(facts['elements'], facts['mu'])}"
        f"{_survey(facts['survey'])}{heading('components of the TLE')}\n"
        + "".join(f"{label:14}{_fixed(value, 16)}{unit}\n" for label, value, unit in lines)
        + f"{heading('Two Line Elements')}\n{fitted.line1}\n{fitted.line2}\n\n"
    )


def demosvoe(facts: Facts) -> str:
    rx, ry, rz, vx, vy, vz = (f"{value + 0.0:.16g}" for value in components(facts["state"]))
    shape, angles = element_rows(facts["elements"])
    sma, e, inclination, argper, raan, anomaly, _ = (f"{value:.16g}" for value in shape + angles)
    return f"""
position vector (kilometers)

rx = {rx}
ry = {ry}
rz = {rz}

velocity vector (kilometers/second)

vx = {vx}
vy = {vy}
vz = {vz}

orbital elements

semimajor axis (kilometers) = {sma}
orbital eccentricity (non-dimensional) = {e}
orbital inclination (degrees) = {inclination}
argument of perigee (degrees) = {argper}
right ascension of the ascending node (degrees) = {raan}
true anomaly (degrees) = {anomaly}
"""
