"""Give a solution its lift-off and the date of its first ignition."""

from __future__ import annotations

from dataclasses import replace

from legacy_tools.core.time.timescales import after, to_utc

from .launch import with_liftoff
from .solution import FiniteBurn
from .tracked_orbit import TrackedOrbit


def with_dates(solution: FiniteBurn) -> FiniteBurn:
    """A dated departure's solution, with any lift-off and the instant of its first ignition."""
    departure, solution = solution.departure, with_liftoff(solution)
    known, to_ignition_s = departure.dated_instant(), 0.0
    if isinstance(departure.park, TrackedOrbit):
        known, to_ignition_s = departure.park.epoch, -solution.start_s
    elif departure.last_ignition:
        to_ignition_s = -solution.burns[-1].start_s
    elif solution.liftoff and not departure.epoch:
        known, to_ignition_s = solution.liftoff.utc, solution.liftoff.park_coast_s
    return replace(solution, ignition_utc=to_utc(after(known, to_ignition_s)))
