"""The options of `hyperbola --to`, and the combinations of them that are refused."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Literal, NamedTuple

import click

from legacy_tools.cli import ranges
from legacy_tools.cli.options import OUTPUT, OptionGroup, Parsed
from legacy_tools.formats import units
from legacy_tools.formats.fields import POSITIVE, Field, degrees_between

Criterion = Literal["c3", "arrival", "sum"]

_FLIGHT = Field("flight time", dimension=units.TIME, allowed=POSITIVE)
_MAX_DLA = Field("declination", dimension=units.ANGLE, allowed=degrees_between(0, 90))


def _flight_days(text: str) -> ranges.NumberRange:
    return ranges.number_range(text, _FLIGHT, units.known_unit(units.TIME, "d"))


GROUPS = (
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
            type=Parsed(_flight_days),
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
        click.option(
            "--plot-format",
            type=click.Choice(["png", "svg", "pdf"], case_sensitive=False),
            help="Implies --plot.  [default: png]",
        ),
    ),
)


class Request(NamedTuple):
    """What is asked for. `ends` are the dates of arrival, or the days of flight."""

    to: str
    depart: ranges.DateRange
    ends: ranges.DateRange | ranges.NumberRange
    step_s: float
    best: Criterion | None
    max_dla_deg: float | None
    ephemeris: str | None
    plot_format: str | None

    @property
    def shape(self) -> tuple[int, int]:
        """The number of departures, and of arrivals for each."""
        step = self.step_s if isinstance(self.ends, ranges.DateRange) else self.step_s / 86400
        return self.depart.size(self.step_s), self.ends.size(step)


class Options(NamedTuple):
    """The options as they were given."""

    to: str | None
    depart: ranges.DateRange | None
    arrive: ranges.DateRange | None
    flight: ranges.NumberRange | None
    step_s: float | None
    best: Criterion | None
    max_dla_deg: float | None
    ephemeris: str | None
    plot: bool | None
    plot_format: str | None

    def checked(self, of_states: Mapping[str, object]) -> Request:
        """The request. `of_states` has the arguments that serve a state from a file, by name."""
        if self.to is None:
            options = click.get_current_context().command.params
            given = (each for each in options if getattr(self, each.name or "", None) is not None)
            raise click.UsageError(f"{next(given).opts[0]} needs --to, as in --to mars")
        for name, value in of_states.items():
            if value is not None:
                raise click.UsageError(f"give --to or {name}, not both")
        if self.arrive and self.flight:
            raise click.UsageError("give --arrive or --flight, not both")
        ends = self.arrive or self.flight
        if self.depart is None or ends is None:
            raise click.UsageError("--to needs --depart, and --arrive or --flight")
        ranges.refuse_idle_step(self.step_s, self.depart, ends)
        request = Request(
            self.to,
            self.depart,
            ends,
            self.step_s or ranges.DEFAULT_STEP_S,
            self.best,
            self.max_dla_deg,
            self.ephemeris,
            self.plot_format or ("png" if self.plot else None),
        )
        departures, arrivals = request.shape
        ranges.refuse_too_many_rows(departures * arrivals)
        if request.plot_format and departures * arrivals == 1:
            raise click.UsageError("--plot needs a range, such as --depart 2028-11-01..2028-12-31")
        return request
