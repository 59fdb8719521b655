"""Launch windows: each row is spread over times of lift-off, by `--window` or by `--azimuth`.

The rows that fix a window's place, its centre or its two edges, are solved first.
"""

from __future__ import annotations

import datetime
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import cast

from legacy_tools.cli.messages import messages_to
from legacy_tools.cli.ranges import NumberRange
from legacy_tools.core.earth.launch_azimuth import Edge, Window, whole_day
from legacy_tools.core.errors import InputError, LegacyToolsError, note
from legacy_tools.core.numeric import centred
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

    def row_at(day: Row, edge: Edge) -> Row:
        aim = inside if edge.azimuth_rad is None else Aim(edge.azimuth_rad, is_exact=True)
        overrides = {**day.overrides, LIFTOFF: edge.utc}
        return replace(day, overrides=overrides, aim=aim, spread_from=day)

    planned: list[tuple[Row, list[Window]]] = []
    for day in days:
        try:
            planned.append((day, _windows_of(day, request, first_rad, last_rad)))
        except LegacyToolsError as error:
            planned.append((replace(day, error=str(error)), []))
    edges = [row_at(day, edge) for day, windows in planned for window in windows for edge in window]
    edges = [_within(edge, first_rad, last_rad) for edge in solved_ahead(request, edges, jobs)]
    solved = iter(solved_ahead(request, edges, jobs))

    rows = []
    for day, windows in planned:
        if day.error:
            rows.append(day)
            continue
        # An arrival corrects the target, which moves an edge, and may move it out of the day.
        start, end = (row_at(day, edge) for edge in whole_day(_date_of(day)))
        spans = [
            (
                max(next(solved), start, key=_liftoff_order),
                min(next(solved), end, key=_liftoff_order),
            )
            for _ in windows
        ]
        spans = [span for span in spans if _liftoff_order(span[0]) < _liftoff_order(span[1])]
        for number, (opening, close) in enumerate(spans, 1):
            between = _times_between(_liftoff_of(opening), _liftoff_of(close))
            window = [opening, *(row_at(day, Edge(utc, None)) for utc in between), close]
            rows += [_in_window(row, number) for row in window]
    return rows


def _within(edge: Row, first_rad: float, last_rad: float) -> Row:
    """A solved edge, or a new one where a corrected target leaves a cut outside the azimuths."""
    result = edge.outcome.result if edge.outcome else None
    if not (edge.aim and isinstance(result, Solved)) or edge.aim.is_exact:
        return edge
    middle_rad = edge.aim.azimuth_rad
    azimuth_deg = cast("float", result.records[0]["launch_azimuth_deg"])
    azimuth_rad = middle_rad + centred(math.radians(azimuth_deg) - middle_rad)
    if first_rad <= azimuth_rad <= last_rad:
        return edge
    return replace(edge, aim=Aim(min(max(azimuth_rad, first_rad), last_rad), True), outcome=None)


def _date_of(day: Row) -> datetime.date:
    date = day.overrides.get(LIFTOFF)
    if day.error or not isinstance(date, datetime.date):
        raise InputError(day.error)
    return date


def _windows_of(day: Row, request: Request, first_rad: float, last_rad: float) -> list[Window]:
    """A row's windows. With `--opportunity`, they are those that open or close in that one."""
    date, near_rad = _date_of(day), (first_rad + last_rad) / 2
    with messages_to(lambda _: None):  # each row of the windows gives them again
        departure = departure_of(day.inputs, request)
        windows = geometry_of(departure).windows_on(date, first_rad, last_rad)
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


def _in_window(row: Row, number: int) -> Row:
    utc = _liftoff_of(row)
    return _lifting_off(
        row, utc, f"window {number} at {utc.isoformat()[11:19]}", {WINDOW_KEY: number}
    )


def _lifting_off(row: Row, utc: Epoch, place: str, marks: Record) -> Row:
    """The row with an instant of lift-off, at a place in its window."""
    return replace(
        row,
        label=f"{row.label}: {place}",
        overrides={**row.overrides, LIFTOFF: utc},
        marks={"liftoff_utc": utc.isoformat(), **marks},
        spread_from=row.spread_from or row,
    )


def _liftoff_found(row: Row) -> Epoch | None:
    result = row.outcome.result if row.outcome else None
    return result.liftoff if isinstance(result, Solved) else None


def _liftoff_of(edge: Row) -> Epoch:
    """The lift-off that an edge's solve found or, if it failed, the one that it began from."""
    liftoff = _liftoff_found(edge) or edge.overrides[LIFTOFF]
    assert isinstance(liftoff, Epoch)
    return liftoff


def _liftoff_order(row: Row) -> tuple[float, float]:
    utc = _liftoff_of(row)
    return utc.midnight_jd, utc.seconds
