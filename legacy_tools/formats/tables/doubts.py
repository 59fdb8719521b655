"""Rows whose states are absurd for their central body, as when metres are taken for km."""

from __future__ import annotations

import numpy as np

from legacy_tools.core.numeric import Array
from legacy_tools.core.orbits.state import State
from legacy_tools.formats.plausibility import doubt_mu, doubt_state, limits_for

from .block import Block


class AbsurdStates:
    """Marks the absurd rows of one source. They share one warning, so that it is told once."""

    def __init__(self) -> None:
        self._warning = ""

    def mark(self, block: Block, state: State[Array], mu_km3_s2: float | Array) -> None:
        """Give a warning to each row of the block whose state or GM, in km and s, is absurd."""
        radius_km = np.sqrt(state.rx_km**2 + state.ry_km**2 + state.rz_km**2)
        speed_km_s = np.sqrt(state.vx_km_s**2 + state.vy_km_s**2 + state.vz_km_s**2)
        each_mu = np.broadcast_to(mu_km3_s2, radius_km.shape)
        distinct, which = np.unique(mu_km3_s2, return_inverse=True)
        limits = [(*limits_for(mu), bool(doubt_mu(mu))) for mu in distinct.tolist()]
        nearest_km, farthest_km, fastest_km_s, has_absurd_mu = np.transpose(limits)[:, which]
        is_absurd = (radius_km < nearest_km) | (radius_km > farthest_km) | (has_absurd_mu > 0)
        rows = np.flatnonzero(is_absurd | (speed_km_s > fastest_km_s)).tolist()
        if rows and not self._warning:
            first, mu = rows[0], each_mu.item(rows[0])
            doubt = doubt_mu(mu) or doubt_state(radius_km[first], speed_km_s[first], mu)
            self._warning = f"{doubt} (first on line {block.lines[first]})"
        block.warn(rows, self._warning)
