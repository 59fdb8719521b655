"""The rows of a run. Each is one solve of an input file, with some of its values replaced.

A plain run has one row. A table of `--targets`, the lists of `--set` and ranges of dates give a row
for every combination, and `windows` spreads each of those over its times of lift-off.
"""

from __future__ import annotations

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import TYPE_CHECKING, NamedTuple

from legacy_tools.cli.messages import Message, messages_to
from legacy_tools.cli.workers import Captured
from legacy_tools.core.errors import InputError
from legacy_tools.formats.records import Record, Value
from legacy_tools.formats.text import FileError

from .departures import Inputs, departure_of
from .destinations import Case
from .input_file import STEERING
from .input_record import InputRecord
from .overrides import BURNS, STEERINGS, TARGET, VEHICLE, Choice, Overrides, Stated, name_of
from .request import Request
from .saving import OutputFile

if TYPE_CHECKING:
    from legacy_tools.core.time.epochs import Epoch

    from .azimuths import Aim
    from .targets import Table


class Solved(NamedTuple):
    """All that a row prints and writes. In a table it has one record, and no report."""

    report: str
    records: list[Record]
    files: list[OutputFile]
    liftoff: Epoch | None


@dataclass(frozen=True, eq=False, repr=False)
class Row:
    """One solve, before it is made.

    `label` names it in messages. `number` counts its case's rows from 0, and is the same for all
    the lift-offs of a window. `passed` has the table's own cells, `varied` the values that set the
    row apart from others, and `marks` its place in a window. `messages` are what has been said of
    it so far, and `error` is the reason why it cannot be solved. A row that was solved in order to
    place a window keeps that `outcome`. The lift-offs of a window are `spread_from` one row.
    """

    case: Case
    record: InputRecord
    label: str
    number: int
    overrides: Overrides
    passed: dict[str, str]
    varied: Record
    messages: Sequence[Message] = ()
    error: str | None = None
    marks: Record = field(default_factory=dict)
    aim: Aim | None = None
    outcome: Captured[Solved] | None = None
    spread_from: Row | None = None

    @property
    def inputs(self) -> Inputs:
        """The file's values with the row's own in their place."""
        return Inputs(self.record.reading, self.overrides)

    def as_stated(self, key: str) -> Stated | None:
        """The row's value of a key, before a window gave it a time of lift-off."""
        return (self.spread_from or self).overrides.get(key)

    def stated_values(self, request: Request) -> Record:
        """What a table shows of the row, even if it has no solution."""
        stated = VEHICLE if request.destination else (*TARGET, *VEHICLE)
        values: Record = {each.key: self.inputs[each] for each in stated}
        return values | self.varied | self.marks


def rows_of(
    case: Case,
    record: InputRecord,
    request: Request,
    choices: Sequence[Choice],
    table: Table | None,
    name_the_case: bool,
) -> list[Row]:
    """The checked rows of an input file. Each combination of choices goes through the table.

    A value that is the file's own fault is refused for the whole case.
    """
    rows: list[Row] = []
    for chosen in _combinations(choices):
        varied = {each.key: shown(each.key, chosen[each.key]) for each in choices if each.varies}
        values = ", ".join(f"{name_of(key)}={brief(value)}" for key, value in varied.items())
        if table is None:
            label = ": ".join(filter(None, [case.name, values]))
            rows.append(Row(case, record, label, len(rows), chosen, {}, varied))
            continue
        for each in table.rows:
            place = f"{table.name}:{each.line}"
            own = {key: shown(key, each.values[key]) for key in table.traded if key in each.values}
            row = Row(
                case,
                record,
                label=": ".join(filter(None, [case.name * name_the_case, place, values])),
                number=len(rows),
                overrides={**chosen, **each.values},
                passed=each.passed,
                varied=own | varied,
                messages=each.messages,
                error=each.error,
            )
            rows.append(row)
    return [_checked(row, request) for row in rows] if request.is_table else rows


def _combinations(choices: Sequence[Choice]) -> Iterator[dict[str, Stated]]:
    keys = [choice.key for choice in choices]
    for values in product(*(choice.values for choice in choices)):
        yield dict(zip(keys, values, strict=True))


def _checked(row: Row, request: Request) -> Row:
    """The row, with its error if its values do not go together."""
    if row.error:
        return row
    doubts: list[Message] = []
    try:
        with messages_to(doubts.append):
            departure_of(row.inputs, request)
    except FileError:
        raise
    except InputError as error:
        return replace(row, error=str(error), messages=[*row.messages, *doubts])
    return row


def shown(key: str, value: Stated) -> Value:
    """A value as the output has it under its key."""
    if isinstance(value, datetime.date) or not isinstance(value, float | int):
        return value.isoformat()
    if key == STEERING.key:
        return next((word for word, number in STEERINGS.items() if number == value), None)
    return int(value) if key == BURNS.key and value % 1 == 0 else value


def brief(value: Value) -> str:
    """A shown value as short text, for a label."""
    if isinstance(value, float):
        return f"{value:.10g}"
    return "" if value is None else str(value).removesuffix(":00.000000")
