"""The values of a hyperbola file as a record."""

from __future__ import annotations

import math
from typing import NamedTuple

from legacy_tools.core.errors import warn
from legacy_tools.core.orbits.state import State
from legacy_tools.core.plausibility import doubt_mu, doubt_state
from legacy_tools.formats.annotated.layout import Lines
from legacy_tools.formats.common_fields import MU, POSITION, VELOCITY
from legacy_tools.formats.units import LENGTH
from legacy_tools.programs.kinds import read_as

from .input_file import ENGLISH, FOOT, KIND, UNITS


class HyperbolaInput(NamedTuple):
    """A file's values in km and s. `stated` has mu and the six components in the file's units."""

    mu_km3_s2: float
    state: State[float]
    english: bool
    stated: tuple[float, ...]


def read_hyperbola(name: str, lines: Lines) -> HyperbolaInput:
    """Read a file, with a warning if its values are absurd in the units that it chooses."""
    reading = read_as(name, lines, KIND)
    english = reading[UNITS] == ENGLISH
    unit = FOOT if english else LENGTH.usual
    stated = [reading[field] for field in (*POSITION, *VELOCITY)]
    in_km = [unit.size * value for value in stated]
    mu_km3_s2 = reading[MU] * unit.size**3
    radius_km, speed_km_s = math.hypot(*in_km[:3]), math.hypot(*in_km[3:])
    doubt = doubt_mu(mu_km3_s2, unit.symbol)
    if doubt := doubt or doubt_state(radius_km, speed_km_s, mu_km3_s2, unit.symbol):
        warn(doubt)
    return HyperbolaInput(mu_km3_s2, State(*in_km), english, (reading[MU], *stated))
