"""Seeded random departures, and the tally of how many solve."""

from __future__ import annotations

import random
import time
import warnings
from collections.abc import Sequence
from math import radians

import legacy_tools as lt

from .timing import show

MASS_KG = 4000.0
EQUAL = 1e-5
"""Two masses that differ by less than this fraction count as equal."""

_INFEASIBLE = ("mass floor", "upper bound is", "already rises")


def _departure(
    draw: random.Random,
    eccentricity: float,
    inclination_deg: float,
    dla_deg: float,
    thrust_to_weight: float,
    isp_s: float,
) -> lt.Departure:
    perigee_km = lt.HYPER_SOCS.radius_km + draw.uniform(200, 1000)
    return lt.Departure(
        lt.ParkOrbit(perigee_km / (1 - eccentricity), eccentricity, radians(inclination_deg)),
        lt.Asymptote(
            0.1 + 120 * draw.random() ** 2, radians(draw.uniform(0, 360)), radians(dla_deg)
        ),
        mass_kg=MASS_KG,
        thrust_n=MASS_KG * 9.80665 * thrust_to_weight,
        isp_s=isp_s,
        steering=draw.choice(["fixed", "variable"]),
        oblate=draw.random() < 0.75,
        coast_s=100,
        duration_guess_s=550,
        min_duration_s=1,
        max_duration_s=20000,
    )


def _log_uniform(draw: random.Random, low: float, high: float) -> float:
    return float(low * (high / low) ** draw.random())


def any_departure(draw: random.Random, most_thrust_to_weight: float = 3.0) -> lt.Departure:
    """From a circle or an ellipse with e up to 0.75, at any inclination, to any DLA."""
    return _departure(
        draw,
        eccentricity=draw.choice([0, draw.uniform(0, 0.75), draw.uniform(0, 0.75)]),
        inclination_deg=draw.uniform(0, 180),
        dla_deg=draw.uniform(-90, 90),
        thrust_to_weight=_log_uniform(draw, 0.06, most_thrust_to_weight),
        isp_s=draw.uniform(290, 460),
    )


def near_the_inclination(draw: random.Random) -> lt.Departure:
    """At low thrust, to a DLA within a degree of the inclination. Half are near the pole."""
    inclination_deg = draw.choice([draw.uniform(5, 85), draw.uniform(85, 90)])
    inside_deg = _log_uniform(draw, 0.003, 1.0)
    return _departure(
        draw,
        eccentricity=draw.choice([0, 0, draw.uniform(0, 0.3)]),
        inclination_deg=draw.choice([inclination_deg, 180 - inclination_deg]),
        dla_deg=draw.choice([-1, 1]) * (inclination_deg - inside_deg),
        thrust_to_weight=_log_uniform(draw, 0.05, 0.2),
        isp_s=draw.uniform(310, 900),
    )


class Tally:
    """Solves departures, and counts those that fail although they are feasible."""

    def __init__(self, what: str) -> None:
        warnings.simplefilter("ignore", lt.LegacyToolsWarning)
        self._what = what
        self._seconds: list[float] = []
        self._infeasible = self._failed = 0

    def solve(self, departure: lt.Departure) -> lt.FiniteBurn | None:
        """The verified solution, or None."""
        start = time.process_time()
        try:
            return lt.finite_burn_injection(departure)
        except lt.NoSolutionError as error:
            if any(cause in str(error) for cause in _INFEASIBLE):
                self._infeasible += 1
            else:
                self._failed += 1
                print(f"  {error}: {departure}")
            return None
        finally:
            self._seconds.append(time.process_time() - start)

    def show(self, limit_percent: float) -> None:
        seconds = sorted(self._seconds)
        feasible = len(seconds) - self._infeasible
        detail = (
            f"{feasible - self._failed} of {feasible} solved, {self._infeasible} infeasible; "
            f"median {seconds[len(seconds) // 2]:.2f} s, slowest {seconds[-1]:.1f} s"
        )
        show(f"{self._what} not solved (%)", 100 * self._failed / feasible, limit_percent, detail)


Pair = tuple[lt.FiniteBurn | None, lt.FiniteBurn | None]


def show_gains(what: str, pairs: Sequence[Pair]) -> None:
    """Count the pairs whose second solution leaves more mass than the first, as none should."""
    solved = [(first, second) for first, second in pairs if first and second]
    gains = 0
    for first, second in solved:
        if second.final_mass_kg > first.final_mass_kg * (1 + EQUAL):
            gains += 1
            print(f"  {first.final_mass_kg} kg: {first.departure}")
            print(f"  {second.final_mass_kg} kg: {second.departure}")
    show(what, gains, 0, f"of {len(solved)} pairs")
