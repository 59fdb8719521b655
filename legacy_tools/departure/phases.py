"""A departure as a list of phases: burns, with coasts between them. Units are canonical.

The states of a phase are modified equinoctial elements, and its independent variable runs from
0 to 1. A phase serves both as a guess and as a solution.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import ClassVar, NamedTuple, TypeVar

import casadi
import numpy as np

from legacy_tools.core.numeric import ARRAYS, FLOATS, Array, Namespace, Real
from legacy_tools.core.orbits.equinoctial import equinoctial_state
from legacy_tools.core.vectors import scale
from legacy_tools.optimal_control.collocation import Ode
from legacy_tools.optimal_control.mesh import local_errors
from legacy_tools.optimal_control.nlp import Multipliers
from legacy_tools.optimal_control.path import Path, subdivided

from .coast import lowest_coasting_radius
from .dynamics import equinoctial_rates, inverse_radius, inverse_radius_slope
from .steering import thrust_direction

LONGITUDE = 5
"""The true longitude's place among the states."""

RADIUS_ELEMENTS = [0, 1, 2, LONGITUDE]
"""The places of p, f, g and L, which give the radius."""

_Phase = TypeVar("_Phase", bound="Phase")


class Model(NamedTuple):
    """The constants of the equations of motion. The acceleration is that at the first ignition."""

    exhaust_velocity: float
    inverse_acceleration: float
    j2_radius_squared: float


@dataclass(frozen=True)
class Phase(ABC):
    """The states and controls of one phase, with the free parameters of its ODE."""

    path: Path
    parameters: tuple[float, ...]
    model: Model

    control_count: ClassVar[int]
    parameter_count: ClassVar[int]

    @staticmethod
    @abstractmethod
    def rates(
        xp: Namespace,
        elements: Sequence[Real],
        controls: Sequence[Real],
        fraction: Real,
        parameters: Sequence[Real | float],
        model: Sequence[Real | float],
    ) -> list[Real]:
        """The rates of the elements with respect to the fraction of the phase."""

    @classmethod
    def ode(cls) -> Ode:
        return _ODES[cls]

    @classmethod
    def through(
        cls: type[_Phase],
        mesh: Array,
        states: Array,
        controls: Array,
        parameters: Sequence[float],
        model: Model,
    ) -> _Phase:
        """The phase with these states at the nodes, and the ODE's rates there."""
        phase = cls(Path(mesh, states, states, controls), tuple(parameters), model)
        rates = phase._rates_at(states, controls[::2], mesh)
        return replace(phase, path=Path(mesh, states, rates, controls))

    def with_states(self: _Phase, states: Array) -> _Phase:
        """This phase with other states at its nodes."""
        return self.through(self.path.mesh, states, self.path.controls, self.parameters, self.model)

    def turned(self: _Phase, node_turn: float, longitude_turn: float) -> _Phase:
        """This phase with its RAAN turned by one angle, and its longitudes by another, in rad."""
        states = self.path.states.copy()
        states[:, LONGITUDE] += longitude_turn
        for pair, angle in ((slice(1, 3), longitude_turn), (slice(3, 5), node_turn)):
            cos, sin = math.cos(angle), math.sin(angle)
            states[:, pair] = states[:, pair] @ np.array([[cos, sin], [-sin, cos]])
        return self.with_states(states)

    def _rates_at(self, states: Array, controls: Array, points: Array) -> Array:
        with np.errstate(all="ignore"):  # a wild guess shows as a large local error
            rates = self.rates(
                ARRAYS, list(states.T), list(controls.T), points, self.parameters, self.model
            )
        return np.array(rates).T

    @cached_property
    def errors(self) -> Array:
        """The relative local error of each interval."""
        return local_errors(self.path, self._rates_at)

    def cartesian_at_node(self, node: int) -> Sequence[float]:
        """The position and the velocity at a node of the mesh."""
        return equinoctial_state(FLOATS, 1.0, *self.path.states[node].tolist())

    @cached_property
    def lowest_radius(self) -> float:
        """The least radius, between the nodes too."""
        points = subdivided(self.path.mesh, 16)
        for _ in range(2):
            inverse = inverse_radius(ARRAYS, *self.path.states_at(points).T[RADIUS_ELEMENTS])
            lowest = int(inverse.argmax())
            before, after = points[max(lowest - 1, 0)], points[min(lowest + 1, len(points) - 1)]
            points = before + (after - before) * _FINE_FRACTIONS
        return float(1 / inverse[lowest])


_FINE_FRACTIONS = np.linspace(0, 1, 201)


class BurnPhase(Phase):
    """A burn. Its parameters are the delta-v of the whole departure at ignition and at burnout.

    The independent variable is the fraction of the burn's delta-v so far. In that variable the
    mass needs no state, a burn at infinite thrust is a regular limit, and an even mesh stays fine
    where the acceleration peaks.
    """

    control_count = 2
    parameter_count = 2

    @staticmethod
    def rates(
        xp: Namespace,
        elements: Sequence[Real],
        controls: Sequence[Real],
        fraction: Real,
        parameters: Sequence[Real | float],
        model: Sequence[Real | float],
    ) -> list[Real]:
        before, after = parameters
        exhaust_velocity, first_inverse_acceleration, j2_radius_squared = model
        mass_fraction = xp.exp(-(fraction * (after - before) + before) / exhaust_velocity)
        inverse_acceleration = mass_fraction * first_inverse_acceleration
        thrust = scale(1 / inverse_acceleration, thrust_direction(controls[0], controls[1]))
        time_rate = inverse_acceleration * (after - before)
        return [time_rate * x for x in equinoctial_rates(xp, elements, thrust, j2_radius_squared)]

    @property
    def delta_v(self) -> float:
        before, after = self.parameters
        return after - before


class CoastPhase(Phase):
    """A coast between two burns. Its parameter is the true longitude that it sweeps.

    The independent variable is the fraction of that angle, in which J2 varies smoothly however
    eccentric the orbit is. Nothing in the problem depends on the coast's duration.
    """

    control_count = 0
    parameter_count = 1

    @staticmethod
    def rates(
        xp: Namespace,
        elements: Sequence[Real],
        controls: Sequence[Real],
        fraction: Real,
        parameters: Sequence[Real | float],
        model: Sequence[Real | float],
    ) -> list[Real]:
        (sweep,) = parameters
        _, _, j2_radius_squared = model
        rates = equinoctial_rates(xp, elements, None, j2_radius_squared)
        time_rate = sweep / rates[LONGITUDE]
        return [time_rate * rate for rate in rates]


_ODES: dict[type[Phase], Ode] = {
    kind: Ode(
        partial(kind.rates, casadi), 6, kind.control_count, kind.parameter_count, len(Model._fields)
    )
    for kind in (BurnPhase, CoastPhase)
}


@dataclass(frozen=True)
class Plan:
    """A departure's phases in order, and the orientation of the park orbit that they start from.

    `multipliers` are those of the program that the plan solves, if there is one.
    """

    phases: tuple[Phase, ...]
    raan: float
    argper: float
    multipliers: Multipliers | None = None

    @property
    def burns(self) -> list[BurnPhase]:
        return [phase for phase in self.phases if isinstance(phase, BurnPhase)]

    @property
    def meshes(self) -> list[Array]:
        return [phase.path.mesh for phase in self.phases]

    @property
    def delta_v(self) -> float:
        """The total of all burns."""
        return self.phases[-1].parameters[-1]

    @property
    def error(self) -> float:
        """The greatest relative local error of an interval."""
        return max(float(phase.errors.max()) for phase in self.phases)

    @property
    def burnout(self) -> Sequence[float]:
        """The position and the velocity at the last burnout."""
        return self.phases[-1].cartesian_at_node(-1)

    @property
    def ends_descending(self) -> bool:
        """Whether a perigee is still to come at the last burnout."""
        p, f, g, longitude = self.phases[-1].path.states[-1, RADIUS_ELEMENTS].tolist()
        return bool(inverse_radius_slope(FLOATS, p, f, g, longitude) > 0)

    @cached_property
    def lowest_final_radius(self) -> float:
        """The least radius from the last burnout on."""
        return lowest_coasting_radius(self.burnout, self.phases[-1].model.j2_radius_squared)

    @property
    def lowest_radius(self) -> float:
        """The least radius from the first ignition on."""
        return min(self.lowest_final_radius, *(phase.lowest_radius for phase in self.phases))

    @property
    def lowest_radius_after_a_burnout(self) -> float:
        """The least radius of any coast, the final one included."""
        coasts = [phase.lowest_radius for phase in self.phases if isinstance(phase, CoastPhase)]
        return min([self.lowest_final_radius, *coasts])
