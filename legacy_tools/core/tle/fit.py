"""Fit a TLE: the mean elements for which SGP4 gives a state back at their own epoch."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from legacy_tools.core.errors import InputError, NoSolutionError, warn
from legacy_tools.core.numeric import TAU, require_single, wrap_any
from legacy_tools.core.orbits.state import State, components
from legacy_tools.core.time.dates import DAY_S
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.core.time.timescales import to_utc

from .least_squares import length
from .lines import MeanElements, Tle, first_line, read_epoch, rounded, second_line
from .problem import EARTH_RADIUS_KM, MU_KM3_S2, FitProblem
from .search import Search

_CLOSE_KM = 1e-3
"""A fit that misses by more gets a warning."""

_ROUNDING = 3e-6
"""The relative miss that rounding the angles to 1e-4° can explain."""

_COMPARED_DAYS = 30
"""How long two fits of one state are flown, to see whether they differ."""

_LONGEST_SURE_DAYS = 20
"""The period up to which the search finds every fit of a very eccentric orbit."""


def fit_tle(
    state: State[float],
    epoch: Epoch[float],
    *,
    satnum: int = 99999,
    designator: str = "",
    bstar: float = 0.0,
) -> Tle:
    """The TLE (WGS72) that returns one TEME state to 1 m, before its fields are rounded.

    SGP4 cannot reach some deep-space planes close to the equator, nor a mean eccentricity under
    1e-6, and near i = 180° an exact fit may not survive rounding. The best fit then comes with a
    warning that gives its miss. If another TLE fits as well and goes elsewhere, a warning gives
    its elements. An open or a decayed orbit is refused.
    """
    require_single("fit_tle", *components(state), epoch.midnight_jd, epoch.seconds, bstar)
    line1 = first_line(to_utc(epoch), satnum, designator, bstar)
    problem = FitProblem(state, read_epoch(line1), bstar)
    best, *others = _usable_fits(problem)
    elements = _printable(problem, best)

    miss = problem.miss_km(elements)
    miss_km = length(miss[:3])
    if not length(miss) < 0.01 * _state_size_km(problem):
        raise _no_fit(problem)
    if length(miss) > _CLOSE_KM:
        miss_m_s = 1000 * length(miss[3:]) * problem.motion_rad_s
        cause = "SGP4 cannot reach this state"
        if length(problem.miss_km(best)) <= _CLOSE_KM:
            cause = "rounding to a TLE's columns spoils the exact fit of this state"
        warn(f"{cause}: the best TLE misses it by {miss_km:.4g} km and {miss_m_s:.4g} m/s")
    _warn_of_another_fit(problem, best, others)
    if best.mean_motion_rev_day < 1 / _LONGEST_SURE_DAYS and problem.orbit.eccentricity > 0.9:
        warn(
            f"in so eccentric an orbit of over {_LONGEST_SURE_DAYS} days, SGP4's terms for the "
            "Moon and the Sun are not small: quite different TLEs may fit this state as well"
        )
    return Tle(line1, second_line(satnum, elements), *elements, miss_km=miss_km)


def _usable_fits(problem: FitProblem) -> list[MeanElements]:
    """The best fit, and then any others that are within 1 m. A decayed orbit is refused.

    The Moon's and Sun's terms move the perigee of a high orbit by thousands of km, so an orbit
    has decayed only if its mean perigee, too, is below the surface.
    """
    radius_km = length(problem.target[:3])
    if radius_km < EARTH_RADIUS_KM:
        raise InputError(
            f"the orbit has decayed: the satellite is {EARTH_RADIUS_KM - radius_km:.6g} km "
            "below the surface"
        )
    fits = [problem.mean_elements(unknowns) for unknowns in Search(problem).run()]
    good_km = max(_CLOSE_KM, length(problem.miss_km(fits[0])))
    good = [fit for fit in fits if length(problem.miss_km(fit)) <= good_km]
    if above_ground := [fit for fit in good if _mean_perigee_km(fit) >= EARTH_RADIUS_KM]:
        return above_ground
    depth_km = EARTH_RADIUS_KM - problem.orbit.periapsis_km
    if depth_km > 0:
        raise InputError(
            f"the orbit has decayed: its perigee is {depth_km:.6g} km below the surface"
        )
    return good


def _mean_perigee_km(elements: MeanElements) -> float:
    motion_rad_s = elements.mean_motion_rev_day * TAU / DAY_S
    return math.pow(MU_KM3_S2 / motion_rad_s**2, 1 / 3) * (1 - elements.eccentricity)


def _state_size_km(problem: FitProblem) -> float:
    """The length of the state in the measure of the miss."""
    return math.hypot(*problem.target[:3], *problem.target[3:] / problem.motion_rad_s)


def _no_fit(problem: FitProblem) -> NoSolutionError:
    orbit = problem.orbit
    return NoSolutionError(
        f"no TLE was found that comes near this state, whose orbit has a period of "
        f"{TAU / problem.motion_rad_s / DAY_S:.4g} days, an eccentricity of "
        f"{orbit.eccentricity:.6g} and an inclination of {math.degrees(orbit.inclination_rad):.4f} "
        "degrees: SGP4's terms for the Moon and the Sun are no longer small there"
    )


def _printable(problem: FitProblem, elements: MeanElements) -> MeanElements:
    """These elements or, if rounding would ruin them, rounded ones with M fitted again.

    Near i = 180°, SGP4 divides a term of the mean longitude by 1 + cos i. The last printed
    digit of another element can then move the satellite by half a turn.
    """

    def miss_km(candidate: MeanElements) -> float:
        return length(problem.miss_km(candidate))

    if miss_km(elements) == math.inf:
        return elements
    best = rounded(elements)
    if miss_km(best) <= miss_km(elements) + _rounding_km(problem, elements):
        return elements
    for reach_rad in math.pi / 8.0 ** np.arange(9):
        anomalies = best.mean_anomaly_rad + np.linspace(-reach_rad, reach_rad, 33)
        trials = [best._replace(mean_anomaly_rad=wrap_any(each)) for each in anomalies.tolist()]
        best = min(trials, key=miss_km)
    return rounded(best)


def _rounding_km(problem: FitProblem, elements: MeanElements) -> float:
    """The miss that rounding to the TLE's columns can explain."""
    e = max(elements.eccentricity, problem.orbit.eccentricity)
    perigee_rate = math.pow(1 - e, -1.5)  # about how much faster than M the perigee is passed
    return _ROUNDING * _state_size_km(problem) * perigee_rate


def _warn_of_another_fit(
    problem: FitProblem, chosen: MeanElements, others: Sequence[MeanElements]
) -> None:
    """Warn if other elements give the state back too, and part from the chosen ones later."""
    for other in others:
        if length(problem.miss_km(other)) > _CLOSE_KM or np.allclose(other, chosen, 0, 1e-7):
            continue
        apart_km = _greatest_distance_km(problem, chosen, other)
        if apart_km > _ROUNDING * problem.orbit.sma_km:
            warn(
                f"two TLEs fit this state, and one state cannot tell which is right: this one has "
                f"{_summary(chosen)}, and the other {_summary(other)}. They are up to "
                f"{apart_km:.3g} km apart within {_COMPARED_DAYS} days"
            )
            return


def _greatest_distance_km(problem: FitProblem, first: MeanElements, second: MeanElements) -> float:
    """How far apart two element sets come, for as long as SGP4 follows both."""
    greatest_km = 0.0
    for days in np.linspace(0, _COMPARED_DAYS, 98).tolist():  # out of step with a daily orbit
        one, other = problem.state_of(first, days)[:3], problem.state_of(second, days)[:3]
        if np.isfinite([one, other]).all():
            greatest_km = max(greatest_km, length(one - other))
    return greatest_km


def _summary(elements: MeanElements) -> str:
    return (
        f"inclination {math.degrees(elements.inclination_rad):.4f} deg, "
        f"RAAN {math.degrees(elements.raan_rad):.4f} deg, eccentricity {elements.eccentricity:.7f}"
    )
