"""Departures from a park orbit whose RAAN, argument of perigee or both are given."""

import math
from math import radians

import pytest
from departure_support import HELD_AND_SPLIT, MU, assert_flies, solve
from pytest import approx
from support import heard

import legacy_tools as lt

pytestmark = pytest.mark.filterwarnings("ignore:the departure dips")


@pytest.mark.parametrize("case", [c for c, row in HELD_AND_SPLIT.items() if row["burns"] == "1"])
def test_the_optima_of_an_independent_shooting_solver(case):
    expected_kg = float(HELD_AND_SPLIT[case]["final_mass_kg"])
    assert solve(case).final_mass_kg == approx(expected_kg, rel=1e-6)


@pytest.mark.parametrize("held", [["raan"], ["argper"], ["raan", "argper"]])
@pytest.mark.parametrize("inclination_deg", [27, 130])
def test_the_free_optimums_own_angles_cost_nothing_and_others_cost_more(held, inclination_deg):
    park = lt.ParkOrbit(24678.137, 0.7253, radians(inclination_deg))
    free_angles = {"held_raan_rad": None, "held_argper_rad": None}
    free = solve("gto-held", park=park, **free_angles)
    elements = lt.state_to_elements(free.ignition, MU)

    def with_angles_turned(turn_rad):
        angles = {f"held_{x}_rad": getattr(elements, f"{x}_rad") + turn_rad for x in held}
        return solve("gto-held", park=park, **free_angles | angles)

    assert with_angles_turned(0).final_mass_kg == approx(free.final_mass_kg, rel=1e-6)
    other = with_angles_turned(0.2)
    assert other.final_mass_kg < free.final_mass_kg - 0.1
    assert_flies(other)


def test_the_asymptote_may_be_far_out_of_the_plane():
    """At this thrust the burn is an impulse, and the asymptote is 80° out of the plane."""
    solution = solve(
        "plane-5-off",
        park=lt.ParkOrbit(6678.137, 0, radians(90)),
        target=lt.Asymptote(9, radians(80), 0),
        held_raan_rad=0.0,
        thrust_n=5e7,
        min_duration_s=0,
        oblate=False,
    )
    (impulse,) = lt.impulsive_injection(
        solution.departure.park, solution.departure.target, raan_rad=0, lift=True
    )
    assert solution.delta_v_km_s == approx(impulse.delta_v_km_s, rel=1e-4)
    assert_flies(solution)


def test_a_circle_has_no_perigee_to_hold():
    solution, notes, _ = heard(solve, "plane-5-off", held_argper_rad=1.0)
    assert solution.final_mass_kg == approx(1734.5884, rel=1e-6)
    assert "has no perigee" in notes[0]


def test_a_held_angle_must_be_a_number():
    with pytest.raises(lt.InputError, match="finite"):
        solve(held_raan_rad=math.nan)
