"""Dated departures under the Sun and the Moon, flown by SciPy in forces that are written apart."""

import datetime
import math
import pickle
from dataclasses import astuple, replace
from functools import cache

import numpy as np
import pytest
from full_model_support import (
    GLOBAL_OPTIMA,
    MU,
    assert_flies_in_the_full_model,
    reference,
    sun_and_moon,
    utc,
)
from pytest import approx
from support import heard

import legacy_tools as lt

pytestmark = pytest.mark.filterwarnings("ignore:the date is past the reach")

CAPE = math.radians(28.4), math.radians(-80.6)


@cache
def solved(case):
    return lt.finite_burn_injection(reference(case))


def seconds(start, end):
    return (end.midnight_jd - start.midnight_jd) * 86400 + end.seconds - start.seconds


@pytest.mark.parametrize(
    "case",
    ["dated-gto-november-12", "dated-sso-node-held", "state-leo", "state-high-trim"],
)
def test_the_optima_of_an_independent_shooting_solver_are_met_and_fly(case):
    solution = solved(case)
    assert solution.final_mass_kg == approx(float(GLOBAL_OPTIMA[case]["final_mass_kg"]), rel=2e-4)
    assert_flies_in_the_full_model(solution)


def test_the_last_ignition_can_date_a_departure():
    """The same plan, dated by its end."""
    first = solved("dated-sso-node-held")
    last_ignition = first.utc_at(first.burns[-1].start_s)
    second = lt.finite_burn_injection(
        reference("dated-sso-node-held", epoch=None, last_ignition=last_ignition)
    )
    assert seconds(last_ignition, second.utc_at(second.burns[-1].start_s)) == approx(0, abs=1e-5)
    assert second.final_mass_kg == approx(first.final_mass_kg, rel=1e-3)
    assert_flies_in_the_full_model(second)


def test_a_liftoff_dates_the_first_ignition_by_the_park_coast():
    launch = lt.Launch(*CAPE, datetime.date(2028, 11, 20))
    changes = {"model": "full", "launch": launch, "burns": 2, "thrust_n": 30000}
    solution = heard(
        lt.finite_burn_injection, reference("translunar-upper-stage", **changes)
    ).result
    assert seconds(solution.liftoff.utc, solution.ignition_utc) == approx(
        solution.liftoff.park_coast_s
    )
    assert_flies_in_the_full_model(solution)


def test_a_retrograde_fixed_attitude_flies_through_a_long_final_coast():
    departure = reference("parabolic", model="full", epoch=utc("2026-03-01"), steering="fixed")
    park, target = lt.ParkOrbit(6800, 0, math.radians(140)), lt.Asymptote(4, 2, 0.3)
    solution = lt.finite_burn_injection(replace(departure, park=park, target=target, coast_s=3e5))
    assert_flies_in_the_full_model(solution)


def test_a_date_in_the_legacy_model_changes_no_result():
    undated = lt.finite_burn_injection(reference("parabolic"))
    dated = lt.finite_burn_injection(reference("parabolic", epoch=utc("2016-12-31T23:55")))
    assert dated.final == undated.final
    assert dated.utc_at(600.0).isoformat() == "2017-01-01T00:04:59.000000"
    with pytest.raises(lt.InputError, match="no date"):
        undated.utc_at(0.0)


def test_a_dated_solution_can_be_sent_to_another_process():
    solution = solved("state-high-trim")
    copy = pickle.loads(pickle.dumps(solution))
    assert copy == solution
    assert astuple(copy.sample(-5000.0).state) == astuple(solution.sample(-5000.0).state)


def test_the_samples_begin_at_the_tracked_state():
    solution = solved("state-high-trim")
    tracked = solution.departure.park
    assert solution.start_s == approx(seconds(solution.ignition_utc, tracked.epoch))
    assert np.ravel(astuple(solution.sample(solution.start_s).state)) == approx(
        astuple(tracked.state)
    )


@pytest.mark.parametrize("wait_s", [0, 1000, 2000, 3000, 4000, 5000, 40000])
def test_the_ignition_is_in_the_revolution_after_the_earliest_time(wait_s):
    departure = reference("state-leo")
    tracked = departure.park
    earliest = replace(tracked.epoch, seconds=tracked.epoch.seconds + wait_s)
    park = lt.TrackedOrbit.from_state(tracked.state, tracked.epoch, earliest)
    solution = lt.finite_burn_injection(replace(departure, park=park))
    period_s = math.tau * math.sqrt(tracked.sma_km**3 / MU)
    assert 0 <= seconds(earliest, solution.ignition_utc) <= period_s
    if wait_s == 40000:
        assert_flies_in_the_full_model(solution)


def test_a_state_just_before_the_best_ignition_does_not_wait_a_revolution():
    best = solved("state-leo")
    for before_s, wait_s in ((5, 5), (-5, 5340)):
        state = lt.State(*np.ravel(astuple(best.sample(-100.0).state)))
        park = lt.TrackedOrbit.from_state(state, best.utc_at(-100.0), best.utc_at(-float(before_s)))
        solution = lt.finite_burn_injection(replace(best.departure, park=park))
        assert seconds(park.not_before, solution.ignition_utc) == approx(wait_s, rel=0.02, abs=1)


def test_a_floor_that_the_coast_before_the_ignition_breaks_gets_a_warning():
    """The best ignition is at the lowest point of this orbit, which is 227 km high."""
    departure = reference("state-leo", min_altitude_km=225)
    assert heard(lt.finite_burn_injection, departure).warnings == []
    waiting = replace(departure.park, not_before=utc("2028-11-25T14:00"))
    warnings = heard(
        lt.finite_burn_injection, replace(departure, park=waiting, min_altitude_km=235)
    ).warnings
    assert "before its first ignition, the spacecraft coasts down to 22" in warnings[0]


def falling(speed_km_s, radius_km=42000.0, not_before=None):
    """From an apogee, with the target where that orbit's perigee would lead."""
    state = lt.State(radius_km, 0, 0, 0, 0.9 * speed_km_s, 0.436 * speed_km_s)
    park = lt.TrackedOrbit.from_state(state, utc("2026-06-01"), not_before)
    return lt.Departure(park, lt.Asymptote(9, 0.5, 0.2), 500, 2000, 320, burns=2, apogee_burns=True)


def test_a_falling_spacecraft_that_can_be_saved_gets_a_plan_and_a_warning():
    """By Kepler's equation, it would meet the ground 4 h 58 min after its apogee."""
    solution, _, warnings = heard(lt.finite_burn_injection, falling(1.5))
    assert (
        "without the first burn, the spacecraft falls to the ground at 2026-06-01T04:58"
        in warnings[0]
    )
    assert solution.lowest_altitude_km > 200 - 1e-6
    assert_flies_in_the_full_model(solution)


@pytest.mark.parametrize(
    ("departure", "cause"),
    [
        (
            lambda: falling(1.5, not_before=utc("2026-06-02")),
            "falls to the ground .* before it may",
        ),
        (lambda: falling(5, radius_km=6450), "falls to the ground .* before it can ignite"),
        (lambda: replace(falling(5, radius_km=6600), burns=1), "falls to the ground"),
        (lambda: falling(5, radius_km=6300), "78.1363 km below the ground"),
        (lambda: falling(4.5), "already escaping, with a C3 of 1.27"),
        (lambda: falling(3, not_before=utc("2036-06-02")), "at most 1000"),
        (lambda: replace(falling(3), held_raan_rad=1.0), "no angle can be held"),
        (lambda: replace(falling(3), epoch=utc("2026-06-02")), "has one date"),
        (lambda: reference("parabolic", model="full"), "needs a date"),
        (lambda: reference("parabolic", model="full", epoch=utc("2060-01-01")), "DE421"),
        (
            lambda: reference("parabolic", model="full", constants=lt.CSYSTEMS),
            "constants of its own",
        ),
        (lambda: reference("parabolic", model="full", coast_s=1e7), "may last 30 days"),
        (lambda: reference("parabolic", epoch="2026-06-02"), "must be an Epoch"),
    ],
)
def test_what_cannot_be_flown_is_refused_with_the_cause(departure, cause):
    with pytest.raises(lt.LegacyToolsError, match=cause):
        lt.finite_burn_injection(departure())


@pytest.mark.parametrize(("ahead_days", "is_warned"), [(4.2, True), (9, False)])
def test_a_pass_near_the_moon_gets_a_warning(ahead_days, is_warned):
    """The apogee lies where the Moon will be some days after the burn."""
    epoch = utc("2028-03-10T06:00")
    x, y, z = sun_and_moon(epoch, np.array([ahead_days * 86400]))[0, 1]
    target = lt.Asymptote(-2.0, math.atan2(y, x), math.atan2(z, math.hypot(x, y)))
    departure = reference("translunar-upper-stage", model="full", epoch=epoch, target=target)
    warnings = heard(lt.finite_burn_injection, departure).warnings
    assert any("the Moon" in each for each in warnings) == is_warned


def test_the_aim_at_a_planet_settles_with_several_burns():
    """Any creep of the burns from one solve to the next would move the arrival too."""
    changes = {"burns": 3, "thrust_n": 20000, "last_ignition": utc("2026-07-30T05:00")}
    encounter = lt.Encounter("venus", flight_days=125, altitude_km=500)
    solution = lt.finite_burn_injection(reference("parabolic", **changes), encounter=encounter)
    assert solution.arrival.altitude_km == approx(500, abs=1)
    assert seconds(changes["last_ignition"], solution.arrival.utc) == approx(125 * 86400, abs=1)


@pytest.mark.parametrize("changes", [{"held_raan_rad": math.radians(355)}, {"burns": 2}])
def test_an_encounter_replaces_the_target_and_keeps_the_rest(changes):
    """The days of flight count from the last ignition."""
    departure = reference("translunar-upper-stage", epoch=utc("2028-03-10T01:31"), **changes)
    encounter = lt.Encounter("moon", flight_days=4.5, altitude_km=100, inclination_rad=math.pi / 2)
    solution = lt.finite_burn_injection(departure, encounter=encounter)
    last_ignition = solution.utc_at(solution.burns[-1].start_s)
    assert seconds(last_ignition, solution.arrival.utc) == approx(4.5 * 86400, abs=1)
    assert solution.arrival.altitude_km == approx(100, abs=1)
    assert math.degrees(solution.arrival.inclination_rad) == approx(90, abs=0.01)
    assert_flies_in_the_full_model(solution)
