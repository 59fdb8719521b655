"""The check that an `--epoch` and a `--liftoff` tell the same story."""

from __future__ import annotations

from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import FLOATS
from legacy_tools.core.orbits.elements import ellipse_period_s
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.core.time.timescales import after, seconds_between
from legacy_tools.departure.solution import FiniteBurn

_ASCENT_S = 600.0
"""The ascent is left out, so a true ignition may differ from the model's by about its length."""

_MOST_REVOLUTIONS = 3
"""The node of a low orbit drifts by half a degree in each, which is left out."""


def require_after_liftoff(epoch: Epoch, solution: FiniteBurn) -> None:
    """Refuse a time of ignition at which the lift-off does not put the spacecraft there."""
    liftoff, departure = solution.liftoff, solution.departure
    assert liftoff  # as the departure has a launch
    earliest = after(liftoff.utc, liftoff.park_coast_s)
    revolution_s = ellipse_period_s(FLOATS, departure.park.sma_km, departure.constants.mu_km3_s2)
    late_s = seconds_between(earliest, epoch)
    revolutions = min(round(late_s / revolution_s), _MOST_REVOLUTIONS)
    is_at_the_point = abs(late_s - revolutions * revolution_s) <= _ASCENT_S
    if not is_at_the_point or seconds_between(liftoff.utc, epoch) < 0:
        raise InputError(
            f"--epoch contradicts --liftoff: after the lift-off at {liftoff.utc.isoformat()[:19]}, "
            f"the ignition is at {earliest.isoformat()[:19]}, or up to {_MOST_REVOLUTIONS} "
            f"revolutions of {revolution_s / 60:.1f} minutes later; leave out --epoch"
        )
