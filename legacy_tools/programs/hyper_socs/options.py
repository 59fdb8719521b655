"""The options of hyper-socs: their declarations by task, and the record of their values."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import click

from legacy_tools.cli.options import OUTPUT, PLOT_FORMAT_OPTION, OptionGroup, Parsed
from legacy_tools.cli.ranges import STEP_OPTION, DateRange, NumberRange, date_range, flight_days
from legacy_tools.departure.problem import MOST_BURNS
from legacy_tools.formats.frame_names import NamedFrame

from . import option_values as values
from .overrides import Choice, choice_in

if TYPE_CHECKING:
    from legacy_tools.core.earth.launch import Heading
    from legacy_tools.core.solar_system.encounter import Side
    from legacy_tools.core.time.epochs import Epoch

_INPUTS = OptionGroup(
    "Changing the input",
    click.option(
        "--set",
        "settings",
        type=Parsed(choice_in),
        multiple=True,
        metavar="KEY=VALUE",
        help="Replace an item of the file, as in thrust_n=10kN. "
        "With lists, as in isp_s=300,320, every combination is a row.",
    ),
    click.option(
        "--targets",
        callback=values.file_name,
        metavar="FILE.csv",
        help="Solve for each row of a table with c3, rla and dla, or with any keys of --set.",
    ),
    click.option("--constants", metavar="FILE", help="An om_constants.m, read as data."),
    click.option(
        "--frame",
        type=Parsed(values.frame_of_target),
        default="EME2000",
        metavar="NAME",
        help="The inertial frame of your RLA and DLA.  [default: EME2000]",
    ),
)
_BURNS = OptionGroup(
    "The burns",
    click.option(
        "--burns",
        type=click.IntRange(1, MOST_BURNS),
        metavar="N",
        help="Split the departure into this many burns, one near each perigee.",
    ),
    click.option(
        "--apogee-burns",
        is_flag=True,
        help="Let the burns be anywhere, as for a change of plane far out.",
    ),
    click.option(
        "--max-apogee",
        type=Parsed(values.MAX_APOGEE.parse),
        metavar="KM",
        help="The altitude limit of the orbits between burns.  [default: 300000]",
    ),
    click.option(
        "--min-altitude",
        type=Parsed(values.MIN_ALTITUDE.parse),
        metavar="KM",
        help="Stay at or above this altitude.",
    ),
    click.option(
        "--opportunity",
        type=click.Choice(["best", "1", "2"], case_sensitive=False),
        default="best",
        help="The park-orbit plane, numbered as in the impulsive report.  [default: best]",
    ),
    click.option("--impulsive", is_flag=True, help="Report an impulse instead of a finite burn."),
)
_IN_ORBIT = OptionGroup(
    "A spacecraft in orbit",
    click.option(
        "--hold",
        type=Parsed(values.held_angles),
        multiple=True,
        metavar="ANGLES",
        help="Keep raan, argper or raan,argper of the park orbit at the file's values.",
    ),
    click.option(
        "--from",
        "from_file",
        callback=values.file_name,
        metavar="FILE",
        help="Start from the last dated state, TLE or OMM in a file. Implies --model full.",
    ),
    click.option(
        "--not-before",
        type=Parsed(values.utc_instant),
        metavar="UTC",
        help="Coast from that state at least until then.",
    ),
)
_LAUNCH = OptionGroup(
    "A launch",
    click.option(
        "--site",
        type=Parsed(values.site_angles),
        metavar="LAT,LON",
        help="The launch site, in geodetic degrees, east positive.",
    ),
    click.option(
        "--liftoff",
        type=Parsed(values.liftoffs),
        metavar="DATES",
        help="Find the lift-off on this UTC day, or lift off at this UTC time. A..B is a range.",
    ),
    click.option(
        "--azimuth",
        type=Parsed(values.azimuths),
        metavar="DEG",
        help="Launch at this azimuth, whatever the inclination. 80..105 gives the day's windows.",
    ),
    click.option(
        "--heading",
        type=click.Choice(["north", "south"], case_sensitive=False),
        default="north",
        help="Which way the park orbit runs over the site.  [default: north]",
    ),
    click.option(
        "--window",
        type=Parsed(values.window_minutes),
        metavar="MINUTES",
        help="Lift off every 5 minutes at the file's inclination, for this long in all.",
    ),
)
_DATES = OptionGroup(
    "Dates and forces",
    click.option(
        "--model",
        type=click.Choice(["legacy", "full"], case_sensitive=False),
        help="full has J2 to J4, the Sun and the Moon, and needs a date.  [default: legacy]",
    ),
    click.option(
        "--epoch",
        type=Parsed(values.utc_instant),
        metavar="UTC",
        help="The time of the first ignition: ISO 8601 or a Julian date.",
    ),
    click.option(
        "--depart",
        type=Parsed(date_range),
        metavar="DATES",
        help="The UTC time of the last ignition. A..B is a range.",
    ),
    STEP_OPTION,
    click.option(
        "--ephemeris",
        callback=values.file_name,
        metavar="FILE.bsp",
        help="A JPL planetary kernel for the full model.  [default: DE421]",
    ),
)
_ARRIVAL = OptionGroup(
    "Arrival",
    click.option(
        "--to",
        type=Parsed(values.destination),
        metavar="BODY",
        help="Aim at a periapsis at a planet or the moon, in place of the file's target. "
        "Implies --model full.",
    ),
    click.option(
        "--arrive", type=Parsed(date_range), metavar="DATES", help="The UTC time of that periapsis."
    ),
    click.option(
        "--flight",
        type=Parsed(flight_days),
        metavar="DAYS",
        help="The days from the last ignition to that periapsis.",
    ),
    click.option(
        "--arrival-altitude",
        type=Parsed(values.ARRIVAL_ALTITUDE.parse),
        metavar="KM",
        help="Over the equatorial radius.  [default: a tenth of it]",
    ),
    click.option(
        "--arrival-inclination",
        type=Parsed(values.ARRIVAL_INCLINATION.parse),
        metavar="DEG",
        help="To the body's equator.  [default: the least prograde one]",
    ),
    click.option(
        "--arrival-side",
        type=click.Choice(["north", "south"], case_sensitive=False),
        default="north",
        help="The side of that equator on which the B vector lies.  [default: north]",
    ),
)
_OUTPUT = OptionGroup(
    OUTPUT,
    click.option(
        "--output-dir",
        type=click.Path(file_okay=False, path_type=Path),
        default=Path(),
        metavar="DIR",
        help="Where the solution files go. Each of several inputs gets a subfolder.",
    ),
    click.option("--plot", is_flag=True, help="Draw the departure, or the rows of a table."),
    PLOT_FORMAT_OPTION,
    click.option(
        "--oem",
        callback=values.output_name,
        metavar="FILE",
        help="Write a dated departure as a CCSDS ephemeris, or a numbered one for each row.",
    ),
    click.option(
        "--oem-version",
        type=click.Choice(["1.0", "2.0"]),
        default="2.0",
        help="GMAT reads only 1.0.  [default: 2.0]",
    ),
    click.option(
        "--jobs",
        type=click.IntRange(min=1),
        default=1,
        metavar="N",
        help="Solve this many files, or rows of a table, at a time.",
    ),
)
GROUPS = (_INPUTS, _BURNS, _LAUNCH, _IN_ORBIT, _DATES, _ARRIVAL, _OUTPUT)


class Options(NamedTuple):
    """The value of each option. `given` names those on the command line, dashes and all."""

    given: frozenset[str]
    settings: tuple[Choice, ...]
    targets: str | None
    constants: str | None
    frame: NamedFrame
    burns: int | None
    apogee_burns: bool
    max_apogee: float | None
    min_altitude: float | None
    opportunity: str
    impulsive: bool
    hold: tuple[frozenset[str], ...]
    from_file: str | None
    not_before: Epoch | None
    site: tuple[float, float] | None
    liftoff: values.Liftoffs | None
    azimuth: NumberRange | None
    heading: Heading
    window: float | None
    model: str | None
    epoch: Epoch | None
    depart: DateRange | None
    step_s: float | None
    ephemeris: str | None
    to: str | None
    arrive: DateRange | None
    flight: NumberRange | None
    arrival_altitude: float | None
    arrival_inclination: float | None
    arrival_side: Side
    output_dir: Path
    plot: bool
    plot_format: str | None
    oem: str | None
    oem_version: str
    jobs: int
    output_format: str | None
    extended: bool

    @property
    def held(self) -> frozenset[str]:
        """The angles of all the `--hold` options."""
        return frozenset[str]().union(*self.hold)

    @property
    def full_model_option(self) -> str | None:
        """The option that asks for the full model or implies it, if there is one."""
        implying = [option for option in ("--to", "--from") if option in self.given]
        return "--model full" if self.model == "full" else next(iter(implying), None)

    @property
    def dating_options(self) -> list[str]:
        """The options that give the departure a date."""
        return [
            each for each in ("--epoch", "--depart", "--liftoff", "--from") if each in self.given
        ]

    @property
    def is_table(self) -> bool:
        """Whether the options ask for rows, and not for one solution of each file."""
        ranges = (self.liftoff, self.azimuth, self.depart, self.arrive, self.flight)
        has_range = any(each and each.is_range for each in ranges)
        has_list = any(choice.varies for choice in self.settings)
        return has_range or has_list or self.targets is not None or self.window is not None
