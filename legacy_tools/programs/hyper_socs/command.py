"""The `hyper-socs` command."""

from __future__ import annotations

import datetime
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

import click
from click.core import ParameterSource

from legacy_tools.cli.file_names import files_or_prompt
from legacy_tools.cli.options import Parsed, constants_from, program
from legacy_tools.cli.streams import refuse_if_stdout
from legacy_tools.core.constants import HYPER_SOCS
from legacy_tools.formats.annotated.layout import example_text
from legacy_tools.formats.text import STDIN, read_bytes

from . import options
from .departures import run_departures
from .destinations import Guard, cases_for
from .input_file import KIND
from .report import BANNER
from .request import Ephemeris, Request, Site

if TYPE_CHECKING:
    from legacy_tools.core.earth.launch import Heading
    from legacy_tools.core.time.epochs import Epoch

_NO_MATPLOTLIB = (
    'hyper-socs: --plot needs matplotlib: run pip install ".[plot]" in a clone of legacy_tools, '
    "or pipx inject legacy_tools matplotlib"
)


@program(
    click.option(
        "--output-dir",
        type=click.Path(file_okay=False, path_type=Path),
        default=Path(),
        metavar="DIR",
        help="Where the solution files go. Each of several inputs gets a subfolder.",
    ),
    click.option(
        "--opportunity",
        type=click.Choice(["best", "1", "2"], case_sensitive=False),
        default="best",
        help="The park-orbit plane, numbered as in the impulsive report.  [default: best]",
    ),
    click.option("--impulsive", is_flag=True, help="Report an impulse instead of a finite burn."),
    click.option(
        "--min-altitude",
        type=Parsed(options.MIN_ALTITUDE.parse),
        metavar="KM",
        help="Stay at or above this altitude.",
    ),
    click.option(
        "--hold",
        type=Parsed(options.held_angles),
        multiple=True,
        metavar="raan|argper|raan,argper",
        help="Keep these angles of the park orbit at the file's values.",
    ),
    click.option(
        "--site",
        type=Parsed(options.site_angles),
        metavar="LAT,LON",
        help="The launch site, in geodetic degrees, east positive.",
    ),
    click.option(
        "--liftoff",
        type=Parsed(options.day_or_instant),
        metavar="DATE|DATETIME",
        help="Find the lift-off on this UTC day, or lift off at this UTC time.",
    ),
    click.option(
        "--heading",
        type=click.Choice(["north", "south"], case_sensitive=False),
        default="north",
        help="Which way the park orbit runs over the site.  [default: north]",
    ),
    click.option(
        "--window",
        type=Parsed(options.window_minutes),
        metavar="MINUTES",
        help="Print a table of lift-offs 5 minutes apart, this long in all (CSV by default).",
    ),
    click.option(
        "--burns",
        type=click.IntRange(1, 10),
        default=1,
        metavar="N",
        help="Split the departure into this many burns, one near each perigee.",
    ),
    click.option(
        "--max-apogee",
        type=Parsed(options.MAX_APOGEE.parse),
        metavar="KM",
        help="The altitude limit of the orbits between burns.  [default: 300000]",
    ),
    click.option(
        "--targets",
        callback=options.file_name,
        metavar="FILE.csv",
        help="Solve for each row's c3, rla and dla, and print a table (CSV by default).",
    ),
    click.option(
        "--jobs",
        type=click.IntRange(min=1),
        default=1,
        metavar="N",
        help="Solve this many files, or rows of a table, at a time.",
    ),
    click.option("--constants", metavar="FILE", help="An om_constants.m, read as data."),
    click.option(
        "--plot", is_flag=True, help="Draw a summary sheet, the manual's figures and a 3-D view."
    ),
    click.option(
        "--plot-format",
        type=click.Choice(["png", "svg", "pdf"], case_sensitive=False),
        help="Implies --plot.  [default: png]",
    ),
    click.option(
        "--oem",
        callback=options.file_name,
        metavar="FILE",
        help="Write the burns and coasts as a CCSDS ephemeris. Needs --epoch or --site.",
    ),
    click.option(
        "--oem-version",
        type=click.Choice(["1.0", "2.0"]),
        default="2.0",
        help="GMAT reads only 1.0.  [default: 2.0]",
    ),
    click.option(
        "--epoch",
        type=Parsed(options.utc_instant),
        metavar="UTC",
        help="The time of the first ignition in the ephemeris: ISO 8601 or a Julian date.",
    ),
    click.option(
        "--frame",
        type=Parsed(options.frame_name),
        default=options.DEFAULT_FRAME_NAME,
        metavar="NAME",
        help="The inertial frame of your RLA and DLA.  [default: EME2000]",
    ),
    epilog="""\b
Typical calls:
  hyper-socs --example > hyper3.in
  hyper-socs hyper3.in
  hyper-socs --jobs 4 --format csv --output-dir results *.in
  hyper-socs hyper3.in --targets period.csv --plot
  hyper-socs hyper3.in --hold raan,argper --burns 2
  hyper-socs hyper3.in --site 28.5,-80.6 --liftoff 2026-11-13 --window 60""",
)
def main(
    files: tuple[str, ...],
    output_format: str | None,
    extended: bool,
    output_dir: Path,
    opportunity: str,
    impulsive: bool,
    min_altitude: float | None,
    hold: tuple[frozenset[str], ...],
    site: tuple[float, float] | None,
    liftoff: datetime.date | Epoch | None,
    heading: Heading,
    window: float | None,
    burns: int,
    max_apogee: float | None,
    targets: str | None,
    jobs: int,
    constants: str | None,
    plot: bool,
    plot_format: str | None,
    oem: str | None,
    oem_version: str,
    epoch: Epoch | None,
    frame: str,
    example: bool,
) -> None:
    """Find the finite burn from a park orbit to a departure hyperbola with the least propellant.

    FILE is an annotated input file, or - for standard input. With no FILE, the program asks for
    one. It writes the CSV that the file names, and hyper_socs.dat.
    """
    if example:
        click.echo(example_text(KIND), nl=False)
        return
    options.check_combination(_given_options())
    held = frozenset[str]().union(*hold)
    if "raan" in held and liftoff and not isinstance(liftoff, datetime.date):
        raise click.UsageError(
            "a time of lift-off sets the RAAN: leave out --hold raan, or the time"
        )
    if max_apogee:
        options.check_max_apogee(max_apogee, burns)
    if (plot or plot_format) and not find_spec("matplotlib"):
        sys.exit(_NO_MATPLOTLIB)
    launch_site = Site(*site, heading, options.axes_of(frame)) if site else None
    if oem:
        options.warn_if_unknown_frame(frame)
    earth = constants_from(constants, HYPER_SOCS, unused=("omega",) if site else ("flat", "omega"))
    names = files_or_prompt(files, BANNER)
    inputs = [*names, *filter(None, (targets, constants))]
    refuse_if_stdout(inputs)
    request = Request(
        constants=earth,
        impulsive=impulsive,
        opportunity=None if opportunity == "best" else int(opportunity),
        min_altitude_km=min_altitude,
        held=held,
        site=launch_site,
        liftoff=liftoff,
        window_min=window,
        burns=burns,
        max_apogee_km=max_apogee,
        extended=extended,
        plot_format=plot_format or ("png" if plot else None),
        ephemeris=Ephemeris(Path(oem), epoch, frame, oem_version, len(names) > 1) if oem else None,
        guard=Guard(inputs),
        piped=read_bytes(STDIN) if STDIN in names else b"",
    )
    cases = cases_for(names, output_dir)
    if targets is None and window is None:
        run_departures(request, cases, jobs, output_format)
    else:
        from .sweep_output import run_sweeps  # loads the table reader

        run_sweeps(request, cases, targets, jobs, output_format or "csv")


def _given_options() -> set[str]:
    """The names of the options on the command line, without their dashes."""
    context = click.get_current_context()
    return {
        name.replace("_", "-")
        for name in context.params
        if context.get_parameter_source(name) is ParameterSource.COMMANDLINE
    }
