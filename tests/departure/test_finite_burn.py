"""The optimiser, against optima from an independent Cartesian multiple-shooting solve."""

import math
import typing
import warnings
from dataclasses import astuple, replace
from math import radians

import numpy as np
import pytest
from departure_support import J2_RE2, MU, OPTIMA, RADIUS, assert_flies, solve
from pytest import approx
from support import heard, integrate

import legacy_tools as lt

pytestmark = pytest.mark.filterwarnings("ignore:the departure dips")


@pytest.mark.parametrize("case", OPTIMA)
def test_the_optima(case):
    burn, row = solve(case), OPTIMA[case]
    assert burn.final_mass_kg == approx(float(row["final_mass_kg"]), rel=5e-6)
    assert burn.lowest_altitude_km == approx(float(row["lowest_altitude_km"]), abs=0.15)
    assert astuple(burn.asymptote) == approx(astuple(burn.departure.target), abs=1e-8)
    assert burn.mesh_error <= 1e-7


@pytest.mark.parametrize("case", ["manual-fixed", "declination-minus-50", "sun-synchronous"])
def test_an_independent_flight_meets_the_target(case):
    assert_flies(solve(case))


@pytest.mark.parametrize(
    "method", ["separated-hermite-simpson", "compressed-hermite-simpson", "runge-kutta"]
)
@pytest.mark.parametrize("case", ["manual-variable", "manual-fixed"])
def test_each_method(case, method):
    burn = solve(case, {"method": method})
    assert burn.method == method
    assert burn.final_mass_kg == approx(float(OPTIMA[case]["final_mass_kg"]), abs=1e-4)


def test_a_tighter_mesh_tolerance_gives_a_finer_mesh_and_the_independent_optimum():
    usual, fine = solve(), solve(settings={"mesh_tolerance": 1e-10})
    assert fine.mesh_error <= 1e-10
    assert len(fine.mesh_times_s) > len(usual.mesh_times_s)
    assert fine.final_mass_kg == approx(1764.4194413, abs=1e-6)


def test_a_loose_mesh_tolerance_does_not_let_a_miss_through():
    assert_flies(solve(settings={"mesh_tolerance": 0.1}))


@pytest.mark.parametrize("guess_s", [1e-3, 1e6])
def test_the_guess_does_not_decide(guess_s):
    assert solve(duration_guess_s=guess_s).final_mass_kg == approx(1764.41944, abs=1e-4)


def test_opportunities_are_numbered_as_the_impulses_are():
    best = solve()
    first, second = solve(opportunity=1), solve(opportunity=2)
    raans = [math.degrees(lt.state_to_elements(b.ignition, MU).raan_rad) for b in (first, second)]
    assert raans == approx([157.25, 2.11], abs=0.1)
    assert (best.opportunity, best.other_final_mass_kg) == (2, approx(first.final_mass_kg))


@pytest.mark.parametrize(("raan_deg", "opportunity"), [(150, 1), (350, 2)])
def test_the_raan_breaks_a_tie(raan_deg, opportunity):
    burn = solve("circular-spherical-no-coast", raan_rad=radians(raan_deg))
    assert burn.opportunity == opportunity


def test_a_second_opportunity_that_does_not_exist_gives_the_first_with_a_warning():
    with pytest.warns(lt.LegacyToolsWarning, match="one opportunity only"):
        assert solve("declination-35", opportunity=2).opportunity == 1


def test_the_manuals_example_warns_of_its_altitude():
    with pytest.warns(lt.LegacyToolsWarning, match="88.7 km"):
        solve()


@pytest.mark.parametrize(
    ("case", "floor_km"),
    [("manual-variable", 150), ("manual-fixed", 100), ("declination-equals-inclination", 300)],
)
def test_a_least_altitude_holds_between_the_nodes(case, floor_km):
    burn = solve(case, min_altitude_km=floor_km)
    assert floor_km - 1e-6 <= burn.lowest_altitude_km < floor_km + 0.01
    assert 0 < float(OPTIMA[case]["final_mass_kg"]) - burn.final_mass_kg < 10
    assert_flies(burn)


@pytest.mark.parametrize("case", ["manual-variable", "manual-fixed"])
def test_a_lower_bound_above_the_optimum_is_met(case):
    with pytest.warns(lt.LegacyToolsWarning) as caught:
        burn = solve(case, min_duration_s=520)
    assert "wastes propellant" in str(caught[0].message)
    assert burn.thrust_duration_s == approx(520, abs=1e-9)
    assert_flies(burn)


@pytest.mark.parametrize("coast_s", [1e4, 1e9])
def test_a_long_coast_ends_on_the_target(coast_s):
    burn = solve(coast_s=coast_s)
    assert astuple(lt.asymptote(burn.final, MU)) == approx(astuple(burn.departure.target), abs=1e-7)
    assert math.hypot(*burn.final.position_km) > coast_s * math.sqrt(8.788564)


def from_an_ellipse(steering, sma_km, e, inclination, dla, c3, thrust_n, **changes):
    park = lt.ParkOrbit(sma_km, e, radians(inclination))
    target = lt.Asymptote(c3, 1.0, radians(dla))
    return solve(
        steering=steering, park=park, target=target, thrust_n=thrust_n, coast_s=0, **changes
    )


@pytest.mark.parametrize(
    ("case", "final_mass_kg"),
    [
        (("fixed", 49333, 0.85, 12, 47, 10, 30000), 2292.507),
        (("variable", 24815, 0.73, 34, -56, 0.5, 8000), 2501.476),
        (("fixed", 29600, 0.75, 42, -63, 3, 3000), 2505.197),
    ],
)
def test_the_best_burn_from_an_ellipse_may_go_the_long_way(case, final_mass_kg):
    """The masses are from a separate optimiser with many starts."""
    assert from_an_ellipse(*case).final_mass_kg == approx(final_mass_kg, rel=5e-6)


def test_a_floor_lifts_the_perigee_that_comes_after_the_burn():
    lifted = from_an_ellipse("fixed", 49333, 0.85, 12, 47, 10, 30000, min_altitude_km=2000)
    closest = integrate(lifted.burnout, np.linspace(1, 20000, 20000), MU, J2_RE2)[:, :3]
    assert 2000 <= np.linalg.norm(closest, axis=1).min() - RADIUS < 2010
    assert 2200 < lifted.final_mass_kg < 2292.507


def test_a_very_high_thrust_approaches_the_impulse():
    burn = solve("declination-35", thrust_n=5e7, oblate=False, min_duration_s=0)
    assert 1000 * burn.delta_v_km_s == approx(4129.017683, abs=0.05)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"max_duration_s": 300}, "needs about 497 s and the upper bound is 300"),
        ({"max_duration_s": 497.25}, "needs about 497.2581 s"),
        ({"isp_s": 100}, "mass floor is 200 kg"),
        ({"min_duration_s": 880}, "mass floor"),
        ({"min_altitude_km": 400}, "rises to 283"),
        ({"thrust_n": 20, "max_duration_s": math.inf}, "revolutions"),
        ({"settings": {"max_iterations": 3}}, "limit of 3 iterations"),
        ({"settings": {"max_evaluations": 5}}, "limit of 5 function evaluations"),
        ({"settings": {"max_refinements": 0}}, "limit of 0 mesh refinements"),
    ],
)
def test_no_solution_says_why(changes, cause):
    with pytest.raises(lt.NoSolutionError, match=cause):
        solve(**changes)


@pytest.mark.parametrize(
    ("field", "miss"),
    [("c3_km2_s2", 1.3e-5), ("rla_rad", radians(1.3e-5)), ("dla_rad", radians(-1.3e-5))],
)
def test_a_solution_that_fails_verification_is_no_success(monkeypatch, field, miss):
    from legacy_tools.departure.solve import refinement

    real = refinement.fly

    def astray(*arguments):
        flight = real(*arguments)
        position, reached = flight.final.position_km, lt.asymptote(flight.final, MU)
        missed = replace(reached, **{field: getattr(reached, field) + miss})
        velocity = lt.injection_velocity(position, missed, MU)
        return flight._replace(final=lt.State(*position, *velocity))

    monkeypatch.setattr(refinement, "fly", astray)
    with pytest.raises(lt.NoSolutionError, match="verification flight misses"):
        solve(settings={"max_refinements": 3})


def test_the_library_prints_nothing(capfd):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        solve()
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("rla_rad", [0.5, 1.5, 2.5, 3.5])
def test_a_circular_equatorial_park_orbit_has_no_random_perigee_or_node(rla_rad):
    park, target = lt.ParkOrbit(6800, 0, 0), lt.Asymptote(20, rla_rad, 0.1 * rla_rad)
    burn = solve(park=park, target=target, thrust_n=9000, steering="fixed")
    for ignition in burn.ignition, lt.State(*np.ravel(astuple(burn.sample(0).state))):
        elements = lt.state_to_elements(ignition, MU)
        assert (elements.eccentricity, elements.inclination_rad) == approx((0, 0), abs=2e-15)
        assert (elements.argper_rad, elements.raan_rad) == (0, 0)


def test_a_retrograde_fixed_attitude_is_the_one_that_flies():
    park = lt.ParkOrbit(6800, 0, radians(150))
    burn = solve("declination-35", park=park, steering="fixed")
    radial, tangential, normal = np.ravel(burn.sample(10).thrust_direction)
    assert abs(burn.yaw_rad) > 0.1
    assert (burn.pitch_rad, burn.yaw_rad) == approx(
        (math.asin(radial), math.atan2(normal, tangential))
    )
    assert_flies(burn)


@pytest.mark.parametrize(("thrust_n", "is_told"), [(9000, False), (6000, True)])
def test_a_loss_of_over_5_percent_names_split_burns(thrust_n, is_told):
    burn, notes, _ = heard(solve, "two-burns", burns=1, thrust_n=thrust_n)
    loss = burn.finite_burn_loss_km_s / burn.impulsive_delta_v_km_s
    assert 0.03 < loss < 0.1
    assert (loss > 0.05) == is_told == any("--burns" in note for note in notes)


def test_the_loss_counts_from_the_impulse_that_vis_viva_gives():
    impulse_km_s = math.sqrt(9 + 2 * MU / 6778.137) - math.sqrt(MU / 6778.137)
    assert solve("two-burns").impulsive_delta_v_km_s == approx(impulse_km_s, rel=1e-12)


def test_the_type_hints_of_the_samples_resolve():
    assert "mass_kg" in typing.get_type_hints(lt.Samples)
