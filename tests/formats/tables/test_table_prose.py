"""Prose changes no value and fails no run. Where it speaks of the table's own numbers, it warns."""

import random

import pytest
from support import cli_runner, json_lines
from table_support import HEADER, ROW, STATE, read_table, saved

from legacy_tools.formats.tables.columns import MU_COLUMN, STATE_COLUMNS, TARGET_COLUMNS, Wanted
from legacy_tools.programs.csystems.command import main as csystems
from legacy_tools.programs.hyperbola.command import main as hyperbola

# Each has the command that reads it, and none names a unit that prose could be overruled by.
TABLES = [
    (hyperbola, HEADER, ROW),
    (hyperbola, f"case,{HEADER}", f"a,{ROW}"),
    (csystems, "time,x,y,z,vx,vy,vz", "2024-03-15T12:30:00,7000,-1200,900,1.5,6.2,3.8"),
    (csystems, "utc,lat,lon,alt", "2024-03-15T12:30:00,35,10,400"),
    (csystems, "sma,ecc,inc,aop,raan,ta", "42164,0.0002,0.05,10,20,30"),
    (None, "c3,rla,dla", "10.9,131,21"),
    (None, "day,vinf,rla,dla", "1,3.3,131,21"),
]
SUBJECTS = """Dish diameter|swath width|MOI burn|Antenna height|Cable length|Wind speed|Miss
Pointing angle|exhaust velocity|Position error|Earth radius|g0|Slew rate|Thrust|Isp|Dry mass|Boom
Sensor half-angle|Perigee altitude|delta-v budget|CG position|Step size|Range|Sea level"""
UNITS = "m|ft|nmi|m/s|m/s^2|rad|mrad|knots|kg|lbf|s|AU|km|metres|radians|deg/s"
FORMS = """{0},{1},{2}|{0} in {2}|{0} = {1} {2}|{0}: {1} {2}|{0} ({2})|{0} ({2}),{1}|{0},{1}
{0} of {1} {2} is assumed|Note: {0} is in {2}|{0} [{2}] is on the other sheet"""
SENTENCES = """Generated at Ft. Meade|Earth rad. = 6378.137 km|Target planet Mars (mu = 42828.37)
Escape into a Sun-centered disposal orbit|Prepared by flight dynamics|2031 launch period study
Prepared by the flight dynamics team|M. Smith, JPL, Pasadena|Ft Worth, TX|Earth to Mars transfer
Station coordinates are ITRF|Attitude is held in the LVLH frame|Printed 10:00 EST|Sheet 1
Local time of ascending node 10:30|Moon GM = 4902.8|Heliocentric leg follows|West Coast launch
All parts are rad hard|Inclination to the ecliptic is small|Center: Goddard|Time scale: 3 days
Mass 1200 kg, thrust 450 N, Isp 320 s|Units: thrust in N, mass in kg|Flight unit: 2|Rev B|Draft
Solid state recorder holds 2 Gbit|Mod 2|Data courtesy of JPL|Origin: flight dynamics|END
The 70" dish is down|Frame rate: 30 Hz|Launch time is local|Mars 2031, rev B, 3 sigma|Issue 2
Page 1 of 2|1 of 2|Canberra,AU|2024-03-20|20 March 2024"""


def choices(text):
    return text.replace("\n", "|").split("|")


def a_line_of_prose(draw):
    if draw.random() < 0.5:
        return draw.choice(choices(SENTENCES))
    subject, unit = draw.choice(choices(SUBJECTS)), draw.choice(choices(UNITS))
    return draw.choice(choices(FORMS)).format(subject, draw.choice([70, 9.80665, 0.5]), unit)


def outcome(command, folder, lines):
    """The exit status under --strict, and the values."""
    content = "\n".join(lines) + "\n"
    if command is None:
        table = read_table(folder, content, Wanted(TARGET_COLUMNS, headerless=True))
        return any(table.errors) or table.warnings, table.numbers
    done = cli_runner().invoke(command, ["--strict", "--format", "json", saved(folder, content)])
    return done.exit_code, json_lines(done.stdout) or done.stderr


@pytest.mark.parametrize(("command", "header", "row"), TABLES, ids=[each[1] for each in TABLES])
def test_unrelated_prose_changes_neither_values_nor_the_exit_status(tmp_path, command, header, row):
    draw = random.Random(header)
    clean = {count: outcome(command, tmp_path, [header, *[row] * count]) for count in (1, 3)}
    assert not any(status for status, _ in clean.values())
    for _ in range(60):
        count, separator = draw.choice([1, 3]), draw.choice(",,,;\t ")
        prose = draw.choice(["", "", "# ", "% "]) + a_line_of_prose(draw)
        if draw.random() < 0.3 and '"' not in prose:  # as a spreadsheet saves it
            prose += "," * (header.count(",") - prose.count(","))
        lines = [header, *[row] * count]
        place = draw.choice([0, 0, 1, len(lines), len(lines)])
        lines[place:place] = draw.choice([[prose], [prose, ""], ["", prose]])
        lines = [line.replace(",", separator) for line in lines]
        assert outcome(command, tmp_path, lines) == clean[count], lines


@pytest.mark.parametrize(("command", "header", "row"), TABLES, ids=[each[1] for each in TABLES])
@pytest.mark.parametrize("prose", ["Page 1 of 2", "Canberra,AU", "20 March 2024", "2 rows"])
def test_prose_that_has_the_shape_of_a_row_is_none(tmp_path, command, header, row, prose):
    clean = outcome(command, tmp_path, [header, row])
    padded = prose + "," * (header.count(",") - prose.count(","))
    for lines in ([padded, header, row], [header, row, padded]):
        for separator in ", ":
            written = [line.replace(",", separator) for line in lines]
            assert outcome(command, tmp_path, written) == clean, written


@pytest.mark.parametrize(
    ("first", "last", "is_row"),
    [
        ("2024-03-15", "2024-03-16", True),
        ("2024-03-15 12:30", "2024-03-16 12:30", True),
        ("2024-03-15 12:30", "2024-03-16", False),
        ("a", "2024-03-16 12:30", False),
    ],
)
def test_a_date_alone_is_a_failed_row_only_under_such_dates(tmp_path, first, last, is_row):
    errors = read_table(tmp_path, f"day,{HEADER}\n{first},{ROW}\n{last},,,,,,").errors
    assert list(map(bool, errors)) == [False] + [True] * is_row


STATES = Wanted([*STATE_COLUMNS, MU_COLUMN], times="wherever given")


@pytest.mark.parametrize(
    ("prose", "declaration"),
    [
        ("MAVEN arrival hyperbola, state relative to Mars", "center: Mars"),
        ("States with respect to the Moon at periapsis", "center: Moon"),
        ("Juno heliocentric states", "center: heliocentric"),
        ("Mars-centered inertial", "center: Mars"),
        ("Run 7, center: Venus", "center: Venus"),
        ("Flyby (GM 42828.3)", "mu = 42828.3"),
        ("Position and velocity are given in ECEF", "frame: ECEF"),
        ("Run 7; frame: ECLIPJ2000", "frame: ECLIPJ2000"),
        ("Earth-fixed coordinates", "frame: Earth-fixed"),
        ("State vectors in SI units", "units: SI"),
        ("English units", "units: ft"),
        ("All values in feet", "units: ft"),
        ("all in m and m/s", "units: m"),
        ("Distances in nautical miles", "units: nmi"),
        ("MAVEN state vectors (km, m/s)", "units: m/s"),
        ("positions in m, mass in kg", "units: m"),
        ("Positions above mean sea level in feet", "units: ft"),
        ("Run 7, units: m", "units: m"),
        ("local time (PDT)", "time zone: +HH:MM"),
        ("Run 7, times in UTC-5", "time zone: +HH:MM"),
        ("Run 7, epochs are TDB", "time system: TDB"),
    ],
)
@pytest.mark.parametrize("is_footer", [False, True])
def test_prose_about_the_tables_own_numbers_gets_the_declaration(
    tmp_path, prose, declaration, is_footer
):
    lines = [f"time,{HEADER}", f"2030-01-01T10:00,{ROW}"]
    table = read_table(
        tmp_path, "\n".join([*lines, prose] if is_footer else [prose, *lines]), STATES
    )
    (block,), (warning,) = table.blocks, table.warnings
    assert (table.numbers, block.frame, block.center) == ([list(STATE)], None, None)
    assert block.epoch[0].isoformat().startswith("2030-01-01T10:00")
    assert f'"# {declaration}"' in warning


def test_prose_that_a_declaration_bears_out_gets_no_warning(tmp_path):
    content = (
        f"Ecliptic states relative to Mars\n# frame: ecliptic\n# center: Mars\n{HEADER}\n{ROW}"
    )
    assert read_table(tmp_path, content, STATES).warnings == []
