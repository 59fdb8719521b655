"""The `csystems-batch` command."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from legacy_tools.cli.batch import Batch
from legacy_tools.cli.file_names import ask_for_file, expand
from legacy_tools.cli.options import Parsed, program
from legacy_tools.core.errors import InputError
from legacy_tools.formats.annotated.layout import example_text
from legacy_tools.formats.datetimes import instant
from legacy_tools.formats.text import read_lines

from . import inputs, options
from .annotated_files import default_calculation, read_values
from .calculation import AnyCalculation, Uses
from .calculations import CALCULATIONS, DEFAULTS, frames
from .inputs import InputValues
from .session import Session

if TYPE_CHECKING:
    from typing_extensions import Unpack

BANNER = """
 TIME AND COORDINATE CALCULATIONS
 --------------------------------

please input the name of a data file, or nothing for the menus"""

_LISTED = "\n".join(
    f"  {each.code:4}{each.name + (' *' if each in DEFAULTS else ''):16}{each.summary}"
    for each in CALCULATIONS
)
_EPILOG = f"""\b
Calculations (* runs on a file of its kind when none is named):
{_LISTED}

\b
Typical calls:
  csystems-batch --example > state.dat
  csystems-batch state.dat
  csystems-batch --calc tle state.dat
  csystems-batch --calc gast --at 2013-05-07T09:00:00"""


def _calculation_named(text: str) -> AnyCalculation:
    for calculation in CALCULATIONS:
        if text and text.lower() in (calculation.code, calculation.name):
            return calculation
    names = ", ".join(each.name for each in CALCULATIONS)
    raise InputError(f'expected t1 to t6, c1 to c10 or one of {names}; found "{text}"')


@program(
    click.option(
        "--calc", type=Parsed(_calculation_named), metavar="NAME", help="A calculation below."
    ),
    click.option(
        "--at",
        multiple=True,
        metavar="WHEN",
        help="For time calculations: ISO 8601 or a Julian date. Repeatable.",
    ),
    click.option("--menu", is_flag=True, help="Run the original's menus."),
    *options.DECLARATIONS,
    epilog=_EPILOG,
)
def main(
    files: tuple[str, ...],
    output_format: str | None,
    extended: bool,
    calc: AnyCalculation | None,
    at: tuple[str, ...],
    menu: bool,
    example: bool,
    **model_options: Unpack[options.ModelOptions],
) -> None:
    """Time and coordinate calculations.

    FILE is an annotated data file, or - for standard input. With no FILE, the program asks for one.
    """
    if example:
        kind = (calc and calc.takes.file_kind) or inputs.STATE.file_kind
        assert kind is not None
        click.echo(example_text(kind), nl=False)
        return
    if at and (calc is None or calc.takes.coordinates):
        raise click.UsageError("--at needs a time calculation, such as --calc gast")
    if menu and (files or calc):
        raise click.UsageError("--menu takes no FILE and no --calc")
    _check_to_frame(calc, is_given=model_options["to_frame"] is not None)
    settings = options.settings_from(model_options)
    if not (files or at or menu):
        answer = ask_for_file(BANNER)
        files, menu = (answer,), not answer
    if menu and output_format not in (None, "report"):
        raise click.UsageError("the menus print reports only: leave out --format")

    names = [] if menu else expand(files)
    keys = dict.fromkeys(key for each in ([calc] if calc else DEFAULTS) for key in each.keys)
    with Batch(output_format, list(keys), headed=len(names) + len(at) > 1) as batch:
        session = Session(settings, batch, extended)
        if menu:
            from .menus import Menus

            Menus(session).run()
        if calc:
            for when in at:
                with batch.case(when):
                    _run_instant(session, calc, when)
        batch.run(names, lambda name: _run_file(session, calc, name))
        if session.used is not None:
            options.note_those_without_effect(model_options, session.used)


def _check_to_frame(calculation: AnyCalculation | None, is_given: bool) -> None:
    if is_given and not (calculation and Uses.TO_FRAME in calculation.uses):
        raise click.UsageError("--to-frame needs --calc eci-eci, ecf-eci or tle-eci")
    if calculation is frames.ECI_ECI and not is_given:
        raise click.UsageError("eci-eci needs --to-frame, the frame to turn the state to")


def _run_instant(session: Session, calculation: AnyCalculation, when: str) -> None:
    epoch = instant(when, calculation.takes.scale or "utc", session.settings.earth.leap_seconds)
    session.write_case(when, None, calculation, InputValues(epoch))


def _run_file(session: Session, calculation: AnyCalculation | None, name: str) -> None:
    lines = read_lines(name)
    calculation = calculation or default_calculation(name, lines)
    values = read_values(name, lines, calculation.takes, session.settings.earth)
    session.write_case(name, name, calculation, values)
