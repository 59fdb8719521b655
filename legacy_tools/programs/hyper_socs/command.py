"""The `hyper-socs` command."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

import click
from click.core import ParameterSource

from legacy_tools.cli.batch import failure_message
from legacy_tools.cli.file_names import files_or_prompt
from legacy_tools.cli.messages import current_messages
from legacy_tools.cli.options import program
from legacy_tools.cli.ranges import refuse_too_many_solves
from legacy_tools.cli.streams import refuse_if_stdout
from legacy_tools.core.errors import InputError, note
from legacy_tools.formats.annotated.layout import example_text
from legacy_tools.formats.text import STDIN, read_bytes, split_lines

from .central_body import constants_of
from .choices import choices_of, count_of
from .combinations import check_keys, check_options
from .destinations import Case, Guard, cases_for
from .input_file import KIND
from .input_record import read_hyper_socs
from .options import GROUPS, Options
from .overrides import BURNS, Choice
from .report import BANNER
from .request import Oem, Request, Site
from .rows import Row, rows_of
from .run import Run, perform
from .table_output import Layout

if TYPE_CHECKING:
    from legacy_tools.core.earth.frames import Frame

    from .targets import Table

_NO_MATPLOTLIB = (
    'hyper-socs: --plot needs matplotlib: run pip install ".[plot]" in a clone of legacy_tools, '
    "or pipx inject legacy_tools matplotlib"
)


@program(
    *GROUPS,
    epilog="""\b
Typical calls:
  hyper-socs --example > case.in
  hyper-socs case.in --plot
  hyper-socs case.in --set thrust_n=5kN,10kN --set isp_s=320,450
  hyper-socs case.in --targets period.csv --plot
  hyper-socs case.in --site 28.5,-80.6 --liftoff 2028-11-20 --azimuth 80..105
  hyper-socs --jobs 4 --format csv --output-dir results *.in""",
)
def main(files: tuple[str, ...], example: bool, **values: Any) -> None:
    """Find the finite burns from an orbit to a departure target with the least propellant.

    FILE is an annotated input file, or - for standard input. With no FILE, the program asks for
    one. It writes the CSV that the file names, and hyper_socs.dat. A table, a list or a range
    prints a row for each solve instead, as CSV by default.
    """
    if example:
        click.echo(example_text(KIND), nl=False)
        return
    options = Options(given=_given_options(), **values)
    check_options(options)
    if (options.plot or options.plot_format) and not find_spec("matplotlib"):
        sys.exit(_NO_MATPLOTLIB)
    choices = choices_of(options)
    names = files_or_prompt(files, BANNER)
    inputs = [*names, *filter(None, (options.targets, options.constants))]
    if STDIN in inputs[len(names) :] and inputs.count(STDIN) > 1:
        raise click.UsageError("standard input can be only one of the inputs")
    refuse_if_stdout(inputs)
    table = _table_of(options)
    check_keys(options, choices, table)
    request = _request_of(options, _most_burns(choices, table), len(names))
    _refuse_too_many(request, len(names) * count_of(choices) * (len(table.rows) if table else 1))

    piped = read_bytes(STDIN) if STDIN in names else b""
    replaced = {choice.key for choice in choices}
    if table:
        replaced |= {key for key in table.applied if not table.blanks_in(key)}

    def rows_of_case(case: Case) -> list[Row]:
        lines = split_lines(piped if case.name == STDIN else read_bytes(case.name), case.name)
        record = read_hyper_socs(case.name, lines, replaced)
        return rows_of(case, record, request, choices, table, name_the_case=len(names) > 1)

    layout = Layout(request, table, [choice.key for choice in choices if choice.varies])
    cases = cases_for(names, options.output_dir)
    run = Run(cases, rows_of_case, layout, Guard(inputs), options.output_format, options.jobs)
    perform(run, request)


def _given_options() -> frozenset[str]:
    context = click.get_current_context()
    return frozenset(
        option.opts[0]
        for option in context.command.params
        if context.get_parameter_source(option.name or "") is ParameterSource.COMMANDLINE
    )


def _table_of(options: Options) -> Table | None:
    if options.targets is None:
        return None
    from .targets import read_table  # loads the table reader

    try:
        with current_messages().about(options.targets, lasting=True):
            return read_table(options.targets, options)
    except InputError as error:
        sys.exit(failure_message(options.targets, error))


def _most_burns(choices: Sequence[Choice], table: Table | None) -> int:
    counts = [value for choice in choices if choice.key == BURNS.key for value in choice.values]
    if table:
        counts += [row.values.get(BURNS.key, 1.0) for row in table.rows if not row.error]
    return max((int(count) for count in counts if isinstance(count, float)), default=1)


def _request_of(options: Options, most_burns: int, file_count: int) -> Request:
    if options.max_apogee and most_burns == 1:
        note("--max-apogee has no effect on a single burn, which has no orbit between burns")
    site = oem = None
    if options.site:
        site = Site(*options.site, options.heading, cast("Frame", options.frame.axes))
    if options.oem:
        from legacy_tools.formats.oem import frame_label  # loads ERFA

        label = frame_label(options.frame, options.oem_version)
        oem = Oem(Path(options.oem), label, options.oem_version, per_case=file_count > 1)
    return Request(
        constants=constants_of(options),
        impulsive=options.impulsive,
        opportunity=None if options.opportunity == "best" else int(options.opportunity),
        min_altitude_km=options.min_altitude,
        max_apogee_km=options.max_apogee,
        held=options.held,
        site=site,
        window_min=options.window,
        azimuth_deg=options.azimuth,
        epoch=options.epoch,
        extended=options.extended,
        plot_format=options.plot_format or ("png" if options.plot else None),
        oem=oem,
        is_table=options.is_table,
        most_burns=most_burns,
    )


def _refuse_too_many(request: Request, rows: int) -> None:
    if request.has_windows:
        from .windows import most_rows_per_day  # loads ERFA

        rows *= most_rows_per_day(request)
    refuse_too_many_solves(rows)
