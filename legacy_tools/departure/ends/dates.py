"""The dates that a departure's own phases set."""

from __future__ import annotations

from legacy_tools.departure.model.trajectory import Trajectory


class AtStart:
    """The clock reads 0 where the first phase starts."""

    def anchor(self, trajectory: Trajectory) -> tuple[int, float]:
        return 0, 0.0


class AtLastIgnition:
    """The clock reads 0 at the last ignition."""

    def anchor(self, trajectory: Trajectory) -> tuple[int, float]:
        return len(trajectory.phases) - 1, 0.0
