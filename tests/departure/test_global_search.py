"""Several burns that turn the plane, against the optima of an independent shooting solver."""

import math
from dataclasses import replace

import pytest
from departure_support import assert_flies, solve
from full_model_support import GLOBAL_OPTIMA, reference
from pytest import approx
from support import heard

import legacy_tools as lt
from legacy_tools.departure.errors import StartFailed
from legacy_tools.departure.posing import pose
from legacy_tools.departure.solve import coarse
from legacy_tools.departure.solve.multistart import searched_plans
from legacy_tools.departure.solve.starts import opportunities


def solved(case, **changes):
    return heard(lt.finite_burn_injection, reference(case, **changes))


def expected(case, column):
    return [float(text) for text in GLOBAL_OPTIMA[case][column].split()]


@pytest.mark.parametrize(
    "case", ["centaur-dla-50-low-apogee", "sso-node-held-4", "gto-both-held-low-apogee"]
)
def test_apogee_burns(case):
    solution = solved(case).result
    assert [solution.final_mass_kg] == approx(expected(case, "final_mass_kg"), rel=1e-4)
    durations_s = [burn.duration_s for burn in solution.burns]
    assert durations_s == approx(expected(case, "burn_durations_s"), rel=0.02)
    altitudes_km = [burn.altitude_km for burn in solution.burns]
    assert altitudes_km == approx(expected(case, "ignition_altitudes_km"), rel=0.03)
    assert solution.lowest_altitude_km > 200 - 1e-6


@pytest.mark.parametrize("case", ["gto-both-held-plain", "sso-node-held-plain"])
def test_burns_near_perigee_beyond_the_single_impulse(case):
    """The masses are known to a tenth of a kilogram."""
    solution, notes, _ = solved(case)
    assert solution.final_mass_kg > expected(case, "final_mass_kg")[0] - 0.05
    assert_flies(solution, tolerance=1e-13)
    (gain,) = (note for note in notes if "--apogee-burns" in note)
    anywhere = solved(case, apogee_burns=True, min_altitude_km=100).result
    estimate_kg = float(gain.partition("about ")[2].split()[0])
    assert solution.final_mass_kg + estimate_kg == approx(anywhere.final_mass_kg, rel=0.06)


def test_a_fourth_impulse_is_searched_for_where_the_burns_stay_near_perigee():
    """Three impulses cannot turn this held orbit far enough within the rules."""
    changes = {"burns": 4, "apogee_burns": False}
    problem = pose(reference("gto-both-held-3", **changes))
    plans = searched_plans(problem, fewest_impulses=3)
    three, four = (min(x.delta_v for x in plans if len(x.impulses) == n) for n in (3, 4))
    assert four < 0.99 * three


def test_a_burn_of_no_size_lets_the_next_one_move_further():
    """Without such a step, the best plan needs 0.81 of the park orbit's speed."""
    problem = pose(
        reference(
            "sso-node-held-plain",
            target=lt.Asymptote(14.58, 2.364, -0.4954),
            held_raan_rad=0.0445,
            burns=7,
        )
    )
    best = opportunities(problem)[0].starts[0].plan
    assert min(impulse.delta_v for impulse in best.impulses) < 0.01 * best.delta_v
    assert best.delta_v < 0.72


def test_there_is_no_note_of_a_gain_under_2_percent():
    assert heard(solve, "two-burns-plane-held").notes == []


def test_the_legacy_model_warns_of_a_lowered_perigee():
    solution, _, warnings = solved("gto-both-held-plain")
    assert solution.lowest_altitude_km == approx(100, abs=0.01)
    assert any("lowered to 100 km" in each and "--model full" in each for each in warnings)


def test_apogee_burns_stay_above_200_km_unless_told_otherwise():
    default, lower = (solved("centaur-dla45", min_altitude_km=km).result for km in (None, 120))
    assert default.final_mass_kg == approx(8711.6338, rel=1e-4)
    assert (default.lowest_altitude_km, lower.lowest_altitude_km) == approx((200, 120), abs=0.01)


def test_a_burn_far_out_can_turn_the_orbit_round():
    """The target lies behind the held perigee. Without the reversal, 36% less mass is left."""
    target = lt.Asymptote(10.667, 2.0519, 0.54756)
    solution = solved("gto-both-held-3", target=target, held_raan_rad=0.70019).result
    first, last = (lt.state_to_elements(x, 398600.5) for x in (solution.ignition, solution.burnout))
    assert last.inclination_rad - first.inclination_rad > math.pi / 2
    assert_flies(solution, tolerance=1e-13)


def test_a_burn_at_apogee_brakes_to_lower_a_high_perigee():
    """Oberth's manoeuvre from a high circle, whose impulses follow from vis-viva."""
    mu, high_km, low_km, c3 = 398600.5, 42164.0, 6578.137, 60.0
    departure = lt.Departure(
        lt.ParkOrbit(high_km, 0, 0.5), lt.Asymptote(c3, 1, 0.2), 1000, 2e6, 450, oblate=False
    )
    solution = heard(
        lt.finite_burn_injection, replace(departure, burns=2, apogee_burns=True)
    ).result
    energy = -2 * mu / (high_km + low_km)
    braking = math.sqrt(mu / high_km) - math.sqrt(energy + 2 * mu / high_km)
    leaving = math.sqrt(c3 + 2 * mu / low_km) - math.sqrt(energy + 2 * mu / low_km)
    assert [burn.delta_v_km_s for burn in solution.burns] == approx([braking, leaving], rel=1e-3)
    assert solution.sample(0).thrust_direction[1] == approx(-1, abs=1e-3)
    assert_flies(solution)


def test_apogee_burns_with_a_fixed_attitude_fly():
    solution = solved("centaur-dla-50-low-apogee", steering="fixed").result
    assert 0.98 < solution.final_mass_kg / 9159.4813 < 1
    assert_flies(solution, tolerance=1e-13)


def test_runs_repeat():
    assert solved("sso-node-held-plain").result == solved("sso-node-held-plain").result


def test_a_much_better_start_that_fails_gets_a_warning(monkeypatch):
    real = coarse.from_impulses

    def without_the_apogee_burn(problem, solver, start, insists):
        if start.places > 1:
            raise StartFailed("lost")
        return real(problem, solver, start, insists)

    monkeypatch.setattr(coarse, "from_impulses", without_the_apogee_burn)
    assert any("may not be the best" in each for each in solved("centaur-dla45").warnings)


def test_fewer_burns_are_said_to_do_better_only_if_they_do():
    """At this thrust one burn of 5 s does it all, and a second must then waste propellant."""
    changes = {"thrust_n": 2e6, "oblate": False, "max_apogee_km": 450}
    two, _, warnings = heard(solve, "two-burns", min_duration_s=1, **changes)
    one = heard(solve, "two-burns", burns=1, **changes).result
    assert one.final_mass_kg > two.final_mass_kg + 1
    assert f"--burns 1 leaves {one.final_mass_kg - two.final_mass_kg:.3g} kg more" in warnings[0]

    _, notes, warnings = heard(solve, "three-burns", min_duration_s=1300)
    assert notes == ["burn 3 is held to the lower bound on the duration"]
    assert warnings == []
