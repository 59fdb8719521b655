"""Launch windows: each row is spread over times of lift-off, by `--window` or by `--azimuth`.

The rows that fix a window's place, its centre or its two edges, are solved first.
"""

from __future__ import annotations

import datetime
import math
from collections.abc import Sequence
from dataclasses import replace

from legacy_tools.cli.messages import messages_to
from legacy_tools.cli.ranges import NumberRange
from legacy_tools.core.earth.launch_azimuth import Edge, Window
from legacy_tools.core.errors import InputError, LegacyToolsError, note
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.core.time.timescales import after, seconds_between
from legacy_tools.departure.problem import Departure
from legacy_tools.formats.records import Record

from .azimuths import Aim, geometry_of, opportunity_at
from .departures import departure_of
from .overrides import LIFTOFF
from .records import OFFSET_KEY, WINDOW_KEY
from .request import Request
from .rows import Row, Solved
from .solving import solved_ahead

STEP_MIN = 5

_SAME_LIFTOFF_S = 1e-3


def most_rows_per_day(request: Request) -> int:
    """About how many solves the windows of one row take."""
    if request.azimuth_deg and request.has_azimuth_windows:
        share_of_day = (request.azimuth_deg.last - request.azimuth_deg.first) / 180
        return 4 + math.ceil(share_of_day * 24 * 60 / STEP_MIN)
    return len(_offsets_min(request.window_min or 0))


def with_liftoffs(request: Request, rows: Sequence[Row], jobs: int) -> tuple[Request, list[Row]]:
    """The rows of the windows, and the request under which they are to be solved."""
    if request.azimuth_deg is None:
        # A time of lift-off sets the plane, which leaves nothing to hold or to choose.
        timed = replace(request, opportunity=None, held=request.held - {"raan"})
        return timed, _around_centres(request, rows, jobs)
    if request.has_azimuth_windows:
        return request, _between_edges(request, request.azimuth_deg, rows, jobs)
    aim = Aim(math.radians(request.azimuth_deg.first), is_exact=True)
    return request, [replace(row, aim=aim) for row in rows]


def _offsets_min(window_min: float) -> range:
    steps = math.floor(window_min / 2 / STEP_MIN + 1e-9)
    return range(-steps * STEP_MIN, steps * STEP_MIN + 1, STEP_MIN)


def _around_centres(request: Request, centres: Sequence[Row], jobs: int) -> list[Row]:
    """The lift-offs of `--window` around each row's own. A day that fails stays a single row."""
    window_min = request.window_min or 0
    offsets_min = _offsets_min(window_min)
    if 2 * offsets_min[-1] < window_min - 1e-6:
        note(
            f"the rows are {STEP_MIN} minutes apart and one is at the centre, so the "
            f"window's table spans {2 * offsets_min[-1]} minutes"
        )

    def is_timed(row: Row) -> bool:
        is_instant = isinstance(row.overrides.get(LIFTOFF), Epoch)
        return is_instant and "raan" not in request.held and not row.error

    if request.opportunity and any(map(is_timed, centres)):
        note("a time of lift-off sets the plane, so --opportunity has no effect on its window")
    solved = iter(solved_ahead(request, [row for row in centres if not is_timed(row)], jobs))
    rows = []
    for centre in (row if is_timed(row) else next(solved) for row in centres):
        liftoff = centre.overrides[LIFTOFF] if is_timed(centre) else _liftoff_found(centre)
        if not isinstance(liftoff, Epoch):
            rows.append(centre)
            continue
        for offset_min in offsets_min:
            utc = after(liftoff, 60 * offset_min)
            row = _lifting_off(centre, utc, f"{offset_min:+d} min", {OFFSET_KEY: offset_min})
            rows.append(replace(row, outcome=None) if offset_min else row)
    return rows


def _between_edges(
    request: Request, azimuth_deg: NumberRange, days: Sequence[Row], jobs: int
) -> list[Row]:
    """The lift-offs of each day's windows of azimuth. A day that has none stays a single row."""
    first_rad, last_rad = math.radians(azimuth_deg.first), math.radians(azimuth_deg.last)
    inside = Aim((first_rad + last_rad) / 2, is_exact=False)

    def row_at(day: Row, number: int, edge: Edge) -> Row:
        clock = edge.utc.isoformat()[11:19]
        row = _lifting_off(day, edge.utc, f"window {number} at {clock}", {WINDOW_KEY: number})
        return replace(row, aim=inside if edge.azimuth_rad is None else Aim(edge.azimuth_rad, True))

    spans: list[tuple[Row, int]] = []
    edges = []
    for day in days:
        try:
            windows = _windows_of(day, request, first_rad, last_rad)
        except LegacyToolsError as error:
            spans.append((replace(day, error=str(error)), 0))
            continue
        for number, window in enumerate(windows, 1):
            spans.append((day, number))
            edges += [row_at(day, number, edge) for edge in window]

    solved = iter(solved_ahead(request, edges, jobs))
    rows = []
    for day, number in spans:
        if day.error:
            rows.append(day)
            continue
        opening, close = next(solved), next(solved)
        between = _times_between(_liftoff_of(opening), _liftoff_of(close))
        rows += [opening, *(row_at(day, number, Edge(utc, None)) for utc in between), close]
    return rows


def _windows_of(day: Row, request: Request, first_rad: float, last_rad: float) -> list[Window]:
    """A row's windows. With `--opportunity`, they are those that open or close in that one."""
    date = day.overrides.get(LIFTOFF)
    if day.error or not isinstance(date, datetime.date):
        raise InputError(day.error)
    with messages_to(lambda _: None):  # each row of the windows gives them again
        departure = departure_of(day.inputs, request)
        windows = geometry_of(departure).windows_on(date, first_rad, last_rad)
        near_rad = (first_rad + last_rad) / 2
        chosen = [
            x for x in windows if request.opportunity in _opportunities(departure, x, near_rad)
        ]
        return chosen or windows


def _opportunities(departure: Departure, window: Window, near_rad: float) -> list[int]:
    geometry = geometry_of(departure)
    ascents = [geometry.ascent(utc, geometry.azimuth_at(utc, near_rad)) for utc, _ in window]
    return [opportunity_at(departure, ascent) for ascent in ascents]


def _times_between(opening: Epoch, close: Epoch) -> list[Epoch]:
    step_s = 60 * STEP_MIN
    steps = math.ceil((seconds_between(opening, close) - _SAME_LIFTOFF_S) / step_s)
    return [after(opening, step * step_s) for step in range(1, steps)]


def _lifting_off(row: Row, utc: Epoch, place: str, marks: Record) -> Row:
    """The row with an instant of lift-off, at a place in its window."""
    return replace(
        row,
        label=f"{row.label}: {place}",
        overrides={**row.overrides, LIFTOFF: utc},
        marks={"liftoff_utc": utc.isoformat(), **marks},
    )


def _liftoff_found(row: Row) -> Epoch | None:
    result = row.outcome.result if row.outcome else None
    return result.liftoff if isinstance(result, Solved) else None


def _liftoff_of(edge: Row) -> Epoch:
    """The lift-off that an edge's solve found or, if it failed, the one that it began from."""
    liftoff = _liftoff_found(edge) or edge.overrides[LIFTOFF]
    assert isinstance(liftoff, Epoch)
    return liftoff
