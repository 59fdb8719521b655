"""Departures whose best path meets the ground, or whose two planes almost merge."""

from dataclasses import replace
from math import radians

import pytest
from departure_support import HARD, assert_flies, departure, solve
from pytest import approx
from support import heard

import legacy_tools as lt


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
