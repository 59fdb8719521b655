"""The four transcriptions of Betts, Practical Methods for Optimal Control (2001), for any ODE.

Each gives the defects of one interval, which are 0 where the states follow the ODE.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import casadi

Rate = Callable[[casadi.SX, casadi.SX, casadi.SX], casadi.SX]
"""The derivative of the state, from the state, the controls and the independent variable."""


class Interval(NamedTuple):
    """One interval's symbols. A scheme that has no middle state or control leaves it empty."""

    first_state: casadi.SX
    middle_state: casadi.SX
    last_state: casadi.SX
    first_control: casadi.SX
    middle_control: casadi.SX
    last_control: casadi.SX
    start: casadi.SX
    step: casadi.SX

    def rate_at_start(self, rate: Rate) -> casadi.SX:
        return rate(self.first_state, self.first_control, self.start)

    def rate_at_middle(self, rate: Rate, state: casadi.SX) -> casadi.SX:
        return rate(state, self.middle_control, self.start + self.step / 2)

    def rate_at_end(self, rate: Rate, state: casadi.SX) -> casadi.SX:
        return rate(state, self.last_control, self.start + self.step)

    def defect(self, mean_rate: casadi.SX) -> casadi.SX:
        return self.last_state - self.first_state - self.step * mean_rate


def _trapezoidal(rate: Rate, interval: Interval) -> list[casadi.SX]:
    first, last = interval.rate_at_start(rate), interval.rate_at_end(rate, interval.last_state)
    return [interval.defect((first + last) / 2)]


def _hermite_simpson(rate: Rate, interval: Interval) -> list[casadi.SX]:
    """The middle state is a variable of the separated form. The compressed one eliminates it."""
    first, last = interval.rate_at_start(rate), interval.rate_at_end(rate, interval.last_state)
    hermite = (interval.first_state + interval.last_state) / 2 + interval.step * (first - last) / 8
    middle = interval.rate_at_middle(rate, interval.middle_state)
    return [interval.defect((first + 4 * middle + last) / 6), interval.middle_state - hermite]


def _runge_kutta(rate: Rate, interval: Interval) -> list[casadi.SX]:
    state, step = interval.first_state, interval.step
    k1 = interval.rate_at_start(rate)
    k2 = interval.rate_at_middle(rate, state + step * k1 / 2)
    k3 = interval.rate_at_middle(rate, state + step * k2 / 2)
    k4 = interval.rate_at_end(rate, state + step * k3)
    return [interval.defect((k1 + 2 * k2 + 2 * k3 + k4) / 6)]


class Scheme(NamedTuple):
    """The solution's error falls as the step to the power `order`, and the estimate of the local
    error as the step to the power `estimate_order`."""

    title: str
    defects: Callable[[Rate, Interval], list[casadi.SX]]
    order: int = 4
    estimate_order: int = 4
    has_middle_state: bool = False
    has_middle_control: bool = True
    eliminates_middle_state: bool = False


TRAPEZOIDAL = Scheme(
    "trapezoidal", _trapezoidal, order=2, estimate_order=3, has_middle_control=False
)
SEPARATED = Scheme("separated Hermite-Simpson", _hermite_simpson, has_middle_state=True)
COMPRESSED = Scheme("compressed Hermite-Simpson", _hermite_simpson, eliminates_middle_state=True)
RUNGE_KUTTA = Scheme("Runge-Kutta 4-stage", _runge_kutta)
