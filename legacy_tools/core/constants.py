"""The named sets of Earth constants. Each original program has its own."""

from __future__ import annotations

import math
from dataclasses import dataclass

from .errors import InputError
from .numeric import require_single

STANDARD_GRAVITY_KM_S2 = 9.80665e-3


@dataclass(frozen=True)
class Constants:
    """An Earth model. The defaults are those of csystems."""

    mu_km3_s2: float = 398600.436233
    radius_km: float = 6378.1363
    flattening: float = 1.0 / 298.257
    j2: float = 0.00108263
    rotation_rad_s: float = 7.292115486e-5

    def __post_init__(self) -> None:
        require_single("a set of constants", *vars(self).values())
        for name, holds, expected in (
            ("mu_km3_s2", 0 < self.mu_km3_s2 < math.inf, "above 0"),
            ("radius_km", 0 < self.radius_km < math.inf, "above 0"),
            ("flattening", 0 <= self.flattening <= 0.2, "from 0 to 0.2"),
            ("j2", abs(self.j2) <= 0.1, "from -0.1 to 0.1"),
            ("rotation_rad_s", abs(self.rotation_rad_s) <= 0.01, "from -0.01 to 0.01"),
        ):
            if not holds:
                raise InputError(f"{name} must be {expected}, not {getattr(self, name):.15g}")


CSYSTEMS = Constants()
HYPER_SOCS = Constants(mu_km3_s2=398600.5, radius_km=6378.137, j2=1.08264e-3)
DEMOSVOE_MU_KM3_S2 = 398600.5

FULL_MODEL = Constants(mu_km3_s2=398600.4415, radius_km=6378.1363, j2=1.08262668e-3)
FULL_MODEL_ZONALS = (FULL_MODEL.j2, -2.53265649e-6, -1.61962159e-6)
"""J2, J3 and J4 of the full model's Earth, from EGM96. They act about the mean pole of date."""
