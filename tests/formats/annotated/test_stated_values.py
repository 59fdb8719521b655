"""What stands beside a value is applied, doubted or refused, and a plain remark does nothing."""

import math

import pytest
from pytest import approx
from stating import read_text, rewritten
from support import DATA, INPUTS, SAMPLES, edited

from legacy_tools import InputError

GFORTRAN = [
    line.split(maxsplit=1) for line in (DATA / "gfortran_reads.txt").read_text().splitlines()[1:]
]


@pytest.mark.parametrize(("outcome", "line"), GFORTRAN)
def test_a_line_is_read_as_gfortran_reads_it(outcome, line):
    if outcome in ("refused", "null"):
        with pytest.raises(InputError, match=r"^case:16: x position"):
            rewritten("x position", line)
    else:
        assert rewritten("x position", line).result == float(outcome)


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("altitude", "300 m", 0.3),
        ("altitude", "300m", 0.3),
        ("altitude", "300 m MSL", 0.3),
        ("altitude", "300 m above sea level", 0.3),
        ("altitude", "300 ! metres", 0.3),
        ("altitude", "100 n.mi. (was 90)", 185.2),
        ("altitude", "1000 ft = 305 m", 0.3048),
        ("east longitude", "80.6 W (Cape Canaveral)", 279.4),
        ("east longitude", "W 80.6", 279.4),
        ("east longitude", "80 36 0 W", 279.4),
        ("east longitude", "80.6 degrees west of Greenwich", 279.4),
        ("east longitude", "5h 22m 24s W", 279.4),
        ("latitude", "28°30\u2032 S", -28.5),
        ("latitude", "28 deg 30 min", 28.5),
        ("latitude", "28 30' 36\" S", -28.51),
        ("latitude", "28.5 deg. S", -28.5),
        ("latitude", "-0°30'", -0.5),
        ("latitude", "28:30:36", 28.51),
        ("latitude", "28d 30m 36 S", -28.51),
        ("RLA", "23 h 18 m 43.2 s", 349.68),
        ("RLA", "23.312 h", 349.68),
        ("initial mass", "8818.5 lbm", 8818.5 * 0.45359237),
        ("thrust", "90 mN", 0.09),
        ("thrust", "2 MN", 2e6),
        ("lower bound on the duration", "1.0 minutes", 60),
        ("upper bound on the duration", "20 min", 1200),
        ("upper bound on the duration", "1h30m", 5400),
        ("upper bound on the duration", "1:00:30", 3630),
        ("C3", "8.8e6 (m/s)**2", 8.8),
    ],
)
def test_a_unit_or_a_hemisphere_is_applied_with_a_note(name, text, value):
    found = rewritten(name, text)
    assert found.result == approx(value, rel=1e-14)
    assert found.warnings == []
    (note,) = found.notes
    assert note.startswith("line ")
    assert f'{name}: "{text}" is read as {value:.12g}' in note


@pytest.mark.parametrize(
    ("name", "text", "doubt"),
    [
        ("lower bound on the duration", "1.0 min", "as a unit it would give 60 s"),
        ("altitude", "300 m pad", "as a unit it would give 0.3 km"),
        ("altitude", "300 m = 0.3 km", "as a unit it would give 0.3 km"),
        ("altitude", "300 Ft Worth", "taken as a remark"),
        ("altitude", "300 feet in the original", "taken as a remark"),
        ("altitude", "300 ! altitude in m", "its remark says m"),
        ("altitude", "1.2 million km", "no factor"),
        ("altitude", "1.05 Re", "no sure unit"),
        ("altitude", "300 E1 stage", "no exponent"),
        ("altitude", "300.5, 400", "only the first number"),
        ("initial mass", "4000 pounds converted to kg", "taken as a remark"),
        ("initial mass", "4 tons", "no sure unit"),
        ("final coast", "2 hour of launch", "taken as a remark"),
        ("thrust", "2 x 9920 N", "arithmetic"),
        ("thrust", "2000 kg", "no unit of force"),
        ("specific impulse", "4413 m/s", "no unit of time"),
        ("east longitude", "80.6 West Coast site", "it would mean west"),
        ("east longitude", "80.6 S", "neither east nor west"),
        ("latitude", "-28.5 S", "south once"),
        ("true anomaly", "43.8 ! mean anomaly", "annotated as the mean anomaly"),
        ("inclination", "100 ! raan", "annotated as RAAN"),
    ],
)
def test_what_may_be_meant_either_way_keeps_the_bare_number_with_a_warning(name, text, doubt):
    found = rewritten(name, text)
    assert found.result == float(text.split()[0].rstrip(","))
    (warning,) = found.warnings
    assert doubt in warning


def test_a_line_of_any_length_keeps_its_unit_and_is_never_cut_to_another_number():
    assert rewritten("altitude", "300" + " " * 100_000 + "m").result == 0.3
    assert rewritten("altitude", "300 m, " + "x " * 100_000).result == 0.3
    assert rewritten("time", "10, 20, 30" + " " * 100_000 + "$").result[:3] == (10, 20, 30)
    with pytest.raises(InputError, match="expected a number"):
        rewritten("altitude", "3." + "0" * 1000 + "d2")


def test_a_repeat_count_is_no_factor():
    found = rewritten("thrust", "2*9920")
    assert found.result == 9920
    assert "repeat count" in found.warnings[0]


def test_h_after_a_time_step_may_be_its_symbol():
    source = "hyper_socs/hyper3.in"
    steps = {
        text: read_text(
            edited(source, rows_of_the_solution_file=3, points_or_time_step=text), SAMPLES[source]
        )
        for text in ("10 ! h", "2 min")
    }
    assert [found.result["points or time step"] for found in steps.values()] == [10, 120]
    assert [len(found.warnings) for found in steps.values()] == [1, 0]


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("altitude", "3138 .76", "expected a number"),
        ("altitude", "398 600 km", "expected a number"),
        ("altitude", "3.9 x 10^5", "expected a number"),
        ("altitude", "3.9 e5 m", "expected a number"),
        ("final coast", "550.0d", "expected a number"),
        ("final coast", "20:00", "expected a number"),
        ("latitude", "28°60'", "must be below 60"),
        ("latitude", "1.6 rad", "-90 to 90"),
        ("RLA", "23:18:43.2", "hours or degrees"),
    ],
)
def test_refusals(name, text, cause):
    with pytest.raises(InputError, match=f"{name}: .*{cause}"):
        rewritten(name, text)


REMARKS = """! nominal|# was 3000|/ from GMAT|M. Smith's value|see p. 3|rev B|day 2|s/c value|N/A
w/ margin|S-IVB|H-IIA|g0 = 9.81|t = 0|upper stage|a guess|2nd try|of 2013-04-25|Q3 baseline|<- new
(100 nmi)|(= 8818 lb)|converted from feet|was in radians|not metres|error 10 m|Western Range
local copy|launch due east|perigee altitude is 185 km|d'après Eagle|J2000|(est.)|3-sigma"""


@pytest.mark.parametrize(("source", "kind"), SAMPLES.items(), ids=list(SAMPLES))
def test_ordinary_remarks_change_nothing_and_get_no_message(source, kind):
    lines = (INPUTS / source).read_text().split("\n")
    clean = read_text("\n".join(lines), kind)
    assert (clean.notes, clean.warnings) == ([], [])
    values = {item.line for item in kind.items if not item.find}
    for remark in REMARKS.replace("\n", "|").split("|"):
        remarked = [f"{line} {remark}" if n in values else line for n, line in enumerate(lines, 1)]
        assert read_text("\n".join(remarked), kind) == clean, remark


def test_a_unit_in_an_english_file_is_turned_to_feet():
    source = "hyperbola/hyper2.in"
    text = edited(source, units=1, x_position="0.3048 km", x_velocity="3.048 m/s")
    values = read_text(text, SAMPLES[source]).result
    assert (values["x position"], values["x velocity"]) == approx((1000, 10))


@pytest.mark.parametrize(
    ("line", "velocity"),
    [
        ("-5.2 4.25 2.38", (-5.2, 4.25, 2.38)),
        ("-5.2, 4.25, 2.38 ! at burnout", (-5.2, 4.25, 2.38)),
        ("[-5.2; 4.25; 2.38];", (-5.2, 4.25, 2.38)),
        ("-5200 4250 2380 m/s", (-5.2, 4.25, 2.38)),
        ("-5200 m/s, 4.25 km/s, 2380 m/s", (-5.2, 4.25, 2.38)),
        ("2*0.0, 7.5", (0, 0, 7.5)),
        ("3*0.0", (0, 0, 0)),
    ],
)
def test_a_vector_on_one_line(line, velocity):
    source = "csystems/ecidata1.dat"
    lines = (INPUTS / source).read_text().splitlines()
    values = read_text("\n".join([*lines[:18], line]), SAMPLES[source]).result
    assert [values[f"{axis} velocity"] for axis in "xyz"] == approx(velocity)
    assert math.isclose(values["z position"], -2670.28756008413)


@pytest.mark.parametrize("line", ["-5.2 4.25", "-5.2 4.25 2.38 1.0"])
def test_a_vector_of_two_or_four_numbers_is_refused(line):
    source = "csystems/ecidata1.dat"
    lines = (INPUTS / source).read_text().splitlines()
    with pytest.raises(InputError, match="velocity"):
        read_text("\n".join([*lines[:18], line]), SAMPLES[source])
