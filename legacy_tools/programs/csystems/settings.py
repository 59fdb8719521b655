"""What the options of a run mean for its calculations."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from legacy_tools.core.earth.frames import Earth, Frame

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

    @property
    def mu_km3_s2(self) -> float:
        """The gravitational constant of the centre."""
        return self.earth.constants.mu_km3_s2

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

    def with_mu(self, mu_km3_s2: float) -> Settings:
        """The settings for orbits about a centre with this gravitational constant."""
        constants = replace(self.earth.constants, mu_km3_s2=mu_km3_s2)
        return self._replace(earth=replace(self.earth, constants=constants), mu_is_named=True)
