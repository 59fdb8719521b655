"""What the options of a run mean for its calculations."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from legacy_tools.core.earth.frames import Earth, Frame
from legacy_tools.core.numeric import Array, FloatOrArray

DEFAULT_SATNUM = 99999


class Settings(NamedTuple):
    """The Earth model, the frames and the fields of a TLE.

    `earth.frame` is the frame of the ECI vectors. Unless the user or the source has named it, it
    is only a default, and a calculation may have a default of its own. `model_is_named` and
    `mu_is_named` likewise tell a choice from a default.
    """

    earth: Earth
    frame_is_named: bool = False
    model_is_named: bool = False
    mu_is_named: bool = False
    to_frame: Frame | None = None
    satnum: int = DEFAULT_SATNUM
    designator: str = ""
    bstar: float = 0.0
    mu_by_row_km3_s2: Array | None = None

    @property
    def mu_km3_s2(self) -> FloatOrArray:
        """The gravitational constant of the centre, or of each row's."""
        by_row = self.mu_by_row_km3_s2
        return self.earth.constants.mu_km3_s2 if by_row is None else by_row

    @property
    def legacy_is_named(self) -> bool:
        """Whether the user has asked for the original's model."""
        return self.model_is_named and self.earth.model == "legacy"

    def with_iau_model(self) -> Settings:
        """The same settings under the IAU model."""
        return self._replace(earth=replace(self.earth, model="iau"), model_is_named=True)

    def in_frame(self, frame: Frame) -> Settings:
        """The settings for ECI vectors that are known to be in `frame`, under the IAU model."""
        earth = replace(self.earth, model="iau", frame=frame)
        return self._replace(earth=earth, frame_is_named=True, model_is_named=True)

    def with_mu(self, mu_km3_s2: FloatOrArray) -> Settings:
        """The settings for orbits about a centre with this gravitational constant.

        An array, which has one for each row, leaves the Earth's constants as they are.
        """
        if isinstance(mu_km3_s2, np.ndarray):
            return self._replace(mu_by_row_km3_s2=mu_km3_s2, mu_is_named=True)
        constants = replace(self.earth.constants, mu_km3_s2=mu_km3_s2)
        return self._replace(earth=replace(self.earth, constants=constants), mu_is_named=True)
