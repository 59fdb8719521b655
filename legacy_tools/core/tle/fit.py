"""Fit a TLE: the mean elements for which SGP4 gives a state back at their own epoch."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

import numpy as np
from sgp4.api import WGS72, Satrec
from sgp4.earth_gravity import wgs72

from legacy_tools.core.errors import InputError, NoSolutionError, warn
from legacy_tools.core.numeric import FLOATS, TAU, Array, centred, require_single, wrap_any
from legacy_tools.core.orbits.anomalies import elliptic_mean_anomaly
from legacy_tools.core.orbits.elements import Elements, is_closed, state_to_elements
from legacy_tools.core.orbits.state import State, components
from legacy_tools.core.time.dates import DAY_S
from legacy_tools.core.time.epochs import Epoch
from legacy_tools.core.time.timescales import to_utc

from .lines import Tle, first_line, rounded, second_line

_SGP4_EPOCH_JD = 2433281.5
_LEAST_ECCENTRICITY = 1e-6  # SGP4 raises a smaller one to this
_EXACT_KM, _CLOSE_KM = 1e-6, 1e-3
_ROUNDING = 3e-6
"""The relative miss that rounding the angles to 1e-4° can explain."""

_SHAPE, _PLANE = slice(1, 3), slice(3, 5)


def fit_tle(
    state: State[float],
    epoch: Epoch,
    *,
    satnum: int = 99999,
    designator: str = "",
    bstar: float = 0.0,
) -> Tle:
    """The TLE (WGS72) that returns one TEME state to 1 m, before its fields are rounded.

    SGP4 cannot reach some deep-space planes within about 0.02° of the equator, nor a mean
    eccentricity under 1e-6, and near i = 180° an exact fit may not survive rounding. The best
    fit then comes with a warning that gives its miss. An open or a decayed orbit is refused.
    """
    require_single("fit_tle", *components(state))
    utc = to_utc(epoch)
    line1 = first_line(utc, satnum, designator, bstar)
    fit = _Fit(state, utc, bstar)
    elements = fit.printable(fit.mean_elements(fit.search()))
    residual = fit.miss(elements)
    miss_km = float(np.linalg.norm(residual[:3]))
    miss_km_s = float(np.linalg.norm(residual[3:])) * fit.motion_rad_s
    if not np.linalg.norm(residual) < 0.01 * math.hypot(*state.position_km):
        raise NoSolutionError("no TLE comes near this state: the orbit is outside SGP4's range")
    if np.linalg.norm(residual) > _CLOSE_KM:
        warn(
            f"SGP4 cannot reach this state: the best TLE misses it by {miss_km:.4g} km "
            f"and {1000 * miss_km_s:.4g} m/s"
        )
    return Tle(line1, second_line(satnum, elements), *(*elements, miss_km))


class _Fit:
    """The fit in six unknowns that stay regular at e = 0 and, for the start's sense, at i = 0.

    They are n/n₀, e cos ϖ, e sin ϖ, t cos Ω, t sin Ω and the mean longitude, where t is the
    angle to the nearer pole.
    """

    def __init__(self, state: State[float], utc: Epoch, bstar: float) -> None:
        start = state_to_elements(state, wgs72.mu)
        if not is_closed(start):
            raise InputError(
                f"a TLE needs an ellipse, and this orbit is a parabola or a hyperbola "
                f"(eccentricity {start.eccentricity:.6g})"
            )
        if start.periapsis_km < wgs72.radiusearthkm:
            raise InputError(
                f"the orbit has decayed: its perigee is "
                f"{wgs72.radiusearthkm - start.periapsis_km:.6g} km below the surface"
            )
        self.target, self.bstar = np.array(components(state)), bstar
        self.days = utc.midnight_jd - _SGP4_EPOCH_JD + utc.seconds / DAY_S
        self.motion_rad_s = math.sqrt(wgs72.mu / start.sma_km**3)
        self.sense = 1 if start.inclination_rad <= math.pi / 2 else -1
        self.start = self._unknowns(start)

    def _unknowns(self, orbit: Elements[float]) -> Array:
        motion = math.sqrt(wgs72.mu / orbit.sma_km**3)
        perigee = orbit.argper_rad + self.sense * orbit.raan_rad
        longitude = perigee + elliptic_mean_anomaly(
            FLOATS, orbit.true_anomaly_rad, orbit.eccentricity
        )
        tilt = orbit.inclination_rad if self.sense > 0 else math.pi - orbit.inclination_rad
        shape, plane = _xy(orbit.eccentricity, perigee), _xy(tilt, orbit.raan_rad)
        return np.array([motion / self.motion_rad_s, *shape, *plane, longitude])

    def mean_elements(self, unknowns: Array) -> tuple[float, ...]:
        """n in revolutions a day, e, i, ω, Ω and M."""
        ratio, f, g, h, k, longitude = unknowns.tolist()
        perigee, raan, tilt = math.atan2(g, f), math.atan2(k, h), math.hypot(h, k)
        return (
            ratio * self.motion_rad_s * DAY_S / TAU,
            max(math.hypot(f, g), _LEAST_ECCENTRICITY),
            tilt if self.sense > 0 else math.pi - tilt,
            wrap_any(perigee - self.sense * raan),
            wrap_any(raan),
            wrap_any(longitude - perigee),
        )

    def residual(self, unknowns: Array) -> Array:
        return self.miss(self.mean_elements(unknowns))

    def miss(self, elements: tuple[float, ...]) -> Array:
        """SGP4's miss in km, with velocity scaled by the mean motion. Infinite where it fails."""
        motion, e, i, argper, raan, anomaly = elements
        motion *= TAU / 1440
        if motion <= 0 or e >= 1:
            return np.full(6, math.inf)
        satellite = Satrec()
        satellite.sgp4init(
            WGS72, "i", 0, self.days, self.bstar, 0.0, 0.0, e, argper, i, anomaly, motion, raan
        )
        error, position, velocity = satellite.sgp4_tsince(0.0)
        if error:
            return np.full(6, math.inf)
        miss = np.array([*position, *velocity]) - self.target
        miss[3:] /= self.motion_rad_s
        return miss

    def search(self) -> Array:
        """The best unknowns over all attempts."""
        best, least = self.start, self.residual(self.start)
        for unknowns in self._attempts(lambda: best):  # noqa: B023 (the best so far is meant)
            residual = self.residual(unknowns)
            if np.linalg.norm(residual) < np.linalg.norm(least):
                best, least = unknowns, residual
            if np.linalg.norm(least) < _EXACT_KM:
                break
        return best

    def printable(self, elements: tuple[float, ...]) -> tuple[float, ...]:
        """These elements or, if rounding would ruin them, rounded ones with M fitted again.

        Near i = 180°, SGP4 divides a term of the mean longitude by 1 + cos i. The last printed
        digit of another element can then move the satellite by half a turn.
        """

        def size(candidate: tuple[float, ...]) -> float:
            return float(np.linalg.norm(self.miss(candidate)))

        scale_km = math.hypot(*self.target[:3], *self.target[3:] / self.motion_rad_s)
        amplified = (1 - elements[1]) ** -1.5  # how much faster than M the perigee is passed
        if size(rounded(elements)) <= size(elements) + _ROUNDING * scale_km * amplified:
            return elements
        *kept, anomaly = rounded(elements)
        for reach in math.pi / 8.0 ** np.arange(9):
            trials = [(*kept, wrap_any(anomaly + x)) for x in np.linspace(-reach, reach, 33)]
            anomaly = float(min(trials, key=size)[-1])
        return rounded((*kept, anomaly))

    def _corrected(self) -> Array:
        """Correct the unknowns by the osculating elements' miss, which needs no derivative."""
        unknowns = self.start
        for _ in range(12):
            miss = self.residual(unknowns) * np.repeat([1.0, self.motion_rad_s], 3)
            if not np.isfinite(miss).all():
                break
            reached = state_to_elements(State(*(self.target + miss).tolist()), wgs72.mu)
            if not is_closed(reached):
                break
            unknowns = unknowns + centred(self.start - self._unknowns(reached))
        return unknowns

    def _attempts(self, best: Callable[[], Array]) -> Iterator[Array]:
        """The plain solution; then fits from the other sides of SGP4's jumps and corners."""
        yield _least_squares(self.residual, self._corrected())
        yield _least_squares(self.residual, self.start)
        for nudge in (3e-3, -3e-3):  # the jumps are at a period of 225 min and at i = 0.2 rad
            for factors in ([1 + nudge / 3, 1, 1, 1, 1, 1], [1, 1, 1, 1 + nudge, 1 + nudge, 1]):
                yield _least_squares(self.residual, best() * factors)
        for pair, rim, size in ((_PLANE, 1e-15, 2e-4), (_SHAPE, _LEAST_ECCENTRICITY, 1e-5)):
            if np.linalg.norm(best()[pair]) > 100 * size:
                continue
            for sixth in range(6):
                start = best().copy()
                start[pair] = _xy(1.0, TAU * sixth / 6)
                yield _least_squares(self.residual, _resized(start, pair, size))
                yield self._fit_on_rim(start, pair, rim)

    def _fit_on_rim(self, start: Array, pair: slice, rim: float) -> Array:
        """At i = 0 the node still counts in SGP4, and so does the perigee at its least e."""
        fitted = _least_squares(lambda x: self.residual(_resized(x, pair, rim)), start)
        return _resized(fitted, pair, rim)


def _resized(unknowns: Array, pair: slice, size: float) -> Array:
    resized = unknowns.copy()
    resized[pair] *= size / np.linalg.norm(unknowns[pair])
    return resized


def _xy(size: float, angle: float) -> tuple[float, float]:
    return size * math.cos(angle), size * math.sin(angle)


def _least_squares(residual_of: Callable[[Array], Array], x: Array) -> Array:
    """Levenberg-Marquardt. Importing SciPy's would take longer than the whole run may."""
    residual, damping = residual_of(x), 0.0
    for _ in range(40):
        size = np.linalg.norm(residual)
        if not 1e-3 * _EXACT_KM < size < math.inf:
            break
        jacobian = np.transpose([residual_of(x + d) - residual for d in 1e-9 * np.eye(6)]) / 1e-9
        if not np.isfinite(jacobian).all():
            break
        weights = np.diag(np.linalg.norm(jacobian, axis=0))
        for _ in range(10):
            system = np.vstack([jacobian, damping * weights])
            step = np.linalg.lstsq(system, np.append(-residual, np.zeros(6)))[0]
            trial = residual_of(x + step)
            if np.linalg.norm(trial) < size:
                x, residual, damping = x + step, trial, damping / 5
                break
            damping = max(4 * damping, 1e-3)
        if np.linalg.norm(residual) > (1 - 1e-4) * size:
            break
    return x
