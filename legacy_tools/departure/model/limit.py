"""What a limit may offer. A method that a limit leaves out does nothing. Units are scaled."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from legacy_tools.core.numeric import Real
from legacy_tools.departure.errors import StartFailed

from .impulses import Conic, ImpulsivePlan
from .trajectory import Trajectory
from .transcription import Constraint, Formulation


class LocalOptimum(NamedTuple):
    """A formulation, and the trajectory that solves it."""

    formulation: Formulation
    trajectory: Trajectory

    @property
    def delta_v(self) -> float:
        return self.trajectory.delta_v


class Continuation(NamedTuple):
    """A way from one formulation, at progress 0, to another at 1. `what` names what changes."""

    what: str
    formulation_at: Callable[[float], Formulation]


class Remedy(NamedTuple):
    """The continuations that bring an optimum within a limit, and what to say if they stall."""

    continuations: Sequence[Continuation]
    failure: StartFailed


class Limit:
    """Something that a departure must keep to between its ends.

    A limit that often binds gives its constraints from the start. One that seldom does gives a
    remedy instead, since most optima are found sooner without it.
    """

    def at_impulse(self, before: Conic[Real], after: Conic[Real]) -> Sequence[Real]:
        """The values that must not be negative at an impulse."""
        return []

    def between_impulses(self, start: Conic[Real], sweep: Real) -> Sequence[Real]:
        """The values that must not be negative for a coast from one impulse to the next."""
        return []

    def after_impulses(self, start: Conic[Real]) -> Sequence[Real]:
        """The values that must not be negative for the orbit after the last impulse."""
        return []

    def first_constraints(self, plan: ImpulsivePlan) -> Sequence[Constraint]:
        """The constraints on the finite burns that start from a plan."""
        return []

    def remedy(self, optimum: LocalOptimum, is_coarse: bool) -> Remedy | None:
        """The way to bring an optimum within the limit, or None if it is within already.

        Raises `StartFailed` if there is no way.
        """
        return None

    def corrected(self, optimum: LocalOptimum) -> Formulation:
        """An accurate optimum's formulation, changed if the limit fails between the nodes."""
        return optimum.formulation

    def detours(self, optimum: LocalOptimum) -> Sequence[Continuation]:
        """Ways to stricter forms of the limit, which under dated forces may have other optima."""
        return []
