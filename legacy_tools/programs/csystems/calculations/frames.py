"""Into an inertial frame: from the Earth-fixed one, from another inertial one, or from a TLE."""

from __future__ import annotations

from typing import NamedTuple

from legacy_tools.core.earth.frames import (
    EarthRotation,
    Frame,
    change_frame,
    ecliptic_to_j2000,
    j2000_to_ecliptic,
)
from legacy_tools.core.numeric import FloatOrArray
from legacy_tools.core.orbits.state import State
from legacy_tools.formats.records import DEGREES, STATE, Columns, nested

from .. import columns, inputs
from ..calculation import Calculation, Uses
from ..inputs import AnyEpoch, DatedState
from ..report_blocks import date_and_time, sidereal_time_line, state_block
from ..settings import Settings

_FRAME_TITLES: dict[Frame, str] = {
    "tod": "true of date",
    "mod": "mean of date",
    "teme": "TEME",
    "j2000": "J2000",
    "ecliptic": "ecliptic of J2000",
}


def _eci_block(state: State, frame: Frame) -> str:
    return f"\neci state vector ({_FRAME_TITLES[frame]})\n{state_block(state)}\n"


class FromEarthFixed(NamedTuple):
    """An Earth-fixed state, and the same state in an inertial frame."""

    utc: AnyEpoch
    ecf: State
    gast_rad: FloatOrArray
    eci: State
    frame: Frame | None
    """None under the legacy model, whose sidereal time is that of no standard frame."""


def _ecf_to_eci(given: DatedState, settings: Settings) -> FromEarthFixed:
    earth = settings.in_frame(settings.to_frame).earth if settings.to_frame else settings.earth
    rotation = EarthRotation(given.utc, earth)
    eci = rotation.to_inertial(given.state)
    frame = earth.frame if earth.model == "iau" else None
    return FromEarthFixed(given.utc, given.state, rotation.gast_rad, eci, frame)


def _ecf_eci_report(result: FromEarthFixed) -> str:
    return (
        date_and_time(result.utc)
        + sidereal_time_line(result.gast_rad)
        + f"\necf state vector\n{state_block(result.ecf)}\n"
        + _eci_block(result.eci, result.frame or "tod")
    )


ECF_ECI = Calculation[DatedState, FromEarthFixed](
    name="ecf-eci",
    summary="convert ecf state vector to eci state vector",
    takes=inputs.EARTH_FIXED_STATE,
    uses=Uses.EARTH | Uses.TO_FRAME,
    compute=_ecf_to_eci,
    columns={
        **nested(columns.UTC, lambda result: result.utc),
        **nested(STATE, lambda result: result.ecf, "ecf_"),
        "gast_deg": lambda result: DEGREES * result.gast_rad,
        **nested(STATE, lambda result: result.eci),
        "frame": lambda result: result.frame,
    },
    report=_ecf_eci_report,
)


class FrameChange(NamedTuple):
    """One state in two inertial frames."""

    utc: AnyEpoch | None
    from_state: State
    from_frame: Frame
    state: State
    frame: Frame


def _change_frame(given: DatedState, settings: Settings) -> FrameChange:
    from_frame = settings.earth.frame
    to_frame = settings.to_frame or from_frame
    if given.epoch is None and from_frame == to_frame:
        turned = given.state
    elif given.epoch is None and {from_frame, to_frame} == {"j2000", "ecliptic"}:
        turned = (ecliptic_to_j2000 if to_frame == "j2000" else j2000_to_ecliptic)(given.state)
    else:
        turned = change_frame(given.state, given.utc, to_frame, settings.earth)
    return FrameChange(given.epoch, given.state, from_frame, turned, to_frame)


def _eci_eci_report(result: FrameChange) -> str:
    return (
        date_and_time(result.utc)
        + _eci_block(result.from_state, result.from_frame)
        + _eci_block(result.state, result.frame)
    )


_FRAME_CHANGE_COLUMNS: Columns[FrameChange] = {
    **nested(columns.UTC, lambda result: result.utc),
    **nested(STATE, lambda result: result.state),
    "frame": lambda result: result.frame,
}
ECI_ECI = Calculation[DatedState, FrameChange](
    name="eci-eci",
    summary="convert eci state vector to another inertial frame",
    takes=inputs.STATE,
    time_is_optional=True,
    uses=Uses.LEAP_SECONDS | Uses.TO_FRAME,
    compute=_change_frame,
    columns=_FRAME_CHANGE_COLUMNS,
    report=_eci_eci_report,
)
TLE_ECI = Calculation[DatedState, FrameChange](
    name="tle-eci",
    summary="convert Two Line Elements (TLE) to eci state vector",
    takes=inputs.TLE_STATE,
    uses=Uses.LEAP_SECONDS | Uses.TO_FRAME,
    compute=_change_frame,
    columns=_FRAME_CHANGE_COLUMNS,
    report=lambda result: date_and_time(result.utc) + _eci_block(result.state, result.frame),
)
