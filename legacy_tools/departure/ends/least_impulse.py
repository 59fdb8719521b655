"""The exact least impulse from a park orbit, against which a finite burn's loss is told.

The impulsive report leaves this to SciPy, whose loading would double the time of a finite burn.
Units are scaled.
"""

from __future__ import annotations

from collections.abc import Sequence

import casadi
from casadi import SX

from legacy_tools.core.numeric import FLOATS, Namespace, Real, constant
from legacy_tools.core.orbits.elements import Elements, conic_state, plane_axes
from legacy_tools.core.orbits.state import Components, Orbit, position_and_velocity
from legacy_tools.core.vectors import add, norm
from legacy_tools.departure.model.impulses import VelocityChange
from legacy_tools.optimal_control.iterates import Stopping
from legacy_tools.optimal_control.nlp import Nlp
from legacy_tools.optimal_control.terms import Term

from .asymptote import AsymptoteTarget

_STOPPING = Stopping(tolerance=1e-9, constraint_tolerance=1e-13, max_iterations=12)


def park_state(
    xp: Namespace, eccentricity: Real, inclination: Real, anomaly: Real, raan: Real, argper: Real
) -> Components[Real]:
    """The position and the velocity on an orbit whose semiparameter is 1."""
    axes, p = plane_axes(xp, inclination, raan, argper + anomaly), constant(1.0, like=anomaly)
    e_cos, e_sin = eccentricity * xp.cos(anomaly), eccentricity * xp.sin(anomaly)
    return conic_state(xp, 1.0, p, e_cos, e_sin, *axes)


def least_impulse_near(
    place: Elements[float],
    impulse: VelocityChange,
    is_fixed: tuple[bool, bool],
    target: AsymptoteTarget,
) -> VelocityChange | None:
    """The local minimum near an impulse at a place, if Newton's method finds it.

    `is_fixed` is for the RAAN and for the argument of perigee. There is no floor.
    """
    nlp = Nlp()
    angles = [
        nlp.add_variable(place.true_anomaly_rad),
        nlp.add_variable(place.raan_rad, fixed=is_fixed[0]),
        nlp.add_variable(place.argper_rad, fixed=is_fixed[1]),
    ]
    change, shape = nlp.add_variables(impulse.vector), (place.eccentricity, place.inclination_rad)
    nlp.add_cost(_SIZE, change)
    nlp.add_equalities(_ON_TARGET, [*angles, *change], (*shape, *target.constants))
    result = nlp.solve_by_newton(_STOPPING)
    if not result.converged:
        return None
    anomaly, raan, argper, x, y, z = result.variables.tolist()
    position, velocity = position_and_velocity(park_state(FLOATS, *shape, anomaly, raan, argper))
    return VelocityChange(position, velocity, add(velocity, (x, y, z)))


def _on_target(anomaly: SX, raan: SX, argper: SX, x: SX, y: SX, z: SX, *given: SX) -> Sequence[SX]:
    e, inclination, *target = given
    position, velocity = position_and_velocity(
        park_state(casadi, e, inclination, anomaly, raan, argper)
    )
    return AsymptoteTarget.conditions(
        Orbit(casadi, 1.0, position, add(velocity, (x, y, z))), SX(0), target
    )


_ON_TARGET = Term(_on_target, variables=6, constants=5)
_SIZE = Term(lambda x, y, z: [norm(casadi, (x, y, z))], variables=3)
