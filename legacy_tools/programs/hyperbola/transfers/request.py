"""What `hyperbola --to` is asked for, and the combinations of options that are refused."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Literal, NamedTuple

import click

from legacy_tools.cli import ranges

Criterion = Literal["c3", "arrival", "sum"]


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
