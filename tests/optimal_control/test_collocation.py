"""Each scheme's order of convergence, on a control problem with a closed-form answer.

Minimise the integral of x² + u² over [0, 1], with x' = u and x(0) = 1. Then
x = cosh(1 - t) / cosh 1, and the least cost is tanh 1.
"""

import math

import numpy as np
import pytest

from legacy_tools.optimal_control.collocation import Collocation, Ode
from legacy_tools.optimal_control.iterates import Stopping
from legacy_tools.optimal_control.mesh import local_errors, refined, trapezoidal_errors
from legacy_tools.optimal_control.nlp import Nlp
from legacy_tools.optimal_control.path import Path
from legacy_tools.optimal_control.schemes import COMPRESSED, RUNGE_KUTTA, SEPARATED, TRAPEZOIDAL
from legacy_tools.optimal_control.terms import Term

ODE = Ode(lambda x, u, *_: [u[0], x[0] ** 2 + u[0] ** 2], 2, 1, 0, 0)
COST = Term(lambda integral: [integral], variables=1)
START = Term(lambda x, integral: [x - 1, integral], variables=2)
ZERO = Path(np.array([0.0, 1.0]), np.zeros((2, 2)), np.zeros((2, 2)), np.zeros((3, 1)))
SCHEMES = {each.title: each for each in (TRAPEZOIDAL, SEPARATED, COMPRESSED, RUNGE_KUTTA)}


def rates(states, controls, _=None):
    return np.transpose(ODE.rates(states.T, controls.T))


def solve(scheme, mesh, smooth=False):
    nlp = Nlp()
    phase = Collocation(nlp, scheme, ZERO, mesh)
    if smooth:
        phase.smooth_controls()
    phase.follow(ODE, [], [])
    nlp.add_equalities(START, phase.nodes[0])
    nlp.add_cost(COST, phase.nodes[-1, 1:])
    outcome = nlp.solve_by_newton(Stopping(1e-12, 1e-12, 50))
    assert outcome.converged
    states, controls = phase.solution(outcome.variables)
    return Path(mesh, states, rates(states, controls[::2]), controls)


def error_of(path):
    exact = np.cosh(1 - path.mesh) / math.cosh(1)
    return abs(path.states[:, 0] - exact).max() + abs(path.states[-1, 1] - math.tanh(1))


@pytest.mark.parametrize(("title", "order"), [*zip(SCHEMES, (2, 4, 4, 4), strict=True)])
def test_order_of_convergence(title, order):
    coarse, fine = (error_of(solve(SCHEMES[title], np.linspace(0, 1, n + 1))) for n in (16, 32))
    assert math.log2(coarse / fine) == pytest.approx(order, abs=0.1)


@pytest.mark.parametrize("title", SCHEMES)
def test_refinement_brings_the_true_error_down_with_the_estimate(title):
    scheme, mesh, tolerance = SCHEMES[title], np.linspace(0, 1, 3), 1e-7
    for _ in range(8):
        path = solve(scheme, mesh)
        if (errors := local_errors(path, rates)).max() <= tolerance:
            break
        mesh = refined(mesh, errors, tolerance, scheme.estimate_order)
    assert errors.max() <= tolerance
    assert error_of(path) < 4 * errors.sum()


def test_smooth_controls_keep_the_order_of_the_cost_and_are_true_at_the_nodes():
    coarse, fine = (solve(COMPRESSED, np.linspace(0, 1, n + 1), smooth=True) for n in (16, 32))
    cost_errors = [abs(path.states[-1, 1] - math.tanh(1)) for path in (coarse, fine)]
    assert math.log2(cost_errors[0] / cost_errors[1]) == pytest.approx(4, abs=0.1)
    exact = -np.sinh(1 - fine.mesh) / math.cosh(1)
    zigzag = solve(COMPRESSED, fine.mesh)
    smooth_miss, zigzag_miss = (np.median(abs(x.controls[::2, 0] - exact)) for x in (fine, zigzag))
    assert smooth_miss < zigzag_miss / 100


@pytest.mark.parametrize(("title", "power"), [*zip(SCHEMES, (1, 3, 3, 3), strict=True)])
def test_the_quadrature_is_exact_for_a_polynomial_of_its_order(title, power):
    scheme, mesh = SCHEMES[title], np.array([0, 0.1, 0.5, 1])
    points = np.array([0, 0.05, 0.1, 0.3, 0.5, 0.75, 1]) if scheme.has_middle_control else mesh
    weights = Collocation(Nlp(), scheme, ZERO, mesh).quadrature_weights()
    assert weights @ (1 + points**power) == pytest.approx(1 + 1 / (power + 1), rel=1e-14)


def test_an_accurate_path_foretells_the_errors_of_the_trapezoidal_rule():
    mesh = np.linspace(0, 1, 17)
    foretold = trapezoidal_errors(solve(COMPRESSED, mesh))
    found = local_errors(solve(TRAPEZOIDAL, mesh), rates)
    assert foretold.sum() == pytest.approx(found.sum(), rel=0.3)
