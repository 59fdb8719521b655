"""Each scheme's order of convergence, on a control problem with a closed-form answer.

Minimise the integral of x² + u² over [0, 1], with x' = u and x(0) = 1. Then
x = cosh(1 - t) / cosh 1, and the least cost is tanh 1.
"""

import math

import numpy as np
import pytest

from legacy_tools.optimal_control.collocation import SCHEMES, Grid, Ode, defect_element
from legacy_tools.optimal_control.mesh import local_errors, refined
from legacy_tools.optimal_control.nlp import Block, Element, Program
from legacy_tools.optimal_control.path import Path

ODE = Ode(lambda x, u, *_: [u[0], x[0] ** 2 + u[0] ** 2], 2, 1, 0, 0)


def rates(states, controls, _=None):
    return np.transpose(ODE.rate(states.T, controls.T))


def solve(scheme, mesh):
    grid = Grid(scheme, ODE, len(mesh) - 1)
    cost = Block(Element(lambda x, _: [x[0]], 1), [grid.nodes[-1, 1:]])
    start = Block(Element(lambda x, _: [x[0] - 1, x[1]], 2), grid.nodes[:1])
    defects = Block(defect_element(scheme, ODE), grid.intervals)
    program = Program(grid.size, cost, [start, defects], 1e-12, 50)
    constants = [(), (), np.transpose([mesh[:-1], np.diff(mesh)])]
    unbounded = np.full(grid.size, np.inf)
    outcome = program.solve(np.zeros(grid.size), constants, (-unbounded, unbounded))
    assert outcome.converged
    states, controls = grid.unpack(outcome.variables)
    return Path(mesh, states, rates(states, controls[::2]), controls)


def error_of(path):
    exact = np.cosh(1 - path.mesh) / math.cosh(1)
    return abs(path.states[:, 0] - exact).max() + abs(path.states[-1, 1] - math.tanh(1))


@pytest.mark.parametrize(
    ("method", "order"),
    [
        ("trapezoidal", 2),
        ("separated-hermite-simpson", 4),
        ("compressed-hermite-simpson", 4),
        ("runge-kutta", 4),
    ],
)
def test_order_of_convergence(method, order):
    coarse, fine = (error_of(solve(SCHEMES[method], np.linspace(0, 1, n + 1))) for n in (16, 32))
    assert math.log2(coarse / fine) == pytest.approx(order, abs=0.1)


@pytest.mark.parametrize("method", SCHEMES)
def test_refinement_brings_the_true_error_down_with_the_estimate(method):
    scheme, mesh, tolerance = SCHEMES[method], np.linspace(0, 1, 3), 1e-7
    for _ in range(8):
        path = solve(scheme, mesh)
        if (errors := local_errors(path, rates)).max() <= tolerance:
            break
        mesh = refined(mesh, errors, tolerance, scheme.estimate_order)
    assert errors.max() <= tolerance
    assert error_of(path) < 4 * errors.sum()
