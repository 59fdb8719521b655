"""A value that is written in any unit and spelling gives the clean file's result.

The sizes of the units are SciPy's, and not those of the package's table.
"""

import random

import pytest
from pytest import approx
from scipy import constants as si
from stating import read_text
from support import INPUTS, SAMPLES

from legacy_tools.formats import units

LENGTHS_KM = {
    "km|kilometer|kilometre|kilomètre": 1,
    "m|meter|metre|mètre|mtr": 1e-3,
    "cm|centimeter|centimetre": 1e-5,
    "mm|millimeter|millimetre": 1e-6,
    "Mm|megameter|megametre": 1e3,
    "inch|inches": si.inch / 1e3,
    "ft|foot|feet": si.foot / 1e3,
    "kft|kilofeet": si.foot,
    "yd|yard": si.yard / 1e3,
    "mi|mile|statute mile": si.mile / 1e3,
    "nmi|nm|n mi|n m|nmile|n mile|naut mi|naut mile|nautical mile": si.nautical_mile / 1e3,
    "au|a u|astronomical unit": si.au / 1e3,
}
TIMES_S = {
    "s|sec|second": 1,
    "ms|msec|millisec|millisecond": 1e-3,
    "min|minute": si.minute,
    "h|hr|hrs|hour": si.hour,
    "d|day": si.day,
    "wk|wks|week": si.week,
    "yr|yrs|year": si.Julian_year,
}
ANGLES_DEG = {
    "deg|°|degree|dg|decimal degree": 1,
    "rad|radian": 1 / si.degree,
    "mrad|milliradian": 1e-3 / si.degree,
    "arcmin|arc min|arcminute|arc minute": si.arcmin / si.degree,
    "arcsec|arc sec|arcsecond|arc second": si.arcsec / si.degree,
    "gon|gradian": 90 / 100,
    "rev|revolution": 360,
}
MASSES_KG = {
    "kg|kgs|kilo|kilogram|kilogramme": 1,
    "g|gram|gramme": si.gram,
    "t|mt|Mg|tonne|metric ton|metric tonne": si.metric_ton,
    "lbm|lb|lbs|lb m|pound|pound mass": si.pound,
    "klbm|klb": 1e3 * si.pound,
    "slug": si.slug,
}
FORCES_N = {
    "n|nt|newton": 1,
    "mN|millinewton": 1e-3,
    "daN|decanewton": 10,
    "kn|kilonewton|kilo newton": 1e3,
    "MN|meganewton": 1e6,
    "lbf|lb|lbs|lb f|pound|pound force": si.lbf,
    "klbf|klb|kip": 1e3 * si.lbf,
    "kgf|kg f|kilogram force": si.kgf,
    "tf|tonne force": 1e3 * si.kgf,
}
LISTED = {
    dimension: {word: size for words, size in sizes.items() for word in words.split("|")}
    for dimension, sizes in {
        units.LENGTH: LENGTHS_KM,
        units.TIME: TIMES_S,
        units.ANGLE: ANGLES_DEG,
        units.RIGHT_ASCENSION: ANGLES_DEG | {"h|hr|hrs|hour": 15},
        units.MASS: MASSES_KG,
        units.FORCE: FORCES_N,
    }.items()
}
QUOTIENTS = {
    units.SPEED: (1, 1, ["{}/{}", "{} / {}", "{} per {}", "{} {}^-1", "{}·{}⁻¹"]),
    units.C3: (
        2,
        2,
        ["{}^2/{}^2", "{}**2/{}**2", "{}²/{}²", "{}2/{}2", "square {} per {} squared"],
    ),
    units.GRAVITATIONAL_PARAMETER: (3, 2, ["{}^3/{}^2", "{}**3/{}**2", "{}³/{}²", "{}3 {}-2"]),
}
SETTINGS = ["{} {}", "{}\t{}", "{} [{}]", "{} ({})", "{}, {}", "{} ! {}", "{} {} (as flown)"]


@pytest.mark.parametrize("dimension", LISTED, ids=lambda dimension: dimension.name)
def test_every_spelling_has_its_size(dimension):
    found = {word: dimension.unit(word).size for word in dimension.by_spelling}
    assert found == approx(LISTED[dimension], rel=1e-14)


def a_unit(draw, dimension):
    """A spelling, and its size in the usual unit."""
    if dimension in QUOTIENTS:
        up, down, forms = QUOTIENTS[dimension]
        length = draw.choice(["km", "m", "ft", "nmi", "mi", "au", "feet", "meters", "kilometres"])
        time = draw.choice(["s", "sec", "second", "min", "h", "hr", "day"])
        size = LISTED[units.LENGTH][length.removesuffix("s")] ** up
        return draw.choice(forms).format(length, time), size / LISTED[units.TIME][time] ** down
    word, size = draw.choice(list(LISTED[dimension].items()))
    if len(word) > 3 and word.islower() and " " not in word and word[-1] not in "st":
        word = draw.choice([word, word + "s", word.upper(), word.title()])
    return word, size


def in_sixtieths(draw, value, per_hour):
    seconds = round(abs(value) * 3600 / (15 if per_hour else 1), 8)
    parts = int(seconds // 3600), int(seconds % 3600 // 60), f"{seconds % 60:.8f}"
    forms = ["{}°{}'{}\"", "{}° {}\u2032 {}\u2033", "{} deg {} min {} sec", "{}d{}m{}s"]
    form = draw.choice(["{}h {}m {}s", "{} h {} min {} s"] if per_hour else forms)
    return ("-" if value < 0 else "") + form.format(*parts)


def written(draw, field, value):
    """A text that states a value of a field."""
    hemisphere = ""
    if field.hemispheres and draw.random() < 0.7:
        value -= 360 if field.wraps and draw.random() < 0.5 else 0
        word = field.hemispheres[value < 0]
        hemisphere, value = " " + draw.choice([word, word.title(), word[0].upper()]), abs(value)
    if field.is_angle and draw.random() < 0.3:
        in_hours = field.dimension is units.RIGHT_ASCENSION and draw.random() < 0.5
        return in_sixtieths(draw, value, in_hours) + hemisphere
    word, size = a_unit(draw, field.dimension)
    # "1.0 min" may be a minimum, and "rev E" a revision.
    while ("bound" in field.name and word == "min") or (word == "rev" and len(hemisphere) == 2):
        word, size = a_unit(draw, field.dimension)
    number = f"{value / size:.16e}".replace("e", draw.choice("eEdDq"))
    if hemisphere:
        return f"{number} {word}{hemisphere}"
    return draw.choice(SETTINGS).format(number, word)


@pytest.mark.parametrize(("source", "kind"), SAMPLES.items(), ids=list(SAMPLES))
def test_any_unit_and_spelling_gives_the_clean_files_values(source, kind):
    draw = random.Random(10)
    lines = (INPUTS / source).read_text().split("\n")
    clean = read_text("\n".join(lines), kind).result
    measured = [
        item
        for item in kind.items
        if getattr(item.field, "dimension", None) and item.name != "points or time step"
    ]
    for _ in range(100):
        for item in measured:
            lines[item.line - 1] = written(draw, item.field, clean[item.name])
        found = read_text("\n".join(line for line in lines if line or draw.random() < 0.98), kind)
        assert found.warnings == []
        for item in measured:
            expected = approx(clean[item.name], rel=1e-13, abs=1e-10)
            assert found.result[item.name] == expected, lines[item.line - 1]
