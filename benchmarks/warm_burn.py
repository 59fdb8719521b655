"""One opportunity of the manual's burn, solved many times in one process, each from no guess.

Prints the median CPU seconds of a solve. The mass differs in each, so no answer is used twice.
"""

from __future__ import annotations

import os
import statistics
import sys
import time
import warnings
from math import radians

import legacy_tools as lt


def manual_departure(mass_kg: float = 4000.0) -> lt.Departure:
    """The hyper_socs manual's example with variable steering."""
    return lt.Departure(
        lt.ParkOrbit(6563.34, 0.015, radians(28.5)),
        lt.Asymptote(8.788564, radians(349.68004), radians(-6.666253)),
        mass_kg=mass_kg,
        thrust_n=19840.0,
        isp_s=450.0,
        coast_s=100.0,
        min_duration_s=1.0,
        max_duration_s=1000.0,
    )


def median_seconds(repeats: int) -> float:
    warnings.simplefilter("ignore", lt.LegacyToolsWarning)
    seconds = []
    for number in range(repeats + 1):
        departure = manual_departure(4000.0 + number)
        start = time.process_time()
        lt.finite_burn_injection(departure, opportunity=1)
        seconds.append(time.process_time() - start)
    return statistics.median(seconds[1:])


if __name__ == "__main__":
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # as in the peer
    print(f"warm CPU s: median {median_seconds(int(sys.argv[1])):.5f}")
