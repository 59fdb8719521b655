"""Every series that is drawn, against values that are worked out apart from the package."""

import datetime
import math
from itertools import groupby, pairwise

import numpy as np
import pytest
from matplotlib import dates
from pytest import approx
from socs_support import EARTH_RADIUS, G0, J2, MU, angle_deg, direction, quantities_of
from support import csv_rows, heard, integrate

import legacy_tools as lt
from legacy_tools.programs.hyper_socs.plots import files, style

PARK = lt.ParkOrbit(6778.137, 0.01, math.radians(28.5))
TARGET = lt.Asymptote(9, math.radians(120), math.radians(35))


@pytest.fixture(scope="module", params=[1, 3], ids=["one burn", "three burns"])
def drawn(request):
    """A solution, and its figures by name."""
    departure = lt.Departure(PARK, TARGET, 4000, 19840, 450, coast_s=100, burns=request.param)
    solution = heard(lt.finite_burn_injection, departure).result
    return solution, dict(files.departure_figures(solution))


def series_at(solution, time_s):
    """The value that each series should have, by its label."""
    sample = solution.sample([time_s])
    state = [*np.ravel(sample.state.position_km), *np.ravel(sample.state.velocity_km_s)]
    orbit, (radial, along, normal) = quantities_of(state), np.ravel(sample.thrust_direction)
    burnt_s = sum(np.clip(time_s - burn.start_s, 0, burn.duration_s) for burn in solution.burns)
    mass_kg = 4000 - 19840 / (450 * G0) * burnt_s
    return {
        "pitch": math.degrees(math.asin(radial)),
        "yaw": math.degrees(math.atan2(normal, along)),
        "flight path angle": orbit["fpa (deg)"],
        "true longitude": orbit["true longitude (deg)"],
        "C3": orbit["c33 (km/sec)**2"],
        "inclination": orbit["inclination (deg)"],
        "eccentricity": orbit["eccentricity"],
        "T/W": 19840 / (mass_kg * G0),
        "distance": orbit["rmag (km)"],
        "altitude": orbit["rmag (km)"] - EARTH_RADIUS,
        "mass": mass_kg,
    }


def check_line(line, solution, burn):
    label = line.get_label()
    for time_s, value in line.get_xydata()[::97]:
        turns = value - value % 360 if label == "true longitude" else 0
        assert value - turns == approx(series_at(solution, burn.start_s + time_s)[label], abs=1e-6)


def lines_of(axes):
    return {line.get_label(): line.get_xydata().T for line in axes.lines}


@pytest.mark.parametrize(
    ("name", "axis_label", "labels"),
    [
        ("pitch", "angle (deg)", ["pitch", "flight path angle"]),
        ("yaw", "yaw (deg)", ["yaw"]),
        ("true_longitude", "true longitude (deg)", ["true longitude"]),
        ("energy", "(km²/s²)", ["C3"]),
        ("inclination", "inclination (deg)", ["inclination"]),
        ("eccentricity", "eccentricity", ["eccentricity"]),
        ("thrust_to_weight", "thrust / weight", ["T/W"]),
        ("distance", "distance (km)", ["distance"]),
        ("mass", "mass (kg)", ["mass"]),
    ],
)
def test_the_manuals_figures(drawn, name, axis_label, labels):
    solution, figures = drawn
    assert axis_label in figures[name].axes[0].get_ylabel()
    for panel, burn in zip(figures[name].axes, solution.burns, strict=True):
        assert list(lines_of(panel)) == labels
        assert "(s)" in panel.get_xlabel()
        for line in panel.lines:
            assert line.get_xdata()[[0, -1]] == approx([0, burn.duration_s])
            check_line(line, solution, burn)


def test_the_summary_sheet(drawn):
    solution, figures = drawn
    count = len(solution.burns)
    grid = np.reshape(figures["summary"].axes[-4 * count :], (4, count))
    for column, burn in zip(grid.T, solution.burns, strict=True):
        altitude, c3, steering, mass = (panel.lines for panel in column)
        curves = [altitude[0], c3[0], *steering, *mass]
        assert [line.get_label() for line in curves] == ["altitude", "C3", "pitch", "yaw", "mass"]
        for line in curves:
            check_line(line, solution, burn)
        assert list(c3[1].get_ydata()) == [9, 9]
        for panel in column:
            (shade,) = panel.patches
            corners = shade.get_patch_transform().transform(shade.get_path().vertices)
            assert (corners[:, 0].min(), corners[:, 0].max()) == approx((0, burn.duration_s))
    flight = solution.sample(np.linspace(0, solution.elapsed_s, 20000)).state
    lowest_km = np.linalg.norm(flight.position_km, axis=0).min() - EARTH_RADIUS
    assert grid[0, 0].lines[1].get_ydata()[0] == approx(lowest_km, abs=0.01)
    low_km, high_km = grid[0, 0].get_ylim()
    assert sum(low_km <= tick <= high_km for tick in grid[0, 0].get_yticks()) >= 3
    if count > 1:
        legs = figures["summary"].axes[0].lines
        assert len(legs) == 5
        for hours, altitude_km in (leg.get_xydata()[7] for leg in legs):
            assert altitude_km == approx(series_at(solution, 3600 * hours)["altitude"])


def test_the_3d_view_shows_every_revolution(drawn):
    solution, figures = drawn

    def traces(colour):
        """The points in km of each line, of which one part is in front of the Earth."""
        lines = [line for line in figures["3d"].axes[0].lines if line.get_color() == colour]
        parts = [EARTH_RADIUS * np.transpose(line.get_data_3d()) for line in lines]
        return [np.where(np.isnan(a), b, a) for a, b in zip(parts[::2], parts[1::2], strict=False)]

    for trace, burn in zip(traces("darkorange"), solution.burns, strict=True):
        assert trace[0] == approx(burn.ignition.position_km)
        assert trace[-1] == approx(burn.burnout.position_km)
    for trace, (burn, later) in zip(traces("tab:blue"), pairwise(solution.burns), strict=True):
        times_s = np.linspace(0, later.start_s - burn.start_s - burn.duration_s, 500)
        coast = integrate(burn.burnout, times_s, MU, J2 * EARTH_RADIUS**2)[:, :3]
        farthest_km = np.linalg.norm(coast, axis=1).max()
        assert np.linalg.norm(trace, axis=1).max() == approx(farthest_km, rel=1e-3)
    (marks,) = (line for line in figures["3d"].axes[0].lines if line.get_label() == "ignition")
    ignitions = np.array([burn.ignition.position_km for burn in solution.burns])
    assert EARTH_RADIUS * np.transpose(marks.get_data_3d()) == approx(ignitions)
    _, park = traces("red")  # after the x axis
    radii = np.linalg.norm(park, axis=1)
    assert (radii.min(), radii.max()) == approx((0.99 * 6778.137, 1.01 * 6778.137))
    assert np.linalg.norm(park - solution.ignition.position_km, axis=1).min() < 40
    ((*_, tip),), (hyperbola,) = traces("magenta"), traces("black")
    assert angle_deg(tip, direction(120, 35)) < 1e-6
    assert hyperbola[0] == approx(solution.burnout.position_km)
    assert angle_deg(hyperbola[-1] - hyperbola[-2], tip) < 20


def test_the_command_writes_each_figure(socs, tmp_path):
    socs("--plot-format", "svg", steering=1)
    figures = {path.stem: path.read_text("utf-8") for path in tmp_path.glob("*.svg")}
    assert len(figures) == 11
    assert "departure hyperbola" in figures.pop("hyper3_3d")
    assert "lowest, 91.0 km" in figures["hyper3_summary"]
    assert all("time since ignition (s)" in figure for figure in figures.values())


def day_number(day):
    return dates.date2num(datetime.date(2026, 11, day))


@pytest.mark.parametrize(
    ("cells", "places"),
    [
        (["1", "30", "2"], [1, 2, 30]),
        (["2026-11-01", "2026-11-30", "2026-11-02"], [*map(day_number, (1, 2, 30))]),
    ],
)
def test_a_launch_period_is_on_a_true_axis(socs, tmp_path, figures, cells, places):
    targets = ["9,10,5", "11,30,15", "10,20,-10"]
    lines = [f"Mars,{cell},{target}\n" for cell, target in zip(cells, targets, strict=True)]
    (tmp_path / "t.csv").write_text("planet,day,c3,rla,dla\n" + "".join(lines))
    options = ["--targets", "t.csv", "--site", "20,30", "--liftoff", "2026-11-01"]
    best = csv_rows(socs(*options, "--plot").stdout)
    mass, delta_v, c3, dla, liftoff = figures[0].axes
    assert liftoff.get_xlabel() == "day"

    def check(line, values):
        assert line.get_xdata() == approx(places)
        assert line.get_ydata() == approx([float(values[row]) for row in (0, 2, 1)], abs=1e-3)

    check(c3.lines[0], [9, 11, 10])
    check(dla.lines[0], [5, 15, -10])
    check(delta_v.lines[0], [row["delta_v_m_s"] for row in best])
    clocks = [row["liftoff_utc"][11:].split(":") for row in best]
    check(liftoff.lines[0], [int(h) + int(m) / 60 + float(s) / 3600 for h, m, s in clocks])
    for number, line in enumerate(mass.lines, 1):
        alone = csv_rows(socs(*options, "--opportunity", number).stdout)
        assert line.get_label() == f"opportunity {number}"
        check(line, [row["final_mass_kg"] for row in alone])
    assert number == 2


def test_a_launch_period_marks_the_days_that_fail(socs, tmp_path, figures):
    (tmp_path / "t.csv").write_text("c3,rla,dla\n9,10,5\n500,10,5\n")
    socs("--targets", "t.csv", "--plot", status=1)
    assert list(lines_of(figures[0].axes[0])["no solution"][0]) == [2, 2]


def test_one_unreadable_row_leaves_the_others_on_a_true_axis(socs, tmp_path, figures):
    (tmp_path / "t.csv").write_text("day,c3,rla,dla\n1,9,10,5\n2,9,11,5\ntbd,,,\n30,9,12,5\n")
    socs("--targets", "t.csv", "--plot", status=1)
    assert list(figures[0].axes[1].lines[0].get_xdata()) == [1, 2, 30]


def test_the_window(socs, figures):
    options = ["--site", "20,30", "--liftoff", "2026-11-01", "--window", "10", "--plot"]
    rows = csv_rows(socs(*options).stdout)
    keys = {"mass (kg)": "final_mass_kg", "(m/s)": "delta_v_m_s", "arc (deg)": "park_arc_deg"}
    for panel, (label, key) in zip(figures[0].axes, keys.items(), strict=True):
        ((minutes, values),) = lines_of(panel).values()
        assert label in panel.get_ylabel()
        assert list(minutes) == [-5, 0, 5]
        assert values == approx([float(row[key]) for row in rows])
    (centre,) = figures[0].legends[0].get_texts()
    assert centre.get_text() == rows[1]["liftoff_utc"][:19].replace("T", " ")


def test_with_a_window_the_launch_period_shows_each_days_centre(socs, tmp_path, figures):
    (tmp_path / "t.csv").write_text("liftoff,c3,rla,dla\n2026-11-01,9,10,5\n2026-11-03,9,11,5\n")
    rows = csv_rows(socs("--targets", "t.csv", "--site", "20,30", "--window", 10, "--plot").stdout)
    period, window = figures
    assert period.axes[1].lines[0].get_ydata() == approx(
        [float(x["delta_v_m_s"]) for x in rows[1::3]]
    )
    assert len(period.axes[0].lines) == len(window.axes[0].lines) == 2


def test_a_trade_has_a_line_for_each_value_of_the_other_list(socs, figures):
    lists = ["--set", "isp_s=300,450", "--set", "initial_mass_kg=3000,1000,2000"]
    done = socs(*lists, "--impulsive", "--plot")
    masses_kg = np.reshape([float(row["final_mass_kg"]) for row in csv_rows(done.stdout)], (2, 3))
    assert "hyper3_trade.png" in done.stderr
    assert figures[0].axes[-1].get_xlabel() == "initial_mass_kg"
    assert lines_of(figures[0].axes[0]) == {
        f"isp_s {isp_s}": approx(np.array([[1000, 2000, 3000], masses[[1, 2, 0]]]))
        for isp_s, masses in zip((300, 450), masses_kg, strict=True)
    }


AZIMUTHS = ("--site", "28.5,-80.6", "--azimuth", "88..94", "--impulsive", "--plot")


def hours_of(rows):
    clocks = [row["liftoff_utc"][11:].split(":") for row in rows]
    return [int(h) + int(m) / 60 + float(s) / 3600 for h, m, s in clocks]


def test_the_windows_of_one_day(socs, figures):
    rows = csv_rows(socs(*AZIMUTHS, "--liftoff", "2026-11-01").stdout)
    keys = ["final_mass_kg", "launch_azimuth_deg", "ignition_inclination_deg", "park_arc_deg"]
    for panel, key in zip(figures[0].axes, keys, strict=True):
        hours, values = np.hstack(list(lines_of(panel).values()))
        assert hours == approx(hours_of(rows), abs=1e-3)
        assert values == approx([float(row[key]) for row in rows])


def test_the_windows_of_a_period_are_bars_against_the_day(socs, figures):
    rows = csv_rows(socs(*AZIMUTHS, "--liftoff", "2026-11-01..2026-11-02").stdout)
    windows = [list(x) for _, x in groupby(rows, lambda row: (row["liftoff"], row["window"]))]
    for bar, window in zip(figures[1].axes[0].collections, windows, strict=True):
        corners = np.asarray(bar.get_coordinates())
        assert corners[..., 0].mean() == approx(day_number(int(window[0]["liftoff"][-2:])))
        assert corners[[0, -1], 0, 1] == approx(hours_of([window[0], window[-1]]), abs=1e-3)


def test_of_equal_liftoffs_a_period_shows_each_days_first(socs, figures):
    rows = csv_rows(socs(*AZIMUTHS, "--liftoff", "2026-11-01..2026-11-04", eccentricity=0).stdout)
    firsts = [next(day) for _, day in groupby(rows, lambda row: row["liftoff"])]
    assert figures[0].axes[-1].lines[0].get_ydata() == approx(hours_of(firsts), abs=1e-3)


def test_a_trade_stays_one_where_its_windows_differ(socs, figures):
    day = ("--site", "20,30", "--liftoff", "2026-11-01", "--window", "10")
    done = socs(*day, "--set", "thrust_n=15kN,30kN", "--plot", DLA=15)
    assert "hyper3_trade.png" in done.stderr


def test_a_label_has_the_nearest_second():
    just_before = lt.Epoch.from_calendar(2026, 9, 14, 23, 59, 59.9)
    assert style.nearest_second(just_before) == "2026-09-15 00:00:00"
