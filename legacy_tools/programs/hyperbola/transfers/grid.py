"""The transfers between departures and arrivals, a tile of the grid at a time."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from legacy_tools.core.errors import NoSolutionError
from legacy_tools.core.numeric import Array
from legacy_tools.core.solar_system.bodies import EARTH, Body
from legacy_tools.core.solar_system.ephemeris import Ephemeris
from legacy_tools.core.solar_system.small_bodies import SmallBody
from legacy_tools.core.solar_system.transfers import Places, places, transfer_between
from legacy_tools.core.time.dates import DAY_S
from legacy_tools.core.time.epochs import Epoch, epoch_on, split_days

from .request import Criterion

if TYPE_CHECKING:
    from numpy.typing import NDArray

_TILE = 16_384


class Rows(NamedTuple):
    """Pairs of dates with their transfers. A pair that has none has NaN, and its `error`.

    `departure` and `arrival` are its row and column in the grid. The UTC of the arrival is the
    Julian date of a midnight, and the seconds since.
    """

    departure: NDArray[np.intp]
    arrival: NDArray[np.intp]
    arrival_midnight_jd: Array
    arrival_seconds: Array
    flight_days: Array
    transfer_angle_rad: Array
    c3_km2_s2: Array
    rla_rad: Array
    dla_rad: Array
    arrival_v_infinity_km_s: Array
    error: NDArray[np.object_]

    @property
    def size(self) -> int:
        """The number of pairs."""
        return len(self.departure)

    @property
    def arrive(self) -> Epoch[Array]:
        """The instants of arrival."""
        return epoch_on("utc", self.arrival_midnight_jd, self.arrival_seconds)

    def take(self, which: NDArray[np.intp] | NDArray[np.bool_]) -> Rows:
        """Some of the pairs."""
        return Rows._make(column[which] for column in self)

    def cost(self, criterion: Criterion) -> Array:
        """What `--best` makes least. It is infinite for a pair that has no transfer."""
        arriving = self.arrival_v_infinity_km_s
        costs = {"c3": self.c3_km2_s2, "arrival": arriving, "sum": self.c3_km2_s2**0.5 + arriving}
        return np.where(np.isnan(arriving), np.inf, costs[criterion])

    def best_of_each_departure(self, criterion: Criterion) -> Rows:
        """The cheapest pair of each departure, in the order of the departures."""
        order = np.lexsort((self.cost(criterion), self.departure))
        return self.take(order[np.diff(self.departure[order], prepend=-1) > 0])


def joined(parts: Sequence[Rows]) -> Rows:
    """The pairs of all the parts."""
    return Rows._make(map(np.concatenate, zip(*parts, strict=True)))


class Grid(NamedTuple):
    """Each departure with each of the `ends`, which are instants or else days of flight."""

    body: Body | SmallBody
    ephemeris: Ephemeris
    depart: Epoch[Array]
    ends: Epoch[Array] | Array

    @property
    def shape(self) -> tuple[int, int]:
        """The number of departures, and of arrivals for each."""
        ends = self.ends.seconds if isinstance(self.ends, Epoch) else self.ends
        return len(self.depart.seconds), len(ends)

    def corners(self) -> Rows:
        """The earliest and the latest pairs, which are enough to test the ephemeris."""
        ends = np.array([0, -1])
        return self._tile(ends, ends)

    def bands(self) -> Iterator[Iterator[Rows]]:
        """The pairs that arrive after they leave, in order. A band has some whole departures."""
        departures, arrivals = self.shape
        for rows in _runs(departures, max(_TILE // arrivals, 1)):
            yield self._band(rows)

    def _band(self, rows: NDArray[np.intp]) -> Iterator[Rows]:
        for columns in _runs(self.shape[1], _TILE):
            yield self._tile(rows, columns)

    def _tile(self, rows: NDArray[np.intp], columns: NDArray[np.intp]) -> Rows:
        depart = self.depart[rows]
        arrive, numbers = self._arrivals(depart, columns)
        earth, body = (
            places(EARTH, depart, self.ephemeris),
            places(self.body, arrive, self.ephemeris),
        )
        numbers = np.broadcast_to(numbers, (len(rows), len(columns)))
        row, column = np.nonzero(body.tdb_s[numbers] > earth.tdb_s[:, None])
        number = numbers[row, column]
        midnight_jd, seconds = arrive.midnight_jd[number], arrive.seconds[number]
        if isinstance(self.ends, Epoch):
            days = midnight_jd - depart.midnight_jd[row] + (seconds - depart.seconds[row]) / DAY_S
        else:
            days = self.ends[columns[column]]

        values, error = np.full((5, len(row)), np.nan), np.full(len(row), None)
        sound = np.arange(len(row))
        try:
            found = transfer_between(_some(earth, row), _some(body, number))
        except NoSolutionError as refusal:
            error[refusal.indices] = refusal.reasons
            sound = np.delete(sound, refusal.indices)
            found = transfer_between(_some(earth, row[sound]), _some(body, number[sound]))
        values[:, sound] = [*vars(found).values()]
        return Rows._make((rows[row], columns[column], midnight_jd, seconds, days, *values, error))

    def _arrivals(
        self, depart: Epoch[Array], columns: NDArray[np.intp]
    ) -> tuple[Epoch[Array], NDArray[np.intp]]:
        """A tile's distinct arrivals, and the number of each pair's among them.

        Days of flight count on the clock, so they keep the time of day over a leap second.
        """
        if isinstance(self.ends, Epoch):
            return self.ends[columns], np.arange(len(columns))
        since_s = (depart.midnight_jd - depart.midnight_jd[0]) * DAY_S + depart.seconds
        pairs_s = np.round(since_s[:, None] + self.ends[columns] * DAY_S, 6)
        distinct_s, numbers = np.unique(pairs_s, return_inverse=True)
        days, seconds = map(np.asarray, split_days(distinct_s))
        arrive = epoch_on("utc", depart.midnight_jd[0] + days, seconds)
        return arrive, numbers.reshape(pairs_s.shape)


def _runs(count: int, longest: int) -> Iterator[NDArray[np.intp]]:
    return (np.arange(first, min(first + longest, count)) for first in range(0, count, longest))


def _some(all_places: Places, which: NDArray[np.intp]) -> Places:
    return Places(all_places.tdb_s[which], all_places.states[:, which])
