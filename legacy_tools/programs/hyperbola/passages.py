"""What is computed for a state.

The plain report has no flyby geometry, and starts 4% sooner without that module.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Generic

from legacy_tools.core.numeric import Value
from legacy_tools.core.orbits.asymptotes import Asymptote, asymptote
from legacy_tools.core.orbits.elements import Elements, state_to_elements
from legacy_tools.core.orbits.state import State

if TYPE_CHECKING:
    from legacy_tools.core.orbits.flybys import Flyby


@dataclass(eq=False, repr=False)
class Passage(Generic[Value]):
    """All that is reported of one state, or of an array of them."""

    mu_km3_s2: Value | float
    state: State[Value]
    elements: Elements[Value]
    asymptote: Asymptote[Value]
    flyby: Flyby[Value] | None = None
    time_of_flight_s: Value | None = None


def passage(state: State[Value], mu_km3_s2: Value | float, *, with_flyby: bool) -> Passage[Value]:
    """The elements, the asymptote and, if it is wanted, the flyby geometry of a state."""
    outgoing, geometry = asymptote(state, mu_km3_s2), None
    if with_flyby:
        from legacy_tools.core.orbits.flybys import flyby

        geometry = flyby(state, mu_km3_s2)
    return Passage(mu_km3_s2, state, state_to_elements(state, mu_km3_s2), outgoing, geometry)


def passage_after(
    state: State[Value], mu_km3_s2: Value | float, time_s: Value | float
) -> Passage[Value]:
    """The passage `time_s` later. What does not change comes from the first state."""
    from legacy_tools.core.orbits.flybys import flyby_after

    seconds, later, true_anomaly, geometry = flyby_after(state, time_s, mu_km3_s2)
    elements = replace(state_to_elements(state, mu_km3_s2), true_anomaly_rad=true_anomaly)
    return Passage(mu_km3_s2, later, elements, asymptote(state, mu_km3_s2), geometry, seconds)


def passage_at_radius(
    state: State[Value], mu_km3_s2: Value | float, radius_km: float
) -> Passage[Value]:
    """The passage where the hyperbola crosses a radius outbound."""
    from legacy_tools.core.orbits.flybys import time_to_radius

    return passage_after(state, mu_km3_s2, time_to_radius(state, radius_km, mu_km3_s2))
