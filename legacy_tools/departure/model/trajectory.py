"""A departure's phases from its origin to its last burnout, as a guess or as a solution."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from legacy_tools.core.numeric import FLOATS, Array
from legacy_tools.optimal_control.nlp import Multipliers

from .coast import lowest_coasting_radius
from .dynamics import RADIUS_ELEMENTS, Dynamics, inverse_radius_slope
from .phases import BurnPhase, CoastPhase, Phase


@dataclass(frozen=True)
class Trajectory:
    """The phases in order, and the orientation of the orbit that they start from, in scaled units.

    Burns and coasts take turns, and the last phase is a burn. `multipliers` are those of the
    program that the trajectory solves, if there is one.
    """

    phases: tuple[Phase, ...]
    raan: float
    argper: float
    multipliers: Multipliers | None = None

    @property
    def burns(self) -> list[BurnPhase]:
        return [phase for phase in self.phases if isinstance(phase, BurnPhase)]

    @property
    def from_ignition(self) -> tuple[Phase, ...]:
        """The phases from the first ignition on."""
        return self.phases[1:] if isinstance(self.phases[0], CoastPhase) else self.phases

    @property
    def dynamics(self) -> Dynamics:
        return self.phases[0].dynamics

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
    def first_ignition_s(self) -> float:
        """The time of the first ignition on the departure's clock."""
        return self.from_ignition[0].clock_s_at_node(0)

    @property
    def burnout_s(self) -> float:
        """The time of the last burnout on the departure's clock."""
        return self.phases[-1].clock_s_at_node(-1)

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
        return lowest_coasting_radius(self.dynamics.forces, self.burnout, self.burnout_s)

    @property
    def lowest_radius(self) -> float:
        """The least radius from the first ignition on."""
        return self._lowest_of(self.from_ignition)

    @property
    def lowest_radius_after_first_burn(self) -> float:
        """The least radius from the first burnout on."""
        return self._lowest_of(self.from_ignition[1:])

    @property
    def lowest_radius_in_coasts(self) -> float:
        """The least radius of the coasts after a burnout, the final one included."""
        return self._lowest_of(self.from_ignition[1::2])

    def _lowest_of(self, phases: Sequence[Phase]) -> float:
        return min([self.lowest_final_radius, *(phase.lowest_radius for phase in phases)])
