"""The rows of arrays whose states are absurd for their central body."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from .numeric import Array
from .orbits.state import State
from .plausibility import doubt_mu, doubt_state, limits_for


def are_absurd(
    distance_km: Array, speed_km_s: Array, mu_km3_s2: float | Array
) -> NDArray[np.bool_]:
    """Whether each row's distance from the centre or its speed is beyond its body's limits."""
    distinct, which = np.unique(mu_km3_s2, return_inverse=True)
    limits = np.transpose([limits_for(mu) for mu in distinct.tolist()])
    nearest_km, farthest_km, fastest_km_s = limits[:, which]
    is_absurd: NDArray[np.bool_] = (distance_km < nearest_km) | (distance_km > farthest_km)
    is_absurd |= speed_km_s > fastest_km_s
    return is_absurd


class AbsurdStates:
    """Finds the absurd rows of one source. They share one warning, so that it is told once."""

    def __init__(self) -> None:
        self._warning = ""

    def among(
        self, state: State[Array], mu_km3_s2: float | Array, lines: Sequence[int]
    ) -> tuple[list[int], str]:
        """The rows whose state or GM, in km and s, is absurd, and the warning for them."""
        radius_km = np.sqrt(state.rx_km**2 + state.ry_km**2 + state.rz_km**2)
        speed_km_s = np.sqrt(state.vx_km_s**2 + state.vy_km_s**2 + state.vz_km_s**2)
        absurd_mus = [mu for mu in np.unique(mu_km3_s2).tolist() if doubt_mu(mu)]
        is_absurd = are_absurd(radius_km, speed_km_s, mu_km3_s2) | np.isin(mu_km3_s2, absurd_mus)
        rows: list[int] = np.flatnonzero(is_absurd).tolist()
        if rows and not self._warning:
            first = rows[0]
            mu = np.broadcast_to(mu_km3_s2, radius_km.shape).item(first)
            doubt = doubt_mu(mu) or doubt_state(radius_km[first], speed_km_s[first], mu)
            self._warning = f"{doubt} (first on line {lines[first]})"
        return rows, self._warning
