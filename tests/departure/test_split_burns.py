"""Departures in several burns."""

import math
import pickle
from dataclasses import astuple

import numpy as np
import pytest
from departure_support import HELD_AND_SPLIT, MU, assert_flies, solve
from pytest import approx
from support import heard

import legacy_tools as lt


@pytest.mark.parametrize("case", [c for c, row in HELD_AND_SPLIT.items() if row["burns"] != "1"])
def test_the_optima_of_an_independent_shooting_solver(case):
    solution, row = solve(case), HELD_AND_SPLIT[case]
    assert solution.final_mass_kg == approx(float(row["final_mass_kg"]), rel=1e-6)
    durations_s = [float(text) for text in row["burn_durations_s"].split()]
    apogees_km = [float(text) for text in row["apogees_km"].split()]
    assert [burn.duration_s for burn in solution.burns] == approx(durations_s, rel=1e-3)
    assert [burn.apogee_km for burn in solution.burns[:-1]] == approx(apogees_km, rel=2e-3)
    assert solution.burns[-1].apogee_km is None


@pytest.mark.parametrize(
    "method",
    ["trapezoidal", "separated-hermite-simpson", "compressed-hermite-simpson", "runge-kutta"],
)
def test_each_method_gives_the_optimum(method):
    solution = solve("two-burns", {"method": method})
    assert solution.final_mass_kg == approx(1648.47122, rel=1e-6)
    assert solution.method == method.replace("trapezoidal", "compressed-hermite-simpson")


@pytest.mark.parametrize("case", ["three-burns", "two-burns-fixed-attitude"])
def test_an_independent_flight_meets_the_target(case):
    assert_flies(solve(case))


def test_each_burn_has_a_fixed_attitude_of_its_own():
    solution = solve("two-burns-fixed-attitude")
    assert solution.pitch_rad is None
    for burn in solution.burns:
        times_s = [burn.start_s, burn.start_s + burn.duration_s / 3]
        radial, _, _ = solution.sample(times_s).thrust_direction
        assert radial == approx([math.sin(burn.pitch_rad)] * 2)
    first, second = solution.burns
    assert abs(first.pitch_rad - second.pitch_rad) > 1e-4


def test_an_apogee_at_its_limit_is_not_over_it():
    assert 19999.9 < solve("apogee-limit").burns[1].apogee_km <= 20000


def test_the_default_limit_keeps_the_apogee_short_of_the_moon_with_a_warning():
    with pytest.warns(lt.LegacyToolsWarning, match="[23]..,... km high.*--model full"):
        solution = solve("three-burns", target=lt.Asymptote(100, 0, 0), thrust_n=4000, burns=6)
    assert 299_990 < solution.burns[-2].apogee_km <= 300_000


@pytest.mark.parametrize(("bound", "seconds"), [("min_duration_s", 1300), ("max_duration_s", 1380)])
def test_the_bounds_on_the_duration_are_for_each_burn(bound, seconds):
    """Left free, the burns last 1439, 1346 and 1252 s, and leave 1712.558 kg."""
    solution = heard(solve, "three-burns", **{bound: seconds}).result
    extreme = min if bound == "min_duration_s" else max
    assert extreme(burn.duration_s for burn in solution.burns) == approx(seconds, abs=1e-6)
    assert 1711 < solution.final_mass_kg < 1712.55


def test_a_floor_holds_in_every_burn_and_coast():
    free, floored = solve("two-burns"), solve("two-burns", min_altitude_km=399)
    assert free.lowest_altitude_km < 398.5
    assert floored.lowest_altitude_km == approx(399, abs=0.01)
    assert floored.final_mass_kg < free.final_mass_kg
    assert_flies(floored)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"max_duration_s": 2000}, "the 2 burns need about 415. s in all .* 2000 s for each"),
        ({"min_duration_s": 3400}, "each of 2 burns as long as the lower bound"),
        ({"max_apogee_km": 300}, "already rises to 400 km"),
        ({"isp_s": 110}, "mass floor is 200 kg"),
    ],
)
def test_a_departure_that_cannot_be_flown_says_why(changes, cause):
    with pytest.raises(lt.NoSolutionError, match=cause):
        solve("two-burns", **changes)


@pytest.mark.parametrize("burns", [0, 11, 2.5])
def test_the_burns_number_from_1_to_10(burns):
    with pytest.raises(lt.InputError, match="from 1 to 10"):
        solve(burns=burns)


def test_a_solution_can_be_sent_to_another_process():
    solution = solve("two-burns")
    copy = pickle.loads(pickle.dumps(solution))
    assert copy == solution
    assert astuple(copy.sample(5000.0).state) == astuple(solution.sample(5000.0).state)


ELLIPSE = {"park": lt.ParkOrbit(12958.274, 0.5, math.radians(28.5)), "thrust_n": 9000}


@pytest.mark.parametrize(
    ("changes", "dla_deg"),
    [
        ({"thrust_n": 10000}, 52),
        ({"thrust_n": 10000}, 60),
        ({"thrust_n": 4000}, 80),
        (ELLIPSE, 72),
        (ELLIPSE | {"burns": 3, "min_duration_s": 0}, 84),
    ],
)
def test_the_mass_of_burns_that_turn_the_plane_does_not_jump_with_the_dla(changes, dla_deg):
    """Each of these declinations has a poor local optimum, which leaves about a fifth less."""
    targets = [lt.Asymptote(9, 0, math.radians(dla_deg + step)) for step in (-4, 0, 4)]
    before, middle, after = (
        heard(solve, "two-burns-spherical", target=target, **changes).result.final_mass_kg
        for target in targets
    )
    assert middle == approx((before + after) / 2, rel=0.01)


def test_a_burn_that_turns_the_plane_stays_within_four_perigee_radii():
    """Left free, the second burn would be near the apogee of the first."""
    target = lt.Asymptote(1, 0, math.radians(75))
    solution = heard(solve, "two-burns-spherical", target=target, thrust_n=10000).result
    second = lt.state_to_elements(solution.burns[1].ignition, MU)
    perigee_km = second.sma_km * (1 - second.eccentricity)
    radii = np.linalg.norm(
        solution.sample(solution.burns[1].mesh_times_s).state.position_km, axis=0
    )
    assert radii.min() == approx(4 * perigee_km, rel=1e-6)
