"""What an origin, a target and a date must offer. Units are scaled, unless a name has one."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple, Protocol

from casadi import SX

from legacy_tools.core.numeric import Array, Namespace, Real
from legacy_tools.core.orbits.asymptotes import Asymptote
from legacy_tools.core.orbits.state import Components, Orbit, State
from legacy_tools.core.vectors import Vector
from legacy_tools.optimal_control.nlp import Nlp
from legacy_tools.optimal_control.terms import Indices

from .impulses import ImpulsivePlan
from .trajectory import Trajectory


class Miss(NamedTuple):
    """How far a flight ends from its target: the miss over what is allowed, and that in words.

    The ratio is infinite for an orbit that meets the target's conditions but is another one.
    """

    ratio: float
    words: str


class Target(ABC):
    """The orbit that a departure must be on at the end of its final coast."""

    constants: tuple[float, ...]

    @staticmethod
    @abstractmethod
    def conditions(orbit: Orbit[SX], turn: SX, constants: Sequence[SX]) -> Sequence[SX]:
        """The values that are 0 on the target, if that is turned about z by an angle."""

    @abstractmethod
    def velocity_from(
        self, position: Vector[Array], velocity: Vector[Array], long_way: bool
    ) -> Vector[Array]:
        """The velocity that meets the target from each of some states, by either way round."""

    @abstractmethod
    def reached(self, state_km: State[float]) -> Asymptote[float]:
        """The C3, RLA and DLA of one of the user's states, as this kind of target defines them."""

    @abstractmethod
    def miss(self, state_km: State[float]) -> Miss:
        """How far one of the user's states is from the target."""


class Origin(ABC):
    """The orbit that a departure starts from, and the freedom that it leaves to the optimiser."""

    fixed_raan: float | None = 0.0
    fixed_argper: float | None = 0.0
    """Each of the two is None if the optimiser chooses it."""

    is_better_turned_by_target = False
    """Near the pole, the node hardly changes the cost. The solvers then converge better if a turn
    moves one variable, the target's, than if it moves every state."""

    peril: str | None = None
    """What befalls the spacecraft if it does not ignite in time."""

    @abstractmethod
    def single_impulses(self) -> dict[int, list[ImpulsivePlan]]:
        """For each opportunity's number, the impulses that are worth starting from, least first."""

    @property
    @abstractmethod
    def least_impulse(self) -> float:
        """The least delta-v of any single impulse."""

    @abstractmethod
    def opportunity_of(self, plan: ImpulsivePlan) -> int:
        """The number of the opportunity that a plan belongs to."""

    @property
    @abstractmethod
    def angle_ranges(self) -> list[tuple[float, float]]:
        """The range of each angle that a search varies to place its first impulse.

        A range of a full turn has no ends.
        """

    @abstractmethod
    def state_at(self, xp: Namespace, angles: Sequence[Real]) -> Components[Real]:
        """The state before the first impulse, for values of those angles."""

    @abstractmethod
    def orientation_at(self, angles: Sequence[float]) -> tuple[float, float]:
        """The RAAN and the argument of perigee, for values of those angles."""

    @abstractmethod
    def impose(
        self, nlp: Nlp, first_node: Indices, raan: int, argper: int, guess: Trajectory
    ) -> None:
        """Require a program's first node to lie on the origin."""

    def holds(self, state_km: State[float]) -> bool:
        """Whether a flight may start from one of the user's states."""
        return True

    def led_in(self, guess: Trajectory) -> Trajectory:
        """A guess that begins with a burn, with any coast added that must come before it."""
        return guess

    def second_guess(self, optimum: Trajectory, start: ImpulsivePlan) -> Trajectory | None:
        """A guess for the optimum that was meant, if the solver has drifted to another one."""
        return None

    def tidied(self, optimum: Trajectory) -> Trajectory:
        """An optimum without the solver's roundoff in those states that the origin fixes."""
        return optimum


class Date(Protocol):
    """What sets a departure's clock."""

    def anchor(self, trajectory: Trajectory) -> tuple[int, float]:
        """The index of a phase, and the time in seconds on the clock at which it starts."""
