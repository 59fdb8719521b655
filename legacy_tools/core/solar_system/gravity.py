"""The full model's forces on a spacecraft that coasts, for many times and flights at once."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from legacy_tools.core.constants import FULL_MODEL, FULL_MODEL_ZONALS
from legacy_tools.core.earth.precession import mean_equator
from legacy_tools.core.forces import point_mass_acceleration, zonal_acceleration, zonal_strengths
from legacy_tools.core.numeric import ARRAYS, Array
from legacy_tools.core.time.dates import DAY_S
from legacy_tools.core.time.timescales import to_tt
from legacy_tools.core.vectors import Vector

from .bodies import BODIES, EARTH
from .ephemeris import Ephemeris, tdb_epoch

MU_KM3_S2 = np.array([body.system_mu_km3_s2 for body in BODIES])
_EARTH = BODIES.index(EARTH)
_ZONALS = zonal_strengths(FULL_MODEL_ZONALS, FULL_MODEL.radius_km)

# No polynomial in JPL's planetary kernels is shorter than this, or of a higher degree.
_PIECE_S = 4 * DAY_S
_DEGREE = 13
_PIECES_PER_BLOCK = 32
_FIT_POINTS = chebyshev.chebpts1(_DEGREE + 1)
_FIT = np.linalg.inv(chebyshev.chebvander(_FIT_POINTS, _DEGREE))


class _PositionTable:
    """All the bodies' polynomials on common pieces of time, so that one product places them all.

    Reading the kernel body by body at each step would take most of a flight's time.
    """

    def __init__(self, ephemeris: Ephemeris) -> None:
        self._ephemeris = ephemeris
        self._first_s, self._last_s = ephemeris.span_s(*BODIES)
        self._count = max(math.ceil((self._last_s - self._first_s) / _PIECE_S), 1)
        self._piece_s = (self._last_s - self._first_s) / self._count
        self._block = functools.cache(self._fit_block)

    def positions_km(self, tdb_s: Array) -> Array:
        """Barycentric positions at times in rising order, shaped (3, bodies, times)."""
        if not self._first_s <= tdb_s[0] <= tdb_s[-1] <= self._last_s:
            self._ephemeris.positions_km(BODIES, None, tdb_s)  # which refuses them
        pieces = np.minimum((tdb_s - self._first_s) // self._piece_s, self._count - 1)
        within = 2 * (tdb_s - (self._first_s + pieces * self._piece_s)) / self._piece_s - 1
        terms = np.cos(np.arccos(within.clip(-1, 1))[:, None, None] * np.arange(_DEGREE + 1))
        places = (divmod(int(piece), _PIECES_PER_BLOCK) for piece in pieces.tolist())
        coefficients = np.array([self._block(block)[row] for block, row in places])
        positions: Array = terms @ coefficients
        return np.ascontiguousarray(positions.T).reshape(3, len(BODIES), -1)

    def _fit_block(self, block: int) -> Array:
        """The coefficients by piece, degree, and axis and body."""
        first = block * _PIECES_PER_BLOCK
        pieces = np.arange(first, min(first + _PIECES_PER_BLOCK, self._count))
        tdb_s = self._first_s + (pieces[:, None] + (_FIT_POINTS + 1) / 2) * self._piece_s
        positions = self._ephemeris.positions_km(BODIES, None, tdb_s).transpose(2, 3, 1, 0)
        coefficients: Array = _FIT @ positions.reshape(*tdb_s.shape, -1)
        return coefficients


_position_table = functools.lru_cache(maxsize=4)(_PositionTable)


class Gravity:
    """The Earth with J2 to J4, and the Sun, the Moon and the planets' systems as point masses.

    The origin is the Earth or the barycentre of the solar system. The zonal terms act in the first
    case only, about the mean pole at `pole_tdb_s`.
    """

    def __init__(self, ephemeris: Ephemeris, pole_tdb_s: float) -> None:
        self._table = _position_table(ephemeris)
        self._pole = tuple(mean_equator(to_tt(tdb_epoch(pole_tdb_s)))[2].tolist())

    def bodies_km(self, tdb_s: Array, geocentric: bool) -> Array:
        """The positions of `BODIES` at times in rising order, shaped (3, bodies, times)."""
        positions = self._table.positions_km(tdb_s)
        return positions - positions[:, [_EARTH]] if geocentric else positions

    def field(self, bodies_km: Array, geocentric: bool) -> Callable[[Array], Array]:
        """The acceleration as a function of positions. Both are shaped (3, flights, times)."""
        sources = bodies_km[:, :, None, :]

        def pull(mu: Array, offsets: Array) -> Array:
            each = point_mass_acceleration(ARRAYS, mu[:, None, None], tuple(offsets))
            total: Array = np.array(each).sum(axis=1)
            return total

        def barycentric(positions: Array) -> Array:
            return pull(MU_KM3_S2, positions[:, None] - sources)

        if not geocentric:
            return barycentric
        on_the_earth = pull(np.delete(MU_KM3_S2, _EARTH), -np.delete(sources, _EARTH, axis=1))

        def about_the_earth(positions: Array) -> Array:
            zonal: Vector[Array] = zonal_acceleration(
                ARRAYS, FULL_MODEL.mu_km3_s2, _ZONALS, tuple(positions), self._pole
            )
            return barycentric(positions) - on_the_earth + np.stack(zonal)

        return about_the_earth
