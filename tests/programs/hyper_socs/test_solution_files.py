"""The solution CSV: each of its columns, its rows, and that it flies as written."""

import math
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from socs_support import (
    G0,
    STATE_KEYS,
    STATE_TITLES,
    angle_deg,
    c3_and_asymptote,
    call_for,
    columns_of,
    direction,
    fly,
    quantities_of,
    reference_cases,
)
from support import csv_rows, json_lines

import legacy_tools as lt
from legacy_tools.programs.hyper_socs import solution_files
from legacy_tools.programs.hyper_socs.input_record import CsvTimes

CASES = reference_cases("finite_burn_optima.csv", "hard_burns.csv", "held_and_split_optima.csv")
SLOW = ("near-polar",)


def check_that_it_flies(path, case):
    columns = columns_of(path)
    engine = float(case["thrust_n"]), float(case["isp_s"])
    end = fly(columns, *engine, case["gravity"] == "oblate", float(case["coast_s"]))
    c3, outgoing = c3_and_asymptote(end)
    assert c3 == approx(float(case["c3_km2_s2"]), abs=1e-3)
    assert angle_deg(outgoing, direction(float(case["rla_deg"]), float(case["dla_deg"]))) < 1e-3
    assert end[6] == approx(columns["mass (kg)"][-1], abs=1e-6)


@pytest.mark.parametrize("name", [name for name in CASES if name not in SLOW])
def test_a_spline_through_the_default_rows_flies_to_the_target(socs, tmp_path, name):
    options, items = call_for(CASES[name])
    (found,) = json_lines(socs("--format", "json", *options, **items).stdout)
    check_that_it_flies(tmp_path / "hyper3.csv", CASES[name])
    known_kg = float(CASES[name].get("final_mass_kg") or CASES[name]["final_mass_at_least_kg"])
    assert found["final_mass_kg"] > known_kg * (1 - 1e-5)


def test_it_flies_where_a_long_coast_magnifies_every_error(socs, tmp_path):
    engine = {"thrust_n": 48912, "isp_s": 900}
    park = {"sma_km": 10509.4, "eccentricity": 0.3431, "inclination_deg": 51.4}
    held = {"held_raan_deg": 357.7, "held_argper_deg": 24.1}
    target = {"c3_km2_s2": 18.07, "rla_deg": 187, "dla_deg": 10.19}
    case = CASES["two-burns"] | engine | park | held | target
    options, items = call_for(case)
    (found,) = json_lines(socs("--format", "json", *options, **items).stdout)
    assert found["burn1_apogee_km"] > 100000
    check_that_it_flies(tmp_path / "hyper3.csv", case)


@pytest.mark.parametrize("method", [2, 3, 4])
@pytest.mark.parametrize("name", ["manual-variable", "two-burns-plane-held"])
def test_it_flies_whatever_the_method(socs, tmp_path, name, method):
    options, items = call_for(CASES[name])
    socs(*options, **items, collocation_method=method)
    check_that_it_flies(tmp_path / "hyper3.csv", CASES[name])


@pytest.mark.parametrize(("inclination", "dla"), [(28.5, 40), (110, -75)])
def test_every_column_against_the_textbook(socs, tmp_path, inclination, dla):
    socs(inclination=inclination, DLA=dla, RLA=100, semimajor_axis=6800)
    columns = columns_of(tmp_path / "hyper3.csv")
    assert abs(columns["yaw (deg)"]).max() > 1
    assert columns["c33 (km/sec)**2"][-2] > 0
    for index, time_s in enumerate(columns["time (sec)"]):
        row = {title: values[index] for title, values in columns.items()}
        mass_kg = 4000 - 19840 / (450 * G0) * time_s
        pitch, yaw = math.radians(row["pitch (deg)"]), math.radians(row["yaw (deg)"])
        wanted = {
            **quantities_of([row[title] for title in STATE_TITLES]),
            "time (min)": time_s / 60,
            "mass (kg)": mass_kg,
            "thracc (m/s**2)": 19840 / mass_kg,
            "u-radial": math.sin(pitch),
            "u-tangential": math.cos(pitch) * math.cos(yaw),
            "u-normal": math.cos(pitch) * math.sin(yaw),
            "deltav (mps)": 450 * G0 * math.log(4000 / mass_kg),
        }
        assert {title: row[title] for title in wanted} == approx(wanted, rel=1e-9, abs=1e-9)
    assert set(columns) - set(wanted) == {"time (sec)", "pitch (deg)", "yaw (deg)", *STATE_TITLES}

    middle = len(columns["time (sec)"]) // 2
    flown = fly(
        {title: values[: middle + 1] for title, values in columns.items()}, 19840, 450, 1, 0
    )
    assert [columns[title][middle] for title in STATE_TITLES] == approx(flown[:6], rel=1e-5)


def test_the_solution_files_agree_with_the_manual(socs, tmp_path):
    (found,) = json_lines(socs("--format", "json", "--output-dir", "out").stdout)
    x = columns_of(tmp_path / "out/hyper3.csv")
    assert (len(x), len(x["time (sec)"])) == (38, found["mesh_nodes"])
    first, last = ({title: values[row] for title, values in x.items()} for row in (0, -1))
    at_ignition = {
        "period (min)": 88.1956270344,
        "arg of perigee (deg)": 195.006115362,
        "true longitude (deg)": 2.13742357901 + 175.202039580,
    }
    at_burnout = {
        "time (min)": 497.258076463921 / 60,
        "semimajor axis (km)": -45302.7575649,
        "mass (kg)": 1764.41944167265,
        "vmag (kps)": 11.2518900820,
        "deltav (mps)": 3611.91367947134,
    }
    for row, wanted in ((first, at_ignition), (last, at_burnout)):
        assert {title: row[title] for title in wanted} == approx(wanted, rel=1e-6)

    numbers = np.loadtxt(tmp_path / "out/hyper_socs.dat", comments="%")
    states = [found[f"{when}_{key}"] for when in ("ignition", "final") for key in STATE_KEYS]
    assert numbers == approx([*states, 349.68004, -6.666253], abs=1e-8)
    assert (found["opportunity"], found["pitch_deg"]) == (2, None)


@pytest.mark.parametrize(
    ("option", "value", "times"),
    [(2, 3, [0, 248.629, 497.258]), (3, 200, [0, 200, 400, 497.258]), (3, 1e4, [0, 497.258])],
)
def test_the_rows_of_the_solution_file(socs, tmp_path, option, value, times):
    socs(rows_of_the_solution_file=option, points_or_time_step=value)
    assert columns_of(tmp_path / "hyper3.csv")["time (sec)"] == approx(times, abs=1e-3)


def test_each_burn_has_its_own_rows_and_time_runs_on_through_the_coast(socs, tmp_path):
    options, items = call_for(CASES["two-burns"])
    rows = {"rows_of_the_solution_file": 3, "points_or_time_step": 1500}
    (found,) = json_lines(socs("--format", "json", *options, **items, **rows).stdout)
    columns, second_s = columns_of(tmp_path / "hyper3.csv"), found["burn2_start_s"]
    times = [0, 1500, 2140.31, second_s, second_s + 1500, second_s + 2010.6]
    assert columns["time (sec)"] == approx(times, abs=0.1)
    assert columns["mass (kg)"][2] == columns["mass (kg)"][3]
    lines = (tmp_path / "hyper3.csv").read_text().splitlines()
    assert [line.split(",")[38] for line in lines] == ["burn", *"111222"]


def test_a_long_file_is_whole_and_takes_no_more_memory(socs, tmp_path, monkeypatch):
    monkeypatch.setattr(solution_files, "_BLOCK_ROWS", 400)

    def peak_bytes(points):
        tracemalloc.start()
        try:
            socs("--opportunity", "2", rows_of_the_solution_file=2, points_or_time_step=points)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    socs(rows_of_the_solution_file=2, points_or_time_step=400)  # loads what the others need
    short = peak_bytes(1000)
    (tmp_path / "hyper3.csv").unlink()
    assert peak_bytes(10001) < 1.5 * short
    table = np.loadtxt(tmp_path / "hyper3.csv", delimiter=",", skiprows=1)
    assert table[:, 0] == approx(np.linspace(0, 497.258076, 10001), abs=1e-4)
    assert table[-1, 9] == approx(1764.41944, abs=1e-4)


def test_the_yaw_runs_on_past_a_half_turn_and_across_blocks(monkeypatch):
    park, target = lt.ParkOrbit(6800, 0, 0.5), lt.Asymptote(9, 1, 0)
    solution = lt.finite_burn_injection(lt.Departure(park, target, 4000, 19840, 450))
    true_sample = lt.FiniteBurn.sample

    def spinning(self, times_s):
        yaw = np.radians(times_s)  # a degree a second
        return replace(
            true_sample(self, times_s), thrust_direction=(0 * yaw, np.cos(yaw), np.sin(yaw))
        )

    monkeypatch.setattr(lt.FiniteBurn, "sample", spinning)
    monkeypatch.setattr(solution_files, "_BLOCK_ROWS", 5)
    rows = csv_rows(b"".join(solution_files.SolutionCsv(solution, CsvTimes(step_s=50))).decode())
    assert [float(row["yaw (deg)"]) for row in rows[:10]] == approx(range(0, 500, 50))
