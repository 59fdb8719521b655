"""Between ECI vectors and coordinates that turn with the Earth."""

from __future__ import annotations

from typing import NamedTuple

from legacy_tools.core.earth.frames import EarthRotation
from legacy_tools.core.earth.geodetic import Geodetic, ecf_to_geodetic, geodetic_to_ecf
from legacy_tools.core.numeric import FloatOrArray
from legacy_tools.core.orbits.flight_path import (
    FlightPath,
    flight_path_to_state,
    state_to_flight_path,
)
from legacy_tools.core.orbits.state import State
from legacy_tools.formats.records import DEGREES, STATE, Columns, nested

from .. import columns, inputs
from ..calculation import Calculation, Uses
from ..inputs import AnyEpoch, DatedFlightPath, DatedPlace, DatedState
from ..report_blocks import (
    date_and_time,
    degrees_below_360,
    fixed_point,
    position_block,
    sidereal_time_line,
    state_block,
)
from ..settings import Settings


class InertialPosition(NamedTuple):
    """A place over the Earth, and its ECI position at an epoch."""

    utc: AnyEpoch
    place: Geodetic
    gast_rad: FloatOrArray
    position_km: tuple[FloatOrArray, FloatOrArray, FloatOrArray]


def _geodetic_to_eci(given: DatedPlace, settings: Settings) -> InertialPosition:
    rotation = EarthRotation(given.utc, settings.earth)
    at_rest = State(*geodetic_to_ecf(given.place, settings.earth), 0.0, 0.0, 0.0)
    position_km = rotation.to_inertial(at_rest).position_km
    return InertialPosition(given.utc, given.place, rotation.gast_rad, position_km)


def _dated_place_block(utc: AnyEpoch, place: Geodetic) -> str:
    latitude = DEGREES * place.latitude_rad
    longitude = degrees_below_360(place.east_longitude_rad)
    return (
        f"{date_and_time(utc)}"
        f"\ngeodetic latitude    {fixed_point(latitude, 17)} degrees\n"
        f"\ngeographic longitude {fixed_point(longitude, 17)} degrees\n"
        f"\ngeodetic altitude    {fixed_point(place.altitude_km, 17)} kilometers\n"
    )


def _geodetic_eci_report(result: InertialPosition) -> str:
    return (
        _dated_place_block(result.utc, result.place)
        + f"\neci position vector\n{position_block(result.position_km)}"
    )


GEODETIC_ECI = Calculation[DatedPlace, InertialPosition](
    name="geodetic-eci",
    code="c1",
    summary="convert geodetic coordinates to eci position vector",
    takes=inputs.GEODETIC,
    uses=Uses.EARTH,
    compute=_geodetic_to_eci,
    columns={
        **nested(columns.UTC, lambda result: result.utc),
        **nested(columns.PLACE, lambda result: result.place),
        "gast_deg": lambda result: DEGREES * result.gast_rad,
        "rx_km": lambda result: result.position_km[0],
        "ry_km": lambda result: result.position_km[1],
        "rz_km": lambda result: result.position_km[2],
    },
    report=_geodetic_eci_report,
    internal_data=lambda result: [result.utc, result.place],
)


class EarthFixed(NamedTuple):
    """One state in the inertial and in the Earth-fixed frame."""

    utc: AnyEpoch
    eci: State
    gast_rad: FloatOrArray
    ecf: State


def _eci_to_ecf(given: DatedState, settings: Settings) -> EarthFixed:
    rotation = EarthRotation(given.utc, settings.earth)
    return EarthFixed(given.utc, given.state, rotation.gast_rad, rotation.to_fixed(given.state))


def _eci_ecf_report(result: EarthFixed) -> str:
    return (
        f"\neci position vector\n{state_block(result.eci)}\n"
        f"\necf position vector\n{state_block(result.ecf)}\n"
    )


_EARTH_FIXED_COLUMNS: Columns[EarthFixed] = {
    **nested(columns.UTC, lambda result: result.utc),
    **nested(STATE, lambda result: result.eci),
    "gast_deg": lambda result: DEGREES * result.gast_rad,
    **nested(STATE, lambda result: result.ecf, "ecf_"),
}
ECI_ECF = Calculation[DatedState, EarthFixed](
    name="eci-ecf",
    code="c2",
    summary="convert eci state vector to ecf state vector",
    takes=inputs.STATE,
    uses=Uses.EARTH,
    compute=_eci_to_ecf,
    columns=_EARTH_FIXED_COLUMNS,
    report=_eci_ecf_report,
    internal_data=lambda result: [result.utc, result.eci],
)


def _point_below(given: DatedState, settings: Settings) -> DatedPlace:
    ecf = EarthRotation(given.utc, settings.earth).to_fixed(given.state)
    return DatedPlace(given.utc, ecf_to_geodetic(ecf.position_km, settings.earth))


GROUND_TRACK = Calculation[DatedState, DatedPlace](
    name="ground-track",
    summary="convert eci state vector or TLE to geodetic coordinates",
    takes=inputs.STATE,
    uses=Uses.EARTH,
    compute=_point_below,
    columns={
        **nested({"utc": columns.UTC["utc"]}, lambda result: result.utc),
        **nested(columns.PLACE, lambda result: result.place),
    },
    report=lambda result: _dated_place_block(*result),
)


class RelativeFlightPath(NamedTuple):
    """A state, and its flight path coordinates relative to the turning Earth."""

    states: EarthFixed
    path: FlightPath


def _flight_path_to_eci(given: DatedFlightPath, settings: Settings) -> RelativeFlightPath:
    rotation = EarthRotation(given.utc, settings.earth)
    ecf = flight_path_to_state(given.path)
    states = EarthFixed(given.utc, rotation.to_inertial(ecf), rotation.gast_rad, ecf)
    return RelativeFlightPath(states, given.path)


def _eci_to_flight_path(given: DatedState, settings: Settings) -> RelativeFlightPath:
    states = _eci_to_ecf(given, settings)
    return RelativeFlightPath(states, state_to_flight_path(states.ecf))


def _flight_path_report(result: RelativeFlightPath, *, adjective: str, width: int) -> str:
    states, path = result
    lines = (
        ("east longitude", degrees_below_360(path.east_longitude_rad), "degrees"),
        ("declination", DEGREES * path.declination_rad, "degrees"),
        ("flight path angle", DEGREES * path.flight_path_angle_rad, "degrees"),
        (f"{adjective}azimuth", degrees_below_360(path.azimuth_rad), "degrees"),
        ("position magnitude", path.radius_km, "kilometers"),
        ("velocity magnitude", path.speed_km_s, "kilometers/second"),
    )
    return (
        date_and_time(states.utc)
        + sidereal_time_line(states.gast_rad)
        + f"\neci state vector\n{state_block(states.eci)}\n"
        + f"\n{adjective}flight path coordinates\n\n"
        + "".join(f"{label:19}{fixed_point(value, width)} {unit}\n" for label, value, unit in lines)
    )


FPC_ECI = Calculation[DatedFlightPath, RelativeFlightPath](
    name="fpc-eci",
    code="c5",
    summary="convert flight path coordinates to eci state vector",
    takes=inputs.FLIGHT_PATH,
    uses=Uses.EARTH,
    compute=_flight_path_to_eci,
    columns={
        **nested(columns.UTC, lambda result: result.states.utc),
        **nested(columns.FLIGHT_PATH, lambda result: result.path),
        "gast_deg": lambda result: DEGREES * result.states.gast_rad,
        **nested(STATE, lambda result: result.states.eci),
    },
    report=lambda result: _flight_path_report(result, adjective="", width=17),
    internal_data=lambda result: [result.states.utc, result.states.eci, result.path],
)
ECI_FPC = Calculation[DatedState, RelativeFlightPath](
    name="eci-fpc",
    code="c6",
    summary="convert eci state vector to relative flight path coordinates",
    title="convert eci state vector to flight path coordinates",
    takes=inputs.STATE,
    uses=Uses.EARTH,
    compute=_eci_to_flight_path,
    columns={
        **nested(_EARTH_FIXED_COLUMNS, lambda result: result.states),
        **nested(columns.FLIGHT_PATH, lambda result: result.path),
    },
    report=lambda result: _flight_path_report(result, adjective="relative ", width=18),
    internal_data=lambda result: [result.states.utc, result.states.eci, result.path],
)
