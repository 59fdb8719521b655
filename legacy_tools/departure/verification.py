"""Fly a solution's controls through CVODES, and see where they lead.

The flight is independent of the solve: Cartesian, in time, in the user's frame, with the mass
and the delta-v as states.
"""

from __future__ import annotations

import math
from functools import cache

import casadi
import numpy as np

from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import FLOATS, Real
from legacy_tools.core.orbits.asymptotes import Asymptote, asymptote
from legacy_tools.core.orbits.state import State, components
from legacy_tools.core.vectors import add, combine, direction, orbit_axes, scale
from legacy_tools.optimal_control.path import quadratic

from .dynamics import gravity, thrust_direction
from .problem import j2_radius_squared
from .solution import Verification
from .trajectory import Trajectory

_DIRECTION_LIMIT_RAD = math.radians(1e-5)


@cache
def _integrator() -> Real:
    """Across one interval, whose length and constants are parameters."""
    x, p = casadi.SX.sym("x", 8), casadi.SX.sym("p", 13)
    *state, mass, delta_v = x.elements()
    seconds, thrust, flow, mu, j2, first_delta_v, delta_v_step, *controls = p.elements()
    position, velocity = (state[0], state[1], state[2]), (state[3], state[4], state[5])
    s = (delta_v - first_delta_v) / delta_v_step
    aim = thrust_direction(quadratic(s, *controls[:3]), quadratic(s, *controls[3:]))
    radial, tangential, normal = orbit_axes(casadi, position, velocity)
    push = add(combine(aim[0], radial, aim[1], tangential), scale(aim[2], normal))
    acceleration = combine(1, gravity(casadi, mu, j2, position), thrust / mass, push)
    rates = seconds * casadi.vertcat(*velocity, *acceleration, -flow, thrust / mass)
    options = {
        "abstol": 1e-13,
        "reltol": 1e-13,
        "linear_multistep_method": "adams",
        "nonlinear_solver_iteration": "functional",
        "max_num_steps": 100000,
        "disable_internal_warnings": True,
        "show_eval_warnings": False,
    }
    return casadi.integrator("flight", "cvodes", {"x": x, "p": p, "ode": rates}, 0, 1, options)


def verify(trajectory: Trajectory) -> Verification | None:
    """None if the flight does not end on a hyperbola."""
    departure, path = trajectory.departure, trajectory.burn.path
    earth = departure.constants.mu_km3_s2, j2_radius_squared(departure)
    engine = departure.thrust_n / 1000, departure.flow_kg_s
    delta_v, controls = (
        path.mesh * trajectory.delta_v_km_s,
        path.controls * (1, trajectory.problem.sense),
    )
    legs = [
        (
            seconds,
            *engine,
            *earth,
            delta_v[k],
            delta_v[k + 1] - delta_v[k],
            *controls[2 * k : 2 * k + 3].T.ravel(),
        )
        for k, seconds in enumerate(np.diff(trajectory.node_times_s))
    ]
    if (coast_s := trajectory.coast_times_s[-1] - trajectory.duration_s) > 0:
        legs.append((coast_s, 0, 0, *earth, 0, 1, *[0] * 6))
    x = [*components(trajectory.state_at(0.0)), departure.mass_kg, 0.0]
    try:
        for leg in legs:
            x = _integrator()(x0=x, p=leg)["xf"].elements()
        return Verification(asymptote(State(*x[:6]), earth[0]), x[6], x[7])
    except (RuntimeError, InputError):
        return None


def misses(reached: Asymptote, target: Asymptote) -> tuple[float, float]:
    """The miss in C3 (km²/s²) and in direction (rad)."""
    ends = (direction(FLOATS, each.rla_rad, each.dla_rad) for each in (reached, target))
    return abs(reached.c3_km2_s2 - target.c3_km2_s2), 2 * math.asin(min(math.dist(*ends) / 2, 1))


def miss_ratio(reached: Asymptote, target: Asymptote) -> float:
    """The miss over what is allowed: 1e-5° and 1e-5 km²/s², or a millionth of a C3 above 10."""
    c3_miss, angle = misses(reached, target)
    c3_limit = min(max(1e-5, 1e-6 * target.c3_km2_s2), 1e-2 * target.c3_km2_s2)
    return max(c3_miss / c3_limit, angle / _DIRECTION_LIMIT_RAD)
