"""Give an undated trajectory a clock, as the first guess under dated forces."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from legacy_tools.core.numeric import Array

from .dynamics import CLOCK, CLOCK_UNIT_S, Dynamics, P
from .ends import Date
from .phases import SUNDMAN_POWER, BurnPhase, CoastPhase, Phase
from .trajectory import Trajectory

_COAST_MESH = np.linspace(0, 1, 17)
_FINE_POINTS = np.linspace(0, 1, 1001)


def with_clock(undated: Trajectory, dynamics: Dynamics, date: Date) -> Trajectory:
    """The same path under dated dynamics, with the times that its date gives it."""
    unit = dynamics.forces.time_unit_s / CLOCK_UNIT_S
    timed = [_timed(phase) for phase in undated.phases]
    starts = unit * np.cumsum([0.0, *(times[-1] for _, times, _ in timed)])
    number, time_s = date.anchor(undated)
    starts += time_s / CLOCK_UNIT_S - starts[number]

    phases: list[Phase] = []
    for phase, (points, times, length), start in zip(undated.phases, timed, starts, strict=False):
        path = phase.path
        states = np.insert(path.states_at(points), CLOCK, start + unit * times, axis=1)
        if isinstance(phase, BurnPhase):
            phases.append(phase.through(points, states, path.controls, phase.parameters, dynamics))
        else:
            phases.append(CoastPhase.coasting(_COAST_MESH, states, length, dynamics))
    return replace(undated, phases=tuple(phases), multipliers=None)


def _timed(phase: Phase) -> tuple[Array, Array, float]:
    """The fractions of a phase at which its new nodes lie, their times, and its new length."""
    if isinstance(phase, BurnPhase):
        delta_vs = phase.parameters[0] + phase.path.mesh * phase.delta_v
        times = phase.dynamics.burn_time(phase.parameters[0], delta_vs)
        return phase.path.mesh, times, phase.delta_v
    radii = phase.radii_at(_FINE_POINTS)
    time_rates = phase.sweep * radii**2 / np.sqrt(phase.path.states_at(_FINE_POINTS)[:, P])
    lengths = _integral(time_rates / radii**SUNDMAN_POWER)
    points = np.interp(_COAST_MESH, lengths / lengths[-1], _FINE_POINTS)
    return points, np.interp(points, _FINE_POINTS, _integral(time_rates)), float(lengths[-1])


def _integral(rates: Array) -> Array:
    """The running integral over the fine points, by the trapezoidal rule."""
    return np.append(0.0, np.cumsum((rates[:-1] + rates[1:]) / 2 * np.diff(_FINE_POINTS)))
