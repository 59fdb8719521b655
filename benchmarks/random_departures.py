"""How many of 200 seeded random departures converge and pass verification."""

import random
import time
import warnings
from math import radians

import legacy_tools as lt

from .timing import show

COUNT = 200
INFEASIBLE = ("mass floor", "upper bound")


def departure(draw: random.Random) -> lt.Departure:
    inclination, e = draw.uniform(0, 150), draw.choice([0, draw.uniform(0, 0.75)])
    reach = min(min(inclination, 180 - inclination) + 25, 90)
    perigee_km = lt.HYPER_SOCS.radius_km + draw.uniform(200, 1000)
    dla = draw.uniform(-reach, reach)
    return lt.Departure(
        lt.ParkOrbit(perigee_km / (1 - e), e, radians(inclination)),
        lt.Asymptote(draw.uniform(0.1, 120), radians(draw.uniform(0, 360)), radians(dla)),
        mass_kg=4000,
        thrust_n=4000 * 9.80665 * 0.06 * (3 / 0.06) ** draw.random(),
        isp_s=draw.uniform(310, 460),
        steering=draw.choice(["fixed", "variable"]),
        coast_s=100,
        duration_guess_s=550,
        min_duration_s=1,
        max_duration_s=20000,
    )


def main() -> None:
    warnings.simplefilter("ignore", lt.LegacyToolsWarning)
    draw, solved, feasible, start = random.Random(2006), 0, COUNT, time.perf_counter()
    for number in range(COUNT):
        try:
            lt.finite_burn_injection(departure(draw))
            solved += 1
        except lt.NoSolutionError as error:
            feasible -= any(cause in str(error) for cause in INFEASIBLE)
            print(f"  departure {number}: {error}")
    detail = f"{solved} of {feasible} solved in {time.perf_counter() - start:.0f} s"
    show("feasible random departures not solved (%)", 100 - 100 * solved / feasible, 1, detail)


if __name__ == "__main__":
    main()
