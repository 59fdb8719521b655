"""A hyper-socs file as a record, whose values each row may replace before they are checked."""

from __future__ import annotations

from collections.abc import Collection
from copy import copy
from typing import NamedTuple, get_args

from legacy_tools.departure.problem import Method, SolverSettings
from legacy_tools.formats.annotated.layout import Item, Lines
from legacy_tools.formats.annotated.reading import Reading
from legacy_tools.formats.fields import ANY_NUMBER, Field
from legacy_tools.programs.kinds import read_as

from . import input_file as fields
from .text_items import SOLUTION_FILE

MOST_ROWS = 1_000_000
_LOG_LEVELS = {"nlp": fields.NLP_OUTPUT, "control": fields.CONTROL_OUTPUT, "ode": fields.ODE_OUTPUT}


class CsvTimes(NamedTuple):
    """The times of the solution file's rows. With neither field, they are the mesh's nodes."""

    points: int | None = None
    step_s: float | None = None


class InputRecord(NamedTuple):
    """What a file states. `levels` has the output level of each of the solver's log topics."""

    reading: Reading
    settings: SolverSettings
    csv_times: CsvTimes
    csv_name: str
    levels: dict[str, int]


def read_hyper_socs(name: str, lines: Lines, replaced: Collection[str] = ()) -> InputRecord:
    """Read a file. An item whose key is `replaced` in every row may hold any number."""
    items = tuple(_unchecked_if_replaced(item, replaced) for item in fields.KIND.items)
    reading = read_as(name, lines, fields.KIND._replace(items=items))
    settings = SolverSettings(
        method=get_args(Method)[int(reading[fields.METHOD]) - 1],
        objective_tolerance=reading[fields.OBJECTIVE_TOLERANCE],
        mesh_tolerance=reading[fields.MESH_TOLERANCE],
        max_refinements=int(reading[fields.MOST_REFINEMENTS]),
        max_evaluations=int(reading[fields.MOST_EVALUATIONS]),
        max_iterations=int(reading[fields.MOST_ITERATIONS]),
    )
    return InputRecord(
        reading=reading,
        settings=settings,
        csv_times=_csv_times(reading),
        csv_name=reading[SOLUTION_FILE],
        levels={topic: int(reading[field]) for topic, field in _LOG_LEVELS.items()},
    )


def _unchecked_if_replaced(item: Item, replaced: Collection[str]) -> Item:
    if not (isinstance(item.field, Field) and item.field.key in replaced):
        return item
    unchecked = copy(item)
    unchecked.field = item.field._replace(allowed=ANY_NUMBER)
    return unchecked


def _csv_times(reading: Reading) -> CsvTimes:
    option, value = reading[fields.ROWS], reading[fields.POINTS_OR_STEP]
    if option == fields.AT_NODES:
        return CsvTimes()
    if option == fields.AT_POINTS:
        if value.is_integer() and 2 <= value <= MOST_ROWS:
            return CsvTimes(points=int(value))
        wanted = f"a whole number of points from 2 to {MOST_ROWS}"
    elif value > 0:
        return CsvTimes(step_s=value)
    else:
        wanted = "a step above 0"
    raise reading.refusal(fields.POINTS_OR_STEP, f"expected {wanted}, found {value:.15g}")
