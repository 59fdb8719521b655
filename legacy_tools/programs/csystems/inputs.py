"""The input records of the calculations, and the kinds of input that they are built from."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeAlias, TypeVar

import numpy as np

from legacy_tools.core.earth.geodetic import Geodetic
from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import FloatOrArray
from legacy_tools.core.orbits.elements import Elements
from legacy_tools.core.orbits.equinoctial import Equinoctial
from legacy_tools.core.orbits.flight_path import FlightPath
from legacy_tools.core.orbits.state import State, components
from legacy_tools.core.time.epochs import Epoch, Scale
from legacy_tools.formats.annotated.layout import Kind
from legacy_tools.formats.fields import Field

from . import input_files

AnyEpoch: TypeAlias = "Epoch[FloatOrArray]"
"""One instant, or one for each row of a table."""

Coordinates: TypeAlias = "State | Elements | Equinoctial | FlightPath | Geodetic"

_Given = TypeVar("_Given", covariant=True)


class DatedState(NamedTuple):
    """A state vector at an epoch in UTC, which a table may lack."""

    epoch: AnyEpoch | None
    state: State
    why_no_epoch: str

    @property
    def utc(self) -> AnyEpoch:
        """The epoch, for a result that needs it. Its absence is refused by its cause."""
        if self.epoch is None:
            raise InputError(self.why_no_epoch)
        return self.epoch


class DatedPlace(NamedTuple):
    """Geodetic coordinates at an epoch."""

    utc: AnyEpoch
    place: Geodetic


class DatedFlightPath(NamedTuple):
    """Flight path coordinates, relative to the turning Earth, at an epoch."""

    utc: AnyEpoch
    path: FlightPath


class InputValues(NamedTuple):
    """What a file, the menus or a block of rows gave: an epoch, and numbers in km, s and rad."""

    epoch: AnyEpoch | None = None
    numbers: Sequence[FloatOrArray] = ()
    why_no_epoch: str = "the rows have no time"

    def required_epoch(self) -> AnyEpoch:
        """The epoch, for a result that needs it. Its absence is refused by its cause."""
        if self.epoch is None:
            raise InputError(self.why_no_epoch)
        return self.epoch

    def first(self) -> InputValues:
        """The single values of the first row of a block."""
        epoch = None if self.epoch is None else self.epoch[0]
        numbers = [np.asarray(column).item(0) for column in self.numbers]
        return InputValues(epoch, numbers, self.why_no_epoch)


@dataclass(frozen=True, eq=False, repr=False)
class InputKind(Generic[_Given]):
    """What a calculation takes.

    That is an epoch on `scale`, if there is one, and the numbers of a record of the type
    `coordinates`, which an annotated file of `file_kind` holds. `build` makes the calculation's
    input record of them.
    """

    name: str
    build: Callable[[InputValues], _Given]
    scale: Scale | None = None
    coordinates: type[Coordinates] | None = None
    file_kind: Kind | None = None

    @property
    def fields(self) -> Sequence[Field]:
        """The declarations of its numbers, in order."""
        return self.file_kind.number_fields if self.file_kind else ()

    def values(self, epoch: AnyEpoch | None, stated: Sequence[FloatOrArray]) -> InputValues:
        """The values of numbers that are in their fields' units, which for angles is degrees."""
        numbers = [
            number * (math.pi / 180) if field.is_angle else number
            for field, number in zip(self.fields, stated, strict=True)
        ]
        return InputValues(epoch, numbers)


def single(epoch: AnyEpoch) -> Epoch[float]:
    """An epoch that is known to be one instant."""
    fields = epoch.midnight_jd, epoch.seconds, epoch.day_length_s
    return Epoch(epoch.scale, *map(float, fields))


def single_state(state: State) -> State[float]:
    """A state that is known to be one state."""
    return State(*map(float, components(state)))


def _dated_state(values: InputValues) -> DatedState:
    return DatedState(values.epoch, State(*values.numbers), values.why_no_epoch)


UTC_DATE = InputKind("UTC date", InputValues.required_epoch, scale="utc")
UTC_JULIAN_DATE = InputKind("UTC Julian date", InputValues.required_epoch, scale="utc")
TDB_DATE = InputKind("TDB date", InputValues.required_epoch, scale="tdb")

STATE = InputKind(
    "state vector", _dated_state, scale="utc", coordinates=State, file_kind=input_files.STATE
)
EARTH_FIXED_STATE = InputKind(
    "Earth-fixed state vector",
    _dated_state,
    scale="utc",
    coordinates=State,
    file_kind=input_files.EARTH_FIXED_STATE,
)
TLE_STATE = InputKind("two-line elements", _dated_state, scale="utc", coordinates=State)
"""The TEME states that SGP4 gives for the two-line elements of a source."""

TAKEN_AT_INSTANTS = (UTC_DATE, UTC_JULIAN_DATE, TDB_DATE, STATE, TLE_STATE)
"""What `--at` can supply: a date, or the states of TLEs."""

ELEMENTS = InputKind(
    "classical elements",
    lambda values: Elements(*values.numbers),
    coordinates=Elements,
    file_kind=input_files.ELEMENTS,
)
EQUINOCTIAL = InputKind(
    "modified equinoctial elements",
    lambda values: Equinoctial(*values.numbers),
    coordinates=Equinoctial,
    file_kind=input_files.EQUINOCTIAL,
)
FLIGHT_PATH = InputKind(
    "flight path coordinates",
    lambda values: DatedFlightPath(values.required_epoch(), FlightPath(*values.numbers)),
    scale="utc",
    coordinates=FlightPath,
    file_kind=input_files.FLIGHT_PATH,
)
GEODETIC = InputKind(
    "geodetic coordinates",
    lambda values: DatedPlace(values.required_epoch(), Geodetic(*values.numbers)),
    scale="utc",
    coordinates=Geodetic,
    file_kind=input_files.GEODETIC,
)
