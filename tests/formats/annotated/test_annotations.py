"""An annotation never changes a value. One that names only something else earns a warning."""

import re

import pytest
from stating import read_text, rewritten
from support import INPUTS, SAMPLES

from legacy_tools.formats.annotated.layout import example_text


@pytest.mark.parametrize(
    ("name", "annotation", "both_meanings"),
    [
        ("x velocity", "x velocity (m/s)", "line 28 .* 7.77691883 km/s.* 0.00777691883 km/s"),
        ("altitude", "altitude in feet", "line 21 .* 300 km.* says ft"),
        ("altitude", "alt_m", "says m"),
        ("altitude", "altitude meters (geodetic)", "says m"),
        ("altitude", "altitude (m above sea level)", "says m"),
        ("altitude", "altitude, SI", "says m"),
        ("altitude", "altitude (Earth radii)", "in km; .*Earth radii"),
        ("altitude", "radius (km)", "read as altitude.* a radius"),
        ("thrust", "thrust, kN", "19840 N.* says kN"),
        ("C3", "v-infinity (km/s)", "line 59 is read as C3.* v-infinity"),
        ("RLA", "declination (deg)", "RLA.* a declination"),
        ("RLA", "DLA (degrees)", "RLA.* DLA"),
        ("true anomaly", "mean anomaly (degrees)", "true anomaly.* the mean anomaly"),
        ("semimajor axis", "perigee altitude", "semimajor axis.* an altitude"),
        ("east longitude", "west longitude (degrees)", "east positive.* says west"),
        ("east longitude", "longitude (positive westward)", "says west"),
        ("latitude", "geocentric latitude", "the geocentric latitude"),
        ("date", "date (day, month, year)", r"line 6 .*\(month, day, year\).* day, month, year"),
        ("date", "date DDMMYYYY", "day, month, year"),
        ("time", "time (EST)", "UTC.* a zone time"),
        ("time", "TDB time", "UTC.* another scale"),
    ],
)
def test_another_meaning_gets_a_warning_with_both(name, annotation, both_meanings):
    found = rewritten(name, annotation=annotation)
    assert found.result == rewritten(name).result
    (warning,) = found.warnings
    assert re.search(both_meanings, warning)


@pytest.mark.parametrize(
    ("name", "annotation"),
    [
        ("x velocity", "x-component of the velocity (feet/second or kilometers/second)"),
        ("altitude", "altitude (km or m)"),
        ("altitude", "altitude, good to 10 m"),
        ("altitude", "altitude (converted from feet)"),
        ("altitude", "altitude at Ft Worth"),
        ("altitude", "Höhe"),
        ("semimajor axis", "size for a 185 km altitude"),
        ("C3", "v-infinity squared"),
        ("true anomaly", "true anomaly (not the mean anomaly)"),
        ("east longitude", "longitude (+ east, - west)"),
        ("east longitude", "longitude (west is negative)"),
        ("latitude", "latitude (degrees, geodetic)"),
        ("latitude", "latitude (N +, S -)"),
        ("time", "time (est.)"),
        ("time", "UTC time of the GPS fix"),
    ],
)
def test_an_annotation_that_agrees_or_says_nothing_gets_none(name, annotation):
    assert rewritten(name, annotation=annotation) == rewritten(name)


@pytest.mark.parametrize(
    ("name", "value", "annotation"),
    [
        ("altitude", "300 km", "altitude (m)"),
        ("altitude", "0", "altitude (m)"),
        ("east longitude", "80.6 W", "west longitude"),
        ("date", "2013-05-01", "date (day, month, year)"),
        ("date", "5, 5, 2013", "date (day, month, year)"),
        ("time", "10:20:30Z", "time (EST)"),
    ],
)
def test_a_value_that_settles_the_matter_gets_none(name, value, annotation):
    assert rewritten(name, value, annotation).warnings == []


@pytest.mark.parametrize(("source", "kind"), SAMPLES.items(), ids=list(SAMPLES))
@pytest.mark.parametrize("title", ["units: SI", "mean anomaly in radians, EST", "Ft Worth (m)"])
def test_a_title_counts_for_nothing(source, kind, title):
    clean = (INPUTS / source).read_text()
    assert read_text(f"{title}\n\n{clean}", kind) == read_text(clean, kind)


@pytest.mark.parametrize("kind", SAMPLES.values(), ids=list(SAMPLES))
def test_the_examples_get_no_message(kind):
    found = read_text(example_text(kind), kind)
    assert (found.notes, found.warnings) == ([], [])


def test_two_annotations_that_changed_places_get_a_warning_each():
    source = "hyper_socs/hyper3.in"
    lines = (INPUTS / source).read_text().split("\n")
    lines[13], lines[16] = "thrust", "initial mass"
    found = read_text("\n".join(lines), SAMPLES[source])
    assert found.result["thrust"] == 19840
    assert found.warnings == [
        "line 15 is read as initial mass, but is annotated as thrust",
        "line 18 is read as thrust, but is annotated as initial mass",
    ]
