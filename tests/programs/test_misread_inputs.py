"""Inputs that are easily misread, through the commands: what the user gets, and is told."""

import pytest
from pytest import approx
from support import edited, invoke, json_lines

GEODETIC, HYPERBOLA, DEPARTURE = (
    "csystems/geodata1.dat",
    "hyperbola/hyper2.in",
    "hyper_socs/hyper3.in",
)


def test_a_file_and_the_menus_agree_on_units_and_hemispheres():
    place = {"latitude": "28.5 S", "east_longitude": "80.6 W", "altitude": "300 m"}
    options = ("--model", "legacy", "--strict")
    plain = edited(GEODETIC, latitude=-28.5, east_longitude=279.4, altitude=0.3)
    expected = invoke("csystems-batch", *options, "-", stdin=plain).stdout
    from_file = invoke("csystems-batch", *options, "-", stdin=edited(GEODETIC, **place))
    answers = ["2", "1", "1", "5,1,2013", "10,25,45 EST", "10,25,45", *place.values(), "3"]
    from_menus = invoke("csystems-batch", *options, "--menu", stdin="\n".join(answers))
    assert from_file.stdout == expected
    assert expected.splitlines()[-2] in from_menus.stdout
    assert from_file.stderr.count("note: ") == from_menus.stderr.count("note: ") == 3
    assert '"EST" is not applied' in from_menus.stderr


@pytest.mark.parametrize(
    ("command", "text", "doubt"),
    [
        (["hyperbola"], edited(HYPERBOLA, x_position=3138762, y_position=-7739063), "metres"),
        (["hyperbola"], edited(HYPERBOLA, x_velocity=7776.9), "is it in m/s"),
        (
            ["hyperbola"],
            edited(HYPERBOLA, gravitational_constant=1.407644e16, x_velocity=1e7),
            "ft^3/s^2",
        ),
        (["hyper-socs", "--impulsive"], edited(DEPARTURE, semimajor_axis=6563340), "metres"),
        (["hyper-socs", "--impulsive"], edited(DEPARTURE, C3=8788564), "m^2/s^2"),
    ],
    ids=["position", "velocity", "mu", "semimajor axis", "C3"],
)
def test_an_absurd_value_gets_a_warning_that_names_the_likely_unit(command, text, doubt):
    done = invoke(*command, "--format", "json", "-", stdin=text)
    assert doubt in json_lines(done.stdout)[0]["warnings"]
    assert done.stderr.count("warning: ") == 1


def test_strict_fails_a_file_for_its_annotation():
    text = edited(HYPERBOLA).replace("(ft/s or km/s)", "(m/s)", 1)
    (found,) = json_lines(invoke("hyperbola", "--format", "json", "-", stdin=text).stdout)
    assert found["c3_km2_s2"] == approx(16.4797004)
    assert "line 28" in found["warnings"]
    assert invoke("hyperbola", "--strict", "-", stdin=text, status=1).stdout == ""
