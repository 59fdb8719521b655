"""Newton's method, IPOPT and the integrator, on problems with published or closed-form answers."""

import math

import casadi
import numpy as np
import pytest
from pytest import approx

from legacy_tools.optimal_control.integration import Integrator
from legacy_tools.optimal_control.iterates import Stopping
from legacy_tools.optimal_control.nlp import Nlp
from legacy_tools.optimal_control.terms import Term

STOPPING = Stopping(1e-10, 1e-11, 50)
each_solver = pytest.mark.parametrize("solve", [Nlp.solve_by_newton, Nlp.solve_by_ipopt])


@each_solver
def test_problem_71_of_hock_and_schittkowski(solve):
    nlp = Nlp()
    x = nlp.add_variables([1.2, 4.5, 4.0, 1.5])
    nlp.add_cost(Term(lambda a, b, c, d: [a * d * (a + b + c) + c], 4), x)
    nlp.add_equalities(Term(lambda *x: [sum(each**2 for each in x) - 40], 4), x)
    nlp.add_inequalities(Term(lambda *x: [math.prod(x) - 25], 4), x)
    nlp.add_inequalities(Term(lambda x, low, high: [x - low, high - x], 1, 2), x, (1, 5))
    outcome = solve(nlp, STOPPING)
    assert outcome.converged
    assert outcome.variables == approx([1, 4.7429996, 3.8211500, 1.3794083], abs=1e-6)


def lowest_point_of_the_unit_circle(guess):
    """The radius is a fixed variable."""
    nlp = Nlp()
    point, radius = nlp.add_variables(guess), nlp.add_variable(1.0, fixed=True)
    nlp.add_cost(Term(lambda y: [y], 1), point[1:])
    nlp.add_equalities(Term(lambda x, y, r: [x * x + y * y - r * r], 3), [*point, radius])
    return nlp


@each_solver
def test_a_fixed_variable_keeps_its_value(solve):
    outcome = solve(lowest_point_of_the_unit_circle([0.5, -0.7]), STOPPING)
    assert outcome.converged
    assert outcome.variables == approx([0, -1, 1], abs=1e-8)


def test_near_a_maximum_newton_gives_up_and_ipopt_finds_the_minimum():
    nlp = lowest_point_of_the_unit_circle([0.2, 0.98])
    assert not nlp.solve_by_newton(STOPPING).converged
    assert nlp.solve_by_ipopt(STOPPING).variables == approx([0, -1, 1], abs=1e-8)


@pytest.mark.parametrize("guess", [(0.3, 0.0), (0.3, 1e-12), (0.0, 0.0)])
def test_newton_does_not_stop_at_a_saddle_point(guess):
    """The origin is stationary, and the minima are at y² = 0.025."""
    nlp = Nlp()
    point = nlp.add_variables([*guess, 0.0])
    nlp.add_cost(Term(lambda x, y: [x * x - 0.05 * y * y + y**4], 2), point[:2])
    nlp.add_equalities(Term(lambda x, z: [z - x], 2), point[::2])
    result = nlp.solve_by_newton(STOPPING)
    assert result.converged
    assert abs(result.variables) == approx([0, math.sqrt(0.025), 0], abs=1e-8)


def test_a_singular_program_prints_nothing(capfd):
    nlp = Nlp()
    x = nlp.add_variables([1.0, 2.0, 3.0])
    nlp.add_cost(Term(lambda x, y: [(x - y) ** 2], 2), x[:2])
    nlp.add_equalities(Term(lambda z: [z - 1], 1), x[2:])
    assert nlp.solve_by_newton(STOPPING).converged
    assert capfd.readouterr() == ("", "")


@each_solver
def test_a_program_without_a_solution_does_not_converge(solve):
    nlp = Nlp()
    x = nlp.add_variables([1.0, 1.0])
    nlp.add_cost(Term(lambda x, y: [x + y], 2), x)
    nlp.add_equalities(Term(lambda x, y: [x * x + y * y + 1], 2), x)
    assert not solve(nlp, STOPPING).converged


def test_the_integrator_follows_an_oscillator_through_many_periods():
    integrator = Integrator(lambda x, c: casadi.vertcat(x[1], -(c[0] ** 2) * x[0]), 2, 1)
    found = integrator.advance(np.array([1.0, 0.0]), [3.0], 20.0)
    assert found == approx([math.cos(60), -3 * math.sin(60)], abs=1e-12)


def test_the_integrator_refuses_to_step_over_a_pole():
    with pytest.raises(ArithmeticError):
        Integrator(lambda x, _: x * x, 1, 0).advance(np.array([1.0]), [], 2.0)
