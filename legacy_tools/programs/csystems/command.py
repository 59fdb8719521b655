"""The `csystems-batch` command."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from legacy_tools.cli.file_names import ask_for_file, expand
from legacy_tools.cli.options import OptionGroup, Parsed, program
from legacy_tools.cli.ranges import STEP_OPTION
from legacy_tools.cli.sources import Sources
from legacy_tools.core.errors import InputError
from legacy_tools.formats.annotated.layout import example_text

from . import input_files, inputs, options
from .batch_run import BatchRun
from .calculation import AnyCalculation, Uses
from .calculations import CALCULATIONS, DEFAULTS, frames
from .calculations.earth_fixed import GROUND_TRACK
from .instants import Instants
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
  csystems-batch --calc gast --at 2013-05-07T09:00:00
  csystems-batch --calc eci-ecf --frame j2000 --eop states.csv > fixed.csv
  csystems-batch --at 2013-04-26 --to-frame j2000 satellites.tle
  csystems-batch --calc ground-track --at 2013-04-26..2013-04-27 --step 60s omm.json"""

_AT_NEEDS = "--at needs a time calculation, such as --calc gast, or else TLEs or OMMs"
_TO_FRAME_NEEDS = "--to-frame needs --calc eci-eci or ecf-eci, or else TLEs or OMMs"

_EXAMPLE_TLE = """\
EXAMPLE SATELLITE
1 99999U          13115.43090278  .00000000  00000-0  00000-0 0  9999
2 99999  28.5000 100.0260 0149207 268.3634  45.4174 12.14128461    01
"""


def _calculation_named(text: str) -> AnyCalculation:
    for calculation in CALCULATIONS:
        if text and text.lower() in (calculation.code, calculation.name):
            return calculation
    names = ", ".join(each.name for each in CALCULATIONS)
    raise InputError(f'expected t1 to t6, c1 to c10 or one of {names}; found "{text}"')


@program(
    OptionGroup(
        "What to compute",
        click.option(
            "--calc", type=Parsed(_calculation_named), metavar="NAME", help="A calculation below."
        ),
        click.option(
            "--at",
            multiple=True,
            metavar="WHEN",
            help="The time for a time calculation or for TLEs: ISO 8601, a Julian date, or a "
            "range A..B. Repeatable.",
        ),
        STEP_OPTION,
        click.option("--menu", is_flag=True, help="Run the original's menus."),
    ),
    *options.GROUPS,
    epilog=_EPILOG,
    plans_ahead=False,
)
def main(
    files: tuple[str, ...],
    output_format: str | None,
    extended: bool,
    calc: AnyCalculation | None,
    at: tuple[str, ...],
    step_s: float | None,
    menu: bool,
    example: bool,
    **model_options: Unpack[options.ModelOptions],
) -> None:
    """Time and coordinate calculations.

    FILE is an annotated data file, a table with a case per row (columns named as the JSON keys,
    with the time in utc), a CCSDS OPM or OEM, JPL Horizons vectors, an STK ephemeris, a GMAT report
    or the mean elements of TLEs or OMMs. It is recognised by its content. - is standard input.
    With no FILE, the program asks for one.
    """
    if example:
        click.echo(_example_for(calc), nl=False)
        return
    if menu and (files or calc or at):
        raise click.UsageError("--menu takes no FILE, no --calc and no --at")
    settings = options.settings_from(model_options, needs_iau=calc is GROUND_TRACK)
    if calc:
        _check_usage(calc, bool(at), model_options)
    instants = Instants(at, step_s, calc, settings.earth.leap_seconds)
    if not (files or menu or (at and not calc) or instants.are_cases):
        answer = ask_for_file(BANNER)
        files, menu = (answer,), not answer
    if menu and output_format not in (None, "report"):
        raise click.UsageError("the menus print reports only: leave out --format and --columns")

    names = [] if menu else expand(files)
    sources = Sources(names)
    if (at and not instants.are_cases) or (model_options["to_frame"] and not calc):
        from . import tle_sources  # spares a single file the load of the table readers

        named = [sources[name] for name in names]
        tle_sources.require_element_sets(named, _AT_NEEDS if at else _TO_FRAME_NEEDS)
        tle_sources.refuse_too_many_states(named, instants.count)
        calc = calc or frames.TLE_ECI
        _check_usage(calc, bool(at), model_options)
    run = BatchRun(names, sources, calc, instants)
    with run.batch(output_format) as batch:
        session = Session(settings, batch, extended)
        if menu:
            from .menus import Menus

            Menus(session).run()
        else:
            run.work_through(session)
        if session.used is not None:
            options.note_those_without_effect(model_options, session.used)


def _example_for(calculation: AnyCalculation | None) -> str:
    if calculation in (frames.TLE_ECI, GROUND_TRACK):
        return _EXAMPLE_TLE
    if calculation and calculation.takes.scale == "tdb":
        return example_text(input_files.on_tdb(input_files.STATE))
    return example_text((calculation and calculation.takes.file_kind) or input_files.STATE)


def _check_usage(
    calculation: AnyCalculation, has_at: bool, model_options: options.ModelOptions
) -> None:
    """Refuse an option that the calculation cannot apply, or the lack of one that it needs."""
    frame, to_frame = model_options["frame"], model_options["to_frame"]
    if has_at and calculation.takes not in inputs.TAKEN_AT_INSTANTS:
        raise click.UsageError(_AT_NEEDS)
    if to_frame and Uses.TO_FRAME not in calculation.uses:
        raise click.UsageError(_TO_FRAME_NEEDS)
    if calculation is frames.ECI_ECI and not to_frame:
        raise click.UsageError("eci-eci needs --to-frame, the frame to turn the state to")
    if calculation is frames.ECF_ECI and frame and to_frame and frame != to_frame:
        raise click.UsageError("--frame and --to-frame both name ecf-eci's result: give one")
    if calculation is frames.TLE_ECI and frame not in (None, "teme"):
        raise click.UsageError(f"a TLE is in TEME: for states in {frame}, give --to-frame {frame}")
