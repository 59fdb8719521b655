"""The options of `hyper-socs`, its refusals and its ephemeris."""

import os
import signal
import subprocess
import sys
import time
import warnings
from dataclasses import astuple

import numpy as np
import pytest
from pytest import approx
from socs_support import STATE_KEYS
from support import INPUTS, command, integrate, json_lines

import legacy_tools as lt

HYPER3 = INPUTS / "hyper_socs/hyper3.in"


def test_the_files_items_reach_the_solver(socs):
    changes = {"gravity_model": 1, "eccentricity": 0, "final_coast": 0, "RAAN": 150}
    done = socs("--extended", collocation_method=4, NLP_output=1, **changes)
    for text in ("spherical earth", "1750.400", "runge-kutta", "opportunity               1"):
        assert text in done.stdout
    assert "end of final coast" not in done.stdout
    assert done.stderr == ""


def test_fixed_attitude_shows_its_verification_when_extended(socs):
    assert "verification of SOCS solution" in socs("--extended", steering=1).stdout


def test_an_rla_of_zero_is_not_reported_as_360(socs):
    for dla in (-6, 6):
        (found,) = json_lines(socs("--format", "json", RLA=0, DLA=dla).stdout)
        assert found["rla_deg"] == approx(0, abs=1e-8)


def test_options_reach_the_solver(socs, tmp_path):
    (tmp_path / "c.m").write_text("mu = 4e5;")
    options = ["--opportunity", "1", "--min-altitude", "120", "--constants", "c.m"]
    done = socs("--format", "json", *options)
    (found,) = json_lines(done.stdout)
    assert (found["opportunity"], found["lowest_altitude_km"]) == approx((1, 120), abs=0.01)
    assert found["final_sma_km"] == approx(-4e5 / 8.788564)
    assert "warning" not in done.stderr


def test_the_output_levels(socs):
    terse = socs().stderr
    assert len(terse.splitlines()) == 4
    assert "moved up from trapezoidal" in terse
    assert "warning: the departure dips to an altitude of 88.7 km" in terse
    assert "dual infeasibility" in socs(NLP_output=4).stderr
    assert "local error" in socs(NLP_output=1, optimal_control_output=3).stderr
    assert "verification flight" in socs(NLP_output=1, differential_equation_output=2).stderr


@pytest.mark.parametrize(
    ("items", "message"),
    [
        ({"upper_bound_on_the_duration": 300}, " the burn needs about 497 s and the upper bound"),
        ({"upper_bound_on_the_duration": 0.5}, "30: upper bound on the duration: expected"),
        ({"semimajor_axis": 185}, "37: semimajor axis: the park orbit's perigee is"),
        ({"eccentricity": 0.5}, "40: eccentricity: the park orbit's perigee is"),
        ({"final_coast": 1e10}, "68: final coast: expected"),
        ({"rows_of_the_solution_file": 2, "points_or_time_step": 1}, "88: points or time step"),
        ({"rows_of_the_solution_file": 3, "points_or_time_step": 1e-9}, " a time step of 1e-09"),
        ({"solution_file_name": "sub/case.in"}, " the output case.in would replace an input"),
        ({"solution_file_name": "HYPER_SOCS.dat"}, " two outputs would both be"),
    ],
)
def test_a_failure_says_why_and_leaves_earlier_files_whole(socs, tmp_path, items, message):
    (tmp_path / "hyper3.csv").write_text("earlier")
    done = socs(status=1, **items)
    assert f"case.in:{message}" in done.stderr
    assert done.stdout == ""
    assert {path.name for path in tmp_path.iterdir()} == {"case.in", "hyper3.csv"}
    assert (tmp_path / "hyper3.csv").read_text() == "earlier"


@pytest.mark.parametrize(
    "options",
    [
        ("--oem", "a.oem"),
        ("--oem", "", "--epoch", "2026-01-01"),
        ("--oem", "a.oem", "--epoch", "2026-02-30"),
        ("--oem", "a.oem", "--epoch", "2026-01-01", "--frame", "ITRF2000"),
        ("--impulsive", "--plot"),
        ("--impulsive", "--burns", "2"),
        ("--oem-version", "1.0"),
        ("--hold", "inclination"),
        ("--burns", "11"),
        ("--max-apogee", "20000"),
        ("--site", "28,-80"),
        ("--liftoff", "2026-01-01"),
        ("--heading", "south"),
        ("--window", "60"),
        ("--site", "28", "--liftoff", "2026-01-01"),
        ("--site", "90,0", "--liftoff", "2026-01-01"),
        ("--site", "28,-80", "--liftoff", "2026-01-01 TT"),
        ("--site", "28,-80", "--liftoff", "2026-01-01", "--frame", "B1950"),
        ("--site", "28,-80", "--liftoff", "2026-01-01T10:00", "--hold", "raan"),
        ("--jobs", "0"),
        ("--min-altitude", "-5"),
    ],
)
def test_wrong_usage(socs, options):
    assert socs(*options, status=2).stdout == ""


def test_the_oem_package_reads_an_ephemeris_across_a_leap_second(socs, tmp_path):
    from astropy.time import TimeDelta
    from astropy.utils import iers
    from oem import OrbitEphemerisMessage

    options = ["--oem", "a.oem", "--epoch", "2016-12-31T23:55:00", "--frame", "gcrf"]
    (found,) = json_lines(socs("--format", "json", *options, final_coast=86400).stdout)
    burnout = lt.State(*(found[f"burnout_{key}"] for key in STATE_KEYS))
    with iers.conf.set_temp("auto_download", False), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # astropy's, about the age of its leap-second table
        message = OrbitEphemerisMessage.open(tmp_path / "a.oem")
        burn, coast = (list(segment.states) for segment in message.segments)
        seconds = [(state.epoch - burn[0].epoch).sec for state in (burn[-1], coast[-1])]
        between = message(coast[0].epoch + TimeDelta(5000, format="sec"))
    assert (burn[0].frame, burn[0].center) == ("GCRF", "EARTH")
    assert seconds == approx(found["thrust_duration_s"] + np.array([0, 86400]), abs=2e-6)
    assert [*burn[-1].position, *burn[-1].velocity] == approx(astuple(burnout), abs=2e-5)
    flown = integrate(burnout, [5000], 398600.5, 1.08264e-3 * 6378.137**2)[0]
    assert [*between.position, *between.velocity] == approx(flown, abs=1e-4)


@pytest.mark.parametrize(("options", "version"), [((), "2.0"), (("--oem-version", "1.0"), "1.0")])
def test_the_version_of_the_ephemeris(socs, tmp_path, options, version):
    socs("--oem", "a.oem", "--epoch", "2026-01-01", *options)
    assert (tmp_path / "a.oem").read_text().startswith(f"CCSDS_OEM_VERS = {version}\n")


def test_the_manuals_example_loads_only_what_it_needs(tmp_path):
    script = "import atexit, sys; atexit.register(lambda: print(*sys.modules, file=sys.stderr))\n"
    script += "from legacy_tools.programs.entry import hyper_socs; hyper_socs()"
    arguments = [sys.executable, "-c", script, HYPER3]
    done = subprocess.run(arguments, cwd=tmp_path, capture_output=True, text=True, check=True)
    heavy = {"casadi", "erfa", "matplotlib", "orjson", "scipy"}
    assert heavy & set(done.stderr.split()) == {"casadi"}


def test_without_matplotlib_one_line_says_how_to_install_it(tmp_path):
    script = "import sys; sys.modules['matplotlib'] = None\n"
    script += "from legacy_tools.programs.entry import hyper_socs; hyper_socs()"
    arguments = [sys.executable, "-c", script, "--plot", HYPER3]
    done = subprocess.run(arguments, cwd=tmp_path, capture_output=True, text=True)
    (line,) = done.stderr.splitlines()
    assert 'pip install ".[plot]"' in line
    assert done.returncode == 1


@pytest.mark.parametrize(
    ("frame", "label", "is_refused"),
    [
        ("MJ2000Eq", "EME2000", False),
        ("true of date", "TOD", False),
        ("gcrf", "GCRF", True),
        ("TEME", "TEME", True),
    ],
)
def test_version_1_warns_of_a_frame_that_gmat_refuses(socs, tmp_path, frame, label, is_refused):
    options = ["--oem", "a.oem", "--epoch", "2026-01-01", "--frame", frame, "--opportunity", "1"]
    assert ("GMAT refuses" in socs(*options, "--oem-version", "1.0").stderr) == is_refused
    assert f"REF_FRAME = {label}\n" in (tmp_path / "a.oem").read_text()
    assert "GMAT" not in socs(*options).stderr


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
@pytest.mark.parametrize("delay_s", [0.0, 0.3])
def test_ctrl_c_within_the_optimiser_stops_the_run(tmp_path, delay_s):
    rideshare = (INPUTS / "hyper_socs/rideshare.in").read_text().split("\n")
    rideshare[129] = "3"  # the output level that shows each solve
    (tmp_path / "case.in").write_text("\n".join(rideshare))
    process = subprocess.Popen(
        [command("hyper-socs"), "case.in", "--hold", "raan,argper", "--burns", "6"],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    process.stderr.readline()
    time.sleep(delay_s)
    process.send_signal(signal.SIGINT)
    output, errors = process.communicate(timeout=60)
    assert (process.returncode, output, errors.splitlines()[-1]) == (1, "", "Aborted!")
    assert [path.name for path in tmp_path.iterdir()] == ["case.in"]
