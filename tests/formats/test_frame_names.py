"""The one list of the names of frames."""

import pytest

from legacy_tools import InputError
from legacy_tools.formats.frame_names import frame_named, inertial_axes, is_strange_frame

NAMES = {
    "j2000": "EME2000|gcrf|MJ2000Eq|ICRF/J2000|ECI (J2000)|Earth Mean Equator and Equinox of J2000",
    "ecliptic": "ECLIPJ2000|ecliptic|MJ2000Ec|J2000 (ecliptic)|Ecliptic of J2000.0",
    "tod": "TOD|TrueOfDate|true equator and equinox of date",
    "mod": "MOD|mean of date|Mean equator and equinox of date",
    "teme": "TEME|TEMEOfDate|True Equator, Mean Equinox",
    "fixed": "ITRF2014|ECEF|EarthFixed|Earth-centered, Earth-fixed|GTOD",
    None: "B1950|TEMEOfEpoch|Mars-centered J2000|Mars mean equator of J2000|ECI|ecliptic of date",
}


@pytest.mark.parametrize("axes", NAMES)
def test_the_axes_of_each_name(axes):
    names = NAMES[axes].split("|")
    assert {name: frame_named(name).axes for name in names} == dict.fromkeys(names, axes)


def test_a_name_that_says_only_inertial_is_not_strange():
    names = ["ECI", "Earth-centred inertial", "12", "LVLH", "Mars-centred inertial", "Ours"]
    assert [name for name in names if is_strange_frame(name)] == names[-2:]


@pytest.mark.parametrize(
    ("name", "cause"), [("itrf", "the Earth"), ("RTN", "the spacecraft"), ("B1950", "J2000, TOD")]
)
def test_an_option_takes_inertial_frames_only(name, cause):
    with pytest.raises(InputError, match=cause):
        inertial_axes(name)
