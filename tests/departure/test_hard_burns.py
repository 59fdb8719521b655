"""Departures whose best path meets the ground, or whose two planes almost merge."""

import re
from dataclasses import replace
from math import radians
from types import SimpleNamespace

import numpy as np
import pytest
from departure_support import HARD, assert_flies, departure, solve
from pytest import approx
from support import heard

import legacy_tools as lt
from legacy_tools.departure.errors import StartFailed
from legacy_tools.departure.limits.altitude import AltitudeLimit
from legacy_tools.departure.limits.duration import PitchUp
from legacy_tools.departure.model.dynamics import Dynamics
from legacy_tools.departure.model.force_model import ForceModel
from legacy_tools.departure.model.limit import LocalOptimum
from legacy_tools.departure.model.phases import BurnPhase, CoastPhase
from legacy_tools.departure.model.trajectory import Trajectory
from legacy_tools.departure.posing import pose
from legacy_tools.departure.solve import optimiser

pytestmark = pytest.mark.filterwarnings("ignore:a later perigee is lowered")


@pytest.mark.parametrize("case", HARD)
def test_the_masses_of_an_independent_shooting_solver(case):
    solution = solve(case)
    assert solution.final_mass_kg > float(HARD[case]["final_mass_at_least_kg"]) * (1 - 1e-6)
    assert solution.lowest_altitude_km > 100 - 1e-3
    assert_flies(solution)


@pytest.mark.parametrize("dla_deg", [59, 60], ids=["10 km up", "underground"])
def test_a_path_that_would_pass_too_low_is_lifted_to_100_km_with_a_note(dla_deg):
    target = replace(departure("gto-declination-60").target, dla_rad=radians(dla_deg))
    solution, notes, _ = heard(solve, "gto-declination-60", target=target)
    assert solution.is_lifted
    assert solution.lowest_altitude_km == approx(100, abs=0.01)
    assert "lifted to an altitude of 100 km" in notes[0]


def test_a_higher_floor_leaves_less_mass():
    floors_km = [None, 100, 200]
    free, low, high = (solve("gto-declination-60", min_altitude_km=x) for x in floors_km)
    assert low.final_mass_kg == approx(free.final_mass_kg, rel=1e-6)
    assert high.final_mass_kg == approx(752.0389, rel=1e-6)
    assert high.final_mass_kg < free.final_mass_kg - 0.1
    assert high.lowest_altitude_km == approx(200, abs=0.01)


def test_a_long_burn_towards_the_pole_converges_in_few_iterations():
    """The RAAN hardly changes the cost here."""
    solution = solve(
        "near-polar",
        {"max_iterations": 400},
        park=lt.ParkOrbit(7044.29, 0, radians(89.153)),
        target=lt.Asymptote(115.64, 6.1, radians(89.033)),
        thrust_n=2500,
        isp_s=877.45,
    )
    assert_flies(solution)


@pytest.mark.parametrize(
    ("changes", "first_burn_km", "coast_km", "later_burn_km", "is_lifted"),
    [
        ({}, 20, 150, 20, False),
        ({}, -5, 150, 150, True),
        ({}, 150, 150, -5, True),
        ({}, 150, 99, 150, True),
        ({}, 150, 101, 150, False),
        ({"apogee_burns": True}, 20, 201, 201, False),
        ({"apogee_burns": True}, 300, 199, 300, True),
        ({"apogee_burns": True}, 300, 300, 199, True),
        ({"apogee_burns": True, "min_altitude_km": 120}, 121, 121, 121, False),
        ({"apogee_burns": True, "min_altitude_km": 120}, 119, 300, 300, True),
    ],
)
def test_which_paths_are_lifted(changes, first_burn_km, coast_km, later_burn_km, is_lifted):
    problem = pose(departure("two-burns", **changes))
    (limit,) = (each for each in problem.limits if isinstance(each, AltitudeLimit))
    first, coast, later = map(problem.scaling.radius_at, (first_burn_km, coast_km, later_burn_km))
    burns = [SimpleNamespace(lowest_radius=radius) for radius in (first, later)]
    path = SimpleNamespace(burns=burns, lowest_radius_in_coasts=coast)
    assert limit.is_broken_by(path) == is_lifted


def test_a_coast_between_burns_counts_among_the_coasts():
    """A coast through the perigee of p = 1.2 and e = 0.5, between burns on a circle of radius 2."""
    mesh, dynamics = np.linspace(0, 1, 9), Dynamics(1.0, 1e9, ForceModel(1.0, 1.0, ()))
    ellipse = np.array([[1.2, 0.5, 0, 0, 0, longitude] for longitude in 3 * mesh - 1])
    circle = np.tile([2.0, 0, 0, 0, 0, 0], (9, 1))
    coast = CoastPhase.coasting(mesh, ellipse, 3.0, dynamics)
    burn = BurnPhase.through(mesh, circle, np.zeros((17, 2)), (0.0, 0.0), dynamics)
    assert Trajectory((burn, coast, burn), 0, 0).lowest_radius_in_coasts == approx(1.2 / 1.5)


def test_a_coast_does_not_dip_under_the_floor_between_its_nodes():
    """The best burns lower the perigee to the floor, and turn the plane further out."""
    changes = {
        "park": lt.ParkOrbit(20416.9, 0.6575, 0.9725),
        "target": lt.Asymptote(51.02, 3.694, 1.4368),
        "thrust_n": 11966,
        "isp_s": 375.7,
        "max_apogee_km": 100_000,
    }
    two, four = (heard(solve, "two-burns-spherical", burns=n, **changes) for n in (2, 4))
    assert four.result.lowest_altitude_km == approx(100, abs=0.01)
    assert four.result.final_mass_kg > 0.999 * two.result.final_mass_kg
    assert not any("may not be the best" in warning for warning in four.warnings)
    assert_flies(four.result)


def test_a_fixed_attitude_keeps_to_the_manuals_bound_on_the_yaw():
    """From this held orbit, the best direction is slightly backwards."""
    solution = heard(
        solve,
        steering="fixed",
        park=lt.ParkOrbit(10479.2, 0.3103, 0.3568),
        target=lt.Asymptote(0.552, 1.3873, -1.1768),
        held_raan_rad=4.9009,
        held_argper_rad=1.0278,
        thrust_n=50000,
        isp_s=2000,
    ).result
    assert solution.yaw_rad == approx(radians(-90), abs=1e-6)


def test_a_better_branch_that_could_not_be_finished_gets_a_warning(monkeypatch):
    """The manual's departure, with a wasteful optimum beside the true one, which is then lost."""
    real_optima, real_refine = optimiser.coarse_optima, optimiser.refine

    def with_a_wasteful_one(problem, solver, starts):
        (best,) = real_optima(problem, solver, starts).found
        wasteful, guess = best.formulation.with_constraint(PitchUp(0.5)), best.trajectory
        other = LocalOptimum(wasteful, solver.by_ipopt(wasteful, guess, guess.meshes))
        return optimiser.Optima([best, other])

    def only_the_wasteful_one(problem, solver, optimum):
        if not optimum.formulation.constraint(PitchUp):
            raise StartFailed("lost")
        return real_refine(problem, solver, optimum)

    best = heard(solve).result
    monkeypatch.setattr(optimiser, "coarse_optima", with_a_wasteful_one)
    monkeypatch.setattr(optimiser, "refine", only_the_wasteful_one)
    solution, _, warnings = heard(solve)
    saving_m_s = re.search(r"may not be the best departure: .* needs (\d+) m/s less", warnings[0])
    assert int(saving_m_s[1]) == approx(1000 * (solution.delta_v_km_s - best.delta_v_km_s), abs=1)
