"""Departures whose best path meets the ground, or whose two planes almost merge."""

from dataclasses import replace
from math import radians
from types import SimpleNamespace

import pytest
from departure_support import HARD, assert_flies, departure, solve
from pytest import approx
from support import heard

import legacy_tools as lt
from legacy_tools.departure import limits
from legacy_tools.departure.canonical import Canonical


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
    ("burn_km", "after_burnout_km", "floor_km"),
    [(20, 150, None), (-5, 150, 100), (150, 99, 100), (150, 101, None)],
)
def test_which_paths_are_lifted(burn_km, after_burnout_km, floor_km):
    problem = Canonical(departure("two-burns"))
    plan = SimpleNamespace(
        lowest_radius=problem.radius_at(min(burn_km, after_burnout_km)),
        lowest_radius_after_a_burnout=problem.radius_at(after_burnout_km),
    )
    radius = limits._floor_needed(problem, plan)
    assert (radius and round(problem.altitude_km(radius), 6)) == floor_km


def test_a_coast_between_burns_is_lifted_too():
    """Left free, the first coast passes at 97 km."""
    park, target = lt.ParkOrbit(12958.274, 0.5, radians(28.5)), lt.Asymptote(9, 1, radians(50))
    changes = {"park": park, "target": target, "thrust_n": 9000, "min_duration_s": 0, "coast_s": 0}
    solution = heard(solve, "three-burns", **changes).result
    assert solution.lowest_altitude_km == approx(100, abs=0.01)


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
