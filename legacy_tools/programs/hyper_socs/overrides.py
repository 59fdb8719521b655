"""The keys by which options and the columns of a table replace the values of an input file."""

from __future__ import annotations

import datetime
import re
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from legacy_tools.cli.ranges import FLIGHT
from legacy_tools.core.errors import InputError
from legacy_tools.departure.problem import MOST_BURNS
from legacy_tools.formats.fields import NOT_NEGATIVE, Field, whole_numbers
from legacy_tools.formats.numbers import plain_number
from legacy_tools.formats.units import LENGTH
from legacy_tools.formats.values import expected

from . import input_file as fields

if TYPE_CHECKING:
    from legacy_tools.core.time.epochs import Epoch

Stated: TypeAlias = "float | datetime.date | Epoch"
Overrides: TypeAlias = "Mapping[str, Stated]"
"""Values by the keys of their fields, in those fields' usual units. Dates have the keys below."""

LIFTOFF, DEPART, ARRIVE = "liftoff", "depart_utc", "arrive_utc"
DATE_KEYS = (LIFTOFF, DEPART, ARRIVE, FLIGHT.key)

BURNS = Field("number of burns", key="burns", allowed=whole_numbers(1, MOST_BURNS))
PERIGEE = Field("perigee altitude", key="park_perigee_km", dimension=LENGTH, allowed=NOT_NEGATIVE)
APOGEE = Field("apogee altitude", key="park_apogee_km", dimension=LENGTH, allowed=NOT_NEGATIVE)

VEHICLE = (fields.INITIAL_MASS, fields.THRUST, fields.SPECIFIC_IMPULSE)
BURN_RULES = (
    fields.STEERING,
    fields.SHORTEST_DURATION,
    fields.LONGEST_DURATION,
    fields.FINAL_COAST,
    BURNS,
)
TARGET = (fields.C3, fields.RLA, fields.DLA)
PARK_SHAPE = (fields.SEMIMAJOR_AXIS, fields.ECCENTRICITY, PERIGEE, APOGEE)
PARK = (*PARK_SHAPE, fields.INCLINATION, fields.ARGUMENT_OF_PERIGEE, fields.RAAN)

SETTABLE: dict[str, Field] = {
    **{field.key: field for field in (*VEHICLE, *BURN_RULES)},
    **{field.name.lower(): field for field in TARGET},
    **{field.key: field for field in PARK},
}
"""The fields by the names that `--set` and a table's columns give them."""

STEERINGS = {"fixed": 1.0, "variable": 2.0}

_COMMON_UNITS = "kg t lbm N kN lbf s min h km m ft nmi deg rad km^2/s^2 m^2/s^2".split()  # noqa: SIM905


class Choice(NamedTuple):
    """The values that an option gives to a key. A list or a range `varies`, and makes a table."""

    option: str
    key: str
    values: Sequence[Stated]
    varies: bool = False


def name_of(key: str) -> str:
    """The name under which a user states a key's value."""
    return next((name for name, field in SETTABLE.items() if field.key == key), key)


def choice_in(text: str) -> Choice:
    """The value of `--set`: `KEY=VALUE`, or a list of values with commas between them."""
    written_name, equals, listed = text.partition("=")
    name = written_name.strip().lower()
    if not equals:
        raise expected("KEY=VALUE, such as thrust_n=10kN", text)
    if name not in SETTABLE:
        nearest = lookalike_of(name) or _nearest(name, list(SETTABLE))
        raise InputError(
            f'there is no key "{name}": the nearest is {nearest}. '
            f"The keys are {', '.join(SETTABLE)}"
        )
    field, texts = SETTABLE[name], [each.strip() for each in listed.split(",")]
    try:
        values = [value_in(each, field) for each in texts]
        _require_clear_units(texts, field)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    return Choice(f"--set {name}", field.key, values, varies=len(values) > 1)


def value_in(text: str, field: Field) -> float:
    """A field's value, which may have a unit. The steering may be a word."""
    if field is fields.STEERING:
        number = STEERINGS.get(text.lower()) or plain_number(text)
        if number is None or not field.allowed.holds(number):
            raise expected("fixed or variable, or 1 or 2", text)
        return number
    if ".." in text:
        raise expected("a value or a list such as 300,320,450, and no range", text)
    try:
        return without_labels(field).parse(text)
    except InputError:
        unit = re.fullmatch(r"[-+]?[\d.]+(?:[eEdD][-+]?\d+)?\s*([^\W\d]\S*)", text)
        if not (unit and field.dimension) or field.dimension.unit(unit[1]):
            raise
        known = [symbol for symbol in _COMMON_UNITS if field.dimension.unit(symbol)]
        raise InputError(
            f'"{unit[1]}" is no unit of {field.dimension.name}: '
            f"the nearest is {_nearest(unit[1], known)}"
        ) from None


def without_labels(field: Field) -> Field:
    """The field for a value that has no annotation, so that `min` after it can only be a unit."""
    return field._replace(labels="")


def _require_clear_units(texts: Sequence[str], field: Field) -> None:
    """Refuse `10,20kN`, whose first value may be meant in either unit."""
    bare = [text for text in texts if plain_number(text) is not None]
    if (
        bare
        and field.dimension
        and any(without_labels(field).interpret(text).converted for text in texts)
    ):
        raise InputError(f'"{bare[0]}" has no unit, and others in the list do: give each its own')


def lookalike_of(title: str) -> str | None:
    """The settable name that a title resembles, as `mass_kg`, `Inc (deg)` and `thurst_n` do."""
    from difflib import get_close_matches

    words = re.findall(r"[a-z]+\d?", title.lower())
    subject = "_".join(word for word in words if word not in ("park", "initial", "launch", "wet"))
    subject = re.sub(r"^alt(itude)?(?![a-z])", "perigee", subject)
    for name, field in SETTABLE.items():
        stem = re.sub(r"^(park|initial)_|_(kg|n|s|km|deg)$", "", name)
        for each in (
            stem,
            name.removeprefix("park_").removeprefix("initial_"),
            field.name.lower().replace(" ", "_"),
        ):
            rest = subject.removeprefix(each).removeprefix("_").replace("_", " ")
            is_unit = not rest or bool(field.dimension and field.dimension.unit(rest))
            if subject.startswith(each) and is_unit:
                return name
        first_word = subject.partition("_")[0]
        if len(first_word) >= 3 and "_" not in stem and stem[:-2].startswith(first_word):
            return name
    return next(iter(get_close_matches("_".join(words), SETTABLE, cutoff=0.87)), None)


def _nearest(text: str, known: Sequence[str]) -> str:
    from difflib import SequenceMatcher

    return max(known, key=lambda each: SequenceMatcher(None, text.lower(), each.lower()).ratio())
