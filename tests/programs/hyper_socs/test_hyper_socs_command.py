"""The options of `hyper-socs`, and the files that it writes."""

import math
import os
import subprocess
import sys
import warnings
from dataclasses import astuple

import numpy as np
import pytest
from pytest import approx
from support import INPUTS, command, csv_rows, edited, integrate, json_lines, run

import legacy_tools as lt

HYPER3 = INPUTS / "hyper_socs/hyper3.in"
STATE_KEYS = ["rx_km", "ry_km", "rz_km", "vx_km_s", "vy_km_s", "vz_km_s"]


@pytest.fixture
def socs(tmp_path):
    """Runs the manual's example, with some of its items changed."""

    def solve(*options, status=0, **items):
        (tmp_path / "case.in").write_text(edited("hyper_socs/hyper3.in", **items))
        return run("hyper-socs", *options, "case.in", cwd=tmp_path, status=status)

    return solve


def columns_of(path):
    rows = csv_rows(path.read_text())
    return {title: np.array([float(row[title]) for row in rows]) for title in rows[0]}


def test_the_solution_files_agree_with_the_manual(socs, tmp_path):
    (found,) = json_lines(socs("--format", "json", "--output-dir", "out").stdout)
    x = columns_of(tmp_path / "out/hyper3.csv")
    assert (len(x), len(x["time (sec)"])) == (38, found["mesh_nodes"])
    first, last = ({title: values[row] for title, values in x.items()} for row in (0, -1))
    at_ignition = {
        "period (min)": 88.1956270344,
        "arg of perigee (deg)": 195.006115362,
        "true longitude (deg)": 2.13742357901 + 175.202039580,
        "perigee alt (km)": 6563.34 * 0.985 - 6378.137,
        "apogee alt (km)": 6563.34 * 1.015 - 6378.137,
        "thracc (m/s**2)": 19840 / 4000,
        "h equinoctial element": math.tan(math.radians(14.25)) * math.cos(math.radians(2.137424)),
        "shat(1)": 0,
    }
    at_burnout = {
        "time (min)": 497.258076463921 / 60,
        "semimajor axis (km)": -45302.7575649,
        "mass (kg)": 1764.41944167265,
        "vmag (kps)": 11.2518900820,
        "deltav (mps)": 3611.91367947134,
        "period (min)": 0,
    }
    for row, wanted in ((first, at_ignition), (last, at_burnout)):
        assert {title: row[title] for title in wanted} == approx(wanted, rel=1e-6)
    assert np.sin(np.radians(x["pitch (deg)"])) == approx(x["u-radial"])
    assert np.tan(np.radians(x["yaw (deg)"])) == approx(x["u-normal"] / x["u-tangential"])
    shat = [last[f"shat({axis})"] for axis in (1, 2, 3)]
    assert math.hypot(*shat) == approx(last["c33 (km/sec)**2"])
    assert math.degrees(math.atan2(shat[1], shat[0])) + 360 == approx(349.68, abs=0.02)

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


def test_the_files_items_reach_the_solver(socs):
    changes = {"gravity_model": 1, "eccentricity": 0, "final_coast": 0, "RAAN": 150}
    done = socs("--extended", collocation_method=4, NLP_output=1, **changes)
    for text in ("spherical earth", "1750.400", "runge-kutta", "opportunity               1"):
        assert text in done.stdout
    assert "end of final coast" not in done.stdout
    assert done.stderr == "case.in: note: wrote hyper3.csv and hyper_socs.dat\n"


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


def test_no_file_is_replaced_unless_all_can_be(socs, tmp_path):
    (tmp_path / "hyper3.csv").write_text("earlier")
    (tmp_path / "hyper_socs.dat").mkdir()
    assert "cannot write the file" in socs(status=1).stderr
    assert (tmp_path / "hyper3.csv").read_text() == "earlier"
    assert len(list(tmp_path.iterdir())) == 3


@pytest.mark.skipif(os.name == "nt", reason="needs links, modes and a named pipe")
def test_a_link_is_followed_a_mode_is_kept_and_a_pipe_is_left_alone(socs, tmp_path):
    (tmp_path / "real.csv").touch(0o600)
    (tmp_path / "hyper3.csv").symlink_to("real.csv")
    socs()
    assert (tmp_path / "real.csv").read_text().startswith("time (sec)")
    assert (tmp_path / "real.csv").stat().st_mode & 0o777 == 0o600
    os.mkfifo(tmp_path / "pipe")
    assert "a device" in socs("--oem", "pipe", "--epoch", "2026-01-01", status=1).stderr


def test_the_solution_file_never_replaces_the_runs_own_output(tmp_path):
    with open(tmp_path / "hyper3.csv", "w") as output:
        arguments = [command("hyper-socs"), "--format", "csv", HYPER3]
        done = subprocess.run(arguments, cwd=tmp_path, stdout=output, stderr=subprocess.PIPE)
    assert (done.returncode, b"where this run prints" in done.stderr) == (1, True)


def test_an_output_never_replaces_the_constants_file(socs, tmp_path):
    (tmp_path / "c.m").write_text("mu = 4e5;")
    assert "replace" in socs("--constants", "c.m", solution_file_name="c.m", status=1).stderr


@pytest.mark.parametrize(
    "options",
    [
        ("--oem", "a.oem"),
        ("--epoch", "2026-01-01"),
        ("--oem", "", "--epoch", "2026-01-01"),
        ("--oem", "a.oem", "--epoch", "2026-02-30"),
        ("--oem", "a.oem", "--epoch", "2026-01-01", "--frame", "ITRF2000"),
        ("--impulsive", "--plot"),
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


def test_the_figures_are_labelled(socs, tmp_path):
    socs("--plot-format", "svg", steering=1)
    figures = {path.stem: path.read_text("utf-8") for path in tmp_path.glob("*.svg")}
    assert len(figures) == 11
    assert "departure hyperbola" in figures.pop("hyper3_3d")
    assert all("time since ignition (s)" in figure for figure in figures.values())
    assert "mass (kg)" in figures["hyper3_mass"]


def test_without_matplotlib_one_line_says_how_to_install_it(tmp_path):
    script = "import sys; sys.modules['matplotlib'] = None\n"
    script += "from legacy_tools.programs.entry import hyper_socs; hyper_socs()"
    arguments = [sys.executable, "-c", script, "--plot", HYPER3]
    done = subprocess.run(arguments, cwd=tmp_path, capture_output=True, text=True)
    (line,) = done.stderr.splitlines()
    assert 'pip install ".[plot]"' in line
    assert done.returncode == 1
