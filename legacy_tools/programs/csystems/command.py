"""The `csystems-batch` command."""

from __future__ import annotations

import re
from typing import Any

import click

from legacy_tools.cli.batch import Batch
from legacy_tools.cli.options import Parsed, alone, ask_for_file, constants_from, expand, program
from legacy_tools.core.constants import CSYSTEMS
from legacy_tools.core.earth.frames import Earth
from legacy_tools.core.errors import InputError
from legacy_tools.core.time.leap_seconds import ERFA_LEAP_SECONDS
from legacy_tools.formats.annotated.layout import example_text
from legacy_tools.formats.datetimes import instant
from legacy_tools.formats.values import number

from .calculations import BY_NAME, CALCULATIONS, USUAL, Calculation
from .conversions import Facts, Settings
from .input_files import STATE
from .session import Session

BANNER = """
 TIME AND COORDINATE CALCULATIONS
 --------------------------------

please input the name of a data file, or nothing for the menus"""

_LISTED = "\n".join(
    f"  {each.code:4}{each.name + ' *' * (each in USUAL):16}{each.entry}" for each in CALCULATIONS
)


def _calculation(text: str) -> Calculation:
    if text.lower() not in BY_NAME:
        names = ", ".join(each.name for each in CALCULATIONS)
        raise InputError(f'expected t1 to t6, c1 to c10 or one of {names}; found "{text}"')
    return BY_NAME[text.lower()]


def _bstar(text: str) -> float:
    """As in a TLE, five digits and a bare exponent have a decimal point before them."""
    return number(re.sub(r"^([-+]?)(\d{5}[-+]\d)$", r"\1.\2", text))


@program(
    click.option("--calc", type=Parsed(_calculation), metavar="NAME", help="A calculation below."),
    click.option(
        "--at",
        multiple=True,
        metavar="WHEN",
        help="For time calculations: ISO 8601 or a Julian date. Repeatable.",
    ),
    click.option("--menu", is_flag=True, help="Run the original's menus."),
    click.option(
        "--model",
        type=click.Choice(["legacy", "iau"], case_sensitive=False),
        help="The original's sidereal time and geodetic series (the default), or IAU 2006/2000A "
        "and exact geodetics.",
    ),
    click.option(
        "--dut1", type=alone(number), metavar="SECONDS", help="UT1 - UTC. Implies --model iau."
    ),
    click.option(
        "--frame",
        type=click.Choice(["tod", "teme", "j2000"], case_sensitive=False),
        help="The frame of the ECI vectors. Implies --model iau.  [default: tod; teme for a TLE]",
    ),
    click.option("--constants", metavar="FILE", help="An om_constants.m, read as data."),
    click.option("--leap-seconds", metavar="FILE", help="A tai-utc.dat, in place of ERFA's table."),
    click.option("--satnum", type=int, metavar="N", help="The TLE's number.  [default: 99999]"),
    click.option("--designator", metavar="TEXT", help="The TLE's designator, such as 98067A."),
    click.option(
        "--bstar",
        type=alone(_bstar),
        help="The TLE's drag term: 3.4123e-5, or 34123-4.  [default: 0]",
    ),
    epilog=f"""\b
Calculations (* runs on a file of its kind when none is named):
{_LISTED}

\b
Typical calls:
  csystems-batch --example > state.dat
  csystems-batch state.dat
  csystems-batch --calc tle state.dat
  csystems-batch --calc gast --at 2013-05-07T09:00:00""",
)
def main(
    files: tuple[str, ...],
    output_format: str | None,
    extended: bool,
    calc: Calculation | None,
    at: tuple[str, ...],
    menu: bool,
    example: bool,
    **options: Any,
) -> None:
    """Time and coordinate calculations.

    FILE is an annotated data file, or - for standard input. With no FILE, the program asks for one.
    """
    if example:
        click.echo(example_text((calc and calc.kind) or STATE), nl=False)
        return
    if at and (calc is None or calc.kind):
        raise click.UsageError("--at needs a time calculation, such as --calc gast")
    if menu and (files or calc):
        raise click.UsageError("--menu takes no FILE and no --calc")
    settings = _settings(**options)
    if not (files or at or menu):
        answer = ask_for_file(BANNER)
        files, menu = (answer,), not answer
    if menu and output_format not in (None, "report"):
        raise click.UsageError("the menus print reports only: leave out --format")
    names = [] if menu else expand(files)
    columns = {key: None for each in ([calc] if calc else USUAL) for key in each.record({})}
    with Batch(output_format, list(columns), headed=len(names) + len(at) > 1) as batch:
        model_named = options["model"] is not None or settings.earth.model == "iau"
        session = Session(settings, batch, extended, model_named)
        if menu:
            from .menus import Menus

            Menus(session).run()
        if calc:
            batch.run(at, lambda when: _run_instant(session, when, calc))
        batch.run(names, lambda name: _run(session, name, name, *session.read(name, calc)))


def _run_instant(session: Session, when: str, calculation: Calculation) -> None:
    epoch = instant(when, calculation.scale, session.settings.earth.leap_seconds)
    _run(session, when, None, calculation, {calculation.scale: epoch})


def _run(
    session: Session, label: str, file: str | None, calculation: Calculation, known: Facts
) -> None:
    facts, output = session.compute(calculation, known), session.batch.output
    if output.format == "report":
        output.report(label, calculation.heading + session.body(calculation, facts))
    else:
        output.record(file, calculation.record(facts))


def _settings(
    model: Any,
    dut1: float | None,
    frame: Any,
    constants: str | None,
    leap_seconds: str | None,
    **tle: Any,
) -> Settings:
    implies_iau = dut1 is not None or frame is not None
    if implies_iau and model == "legacy":
        raise click.UsageError("--dut1 and --frame imply --model iau, so not --model legacy")
    tle = {name: value for name, value in tle.items() if value is not None}
    earth_constants, table = constants_from(constants, CSYSTEMS), ERFA_LEAP_SECONDS
    try:
        if leap_seconds:
            from legacy_tools.formats.leap_seconds_file import read_leap_seconds

            table = read_leap_seconds(leap_seconds)
        if tle:
            from legacy_tools.core.tle import lines as tle_lines

            tle_lines.check_fields(**tle)
        model = model or ("iau" if implies_iau else "legacy")
        earth = Earth(model, frame or "tod", dut1 or 0.0, earth_constants, table)
    except InputError as error:
        raise click.UsageError(str(error)) from None
    return Settings(earth, tle_in_teme=frame is None, **tle)
