"""Random departures from a park orbit whose RAAN, argument of perigee or both are held."""

from __future__ import annotations

import math
import random
import sys
from dataclasses import replace

import legacy_tools as lt

from .departures import Tally, any_departure, show_gains


def _held(departure: lt.Departure, which: str, raan_rad: float, argper_rad: float) -> lt.Departure:
    return replace(
        departure,
        held_raan_rad=raan_rad if "raan" in which else None,
        held_argper_rad=argper_rad if "argper" in which else None,
    )


def main(seed: int = 2012) -> None:
    draw, tally = random.Random(seed), Tally("held departures")
    others, own = [], []
    for _ in range(100):
        departure = any_departure(draw)
        which = draw.choice(["raan", "argper", "raan,argper", "raan,argper"])
        if departure.park.eccentricity == 0:
            which = "raan"
        angles = draw.uniform(0, math.tau), draw.uniform(0, math.tau)
        free = tally.solve(departure)
        others.append((free, tally.solve(_held(departure, which, *angles))))
        if free:
            park = lt.state_to_elements(free.ignition, departure.constants.mu_km3_s2)
            again = tally.solve(_held(departure, which, park.raan_rad, park.argper_rad))
            own += [(free, again), (again, free)]
    tally.show(limit_percent=1)
    show_gains("holding other angles gives more mass", others)
    show_gains("holding the optimum's own angles changes the mass", own)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
