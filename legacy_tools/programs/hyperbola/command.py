"""The `hyperbola` command."""

from __future__ import annotations

from typing import NamedTuple

import click

from legacy_tools.cli.batch import Batch
from legacy_tools.cli.options import alone, files_or_prompt, program
from legacy_tools.core.errors import NotHyperbolicError
from legacy_tools.core.orbits.flybys import Passage, passage, passage_after, time_to_radius
from legacy_tools.core.orbits.state import State
from legacy_tools.formats.annotated.layout import example_text
from legacy_tools.formats.text import read_lines
from legacy_tools.formats.values import number, positive

from . import report as reports
from .input_file import KIND, read_hyperbola

TABLE_MU_KM3_S2 = 398600.4415


class Request(NamedTuple):
    """What is asked of every state of a run."""

    extended: bool
    with_flyby: bool
    after_s: float | None
    radius_km: float | None

    def compute(self, state: State, mu_km3_s2: float) -> Passage:
        try:
            if self.radius_km is not None:
                time_s = time_to_radius(state, self.radius_km, mu_km3_s2)
                return passage_after(state, mu_km3_s2, time_s)
            if self.after_s is not None:
                return passage_after(state, mu_km3_s2, self.after_s)
            return passage(state, mu_km3_s2, with_flyby=self.with_flyby)
        except NotHyperbolicError as error:
            error.args = (f"subroutine asympt - {error}",)
            raise

    def report(self, case: Passage, english: bool = False, stated: tuple[float, ...] = ()) -> str:
        text = reports.report(case, english, stated)
        if self.extended and case.flyby:
            text += reports.flyby_report(case.asymptote.v_infinity_km_s, case.flyby)
        return text


def _is_table(name: str) -> bool:
    return name.lower().endswith(".csv")


@program(
    click.option(
        "--after",
        type=alone(number),
        metavar="SECONDS",
        help="Report the state this much later, or earlier if negative.",
    ),
    click.option(
        "--to-radius",
        type=alone(positive),
        metavar="KM",
        help="Report the state where it passes this radius outbound, with the time of flight.",
    ),
    click.option(
        "--mu",
        type=alone(positive),
        metavar="KM3_S2",
        help=f"The gravitational constant for .csv tables.  [default: {TABLE_MU_KM3_S2}]",
    ),
    epilog="""\b
Typical calls:
  hyperbola --example > hyper2.in
  hyperbola hyper2.in
  hyperbola --format csv *.in
  hyperbola states.csv > asymptotes.csv""",
)
def main(
    files: tuple[str, ...],
    output_format: str | None,
    extended: bool,
    after: float | None,
    to_radius: float | None,
    mu: float | None,
    example: bool,
) -> None:
    """Convert an ECI state vector to C3, RLA and DLA.

    FILE is an annotated input file, - for standard input, or a .csv table with a state per row
    (columns rx ry rz vx vy vz). With no FILE, the program asks for one.
    """
    if example:
        click.echo(example_text(KIND), nl=False)
        return
    if after is not None and to_radius is not None:
        raise click.UsageError("give --after or --to-radius, not both")
    names = files_or_prompt(files, reports.BANNER)
    tables = [name for name in names if _is_table(name)]
    if mu is not None and not tables:
        raise click.UsageError("--mu is for .csv tables: an annotated file has its own constant")
    output_format = output_format or ("csv" if tables else "report")
    request = Request(extended, extended or output_format != "report", after, to_radius)
    columns = list(reports.record(None))
    if tables:
        from . import state_tables

        columns = state_tables.columns_for(tables, columns)

    def convert(name: str) -> None:
        if _is_table(name):
            state_tables.convert(name, mu or TABLE_MU_KM3_S2, request, batch)
            return
        given = read_hyperbola(name, read_lines(name))
        case = request.compute(given.state, given.mu_km3_s2)
        batch.output.case(
            name,
            lambda: request.report(case, given.english, given.stated),
            lambda: reports.record(case),
        )

    with Batch(output_format, columns, headed=len(names) > 1 or bool(tables)) as batch:
        batch.run(names, convert)
