"""The columns of a table of `--targets` that date its rows, and when each of them applies."""

from __future__ import annotations

import datetime
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from legacy_tools.cli.ranges import FLIGHT, flight_days
from legacy_tools.core.errors import InputError, note
from legacy_tools.formats.text import FileError
from legacy_tools.formats.values import expected

from .option_values import day_of, day_or_instant, utc_instant
from .options import Options
from .overrides import ARRIVE, DEPART, LIFTOFF, Stated

LIFTOFF_TITLES = ("liftoff", "liftoff_utc")


class TextColumn(NamedTuple):
    """A column of words or dates, and the reader of its cells."""

    title: str
    parse: Callable[[str], Stated]


def title_among(titles: Sequence[str], *names: str) -> str | None:
    """The title that is the first of these names, but for its case and punctuation."""
    bare = {re.sub(r"[\W_]", "", title.lower()): title for title in reversed(titles)}
    return next(filter(None, (bare.get(name.replace("_", "")) for name in names)), None)


def date_columns(name: str, titles: Sequence[str], options: Options) -> dict[str, TextColumn]:
    """The columns that date the rows, by the keys that they state.

    Those that `hyperbola --to` prints are used where the run needs a date that no option gives.
    """
    columns = _liftoff_column(name, titles, options)
    depart, arrive, flight = (title_among(titles, key) for key in (DEPART, ARRIVE, FLIGHT.key))
    if depart and (options.full_model_option or options.oem) and not options.site:
        if options.dating_options:
            note(
                f"the column {depart} only passes through, as {options.dating_options[0]} is given"
            )
        else:
            columns[DEPART] = TextColumn(depart, utc_instant)
    if options.to and (options.arrive or options.flight):
        if arrive or flight:
            note(
                f"the column {arrive or flight} only passes through, as an option gives the arrival"
            )
    elif options.to and arrive:
        columns[ARRIVE] = TextColumn(arrive, utc_instant)
    elif options.to and flight:
        columns[FLIGHT.key] = TextColumn(flight, _one_flight)
    return columns


def _liftoff_column(name: str, titles: Sequence[str], options: Options) -> dict[str, TextColumn]:
    liftoff = title_among(titles, *LIFTOFF_TITLES)
    if not options.site:
        if liftoff:
            note(f"the column {liftoff} only passes through; --site would use it")
        return {}
    if liftoff:
        return {LIFTOFF: TextColumn(liftoff, _day_alone if options.azimuth else day_or_instant)}
    if options.liftoff is None:
        if depart := title_among(titles, DEPART):
            return {LIFTOFF: TextColumn(depart, lambda text: day_of(utc_instant(text)))}
        raise FileError("--site needs a liftoff column in this table, or --liftoff", name)
    if titles and not options.liftoff.is_range:
        note("the table has no column named liftoff, so --liftoff applies to every row")
    return {}


def _one_flight(text: str) -> float:
    days = flight_days(text)
    if days.is_range:
        raise expected("one number of days", text)
    return days.first


def _day_alone(text: str) -> datetime.date:
    day = day_or_instant(text)
    if not isinstance(day, datetime.date):
        raise InputError("--azimuth finds the time of lift-off, so give the day alone")
    return day
