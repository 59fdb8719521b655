"""The `hyper-socs` command."""

from __future__ import annotations

from typing import Any

import click
from click.core import ParameterSource

from legacy_tools.cli.figures import require_matplotlib
from legacy_tools.cli.file_names import files_or_prompt
from legacy_tools.cli.options import program
from legacy_tools.cli.ranges import refuse_too_many_solves
from legacy_tools.cli.streams import refuse_if_stdout
from legacy_tools.formats.annotated.layout import example_text
from legacy_tools.formats.stream import Stream
from legacy_tools.formats.text import STDIN, split_lines

from .choices import choices_of, count_of
from .combinations import check_keys, check_options
from .destinations import Case, Guard, cases_for
from .input_file import KIND
from .input_record import read_hyper_socs
from .options import GROUPS, Options
from .overrides import PARK, TARGET
from .preparation import request_of, table_of
from .report import BANNER
from .request import Request
from .rows import Row, rows_of
from .run import Run, perform
from .table_output import Layout


@program(
    *GROUPS,
    epilog="""\b
Typical calls:
  hyper-socs --example > case.in
  hyper-socs case.in --plot
  hyper-socs case.in --set thrust_n=5kN,10kN --set isp_s=320,450
  hyper-socs case.in --targets period.csv --plot
  hyper-socs case.in --site 28.5,-80.6 --liftoff 2028-11-20 --azimuth 80..105
  hyper-socs case.in --to mars --depart 2028-11-20T10:00 --arrive 2029-09-15
  hyper-socs case.in --from tracked.oem --burns 3 --apogee-burns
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
    if options.plot or options.plot_format:
        require_matplotlib("hyper-socs")
    choices = choices_of(options)
    names = files_or_prompt(files, BANNER)
    shared = (options.targets, options.constants, options.from_file, options.ephemeris)
    inputs = [*names, *filter(None, shared)]
    if STDIN in inputs[len(names) :] and inputs.count(STDIN) > 1:
        raise click.UsageError("standard input can be only one of the inputs")
    refuse_if_stdout(inputs)
    table = table_of(options)
    check_keys(options, choices, table)
    request = request_of(options, choices, table, len(names))
    _refuse_too_many(request, len(names) * count_of(choices) * (len(table.rows) if table else 1))

    piped = Stream(STDIN).start() if STDIN in names else b""
    replaced = {choice.key for choice in choices}
    replaced |= {field.key for field in TARGET if options.to}
    replaced |= {field.key for field in PARK if options.from_file}
    if table:
        replaced |= {key for key in table.applied if not table.blanks_in(key)}

    def rows_of_case(case: Case) -> list[Row]:
        lines = split_lines(piped if case.name == STDIN else Stream(case.name).start(), case.name)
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


def _refuse_too_many(request: Request, rows: int) -> None:
    if request.has_windows:
        from .windows import most_rows_per_day  # loads ERFA

        rows *= most_rows_per_day(request)
    refuse_too_many_solves(rows)
