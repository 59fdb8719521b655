"""What a force must offer, and the sum of a departure's forces.

A force is a formula on CasADi symbols, and the constants that go into it. So the formula is
differentiated once, and then serves every departure that has the same kinds of force.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar, NamedTuple, TypeAlias

import casadi
import numpy as np
from casadi import SX

from legacy_tools.core.forces import point_mass_acceleration
from legacy_tools.core.numeric import Array
from legacy_tools.core.vectors import Matrix, Vector, add, scale, transform

LONGEST_DATED_STEP_S = 21600.0

_CELL_S = 43200.0
"""The optimiser has one set of constants for each half day. It holds for a day on either side."""

_STEP = 0.15
"""A step's length, as a fraction of the time in which a force changes."""


class Place(NamedTuple):
    """Where a force acts, and when, in seconds on the departure's clock.

    The position, and the acceleration that is wanted, lie along `axes`. None stands for those of
    the frame.
    """

    position: Vector[SX]
    time_s: SX
    axes: Matrix[SX] | None = None

    def along_axes(self, vector: Vector[SX]) -> Vector[SX]:
        """A vector of the frame, on the same axes as the position."""
        return vector if self.axes is None else transform(self.axes, vector)


class Force(ABC):
    """A force on the spacecraft, other than the thrust and the central body's point mass."""

    constant_count: ClassVar[int]
    is_dated: ClassVar[bool] = True
    """False only for a force that never changes and is symmetric about the z axis."""

    fades_in: ClassVar[bool] = False
    """True for a force that the undated model has nothing like, and that must come in by steps."""

    @staticmethod
    @abstractmethod
    def acceleration(place: Place, constants: Sequence[SX]) -> Vector[SX]:
        """The acceleration, in the units of the constants."""

    @abstractmethod
    def constants_over(self, start_s: float, end_s: float) -> Sequence[float]:
        """The constants that hold between two times on the departure's clock."""

    def igniting_at(self, first_ignition_s: float) -> Force:
        """The force on a departure whose first ignition is at this time on its clock."""
        return self

    def time_to_change(
        self, state: Sequence[float], time_s: float, constants: Sequence[float]
    ) -> float:
        """The time in which the force changes wholly along a path, if it can be short."""
        return math.inf


Kinds: TypeAlias = tuple[type[Force], ...]
"""The classes of a model's forces, which are all that its formulas depend on."""

_OWN_CONSTANTS = 3


def constant_count(kinds: Kinds) -> int:
    """The length of a row of constants."""
    return _OWN_CONSTANTS + sum(kind.constant_count for kind in kinds)


def is_dated(kinds: Kinds) -> bool:
    """Whether the equations of motion need a clock."""
    return any(kind.is_dated for kind in kinds)


def time_unit_s(constants: Sequence[SX]) -> SX:
    """The model's unit of time, from a row of its constants."""
    return constants[1]


def perturbation(kinds: Kinds, place: Place, constants: Sequence[SX]) -> Vector[SX]:
    """The acceleration by all of a model's forces, from a row of its constants."""
    _, _, share, *rest = constants
    total = SX(0), SX(0), SX(0)
    for kind in kinds:
        own, rest = rest[: kind.constant_count], rest[kind.constant_count :]
        total = add(total, scale(share if kind.fades_in else 1, kind.acceleration(place, own)))
    return total


def gravity(kinds: Kinds, place: Place, constants: Sequence[SX]) -> Vector[SX]:
    """The whole acceleration of a coast: the central body's point mass, and all the forces."""
    central = point_mass_acceleration(casadi, constants[0], place.position)
    return add(central, perturbation(kinds, place, constants))


@dataclass(frozen=True)
class ForceModel:
    """The central body's mu and some forces, all in units whose time is `time_unit_s`.

    Those that fade in act with the fraction `share` of their strength.
    """

    mu: float
    time_unit_s: float
    forces: tuple[Force, ...]
    share: float = 1.0
    _cells: dict[tuple[Force, int], Sequence[float]] = field(
        default_factory=dict, repr=False, compare=False
    )

    @cached_property
    def kinds(self) -> Kinds:
        return tuple(type(force) for force in self.forces)

    @cached_property
    def is_dated(self) -> bool:
        return is_dated(self.kinds)

    def igniting_at(self, first_ignition_s: float) -> ForceModel:
        """The model of a departure whose first ignition is at this time on its clock."""
        forces = tuple(force.igniting_at(first_ignition_s) for force in self.forces)
        return replace(self, forces=forces)

    def constants_over(self, start_s: float, end_s: float) -> Array:
        """The row of constants that is made for just this span of time."""
        return self._row([force.constants_over(start_s, end_s) for force in self.forces])

    def constants_near(self, times_s: Array) -> Array:
        """A row of constants for each time, which holds for at least 18 hours before and after."""
        if not self.is_dated:
            return self._undated_row[np.newaxis].repeat(len(times_s), axis=0)
        cells, places = np.unique(np.rint(np.nan_to_num(times_s) / _CELL_S), return_inverse=True)
        rows = [self._cell_row(int(cell)) for cell in cells]
        return np.array(rows).reshape(len(rows), constant_count(self.kinds))[places]

    def constants_at(self, time_s: float) -> Array:
        """The same for one time."""
        return self._cell_row(round(time_s / _CELL_S)) if self.is_dated else self._undated_row

    def longest_step(self, state: Sequence[float], time_s: float) -> float:
        """The longest step of order 8 from a Cartesian state that is accurate to about 1e-12."""
        radius = math.hypot(*state[:3])
        time = radius / max(math.hypot(*state[3:6]), math.sqrt(self.mu / radius))
        if not self.is_dated:
            return _STEP * time
        cell = round(time_s / _CELL_S)
        for force in self.forces:
            time = min(time, force.time_to_change(state, time_s, self._cell(force, cell)))
        return min(_STEP * time, LONGEST_DATED_STEP_S / self.time_unit_s)

    @cached_property
    def _undated_row(self) -> Array:
        return self.constants_over(0.0, 0.0)

    def _cell_row(self, cell: int) -> Array:
        return self._row([self._cell(force, cell) for force in self.forces])

    def _cell(self, force: Force, cell: int) -> Sequence[float]:
        if (force, cell) not in self._cells:
            span_s = (cell - 2) * _CELL_S, (cell + 2) * _CELL_S
            self._cells[force, cell] = force.constants_over(*span_s)
        return self._cells[force, cell]

    def _row(self, of_each_force: Sequence[Sequence[float]]) -> Array:
        return np.concatenate([(self.mu, self.time_unit_s, self.share), *of_each_force])
