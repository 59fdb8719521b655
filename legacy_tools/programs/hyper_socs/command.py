"""The `hyper-socs` command."""

from __future__ import annotations

import sys
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import click

from legacy_tools.cli.batch import Batch, failure_message
from legacy_tools.cli.messages import current_messages
from legacy_tools.cli.options import Parsed, alone, constants_from, files_or_prompt, program
from legacy_tools.core.constants import HYPER_SOCS
from legacy_tools.core.errors import InputError
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.core.time.leap_seconds import ERFA_LEAP_SECONDS
from legacy_tools.formats.annotated.layout import example_text
from legacy_tools.formats.datetimes import instant
from legacy_tools.formats.oem import frame_name
from legacy_tools.formats.text import STDIN, read_bytes
from legacy_tools.formats.values import not_negative

from . import departures
from . import impulsive_report as impulsive_reports
from . import report as reports
from .departures import Case, Ephemeris, Request
from .destinations import Guard, folders_for
from .input_file import KIND

_NO_MATPLOTLIB = (
    'hyper-socs: --plot needs matplotlib: run pip install ".[plot]" in a clone of legacy_tools, '
    "or pipx inject legacy_tools matplotlib"
)


def _file_name(_context: click.Context, _option: click.Parameter, name: str | None) -> str | None:
    if name is not None and (name == STDIN or Path(name).name in ("", "..")):
        raise click.BadParameter(f'expected the name of a file, found "{name}"')
    return name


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
    click.option(
        "--impulsive", is_flag=True, help="Report the impulse from a circular park orbit instead."
    ),
    click.option(
        "--min-altitude", type=alone(not_negative), metavar="KM", help="Stay at or above this."
    ),
    click.option(
        "--targets",
        callback=_file_name,
        metavar="FILE.csv",
        help="Solve for each row's c3, rla and dla, and print a table (CSV by default).",
    ),
    click.option(
        "--jobs",
        type=click.IntRange(min=1),
        default=1,
        metavar="N",
        help="Solve this many files, or targets, at a time.",
    ),
    click.option("--constants", metavar="FILE", help="An om_constants.m, read as data."),
    click.option("--plot", is_flag=True, help="Draw the manual's figures and a 3-D view."),
    click.option(
        "--plot-format",
        type=click.Choice(["png", "svg", "pdf"], case_sensitive=False),
        help="Implies --plot.  [default: png]",
    ),
    click.option(
        "--oem",
        callback=_file_name,
        metavar="FILE",
        help="Write the burn and the coast as a CCSDS ephemeris. Needs --epoch.",
    ),
    click.option(
        "--epoch",
        type=Parsed(lambda text: instant(text, "utc", ERFA_LEAP_SECONDS)),
        metavar="UTC",
        help="The time of ignition: ISO 8601 or a Julian date.",
    ),
    click.option(
        "--frame",
        type=Parsed(frame_name),
        metavar="NAME",
        help="The frame of your RLA and DLA, as the ephemeris names it.  [default: EME2000]",
    ),
    epilog="""\b
Typical calls:
  hyper-socs --example > hyper3.in
  hyper-socs hyper3.in
  hyper-socs --jobs 4 --format csv --output-dir results *.in
  hyper-socs hyper3.in --targets period.csv --plot""",
)
def main(
    files: tuple[str, ...],
    output_format: str | None,
    extended: bool,
    output_dir: Path,
    opportunity: str,
    impulsive: bool,
    min_altitude: float | None,
    targets: str | None,
    jobs: int,
    constants: str | None,
    plot: bool,
    plot_format: str | None,
    oem: str | None,
    epoch: Epoch | None,
    frame: str | None,
    example: bool,
) -> None:
    """Find the finite burn from a park orbit to a departure hyperbola with the least propellant.

    FILE is an annotated input file, or - for standard input. With no FILE, the program asks for
    one. It writes the CSV that the file names, and hyper_socs.dat.
    """
    if example:
        click.echo(example_text(KIND), nl=False)
        return
    _check_usage(click.get_current_context().params)
    if (plot or plot_format) and not find_spec("matplotlib"):
        sys.exit(_NO_MATPLOTLIB)
    earth = constants_from(constants, HYPER_SOCS)
    names = files_or_prompt(files, reports.BANNER)
    several = len(names) > 1
    request = Request(
        constants=earth,
        min_altitude_km=min_altitude,
        opportunity=None if opportunity == "best" else int(opportunity),
        extended=extended,
        plot_format=plot_format or ("png" if plot else None),
        ephemeris=Ephemeris(Path(oem), epoch, frame or "EME2000", several)
        if oem and epoch
        else None,
        guard=Guard([*names, *filter(None, (targets, constants))]),
        piped=read_bytes(STDIN) if STDIN in names else b"",
    )
    cases = list(map(Case, names, folders_for(names, output_dir)))
    if targets is not None:
        _run_period(targets, request, cases, jobs, output_format or "csv")
        return
    solve = departures.solve_impulse if impulsive else departures.solve_burn
    columns = impulsive_reports.record(None, None) if impulsive else reports.record(None)
    with Batch(output_format, list(columns), several) as batch:
        departures.run(partial(solve, request), cases, jobs, batch)


def _check_usage(values: dict[str, object]) -> None:
    given = {name for name, value in values.items() if value is not None and value is not False}
    if given & {"oem", "epoch", "frame"} and not given >= {"oem", "epoch"}:
        raise click.UsageError("an ephemeris needs both --oem FILE and --epoch UTC-OF-IGNITION")
    for mode, others in (
        ("impulsive", {"targets", "min_altitude", "plot", "plot_format", "oem"}),
        ("targets", {"oem"}),
    ):
        if mode in given and given & others:
            other = min(given & others).replace("_", "-")
            raise click.UsageError(f"--{other} does not go with --{mode}")


def _run_period(
    table: str, request: Request, cases: list[Case], jobs: int, output_format: str
) -> None:
    from .launch_period import Period

    try:
        with current_messages().about(table, lasting=True):
            period = Period(table)
    except InputError as error:
        sys.exit(failure_message(table, error))
    with Batch(output_format, period.columns, headed=len(cases) > 1) as batch:
        for case in cases:
            prefix = f"{case.name}: " if len(cases) > 1 else ""
            run = partial(period.run, request, case, jobs, batch, prefix)
            batch.attempt(case.name, lambda _: run())  # noqa: B023
