"""The `hyperbola` command."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import click

from legacy_tools.cli.batch import Batch
from legacy_tools.cli.options import OptionGroup, Parsed, files_or_prompt, program
from legacy_tools.cli.sources import Sources
from legacy_tools.formats import units
from legacy_tools.formats.annotated.layout import example_text
from legacy_tools.formats.common_fields import MU
from legacy_tools.formats.fields import POSITIVE, Field
from legacy_tools.formats.sources.recognition import Source

from . import report as reports
from .input_file import KIND
from .input_record import read_hyperbola
from .request import Request
from .transfers.options import TRANSFER_GROUPS


@program(
    OptionGroup(
        "A state from a FILE",
        click.option(
            "--after",
            type=Parsed(Field("time", dimension=units.TIME).parse),
            metavar="SECONDS",
            help="Report the state this much later, or earlier if negative.",
        ),
        click.option(
            "--to-radius",
            type=Parsed(Field("radius", dimension=units.LENGTH, allowed=POSITIVE).parse),
            metavar="KM",
            help="Report the state where it passes this radius outbound, with the time of flight.",
        ),
        click.option(
            "--mu",
            type=Parsed(MU.parse),
            metavar="KM3_S2",
            help="The gravitational constant for tables and ephemerides.  [default: the source's, "
            "else its centre's, else the Earth's 398600.4415]",
        ),
    ),
    *TRANSFER_GROUPS,
    epilog="""\b
Typical calls:
  hyperbola --example > hyper2.in
  hyperbola hyper2.in
  hyperbola --format csv *.in
  hyperbola states.csv > asymptotes.csv
  hyperbola departure.oem > asymptotes.csv
  hyperbola --to mars --depart 2028-11-20 --arrive 2029-09-15
  hyperbola --to mars --depart 2028-11-01..2028-12-31 --flight 180..360 --best c3 --plot""",
)
def main(
    files: tuple[str, ...],
    output_format: str | None,
    extended: bool,
    after: float | None,
    to_radius: float | None,
    mu: float | None,
    example: bool,
    **of_transfers: Any,
) -> None:
    """Find C3, RLA and DLA from an ECI state vector or, with --to, from two dates.

    FILE is an annotated input file, a table with a state per row (columns rx ry rz vx vy vz; CSV,
    text or .xlsx), a CCSDS OPM or OEM, JPL Horizons vectors, an STK ephemeris or a GMAT report.
    It is recognised by its content. - is standard input. With no FILE, the program asks for one.
    """
    if example:
        click.echo(example_text(KIND), nl=False)
        return
    if any(value is not None for value in of_transfers.values()):
        from .transfers.request import Options
        from .transfers.run import run  # loads NumPy

        of_states = {"FILE": files or None, "--after": after, "--to-radius": to_radius, "--mu": mu}
        run(Options(**of_transfers).checked(of_states), output_format)
        return
    if after is not None and to_radius is not None:
        raise click.UsageError("give --after or --to-radius, not both")
    names = files_or_prompt(files, reports.BANNER)
    sources = Sources(names)
    tables = sources.tables
    if mu is not None and not tables:
        raise click.UsageError(
            "--mu is for tables and ephemerides: an annotated file has its own constant"
        )
    output_format = output_format or ("csv" if tables else "report")
    request = Request(extended, extended or output_format != "report", after, to_radius)

    def convert(name: str) -> None:
        source = sources[name]
        if source.has_rows:
            write_table(source)
            return
        given = source.read_annotated(read_hyperbola)
        case = request.compute(given.state, given.mu_km3_s2)
        batch.output.case(
            name,
            lambda: request.report(case, given.english, given.stated),
            lambda: reports.record(case),
        )

    keys = list(reports.COLUMNS)
    with Batch(output_format, keys, headed=len(names) > 1 or bool(tables)) as batch:
        if tables:
            write_table = _table_writer(tables, request, mu, batch)
        batch.run(names, convert)


def _table_writer(
    sources: Sequence[Source], request: Request, mu_km3_s2: float | None, batch: Batch
) -> Callable[[Source], None]:
    """Give the output the columns of all the tables, and return what writes the rows of one."""
    from legacy_tools.cli.tables import Tables  # loads NumPy

    from .state_tables import job_for

    jobs = {source: job_for(source, request, mu_km3_s2) for source in sources}
    tables = Tables(jobs.items(), list(reports.COLUMNS))
    batch.output.set_columns(tables.columns, complete=tables.complete)
    return lambda source: tables.write(source, jobs[source], batch)
