"""Find the sets of mean elements that give a state back: there may be none, one or several."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from legacy_tools.core.numeric import TAU, Array

from .least_squares import least_squares, length
from .problem import LEAST_ECCENTRICITY, MOTION, PLANE, SHAPE, FitProblem, polar

EXACT_KM = 1e-6

_DEEP_SPACE_PERIOD_S = 225 * 60
"""From this period on, SGP4 adds the Moon's and the Sun's terms."""

_LONG_PERIOD_S = 3 * 86400
"""From about here on, those terms can outweigh 1 - e."""


class Search:
    """The fits found so far, with the length of the residual of each in km."""

    def __init__(self, problem: FitProblem) -> None:
        self.problem = problem
        self.fits: list[tuple[float, Array]] = []
        self._keep(problem.osculating)

    def run(self) -> list[Array]:
        """The unknowns of every fit found: the exact ones as they came, then the rest by size."""
        self._find_a_fit()
        self._find_other_fits()
        return [unknowns for _, unknowns in sorted(self.fits, key=_rank)]

    def _find_a_fit(self) -> None:
        """Try one way after another, until a fit is exact. The first serves nearly every state."""
        osculating = self.problem.osculating
        self._fit_from(self._corrected_by_elements())
        if not self._is_solved():
            self._fit_from(osculating)
        if not self._is_solved():
            self._fit_across_jumps()
        if not self._is_solved():
            self._fit_near_zero(PLANE, least=1e-15, typical=2e-4)
            self._fit_near_zero(SHAPE, least=LEAST_ECCENTRICITY, typical=1e-5)
        if not self._is_solved():
            self._fit_elements_from(osculating)

    def _find_other_fits(self) -> None:
        """Start again from wherever SGP4 may map other mean elements to the same state."""
        period_s = TAU / self.problem.motion_rad_s
        if abs(period_s / _DEEP_SPACE_PERIOD_S - 1) < 3e-3:
            self._fit_across_jumps()
        if period_s > _LONG_PERIOD_S:
            for start in self._starts_at_other_eccentricities():
                self._fit_elements_from(start)
        if period_s > 0.99 * _DEEP_SPACE_PERIOD_S:
            for start in self._starts_in_other_planes():
                self._fit_tilt_and_node_from(start)

    def _best(self) -> Array:
        return min(self.fits, key=_rank)[1]

    def _is_solved(self) -> bool:
        return any(size_km < EXACT_KM for size_km, _ in self.fits)

    def _keep(self, unknowns: Array) -> None:
        self.fits.append((length(self.problem.state_residual_km(unknowns)), unknowns))

    def _fit_from(self, start: Array) -> None:
        self._keep(least_squares(self.problem.state_residual_km, start, 1e-3 * EXACT_KM))

    def _fit_elements_from(self, start: Array) -> None:
        """Match the osculating elements first, which converges from farther away."""
        self._fit_from(least_squares(self.problem.element_residual, start, 1e-12))

    def _fit_tilt_and_node_from(self, start: Array) -> None:
        """The same with the plane as a tilt and a node, in which SGP4 is smooth at the equator."""

        def to_unknowns(with_angles: Array) -> Array:
            tilt, raan = with_angles[PLANE]
            unknowns = with_angles.copy()
            unknowns[PLANE] = polar(abs(tilt), raan)
            return unknowns

        def residual(with_angles: Array) -> Array:
            return self.problem.element_residual(to_unknowns(with_angles))

        h, k = start[PLANE]
        with_angles = start.copy()
        with_angles[PLANE] = math.hypot(h, k), math.atan2(k, h)
        self._fit_from(to_unknowns(least_squares(residual, with_angles, 1e-12)))

    def _corrected_by_elements(self) -> Array:
        """Take the osculating elements' miss off the unknowns, again and again."""
        unknowns = self.problem.osculating
        for _ in range(12):
            residual = self.problem.element_residual(unknowns)
            if not 1e-14 < length(residual) < math.inf:
                break
            unknowns = unknowns - residual
        return unknowns

    def _starts_at_other_eccentricities(self) -> Iterator[Array]:
        """Far out, the mean perigee may be several times higher or lower than the state's."""
        eccentricity = self.problem.orbit.eccentricity
        for perigee_ratio in (0.1, 0.4, 2, 5):
            other = 1 - perigee_ratio * (1 - eccentricity)
            if eccentricity > 0.8 and other > 0:
                yield _resized(self.problem.osculating, SHAPE, other)

    def _starts_in_other_planes(self) -> Iterator[Array]:
        """The mean planes from which the Moon's and Sun's terms may lead to the state's plane.

        Think of a plane as a vector along its node, as long as its tilt. Those terms add a vector
        P to it: about 0.02° at GEO, and degrees at the Moon's distance. Only a plane whose tilt is
        not much above |P| can be reached in several ways.
        """
        best = self._best()
        orbit = self.problem.orbit
        tilt = length(self.problem.osculating[PLANE])
        shift = self._lunisolar_shift(best, probe_tilt=0.1)
        if not tilt < 3 * length(shift) < math.inf:
            return
        shift = self._lunisolar_shift(best, probe_tilt=min(2 * length(shift), 0.1))

        candidates = []
        if self.problem.is_prograde:
            candidates += _lyddane_solutions(tilt, orbit.raan_rad, shift)
        # Those solutions do not hold near 180°, and are too rough where P changes with the plane,
        # as in an eccentric orbit, or where a slight error in P outweighs the tilt.
        if not self.problem.is_prograde or orbit.eccentricity > 0.5 or tilt < 0.1 * length(shift):
            nodes = [TAU * twelfth / 12 for twelfth in range(12)]
            candidates += [(tilt, raan) for raan in nodes]
            candidates += [(-tilt, raan) for raan in nodes if shift @ polar(1.0, raan) < -tilt]

        for signed_tilt, raan in candidates:
            mean_tilt = signed_tilt - float(shift @ polar(1.0, raan))
            start = best.copy()
            start[PLANE] = polar(max(mean_tilt, 0.01 * length(shift)), raan)
            yield start

    def _lunisolar_shift(self, unknowns: Array, probe_tilt: float) -> Array:
        """The vector P in rad, from the osculating tilts of four mean planes."""
        tilts = []
        for quarter in range(4):
            probe = unknowns.copy()
            probe[PLANE] = polar(probe_tilt, TAU * quarter / 4)
            reached = self.problem.osculating + self.problem.element_residual(probe)
            tilts.append(length(reached[PLANE]))
        return np.array([(tilts[0] - tilts[2]) / 2, (tilts[1] - tilts[3]) / 2])

    def _fit_across_jumps(self) -> None:
        """SGP4 jumps at the deep-space period and at i = 0.2 rad: try both sides."""
        for nudge in (1e-3, -1e-3):
            for part, factor in ((MOTION, 1 + nudge), (PLANE, 1 + 3 * nudge)):
                start = self._best().copy()
                start[part] *= factor
                self._fit_from(start)

    def _fit_near_zero(self, pair: slice, least: float, typical: float) -> None:
        """Come as close as SGP4 can, where the tilt or the eccentricity is about its least.

        At i = 0 the node still counts in SGP4, and so does the perigee at the least eccentricity.
        """

        def residual_at_least(unknowns: Array) -> Array:
            return self.problem.state_residual_km(_resized(unknowns, pair, least))

        if length(self._best()[pair]) > 100 * typical:
            return
        for sixth in range(6):
            if self._is_solved():
                return
            start = self._best().copy()
            start[pair] = polar(1.0, TAU * sixth / 6)
            self._fit_from(_resized(start, pair, typical))
            fitted = least_squares(residual_at_least, start, 1e-3 * EXACT_KM)
            self._keep(_resized(fitted, pair, least))


def _lyddane_solutions(tilt: float, raan: float, shift: Array) -> list[tuple[float, float]]:
    """The signed tilts and the mean nodes, in rad, that lead to a plane under i = 0.2 rad.

    From a mean tilt t and a node along the unit vector u, SGP4 makes the signed tilt s = t + P·u
    and a node along s u + P. The state gives |s| and the line of the node, along a unit vector n.
    So s u + P = λ n, and |λ n - P| = |s| is a quadratic in λ. Where it has no root, P may just be
    inexact, so two values close to its vertex stand in.
    """
    node = np.array(polar(1.0, raan))
    vertex = float(shift @ node)
    half_width = math.sqrt(max(tilt**2 - length(shift) ** 2 + vertex**2, 0.01 * tilt**2))
    solutions = []
    for root in (vertex + half_width, vertex - half_width):
        sign = math.copysign(1, root)
        x, y = sign * (root * node - shift)
        solutions.append((sign * tilt, math.atan2(y, x)))
    return solutions


def _rank(fit: tuple[float, Array]) -> float:
    """The size of the residual, in which all exact fits are equal."""
    return max(fit[0], EXACT_KM)


def _resized(unknowns: Array, pair: slice, size: float) -> Array:
    """The unknowns with the eccentricity or the tilt changed, and its direction kept."""
    resized = unknowns.copy()
    resized[pair] *= size / length(unknowns[pair])
    return resized
