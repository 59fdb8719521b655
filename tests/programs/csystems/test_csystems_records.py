"""Each JSON key, against the number that the original prints for it."""

import re

import pytest
from csystems_support import ECF_KEYS, FILES, STATE_KEYS, csystems, file_text, record
from pytest import approx
from support import EXPECTED


def state(keys=STATE_KEYS):
    return [*keys[:3], None, *keys[3:], None]


ELEMENTS = ["sma_km", "eccentricity", "inclination_deg", "argper_deg", "raan_deg"]
ELEMENTS += ["true_anomaly_deg", "arglat_deg"]
ORBIT = [*ELEMENTS, "period_s"]
MEE = ["semiparameter_km", "mee_f", "mee_g", "mee_h", "mee_k", "true_longitude_deg"]
PLACE = ["latitude_deg", "east_longitude_deg", "altitude_km"]
PATH = ["east_longitude_deg", "declination_deg", "flight_path_angle_deg", "azimuth_deg"]
PATH += ["radius_km", "speed_km_s"]
OVER_EARTH = ["lan_deg", "energy_km2_s2", "inertial_flight_path_angle_deg", "right_ascension_deg"]
OVER_EARTH += ["declination_deg", *PLACE]
OF_APSIS = ["km", "speed_km_s", "altitude_km", "latitude_deg"]
APSIDES = [f"{apsis}_{key}" for key in OF_APSIS for apsis in ("periapsis", "apoapsis")]
OF_HYPERBOLA = [f"periapsis_{key}" for key in OF_APSIS]
OF_HYPERBOLA += ["c3_km2_s2", "rla_deg", "dla_deg", "true_anomaly_infinity_deg", "v_infinity_km_s"]
TLE = ["tle_eccentricity", "tle_mean_motion_rev_day", "tle_mean_anomaly_deg"]
TLE += ["tle_inclination_deg", "tle_argper_deg", "tle_raan_deg"]

KEYS_IN_THE_ORDER_PRINTED = {
    "geodata1.geodetic-eci": [*PLACE, *STATE_KEYS[:3], None],
    "ecidata1.eci-ecf": [*state(), *state(ECF_KEYS)],
    "ecidata1.eci-elements": ["gast_deg", *state(), *ORBIT, *OVER_EARTH, *APSIDES],
    "ecidata3.eci-elements": ["gast_deg", *state(), *ELEMENTS, *OVER_EARTH, *OF_HYPERBOLA],
    "oedata1.elements-eci": [*state(), *ORBIT],
    "fpcdata1.fpc-eci": ["gast_deg", *state(), *PATH],
    "ecidata2.eci-fpc": ["gast_deg", *state(), *PATH],
    "oedata1.elements-mee": [*ORBIT, *MEE],
    "meedata1.mee-elements": [*ORBIT, *MEE],
    "molniya.mean-elements": [*ORBIT, *(f"mean_{key}" for key in ORBIT)],
    "rv2tle1.tle": [*state(), *ORBIT, *OVER_EARTH, *APSIDES, *TLE],
}


@pytest.mark.parametrize(("golden", "keys"), KEYS_IN_THE_ORDER_PRINTED.items())
def test_the_keys_hold_what_the_report_prints(golden, keys):
    name, calculation = golden.split(".")
    report = (EXPECTED / f"csystems/{golden}.txt").read_text().partition("Two Line Elements\n")[0]
    printed = re.findall(r"[-+]?\d+\.\d{8,}(?:e[-+]\d+)?", report)
    found = record("--calc", calculation, f"{name}.dat")
    for key, text in zip(keys, printed, strict=True):
        if key:
            wanted = float(text) * (3600 if key.endswith("period_s") else 1)
            # The errors of the original's own iterations, as in the golden files' test
            tolerance = 1e-4 if key.startswith("mean_") else 2e-7
            assert found[key] == approx(wanted, abs=tolerance), key


def test_the_miss_of_a_tle_is_given():
    assert 0 <= record("--calc", "tle", "rv2tle1.dat")["tle_miss_km"] < 1e-3


def test_the_three_time_scales_under_a_table_with_a_new_leap_second(tmp_path):
    """TAI - UTC is 38 s here, and ERFA's TDB - TT is 1.632 ms on this day."""
    path = tmp_path / "Leap_Second.dat"
    path.write_text(" 57754.0  1  1 2017  37\n 60676.0  1  1 2025  38\n")
    wanted = {
        "utc": "2025-04-01T00:00:00.000000",
        "tt": "2025-04-01T00:01:10.184000",
        "tdb": "2025-04-01T00:01:10.185632",
    }
    for calculation, given in (("utc-tdb", "utc"), ("tdb-utc", "tdb")):
        found = record("--calc", calculation, "--leap-seconds", path, "--at", wanted[given])
        assert {key: found[key] for key in wanted} == wanted


def test_tdb_utc_takes_the_date_of_a_file_as_tdb():
    text = (FILES / "ecidata1.dat").read_text().replace("UTC", "TDB")
    found = record("--calc", "tdb-utc", "-", stdin=text)
    assert (found["tdb"], found["warnings"]) == ("2013-04-25T10:20:30.000000", None)


@pytest.mark.parametrize("name", ["ecidata1.dat", "states.csv"])
def test_extended_adds_every_key_to_the_report(name):
    options = ["--calc", "eci-ecf", "--format", "report", name]
    added = csystems("--extended", *options).stdout.split("at full precision")[1]
    assert all(f"\n{key} " in added for key in ["utc_jd", "gast_deg", *ECF_KEYS])
    assert "at full precision" not in csystems(*options).stdout


def test_an_angle_just_under_360_is_printed_as_0():
    text = file_text("5, 1, 2013", "0, 0, 0", 10, 359.9999999999, 300)
    report = csystems("--calc", "geodetic-eci", "-", stdin=text).stdout
    assert "geographic longitude        0.00000000 degrees" in report


def test_tdb_utc_doubts_a_file_that_is_annotated_as_utc():
    found = record("--calc", "tdb-utc", "ecidata1.dat")
    assert found["tdb"] == "2013-04-25T10:20:30.000000"
    assert "line 9 is read as TDB" in found["warnings"] and "annotated as UTC" in found["warnings"]
    example = csystems("--calc", "tdb-utc", "--example").stdout
    assert record("--calc", "tdb-utc", "-", stdin=example)["warnings"] is None


@pytest.mark.parametrize(
    ("label", "options", "advice"),
    [
        ("EME2000", ["--calc=eci-ecf"], "--frame j2000"),
        ("TEME", ["--calc=eci-ecf"], "--frame teme"),
        ("true of date", ["--calc=tle"], "--frame tod"),
        ("J2000 ecliptic", ["--frame=j2000"], "--frame ecliptic"),
        ("ECEF", ["--frame=j2000"], "Earth-fixed"),
        ("J2000", ["--frame=j2000"], None),
        ("TEME", ["--calc=tle"], None),
        ("J2000 ecliptic", ["--frame=ecliptic"], None),
    ],
)
def test_an_annotation_that_names_another_frame_is_doubted(label, options, advice):
    clean = (FILES / "ecidata1.dat").read_text()
    found = record(*options, "-", stdin=clean.replace("ECI position", f"{label} position"))
    assert advice in found["warnings"] if advice else found["warnings"] is None
    assert found | {"warnings": None} == record(*options, "-", stdin=clean)
