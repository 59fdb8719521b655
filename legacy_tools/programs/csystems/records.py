"""The facts of a csystems calculation as a flat record."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from legacy_tools.core.earth.survey import Survey
from legacy_tools.core.orbits.elements import period_s
from legacy_tools.formats.fortran import UNDEFINED
from legacy_tools.formats.fortran_layout import heading
from legacy_tools.formats.records import (
    ASYMPTOTE,
    DEGREES,
    ELEMENTS,
    FLYBY,
    STATE,
    Record,
    Section,
    fields,
    section,
)

from .conversions import Facts

_POSITION: Section = {"rx_km": lambda r: r[0], "ry_km": lambda r: r[1], "rz_km": lambda r: r[2]}
_PLACE = section("latitude_rad", "east_longitude_rad", "altitude_km")
_PATH = section(
    *("east_longitude_rad", "declination_rad", "flight_path_angle_rad", "azimuth_rad"),
    *("radius_km", "speed_km_s"),
)
_EQUINOCTIAL = section("semiparameter_km", "true_longitude_rad", **{f"mee_{x}": x for x in "fghk"})
_SURVEY = section(
    "energy_km2_s2",
    lan_deg="node_longitude_rad",
    inertial_flight_path_angle_deg="inertial.flight_path_angle_rad",
    right_ascension_deg="inertial.east_longitude_rad",
    declination_deg="inertial.declination_rad",
)
_APSIS = section(
    km="radius_km",
    speed_km_s="speed_km_s",
    altitude_km="place.altitude_km",
    latitude_deg="place.latitude_rad",
)
_TLE = section(
    *("line1", "line2", "mean_motion_rev_day", "eccentricity", "inclination_rad"),
    *("argper_rad", "raan_rad", "mean_anomaly_rad", "miss_km"),
)


def _epoch(scale: str) -> Callable[[Any], Record]:
    keys: Section = {scale: lambda e: e.isoformat(), f"{scale}_jd": lambda e: e.julian_date}
    return lambda epoch: fields(keys, epoch)


def _survey(found: Survey | None) -> Record:
    record = {
        **fields(_SURVEY, found),
        **fields(ASYMPTOTE, found and found.asymptote),
        **fields(FLYBY, found and found.flyby),
        **fields(_APSIS, found and found.perigee, "periapsis_"),
        **fields(_APSIS, found and found.apogee, "apoapsis_"),
    }
    if found and not found.asymptote:
        record["c3_km2_s2"] = 2 * found.energy_km2_s2
    return record


_BY_FACT: dict[str, Callable[[Any], Record]] = {
    "utc": _epoch("utc"),
    "tt": _epoch("tt"),
    "tdb": _epoch("tdb"),
    "gast": lambda gast: {"gast_deg": gast and DEGREES * gast},
    "position": lambda position: fields(_POSITION, position),
    "state": lambda state: fields(STATE, state),
    "ecf": lambda state: fields(STATE, state, "ecf_"),
    "elements": lambda elements: fields(ELEMENTS, elements),
    "equinoctial": lambda elements: fields(_EQUINOCTIAL, elements),
    "mean": lambda elements: fields(ELEMENTS, elements, "mean_"),
    "place": lambda place: fields(_PLACE, place),
    "path": lambda path: fields(_PATH, path),
    "survey": _survey,
    "tle": lambda tle: fields(_TLE, tle, "tle_"),
}


def record(names: Iterable[str], facts: Facts) -> Record:
    """The keys of the named facts. Those that are not among `facts` are None."""
    flat: Record = {}
    for name in names:
        flat |= _BY_FACT[name](facts.get(name))
        if name in ("elements", "mean"):
            period = period_s(facts[name], facts["mu"]) if name in facts else None
            flat["mean_period_s" if name == "mean" else "period_s"] = period
    return flat


def extended_report(flat: Record) -> str:
    """What `--extended` adds: every quantity of the record, at full precision."""
    lines = [
        f"{key:32}{UNDEFINED if value != value or value == float('inf') else value}\n"
        for key, value in flat.items()
        if value is not None
    ]
    return heading("all quantities at full precision") + "\n" + "".join(lines)
