"""Annotated files as people save them: each gives the clean file's values, or a clear refusal."""

import re

import pytest
from support import INPUTS, SAMPLES, edited

from legacy_tools import InputError
from legacy_tools.formats.annotated.layout import example_text
from legacy_tools.formats.text import split_lines
from legacy_tools.programs.csystems import input_files as csystems_files
from legacy_tools.programs.hyper_socs import input_file as hyper_socs_file
from legacy_tools.programs.hyperbola import input_file as hyperbola_file
from legacy_tools.programs.kinds import read_as, recognise

HYPERBOLA, STATE = hyperbola_file.KIND, csystems_files.STATE
each_kind = pytest.mark.parametrize(("source", "kind"), SAMPLES.items(), ids=list(SAMPLES))


def values_of(content, kind):
    data = content.encode() if isinstance(content, str) else content
    return read_as("case.in", split_lines(data, "case.in"), kind).values


SAVED = {
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "tabs and blanks": lambda text: "\n".join(f"\t {line} \t" for line in text.split("\n")),
    "no final newline": str.rstrip,
    "ctrl-z": lambda text: text + "\x1a\0\0",
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "windows-1252": lambda text: text.replace("*", "é°", 3).encode("cp1252"),
    "typeset": lambda text: text.replace("-", "\u2212").replace(" ", "\xa0"),
    "blank lines lost": lambda text: re.sub(r"\n+", "\n", text),
    "rules lost": lambda text: re.sub(r"(?m)^[-*]+\n", "", text),
    "double spaced": lambda text: text.replace("\n", "\n\n"),
    "rules added": lambda text: text.replace("\n\n", "\n\n-----\n"),
    "pasted": lambda text: "```\n" + text.replace("\n\n", "\n```\n\n```\n") + "```\n",
    "titled": lambda text: "Départ vers Mars\n2026 launch period, case 7\n\n" + text,
}


@each_kind
@pytest.mark.parametrize("form", SAVED)
def test_saved_forms(source, kind, form):
    clean = (INPUTS / source).read_text()
    saved = SAVED[form](clean)
    assert values_of(saved, kind) == values_of(clean, kind)
    assert recognise(split_lines(saved if isinstance(saved, bytes) else saved.encode(), "")) is kind


@each_kind
@pytest.mark.parametrize("annotation", ["", "42", "Größe in km", "1 = one", None])
def test_annotations_reworded_at_will(source, kind, annotation):
    clean = (INPUTS / source).read_text()
    kept = {item.line for item in kind.items}
    lines = [
        line if number in kept else line.upper() if annotation is None else annotation
        for number, line in enumerate(clean.splitlines(), 1)
    ]
    assert values_of("\n".join(lines), kind) == values_of(clean, kind)


@each_kind
def test_the_example_is_a_file_of_its_kind(source, kind):
    assert recognise(example_text(kind).splitlines()) is kind
    assert len(values_of(example_text(kind), kind)) == len(kind.items)


def with_x(text):
    return edited("hyperbola/hyper2.in", x_position=text)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("398600.4415d0", 398600.4415),
        ("1.0D-5", 1e-5),
        ("1.0+5", 1e5),
        (".015", 0.015),
        ("+3871.5", 3871.5),
        ("2.", 2),
        ("12.5km", 12.5),
        ("3138,76206", 3138.76206),
        ("0,015", 0.015),
        *((f"12.5 {remark}", 12.5) for remark in ("km", "! x", "# 2", "% 3", "/ old", "(km)")),
    ],
)
def test_numbers(text, value):
    assert values_of(with_x(text), HYPERBOLA)["x position"] == value


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("3138.762O6", 'expected a number, found "3138.762O6"'),
        ("6,563", "thousands mark"),
        ("6,563.34", "thousands mark"),
        ("3138 76206", "expected a number"),
        ("1.0 e5", "expected a number"),
        ("1_000", "expected a number"),
        ("NaN", "expected a number"),
        ("-inf", "expected a number"),
        ("1e31", "no larger than 1e30"),
        ("", "found nothing"),
        ("see below", "expected a number"),
    ],
)
def test_bad_numbers_are_refused_at_their_line(text, cause):
    with pytest.raises(InputError, match=f"^case.in:16: x position: .*{cause}"):
        values_of(with_x(text), HYPERBOLA)


def test_feet_in_an_english_file_earn_none():
    text = edited("hyperbola/hyper2.in", units=1, x_position="5 ft")
    assert values_of(text, HYPERBOLA)["x position"] == 5


@pytest.mark.parametrize(
    ("date", "time"),
    [
        ("4 25 2013", "10 20 30"),
        ("2013-04-25", "10:20:30"),
        ("25-Apr-2013", "10,20,30.0"),
        ("25.04.2013", "10:20:30 AM"),
        ("4.,25.,2013. ! launch", "10, 20, 30 (UTC)"),
    ],
)
def test_dates_and_times(date, time):
    values = values_of(edited("csystems/ecidata1.dat", date=date, time=time), STATE)
    assert (values["date"], values["time"][:3]) == ((2013, 4, 25), (10, 20, 30))


@pytest.mark.parametrize(
    ("source", "change", "message"),
    [
        ("csystems/ecidata1.dat", {"date": "2, 31, 2013"}, ":6: date: there is no 31 February"),
        ("csystems/ecidata1.dat", {"date": "01/02/2024"}, ":6: date: .*day or the month first"),
        ("csystems/ecidata1.dat", {"time": "10, 20"}, ":9: time: expected a time"),
        ("csystems/ecidata1.dat", {"time": "25, 0, 0"}, ":9: time: there is no time"),
        ("csystems/oedata1.dat", {"inclination": 181}, ":15: inclination: .*0 to 180"),
        ("csystems/geodata1.dat", {"latitude": -91}, ":13: latitude: .*-90 to 90"),
        ("hyperbola/hyper2.in", {"units": 3}, ":8: units: .*from 1 to 2"),
        ("hyperbola/hyper2.in", {"z_velocity": "6.9\n7.0"}, ":37: surplus value"),
        ("hyper_socs/hyper3.in", {"steering": 1.5}, ":12: steering: expected a whole number"),
        ("hyper_socs/hyper3.in", {"inclination": 180}, ":43: inclination: .*below 180"),
    ],
)
def test_impossible_values(source, change, message):
    with pytest.raises(InputError, match=message):
        values_of(edited(source, **change), SAMPLES[source])


@pytest.mark.parametrize("degrees", [-240, 480])
def test_angles_are_wrapped(degrees):
    text = edited("csystems/geodata1.dat", east_longitude=degrees)
    assert values_of(text, csystems_files.GEODETIC)["east longitude"] == 120


@pytest.mark.parametrize(
    ("text", "name"),
    [("1.csv", "1.csv"), (r"C:\runs\a.csv", "a.csv"), ("../../b.csv", "b.csv"), ('"c d"', "c d")],
)
@pytest.mark.parametrize("form", ["crlf", "blank lines lost"])
def test_only_the_last_part_of_the_solution_files_name_counts(text, name, form):
    content = SAVED[form](edited("hyper_socs/hyper3.in", solution_file_name=text))
    assert values_of(content, hyper_socs_file.KIND)["solution file name"] == name


@each_kind
def test_another_programs_file_is_refused_with_that_programs_name(source, kind):
    for other in SAMPLES.values():
        if other.program != kind.program:
            with pytest.raises(InputError, match=f"run it with {kind.program}$"):
                values_of((INPUTS / source).read_text(), other)


@pytest.mark.parametrize(
    ("data", "cause"),
    [(bytes(range(256)), "binary"), (b"1\n" * 600_000, "over 1 MB"), (b"", "no values")],
    ids=["binary", "large", "empty"],
)
def test_what_is_no_input_file(data, cause):
    with pytest.raises(InputError, match=cause):
        values_of(data, HYPERBOLA)


def test_a_file_that_lost_lines_is_not_taken_for_the_kind_whose_lines_it_now_fits():
    lines = [""] * 23
    lines[:7] = ["flight path", "", "", "date", "4, 25, 2013", "time", "10, 20, 30"]
    labels = ("east longitude", "declination", "flight path angle", "azimuth")
    for line, label in zip((10, 13, 16, 19), labels, strict=True):
        lines[line - 2 : line] = [label, "20"]
    lines[19:] = ["radius", "6500", "velocity magnitude", "10.7"]
    assert recognise(lines) is csystems_files.FLIGHT_PATH


def test_a_long_list_of_numbers_is_of_no_kind():
    """As in hyper_socs.dat, whose lines happen to fit all but one of a geodetic file's."""
    vector = ["% a vector", "1.5", "2.5", "3.5"]
    assert recognise(["% a title", *vector * 4, "% an angle", "4.5", "% another", "5.5"]) is None
