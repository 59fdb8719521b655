"""The columns that a table needs for each kind of input."""

from __future__ import annotations

from legacy_tools.formats.common_fields import TRUE_ANOMALY
from legacy_tools.formats.fields import Field
from legacy_tools.formats.frame_names import Axes
from legacy_tools.formats.tables.columns import (
    ECF_STATE_COLUMNS,
    MU_COLUMN,
    STATE_COLUMNS,
    TLE_TEXTS,
    Column,
    Substitute,
    Wanted,
    column_for,
)
from legacy_tools.formats.units import ANGLE

from . import inputs
from .calculation import AnyCalculation, Uses
from .inputs import InputKind
from .settings import Settings

_OTHER_NAMES = {
    "sma_km": ("semimajoraxis", "a"),
    "eccentricity": ("ecc", "ec", "e"),
    "inclination_deg": ("inc", "incl", "i"),
    "argper_deg": (
        "argumentofperigee",
        "argumentofperiapsis",
        "argofperigee",
        "argofperiapsis",
        "argofpericenter",
        "argp",
        "aop",
    ),
    "raan_deg": ("raofascnode",),
    "true_anomaly_deg": ("ta", "nu"),
    "latitude_deg": ("geodeticlatitude", "lat"),
    "east_longitude_deg": ("longitude", "lon", "long"),
    "altitude_km": ("geodeticaltitude", "alt", "height"),
    "declination_deg": ("dec", "decl"),
    "flight_path_angle_deg": ("fpa",),
    "semiparameter_km": ("semilatusrectum", "p"),
    "mee_f": ("f",),
    "mee_g": ("g",),
    "mee_h": ("h",),
    "mee_k": ("k",),
    "true_longitude_deg": ("l",),
}
"""What other tools call a key's column, in lower case and without punctuation."""

MEAN_ANOMALY = column_for(Field("mean anomaly", key="mean_anomaly_deg", dimension=ANGLE), "ma", "m")
"""It is not brought into one turn, as a hyperbola's has a sign and no bound."""


def number_columns(kind: InputKind[object]) -> tuple[Column, ...]:
    """The columns of an input's numbers, in the order of its record."""
    if kind is inputs.EARTH_FIXED_STATE:
        return ECF_STATE_COLUMNS
    if kind in (inputs.STATE, inputs.TLE_STATE):
        return STATE_COLUMNS
    return tuple(map(_column, kind.fields))


def _column(field: Field) -> Column:
    substitute = Substitute(MEAN_ANOMALY) if field.key == TRUE_ANOMALY.key else None
    return column_for(field, *_OTHER_NAMES.get(field.key, ()))._replace(substitute=substitute)


def wanted_for(calculation: AnyCalculation, settings: Settings) -> Wanted:
    """What a calculation reads of a source."""
    kind, leap_seconds = calculation.takes, settings.earth.leap_seconds
    if kind is inputs.TLE_STATE:
        return Wanted(texts=TLE_TEXTS, times="optional", leap_seconds=leap_seconds)
    # Where the Earth's rotation enters, the column serves to refuse the rows of another body.
    takes_mu = kind.coordinates and calculation.uses & (Uses.MU | Uses.EARTH_ROTATION)
    mu_column = [MU_COLUMN] if takes_mu else []
    return Wanted(
        [*number_columns(kind), *mu_column],
        times="required" if kind.scale else "optional",
        preferred_scale=kind.scale or "utc",
        leap_seconds=leap_seconds,
        axes=_assumed_axes(calculation, settings),
        mixed=True,
    )


def _assumed_axes(calculation: AnyCalculation, settings: Settings) -> Axes | None:
    if calculation.takes is inputs.EARTH_FIXED_STATE:
        return "fixed"
    if calculation.uses & (Uses.EARTH_ROTATION | Uses.TO_FRAME):
        return settings.earth.frame
    return None
