"""`hyper-socs --targets`."""

import math

import pytest
from pytest import approx
from support import INPUTS, csv_rows, json_lines

import legacy_tools as lt


@pytest.fixture
def period(socs, tmp_path):
    def solve(table, *options, **others):
        (tmp_path / "t.csv").write_text(table, "utf-8")
        return socs("--targets", "t.csv", *options, **others)

    return solve


@pytest.mark.filterwarnings("ignore:the departure dips")
def test_rows_equal_single_runs_also_where_dla_crosses_the_inclination(period, tmp_path):
    dlas = [-2, -1, 0, 1, 2, 21, 22, 23, 27.5, 28.3, 28.5, 28.6, 29.5, 33]
    targets = [(9 + day / 10, 359 + day / 2, dla) for day, dla in enumerate(dlas)]
    table = "c3,rla,dla\n" + "".join(f"{c3},{rla},{dla}\n" for c3, rla, dla in targets)
    done = period(table)
    assert period(table, "--jobs", "2").stdout == done.stdout
    park = lt.ParkOrbit(6563.34, 0.015, math.radians(28.5))
    for row, (c3, *angles) in zip(csv_rows(done.stdout), targets, strict=True):
        target = lt.Asymptote(c3, *map(math.radians, angles))
        alone = lt.finite_burn_injection(lt.Departure(park, target, 4000, 19840, 450, coast_s=100))
        raan = lt.state_to_elements(alone.ignition, 398600.5).raan_rad
        assert float(row["final_mass_kg"]) == approx(alone.final_mass_kg, abs=1e-4)
        assert float(row["ignition_raan_deg"]) == approx(math.degrees(raan), abs=1e-3)
        assert int(row["opportunity"]) == alone.opportunity
    assert {path.name for path in tmp_path.iterdir()} == {"case.in", "t.csv"}


TABLE = """Mars 2026
day;C3 (km^2/s^2);RLA (deg);DLA (deg)
=$1;8,788564;349,68004;-6,666253
2;500;10;5
3;9;10;95
4;nine;10;5
"""


def test_a_day_with_no_solution_keeps_its_row_and_its_reason(period):
    done = period(TABLE, status=1)
    rows = csv_rows(done.stdout)
    assert [row["day"] for row in rows] == ["'=$1", "2", "3", "4"]
    assert float(rows[0]["final_mass_kg"]) == approx(1764.41944, abs=1e-4)
    for row, cause in zip(rows[1:], ("mass floor", "dla: expected", "c3: expected"), strict=True):
        assert cause in row["error"]
        assert row["final_mass_kg"] == ""
    assert rows[1]["c3_km2_s2"] == "500.0"
    assert "t.csv:4: the burn needs" in done.stderr


def test_the_table_to_read_and_the_plot(period, tmp_path):
    lines = period(TABLE, "--format", "report", "--plot", status=1).stdout.splitlines()
    assert lines[0].index("final mass (kg)") + 15 == lines[1].index("1764.4194") + 9
    assert "mass floor" in lines[2]
    assert (tmp_path / "hyper3_launch_period.png").read_bytes().startswith(b"\x89PNG")


def test_with_several_inputs_a_message_names_its_own(period):
    done = period("c3,rla,dla\n500,10,5\n", INPUTS / "hyper_socs/hyper4.in", status=1)
    assert "hyper4.in: t.csv:2: the burn needs" in done.stderr


def test_a_table_without_its_columns_is_refused(period):
    assert "lacks dla" in period("c3,rla\n9,10\n", status=1).stderr


CIRCLE = {"semimajor_axis": 6678.137, "eccentricity": 0}
MARS = "8.788564,349.68004,-6.666253"


def numbers(done, key):
    return [float(row[key]) for row in csv_rows(done.stdout)]


def test_a_raan_column_is_held_row_by_row_and_a_blank_leaves_the_files_value(period):
    done = period(f"c3,rla,dla,raan\n{MARS},7\n{MARS},\n", "--hold", "raan", **CIRCLE, RAAN=32)
    assert numbers(done, "ignition_raan_deg") == approx([7, 32])
    assert numbers(done, "final_mass_kg") == approx([1734.5884, 1357.11826], rel=1e-5)
    assert [row["raan"] for row in csv_rows(done.stdout)] == ["7", ""]
    assert "note: with no raan in 1 of 2 rows, the input file's is held" in done.stderr


def test_an_argper_column_is_held_in_its_own_unit(period):
    table = f"c3,rla,dla,argper (rad)\n{MARS},{math.pi / 2}\n"
    done = period(table, "--hold", "raan,argper", semimajor_axis=6878.137, RAAN=0)
    assert numbers(done, "final_mass_kg") == approx([1768.65357], rel=1e-5)


def test_without_their_options_the_columns_only_pass_through(period):
    done = period(f"c3,rla,dla,raan,argper,liftoff,warnings\n{MARS},32,x,soon,mine\n")
    (row,) = csv_rows(done.stdout)
    assert [row[key] for key in ("raan", "argper", "liftoff", "warnings")] == [
        "32",
        "x",
        "soon",
        "mine",
    ]
    assert float(row["final_mass_kg"]) == approx(1764.41944, abs=1e-4)
    assert "88.7 km" in row["output_warnings"]
    assert "--hold raan would use it" in done.stderr
    assert "--site would use it" in done.stderr


def test_a_liftoff_column_has_days_and_times(period, socs):
    cells = ["2026-03-02", "2026-03-03T15:00", "", "soon"]
    table = "c3,rla,dla,Liftoff\n" + "".join(f"{MARS},{cell}\n" for cell in cells)
    options = ["--site", "20,30", "--format", "json", "--liftoff"]
    day, timed, blank, bad = json_lines(period(table, *options, "2026-03-01", status=1).stdout)
    for row, liftoff in ((day, cells[0]), (timed, cells[1]), (blank, "2026-03-01")):
        (alone,) = json_lines(socs(*options, liftoff).stdout)
        assert row["liftoff_utc"][:19] == alone["liftoff_utc"][:19]
        assert row["final_mass_kg"] == approx(alone["final_mass_kg"], abs=1e-4)
    assert bad["error"].startswith("Liftoff: expected")


def test_a_site_needs_a_liftoff_from_somewhere(period):
    done = period(f"c3,rla,dla\n{MARS}\n", "--site", "20,30", status=1)
    assert "--site needs a liftoff column in this table, or --liftoff" in done.stderr


def test_each_day_of_a_period_gets_its_window_and_its_burns(period):
    table = f"liftoff,c3,rla,dla\n2026-03-01,{MARS}\n2026-03-02,{MARS}\n"
    done = period(table, "--site", "20,30", "--window", "10", "--burns", "2")
    rows = csv_rows(done.stdout)
    assert [row["liftoff_utc"][:10] for row in rows] == ["2026-03-01"] * 3 + ["2026-03-02"] * 3
    assert numbers(done, "liftoff_offset_min") == [-5, 0, 5] * 2
    assert [bool(row["other_final_mass_kg"]) for row in rows] == [False, True, False] * 2
    assert min(numbers(done, "burn2_start_s")) > 5000


def test_an_ecliptic_table_is_turned_to_the_equator(period):
    done = period('c3,"RLA (deg, ecliptic)","DLA (deg, ecliptic)"\n9,90,0\n9,180,x\n', status=1)
    turned, bad = csv_rows(done.stdout)
    assert (float(turned["rla_deg"]), float(turned["dla_deg"])) == approx((90, 23.439291))
    assert "expected" in bad["error"]
    assert "note: the asymptotes are turned" in done.stderr


@pytest.mark.parametrize(
    ("frame", "options", "status", "message"),
    [
        ("ITRF", (), 1, "ITRF turns with the Earth"),
        ("TOD", ("--site", "20,30", "--liftoff", "2026-03-01"), 1, "differs from the --frame"),
        ("TOD", ("--site", "20,30", "--liftoff", "2026-03-01", "--frame", "tod"), 0, ""),
        ("B1950", ("--strict",), 1, "B1950 is taken to have the Earth's equator"),
    ],
)
def test_the_frame_that_a_table_names_is_heeded(period, frame, options, status, message):
    done = period(f"c3,rla,dla,frame\n{MARS},{frame}\n", *options, **CIRCLE, status=status)
    assert message in done.stderr


def test_strict_fails_only_the_rows_with_a_warning(period):
    done = period(f"c3,rla,dla,frame\n{MARS},J2000\n{MARS},B1950\n", "--strict", **CIRCLE, status=1)
    clean, doubtful = csv_rows(done.stdout)
    assert (clean["error"], clean["warnings"], doubtful["final_mass_kg"]) == ("", "", "")
    assert "B1950" in doubtful["warnings"]


def test_a_c3_in_metres_is_named_as_such(period):
    assert "m^2/s^2" in period("c3,rla,dla\n9e6,10,5\n", status=1).stderr


def test_targets_about_another_centre_get_a_warning(period):
    done = period(f"c3,rla,dla,center\n{MARS},Mars\n", **CIRCLE)
    assert "departures are from the Earth" in csv_rows(done.stdout)[0]["warnings"]


def test_a_warning_about_the_whole_table_is_in_each_row(socs, tmp_path):
    (tmp_path / "t.csv").write_text(f"c3,rla,dla,name\n{MARS},Привет мир\n", "cp1251")
    (row,) = csv_rows(socs("--targets", "t.csv", **CIRCLE).stdout)
    assert "looks garbled" in row["warnings"]


def test_a_column_named_as_a_result_is_renamed_in_the_report_too(period):
    done = period(f"c3,rla,dla,opportunity\n{MARS},mine\n", "--format", "report")
    assert done.stdout.split()[0] == "input_opportunity"


def test_dates_under_another_title_are_not_passed_over_in_silence(period):
    table = f"c3,rla,dla,Launch date\n{MARS},2026-03-09\n"
    done = period(table, "--site", "20,30", "--liftoff", "2026-03-01")
    assert "no column named liftoff, so --liftoff applies to every row" in done.stderr
