"""Targets with a C3 of 0 or less, whose direction is that of the apogee."""

import math
from dataclasses import astuple, replace

import numpy as np
import pytest
from departure_support import MU, assert_flies, assert_on_target, solve
from full_model_support import GLOBAL_OPTIMA, reference
from pytest import approx
from support import heard

import legacy_tools as lt


@pytest.mark.parametrize("case", ["translunar-upper-stage", "l2-kick-from-gto", "parabolic"])
def test_the_optima_of_an_independent_shooting_solver(case):
    solution = lt.finite_burn_injection(reference(case))
    assert solution.final_mass_kg == approx(float(GLOBAL_OPTIMA[case]["final_mass_kg"]), rel=1e-5)
    assert astuple(solution.asymptote) == approx(astuple(solution.departure.target), abs=1e-8)
    assert_flies(solution)


@pytest.mark.parametrize("dla_rad", [0.1, 0.7], ids=["in plane", "out of plane"])
def test_the_mass_is_continuous_through_a_parabola(dla_rad):
    """Out of plane, the mass follows the asymptote, which swings with the root of C3."""
    c3s = [-1e-3, -1e-9, 0, 1e-12, 1e-7, 0.99e-4, 1.01e-4]
    masses = [
        solve("c3-near-zero", target=lt.Asymptote(c3, 1, dla_rad)).final_mass_kg for c3 in c3s
    ]
    assert masses[1:4] == approx([masses[2]] * 3, rel=2e-6)
    assert masses[-2] == approx(masses[-1], rel=2e-5)
    assert masses == approx([masses[2]] * len(c3s), rel=2e-3)


@pytest.mark.parametrize(
    "changes",
    [
        {"steering": "fixed"},
        {"held_raan_rad": 1.0},
        {"burns": 3, "thrust_n": 20000},
        {"park": lt.ParkOrbit(6800, 0, math.radians(140)), "coast_s": 1e5},
    ],
)
def test_a_bound_target_flies_with_the_other_options(changes):
    departure = reference("translunar-upper-stage", **changes)
    assert_flies(heard(lt.finite_burn_injection, departure).result)


@pytest.mark.parametrize("c3", [-20, -1.9, 0])
def test_the_impulse_in_plane_is_that_of_vis_viva(c3):
    park, target = lt.ParkOrbit(8000, 0.15, 0.5), lt.Asymptote(c3, 2, 0.3)
    first, second = lt.impulsive_injection(park, target)
    for impulse in first, second:
        assert impulse.delta_v_km_s == approx(
            math.sqrt(c3 + 2 * MU / 6800) - math.sqrt(MU * 1.15 / 6800), rel=1e-12
        )
        assert_on_target(astuple(impulse.after), target, MU)


def test_the_impulse_out_of_plane_reaches_the_apogee():
    target = lt.Asymptote(-2, 2, 0.9)
    (impulse,) = lt.impulsive_injection(lt.ParkOrbit(6678, 0, 0.5), target)
    assert_on_target(astuple(impulse.after), target, MU)


def test_a_bound_target_has_no_excess_speed():
    assert math.isnan(lt.Asymptote(-1.0, 0, 0).v_infinity_km_s)
    with np.errstate(invalid="ignore"):
        speeds = lt.Asymptote(np.array([-1.0, 4.0]), 0, 0).v_infinity_km_s
    assert speeds == approx([math.nan, 2], nan_ok=True)


def test_a_target_below_the_park_orbit_and_a_coast_past_the_apogee_are_refused():
    departure = reference("translunar-upper-stage")
    with pytest.raises(lt.InputError, match=r"must be above that of the orbit .* -60\.50"):
        replace(departure, target=lt.Asymptote(-61, 0, 0))
    with pytest.raises(lt.InputError, match="would pass the target's apogee"):
        lt.finite_burn_injection(replace(departure, coast_s=1e6))
