"""The options that give a value to a key, or several for the rows to go through."""

from __future__ import annotations

import math

from click import UsageError

from legacy_tools.cli.ranges import (
    DEFAULT_STEP_S,
    FLIGHT,
    DateRange,
    refuse_idle_step,
    refuse_too_many_solves,
)

from .option_values import day_of
from .options import Options
from .overrides import ARRIVE, BURNS, DEPART, LIFTOFF, Choice, Stated


def choices_of(options: Options) -> list[Choice]:
    """The choices of `--set` in the order given, and after them those of the dates.

    The last changes fastest, so that the rows of a launch period follow each other.
    """
    choices = list(options.settings)
    if options.burns:
        choices.append(Choice("--burns", BURNS.key, [float(options.burns)]))
    liftoff, step_s = options.liftoff, options.step_s
    refuse_idle_step(
        step_s, liftoff.dates if liftoff else None, options.depart, options.arrive, options.flight
    )
    if flight := options.flight:
        step_days = (step_s or DEFAULT_STEP_S) / DEFAULT_STEP_S
        refuse_too_many_solves(flight.size(step_days))
        days = flight.values(step_days).tolist()
        choices.append(Choice("--flight", FLIGHT.key, days, flight.is_range))
    if options.arrive:
        choices.append(_dates("--arrive", ARRIVE, options.arrive, step_s))
    if options.depart:
        choices.append(_dates("--depart", DEPART, options.depart, step_s))
    if liftoff:
        if liftoff.are_days and liftoff.is_range and (step_s or 0) % DEFAULT_STEP_S:
            raise UsageError("--step must be whole days for days of --liftoff, or give them times")
        choices.append(_dates("--liftoff", LIFTOFF, liftoff.dates, step_s, liftoff.are_days))
    return choices


def count_of(choices: list[Choice]) -> int:
    """The number of combinations."""
    return math.prod(len(choice.values) for choice in choices)


def _dates(
    option: str, key: str, dates: DateRange, step_s: float | None, are_days: bool = False
) -> Choice:
    refuse_too_many_solves(dates.size(step_s))
    instants = dates.instants(step_s)
    values: list[Stated] = [
        day_of(instants[index]) if are_days else instants[index]
        for index in range(dates.size(step_s))
    ]
    return Choice(option, key, values, dates.is_range)
