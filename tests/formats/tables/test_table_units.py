"""A table's units are applied or refused, wherever it states them. Prose changes nothing."""

import math
import random

import pytest
from pytest import approx
from table_support import FEET, HEADER, METRES, ROW, STATE, STATES, read_table, saved, scaled

from legacy_tools import InputError
from legacy_tools.formats.fields import Field
from legacy_tools.formats.sources.recognition import Source
from legacy_tools.formats.tables.columns import TARGET_COLUMNS, Wanted, column_for
from legacy_tools.formats.units import LENGTH

TARGETS = Wanted(TARGET_COLUMNS, headerless=True)
IN_KM = "x (km),y (km),z (km),vx (km/s),vy (km/s),vz (km/s)"
IN_M = IN_KM.replace("km", "m")
AU_KM = 149597870.7

APPLIED = [
    f"# units: SI\n{IN_KM}\n{ROW}",
    f"{IN_M}\n{METRES}",
    f"rx_ft,ry_ft,rz_ft,vx_ft_s,vy_ft_s,vz_ft_s\n{FEET}",
    f"x [au],y [au],z [au],vx [au/d],vy [au/d],vz [au/d]\n{scaled(1 / AU_KM, 86400 / AU_KM)}",
    f"x (km),y (km),z (km),vx (m/s),vy (m/s),vz (m/s)\n{scaled(1, 1000)}",
    f"x/m,y/m,z/m,vx/(m/s),vy/(m/s),vz/(m/s)\n{METRES}",
    f"x in m,y in m,z in m,vx in m s^-1,vy in m s^-1,vz in m s^-1\n{METRES}",
    f"{HEADER}\nm,m,m,m/s,m/s,m/s\n{METRES}",
    f"{HEADER}\n[m],[m],[m],[m/s],[m/s],[m/s]\n{METRES}",
    f"{HEADER}\nm,,,m/s,,\n{METRES}",
    f"rx_km,ry_km,rz_km,vx_km_s,vy_km_s,vz_km_s\nkm,km,km,km/s,km/s,km/s\n{ROW}",
    f"# {HEADER}\n# m,m,m,m/s,m/s,m/s\n{METRES}",
    f"m,m,m,m/s,m/s,m/s\n{HEADER}\n{METRES}",
    f"m,m,m,m/s,m/s,m/s\n{METRES}",
    f"{HEADER}\n\n# a remark\nm,m,m,m/s,m/s,m/s\n{METRES}",
    f"{HEADER}\n-,-,-,-,-,-\n{ROW}",
    f"Position (m),,,Velocity (m/s),,\n{HEADER}\n{METRES}",
    f"# units: SI\n{HEADER}\n{METRES}",
    f"# units: SI\n{METRES}",
    f"# frame: J2000, units: m\n{HEADER}\n{METRES}",
    f"{HEADER}\n# units: m, m/s\n{METRES}",
    f"{HEADER}\nUnits: m and m/s\n{METRES}",
    f"% Units = ft\n{HEADER}\n{FEET}",
    f"Units,m\n{HEADER}\n{METRES}",
    f"# positions in km, velocities in m/s\n{HEADER}\n{scaled(1, 1000)}",
    f"# units: km, km/s\n{HEADER}\n{ROW}",
    f"{HEADER},units\n{METRES},m\n{ROW},km\n{FEET},ft",
    f"{HEADER},pos_unit,vel_unit\n{scaled(1, 1000)},km,m/s",
    f"{HEADER},Units\n{METRES},SI",
    f"{IN_KM}\n{ROW}\n\n{IN_M}\n{METRES}\n{IN_KM}\n{ROW}",
    f"{HEADER}\n{ROW}\nm,m,m,m/s,m/s,m/s\n{METRES}",
    f"{HEADER}\n{ROW}\n# units: m, m/s\n{METRES}\n# units: km, km/s\n{ROW}",
    f"# units: SI\n{HEADER}\n{METRES}\n{HEADER}\n{METRES}",
    f"{HEADER}\n{ROW}\nvx,vy,vz,rx,ry,rz\n" + ",".join(map(str, STATE[3:] + STATE[:3])),
    f"{HEADER}\n3138762.06 m,-7739.06258 km,1597.53617,7776.91883 m/s,-1.2019707,6.95070671",
]


@pytest.mark.parametrize("content", APPLIED)
def test_stated_units_are_applied(tmp_path, content):
    table = read_table(tmp_path, content)
    assert table.numbers == [approx(STATE, rel=1e-14)] * len(table.lines)
    assert table.lines[-1] == content.count("\n") + 1
    assert not any(table.errors)
    assert not table.warnings


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (f"rx (pc),ry,rz,vx,vy,vz\n{ROW}", ':1: rx: the unit "pc" is not known'),
        (f"rx (m/s),ry,rz,vx,vy,vz\n{ROW}", "is not known"),
        (f"{HEADER}\nDU,DU,DU,DU/TU,DU/TU,DU/TU\n{ROW}", ':2: rx: the unit "DU" is not known'),
        (f"rx (m),ry,rz,vx (m/s),vy,vz\n{METRES}", ':1: ry: this line names the unit "m"'),
        (f"x (m),y (m),z (m),vx,vy,vz\n{METRES}", ":1: vx: this line names the unit"),
        (f"{HEADER}\nm,m,m,,,\n{METRES}", ":2: vx: this line names the unit"),
        (f"# units: au\n{HEADER}\n{ROW}", 'vx: this line names the unit "au"'),
        (f"# units: furlongs\n{HEADER}\n{ROW}", ":1: rx: these units are not known"),
        (f"# units: m\n# units: ft\n{HEADER}\n{FEET}", "could be ft or m"),
        (f"# units: m or ft\n{HEADER}\n{FEET}", "could be ft or m"),
        (f"{IN_KM}\nm,m,m,m/s,m/s,m/s\n{METRES}", 'its title says "km", and this line "m"'),
        (f"{IN_KM}\n# units: SI\n{METRES}", 'the column is in "km", and this line says "m"'),
        (f"{IN_M}\n{METRES}\n{HEADER}\n{ROW}", "and the column has none"),
        (f"{HEADER}\n{METRES}\n# units: m and m/s", ":3: this line states units under the rows"),
        (f"{HEADER}\n{METRES}\nm,m,m,m/s,m/s,m/s", ":3: this line states units under the rows"),
        (f"# units: SI\n{HEADER}\n{ROW}\n# units: km", ":4: this line states units under the rows"),
        (f"# positions in m\n{HEADER}\n{METRES}", 'names the unit "m"'),
        (f"rx_km,rx_m,ry,rz,vx,vy,vz\n1,{ROW}", "two columns have this name"),
    ],
)
def test_units_in_doubt_are_refused(tmp_path, content, cause):
    with pytest.raises(InputError) as refusal:
        read_table(tmp_path, content)
    assert cause in str(refusal.value)


def test_a_cell_of_units_that_is_unknown_or_empty_fails_its_row(tmp_path):
    table = read_table(tmp_path, f"{HEADER},units\n{METRES},m\n{METRES},\n{ROW},furlong\n{ROW},km")
    assert [bool(error) for error in table.errors] == [False, True, True, False]
    assert table.numbers[3] == approx(STATE)


@pytest.mark.parametrize(
    "title",
    [
        "Dispersions, Ft Worth office",
        "M. Smith, 100 m and 2 m/s, in km",
        "# errors (m, m/s) are in the other sheet",
        "# delta-v in m/s",
        "Canberra, AU",
        "# dates are mm/dd/yyyy",
        "Flight unit: 2",
        "# units: see the header",
        "Run for SI Corp",
        "# columns: x, y, z, vx, vy, vz",
        "# Mars 2031, rev B, 3 sigma",
        "Two miles from the pad",
        "Center: Goddard",
        "# frame: 12",
        "Units sold: 4",
        "# by Jim Miles",
        "# altitude in nmi, wind in knots",
        "# inclination to the ecliptic is small",
        "Earth-centred inertial",
        "I'm checking Kim's run",
    ],
)
def test_prose_changes_nothing(tmp_path, title):
    table = read_table(tmp_path, f"{title}\n{HEADER}\n{ROW}")
    assert table.numbers == [list(STATE)]
    assert not table.notes + table.warnings
    assert (table.blocks[0].frame, table.blocks[0].center) == (None, None)


@pytest.mark.parametrize("footer", ["# units: m and m/s", "m,m,m,m/s,m/s,m/s"])
def test_a_long_table_with_its_units_at_the_end_gives_no_row(tmp_path, footer):
    path = saved(tmp_path, f"{HEADER}\n" + f"{METRES}\n" * 30_000 + f"{footer}\n")
    with pytest.raises(InputError, match="units under the rows"):
        next(iter(Source(path).read(STATES).blocks))


@pytest.mark.parametrize("rows", [1, 30_000])
def test_a_footer_may_repeat_what_holds(tmp_path, rows):
    footer = "# units: m and m/s\n# frame: J2000"
    table = read_table(tmp_path, f"{IN_M}\n" + f"{METRES}\n" * rows + footer)
    assert (table.numbers[-1], len(table.lines), table.warnings) == (approx(STATE), rows, [])


def test_a_title_on_altitudes_counts_where_they_are_read(tmp_path):
    wanted = Wanted([column_for(Field("altitude", "altitude_km", LENGTH))])
    assert read_table(tmp_path, "# altitude in m\naltitude\n300", wanted).numbers == [[0.3]]


def test_a_unit_from_a_title_gets_a_note(tmp_path):
    notes = read_table(tmp_path, f"Run 7\n# units: SI\n{HEADER}\n{METRES}").notes
    assert notes == ["line 2 states the units: m, m/s"]


def test_any_unit_in_any_place_gives_the_clean_state(tmp_path):
    lengths = {"km": 1, "m": 1e-3, "metres": 1e-3, "ft": 3.048e-4, "nmi": 1.852, "AU": AU_KM}
    times = {"s": 1, "sec": 1, "min": 60, "h": 3600, "day": 86400}
    choose = random.Random(1).choice
    for _ in range(120):
        length, above, below = choose([*lengths]), choose([*lengths]), choose([*times])
        speed = f"{above}/{below}"
        units = [length] * 3 + [speed] * 3
        cells = scaled(1 / lengths[length], times[below] / lengths[above]).split(",")
        names, form = HEADER.split(","), choose(["{} ({})", "{} [{}]", "{}_{}"])
        lines = choose(
            [
                [list(map(form.format, names, units)), cells],
                [names, units, cells],
                [names, list(map("{} {}".format, cells, units))],
                [[f"# units: {length} and {speed}"], names, cells],
            ]
        )
        content = "\n".join(map(choose(",;\t|").join, lines))
        assert read_table(tmp_path, content).numbers == [approx(STATE, rel=1e-14)], content


@pytest.mark.parametrize(
    "content",
    [
        "11.2,205.3,14.5",
        "C3 DLA RLA\n11.2,14.5,205.3",
        "Launch Date,C3L (km²/s²),DLA (deg),RLA (deg)\n2031-02-01,11.2,14.5,205.3",
        "C3 departure (km2/s2),C3 arrival,RLA,DLA\n11.2,7,205.3,14.5",
        'Launch C3,"RLA (deg, EME2000)","DLA (deg, EME2000)"\n11.2,205.3,14.5',
        "Launch C3,RLA (deg, EME2000),DLA (deg, EME2000)\n11.2,205.3,14.5",
        "Sat.Earth.C3Energy  Sat.EarthMJ2000Eq.RLA  Sat.EarthMJ2000Eq.DLA\n11.2  -154.7  14.5",
        "Sat.OutgoingC3Energy,Sat.OutgoingRHA,Sat.OutgoingDHA\n11.2,205.3,14.5",
        "C3_Energy (km^2/sec^2),Outgoing_Asymptote_RA,Outgoing_Asymptote_Dec\n11.2,205.3,14.5",
        f"Vinf (m/s),rla,dla\n{1000 * 11.2**0.5},205.3,14.5",
        "Vinf,c3,rla,dla\n9,11.2,205.3,14.5",
        f"c3,rla,dla\n,rad,rad\n11.2,{math.radians(205.3)},{math.radians(14.5)}",
        f"c3,rla (h),dla\n11.2,{205.3 / 15},14.5",
        "c3 (m^2/s^2),rla,dla\n11.2e6,-154.7,14°30' N",
    ],
)
def test_targets(tmp_path, content):
    assert read_table(tmp_path, content, TARGETS).numbers == [approx([11.2, 205.3, 14.5])]


def test_si_leaves_the_unit_of_an_angle_in_doubt(tmp_path):
    with pytest.raises(InputError, match="deg or rad"):
        read_table(tmp_path, "# units: SI\nc3,rla,dla\n11.2e6,2,0.3", TARGETS)
