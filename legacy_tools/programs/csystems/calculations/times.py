"""Dates, time scales and sidereal time."""

from __future__ import annotations

from typing import NamedTuple

from legacy_tools.core.earth.frames import gast_rad
from legacy_tools.core.numeric import FloatOrArray
from legacy_tools.core.time.timescales import to_tdb, to_tt, to_utc
from legacy_tools.formats.records import DEGREES, nested

from .. import columns, inputs
from ..calculation import Calculation, Uses
from ..inputs import AnyEpoch
from ..report_blocks import date_time_and_julian_date, sidereal_time_line
from ..settings import Settings

_UTC = "Universal Coordinated Time (UTC)"
_TDB = "Barycentric Dynamical Time (TDB)"
_TT = "Terrestrial Time (TT)"


def _as_given(utc: AnyEpoch, settings: Settings) -> AnyEpoch:
    """An epoch is both a calendar date and a Julian date, so reading it has done the work."""
    return utc


JULIAN_DATE = Calculation(
    name="julian-date",
    code="t1",
    summary="convert UTC calendar date and time to UTC Julian date",
    takes=inputs.UTC_DATE,
    uses=Uses.LEAP_SECONDS,
    compute=_as_given,
    columns=columns.UTC,
    report=date_time_and_julian_date,
    internal_data=lambda utc: [utc],
)
CALENDAR_DATE = Calculation(
    name="calendar-date",
    code="t2",
    summary="convert UTC Julian date to UTC calendar date and time",
    takes=inputs.UTC_JULIAN_DATE,
    uses=Uses.LEAP_SECONDS,
    compute=_as_given,
    columns=columns.UTC,
    report=date_time_and_julian_date,
    internal_data=lambda utc: [utc],
)


class SiderealTime(NamedTuple):
    """Greenwich apparent sidereal time at an epoch."""

    utc: AnyEpoch
    gast_rad: FloatOrArray


def _sidereal_time(utc: AnyEpoch, settings: Settings) -> SiderealTime:
    return SiderealTime(utc, gast_rad(utc, settings.earth))


def _sidereal_time_report(result: SiderealTime) -> str:
    ticks_per_second, seconds_per_degree = 10_000, 240
    ticks = round(DEGREES * float(result.gast_rad) * (seconds_per_degree * ticks_per_second))
    minutes, ticks = divmod(ticks, 60 * ticks_per_second)
    hours, minutes = divmod(minutes, 60)
    clock = f"+{hours % 24:02d}h {minutes:02d}m {ticks / ticks_per_second:07.4f}s"
    return (
        date_time_and_julian_date(result.utc)
        + f"\nGreenwich apparent sidereal time    {clock}\n"
        + sidereal_time_line(result.gast_rad, width=16)
    )


GAST = Calculation[AnyEpoch, SiderealTime](
    name="gast",
    code="t3",
    summary="Greenwich apparent sidereal time",
    title="Greenwich apparent sidereal time from UTC calendar date and time",
    takes=inputs.UTC_DATE,
    uses=Uses.LEAP_SECONDS | Uses.EARTH_ROTATION,
    compute=_sidereal_time,
    columns={
        **nested(columns.UTC, lambda result: result.utc),
        "gast_deg": lambda result: DEGREES * result.gast_rad,
    },
    report=_sidereal_time_report,
    internal_data=lambda result: [result.utc],
)


class TerrestrialTime(NamedTuple):
    """One instant on two time scales."""

    utc: AnyEpoch
    tt: AnyEpoch


def _utc_to_tt(utc: AnyEpoch, settings: Settings) -> TerrestrialTime:
    return TerrestrialTime(utc, to_tt(utc, settings.earth.leap_seconds))


def _utc_and_tt_report(result: TerrestrialTime) -> str:
    return date_time_and_julian_date(result.utc) + date_time_and_julian_date(result.tt)


UTC_TT = Calculation[AnyEpoch, TerrestrialTime](
    name="utc-tt",
    code="t4",
    summary=f"convert {_UTC} to {_TT}",
    title=f"{_UTC} to {_TT}",
    takes=inputs.UTC_DATE,
    uses=Uses.LEAP_SECONDS,
    compute=_utc_to_tt,
    columns={
        **nested(columns.UTC, lambda result: result.utc),
        **nested(columns.TT, lambda result: result.tt),
    },
    report=_utc_and_tt_report,
    internal_data=lambda result: [result.utc],
)


class BarycentricTime(NamedTuple):
    """One instant on three time scales."""

    utc: AnyEpoch
    tt: AnyEpoch
    tdb: AnyEpoch


def _utc_to_tdb(utc: AnyEpoch, settings: Settings) -> BarycentricTime:
    tt = to_tt(utc, settings.earth.leap_seconds)
    return BarycentricTime(utc, tt, to_tdb(tt))


def _tdb_to_utc(tdb: AnyEpoch, settings: Settings) -> BarycentricTime:
    tt = to_tt(tdb)
    return BarycentricTime(to_utc(tt, settings.earth.leap_seconds), tt, tdb)


def _utc_and_tdb_report(result: BarycentricTime) -> str:
    return date_time_and_julian_date(result.utc) + date_time_and_julian_date(result.tdb)


UTC_TDB = Calculation[AnyEpoch, BarycentricTime](
    name="utc-tdb",
    code="t5",
    summary=f"convert {_UTC} to {_TDB}",
    title=f"{_UTC} to {_TDB}",
    takes=inputs.UTC_DATE,
    uses=Uses.LEAP_SECONDS,
    compute=_utc_to_tdb,
    columns={
        **nested(columns.UTC, lambda result: result.utc),
        **nested(columns.TT, lambda result: result.tt),
        **nested(columns.TDB, lambda result: result.tdb),
    },
    report=_utc_and_tdb_report,
    internal_data=lambda result: [result.utc, result.tdb],
)
TDB_UTC = Calculation[AnyEpoch, BarycentricTime](
    name="tdb-utc",
    code="t6",
    summary=f"convert {_TDB} to {_UTC}",
    title=f"{_TDB} to {_UTC}",
    takes=inputs.TDB_DATE,
    uses=Uses.LEAP_SECONDS,
    compute=_tdb_to_utc,
    columns={
        **nested(columns.TDB, lambda result: result.tdb),
        **nested(columns.TT, lambda result: result.tt),
        **nested(columns.UTC, lambda result: result.utc),
    },
    report=_utc_and_tdb_report,
    internal_data=lambda result: [result.utc, result.tdb],
)
