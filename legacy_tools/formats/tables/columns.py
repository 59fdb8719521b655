"""What a program wants of a table, and the columns of states and of targets."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple

from legacy_tools.core.numeric import Array
from legacy_tools.formats import common_fields, units
from legacy_tools.formats.fields import POSITIVE, Field
from legacy_tools.formats.frame_names import Axes
from legacy_tools.formats.text import FileError

if TYPE_CHECKING:
    from legacy_tools.core.time.leap_seconds import LeapSeconds

TLE_TEXTS = ("tle_line1", "tle_line2")

_KINDS = {
    r"pos(itions?)?|dist(ances?)?|lengths?|r": "km",
    r"vel(ocity|ocities)?|speeds?|v": "km/s",
    r"angles?": "deg",
}


class MissingColumnsError(FileError):
    """A source does not hold what is wanted, though it may serve another calculation."""


class Column(NamedTuple):
    """A column of numbers. Its values come under the field's key, in the field's usual unit.

    Titles are compared with `names` in lower case and without punctuation, so `xdot` also stands
    for `X_DOT`. Of two titles that fit, the one with the earlier name is taken. A title may also
    have a unit, a frame and any of the `qualifiers`, as `Launch C3 (km2/s2)` has.
    """

    field: Field
    names: tuple[str, ...]
    qualifiers: tuple[str, ...] = ()
    required: bool = True
    """An optional column may be absent, is NaN where its cell is blank, and also passes through."""

    earth_fixed: bool = False
    """Whether a title that names an Earth-fixed frame is the better one, or the worse."""

    substitute: Substitute | None = None

    @property
    def key(self) -> str:
        return self.field.key

    @property
    def name(self) -> str:
        return self.names[0]

    def sign_of(self, word: str) -> int:
        """1 or -1 for one of the column's hemispheres, as in `N` or `west`, and else 0."""
        signs = zip(self.field.hemispheres, (1, -1), strict=False)
        return next((sign for name, sign in signs if word.lower() in (name, name[0])), 0)


class Substitute(NamedTuple):
    """A column that serves where the wanted one is absent, and how to convert its values.

    Values that are not converted come under the substitute's own key.
    """

    column: Column
    convert: Callable[[Array], Array] | None = None


class Wanted(NamedTuple):
    """The columns of numbers and of text that a calculation takes, and whether it takes a time.

    An `optional` time is read only from a table that names its frame or centre, as it may take
    a time to turn the frame. Of several time columns, one on `preferred_scale` is used.
    `headerless` allows a table that has just the required columns, in their order, and no titles.
    """

    columns: Sequence[Column] = ()
    texts: Sequence[str] = ()
    times: Literal["ignored", "optional", "wherever given", "required"] = "ignored"
    preferred_scale: str = "utc"
    leap_seconds: LeapSeconds | None = None
    headerless: bool = False
    any_title: Sequence[str] = ()
    """With these, a header needs just one of them or of the `columns`, and a row no number."""

    axes: Axes | None = "j2000"
    """The axes in which rows that name no frame are taken, or None if that makes no difference."""

    mixed: bool = False
    """Whether the rows of one block may differ in their frames and centres."""

    @property
    def required_columns(self) -> list[Column]:
        return [column for column in self.columns if column.required]


def column_for(field: Field, *other_names: str, required: bool = True) -> Column:
    """The column that is named as a field's key is, with or without the unit at its end."""
    name = re.sub(r"_(km|deg|s|kg|km_s|km2_s2|km3_s2)$", "", field.key)
    return Column(field, (name, *other_names), required=required)


def columns_called(word: str, columns: Sequence[Column]) -> list[Column]:
    """The columns that a word names: one, as `altitude` does, or a kind, as `velocities` does."""
    name = word.lower().replace("_", "")
    for pattern, symbol in _KINDS.items():
        if re.fullmatch(pattern, name):
            return [column for column in columns if column.field.unit.symbol == symbol]
    names = {name, name.removesuffix("s")} if len(name) > 1 else {name} & {*"xyz"}
    return [column for column in columns if names & {n.replace("_", "") for n in column.names}]


def _position(axis: str, field: Field) -> Column:
    names = (f"r{axis}", axis, f"pos{axis}", f"{axis}pos", f"p{axis}")
    return Column(field, (*names, f"position{axis}", f"{axis}position"), ("component",))


def _velocity(axis: str, field: Field) -> Column:
    names = (f"v{axis}", f"{axis}dot", f"vel{axis}", f"{axis}vel", f"d{axis}dt", f"r{axis}dot")
    return Column(field, (*names, f"velocity{axis}", f"{axis}velocity"), ("component",))


STATE_COLUMNS = (
    *map(_position, "xyz", common_fields.POSITION),
    *map(_velocity, "xyz", common_fields.VELOCITY),
)
ECF_STATE_COLUMNS = tuple(
    column._replace(field=column.field._replace(key=f"ecf_{column.key}"), earth_fixed=True)
    for column in STATE_COLUMNS
)
MU_COLUMN = column_for(common_fields.MU, "gm", required=False)

_OF_DEPARTURE = ("launch", "departure", "dep", "earth", "target", "outgoing")
_V_INFINITY = Column(
    Field("v-infinity", key="v_infinity_km_s", dimension=units.SPEED, allowed=POSITIVE),
    ("vinf", "vinfinity", "vinfl", "v∞"),
    _OF_DEPARTURE,
)
TARGET_COLUMNS = (
    Column(
        common_fields.C3,
        ("c3", "c3l", "c3d", "c3energy"),
        _OF_DEPARTURE,
        substitute=Substitute(_V_INFINITY, lambda speed_km_s: speed_km_s**2),
    ),
    Column(common_fields.RLA, ("rla", "asymptotera"), _OF_DEPARTURE),
    Column(common_fields.DLA, ("dla", "asymptotedec"), _OF_DEPARTURE),
)
