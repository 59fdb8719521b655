"""`--hold`, `--burns` and `--max-apogee`, as the user sees them."""

import math
import re

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize_scalar
from socs_support import (
    EARTH_RADIUS,
    G0,
    J2,
    MU,
    STATE_KEYS,
    angle_deg,
    c3_and_asymptote,
    call_for,
    direction,
    reference_cases,
    unit,
)
from support import csv_rows, fortran_float, integrate, json_lines

import legacy_tools as lt

CASES = reference_cases("held_and_split_optima.csv")
GTO = {"semimajor_axis": 24678.137, "eccentricity": 0.7253, "RAAN": 112, "argument_of_perigee": 250}


def solved(socs, name, *more_options):
    options, items = call_for(CASES[name])
    return socs(*options, *more_options, **items)


@pytest.mark.parametrize("held", ["raan", "argper", "raan,argper", "ARGPER, raan"])
def test_only_the_named_angles_are_held(socs, held):
    items = {"semimajor_axis": 6878.137, "RAAN": 10, "argument_of_perigee": 150}
    (found,) = json_lines(socs("--hold", held, "--format", "json", **items).stdout)
    assert (found["ignition_raan_deg"] == approx(10, abs=1e-7)) == ("raan" in held)
    assert (found["ignition_argper_deg"] == approx(150, abs=1e-7)) == ("argper" in held.lower())


def test_a_held_impulse_is_the_least_on_the_true_ellipse(socs):
    options = ["--impulsive", "--hold", "raan,argper"]
    (found,) = json_lines(socs(*options, "--format", "json", **GTO, RLA=140, DLA=15).stdout)
    outgoing, v_infinity = direction(140, 15), math.sqrt(8.788564)

    def delta_v_m_s(anomaly):
        """By Battin's velocity from a point to an asymptote."""
        park = lt.Elements(24678.137, 0.7253, *np.radians([28.5, 250, 112]), anomaly)
        state = lt.elements_to_state(park, MU)
        r = np.array(state.position_km)
        d = math.sqrt(MU / np.linalg.norm(r) / (1 + unit(r) @ outgoing) + v_infinity**2 / 4)
        velocity = (d + v_infinity / 2) * outgoing + (d - v_infinity / 2) * unit(r)
        return 1000 * np.linalg.norm(velocity - state.velocity_km_s)

    nearest = min(np.linspace(-3.14, 3.14, 315), key=delta_v_m_s)
    least = minimize_scalar(delta_v_m_s, bracket=(nearest - 0.02, nearest, nearest + 0.02))
    assert found["delta_v_m_s"] == approx(least.fun, abs=1e-5)
    assert found["ignition_eccentricity"] == approx(0.7253)
    c3, reached = c3_and_asymptote([found[f"burnout_{key}"] for key in STATE_KEYS])
    assert (c3, angle_deg(reached, outgoing)) == approx((8.788564, 0), abs=1e-8)
    assert "from an Elliptical Park Orbit" in socs(*options, **GTO).stdout


def test_an_impulse_that_would_lead_into_the_ground_is_lifted(socs):
    items = {"semimajor_axis": 24400, "eccentricity": 0.73, "inclination": 6, "RAAN": 30}
    options = ["--impulsive", "--hold", "raan", "--format", "json"]
    done = socs(*options, **items, C3=9, RLA=120, DLA=60)
    (found,) = json_lines(done.stdout)
    perigee_km = found["burnout_sma_km"] * (1 - found["burnout_eccentricity"])
    assert found["burnout_true_anomaly_deg"] > 180
    assert perigee_km - EARTH_RADIUS == approx(100, abs=1e-3)
    assert "note: the path is lifted" in done.stderr


def test_without_hold_the_impulse_is_from_a_circle_and_an_ellipse_gets_a_warning(socs):
    done = socs("--impulsive", "--format", "json", **GTO)
    from_circle = math.sqrt(8.788564 + 2 * MU / 24678.137) - math.sqrt(MU / 24678.137)
    assert [x["delta_v_m_s"] for x in json_lines(done.stdout)] == approx([1000 * from_circle] * 2)
    perigee_km = 24678.137 * (1 - 0.7253)
    from_perigee = math.sqrt(8.788564 + 2 * MU / perigee_km) - math.sqrt(1.7253 * MU / perigee_km)
    assert f"least delta-v is {1000 * from_perigee:.1f} m/s" in done.stderr


@pytest.mark.parametrize("name", ["three-burns", "apogee-limit"])
def test_the_keys_of_each_burn(socs, name):
    (found,) = json_lines(solved(socs, name, "--format", "json").stdout)
    case = CASES[name]

    def each(key):
        return [found[f"burn{number}_{key}"] for number in (1, 2, 3)]

    durations = each("duration_s")
    assert durations == approx([*map(float, case["burn_durations_s"].split())], rel=1e-3)
    assert each("apogee_km")[:2] == approx([*map(float, case["apogees_km"].split())], rel=1e-3)
    assert found["burn3_apogee_km"] is None
    masses = 4000 - float(case["thrust_n"]) / (450 * G0) * np.cumsum([0, *durations])
    assert each("delta_v_m_s") == approx(450 * G0 * np.log(masses[:-1] / masses[1:]))
    assert found["thrust_duration_s"] == approx(sum(durations))
    assert found["delta_v_m_s"] == approx(sum(each("delta_v_m_s")))
    assert found["burn1_start_s"] == 0
    assert found["elapsed_s"] == approx(found["burn3_start_s"] + durations[2])
    assert found["ignition_sma_km"] == approx(6778.137)
    assert found["burnout_eccentricity"] > 1


def test_new_keys_follow_the_old_ones(socs):
    plain = list(csv_rows(socs("--format", "csv").stdout)[0])
    options = ["--burns", "2", "--site", "20,0", "--liftoff", "2026-01-01"]
    full = list(csv_rows(socs("--format", "csv", *options).stdout)[0])
    vehicle = ["initial_mass_kg", "thrust_n", "isp_s"]
    assert plain[-5:] == ["verification_delta_v_m_s", *vehicle, "warnings"]
    assert full[: len(plain) - 4] == plain[:-4]
    added = full[len(plain) - 4 :]
    assert added[0] == "liftoff_utc"
    assert added[added.index("burn2_yaw_deg") + 1 :][:4] == ["elapsed_s", *vehicle]


def test_the_reports_table_of_burns_has_the_values_of_the_keys(socs):
    name = "two-burns-fixed-attitude"
    (found,) = json_lines(solved(socs, name, "--format", "json").stdout)
    report = solved(socs, name).stdout
    assert "burn     start (sec)          duration (sec)        delta-v (mps)" in report
    rows = re.findall(r"(?m)^   [12]  (.*)", report)
    printed = [fortran_float(cell) for row in rows for cell in row.split()]
    timing, attitude = ("start_s", "duration_s", "delta_v_m_s"), ("pitch_deg", "yaw_deg")
    keys = [f"burn1_{key}" for key in (*timing, "apogee_km")] + [f"burn2_{key}" for key in timing]
    keys += [f"burn{number}_{key}" for number in (1, 2) for key in attitude]
    assert printed == approx([found[key] for key in keys], rel=1e-10)
    assert 1 < found["burn1_pitch_deg"] < 10 and abs(found["burn1_yaw_deg"]) < 0.1
    assert float(re.search(r"elapsed time +(\S+)", report)[1]) == approx(found["elapsed_s"])


def test_the_ephemeris_has_a_segment_for_each_burn_and_coast(socs, tmp_path):
    options = ["--format", "json", "--oem", "a.oem", "--epoch", "2026-01-01"]
    (found,) = json_lines(solved(socs, "two-burns", *options).stdout)
    text = (tmp_path / "a.oem").read_text()
    comments = ["finite burn 1", "coast after burn 1", "finite burn 2", "final coast"]
    assert re.findall(r"COMMENT (.*)", text) == comments
    segments = []
    for part in text.split("META_STOP")[1:]:
        rows = [line.split() for line in part.splitlines() if line.startswith("2026")]
        stamps = np.array([row[0] for row in rows], dtype="datetime64[us]")
        times_s = (stamps - np.datetime64("2026-01-01")) / np.timedelta64(1, "s")
        segments.append((times_s, np.array([row[1:] for row in rows], dtype=float)))
    ends = [found["burn1_duration_s"], found["burn2_start_s"], found["elapsed_s"]]
    assert [times_s[0] for times_s, _ in segments] == approx([0, *ends], abs=2e-6)
    assert [times_s[-1] for times_s, _ in segments] == approx([*ends, ends[-1] + 100], abs=2e-6)
    times_s, states = segments[1]
    flown = integrate(lt.State(*states[0]), times_s - times_s[0], MU, J2 * EARTH_RADIUS**2)
    assert states == approx(flown, abs=1e-3)
    assert segments[2][1][0] == approx(flown[-1], abs=0.1)


def test_a_long_single_burn_is_told_of_split_burns(socs):
    _, items = call_for(CASES["two-burns"])
    assert "--burns" in socs("--opportunity", "1", **items).stderr
    assert "--burns" not in socs().stderr


def test_an_apogee_limit_on_one_burn_is_not_ignored_in_silence(socs):
    assert "note: --max-apogee has no effect" in socs("--burns", "1", "--max-apogee", 9000).stderr


@pytest.mark.parametrize(("limit", "status"), [("2e7", 1), ("2e7 m", 0)])
def test_an_apogee_limit_in_metres_is_doubted_unless_it_says_so(socs, limit, status):
    options = ["--burns", "2", "--max-apogee", limit, "--strict"]
    done = socs(*options, eccentricity=0, status=status)
    assert ("is it in metres" in done.stderr) == bool(status)
