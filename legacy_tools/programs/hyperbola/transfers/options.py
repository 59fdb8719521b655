"""The options of `hyperbola --to`."""

from __future__ import annotations

import click

from legacy_tools.cli import ranges
from legacy_tools.cli.options import OUTPUT, PLOT_FORMAT_OPTION, OptionGroup, Parsed
from legacy_tools.formats import units
from legacy_tools.formats.fields import Field, degrees_between

_MAX_DLA = Field("declination", dimension=units.ANGLE, allowed=degrees_between(0, 90))


TRANSFER_GROUPS = (
    OptionGroup(
        "A target from dates",
        click.option(
            "--to",
            metavar="BODY",
            help="A planet, or a file with the Sun-centred state of a comet or an asteroid.",
        ),
        click.option(
            "--depart",
            type=Parsed(ranges.date_range),
            metavar="DATES",
            help="The date of departure in UTC, or a range such as 2028-11-01..2028-12-31.",
        ),
        click.option(
            "--arrive",
            type=Parsed(ranges.date_range),
            metavar="DATES",
            help="The date of arrival, or a range.",
        ),
        click.option(
            "--flight",
            type=Parsed(ranges.flight_days),
            metavar="DAYS",
            help="In place of --arrive, the days of flight, or a range such as 180..360.",
        ),
        ranges.STEP_OPTION,
        click.option(
            "--best",
            type=click.Choice(["c3", "arrival", "sum"], case_sensitive=False),
            help="For each departure, keep the least C3, arrival speed or sum of excess speeds.",
        ),
        click.option(
            "--max-dla",
            "max_dla_deg",
            type=Parsed(_MAX_DLA.parse),
            metavar="DEG",
            help="Leave out the transfers whose DLA is farther from the equator.",
        ),
        click.option(
            "--ephemeris", metavar="FILE.bsp", help="A JPL planetary kernel.  [default: DE421]"
        ),
    ),
    OptionGroup(
        OUTPUT,
        click.option("--plot", is_flag=True, default=None, help="With --to, draw porkchop.png."),
        PLOT_FORMAT_OPTION,
    ),
)
