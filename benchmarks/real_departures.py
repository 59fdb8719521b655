"""Seeded rideshares from LEO, SSO and GTO in the full model, each solved again with more freedom.

Every fifth plan is also flown by the tests' SciPy flight, whose forces are written apart. It must
meet the target as closely as the manual promises for a flight of the solution file.
"""

from __future__ import annotations

import multiprocessing
import os
import random
import sys
import time
import warnings
from dataclasses import replace
from math import radians, tau
from pathlib import Path
from typing import NamedTuple

import legacy_tools as lt

from .timing import show

_TESTS = Path(__file__).resolve().parent.parent / "tests"
_CASES = 200
_ALLOWED_LOSS = 0.005
_FREEDOMS = ("one more burn", "one limit fewer", "--apogee-burns")


def _park_orbit(draw: random.Random) -> lt.ParkOrbit:
    perigee_km, apogee_km, inclination_deg = draw.choice(
        [
            (low := draw.uniform(250, 600), low, draw.choice([28.5, 39, 45, 51.6])),
            (high := draw.uniform(500, 700), high, draw.uniform(97.4, 98.2)),
            (draw.uniform(200, 300), 35786, draw.choice([6, 18, 27])),
        ]
    )
    sma_km = 6378.137 + (perigee_km + apogee_km) / 2
    return lt.ParkOrbit(sma_km, (apogee_km - perigee_km) / 2 / sma_km, radians(inclination_deg))


def pair(seed: int, number: int) -> tuple[lt.Departure, lt.Departure]:
    """A departure, and the same with the freedom whose turn it is."""
    draw, freedom = random.Random(f"{seed} {number}"), _FREEDOMS[number % 3]
    park, mass_kg = _park_orbit(draw), draw.uniform(150, 1200)
    departure = lt.Departure(
        park,
        lt.Asymptote(draw.uniform(1, 20), draw.uniform(0, tau), radians(draw.uniform(-40, 40))),
        mass_kg=mass_kg,
        thrust_n=mass_kg * draw.uniform(0.4, 2),
        isp_s=draw.uniform(300, 330),
        coast_s=100,
        min_duration_s=1,
        held_raan_rad=draw.uniform(0, tau) if draw.random() < 0.85 else None,
        held_argper_rad=radians(178) if park.eccentricity and draw.random() < 0.7 else None,
        burns=draw.randint(2, 8),
        apogee_burns=freedom != "--apogee-burns" and draw.random() < 0.6,
        model="full",
        epoch=lt.Epoch.from_julian_date(2461771.5 + draw.uniform(0, 366)),  # in 2028
    )
    if freedom == "one more burn":
        departure = replace(departure, burns=min(departure.burns, 7))
        return departure, replace(departure, burns=departure.burns + 1)
    if freedom == "--apogee-burns":
        return departure, replace(departure, apogee_burns=True)
    limits = [{"max_apogee_km": draw.uniform(80_000, 250_000)}]
    if departure.held_raan_rad is not None:
        limits.append({"held_raan_rad": departure.held_raan_rad})
    limit = draw.choice(limits)
    free = departure if "max_apogee_km" in limit else replace(departure, held_raan_rad=None)
    return replace(free, **limit), free


class Result(NamedTuple):
    """A solve's final mass or its message, and whether a flight of the plan missed."""

    mass_kg: float | None
    message: str
    seconds: float
    has_missed: bool = False


def _solve(departure: lt.Departure, is_flown: bool) -> Result:
    warnings.simplefilter("ignore", lt.LegacyToolsWarning)
    start = time.process_time()
    try:
        solution = lt.finite_burn_injection(departure)
    except lt.NoSolutionError as error:
        return Result(None, str(error), time.process_time() - start)
    seconds = time.process_time() - start
    return Result(solution.final_mass_kg, "", seconds, is_flown and _misses(solution))


def _misses(solution: lt.FiniteBurn) -> bool:
    sys.path += [str(_TESTS), str(_TESTS / "departure")]
    from full_model_support import assert_flies_in_the_full_model

    try:
        assert_flies_in_the_full_model(solution, c3_tolerance=1e-3)
    except AssertionError:
        return True
    return False


def _solve_pair(seed_and_number: tuple[int, int]) -> tuple[Result, Result]:
    first, freer = pair(*seed_and_number)
    return _solve(first, is_flown=seed_and_number[1] % 5 == 0), _solve(freer, is_flown=False)


def main(seed: int = 2028, cases: int = _CASES) -> None:
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    losses: dict[str, list[bool]] = {freedom: [] for freedom in _FREEDOMS}
    results: list[Result] = []
    with multiprocessing.get_context("spawn").Pool() as pool:
        solved = pool.imap(_solve_pair, [(seed, number) for number in range(cases)])
        for number, (first, freer) in enumerate(solved):
            results += [first, freer]
            costs = bool(
                first.mass_kg and (freer.mass_kg or 0) < first.mass_kg * (1 - _ALLOWED_LOSS)
            )
            if first.mass_kg:
                losses[_FREEDOMS[number % 3]].append(costs)
            if number % 20 == 19:
                print(f"  {number + 1} cases done", file=sys.stderr, flush=True)
            if costs or first.message or freer.message or first.has_missed:
                print(
                    f"  case {number}: {first}, with {_FREEDOMS[number % 3]}: {freer}", flush=True
                )
    _show(results, losses)


def _show(results: list[Result], losses: dict[str, list[bool]]) -> None:
    seconds = sorted(each.seconds for each in results)
    failures = [each for each in results if each.mass_kg is None]
    infeasible = sum("mass floor" in each.message for each in failures)
    detail = (
        f"{len(results) - len(failures)} of {len(results)} solved, {infeasible} under the mass "
        f"floor; median {seconds[len(seconds) // 2]:.1f} s, slowest {seconds[-1]:.0f} s"
    )
    show("real departures not solved (%)", 100 * len(failures) / len(results), 2, detail)
    for freedom, costs in losses.items():
        detail = f"{sum(costs)} of {len(costs)}"
        show(f"{freedom} costs over 0.5% (%)", 100 * sum(costs) / len(costs), 2, detail)
    show("plans that miss in another flight", sum(each.has_missed for each in results), 0)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
