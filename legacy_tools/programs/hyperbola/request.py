"""What the options ask of every state of a run."""

from __future__ import annotations

from typing import NamedTuple

from legacy_tools.core.errors import NotHyperbolicError
from legacy_tools.core.numeric import Number
from legacy_tools.core.orbits.state import State

from . import report as reports
from .passages import Passage, passage, passage_after, passage_at_radius

_ORIGINAL_WORDS = "subroutine asympt - "


class Request(NamedTuple):
    """Whether the flyby geometry is wanted, and to which point of its hyperbola a state moves."""

    extended: bool
    with_flyby: bool
    after_s: float | None
    radius_km: float | None

    def compute(self, state: State[Number], mu_km3_s2: Number | float) -> Passage[Number]:
        """The hyperbola of one state, or of an array of them."""
        try:
            if self.radius_km is not None:
                return passage_at_radius(state, mu_km3_s2, self.radius_km)
            if self.after_s is not None:
                return passage_after(state, mu_km3_s2, self.after_s)
            return passage(state, mu_km3_s2, with_flyby=self.with_flyby)
        except NotHyperbolicError as error:
            error.args = (f"{_ORIGINAL_WORDS}{error}",)
            error.reasons = [_ORIGINAL_WORDS + reason for reason in error.reasons]
            raise

    def report(
        self, case: Passage[float], english: bool = False, stated: tuple[float, ...] = ()
    ) -> str:
        """The legacy report of one state, with the flyby geometry if that was asked for."""
        text = reports.report(case, english, stated)
        if self.extended and case.flyby:
            text += reports.flyby_report(case.asymptote.v_infinity_km_s, case.flyby)
        return text
