"""The date that a lift-off gives a departure."""

from __future__ import annotations

from typing import NamedTuple

from legacy_tools.core.constants import Constants
from legacy_tools.core.earth.launch import Launch, liftoff_into
from legacy_tools.core.orbits.elements import state_to_elements
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.core.time.timescales import seconds_between
from legacy_tools.departure.log import silenced
from legacy_tools.departure.model.scaling import Scaling
from legacy_tools.departure.model.trajectory import Trajectory


class AfterLiftoff(NamedTuple):
    """The first ignition follows the lift-off into its own plane by the coast over the park arc."""

    launch: Launch
    constants: Constants
    scaling: Scaling
    zero: Epoch[float]

    def anchor(self, trajectory: Trajectory) -> tuple[int, float]:
        ignition = self.scaling.user_state(trajectory.phases[0].cartesian_at_node(0))
        elements = state_to_elements(ignition, self.constants.mu_km3_s2)
        with silenced():  # the lift-off of the solution has the last word
            liftoff = liftoff_into(self.launch, elements, self.constants)
            return 0, seconds_between(self.zero, liftoff.utc) + liftoff.park_coast_s
