"""From a state vector to two-line elements."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from legacy_tools.core.earth.frames import change_frame
from legacy_tools.formats.fortran_layout import heading
from legacy_tools.formats.records import DEGREES, Columns, nested

from .. import inputs
from ..calculation import Calculation, Uses
from ..inputs import DatedState, single, single_state
from ..report_blocks import (
    date_and_time,
    degrees_below_360,
    elements_block,
    fixed_point,
    geometry_block,
    state_block,
)
from ..settings import Settings
from .orbits import ECI_ELEMENTS, OrbitOverEarth, orbit_over_earth

if TYPE_CHECKING:
    from legacy_tools.core.tle.lines import Tle


class FittedTle(NamedTuple):
    """A state with its osculating orbit, and the TLE that SGP4 turns into that state."""

    osculating: OrbitOverEarth
    tle: Tle


def _state_to_tle(given: DatedState, settings: Settings) -> FittedTle:
    """A state whose frame is not named is taken as TEME, as the original takes it."""
    from legacy_tools.core.tle.fit import fit_tle  # spares the other calculations loading sgp4

    in_teme = given.state
    if settings.frame_is_named:
        in_teme = change_frame(given.state, given.utc, "teme", settings.earth)
    elif settings.earth.model == "iau":
        settings = settings.in_frame("teme")
    tle = fit_tle(
        single_state(in_teme),
        single(given.utc),
        satnum=settings.satnum,
        designator=settings.designator,
        bstar=settings.bstar,
    )
    return FittedTle(orbit_over_earth(given, settings), tle)


def _tle_report(result: FittedTle) -> str:
    osculating, tle = result
    lines = (
        ("eccentricity", tle.eccentricity, ""),
        ("mean motion", tle.mean_motion_rev_day, "  orbits per day"),
        ("mean anomaly", degrees_below_360(tle.mean_anomaly_rad), "  degrees"),
        ("inclination", DEGREES * tle.inclination_rad, "  degrees"),
        ("argper", degrees_below_360(tle.argper_rad), "  degrees"),
        ("raan", degrees_below_360(tle.raan_rad), "  degrees"),
    )
    return (
        date_and_time(osculating.utc)
        + f"\n\neci state vector\n{'-' * 17}\n{state_block(osculating.state)}\n"
        + heading("classical orbital elements")
        + elements_block(osculating.orbit)
        + geometry_block(osculating.geometry)
        + heading("components of the TLE")
        + "\n"
        + "".join(f"{label:14}{fixed_point(value, 16)}{unit}\n" for label, value, unit in lines)
        + heading("Two Line Elements")
        + f"\n{tle.line1}\n{tle.line2}\n\n"
    )


_TLE_COLUMNS: Columns[Tle] = {
    "line1": lambda tle: tle.line1,
    "line2": lambda tle: tle.line2,
    "mean_motion_rev_day": lambda tle: tle.mean_motion_rev_day,
    "eccentricity": lambda tle: tle.eccentricity,
    "inclination_deg": lambda tle: DEGREES * tle.inclination_rad,
    "argper_deg": lambda tle: DEGREES * tle.argper_rad,
    "raan_deg": lambda tle: DEGREES * tle.raan_rad,
    "mean_anomaly_deg": lambda tle: DEGREES * tle.mean_anomaly_rad,
    "miss_km": lambda tle: tle.miss_km,
}
TLE = Calculation[DatedState, FittedTle](
    name="tle",
    code="c10",
    summary="convert eci state vector to Two Line Elements (TLE)",
    takes=inputs.STATE,
    takes_arrays=False,
    uses=Uses.EARTH | Uses.MU | Uses.TLE_FIELDS,
    compute=_state_to_tle,
    columns={
        **nested(ECI_ELEMENTS.columns, lambda result: result.osculating),
        **nested(_TLE_COLUMNS, lambda result: result.tle, "tle_"),
    },
    report=_tle_report,
    internal_data=lambda result: ECI_ELEMENTS.internal_data(result.osculating),
)
