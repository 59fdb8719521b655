"""The menus of `csystems-batch`, to the column.

The text of the menus and prompts is the original's, with three slips in its prompts corrected:
the range of the altitude, the name of vz, and a missing bracket. The reports are the golden files.
"""

import math

import pytest
from csystems_support import FILES, csystems
from support import EXPECTED, assert_report

BANNER = "\n\n TIME AND COORDINATE CALCULATIONS\n --------------------------------\n"
TYPE_MENU = "\n\n TYPE OF CALCULATION MENU\n\n  <1> time\n\n  <2> coordinates\n\n  <3> quit\n\n"
TIME_MENU = """

 TIME CALCULATION MENU

  <1> convert UTC calendar date and time to UTC Julian date

  <2> convert UTC Julian date to UTC calendar date and time

  <3> Greenwich apparent sidereal time

  <4> convert Universal Coordinated Time (UTC) to Terrestrial Time (TT)

  <5> convert Universal Coordinated Time (UTC) to Barycentric Dynamical Time (TDB)

  <6> convert Barycentric Dynamical Time (TDB) to Universal Coordinated Time (UTC)

"""
COORDINATE_MENU = """

 COORDINATE CALCULATION MENU

  <1>  convert geodetic coordinates to eci position vector

  <2>  convert eci state vector to ecf state vector

  <3>  convert eci state vector to classical orbital elements

  <4>  convert classical orbital elements to eci state vector

  <5>  convert flight path coordinates to eci state vector

  <6>  convert eci state vector to relative flight path coordinates

  <7>  convert classical orbital elements to modified equinoctial elements

  <8>  convert modified equinoctial elements to classical orbital elements

  <9>  convert osculating orbital elements to mean elements

  <10> convert eci state vector to Two Line Elements (TLE)

"""
TIME_SOURCES = "\n\n DATA SOURCE MENU\n\n  <1> user input\n\n  <2> internal data\n\n\n"
COORDINATE_SOURCES = (
    "\n\n DATA SOURCE MENU\n\n  <1> user input\n\n  <2> data file\n\n  <3> internal data\n\n\n"
)


def prompts(*asked):
    return [f"\nplease input {text}\n? " for text in asked]


CLOCK = "(0 <= hours <= 24, 0 <= minutes <= 60, 0 <= seconds <= 60)"
DATE = "the calendar date\n(1 <= month <= 12, 1 <= day <= 31, year = all digits!)"
LONGITUDE = "the east longitude (degrees)\n(0 <= east longitude <= 360)"
UTC = prompts(DATE, f"the Universal Coordinated Time (UTC)\n{CLOCK}")
TDB = prompts(DATE, f"the Barycentric Dynamical Time (TDB)\n{CLOCK}")
JULIAN_DATE = prompts("the UTC Julian date")
GEODETIC = UTC + prompts(
    "the geodetic latitude (degrees)\n(-90 <= latitude <= +90)",
    LONGITUDE,
    "the geodetic altitude (kilometers)\n(altitude > 0)",
)
POSITION = prompts(*(f"the position vector {axis}-component (kilometers)" for axis in "xyz"))
VELOCITY = prompts(*(f"the velocity vector {axis}-component (km/sec)" for axis in "xyz"))
STATE = [*UTC, *POSITION, "\n" + VELOCITY[0], *VELOCITY[1:]]
ELEMENTS = prompts(
    "the semimajor axis (kilometers)\n(semimajor axis > 0)",
    "the orbital eccentricity (non-dimensional)\n(0 <= eccentricity < 1)",
    "the orbital inclination (degrees)\n(0 <= inclination <= 180)",
    "the argument of perigee (degrees)\n(0 <= argument of perigee <= 360)",
    "the right ascension of the ascending node (degrees)\n(0 <= raan <= 360)",
    "the true anomaly (degrees)\n(0 <= true anomaly <= 360)",
)
FLIGHT_PATH = UTC + prompts(
    LONGITUDE,
    "the geocentric declination (degrees)\n(-90 <= declination <= +90)",
    "the relative flight path angle (degrees)\n(-90 <= flight path angle <= +90)",
    "the relative azimuth angle (degrees)\n(0 <= azimuth <= 360)",
    "the position magnitude (kilometers)",
    "the relative velocity magnitude (kilometers/second)",
)
EQUINOCTIAL = prompts(
    "the semiparameter (kilometers)",
    "the f element",
    "the g element",
    "h",
    "k",
    "the true longitude (degrees)",
)


class Dialogue:
    """The keys that a user types, and the text that the program must show for them."""

    def __init__(self):
        self.keys, self.text = [], BANNER

    def answer(self, prompt, key):
        self.keys.append(str(key))
        self.text += f"{prompt}{key}\n"

    def begin(self, code, source, golden):
        """Choose a calculation and its source of data. Returns the body of its report."""
        is_time = code[0] == "t"
        self.answer(TYPE_MENU + " selection? ", 1 if is_time else 2)
        self.answer((TIME_MENU if is_time else COORDINATE_MENU) + " selection? ", code[1:])
        self.answer((TIME_SOURCES if is_time else COORDINATE_SOURCES) + " selection? ", source)
        title, rule, body = (EXPECTED / f"csystems/{golden}.txt").read_text().partition("-\n")
        self.text += f"\n{title}{rule}"
        return body + "\n\n"

    def typed(self, code, golden, questions, answers=None):
        """By default, the answers are the values in the golden file's input."""
        body = self.begin(code, 1, golden)
        for question, key in zip(questions, answers or values_in(golden), strict=True):
            self.answer(question, key)
        self.text += body

    def from_file(self, code, golden):
        body = self.begin(code, 2, golden)
        self.keys.append(golden.split(".")[0] + ".dat")
        self.text += body

    def internal(self, code, golden):
        body = self.begin(code, 2 if code[0] == "t" else 3, golden)
        self.text += body

    def quit(self):
        self.answer(TYPE_MENU + " selection? ", 3)
        self.text += "\n\n"

    def check(self):
        """The golden files' own test holds the numbers to their tolerances."""
        self.quit()
        done = menu("|".join(self.keys))
        assert_report(done.stdout, self.text, lambda a, b, *_: math.isclose(a, b, rel_tol=1e-6))
        assert done.stderr == ""


def values_in(golden):
    lines = (FILES / f"{golden.split('.')[0]}.dat").read_text().splitlines()
    return [line for line in lines if line.lstrip("-")[:1].isdigit()]


def menu(keys, *options, **more):
    stdin = keys.replace("|", "\n") + "\n"
    return csystems("--menu", "--model", "legacy", *options, stdin=stdin, **more)


def test_every_time_calculation_from_typed_input():
    dialogue, morning = Dialogue(), ["4 25 2013", "10:20:30"]
    dialogue.typed("t6", "at.tdb-utc", TDB, morning)
    dialogue.typed("t5", "at.utc-tdb", UTC, morning)
    dialogue.typed("t4", "at.utc-tt", UTC, morning)
    dialogue.typed("t3", "at.gast", UTC, ["2013-05-07", "9, 0, 0"])
    dialogue.typed("t2", "at.calendar-date", JULIAN_DATE, ["2456407.93090278"])
    dialogue.typed("t1", "at.julian-date", UTC, ["5, 7, 2013", "9:00"])
    dialogue.check()


COORDINATES = [
    ("c1", "geodata1.geodetic-eci", GEODETIC),
    ("c2", "ecidata2.eci-ecf", STATE),
    ("c3", "ecidata3.eci-elements", STATE),
    ("c4", "oedata3.elements-eci", ELEMENTS),
    ("c5", "fpcdata1.fpc-eci", FLIGHT_PATH),
    ("c6", "ecidata1.eci-fpc", STATE),
    ("c7", "oedata1.elements-mee", ELEMENTS),
    ("c8", "meedata1.mee-elements", EQUINOCTIAL),
    ("c9", "molniya.mean-elements", ELEMENTS),
    ("c10", "rv2tle1.tle", STATE),
]


@pytest.mark.parametrize(("code", "golden", "questions"), COORDINATES)
def test_a_coordinate_calculation_from_each_source_of_data(code, golden, questions):
    dialogue = Dialogue()
    dialogue.typed(code, golden, questions)
    dialogue.internal(code, golden)
    dialogue.from_file(code, golden)
    dialogue.check()


def test_internal_data_passes_from_one_calculation_to_the_next():
    """The elements of oedata1 have the state of ecidata1, and no date."""
    dialogue = Dialogue()
    dialogue.typed("t4", "at.utc-tt", UTC, ["4, 25, 2013", "10, 20, 30"])
    dialogue.from_file("c4", "oedata1.elements-eci")
    dialogue.internal("c2", "ecidata1.eci-ecf")
    dialogue.internal("c3", "ecidata1.eci-elements")
    dialogue.internal("c9", "oedata1.mean-elements")
    dialogue.internal("c7", "oedata1.elements-mee")
    dialogue.internal("t5", "at.utc-tdb")
    dialogue.check()


@pytest.mark.parametrize(
    ("keys", "wanted"),
    [
        ("2|3|2|ecidata1.dat|2|1|3|3", "geodetic latitude         -19.81730808 degrees"),
        ("2|6|2|ecidata2.dat|2|5|3|3", "\nazimuth                  38.98298719 degrees"),
        ("1|5|1|4,25,2013|10,20,30|1|6|2|3", "(UTC)\n" + "-" * 68 + "\n\nUTC calendar date"),
    ],
)
def test_what_a_calculation_finds_is_internal_data_too(keys, wanted):
    assert wanted in menu(keys).stdout.rpartition("DATA SOURCE MENU")[2]


@pytest.mark.parametrize(
    ("answers", "asked"),
    [
        ("7000|0|0|30", [0, 1, 2, 5]),
        ("7000|0|51|10|30", [0, 1, 2, 4, 5]),
        ("8000|0.1|0|10|30", [0, 1, 2, 3, 5]),
    ],
)
def test_an_angle_that_the_orbit_lacks_is_not_asked_for(answers, asked):
    keys = answers.split("|")
    wanted = "".join(f"{ELEMENTS[n]}{key}\n" for n, key in zip(asked, keys, strict=True))
    assert wanted + "\neci state vector" in menu(f"2|4|1|{answers}|3").stdout


def test_answers_are_read_as_the_lines_of_a_file_are():
    done = menu("2|1|1|5,1,2013|10,25,45 EST|10,25,45|28.5 S|80.6 W|300 m|3")
    assert done.stdout.count("Universal Coordinated Time") == 2
    assert "EST" in done.stderr
    assert "latitude         -28.50000000 degrees" in done.stdout
    assert "longitude      279.40000000 degrees" in done.stdout
    assert "altitude           0.30000000 kilometers" in done.stdout
    assert done.stderr.count("note:") == 3


def test_strict_withholds_a_doubtful_result_and_keeps_none_of_it():
    done = menu("2|4|1|7000000|0|0|30|2|7|3|3", "--strict", status=1)
    assert "metres" in done.stderr
    assert "internal data has no classical elements" in done.stderr
    assert "rx (km)" not in done.stdout


def test_an_empty_answer_to_the_prompt_opens_the_menus():
    assert "TYPE OF CALCULATION MENU" in csystems(stdin="\n3\n").stdout


@pytest.mark.parametrize(
    ("keys", "status", "message"),
    [
        ("2|3|3|3", 1, "internal data has no UTC date and no state vector yet"),
        ("1|1|1|2,3,2013|0,0,0|1|6|2|3", 1, "internal data has no TDB date"),
        ("9|x|1|1|1|2,30,2013|2,3,2013|0,0,0|3", 0, "no 30 February"),
        ("2|3|2|missing.dat|3", 1, "missing.dat: cannot read"),
        ("2|3|2|states.csv|3", 1, "with --calc eci-elements"),
        ("2|4|1|8000", 1, "input ended"),
    ],
)
def test_menus_survive_mistakes(keys, status, message):
    assert message in menu(keys, status=status).stderr
