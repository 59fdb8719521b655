"""The vector tables of JPL Horizons."""

import re

import pytest
from ephemeris_files import (
    FIRST,
    HORIZONS_CSV,
    HORIZONS_HEADER,
    HORIZONS_TEXT,
    SECOND,
    changed,
    read_text,
)
from pytest import approx

BOTH = pytest.mark.parametrize("text", [HORIZONS_TEXT, HORIZONS_CSV], ids=["text", "csv"])
AU_KM = 149597870.7
UNLABELLED = re.sub(r"\b(V?[XYZ]|LT|RG|RR) ?=", " ", HORIZONS_TEXT)


@BOTH
def test_the_states_and_what_describes_them(tmp_path, text):
    found = read_text(tmp_path, text)
    assert found.states == FIRST + SECOND
    # TT - UTC is 69.184 s, and TDB - TT is -0.1 ms on 1 January.
    assert found.rows[1].utc[:24] == "2020-01-01T00:08:50.8161"
    assert found.rows[1][3:7] == ("j2000", "Earth", "Probe (spacecraft) (-999)", None)


@pytest.mark.parametrize(
    "text",
    [
        UNLABELLED,
        HORIZONS_TEXT.replace(" TDB\n", " TDB [del_T=     69.183900 s]\n"),
        re.sub(" +", "\t", HORIZONS_TEXT),
        changed(HORIZONS_CSV, "JDTDB,   Calendar Date (TDB)", "JDCT ,   "),
        HORIZONS_CSV.replace(",", ";").replace("\n", ";;;\r\n"),
        HORIZONS_CSV.replace(",", "\t"),
        changed(HORIZONS_CSV, "JDTDB,   Calendar Date (TDB)", "JD, Date"),
        re.sub(r"(A\.D\.[^,]*)", r'"\1"', HORIZONS_CSV),
    ],
    ids=[
        "no labels",
        "delta-T",
        "tabs",
        "old",
        "spreadsheet",
        "tab separated",
        "no scale",
        "quoted",
    ],
)
def test_other_forms_read_the_same(tmp_path, text):
    found = read_text(tmp_path, text)
    assert found.states == FIRST + SECOND
    assert found.rows[1].utc[:24] == "2020-01-01T00:08:50.8161"


@BOTH
@pytest.mark.parametrize(("units", "length_km"), [("KM-D", 1), ("AU-D", AU_KM)])
def test_units(tmp_path, text, units, length_km):
    state = read_text(tmp_path, changed(text, "KM-S", units)).rows[0].state
    assert state[:3] == approx([x * length_km for x in FIRST[:3]], rel=1e-15)
    assert state[3:] == approx([x * length_km / 86400 for x in FIRST[3:]], rel=1e-15)


@BOTH
@pytest.mark.parametrize(
    ("scale", "utc"),
    [("UT ", "2020-01-01T00:10:00.000000"), ("TT", "2020-01-01T00:08:50.816000")],
)
def test_time_scales(tmp_path, text, scale, utc):
    assert read_text(tmp_path, text.replace("TDB", scale)).rows[1].utc == utc


def test_an_early_date_comes_from_its_julian_date(tmp_path):
    """Horizons may write it in either calendar: 1 January 1500 (Julian) is 10 January."""
    text = changed(
        HORIZONS_CSV, "2458849.500000000, A.D. 2020-Jan-01", "2268932.5, A.D. 1500-Jan-10"
    )
    assert read_text(tmp_path, text.replace("TDB", "UT")).rows[0].utc[:13] == "1500-01-01T00"


@pytest.mark.parametrize(
    ("frame", "plane", "axes"),
    [
        ("Ecliptic of J2000.0", "", "ecliptic"),
        ("ICRF/J2000.0", "Ecliptic and Mean Equinox of Reference Epoch", "ecliptic"),
        ("ICRF/J2000.0", "Earth Mean Equator and Equinox of Reference Epoch", "j2000"),
        ("ICRF/J2000.0", "Body Mean Equator and Node of Date", None),
        ("FK4/B1950.0", "Ecliptic and Mean Equinox of Reference Epoch", None),
        ("IAU_MARS body equator and node of date", "", None),
        ("ITRF93", "", None),
    ],
)
def test_frames(tmp_path, frame, plane, axes):
    text = changed(HORIZONS_CSV, "ICRF", frame + (plane and f"\nCoordinate systm: {plane}"))
    assert read_text(tmp_path, text).rows[0].axes == axes


def test_each_table_of_a_file_has_its_own_header(tmp_path):
    second = changed(HORIZONS_CSV, "Earth (399)", "Sun (10)", "KM-S", "KM-D")
    rows = read_text(tmp_path, HORIZONS_TEXT + second).rows
    assert [row.center for row in rows] == ["Earth", "Earth", "Sun", "Sun"]
    assert [rows[0].state[3], rows[2].state[3]] == approx([1.5, 1.5 / 86400])


def test_states_that_include_the_light_time_get_a_warning(tmp_path):
    rows = read_text(tmp_path, changed(HORIZONS_CSV, "GEOMETRIC", "LT CORRECTED")).rows
    assert ["light time" in row.warnings for row in rows] == [True, True]


@pytest.mark.parametrize(
    "text",
    [
        changed(HORIZONS_CSV, " 900.0,", ""),
        changed(HORIZONS_CSV, " 900.0,", " 900,0,"),
        changed(HORIZONS_CSV, "900.0", "n.a."),
        changed(HORIZONS_TEXT, " VX= 1.500000E+00 VY= 1.020000E+01 VZ= 4.800000E+00\n", ""),
        changed(HORIZONS_TEXT, "VX= 1.5", "VY= 1.5"),
        changed(HORIZONS_TEXT, "7.000000E+03", "7.000 000E+03"),
        re.sub(r".*4\.800000E.*\n", "", UNLABELLED),
    ],
    ids=range(7),
)
def test_a_damaged_record_fails_alone(tmp_path, text):
    first, second = read_text(tmp_path, text).rows
    assert first.error
    assert (second.state, second.error) == (SECOND, "")


def test_a_record_that_lost_its_time_is_not_dropped_in_silence(tmp_path):
    text = re.sub(r"2458849\.5069.*\n", "", HORIZONS_TEXT)
    assert "one each of" in read_text(tmp_path, text).rows[0].error


def test_a_table_without_its_end_lends_no_units_to_the_next(tmp_path):
    text = changed(HORIZONS_CSV, "$$EOE", "") + changed(HORIZONS_CSV, "KM-S", "KM-D")
    found = read_text(tmp_path, text)
    assert "it has no $$EOE" in found.refusal
    assert [row.state for row in found.rows if not row.error] == [FIRST, SECOND]


def with_titles(titles):
    return f"{HORIZONS_HEADER}{titles}\n*******\n$$SOE\n2458849.5, 1, 2, 3, 4, 5, 6, 7\n$$EOE\n"


REFUSED = {
    "observer table": (with_titles(" Date__(UT)__HR:MN     R.A._____(ICRF)_____DEC"), 0),
    "orbital elements": (with_titles("JDTDB\n   EC    QR   IN\n   OM    W    Tp"), 0),
    "no velocities": (with_titles("JDTDB, Calendar Date (TDB), X, Y, Z,"), 0),
    "no positions": (with_titles("JDTDB\n   VX    VY    VZ"), 0),
    'without its "Output units" line': (changed(HORIZONS_CSV, "Output units", "Output"), 0),
    'without its "Reference frame" line': (changed(HORIZONS_CSV, "Reference frame", "Ref"), 0),
    'the units "AU-S"': (changed(HORIZONS_CSV, "KM-S", "AU-S"), 0),
    'the site "Goldstone"': (changed(HORIZONS_CSV, "BODY CENTER", "Goldstone"), 0),
    "cut short": (HORIZONS_CSV[: HORIZONS_CSV.index("75,\n$$EOE")], 1),
    "has no $$SOE": (HORIZONS_CSV + changed(HORIZONS_CSV, "$$SOE", ""), 2),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_the_cause_and_keeps_the_states_before_it(tmp_path, cause):
    text, kept = REFUSED[cause]
    found = read_text(tmp_path, text)
    assert cause in found.refusal
    assert len(found.rows) == kept
