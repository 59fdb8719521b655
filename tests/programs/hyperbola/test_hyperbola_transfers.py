"""`hyperbola --to`: its rows, its choices among them, its refusals and its plot."""

import math
import tracemalloc
from pathlib import Path

import erfa
import numpy as np
import pytest
from matplotlib import dates
from pytest import approx
from support import DATA, INPUTS, cli_runner, csv_rows, json_lines, run

from legacy_tools.core.solar_system.ephemeris import DE421
from legacy_tools.programs.hyperbola.command import main
from legacy_tools.programs.hyperbola.transfers import grid, porkchop

GRID = "--to mars --depart 2028-11-01..2028-12-31 --arrive 2029-06-04..2029-11-01 --step 10d"
AU_KM = 149597870.7


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def hyperbola(words, status=0):
    result = cli_runner().invoke(main, words.split())
    assert result.exit_code == status, result.stderr
    return result


def records(words, status=0):
    return json_lines(hyperbola(words + " --format json", status).stdout)


def state_file(state, tdb, *declarations):
    lines = [*(f"# {each}" for each in declarations), "tdb,rx_km,ry_km,rz_km,vx,vy,vz"]
    lines.append(",".join([tdb, *map(repr, np.ravel(state).tolist())]))
    Path("body.csv").write_text("\n".join(lines) + "\n")


@pytest.mark.parametrize("row", csv_rows((DATA / "transfers.csv").read_text("utf-8")))
def test_published_transfers_pass_strict(row):
    dated = f"--depart {row['depart_utc']} --arrive {row['arrive_utc']}"
    (found,) = records(f"--strict --to {row['to']} {dated}")
    for key, tolerance in [
        ("c3_km2_s2", "c3_tolerance"),
        ("arrival_v_infinity_km_s", "c3_tolerance"),
        ("rla_deg", "angle_tolerance"),
        ("dla_deg", "angle_tolerance"),
    ]:
        assert found[key] == approx(float(row[key]), abs=float(row[tolerance]))


def test_one_pair_has_the_keys_of_the_contract_and_a_report():
    words = "--to Mars --depart 2020-07-30 --flight 203"
    (found,) = records(words)
    keys = """file depart_utc arrive_utc flight_days transfer_angle_deg c3_km2_s2 rla_deg dla_deg
    v_infinity_km_s arrival_v_infinity_km_s error warnings"""
    assert list(found) == keys.split()
    assert (found["depart_utc"][:10], found["arrive_utc"][:10]) == ("2020-07-30", "2021-02-18")
    assert found["flight_days"] == 203
    assert found["v_infinity_km_s"] == approx(math.sqrt(14.4561), abs=1e-4)
    earth, mars = erfa.epv00(2459060.5, 0)[0]["p"], erfa.plan94(2459263.5, 0, 4)["p"]
    assert found["transfer_angle_deg"] == approx(math.degrees(erfa.sepp(earth, mars)), abs=0.01)
    report = hyperbola(words).stdout
    assert "transfer from the Earth to Mars" in report
    assert "orbital energy (C3)       14.456" in report


def test_rows_are_ordered_by_departure_and_arrive_after_they_leave():
    words = "--to venus --depart 2020-01-01..2020-01-04 --arrive 2020-01-02..2020-01-04T12:00"
    rows = csv_rows(hyperbola(words).stdout)
    days = [(row["depart_utc"][9], float(row["flight_days"])) for row in rows]
    assert days == [
        *[("1", 1), ("1", 2), ("1", 3), ("1", 3.5)],
        *[("2", 1), ("2", 2), ("2", 2.5), ("3", 1), ("3", 1.5), ("4", 0.5)],
    ]


def test_days_of_flight_keep_the_time_of_day_over_a_leap_second():
    by_days = records("--to mars --depart 2016-03-01..2016-03-02 --flight 305..306")
    assert [row["arrive_utc"][:19] for row in by_days] == [
        f"{day}T00:00:00" for day in ("2016-12-31", "2017-01-01", "2017-01-01", "2017-01-02")
    ]
    assert by_days[-1] == records("--to mars --depart 2016-03-02 --arrive 2017-01-02")[0]


@pytest.mark.parametrize("tile", [5, 40])
@pytest.mark.parametrize(
    ("best", "cost"),
    [
        ("c3", lambda row: row["c3_km2_s2"]),
        ("arrival", lambda row: row["arrival_v_infinity_km_s"]),
        ("sum", lambda row: row["v_infinity_km_s"] + row["arrival_v_infinity_km_s"]),
    ],
)
def test_best_chooses_among_the_rows_within_the_dla(best, cost, tile, monkeypatch):
    rows = records(GRID)
    within = [row for row in rows if abs(row["dla_deg"]) <= 20]
    assert 0 < len(within) < len(rows) == 7 * 16
    monkeypatch.setattr(grid, "_TILE", tile)
    assert records(f"{GRID} --max-dla 20") == [approx(row) for row in within]
    assert records(f"{GRID} --max-dla 20 --best {best}") == [
        approx(min((row for row in within if row["depart_utc"] == day), key=cost))
        for day in sorted({row["depart_utc"] for row in within})
    ]


def test_a_best_row_at_the_end_of_its_range_gets_a_note():
    words = "--to mars --depart 2020-07-20..2020-07-22 --best c3 --flight "
    assert "for 3 of 3 departures the best is at an end" in hyperbola(words + "100..150").stderr
    assert not hyperbola(words + "150..250").stderr


def test_a_small_body_on_the_state_of_mars_is_reached_as_mars_is():
    position, velocity = DE421.state("mars", "sun", 7718.5 * 86400)  # 2021-02-18
    tilt = erfa.rx(84381.448 * erfa.DAS2R, np.eye(3))
    for axes, declarations in ((np.eye(3), ()), (tilt, ("center: Sun", "frame: ECLIPJ2000"))):
        state_file([axes @ position, axes @ velocity], "2021-02-18T00:00", *declarations)
        (found,) = records("--to body.csv --depart 2020-07-30 --arrive 2021-02-18")
        assert (found["c3_km2_s2"], found["dla_deg"]) == approx((14.4561, 23.3053), abs=1e-3)
        assert found["file"] == "body.csv"


@pytest.mark.parametrize(
    ("distance_km", "declarations", "cause"),
    [
        (AU_KM, ["center: Earth"], "must be about the Sun, and not Earth"),
        (2.5, [], "2.5 km from the Sun: check its centre and its unit"),
    ],
)
def test_a_state_that_is_not_about_the_sun_is_refused(distance_km, declarations, cause):
    state_file([distance_km, 0, 0, 0, 30, 0], "2021-02-18T00:00", *declarations)
    assert cause in hyperbola("--to body.csv --depart 2020-07-30 --flight 200", 2).stderr


def test_a_small_body_in_metres_per_second_is_in_doubt():
    state_file([2 * AU_KM, 0, 0, 0, 21000, 0], "2021-02-18T00:00")
    (found,) = records("--to body.csv --depart 2020-07-30 --flight 200")
    assert "21000 km/s, is absurd for the Sun" in found["warnings"]


def test_a_pair_without_a_plane_fails_only_its_own_row():
    earth = DE421.position_km("earth", "sun", 7515.5 * 86400 + 69.1833)  # 2020-07-30 UTC
    state_file([-1.5 * earth, [-20, -12, 0]], "2021-04-01T00:01:09.18566")
    words = "--to body.csv --depart 2020-07-30 --arrive 2021-03-31..2021-04-02"
    rows = records(words, status=1)
    assert [row["c3_km2_s2"] is None for row in rows] == [False, True, False]
    assert "has no plane" in rows[1]["error"]
    assert rows[0]["error"] is None
    assert records(words + " --best c3")[0]["error"] is None


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--to vulcan --depart 2028-01-01 --flight 9", "mercury, venus, mars, jupiter, saturn"),
        ("--to moon --depart 2028-01-01 --flight 4", "hyper-socs --to moon"),
        ("--to mars --depart 2028-01-01 --arrive 2027-01-01..2028-01-01", "after the departure"),
        ("--to mars --depart 2053-01-01 --flight 100..400", "2054 is outside the ephemeris"),
        ("--to mars --depart 2028-01-01 --flight 9 --ephemeris no.bsp", "cannot read the eph"),
        ("--to mars --depart 2028-01-01", "--to needs --depart, and --arrive or --flight"),
        ("--to mars --depart 2028-01-01 --flight 0", "a number above 0"),
        ("--to mars --depart 2028-01-01 --flight 9 --step 2d", "--step needs a range"),
        ("--to mars --depart 2028-01-01 --flight 9 --plot", "--plot needs a range"),
        (f"{GRID} --flight 200", "--arrive or --flight, not both"),
        (f"{GRID} --mu 1", "--to or --mu, not both"),
        (f"{GRID} a.in", "--to or FILE, not both"),
        (f"{GRID} --step 1min", "the limit is 10,000,000"),
        (f"{GRID} --max-dla -5", "from 0 to 90"),
        ("a.in --max-dla 0", "--max-dla needs --to"),
        ("a.in --plot", "--plot needs --to"),
    ],
)
def test_a_wrong_call_is_refused_before_any_row(words, cause):
    result = hyperbola(words, status=2)
    assert cause in result.stderr
    assert not result.stdout


def test_a_limit_that_leaves_nothing_names_the_least_dla():
    result = hyperbola("--to mars --depart 2020-07-30 --flight 203 --max-dla 10", status=1)
    assert "has a DLA of 23.31 degrees" in result.stderr


def test_a_date_before_utc_is_in_doubt():
    words = "--to mars --depart 1958-08-01..1958-08-02 --flight 200"
    assert all("UTC did not exist" in row["warnings"] for row in records(words))
    assert not records(words + " --strict", status=1)


def test_memory_does_not_grow_with_the_grid():
    def peak(days):
        tracemalloc.start()
        hyperbola(f"--to mars --depart 2026-01-01..2026-04-30 --flight 100..{days} --best c3")
        peak_bytes = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak_bytes

    small = peak(400)
    assert peak(2000) < 1.3 * small


def test_a_period_pipes_into_hyper_socs():
    period = hyperbola("--to mars --depart 2028-11-20..2028-11-21 --flight 200..330 --best c3")
    burns = run("hyper-socs", INPUTS / "hyper_socs/mars.in", "--targets", "-", stdin=period.stdout)
    for target, burn in zip(csv_rows(period.stdout), csv_rows(burns.stdout), strict=True):
        assert burn["depart_utc"] == target["depart_utc"]
        assert float(burn["c3_km2_s2"]) == approx(float(target["c3_km2_s2"]))


@pytest.fixture
def figures(monkeypatch):
    drawn, draw = [], porkchop.porkchop_figure
    monkeypatch.setattr(porkchop, "_POINTS", 60)
    monkeypatch.setattr(porkchop, "porkchop_figure", lambda *a: drawn.append(draw(*a)) or drawn[-1])
    return drawn


def test_the_plot_marks_the_tables_best_and_keeps_a_users_file(figures):
    Path("porkchop.png").write_text("mine")
    rows = records(f"{GRID} --best c3 --max-dla 28.5 --plot")
    assert Path("porkchop.png").read_bytes().startswith(b"\x89PNG")
    assert Path("porkchop.png.bak").read_text() == "mine"
    axes, scale = figures[0].axes
    line, star = axes.lines
    points = [dates.datestr2num([row["depart_utc"], row["arrive_utc"]]).tolist() for row in rows]
    assert [point for point in line.get_xydata().tolist() if not math.isnan(point[0])] == points
    assert star.get_xydata().tolist() == [points[np.argmin([row["c3_km2_s2"] for row in rows])]]
    assert scale.get_ylim()[1] < 50 < 1000 < max(row["c3_km2_s2"] for row in records(GRID))
    assert {"11", "300 days"} <= {text.get_text() for text in axes.texts}
    assert len({text.get_color() for text in axes.texts}) == 3  # each family has labels


@pytest.mark.parametrize(
    ("dated", "label"),
    [
        ("--depart 2028-11-01..2028-12-01 --flight 200..300", "flight time (days)"),
        ("--depart 2028-11-01 --arrive 2029-06-01..2029-09-01", "arrival v∞ (km/s)"),
    ],
)
def test_other_grids_are_drawn_over_an_earlier_plot(dated, label, figures):
    Path("porkchop.svg").write_text("<svg>legacy_tools hyperbola</svg>")
    hyperbola(f"--to mars {dated} --step 10d --plot-format svg")
    assert label in [axes.get_ylabel() for axes in figures[0].axes]
    assert [path.name for path in Path().iterdir()] == ["porkchop.svg"]
