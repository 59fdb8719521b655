"""Random departures in 2 to 6 burns, each solved again with one burn fewer."""

from __future__ import annotations

import math
import random
import sys
from dataclasses import replace

import legacy_tools as lt

from .departures import Tally, any_departure, show_gains


def _split_departure(draw: random.Random) -> lt.Departure:
    """One in five has its plane held, and one in four a lower limit on the apogee."""
    return replace(
        any_departure(draw, most_thrust_to_weight=0.6),
        burns=draw.randint(2, 6),
        held_raan_rad=draw.uniform(0, math.tau) if draw.random() < 0.2 else None,
        max_apogee_km=draw.uniform(50_000, 300_000) if draw.random() < 0.25 else 300_000,
        oblate=draw.random() < 0.5,
    )


def _without_waste(solution: lt.FiniteBurn | None) -> lt.FiniteBurn | None:
    """The solution, with the propellant of one burn at the lower bound given back."""
    if solution is None:
        return None
    wasted_kg = solution.departure.flow_kg_s * solution.departure.min_duration_s
    return replace(solution, final_mass_kg=solution.final_mass_kg + wasted_kg)


def main(seed: int = 2013) -> None:
    draw, tally, pairs = random.Random(seed), Tally("split departures"), []
    for _ in range(100):
        departure = _split_departure(draw)
        solution = tally.solve(departure)
        if not departure.oblate and departure.held_raan_rad is None:
            fewer = tally.solve(replace(departure, burns=departure.burns - 1))
            pairs.append((_without_waste(solution), fewer))
    tally.show(limit_percent=1)
    show_gains("one burn fewer gives more mass", pairs)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
