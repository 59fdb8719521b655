"""How far a spacecraft may coast before its first ignition."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from legacy_tools.departure.errors import StartFailed
from legacy_tools.departure.model.dynamics import LONGITUDE
from legacy_tools.departure.model.limit import Continuation, Limit, LocalOptimum, Remedy
from legacy_tools.departure.model.transcription import Formulation, Transcription
from legacy_tools.optimal_control.terms import Term

_SHORTEST = 1e-6
"""An ignition at once comes this angle after the start, so that no roundoff puts it before."""


@dataclass(frozen=True)
class IgnitionWindow(Limit):
    """The coast to the first ignition covers at most the angle `reach`."""

    reach: float

    def remedy(self, optimum: LocalOptimum, is_coarse: bool) -> Remedy | None:
        sweep = optimum.trajectory.phases[0].sweep
        if _SHORTEST / 2 <= sweep <= self.reach + _SHORTEST:
            return None

        def formulation_at(progress: float) -> Formulation:
            rest = 1 - progress
            least = _SHORTEST - rest * max(_SHORTEST - sweep, 0)
            most = self.reach + rest * max(sweep - self.reach, 0)
            return optimum.formulation.with_constraint(_FirstCoast(least, most))

        failure = StartFailed("no departure was found that ignites within the next revolution")
        return Remedy([Continuation("the first ignition", formulation_at)], failure)


class _FirstCoast(NamedTuple):
    least: float
    most: float

    def impose(self, program: Transcription) -> None:
        program.nlp.add_inequalities(_WITHIN, program.phases[0].nodes[[0, -1], LONGITUDE], self)


_WITHIN = Term(lambda start, end, least, most: [end - start - least, most - (end - start)], 2, 2)
