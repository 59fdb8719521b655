"""How a calculation is declared. One declaration serves files, the menus and tables."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import Flag, auto
from typing import Generic, Protocol, TypeVar

from legacy_tools.formats.fortran_layout import heading
from legacy_tools.formats.records import LATER_KEYS, Columns, Record, record_of

from .inputs import AnyEpoch, Coordinates, InputKind, InputValues
from .settings import Settings

Given = TypeVar("Given")
Result = TypeVar("Result")


class Uses(Flag):
    """What a result depends on besides its input. This tells which options bear on it."""

    NOTHING = 0
    LEAP_SECONDS = auto()
    CONSTANTS = auto()
    """The Earth's shape, J2 or rate of rotation."""
    MU = auto()
    EQUATOR = auto()
    """The input must be referred to the Earth's equator, as nothing turns it there."""
    EARTH_ROTATION = auto()
    TO_FRAME = auto()
    TLE_FIELDS = auto()

    EARTH = LEAP_SECONDS | CONSTANTS | EARTH_ROTATION


class Computed(Protocol):
    """A calculation's result, in the forms that it can be handed on in."""

    def record(self) -> Record:
        """The result by JSON and CSV key."""

    def report(self) -> str:
        """The body of the report. There is one only for a single case."""

    def internal_data(self) -> Sequence[AnyEpoch | Coordinates]:
        """What the menus keep of it for later calculations."""


class AnyCalculation(Protocol):
    """A `Calculation` as the program runs it, whatever the types of its input and its result."""

    @property
    def name(self) -> str: ...
    @property
    def code(self) -> str: ...
    @property
    def summary(self) -> str: ...
    @property
    def takes(self) -> InputKind[object]: ...
    @property
    def takes_arrays(self) -> bool: ...
    @property
    def time_is_optional(self) -> bool: ...
    @property
    def uses(self) -> Uses: ...
    @property
    def keys(self) -> list[str]: ...
    @property
    def heading(self) -> str: ...
    def run(self, values: InputValues, settings: Settings) -> Computed: ...


@dataclass(kw_only=True, eq=False, repr=False)
class Calculation(Generic[Given, Result]):
    """One calculation, from an input record of type `Given` to a result record of type `Result`.

    `compute` takes one case, or a block of a table's rows as arrays. One that cannot work on
    arrays sets `takes_arrays` to False, and is then called for each row.
    """

    name: str
    summary: str
    """One line for the menu and for `--help`."""
    takes: InputKind[Given]
    uses: Uses
    compute: Callable[[Given, Settings], Result]
    columns: Columns[Result]
    report: Callable[[Result], str]
    takes_arrays: bool = True
    time_is_optional: bool = False
    """Whether it can do without the epoch of its input, wholly or in part."""
    title: str | None = None
    """The report's heading, where that differs from the summary."""
    code: str = ""
    """Its place in the original's menus: `t` for time or `c` for coordinates, and a number."""
    internal_data: Callable[[Result], Sequence[AnyEpoch | Coordinates]] = lambda _: ()

    def __post_init__(self) -> None:
        self.columns = {key: self.columns[key] for key in in_order(self.columns)}

    @property
    def keys(self) -> list[str]:
        """The keys of its records, in order."""
        return ["calculation", *self.columns]

    @property
    def heading(self) -> str:
        """The underlined title of its report, if it has one."""
        title = self.summary if self.title is None else self.title
        return heading(title) if title else ""

    def run(self, values: InputValues, settings: Settings) -> Computed:
        """Build the input record from what was read, and compute the result."""
        return _Computed(self, self.compute(self.takes.build(values), settings))


def in_order(keys: Iterable[str]) -> list[str]:
    """Each of the keys once, with the `LATER_KEYS` last."""
    return sorted(dict.fromkeys(keys), key=lambda key: key in LATER_KEYS)


class _Computed(Generic[Given, Result]):
    def __init__(self, calculation: Calculation[Given, Result], result: Result) -> None:
        self.calculation = calculation
        self.result = result

    def record(self) -> Record:
        columns = self.calculation.columns
        return {"calculation": self.calculation.name, **record_of(columns, self.result)}

    def report(self) -> str:
        return self.calculation.report(self.result)

    def internal_data(self) -> Sequence[AnyEpoch | Coordinates]:
        return self.calculation.internal_data(self.result)
