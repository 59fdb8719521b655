"""`--set`, its lists, and the columns of a table that do the same."""

import math
from itertools import product

import pytest
from pytest import approx
from socs_support import EARTH_RADIUS, G0, MU
from support import csv_rows, json_lines

from legacy_tools.departure.injection import DepartureSolver

JSON = ("--format", "json", "--opportunity", "1")
HIGH = {"semimajor_axis": 6878.137}


@pytest.fixture
def table(socs, tmp_path):
    def solve(text, *options, **others):
        (tmp_path / "t.csv").write_text(text, "utf-8")
        return socs("--targets", "t.csv", *options, **others)

    return solve


@pytest.fixture
def no_solve(monkeypatch):
    monkeypatch.setattr(DepartureSolver, "solve", None)


def numbers(done, key):
    return [float(row[key]) for row in csv_rows(done.stdout)]


def impulsive_mass_kg(mass_kg, isp_s, altitude_km, c3=8.788564):
    radius_km = EARTH_RADIUS + altitude_km
    delta_v_m_s = 1000 * (math.sqrt(c3 + 2 * MU / radius_km) - math.sqrt(MU / radius_km))
    return mass_kg * math.exp(-delta_v_m_s / (G0 * isp_s))


def test_every_key_does_what_its_line_of_the_file_does(socs):
    changes = {
        "initial_mass_kg=3t": ("initial_mass", 3000),
        "thrust_n=10kN": ("thrust", 10000),
        "ISP_S = 400": ("specific_impulse", 400),
        "steering=fixed": ("steering", 1),
        "min_duration_s=15min": ("lower_bound_on_the_duration", 900),
        "max_duration_s=2000": ("upper_bound_on_the_duration", 2000),
        "coast_s=50": ("final_coast", 50),
        "c3=7": ("C3", 7),
        "rla=-20": ("RLA", 340),
        "dla=10S": ("DLA", -10),
        "park_sma_km=7e6m": ("semimajor_axis", 7000),
        "park_eccentricity=0.02": ("eccentricity", 0.02),
        "park_inclination_deg=35": ("inclination", 35),
        "park_argper_deg=170": ("argument_of_perigee", 170),
        "park_raan_deg=355": ("RAAN", 355),
    }
    options = ["--format", "json", "--hold", "raan,argper"]
    (edited,) = json_lines(socs(*options, **dict(changes.values())).stdout)
    settings = [word for setting in changes for word in ("--set", setting)]
    assert json_lines(socs(*options, *settings).stdout) == [approx(edited, abs=1e-6)]
    assert edited["thrust_duration_s"] == approx(900)
    assert [edited[key] for key in ("initial_mass_kg", "thrust_n", "isp_s")] == [3000, 10000, 400]


def test_a_replaced_value_of_the_file_is_not_checked(socs):
    options = ["--set", "thrust_n=19840", "--set", "park_sma_km=6563.34", "--format", "json"]
    (found,) = json_lines(socs(*options, thrust=0, semimajor_axis=185).stdout)
    assert found["final_mass_kg"] == approx(1764.41944, abs=1e-4)


@pytest.mark.parametrize(
    ("settings", "perigee_km", "apogee_km"),
    [
        (["park_perigee_km=300", "park_apogee_km=900"], 300, 900),
        (["park_perigee_km=300"], 300, 6878.137 * 1.015 - EARTH_RADIUS),
        (["park_apogee_km=900"], 6878.137 * 0.985 - EARTH_RADIUS, 900),
        (["park_perigee_km=300", "park_eccentricity=0"], 300, 300),
        (["park_apogee_km=2421.863", "park_eccentricity=0.1"], 821.863, 2421.863),
        (["park_perigee_km=300", "park_sma_km=6778.137"], 300, 500),
    ],
)
def test_two_keys_fix_the_park_orbit(socs, settings, perigee_km, apogee_km):
    options = [word for setting in settings for word in ("--set", setting)]
    (found,) = json_lines(socs(*options, *JSON, **HIGH).stdout)
    sma_km, eccentricity = found["ignition_sma_km"], found["ignition_eccentricity"]
    altitudes_km = [sma_km * (1 + sign * eccentricity) - EARTH_RADIUS for sign in (-1, 1)]
    assert altitudes_km == approx([perigee_km, apogee_km], abs=1e-5)


def test_every_combination_of_lists_is_a_row(socs, tmp_path):
    lists = ["isp_s=300,450", "park_eccentricity=0", "park_perigee_km=200,400,1000"]
    done = socs("--impulsive", *(word for each in lists for word in ("--set", each)))
    wanted = list(product([300, 450], [200, 400, 1000]))
    assert (
        list(zip(numbers(done, "isp_s"), numbers(done, "park_perigee_km"), strict=True)) == wanted
    )
    assert numbers(done, "final_mass_kg") == approx([impulsive_mass_kg(4000, *x) for x in wanted])
    assert done.stderr == ""
    assert [path.name for path in tmp_path.iterdir()] == ["case.in"]


def test_rows_of_lists_equal_single_runs(socs):
    rows = json_lines(socs("--set", "burns=1,2", "--set", "steering=2,fixed", *JSON, **HIGH).stdout)
    for row, (burns, steering) in zip(rows, product([1, 2], [2, 1]), strict=True):
        (alone,) = json_lines(socs("--burns", burns, *JSON, steering=steering, **HIGH).stdout)
        assert (row["burns"], row["steering"]) == (burns, alone["steering"])
        assert row["final_mass_kg"] == approx(alone["final_mass_kg"], abs=1e-4)
        assert (row["burn2_start_s"] is None) == (burns == 1)


def test_the_readable_table_shows_what_varies(socs):
    options = ["--impulsive", "--set", "isp_s=300,450", "--format", "report"]
    assert [line.split()[0] for line in socs(*options).stdout.splitlines()] == [
        "isp_s",
        "300",
        "450",
    ]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--set", "thurst_n=5"], 'no key "thurst_n": the nearest is thrust_n'),
        (["--set", "mass=5"], "the nearest is initial_mass_kg"),
        (["--set", "inc=5"], "the nearest is park_inclination_deg"),
        (["--set", "c3_km2_s2=5"], "the nearest is c3."),
        (["--set", "thrust_n"], "expected KEY=VALUE"),
        (["--set", "thrust_n=10kNN"], 'thrust_n: "kNN" is no unit of force: the nearest is kN'),
        (["--set", "isp_s=300,-5"], 'isp_s: expected a number above 0, found "-5"'),
        (["--set", "isp_s=300,"], "isp_s: expected"),
        (["--set", "isp_s=300..450"], "and no range"),
        (["--set", "thrust_n=10,20kN"], "give each its own"),
        (["--set", "steering=free"], "steering: expected fixed or variable"),
        (["--set", "burns=1.5"], "burns: expected a whole number from 1 to 10"),
        (["--set", "isp_s=1", "--set", "isp_s=2"], "--set isp_s does not go with --set isp_s"),
        (["--set", "burns=2", "--burns", "3"], "--burns does not go with --set burns"),
        (["--set", "burns=2", "--impulsive"], "--set burns does not go with --impulsive"),
        ([f"--set={key}={'1,' * 49}1" for key in ("c3", "rla", "dla")], "125,000 solves"),
    ],
)
def test_a_bad_setting_is_named_before_any_solve(socs, no_solve, options, message):
    assert message in " ".join(socs(*options, status=2).stderr.split())


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (["park_sma_km=185"], "park_sma_km: the park orbit's perigee is"),
        (
            ["park_perigee_km=900"],
            "park_perigee_km: no orbit has its perigee at an altitude of 900",
        ),
        (["park_perigee_km=1", "park_apogee_km=2", "park_sma_km=7e3"], "two of these are enough"),
        (["min_duration_s=2000"], "min_duration_s: expected an upper bound of 2000 s or more"),
    ],
)
def test_values_that_do_not_go_together_are_named_by_their_keys(socs, no_solve, settings, message):
    assert message in socs(*(f"--set={each}" for each in settings), status=1).stderr


def test_a_faulty_row_is_told_of_first_and_keeps_its_place(socs):
    done = socs("--set", "park_sma_km=7000,6000", "--opportunity", "1", NLP_output=3, status=1)
    assert done.stderr.startswith("case.in: park_sma_km=6000: park_sma_km: the park orbit's")
    assert done.stderr.count("below the surface") == 1
    assert [bool(row["error"]) for row in csv_rows(done.stdout)] == [False, True]


def test_a_key_that_has_no_effect_gets_a_note(socs):
    said = socs("--impulsive", "--set", "park_argper_deg=5,6", "--set", "thrust_n=5").stderr
    assert "--set park_argper_deg does not turn the park orbit without --hold argper" in said
    assert "an impulse does not depend on --set thrust_n" in said


def test_columns_apply_without_a_target_and_a_blank_leaves_the_other_value(table):
    text = "name,isp_s,Initial mass (kg),park_perigee_km\na,300,2 t,200\nb,,,400\n"
    done = table(text, "--impulsive", "--set", "park_eccentricity=0", "--set", "isp_s=320")
    wanted = [impulsive_mass_kg(2000, 300, 200), impulsive_mass_kg(4000, 320, 400)]
    assert numbers(done, "final_mass_kg") == approx(wanted)
    assert (numbers(done, "isp_s"), numbers(done, "initial_mass_kg")) == ([300, 320], [2000, 4000])
    assert list(csv_rows(done.stdout)[0])[:3] == ["file", "name", "isp_s"]


@pytest.mark.parametrize(
    ("text", "item", "values"),
    [
        ("thrust_n\n15kN\n30000\n", "thrust", [15000, 30000]),
        ("steering\nfixed\n2\n", "steering", [1, 2]),
        ("c3\n5\n15\n", "C3", [5, 15]),
        ("c3,rla,dla,isp_s\n8.788564,349.68004,-6.666253,400\n", "specific_impulse", [400]),
    ],
)
def test_a_column_equals_the_edited_file(socs, table, text, item, values):
    for row, value in zip(json_lines(table(text, *JSON).stdout), values, strict=True):
        (alone,) = json_lines(socs(*JSON, **{item: value}).stdout)
        for key in ("final_mass_kg", "thrust_n", "isp_s", "c3_km2_s2"):
            assert row[key] == approx(alone[key], abs=1e-4)


def test_a_bad_cell_fails_its_row_and_shows_no_other_value_in_its_place(table):
    done = table("c3,rla,dla,isp_s\n9,10,5,300\n9,10,5,high\n", "--impulsive", status=1)
    _, bad = csv_rows(done.stdout)
    assert (bad["isp_s"], bad["final_mass_kg"]) == ("high", "")
    assert bad["error"].startswith("isp_s: expected")
    said = table("thrust_n\n10 kNN\n", status=1).stderr
    assert 't.csv:2: thrust_n: "kNN" is no unit of force: the nearest is kN' in said


def test_the_unit_in_a_keys_name_holds_whatever_the_table_declares(table):
    done = table("# units: SI\npark_sma_km\n7000\n", "--impulsive", eccentricity=0)
    assert numbers(done, "ignition_sma_km") == approx([7000])
    assert "keep one" in table("park_sma_km,park_sma_m\n7000,7e6\n", status=1).stderr


@pytest.mark.parametrize(
    ("title", "name"),
    [
        ("thrust (kN)", "thrust_n"),
        ("thrust_n (kN)", "thrust_n"),
        ("Specific impulse", "isp_s"),
        ("launch_mass_lb", "initial_mass_kg"),
        ("altitude_km", "park_perigee_km"),
        ("ecc", "park_eccentricity"),
        ("park_inclinaton_deg", "park_inclination_deg"),
        ("dry_mass_kg", None),
        ("case", None),
        ("periapsis_km", None),
    ],
)
def test_which_titles_look_like_keys(table, title, name):
    said = table(f"c3,rla,dla,{title}\n9,10,5,1\n", "--impulsive").stderr
    assert said.endswith(f"{title} would be {name}\n") if name else not said


def test_columns_that_only_look_like_keys_get_one_note(table):
    text = "c3,rla,dla,mass_kg,sma_km,inclination,flight_days\n9,10,5,100,-4e4,60,200\n"
    done = table(text, "--impulsive", eccentricity=0)
    (line,) = done.stderr.splitlines()
    assert line.endswith(
        "mass_kg would be initial_mass_kg, sma_km would be park_sma_km, "
        "inclination would be park_inclination_deg"
    )
    assert numbers(done, "final_mass_kg") == approx([impulsive_mass_kg(4000, 450, 185.203, 9)])


def test_a_table_of_nothing_but_lookalikes_is_refused_with_the_right_names(table):
    said = table("mass_kg,thrust,isp\n1000,500,300\n", status=1).stderr
    assert "mass_kg would be initial_mass_kg, thrust would be thrust_n, isp would be isp_s" in said


@pytest.mark.parametrize("setting", ["isp_s=320", "isp_s=320,330"])
def test_a_setting_that_a_column_would_hide_is_refused(table, setting):
    said = table("c3,rla,dla,isp_s\n9,10,5,300\n", "--set", setting, status=2).stderr
    assert "--set isp_s does not go with the column isp_s" in said


@pytest.mark.parametrize("output_format", ["csv", "json"])
def test_the_programs_own_output_runs_again_with_another_vehicle(socs, table, output_format):
    first = socs("--set", "c3=5,9", "--opportunity", "1", "--format", output_format).stdout
    done = table(first, "--opportunity", "1", specific_impulse=400, steering=1)
    assert (numbers(done, "isp_s"), numbers(done, "input_isp_s")) == ([400, 400], [450, 450])
    assert numbers(done, "c3_km2_s2") == approx([5, 9])
    assert {row["steering"] for row in csv_rows(done.stdout)} == {"fixed"}


def test_each_row_gets_a_numbered_ephemeris(socs, tmp_path):
    socs("--set", "coast_s=100,200", "--oem", "a.oem", "--epoch", "2026-01-01")
    texts = [(tmp_path / f"a_{number}.oem").read_text() for number in (1, 2)]
    ends = [text.split("STOP_TIME = 2026-01-01T")[-1][:8] for text in texts]
    assert ends == ["00:09:57", "00:11:37"]


def test_a_row_of_units_and_a_frame_hold_for_a_table_without_a_whole_target(table):
    done = table("name,isp_s,initial_mass_kg\n,s,kg\na,300,1000\n", "--impulsive")
    assert (numbers(done, "isp_s"), numbers(done, "initial_mass_kg")) == ([300], [1000])
    done = table('"RLA (deg, ecliptic)","DLA (deg, ecliptic)"\n90,0\n', "--impulsive")
    assert numbers(done, "dla_deg") == approx([23.439291])
    assert "alone cannot be turned" in table("# frame: ECLIPJ2000\ndla\n5\n", status=1).stderr
