"""Solve one input file many times over: for the targets of a launch period, or across a window."""

from __future__ import annotations

import math
from collections.abc import Generator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from legacy_tools.cli.messages import Message
from legacy_tools.cli.workers import Outcome, Workers, capture
from legacy_tools.core.errors import LegacyToolsError, note
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.core.time.timescales import shifted, to_tt, to_utc
from legacy_tools.departure.injection import DepartureSolver
from legacy_tools.departure.log import TERSE
from legacy_tools.departure.problem import Departure
from legacy_tools.formats.records import Record, record_of

from .impulses import injections, least_of
from .input_record import HyperSocsInput
from .records import finite_burn_columns, impulse_columns
from .request import Request, logger

WINDOW_STEP_MIN = 5
OFFSET_KEY = "liftoff_offset_min"

_CHAIN_LENGTH = 12
"""Each point's solution is the first guess for the next, in chains that workers can share out.
As their length is fixed, the last digits do not depend on --jobs."""


class Solved(NamedTuple):
    """A point's results, and the time of its lift-off if it has a launch."""

    record: Record
    liftoff: Epoch | None


class Point(NamedTuple):
    """One row of a sweep before it is solved: a departure, or the reason why there is none.

    `label` names it in messages, and `target` counts the rows of the table of targets from 0.
    `passed` has that table's own cells. `stated` has what the row keeps if it fails, and
    `messages` what has been said of it so far. The centre of a window may have its `outcome`.
    """

    label: str
    target: int
    departure: Departure | LegacyToolsError
    passed: dict[str, str]
    stated: Record
    messages: Sequence[Message] = ()
    outcome: Outcome[Solved] | None = None


def solve_points(
    request: Request, given: HyperSocsInput, points: Sequence[Point], jobs: int
) -> Generator[Outcome[Solved], None, None]:
    """The outcome of each point, in their order. Close the generator to stop the workers."""
    starts = range(0, len(points), _CHAIN_LENGTH)
    chains = [points[start : start + _CHAIN_LENGTH] for start in starts]
    with Workers(partial(_solve_chain, request, given), chains, jobs) as workers:
        for index, chain in enumerate(chains):
            try:
                outcomes = workers.result(index)
            except LegacyToolsError as error:  # its worker died
                outcomes = [Outcome(error) for _ in chain]
            yield from outcomes


def _solve_chain(
    request: Request, given: HyperSocsInput, chain: Sequence[Point]
) -> list[Outcome[Solved]]:
    series = DepartureSolver(given.settings, request.opportunity)
    # The table itself is the terse account of a sweep.
    log = logger({topic: level if level > TERSE else 0 for topic, level in given.levels.items()})
    burn_columns = finite_burn_columns(request)

    def solve(point: Point) -> Solved:
        if isinstance(point.departure, LegacyToolsError):
            raise point.departure
        if request.impulsive:
            injection = least_of(injections(point.departure, request.opportunity))
            record, liftoff = record_of(impulse_columns(request), injection), injection.liftoff
        else:
            solution = series.solve(point.departure, log)
            record, liftoff = record_of(burn_columns, solution), solution.liftoff
        return Solved(record, liftoff.utc if liftoff else None)

    return [point.outcome or capture(solve, point) for point in chain]


def window_points(
    request: Request, given: HyperSocsInput, centres: Sequence[Point], jobs: int
) -> list[Point]:
    """The lift-offs of the window around each centre. A day that fails stays a single point."""
    steps = math.floor((request.window_min or 0) / 2 / WINDOW_STEP_MIN + 1e-9)
    if 2 * steps * WINDOW_STEP_MIN < (request.window_min or 0) - 1e-6:
        note(
            f"the rows are {WINDOW_STEP_MIN} minutes apart and one is at the centre, so the "
            f"window's table spans {2 * steps * WINDOW_STEP_MIN} minutes"
        )
    offsets_min = [WINDOW_STEP_MIN * step for step in range(-steps, steps + 1)]
    untimed = [centre for centre in centres if _stated_time(centre) is None]
    if request.opportunity and len(untimed) < len(centres):
        note("a time of lift-off sets the plane, so --opportunity has no effect on its window")
    outcomes = iter(list(solve_points(request, given, untimed, jobs)))
    points = []
    for centre in centres:
        liftoff = _stated_time(centre)
        if liftoff is None:
            outcome = next(outcomes)
            centre = centre._replace(outcome=outcome)
            liftoff = outcome.result.liftoff if isinstance(outcome.result, Solved) else None
        if liftoff is None:
            points.append(centre)
        else:
            points += [_moved(centre, liftoff, offset_min) for offset_min in offsets_min]
    return points


def _stated_time(point: Point) -> Epoch | None:
    """The time of lift-off that the user gave, unless it conflicts with a held RAAN."""
    departure = point.departure
    if isinstance(departure, LegacyToolsError) or departure.held_raan_rad is not None:
        return None
    when = departure.launch.when if departure.launch else None
    return when if isinstance(when, Epoch) else None


def _moved(centre: Point, liftoff: Epoch, offset_min: int) -> Point:
    """The centre's departure with a lift-off some minutes later, whose time sets the plane."""
    departure = centre.departure
    assert isinstance(departure, Departure) and departure.launch  # as it has a lift-off
    when = to_utc(shifted(to_tt(liftoff), 60 * offset_min, "tt"))
    return centre._replace(
        label=f"{centre.label}: {offset_min:+d} min",
        departure=replace(
            departure, launch=replace(departure.launch, when=when), held_raan_rad=None
        ),
        stated={**centre.stated, "liftoff_utc": when.isoformat(), OFFSET_KEY: offset_min},
        outcome=None if offset_min else centre.outcome,
    )
