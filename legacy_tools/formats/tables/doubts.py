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
        for mu in np.unique(mu_km3_s2).tolist():
            limits, doubt_of_mu = limits_for(mu), doubt_mu(mu)
            is_absurd = (radius_km < limits.nearest_km) | (radius_km > limits.farthest_km)
            is_absurd |= (speed_km_s > limits.fastest_km_s) | bool(doubt_of_mu)
            rows = np.flatnonzero(is_absurd & (mu_km3_s2 == mu)).tolist()
            if rows and not self._warning:
                doubt = doubt_of_mu or doubt_state(radius_km[rows[0]], speed_km_s[rows[0]], mu)
                self._warning = f"{doubt} (first on line {block.lines[rows[0]]})"
            block.warn(rows, self._warning)
