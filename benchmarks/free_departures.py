"""Random departures from a free park orbit: do all solve, and do their masses fit together?"""

from __future__ import annotations

import math
import random
import sys
from dataclasses import replace

from .departures import Tally, any_departure, near_the_inclination, show_gains
from .timing import show

_SWEEP_STEP_DEG = 3


def random_departures(draw: random.Random) -> None:
    """Each departure is solved again with the other steering, and again with a floor."""
    departures = [any_departure(draw) for _ in range(150)]
    departures += [near_the_inclination(draw) for _ in range(50)]
    tally = Tally("free departures")
    steerings, floors = [], []
    for departure in departures:
        variable = tally.solve(replace(departure, steering="variable"))
        fixed = tally.solve(replace(departure, steering="fixed"))
        steerings.append((variable, fixed))
        perigee_altitude_km = departure.park.perigee_km - departure.constants.radius_km
        floor_km = draw.choice([100, draw.uniform(100, perigee_altitude_km)])
        floored = tally.solve(replace(departure, min_altitude_km=floor_km))
        floors.append((fixed if departure.steering == "fixed" else variable, floored))
    tally.show(limit_percent=0)
    show_gains("a floor raises the mass", floors)
    show_gains("variable steering loses to fixed", steerings)


def declination_sweeps(draw: random.Random) -> None:
    """A jump is a step in mass that is over twice both of its neighbours, plus 0.2% of the mass."""
    tally, jumps, steps = Tally("departures along sweeps of DLA"), 0, 0
    for _ in range(8):
        departure = any_departure(draw)
        masses = []
        for dla_deg in range(0, 91, _SWEEP_STEP_DEG):
            target = replace(departure.target, dla_rad=math.radians(dla_deg))
            solution = tally.solve(replace(departure, target=target))
            masses.append(solution.final_mass_kg if solution else math.nan)
        for first in range(len(masses) - 3):
            a, b, c, d = masses[first : first + 4]
            steps += not math.isnan(a + b + c + d)
            if abs(c - b) > 2 * max(abs(b - a), abs(d - c)) + 0.002 * b:
                jumps += 1
                print(f"  {masses}: {departure}")
    tally.show(limit_percent=0)
    show("the mass jumps along a sweep of DLA", jumps, 0, f"of {steps} steps")


def main(seed: int = 2006) -> None:
    random_departures(random.Random(seed))
    declination_sweeps(random.Random(seed + 1))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
