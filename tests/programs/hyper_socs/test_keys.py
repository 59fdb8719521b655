"""The value of every key, from a flight by SciPy and the textbook's formulas."""

import math
from typing import NamedTuple

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from socs_support import (
    EARTH_RADIUS,
    G0,
    J2,
    MU,
    STATE_KEYS,
    c3_and_asymptote,
    check_geometry,
    direction,
    quantities_of,
    seconds_between,
    state_of,
    unit,
)
from support import csv_rows, gravity, json_lines

PARK_KM = 6878.137
CASE = {"semimajor_axis": PARK_KM, "eccentricity": 0.01, "RLA": 120, "DLA": 20, "C3": 9}
LAUNCH = ("--site", "20,30", "--liftoff", "2026-03-01")
VEHICLE = {"initial_mass_kg": 4000, "thrust_n": 19840, "isp_s": 450}


class Flown(NamedTuple):
    ignitions: list
    burnouts: list
    final: np.ndarray
    lowest_km: float


def flown(start, burns):
    """Fly burns of a fixed attitude, each as its start, duration, pitch and yaw, and 100 s more."""

    def rates(_, x, pitch=None, yaw=None):
        r, v = x[:3], x[3:6]
        pull = gravity(r, MU, J2 * EARTH_RADIUS**2)
        if pitch is None:
            return [*v, *pull, 0]
        up, normal = unit(r), unit(np.cross(r, v))
        level = math.cos(yaw) * np.cross(normal, up) + math.sin(yaw) * normal
        push = 19.84 / x[6] * (math.sin(pitch) * up + math.cos(pitch) * level)
        return [*v, *(pull + push), -19840 / (G0 * 450)]

    radii = []

    def after(x, seconds, *attitude_deg):
        if seconds < 1e-9:
            return x
        options = {"args": np.radians(attitude_deg), "rtol": 1e-12, "atol": 1e-12}
        times = np.linspace(0, seconds, 4000)
        path = solve_ivp(rates, (0, seconds), x, "DOP853", times, **options).y
        radii.append(np.linalg.norm(path[:3], axis=0).min())
        return path[:, -1]

    x, now, ignitions, burnouts = np.array([*start, 4000.0]), 0, [], []
    for start_s, duration_s, *attitude_deg in burns:
        ignitions.append(after(x, start_s - now))
        x, now = after(ignitions[-1], duration_s, *attitude_deg), start_s + duration_s
        burnouts.append(x)
    return Flown(ignitions, burnouts, after(x, 100), min(radii) - EARTH_RADIUS)


def orbit_keys(when, state):
    orbit = quantities_of(state)
    argper, anomaly = orbit["arg of perigee (deg)"], orbit["true anomaly (deg)"]
    values = {
        "sma_km": orbit["semimajor axis (km)"],
        "eccentricity": orbit["eccentricity"],
        "inclination_deg": orbit["inclination (deg)"],
        "argper_deg": argper,
        "raan_deg": orbit["raan (deg)"],
        "true_anomaly_deg": anomaly,
        "arglat_deg": (argper + anomaly) % 360,
        **dict(zip(STATE_KEYS, state, strict=False)),
    }
    return {f"{when}_{key}": value for key, value in values.items()}


def target_keys(state, prefix=""):
    c3, (x, y, z) = c3_and_asymptote(state)
    rla, dla = math.degrees(math.atan2(y, x)) % 360, math.degrees(math.asin(z))
    values = {"c3_km2_s2": c3, "rla_deg": rla, "dla_deg": dla, "v_infinity_km_s": math.sqrt(c3)}
    return {prefix + key: value for key, value in values.items()}


def rocket_m_s(before_kg, after_kg):
    return 450 * G0 * math.log(before_kg / after_kg)


def impulse_from_perigee_m_s():
    perigee_km = 0.99 * PARK_KM
    return 1000 * (math.sqrt(9 + 2 * MU / perigee_km) - math.sqrt(1.01 * MU / perigee_km))


def keys_of_a_flight(flight):
    final_kg, delta_v_m_s = flight.final[6], rocket_m_s(4000, flight.final[6])
    return {
        **target_keys(flight.final),
        **target_keys(flight.final, "verification_"),
        **orbit_keys("ignition", flight.ignitions[0]),
        **orbit_keys("burnout", flight.burnouts[-1]),
        **orbit_keys("final", flight.final),
        **VEHICLE,
        "final_mass_kg": final_kg,
        "verification_final_mass_kg": final_kg,
        "propellant_mass_kg": 4000 - final_kg,
        "thrust_duration_s": (4000 - final_kg) * 450 * G0 / 19840,
        "delta_v_m_s": delta_v_m_s,
        "verification_delta_v_m_s": delta_v_m_s,
        "impulsive_delta_v_m_s": impulse_from_perigee_m_s(),
        "finite_burn_loss_m_s": delta_v_m_s - impulse_from_perigee_m_s(),
        "lowest_altitude_km": flight.lowest_km,
        "coast_s": 100,
    }


def opportunity_by_geometry(state):
    """The asymptote lies on the southbound half of the first plane."""
    return 1 if np.cross(np.cross(state[:3], state[3:6]), direction(120, 20))[2] < 0 else 2


def check(found, wanted, others):
    """The numbers are as wanted, and the record has no key but these and the `others`."""
    assert {key: found[key] for key in wanted} == approx(wanted, rel=1e-5, abs=1e-3)
    assert set(found) - set(wanted) == {"file", "warnings", *others}


def test_a_single_burn(socs, tmp_path):
    options = ["--format", "json", "--epoch", "2026-01-01"]
    (found,) = json_lines(socs(*options, **CASE, steering=1, collocation_method=2).stdout)
    nodes = len(csv_rows((tmp_path / "hyper3.csv").read_text()))
    attitude = {key: found[key] for key in ("pitch_deg", "yaw_deg")}
    flight = flown(
        state_of(found, "ignition"), [(0, found["thrust_duration_s"], *attitude.values())]
    )
    assert target_keys(flight.final) == approx(
        {"c3_km2_s2": 9, "rla_deg": 120, "dla_deg": 20, "v_infinity_km_s": 3}, abs=1e-4
    )
    opportunity = opportunity_by_geometry(flight.ignitions[0])
    options += ["--opportunity", 3 - opportunity]
    (other,) = json_lines(socs(*options, **CASE, steering=1).stdout)
    assert found["other_final_mass_kg"] == approx(other["final_mass_kg"], abs=1e-4)
    wanted = keys_of_a_flight(flight) | attitude | {"opportunity": opportunity, "mesh_nodes": nodes}
    times = ["ignition_utc", "burnout_utc", "final_utc"]
    check(found, wanted, ["other_final_mass_kg", "steering", "method", "mesh_error", *times])
    assert (found["steering"], found["method"]) == ("fixed", "separated-hermite-simpson")
    assert 1e-10 < found["mesh_error"] <= 1e-7
    burn_s = wanted["thrust_duration_s"]
    seconds = [seconds_between("2026-01-01", found[key]) for key in times]
    assert seconds == approx([0, burn_s, burn_s + 100], abs=1e-5)


def test_two_burns_from_a_site(socs):
    options = ["--format", "json", "--burns", "2", "--opportunity", "2", "--max-apogee", "2e4"]
    (found,) = json_lines(socs(*options, *LAUNCH, **CASE, steering=1).stdout)
    plan = ("start_s", "duration_s", "pitch_deg", "yaw_deg")
    stated = {f"burn{n}_{key}": found[f"burn{n}_{key}"] for n in (1, 2) for key in plan}
    flight = flown(state_of(found, "ignition"), np.reshape([*stated.values()], (2, 4)))
    assert c3_and_asymptote(flight.final)[1] == approx(direction(120, 20), abs=1e-5)
    elapsed_s = found["burn2_start_s"] + found["burn2_duration_s"]
    wanted = keys_of_a_flight(flight) | stated | {"opportunity": 2, "elapsed_s": elapsed_s}
    for n, before, after in zip((1, 2), flight.ignitions, flight.burnouts, strict=True):
        wanted[f"burn{n}_delta_v_m_s"] = rocket_m_s(before[6], after[6])
        wanted[f"burn{n}_altitude_km"] = np.linalg.norm(before[:3]) - EARTH_RADIUS
    wanted["burn1_apogee_km"] = quantities_of(flight.burnouts[0])["apogee alt (km)"]
    nulls = ["pitch_deg", "yaw_deg", "other_final_mass_kg", "burn2_apogee_km"]
    launch = ["liftoff_utc", "launch_azimuth_deg", "park_arc_deg"]
    times = ["burn1_utc", "burn2_utc", "burnout_utc", "final_utc"]
    mesh = ["steering", "method", "mesh_error", "mesh_nodes"]
    check(found, wanted, [*nulls, *launch, *times, "ignition_utc", *mesh])
    assert [found[key] for key in nulls] == [None] * 4
    check_geometry(found, "20,30")
    seconds = [seconds_between(found["ignition_utc"], found[key]) for key in times]
    assert seconds == approx([0, found["burn2_start_s"], elapsed_s, elapsed_s + 100], abs=1e-5)


@pytest.mark.parametrize("opportunity", [1, 2])
def test_an_impulse(socs, opportunity):
    options = ["--impulsive", "--format", "json", "--opportunity", opportunity, *LAUNCH]
    (found,) = json_lines(socs(*options, **CASE).stdout)
    before = state_of(found, "ignition")
    kick_m_s = impulse_from_perigee_m_s() * unit(before[3:])
    after = np.add(before, [0, 0, 0, *kick_m_s / 1000])
    assert c3_and_asymptote(after)[1] == approx(direction(120, 20), abs=1e-8)
    final_kg = 4000 * math.exp(-impulse_from_perigee_m_s() / (450 * G0))
    wanted = {
        **target_keys(after),
        **orbit_keys("ignition", before),
        **orbit_keys("burnout", after),
        **VEHICLE,
        **{f"delta_v_{axis}_m_s": part for axis, part in zip("xyz", kick_m_s, strict=True)},
        "delta_v_m_s": impulse_from_perigee_m_s(),
        "final_mass_kg": final_kg,
        "propellant_mass_kg": 4000 - final_kg,
        "opportunity": opportunity_by_geometry(before),
    }
    anomalies = [f"{when}_true_anomaly_deg" for when in ("ignition", "burnout")]
    for key in anomalies:  # at perigee, where 360 is as good as 0
        del wanted[key]
        assert math.remainder(found[key], 360) == approx(0, abs=1e-6)
    launch = ["liftoff_utc", "launch_azimuth_deg", "park_arc_deg", "ignition_utc", "burnout_utc"]
    check(found, wanted, [*anomalies, *launch])
    assert found["opportunity"] == opportunity
    check_geometry(found, "20,30")
    # Kepler's equation, back from the perigee over the park arc
    half_arc = math.radians(found["park_arc_deg"]) / 2
    anomaly = 2 * math.atan2(math.sqrt(0.99 / 1.01) * math.sin(half_arc), math.cos(half_arc))
    coast_s = (anomaly - 0.01 * math.sin(anomaly)) * math.sqrt(PARK_KM**3 / MU)
    for key in ("ignition_utc", "burnout_utc"):
        assert seconds_between(found["liftoff_utc"], found[key]) == approx(coast_s, abs=1e-3)
