"""Flights to a periapsis and the aim at one, against flights that were integrated elsewhere."""

import csv
import math
import pickle

import numpy as np
import pytest
from scipy.interpolate import CubicHermiteSpline
from support import DATA

from legacy_tools import (
    Elements,
    Epoch,
    InputError,
    LegacyToolsWarning,
    NoSolutionError,
    State,
    elements_to_state,
)
from legacy_tools.core.solar_system import aiming, cruise, shooting
from legacy_tools.core.solar_system.aiming import aim, first_target
from legacy_tools.core.solar_system.arrival import fly_to
from legacy_tools.core.solar_system.encounter import Encounter
from legacy_tools.core.solar_system.ephemeris import DE421
from legacy_tools.core.time.timescales import after, seconds_between

pytestmark = pytest.mark.filterwarnings("ignore:.*leap-second")

TABLE = csv.DictReader((DATA / "arrivals.csv").read_text("utf-8").splitlines())
ROWS = {row["case"]: row for row in TABLE}
MU, PERIGEE_KM = 398600.4415, 6563.1363
at = Epoch.from_isoformat


def start_of(row):
    return State(*map(float, list(row.values())[3:9])), at(row["utc"])


def impulse(epoch, inclination_rad, northbound=True):
    """A departure from perigee, in the plane of that inclination which holds the target."""

    def depart(target):
        eccentricity = 1 + PERIGEE_KM * target.c3_km2_s2 / MU
        sine = np.clip(math.sin(target.dla_rad) / math.sin(inclination_rad), -1, 1)
        arglat = math.asin(sine) if northbound else math.pi - math.asin(sine)
        node = target.rla_rad - math.atan2(math.cos(inclination_rad) * sine, math.cos(arglat))
        argper = arglat - math.acos(-1 / max(eccentricity, 1))
        sma_km = -MU / target.c3_km2_s2
        elements = Elements(sma_km, eccentricity, inclination_rad, argper, node, 0.0)
        return elements_to_state(elements, MU), epoch

    return depart


def aimed(encounter, depart, epoch):
    target = aim(first_target(encounter, epoch, PERIGEE_KM), depart, encounter)
    return target, fly_to(encounter.body, *depart(target)).arrival


@pytest.mark.parametrize("case", ROWS)
def test_flights_arrive_where_another_integrator_has_them(case):
    row = ROWS[case]
    arrival = fly_to(row["to"], *start_of(row)).arrival
    within_km = {"moon": 1, "jupiter": 200}.get(row["to"], 20)
    for key in ("altitude_km", "b_dot_t_km", "b_dot_r_km"):
        assert getattr(arrival, key) == pytest.approx(float(row[f"arrival_{key}"]), abs=within_km)
    assert abs(seconds_between(arrival.utc, at(row["arrival_utc"]))) < 20
    inclination_deg = float(row["arrival_inclination_deg"])
    assert math.degrees(arrival.inclination_rad) == pytest.approx(inclination_deg, abs=0.05)
    assert arrival.v_infinity_km_s == pytest.approx(float(row["arrival_v_infinity_km_s"]), abs=1e-5)


@pytest.mark.parametrize("case", list(ROWS)[:4])
def test_the_aim_finds_the_targets_that_another_solver_found(case):
    row = ROWS[case]
    state, epoch = start_of(row)
    normal = np.cross(state.position_km, state.velocity_km_s)
    rla = math.radians(float(row["rla_deg"]))
    northbound = np.cross([0, 0, 1], normal) @ [math.cos(rla), math.sin(rla), 0] > 0
    depart = impulse(epoch, math.acos(normal[2] / np.linalg.norm(normal)), northbound)
    inclination_rad = math.radians(float(row["arrival_inclination_deg"]))
    encounter = Encounter(
        row["to"],
        at(row["arrival_utc"]),
        altitude_km=float(row["arrival_altitude_km"]),
        inclination_rad=None if row["to"] == "jupiter" else inclination_rad,
        side="south" if float(row["arrival_b_dot_r_km"]) > 0 else "north",
    )
    target, arrival = aimed(encounter, depart, epoch)
    assert [target.c3_km2_s2, *np.degrees([target.rla_rad, target.dla_rad])] == pytest.approx(
        [float(row[key]) for key in ("c3_km2_s2", "rla_deg", "dla_deg")], abs=1e-4
    )
    assert arrival.altitude_km == pytest.approx(encounter.altitude_km, abs=0.25)
    assert arrival.inclination_rad == pytest.approx(inclination_rad, abs=math.radians(0.003))
    assert abs(seconds_between(arrival.utc, encounter.arrival)) < 0.25


@pytest.mark.parametrize(
    ("body", "day", "days"),
    [
        ("mercury", "2026-11-21", 110),
        ("moon", "2026-09-23T19:00", 7.3),  # past the apogee
    ],
)
def test_the_default_is_a_tenth_of_the_radius_in_the_least_inclined_plane(body, day, days):
    depart = impulse(at(day), 0.9)
    _, arrival = aimed(Encounter(body, flight_days=days), depart, at(day))
    radius_km = {"mercury": 2440.53, "moon": 1737.4}[body]
    assert arrival.altitude_km == pytest.approx(radius_km / 10, abs=0.25)
    assert abs(arrival.b_dot_r_km) < 1e-4 * arrival.b_dot_t_km
    assert seconds_between(at(day), arrival.utc) == pytest.approx(days * 86400, abs=0.25)


def test_the_aim_converges_where_the_declination_is_near_the_inclination():
    epoch, inclination_rad = at("2027-11-26T08:00"), math.radians(37.6)
    encounter = Encounter("moon", None, 2.7, 5000, inclination_rad, "south")
    target, arrival = aimed(encounter, impulse(epoch, 0.5, northbound=False), epoch)
    assert 0.45 < abs(target.dla_rad) < 0.5
    assert arrival.altitude_km == pytest.approx(5000, abs=0.25)
    assert arrival.inclination_rad == pytest.approx(inclination_rad, abs=math.radians(0.003))


def test_an_impossible_inclination_is_refused_with_a_range_whose_end_can_be_had():
    epoch = at("2027-01-07T07:00")

    def arrival(inclination_deg):
        encounter = Encounter("moon", None, 4.3, 100, math.radians(inclination_deg))
        return aimed(encounter, impulse(epoch, 0.6), epoch)[1]

    with pytest.raises(InputError, match="cannot have an inclination of 1 degrees") as refusal:
        arrival(1)
    least_deg = float(str(refusal.value).split()[-3])
    assert math.degrees(arrival(least_deg).inclination_rad) == pytest.approx(least_deg, abs=0.003)
    with pytest.raises(InputError, match="cannot have"):
        arrival(least_deg - 0.03)


def test_a_departure_that_ignores_its_target_does_not_converge(monkeypatch):
    monkeypatch.setattr(aiming, "_MOST_DEPARTURES", 5)
    state, epoch = start_of(ROWS["moon-polar"])
    encounter = Encounter("moon", flight_days=4.5, altitude_km=500)
    with pytest.raises(NoSolutionError, match="did not converge"):
        aimed(encounter, lambda target: (state, epoch), epoch)


def test_a_transfer_through_180_degrees_fails_with_that_cause(monkeypatch):
    monkeypatch.setattr(shooting, "_MOST_FLIGHTS", 8)
    epoch = at("2030-01-08T18:00")
    with pytest.raises(NoSolutionError, match="did not converge: the transfer is too near 180"):
        aimed(Encounter("jupiter", flight_days=800), impulse(epoch, 1.55), epoch)


def test_the_arrival_does_not_depend_on_the_steps(monkeypatch):
    durations_s = []
    for tolerance in (1e-10, 8e-11, 6e-11, 4e-11, 1e-11, 1e-13):
        monkeypatch.setattr(cruise, "_SPEED_TOLERANCE_KM_S", tolerance)
        durations_s.append(fly_to("mars", *start_of(ROWS["mars-2028"])).duration_s)
    assert np.ptp(durations_s) < 1e-3


def test_a_path_through_a_body_is_refused():
    epoch = at("2028-03-10T06:00")
    grazing = Encounter("moon", flight_days=3, altitude_km=0)
    depart = impulse(epoch, 0.6)
    state, _ = depart(aimed(grazing, depart, epoch)[0])
    refusals = []
    for seconds in (-120, 120):  # one passes higher, and the other lower
        try:
            fly_to("moon", state, after(epoch, seconds))
        except InputError:
            with pytest.raises(InputError, match="passes through the Moon on 2028-03-13") as error:
                fly_to("mars", state, after(epoch, seconds))
            refusals.append(error)
    assert len(refusals) == 1
    with pytest.raises(InputError, match="passes through the Earth"):
        fly_to("mars", State(7000, 0, 0, -9, 7, 0), epoch)


def test_a_miss_says_how_near_it_came():
    with pytest.raises(NoSolutionError, match=r"does not arrive at Venus .* nearest on 20"):
        fly_to("venus", *start_of(ROWS["gmat-tutorial-uncorrected"]), max_days=200)


def test_a_flight_that_only_recedes_does_not_arrive():
    epoch = at("2028-03-10")
    position, velocity = DE421.state("moon", "earth", epoch)
    leaving = State.from_vectors(position + np.array([0, 0, 9e3]), velocity + np.array([0, 1, 2]))
    with pytest.raises(NoSolutionError, match="nearest on 2028-03-10, at 9,000 km"):
        fly_to("moon", leaving, epoch, max_days=2)


def test_an_arrival_at_pluto_is_in_doubt():
    epoch = at("2023-03-27")
    with pytest.warns(LegacyToolsWarning, match="barycentre of Pluto and Charon"):
        aimed(Encounter("pluto", flight_days=3000), impulse(epoch, 0.9), epoch)


def test_the_path_runs_from_the_state_to_the_periapsis_and_its_samples_interpolate():
    state, epoch = start_of(ROWS["mars-2028"])
    flight = pickle.loads(pickle.dumps(fly_to("mars", state, epoch)))
    times = flight.sample_times_s()
    assert (times[0], times[-1]) == (0, flight.duration_s)
    samples = flight.states(times)
    assert np.array(samples.position_km)[:, 0] == pytest.approx(state.position_km, abs=1e-6)
    last = flight.states(times[-1:], "mars")
    assert np.linalg.norm(last.position_km) == pytest.approx(3396.19 + 400, abs=20)
    spline = CubicHermiteSpline(times, samples.position_km, samples.velocity_km_s, axis=1)
    between = (times[1:] + times[:-1]) / 2
    assert abs(spline(between) - flight.states(between).position_km).max() < 0.1
    moon_km = np.linalg.norm(flight.states(np.linspace(0, 3e5, 3000), "moon").position_km, axis=0)
    assert flight.moon_distance_km == pytest.approx(moon_km.min(), abs=5)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"body": "earth"}, "must be moon, mercury, venus, mars"),
        ({"flight_days": None}, "either its date or the days"),
        ({"arrival": at("2026-01-01")}, "either its date or the days"),
        ({"flight_days": math.nan}, "more than 0 days"),
        ({"altitude_km": -1}, "altitude must be from 0 to 64,463 km"),
        ({"inclination_rad": 93}, "from 0 to 180 degrees"),
        ({"side": "up"}, "north or south"),
        ({"flight_days": 1}, r"too short to reach the Moon: .* at least [12]\.\d\d days"),
        ({"flight_days": None, "arrival": at("2024-01-01")}, "must come after the departure"),
        ({"body": "mars", "flight_days": 20000}, "outside the ephemeris DE421"),
    ],
)
def test_a_bad_encounter_gets_its_cause(arguments, cause):
    with pytest.raises(InputError, match=cause):
        encounter = Encounter(**{"body": "Moon", "flight_days": 4} | arguments)
        first_target(encounter, at("2025-01-01"), PERIGEE_KM)
