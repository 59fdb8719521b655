"""The layout of hyperbola's input file."""

from __future__ import annotations

from legacy_tools.core.lengths import FOOT_KM
from legacy_tools.formats.annotated.layout import Item, Kind
from legacy_tools.formats.annotated.reading import Reading
from legacy_tools.formats.common_fields import MU, POSITION, VELOCITY
from legacy_tools.formats.fields import Field, Rival, whole_numbers
from legacy_tools.formats.units import Unit

ENGLISH = 1
UNITS = Field(
    "units",
    allowed=whole_numbers(1, 2),
    labels="units",
    rivals=(
        Rival("1 for metric", r"\b1 ?(=|for|:) ?(metric|km|si\b)", unless=r"\b2 ?\S+ ?metric"),
    ),
)

FOOT = Unit("ft", FOOT_KM)
_FOOT_PER_SECOND = Unit("ft/s", FOOT_KM)
_CUBIC_FOOT_PER_SECOND_SQUARED = Unit("ft^3/s^2", FOOT_KM**3)
_RULE = "-" * 40


def _item(field: Field, english: Unit, line: int, example: str, detail: str = "") -> Item:
    """An item whose bare number is in the system of units that the file's first value chooses."""

    def in_the_files_units(reading: Reading) -> tuple[Field, Unit]:
        return field, english if reading[UNITS] == ENGLISH else field.unit

    annotation = f"{field.name}{detail} ({english.symbol} or {field.unit.symbol})\n{_RULE}"
    return Item(field, line, example, annotation=annotation, adapt=in_the_files_units)


_FRAME = ", Earth-centered inertial"
KIND = Kind(
    "hyperbolic state vector",
    "hyperbola",
    (
        Item(UNITS, 8, "2", annotation=f"units: 1 for English, 2 for metric\n{_RULE}"),
        _item(MU, _CUBIC_FOOT_PER_SECOND_SQUARED, 12, "398600.4415d0"),
        _item(POSITION[0], FOOT, 16, "3138.76206d0", _FRAME),
        _item(POSITION[1], FOOT, 20, "-7739.06258d0", _FRAME),
        _item(POSITION[2], FOOT, 24, "1597.53617d0", _FRAME),
        _item(VELOCITY[0], _FOOT_PER_SECOND, 28, "7.77691883d0", _FRAME),
        _item(VELOCITY[1], _FOOT_PER_SECOND, 32, "-1.20197070d0", _FRAME),
        _item(VELOCITY[2], _FOOT_PER_SECOND, 36, "6.95070671d0", _FRAME),
    ),
    vectors=(POSITION[0].name, VELOCITY[0].name),
)
